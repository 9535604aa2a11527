"""A brace on its two gussets, as each of the three stability methods sees it."""

import math
from collections.abc import Iterator

from brbdetail.calc.lazy import lazy
from brbdetail.calc.terms import (
    FORCE,
    INERTIA,
    LENGTH,
    STRESS,
    given,
    greatest,
    least,
    step,
)
from brbdetail.designer.stability import hinges
from brbdetail.designer.stability import springs_and_hinges as parts
from brbdetail.designer.stability.apex import LeaningApex
from brbdetail.designer.stability.inputs import BraceModel, GussetEnd
from brbdetail.designer.stability.springs_and_hinges import GussetSprings, drift, gap, slack_angle
from brbdetail.designer.stability.stepped_strut import StrutLength
from brbdetail.formulas import nlyl, supports, takeuchi
from brbdetail.formulas.collapse import Hinge, net, weaker
from brbdetail.formulas.common import modulus
from brbdetail.formulas.zaboli import strength as thesis
from brbdetail.formulas.zaboli.critical_loads import Mode, Strut, critical_load, lowest_critical_load
from brbdetail.formulas.zaboli.springs import equivalent_gusset_stiffness, in_series
from brbdetail.project.dimensions import dimension
from brbdetail.project.settings import Settings


def torsional_bracing(assembly: BraceModel, end: GussetEnd) -> float:
    """What holds the beam at `end` against twisting, if a gusset on its other side asks as much."""
    if end.beam is None:
        return 0.0
    L_1 = end.L_e + (assembly.L_BRB - assembly.L_sc) / 2
    return end.beam.gussets * nlyl.torsional_bracing(assembly.P_max, L_1, assembly.L_sc)


