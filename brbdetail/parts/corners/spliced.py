"""The flange plates of a one-piece gusset, and its bolted splice to the beam's web."""

from brbdetail.designer.model.gusset_design import GussetDesign
from brbdetail.designer.model.splice import Stub
from brbdetail.parts import primitives as make
from brbdetail.parts.corners import hinge
from brbdetail.parts.model import Bead, Piece, Placement
from brbdetail.parts.primitives import Made, joined
from brbdetail.project.catalogue.materials import Steel
from brbdetail.project.settings import Settings

_SNIPE = 20.0
"""Clears the gusset's weld to the column."""


def _flange_plates(stub: Stub, steel: Steel, loose: bool) -> Made:
    """A pair either side of the gusset, level with the beam's near flange, and one on its far edge."""
    t, edge, half = stub.flange, stub.flange_width / 2, stub.thickness / 2
    start, end, middle = stub.start, stub.end, stub.side * (stub.half_depth - t / 2)
    near, far = (Placement((0.0, v, 0.0), (1.0, 0.0, 0.0), (0.0, 0.0, 1.0)) for v in (middle, -middle))
    clip = min(_SNIPE, (edge - half) / 2)

    def plate(
        key: str, outline: list[tuple[float, float]], axes: Placement, *bevels: tuple[float, float]
    ) -> Piece:
        placement = axes.place(Placement((0.0, 0.0, -t / 2)))
        return make.plate(
            key, "flange plate", steel.name, make.ring(outline), t, placement, bevels=bevels, field=loose
        )

    def faces(
        a: tuple[float, float], b: tuple[float, float], into: tuple[float, float], axes: Placement
    ) -> list[Bead]:
        return [make.place_bead(bead, axes) for bead in make.beside(a, b, into, (-t / 2, t / 2))]

    pieces, along, across = (
        [
            plate(
                "flange plate far",
                [(start, -edge), (end, -edge), (end, edge), (start, edge)],
                far,
                (start, 0.0),
            )
        ],
        [],
        [],
    )
    for number, way in enumerate((1.0, -1.0), 1):
        outline = [(start + clip, half), (end, half), (end, edge), (start, edge), (start, half + clip)]
        pieces.append(plate(f"flange plate near {number}", [(u, way * z) for u, z in outline], near))
        along += faces((start + clip, way * half), (stub.toe, way * half), (0.0, way), near)
        across += faces((start, way * (half + clip)), (start, way * edge), (1.0, 0.0), near)
    v = stub.side * (t - stub.half_depth)
    on_far = make.beside((start, v), (end, v), (0.0, float(stub.side)), (-half, half))
    w = stub.flange_weld
    # At a roof the column ends level with the far plate, so that only its inner face could take a fillet.
    butt = faces((start, -edge), (start, edge), (1.0, 0.0), far)[0]
    return pieces, [
        make.fillet("near flange plates to gusset", "flange plates to gusset", w, along),
        make.fillet("far flange plate to gusset", "flange plate to gusset", w, on_far),
        make.fillet("near flange plates to column", "flange plates to column", w, across, field=loose),
        make.groove("far flange plate to column", "flange plate to column", t, [butt], field=loose),
    ]


def gusset_parts(design: GussetDesign, settings: Settings) -> Made:
    stub, steel = design.stub, design.steel
    assert stub is not None
    return joined(
        _flange_plates(stub, steel, design.ships_loose),
        hinge.splice_doublers(stub.splice, stub.middle, 1, "splice doubler", steel.name),
        hinge.web_splice(stub.splice, stub.middle, stub.thickness, steel.name, settings),
    )
