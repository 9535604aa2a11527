"""Quantities in, and quantities out. Inside the package everything is N, mm, MPa and radians."""

import math
import re
from fractions import Fraction
from functools import lru_cache

from brbdetail.calc.terms import ANGLE, AREA, FORCE, LENGTH, MOMENT, NUMBER, STIFFNESS, STRESS, Dim
from brbdetail.errors import InputError
from brbdetail.project.text.numbers import number_readings
from brbdetail.project.text.suggestions import quoted, tidy

INCH = 25.4
FOOT = 304.8
KIP = 4448.2216152605
KSI = KIP / INCH**2
_KGF = 9.80665

LONGEST_QUANTITY = 100
"""Characters."""

_UNITS: dict[str, tuple[float, Dim]] = {
    name: (size, dim)
    for names, size, dim in (
        ("n newton newtons", 1.0, FORCE),
        ("kn kilonewton kilonewtons", 1e3, FORCE),
        ("mn", 1e6, FORCE),
        ("kip kips", KIP, FORCE),
        ("lb lbs lbf", KIP / 1000, FORCE),
        ("kgf", _KGF, FORCE),
        ("tf tonnef", 1000 * _KGF, FORCE),
        ("mm", 1.0, LENGTH),
        ("cm", 10.0, LENGTH),
        ("m", 1000.0, LENGTH),
        ('in inch inches "', INCH, LENGTH),
        ("ft foot feet '", FOOT, LENGTH),
        ("pa", 1e-6, STRESS),
        ("kpa", 1e-3, STRESS),
        ("mpa", 1.0, STRESS),
        ("gpa", 1e3, STRESS),
        ("ksi", KSI, STRESS),
        ("psi", KSI / 1000, STRESS),
        ("ksf", KSI / 144, STRESS),
        ("psf", KSI / 144_000, STRESS),
        ("klf", KIP / FOOT, STIFFNESS),
        ("plf", KIP / FOOT / 1000, STIFFNESS),
        ("knm", 1e6, MOMENT),
        ("nmm", 1.0, MOMENT),
        ("rad", 1.0, NUMBER),
        ("deg degree degrees °", math.pi / 180, NUMBER),
        ("%", 0.01, NUMBER),
    )
    for name in names.split()
}
_KINDS = {
    FORCE: ("a force", "kN, MN, kip or tf"),
    LENGTH: ("a length", "mm, m, in or ft"),
    AREA: ("an area", "mm2, cm2 or in2"),
    STRESS: ("a stress", "MPa or ksi"),
    MOMENT: ("a moment", "kN·m, kip·in or kip·ft"),
    STIFFNESS: ("a force per length", "kN/mm, kN/m, kip/in or kip/ft"),
    ANGLE: ("an angle", "deg"),
    NUMBER: ("a plain number", "no unit"),
}
_QUANTITY = re.compile(r"([-+]?[0-9., /-]*(?:'[0-9]{3}(?![0-9])[0-9.,]*)*(?:(?<=[0-9])[eE][-+]?[0-9]+)?)(.*)")
_FEET_INCHES = re.compile(
    r"""([0-9]+) ?(?:'|ft\.?|feet) ?-? ?([0-9]{1,2}(?![0-9])[0-9., /-]*?) ?(?:"|''|in\.?)?"""
)
_THOUSANDS_USUAL = re.compile(r"k?n(?!/mm2)(?![a-z])|knm|kgf|mm\^?2")
"""Units in which "1.500" is more likely fifteen hundred than one and a half."""


@lru_cache(maxsize=1024)
def unit_size(unit: str) -> tuple[float, Dim] | None:
    """The size and dimension of a unit such as kN, in², kip-ft or kN·m/rad; None if it is not one."""
    text = tidy(unit).lower().replace("''", '"').replace("^", "")
    text = re.sub(r"\b(?:sq\.?|square) ?([a-z]+)", r"\g<1>2", text).replace(".2", "2")
    size, force, length = 1.0, 0.0, 0.0
    for position, side in enumerate(text.split("/")):
        for factor in re.split(r"[-·⋅*. ]+", side.strip(" .")):
            match = re.fullmatch(r"(\D+)([2-4]?)", factor)
            if not match or match[1] not in _UNITS:
                return None
            one, dim = _UNITS[match[1]]
            power = int(match[2] or 1) * (-1 if position else 1)
            size, force, length = size * one**power, force + dim.force * power, length + dim.length * power
    return size, Dim(force, length)


