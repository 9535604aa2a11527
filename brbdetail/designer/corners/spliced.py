"""Sabelli's one-piece corner gusset. It runs through the beam's depth, and is welded to the column alone."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from brbdetail.analysis.results import JointForces
from brbdetail.calc.check import Check, detailing_rule
from brbdetail.calc.lazy import lazy
from brbdetail.calc.terms import ANGLE, FORCE, LENGTH, STRESS, cos, given, greatest, sin, step
from brbdetail.designer.corners import flange_ties
from brbdetail.designer.corners.beam_end import (
    BeamEnd,
    beam_thrust,
    end_loads,
    envelope,
    joint_criteria,
    rounded_up,
)
from brbdetail.designer.corners.kind import EndConnection
from brbdetail.designer.corners.web_splice import SpliceCase, choose_splice, splice_checks
from brbdetail.designer.gusset import edge_forces, stiffeners
from brbdetail.designer.gusset.edge_forces import Edge, Forces, Load
from brbdetail.designer.gusset.gusset import Anchor, Gusset
from brbdetail.designer.gusset.member_checks import Bearing
from brbdetail.designer.model.bay import EndGeometry, Neighbours, Support
from brbdetail.designer.model.beam_joint import BeamJointDesign, HingeSplice
from brbdetail.designer.model.criteria import strengths
from brbdetail.designer.model.gusset_design import UV, Doubler, GussetDesign, Stiffener
from brbdetail.designer.model.splice import Stub
from brbdetail.formulas.aisc import local as aisc
from brbdetail.frame.model import Joint
from brbdetail.project.catalogue.materials import STEEL_DENSITY
from brbdetail.project.dimensions import dimension
from brbdetail.project.settings import Settings

_INTERPRETATIONS = (
    "A spliced corner has no frame action. Its splice carries the beam's greatest axial force with its "
    "shear, which is taken as at least a fifth of the beam's shear strength, and the beam turns about "
    "the splice's middle.",
    "A spliced corner's weld to the column is checked with the brace's horizontal force arriving wholly "
    "through the beam, and wholly through the column.",
    "For stability, a spliced corner's flange plates hold the gusset's edge as the beam's flange would.",
)


class SplicedGusset(Gusset):
    """The wing is as at a welded corner. Its edge on the beam becomes a section through the plate."""

    @property
    def _beam(self) -> Support:
        assert self.sites[0].beam is not None
        return self.sites[0].beam

    @lazy
    def frame_action(self) -> None:
        return None

    @property
    def site_welds(self) -> tuple[str, ...]:
        return ()

    @lazy
    def _pull(self) -> tuple[float, float]:
        """The brace's greatest force, along the beam and along the column."""
        P, angle = (
            self.cores[0].P_max,
            given("φ", self.sites[0].angle, ANGLE, "brace to the horizontal"),
        )
        return step("H_br", P * cos(angle)), step("V_br", P * sin(angle))

    @lazy
    def _case(self) -> SpliceCase:
        axial, shear = self.others.beam_forces
        axial = given("P_Ecl", axial, FORCE, "in the beam, from the plastic mechanism, rounded up")
        shear = given("V_Ecl", shear, FORCE, "in the beam, with any gravity load given, rounded up")
        least = 0.2 * aisc.web_shear(self._beam.section, strengths(self._beam.steel, "b")[0])
        forces = step("P_bm", greatest(axial, self._pull[0])), step("V_bm", greatest(shear, least))
        return SpliceCase(self._beam, self.t_g, *forces, self.criteria.settings)

    @lazy
    def stub(self) -> Stub:
        criteria, wing, splice, beam = self.criteria, self.wings[0], choose_splice(self._case), self._beam
        assert wing.site.column is not None
        ties = flange_ties.least_ties(joint_criteria(criteria.settings), beam)
        past_toe = self.t_sf + (ties.lap + ties.free - criteria.inch if wing.site.designed else 0.0)
        length = criteria.stock.round_up(max(wing.L_h + past_toe, splice.lap) + 2 * criteria.inch)
        width = min(beam.section.width, wing.site.column.section.width)
        width = max(width, stiffeners.stiffener_width(criteria, wing, beam))
        width = min(width, beam.section.width) if wing.site.designed else width
        flange = criteria.plate_of(max(beam.section.flange, width / 18))
        return Stub(
            wing.column_face,
            wing.corners[1][0],
            wing.column_face + length,
            beam.offset,
            wing.site.side,
            self.t_g,
            flange,
            self.t_g + 2 * criteria.stock.round_up((width - self.t_g) / 2),
            criteria.fillet_of(max(min(flange, self.t_g) / 2, criteria.least_fillet(flange))),
            splice,
        )

    @property
    def _far_edge(self) -> float:
        """The v at which the plate stops on its far flange plate."""
        return self.stub.flange - self.stub.half_depth

    @lazy
    def forces(self) -> Forces:
        wing, stub, (H, V) = self.wings[0], self.stub, self._pull
        inner = edge_forces.corner_forces(wing, self.cores[0], None)
        top, V_bm = wing.corners[4][1], self._case.shear
        arm = given("e_s", stub.middle - stub.start, LENGTH, "column's face to the splice")
        rise = given("y_m", (top + self._far_edge) / 2, LENGTH, "work point to the middle of the welded edge")
        shear, turning = step("V_c", V + V_bm), V * dimension("ec", wing.column_face) + V_bm * arm
        N_1 = step(
            "N_c1", self._case.axial - H, "Sabelli 2018", "what the beam carries beyond this brace's force"
        )
        if self.others.collector > H:
            H = given("A", self.others.collector, FORCE, "collector force through the column, rounded up")
        N_2 = step("N_c2", H, note="if the brace's force arrives through the column, and not the beam")
        loads = tuple(
            Load(shear, N, step(f"M_c{n}", turning + N * abs(rise), "Sabelli 2018"))
            for n, N in enumerate((N_1, N_2), 1)
        )
        height = given("h_g", top - self._far_edge, LENGTH, "whole edge on the column")
        column = Edge("column", wing.site.column, height, loads)
        return Forces((inner.edges[0]._replace(support=None), column), inner.values)

    @lazy
    def bearings(self) -> tuple[Bearing | None, Bearing | None]:
        edge, others = self.forces.edges[1], self.others
        assert edge.support is not None
        (V, N, M), half = edge.worst, step("l_b", edge.length / 2)
        force = shear = aisc.half_edge_force(N, M, edge.length)
        if others.column_shear:
            shear = shear + given("V_other", others.column_shear, FORCE, "gusset on the column's other face")
        from_end = max(self.sites[0].column_behind + self._far_edge, 0.0) + float(half) / 2
        return None, Bearing(
            "column", edge.support, force, half, shear, from_end, others.column_stress, V / 2
        )

    def _anchor(self, side: int, stiffener: Stiffener | None) -> Anchor:
        return Anchor()

    @lazy
    def member_plates(self) -> tuple[Doubler, ...]:
        """The column's doubler runs the whole height of the plate."""
        criteria, wing, thickness = self.criteria, self.wings[0], self._plates[1]
        if not thickness:
            return ()
        start = max(self._far_edge - 2 * criteria.inch, criteria.inch - wing.site.column_behind)
        extent, side = (
            (start, wing.corners[4][1] + self.t_sf + 2 * criteria.inch),
            -1 if 1 in self.others.taken else 1,
        )
        return (
            stiffeners.member_plate(
                criteria, wing, "column", extent, thickness, side, criteria.least_fillet(thickness)
            ),
        )

    @property
    def plate_mass(self) -> float:
        stub, splice = self.stub, self.stub.splice
        section = self.t_g * (2 * stub.half_depth - 2 * stub.flange) + 2 * stub.flange * stub.flange_width
        return self.plate.mass + STEEL_DENSITY * (section * (stub.end - stub.start) + splice.volume)

    @property
    def outline(self) -> tuple[UV, ...]:
        stub, (_, toe, *free) = self.stub, self.wings[0].corners
        points = [(stub.start, self._far_edge), (stub.end, self._far_edge), (stub.end, toe[1]), toe, *free]
        points = [p for p, q in zip(points, points[1:] + points[:1], strict=True) if math.dist(p, q) > 1e-6]
        return tuple(map(self.sites[0].place, points if stub.side > 0 else reversed(points)))

    def checks(self) -> Iterator[Check]:
        yield from super().checks()
        stub, case = self.stub, self._case
        yield from splice_checks(case, stub.splice)
        depth = given("h_s", stub.half_depth - self._far_edge, LENGTH, "the plate, within the beam's depth")
        arm = given("x_s", stub.middle - stub.toe, LENGTH, "toe to splice")
        stress = aisc.effective_stress(
            case.shear, case.axial, case.shear * arm, depth, dimension("tg", self.t_g)
        )
        yield Check(
            "stub",
            "Gusset between its toe and the splice: von Mises stress",
            "Sabelli (2018)",
            stress,
            aisc.design_yield_stress(strengths(self.criteria.plate, "g")[0]),
            STRESS,
            cure="thicken the gusset",
            ours="The flange plates are not counted. " + _INTERPRETATIONS[0],
        )
        reach = stub.end + stub.splice.gap + max(stub.splice.lap, stub.splice.doubler_length)
        room = min(self.others.beam_room, stub.start + self.sites[0].span / 2)
        sizes = (
            given("L_need", reach, LENGTH, "from the work point"),
            given("L_room", room, LENGTH, "on the beam"),
        )
        yield detailing_rule(
            "splice-room", "The splice fits on its beam", "Detailing", *sizes, 'use gusset.corner = "welded"'
        )

    def completed(self, design: GussetDesign) -> GussetDesign:
        """The design that a welded corner would have, less its weld to the beam and with the splice."""
        stub, splice, column = self.stub, self.stub.splice, design.interfaces[1]
        return replace(
            super().completed(design),
            holes=(*design.holes, *((stub.middle + u, v, splice.bolt.hole) for u, v in splice.holes(-1))),
            interfaces=(replace(column, start=self.sites[0].place((stub.start, self._far_edge))),),
            checks=tuple(check for check in design.checks if check.id != "beam-weld"),
            beam_cut=stub.end + splice.gap,
            stub=stub,
        )


