"""The Whitmore width, the critical lengths and the yield line, measured on a gusset's polygon.

The brace rises to the right from the work point, which is the origin.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import shapely
from shapely import LineString, Polygon, linestrings, points

from brbdetail.designer.model.gusset_design import UV
from brbdetail.formulas.bod import whitmore_width

_FAR = 1e5
"""Beyond any gusset, in mm."""
_NLYL_SPREAD = math.tan(math.radians(40))


class Footprint(NamedTuple):
    """The brace's end on the gusset: a rectangle, and the pattern of welds or bolts inside it."""

    width: float
    length: float
    pattern_start: float
    """From the tip. The Whitmore segment lies here."""
    pattern_width: float
    pattern_length: float


class Measures(NamedTuple):
    B_e: float
    b_ga: float
    """The width that the notional load method counts."""
    lengths: tuple[float, float, float]
    """L_1, L_2 (beam side) and L_3."""
    c: tuple[float, float]
    L_yl: float
    whitmore: tuple[UV, UV]
    critical_lines: tuple[tuple[UV, UV], ...]
    yield_line: tuple[UV, ...]


class PlateEdges(NamedTuple):
    """A plate's boundary, as four runs of points."""

    beam: tuple[UV, ...]
    """From the heel to the toe."""
    beam_side: tuple[UV, ...]
    """The free edge from that toe to the cut."""
    column_side: tuple[UV, ...]
    """The free edge from the toe on the column to the cut."""
    column: tuple[UV, ...]
    """From the heel to that toe. On half of a middle gusset, the centre line."""

    @property
    def polygon(self) -> Polygon:
        return shapely.polygons([*self.beam, *self.beam_side, *self.column_side[::-1], *self.column[::-1]])


def half_widths(footprint: Footprint, middle: bool) -> tuple[float, float]:
    """Of the Whitmore segment, and of the notional load method's, before the plate's edges clip them."""
    half = float(whitmore_width(footprint.pattern_length, footprint.pattern_width)) / 2
    return half, half if middle else footprint.pattern_width / 2 + footprint.pattern_length * _NLYL_SPREAD


@lru_cache(maxsize=16)  # The halves of a middle gusset are often alike, as are a family's plates.
def measure(edges: PlateEdges, angle: float, L_e: float, footprint: Footprint, middle: bool) -> Measures:
    """For a brace at `angle`, in radians, whose tip is `L_e` from the work point."""
    c, n = math.cos(angle), math.sin(angle)

    def along(s: float, across: float) -> UV:
        return s * c - across * n, s * n + across * c

    s, plate = L_e + footprint.pattern_start, edges.polygon
    segments = linestrings([[along(s, -w), along(s, w)] for w in half_widths(footprint, middle)])
    B_e, b_ga = shapely.length(shapely.intersection(plate, segments)).tolist()
    beam, column = _extended(edges.beam), _extended(edges.column)

    # The segment's ends stop at free edges and at the centre line, but run on past a member's face.
    _, _, right, top = plate.bounds
    clipped = segments[0].intersection(shapely.box(0.0 if middle else -_FAR, -_FAR, right, top))
    beam_end, column_end = sorted(clipped.coords, reverse=True)
    starts = along(s, 0.0), beam_end, column_end
    L_1, L_2, L_3 = (_back_to((beam,) if middle else (beam, column), p, (c, n)) for p in starts)
    lines = tuple((p, (p[0] - L * c, p[1] - L * n)) for p, L in zip(starts, (L_1, L_2, L_3), strict=True))

    half, cut = footprint.width / 2, L_e + footprint.length
    near, far = along(L_e, -half), along(L_e, half)
    yield_line = (
        _nearest(near, linestrings([*edges.beam_side, along(cut, -half)])),
        near,
        far,
        _nearest(far, linestrings([*edges.column_side, along(cut, half)])),
    )
    c_1, c_2 = sorted(shapely.distance((beam, column), points([near, far])).tolist())
    return Measures(
        B_e=B_e,
        b_ga=b_ga,
        lengths=(L_1, L_2, L_3),
        c=(c_1, c_2),
        L_yl=linestrings(yield_line).length,
        whitmore=(beam_end, column_end),
        critical_lines=lines,
        yield_line=yield_line,
    )


def _line_through(point: UV, direction: UV) -> LineString:
    (u, v), (c, n) = point, direction
    return linestrings([(u - _FAR * c, v - _FAR * n), (u + _FAR * c, v + _FAR * n)])


def _extended(edge: tuple[UV, ...]) -> LineString:
    """The face of the member that an edge is welded to."""
    start, end = edge[0], edge[-1]
    length = math.dist(start, end)
    return _line_through(start, ((end[0] - start[0]) / length, (end[1] - start[1]) / length))


def _back_to(faces: tuple[LineString, ...], point: UV, axis: UV) -> float:
    """Parallel to the brace, back to the first face; negative from a point that is past one."""
    feet = shapely.get_coordinates(shapely.intersection(_line_through(point, axis), faces))
    return float(min((point - feet) @ axis))


def _nearest(point: UV, edge: LineString) -> UV:
    return shapely.shortest_line(edge, points(point)).coords[0]
