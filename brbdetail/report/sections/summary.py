"""The verdict, which must fit the first screen or page, and the tables of braces and gussets."""

from collections import Counter
from collections.abc import Iterable, Iterator

from brbdetail.calc.check import Check
from brbdetail.calc.terms import FORCE, LENGTH
from brbdetail.designer.building.assumptions import conditions
from brbdetail.designer.building.verdict import other_warnings
from brbdetail.designer.model.results import BraceResult, Results
from brbdetail.exports.held_items import ON_HOLD, HeldItems
from brbdetail.project.settings import Units
from brbdetail.report.figures.elevation import elevation, elevation_key
from brbdetail.report.maths.number_format import ratio_text
from brbdetail.report.model.document import (
    Block,
    Cell,
    Gallery,
    Heading,
    Paragraph,
    ReportSection,
    Table,
    Tiles,
    Tone,
)
from brbdetail.report.sections.calculation_steps import quantity_cell, ratio_cell
from brbdetail.report.sections.design_rows import core_text
from brbdetail.report.sections.holds import hold_blocks, holds_section
from brbdetail.report.sections.shared_calculations import Groups, GussetGroup
from brbdetail.wording import listed

_STATUS_TONES: dict[str, Tone] = {"pass": "pass", "fail": "fail", "skipped": "warn"}
_ON_FIRST_PAGE = 4
"""Of each kind of notice. If there are more, all are in a section of their own."""
_LONGEST = 320
"""Characters of a notice on the first page."""
_WORST = 4
_NOTICES = "notices"
_Ranking = list[tuple[Check, list[BraceResult]]]
_METHOD_NAMES = {
    "thesis": "Zaboli's direct method",
    "nlyl": "The notional load method",
    "takeuchi": "Takeuchi's method",
}


def _by_text(pairs: Iterable[tuple[str, str]], most: int | None) -> list[str]:
    """Each message once, after the marks that it applies to."""
    marks: dict[str, list[str]] = {}
    for mark, text in pairs:
        marks.setdefault(text, []).append(mark)
    return [f"{listed(names, most)}: {text}" for text, names in marks.items()]


def _notices(results: Results, most: int | None) -> list[tuple[str, Tone, list[str]]]:
    """(kind, tone, messages), the gravest first, naming at most `most` braces in a message."""

    def reasons(status: str) -> list[str]:
        return _by_text(((b.mark, b.reason) for b in results.braces if b.status == status), most)

    advisory = [
        f"{name} (stability.{key}) is switched to advisory: a brace may pass here and fail by it."
        for key, name in _METHOD_NAMES.items()
        if getattr(results.settings.stability, key) == "advisory"
    ]
    warnings = other_warnings(results)
    frame = [text for text in results.analysis.warnings if text in warnings]
    if results.analysis.gravity == "absent" and (results.analysis.columns or results.analysis.beams):
        frame.insert(
            0, "No gravity loads were given: beams, columns and bases carry the braces' forces alone."
        )
    general = [text for text in (*results.building.warnings, *warnings) if text not in frame]
    own = _by_text(((brace.mark, text) for brace in results.braces for text in brace.warnings), most)
    kinds: list[tuple[str, Tone, list[str]]] = [
        ("Stability checks that do not govern", "fail", advisory),
        ("Fail", "fail", reasons("fail")),
        ("Skipped", "warn", reasons("skipped")),
        ("Beams, columns and storeys", "warn", frame),
        ("Warnings", "warn", [*dict.fromkeys(general), *own]),
        ("Conditions of a pass", "", list(conditions(results))),
    ]
    return [kind for kind in kinds if kind[2]]


def _cut(text: str) -> str:
    return (
        text if len(text) <= _LONGEST else f"{text[: _LONGEST - 30].rsplit(' ', 1)[0]} … (see “All notices”)"
    )


def _notice_blocks(notices: list[tuple[str, Tone, list[str]]], most: int | None) -> Iterator[Block]:
    for kind, tone, messages in notices:
        yield Heading(kind)
        yield from (Paragraph(text, tone, prose=False, bullet=True) for text in messages[:most])
        if most and len(messages) > most:
            yield Paragraph(f"{len(messages) - most} more are under “All notices”.", tone, bullet=True)


def verdict_sections(results: Results, groups: Groups) -> Iterator[ReportSection]:
    """Advisory checks are not here: they fail nothing, and are read in the calculations."""
    ranked = _ranked(results)
    blocks: list[Block] = [_sentence(results), _tiles(results, ranked), *hold_blocks(results)]
    if ranked:
        rows = tuple(
            (
                Cell(listed([brace.mark for brace in braces], 2)),
                Cell(check.id, groups.link(braces[0], check)),
                Cell(check.title, prose=True),
                ratio_cell(check),
            )
            for check, braces in ranked[:_WORST]
        )
        blocks += [Heading("Highest ratios"), Table(("Braces", "Check", "Limit state", "Ratio"), rows)]
    whole = _notices(results, None)
    short = [(kind, tone, list(map(_cut, texts))) for kind, tone, texts in _notices(results, 5)]
    blocks += _notice_blocks(short, _ON_FIRST_PAGE)
    yield ReportSection("Verdict", "verdict", tuple(blocks), aside=tuple(_elevations(results, groups)))
    yield holds_section(results)
    if short != whole or any(len(messages) > _ON_FIRST_PAGE for _, _, messages in whole):
        yield ReportSection("All notices", _NOTICES, tuple(_notice_blocks(whole, None)))


