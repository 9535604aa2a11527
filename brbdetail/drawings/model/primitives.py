"""What a sheet holds, in millimetres of paper. The DXF and the PDF are both written from this."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from brbdetail.parts.model import Ring, ring_points
from brbdetail.pdf.fonts import CAP_HEIGHT, Face, arial_widths, text_width

XY = tuple[float, float]
Box = tuple[float, float, float, float]
"""(left, bottom, right, top)"""

TEXT = 2.5
"""Height of a capital in dimensions, labels and notes."""
HEADING = 3.5
WIDTH_FACTOR = 0.9
_ARIAL_CAP_HEIGHT = 0.688
"""That of Liberation Sans, which stands in for Arial and so comes out a little larger."""


class Layer(NamedTuple):
    weight: float
    rgb: tuple[int, int, int]
    colour: int
    """AutoCAD colour index."""
    linetype: str = "Continuous"


LINETYPES = {"HIDDEN": (2.0, 1.0), "CENTER": (8.0, 1.2, 1.2, 1.2), "PHANTOM": (7.0, 1.0, 1.0, 1.0, 1.0, 1.0)}
"""Dashes and gaps in turn, on paper."""

LAYERS = {
    "PART": Layer(0.35, (0, 0, 0), 7),
    "MEMBER": Layer(0.25, (90, 90, 90), 8),
    "HIDDEN": Layer(0.18, (60, 60, 60), 8, "HIDDEN"),
    "CENTRE": Layer(0.13, (150, 40, 40), 1, "CENTER"),
    "BY-OTHERS": Layer(0.18, (110, 110, 110), 8, "PHANTOM"),
    "HATCH": Layer(0.13, (70, 70, 70), 8),
    "MORTAR": Layer(0.13, (222, 222, 216), 9),
    "PROTECTED": Layer(0.13, (255, 240, 205), 41),
    "DIMENSION": Layer(0.13, (20, 60, 130), 150),
    "WELD": Layer(0.25, (0, 95, 60), 94),
    "TEXT": Layer(0.18, (0, 0, 0), 7),
    "WARNING": Layer(0.50, (200, 0, 0), 1),
    "FRAME": Layer(0.50, (0, 0, 0), 7),
}
TINTS = ("PROTECTED", "MORTAR")
"""Layers whose fills lie behind everything else."""


class Line(NamedTuple):
    points: tuple[XY, ...]
    layer: str


class Curve(NamedTuple):
    """A closed outline with true arcs."""

    ring: Ring
    layer: str

    @property
    def line(self) -> Line:
        return Line(_chords(self.ring), self.layer)


@lru_cache(maxsize=256)
def _chords(ring: Ring) -> tuple[XY, ...]:
    (x0, y0, _), (x1, y1, _) = ring[:2]
    small = len(ring) == 2 and math.hypot(x1 - x0, y1 - y0) < 8
    points = ring_points(ring, math.pi / (10 if small else 24))
    return (*points, points[0])


class Fill(NamedTuple):
    rings: tuple[tuple[XY, ...], ...]
    """The boundary, then any islands."""
    layer: str
    hatch: float | None = None
    """Angle of its hatch lines in degrees; None for solid."""


HATCH_SPACING = 1.2


class Text(NamedTuple):
    """One line. `at` is on the baseline, `align` of the way along it."""

    text: str
    at: XY
    layer: str = "TEXT"
    height: float = TEXT
    align: float = 0.0
    angle: float = 0.0
    face: Face = "sans"
    tag: str = ""
    """The attribute's name, in a `Symbol`."""

    @property
    def width(self) -> float:
        return width_of(self.text, self.height, self.face)

    @property
    def start(self) -> XY:
        """The left end of its baseline, in the PDF's font."""
        return self.start_from(*self.at)

    def start_from(self, x: float, y: float) -> XY:
        """The same, if `at` were there."""
        if not self.align:
            return x, y
        dx, dy = _lead(self.text, self.height, self.align, self.angle, self.face)
        return x + dx, y + dy

    def moved(self, dx: float, dy: float) -> "Text":
        text, (x, y), layer, height, align, angle, face, tag = self
        return Text(text, (x + dx, y + dy), layer, height, align, angle, face, tag)

    def corners(self, margin: float = 0.0) -> list[XY]:
        """Of the space that it takes, descenders included."""
        text, (x, y), _, height, align, angle, face, _ = self
        width = width_of(text, height, face)
        left, right = -align * width - margin, (1 - align) * width + margin
        low, high = -0.2 * height - margin, 1.05 * height + margin
        if not angle:
            return corners_of((x + left, y + low, x + right, y + high))
        c, s = math.cos(math.radians(angle)), math.sin(math.radians(angle))
        return [(x + u * c - v * s, y + u * s + v * c) for u, v in corners_of((left, low, right, high))]


class DimensionLine(NamedTuple):
    """The distance from `start` to `end` along `direction`, drawn on a line through `through`."""

    start: XY
    end: XY
    through: XY
    direction: XY
    value: float
    """In mm of steel."""
    lines: tuple[Line, ...]
    text: Text
    suffix: str
    """What follows the measurement in `text`."""


class Symbol(NamedTuple):
    """A block, inserted at `at`. Its items are measured from there, and its tagged texts are attributes."""

    name: str
    at: XY
    items: tuple[Line | Curve | Fill | Text, ...]


