"""One set of sizes for a bay, and every check on it. It knows nothing of how the sizes were chosen."""

from collections.abc import Iterator
from typing import NamedTuple

from brbdetail.calc.check import Check
from brbdetail.calc.lazy import lazy
from brbdetail.calc.terms import FORCE, LENGTH, NUMBER, constant, given
from brbdetail.designer import casing, core, stability
from brbdetail.designer.bolted_head import BoltedHead
from brbdetail.designer.brief import core_strengths, limit
from brbdetail.designer.gusset import Gusset
from brbdetail.designer.gusset_plate import Arrival, GussetPlate, Seat
from brbdetail.designer.kit import Sections, Store, kit_for
from brbdetail.designer.lug_end import LugEnd
from brbdetail.designer.pin_mechanism import pin_mechanism_check
from brbdetail.designer.site import Bay, Leg, Neighbours
from brbdetail.designer.spliced_gusset import SplicedGusset
from brbdetail.designer.stability_inputs import Assembly, Casing, Core, GussetEnd, Neck
from brbdetail.designer.welded_end import least_rib_weld, rib_weld_check
from brbdetail.formulas import bod
from brbdetail.project.dimensions import dimension
from brbdetail.project.materials import Tube
from brbdetail.project.settings import Settings


class Sizes(NamedTuple):
    """What is chosen for one brace. Every other dimension follows from these by rule, unless it is pinned."""

    t_c: float
    t_g: float
    D_j: float
    B_j: float
    insert: float
    """L_x ÷ B_j, at least."""


class Joinery(Store):
    """Makes the gussets at one joint."""

    def __init__(self, seats: tuple[Seat, ...], others: Neighbours) -> None:
        super().__init__()
        self.seats, self.others = seats, others

    def gusset(
        self, cores: tuple[core.CoreSection, ...], arrivals: tuple[Arrival, ...], t_g: float, spread: float
    ) -> Gusset:
        return self.once((cores, arrivals, t_g, spread), self._padded, cores, arrivals, t_g, spread)

    def _padded(
        self, cores: tuple[core.CoreSection, ...], arrivals: tuple[Arrival, ...], t_g: float, spread: float
    ) -> Gusset:
        """Face plates move the plate, which may then need thicker ones."""
        kind, pads = SplicedGusset if self.seats[0].site.spliced else Gusset, (0.0, 0.0)
        while True:
            sizes = arrivals, t_g, spread, pads
            gusset = kind(self.once(sizes, GussetPlate, self.seats, self.others, *sizes), cores)
            if (pads := gusset.needed_pads()) == gusset.pads:
                return gusset


class Workshop(Store):
    """Makes the pieces of a bay's candidates."""

    def __init__(self, bay: Bay, settings: Settings) -> None:
        super().__init__()
        self.bay, self.settings, self.twins, self.joints = bay, settings, bay.symmetrical, bay.joints
        self.kits = tuple(kit_for(leg.request, settings) for leg in bay.legs)
        self.briefs = tuple(kit.brief for kit in self.kits)
        self.joineries = [
            Joinery(tuple(Seat(self.briefs[leg], bay.legs[leg].ends[end]) for leg, end in seats), others)
            for seats, others in zip(self.joints, bay.neighbours, strict=True)
        ]
        if self.twins and len(bay.legs) == 2:
            self.joineries[1] = self.joineries[0]
        found = {seat: (place, i) for place, seats in enumerate(self.joints) for i, seat in enumerate(seats)}
        self.seats = [(found[leg, 0], found[leg, 1]) for leg in range(len(bay.legs))]
        """For each leg's lower and upper end, which gusset holds it, and on which wing."""

    def candidate(self, sizes: tuple[Sizes, ...], spreads: tuple[float, ...]) -> "Candidate":
        return self.once((sizes, spreads), Candidate, self, sizes, spreads)

    def gussets(self, legs: list[Sections], spreads: tuple[float, ...]) -> tuple[Gusset, ...]:
        """Without a central stiffener, they are the same for every B_j that an end serves."""
        central = self.settings.gusset.stiffeners == "central"
        key = spreads, *[leg if central else leg.end for leg in legs]
        return self.once(key, self._gussets, legs, spreads)

    def _gussets(self, legs: list[Sections], spreads: tuple[float, ...]) -> tuple[Gusset, ...]:
        gussets = self._pushed(legs, spreads, [0.0] * len(legs))
        fixed = [core.fixed_length(leg.brief, leg.end.L_w) for leg in legs]
        if not any(fixed):
            return gussets
        room = [
            leg.length - sum(gussets[place].wings[i].L_e for place, i in seats)
            for leg, seats in zip(self.bay.legs, self.seats, strict=True)
        ]
        pushes = [
            round((have - want) / 2, 6) if want else 0.0 for have, want in zip(room, fixed, strict=True)
        ]
        return self._pushed(legs, spreads, pushes)

    def _pushed(
        self, legs: list[Sections], spreads: tuple[float, ...], pushes: list[float]
    ) -> tuple[Gusset, ...]:
        arrivals = [
            Arrival(leg.end.footprint, leg.prongs, push) for leg, push in zip(legs, pushes, strict=True)
        ]
        gussets = []
        for joinery, seats, spread in zip(self.joineries, self.joints, spreads, strict=True):
            cores, held = tuple([legs[n].core for n, _ in seats]), tuple([arrivals[n] for n, _ in seats])
            gussets.append(joinery.gusset(cores, held, legs[seats[0][0]].t_g, spread))
        return tuple(gussets)


