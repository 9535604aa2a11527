"""What the designer asks of a corner, whatever its kind."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, Protocol

from brbdetail.analysis.results import JointForces
from brbdetail.designer.corners.beam_end import BeamEnd, EndLoad
from brbdetail.designer.gusset.gusset import Gusset
from brbdetail.designer.model.bay import EndGeometry, Neighbours
from brbdetail.designer.model.beam_joint import BeamJointDesign
from brbdetail.designer.model.gusset_design import UV, GussetDesign
from brbdetail.frame.model import Joint
from brbdetail.project.settings import Settings


class EndConnection(NamedTuple):
    """A beam's end up to the face that it lands on, and what it asks of the column."""

    design: BeamJointDesign
    loads: tuple[EndLoad, ...]
    through_flanges: bool
    """Its forces reach the column at the levels of the beam's flanges, and not along a plate."""
    web_pull: float = 0.0
    """What the web brings to the level of one flange."""
    web_faces: tuple[float, float] = (0.0, 0.0)
    """The z between which the web and its plates land."""


class CornerKind(Protocol):
    """One way of joining a beam and its gussets to a column.

    A kind that adds nothing to its gussets may inherit from this, for the last two methods.
    """

    name: str
    """As the project file spells it."""
    instead: str
    """The kind that is tried where this one meets an `obstacle`."""
    carries_beam: bool
    """Its gusset is the beam's only support."""
    interpretations: tuple[str, ...]

    def obstacle(self, joint: Joint, sharing: Sequence[Joint]) -> str:
        """Why it cannot be built here, or nothing. `sharing` are all the gussets at this end of the beam."""

    def seated(self, site: EndGeometry, settings: Settings) -> EndGeometry:
        """With whatever the search must know of this kind before any size is chosen."""

    def gusset(self, site: EndGeometry) -> type[Gusset]:
        """The class that finds the gusset's forces and checks, for each candidate of the search."""

    def loaded(self, others: Neighbours, forces: JointForces) -> Neighbours:
        """With those of the frame's forces that the gusset itself depends on, beyond the span's shear."""

    def connect(self, end: BeamEnd, face: float) -> EndConnection:
        """Designs the beam's end after its gussets are sized. It lands at u = `face`."""

    def fitted(self, gusset: GussetDesign, joint: BeamJointDesign, end: BeamEnd) -> GussetDesign:
        """A gusset, cut to fit the finished joint."""

    def gusset_parts(
        self, design: GussetDesign, size: Callable[..., str]
    ) -> Iterable[tuple[str, str, float]]:
        """For the report, what it adds to a gusset: each part's name, its `size` and its fillet, or 0."""
        return ()

    def gusset_flanges(self, design: GussetDesign) -> Iterable[tuple[UV, UV, float]]:
        """For the report's figure, the ends and thickness of each plate that it sets square to a gusset."""
        return ()
