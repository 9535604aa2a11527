"""Design storey drift, from axial strain in the braces, beams and columns of a pinned frame."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import accumulate, zip_longest
from operator import mul
from typing import NamedTuple

from brbdetail.analysis.cores import SharedShear
from brbdetail.analysis.layout import ColumnStack, Layout, cosine, run_along
from brbdetail.analysis.results import BraceStrength
from brbdetail.calc.terms import LENGTH, STIFFNESS, given, step, tracing
from brbdetail.formulas.aisc.clauses import DESIGN_DRIFT
from brbdetail.frame.model import Brace
from brbdetail.project.catalogue.materials import E

Strengths = Mapping[str, BraceStrength]


class Drift(NamedTuple):
    ratio: float
    of_columns: float
    of_beams: float
    """The shares of it that come from those members. The braces give the rest."""

    def cure(self, limit: float) -> str:
        """The greatest part is the one to stiffen, unless the members alone pass the limit."""
        members = self.of_columns + self.of_beams
        of_braces = 1 - members
        if of_braces >= max(self.of_columns, self.of_beams) and members * self.ratio < limit:
            return f"enlarge this storey's cores, which give {of_braces:.0%} of the drift"
        if self.of_beams > self.of_columns:
            return f"enlarge this storey's beams, which give {self.of_beams:.0%} of the drift"
        return (
            f"enlarge the columns in and below this storey, which give {self.of_columns:.0%} of the drift, "
            "or brace a wider bay"
        )


def stiffness_of(braces: Iterable[Brace], strengths: Strengths) -> float:
    total = sum(strengths[brace.guid].Keff * cosine(brace) ** 2 for brace in braces)
    return given("K", total, STIFFNESS, "Σ K_eff cos²θ over the storey's braces")


def leans(layout: Layout, braces: Iterable[Brace], like: Brace) -> list[int]:
    """1 for each brace that stretches when the storey sways along the frame of `like`, else -1."""
    axis = layout.frames[like.frame].x_axis
    return [1 if run_along(brace, axis) > 0 else -1 for brace in braces]


def design_drifts(
    layout: Layout, shears: list[SharedShear], strengths: Strengths, amplification: float, redundancy: float
) -> Iterator[Drift]:
    """For shears that all act in one direction."""
    with tracing(False):
        member_drifts = list(_member_drifts(layout, shears, strengths))
    for shared, (beams, columns) in zip(shears, member_drifts, strict=True):
        elastic = (
            shared.demand() / stiffness_of(shared.braces, strengths)
            + given("δ_b", beams, LENGTH, "from axial strain in the beams, by virtual work")
            + given("δ_c", columns, LENGTH, "from axial strain in the columns, by virtual work")
        )
        rise = min(brace.upper.point[2] - brace.lower.point[2] for brace in shared.braces)
        C_d = given("C_d", amplification, note="deflection amplification ÷ importance factor")
        rho, h = given("ρ", redundancy, note="redundancy factor"), given("h", rise, LENGTH, "storey height")
        ratio = step("Δ", C_d * step("δ_e", elastic) / (rho * h), DESIGN_DRIFT, "as a ratio")
        yield Drift(ratio, columns / float(elastic), beams / float(elastic))


def _unit_forces(
    layout: Layout, shared: SharedShear, like: Brace, strengths: Strengths
) -> tuple[list[float], dict[ColumnStack, list[float]]]:
    """Tension in the braces, and in each column from the ground up, for a unit shear shared by stiffness."""
    stiffness = stiffness_of(shared.braces, strengths)
    forces = []
    lifts: dict[str, float] = defaultdict(float)
    for brace, lean in zip(shared.braces, leans(layout, shared.braces, like), strict=True):
        forces.append(lean * strengths[brace.guid].Keff * cosine(brace) / stiffness)
        lift = forces[-1] * math.sqrt(1 - cosine(brace) ** 2)
        lifts[brace.lower.id] += lift
        lifts[brace.upper.id] -= lift
    on_lines: dict[ColumnStack, dict[int, float]] = defaultdict(dict)
    for (line, floor), loads in layout.column_loads(lifts).items():
        on_lines[line][floor] = sum(loads)
    columns = {}
    for line, at_floors in on_lines.items():
        down = (at_floors.get(floor, 0.0) for floor in range(max(at_floors), 0, -1))
        columns[line] = list(accumulate(down))[::-1]
    return forces, columns


def _flexibility(line: ColumnStack, floor: int) -> float:
    return (line.floors[floor] - line.floors[floor - 1]) / (E * line.member_under(floor).section.area)


def _member_drifts(
    layout: Layout, shears: list[SharedShear], strengths: Strengths
) -> Iterator[tuple[float, float]]:
    """By virtual work, what axial strain in the beams and in the columns adds to each storey's drift.

    The shears all act in one direction.
    """
    units = [_unit_forces(layout, shared, shears[0].braces[0], strengths) for shared in shears]
    pulls: dict[ColumnStack, list[float]] = defaultdict(list)
    for shared, (_, columns) in zip(shears, units, strict=True):
        for line, forces in columns.items():
            pulls[line] = [P + shared.shear * f for P, f in zip_longest(pulls[line], forces, fillvalue=0.0)]
    stretch = {
        line: [P * _flexibility(line, floor) for floor, P in enumerate(own, 1)] for line, own in pulls.items()
    }
    for shared, (forces, columns) in zip(shears, units, strict=True):
        beams = 0.0
        for brace, force in zip(shared.braces, forces, strict=True):
            if beam := brace.upper.beam or brace.lower.beam:
                run = math.dist(brace.lower.point[:2], brace.upper.point[:2])
                beams += shared.shear * (force * cosine(brace)) ** 2 * run / (E * beam.section.area)
        yield beams, sum(sum(map(mul, own, stretch[line])) for line, own in columns.items())
