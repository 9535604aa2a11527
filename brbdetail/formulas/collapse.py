"""The load at which an imperfect elastic path meets a plastic mechanism.

Zaboli's, the notional load and Takeuchi's limits all have this form. They differ in the imperfection, the
critical load and the hinges that they count.
"""

from collections.abc import Callable
from typing import Annotated, NamedTuple

from brbdetail.calc.terms import (
    FORCE,
    Area,
    Force,
    Length,
    Moment,
    Stress,
    greatest,
    least,
    solved,
    step,
    tracing,
)
from brbdetail.formulas.roots import find_root

Rigidity = Annotated[float, "N·mm²"]
"""E I"""


class Hinge(NamedTuple):
    """A section's moment capacity as a function of its axial force, up to its squash load."""

    moment: Callable[[float], float]
    squash: float


def rectangular_hinge(symbol: str, M_p: Moment, N_y: Force, source: str) -> Hinge:
    """M_p [1 − (N / N_y)²]

    Args:
        symbol: The name under which the result is printed.
        M_p: With no axial force.
        N_y: Squash load.
        source: The citation that is printed with it.
    """
    return Hinge(lambda N: step(symbol, M_p * (1 - (N / N_y) ** 2), source), N_y)


def cruciform_hinge(symbol: str, M_p: Moment, N_wy: Force, N_flange: Force, source: str) -> Hinge:
    """The plate on the bending axis carries the first N_wy with no loss of moment.

    Args:
        symbol: The name under which the result is printed.
        M_p: With no axial force.
        N_wy: Squash load of the plate on the bending axis.
        N_flange: Squash load of the rest.
        source: The citation that is printed with it.
    """

    def moment(N: float) -> float:
        if N_wy >= N:
            return M_p
        return step(symbol, M_p * (1 - ((N - N_wy) / N_flange) ** 2), source)

    return Hinge(moment, N_wy + N_flange)


def plate_pair_hinge(
    tag: str, F_y: Stress, b: Length, inner: Length, outer: Length, middle: Area = 0.0, elastic: bool = False
) -> Hinge:
    """Two plates, one each side of the bending axis. The axial force takes the steel nearest that axis first.

    Args:
        tag: The subscript of the symbols that it prints.
        F_y: The yield stress.
        b: The plates' breadth, along the axis.
        inner: The distance between their inner edges.
        outer: The distance over their outer edges.
        middle: Any steel between them. It carries axial force, and is given no moment.
        elastic: Whether to scale the moment down by the plates' shape factor, as the thesis designs.
    """
    source = "Plastic stress blocks"
    scale = F_y * b / 4
    if elastic:
        ratio = 2 * (outer**3 - inner**3) / (3 * outer * (outer**2 - inner**2))
        scale = step(f"f_{tag}", ratio, source, "elastic ÷ plastic modulus") * scale

    def moment(N: float) -> float:
        area = greatest(N / F_y - middle, 0) if middle else N / F_y
        depth = step(f"d_{tag}N", inner + area / b, source, "taken by the axial force")
        return step(f"M_{tag}r", scale * (outer**2 - depth**2), source)

    return Hinge(moment, step(f"N_y{tag}", F_y * (middle + b * (outer - inner)), source, "squash load"))


def weaker(first: Hinge, second: Hinge) -> Hinge:
    """The one that gives the lesser moment, at each axial force.

    Args:
        first: One hinge.
        second: The other.
    """
    if first is second:
        return first
    one, other = first.moment, second.moment
    return Hinge(lambda N: least(one(N), other(N)), least(first.squash, second.squash))


def net(M: Moment, M_0: Moment) -> Moment:
    """What is left of a moment capacity M after an initial moment M_0.

    Args:
        M: The capacity.
        M_0: Already there, from the drift across the frame.
    """
    return greatest(M - M_0, 0) if M < M_0 else M - M_0


def collapse_load(
    symbol: str,
    x: Length,
    N_cr: Force,
    moment: Callable[[float], float],
    squash: Force,
    source: str,
    N_0: Force = 0,
) -> Force:
    """The root of (N − N_0) x / (1 − N / N_cr) = moment(N), and no more than N_cr or the squash load.

    `moment` must not rise with N, so there is at most one root.

    Args:
        symbol: The name under which the result is printed.
        x: The imperfection.
        N_cr: The critical load.
        moment: What the mechanism's hinges carry, in N·mm, as a function of the axial force.
        squash: The least squash load.
        source: The citation that is printed with it.
        N_0: What the brace carries with no help from its hinges.
    """

    def excess(N: float) -> float:
        return (N - N_0) * x - (1 - N / N_cr) * moment(N)

    top, root = float(N_cr if N_cr < squash else squash), max(float(N_0), 0.0)
    with tracing(False):
        forms = top > N_0 and (f_top := excess(top)) > 0
        if forms and (f_low := excess(root)) < 0:
            root = find_root(excess, root, f_low, top, f_top)
    if not forms:
        return step(symbol, least(N_cr, squash), source, "no mechanism forms below this load")
    return solved(
        symbol, root, FORCE, lambda N: ((N - N_0 if N_0 else N) * x, (1 - N / N_cr) * moment(N)), source
    )
