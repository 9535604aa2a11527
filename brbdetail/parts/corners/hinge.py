"""The bolted web splice at which a beam turns, and the ties on its flanges."""

import math
from collections.abc import Iterator, Sequence

from brbdetail.designer.corners.fitting import off_k_areas
from brbdetail.designer.model.beam_joint import BeamJointDesign, FlangeTies
from brbdetail.designer.model.splice import Splice
from brbdetail.parts import primitives as make
from brbdetail.parts.corners.plates import level_axes
from brbdetail.parts.doublers import doubler_weld
from brbdetail.parts.model import Bead, Hole, Piece, Placement, Ring, Role
from brbdetail.parts.primitives import Made, joined
from brbdetail.project.catalogue.stock import Stock, stock_for
from brbdetail.project.settings import Settings

_THINNEST_WASHER = 7.9
"""Over a long slot in an outer ply: 5/16 in (AISC 360 J3.2)."""
_SLIDES = "It slides on the beam: leave the mill scale on both faces"


def _pair(
    key: str,
    role: Role,
    steel: str,
    box: Ring,
    z: tuple[float, float],
    holes: list[Hole],
    bevels: Sequence[tuple[float, float]] = (),
) -> list[Piece]:
    """One each side of the frame's plane, between these two distances from it. Loose, unless bevelled."""
    return [
        make.plate(
            f"{key} {n}",
            role,
            steel,
            box,
            z[1] - z[0],
            Placement((0.0, 0.0, at)),
            holes=holes,
            bevels=bevels,
            field=not bevels,
        )
        for n, at in enumerate((z[0], -z[1]), 1)
    ]


def _holes(splice: Splice, middle: float, side: int) -> list[Hole]:
    return [Hole(middle + u, v, splice.bolt.hole) for u, v in splice.holes(side)]


def _box(splice: Splice, middle: float, side: int, length: float, height: float) -> Ring:
    """From the end of the stub (-1) or of the beam (1)."""
    near, far = sorted(middle + side * (splice.gap / 2 + u) for u in (0.0, length))
    return make.rectangle(near, -height / 2, far, height / 2)


def splice_doublers(splice: Splice, middle: float, side: int, key: str, steel: str) -> Made:
    """On both faces of the web of the stub (-1) or of the beam (1)."""
    if not splice.doubler:
        return [], []
    box, web = _box(splice, middle, side, splice.doubler_length, splice.doubler_height), splice.web / 2
    start, v = middle + side * splice.gap / 2, splice.doubler_height / 2
    tip, faces = start + side * splice.doubler_length, (-web, web)
    holes, bevels = _holes(splice, middle, side), [((start + tip) / 2, way * v) for way in (1, -1)]
    pieces = _pair(key, "beam doubler", steel, box, (web, web + splice.doubler), holes, bevels)
    sides = [
        Bead((start, way * v, z), (tip, way * v, z), ((0.0, 0.0, math.copysign(1.0, z)), (0.0, way, 0.0)))
        for way in (1.0, -1.0)
        for z in faces
    ]
    half = off_k_areas(splice.doubler_height) / 2
    ends = make.beside((tip, -half), (tip, half), (side, 0.0), faces)
    return pieces, [
        doubler_weld(f"{key} sides", "splice doublers to flanges", splice.doubler, sides),
        make.fillet(f"{key} ends", "splice doublers to web, ends", splice.doubler_weld, ends),
    ]


def web_splice(splice: Splice, middle: float, stub_web: float, steel: str, settings: Settings) -> Made:
    """All that is loose. `stub_web` is the thickness that it laps on the column's side."""
    on_stub, on_beam = stub_web / 2, splice.web / 2 + splice.doubler
    pieces, z = [], max(on_stub, on_beam)
    if splice.filler:
        side, start = (1, on_beam) if splice.filler > 0 else (-1, on_stub)
        box, faces = (
            _box(splice, middle, side, splice.lap, splice.height),
            (start, start + abs(splice.filler)),
        )
        pieces += _pair("filler", "filler", steel, box, faces, _holes(splice, middle, side))
    holes, half = _holes(splice, middle, -1) + _holes(splice, middle, 1), splice.gap / 2 + splice.lap
    box = make.rectangle(middle - half, -splice.height / 2, middle + half, splice.height / 2)
    pieces += _pair("splice plate", "splice plate", steel, box, (z, z + splice.thickness), holes)
    bolt = make.bolt_part(splice.bolt, 2 * (z + splice.thickness), stock_for(settings).step)
    for number, hole in enumerate(holes, 1):
        axes = Placement((hole.x, hole.y, -z - splice.thickness))
        pieces.append(Piece(f"splice bolt {number}", bolt, axes, field=True))
    return pieces, []