Item = Line | Curve | Fill | Text | DimensionLine | Symbol


@dataclass(frozen=True)
class Panel:
    """A view of the steel at 1:`scale`, or a table or notes if it has no `model`."""

    paper: tuple[Item, ...]
    bounds: Box
    model: tuple[Item, ...] = ()
    scale: float = 1.0
    breaks: tuple[tuple[float, float], ...] = ()
    """Where a long view is shortened: (x on paper, mm of steel left out there), left to right."""
    starts_row: bool = False

    @property
    def width(self) -> float:
        return self.bounds[2] - self.bounds[0]

    @property
    def height(self) -> float:
        return self.bounds[3] - self.bounds[1]


Placed = tuple[Panel, XY]
"""A panel, and where its origin is on the sheet."""


@dataclass(frozen=True)
class Sheet:
    size: XY
    panels: tuple[Placed, ...]
    divided: bool = True
    """Whether a line parts the column of tables from the views."""
    title: str = ""
    """Where it is not its drawing's."""


@lru_cache(maxsize=1 << 14)
def width_of(text: str, height: float = TEXT, face: Face = "sans") -> float:
    """Enough for the PDF's font and for the DXF's, whose capitals are the wider."""
    widths = arial_widths(face == "bold")
    arial = sum([widths.get(character) or 1000 * text_width(character, 1, face) for character in text])
    return (
        max(text_width(text, 1 / CAP_HEIGHT, face), arial / 1000 / _ARIAL_CAP_HEIGHT) * height * WIDTH_FACTOR
    )


@lru_cache(maxsize=1 << 14)
def _lead(text: str, height: float, align: float, angle: float, face: Face) -> XY:
    turn, back = math.radians(angle), -align * (text_width(text, height / CAP_HEIGHT, face) * WIDTH_FACTOR)
    return math.cos(turn) * back, math.sin(turn) * back


def clipped(text: str, width: float, height: float = TEXT, face: Face = "sans") -> str:
    """On one line, and cut short with an ellipsis if it is too wide."""
    words = " ".join(text.split())
    words = words if len(words) <= 400 else words[:400] + "…"
    while width_of(words, height, face) > width and len(words) > 1:
        words = words[:-2] + "…"
    return words


def add(point: XY, direction: XY, distance: float = 1.0) -> XY:
    return (point[0] + direction[0] * distance, point[1] + direction[1] * distance)


def dot(a: XY, b: XY) -> float:
    return a[0] * b[0] + a[1] * b[1]


def corners_of(box: Box) -> list[XY]:
    left, bottom, right, top = box
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def box_round(points: Iterable[XY]) -> Box:
    left = bottom = math.inf
    right = top = -math.inf
    for x, y in points:  # Twice as fast as min and max.
        if x < left:
            left = x
        if x > right:
            right = x
        if y < bottom:
            bottom = y
        if y > top:
            top = y
    return (left, bottom, right, top)


def points_of(array: np.ndarray) -> tuple[XY, ...]:
    return tuple(zip(*array.T.tolist(), strict=True))


def polygon_of(rings: Iterable[Sequence[XY]]) -> shapely.Polygon:
    """From its boundary, then any islands."""
    boundary, *islands = map(shapely.linearrings, rings)
    return shapely.polygons(boundary, islands or None)


def area_within(rings: Iterable[Sequence[XY]]) -> BaseGeometry:
    """The same, mended if it must be: the holes of a design that fails may cross its edges."""
    polygon = polygon_of(rings)
    return (
        polygon if polygon.is_valid else shapely.make_valid(polygon, method="structure", keep_collapsed=False)
    )


def rings_of(polygon: shapely.Polygon) -> tuple[tuple[XY, ...], ...]:
    """Its boundary, then any islands."""
    edges = shapely.get_rings(polygon) if shapely.get_num_interior_rings(polygon) else (polygon,)
    return tuple(points_of(shapely.get_coordinates(edge)[:-1]) for edge in edges)


def rectangle(box: Box, layer: str) -> Line:
    left, bottom, right, top = box
    return Line(((left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)), layer)


def flatten(items: Iterable[Item], by: XY = (0.0, 0.0)) -> Iterator[Line | Fill | Text]:
    """The plain lines, fills and texts that the items are drawn with, moved by `by`."""
    dx, dy = by
    moved = bool(dx or dy)
    for item in items:
        if isinstance(item, Curve):
            item = item.line
        if isinstance(item, Line):
            yield Line(tuple([(x + dx, y + dy) for x, y in item.points]), item.layer) if moved else item
        elif isinstance(item, Text):
            if item.text:
                yield item.moved(dx, dy) if moved else item
        elif isinstance(item, Fill):
            rings = (tuple([(x + dx, y + dy) for x, y in ring]) for ring in item.rings)
            yield Fill(tuple(rings), item.layer, item.hatch) if moved else item
        elif isinstance(item, DimensionLine):
            yield from flatten((*item.lines, item.text), by)
        else:
            yield from flatten(item.items, add(item.at, by))


def bounds_of(items: Iterable[Item]) -> Box:
    points: list[XY] = []
    for item in items:
        if isinstance(item, Line):
            points += item.points
        elif isinstance(item, Text):
            points += item.corners() if item.text else ()
        elif isinstance(item, Fill):
            points += item.rings[0]
        else:
            points += corners_of(bounds_of(flatten((item,))))
    return box_round(points)