class Brace:
    """One brace between its gussets. The casing is an argument, because the search tries many."""

    def __init__(
        self, leg: Leg, sizes: Sizes, sections: Sections, seats: tuple[tuple[Gusset, int], tuple[Gusset, int]]
    ) -> None:
        self.leg, self.sizes, self.sections, self.seats = leg, sizes, sections, seats
        self.brief = brief = sections.brief
        self.core, self.joint, self.end = sections.core, sections.joint, sections.end
        if brief.pins:
            core.require_shape(brief, self.core, self.joint, self.end.slot)
        (lower, i), (upper, j) = seats
        self.wings = lower.wings[i], upper.wings[j]
        self.angle = leg.ends[0].angle
        breadth = max(sizes.B_j, sizes.D_j) if brief.request.connection == "pinned" else sizes.B_j
        L_BRB = round(leg.length - self.wings[0].L_e - self.wings[1].L_e, 6)
        self.lengths = core.core_lengths(
            brief, self.core, self.joint, leg.length, L_BRB, self.end.L_w, sizes.insert * breadth
        )

    @lazy
    def bare_mass(self) -> float:
        """Without the casing."""
        return core.core_mass(self.core, self.joint, self.lengths) + 2 * self.end.mass(self.joint)

    def mass(self, tube: Tube) -> float:
        return self.bare_mass + casing.casing_mass(self.brief, tube, self.core, self.joint, self.lengths.L_sc)

    @lazy
    def strain(self) -> float:
        sizes = self.angle, self.lengths.L_c, self.leg.length
        return stability.core_strain(*sizes, self.brief.settings, self.brief.request.drift)

    @lazy
    def rib_weld(self) -> float:
        return least_rib_weld(self.brief, self.core, *self.end.rib_load(self.joint, self.lengths))

    @lazy
    def theta_0(self) -> float:
        return stability.slack_angle(self.lengths.L_x, self.brief.settings)

    def L_b(self, end: int) -> float:
        return self.wings[end].L_e + self.end.L_w + self.lengths.L_n

    def gusset_end(self, end: int) -> GussetEnd:
        gusset, index = self.seats[end]
        return gusset.plate.stability_ends[index]

    @lazy
    def _inside(self) -> tuple[Core, Neck]:
        section, joint, lengths, steel = self.core, self.joint, self.lengths, self.brief.request.steel
        return Core(section.B_c, section.D_c, section.t_c, section.t_j, float(self.strain)), Neck(
            float(joint.A_j), float(self.end.inertia(joint)), joint.Z, joint.S, joint.B_j, section.t_c,
            lengths.L_n, lengths.L_x, steel.Ry * steel.Fy, steel.Fu, section.t_c,
        )  # fmt: skip

    def _casing(self, tube: Tube) -> Casing:
        return Casing(tube, self.brief.casing_steel.Fy, casing.tube_inertia(tube))

    def assembly(self, tube: Tube) -> Assembly:
        lengths, ends = self.lengths, (self.gusset_end(0), self.gusset_end(1))
        return Assembly(
            float(self.core.P_max), *self._inside, self._casing(tube), lengths.L_BRB, lengths.L_sc, ends
        )

    def length_checks(self) -> Iterator[Check]:
        brief, lengths = self.brief, self.lengths
        sizes = self.angle, lengths.L_c, self.leg.length, lengths.delta
        yield stability.strain_check(*sizes, brief.settings, brief.request.drift)
        yield from core.length_checks(brief, self.core, self.joint, lengths, self.leg.length)
        force, length = self.end.rib_load(self.joint, lengths)
        yield rib_weld_check(brief, force, self.rib_weld, length)
        if backbone := brief.request.steel.backbone:
            tested = given("ε_test", backbone[-1][0], note="last row of the steel's backbone")
            yield limit(
                "backbone",
                "ω and β are known at this strain",
                "AISC 341 F4.2",
                self.strain,
                tested,
                "extend the backbone, or lengthen the yielding length",
                NUMBER,
            )

    def plate_checks(self, end: int) -> Iterator[Check]:
        """On the gusset under one end. None depends on B_j."""
        gusset, index = self.seats[end]
        yield from gusset.plate.strength_checks(index, self.core)
        yield from gusset.plate.clearance_checks(index)
        yield from self.end.gusset_checks()
        if isinstance(self.end, LugEnd) and isinstance(self.end.head, BoltedHead):
            yield self.end.head.net_section_check(self.wings[end].measures.B_e)

    def neck_checks(self, end: int) -> Iterator[Check]:
        (F_y, _, R_y), P, lengths = core_strengths(self.brief.request.steel), self.core.P_max, self.lengths
        sizes = dimension("Lb", self.L_b(end)), dimension("delta", lengths.delta)
        capacity = bod.joint_buckling_strength(self.end.inertia(self.joint), *sizes, self.joint.A_j, F_y, R_y)
        yield Check(
            "DCR-3",
            "Buckling of the joint section",
            "BOD Eq 35, 36",
            P,
            capacity,
            FORCE,
            cure="widen the joint section",
        )
        yield from stability.gusset_checks(
            self.gusset_end(end), float(P), self.theta_0, lengths.L_BRB, self.brief.settings
        )

    def tube_checks(self, tube: Tube) -> Iterator[Check]:
        """What a tube must meet whatever the joint: each is easiest with the narrowest."""
        inside = float(self.core.P_max), self._inside[0]
        yield stability.bulging_check(*inside, self._casing(tube), self.brief.settings)
        yield casing.bending_check(self.brief, tube, self.core, self.lengths.L_sc)

    def casing_checks(self, tube: Tube) -> Iterator[Check]:
        """On the tube by itself."""
        brief = self.brief
        yield from self.tube_checks(tube)
        yield from casing.casing_checks(brief, tube, self.core, self.joint, self.lengths.L_sc)
        size = casing.cap_size(tube, brief.stock.step)
        nearest = min(self.wings[end].clearance(self.L_b(end) - self.lengths.delta, size) for end in (0, 1))
        clear = given("c_r", max(nearest, 0.0), LENGTH, "measured, with the brace fully shortened")
        yield limit(
            "casing-clearance",
            "The casing clears the frame and the slab",
            "Detailing",
            constant(25.0, LENGTH),
            clear,
            "increase the gusset's clearance",
        )

    def stability_checks(self, tube: Tube) -> Iterator[Check]:
        """Each gains from a stiffer tube."""
        assembly = self.assembly(tube)
        yield from stability.brace_checks(assembly, self.brief.settings)
        if isinstance(self.end, LugEnd) and self.brief.request.connection == "pinned":
            yield pin_mechanism_check(self.core, self.joint, self.end, assembly, self.brief.settings)

    def own_checks(self, tube: Tube) -> Iterator[Check]:
        """Everything that is on the brace itself."""
        yield from self.sections.checks()
        yield from self.sections.slot_checks()
        yield from self.end.checks()
        yield from self.length_checks()
        yield from self.casing_checks(tube)
        yield from self.stability_checks(tube)

    def checks(self, tube: Tube) -> Iterator[Check]:
        """On the brace and at its ends."""
        yield from self.own_checks(tube)
        for end in (0, 1):
            yield from self.plate_checks(end)
            yield from self.neck_checks(end)


