"""A stub of the beam's own section, its welds to the column, and its hinge."""

from brbdetail.designer.model.beam_joint import BeamJointDesign
from brbdetail.parts import primitives as make
from brbdetail.parts.corners import hinge, welded
from brbdetail.parts.model import Hole, Piece, Placement, Prism
from brbdetail.parts.primitives import Made, joined
from brbdetail.parts.shapes import notched
from brbdetail.project.settings import Settings


def _stub(design: BeamJointDesign) -> Piece:
    """Its web and its two flanges, from its end on the column. Its root fillets are not modelled."""
    assert design.stub and design.hinge
    beam, start = design.beam, design.stub.end
    length = round(design.hinge.middle - design.hinge.splice.gap / 2 - start, 3)
    outer, inner = beam.depth / 2, beam.depth / 2 - beam.flange
    copes = [[(u - start, v) for u, v in cope] for cope in design.stub.copes]
    web = notched([(0.0, -inner), (length, -inner), (length, inner), (0.0, inner)], copes)
    holes = tuple(Hole(round(u - start, 3), v, diameter) for u, v, diameter in design.stub.web_holes)
    part = make.solid(
        "beam stub",
        "bar",
        design.beam_steel,
        beam.name,
        Prism(web, beam.web, holes, z=-beam.web / 2),
        Prism(make.rectangle(0.0, inner, length, outer), beam.width, z=-beam.width / 2),
        Prism(make.rectangle(0.0, -outer, length, -inner), beam.width, z=-beam.width / 2),
    )
    return Piece("stub", part, Placement((start, 0.0, 0.0)))


def joint_parts(design: BeamJointDesign, settings: Settings) -> Made:
    assert design.hinge is not None
    splice, middle, steel = design.hinge.splice, design.hinge.middle, design.steel.name
    return joined(
        ([_stub(design)], []),
        welded.joint_parts(design, settings),
        hinge.splice_doublers(splice, middle, -1, "stub doubler", steel),
        hinge.splice_doublers(splice, middle, 1, "beam splice doubler", steel),
        hinge.web_splice(splice, middle, splice.web + 2 * splice.doubler, steel, settings),
        hinge.tie_parts(design, settings),
    )
