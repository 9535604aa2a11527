"""Numbers and units as the report prints them.

Working is in one consistent set of units (N, mm, MPa or kip, in, ksi), so that it needs no conversion factor.
"""

import math
from functools import lru_cache
from typing import NamedTuple

from brbdetail.calc.check import NO_CAPACITY
from brbdetail.calc.terms import ANGLE, FORCE, MOMENT, STIFFNESS, STRESS, Dim
from brbdetail.project.settings import Units
from brbdetail.project.text.units import INCH, KIP, convert

DIGITS = 5
"""Significant figures in working, unless a line needs more."""

_BASE = {"si": (1.0, 1.0, "N", "mm", "MPa"), "us": (KIP, INCH, "kip", "in", "ksi")}
_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


class NumberStyle(NamedTuple):
    """Everything about a printed number but its digits."""

    negative: bool = False
    exponent: int = 0
    degrees: bool = False


PLAIN = NumberStyle()


class Number(NamedTuple):
    digits: str
    style: NumberStyle
    value: float
    """What a reader would type into a calculator, with degrees as radians."""

    def __str__(self) -> str:
        if self.style == PLAIN:
            return self.digits
        negative, exponent, degrees = self.style
        power = f"×10{str(exponent).translate(_RAISED)}" if exponent else ""
        return "−" * negative + self.digits + power + "°" * degrees


@lru_cache(maxsize=1 << 13)
def rounded(value: float, digits: int = DIGITS, degrees: bool = False) -> Number:
    """To significant figures, in engineering notation from a million up and below a thousandth."""
    if 1e-3 <= value < 99_999 and digits == DIGITS and not degrees:  # most are, and `g` is all they need
        text = f"{value:.{DIGITS}g}"
        return Number(text, PLAIN, float(text))
    if not math.isfinite(value):
        return Number("undefined" if math.isnan(value) else "infinite", NumberStyle(value < 0), value)
    shown = float(f"{math.degrees(value) if degrees else value:.{digits - 1}e}")
    size = abs(shown)
    order = math.floor(math.log10(size)) if size else 0
    exponent = 0 if -3 <= order < 6 else order - order % 3
    places = max(0, digits - 1 - order + exponent)
    text = f"{size / 10.0**exponent:.{places}f}"
    text = text.rstrip("0").rstrip(".") if places else text
    return Number(text, NumberStyle(shown < 0, exponent, degrees), math.radians(shown) if degrees else shown)


class WorkingUnit(NamedTuple):
    """The unit in which working gives one dimension. Sizes are in N and mm."""

    size: float
    name: str
    noise: float
    """A value smaller than this is only rounding error."""
    is_angle: bool
    familiar_size: float = 0.0
    familiar_name: str = ""
    """The unit that drawings and schedules use, where it is another."""

    def amount(self, value: float) -> float:
        """The value in this unit, and zero if it is only rounding error."""
        return 0.0 if -self.noise < value < self.noise else value.real / self.size

    def familiar(self, value: float) -> Number | None:
        if self.is_angle:
            return rounded(value, DIGITS, True)
        return rounded(value / self.familiar_size, DIGITS, False) if self.familiar_name else None


@lru_cache(maxsize=1 << 10)
def base_unit(dim: Dim, units: Units) -> WorkingUnit:
    size, name = _size_and_name(dim, units)
    unit = WorkingUnit(size, name, 1e-9 if dim.force >= 0 and dim.length >= 0 else 0.0, dim == ANGLE)
    if dim in (FORCE, MOMENT, STIFFNESS) and (other := convert(1.0, dim, units))[1] != name:
        return unit._replace(familiar_size=1 / other[0], familiar_name=other[1])
    return unit


def _size_and_name(dim: Dim, units: Units) -> tuple[float, str]:
    force, length, force_name, length_name, stress_name = _BASE[units]
    size = force**dim.force * length**dim.length
    powers = [(force_name, round(dim.force, 6)), (length_name, round(dim.length, 6))]
    if dim.force and math.isclose(dim.length, STRESS.length * dim.force):
        powers = [(stress_name, round(dim.force, 6))]

    def product(sign: int) -> list[str]:
        return [name + _power(sign * power) for name, power in powers if sign * power > 0]

    above, below = "·".join(product(1)), "·".join(product(-1))
    if below:
        return size, f"{above or 1}/({below})" if "·" in below else f"{above or 1}/{below}"
    return size, "rad" if dim.degrees else above


def _power(power: float) -> str:
    if power == 1:
        return ""
    return f"{power:g}".translate(_RAISED) if power == int(power) else f"^{power:g}"


def working_text(value: float, dim: Dim, units: Units) -> str:
    """As it is substituted: "1.5×10⁶ N"."""
    return _working_text(float(value), dim, units)  # a term in the cache would keep all its working alive


@lru_cache(maxsize=1 << 12)
def _working_text(value: float, dim: Dim, units: Units) -> str:
    if dim == ANGLE:
        return f"{rounded(value, degrees=True)} = {rounded(value)} rad"
    unit = base_unit(dim, units)
    return f"{rounded(unit.amount(value), DIGITS, False)} {unit.name}".rstrip()


def quantity(value: float, dim: Dim, units: Units) -> str:
    """As it is read in a table: "1500 kN"."""
    return _quantity(float(value), dim, units)


@lru_cache(maxsize=1 << 12)
def _quantity(value: float, dim: Dim, units: Units) -> str:
    unit = base_unit(dim, units)
    number = unit.familiar(value)
    return f"{number} {unit.familiar_name}".rstrip() if number else _working_text(value, dim, units)


def ratio_text(ratio: float) -> str:
    """Three decimals, rounded up where they would hide a failure."""
    if ratio == NO_CAPACITY:
        return "no capacity"
    return f"{max(ratio, 1.001) if ratio > 1 else ratio:z.3f}"
