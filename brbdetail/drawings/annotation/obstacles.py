"""What is on a view already, in mm of paper, so that annotation can keep off it."""

from collections.abc import Callable, Sequence
from itertools import chain

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from brbdetail.drawings.model.primitives import XY, polygon_of

_CELL, _MOST_CELLS = 1.5, 500
"""Of an `InkMap`: the side of a cell, unless a view is so large that a row would have too many."""


class Obstacles:
    """Each has a cost, which a leader pays to cross it."""

    def __init__(self, shapes: Sequence[BaseGeometry] = ()) -> None:
        """`shapes` cost nothing."""
        self._shapes, self._costs = np.fromiter(shapes, object), np.zeros(len(shapes))
        # Shapes are made when they are first asked about, as many at once take little longer than one.
        self._lines: list[tuple[Sequence[XY], float]] = []
        self._areas: list[tuple[Sequence[XY], float]] = []
        self._tree: shapely.STRtree | None = None

    def add(self, shape: BaseGeometry, cost: float) -> None:
        self._join([shape], [cost])

    def add_line(self, points: Sequence[XY], cost: float) -> None:
        self._lines.append((points, cost))

    def add_area(self, rings: Sequence[Sequence[XY]], cost: float) -> None:
        """The boundary, then any islands."""
        if len(rings) > 1:
            self.add(polygon_of(rings), cost)
        else:
            self._areas.append((rings[0], cost))

    def remove(self, shape: BaseGeometry) -> None:
        others = [other is not shape for other in self._shapes]
        self._shapes, self._costs, self._tree = self._shapes[others], self._costs[others], None

    @property
    def shapes(self) -> np.ndarray:
        if self._lines:
            lines, costs = zip(*self._lines, strict=True)
            self._join(_made(shapely.linestrings, lines), costs)
        if self._areas:
            rings, costs = zip(*self._areas, strict=True)
            self._join(shapely.polygons(_made(shapely.linearrings, rings)), costs)
        self._lines, self._areas = [], []
        return self._shapes

    def free(self, places: np.ndarray) -> np.ndarray:
        """Whether each of these shapes touches nothing."""
        return np.bincount(self._touching(places)[0], minlength=len(places)) == 0

    def crossing_costs(self, leaders: np.ndarray) -> np.ndarray:
        """Of straight leaders, as (leader, end, axis). Each pays once for each obstacle."""
        leader, obstacle = self._touching(shapely.linestrings(leaders))
        return np.bincount(leader, self._costs[obstacle], len(leaders))

    def _join(self, shapes: Sequence[BaseGeometry] | np.ndarray, costs: Sequence[float]) -> None:
        self._shapes = np.concatenate((self._shapes, shapes))
        self._costs = np.concatenate((self._costs, costs))
        self._tree = None

    def _touching(self, places: np.ndarray) -> np.ndarray:
        """A row of indices of `places`, and one of the obstacles that they touch."""
        shapes = self.shapes
        if self._tree is None:
            self._tree = shapely.STRtree(shapes)
        return self._tree.query(places, "intersects")


def _made(make: Callable[..., np.ndarray], outlines: Sequence[Sequence[XY]]) -> np.ndarray:
    if len(outlines) == 1:
        return make(outlines)
    points = np.fromiter(chain.from_iterable(chain.from_iterable(outlines)), float).reshape(-1, 2)
    return make(points, indices=np.arange(len(outlines)).repeat(list(map(len, outlines))))


class InkMap:
    """The cells of a grid that the shapes' edges pass through. It rules out most places at a glance."""

    def __init__(self, shapes: np.ndarray) -> None:
        self._cell = max(_CELL, np.ptp(shapely.get_coordinates(shapes)) / _MOST_CELLS)
        points = shapely.get_coordinates(shapely.segmentize(shapes, 2 * self._cell)) / self._cell
        self._origin = np.floor(points.min(axis=0))
        columns, rows = (points - self._origin).astype(int).T + 1
        self._size = np.array((columns.max(), rows.max()))
        inked = np.zeros(self._size + 1, np.int32)
        inked[columns, rows] = 1
        self._before = inked.cumsum(0, np.int32).cumsum(1, np.int32)
        """How many inked cells lie to the left of each corner of the grid, and below it."""

    def rules_out(self, boxes: np.ndarray) -> np.ndarray:
        """Whether each holds the whole of an inked cell. One that does not may still touch something."""
        corners = boxes.reshape(-1, 2, 2) / self._cell - self._origin
        corners[:, 0] += 1
        left, bottom, right, top = np.minimum(np.maximum(corners, 0), self._size).astype(int).reshape(-1, 4).T
        before = self._before
        count = before[right, top] - before[left, top] - before[right, bottom] + before[left, bottom]
        return (count > 0) & (right > left)
