"""What `brbdetail design` prints: a row for each brace, what needs care, and last the verdict."""

import math
import textwrap
from collections import Counter, defaultdict
from collections.abc import Iterator

from rich.text import Text

from brbdetail.calc.terms import FORCE
from brbdetail.designer.building.assumptions import conditions
from brbdetail.designer.building.verdict import HOW_TO_ACCEPT, cause_and_cure, other_warnings
from brbdetail.designer.model.results import BraceResult, Results
from brbdetail.project.text.units import show
from brbdetail.terminal.sizes import bare_size, core_size
from brbdetail.terminal.tables import coloured, printable, table_lines

_HEADINGS = ("Mark", "Storey", "Capacity", "Core", "Casing", "Gusset", "Governing", "Ratio", "Status")
_COLOURS = {"pass": "green", "fail": "bold red", "skipped": "yellow"}
_MOST_MARKS = 6
_MOST_HOLDS = 20


def _row(brace: BraceResult, units: str) -> tuple[str | Text, ...]:
    design, check, status = brace.design, brace.governing, coloured(brace.status, _COLOURS[brace.status])
    if design is None or check is None:
        return (brace.mark, brace.found.storey, *["-"] * 6, status)
    v = design.values
    ratio = f"{check.ratio:.2f}" if check.passes else f"{max(check.ratio, 1.01):.2f}"
    sizes = core_size(v, units, "x"), design.casing.name, bare_size(brace.gussets[0].design.values.tg, units)
    return (brace.mark, brace.found.storey, show(v.Py, FORCE, units), *sizes, check.id, ratio, status)


def _paragraph(text: str) -> str:
    return textwrap.fill(printable(text), 110, subsequent_indent="  ", break_on_hyphens=False)


def _notes(results: Results) -> Iterator[str]:
    marks: dict[tuple[str, str], list[str]] = defaultdict(list)
    for brace in results.braces:
        if brace.reason:
            marks["FAILS" if brace.status == "fail" else "Skipped", brace.reason].append(brace.mark)
        for warning in brace.warnings:
            marks["Note on", warning].append(brace.mark)
    for (kind, text), names in sorted(
        marks.items(), key=lambda item: ("FAILS", "Skipped", "Note on").index(item[0][0])
    ):
        more = f" and {len(names) - _MOST_MARKS} more" if len(names) > _MOST_MARKS else ""
        yield f"{kind} {', '.join(names[:_MOST_MARKS])}{more}: {text}"
    yield from (f"Warning: {text}" for text in other_warnings(results))
    yield from (f"Condition: {text}" for text in conditions(results))
    yield from _verification(results)
    if results.likeness:
        yield str(results.likeness)
    for hold in results.accepted_holds:
        yield f'Accepted hold "{hold.id}": {hold.reason} Your reason: {hold.accepted}'


def _verification(results: Results) -> Iterator[str]:
    found = [(brace.verification, brace.mark) for brace in results.braces if brace.verification]
    if found:
        weakest, mark = max(found, key=lambda pair: pair[0].check.ratio)
        times = math.floor(100 / weakest.check.ratio) / 100
        outcome = "collapses at" if weakest.paths[0].peaked or times < 1 else "carries at least"
        yield (
            f"Modelled by finite elements: {len(found)} of {len(results.braces)} braces. "
            f"The weakest, {mark}, {outcome} {times:.2f} P_max."
        )


def _other_holds(results: Results) -> Iterator[str]:
    """All but the first, which the last line gives."""
    for hold in results.holds[1:_MOST_HOLDS]:
        yield f'ON HOLD "{hold.id}": {cause_and_cure(hold)}'
    if len(results.holds) > _MOST_HOLDS:
        yield f"{len(results.holds) - _MOST_HOLDS} more holds are in results.json and the report."
    if results.holds:
        yield HOW_TO_ACCEPT


def _verdict(results: Results, clashes_sought: bool) -> str:
    """One line, however long, so that a script which reads only the last has all of it."""
    counts = Counter(brace.status for brace in results.braces)
    words = [f"{counts['pass']} pass, {counts['fail']} fail, {counts['skipped']} skipped."]
    if results.holds:
        first, more = results.holds[0], len(results.holds) - 1
        others = f" and {more} more above" if more else ""
        words.append(f'ON HOLD "{first.id}"{others}: {cause_and_cure(first)}')
    elif accepted := len(results.accepted_holds):
        words.append(f"{accepted} {'hold is' if accepted == 1 else 'holds are'} accepted, and none stands.")
    elif results.ok:
        words.append("No holds.")
    if not (clashes_sought or results.holds) and counts["pass"]:
        words.append("Clashes were not looked for.")
    return printable(" ".join(words))


def summary(results: Results, output: object, clashes_sought: bool) -> str:
    notes = [*map(_paragraph, _notes(results)), printable(f"Wrote {output}.")]
    if not results.braces:
        none = (
            f"No vertical braces were found in {results.building.file_name}. A brace is a straight, "
            "sloping steel member between a beam and a column, or between two beams. `brbdetail frame` "
            "makes a model with braces."
        )
        return "\n".join([*notes, _paragraph(none)])
    rows = (_row(brace, results.settings.units) for brace in results.braces)
    table = table_lines(_HEADINGS, rows, ("Capacity", "Gusset", "Ratio"))
    holds = map(_paragraph, _other_holds(results))
    return "\n".join([*table, "", *notes, "", *holds, _verdict(results, clashes_sought)])
