"""The stability checks that size a brace: Zaboli's, the notional load method and Takeuchi's.

The generators yield the check that is cheapest and most often fails first, and compute nothing ahead, so a
search may stop at the first failure.
"""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from brbdetail.calc.check import Check
from brbdetail.calc.terms import (
    FORCE,
    LENGTH,
    given,
    greatest,
    step,
)
from brbdetail.designer.stability import hinges
from brbdetail.designer.stability import springs_and_hinges as parts
from brbdetail.designer.stability.inputs import GussetEnd
from brbdetail.designer.stability.model import StabilityModel
from brbdetail.designer.stability.springs_and_hinges import drift
from brbdetail.formulas import nlyl
from brbdetail.formulas.common import modulus
from brbdetail.formulas.zaboli import strength as thesis
from brbdetail.project.dimensions import dimension
from brbdetail.project.settings import Settings

ELASTIC_GUSSET_LIMIT = "N-lim1"
_THESIS_OURS = "Imperfections are NLYL's angles times the local length; section moduli are elastic."
_BOTH_ENDS = (
    "The members are in series with each gusset. The weaker gusset's strength stands for both, and the "
    "weakest hinge for the neck."
)
_NLYL_OURS = (
    "k is 1 on a beam that is free to twist, and the critical load is no more than the thesis's. "
    + _BOTH_ENDS
)
_TAKEUCHI_OURS = (
    "The springs are the thesis's, in series with the members, and ξκ_Rg is capped at 1; a_t + e is "
    "L_0/1000; M_0 counts the brace's flexibility; the hinges' moments are taken at the limit load."
)


class EndStability(NamedTuple):
    Kg: float
    Leg: float
    xig: float
    Ks: float


class BraceStability(NamedTuple):
    Kn: float
    Ncrc: float
    Ncrs: float
    xin: float
    Kgeq: float
    Mh: float
    Lcz: float


def gusset_imperfection(
    L_eg: float, theta_0: float, L_BRB: float, settings: Settings, offsets: bool
) -> float:
    if offsets:
        return thesis.gusset_offset(dimension("LBRB", L_BRB), L_eg, drift(settings))
    return step(
        "x_ig",
        L_eg * nlyl.buckling_angle(theta_0, drift(settings)),
        "Thesis Eq 4.2, as an angle",
        "imperfection at the gusset",
    )


def _uses_offsets(settings: Settings) -> bool:
    return settings.stability.imperfection == "offsets"


def end_values(end: GussetEnd, theta_0: float, L_BRB: float, settings: Settings) -> EndStability:
    gusset = parts.gusset(end, settings)
    x_ig = gusset_imperfection(gusset.L_eg, theta_0, L_BRB, settings, _uses_offsets(settings))
    return EndStability(float(gusset.K_g), float(gusset.L_eg), float(x_ig), gusset.K_s)


def gusset_checks(
    end: GussetEnd, P_max: float, theta_0: float, L_BRB: float, settings: Settings, exact: bool = True
) -> Iterator[Check]:
    """NLYL-GB and GB: the gusset sways on two yield lines. With angles, a shorter L_BRB is safe.

    `exact` is as in `BraceModel`.
    """
    gusset, P = parts.gusset(end, settings), dimension("Pmax", P_max)
    notional, elastic = gusset.notional, gusset.elastic
    if not exact:
        notional, elastic = hinges.up_to(notional, P), hinges.up_to(elastic, P)
    cure = "thicken or stiffen the gusset, or bring the brace's end nearer the frame"
    far = greatest(dimension("c2", end.c_2), dimension("L2", end.L_2), dimension("L3", end.L_3))
    L_ave = nlyl.average_length(dimension("L1", end.L_1), far, dimension("c1", end.c_1))
    capacity = nlyl.gusset_buckling(
        modulus(),
        nlyl.buckling_angle(theta_0, drift(settings)),
        L_ave,
        dimension("tg", end.t_g),
        given("b_ga", end.b_ga, LENGTH, "dispersion width inside the plate"),
        notional,
        step("η", L_ave / dimension("LBRB", L_BRB), "NLYL Eq 32"),
    )
    yield Check(
        "NLYL-GB",
        "Gusset buckling under the yield line",
        "NLYL Eq 32",
        P,
        capacity,
        FORCE,
        governs=settings.stability.nlyl == "governs",
        method="NLYL",
        cure=cure,
        ours="In Eq 9, a is L_1, c is c_1 and b is the longest distance; b_gf is the shortest yield line.",
    )
    x_ig = gusset_imperfection(gusset.L_eg, theta_0, L_BRB, settings, _uses_offsets(settings))
    capacity = thesis.gusset_buckling(x_ig, gusset.N_crg, elastic)
    governs = settings.stability.thesis == "governs"
    yield Check(
        "GB",
        "Gusset buckling",
        "Thesis Eq 4.13",
        P,
        capacity,
        FORCE,
        governs=governs,
        method="Zaboli",
        cure=cure,
        ours=_thesis_ours(settings),
    )


def _thesis_ours(settings: Settings) -> str:
    return "Section moduli are elastic." if _uses_offsets(settings) else _THESIS_OURS


def brace_values(model: StabilityModel) -> BraceStability:
    x_in = model.neck_imperfection(_uses_offsets(model.settings))
    K_n, N_crc, N_crs, K_eq = map(float, (model.K_n, model.N_crc, model.N_crs, model.strut.K_g))
    return BraceStability(
        K_n, N_crc, N_crs, float(x_in), K_eq, hinges.weakest_moment(model.assembly), float(model.strut.L_c)
    )


def mechanism_checks(model: StabilityModel) -> Iterator[Check]:
    """N-lim1, N-lim2, BGF-C, BGF-S and NLYL-PF: the brace and its two gussets fail together."""
    assembly, settings, roles = model.assembly, model.settings, model.settings.stability
    cure = "enlarge the casing, widen the neck or lengthen the insert"
    if model.apex is not None:
        cure += ", or brace the beam against twisting"
    plates = "thicken or stiffen the gussets, " + cure
    if any(end.frame and g.K_s < g.K_plate for end, g in zip(assembly.ends, model.gussets, strict=True)):
        plates += ", or use a beam and column with thicker webs"
    limit = partial(Check, demand=model.P_max, dim=FORCE, cure=plates)

    loads = model.takeuchi_limits()
    check = partial(limit, method="Takeuchi", governs=roles.takeuchi == "governs", ours=_TAKEUCHI_OURS)
    title = "Hinges at the casing's ends, on elastic gussets"
    yield check(ELASTIC_GUSSET_LIMIT, title, "Takeuchi Eq 5", capacity=next(loads), cure=cure)
    title = "Hinges at the casing's ends and in the gussets"
    yield check("N-lim2", title, "Takeuchi Eq 9, 15, 16", capacity=next(loads))

    loads, ours = model.interactive_failure(_uses_offsets(settings)), f"{_thesis_ours(settings)} {_BOTH_ENDS}"
    check = partial(limit, method="Zaboli", governs=roles.thesis == "governs", ours=ours)
    yield check("BGF-C", "Brace and gussets fail together, C mode", "Thesis Eq 4.48", capacity=next(loads))
    yield check("BGF-S", "Brace and gussets fail together, S mode", "Thesis Eq 4.49", capacity=next(loads))

    check = partial(limit, method="NLYL", governs=roles.nlyl == "governs", ours=_NLYL_OURS)
    title = "Plastic failure over the yield line"
    yield check("NLYL-PF", title, "NLYL Eq 23", capacity=model.notional_load_limit())
