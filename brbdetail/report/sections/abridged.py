"""The report to sign. Each calculation is cut to its inputs, its figure, its checks and what governs.

It is made from the full sections, whatever their subject, so the two cannot disagree.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, takewhile, zip_longest

from brbdetail.calc.check import Check, worst
from brbdetail.project.settings import Units
from brbdetail.report.model.document import (
    Block,
    Cell,
    CheckTitle,
    Equation,
    Gallery,
    Givens,
    LabelledFigures,
    ListedCheck,
    Paragraph,
    ReportSection,
    Table,
    Tone,
)
from brbdetail.report.sections.calculation_steps import (
    ON_ADVISORY_CHECKS,
    LastSteps,
    outcome,
    quantity_cell,
    ratio_cell,
)
from brbdetail.report.sections.shared_calculations import without_case
from brbdetail.wording import listed

HOW_TO_READ = (
    "This report is a summary. Each calculation lists every check once, where its ratio is highest, and "
    "works the last steps of the check that governs and of any that fail. “Methods” says what each check is. "
    "Those at a brace's end are listed with the brace. report.html has every step of every check, and so has "
    f'this PDF with report.detail = "full". Advisory checks are marked †. {ON_ADVISORY_CHECKS}'
)
METHODS_ANCHOR = "methods"
_HEADINGS = ("Check", "Demand", "Capacity", "Ratio")


def abridged(cases: Sequence[ReportSection], units: Units) -> Iterator[ReportSection]:
    """Of the cases of one mark, that which governs stands for all. One that works no check stays whole."""
    by_case = [case.worked for case in cases]
    if not all(by_case):
        yield from cases
        return
    ranked = sorted(((_governing(case), case) for case in cases), key=lambda pair: -pair[0][0].check.ratio)
    (governing, shown), others = ranked[0], [case for _, case in ranked[1:]]
    worked = [entry for entries in by_case for entry in entries]
    working = LastSteps(f"{shown.anchor}-governs", units)
    for entry in governing:
        working.check(entry.check, entry.place)
    rows = [_check_cells(entry.check, units) for entry in _highest_of_each([*worked, *governing])]
    blocks = (*_particulars(_head(shown)), *_other_cases(shown, others), side_by_side(_HEADINGS, rows, 3))
    cut = (*(case.anchor for case in others), *(entry.anchor for entry in worked))
    yield replace(shown, title=without_case(shown.title), blocks=(*blocks, *working.blocks), cut_anchors=cut)


def _other_cases(shown: ReportSection, others: Sequence[ReportSection]) -> Iterator[Paragraph]:
    """A section opens by saying where it is used."""
    if others:
        places = listed(
            [block.text for case in others if isinstance(block := case.blocks[0], Paragraph)], 3, "; "
        )
        yield Paragraph(
            f"This is {shown.title}, the worst of {len(others) + 1} cases. The table of checks covers the "
            f"others too. {places}",
            prose=False,
        )


def _head(section: ReportSection) -> list[Block]:
    return list(takewhile(lambda block: not _is_working(block), section.blocks))


def _is_working(block: Block) -> bool:
    return isinstance(block, CheckTitle | Equation) or (isinstance(block, Givens) and block.of_working)


def _highest_of_each(entries: Sequence[ListedCheck]) -> list[ListedCheck]:
    found: dict[tuple[str, str, bool], ListedCheck] = {}
    for entry in entries:
        key = entry.check.id, entry.check.title, entry.check.governs
        if key not in found or entry.check.ratio > found[key].check.ratio:
            found[key] = entry
    return list(found.values())


def _governing(section: ReportSection) -> list[ListedCheck]:
    """The check that the section's heading names, then the others that fail."""
    tabled = [entry for block in section.blocks if isinstance(block, Table) for entry in block.checks]
    entries = sorted(_highest_of_each(tabled or section.worked), key=lambda entry: -entry.check.ratio)
    checks = [entry.check for entry in entries]
    named = (check for check in checks if outcome(check) == section.verdict)
    first = next(named, None) or worst(checks) or checks[0]
    failing = [entry for entry in entries if entry.check.fails_design and entry.check is not first]
    return [entries[checks.index(first)], *failing]


def _particulars(head: Sequence[Block]) -> Iterator[Block]:
    """Remarks and tables, then the last figures with the dimensions. Charts come before those, and go."""
    for block, following in pairwise((*head, None)):
        introduces_checks = isinstance(following, Table) and following.checks
        if isinstance(block, Paragraph) and (block.tone or not block.prose or not introduces_checks):
            yield block
        elif isinstance(block, Table) and not block.checks:
            yield replace(block, dense=True)
    figures = next((block.figures for block in reversed(head) if isinstance(block, Gallery)), ())
    rows = tuple(row for block in head if isinstance(block, Givens) for row in block.rows)
    if figures or rows:
        yield LabelledFigures(figures, Givens(rows))


def side_by_side(headings: tuple[str, ...], rows: Sequence[tuple[Cell, ...]], parts: int = 2) -> Table:
    """A long, narrow table, cut into parts that share the page's width."""
    length = max(math.ceil(len(rows) / parts), 1)
    pieces = (rows[n * length : (n + 1) * length] for n in range(parts))
    across = zip_longest(*pieces, fillvalue=(Cell(""),) * len(headings))
    return Table(headings * parts, tuple(sum(row, ()) for row in across), dense=True, parts=parts)


def _check_cells(check: Check, units: Units) -> tuple[Cell, ...]:
    cells = (
        Cell(check.id if check.governs else f"{check.id} †", METHODS_ANCHOR),
        quantity_cell(check.demand, check.dim, units),
        quantity_cell(check.capacity, check.dim, units),
        ratio_cell(check),
    )
    if check.governs and check.passes:
        return cells
    tone: Tone = "fail" if check.governs else "quiet"
    return tuple([Cell(text, link, own or tone, number) for text, link, own, number, _ in cells])