class SplicedCorner:
    name, instead, carries_beam = "spliced", "stub", True
    interpretations: tuple[str, ...] = _INTERPRETATIONS

    def obstacle(self, joint: Joint, sharing: Sequence[Joint]) -> str:
        assert joint.beam is not None
        reasons = {
            "a second gusset shares its beam's end": len(sharing) > 1,
            "it is not on the flange of an I column": joint.column_face != "flange",
            "its beam is not an I section": joint.beam.section.shape != "I",
            "its beam slopes": abs(joint.beam_slope) > 1e-4,
        }
        return next((text for text, holds in reasons.items() if holds), "")

    def seated(self, site: EndGeometry, settings: Settings) -> EndGeometry:
        return flange_ties.hinged(site, settings)

    def gusset(self, site: EndGeometry) -> type[Gusset]:
        return SplicedGusset

    def loaded(self, others: Neighbours, forces: JointForces) -> Neighbours:
        axial, shear = rounded_up(max(forces.beam_axial, forces.collector)), rounded_up(forces.beam_shear)
        return replace(others, beam_forces=(axial, shear), collector=rounded_up(forces.collector))

    def connect(self, end: BeamEnd, face: float) -> EndConnection:
        """The plate, its weld and its web splice are the gusset's own, so only the ties are left."""
        stub, P = end.gussets[0].one_piece, beam_thrust(end)
        assert stub is not None
        hinge = HingeSplice(stub.middle, stub.splice, flange_ties.choose_ties(end, stub.middle, P))
        loads = end_loads(end, stub.middle - stub.start)
        design = BeamJointDesign(
            "",
            self.name,
            envelope(end, loads),
            end.beam.section,
            end.criteria.plate,
            face=stub.start,
            cuts=flange_ties.beam_cuts(hinge),
            hinge=hinge,
            seat=stub.flange_width,
            checks=(
                *flange_ties.tie_checks(end, hinge.ties, stub.middle, P),
                flange_ties.room_check(end, hinge),
            ),
        )
        return EndConnection(design, loads, through_flanges=False)

    def fitted(self, gusset: GussetDesign, joint: BeamJointDesign, end: BeamEnd) -> GussetDesign:
        return gusset

    def gusset_parts(
        self, design: GussetDesign, size: Callable[..., str]
    ) -> Iterator[tuple[str, str, float]]:
        assert design.stub is not None
        stub, splice, bolt = design.stub, design.stub.splice, design.stub.splice.bolt
        yield "Flange plate", size(stub.flange, stub.flange_width), stub.flange_weld
        yield "Two splice plates", size(splice.thickness, splice.height, 2 * splice.lap + splice.gap), 0.0
        bolts = f"{splice.lines} × {splice.rows} {bolt.name} {bolt.grade} at {size(splice.pitch)}"
        yield "Splice bolts, each side", bolts, 0.0
        if splice.doubler:
            doubler = size(splice.doubler, splice.doubler_height, splice.doubler_length)
            yield "Two doublers at the splice", doubler, splice.doubler_weld

    def gusset_flanges(self, design: GussetDesign) -> Iterator[tuple[UV, UV, float]]:
        assert design.stub is not None
        stub = design.stub
        for v in (stub.half_depth - stub.flange / 2, stub.flange / 2 - stub.half_depth):
            yield (stub.start, v), (stub.end, v), stub.flange
