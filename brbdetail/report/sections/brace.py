"""The report's section on one type of brace."""

from collections.abc import Iterable, Iterator
from functools import partial

from brbdetail.calc.check import Check, worst
from brbdetail.calc.terms import FORCE, LENGTH, STIFFNESS
from brbdetail.designer.ends import ENDS
from brbdetail.designer.model.results import BraceResult
from brbdetail.project.catalogue.steels import find_steel
from brbdetail.project.schedule.columns import FIXED_NAMES
from brbdetail.project.settings import Settings
from brbdetail.report.figures.brace_end import brace_figure
from brbdetail.report.figures.charts import backbone_chart, stability_chart
from brbdetail.report.figures.gusset import plate_figure
from brbdetail.report.maths.number_format import quantity, rounded
from brbdetail.report.model.document import (
    Cell,
    Gallery,
    Heading,
    Paragraph,
    ReportSection,
    Table,
)
from brbdetail.report.sections.calculation_steps import Working, outcome
from brbdetail.report.sections.design_rows import (
    END_NAMES,
    dimensions_of,
    input_row,
    numbers_of,
    size_text,
    steel_row,
)
from brbdetail.report.sections.shared_calculations import BraceGroup, Groups, checks_of
from brbdetail.wording import listed


def brace_section(group: BraceGroup, groups: Groups, settings: Settings) -> ReportSection:
    design, first, units = group.design, group.places[0], settings.units
    working = Working(group.anchor, units)
    dimensions = dimensions_of(design.values, working)
    working.values(numbers_of(design.values, ("Ac", "Py", "Pmax", "Tmax", "Keff", "Q")))
    if working.blocks:
        working.blocks.insert(0, Heading("Strength and stiffness"))
    for name, end, gusset in zip(END_NAMES, design.ends, first.gussets, strict=True):
        caption = f"{name}, on {groups.of_gusset[gusset.id].name}, with the worst forces on each welded edge."
        working.blocks += [
            Heading(name),
            Gallery((plate_figure(gusset.design, [end], caption, units),)),
            dimensions_of(end.values, working),
        ]
        for check in end.checks:
            working.check(check, name.split()[0].lower())
    working.blocks.append(Heading("The brace as a whole"))
    for check in design.checks:
        working.check(check, "brace")
    working.remaining(value for holder in (design, *design.ends) for value in numbers_of(holder.values))

    checks = checks_of(design)
    methods = method_checks(checks)
    charts = [stability_chart(methods, units)] if methods else []
    blocks = (
        Paragraph(f"Braces: {listed([brace.mark for brace in group.places])}", prose=False),
        *(Paragraph(text, "fail", False) for text in dict.fromkeys(b.reason for b in group.places) if text),
        Heading("Inputs"),
        Table(("Input", "Value", "From"), tuple(_brace_inputs(group, groups, settings))),
        Heading("Checks"),
        working.summary(),
        Gallery((*charts, backbone_chart(design, units))),
        Heading("As designed"),
        Gallery((brace_figure(design),)),
        dimensions,
        *working.blocks,
    )
    broken = [c for brace in group.places for g in brace.gussets for c in g.design.checks if c.fails_design]
    return ReportSection(
        f"Brace type {group.name}", group.anchor, blocks, verdict=outcome(worst((*checks, *broken)))
    )


def method_checks(checks: Iterable[Check]) -> list[tuple[str, Check]]:
    """The worse end's check for each stability method."""
    worse: dict[str, Check] = {}
    for check in checks:
        if check.method and (check.id not in worse or check.ratio > worse[check.id].ratio):
            worse[check.id] = check
    return [
        (c.id if c.method.split()[0] in c.id else f"{c.method.split(',')[0]} {c.id}", c)
        for c in sorted(worse.values(), key=lambda check: (not check.governs, check.method, check.id))
    ]


def _brace_inputs(group: BraceGroup, groups: Groups, settings: Settings) -> Iterator[tuple[Cell, ...]]:
    design, first, units = group.design, group.places[0], settings.units
    sources: dict[float, list[str]] = {}
    for brace in group.places:
        sources.setdefault(brace.capacity or 0.0, []).append(brace.capacity_source)
    for capacity, origins in sources.items():
        yield input_row("Yield force asked for", quantity(capacity, FORCE, units), listed(origins, 3))
    geometry = f"{quantity(design.values.Lwp, LENGTH, units)} at {design.values.angle:.2f}°"
    shift = max(max(getattr(brace.found, "shift", (0.0,))) for brace in group.places)
    moved = f"; ends moved up to {quantity(shift, LENGTH, units)} to reach them" if shift >= 1 else ""
    configurations = listed([str(brace.configuration) for brace in group.places])
    yield input_row(
        "Between work points", f"{geometry}, {configurations}", f"the model's centroid lines{moved}"
    )
    default = find_steel(settings.steels.core, settings)
    origin = "steels.core" if default and default.name == design.steel.name else "the schedule or the model"
    yield steel_row("Core steel", design.steel, origin, units)
    factors = ", ".join(
        str(rounded(float(x), 4)) for x in (design.steel.Ry, design.steel.omega, design.steel.beta)
    )
    yield input_row(
        "R_y, ω, β",
        factors,
        "the steel's table, at the core strain" if design.steel.backbone else "the steel",
    )
    origin = "brace.connection" if design.connection == settings.brace.connection else "the schedule"
    yield input_row("Ends", ENDS[design.connection].describe(design, partial(size_text, units)), origin)
    fixed = first.request is not None and first.request.casing is not None
    yield input_row("Casing", design.casing.name, "fixed in the schedule" if fixed else "sized, from stock")
    yield steel_row("Casing steel", design.casing_steel, "steels.casing", units)
    yield from _asked(first, settings)
    for index, name in enumerate(END_NAMES):
        for gusset in dict.fromkeys(groups.of_gusset[brace.gussets[index].id] for brace in group.places):
            yield input_row(f"{name}'s gusset", gusset.name, f"sized, {gusset.design.kind}", gusset.anchor)


def _asked(brace: BraceResult, settings: Settings) -> Iterator[tuple[Cell, ...]]:
    request, units = brace.request, settings.units
    if request is None:
        return
    if request.stiffness is not None:
        yield input_row("K_eff asked for", quantity(request.stiffness, STIFFNESS, units), "the schedule")
    if request.length_ratio is not None:
        origin = (
            "brace.length_ratio" if request.length_ratio == settings.brace.length_ratio else "the schedule"
        )
        yield input_row("α asked for", f"{request.length_ratio:g}", origin)
    for name, value in request.fixed:
        symbol, dim, _ = FIXED_NAMES[name]
        yield input_row(symbol, quantity(value, dim, units), "fixed in the schedule")