def _sentence(results: Results) -> Paragraph:
    if not results.braces:
        return Paragraph("No brace was found in the model.", "fail")
    if not results.ok:
        held = f" The package is also {ON_HOLD}." if results.holds else ""
        return Paragraph(f"The design is not complete: some braces fail or were skipped.{held}", "fail")
    if results.holds:
        words = "Every brace passes, but the package cannot be issued until each hold is cured or accepted."
        return Paragraph(f"{ON_HOLD}. {words}", "fail")
    rest = "every hold is accepted" if results.accepted_holds else "nothing is on hold"
    return Paragraph(f"Every brace and gusset designed passes every governing check, and {rest}.", "pass")


def _tiles(results: Results, ranked: _Ranking) -> Tiles:
    counts: Counter[str] = Counter(brace.status for brace in results.braces)
    tiles: list[tuple[str, str, Tone]] = [
        (str(counts[status]), status, tone if counts[status] else "quiet")
        for status, tone in _STATUS_TONES.items()
    ]
    holds = len(results.holds)
    tiles.append((str(holds), "hold" if holds == 1 else "holds", "fail" if holds else "quiet"))
    if ranked:
        check = ranked[0][0]
        tiles.append((ratio_text(check.ratio), "worst ratio", "pass" if check.passes else "fail"))
    return Tiles(tuple(tiles))


def _ranked(results: Results) -> _Ranking:
    """Each brace has one ratio: the highest on it, its gussets and what they stand on."""
    found: dict[tuple[str, str], tuple[Check, list[BraceResult]]] = {}
    for brace in results.braces:
        if check := brace.governing:
            found.setdefault((check.id, ratio_text(check.ratio)), (check, []))[1].append(brace)
    return sorted(found.values(), key=lambda entry: -entry[0].ratio)


def _elevations(results: Results, groups: Groups) -> Iterator[Block]:
    def link(brace: BraceResult) -> str:
        return groups.of_brace[brace.guid].anchor if brace.design else "braces"

    by_frame: dict[str, list[BraceResult]] = {}
    for brace in results.braces:
        by_frame.setdefault(brace.found.frame, []).append(brace)
    building = results.building
    figures = [
        elevation(frame, frame.levels or building.levels, by_frame.get(frame.name, []), link)
        for frame in building.frames
    ]
    if any(figures):
        yield Heading("Frames")
        yield Gallery((*filter(None, figures), elevation_key()))


def _gusset_row(cases: list[GussetGroup], groups: Groups, units: Units) -> tuple[Cell, ...]:
    """A mark has one ratio, that of its worst case."""
    group = max(cases, key=lambda case: check.ratio if (check := groups.governing(case)) else 0.0)
    design, joint, check = group.design, group.places[0].joint, groups.governing(group)
    count = sum(len(case.places) for case in cases)
    return (
        Cell(design.mark, group.anchor),
        Cell(design.kind),
        Cell(str(count), number=count),
        *(Cell(member.section.name if member else "") for member in (joint.beam, joint.column)),
        *(quantity_cell(getattr(design.values, name), LENGTH, units) for name in ("tg", "Lh", "Lv")),
        Cell(check.id if check else ""),
        ratio_cell(check),
    )


def schedule_section(results: Results, groups: Groups) -> ReportSection:
    units, held = results.settings.units, HeldItems(results)

    def brace_row(brace: BraceResult) -> tuple[Cell, ...]:
        status = Cell(brace.status, tone=_STATUS_TONES[brace.status])
        if brace.status == "pass" and held.on([brace.guid]):
            status = Cell("pass, on hold", tone="warn")
        start = (Cell(brace.found.storey), Cell(brace.found.frame))
        if brace.design is None:
            return Cell(brace.mark), *start, *[Cell("")] * 8, status
        group, check = groups.of_brace[brace.guid], brace.governing
        return (
            Cell(brace.mark, group.anchor),
            *start,
            Cell(brace.design.type, group.anchor),
            quantity_cell(brace.design.values.Py, FORCE, units),
            Cell(core_text(brace.design, units)),
            Cell(brace.design.casing.name),
            *(Cell(g.mark, groups.of_gusset[g.id].anchor) for g in brace.gussets),
            Cell(check.id, groups.link(brace, check)) if check else Cell(""),
            ratio_cell(check),
            status,
        )

    headings = ("Mark", "Storey", "Frame", "Type", "P_y", "Core", "Casing", "Lower gusset", "Upper gusset")
    blocks: list[Block] = [
        Table((*headings, "Governs", "Ratio", "Status"), tuple(map(brace_row, results.braces)))
    ]
    marks: dict[str, list[GussetGroup]] = {}
    for group in groups.gussets:
        marks.setdefault(group.design.mark, []).append(group)
    if marks:
        columns = ("Mark", "Kind", "Count", "Beam", "Column", "t_g", "L_h", "L_v", "Governs", "Ratio")
        rows = tuple(_gusset_row(cases, groups, units) for cases in marks.values())
        blocks += [Heading("Gussets"), Table(columns, rows)]
    return ReportSection("Schedule", "braces", tuple(blocks))
