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


class _Finding(NamedTuple):
    over: list[Refusal]
    """The checks that a judge might refuse, in order."""
    complete: bool
    """Or else the checks after the last of those were not computed."""


Findings = dict[Hashable, _Finding]
"""What is known of each subject that has been judged."""


class Judge:
    """`allowed` gives checks, by id, a limit other than 1. Any judges may share `findings`."""

    def __init__(self, allowed: Mapping[str, float], findings: Findings) -> None:
        self.allowed, self._findings = allowed, findings
        self._strictest = min([1.0, *allowed.values()])
        self.exact = self._strictest < 1
        """Whether it matters by how much a check passes."""
        self.nearest: Refusal | None = None
        """Of the refusals at the latest stage, the one with the least ratio."""

    def refusal(
        self, stage: Stage, subject: object, checks: Callable[[], Iterable[Check]], slack: float = 1.0
    ) -> Refusal | None:
        """The first check that fails. `subject` is all that the checks depend on."""
        key = stage, subject, slack, self._strictest
        if known := self._findings.get(key):
            for refusal in known.over:
                if self._refuses(refusal, slack):
                    return refusal
            if known.complete:
                return None
        over: list[Refusal] = []
        for check in checks():
            if check.governs and (ratio := check.ratio) > slack * self._strictest:
                over.append(refusal := Refusal(stage, ratio, check.id))
                if self._refuses(refusal, slack):
                    self._findings[key] = _Finding(over, complete=False)
                    return refusal
        self._findings[key] = _Finding(over, complete=True)
        return None

    def passes(
        self, stage: Stage, subject: object, checks: Callable[[], Iterable[Check]], slack: float = 1.0
    ) -> bool:
        """Whether there is no `refusal`. One that there is counts towards `nearest`."""
        if refusal := self.refusal(stage, subject, checks, slack):
            self._record(refusal)
        return refusal is None

    def _refuses(self, refusal: Refusal, slack: float) -> bool:
        return refusal.ratio > slack * self.allowed.get(refusal.check_id, 1.0)

    def _record(self, new: Refusal) -> None:
        old = self.nearest
        if old is None or (-new.stage, new.ratio) < (-old.stage, old.ratio):
            self.nearest = new
