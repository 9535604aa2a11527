"""A pinned brace under its own weight and an axial force, solved to the second order.

The moment in each of the strut's segments obeys M'' + k² M = −q, with k² = N / EI. The brace is symmetrical,
each zone starts at an angle θ_i to the chord, and the casing is bowed in a parabola. The solution is ours.
"""

from collections.abc import Callable
from typing import NamedTuple

from brbdetail.calc.terms import (
    FORCE,
    Angle,
    Force,
    Length,
    Moment,
    Stiffness,
    cos,
    least,
    sin,
    solved,
    sqrt,
    step,
    tan,
    tracing,
)
from brbdetail.formulas.roots import find_root
from brbdetail.formulas.zaboli.critical_loads import Strut

SOURCE = "Beam-column theory"
_NEAR = 1e-6
"""The moments are 0 ÷ 0 at no load and unbounded at the critical one, so a root is sought this far inside."""


class PinnedSpan(NamedTuple):
    """A `strut` with no moment at its ends, a load `w` across it, and its imperfections."""

    strut: Strut
    w: Stiffness
    theta_i: Angle
    bow: Length


def _wave_numbers(strut: Strut, N: Force) -> tuple[float, float]:
    return step("k_c", sqrt(N / strut.EI_c), SOURCE), step("k_r", sqrt(N / strut.EI_r), SOURCE)


def _casing_load(span: PinnedSpan, N: Force) -> Stiffness:
    return step("q", span.w + 8 * N * span.bow / span.strut.L_r**2, SOURCE, "weight, and the bow as a load")


def neck_moment(span: PinnedSpan, N: Force) -> Moment:
    """At the casing's mouth, under an axial force `N` below the critical load.

    Args:
        span: The brace, its load and its imperfections.
        N: Axial compression.
    """
    _, _, L_c, L_r, _, K_n = span.strut
    k_c, k_r = _wave_numbers(span.strut, N)
    t_r = step("τ_r", tan(k_r * L_r / 2), SOURCE)
    shear = N * (span.theta_i - 4 * span.bow / L_r) + span.w * L_c / 2 + _casing_load(span, N) * t_r / k_r
    return step("M_nk", shear / (k_c / tan(k_c * L_c) - k_r * t_r - N / K_n), SOURCE, "moment at the neck")


def zone_moment(span: PinnedSpan, N: Force, distance: Length) -> Moment:
    """At a `distance` from the pin, between it and the casing, under an axial force `N`.

    Args:
        span: The brace, its load and its imperfections.
        N: Axial compression.
        distance: From the pin.
    """
    k_c = _wave_numbers(span.strut, N)[0]
    moment = neck_moment(span, N) * sin(k_c * distance) / sin(k_c * span.strut.L_c)
    return step("M_z", moment, SOURCE, "moment between the pin and the casing")


def midspan_moment(span: PinnedSpan, N: Force) -> Moment:
    """In the middle of the casing, under an axial force `N`.

    Args:
        span: The brace, its load and its imperfections.
        N: Axial compression.
    """
    k_r = _wave_numbers(span.strut, N)[1]
    level = _casing_load(span, N) / k_r**2
    moment = (neck_moment(span, N) + level) / cos(k_r * span.strut.L_r / 2) - level
    return step("M_mid", moment, SOURCE, "moment at midspan")


def limit_load(
    symbol: str, demand: Callable[[Force], Moment], capacity: Callable[[Force], Moment], top: Force
) -> Force:
    """The axial force at which a moment reaches its capacity.

    Args:
        symbol: The name under which it is printed.
        demand: The moment, as a function of the axial force.
        capacity: The same for the section's strength.
        top: The lesser of the critical and the squash load.
    """

    def excess(N: float) -> float:
        return (demand(N) - capacity(N)) * (1 - N / top)

    low, high = _NEAR * float(top), (1 - _NEAR) * float(top)
    if top <= 0 or (f_low := excess(low)) >= 0:
        return step(symbol, least(top, 0 * top), SOURCE, "it cannot carry its own weight")
    if (f_high := excess(high)) <= 0:
        return step(symbol, top, SOURCE, "no hinge forms below this load")
    with tracing(False):
        root = find_root(excess, low, f_low, high, f_high)
    return solved(symbol, root, FORCE, lambda N: (demand(N), capacity(N)), SOURCE)
