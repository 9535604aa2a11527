"""One end of a braced beam, with no GUIDs so that identical ends are designed once, and its statics."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from brbdetail.calc.check import Check
from brbdetail.calc.terms import FORCE, LENGTH, MOMENT, NUMBER, given, greatest, step
from brbdetail.designer.model.bay import Support
from brbdetail.designer.model.beam_joint import EndForces
from brbdetail.designer.model.criteria import DesignCriteria
from brbdetail.designer.model.gusset_design import CornerAction, Doubler
from brbdetail.designer.model.request import BraceRequest
from brbdetail.designer.model.splice import Stub
from brbdetail.formulas import beam_joints as formulas
from brbdetail.project.catalogue.steels import steel_for
from brbdetail.project.settings import Settings


@lru_cache(maxsize=8)
def joint_criteria(settings: Settings) -> DesignCriteria:
    """The project's steels and stock. A joint serves several braces, so it has no request of its own."""
    return DesignCriteria(BraceRequest(0.0, steel_for(settings, "core"), "welded"), settings)


def rounded_up(force: float) -> float:
    """To 10 kN, so that more joints are alike."""
    return 1e4 * math.ceil(float(force) / 1e4 - 1e-6)


@dataclass(frozen=True)
class GussetAtEnd:
    """A gusset as the joint sees it. Heights are from the work point, on the gusset's own side."""

    side: int
    action: CornerAction
    column: Support
    """What it is welded to, which above a splice is not the column that the beam meets."""
    thickness: float
    heel: float
    toe: float
    top: float
    reach: float
    """The u past which the beam is free of its stiffeners and doublers."""
    stiffener: float
    """Thickness of its edge stiffeners; 0 for none."""
    fillets: tuple[float | None, float | None]
    """To the beam and to the column."""
    doublers: tuple[Doubler, ...]
    room: float
    """The u of the first stiffener on the beam's web."""
    one_piece: Stub | None

    def __hash__(self) -> int:
        """These few tell nearly all gussets apart, and hashing all its doublers would be slow."""
        return hash((self.side, self.thickness, self.toe, self.top, self.action.H_uc))


@dataclass(frozen=True)
class BeamEnd:
    kind: str
    beam: Support
    column: Support
    slope: float
    """Rise per unit of u."""
    span: float
    """Between the columns' centres."""
    room: float
    """The u that the joint must stop short of: the middle of the span, or a gusset at an apex."""
    height: float
    """Of the tallest storey that its braces cross."""
    reach: tuple[float, float]
    """How far the column runs below and above the work point."""
    gussets: tuple[GussetAtEnd, ...]
    axial: float
    shear: float
    collector: float
    criteria: DesignCriteria
    other_hand: bool = False
    """Its tab goes on the far face of the web, so that both of its beam's tabs are on one face."""

    @property
    def half_depth(self) -> float:
        return self.beam.offset * math.hypot(1, self.slope)

    @property
    def lever(self) -> float:
        """Between the centroids of the beam's flanges."""
        return self.beam.section.depth - self.beam.section.flange

    @property
    def web_doublers(self) -> tuple[Doubler, ...]:
        return tuple(d for gusset in self.gussets for d in gusset.doublers if d.role == "beam doubler")


class EndLoad(NamedTuple):
    """Magnitudes that act together where the beam meets the column."""

    axial: float
    shear: float
    moment: float
    panel: float
    """Shear in the column within the beam's depth, leaving out the collector force."""
    sway: float = 0.0
    """The frame's moment on beam and gussets together."""
    by_gussets: float = 0.0
    """The part of it that the gussets carry."""


class Statics(NamedTuple):
    """With their signs, for one direction of sway. Forces are those on the column, along u and v."""

    gussets: tuple[tuple[float, float], ...]
    shear: float
    """Through the beam's end, from the braces and the sway."""
    sway: float
    by_gussets: float
    from_heels: float
    """The moment of the gussets' forces across the beam, where their heels are off the column's face."""


