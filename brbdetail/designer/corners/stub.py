"""The stub corner: a length of beam and its gussets are shop-welded to the column, and hinged past them."""

from collections.abc import Sequence
from dataclasses import replace

from brbdetail.analysis.results import JointForces
from brbdetail.calc.lazy import lazy
from brbdetail.calc.terms import FORCE, given, greatest, step
from brbdetail.designer.corners import fitting, fixed_end, flange_ties, shear_tab
from brbdetail.designer.corners.beam_end import BeamEnd, beam_thrust, end_loads
from brbdetail.designer.corners.kind import CornerKind, EndConnection
from brbdetail.designer.corners.web_splice import SpliceCase, choose_splice, splice_checks
from brbdetail.designer.gusset.gusset import Gusset
from brbdetail.designer.model.bay import EndGeometry, Neighbours
from brbdetail.designer.model.beam_joint import BeamJointDesign, HingeSplice
from brbdetail.designer.model.gusset_design import GussetDesign
from brbdetail.designer.model.splice import Splice
from brbdetail.frame.model import Joint
from brbdetail.project.settings import Settings

_OVER_BASE = 150.0
_BASE_REACH = 600.0
"""A ground beam that lies lower than `_OVER_BASE` is hinged this far from the column, so that its bottom tie
is clear of the base plate."""


class StubGusset(Gusset):
    """The beam is hinged past its toe, so it has no frame action."""

    @lazy
    def frame_action(self) -> None:
        return None

    @lazy
    def clips(self) -> tuple[float, float]:
        return fitting.edge_losses(self.sites[0], 0.0, fitting.heel_clip(fitting.CLIP, self.t_g))

    @property
    def site_welds(self) -> tuple[str, ...]:
        return ()


def _hinged_past(end: BeamEnd, face: float, free: float, splice: Splice) -> tuple[HingeSplice, EndConnection]:
    """The shortest stub that is `free` of other parts from that u, and its end on the column."""
    criteria, least = end.criteria, flange_ties.least_ties(end.criteria, end.beam)
    needs = max(splice.lap, splice.doubler_length + splice.doubler_weld, least.lap + least.free)
    middle = face + criteria.stock.round_up(free - face + criteria.inch + needs) + splice.gap / 2
    ties = flange_ties.choose_ties(end, middle, beam_thrust(end))
    loads = end_loads(end, middle - end.column.offset, flange_ties.friction_moment(end, ties))
    return HingeSplice(middle, splice, ties), fixed_end.connect(end, face, loads, on_site=False)


class StubCorner(CornerKind):
    name, instead, carries_beam = "stub", "welded", False
    interpretations: tuple[str, ...] = (
        "A stub has no frame action. Its splice carries the beam's axial force with its shear, which is "
        "taken as at least a fifth of the beam's shear strength. Its end on the column also carries the "
        "moment of the span's shear, and of friction under the ties.",
        flange_ties.INTERPRETATION,
    )

    def obstacle(self, joint: Joint, sharing: Sequence[Joint]) -> str:
        assert joint.beam is not None
        if joint.beam.section.shape != "I":
            return "its beam is not an I section"
        return "its beam slopes" if abs(joint.beam_slope) > 1e-4 else ""

    def seated(self, site: EndGeometry, settings: Settings) -> EndGeometry:
        return flange_ties.hinged(site, settings)

    def gusset(self, site: EndGeometry) -> type[Gusset]:
        return StubGusset

    def loaded(self, others: Neighbours, forces: JointForces) -> Neighbours:
        return others

    def connect(self, end: BeamEnd, face: float) -> EndConnection:
        span = given("V_span", end.shear, FORCE, "from gravity and any apex, rounded up")
        P, V = beam_thrust(end), step("V_bm", greatest(span, shear_tab.least_shear(end)))
        case = SpliceCase(end.beam, 0.0, P, V, end.criteria.settings)
        splice = choose_splice(case)
        free = max([face + fixed_end.access_hole(end.criteria, end.beam)[0], *(g.reach for g in end.gussets)])
        if end.reach[0] < end.half_depth + _OVER_BASE:
            free = max(free, end.column.outside + _BASE_REACH)
        hinge, fixed = _hinged_past(end, face, free, splice)
        while (tab := fixed.design.tab) and tab.plate.outline[1][0] + tab.web_fillet > free:
            free = tab.plate.outline[1][0] + tab.web_fillet
            hinge, fixed = _hinged_past(end, face, free, splice)
        assert fixed.design.cuts is not None
        holes = tuple((hinge.middle + u, v, splice.bolt.hole) for u, v in splice.holes(-1))
        checks = (
            *fixed.design.checks,
            *(check._replace(id=f"joint-{check.id}") for check in splice_checks(case, splice)),
            *flange_ties.tie_checks(end, hinge.ties, hinge.middle, P),
            flange_ties.room_check(end, hinge),
        )
        design = replace(
            fixed.design,
            kind=self.name,
            stub=replace(fixed.design.cuts, web_holes=holes),
            cuts=flange_ties.beam_cuts(hinge),
            hinge=hinge,
            seat=end.beam.section.width,
            checks=checks,
        )
        return fixed._replace(design=design)

    def fitted(self, gusset: GussetDesign, joint: BeamJointDesign, end: BeamEnd) -> GussetDesign:
        return fitting.fitted(gusset, joint, end, 0.0, fitting.CLIP)