def _slot(ties: FlangeTies, u: float, z: float) -> Ring:
    run, r = (ties.slot - ties.bolt.hole) / 2, ties.bolt.hole / 2
    return (u - run, z - r, 0.0), (u + run, z - r, 1.0), (u + run, z + r, 0.0), (u - run, z + r, 1.0)


def _tie_bolts(
    design: BeamJointDesign, name: str, face: float, plies: float, stock: Stock
) -> Iterator[Piece]:
    """From the tie's outer `face`. Under each head a plate washer covers the slot, wherever the bolt is."""
    assert design.hinge and design.cuts
    ties, way, hole = design.hinge.ties, math.copysign(1.0, face), design.hinge.ties.bolt.hole
    t = next((t for t in stock.plates if t >= _THINNEST_WASHER), stock.plates[-1])
    along, across = (
        stock.round_up(size) / 2 for size in (max(2 * ties.slot - hole, 2 * hole + 1, 60), 2 * hole + 1)
    )
    outline, bore = make.rectangle(-along, -across, along, across), [Hole(0.0, 0.0, hole)]
    bolt = make.bolt_part(ties.bolt, plies + t, stock.step)
    for number, (u, z, _) in enumerate(design.cuts.flange_holes, 1):
        key, axes = (
            f"tie washer {name} {number}",
            Placement((u, face + way * t, z), (1.0, 0.0, 0.0), (0.0, 0.0, way)),
        )
        yield make.plate(key, "plate washer", design.steel.name, outline, t, axes, holes=bore, field=True)
        yield Piece(f"tie bolt {name} {number}", bolt, axes, field=True)


def _tie(design: BeamJointDesign, way: int, settings: Settings) -> Made:
    """On the top flange (1), over a shim, or under the bottom one (-1)."""
    assert design.hinge and design.cuts
    ties, middle, beam, steel = design.hinge.ties, design.hinge.middle, design.beam, design.steel.name
    name, shim, places = "top" if way > 0 else "bottom", ties.shim * (way > 0), design.cuts.flange_holes
    inner = way * (beam.depth / 2 + shim)
    outer, start = inner + way * ties.thickness, middle - ties.free - ties.lap
    box = make.rectangle(start, -ties.width / 2, middle + ties.reach, ties.width / 2)
    slots, axes = [_slot(ties, u, z) for u, z, _ in places], level_axes(max(inner, outer))
    pieces = [
        make.plate(
            f"tie plate {name}", "tie plate", steel, box, ties.thickness, axes, cutouts=slots, note=_SLIDES
        )
    ]
    if shim:
        box = make.rectangle(
            design.cuts.end + ties.free / 2, -beam.width / 2, middle + ties.reach, beam.width / 2
        )
        holes = [Hole(*place) for place in places]
        pieces.append(
            make.plate("tie shim", "filler", steel, box, shim, level_axes(inner), holes=holes, field=True)
        )
    pieces += _tie_bolts(design, name, outer, ties.thickness + shim + beam.flange, stock_for(settings))
    beads = [
        Bead((start, inner, z), (start + ties.lap, inner, z), ((0.0, -way, 0.0), (0.0, 0.0, side)))
        for side, z in ((1.0, design.seat / 2), (-1.0, -design.seat / 2))
    ]
    flange, legs = way * beam.depth / 2, ((0.0, float(way), 0.0), (-1.0, 0.0, 0.0))
    across = [Bead((start, flange, -design.seat / 2), (start, flange, design.seat / 2), legs)]
    return pieces, [
        make.fillet(f"tie plate {name} sides", "tie plate to flange, sides", ties.weld, beads),
        make.fillet(f"tie plate {name} end", "tie plate to flange, end", ties.weld, across, both_sides=False),
    ]


def tie_parts(design: BeamJointDesign, settings: Settings) -> Made:
    return joined(_tie(design, 1, settings), _tie(design, -1, settings))
