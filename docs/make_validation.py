"""Writes validation.md and its plots. Run `python docs/make_validation.py` after changing a case."""

import json
import math
from pathlib import Path
from statistics import median
from typing import Any

from brbdetail.validation import suite
from brbdetail.validation.specimens import KN, specimens

DOCS = Path(__file__).parent
MEASURED = "Zaboli, measured springs"
GOVERNING = ("Zaboli", "NLYL", "Takeuchi")
LEAST = "Design: least of the three"
WIDTH, HEIGHT, MARGIN, COLUMNS = 190, 200, 56, 4
SWEEP = DOCS.parent / "benchmarks" / "verify_sweep.json"
FIRST_FRESH = 37
"""The seeds from this one on had no part in the formulas."""
END_COLOURS = {"welded": "#14508c", "bolted": "#1b7a43", "pinned": "#a85f00"}
TESTED, PREDICTED = (60, 450), (3, 8000)

INTRODUCTION = """# Validation

This page shows how far the program's results agree with physical tests, with finite-element models and with
published examples. The methods are described in [Stability](stability.md), and the sources are in
[References](references.md). "The thesis" is Zaboli's, and NLYL is the notional load yield line method.

The command `brbdetail validate` recomputes the [published values](#published-values), and exits with status 1
if one is out of tolerance. `python docs/make_validation.py` writes this page.

## Twelve tested braces

Zaboli tested twelve all-steel braces with their gussets. Nine buckled. The other three fractured their cores
or did not fail, so their peak load is only a lower bound on their buckling load.

Each prediction is a design capacity: it uses the specimen's dimensions, coupon strengths and gap, and
otherwise the default settings, resistance factors included. Only the row *measured springs* uses the
rotational stiffnesses that the thesis measured. The thesis's own predictions, with measured imperfections
too, are under Table 11 below.

![Predicted against tested load, for each method](images/validation.svg)

The table divides each predicted load by the tested load, for the nine braces that buckled. A value above 1 is
unsafe. The row "Design" is the capacity that the program would use.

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
"""

SWEPT = """
## Designs against finite elements

`python benchmarks/verify_sweep.py` designs {frames} two-storey frames, each made at random from a numbered
*seed*, and puts one passing brace of each through the [finite-element model](verification.md). The frames
take every layout, end, kind of corner and kind of column, with light and heavy beams. P_max is the brace's
greatest force in compression, and N_crc is the buckling load that our formulas give. The corner is
"none" where only a brace that runs from a base to an apex passes.
{unbuilt}

- **Collapse.** {collapsed} of the {count} braces collapses below P_max. The lowest collapse load is
  {lowest:.2f} P_max. A run stops once it passes 1.3 P_max, as {stopped} did.
- **Critical load.** N_crc is {least:.2f} to {most:.2f} of the model's buckling load. A value over 1 is on the
  unsafe side, which is shaded in the figure.
- **Time.** A brace took {quickest} to {slowest} s of one core's time, and {usual:.0f} s at the median, with
  {solver} on a two-core AMD EPYC virtual machine.

The rows are kept in `benchmarks/verify_sweep.json`, each with the design as it was sized when that row was
run. Name a seed to run it again, or delete the file to run them all.

![The critical load and the collapse load of each brace, against its capacity](images/sweep.svg)

{table}
### What the members' flexibility costs

`python benchmarks/flexibility_cost.py` designs the same frames twice: once as the program does, and once with
the members taken as the published methods take them. In the 34 frames whose braces all pass, the braces and
gusset plates are 2.8% heavier on average. Over half of the frames gain nothing, because other checks already
size them. The worst is 17% heavier, and is a 6,000 kN diagonal on a column's weak axis.

### What no physical test covers

The sweep compares one calculation of ours with another. Both use the same imperfection, and neither is a
test. Four parts of our formulas were settled after seeing seeds 0 to 36, so those frames are no independent
check of them. Two are constants: the 300 mm in
[a corner's setback](stability.md#the-members-behind-a-gusset-ours), and the threshold for an apex's swivel.
Two are [mechanisms at an apex](stability.md#chevrons-and-vs) that the sweep showed us: the thrust in its
beam, and the fold of a thin gusset. The {fresh} frames from seed {first} on had no part in the formulas,
and their N_crc is {fresh_least:.2f} to {fresh_most:.2f} of the model's.

We have compared no physical test with:

- a gusset on a flexible beam or column, a chevron's apex, a tube column or a hinged beam;
- edge stiffeners, which are our default;
- our bolted lugs or our pinned end;
- a mortar-filled casing, or any brace much above 220 kN.

The model is loaded once, in compression. An earlier shell model, made in the same way, gave 0.97 to 1.5 times
the cyclic test load of four of the thesis's specimens. A failure in the model is therefore surer than a pass.
Neither calculation replaces the qualification tests of AISC 341 K3.
"""

