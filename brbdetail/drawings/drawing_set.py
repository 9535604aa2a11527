"""The whole set: which drawings there are, their revisions, and their files."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from itertools import accumulate, chain, pairwise
from pathlib import Path
from typing import NamedTuple

from brbdetail.calc.hold import Hold
from brbdetail.designer.model.brace_design import BraceDesign
from brbdetail.designer.model.marks import natural
from brbdetail.designer.model.results import BraceResult, Results
from brbdetail.drawings.bases.base_marks import base_drawings, rod_plan
from brbdetail.drawings.bases.rod_plan import ROD_PLAN
from brbdetail.drawings.layout.packing import shared_drawing
from brbdetail.drawings.layout.sheet import NOT_FOR_FABRICATION, Draw, frames, hold_notice
from brbdetail.drawings.model.primitives import Placed
from brbdetail.drawings.model.style import Style
from brbdetail.drawings.output.dxf import write_dxf
from brbdetail.drawings.output.flatten import Plot, plot_of
from brbdetail.drawings.output.pdf import SheetPage, page_of, write_pdf
from brbdetail.drawings.output.revisions import (
    Revision,
    content_hash,
    read_revisions,
    revised,
    write_revisions,
)
from brbdetail.drawings.sheets.brace import brace_drawing
from brbdetail.drawings.sheets.callouts import Uses, grouped
from brbdetail.drawings.sheets.connection import connection_drawing
from brbdetail.drawings.sheets.connection_marks import connections
from brbdetail.drawings.sheets.cover import IndexEntry, bill_drawing, cover_drawing
from brbdetail.drawings.sheets.elevation import CallOut, elevation_drawing
from brbdetail.drawings.sheets.family import BraceType
from brbdetail.drawings.sheets.joint import joint_drawing
from brbdetail.drawings.sheets.joint_views import joint_details
from brbdetail.drawings.sheets.key_plan import KeyPlan, key_plan_of
from brbdetail.drawings.sheets.plates import PlateUse, plates_drawing
from brbdetail.exports.bill_of_materials import bill_of_materials
from brbdetail.exports.drawing_numbers import (
    BILL,
    COVER,
    brace_drawings,
    detail_drawings,
    elevation_numbers,
    plates_number,
)
from brbdetail.exports.held_items import ON_HOLD, HeldItems
from brbdetail.parallel import run_all
from brbdetail.parts.model import Fabrication
from brbdetail.project.settings.output import TitleBlock

DRAWINGS_A_PROCESS = 15
"""Fewer than this take less time to draw than a process takes to start."""


@dataclass(frozen=True)
class SheetRecord:
    number: str
    """The drawing's number; its file is drawings/<number>.dxf."""
    title: str
    revision: int
    sheets: int
    for_fabrication: bool
    held: bool = False

    @property
    def status(self) -> str:
        """Empty where nothing stands in the way."""
        return NOT_FOR_FABRICATION if not self.for_fabrication else ON_HOLD if self.held else ""


class _Planned(NamedTuple):
    """A drawing that can be drawn in another process."""

    number: str
    draw: Draw
    shows: Sequence[str]
    """The ids of the braces and connections whose holds are its own."""


@dataclass(frozen=True)
class _Issue:
    """What every drawing of one run shares."""

    style: Style
    block: TitleBlock
    status: str
    today: str
    folder: Path


