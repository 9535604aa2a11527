"""Writes validation.md and its plot. Run `python docs/make_validation.py` after changing a case."""

import math
from pathlib import Path

from brbdetail.validation import suite
from brbdetail.validation.specimens import KN, specimens

DOCS = Path(__file__).parent
MEASURED = "Zaboli, measured springs"
GOVERNING = ("Zaboli", "NLYL", "Takeuchi")
LEAST = "Design: least of the three"
WIDTH, HEIGHT, MARGIN, COLUMNS = 190, 200, 56, 4
TESTED, PREDICTED = (60, 450), (3, 8000)

INTRODUCTION = """# Validation

`brbdetail validate` recomputes the [published values](#published-values), and exits 1 if one is out of
tolerance. The test suite holds the rest. `python docs/make_validation.py` writes this page. The methods are
described in [Stability](stability.md).

## Twelve tested braces

Zaboli tested twelve all-steel braces with their gussets. Nine buckled. The other three fractured their cores
or did not fail, so their peak load is only a lower bound on their buckling load.

Each prediction is a design capacity: it uses the specimen's dimensions, coupon strengths and gap, and
otherwise the default settings, resistance factors included. Only *measured springs* uses the rotational
stiffnesses that the thesis measured. The thesis's own predictions, with measured imperfections too, are under
Table 11 below.

![Predicted against tested load, for each method](images/validation.svg)

Predicted ÷ tested, for the nine that buckled. Above 1 is unsafe.

"""

REMARKS = """
- Takeuchi's limits alone overestimate specimen 2. They have no mechanism in which the gusset sways, which is
  one reason why all three methods govern.
- Predictions are very low for short inserts. The specimens' restrainers are not filled tubes, so NLYL and
  Takeuchi get no moment at the restrainer's end, and the four wide necks get no neck stiffness because we
  measure the insert against the neck's full width. A sized brace has an insert of at least twice that width,
  as specimens 2, 3, 7 and 8 do.
- Tsai-Nakamura and Koetaka assume a rigid gusset, which these specimens were built not to have.
- The specimens yield at about 220 kN, and all nine that buckled had unstiffened gussets. No test here has a
  chevron beam, edge stiffeners (our default) or a bulging casing.

## Other checks in the test suite

| What | Against | Agreement |
|---|---|---|
| Critical loads of 170 seeded braces, 20 at or near a double root | A beam-element model | 0.1% |
| Critical loads of five braces | Results saved in B. Sitler's BuckleMyBRB workbook | 0.1% |
| N_cr^r and N_lim1 of four of Takeuchi's specimens | The same workbook, given its inputs | 0.01% |
| N_cr^B of those four | The same workbook | 1% |
| The moment from out-of-plane drift | A beam-element model | 0.0001% |
| Tapered stiffeners; beam torsion | Virtual work; a sine series | 0.2%; 0.0001% |

The workbook puts the symmetrical mode's N_cr^r into N_lim1. We follow the paper and use the asymmetrical
mode's, which is lower.

## Published values

*Published* is the figure that the source prints, with these exceptions:

- A case whose note starts "Not printed" has a figure worked from the source's own inputs.
- One group has a beam-element model in place of a source.
- The values of the AISC Manual and Design Guide 29 are taken at second hand, not from those books.

Table A.1 is a lower bound. Its allowance is how far a beam-element model lies above it, up to 19%.

"""


def predictions() -> dict[str, list[float]]:
    """For each method, the capacity of each specimen."""
    found = [
        {**specimen.predictions(), MEASURED: specimen.with_measured_springs()} for specimen in specimens()
    ]
    methods = dict.fromkeys((*GOVERNING, MEASURED, *found[0]))
    return {
        LEAST: [min(row[method] for method in GOVERNING) for row in found],
        **{method: [row[method] for row in found] for method in methods},
    }


