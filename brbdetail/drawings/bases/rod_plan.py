"""The anchor-rod plan: every base on its grids, the way that it faces, and a schedule to set it out by."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import shapely

from brbdetail.designer.model.base_plate import BasePlate
from brbdetail.drawings.annotation.dimensions import DOWN, LEFT, chain
from brbdetail.drawings.annotation.view import View, arrowhead
from brbdetail.drawings.layout.sheet import NOT_FOR_FABRICATION, Composer, Room, SheetHeading
from brbdetail.drawings.layout.tables import notes, table
from brbdetail.drawings.model.primitives import XY, Curve, Line, Panel, Sheet, add, clipped, dot
from brbdetail.drawings.model.style import Style
from brbdetail.drawings.sheets.callouts import some_marks
from brbdetail.drawings.sheets.key_plan import grid_line
from brbdetail.frame.model import Frame, Point
from brbdetail.parts.model import circle

ROD_PLAN = "anchor-rods"
_SAME_GRID = 150.0
_ERECTION = (
    "Rods, nuts and washers ship ahead. Set the rods with a template. Wrap each above its lower washer, so "
    "that it does not bond, and lock its lower nut. Do not weld the rods or the upper washers.",
    "Level each plate on steel packs, plumb its column, and tighten the nuts snug.",
    "Pour non-shrink grout, no weaker than the concrete, until it fills the lugs' pockets and rises in the "
    "grout holes. Let it cure before the braces go in.",
)


@dataclass(frozen=True)
class PlacedBase:
    label: str
    point: Point
    axis: Point
    plate: BasePlate
    passes: bool
    projection: float
    """Of its rods, above the concrete."""


def rod_plan_drawing(
    bases: Sequence[PlacedBase], frames: Sequence[Frame], style: Style
) -> tuple[SheetHeading, list[Sheet]]:
    failing = [base.label for base in bases if not base.passes]
    warning = f"{NOT_FOR_FABRICATION} AT {some_marks(failing)}" if failing else ""
    heading = SheetHeading(ROD_PLAN, "ANCHOR-ROD PLAN", warning, fails=len(failing) == len(bases))
    room, plan = Room(style, bool(warning)), _RodPlan(bases, frames, style)
    headings = ("COLUMN", "BASE", "RODS", ">EMBED", ">PROJECT", ">X", ">Y", ">CONCRETE", ">SIDE A")
    warn = [row for row, base in enumerate(bases) if not base.passes]
    side = table("BASES", headings, [_row(base, style) for base in bases], *room.column, warn=warn)
    words = (
        "X and Y are the column's centre in the model's coordinates. CONCRETE is the level of its top.",
        "EMBED runs from there down to the top of the lower washer, and PROJECT up to the rod's end.",
        "An arrow leaves each plate at its side A. The table gives its bearing, anticlockwise from X.",
        "Each base's drawing sets out its rods and lugs from the column's centre, and states the "
        "pockets for its lugs and what it needs of the foundation.",
        "Only the columns of braced bays are shown. Survey the rods before any steel is delivered.",
    )
    side += notes("NOTES", words, *room.column) + notes("ERECTION", _ERECTION, *room.column)
    left, bottom, right, top = plan.bounds
    least = max((right - left) / (room.main.width - 70), (top - bottom) / (room.main.height - 80), 20)
    return heading, Composer(room, side).largest(style.scales(least), plan.draw)


def _row(base: PlacedBase, style: Style) -> tuple[str, ...]:
    plate, (x, y, z) = base.plate, base.point
    bearing = round(math.degrees(math.atan2(base.axis[1], base.axis[0])), 1) % 360
    lengths = (plate.embedment, base.projection, x, y, z - plate.thickness - plate.grout)
    figures = (("-" if length < -0.5 else "") + style.length(abs(length)) for length in lengths)
    return base.label, plate.mark, f"{len(plate.rods)} × {plate.rod.name}", *figures, f"{bearing:g}°"


class _RodPlan:
    """Turned by the least angle that makes the first frame level or upright."""

    def __init__(self, bases: Sequence[PlacedBase], frames: Sequence[Frame], style: Style) -> None:
        self.bases, self.frames, self.style = bases, frames, style
        turn = math.remainder(math.atan2(frames[0].x_axis[1], frames[0].x_axis[0]), math.pi / 2)
        self.axes = (math.cos(turn), math.sin(turn)), (-math.sin(turn), math.cos(turn))
        self.outlines = [shapely.Polygon(self._on(base, _corners(base.plate))) for base in bases]
        self.bounds = tuple(shapely.total_bounds(self.outlines).tolist())

    def _way(self, vector: Sequence[float]) -> XY:
        flat = vector[0], vector[1]
        return dot(flat, self.axes[0]), dot(flat, self.axes[1])

    def _at(self, point: Sequence[float]) -> XY:
        first = self.bases[0].point
        return self._way((point[0] - first[0], point[1] - first[1]))

    def _on(self, base: PlacedBase, places: Sequence[XY]) -> list[XY]:
        centre, (c, s) = self._at(base.point), self._way(base.axis)
        return [add(add(centre, (c, s), p), (-s, c), q) for p, q in places]

    def _grids(self) -> Iterator[tuple[str, XY, XY]]:
        """The label, a point and the direction of each line, once."""
        across, own = [], []
        for frame in self.frames:
            origin, (c, s) = self._at(frame.origin), self._way(frame.x_axis)
            across += [(label, add(origin, (c, s), along), (-s, c)) for label, along in frame.grids]
            own.append((frame.name, origin, (c, s)))
        seen: list[tuple[XY, XY]] = []
        for label, at, (c, s) in (*across, *own):
            normal = (-s, c)
            if not any(
                abs(dot(way, normal)) < 0.02 and abs(dot(add(other, at, -1), normal)) < _SAME_GRID
                for other, way in seen
            ):
                seen.append((at, (c, s)))
                yield label, at, (c, s) if c + 2 * s > 0 else (-c, -s)

    def draw(self, scale: int) -> list[Panel]:
        view, bubbles = View(self.style, scale), list[XY]()
        area = shapely.box(*self.bounds).buffer(12 * scale, join_style="mitre")
        for label, at, way in self._grids():
            line = shapely.LineString([add(at, way, -1e7), add(at, way, 1e7)]) & area
            if line.length:
                start, end = line.coords
                grid_line(view, label, start, end, bubbles)
        for base, outline in zip(self.bases, self.outlines, strict=True):
            self._draw_base(view, base, outline)
        centres = [self._at(base.point) for base in self.bases]
        left, bottom, _, _ = area.bounds
        chain(view, centres, DOWN, beyond=[(left, bottom)])
        chain(view, centres, LEFT, beyond=[(left, bottom)])
        return [view.finish("ANCHOR-ROD PLAN", f"THE MODEL'S X RUNS {self._x_in_words()}")]

    def _x_in_words(self) -> str:
        turn = round(-math.degrees(math.atan2(self.axes[0][1], self.axes[0][0])), 1)
        return f"AT {turn:g}°, ANTICLOCKWISE FROM THE RIGHT" if turn else "TO THE RIGHT"

    def _draw_base(self, view: View, base: PlacedBase, outline: shapely.Polygon) -> None:
        plate, layer = base.plate, "PART" if base.passes else "WARNING"
        view.line(outline.exterior.coords, layer)
        view.cover(outline)
        for at in self._on(base, plate.rods):
            view.draw(Curve(circle(*view.at(at), max(plate.rod.diameter / view.scale, 0.3)), layer))
        p, aside = plate.corners[1][0], 0.5 * plate.corners[1][1]
        start, tip = map(view.at, self._on(base, [(p, aside), (p + 5 * view.scale, aside)]))
        view.draw(Line((start, tip), "TEXT"), arrowhead(start, tip, "TEXT"))
        view.note(self._on(base, _corners(plate)), plate.mark, clipped(base.label, 25))


def _corners(plate: BasePlate) -> list[XY]:
    (p0, q0), (p1, q1) = plate.corners
    return [(p0, q0), (p1, q0), (p1, q1), (p0, q1)]
