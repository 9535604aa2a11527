"""Where a long view may be broken, to shorten it."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from brbdetail.drawings.model.primitives import XY

_BESIDE_BREAK = 36.0
"""The least paper that a broken stretch keeps."""


def shorten(lines: Iterable[np.ndarray], length: float, scale: float) -> list[XY] | None:
    """The stretches to leave out so that the polylines fit in `length` of paper; None if they cannot.

    Only long stretches where every line is level may go, so that nothing is lost.
    """
    busy: list[XY] = []
    for line in lines:
        points = line.tolist()
        busy += [(x, x) for x, _ in points]
        busy += [(min(x0, x1), max(x0, x1)) for (x0, y0), (x1, y1) in pairwise(points) if abs(y1 - y0) > 0.01]
    busy.sort()
    gaps, reached = [], busy[0][0]
    for start, end in busy:
        if start > reached:
            gaps.append((reached, start))
        reached = max(reached, end)
    excess = reached - busy[0][0] - length * scale
    if excess <= 0:
        return []
    longest = max((end - start for start, end in gaps), default=0.0)
    for share in (0.8, 0.4):  # As few breaks as will do.
        long = [(start, end) for start, end in gaps if end - start > share * longest]
        kept = (sum(end - start for start, end in long) - excess) / max(len(long), 1)
        kept = min([kept, *(0.9 * (end - start) for start, end in long)])
        if kept >= _BESIDE_BREAK * scale:
            return [(start + kept / 2, end - kept / 2) for start, end in long]
    return None
