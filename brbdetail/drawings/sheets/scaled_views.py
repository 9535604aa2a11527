"""Views that are wanted at one scale or another, until an arrangement of the sheet fits."""

from collections.abc import Callable, Mapping
from typing import Generic, TypeVar

from brbdetail.drawings.model.primitives import XY, Box, Panel

Name = TypeVar("Name")
_USUAL_SCALE = 10
_CROWDING = 0.4
"""The smaller the main view, the fewer of its labels find room on it: its margins grow as this power."""


class ScaledViews(Generic[Name]):
    """Annotating is the slow part, so each is drawn once at a scale, and its size is guessed until then.

    `bounds` are each one's steel, and `margins` the paper that its annotation is likely to take. The
    first is the main view, whose margins are those at 1:10.
    """

    def __init__(self, bounds: Mapping[Name, Box], margins: Mapping[Name, XY]) -> None:
        self._bounds, self._margins = bounds, dict(margins)
        self._drawn: dict[tuple[Name, int], Panel] = {}

    def size(self, name: Name, scale: int) -> XY:
        if panel := self._drawn.get((name, scale)):
            return panel.width, panel.height
        (left, bottom, right, top), (across, up) = self._bounds[name], self._margins[name]
        growth = self._growth(name, scale)
        return (right - left) / scale + across * growth, (top - bottom) / scale + up * growth

    def panel(self, name: Name, scale: int, draw: Callable[[Name, int], Panel]) -> Panel:
        if (name, scale) not in self._drawn:
            panel = self._drawn[name, scale] = draw(name, scale)
            (left, bottom, right, top), growth = self._bounds[name], self._growth(name, scale)
            self._margins[name] = (
                (panel.width - (right - left) / scale) / growth,
                (panel.height - (top - bottom) / scale) / growth,
            )
        return self._drawn[name, scale]

    def _growth(self, name: Name, scale: int) -> float:
        return float((scale / _USUAL_SCALE) ** _CROWDING) if name == next(iter(self._margins)) else 1.0