def statics(end: BeamEnd, way: int, framing: bool) -> Statics:
    """`way` is 1 as the corner above the beam opens, which compresses a brace there and stretches one below.

    `framing` adds frame action to the braces' own forces.
    """
    on_column, shear, couple, moments, heels = [], 0.0, 0.0, [], 0.0
    for gusset in end.gussets:
        a, name, opens = gusset.action, "above" if gusset.side > 0 else "below", way * gusset.side
        H_uc, V_uc, V_ub, H_FA, V_FA = (
            given(f"{symbol},{name}", value, FORCE, f"gusset {name} the beam")
            for symbol, value in (
                ("H_uc", a.H_uc),
                ("V_uc", a.V_uc),
                ("V_ub", a.V_ub),
                ("H_FA", a.H_FA),
                ("V_FA", a.V_FA),
            )
        )
        if opens < 0:
            beta = given(f"β_{name}", a.beta, NUMBER, "compression ÷ tension")
            H_uc, V_uc, V_ub = H_uc / beta, V_uc / beta, V_ub / beta
        if framing and a.sway_moment:
            H_uc, V_uc, V_ub = H_uc - H_FA, V_uc + V_FA, V_ub - V_FA
            couple += H_FA * given(f"y_{name}", a.arm, LENGTH, "work point to the middle of its column edge")
            moments.append(a.sway_moment)
        on_column.append((_signed(H_uc, -opens), _signed(V_uc, -way)))
        shear += _signed(V_ub, -way)
        if abs(gap := gusset.heel - end.column.offset) > 1:
            heels += V_ub * given(f"δ_{name}", gap, LENGTH, "column's face to the gusset's heel")
    if not moments:
        return Statics(tuple(on_column), shear, 0.0, 0.0, heels)
    couple = step("M_g", couple, note="carried by the gussets")
    sway = given("M_j", min(moments), MOMENT, "the beam's expected moment, or the column's if that is less")
    if couple > sway:
        sway = couple
    clear = given("L_face", end.span - 2 * end.column.offset, LENGTH, "beam between column faces")
    return Statics(
        tuple(on_column), shear + _signed(step("V_sway", 2 * sway / clear), -way), sway, couple, heels
    )


def _signed(value: float, sign: int) -> float:
    return value if sign > 0 else -value


def end_loads(end: BeamEnd, arm: float = 0.0, friction: float = 0.0) -> tuple[EndLoad, ...]:
    """For each direction of sway, with frame action and without it.

    A hinge lies `arm` from the column's face, and carries the moment `friction` as it turns.
    """
    collector = given("A", end.collector, FORCE, "collector force through the column, rounded up")
    span = given("V_span", end.shear, FORCE, "from gravity and any apex, rounded up")
    h_o = given("h_o", end.lever, LENGTH, "between the flanges' centroids")
    framed = (False, True) if any(gusset.action.sway_moment for gusset in end.gussets) else (False,)
    loads = []
    for own in (statics(end, way, framing) for framing in framed for way in (1, -1)):
        pulls = [pull for pull, _ in own.gussets]
        moment = own.sway - own.by_gussets if own.sway else span * given("e_s", arm, LENGTH, "to the hinge")
        if own.from_heels:
            moment = abs(moment + own.from_heels) if own.sway else moment + abs(own.from_heels)
        moment = step("M_b", moment + friction if friction else moment, note="through the beam's end")
        unequal = sum(_signed(H, g.side) for H, g in zip(pulls, end.gussets, strict=True))
        panel = moment / h_o + abs(unequal) / 2 if pulls else moment / h_o
        if own.sway:
            panel = panel - own.sway / given("H", end.height, LENGTH, "height of the storey")
        axial = formulas.end_axial(sum(pulls), collector) if pulls else collector
        shear = formulas.end_shear(own.shear, span) if pulls else span
        loads.append(EndLoad(axial, shear, moment, step("V_pz", abs(panel)), own.sway, own.by_gussets))
    return tuple(loads)


def flange_force(end: BeamEnd, loads: tuple[EndLoad, ...]) -> float:
    """The end's whole moment and axial force, taken at the levels of its two flanges."""
    h_o = given("h_o", end.lever, LENGTH, "between the flanges' centroids")
    return step("P_f", max(load.moment / h_o + load.axial / 2 for load in loads))


def beam_thrust(end: BeamEnd) -> float:
    """In the beam beyond its gussets."""
    axial = given("P_Ecl", end.axial, FORCE, "in the beam, from the plastic mechanism, rounded up")
    return step("P_bm", greatest(axial, given("A", end.collector, FORCE, "collector force")))


def envelope(end: BeamEnd, loads: tuple[EndLoad, ...]) -> EndForces:
    axial, shear, moment, _, sway, _ = (float(max(values)) for values in zip(*loads, strict=True))
    return EndForces(axial, shear, moment, end.collector, end.shear, end.axial, sway)


def worst_of_each(checks: Iterable[Check]) -> tuple[Check, ...]:
    """Of checks that are made for several loads or places."""
    found: dict[str, Check] = {}
    for check in checks:
        if check.id not in found or check.ratio > found[check.id].ratio:
            found[check.id] = check
    return tuple(found.values())