def write_drawings(
    results: Results,
    fabrication: Fabrication,
    folder: Path,
    previous: Path | None = None,
    meanwhile: Callable[[], None] = lambda: None,
) -> tuple[SheetRecord, ...]:
    """Write drawings/*.dxf and drawings.pdf in `folder`. Revisions go on from the output in `previous`.

    `meanwhile` is other work, which this process does while others start on the sheets.
    """
    revisions, settings = read_revisions(previous), results.settings
    block = replace(
        settings.title_block, project=settings.title_block.project or results.building.project_name
    )
    issue = _Issue(
        Style.of(settings), block, settings.drawings.status, date.today().isoformat(), folder / "drawings"
    )
    issue.folder.mkdir(exist_ok=True)
    held = HeldItems(results)
    plan = key_plan_of(results, elevation_numbers(results))
    jobs = [
        (draw, held.on(shows), revisions.get(number), issue)
        for number, draw, shows in _drawing_list(results, fabrication, plan)
    ]
    made = run_all(_make, jobs, DRAWINGS_A_PROCESS, meanwhile)

    def cover(sheets: int) -> tuple[SheetRecord, Revision, list[SheetPage]]:
        draw = partial(
            cover_drawing, results, fabrication, plan, _index([one[0] for one in made], sheets + 1)
        )
        return _make(draw, results.holds, revisions.get(COVER), issue)

    first = cover(1)
    made.insert(0, first if first[0].sheets == 1 else cover(first[0].sheets))
    # Drawings that have gone stay in the record, so that one which comes back cannot reuse a revision.
    write_revisions(revisions | {record.number: revision for record, revision, _ in made}, folder)
    titled = [(record.title, pages) for record, _, pages in made]
    write_pdf(titled, block.project, issue.style.size, folder / "drawings.pdf")
    return tuple(record for record, _, _ in made)


def _index(records: Sequence[SheetRecord], first: int) -> list[IndexEntry]:
    """`first` is the number in the set of the first of their sheets."""
    starts = accumulate((record.sheets for record in records), initial=first)
    return [
        IndexEntry(record.number, record.title, record.revision, record.status, range(start, end))
        for record, (start, end) in zip(records, pairwise(starts), strict=True)
    ]


def _make(
    draw: Draw, holds: Sequence[Hold], before: Revision | None, issue: _Issue
) -> tuple[SheetRecord, Revision, list[SheetPage]]:
    notice, height = hold_notice(holds, issue.style)
    style = replace(issue.style, notice=height)
    heading, sheets = draw(style)
    heading = replace(heading, notice=notice)
    frame = partial(frames, sheets, heading, style, issue.block, issue.status)
    contents = [plot_of(sheet.panels) for sheet in sheets]

    def seen(borders: list[Placed]) -> list[tuple[Plot, Plot]]:
        return [(plot, plot_of([border])) for plot, border in zip(contents, borders, strict=True)]

    revision = revised(before, content_hash(seen(frame(("", "")))), issue.today)
    borders = frame((str(revision.number), revision.date))
    sheets = [replace(s, panels=(*s.panels, border)) for s, border in zip(sheets, borders, strict=True)]
    warning = heading.warning or (f"{ON_HOLD}: THE SHEET GIVES THE CAUSE AND THE CURE" if holds else "")
    write_dxf(sheets, issue.style, warning, issue.folder / f"{heading.number}.dxf")
    record = SheetRecord(
        heading.number, heading.title, revision.number, len(sheets), not heading.fails, bool(holds)
    )
    return record, revision, [page_of(plots) for plots in seen(borders)]


def _drawing_list(results: Results, fabrication: Fabrication, plan: KeyPlan) -> Iterator[_Planned]:
    """Every drawing but the cover, in the order in which they are read."""
    braces, numbers = _without_checks(results), detail_drawings(results)
    if rods := rod_plan(results):
        yield _Planned(ROD_PLAN, rods, [base.id for base in results.bases])
    yield from _sharing(_elevations(results, braces, plan), numbers)
    yield from _brace_drawings(results, braces, fabrication)
    details = chain(
        _connection_drawings(results, braces, fabrication),
        _joint_drawings(results, fabrication),
        _base_drawings(results, fabrication),
    )
    yield from _sharing(details, numbers)
    yield from _plate_drawings(fabrication)
    if made := [instance.id for instance in fabrication.instances if instance.passes]:
        yield _Planned(BILL, partial(bill_drawing, bill_of_materials(fabrication)), made)


def _sharing(details: Iterable[_Planned], numbers: Mapping[str, str]) -> Iterator[_Planned]:
    """`numbers` gives each detail's drawing."""
    for number, together in grouped((detail, numbers[detail.number]) for detail in details).items():
        draws, shows = [one.draw for one in together], [id for one in together for id in one.shows]
        yield _Planned(number, partial(shared_drawing, number, draws) if draws[1:] else draws[0], shows)


