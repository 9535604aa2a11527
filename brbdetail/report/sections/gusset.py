"""The report's section on one gusset."""

import math
from collections.abc import Iterator
from functools import partial

from brbdetail.calc.check import Check, worst
from brbdetail.calc.terms import FORCE, LENGTH, MOMENT, STIFFNESS
from brbdetail.designer.corners.registry import CORNERS
from brbdetail.designer.model.brace_design import EndDesign
from brbdetail.designer.model.gusset_design import GussetDesign
from brbdetail.designer.model.results import BraceResult
from brbdetail.frame.model import Member
from brbdetail.project.catalogue.steels import find_steel, member_steel
from brbdetail.project.settings import Settings, Units
from brbdetail.report.figures.canvas import extent
from brbdetail.report.figures.gusset import plate_figure
from brbdetail.report.maths.number_format import quantity
from brbdetail.report.model.document import (
    Block,
    Cell,
    Gallery,
    Givens,
    Heading,
    Paragraph,
    ReportSection,
    Table,
)
from brbdetail.report.sections.calculation_steps import Working, outcome
from brbdetail.report.sections.design_rows import (
    dimensions_of,
    input_row,
    numbers_of,
    size_text,
    steel_row,
)
from brbdetail.report.sections.shared_calculations import Groups, GussetGroup
from brbdetail.wording import listed


def gusset_section(group: GussetGroup, groups: Groups, settings: Settings) -> ReportSection:
    design, units = group.design, settings.units
    working = Working(group.anchor, units)
    dimensions = dimensions_of(design.values, working)
    if design.kind == "middle":  # it has no column
        rows = (row for row in dimensions.rows if row[0] != "e_c")
        dimensions = Givens(
            tuple((*row[:2], "depth of the gusset") if row[0] == "L_v" else row for row in rows)
        )
    for check in design.checks:
        working.check(check, "gusset")
    if design.bracing:
        working.remaining(vars(design.bracing).values(), "Bracing of the apex")
    working.remaining(numbers_of(design.values))
    ends = [end for _, end in groups.ends_on(group.places[0])]
    held = [pair for gusset in group.places for pair in groups.ends_on(gusset)]
    at_ends = _at_ends(held, groups)
    failed = [brace.mark for brace, _ in held if brace.status == "fail"]
    verdict = outcome(worst((*design.checks, *(check for _, check, _ in at_ends))))
    if failed and verdict and verdict.tone == "pass":
        verdict = Cell("Not released: its brace fails", tone="fail")
    blocks: tuple[Block, ...] = (
        Paragraph(f"On braces: {listed([brace.mark for brace, _ in held])}", prose=False),
        *[Paragraph(f"It is not released for fabrication. Failing: {listed(failed)}.", "fail", False)]
        * bool(failed),
        Heading("Inputs"),
        Table(("Input", "Value", "From"), tuple(_gusset_inputs(group, groups, settings))),
        Heading("Checks"),
        Paragraph("Those at the brace's end are worked with the brace type. The worst of each is listed."),
        working.summary(at_ends),
        Heading("As designed"),
        Gallery(
            (plate_figure(design, ends, "The plate, with the worst forces on each welded edge.", units),)
        ),
        dimensions,
        *_reinforcement(design, units),
        *working.blocks,
    )
    title = f"{design.kind.capitalize()} gusset {group.name}"
    return ReportSection(title, group.anchor, blocks, verdict=verdict)


def _at_ends(held: list[tuple[BraceResult, EndDesign]], groups: Groups) -> list[tuple[str, Check, str]]:
    """The worst of each check at the brace ends on a gusset, with the anchor of its working."""
    found: dict[str, tuple[BraceResult, Check]] = {}
    for brace, end in held:
        for check in end.checks:
            if check.id not in found or check.ratio > found[check.id][1].ratio:
                found[check.id] = brace, check
    return [("brace's end", check, groups.link(brace, check)) for brace, check in found.values()]


