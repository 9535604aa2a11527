"""A brace in the frame's plane, where its own weight bends it."""

from collections.abc import Iterator
from typing import NamedTuple

from brbdetail.calc.check import Check
from brbdetail.calc.terms import FORCE, INERTIA, LENGTH, MODULUS, MOMENT, STIFFNESS, given, least, step
from brbdetail.designer.stability import hinges
from brbdetail.designer.stability.inputs import BraceModel, WeakSection
from brbdetail.designer.stability.springs_and_hinges import gap, slack_angle
from brbdetail.formulas import beam_column, nlyl
from brbdetail.formulas.collapse import collapse_load
from brbdetail.formulas.common import modulus
from brbdetail.formulas.zaboli import springs
from brbdetail.formulas.zaboli.critical_loads import Strut, critical_load
from brbdetail.project.dimensions import dimension
from brbdetail.project.settings import Settings

_CURE = "deepen the joint section, lengthen the insert or enlarge the casing"


class InPlaneEnd(NamedTuple):
    """A brace's end, from its *hold* (the pin, the last bolts or the gusset's cut edge) to the neck."""

    D_j: float
    t_j: float
    length: float
    """From the hold to where the neck's free length begins."""
    weak: WeakSection
    """Its `distance` is from the hold."""
    play: float = 0.0
    """The angle that the holes' clearance allows."""


class _Plane:
    """What both kinds of hold take from one brace."""

    def __init__(self, assembly: BraceModel, end: InPlaneEnd, settings: Settings) -> None:
        neck, weak, E = assembly.neck, end.weak, modulus()
        self.P_max = dimension("Pmax", assembly.P_max)
        self.w = given(
            "w", assembly.casing.load, STIFFNESS, "weight across the brace, for each unit of length"
        )
        self.neck = WeakSection(
            "the neck, in plane", 0.0, neck.F_ye, end.t_j, neck.t_c, end.D_j, neck.B_j * neck.t_c
        )
        inertia = (end.t_j * end.D_j**3 + (neck.B_j - end.t_j) * neck.t_c**3) / 12
        Z_n = given("Z_ip", inertia / (end.D_j / 2), MODULUS, "neck, elastic, in the frame's plane")
        own = (weak.breadth * (weak.outer**3 - weak.inner**3) + weak.middle * weak.inner**2) / 12
        self.EI_c = E * given("I_ip", min(inertia, own), INERTIA, "the least from hold to casing, in plane")
        self.EI_r, self.L_sc = E * dimension("Isc", assembly.casing.I_sc), dimension("Lsc", assembly.L_sc)
        stretch = given("s_n", neck.stretch, LENGTH, "how far the stretched core draws the neck out")
        L_n = step("L_ns", dimension("Ln", neck.L_n) + stretch, note="the neck, drawn out")
        self.link = step("L_p", given("l_p", end.length, LENGTH, "hold to neck") + L_n, note="hold to casing")
        sizes, cap = (dimension("Dj", end.D_j), dimension("tj", end.t_j)), given("t_cp", neck.t_cap, LENGTH)
        self.K_n = springs.neck_stiffness(E, *sizes, Z_n, L_n, dimension("Lx", neck.L_x), gap(settings), cap)
        self.theta_0 = slack_angle(neck.L_x, settings, end.play)
        self.holds_moment = neck.L_x / end.D_j >= nlyl.LONG_INSERT - springs.ROUNDING

    def strut(self, K_g: float) -> Strut:
        return Strut(self.EI_c, self.EI_r, self.link, self.L_sc, K_g, self.K_n)


