"""The shape of a traced expression, apart from its numbers.

A tower prints a hundred thousand lines from a few hundred formulas. So a line's terms are walked only once,
for their `Form`, and all that follows from the form is worked out once, as an `Expression`.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from brbdetail.calc.terms import NUMBER, Dim, Term
from brbdetail.project.settings import Units
from brbdetail.report.maths.number_format import DIGITS, base_unit, rounded
from brbdetail.report.maths.rounding import calculator

Form = Any
"""As it was traced: (operation, *forms), ("constant", value, dim), a number, or None for a named term."""

Shape = tuple[Any, ...]
"""As it is printed: (operation, *shapes), or a leaf:
("name", symbol)           a symbol, with a slot for its number
("amount", Number, unit)   an unnamed value, also with a slot
("exact", text, value)     printed alike in the formula and the substitution: 0.9, π
"""

NAMED = frozenset(("given", "step", "solved"))
_TRIGONOMETRY = ("sin", "cos", "tan")
_ZERO = ("exact", "0", 0.0)
_PI = ("exact", "π", math.pi)


def forms_of(values: Iterable[float], named: list[Term], op: str = "") -> tuple[Form, ...]:
    """(op, *the forms of the values). The named terms that they show are added to `named`, in order."""
    forms: list[Form] = [op]
    for value in values:
        if type(value) is not Term:
            forms.append(value)
        elif value.op in NAMED:
            named.append(value)
            forms.append(None)
        elif value.args:
            forms.append(forms_of(value.args, named, value.op))
        else:
            forms.append(("constant", float(value), value.dim))
    return tuple(forms)


class _Slot(NamedTuple):
    term: int | None
    """Which of the named terms fills it; or None, and `amount` does."""
    amount: float
    dim: Dim
    degrees: bool


class Expression:
    """A form, given the symbol and the dimension of each of its named terms."""

    def __init__(self, form: Form, names: tuple[tuple[str, Dim], ...], units: Units) -> None:
        slots: list[_Slot] = []
        self.shape = _shape(form, enumerate(names), units, slots)
        self.calculate = calculator(self.shape)
        self.degrees = tuple(slot.degrees for slot in slots)
        self.terms = tuple(slot.term for slot in slots if slot.term is not None)
        """Which of the named terms are printed."""
        self.repeats = len({names[index][0] for index in self.terms}) < len(self.terms)
        self.units = units
        sized = ((slot, base_unit(slot.dim, units)) for slot in slots)
        self._slots = [(slot.term, slot.amount, unit.noise, unit.size) for slot, unit in sized]

    def values(self, named: Sequence[float]) -> list[float]:
        """What goes in each slot, as its `WorkingUnit` gives it."""
        return [
            0.0 if -noise < (value := amount if index is None else named[index]) < noise else value / size
            for index, amount, noise, size in self._slots
        ]


expression_of = lru_cache(maxsize=1 << 13)(Expression)


def _shape(
    form: Form,
    names: Iterator[tuple[int, tuple[str, Dim]]],
    units: Units,
    slots: list[_Slot],
    angle: bool = False,
) -> Shape:
    """Takes the form's named terms from `names`, and adds each leaf that has a slot to `slots`."""
    if form is None:
        index, (symbol, dim) = next(names)
        if symbol == "π":
            return _PI
        slots.append(_Slot(index, 0.0, dim, angle and dim.degrees))
        return ("name", symbol)
    if not isinstance(form, tuple):
        shape = _exact(form)
        if shape is None:
            slots.append(_Slot(None, float(form), NUMBER, False))
        return shape or ("amount", rounded(form), "")
    op, *parts = form
    if op == "constant":
        value, dim = parts
        degrees = angle and dim.degrees
        slots.append(_Slot(None, value, dim, degrees))
        unit = base_unit(dim, units)
        return ("amount", rounded(unit.amount(value), DIGITS, degrees), "" if degrees else unit.name)
    if _is_nil(form):
        for part in parts:
            _shape(part, names, units, [])  # only to pass over its names
        return _ZERO
    angle = op in _TRIGONOMETRY or (angle and op in ("+", "-", "neg"))
    shapes = [_shape(part, names, units, slots, angle) for part in parts]
    return shapes[0] if op == "+" and _is_nil(parts[1]) else _tidied(op, shapes)


def _tidied(op: str, parts: list[Shape]) -> Shape:
    """As a person would write it: one sign in front of a product, and none where it makes no difference."""
    first, last = parts[0], parts[-1]
    if op == "neg":
        return first[1] if first[0] == "neg" else first if first == _ZERO else (op, first)
    if op == "*" or op == "/":
        if first[0] == "neg":
            return _tidied("neg", [_tidied(op, [first[1], last])])
        if last[0] == "neg":
            return ("neg", (op, first, last[1]))
    elif op == "+" or op == "-":
        if last[0] == "neg":
            return ("-" if op == "+" else "+", first, last[1])
    elif op == "min" or op == "max":
        return (op, *[inner for part in parts for inner in (part[1:] if part[0] == op else (part,))])
    elif first[0] in ("neg", "abs") and (op == "abs" or (op == "**" and last[:2] == ("exact", "2"))):
        return _tidied(op, [first[1], *parts[1:]])
    return (op, *parts)


def _is_nil(form: Form) -> bool:
    """A formula writes 0 × x for a zero with x's unit, or to have x worked out where it only picks a case."""
    return isinstance(form, tuple) and form[0] == "*" and 0 in form


@lru_cache(maxsize=1 << 10)
def _exact(value: float) -> Shape | None:
    """A pure number that can be written in full."""
    if value < 0:
        size = _exact(-value)
        return size and ("neg", size)
    number = rounded(value, 6)
    if number.value == value and not number.style.exponent:
        return ("exact", number.digits, value)
    if value == math.pi:
        return _PI
    if value in (math.sqrt(2), math.sqrt(3), math.sqrt(12)):
        return ("sqrt", _exact(round(value**2)))
    fraction = Fraction(value if math.isfinite(value) else 0).limit_denominator(12)
    if fraction and math.isclose(fraction, value, rel_tol=1e-14):
        return ("/", _exact(fraction.numerator), _exact(fraction.denominator))
    return None
