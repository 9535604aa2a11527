"""Step 2: what was found in the model, what was skipped, and why."""

import math
from collections import Counter
from functools import partial

from nicegui import ui

from brbdetail.app.pages.frame_picker import BraceLook, FramePicker
from brbdetail.app.pages.visit import PageVisit
from brbdetail.app.pages.widgets import box, button, facts, note, notes, quiet, styled, title
from brbdetail.app.work.survey import ModelSurvey
from brbdetail.frame.model import Brace, Member, Point
from brbdetail.frame.vectors import slope
from brbdetail.project.text.units import feet_inches
from brbdetail.wording import counted

_CROSSING = {"skip": "Skip them both", "keep-one": "Replace them with one BRB"}


def model_looks(survey: ModelSurvey) -> dict[str, BraceLook]:
    building = survey.building
    looks = {brace.guid: BraceLook("found", brace.mark, "found") for brace in building.braces}
    for item in building.skipped:
        state = "replaced" if item.replaced else "skipped"
        looks[item.guid] = BraceLook("ignored" if item.replaced else "skipped", state, state)
    ignored = {
        guid: BraceLook("ignored", "", f"ignored: {what}") for guid, (_, what) in survey.ignored.items()
    }
    return looks | {guid: look for guid, look in ignored.items() if guid not in looks}


def see_step(visit: PageVisit) -> None:
    session = visit.session
    assert session.survey and session.job
    survey, job, building = session.survey, session.job, session.survey.building

    def describe() -> None:
        with details.clear():
            _describe(survey, visit.picked, session.checked.settings.units)

    with box("split"):
        with box("card grow"):
            picker = FramePicker(visit, model_looks(survey), describe)
        with box("card side"):
            found = f"{counted(len(building.braces), 'brace')} found"
            title(f"{found}, {len(building.skipped):,} skipped, {len(survey.ignored):,} ignored")
            with box("stack grow scroll"):
                if building.skipped:
                    choice = ui.select(_CROSSING, label="Where two braces cross", value=job.typed.crossing)
                    styled(choice).on_value_change(
                        lambda event: visit.attempt(partial(session.reopen, job.folder, event.value))
                    )
                details = box("stack details")
                _in_general(survey, picker)
                notes((*session.notices, *building.warnings), "care")
            onward = button("Next: give the capacities", partial(visit.go, "Give"), main=True)
            onward.set_enabled(bool(building.braces))
    describe()


def _in_general(survey: ModelSurvey, picker: FramePicker) -> None:
    building = survey.building
    if not (building.braces or building.skipped):
        note(
            "No vertical brace was found. A brace is a straight, sloping steel member between a beam and a "
            "column, or between two beams. You can type a frame on the first step instead.",
            "care",
        )
    if building.skipped:
        with ui.expansion("Skipped braces").props("dense"), box("line"):
            for item in building.skipped[:100]:
                button(item.mark, partial(picker.pick, item.guid)).props("flat dense")
            if len(building.skipped) > 100:
                quiet("The list has them all.")
    if kinds := Counter(what for _, what in survey.ignored.values()):
        quiet(f"Not taken for braces: {', '.join(f'{what} ({n})' for what, n in kinds.items())}.")


def _describe(survey: ModelSurvey, guid: str, units: str) -> None:
    building = survey.building
    if brace := next((one for one in building.braces if one.guid == guid), None):
        note(f"{brace.mark}: found").classes("title")
        facts(_found(brace, units))
        notes(brace.warnings, "care")
    elif item := next((one for one in building.skipped if one.guid == guid), None):
        note(f"{item.mark}: skipped", "care").classes("title")
        ui.label(item.reason)
        facts([("GUID", guid), *_modelled(item.member, units)])
    elif guid in survey.ignored:
        member, what = survey.ignored[guid]
        note("Ignored").classes("title")
        facts([("Taken for", what), ("GUID", guid), *_modelled(member, units)])
    elif survey.diagonals:
        quiet("Click a brace to see its members and work points, or why it is skipped.")


def _length(mm: float, units: str) -> str:
    return feet_inches(mm) if units == "us" else f"{round(mm)} mm"


def _point(point: Point, units: str) -> str:
    return ", ".join(_length(value, units) for value in point).replace(" mm,", ",")


def _named(member: Member) -> str:
    return f"{member.section.name} ({member.name or member.guid})"


def _modelled(member: Member | None, units: str) -> list[tuple[str, str]]:
    if not member:
        return []
    return [
        ("Member", _named(member)),
        ("From", _point(member.start, units)),
        ("To", _point(member.end, units)),
    ]


def _found(brace: Brace, units: str) -> list[tuple[str, str]]:
    ends = brace.lower.point, brace.upper.point
    pairs = [
        ("Place", f"Frame {brace.frame}, {brace.storey}"),
        ("Shape", f"{brace.configuration}, {_length(math.dist(*ends), units)} at {slope(*ends):.1f}°"),
        ("Modelled as", _named(brace.member)),
        ("GUID", brace.guid),
    ]
    for name, joint, shift in zip(("Lower", "Upper"), (brace.lower, brace.upper), brace.shift, strict=True):
        moved = f"; the end moved {_length(shift, units)}" if shift >= 1 else ""
        pairs += [
            (f"{name} end", f"{joint.kind} gusset{moved}"),
            ("· work point", _point(joint.point, units)),
        ]
        if joint.beam:
            pairs.append(("· beam", _named(joint.beam)))
        if joint.column:
            pairs.append(("· column", f"{_named(joint.column)}, on its {joint.column_face}"))
    return pairs
