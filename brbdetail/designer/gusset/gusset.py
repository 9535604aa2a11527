"""A gusset on its members: the forces on its edges, their checks, and what reinforces the members."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, NamedTuple

from brbdetail.calc.check import Check, all_pass, detailing_rule
from brbdetail.calc.lazy import lazy
from brbdetail.calc.terms import LENGTH, given, step
from brbdetail.designer.brace.core import CoreSection
from brbdetail.designer.gusset import edge_forces, member_checks, round_column
from brbdetail.designer.gusset import stiffeners as stiffening
from brbdetail.designer.gusset.eccentric import eccentricity_check, outstand_checks
from brbdetail.designer.gusset.member_checks import Bearing
from brbdetail.designer.gusset.plate import GussetPlate
from brbdetail.designer.model.gusset_design import UV, CornerAction, Doubler, GussetDesign, Stiffener
from brbdetail.designer.model.work import Work, fillet_volume, groove_volume

_CROWDED = ": the gussets on both faces of that web leave no room for a doubler"
_MEMBERS: tuple[Literal["beam", "column"], ...] = ("beam", "column")


class Anchor(NamedTuple):
    """Where an edge stiffener lands on a member."""

    width: float = 0.0
    """As much of the stiffener as counts."""
    backing: Stiffener | None = None
    check: Check | None = None


class Gusset:
    """A plate, under the forces of these `cores`."""

    def __init__(self, plate: GussetPlate, cores: tuple[CoreSection, ...]) -> None:
        self.plate, self.cores, self.criteria, self.others = plate, cores, plate.criteria, plate.others
        self.wings, self.sites, self.middle = plate.wings, plate.sites, plate.middle
        self.t_g, self.t_sf, self.pads = plate.t_g, plate.t_sf, plate.pads

    def needed_pads(self) -> tuple[float, float]:
        """The face plates that its tube walls or column web need: no thinner than those that it has."""
        supports = self.sites[0].beam, None if self.built_out else self.sites[0].column
        if not any(support and support.face in ("web", "box") for support in supports):
            return self.pads
        beam, column = (
            member_checks.reinforcing_plate(self.criteria, bearing, self.t_g, pad)
            if bearing and bearing.support.face != "flange"
            else pad
            for bearing, pad in zip(self.bearings, self.pads, strict=True)
        )
        return beam, column

    @property
    def outline(self) -> tuple[UV, ...]:
        return self.plate.outline

    @property
    def plate_mass(self) -> float:
        return self.plate.mass

    @lazy
    def forces(self) -> edge_forces.Forces:
        return round_column.with_heel_share(self._plain_forces) if self._diaphragm else self._plain_forces

    @lazy
    def _diaphragm(self) -> float:
        """The thickness of one inside a round column, where the wall needs it and it can be reached."""
        site = self.sites[0]
        if not (site.column and site.column.face == "round" and (site.designed or site.kind == "base")):
            return 0.0
        bearing = self._bearing(self._plain_forces.edges[1])
        assert bearing is not None
        if all_pass(member_checks.local_checks(self.criteria, bearing, self.t_g, 0.0)):
            return 0.0
        return round_column.diaphragm_thickness(self.criteria, bearing, self.t_g)

    def _bearing(self, edge: edge_forces.Edge) -> Bearing | None:
        return member_checks.bearing_of(edge, self.sites, self.wings[0].corners[0][1], self.others)

    @lazy
    def _plain_forces(self) -> edge_forces.Forces:
        if self.middle:
            return edge_forces.middle_forces(self.wings, self.cores)
        return edge_forces.corner_forces(self.wings[0], self.cores[0], self.frame_action, self.clips)

    @lazy
    def frame_action(self) -> edge_forces.FrameAction | None:
        if self.sites[0].beam is None:
            return None
        return edge_forces.frame_action(self.wings[0], self.cores[0], self.t_g, self.others)

    @property
    def clips(self) -> tuple[float, float]:
        """What a corner's edges on the beam and on the column lose to the joint's own welds."""
        return 0.0, 0.0

    @property
    def built_out(self) -> bool:
        """On a column's web, a designed joint takes the gusset's forces to the column's flanges."""
        site = self.sites[0]
        return bool(site.designed and site.column and site.column.face == "web")

    def edge_weld(self, edge: edge_forces.Edge) -> tuple[float | None, tuple[Check, ...]]:
        return edge_forces.edge_weld(self.criteria, edge, self.t_g)

    @lazy
    def bearings(self) -> tuple[Bearing | None, Bearing | None]:
        """On the beam and on the column."""
        found = list(map(self._bearing, self.forces.edges))
        return found[0], None if self.middle or self.built_out else found[1]

    @lazy
    def mass(self) -> float:
        """With what reinforces its beam and column as well."""
        backing = sum(stiffening.stiffener_mass(stiffener) for _, stiffener in self.member_stiffeners)
        return self.plate_mass + backing + sum(map(stiffening.doubler_mass, self.member_plates))

    @lazy
    def work(self) -> Work:
        """An estimate, for the search: its edges' welds, its stiffeners and the plates on its members."""
        fillets, grooves, pieces = [0.0, 0.0], [0.0, 0.0], 1
        for edge in self.forces.edges:
            on_site, length = edge.to in self.site_welds, float(edge.length)
            if self.t_g > edge_forces.THICKEST_FILLETED or on_site:
                grooves[on_site] += groove_volume(self.t_g, length)
            else:
                fillets[on_site] += fillet_volume(0.7 * self.t_g, 2 * length)
        for _, s in (*self.plate.own_stiffeners, *self.member_stiffeners):
            plates = 2 if s.split else 1
            fillets[0] += fillet_volume(s.seam, 2 * plates * math.dist(s.start, s.end))
            fillets[0] += fillet_volume(s.weld, 2 * s.width * (1 + s.fitted))
            pieces += plates
        for plate in self.member_plates:
            a, b, c, _ = plate.outline
            grooves[0] += groove_volume(min(plate.z[1] - plate.z[0], math.dist(b, c)), 2 * math.dist(a, b))
            pieces += 1
        return Work(fillets[0], grooves[0], fillets[1], grooves[1], pieces=pieces)

    @property
    def site_welds(self) -> tuple[str, ...]:
        """Beams and columns travel apart, so a corner gusset is shop-welded to its beam alone."""
        return ("column",) if self.sites[0].kind == "corner" else ()

    def completed(self, design: GussetDesign) -> GussetDesign:
        """With what its kind of corner adds."""
        site, wing, core = self.sites[0], self.wings[0], self.cores[0]
        if site.kind != "corner":
            return design
        forces = (float(self.forces.values[name]) for name in ("Huc", "Vuc", "Hub", "Vub", "HFA", "VFA"))
        H_uc, V_uc, H_ub, V_ub, H_FA, V_FA = forces
        moment = float(edge_forces.sway_moment(site)) if self.frame_action else 0.0
        beta, arm = float(core.P_max / core.T_max), wing.beam_level(0) + wing.L_v / 2
        action = CornerAction(H_uc, V_uc, H_ub, V_ub, H_FA, V_FA, beta, arm, moment)
        return replace(design, corner=site.corner, action=action, site_welds=self.site_welds)

    def counted_width(self, side: int) -> float:
        """w_sf,eff of a corner's edge stiffener: no more than the flange that it lands on can carry."""
        return self._anchors[side].width

    def _backing_check(self, side: int, width: float, backing: Stiffener | None) -> Check | None:
        bearing = self.bearings[side]
        if not (width and bearing and bearing.support.face == "flange"):
            return None
        sizes = (stiffening.developed_thickness(self.criteria, backing), backing.width) if backing else None
        return member_checks.backing_check(
            self.criteria, bearing, width, self.t_sf, bearing.from_end + bearing.length / 2, sizes
        )

    @lazy
    def _anchors(self) -> tuple[Anchor, ...]:
        """On the beam and on the column."""
        return tuple(map(self._anchor, (0, 1), self.plate.edge_stiffeners[0]))

    def _can_back(self, side: int, stiffener: Stiffener) -> bool:
        """Whether the member has room for a pair of stiffeners behind this one."""
        site, inch = self.sites[0], self.criteria.inch
        assert site.column is not None
        if side:
            return not (self.others.taken or site.column.shift)
        built_out = {"flange": site.step, "web": inch}.get(site.column.face, self.pads[1] + 4 * inch)
        tab = site.column.outside + built_out + 6 * inch
        return not site.designed or stiffener.start[0] - self.t_sf > tab

    def _anchor(self, side: int, stiffener: Stiffener | None) -> Anchor:
        if stiffener is None or self.middle:
            return Anchor()
        width, backing = min(2.5 * self.t_g, stiffener.width), None
        check = self._backing_check(side, width, None)
        if check and not check.passes and self._can_back(side, stiffener):
            at = self.wings[0], _MEMBERS[side], stiffener.start
            backing = stiffening.member_stiffener(self.criteria, *at, self.t_sf)
            check = self._backing_check(side, width, backing)
        if check and not check.passes:
            width = math.floor(width / check.ratio)
            check = self._backing_check(side, width, backing)
        return Anchor(width, backing, check)

    @lazy
    def member_stiffeners(self) -> tuple[tuple[int, Stiffener], ...]:
        """At a middle gusset's tips and stiffeners (BOD), and behind a corner's edge stiffener if needed."""
        if self.middle:
            return self.plate.middle_stiffeners
        return tuple((0, anchor.backing) for anchor in self._anchors if anchor.backing)

    @lazy
    def _plates(self) -> tuple[float, ...]:
        """The thickness of the doubler or face plate on the beam and on the column."""
        free = (True, len(self.others.taken) < 2)
        return tuple(
            member_checks.reinforcing_plate(self.criteria, b, self.t_g)
            if b and b.support.face == "flange" and room
            else pad
            for b, pad, room in zip(self.bearings, self.pads, free, strict=True)
        )

    @lazy
    def member_plates(self) -> tuple[Doubler, ...]:
        """In the axes of the last wing."""
        criteria, wing, found = self.criteria, self.wings[-1], []
        heel, toe, _, _, top = wing.corners
        for side, (name, bearing, thickness) in enumerate(
            zip(_MEMBERS, self.bearings, self._plates, strict=True)
        ):
            if not (bearing and thickness):
                continue
            doubler, beyond = bearing.support.face == "flange", self.overhang(side)
            # A member's shear is greatest at the heel, so a doubler runs right to it.
            if name == "column":
                extent = heel[1] - self.pads[0], top[1] + beyond
                face, butts = -1 if 1 in self.others.taken else 1, wing.site.kind == "base"
            else:
                end = toe[0] * math.cos(wing.site.slope) + toe[1] * math.sin(wing.site.slope)
                start = end - wing.L_h - (self.wings[0].L_h + beyond if self.middle else 0)
                butts = not (self.middle or wing.site.slope)
                if doubler and butts:
                    start += wing.site.step - self.pads[1]
                elif doubler and not self.middle:
                    start += (
                        wing.site.step
                        + criteria.inch
                        + abs(math.tan(wing.site.slope)) * bearing.support.section.depth
                    )
                extent, face = (start, end + beyond), wing.site.side
            on_tube = bearing.support.face == "box"
            weld = (
                member_checks.pad_weld(criteria, bearing, thickness)
                if on_tube
                else criteria.least_fillet(thickness)
            )
            sizes = extent, thickness, face, weld
            found.append(stiffening.member_plate(criteria, wing, name, *sizes, butts=doubler and butts))
        if self._diaphragm:
            found.append(round_column.inner_diaphragm(wing, self._diaphragm, criteria.inch / 4))
        return tuple(found)

    def overhang(self, side: int) -> float:
        """How far past the toe the plate that reinforces the beam (0) or the column (1) runs."""
        support, usual = (self.sites[0].beam, self.sites[0].column)[side], self.t_sf + 2 * self.criteria.inch
        return (
            max(usual, member_checks.fan_length(support, self.t_g)) if support and self.pads[side] else usual
        )

    def past_toe(self, side: int) -> float:
        """What else takes up the face there: an edge stiffener, or a face plate."""
        return self.overhang(side) if self.pads[side] else self.t_sf

    def checks(self) -> Iterator[Check]:
        """On the welded edges and the members behind them."""
        for side, edge in enumerate(self.forces.edges):
            yield from edge_forces.plate_checks(
                self.criteria, edge, self.t_g, self.counted_width(side), self.t_sf
            )
        yield from self._fit_checks()
        yield from self._eccentric_checks()
        for bearing, plate in zip(self.bearings, self._plates, strict=True):
            if bearing:
                yield from self._member_checks(bearing, plate)
        if self.middle:
            yield from member_checks.chevron_moment_checks(self.forces.edges[0], self.sites)
            if (centre := self.plate.own_stiffeners[-1][1]).seam < centre.weld:
                yield stiffening.seam_check(self.criteria, centre, self.t_g)
        else:
            yield from (anchor.check for anchor in self._anchors if anchor.check)
        if stiffeners := [s for _, s in self.plate.own_stiffeners]:
            yield stiffening.slenderness_check(stiffeners, self.t_g)
        if filleted := [s for _, s in self.plate.own_stiffeners if not s.grooved]:
            thickest = max(filleted, key=lambda s: s.thickness / s.weld)
            yield stiffening.weld_check(self.criteria, thickest.thickness, thickest.weld)

    def _member_checks(self, bearing: Bearing, plate: float) -> Iterator[Check]:
        if bearing.support.face == "round":
            yield round_column.shear_check(bearing)
            if self._diaphragm:
                yield from round_column.diaphragm_checks(self.criteria, bearing, self.t_g, self._diaphragm)
                return
        crowded = bearing.name == "column" and len(self.others.taken) == 2
        for local in member_checks.local_checks(self.criteria, bearing, self.t_g, plate):
            yield local._replace(cure=local.cure + _CROWDED) if crowded else local

    def _eccentric_checks(self) -> Iterator[Check]:
        if (column := self.sites[0].column) and column.shift:
            V = step("V_c", self.forces.values["Vuc"] + self.forces.values["Vub"])
            H = max(abs(load.normal) for load in self.forces.edges[1].loads)
            yield eccentricity_check("column-eccentricity", column, V, H, self.others.column_stress)
            yield from outstand_checks(self.bearings[1], abs(column.shift))
        if (beam := self.sites[0].beam) and beam.shift:
            yield from outstand_checks(self.bearings[0], abs(beam.shift))

    def _fit_checks(self) -> Iterator[Check]:
        """The plate stays on its members, and off the other gussets there."""
        gap, others = self.criteria.inch, self.others
        cure = "use a weaker brace or a larger bay, or move any splice in the member further from the joint"
        needs = [
            (
                wing.corners[1][0] + self.past_toe(0) + gap,
                min(wing.site.clear or wing.site.span + wing.column_face, others.beam_room),
            )
            for wing in self.wings
            if wing.site.beam
        ]
        needs += [
            (wing.corners[4][1] + self.past_toe(1) + gap, others.column_room)
            for wing in self.wings
            if wing.site.column
        ]
        need, room = max(needs, key=lambda pair: pair[0] / max(pair[1], 1e-9))
        if math.isfinite(room):
            sizes = (
                given("L_need", need, LENGTH, "from the work point"),
                given("L_room", room, LENGTH, "to the next obstacle"),
            )
            yield detailing_rule("gusset-fit", "The gusset fits on its members", "Detailing", *sizes, cure)

    def site_checks(self) -> Iterator[Check]:
        """What no choice of brace or plate can cure."""
        if (beam := self.sites[0].beam) and not self.middle:
            yield edge_forces.beam_axial_check(self.wings[0], self.cores[0], beam)
