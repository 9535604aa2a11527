"""Makes the parts of a corner, whatever its kind."""

from collections.abc import Callable
from typing import NamedTuple

from brbdetail.designer.model.beam_joint import BeamJointDesign
from brbdetail.designer.model.gusset_design import GussetDesign
from brbdetail.parts.corners import hinge, shear_tab, spliced, stub, welded
from brbdetail.parts.corners.plates import column_parts
from brbdetail.parts.model import Assembly
from brbdetail.parts.primitives import Made, joined
from brbdetail.project.settings import Settings


class CornerParts(NamedTuple):
    joint: Callable[[BeamJointDesign, Settings], Made]
    """The beam's end, up to the face that it lands on."""
    gusset: Callable[[GussetDesign, Settings], Made] | None = None
    """Whatever is made with the gusset, beyond its stiffeners and doublers."""


CORNER_PARTS = {
    "welded": CornerParts(welded.joint_parts),
    "stub": CornerParts(stub.joint_parts),
    "spliced": CornerParts(hinge.tie_parts, spliced.gusset_parts),
    "shear tab": CornerParts(shear_tab.joint_parts),
}


def corner_parts(design: GussetDesign, settings: Settings) -> Made:
    """What a gusset's kind of corner adds to its own assembly."""
    maker = CORNER_PARTS[design.corner].gusset if design.corner else None
    return maker(design, settings) if maker else ([], [])


def joint_assembly(design: BeamJointDesign, settings: Settings) -> Assembly | None:
    """None where the joint is by others, or nothing could be drawn."""
    if design.cuts is None:
        return None
    pieces, welds = joined(CORNER_PARTS[design.kind].joint(design, settings), column_parts(design))
    return Assembly(design.mark, "joint", tuple(pieces), tuple(welds))