def pinned_checks(assembly: BraceModel, end: InPlaneEnd, settings: Settings) -> Iterator[Check]:
    """The pins hold no moment, so one hinge anywhere between them makes a mechanism."""
    plane = _Plane(assembly, end, settings)
    strut = plane.strut(given("K_pin", 0.0, MOMENT, "a pin holds no moment"))
    N_cr = critical_load(strut, "C")
    bow = casing_bow(plane.L_sc, assembly.core.gap_D or settings.brace.debonding_gap)
    span = beam_column.PinnedSpan(strut, plane.w, nlyl.failure_angle(plane.theta_0, 0.0), bow)
    neck, weak = (
        hinges.section_hinge(s, tag, elastic=True) for s, tag in ((plane.neck, "n"), (end.weak, "h"))
    )
    at = given("a_h", end.weak.distance, LENGTH, f"pin to {end.weak.name}")
    capacity = least(
        beam_column.limit_load(
            "N_ip,n", lambda N: beam_column.neck_moment(span, N), neck.moment, least(N_cr, neck.squash)
        ),
        beam_column.limit_load(
            "N_ip,h", lambda N: beam_column.zone_moment(span, N, at), weak.moment, least(N_cr, weak.squash)
        ),
    )
    ours = (
        "The brace spans from pin to pin under its own weight, with its imperfections, to the second order."
    )
    title, source = "Pins and necks make a mechanism in the frame's plane", beam_column.SOURCE
    yield Check("pin-mechanism", title, source, plane.P_max, capacity, FORCE, cure=_CURE, ours=ours)
    if M_y := hinges.casing_moment(assembly, elastic=True):
        capacity = beam_column.limit_load(
            "N_ip,B", lambda N: beam_column.midspan_moment(span, N), lambda _: M_y, N_cr
        )
        title, cure = "Bending of the casing, from pin to pin", "enlarge the casing, or bolt or weld the ends"
        yield Check("pin-casing", title, source, plane.P_max, capacity, FORCE, cure=cure, ours=ours)


def fixed_check(assembly: BraceModel, end: InPlaneEnd, settings: Settings) -> Check:
    """Welds or bolts hold a moment, so a mechanism needs hinges at the hold and at the casing's mouth."""
    plane = _Plane(assembly, end, settings)
    strip = min(e.t_g * e.B_e**3 / 12 / e.L_e for e in assembly.ends)
    K_g = given("K_g,ip", float(modulus()) * strip, MOMENT, "E t_g B_e³ / 12 L_e, of the softer gusset")
    N_cr = critical_load(plane.strut(K_g), "C")
    sway = given("θ_ip", assembly.end_rotation, note="how far the swaying frame turns the brace's end")
    x = step("x_ip", plane.link * nlyl.failure_angle(plane.theta_0, sway), "NLYL Eq 7")
    M_w = step("M_w", plane.w * (plane.L_sc + plane.link) / 2 * plane.link, note="from the brace's weight")
    held, neck = (
        hinges.section_hinge(s, tag, elastic=True) for s, tag in ((end.weak, "h"), (plane.neck, "n"))
    )

    def moment(N: float) -> float:
        return held.moment(N) + neck.moment(N) if plane.holds_moment else held.moment(N)

    if not assembly.exact:
        held = hinges.up_to(held, assembly.P_max)
    N_0 = step("N_w", -M_w / x, note="the weight, as a force at the offset")
    capacity = collapse_load("N_ip", x, N_cr, moment, least(held.squash, neck.squash), "Thesis Eq 4.48", N_0)
    return Check(
        "in-plane",
        "Hinges at the gusset and the casing, in the frame's plane",
        "After thesis Eq 4.48",
        plane.P_max,
        capacity,
        FORCE,
        cure=_CURE,
        ours="The thesis's mechanism, turned into the frame's plane, with the brace's weight and the frame's "
        "sway. The neck's moment counts only with an insert of 2 D_j or more.",
    )


def casing_bow(L_sc: float, core_gap: float) -> float:
    """a_B: how far the core's thrust can lie from the casing's axis."""
    play = 2 * given("g_c", core_gap, LENGTH, "gap beside the yielding length")
    return step("a_B", L_sc / 1000 + play, note="crookedness and the core's play")
