"""Rounds the numbers that go into a formula, so that a reader who types them in gets its result."""

import math
import operator
from collections.abc import Callable, Iterator, Sequence
from itertools import count, repeat
from typing import Any

from brbdetail.report.maths.number_format import DIGITS, NumberStyle, rounded

Calculator = Callable[[Sequence[float]], float]
"""Gives a formula's result from the numbers in its slots."""

TOLERANCE = 1e-4
"""How closely a printed substitution gives the true result."""

_OPERATIONS: dict[str, Callable[..., float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "**": math.pow,
    "neg": operator.neg,
    "abs": abs,
    "min": lambda *x: min(x),
    "max": lambda *x: max(x),
}


def calculator(shape: tuple[Any, ...], slots: Iterator[int] | None = None) -> Calculator:
    """Of a shape from `expression`. `slots` numbers the slots from left to right."""
    op, slots = shape[0], slots or count()
    if op == "name" or op == "amount":
        return operator.itemgetter(next(slots))
    if op == "exact":
        value = float(shape[2])
        return lambda _: value
    function = _OPERATIONS.get(op) or getattr(math, op)
    parts = [calculator(part, slots) for part in shape[1:]]
    first, last = parts[0], parts[-1]
    if len(parts) == 1:
        return lambda numbers: function(first(numbers))
    if len(parts) == 2:
        return lambda numbers: function(first(numbers), last(numbers))
    return lambda numbers: function(*[part(numbers) for part in parts])


def substitution(
    calculate: Calculator, values: Sequence[float], degrees: Sequence[bool], result: float
) -> tuple[tuple[str, ...], tuple[NumberStyle, ...], bool]:
    """The fewest digits that give the result, their styles, and whether the result is only rounding error.

    Terms that nearly cancel need more digits. Terms that cancel exactly leave a result which no number of
    digits gives.
    """
    for digits in range(DIGITS, 13):
        texts, styles, typed = _rounded(values, digits, degrees)
        try:
            found = calculate(typed)
        except (ArithmeticError, ValueError):  # rounding took it past a pole or below a root's zero
            continue
        if found == result or abs(found - result) <= TOLERANCE * abs(result):
            return texts, styles, False
    texts, styles, _ = _rounded(values, DIGITS, degrees)
    return texts, styles, abs(result) <= 1e-9 * max(map(abs, values), default=0)


def _rounded(values: Sequence[float], digits: int, degrees: Sequence[bool]) -> Iterator[tuple[Any, ...]]:
    """Each field of `Number`, for all the values."""
    return zip(*map(rounded, values, repeat(digits), degrees), strict=True) if values else repeat((), 3)