def _connection_drawings(
    results: Results, braces: list[BraceResult], fabrication: Fabrication
) -> Iterator[_Planned]:
    for connection, instances in connections(results, braces, fabrication):
        shows = [instance.id for instance in instances]
        yield _Planned(connection.design.mark, partial(connection_drawing, connection), shows)


def _joint_drawings(results: Results, fabrication: Fabrication) -> Iterator[_Planned]:
    for detail, instances in joint_details(results, fabrication):
        yield _Planned(detail.design.mark, partial(joint_drawing, detail), [one.id for one in instances])


def _base_drawings(results: Results, fabrication: Fabrication) -> Iterator[_Planned]:
    for draw, instances in base_drawings(results, fabrication):
        yield _Planned(instances[0].assembly.mark, draw, [one.id for one in instances])


def _elevations(results: Results, braces: list[BraceResult], plan: KeyPlan) -> Iterator[_Planned]:
    by_frame = grouped((brace, brace.found.frame) for brace in braces if brace.found.member)
    frames = {frame.name: frame for frame in results.building.frames}
    for name, number in elevation_numbers(results).items():
        guids = [brace.guid for brace in by_frame[name]]
        own = set(guids)
        marks = [
            CallOut(joint.mark, joint.joint.point, joint.status == "pass")
            for joint in results.joints
            if not joint.design.by_others and joint.joint.braces[0] in own
        ]
        marks += [
            CallOut(base.mark, base.forces.point, base.passes)
            for base in results.bases
            if own.intersection(base.braces)
        ]
        levels = frames[name].levels or results.building.levels
        yield _Planned(
            number,
            partial(elevation_drawing, frames[name], number, levels, by_frame[name], marks, plan),
            guids,
        )


def _without_checks(results: Results) -> list[BraceResult]:
    """Checks carry all their working, which no drawing needs and which would be slow to send to a process."""
    gussets = {g.id: replace(g, design=replace(g.design, checks=())) for g in results.gussets}

    def bare(design: BraceDesign) -> BraceDesign:
        lower, upper = (replace(end, checks=()) for end in design.ends)
        return replace(design, checks=(), ends=(lower, upper))

    return [
        replace(
            brace,
            design=brace.design and bare(brace.design),
            gussets=tuple(gussets[g.id] for g in brace.gussets),
        )
        for brace in sorted(results.braces, key=lambda brace: natural(brace.mark))
    ]


def _brace_drawings(
    results: Results, braces: list[BraceResult], fabrication: Fabrication
) -> Iterator[_Planned]:
    types = grouped((brace, brace.design.type) for brace in braces if brace.design)
    for number, marks in grouped(brace_drawings(results).items()).items():
        family = [_brace_type(types[mark], fabrication) for mark in marks]
        draw = partial(brace_drawing, family, results.settings.brace.debonding_gap)
        yield _Planned(number, draw, [brace.guid for mark in marks for brace in types[mark]])


def _brace_type(braces: Sequence[BraceResult], fabrication: Fabrication) -> BraceType:
    good = [brace for brace in braces if brace.status == "pass"]
    uses = Uses(tuple(b.mark for b in good), tuple((b.mark, b.reason) for b in braces if b.status != "pass"))
    designs = [brace.design for brace in good or braces if brace.design]
    return BraceType(designs, fabrication.by_id[braces[0].guid].assembly, uses)


def _plate_drawings(fabrication: Fabrication) -> Iterator[_Planned]:
    places = grouped(
        (instance, mark)
        for instance in fabrication.instances
        if instance.passes
        for mark in {piece.part.mark for piece in instance.assembly.pieces}
    )
    plates = [
        PlateUse(part, count, tuple(sorted({one.assembly.mark for one in places[part.mark]}, key=natural)))
        for part, count in sorted(fabrication.quantities, key=lambda entry: natural(entry[0].mark))
        if part.form == "plate" or part.role == "pin"
    ]
    for number, uses in sorted(grouped((use, plates_number(use.part)) for use in plates).items()):
        shows = [instance.id for use in uses for instance in places[use.part.mark]]
        yield _Planned(number, partial(plates_drawing, number, uses), shows)
