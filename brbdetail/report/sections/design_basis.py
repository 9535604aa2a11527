"""The design basis: the model, steels, methods, settings, interpretations and what is not checked."""

from collections.abc import Iterator, Sequence
from dataclasses import fields, is_dataclass, replace
from typing import Any

from brbdetail.calc.check import Check
from brbdetail.calc.terms import NUMBER, STRESS, Dim
from brbdetail.designer.building.assumptions import INTERPRETATIONS, NOT_CHECKED
from brbdetail.designer.model.results import Results
from brbdetail.formulas.aisc.editions import specifications
from brbdetail.project.catalogue.materials import E, G, Steel
from brbdetail.project.catalogue.steels import member_steel
from brbdetail.project.settings import Settings, Units
from brbdetail.report.maths.number_format import quantity
from brbdetail.report.model.document import Block, Cell, Heading, Paragraph, ReportSection, Table
from brbdetail.report.sections.abridged import HOW_TO_READ, METHODS_ANCHOR, side_by_side
from brbdetail.report.sections.calculation_steps import ON_ADVISORY_CHECKS, quantity_cell
from brbdetail.report.sections.shared_calculations import Groups
from brbdetail.version import __version__
from brbdetail.wording import listed

_SOURCES = (
    (
        "BOD",
        "Lin, Wu, Tsai and Chuang (2014), User Guide for BOD, NCREE: the welded brace and its gussets.",
    ),
    ("Thesis", "Zaboli, thesis, University of Auckland: direct stability design of brace and gussets."),
    ("NLYL", "Zaboli, Clifton and Cowie (2017): the notional load yield line method."),
    (
        "Takeuchi",
        "Takeuchi, Matsui, Sitler and MacRae (2017): unified stability limits, and three older criteria.",
    ),
    ("Sabelli", "Sabelli (2018), AISC: the frame, bolted ends, the chevron gusset and the base plate."),
)
_DEFAULT = Cell("default", tone="quiet")
_NOT_CALCULATION = ("units", "title_block", "drawings", "report", "accepted_holds")


def basis_section(results: Results, groups: Groups, checks: Sequence[Check], short: bool) -> ReportSection:
    """`checks` are all that the report works. A `short` basis goes with a summary of their working."""
    building, settings, units = results.building, results.settings, results.settings.units
    model = (
        ("Model", f"{building.file_name} ({building.schema})"),
        ("SHA-256", building.sha256),
        ("Program", f"brbdetail {__version__}"),
        *_SOURCES,
        ("AISC", f"{specifications(settings.code)}, with load and resistance factors."),
    )
    working = "kip, in and ksi" if units == "us" else "N, mm and MPa"
    blocks: list[Block] = [
        Table(("Item", "Reference"), tuple((Cell(name), Cell(text)) for name, text in model)),
        Paragraph(
            f"Numbers are substituted in {working}, with angles in radians unless marked °. "
            "Each line gives its result to 0.01% from the numbers printed in it. A step is numbered and "
            "printed once in a section; later checks refer to it. A ratio is demand ÷ capacity, and passes "
            "at 1 or less."
        ),
        Paragraph(HOW_TO_READ if short else ON_ADVISORY_CHECKS),
        *([Paragraph(str(results.likeness))] if results.likeness else []),
        Heading("Not checked"),
        *(Paragraph(text, bullet=True) for text in NOT_CHECKED),
        Heading("Interpretations"),
        Paragraph("These are ours, where the sources are silent or misprinted."),
        *(Paragraph(text, bullet=True) for text in INTERPRETATIONS),
        _interpretations(checks) if short else Paragraph("Each check states any others of its own."),
        Heading("Steels"),
        Paragraph(f"E = {quantity(E, STRESS, units)} and G = {quantity(G, STRESS, units)}."),
        _steels(results, groups),
        Heading("Methods", METHODS_ANCHOR),
        replace(_methods(checks), dense=short),
        Heading("Settings"),
        *_settings_blocks(tuple(_settings(settings, Settings(), "", units)), short),
    ]
    return ReportSection("Design basis", "basis", tuple(blocks))


