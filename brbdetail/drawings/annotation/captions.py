"""Where a text with no leader goes: the first of its places where it touches nothing."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from brbdetail.drawings.annotation.leaders import STEPS
from brbdetail.drawings.annotation.obstacles import Obstacles
from brbdetail.drawings.model.primitives import XY, Text, points_of

CLEARANCE = 0.45
"""Around every text."""
KEPT_CLEAR = 0.3
"""Around one that has been placed."""


class Caption(NamedTuple):
    """On paper."""

    text: Text
    shifts: Sequence[XY]
    """From its place, along the text and up it, best first."""
    done: Callable[[Text], None]
    """Takes the text, once it is placed."""


def taken_by(text: Text) -> list[XY]:
    """The corners of what others must keep off."""
    spaced = Text(f" {text.text} ", *text[1:]) if text.align == 0.5 else text  # 30 30 is not 3030.
    return spaced.corners(KEPT_CLEAR)


def first_choices(captions: Sequence[Caption], obstacles: Obstacles) -> list[Text | None]:
    """Each at its first shift, unless an obstacle or an earlier one is in the way. Most are placed so."""
    texts = [text.moved(*_move(text, shifts[0])) for text, shifts, _ in captions]
    needed = shapely.polygons([text.corners(CLEARANCE) for text in texts])
    free = obstacles.free(needed)
    one, other = shapely.STRtree(shapely.polygons(list(map(taken_by, texts)))).query(needed, "intersects")
    free[one[other < one]] = False
    return [text if fits else None for text, fits in zip(texts, free.tolist(), strict=True)]


def first_free(text: Text, shifts: Sequence[XY], obstacles: Obstacles) -> Text | None:
    corners, axes = np.array(text.corners(CLEARANCE)), _axes(text)
    for batch in filter(None, (shifts[:8], shifts[8:])):  # An early one is mostly free.
        moves = np.array(batch) @ axes
        if (free := obstacles.free(shapely.polygons(corners + moves[:, None]))).any():
            return text.moved(*moves[free.argmax()].tolist())
    return None


def crowded_out(text: Text, obstacles: Obstacles) -> tuple[Text, tuple[XY, ...]] | None:
    """At the nearest free place, with a leader that points back."""
    axes, corners = _axes(text), np.array(text.corners(CLEARANCE))
    home, middle = corners[:2].mean(axis=0) - 0.05 * axes[1], corners.mean(axis=0)
    for steps in STEPS:
        grips = np.where((steps @ axes[0] > 0)[:, None], corners[[0, 3]].mean(0), corners[[1, 2]].mean(0))
        moves = home + steps - (grips + (grips - middle) * 0.02)
        leaders = np.stack(np.broadcast_arrays(home, home + steps), axis=1)
        free = obstacles.free(shapely.polygons(corners + moves[:, None]))
        costs = np.full(len(steps), math.inf)
        costs[free] = np.hypot(*steps[free].T) + obstacles.crossing_costs(leaders[free])
        if math.isfinite(costs[best := costs.argmin()]):
            return text.moved(*moves[best].tolist()), points_of(leaders[best])
    return None


def _move(text: Text, shift: XY) -> XY:
    c, s = math.cos(math.radians(text.angle)), math.sin(math.radians(text.angle))
    return shift[0] * c - shift[1] * s, shift[0] * s + shift[1] * c


def _axes(text: Text) -> np.ndarray:
    return np.array((_move(text, (1, 0)), _move(text, (0, 1))))
