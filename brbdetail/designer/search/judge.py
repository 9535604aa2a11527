"""Says whether a group of checks passes, and remembers how near the failures came."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from enum import IntEnum
from typing import NamedTuple

from brbdetail.calc.check import Check


class Stage(IntEnum):
    """The groups of checks that can turn a candidate down. One that stops later came nearer to passing."""

    SECTIONS = 0
    """The yielding length and the joint section."""
    SLOTS = 1
    """The joint section where the end cuts into it."""
    PLATES = 2
    """The gusset under each end."""
    ENDS = 3
    """The end's own welds, bolts or pin."""
    NECKS = 4
    """Each neck on its gusset."""
    EDGES = 5
    """The gussets' welded edges, and the members behind them."""
    LENGTHS = 6
    """The core's lengths and its strain."""
    STABILITY = 7
    """The whole brace in its casing."""
    CASINGS = 8
    """Whatever is left, once a casing is chosen."""


class Refusal(NamedTuple):
    stage: Stage
    ratio: float
    check_id: str


Findings = dict[Hashable, Refusal | None]
"""For each subject that has been judged, why it was turned down, if it was."""


class Judge:
    """`allowed` gives checks, by id, a limit other than 1. Judges with equal limits may share `findings`."""

    def __init__(self, allowed: Mapping[str, float], findings: Findings) -> None:
        self.allowed, self._findings = allowed, findings
        self.exact = any(limit < 1 for limit in allowed.values())
        """Whether it matters by how much a check passes."""
        self.nearest: Refusal | None = None
        """Of the refusals at the latest stage, the one with the least ratio."""

    def refusal(
        self, stage: Stage, subject: object, checks: Callable[[], Iterable[Check]], slack: float = 1.0
    ) -> Refusal | None:
        """`subject` is all that the checks depend on. Each subject is judged once at each stage."""
        key = stage, subject, slack
        if key not in self._findings:
            self._findings[key] = self._first_failure(stage, checks(), slack)
        return self._findings[key]

    def passes(
        self, stage: Stage, subject: object, checks: Callable[[], Iterable[Check]], slack: float = 1.0
    ) -> bool:
        """Whether there is no `refusal`. One that there is counts towards `nearest`."""
        if refusal := self.refusal(stage, subject, checks, slack):
            self._record(refusal)
        return refusal is None

    def _first_failure(self, stage: Stage, checks: Iterable[Check], slack: float) -> Refusal | None:
        """The checks after it are never computed."""
        for check in checks:
            if check.governs and (ratio := check.ratio) > slack * self.allowed.get(check.id, 1.0):
                return Refusal(stage, ratio, check.id)
        return None

    def _record(self, new: Refusal) -> None:
        old = self.nearest
        if old is None or (-new.stage, new.ratio) < (-old.stage, old.ratio):
            self.nearest = new
