"""Which of many boxes meet. A box is its lowest and its highest corner."""

from collections.abc import Sequence
from itertools import chain

import numpy as np
import shapely

from brbdetail.frame.model import Point


class BoxIndex:
    """Of boxes (n, 2, 3)."""

    def __init__(self, boxes: np.ndarray) -> None:
        self._boxes = boxes
        self._tree = shapely.STRtree(_elevation(boxes))

    def near(self, others: np.ndarray) -> list[tuple[int, int]]:
        """The indices, in order, of each of `others` and each of these boxes that it touches or overlaps."""
        first, second = self._tree.query(_elevation(others))
        # An axis at a time, as the first rules out most.
        for a, b in zip(others.T, self._boxes.T, strict=True):
            meet = (a[0][first] <= b[1][second]) & (b[0][second] <= a[1][first])
            first, second = first[meet], second[meet]
        order = np.lexsort((second, first))
        return list(zip(first[order].tolist(), second[order].tolist(), strict=True))


def near_pairs(a: np.ndarray, b: np.ndarray) -> list[tuple[int, int]]:
    """The indices, in order, of the boxes `a` (n, 2, 3) and `b` that touch or overlap."""
    return BoxIndex(b).near(a)


def line_boxes(lines: Sequence[tuple[Point, Point]], margin: float = 0.0) -> np.ndarray:
    """A box around each line, with `margin` to spare on every side."""
    ends = np.fromiter(chain.from_iterable(chain.from_iterable(lines)), float).reshape(-1, 2, 3)
    start, end = ends[:, 0], ends[:, 1]
    return np.stack([np.minimum(start, end) - margin, np.maximum(start, end) + margin], axis=1)


def close_pairs(lines: Sequence[tuple[Point, Point]], margin: float) -> list[tuple[int, int]]:
    """Pairs of lines whose boxes come within `margin` of each other."""
    boxes = line_boxes(lines, margin / 2)
    return [(first, second) for first, second in near_pairs(boxes, boxes) if first < second]


def _elevation(boxes: np.ndarray) -> np.ndarray:
    """Not the plan, since a tower's members all stand on the same few spots."""
    along = boxes[..., 0] + boxes[..., 1]
    return shapely.box(along[:, 0], boxes[:, 0, 2], along[:, 1], boxes[:, 1, 2])
