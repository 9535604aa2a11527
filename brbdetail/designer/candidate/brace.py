"""One brace of a candidate, between its two gussets, and every check on it."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from brbdetail.calc.check import Check, detailing_rule
from brbdetail.calc.clause import cite
from brbdetail.calc.lazy import lazy
from brbdetail.calc.terms import FORCE, LENGTH, constant, given
from brbdetail.designer.brace import casing, core
from brbdetail.designer.brace.bulging import bulging_check
from brbdetail.designer.brace.mortar import CasingContacts
from brbdetail.designer.brace.strain import CoreStrain, debonding
from brbdetail.designer.candidate.section_cache import Sections
from brbdetail.designer.ends.rib_welds import least_rib_weld, rib_weld_check
from brbdetail.designer.gusset.gusset import Gusset
from brbdetail.designer.model.bay import Leg
from brbdetail.designer.model.criteria import core_strengths
from brbdetail.designer.stability import checks as stability
from brbdetail.designer.stability.inputs import BraceModel, Casing, CoreModel, GussetEnd, Neck
from brbdetail.designer.stability.model import StabilityModel
from brbdetail.designer.stability.springs_and_hinges import slack_angle
from brbdetail.formulas import bod
from brbdetail.project.catalogue.materials import Tube
from brbdetail.project.dimensions import dimension

_CASING_CLEARANCE = 25.0


class Sizes(NamedTuple):
    """What is chosen for one brace. Every other dimension follows from these by rule, unless it is fixed."""

    t_c: float
    t_g: float
    D_j: float
    B_j: float
    insert: float
    """L_x ÷ B_j, at least."""


class BraceCandidate:
    """One brace between its gussets. The casing is an argument, because the search tries many."""

    def __init__(
        self, leg: Leg, sizes: Sizes, sections: Sections, seats: tuple[tuple[Gusset, int], tuple[Gusset, int]]
    ) -> None:
        self.leg, self.sizes, self.sections, self.seats = leg, sizes, sections, seats
        self.criteria = criteria = sections.criteria
        self.core, self.joint, self.end = sections.core, sections.joint, sections.end
        if criteria.fixed:
            core.require_shape(criteria, self.core, self.joint, self.end.slot)
        (lower, i), (upper, j) = seats
        self.wings = lower.wings[i], upper.wings[j]
        self.angle = leg.ends[0].angle
        breadth = self.end.neck_breadth(self.joint)
        L_BRB = round(leg.length - self.wings[0].L_e - self.wings[1].L_e, 6)
        self.lengths = core.core_lengths(
            criteria,
            self.core,
            self.joint,
            leg.length,
            L_BRB,
            self.end.L_w,
            sizes.insert * breadth,
            self._standoff(L_BRB),
        )

    def _standoff(self, L_BRB: float) -> float:
        """How far beyond the lap a long brace's wide casing must stay, to clear the frame and the slab."""
        if {"Lc", "Lt", "Lx"} <= self.criteria.fixed.keys():
            return 0.0
        L_w, stock = self.end.L_w, self.criteria.stock
        size = casing.cap_size(self.sections.casings.round_core(self.core, L_BRB - 2 * L_w), stock.step)
        short = max(
            (_CASING_CLEARANCE - wing.clearance(wing.L_e + L_w, size))
            / min(math.sin(self.angle - wing.site.slope), math.cos(self.angle))
            for wing in self.wings
        )
        return stock.round_up(short) if short > self.criteria.inch else 0.0

    @lazy
    def bare_mass(self) -> float:
        """Without the casing."""
        return core.core_mass(self.core, self.joint, self.lengths) + 2 * self.end.mass(self.joint)

    def mass(self, tube: Tube) -> float:
        return self.bare_mass + casing.casing_mass(
            self.criteria, tube, self.core, self.joint, self.lengths.L_sc
        )

    @lazy
    def stroke(self) -> CoreStrain:
        criteria, lengths = self.criteria, self.lengths
        sizes = self.angle, lengths.L_c, self.leg.length, lengths.delta
        return CoreStrain(criteria.request, criteria.settings, *sizes)

    @property
    def strain(self) -> float:
        return self.stroke.strain

    @lazy
    def rib_weld(self) -> float:
        return least_rib_weld(self.criteria, self.core, *self.end.rib_load(self.joint, self.lengths))

    @lazy
    def theta_0(self) -> float:
        return slack_angle(self.lengths.L_x, self.criteria.settings, self.end.play)

    def L_b(self, end: int) -> float:
        return self.wings[end].L_e + self.end.L_w + self.lengths.L_n

    def gusset_end(self, end: int) -> GussetEnd:
        gusset, index = self.seats[end]
        return gusset.plate.stability_ends[index]

    @lazy
    def gaps(self) -> tuple[float, float]:
        """The debonding beside the yielding length, across B_c and across D_c."""
        strain, settings = float(self.strain), self.criteria.settings
        return (
            debonding("g_B", dimension("Bc", self.core.B_c), strain, settings),
            debonding("g_D", dimension("Dc", self.core.D_c), strain, settings),
        )

    @lazy
    def _core_model(self) -> CoreModel:
        section = self.core
        return CoreModel(
            section.B_c, section.D_c, section.t_c, section.t_j, *map(float, (self.strain, *self.gaps))
        )

    @lazy
    def _neck(self) -> Neck:
        joint, lengths, steel = self.joint, self.lengths, self.criteria.request.steel
        return Neck(
            A=float(joint.A_j),
            I_c=float(self.end.inertia(joint)),
            elastic_modulus=joint.Z,
            plastic_modulus=joint.S,
            B_j=joint.B_j,
            t_c=self.core.t_c,
            L_n=lengths.L_n,
            L_x=lengths.L_x,
            F_ye=steel.Ry * steel.Fy,
            F_u=steel.Fu,
            t_cap=self.core.t_c,
            weak=self.end.weak_section(joint),
            play=self.end.play,
            free_lap=self.end.free_lap,
            stretch=float(self.strain) * lengths.L_c / 2,
        )

    def _casing(self, tube: Tube) -> Casing:
        return casing.casing_model(self.criteria.casing_steel, tube, self.core, self.angle)

    def assembly(self, tube: Tube, exact: bool = True) -> BraceModel:
        lengths, ends = self.lengths, (self.gusset_end(0), self.gusset_end(1))
        # The chord turns by θ sin²φ, and a joint by anything from nothing to θ.
        turn = float(self.stroke.sway) * max(math.sin(self.angle), math.cos(self.angle)) ** 2
        inside = self._core_model, self._neck, self._casing(tube)
        return BraceModel(float(self.core.P_max), *inside, lengths.L_BRB, lengths.L_sc, ends, turn, exact)

    def stability_model(self, tube: Tube, exact: bool = True) -> StabilityModel:
        return StabilityModel(self.assembly(tube, exact), self.criteria.settings)

    def contacts(self, tube: Tube) -> CasingContacts:
        return CasingContacts(self.criteria, self.assembly(tube), self.angle)

    def length_checks(self) -> Iterator[Check]:
        criteria, lengths = self.criteria, self.lengths
        yield from self.stroke.checks()
        yield from core.length_checks(criteria, self.core, self.joint, lengths, self.leg.length)
        force, length = self.end.rib_load(self.joint, lengths)
        yield rib_weld_check(criteria, force, self.rib_weld, length)

    def plate_checks(self, end: int) -> Iterator[Check]:
        """On the gusset under one end. None depends on B_j."""
        gusset, index = self.seats[end]
        yield from gusset.plate.strength_checks(index, self.core)
        yield from gusset.plate.clearance_checks(index)
        yield from self.end.gusset_checks(self.wings[end].measures.B_e)

    def neck_checks(self, end: int, exact: bool = True) -> Iterator[Check]:
        (F_y, _, R_y), P, lengths = core_strengths(self.criteria.request.steel), self.core.P_max, self.lengths
        sizes = dimension("Lb", self.L_b(end)), dimension("delta", lengths.delta)
        capacity = bod.joint_buckling_strength(self.end.inertia(self.joint), *sizes, self.joint.A_j, F_y, R_y)
        yield Check(
            "DCR-3",
            "Buckling of the joint section",
            cite(bod.joint_buckling_strength),
            P,
            capacity,
            FORCE,
            cure="widen the joint section",
        )
        yield from stability.gusset_checks(
            self.gusset_end(end), float(P), self.theta_0, lengths.L_BRB, self.criteria.settings, exact
        )

    def tube_checks(self, tube: Tube) -> Iterator[Check]:
        """What a tube must meet whatever the joint: each is easiest with the narrowest."""
        model, inside = self._casing(tube), self._core_model
        yield bulging_check(float(self.core.P_max), inside, model, self.criteria.settings)
        yield casing.bending_check(model, self.core, self.lengths.L_sc, max(inside.gap_B, inside.gap_D))

    def casing_checks(self, tube: Tube) -> Iterator[Check]:
        """On the tube by itself."""
        criteria = self.criteria
        yield from self.tube_checks(tube)
        yield from casing.casing_checks(criteria, tube, self.core, self.joint, self.lengths.L_sc)
        yield from self.contacts(tube).checks()
        size = casing.cap_size(tube, criteria.stock.step)
        nearest = min(self.wings[end].clearance(self.L_b(end) - self.lengths.delta, size) for end in (0, 1))
        clear = given("c_r", max(nearest, 0.0), LENGTH, "measured, with the brace fully shortened")
        yield detailing_rule(
            "casing-clearance",
            "The casing clears the frame and the slab",
            "Detailing",
            constant(_CASING_CLEARANCE, LENGTH),
            clear,
            "increase the gusset's clearance",
        )

    def stability_checks(self, model: StabilityModel) -> Iterator[Check]:
        """Each gains from a stiffer tube, until its weight begins to tell."""
        yield from stability.mechanism_checks(model)
        yield from self.end.stability_checks(model.assembly)

    def own_checks(self, model: StabilityModel) -> Iterator[Check]:
        """Everything that is on the brace itself."""
        yield from self.sections.checks()
        yield from self.sections.slot_checks()
        yield from self.end.checks()
        yield from self.length_checks()
        yield from self.casing_checks(model.assembly.casing.tube)
        yield from self.stability_checks(model)

    def checks(self, tube: Tube) -> Iterator[Check]:
        """On the brace and at its ends."""
        yield from self.own_checks(self.stability_model(tube))
        for end in (0, 1):
            yield from self.plate_checks(end)
            yield from self.neck_checks(end)
