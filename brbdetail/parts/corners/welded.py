"""The groove welds of a beam's flanges and web to the column, and its tab."""

from brbdetail.designer.model.beam_joint import BeamJointDesign
from brbdetail.parts import primitives as make
from brbdetail.parts.corners import shear_tab
from brbdetail.parts.model import Bead
from brbdetail.parts.primitives import Made
from brbdetail.project.settings import Settings


def joint_parts(design: BeamJointDesign, settings: Settings) -> Made:
    """Those of a stub are made in the shop, with no root opening."""
    beam, face, half = design.beam, design.face, design.flange_welds / 2
    cuts, name = (design.stub, "stub") if design.stub else (design.cuts, "beam")
    assert cuts is not None
    root, on_site = cuts.end - face, not design.stub
    levels = (face * design.slope + v for v in (beam.depth / 2 - beam.flange, -beam.depth / 2))
    beads = [Bead((face, v, -half), (face, v, half), ((0.0, 1.0, 0.0), (1.0, 0.0, 0.0))) for v in levels]
    pieces, welds = shear_tab.joint_parts(design, settings)
    built_out = next((plate for plate in design.plates if plate.role == "web plate"), None)
    joins = f"{name} flanges to {built_out.seams[-1].to if built_out else 'column'}"
    welds.insert(0, make.groove("flanges to column", joins, beam.flange, beads, root=root, field=on_site))
    if design.web_weld:
        low, high = ((face, v, -beam.web / 2) for v in design.web_weld)
        beads = [Bead(low, high, ((0.0, 0.0, 1.0), (1.0, 0.0, 0.0)))]
        joins = f"{name} web to {'web plate' if built_out else 'column'}"
        welds.insert(1, make.groove("web to column", joins, beam.web, beads, root=root, field=on_site))
    return pieces, welds
