"""The report's section on the beam-to-column joints: their forces, their parts and their checks."""

from collections.abc import Iterator

from brbdetail.calc.check import worst
from brbdetail.calc.terms import FORCE, LENGTH, MOMENT
from brbdetail.designer.model.beam_joint import BeamJointDesign, BeamJointResult, HingeSplice, JointPlate
from brbdetail.designer.model.marks import natural
from brbdetail.designer.model.results import Results
from brbdetail.project.settings import Units
from brbdetail.report.figures.canvas import extent
from brbdetail.report.maths.number_format import quantity
from brbdetail.report.model.document import Block, Cell, Heading, Paragraph, ReportSection, Table
from brbdetail.report.sections.calculation_steps import Working, outcome, quantity_cell, ratio_cell
from brbdetail.report.sections.design_rows import size_text
from brbdetail.report.sections.shared_calculations import Groups
from brbdetail.wording import listed

_HEADINGS = (
    "Joint",
    "Kind",
    "At",
    "Axial",
    "Shear",
    "Moment",
    "Collector",
    "Span's shear",
    "Sway moment",
    "Ratio",
)
_MEANING = (
    "Axial force, shear and moment pass between the beam's end and the column's face. They include the "
    "collector force and the span's shear, and each is the greatest of any case and place, so they need not "
    "act together. A gusset's own forces on the column are in its calculation, with its joint's checks. The "
    "sway moment is what a welded corner carries, beam and gussets together."
)


def joints_section(results: Results, groups: Groups) -> ReportSection:
    """A joint at a gusset is worked with that gusset. The others are worked here."""
    units = results.settings.units
    by_mark: dict[str, list[BeamJointResult]] = {}
    for joint in sorted(results.joints, key=lambda joint: natural(joint.mark)):
        by_mark.setdefault(joint.mark, []).append(joint)
    rows, parts, sections = [], [], []
    for number, (mark, places) in enumerate(by_mark.items(), 1):
        gussets, design = [id for place in places for id in place.gussets], places[0].design
        anchor = groups.of_gusset[gussets[0]].anchor if gussets else ""
        if design.checks and (bare := [place for place in places if not place.gussets]):
            sections.append(_bare_section(bare, anchor := f"joint{number}", units))
        for alike in _tabled(places):
            rows.append(_forces_row(alike, anchor, units))
        if not design.by_others:
            parts.append((Cell(mark, anchor), Cell("; ".join(dict.fromkeys(_parts(design, units))))))
    blocks: tuple[Block, ...] = (
        (Paragraph(_MEANING), Table(_HEADINGS, tuple(rows), dense=True)) if rows else ()
    )
    if parts:
        blocks += (Table(("Joint", "Parts"), tuple(parts), dense=True),)
    return ReportSection("Beam-to-column joints", "joints", blocks, tuple(sections))


def _tabled(places: list[BeamJointResult]) -> list[list[BeamJointResult]]:
    """One row for a designed joint. One that is by others gets a row wherever its forces differ."""
    rows: dict[object, list[BeamJointResult]] = {}
    for place in places:
        rows.setdefault(place.design.by_others and place.design.forces, []).append(place)
    return list(rows.values())


def _forces_row(places: list[BeamJointResult], anchor: str, units: Units) -> tuple[Cell, ...]:
    design, forces = places[0].design, [place.design.forces for place in places]
    columns = (
        *((name, FORCE) for name in ("axial", "shear")),
        ("moment", MOMENT),
        *((name, FORCE) for name in ("collector", "beam_shear")),
        ("sway_moment", MOMENT),
    )
    governing = worst(check for place in places for check in place.design.checks)
    return (
        Cell(design.mark, anchor),
        Cell("by others" if design.by_others else design.kind),
        Cell(listed([place.label for place in places], None if design.by_others else 1, "; ")),
        *(quantity_cell(max(getattr(own, name) for own in forces), dim, units) for name, dim in columns),
        ratio_cell(governing) if governing else Cell(""),
    )


def _bare_section(places: list[BeamJointResult], anchor: str, units: Units) -> ReportSection:
    """Places that share a mark may differ in their forces. Each check is worked where it is worst."""
    working, design = Working(anchor, units), places[0].design
    found = sorted(
        ((c, place) for place in places for c in place.design.checks), key=lambda pair: pair[0].ratio
    )
    highest = {check.id: (check, place) for check, place in found}
    for id in dict.fromkeys(check.id for place in places for check in place.design.checks):
        check, place = highest[id]
        working.check(check, place.label if len(places) > 1 else "")
    blocks: tuple[Block, ...] = (
        Paragraph(f"On {design.beam.name}, at {listed([p.label for p in places], 3, '; ')}", prose=False),
        Heading("Checks"),
        working.summary(),
        *working.blocks,
    )
    verdict = outcome(worst(check for check, _ in found))
    return ReportSection(f"Joint {design.mark}: {design.kind}", anchor, blocks, verdict=verdict)


def _plate(plate: JointPlate, units: Units) -> str:
    left, bottom, right, top = extent(plate.outline)
    return f"{plate.role} {size_text(units, plate.thickness, *sorted((right - left, top - bottom)))}"


def _hinge(hinge: HingeSplice, units: Units) -> Iterator[str]:
    splice, ties = hinge.splice, hinge.ties
    size = size_text(units, splice.thickness, splice.height, 2 * splice.lap + splice.gap)
    yield f"two splice plates {size} on {splice.lines} × {splice.rows} {splice.bolt.name} each side"
    if splice.doubler:
        size = size_text(units, splice.doubler, splice.doubler_height, splice.doubler_length)
        yield f"splice doublers {size}"
    size = size_text(units, ties.thickness, ties.width, ties.lap + ties.free + ties.reach)
    yield f"two ties {size} on 4 {ties.bolt.name} each"


def _parts(design: BeamJointDesign, units: Units) -> Iterator[str]:
    if design.stub and design.hinge:
        length = design.hinge.middle - design.hinge.splice.gap / 2 - design.stub.end
        yield f"stub of {design.beam.name}, {quantity(length, LENGTH, units)} long"
    if design.flange_welds:
        yield f"flanges{' and web' * bool(design.web_weld)} groove-welded"
    if tab := design.tab:
        bolts = f" on {tab.lines} × {tab.rows} {tab.bolt.name}" * bool(tab.lines)
        fillets = f", {quantity(tab.web_fillet, LENGTH, units)} fillets to the web" * bool(tab.web_fillet)
        yield f"{_plate(tab.plate, units)}{bolts}{fillets}"
    if design.hinge:
        yield from _hinge(design.hinge, units)
    yield from (_plate(plate, units) for plate in design.plates)
    if design.insert:
        yield f"{design.insert.section.name} between the diaphragms"
