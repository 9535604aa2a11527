"""A weld's solids in its own axes, so that like welds share their points and profiles."""

import math
from functools import lru_cache
from typing import NamedTuple

from brbdetail.frame.model import Point
from brbdetail.frame.vectors import cross, dot, minus, square_to, unit
from brbdetail.parts.model import Placement, Ring, Weld, ring_area

_OFF_TIES = 1e-9
"""Added before rounding, so that noise cannot tip a sixteenth of an inch, 1.5875 mm, either way."""


class WeldRun(NamedTuple):
    """One bead: an outline in the plane of `x` and `y`, swept from `start`. To a thousandth of a mm."""

    outline: Ring
    start: Point
    x: Point
    y: Point
    length: float

    @property
    def volume(self) -> float:
        return ring_area(self.outline) * self.length


class WeldShape(NamedTuple):
    placement: Placement
    """Of its first run, in its assembly."""
    runs: tuple[WeldRun, ...]


def weld_shape(weld: Weld) -> WeldShape | None:
    """A groove weld with no root opening has none."""
    beads = [bead for bead in weld.beads if bead.start != bead.end]
    if not beads or not (weld.kind == "fillet" or weld.root):
        return None
    root = None if weld.kind == "fillet" else weld.root
    sections = [_section(weld.size, root, unit(minus(bead.end, bead.start)), bead.legs) for bead in beads]
    placement = Placement(beads[0].start, *sections[0][1:])
    axes = (placement.x, placement.y, placement.z)
    runs = [
        WeldRun(
            outline,
            _seen_in(axes, minus(bead.start, placement.origin), 3),
            _seen_in(axes, x, 7),
            _seen_in(axes, y, 7),
            _tidy(math.dist(bead.start, bead.end)),
        )
        for bead, (outline, x, y) in zip(beads, sections, strict=True)
    ]
    return WeldShape(placement, tuple(runs))


def _tidy(value: float, digits: int = 3) -> float:
    return round(value + _OFF_TIES, digits) + 0.0


@lru_cache(maxsize=4096)
def _seen_in(axes: tuple[Point, Point, Point], vector: Point, digits: int) -> Point:
    x, y, z = axes
    return _tidy(dot(vector, x), digits), _tidy(dot(vector, y), digits), _tidy(dot(vector, z), digits)


@lru_cache(maxsize=4096)
def _section(
    size: float, root: float | None, along: Point, legs: tuple[Point, Point]
) -> tuple[Ring, Point, Point]:
    """A bead's outline, and the axes that it lies in. A fillet has no `root`."""
    first, second = legs
    x = unit(square_to(first, along))
    y = cross(along, x)
    a = size * dot(first, x)
    b, c = ((size if root is None else root) * dot(second, axis) for axis in (x, y))
    corners = [(0.0, 0.0), (a, 0.0), (b, c)]
    if root is not None:
        corners.insert(2, (a + b, c))
    return tuple((_tidy(u), _tidy(v), 0.0) for u, v in (corners if c > 0 else corners[::-1])), x, y
