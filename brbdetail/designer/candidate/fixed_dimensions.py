"""Compares a design with the dimensions that the user gave for it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from brbdetail.calc.check import Check
from brbdetail.calc.terms import LENGTH, given
from brbdetail.designer.model.brace_design import BraceDesign
from brbdetail.designer.model.gusset_design import GussetDesign
from brbdetail.designer.model.request import BraceRequest
from brbdetail.project.dimensions import DIMENSIONS, FIXABLE, dimension
from brbdetail.project.schedule.columns import ENDS


class Departure(NamedTuple):
    column: str
    """Of the schedule."""
    name: str
    """The column without its `_lower` or `_upper`."""
    asked: float
    built: float
    allowed: float


def departures(
    request: BraceRequest, design: BraceDesign, gussets: Sequence[GussetDesign]
) -> Iterator[Departure]:
    """A value that follows from the others may match at either end. A fixed one must match at each."""
    fixed = dict(request.fixed)
    for column, asked in request.fixed:
        name, _, only = column.partition("_")
        ends = [i for i, end in enumerate(ENDS) if only == end or not (only or f"{name}_{end}" in fixed)]
        holders = (design.values, *(design.ends[i].values for i in ends), *(gussets[i].values for i in ends))
        if found := [got for holder in holders if (got := getattr(holder, name, None)) is not None]:
            built = (max if name in FIXABLE else min)(found, key=lambda got: abs(got - asked))
            allowed = max(0.005 * abs(asked), 0.5 * (DIMENSIONS[name].dim == LENGTH))
            if abs(built - asked) > allowed:
                yield Departure(column, name, asked, built, allowed)


def fixed_dimension_checks(
    request: BraceRequest, design: BraceDesign, gussets: Sequence[GussetDesign]
) -> Iterator[Check]:
    """What was checked is not what the user described, so it must not pass. It names the worst departure.

    A stiffener that is trimmed to its flange, or left out, is on the safe side and only gets a warning.
    """
    broken = [
        one
        for one in departures(request, design, gussets)
        if one.name in FIXABLE and not (one.name in ("wsf", "tsf") and one.built < one.asked)
    ]
    if broken:
        column, name, asked, built, allowed = max(
            broken, key=lambda one: abs(one.built - one.asked) / one.allowed
        )
        wanted = given("x_fix", asked, LENGTH, f"{column} in the schedule")
        yield Check(
            "pinned",
            f"{column} can be built as fixed",
            "Detailing",
            abs(dimension(name, built) - wanted),
            given("Δ_max", allowed, LENGTH, "rounding"),
            LENGTH,
            detailing=True,
            cure=f"correct {column}, or leave it blank: the other dimensions do not allow it",
        )
