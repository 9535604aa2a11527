"""Divides a plate's outline into eight-node quadrilaterals and six-node triangles."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import pairwise, product

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.spatial import Delaunay
from shapely import Polygon

Array = NDArray[np.float64]
XY = tuple[float, float]

_CLOSE = 3.0
"""Grid lines that are closer than this, in mm, are one line."""
_SQUARE = np.array([(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)])
_MOST_SKEW = math.radians(48)
"""How far from square a quadrilateral's corner may be."""


class CannotModelError(Exception):
    """The finite-element model has no way to represent something. The message says what."""


class Grid:
    """Each cell lists its corners anticlockwise, and then the middles of its sides."""

    def __init__(self, outlines: Iterable[Sequence[XY]]) -> None:
        numbers: dict[XY, int] = {}
        points: list[XY] = []

        def number(point: XY) -> int:
            key = round(point[0], 5), round(point[1], 5)
            if key not in numbers:
                numbers[key] = len(points)
                points.append(point)
            return numbers[key]

        self.cells: list[list[int]] = []
        self.corners: set[int] = set()
        for outline in outlines:
            corners = [number(point) for point in outline]
            sides = pairwise([*outline, outline[0]])
            self.cells.append(corners + [number(((a[0] + b[0]) / 2, (a[1] + b[1]) / 2)) for a, b in sides])
            self.corners.update(corners)
        self.points: Array = np.array(points)
        self._shapes: dict[XY, tuple[list[int], Array, Array]] = {}

    @cached_property
    def polygons(self) -> list[Polygon]:
        return [Polygon(self.points[cell[: len(cell) // 2]]) for cell in self.cells]

    @cached_property
    def outline(self) -> Polygon:
        return shapely.union_all(self.polygons, grid_size=1e-4)

    @cached_property
    def edge(self) -> list[int]:
        """The points on the outline."""
        uses = Counter(middle for cell in self.cells for middle in cell[len(cell) // 2 :])
        found = set()
        for cell in self.cells:
            n = len(cell) // 2
            for side in range(n):
                if uses[cell[n + side]] == 1:
                    found |= {cell[side], cell[(side + 1) % n], cell[n + side]}
        return sorted(found)

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(self.polygons)

    def shape_functions(self, point: XY) -> tuple[list[int], Array, Array]:
        """The nearest cell, its quadratic shape functions at `point`, and its corners' linear ones."""
        if point not in self._shapes:  # the points through a plate's thickness share them
            self._shapes[point] = self._shapes_at(point)
        return self._shapes[point]

    def _shapes_at(self, point: XY) -> tuple[list[int], Array, Array]:
        cell = self.cells[self._tree.nearest(shapely.points(point))]
        corners = self.points[cell[: len(cell) // 2]]
        if len(corners) == 3:
            linear = np.linalg.solve(np.vstack([corners.T, np.ones(3)]), [*point, 1.0])
            middles = 4 * linear * linear[[1, 2, 0]]
        else:
            r, s = natural = _natural(corners, np.array(point))
            linear = (1 + _SQUARE * natural).prod(axis=1) / 4
            across, along = (1 - r * r) / 2, (1 - s * s) / 2
            middles = np.array([across * (1 - s), along * (1 + r), across * (1 + s), along * (1 - r)])
        return (
            cell,
            np.concatenate([linear - (middles + middles[np.arange(len(middles)) - 1]) / 2, middles]),
            linear,
        )


def _natural(corners: Array, point: Array) -> Array:
    """A point's coordinates in a quadrilateral whose corners are at ±1, by Newton's method."""
    natural = np.zeros(2)
    for _ in range(12):
        factors = 1 + _SQUARE * natural
        miss = point - factors.prod(axis=1) / 4 @ corners
        if np.abs(miss).max() < 1e-9:
            break
        natural += np.linalg.solve(corners.T @ (_SQUARE * factors[:, ::-1]) / 4, miss)
    return natural


def divided(lines: Iterable[float], size: float, least: int = 1) -> list[float]:
    """`lines`, with each space parted evenly into cells of about `size`, and at least `least` in all."""
    marks = sorted(lines)
    size = min(size, (marks[-1] - marks[0]) / least)
    parted = [marks[0]]
    for start, end in pairwise(marks):
        count = max(math.ceil((end - start) / size - 0.25), 1)
        parted += [start + (end - start) * (n + 1) / count for n in range(count)]
    return parted


def graded(start: float, end: float, first: float, growth: float) -> list[float]:
    """Lines after `start` up to `end`, whose spaces begin at no more than `first` and grow."""
    if abs(end - start) < _CLOSE:
        return []
    count = math.ceil(math.log(1 + abs(end - start) * (growth - 1) / first, growth))
    return [start + (end - start) * (growth**n - 1) / (growth**count - 1) for n in range(1, count + 1)]


def rectangles(xs: Sequence[float], ys: Sequence[float]) -> list[list[XY]]:
    return [[(a, c), (b, c), (b, d), (a, d)] for (a, b), (c, d) in product(pairwise(xs), pairwise(ys))]


def _distinct(values: Iterable[float]) -> list[float]:
    """Of values that nearly agree, the first."""
    kept: list[float] = []
    for value in values:
        if all(abs(value - other) >= _CLOSE for other in kept):
            kept.append(value)
    return kept


def _lines(outline: Polygon, axis: int, stations: Sequence[float]) -> list[float]:
    """The outline's bounds, its edges that are square to `axis`, and the stations within it."""
    low, high = outline.bounds[axis], outline.bounds[axis + 2]
    edges = [
        a[axis]
        for a, b in pairwise(outline.exterior.coords)
        if abs(a[axis] - b[axis]) < 0.01 and math.dist(a, b) > 2 * _CLOSE
    ]
    return _distinct([low, high, *edges, *(x for x in stations if low < x < high)])


def rectangular_grid(outline: Polygon, size: XY, slack: float, stations: Sequence[float] = ()) -> Grid | None:
    """Rectangles, if they fill the outline but for `slack` of its area: that drops clips and radii."""
    xs = divided(_lines(outline, 0, stations), size[0], 2)
    ys = divided(_lines(outline, 1, ()), size[1], 2)
    cells = [cell for cell in rectangles(xs, ys) if outline.contains(Polygon(cell).centroid)]
    if not cells:
        return None
    grid = Grid(cells)
    return grid if grid.outline.symmetric_difference(outline).area <= slack * outline.area else None


def _skew(corners: Array) -> float:
    """The most that a corner of an anticlockwise quadrilateral differs from a right angle."""
    sides = np.roll(corners, -1, axis=0) - corners
    headings = np.arctan2(sides[:, 1], sides[:, 0])
    return float(np.abs((np.roll(headings, -1) - headings) % math.tau - math.pi / 2).max())


def _paired(points: Array, triangles: list[list[int]]) -> list[list[int]]:
    """Neighbouring triangles become quadrilaterals, the squarest first."""
    facing = {(t[i - 2], t[i - 1]): (n, t[i]) for n, t in enumerate(triangles) for i in range(3)}
    options = []
    for (a, b), (first, c) in facing.items():
        if a < b and (b, a) in facing:
            second, d = facing[b, a]
            options.append((round(_skew(points[[a, d, b, c]]), 6), first, second, [a, d, b, c]))
    cells, used = [], set[int]()
    for skew, first, second, corners in sorted(options):
        if skew < _MOST_SKEW and not used & {first, second}:
            used |= {first, second}
            cells.append(corners)
    return cells + [triangle for n, triangle in enumerate(triangles) if n not in used]


def _rim(outline: Polygon, size: float, stations: Sequence[float]) -> list[XY]:
    """Points round the outline: its corners, where it crosses a station, and enough between them."""
    points = []
    for a, b in pairwise(outline.exterior.coords):
        length = math.dist(a, b)
        crossings = [length * (x - a[0]) / (b[0] - a[0]) for x in stations if (x - a[0]) * (x - b[0]) < 0]
        marks = _distinct([0.0, length, *(at for at in crossings if size / 4 < at < length - size / 4)])
        for at in divided({*marks, length}, size)[:-1]:
            points.append((a[0] + (b[0] - a[0]) * at / length, a[1] + (b[1] - a[1]) * at / length))
    return points


def free_grid(outline: Polygon, size: float, stations: Sequence[float] = ()) -> Grid:
    """Rectangles inside, on lines through y = 0 and the stations, and whatever fits along the outline."""
    outline = outline.simplify(1.0)
    left, bottom, right, top = outline.bounds
    xs = divided(_distinct([left, right, *(x for x in stations if left < x < right)]), size)
    ys = size * np.arange(math.floor(bottom / size), math.ceil(top / size) + 1)
    core = outline.buffer(-0.45 * size)
    inside = [(x, y) for x, y in product(xs, ys) if shapely.contains_xy(core, x, y)]
    for spacing in (size, size / 2, size / 4):  # a narrow slot needs closer points for its sides to be kept
        points = np.array(_rim(outline, spacing, stations) + inside)
        triangles = [
            [int(corner) for corner in triangle]
            for triangle in Delaunay(points).simplices
            if (shape := Polygon(points[triangle])).area > 1e-3 and outline.contains(shape.centroid)
        ]
        grid = Grid([[tuple(points[n]) for n in cell] for cell in _paired(points, triangles)])
        if grid.outline.symmetric_difference(outline).area < 1e-4 * outline.area:
            return grid
    raise CannotModelError("a plate's outline could not be meshed")
