"""Turns a plate to one standard position, so that mirrored and rotated copies of it are equal."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from brbdetail.parts.model import Hole, Placement, Ring, ring_area, ring_points

XY = tuple[float, float]
Bevel = tuple[XY, bool]
"""The middle of an edge, and whether it is bevelled on both faces."""
_Way = tuple[int, int]
_Turn = tuple[_Way, _Way]
"""The directions, as the plate was drawn, that become x and y."""
_Box = tuple[float, float, float, float]

_UPRIGHT: list[_Turn] = [((a, 0), (0, d)) for a in (1, -1) for d in (1, -1)]
_ON_ITS_SIDE: list[_Turn] = [((0, b), (c, 0)) for b in (1, -1) for c in (1, -1)]


class LaidPlate(NamedTuple):
    """It lies in the first quadrant and against both axes, and is never taller than it is wide."""

    outline: Ring
    holes: tuple[tuple[float, float, float], ...]
    cutouts: tuple[Ring, ...]
    bevels: tuple[tuple[int, bool], ...]
    """Each edge's number, and whether it is bevelled on both faces."""


def tidy(length: float) -> float:
    """To a micrometre."""
    return round(float(length) + 1e-7, 3) + 0.0


def _measured(points: Sequence[Sequence[float]], box: _Box) -> dict[_Way, list[float]]:
    """How far the points lie from each side of the box, by the direction in which that is measured."""
    left, bottom, right, top = box
    return {
        (1, 0): [tidy(point[0] - left) for point in points],
        (-1, 0): [tidy(right - point[0]) for point in points],
        (0, 1): [tidy(point[1] - bottom) for point in points],
        (0, -1): [tidy(top - point[1]) for point in points],
    }


def _is_mirrored(turn: _Turn) -> bool:
    (a, b), (c, d) = turn
    return a * d < b * c


def _turned_rings(ring: Ring, box: _Box, turns: Sequence[_Turn]) -> dict[_Turn, Ring]:
    """Each runs anticlockwise, from the leftmost of its lowest corners."""
    measured, clockwise, found = _measured(ring, box), ring_area(ring) < 0, {}
    bulges = [bulge and round(-bulge if clockwise else bulge, 9) + 0.0 for _, _, bulge in ring]
    for turn in turns:
        xs, ys, arcs = measured[turn[0]], measured[turn[1]], bulges
        if clockwise != _is_mirrored(turn):  # each arc then starts at its other end
            xs, ys, arcs = xs[::-1], ys[::-1], bulges[-2::-1] + bulges[-1:]
        _, _, first = min(zip(ys, xs, range(len(ring)), strict=True))
        vertices = tuple(zip(xs, ys, arcs, strict=True))
        found[turn] = vertices[first:] + vertices[:first]
    return found


def _nearest_edges(outline: Ring, points: Sequence[XY]) -> list[int]:
    following = outline[1:] + outline[:1]
    middles = [((p[0] + q[0]) / 2, (p[1] + q[1]) / 2) for p, q in zip(outline, following, strict=True)]
    distances = ([math.dist(middle, point) for middle in middles] for point in points)
    return [each.index(min(each)) for each in distances]


def laid_flat(
    outline: Ring, thickness: float, holes: Sequence[Hole], cutouts: Sequence[Ring], bevels: Sequence[Bevel]
) -> tuple[LaidPlate, Placement]:
    """Of the ways to lay it, the one whose numbers sort first; and the axes that put it back as drawn."""
    xs, ys = zip(*ring_points(outline), strict=True)
    box = left, bottom, right, top = min(xs), min(ys), max(xs), max(ys)
    wider = right - left - (top - bottom)
    outlines = _turned_rings(outline, box, _UPRIGHT * (wider >= -1e-3) + _ON_ITS_SIDE * (wider <= 1e-3))
    shape = min(outlines.values())
    turns = [turn for turn, own in outlines.items() if own == shape]  # several, if it is symmetrical

    centres = _measured([(hole.x, hole.y) for hole in holes], box)
    diameters = [tidy(hole.diameter) for hole in holes]
    rings = [_turned_rings(cutout, box, turns) for cutout in cutouts]
    middles, both_faces = _measured([at for at, _ in bevels], box), [both for _, both in bevels]

    def laid(turn: _Turn) -> LaidPlate:
        x, y = turn
        edges = _nearest_edges(shape, list(zip(middles[x], middles[y], strict=True))) if bevels else []
        return LaidPlate(
            shape,
            tuple(sorted(zip(centres[x], centres[y], diameters, strict=True))),
            tuple(sorted([ring[turn] for ring in rings])),
            tuple(sorted(zip(edges, both_faces, strict=True))),
        )

    plate, turn = min(((laid(turn), turn) for turn in turns), key=lambda option: option[0])
    (a, b), (c, d) = turn
    origin = left if a + c > 0 else right, bottom if b + d > 0 else top, thickness * _is_mirrored(turn)
    return plate, Placement(origin, (a, b, 0.0), (c, d, 0.0))
