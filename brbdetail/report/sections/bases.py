"""The report's section on the column bases: a schedule, and the worst calculation of each mark."""

from collections.abc import Iterator

from brbdetail.calc.terms import FORCE, LENGTH, MOMENT, STRESS
from brbdetail.designer.base_plate import BASE_KINDS
from brbdetail.designer.base_plate.conditions import bars_in_words, concrete_in_words
from brbdetail.designer.base_plate.kind import Fitting
from brbdetail.designer.model.base_plate import BasePlate, BaseResult
from brbdetail.designer.model.marks import natural
from brbdetail.designer.model.results import Results
from brbdetail.project.settings import Settings, Units
from brbdetail.report.figures.base_plate import base_figure
from brbdetail.report.maths.number_format import quantity
from brbdetail.report.model.document import Block, Cell, Gallery, Heading, Paragraph, ReportSection, Table
from brbdetail.report.sections.calculation_steps import Working, outcome, quantity_cell, ratio_cell
from brbdetail.report.sections.design_rows import input_row, size_text
from brbdetail.wording import listed


def bases_section(results: Results) -> ReportSection:
    by_mark: dict[str, list[BaseResult]] = {}
    for base in sorted(results.bases, key=lambda base: (natural(base.mark), natural(base.forces.label))):
        by_mark.setdefault(base.mark, []).append(base)
    anchors = {mark: f"base{number}" for number, mark in enumerate(by_mark, 1)}
    sections = tuple(
        _mark_section(places, anchors[mark], results.settings) for mark, places in by_mark.items()
    )
    rows = tuple(
        _schedule_row(base, anchors[mark], results.settings.units)
        for mark, places in by_mark.items()
        for base in places
    )
    headings = ("Column", "Base", "Kind", "Uplift", "Compression", "Shear, p", "Shear, q", "Ratio")
    remark = Paragraph("p runs along a column's depth, and q across it. The shears are those designed for.")
    return ReportSection(
        "Base calculations", "bases", (remark, Table(headings, rows)) if rows else (), sections
    )


def _schedule_row(base: BaseResult, anchor: str, units: Units) -> tuple[Cell, ...]:
    forces, governing = (base.forces.tension, base.forces.compression, *base.shears), base.design.governing
    return (
        Cell(base.forces.label),
        Cell(base.mark, anchor),
        Cell(base.design.kind),
        *(quantity_cell(force, FORCE, units) for force in forces),
        ratio_cell(governing) if governing else Cell(""),
    )


def _mark_section(places: list[BaseResult], anchor: str, settings: Settings) -> ReportSection:
    """Places that share a mark may differ in their forces. Each check is worked where it is worst."""
    plate, units, working = places[0].design, settings.units, Working(anchor, settings.units)
    worst = {check.id: (check, places[0]) for check in plate.checks}
    for base in places[1:]:
        worst |= {
            c.id: (c, base) for c in base.design.checks if c.id not in worst or c.ratio > worst[c.id][0].ratio
        }
    for check, base in worst.values():
        working.check(check, base.forces.label if len(places) > 1 else "")
    governing = max(filter(None, (base.design.governing for base in places)), key=lambda check: check.ratio)
    verdict = outcome(governing)
    if governing.passes and not places[0].passes:
        verdict = Cell("Not released: its brace fails", tone="fail")
    needs = [f"It is checked with {concrete_in_words(plate.anchorage, units)}."]
    blocks: tuple[Block, ...] = (
        Paragraph(f"Under columns: {listed([base.forces.label for base in places])}", prose=False),
        Heading("Inputs"),
        Table(("Input", "Value", "From"), tuple(_inputs(places[0], settings))),
        Heading("Checks"),
        working.summary(),
        Heading("As designed"),
        Gallery((base_figure(plate, units),)),
        _parts(plate, units),
        Paragraph(" ".join([*needs, *bars_in_words(plate.anchorage, settings)]), "warn"),
        *working.blocks,
    )
    return ReportSection(f"Base {plate.mark}", anchor, blocks, verdict=verdict)


def _inputs(base: BaseResult, settings: Settings) -> Iterator[tuple[Cell, ...]]:
    foundation, units = settings.loads.foundation, settings.units
    yield input_row("Column", base.design.column.name, "the model")
    f_c, grout = quantity(foundation.concrete, STRESS, units), quantity(base.design.grout, LENGTH, units)
    yield input_row("Concrete", f"{f_c}, cracked, under {grout} of grout", "loads.foundation")
    if any(base.moments):
        along, across = (quantity(M, MOMENT, units) for M in base.moments)
        yield input_row(
            "Column's moment", f"{along} along p, {across} along q", "loads.foundation.connection"
        )


def _parts(plate: BasePlate, units: Units) -> Table:
    def row(fitting: Fitting) -> tuple[str, str, str]:
        weld = (
            f"{quantity(fitting.fillet, LENGTH, units)} fillets" if fitting.fillet else "complete penetration"
        )
        return fitting.name, size_text(units, *fitting.size), weld

    rod, t_w = plate.rod, plate.washer_thickness
    washers = (size_text(units, t_w, side, side) for side in (rod.washer, plate.head))
    rows = [
        row(Fitting(f"Base plate, {plate.steel.name}", (plate.thickness, *plate.size), plate.fillet)),
        *map(row, BASE_KINDS[plate.kind].fittings(plate)),
        *(row(Fitting("Shear lug", (lug.thickness, lug.width, lug.depth), None)) for lug in plate.lugs),
        (f"Anchor rods, {rod.grade}", f"{len(plate.rods)} of {rod.name}", ""),
        ("Plate washers", "{} above, {} below".format(*washers), ""),
    ]
    return Table(("Part", "Size", "Weld"), tuple(tuple(map(Cell, cells)) for cells in rows))
