"""Checks and chooses the bolted web splice at a hinge (Sabelli 2018)."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from brbdetail.calc.check import Check, all_pass, detailing_rule
from brbdetail.calc.clause import cite
from brbdetail.calc.terms import (
    FORCE,
    LENGTH,
    STRESS,
    constant,
    given,
    greatest,
    hypot,
    least,
    sqrt,
    step,
    tracing,
)
from brbdetail.designer.corners.fitting import off_k_areas
from brbdetail.designer.corners.shear_tab import bolt_pitch
from brbdetail.designer.model.bay import Support
from brbdetail.designer.model.criteria import electrode, strengths
from brbdetail.designer.model.splice import Splice
from brbdetail.formulas.aisc import bolts, clauses, welds
from brbdetail.formulas.aisc import local as aisc
from brbdetail.project.catalogue.materials import Bolt
from brbdetail.project.catalogue.steels import steel_for
from brbdetail.project.catalogue.stock import stock_for
from brbdetail.project.settings import Settings

_DEEPER = 'use a deeper beam, stronger bolts, or gusset.corner = "welded"'
_ROTATION = 0.04
"""Radians that the gap lets the beam turn."""
_MOST_ROWS, _MOST_LINES = 12, 4
_DOUBLER_WELD = 10.0
"""The largest fillet on a doubler's end. Its sides are groove-welded to the root fillets, and the splice
plates keep this far from those welds."""
_BOLT_WEIGHT = 2e5
"""A bolt and its holes count as this many mm³ of plate."""


class SpliceCase(NamedTuple):
    beam: Support
    t_g: float
    """Of the one-piece gusset; 0 where the beam is spliced to a stub of its own section."""
    axial: float
    shear: float
    settings: Settings


def _room(splice: Splice) -> float:
    return splice.doubler_height - 2 * _DOUBLER_WELD


class _Checker:
    """One candidate. The beam turns about the middle of the gap."""

    def __init__(self, case: SpliceCase, splice: Splice) -> None:
        self.case, self.splice, self.system = case, splice, case.settings.stock_system
        self.plate, self.beam = (
            strengths(steel_for(case.settings, "plate"), "p"),
            strengths(case.beam.steel, "b"),
        )
        self.P, self.V = case.axial, case.shear
        self.R = step("R_u", hypot(self.P, self.V))
        self.d = given("d", splice.bolt.diameter, LENGTH, f"{splice.bolt.name} {splice.bolt.grade} bolts")
        self.hole = given("d_h", splice.bolt.hole, LENGTH, "standard hole")
        self.s, self.e = (
            given("s", splice.pitch, LENGTH, "pitch"),
            given("L_eh", splice.end, LENGTH, "end distance"),
        )
        self.t_p = given("t_p", splice.thickness, LENGTH, "each splice plate")
        self.h = given("h_p", splice.height, LENGTH, "height of the splice plates")
        self.t_w = given("t_w", splice.web, LENGTH, f"web of {case.beam.section.name}")
        self.t_d = given("t_d", splice.doubler, LENGTH, "each doubler on the beam's web")
        self.gap = given("g", splice.gap, LENGTH, "gusset to beam")
        self.rows = given("n_r", splice.rows, note="rows of bolts")
        self.lines = given("n_l", splice.lines, note="lines of bolts each side")

    def _plies(self, part: str) -> list[tuple[float, float, float]]:
        """Thickness, F_y and F_u of the plates that act as one."""
        if part == "beam":
            return [(self.t_w, *self.beam)] + [(2 * self.t_d, *self.plate)] * bool(self.t_d)
        return [
            (2 * self.t_p if part == "plates" else given("t_g", self.case.t_g, LENGTH, "gusset"), *self.plate)
        ]

    def _count(self) -> float:
        splice = self.splice
        arm = self.gap / 2 + self.e + (self.lines - 1) * self.s / 2
        return bolts.group_coefficient(
            splice.rows, splice.pitch, splice.lines, splice.pitch, self.V, self.P, self.V * arm
        )

    def bolt_check(self) -> Check:
        filler = given("t_fill", abs(self.splice.filler), LENGTH, "filler")
        capacity = self._count() * bolts.bolt_shear(self.splice.bolt, 2) * bolts.filler_factor(filler)
        source = cite(clauses.BOLT_STRENGTH, bolts.filler_factor, bolts.group_coefficient)
        return Check(
            "splice-bolts", "Shear in the splice's bolts", source, self.R, capacity, FORCE, cure=_DEEPER
        )

    def hole_checks(self, part: str, name: str, cure: str) -> Iterator[Check]:
        """Every bolt is given the least strength of any."""
        plies, d_n = self._plies(part), bolts.net_hole(self.hole, self.system)
        clear = step("l_c", least(self.e - self.hole / 2, self.s - self.hole))
        capacity = self._count() * sum(bolts.hole_strength(self.d, clear, t, F_u) for t, _, F_u in plies)
        yield Check(
            f"splice-{part}-bearing",
            f"Bearing and tear-out in {name}",
            clauses.BOLT_HOLES,
            self.R,
            capacity,
            FORCE,
            cure=cure,
        )
        gross = step("L_gv", 2 * (self.e + (self.lines - 1) * self.s))
        net, across = (
            step("L_nv", gross - (2 * self.lines - 1) * d_n),
            step("L_nt", (self.rows - 1) * (self.s - d_n)),
        )
        capacity = sum(aisc.block_shear(gross * t, net * t, across * t, F_y, F_u) for t, F_y, F_u in plies)
        yield Check(
            f"splice-{part}-block",
            f"Block shear in {name}",
            cite(aisc.block_shear),
            self.R,
            capacity,
            FORCE,
            cure=cure,
        )

    def plate_checks(self) -> Iterator[Check]:
        (F_y, F_u), t, h, cure = self.plate, 2 * self.t_p, self.h, _DEEPER
        yield from self.hole_checks("plates", "the splice plates", cure)
        clear = step("l_cv", (h - (self.rows - 1) * self.s - self.hole) / 2)
        capacity = self.rows * self.lines * bolts.hole_strength(self.d, clear, t, F_u)
        yield Check(
            "splice-plates-edge",
            "Tear-out towards the splice plates' edge",
            clauses.BOLT_HOLES,
            self.V,
            capacity,
            FORCE,
            cure=cure,
        )
        M = step("M_u", self.V * (self.gap / 2 + self.e))
        free = step("λ", given("K", 1.2, note="free to sway") * (self.gap + 2 * self.e) * sqrt(12) / self.t_p)
        stress, F_cr = aisc.effective_stress(self.V, self.P, M, h, t), aisc.design_buckling_stress(F_y, free)
        yield Check(
            "splice-plates-gross",
            "Yielding and buckling of the splice plates",
            clauses.ELEMENT_COMPRESSION,
            stress,
            F_cr,
            STRESS,
            cure=cure,
        )
        net = h - self.rows * bolts.net_hole(self.hole, self.system)
        net = step("h_n", bolts.splice_net_width(net, h, self.case.settings.code), clauses.ELEMENT_TENSION)
        stress = aisc.effective_stress(self.V, self.P, M, net, t)
        yield Check(
            "splice-plates-net",
            "Rupture of the splice plates",
            cite(clauses.ELEMENT_TENSION, clauses.ELEMENT_SHEAR),
            stress,
            aisc.design_rupture_stress(F_u),
            STRESS,
            cure=cure,
        )

    def rotation_check(self) -> Check:
        """Each plate yields, or ploughs at its holes, before the bolts break."""
        splice = self.splice
        C = given(
            "C'",
            bolts.moment_coefficient(splice.rows, splice.pitch, splice.lines, splice.pitch),
            LENGTH,
            "of the group under moment alone",
        )
        most = bolts.shear_tab_thickness(bolts.bolt_shear(splice.bolt, 1), C, self.plate[0], self.h)
        if splice.lines == 1:
            most = greatest(most, self.d / 2 + constant(25.4 / 16, LENGTH))
        return detailing_rule(
            "splice-rotation", "The splice lets the beam turn", clauses.SHEAR_TAB, self.t_p, most, _DEEPER
        )

    def doubler_checks(self) -> Iterator[Check]:
        L = given("L_d", self.splice.doubler_length, LENGTH, "length of the doublers")
        h = given("h_d", self.splice.doubler_height, LENGTH, "height of the doublers")
        w = given("T_d", self.splice.doubler_weld, LENGTH, "its end fillet, which its sides count as too")
        (F_y, F_u), F_up, cure = self.beam, self.plate[1], "use a beam with a thicker web"
        share = step(
            "R_d", self.R * self.t_d * F_up / (2 * self.t_d * F_up + self.t_w * F_u), note="in one doubler"
        )
        F_EXX = electrode(self.case.settings)
        across = given("L_e", off_k_areas(self.splice.doubler_height), LENGTH, "that fillet, off the k-areas")
        yield Check(
            "splice-doubler-weld",
            "Welds round the beam's doublers",
            clauses.WELD_STRENGTH,
            share,
            welds.fillet_strength(w, 2 * L + across, F_EXX),
            FORCE,
            cure=cure,
        )
        capacity = aisc.block_shear(2 * L * self.t_w, 2 * L * self.t_w, h * self.t_w, F_y, F_u)
        yield Check(
            "splice-web-block",
            "Block shear of the beam's web round its doublers",
            cite(aisc.block_shear),
            self.R,
            capacity,
            FORCE,
            cure=cure,
        )

    def beam_checks(self) -> Iterator[Check]:
        yield from self.hole_checks("beam", "the beam's web", "use a beam with a deeper or thicker web")
        net = step(
            "h_n",
            given("d_b", self.case.beam.section.depth, LENGTH, "beam")
            - self.rows * bolts.net_hole(self.hole, self.system),
        )
        capacity = aisc.shear_rupture(net * self.t_w, self.beam[1])
        yield Check(
            "splice-beam-shear",
            "Shear rupture of the beam's web",
            clauses.ELEMENT_SHEAR,
            self.V,
            capacity,
            FORCE,
            cure=_DEEPER,
        )

    def checks(self) -> Iterator[Check]:
        yield self.bolt_check()
        yield from self.plate_checks()
        yield self.rotation_check()
        if self.case.t_g:
            yield from self.hole_checks("gusset", "the gusset at the splice", "thicken the gusset")
        yield from self.beam_checks()
        if self.splice.doubler:
            yield from self.doubler_checks()
        room = given("h_max", _room(self.splice), LENGTH, "the web's flat, less room for welds")
        yield detailing_rule(
            "splice-fit", "The splice plates fit the beam's web", "Detailing", self.h, room, _DEEPER
        )


def splice_checks(case: SpliceCase, splice: Splice) -> Iterator[Check]:
    return _Checker(case, splice).checks()


def _laid_out(case: SpliceCase, bolt: Bolt, rows: int, lines: int) -> Splice:
    stock, section = stock_for(case.settings), case.beam.section
    up = stock.round_up
    pitch = bolt_pitch(stock, bolt)
    flat = -up(2 * case.beam.root - section.depth)
    height = (rows - 1) * pitch + 2 * up(max(1.5 * bolt.diameter, bolt.min_edge))
    gap = up(max(_ROTATION * section.depth / 2, 12.0))
    return Splice(
        bolt,
        rows,
        lines,
        pitch,
        up(2 * bolt.diameter),
        height,
        stock.plates[0],
        gap,
        section.web,
        0.0,
        flat,
        0.0,
        0.0,
        0.0,
    )


def _sized(case: SpliceCase, splice: Splice) -> Splice:
    """With the thinnest plates and doublers that will do."""
    stock = stock_for(case.settings)
    for t in stock.plates:
        splice = replace(splice, thickness=t)
        if all_pass(_Checker(case, splice).plate_checks()):
            break
    weldable = [
        t for t in stock.plates if aisc.maximum_edge_fillet(t, stock.system) >= stock.fillets[0] - 1e-6
    ]
    for t in (0.0, *weldable):
        splice = replace(splice, doubler=t)
        if all_pass(_Checker(case, splice).hole_checks("beam", "", "")):
            break
    if splice.doubler:
        most = min(_DOUBLER_WELD, aisc.maximum_edge_fillet(splice.doubler, stock.system) + 1e-6)
        weld = max((w for w in stock.fillets if w <= most), default=stock.fillets[0])
        splice = replace(splice, doubler_weld=weld, doubler_length=splice.lap + stock.round_up(25.0))
        while splice.doubler_length < 3 * case.beam.section.depth and not all_pass(
            _Checker(case, splice).doubler_checks()
        ):
            splice = replace(splice, doubler_length=splice.doubler_length + stock.round_up(25.0))
        least_leg = aisc.minimum_fillet(min(splice.doubler, splice.web), stock.system) - 1e-6
        smaller = (replace(splice, doubler_weld=w) for w in stock.fillets if least_leg <= w < weld)
        splice = next((one for one in smaller if all_pass(_Checker(case, one).doubler_checks())), splice)
    step_in = (case.t_g - splice.web) / 2 - splice.doubler if case.t_g else 0.0
    return replace(
        splice, filler=math.copysign(int(abs(step_in) / stock.fine + 1e-6) * stock.fine, step_in) + 0.0
    )


def _candidates(case: SpliceCase, sizes: tuple[Bolt, ...], lines: int) -> Iterator[Splice]:
    """For each bolt, every number of rows that fits and that its shear strength does not rule out."""
    for bolt in sizes:
        layouts = [_laid_out(case, bolt, rows, lines) for rows in range(2, _MOST_ROWS + 1)]
        fitting = [splice for splice in layouts if splice.height <= _room(splice)] or layouts[:1]
        needed = math.hypot(case.axial, case.shear) / bolts.bolt_shear(bolt, 2)
        last_resort = fitting[-1:] if lines == _MOST_LINES else []
        yield from (_sized(case, s) for s in [s for s in fitting if s.rows * lines >= needed] or last_resort)


def _weight(splice: Splice) -> float:
    return round(splice.volume + 2 * _BOLT_WEIGHT * splice.rows * splice.lines)


def choose_splice(case: SpliceCase) -> Splice:
    """The lightest with the fewest lines of bolts, in the job's usual size if it will do; or the closest.

    At a stub, one more line is better than four welded doublers.
    """
    return _choose(case._replace(axial=float(case.axial), shear=float(case.shear)))


@lru_cache(maxsize=1024)
def _choose(case: SpliceCase) -> Splice:
    ranked: list[tuple[float, float, Splice]] = []
    stock = stock_for(case.settings)
    with tracing(False):
        for sizes, lines in product(((stock.usual_bolt,), stock.bolts), range(1, _MOST_LINES + 1)):
            for splice in _candidates(case, sizes, lines):
                ratio = max(1.0, *(check.ratio for check in splice_checks(case, splice)))
                ranked.append((ratio, _weight(splice), splice))
            if any(ratio == 1 for ratio, _, _ in ranked):
                break
        best = min(ranked, key=lambda entry: entry[:2])[2]
        if best.doubler and not case.t_g and best.lines < _MOST_LINES:
            longer = (s for s in _candidates(case, (best.bolt,), best.lines + 1) if not s.doubler)
            return min((s for s in longer if all_pass(splice_checks(case, s))), key=_weight, default=best)
    return best
