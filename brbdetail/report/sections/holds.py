"""The holds, each with its cause and cure, and those that the project accepts, each with its reason."""

from collections.abc import Iterator

from brbdetail.designer.building.verdict import HOW_TO_ACCEPT, held_marks, sentence
from brbdetail.designer.model.results import Results
from brbdetail.report.model.document import Block, Heading, Paragraph, ReportSection
from brbdetail.wording import listed

ON_FIRST_PAGE = 4
"""Of each kind. If there are more, all are in a section of their own."""


def hold_blocks(results: Results, most: int | None = ON_FIRST_PAGE) -> Iterator[Block]:
    marks = held_marks(results)
    for heading, holds in (("On hold", results.holds), ("Accepted holds", results.accepted_holds)):
        if not holds:
            continue
        yield Heading(heading)
        for hold in holds[:most]:
            braces = listed(marks[hold], most) or "every brace"
            yield Paragraph(f"“{hold.id}”, on {braces}", "warn" if hold.accepted else "fail", prose=False)
            yield Paragraph(f"Cause: {sentence(hold.reason)}", prose=False, bullet=True)
            last = f"Accepted because: {hold.accepted}" if hold.accepted else f"Cure: {sentence(hold.cure)}"
            yield Paragraph(last, prose=False, bullet=True)
        if most and len(holds) > most:
            yield Paragraph(f"{len(holds) - most} more are under “All holds”.")
        if holds is results.holds:
            yield Paragraph(HOW_TO_ACCEPT, "quiet", prose=False)


def holds_section(results: Results) -> ReportSection:
    """It is empty, and so left out, if the first page has them all."""
    more = max(len(results.holds), len(results.accepted_holds)) > ON_FIRST_PAGE
    return ReportSection("All holds", "holds", tuple(hold_blocks(results, None)) if more else ())