def table(headings: tuple[str, ...], rows: list[tuple[str, ...]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in (headings, ("---",) * len(headings), *rows))


def page() -> str:
    buckled = [(index, specimen) for index, specimen in enumerate(specimens()) if specimen.buckled]
    rows = [("Tested, kN", *(f"{specimen.tested / KN:.0f}" for _, specimen in buckled))]
    for method, loads in predictions().items():
        rows.append((method, *(f"{loads[index] / specimen.tested:.2f}" for index, specimen in buckled)))
    text = (
        INTRODUCTION + table(("Specimen", *(specimen.row["no"] for _, specimen in buckled)), rows) + REMARKS
    )
    cases = suite.all_cases()
    text += suite.summary(cases) + "\n"
    for group, members in suite.by_group(cases):
        text += f"\n### {group}\n\n" + table(suite.HEADINGS, [suite.cells(case) for case in members])
        notes = "".join(f"- {case.name}: {case.note}\n" for case in members if case.note)
        text += "\n" + notes if notes else ""
    return text


def panel(method: str, loads: list[float]) -> str:
    def x(load: float) -> str:
        return f"{WIDTH * math.log(load / TESTED[0], TESTED[1] / TESTED[0]):.1f}"

    def y(load: float) -> str:
        return f"{HEIGHT * (1 - math.log(load / PREDICTED[0], PREDICTED[1] / PREDICTED[0])):.1f}"

    parts = [f'<path d="M0 0V{y(TESTED[0])}L{WIDTH} {y(TESTED[1])}V0Z" fill="#fbe3e0"/>']
    for tick in (10, 100, 1000):
        parts.append(f'<path d="M0 {y(tick)}H{WIDTH}" stroke="#ccc"/>')
        parts.append(f'<text x="-4" y="{y(tick)}" dy="4" text-anchor="end">{tick}</text>')
    for tick in (100, 200, 400):
        parts.append(f'<path d="M{x(tick)} 0V{HEIGHT}" stroke="#ccc"/>')
        parts.append(f'<text x="{x(tick)}" y="{HEIGHT + 14}" text-anchor="middle">{tick}</text>')
    parts.append(f'<path d="M0 {y(TESTED[0])}L{WIDTH} {y(TESTED[1])}" stroke="#b3261e"/>')
    parts.append(f'<rect width="{WIDTH}" height="{HEIGHT}" fill="none" stroke="#555"/>')
    parts.append(f'<text y="-7" font-weight="bold">{method}</text>')
    for specimen, load in zip(specimens(), loads, strict=True):
        parts.append(dot(x(specimen.tested / KN), y(load / KN), specimen.buckled))
    return "\n".join(parts)


def dot(x: str, y: str, buckled: bool) -> str:
    return f'<circle cx="{x}" cy="{y}" r="3.5" stroke="#14508c" fill="{"#14508c" if buckled else "white"}"/>'


def plot() -> str:
    panels = [panel(method, loads) for method, loads in predictions().items()]
    panels.append(
        '<text y="20">Across: tested load, kN</text><text y="40">Up: predicted load, kN</text>\n'
        f'{dot("6", "70", True)}<text x="20" y="74">Buckled</text>\n'
        f'{dot("6", "90", False)}<text x="20" y="94">Did not buckle</text>\n'
        '<rect y="104" width="12" height="12" fill="#fbe3e0" stroke="#b3261e"/>'
        '<text x="20" y="114">Prediction above the test</text>'
    )
    width, height = COLUMNS * (WIDTH + MARGIN) + 10, math.ceil(len(panels) / COLUMNS) * (HEIGHT + MARGIN)
    placed = "\n".join(
        f'<g transform="translate({index % COLUMNS * (WIDTH + MARGIN) + MARGIN} '
        f'{index // COLUMNS * (HEIGHT + MARGIN) + 28})">\n{content}\n</g>'
        for index, content in enumerate(panels)
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" font-family="sans-serif" '
        f'font-size="12">\n<rect width="{width}" height="{height}" fill="white"/>\n{placed}\n</svg>\n'
    )


def files() -> dict[Path, str]:
    return {DOCS / "validation.md": page(), DOCS / "images" / "validation.svg": plot()}


if __name__ == "__main__":
    for path, content in files().items():
        path.write_text(content, encoding="utf-8", newline="\n")