OTHERS = """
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
- The values of the AISC Manual, the AISC design guides and ACI are taken at second hand.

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


def swept() -> list[dict[str, Any]]:
    return json.loads(SWEEP.read_text(encoding="utf-8"))


def sweep_section() -> str:
    """Every brace that the sweep chose must have its answer, or this fails."""
    rows = [row for row in swept() if row["mark"]]
    unbuilt = [str(row["seed"]) for row in swept() if not row["mark"]]
    critical, collapse = [r["Ncrc"] / r["Ncr"] for r in rows], [r["collapse"] / r["Pmax"] for r in rows]
    seconds = [row["seconds"] for row in rows]
    fresh = [ratio for row, ratio in zip(rows, critical, strict=True) if row["seed"] >= FIRST_FRESH]
    headings = (
        "Seed",
        "Layout",
        "End",
        "Corner",
        "Beam",
        "Column",
        "P_max, kN",
        "N_crc ÷ model",
        "Collapse ÷ P_max",
    )
    cells = [
        (
            *(str(row[key]) for key in ("seed", "layout", "end", "corner", "beam")),
            row["column"] + ", weak axis" * (row["column_kind"] == "weak"),
            str(row["Pmax"]),
            f"{ratio:.2f}",
            f"{'' if row['peaked'] else 'over '}{load:.2f}",
        )
        for row, ratio, load in zip(rows, critical, collapse, strict=True)
    ]
    return SWEPT.format(
        frames=len(swept()),
        unbuilt=f"Seeds left out because no design passes: {', '.join(unbuilt)}." * bool(unbuilt),
        count=len(rows),
        collapsed=sum(load < 1 for load in collapse) or "None",
        lowest=min(collapse),
        stopped=sum(not row["peaked"] for row in rows),
        least=min(critical),
        most=max(critical),
        fresh=len(fresh),
        first=FIRST_FRESH,
        fresh_least=min(fresh),
        fresh_most=max(fresh),
        quickest=min(seconds),
        slowest=max(seconds),
        usual=median(seconds),
        solver=rows[0]["solver"],
        table=table(headings, cells),
    ).replace(" \n", "\n")


def page() -> str:
    buckled = [(index, specimen) for index, specimen in enumerate(specimens()) if specimen.buckled]
    rows = [("Tested, kN", *(f"{specimen.tested / KN:.0f}" for _, specimen in buckled))]
    for method, loads in predictions().items():
        rows.append((method, *(f"{loads[index] / specimen.tested:.2f}" for index, specimen in buckled)))
    text = (
        INTRODUCTION + table(("Specimen", *(specimen.row["no"] for _, specimen in buckled)), rows) + REMARKS
    )
    text += sweep_section() + OTHERS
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


def dot(x: str, y: str, filled: bool, colour: str = "#14508c") -> str:
    return f'<circle cx="{x}" cy="{y}" r="3.5" stroke="{colour}" fill="{colour if filled else "white"}"/>'


def svg(width: int, height: int, content: str) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" font-family="sans-serif" '
        f'font-size="12">\n<rect width="{width}" height="{height}" fill="white"/>\n{content}\n</svg>\n'
    )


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
    return svg(width, height, placed)


def sweep_panel(
    title: str, values: list[float], low: float, high: float, limit: float, hollow: list[bool]
) -> str:
    """The side of `limit` that is further from the middle is shaded as unsafe."""
    width, rows = 2 * WIDTH, [row for row in swept() if row["mark"]]

    def x(capacity: float) -> str:
        return f"{width * math.log(capacity / 250, 7000 / 250):.1f}"

    def y(value: float) -> str:
        return f"{HEIGHT * (high - value) / (high - low):.1f}"

    edge = high if limit > (low + high) / 2 else low
    parts = [f'<path d="M0 {y(limit)}H{width}V{y(edge)}H0Z" fill="#fbe3e0"/>']
    for tick in (low + 0.2 * n for n in range(round((high - low) / 0.2) + 1)):
        parts.append(f'<path d="M0 {y(tick)}H{width}" stroke="#ccc"/>')
        parts.append(f'<text x="-4" y="{y(tick)}" dy="4" text-anchor="end">{tick:.1f}</text>')
    for tick in (300, 1000, 3000, 6000):
        parts.append(f'<path d="M{x(tick)} 0V{HEIGHT}" stroke="#ccc"/>')
        parts.append(f'<text x="{x(tick)}" y="{HEIGHT + 14}" text-anchor="middle">{tick}</text>')
    parts.append(f'<path d="M0 {y(limit)}H{width}" stroke="#b3261e"/>')
    parts.append(f'<rect width="{width}" height="{HEIGHT}" fill="none" stroke="#555"/>')
    parts.append(f'<text y="-7" font-weight="bold">{title}</text>')
    parts.append(f'<text x="{WIDTH}" y="{HEIGHT + 30}" text-anchor="middle">Yield force, kN</text>')
    for row, value, open_ in zip(rows, values, hollow, strict=True):
        parts.append(dot(x(row["capacity"]), y(value), not open_, END_COLOURS[row["end"]]))
    return "\n".join(parts)


def sweep_plot() -> str:
    rows = [row for row in swept() if row["mark"]]
    critical, collapse = [r["Ncrc"] / r["Ncr"] for r in rows], [r["collapse"] / r["Pmax"] for r in rows]
    panels = (
        sweep_panel("N_crc ÷ the model's buckling load", critical, 0.2, 1.2, 1.0, [False] * len(rows)),
        sweep_panel("Collapse load ÷ P_max", collapse, 0.8, 1.8, 1.0, [not row["peaked"] for row in rows]),
    )
    keys = [(f"{end.capitalize()} ends", True, colour) for end, colour in END_COLOURS.items()]
    keys.append(("Stopped before its peak: the collapse load is higher", False, "#555"))
    width, height = 2 * (2 * WIDTH + MARGIN) + 10, HEIGHT + 90
    parts = [
        f'<g transform="translate({MARGIN + n * (2 * WIDTH + MARGIN)} 28)">\n{panel}\n</g>'
        for n, panel in enumerate(panels)
    ]
    for n, (text, filled, colour) in enumerate(keys):
        left, level = MARGIN + 120 * n, height - 12
        parts.append(dot(str(left), str(level), filled, colour))
        parts.append(f'<text x="{left + 10}" y="{level + 4}">{text}</text>')
    return svg(width, height, "\n".join(parts))


def files() -> dict[Path, str]:
    images = DOCS / "images"
    return {
        DOCS / "validation.md": page(),
        images / "validation.svg": plot(),
        images / "sweep.svg": sweep_plot(),
    }


if __name__ == "__main__":
    for path, content in files().items():
        path.write_text(content, encoding="utf-8", newline="\n")
