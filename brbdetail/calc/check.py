"""The one record of a limit state. Sizing, JSON, workbook and report all read it."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from brbdetail.calc.terms import LENGTH, Dim

NO_CAPACITY = 999.0
"""The ratio of a check whose capacity is nil or could not be computed. It is a failure."""
NOISE = 1 + 1e-9
"""The factor within which two numbers differ by rounding alone."""


class Check(NamedTuple):
    """Demand against capacity, both positive and in N, mm and MPa. When traced, both carry their working."""

    id: str
    title: str
    source: str
    demand: float
    capacity: float
    dim: Dim
    governs: bool = True
    cure: str = ""
    """What would make it pass, as an imperative: "thicken the gusset"."""
    ours: str = ""
    """Where this check interprets or goes beyond its source, for the engineer who signs."""
    detailing: bool = False
    """A rule of proportion, which a design often meets exactly, rather than a limit state."""
    method: str = ""
    """The stability method that it belongs to, where its capacity is an axial force in the brace."""

    def __repr__(self) -> str:
        return f"Check(id={self.id!r}, title={self.title!r}, ratio={self.ratio:.3f}, governs={self.governs})"

    @property
    def ratio(self) -> float:
        demand, capacity = float(self.demand), float(self.capacity)
        if not (0 <= demand < math.inf and 0 < capacity < math.inf):
            return NO_CAPACITY
        return demand / capacity

    @property
    def passes(self) -> bool:
        return self.ratio <= 1.0

    @property
    def fails_design(self) -> bool:
        return self.governs and self.ratio > 1.0

    @property
    def is_met_rule(self) -> bool:
        return self.detailing and self.passes


def detailing_rule(
    id: str, title: str, source: str, least: float, actual: float, cure: str, dim: Dim = LENGTH
) -> Check:
    """A detailing rule, `least` ≤ `actual`. Meeting it exactly, but for rounding noise, passes."""
    if actual < least <= actual * NOISE:
        least = actual
    return Check(id, title, source, least, actual, dim, cure=cure, detailing=True)


def all_pass(checks: Iterable[Check]) -> bool:
    return all(check.passes for check in checks)


def worst(checks: Iterable[Check]) -> Check | None:
    """The governing check with the highest ratio. A detailing rule counts only if it is broken."""
    counted = (check for check in checks if check.governs and not check.is_met_rule)
    return max(counted, key=lambda check: check.ratio, default=None)


def in_report_order(checks: tuple[Check, ...]) -> tuple[Check, ...]:
    """Limit states, detailing rules, then advice."""
    return tuple(sorted(checks, key=lambda check: (not check.governs, check.detailing)))
