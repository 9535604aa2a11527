"""Numbers that remember how they were computed.

A formula is written once, as ordinary arithmetic on floats. Inside `tracing()`, `given` returns a `Term`:
a float that records every operation on it, so the report can print the very expression that gave the
result. Outside it nothing is recorded, not even arithmetic on terms, and the search pays almost nothing.

A plain float in a traced expression is a pure number. Anything with a unit enters through `given` or
`constant`, and goes through this module's `sqrt`, `least` and the like, because `math` and the builtin
`min` drop the working.
"""

import math
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from functools import lru_cache
from typing import Annotated, Any, NamedTuple


class Dim(NamedTuple):
    """Powers of force and length. An angle is held in radians; `degrees` asks for it to be shown in °."""

    force: float = 0
    length: float = 0
    degrees: bool = False


NUMBER = Dim()
ANGLE = Dim(degrees=True)
LENGTH = Dim(0, 1)
AREA = Dim(0, 2)
MODULUS = Dim(0, 3)
INERTIA = Dim(0, 4)
FORCE = Dim(1, 0)
MOMENT = Dim(1, 1)  # also a rotational stiffness, per radian
STIFFNESS = Dim(1, -1)  # also a force per length
STRESS = Dim(1, -2)

# What a formula's signature calls a float, to name its unit.
Ratio = Annotated[float, "no unit"]
Angle = Annotated[float, "rad"]
Length = Annotated[float, "mm"]
Area = Annotated[float, "mm²"]
Modulus = Annotated[float, "mm³"]
Inertia = Annotated[float, "mm⁴"]
Force = Annotated[float, "N"]
Moment = Annotated[float, "N·mm"]
Stiffness = Annotated[float, "N/mm"]
RotationalStiffness = Annotated[float, "N·mm/rad"]
Stress = Annotated[float, "MPa"]

_TRACING: ContextVar[bool] = ContextVar("tracing", default=False)
is_tracing: Callable[[], bool] = _TRACING.get
"""A cache of computed values needs this in its key."""


class Term(float):
    """A value and the operation that made it.

    `op` is one of:
      given     an input named `symbol`
      constant  a number with a unit and no name
      step      `args[0]`, named `symbol`; later expressions show the symbol
      solved    a root named `symbol`; `args` are the two sides of its equation, evaluated at the root
      + - * / ** neg abs min max sqrt sin cos tan atan tanh log
    """

    __slots__ = ("args", "dim", "note", "op", "source", "symbol")
    op: str
    args: tuple[float, ...]
    dim: Dim
    symbol: str
    note: str
    source: str

    def __reduce__(self) -> tuple[Any, ...]:
        return float, (float(self),)  # the working stays in the process that traced it

    # A tower makes over a million terms, so these spell out their cases and call as little as they can.
    # `real` is the plain float. Python calls a reflected method only if the left operand is not a Term.

    def __add__(self, other: float) -> float:
        return _term(self.real + float(other), "+", (self, other), self.dim)

    def __radd__(self, other: float) -> float:
        return self if other == 0 else _term(float(other) + self.real, "+", (other, self), self.dim)

    def __sub__(self, other: float) -> float:
        return _term(self.real - float(other), "-", (self, other), self.dim)

    def __rsub__(self, other: float) -> float:
        return _term(float(other) - self.real, "-", (other, self), self.dim)

    def __mul__(self, other: float) -> float:
        if type(other) is Term:
            return _term(self.real * other.real, "*", (self, other), _times(self.dim, other.dim))
        if other == 1:
            return self
        return _term(self.real * float(other), "*", (self, other), _scaled(self.dim))

    def __rmul__(self, other: float) -> float:
        return self if other == 1 else _term(float(other) * self.real, "*", (other, self), _scaled(self.dim))

    def __truediv__(self, other: float) -> float:
        if type(other) is Term:
            return _term(self.real / other.real, "/", (self, other), _over(self.dim, other.dim))
        if other == 1:
            return self
        return _term(self.real / float(other), "/", (self, other), _scaled(self.dim))

    def __rtruediv__(self, other: float) -> float:
        return _term(float(other) / self.real, "/", (other, self), _over(NUMBER, self.dim))

    def __pow__(self, other: float) -> float:  # type: ignore[override]
        power = float(other)
        return _term(self.real**power, "**", (self, other), _raised(self.dim, power))

    def __rpow__(self, other: float) -> float:  # type: ignore[override]
        return _term(float(other) ** self.real, "**", (other, self), NUMBER)

    def __neg__(self) -> float:
        return _term(-self.real, "neg", (self,), self.dim)

    def __abs__(self) -> float:
        return _term(abs(self.real), "abs", (self,), self.dim)


def _is_plain(value: float, number: int) -> bool:
    return type(value) is not Term and value == number


