"""Where a label goes: the cheapest place near one of its targets where it touches nothing."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from brbdetail.drawings.annotation.obstacles import InkMap, Obstacles
from brbdetail.drawings.model.primitives import XY, Box, points_of

_ANGLES = np.radians([a + q for q in (0, 90, 180, 270) for a in (22, 45, 68)])
_SLANTS = np.column_stack((np.cos(_ANGLES), np.sin(_ANGLES)))
_REACHES = ((7, 11, 16, 22, 29, 37, 46), (56, 67, 80, 95, 112), (135, 160, 190, 230, 280, 340))
STEPS = [np.concatenate([_SLANTS * reach for reach in reaches]) for reaches in _REACHES]
"""From an arrow to its label, in three rings that are tried in turn."""
_ANY_SLANTS = np.array(
    [(math.cos(a), math.sin(a)) for a in np.radians(np.arange(2, 360, 4)) if abs(math.cos(a)) > 0.2]
)
"""An upright leader would graze its own label's second line."""
_ANY_STEPS = [np.concatenate([_ANY_SLANTS * reach for reach in reaches]) for reaches in _REACHES]
"""For an arrow that texts have walled in at every usual slant."""
_BATCH = 28
"""Places are tried so many at a time, cheapest first, until the rest cannot win."""
_GAIN = 6.0
"""A place is not looked at unless it could be this much cheaper than the best so far."""
_MOST_TARGETS = 4
_FEW_LABELS = 3
"""They are placed sooner than a map of the ink is made."""
_ON_STEEL = 20.0
"""What a label pays to lie on a plate, as mm of leader."""
_OUTSIDE = np.array((0.4, 1.5))
"""What it pays for each mm that it adds to a view's width, and to its height, which a sheet has less of."""
_TIE = 1e-6
"""A place must be this much cheaper than an earlier one to take over from it."""


class Leader(NamedTuple):
    tip: XY
    elbow: XY
    side: int
    """Whether the label runs from the elbow to the right (1) or to the left (-1)."""


class Leaders:
    """On paper. A label pays for its leader's length and crossings, and for lying outside `bounds`."""

    def __init__(self, obstacles: Obstacles, steel: Sequence[BaseGeometry], bounds: Box, labels: int) -> None:
        self._obstacles, self._steel = obstacles, Obstacles(steel)
        self._ink = InkMap(obstacles.shapes) if labels > _FEW_LABELS else None
        self._low, self._high = np.array(bounds).reshape(2, 2)

    def cheapest(self, targets: Sequence[XY], rightwards: Box, leftwards: Box) -> Leader | None:
        """The boxes are what the label needs to either side, measured from its elbow."""
        return self._search(targets[:_MOST_TARGETS], rightwards, leftwards, STEPS) or self._search(
            targets, rightwards, leftwards, _ANY_STEPS
        )

    def _search(
        self, targets: Sequence[XY], rightwards: Box, leftwards: Box, rings: list[np.ndarray]
    ) -> Leader | None:
        least, best, tips = math.inf, None, np.array(targets)[:, None]
        sides = np.array((leftwards, rightwards))
        for reaches, ring in zip(_REACHES, rings, strict=True):
            leaders: np.ndarray = np.empty((len(tips), len(ring), 2, 2))
            leaders[:, :, 0], leaders[:, :, 1] = tips, tips + ring
            places = leaders[:, :, 1:] + sides[(ring[:, 0] > 0).astype(int)].reshape(-1, 2, 2)
            over = np.maximum(0, np.maximum(self._low - places[:, :, 0], places[:, :, 1] - self._high))
            costs = (np.hypot(*ring.T) + over @ _OUTSIDE).ravel()
            leaders, places = leaders.reshape(-1, 2, 2), places.reshape(-1, 4)
            (order,) = (costs < least - _GAIN).nonzero()
            if self._ink:
                order = order[~self._ink.rules_out(places[order])]
            order = order[costs[order].round(6).argsort(kind="stable")]
            for start in range(0, len(order), _BATCH):
                batch = order[start : start + _BATCH]
                if not len(batch := batch[costs[batch] < least - _GAIN]):
                    break
                totals = costs[batch] + self._penalties(places[batch], leaders[batch])
                if totals[i := totals.round(6).argmin()] < least - _TIE:
                    tip, elbow = points_of(leaders[batch[i]])
                    least, best = totals[i], Leader(tip, elbow, 1 if elbow[0] > tip[0] else -1)
            if least < 1.5 * reaches[-1]:
                break
        return best

    def _penalties(self, places: np.ndarray, leaders: np.ndarray) -> np.ndarray:
        """For lying on steel, and for what the leader crosses. Infinite for a place that is not free."""
        boxes, penalties = shapely.box(*places.T), np.full(len(places), math.inf)
        if len(free := self._obstacles.free(boxes).nonzero()[0]):
            on_steel = ~self._steel.free(boxes[free])
            penalties[free] = _ON_STEEL * on_steel + self._obstacles.crossing_costs(leaders[free])
        return penalties