def quantity_readings(text: str, dim: Dim, unit: str = "") -> dict[str, float]:
    """A quantity's value under each decimal mark that fits it. `unit` serves where the text has none."""
    shown = quoted(text)
    if len(text) > LONGEST_QUANTITY:
        raise InputError(f"{shown} is too long to be a quantity")
    kind, examples = _KINDS.get(dim, ("the right kind of quantity", _display(dim, "si")[1]))
    # NFKC would turn 10³ into 103.
    text = tidy(re.sub(r"(?<=\d)[⁰¹²³⁴-⁹₀-₉]", "?", text))
    if dim == LENGTH and (match := _FEET_INCHES.fullmatch(text.lower())):
        inches = number_readings(match[2].strip())
        if readings := {mark: int(match[1]) * FOOT + x * INCH for mark, x in inches.items() if x < 12}:
            return readings
    match = _QUANTITY.fullmatch(text)
    numbers = number_readings(match[1].strip()) if match else {}
    if not match or not numbers:
        raise InputError(f"{shown} is not a number" + ("" if dim == NUMBER else f" with a unit ({examples})"))
    unit = match[2].strip() or unit
    if not unit and dim != NUMBER:
        raise InputError(f"{shown} has no unit: add {examples}")
    found = unit_size(unit) if unit else (1.0, NUMBER)
    if found is None or found[1][:2] != dim[:2]:
        raise InputError(f"{shown} is not {kind}: use {examples}, not {quoted(unit)}")
    readings = {mark: number * found[0] for mark, number in numbers.items()}
    if not all(map(math.isfinite, readings.values())):
        raise InputError(f"{shown} is too large")
    return readings


def has_decimal_point(text: str, unit: str = "") -> bool:
    """Whether a lone point before three digits is safe to take as decimal, as in 1.375 in or 4.125 m."""
    text = tidy(text).lower()
    return "," not in text and not _THOUSANDS_USUAL.match(text.lstrip("+-0123456789. ") or tidy(unit).lower())


def ambiguity(text: str) -> str:
    """The message for a number whose only separator stands before three digits."""
    return (
        f"{quoted(text)} is ambiguous: the separator could mark thousands or decimals. "
        "Leave out a thousands separator, or give other than three decimals"
    )


def parse_quantity(text: str, dim: Dim) -> float:
    """One typed quantity, such as "1500 kN", "4,5 in2" or 25'-6", in N and mm.

    "1,500 kN" and "1.500 kN" are refused as ambiguous; "1.375 in" and "4.125 m" have a decimal point.
    """
    readings = quantity_readings(text, dim)
    values = set(readings.values())
    if len(values) > 1:
        if not has_decimal_point(text):
            raise InputError(ambiguity(text))
        return readings["."]
    return values.pop()


_DISPLAY = {
    "si": {STRESS: (1.0, "MPa"), MOMENT: (1e6, "kN·m")},
    "us": {STRESS: (KSI, "ksi")},
}
_BASE = {"si": ((1e3, "kN"), (1.0, "mm")), "us": ((KIP, "kip"), (INCH, "in"))}
_POWERS = {1: "", 2: "²", 3: "³", 4: "⁴", 6: "⁶"}


@lru_cache(maxsize=256)
def _display(dim: Dim, units: str) -> tuple[float, str]:
    if dim.degrees:
        return math.pi / 180, "°"
    if dim in _DISPLAY[units]:
        return _DISPLAY[units][dim]
    size = 1.0
    over: list[str] = []
    under: list[str] = []
    for (one, name), power in zip(_BASE[units], (dim.force, dim.length), strict=True):
        if abs(power) > 1e-9:
            size *= one**power
            raised = _POWERS.get(abs(power), f"^{abs(power):.4g}")  # type: ignore[call-overload]
            (over if power > 0 else under).append(name + raised)
    return size, "/".join(["·".join(over) or ("1" if under else ""), *under])


def convert(value: float, dim: Dim, units: str) -> tuple[float, str]:
    """The number and unit that the user sees, in "si" (kN, mm, MPa, kN·m) or "us" (kip, in, ksi, kip·in)."""
    size, unit = _display(dim, units)
    return float(value) / size, unit


def show(value: float, dim: Dim, units: str) -> str:
    """The value with its unit, to four significant figures or the nearest whole number."""
    number, unit = convert(value, dim, units)
    text = f"{number:.0f}" if 1000 <= abs(number) < 1e15 else f"{number + 0.0:.4g}"
    return f"{text} {unit}" if unit not in ("", "°") else text + unit


def is_half_millimetre(mm: float) -> bool:
    """Whether a length ends in exactly .5, which drawings and the bill show and do not round."""
    return abs(mm % 1 - 0.5) < 1e-3


def inch_fraction(mm: float) -> str:
    """A positive length in inches, to the nearest sixteenth and without a unit: 1 3/8."""
    whole, part = divmod(Fraction(round(mm / INCH * 16), 16), 1)
    return f"{whole} {part}" if whole and part else str(whole or part)


def feet_inches(mm: float) -> str:
    """To the nearest sixteenth: 25'-6 1/2", 2'-0 3/4" or 3/8"."""
    feet, sixteenths = divmod(round(abs(mm) / INCH * 16), 192)
    inches = inch_fraction(sixteenths / 16 * INCH)
    sign = "-" if mm < 0 and (feet or sixteenths) else ""
    if not feet:
        return f'{sign}{inches}"'
    return f"{sign}{feet}'-{'0 ' if 0 < sixteenths < 16 else ''}{inches}\""