class Candidate:
    """A bay's braces and gussets. `spreads` lengthen each gusset beyond the least that holds its braces."""

    def __init__(self, shop: Workshop, sizes: tuple[Sizes, ...], spreads: tuple[float, ...]) -> None:
        self.bay, self._seats, self.sizes, self.spreads = shop.bay, shop.seats, sizes, spreads
        alike = shop.twins and sizes[0] == sizes[-1] and spreads[0] == spreads[len(sizes) - 1]
        if alike:
            self._legs = [shop.kits[-1].sections(*sizes[0][:4])] * len(sizes)
        else:
            self._legs = [kit.sections(*own[:4]) for kit, own in zip(shop.kits, sizes, strict=True)]
        self.gussets = shop.gussets(self._legs, spreads)
        legs = range(len(sizes))
        self._standing = (self._brace(-1),) * len(sizes) if alike else tuple(map(self._brace, legs))
        self.brace = self._standing[-1]
        """The last, which stands for both of a symmetrical pair."""

    def _brace(self, n: int) -> Brace:
        (lower, i), (upper, j) = self._seats[n]
        seats = (self.gussets[lower], i), (self.gussets[upper], j)
        return Brace(self.bay.legs[n], self.sizes[n], self._legs[n], seats)

    @lazy
    def braces(self) -> tuple[Brace, ...]:
        return *map(self._brace, range(len(self.sizes) - 1)), self.brace

    def mass(self, tubes: tuple[Tube, ...]) -> float:
        return sum(map(Brace.mass, self._standing, tubes)) + sum([gusset.mass for gusset in self.gussets])

    def checks(self, tubes: tuple[Tube, ...]) -> Iterator[Check]:
        """Every governing check that the choice of sizes can change. Twins give theirs once."""
        for brace, tube in dict.fromkeys(zip(self._standing, tubes, strict=True)):
            yield from brace.checks(tube)
        for gusset in dict.fromkeys(self.gussets):
            yield from gusset.checks()


class Choice(NamedTuple):
    """All that it takes to make a design again."""

    sizes: tuple[Sizes, ...]
    tubes: tuple[Tube, ...]
    spreads: tuple[float, ...]