def _steels(results: Results, groups: Groups) -> Table:
    uses: dict[Steel, list[str]] = {}
    for brace in groups.braces:
        design = brace.design
        for use, steel in (("core", design.steel), ("casing", design.casing_steel), *design.lap.steels):
            uses.setdefault(steel, []).append(use)
    for gusset in results.gussets:
        uses.setdefault(gusset.design.steel, []).append("plates")
        for member, use in ((gusset.joint.beam, "beams"), (gusset.joint.column, "columns")):
            if member:
                uses.setdefault(member_steel(member.grade, results.settings), []).append(use)
    rows = tuple(
        (
            Cell(steel.name),
            Cell(listed(use)),
            *(quantity_cell(stress, STRESS, results.settings.units) for stress in (steel.Fy, steel.Fu)),
            Cell(f"{steel.Ry:g}", number=steel.Ry),
            *(Cell(f"{x:.4g}", number=x) if "core" in use else Cell("") for x in (steel.omega, steel.beta)),
            Cell(steel.source),
        )
        for steel, use in uses.items()
    )
    return Table(("Steel", "Used for", "F_y", "F_u", "R_y", "ω", "β", "Source"), rows)


def _interpretations(checks: Sequence[Check]) -> Table:
    """A row for each, with the checks that it bears on."""
    names: dict[str, list[str]] = {}
    for check in checks:
        names.setdefault(check.ours, []).append(check.id)
    rows = ((Cell(listed(ids)), Cell(text, prose=True)) for text, ids in names.items() if text)
    return Table(("Check", "Our interpretation"), tuple(rows), dense=True)


def _settings_blocks(rows: tuple[tuple[Cell, ...], ...], short: bool) -> Iterator[Block]:
    if not short:
        yield Table(("Key", "Value", "From", "Meaning"), rows)
        return
    own = tuple((key, value, meaning) for key, value, origin, meaning in rows if origin is not _DEFAULT)
    if own:
        yield Table(("Set by the project", "Value", "Meaning"), own, dense=True)
    yield side_by_side(("Default", "Value"), [row[:2] for row in rows if row[2] is _DEFAULT], 3)


def _methods(worked: Sequence[Check]) -> Table:
    checks = {(check.id, check.title, check.source, check.governs): check for check in worked}
    rows = tuple(
        (
            Cell(c.id),
            Cell(c.title, prose=True),
            Cell(c.source, prose=True),
            Cell("governs" if c.governs else "advisory"),
        )
        for c in checks.values()
    )
    return Table(("Check", "Limit state", "Source", "Role"), rows)


def _settings(table: Any, defaults: Any, prefix: str, units: Units) -> Iterator[tuple[Cell, ...]]:
    for field in fields(table):
        key, value, default = (
            prefix + field.name,
            getattr(table, field.name),
            getattr(defaults, field.name, None),
        )
        if key in _NOT_CALCULATION:
            continue
        if is_dataclass(value):
            yield from _settings(value, default, f"{key}.", units)
        elif isinstance(value, tuple) and value and is_dataclass(value[0]):
            for entry in value:
                yield Cell(key), Cell(_value(entry, NUMBER, units)), Cell("project"), Cell("")
        else:
            origin = _DEFAULT if value == default else Cell("project")
            text = _value(value, field.metadata["dim"], units)
            yield Cell(key), Cell(text), origin, Cell(field.metadata["doc"], prose=True)


def _value(value: Any, dim: Dim, units: Units) -> str:
    if value is None or value == ():
        return "left out"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float | int):
        return quantity(value, dim, units)
    if isinstance(value, tuple):
        return "; ".join(_value(item, dim, units) for item in value)
    if is_dataclass(value):
        given = [
            (f, getattr(value, f.name)) for f in fields(value) if getattr(value, f.name) not in (None, (), "")
        ]
        return ", ".join(f"{f.name} {_value(item, f.metadata['dim'], units)}" for f, item in given)
    return str(value)
