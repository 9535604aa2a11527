"""Shear lugs, ACI 318-19 17.11, in cracked normal-weight concrete. Strengths are design strengths."""

from brbdetail.calc.clause import clause, rule
from brbdetail.calc.terms import Force, Length, Ratio, Stress, given, greatest, least, sqrt, step
from brbdetail.formulas.aci.anchors import ACI_318, CONE, PSI, root_strength, usable_strength
from brbdetail.formulas.common import phi
from brbdetail.project.text.units import INCH

GROUT_HOLES = rule(ACI_318, "17.11.1.2")


@clause(ACI_318, "17.11.2.2")
def uplift_factor(T: Force, n: Ratio, N_sa: Force) -> Ratio:
    """ψ_brg,sl under the net uplift `T`, with `n` anchors in tension that each have the strength `N_sa`."""
    return step("ψ_brg", greatest(0.0, 1 - T / (n * N_sa)))


@clause(ACI_318, "17.11.2")
def bearing(f_c: Stress, b: Length, h: Length, t: Length, psi: Ratio = 1.0) -> Force:
    """Of the concrete against an unstiffened lug.

    Args:
        f_c: Strength of the concrete.
        b: Width of the lug.
        h: Its depth in the concrete.
        t: Its thickness.
        psi: The factor for axial force.
    """
    return phi(0.65) * 1.7 * usable_strength(f_c) * step("A_ef", b * least(h, 2 * t)) * psi


@clause(ACI_318, "17.11.2.4")
def shear_between(f_c: Stress, b: Length, clear: Length) -> Force:
    """Of the concrete under two lugs of width `b` that stand `clear` apart, for one lug's share."""
    return phi(0.65) * 0.2 * usable_strength(f_c) * b * clear


@clause(ACI_318, "17.11.3")
def breakout(
    f_c: Stress, b: Length, h: Length, c_a1: Length, c_a2: Length, h_a: Length, parallel: bool = False
) -> Force:
    """Of the concrete between a lug and an edge, with no edge reinforcement.

    Args:
        f_c: Strength of the concrete.
        b: Width of the lug, as that edge sees it.
        h: Its depth in the concrete.
        c_a1: From the lug's face to that edge; from its centre, if the shear runs along the edge.
        c_a2: From each of its ends to the edges that are square to that one.
        h_a: Thickness of the concrete.
        parallel: Whether the shear runs along the edge, rather than towards it.
    """
    if max(c_a2, h_a) < 1.5 * c_a1:
        c_a1 = step("c'_a1", greatest(c_a2, h_a) / 1.5, note="in a narrow, thin member (17.7.2.1.2)")
    reach = 1.5 * c_a1
    A_Vc = step("A_Vc", (b + 2 * least(reach, c_a2)) * least(h + reach, h_a) - b * h)
    k = given("k_V", 9 * (PSI * INCH) ** 0.5, CONE, "9 in inch-pound units")
    V_b = step("V_b", k * root_strength(f_c) * c_a1**1.5)
    side = 2.0 if parallel else step("ψ_ed,V", least(1.0, 0.7 + 0.3 * c_a2 / reach))
    psi_h = step("ψ_h,V", greatest(1.0, sqrt(reach / h_a)))
    return phi(0.65) * step("V_cb", A_Vc / step("A_Vco", 4.5 * c_a1**2) * side * psi_h * V_b)


@clause(ACI_318, "17.11.1.1.8")
def least_embedment(h_sl: Length, c_sl: Length) -> Length:
    """Of anchors in tension, beside a lug `h_sl` deep in the concrete and `c_sl` from their nearest row."""
    return step("h_ef,min", 2.5 * greatest(h_sl, c_sl))
