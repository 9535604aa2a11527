"""One printed line: its formula, the numbers that go into it, and its result."""

import math
from functools import lru_cache

from brbdetail.calc.terms import Dim
from brbdetail.project.settings import Units
from brbdetail.report.maths.expression_shape import Expression, Shape
from brbdetail.report.maths.notation import Formula, Result, line
from brbdetail.report.maths.number_format import (
    DIGITS,
    PLAIN,
    NumberStyle,
    base_unit,
    ratio_text,
    rounded,
)
from brbdetail.report.maths.rounding import calculator, substitution

Filled = tuple[Formula, tuple[str, ...]]
"""A formula, and what fills its slots."""

_DIVIDE = calculator(("/", ("name", "demand"), ("name", "capacity")))
_AT_MOST_ONE = (Result("=", PLAIN, ""), Result("≤", PLAIN, ""))
_OVER_ONE = (Result("=", PLAIN, ""), Result(">", PLAIN, ""))


def stated(symbol: str, value: float, dim: Dim, units: Units) -> Filled:
    """`symbol = value`"""
    _, results, digits = _result(float(value), dim, units)
    return line(symbol, None, (), results), digits


@lru_cache(maxsize=1 << 13)
def worked(symbol: str, expression: Expression, named: tuple[float, ...], value: float, dim: Dim) -> Filled:
    """`symbol = formula = substitution = value`, less any stage that would say nothing.

    The numbers must be plain floats. Like designs follow one another, and have half their lines in common.
    """
    units, shape = expression.units, expression.shape
    result, results, digits = _result(value, dim, units)
    if shape[0] == "name" or shape[0] == "exact":
        is_number = shape[0] == "exact" and shape[1] != "π"
        return line(symbol, None if is_number else shape, (), results), digits
    numbers, styles, cancels = substitution(
        expression.calculate, expression.values(named), expression.degrees, result
    )
    if cancels:
        results, digits = (Result("≈", PLAIN, base_unit(dim, units).name),), ("0",)
    return _line(symbol, expression, styles, results), numbers + digits


@lru_cache(maxsize=1 << 10)
def ratio(shape: Shape, demand: float, capacity: float, value: float) -> Filled:
    """`Ratio = shape = demand / capacity = value ≤ 1`, with both sides in the unit of working."""
    numbers, styles, _ = substitution(_DIVIDE, (demand, capacity), (False, False), value)
    formula = line("Ratio", shape, styles, _AT_MOST_ONE if value <= 1 else _OVER_ONE)
    return formula, (*numbers, ratio_text(value), "1")


@lru_cache(maxsize=1 << 13)
def _line(
    symbol: str, expression: Expression, styles: tuple[NumberStyle, ...], results: tuple[Result, ...]
) -> Formula:
    """Keyed by the expression itself, which is much quicker to hash than its shape."""
    return line(symbol, expression.shape, styles, results)


def _result(value: float, dim: Dim, units: Units) -> tuple[float, tuple[Result, ...], tuple[str, ...]]:
    """The value in the unit of working, and how the line ends: in that unit, then in any familiar one."""
    unit = base_unit(dim, units)
    result = unit.amount(value)
    number = rounded(result, DIGITS, False)  # as `substitution` will ask for it, so that it finds it cached
    first = _equals(number.style, unit.name)
    if result and math.isfinite(result) and (again := unit.familiar(value)):
        return result, (first, _equals(again.style, unit.familiar_name)), (number.digits, again.digits)
    return result, (first,), (number.digits,)


@lru_cache(maxsize=1 << 10)
def _equals(style: NumberStyle, unit: str) -> Result:
    return Result("=", style, unit)
