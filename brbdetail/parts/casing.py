"""A brace's tube, cap plates and mortar."""

import math
from functools import lru_cache

from shapely import Polygon, box, union_all
from shapely.geometry.polygon import orient

from brbdetail.designer.brace.casing import cap_size
from brbdetail.designer.model.brace_design import BraceDesign
from brbdetail.designer.model.criteria import DesignCriteria
from brbdetail.designer.model.gusset_design import UV
from brbdetail.parts import primitives as make
from brbdetail.parts.core import end_placements, stopper
from brbdetail.parts.model import Bead, FillingHole, Part, Piece, Placement, Prism, Ring, Weld, circle
from brbdetail.project.catalogue.materials import Tube

_ROUND_SEGMENTS = 16


def _along(x: float) -> Placement:
    """Axes for a prism that runs along the brace from `x`, with y still up."""
    return Placement((x, 0.0, 0.0), (0.0, 0.0, -1.0), (0.0, 1.0, 0.0))


@lru_cache(maxsize=256)
def _profile(tube: Tube, size: float, radius: float) -> Ring:
    if tube.shape == "round":
        return circle(0, 0, size)
    return make.rounded(
        [(x * size / 2, y * size / 2, radius) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
    )


def _void(design: BraceDesign, width: float, depth: float, gap: float, more: UV = (0.0, 0.0)) -> Ring:
    """The opening for the core, its rib fillets and the debonding `gap`, with `more` across B_c and D_c."""
    v = design.values
    across, up = width / 2 + more[0], depth / 2 + more[1]
    if depth <= v.tc:
        x, y = (round(half + gap, 3) for half in (across, up))
        return make.rectangle(-x, -y, x, y)
    return _cruciform_void(across, up, v.tj / 2, v.tc / 2, design.rib_weld, gap)


@lru_cache(maxsize=256)
def _cruciform_void(across: float, up: float, x: float, y: float, leg: float, gap: float) -> Ring:
    """The arms reach `across` and `up` from the axis, and their faces meet at (`x`, `y`)."""
    quarter = [(x + leg, y), (x, y + leg)]
    welds = [(a * p, b * q) for a, b in ((1, 1), (-1, 1), (-1, -1), (1, -1)) for p, q in quarter[:: a * b]]
    shapes = [box(-across, -y, across, y), box(-x, -up, x, up), Polygon(welds)]
    opening = orient(union_all(shapes).buffer(gap, join_style="mitre").simplify(1e-6))
    points = [(round(x, 3) + 0.0, round(y, 3) + 0.0) for x, y in opening.exterior.coords[:-1]]
    first = points.index(min(points))
    return make.ring(points[first:] + points[:first])


def _cap_weld(tube: Tube, x: float, leg: float) -> Weld:
    count, radius = (_ROUND_SEGMENTS if tube.shape == "round" else 4), tube.size / 2
    half = radius * math.tan(math.pi / count) if tube.shape == "round" else radius - 2 * tube.wall
    beads = []
    for n in range(count):
        c, s = math.cos(math.tau * n / count), math.sin(math.tau * n / count)
        start, end = ((x, radius * c - way * half * s, radius * s + way * half * c) for way in (-1, 1))
        beads.append(Bead(start, end, ((1.0, 0.0, 0.0), (0.0, c, s))))
    length = math.pi * tube.size if tube.shape == "round" else 4 * tube.size - (16 - 4 * math.pi) * tube.wall
    return Weld(
        "cap to casing", "cap plate to casing", "fillet", leg, length, 1, False, tuple(beads), all_round=True
    )


def casing_parts(design: BraceDesign, criteria: DesignCriteria) -> make.Made:
    v, tube, gap = design.values, design.casing, criteria.settings.brace.debonding_gap
    mouth, length = v.Lw + v.Ln, round(v.Lsc - 2 * v.tc, 3)
    inside = _profile(tube, tube.size - 2 * tube.wall, tube.wall)
    wall = Prism(_profile(tube, tube.size, 2 * tube.wall), length, cutouts=(inside,))
    pocket = min(round(v.Lx + v.Lt + v.delta - v.tc, 3), length / 3)
    at, diameter = (
        criteria.stock.round_up(min(pocket + 4 * criteria.inch, length / 3)),
        criteria.stock.round_up((2 if tube.size > 200 else 1.5) * criteria.inch),
    )
    holes = FillingHole(at, diameter), FillingHole(round(length - at, 3), diameter)
    part = Part("", "casing", "tube", design.casing_steel.name, (wall,), tube.name, filling_holes=holes)
    pieces = [Piece("casing", make.marked(part), _along(mouth + v.tc))]

    joint, (height, key) = _void(design, v.Bj, v.Dj, gap), stopper(design)
    key = min(key, length / 6)
    run = round((length - key) / 2 - pocket, 3)
    swelling = v.gap - gap, v.gapD - gap
    flat = _void(design, v.Bc, v.Dc, gap, swelling)
    layers = [
        (joint, pocket),
        (flat, run),
        (_void(design, v.Bc + 2 * height, v.Dc, gap, swelling), key),
        (flat, run),
        (joint, pocket),
    ]
    prisms, z = [], 0.0
    for void, depth in layers:
        if depth > 0:
            prisms.append(Prism(inside, depth, cutouts=(void,), z=round(z, 3)))
            z += depth
    pieces.append(
        Piece(
            "mortar",
            make.solid("mortar", "fill", "Mortar", "Non-shrink mortar", *prisms),
            _along(mouth + v.tc),
        )
    )

    cap, welds = _profile(tube, cap_size(tube, criteria.stock.step), 0.0), []
    weld = _cap_weld(tube, mouth + v.tc, v.Tcp)
    for name, end in end_placements(design):
        pieces.append(
            make.plate(
                f"cap plate {name}",
                "cap plate",
                design.steel.name,
                cap,
                v.tc,
                end.place(_along(mouth)),
                cutouts=[joint],
            )
        )
        welds.append(make.place_weld(weld, name, end))
    return pieces, welds
