"""Step 1: a model, a sample or a typed frame."""

from functools import partial
from itertools import pairwise
from typing import Any, get_args

from nicegui import ui

from brbdetail.app.job.folder import job_folders
from brbdetail.app.job.frame_form import SAMPLES, FrameFault, planned
from brbdetail.app.pages.elevation import DrawnBrace, elevation_svg
from brbdetail.app.pages.visit import PageVisit
from brbdetail.app.pages.widgets import FileDrop, box, button, mark_wrong, quiet, styled, title
from brbdetail.app.session import UPLOADS
from brbdetail.calc.terms import FORCE, LENGTH
from brbdetail.ifc.generate.frame_file import FramePlan
from brbdetail.ifc.generate.frame_layout import Layout
from brbdetail.project.text.units import feet_inches, show
from brbdetail.wording import counted

_FIELDS = {
    "span": ("Span", "Between column centres; one for each bay"),
    "heights": ("Storey heights", "Between beam centres, from the bottom up"),
    "beam": ("Beam", "W21x62 or H500x200x10x16; or one a storey"),
    "column": ("Column", "The same, or a tube such as SHS400x16"),
    "layout": ("Layout", ""),
    "capacity": ("Brace yield force", "1500 kN or 340 kip; or one a storey"),
    "grade": ("Steel of beams and columns", ""),
    "slab": ("Slab thickness", "Optional: 150 mm"),
    "name": ("Name", ""),
    "braced": ("Braced bays", "Optional: 1,3. Otherwise all"),
    "span_y": ("Spans across", "Optional: they make it a building"),
    "layout_y": ("Layout across", "Optional: if it differs"),
}


def start_step(visit: PageVisit) -> None:
    session = visit.session
    with box("split"):
        with box("card scroll").style("flex: 0 0 290px"):
            title("Open a model")
            limit = f".ifc or .ifczip, up to {UPLOADS['model'][0] / 1e9:g} GB. It stays on this computer."
            drop = FileDrop("model", "Drop an IFC file, or click", visit.redraw, visit.refuse, limit)
            drop.classes("large")
            title("Or try a sample")
            for name, form in SAMPLES.items():
                button(form["name"], partial(visit.attempt, partial(session.open_frame, form, name)))
            if folders := job_folders(session.jobs):
                title("Or go on with a job")
            for folder in folders:
                button(folder.name, partial(visit.attempt, partial(session.reopen, folder))).props("flat")
        with box("card grow"):
            _typed_frame(visit)


def _typed_frame(visit: PageVisit) -> None:
    form, fields = visit.session.frame_form, dict[str, ui.element]()

    def typed(name: str, event: Any) -> None:
        form[name] = event.value
        visit.session.save_frame_form()
        draw()

    def use_frame() -> None:
        visit.attempt(partial(visit.session.open_frame, form, form["name"]))

    def draw() -> None:
        plan = planned(form)
        fault = plan if isinstance(plan, FrameFault) else FrameFault("", "")
        for name, field in fields.items():
            mark_wrong(field, fault.message if name == fault.option else "")
        use.set_enabled(not fault.message)
        sketch.style(f"opacity: {0.25 if fault.message else 1}")
        if isinstance(plan, FramePlan):
            sketch.set_content(_sketch(plan, any(unit in form["span"] for unit in ("ft", "in", "'", '"'))))
            count = counted(sum(bar.kind == "brace" for bar in plan.bars), "brace")
            caption.set_text(f"{count} in all; one side is shown" if len(plan.grid_y) > 1 else count)

    title("Or type a frame")
    with box("split").style("min-height: 0"):
        with box("stack scroll").style("flex: 0 0 540px"), box("fields"):
            for name, (label, hint) in _FIELDS.items():
                changed = partial(typed, name)
                field: ui.element
                if name.startswith("layout"):
                    layouts = list(get_args(Layout))
                    optional = name == "layout_y"
                    field = ui.select(
                        layouts, label=label, value=form[name], on_change=changed, clearable=optional
                    )
                else:
                    field = ui.input(label, value=form[name], on_change=changed)
                fields[name] = styled(field, hint)
            weak = partial(typed, "weak_axis")
            ui.checkbox("The frame meets the columns' webs", value=form["weak_axis"], on_change=weak).classes(
                "whole"
            )
        with box("stack grow"):
            sketch = ui.html(sanitize=False).classes("elevation grow")  # elevation_svg escapes every name
            with box("line"):
                caption = quiet("")
                use = button("Use this frame", use_frame, main=True).classes("push")
    draw()


def _sketch(plan: FramePlan, in_feet: bool) -> str:
    units = "us" if in_feet else "si"

    def between(lines: tuple[tuple[str, float], ...]) -> list[tuple[str, float]]:
        return [
            (feet_inches(b - a) if in_feet else show(b - a, LENGTH, units), (a + b) / 2)
            for (_, a), (_, b) in pairwise(lines)
        ]

    framing, braces = [], []
    for bar in plan.bars:
        if bar.start[1] == bar.end[1] == 0:
            start, end = (bar.start[0], bar.start[2]), (bar.end[0], bar.end[2])
            if bar.kind == "brace":
                words = (show(bar.capacity, FORCE, units),) if bar.capacity else ()
                braces.append(DrawnBrace(start, end, "found", words))
            else:
                framing.append((start, end, bar.section.depth))
    return elevation_svg(framing, braces, [*plan.grid_x, *between(plan.grid_x)], between(plan.levels))