class StabilityModel:
    """What every method takes from one brace."""

    def __init__(self, assembly: BraceModel, settings: Settings) -> None:
        self.assembly, self.settings = assembly, settings
        self.P_max = dimension("Pmax", assembly.P_max)
        self.L_BRB, self.L_sc = dimension("LBRB", assembly.L_BRB), dimension("Lsc", assembly.L_sc)
        self.L_c = step("L_cz", (self.L_BRB - self.L_sc) / 2, "Thesis Figure 4.8", "connection zone")
        self.L_cs = self.L_c
        """The same with the core stretched, which is the imperfections' lever."""
        if stretch := assembly.neck.stretch:
            drawn = given("s_n", stretch, LENGTH, "how far the stretched core draws the neck out")
            self.L_cs = step("L_cs", self.L_c + drawn, note="connection zone, with the neck drawn out")
        self.EI_c = modulus() * given("I_c", assembly.neck.I_c, INERTIA, "connection zone")
        self.EI_r = modulus() * dimension("Isc", assembly.casing.I_sc)
        self.theta_0 = slack_angle(assembly.neck.L_x, settings, assembly.neck.play)
        self.gussets: tuple[GussetSprings, GussetSprings] = parts.gusset_pair(assembly, settings)
        self.K_n = parts.neck_spring(assembly, settings)

    @lazy
    def apex(self) -> int | None:
        """Which end, if either, is on a beam with no column."""
        return next((index for index, end in enumerate(self.assembly.ends) if end.beam), None)

    @lazy
    def strut(self) -> Strut:
        """The thesis's equivalent symmetrical brace, lengthened to where its springs act."""
        (lower, upper), L_c = self.gussets, self.L_c
        K_g = equivalent_gusset_stiffness(lower.K_end, upper.K_end)
        if setbacks := [gusset.setback for gusset in self.gussets if gusset.setback]:
            L_c = step(
                "L_cz*", L_c + sum(setbacks) / 2, supports.SOURCE, "connection zone, out to the springs"
            )
        return Strut(self.EI_c, self.EI_r, L_c, self.L_sc, K_g, self.K_n)

    @lazy
    def N_crc(self) -> float:
        return self._critical_load("C")

    @lazy
    def N_crs(self) -> float:
        return self._critical_load("S")

    def _critical_load(self, mode: Mode) -> float:
        """The strut's, less what the tension leg fails to balance. N_crc is no more than the whole pair's."""
        N_cr = critical_load(self.strut, mode)
        for end, gusset, far in zip(self.assembly.ends, self.gussets, self.gussets[::-1], strict=True):
            if N_cr > 0 and end.beam and math.isfinite(end.beam.tension):
                bending = in_series(self.EI_c / self.L_c, 3 * self.EI_r / self.L_BRB)
                leg = step("K_leg", in_series(in_series(gusset.K_plate, self.K_n), bending), supports.SOURCE)
                L_e = given("L_e,ap", end.L_e, LENGTH, "the apex's work point to the brace's tip")
                apex = LeaningApex(end.beam, self.P_max, L_e, self.L_c, gusset.K_s, leg)
                N_cr = apex.critical_load(f"N_cr{mode.lower()}*", N_cr)
                if mode == "S":
                    return N_cr
                return apex.pair_load("N_crp", N_cr, float(far.K_end), self._leg(far, gusset))
        return N_cr

    def _leg(self, far: GussetSprings, apex: GussetSprings) -> list[StrutLength]:
        """From the far gusset's spring to the apex gusset's fold, which has no part of the beam's spring."""
        EI_c, L_c, K_n = float(self.EI_c), float(self.L_c), float(self.K_n)
        return [
            StrutLength(L_c + float(far.setback), EI_c, K_n),
            StrutLength(float(self.L_sc), float(self.EI_r), K_n),
            StrutLength(L_c, EI_c, float(1 / (1 / apex.K_end - 1 / apex.K_s))),
        ]

    def _no_more_than_the_strut(self, symbol: str, N_cr: float) -> float:
        strut = given(
            "N_cr,t", min(self.N_crc, self.N_crs), FORCE, "the lesser of the thesis's N_crc and N_crs"
        )
        return step(symbol, least(N_cr, strut), supports.SOURCE, "on the real members")

    def neck_imperfection(self, offsets: bool) -> float:
        if offsets:
            L_g = greatest(self.gussets[0].L_eg, self.gussets[1].L_eg)
            return thesis.neck_offset(self.L_BRB, L_g, self.theta_0, self.L_c, drift(self.settings))
        angle = nlyl.failure_angle(self.theta_0, drift(self.settings))
        return step("x_in", self.L_c * angle, "Thesis Eq 4.3, as an angle", "imperfection at the neck")

    def interactive_failure(self, offsets: bool) -> Iterator[float]:
        """N_BGF(c), then N_BGF(s). The literal offsets have the casing's bow in them already."""
        x = self.neck_imperfection(offsets)
        if not offsets:
            x = x * self.L_cs / self.L_c + self.L_sc / 1000
            x = step("x_ib", x, supports.SOURCE, "with the neck drawn out, and the casing's bow")
        gusset, neck = self.thesis_hinges()
        yield thesis.c_mode_failure(x, self.N_crc, gusset, neck)
        yield thesis.s_mode_failure(x, self.N_crs, gusset, neck, self.L_sc, self.L_BRB)

    def thesis_hinges(self) -> tuple[Hinge, Hinge]:
        """The weaker gusset, and the weakest hinge beyond it, at first yield."""
        assembly, gusset = self.assembly, weaker(self.gussets[0].elastic, self.gussets[1].elastic)
        section, casing = self._weak_section(elastic=True), hinges.casing_moment(assembly, elastic=True)
        return gusset, self._weakest(hinges.elastic_neck(assembly), section, casing)

    def _plastic_hinge(self, factor: float, stiffened: bool, M_0: float = 0.0) -> Hinge:
        """The weakest hinge beyond the gusset, under a resistance `factor`."""
        neck, casing = (
            hinges.restrainer_end(self.assembly, factor, stiffened),
            hinges.casing_moment(self.assembly),
        )
        return self._weakest(neck, self._weak_section(factor, M_0=M_0), casing and factor * casing)

    def _weakest(self, neck: Hinge, section: Hinge | None, casing: float | None) -> Hinge:
        hinge = hinges.weakest(neck, section, casing)
        return hinge if self.assembly.exact else hinges.up_to(hinge, self.P_max)

    def _weak_section(self, factor: float = 1, elastic: bool = False, M_0: float = 0.0) -> Hinge | None:
        """The end's own weak section, as the moment at the neck when it hinges.

        It stands nearer the members than the neck, so the axial force has a shorter lever there, and the
        moment from drift, which is `M_0` at the neck, is greater.
        """
        if (weak := self.assembly.neck.weak) is None:
            return None
        hinge, behind = hinges.section_hinge(weak, "h", factor, elastic), greatest(*self._behind)
        arm = step("a_h", behind + given("l_h", weak.distance, LENGTH, f"tip to {weak.name}"))
        share = step("r_h", arm / (behind + self.L_cs), note="its lever, as a share of the neck's")
        if not M_0:
            return Hinge(lambda N: hinge.moment(N) / share, hinge.squash)
        L_0 = self.zone_lengths[2]
        there = step("M_0h", M_0 * (L_0 - 2 * arm) / (L_0 - 2 * (behind + self.L_c)), "Takeuchi Figure 17")
        return Hinge(lambda N: M_0 + net(hinge.moment(N), there) / share, hinge.squash)

    @lazy
    def _behind(self) -> tuple[float, ...]:
        """From each tip to the members' faces, or to the centroid of a beam that twists."""
        return tuple(
            given(f"L_e,{n}", end.L_e, LENGTH, f"work point to the {name} tip")
            if end.beam
            else given(f"L_1,{n}", end.L_1, LENGTH, f"{name} tip to a member's face")
            for n, name, end in zip((1, 2), ("lower", "upper"), self.assembly.ends, strict=True)
        )

    @lazy
    def zone_lengths(self) -> tuple[float, float, float]:
        """Takeuchi's ξ_1, ξ_2 and L_0."""
        one, two = self._behind
        source = "Takeuchi Figure 9"
        L_0 = step("L_0", self.L_BRB + one + two, source, "between the members")
        return step("ξ_1", (self.L_c + one) / L_0, source), step("ξ_2", (self.L_c + two) / L_0, source), L_0

    def notional_load_limit(self) -> float:
        ends = self.assembly.ends
        stiffened = self.gussets[0].stiffened and self.gussets[1].stiffened
        stated = self.settings.stability.beam_torsional_bracing
        held = stiffened and all(stated >= torsional_bracing(self.assembly, end) for end in ends)
        k = given(
            "k", 0.7 if held else 1.0, note="0.7 only with stiffened gussets on beams that cannot twist"
        )
        return nlyl.plastic_failure(
            nlyl.failure_angle(self.theta_0, drift(self.settings)),
            self.L_cs,
            self.L_BRB,
            self._no_more_than_the_strut("N_eB*", nlyl.global_buckling_load(self.EI_r, k, self.L_BRB)),
            weaker(self.gussets[0].notional, self.gussets[1].notional),
            self._plastic_hinge(nlyl.resistance_factor(), stiffened),
        )

    def takeuchi_limits(self) -> Iterator[float]:
        """N_lim1, then N_lim2."""
        xi_1, xi_2, L_0 = self.zone_lengths
        EI_c, EI_r, (lower, upper), source = self.EI_c, self.EI_r, self.gussets, "Takeuchi Eq 12"
        K_1 = step(
            "K_Rg1",
            least(lower.K_end, takeuchi.KAPPA_CAP * EI_c / (xi_1 * L_0)),
            "Takeuchi section 7",
            "lower spring, capped",
        )
        K_2 = step(
            "K_Rg2",
            least(upper.K_end, takeuchi.KAPPA_CAP * EI_c / (xi_2 * L_0)),
            "Takeuchi section 7",
            "upper spring, capped",
        )
        one = takeuchi.Zone(xi_1, step("κ_1", K_1 * xi_1 * L_0 / EI_c, source))
        two = takeuchi.Zone(xi_2, step("κ_2", K_2 * xi_2 * L_0 / EI_c, source))
        xi = takeuchi.longer_zone(xi_1, xi_2)
        K_Rg = step("K_Rg", least(K_1, K_2), "Takeuchi section 9")
        strut = Strut(EI_c, EI_r, xi * L_0, (1 - 2 * xi) * L_0, K_Rg, self.K_n)
        N_crB = lowest_critical_load(strut, "N_crB", "Takeuchi Eq 17, 18")
        if self.apex is not None:  # his spring stands at the beam's centroid, and the gusset's does not
            N_crB = self._no_more_than_the_strut("N_crB*", N_crB)
        a_r = takeuchi.imperfection(
            L_0, gap(self.settings), self.theta_0, (greatest(*self._behind) + self.L_cs) / L_0
        )
        M_0 = takeuchi.drift_moment(
            drift(self.settings),
            self.theta_0,
            least(xi_1, xi_2),
            greatest(K_1, K_2),
            self.K_n,
            L_0,
            EI_c,
            EI_r,
        )
        neck, end = self.assembly.neck, self._plastic_hinge(1, stiffened=False, M_0=M_0)
        N_crr = takeuchi.connection_load(
            takeuchi.elastic_connection_load(EI_c, L_0, one, two),
            dimension("Aj", neck.A),
            given("F_ye", neck.F_ye, STRESS, "R_y F_y"),
        )
        yield takeuchi.first_limit(a_r, N_crB, N_crr, end, M_0)
        yield takeuchi.second_limit(a_r, N_crB, xi_1, xi_2, (lower.plastic, upper.plastic), end, M_0)
