"""The welded corner: a moment joint. The gusset travels on the beam, and both are welded on site."""

from collections.abc import Sequence
from functools import lru_cache

from brbdetail.analysis.results import JointForces
from brbdetail.calc.check import Check
from brbdetail.calc.lazy import lazy
from brbdetail.calc.terms import LENGTH, given, is_tracing, step
from brbdetail.designer.corners import fitting, fixed_end
from brbdetail.designer.corners.beam_end import BeamEnd, end_loads
from brbdetail.designer.corners.kind import CornerKind, EndConnection
from brbdetail.designer.gusset import edge_forces
from brbdetail.designer.gusset.edge_forces import Edge, FrameAction
from brbdetail.designer.gusset.gusset import Gusset
from brbdetail.designer.model.bay import EndGeometry, Neighbours
from brbdetail.designer.model.beam_joint import BeamJointDesign
from brbdetail.designer.model.criteria import DesignCriteria
from brbdetail.designer.model.gusset_design import GussetDesign
from brbdetail.formulas import beam_joints as formulas
from brbdetail.frame.model import Joint
from brbdetail.project.dimensions import dimension
from brbdetail.project.settings import Settings

_ACCESS = 40.0
"""The clip in the gusset's heel, through which the flange is welded."""
_WEB_SHARE = 0.75
"""Of the web's plastic moment, that the search counts on. The rest is left for shear and axial force."""


@lru_cache(maxsize=64)
def _moments(criteria: DesignCriteria, site: EndGeometry, traced: bool) -> tuple[float, float]:
    """On the whole joint, and what the beam's end carries of it. They are the same for every gusset there."""
    assert site.beam and site.column
    end = fixed_end.end_section(criteria, site.beam, site.column, expected=True)
    M_b = step("M_b", end.flange * end.lever + _WEB_SHARE * end.web * end.depth / 4, note="the beam's end")
    return edge_forces.sway_moment(site), M_b


class WeldedGusset(Gusset):
    """Its frame action is BOD's, limited by the column, or else as much more as the joint's moment needs."""

    @lazy
    def frame_action(self) -> FrameAction:
        wing, site = self.wings[0], self.sites[0]
        M_j, M_b = _moments(self.criteria, site, is_tracing())
        action = edge_forces.frame_action(wing, self.cores[0], self.t_g, self.others, M_j)
        L_h, L_v = dimension("Lh", wing.L_h), dimension("Lv", wing.L_v)
        share = (M_j - M_b) / 2 if self.others.near else M_j - M_b
        H_D = formulas.distortion_force(share, given("e_b", wing.beam_level(0), LENGTH) + L_v / 2)
        if H_D <= action.H_FA:
            return action
        V_D = step("V_D", H_D * L_v / L_h, note="in place of frame action, which is less")
        return FrameAction(H_D, V_D, action.V_beam)

    @lazy
    def clips(self) -> tuple[float, float]:
        clip = fitting.heel_clip(_ACCESS, self.t_g)
        return fitting.edge_losses(self.sites[0], fixed_end.root_opening(self.criteria), clip)

    @property
    def site_welds(self) -> tuple[str, ...]:
        return "column", "diaphragm"

    def edge_weld(self, edge: Edge) -> tuple[float | None, tuple[Check, ...]]:
        """The beam is set back, so the edge on the column has a root opening, unless it is a fin's."""
        return (None, ()) if edge.to == "column" and not self.built_out else super().edge_weld(edge)


class WeldedCorner(CornerKind):
    name, instead, carries_beam = "welded", "welded", False
    interpretations: tuple[str, ...] = (
        "A welded corner's moment is shared between the beam's end and its gussets. A gusset takes its frame "
        "action, or more where the beam's end needs it, as a strut between the middles of its edges. The "
        "beam's own steel counts R_y F_y, as it also sets the moment.",
    )

    def obstacle(self, joint: Joint, sharing: Sequence[Joint]) -> str:
        return ""

    def seated(self, site: EndGeometry, settings: Settings) -> EndGeometry:
        return site

    def gusset(self, site: EndGeometry) -> type[Gusset]:
        return WeldedGusset if site.designed else Gusset

    def loaded(self, others: Neighbours, forces: JointForces) -> Neighbours:
        return others

    def connect(self, end: BeamEnd, face: float) -> EndConnection:
        return fixed_end.connect(end, face, end_loads(end), on_site=True)

    def fitted(self, gusset: GussetDesign, joint: BeamJointDesign, end: BeamEnd) -> GussetDesign:
        return fitting.fitted(gusset, joint, end, fixed_end.root_opening(end.criteria), _ACCESS)