def _gusset_inputs(group: GussetGroup, groups: Groups, settings: Settings) -> Iterator[tuple[Cell, ...]]:
    joint, units = group.places[0].joint, settings.units
    held = (brace for gusset in group.places for brace, _ in groups.ends_on(gusset))
    for brace in dict.fromkeys(groups.of_brace[brace.guid] for brace in held):
        values = brace.design.values
        push, pull = (quantity(force, FORCE, units) for force in (values.Pmax, values.Tmax))
        yield input_row(
            "Brace", f"{brace.name}: pushes {push}, pulls {pull}", "its calculations", brace.anchor
        )
    if joint.beam:
        yield from _member_rows("Beam", joint.beam, "", settings)
    if joint.column:
        face = "wall" if joint.column_face == "tube" else joint.column_face
        yield from _member_rows("Column", joint.column, f", on its {face}", settings)
    if corner := group.design.corner:
        yield input_row("Corner", corner, "gusset.corner")
    slab = joint.slab if settings.gusset.slab is None else settings.gusset.slab
    if slab and joint.side > 0:
        yield input_row(
            "Slab",
            quantity(slab, LENGTH, units),
            "the model" if settings.gusset.slab is None else "gusset.slab",
        )
    yield steel_row("Plate steel", group.design.steel, "steels.plate", units)


def _member_rows(name: str, member: Member, remark: str, settings: Settings) -> Iterator[tuple[Cell, ...]]:
    section, units = member.section, settings.units
    size = size_text(units, section.depth, section.width, section.web, section.flange)
    yield input_row(name, f"{section.name}: {size}{remark}", f"the model, as at {member.name or member.guid}")
    origin = (
        "the model" if find_steel(member.grade, settings) else "steels.member: the model gives no known grade"
    )
    yield steel_row(f"{name} steel", member_steel(member.grade, settings), origin, units)


def _reinforcement(design: GussetDesign, units: Units) -> Iterator[Block]:
    def weld(leg: float | None) -> str:
        return "complete penetration" if leg is None else f"{quantity(leg, LENGTH, units)} fillets"

    rows = [
        (f"Edge on the {edge.to}", size_text(units, math.dist(edge.start, edge.end)), weld(edge.fillet))
        for edge in design.interfaces
    ]
    rows += [
        (
            s.role.capitalize(),
            size_text(units, s.thickness, s.width, math.dist(s.start, s.end)),
            f"{weld(s.seam)}; ends {weld(None if s.grooved else s.weld)}",
        )
        for s in design.stiffeners
    ]
    for doubler in design.doublers:
        left, bottom, right, top = extent(doubler.outline)
        sides = sorted((right - left, top - bottom, abs(doubler.z[1] - doubler.z[0])))
        if doubler.role == "diaphragm":
            welds = weld(None)
        elif doubler.role == "face plate":
            welds = "doubler welds" if doubler.between_flanges else weld(doubler.weld)
        else:
            butted = ", complete penetration at the joint" * doubler.butts
            welds = f"doubler welds to the flanges{butted}; {weld(doubler.weld)} to the web"
        rows.append((doubler.role.capitalize(), size_text(units, *sides), welds))
    if design.corner:
        parts = CORNERS[design.corner].gusset_parts(design, partial(size_text, units))
        rows += [(name, size, weld(fillet) if fillet else "") for name, size, fillet in parts]
    yield Table(("Part", "Size", "Weld"), tuple(tuple(map(Cell, row)) for row in dict.fromkeys(rows)))
    if bracing := design.bracing:
        yield Paragraph(
            f"A pass holds only if the beam is braced sideways here for "
            f"{quantity(bracing.lateral_force, FORCE, units)} and "
            f"{quantity(bracing.lateral_stiffness, STIFFNESS, units)}. To count as held against "
            f"twisting it needs {quantity(bracing.torsional_stiffness, MOMENT, units)} per radian.",
            "warn",
        )