def _term(
    value: float,
    op: str,
    args: tuple[float, ...],
    dim: Dim,
    symbol: str = "",
    note: str = "",
    source: str = "",
) -> float:
    if not is_tracing():
        return value
    term = Term(value)
    term.op, term.args, term.dim = op, args, dim
    term.symbol, term.note, term.source = symbol, note, source
    return term


@lru_cache(maxsize=1024)
def _times(a: Dim, b: Dim) -> Dim:
    return Dim(a.force + b.force, a.length + b.length)


@lru_cache(maxsize=1024)
def _over(a: Dim, b: Dim) -> Dim:
    return Dim(a.force - b.force, a.length - b.length)


@lru_cache(maxsize=1024)
def _raised(dim: Dim, power: float) -> Dim:
    return Dim(dim.force * power, dim.length * power)


def _scaled(dim: Dim) -> Dim:
    """A multiple of an angle is shown in radians."""
    return _times(dim, NUMBER) if dim.degrees else dim


def dim_of(value: float) -> Dim:
    return value.dim if isinstance(value, Term) else NUMBER


class tracing:
    """`with tracing():` records the working of everything computed inside, and `tracing(False)` pauses."""

    def __init__(self, on: bool = True) -> None:
        self._on = on

    def __enter__(self) -> None:
        self._token = _TRACING.set(self._on)

    def __exit__(self, *_: object) -> None:
        _TRACING.reset(self._token)


def given(symbol: str, value: float, dim: Dim = NUMBER, note: str = "") -> float:
    """An input. `symbol` is `base` or `base_subscript`, such as `t_g`, `φ` or `F_y,g`."""
    return _term(value, "given", (), dim, symbol, note) if is_tracing() else value


def constant(value: float, dim: Dim) -> float:
    """A number with a unit, such as the 25 mm in L_n = δ + 25."""
    return _term(value, "constant", (), dim) if is_tracing() else value


def step(symbol: str, value: float, source: str = "", note: str = "") -> float:
    """Name an intermediate result, so that it prints on a line of its own with its equation number."""
    if type(value) is Term:
        return _term(value, "step", (value,), value.dim, symbol, note, source)
    return value


def solved(
    symbol: str, root: float, dim: Dim, sides: Callable[[float], tuple[float, float]], source: str = ""
) -> float:
    """A root found numerically. `sides(root)` gives both sides of its equation, for a reader to verify."""
    if not is_tracing():
        return root
    return _term(root, "solved", sides(given(symbol, root, dim)), dim, symbol, "", source)


def _function(op: str, function: Callable[[float], float], dim: Dim = NUMBER) -> Callable[[float], float]:
    def apply(x: float) -> float:
        return _term(function(x), op, (x,), dim) if type(x) is Term else function(x)

    return apply


sin = _function("sin", math.sin)
cos = _function("cos", math.cos)
tan = _function("tan", math.tan)
atan = _function("atan", math.atan, ANGLE)
tanh = _function("tanh", math.tanh)
log = _function("log", math.log)


def sqrt(x: float) -> float:
    if type(x) is Term:
        return _term(math.sqrt(x), "sqrt", (x,), _raised(x.dim, 0.5))
    return math.sqrt(x)


def hypot(x: float, y: float) -> float:
    return sqrt(x**2 + y**2)


def _chosen(op: str, choice: float, values: tuple[float, ...]) -> float:
    for value in values:
        if type(value) is Term:
            return _term(choice, op, values, value.dim)
    return choice


def least(*values: float) -> float:
    if is_tracing():
        return _chosen("min", min(values), values)
    return min(values)


def greatest(*values: float) -> float:
    if is_tracing():
        return _chosen("max", max(values), values)
    return max(values)


def pi() -> float:
    return given("π", math.pi)


def walk(*roots: float) -> Iterator[Term]:
    """Every term under the roots, once, each after the terms that it uses."""
    found: dict[int, Term] = {}
    _gather(roots, found)
    return iter(found.values())


def _gather(values: tuple[float, ...], found: dict[int, Term]) -> None:
    for value in values:
        if type(value) is Term and (key := id(value)) not in found:
            if value.args:
                _gather(value.args, found)
            found[key] = value


def same_dimension(*values: float) -> bool:
    """Whether the values may be added or compared. A plain zero goes with anything."""
    dims = [dim_of(value) for value in values if not _is_plain(value, 0)]
    return all(abs(d.force - dims[0].force) + abs(d.length - dims[0].length) < 1e-9 for d in dims)


def dimension_faults(*roots: float) -> list[Term]:
    """Terms that add unlike units or take the sine of a length: a wrong formula, or a value not `given`."""
    return [
        term
        for term in walk(*roots)
        if (term.op in ("+", "-", "min", "max", "solved") and not same_dimension(*term.args))
        or (term.op in ("sin", "cos", "tan", "atan", "tanh", "log") and not same_dimension(*term.args, 1.0))
    ]
