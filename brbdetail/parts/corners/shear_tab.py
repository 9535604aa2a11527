"""A shear tab, with its bolts and any fillets to the beam's web."""

from brbdetail.designer.model.beam_joint import BeamJointDesign, Tab
from brbdetail.parts import primitives as make
from brbdetail.parts.corners.plates import plate_parts
from brbdetail.parts.model import Bead, Piece, Placement, Weld
from brbdetail.parts.primitives import Made
from brbdetail.parts.shapes import middle_of, towards
from brbdetail.project.catalogue.stock import stock_for
from brbdetail.project.settings import Settings


def _web_fillets(tab: Tab, clear: float, on_site: bool) -> list[Weld]:
    """On its three free edges, from the u that is `clear` of the access holes."""
    a, b, c, d = tab.plate.outline
    z = min(tab.plate.faces, key=abs)
    share = (clear - a[0]) / (b[0] - a[0])
    low, high = ((clear, p[1] + share * (q[1] - p[1])) for p, q in ((a, b), (d, c)))

    def bead(start: tuple[float, float], end: tuple[float, float]) -> Bead:
        x, y = towards(start, end, middle_of(a, b, c, d))
        return Bead((*start, z), (*end, z), ((0.0, 0.0, 1.0 if z > 0 else -1.0), (-x, -y, 0.0)))

    return [
        make.fillet(
            f"shear tab {name}",
            f"shear tab to web, {name}",
            tab.web_fillet,
            beads,
            both_sides=False,
            field=on_site,
        )
        for name, beads in (("end", [bead(b, c)]), ("sides", [bead(low, b), bead(high, c)]))
    ]


def joint_parts(design: BeamJointDesign, settings: Settings) -> Made:
    if (tab := design.tab) is None:
        return [], []
    pieces, welds = plate_parts(tab.plate, "shear tab", design.steel.name)
    bolt = make.bolt_part(tab.bolt, tab.grip[1] - tab.grip[0], stock_for(settings).step)
    for number, (u, v, _) in enumerate(tab.plate.holes, 1):
        pieces.append(Piece(f"tab bolt {number}", bolt, Placement((u, v, tab.grip[0])), field=True))
    if tab.web_fillet and (cuts := design.stub or design.cuts):
        welds += _web_fillets(tab, max(u for cope in cuts.copes for u, _ in cope), on_site=not design.stub)
    return pieces, welds
