"""A view, and the layout step that finds room for its annotation.

Lines go in at once. Texts wait until `finish`, when every line is known: each then takes the cheapest of its
candidate places where it touches nothing, and no later leader may cross it.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, partial
from itertools import islice, pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from brbdetail.drawings.annotation.captions import (
    CLEARANCE,
    KEPT_CLEAR,
    Caption,
    crowded_out,
    first_choices,
    first_free,
    taken_by,
)
from brbdetail.drawings.annotation.clearance import Extent
from brbdetail.drawings.annotation.leaders import Leader, Leaders
from brbdetail.drawings.annotation.obstacles import Obstacles
from brbdetail.drawings.model.primitives import (
    HEADING,
    TEXT,
    XY,
    Box,
    Curve,
    Fill,
    Item,
    Line,
    Panel,
    Symbol,
    Text,
    add,
    bounds_of,
    corners_of,
    flatten,
    points_of,
    rings_of,
)
from brbdetail.drawings.model.style import Style
from brbdetail.drawings.projection.hidden_lines import Picture
from brbdetail.parts.model import circle

LINE_PITCH = 4.2

Body = Callable[[int], tuple[Item, ...]]
"""A label's items, drawn from (0, 0) to the right (1) or to the left (-1)."""

_PAD = 1.3
"""Around every label."""
_CROSSING_COST = {"PART": 1.0, "MEMBER": 1.0, "HIDDEN": 0.5, "DIMENSION": 5.0, "TEXT": 25.0, "WELD": 25.0}


class View:
    """Methods take points in mm of steel, except where they say paper."""

    def __init__(self, style: Style, scale: float, omitted: Sequence[XY] = ()) -> None:
        """`omitted` are the stretches of x that a broken view leaves out, left to right."""
        self.style, self.scale, self.omitted = style, scale, omitted
        self.items: list[Item] = []
        self._paper: list[Item] = []
        self._obstacles = Obstacles()
        self._extent = Extent()
        self._drawn: list[BaseGeometry] = []
        self._steel: list[BaseGeometry] = []
        self._captions: list[Caption] = []
        self._labels: list[tuple[int, Callable[[Leaders], None]]] = []

    def at(self, point: Sequence[float]) -> XY:
        x = point[0]
        for start, end in self.omitted:
            x -= min(max(point[0] - start, 0), end - start)
        return (float(x / self.scale), float(point[1] / self.scale))

    def draw(self, *items: Item, keep_out: bool = False) -> None:
        """Add items that are on paper already. With `keep_out`, dimensions stand clear of them."""
        self.items += items
        for item in flatten(items):
            edge = self._block(item)
            if keep_out:
                self._extent.add_line(edge if isinstance(item, Line) else (*edge, edge[0]))

    def reserve(self, lines: Iterable[Line]) -> None:
        """Keep texts off lines (on paper) that will be added later."""
        for line in lines:
            self._block(line)

    def keep_out(self, points: Sequence[XY]) -> None:
        """Later dimensions stand clear of the line through these points on paper."""
        self._extent.add_line(points)

    def line(self, points: Iterable[Sequence[float]], layer: str, keep_out: bool = False) -> None:
        self.draw(Line(tuple(map(self.at, points)), layer), keep_out=keep_out)

    def cover(self, area: BaseGeometry, steel: bool = True) -> None:
        """Dimensions stand clear of this area, and labels keep off it if it is our own `steel`."""
        shape = shapely.transform(area, self._to_paper)
        self._extent.add_shape(shape)
        self._drawn.append(shape)
        if steel:
            self._steel.append(shape)

    def fill(self, area: BaseGeometry, layer: str, hatch: float | None = None) -> None:
        moved = shapely.transform(area, self._to_paper)
        for polygon in getattr(moved, "geoms", (moved,)):
            if polygon.area > 0.01:
                rings = rings_of(polygon)
                self.items.append(Fill(rings, layer, hatch))
                if layer != "PROTECTED":
                    self._obstacles.add_area(rings, 0.5)

    def show(self, picture: Picture) -> None:
        shadows = shapely.transform([shadow for _, shadow in picture.shadows], self._to_paper).tolist()
        for shadow in shadows:
            self._extent.add_shape(shadow)
        self._drawn += shadows
        self._steel += [
            s for s, (solid, _) in zip(shadows, picture.shadows, strict=True) if solid.layer == "PART"
        ]
        for solid, face in picture.cuts:
            if solid.layer == "MORTAR" or not face.area:
                continue
            if solid.layer == "WELD" or face.area / face.length < 0.3 * self.scale:
                self.fill(face, solid.layer)
            else:
                # Plates that meet square to each other are hatched opposite ways.
                left, bottom, right, top = face.bounds
                self.fill(face, "HATCH", 45 if right - left > top - bottom else 135)
        for layer, lines in picture.lines.items():
            moved = iter(points_of(self._to_paper(np.concatenate(lines))) if lines else ())
            for line in lines:
                points = tuple(islice(moved, len(line)))
                self.items.append(_as_circle(points, layer) or Line(points, layer))
                self._obstacles.add_line(points, _CROSSING_COST[layer])
        for run in picture.broken_edges:
            ends = pairwise(map(self.at, run))
            self.draw(*(break_line(a, b) for a, b in ends if math.dist(a, b) > 1))

    def reach(self, side: XY, points: Sequence[XY]) -> float:
        """On paper: how far the view extends towards `side`, across the stretch that `points` span."""
        return self._extent.reach(side, points)

    def caption(self, text: Text, shifts: Sequence[XY], done: Callable[[Text], None] | None = None) -> None:
        """Put a text (on paper) at the first of `shifts` from its place that is free, or else close by.

        Shifts run along the text and up it. `done` takes the placed text, in place of the view.
        """
        self._captions.append(Caption(text, shifts, done or self.items.append))

    def crowded(self, captions: Iterable[tuple[Text, Sequence[XY]]]) -> int:
        """How many of these would find none of their shifts free, as things stand."""
        return sum(first_free(text, shifts, self._obstacles) is None for text, shifts in captions)

    def label(self, targets: Sequence[Sequence[float]], body: Body, layer: str = "TEXT") -> None:
        """A body on a leader, whose arrow is at whichever of `targets` suits best."""
        tips = [self.at(target) for target in targets]
        for start, _ in self.omitted:  # Only level edges run through a break, so an arrow can slide off it.
            seam = self.at((start, 0))[0]
            tips = [(seam - 8 if abs(x - seam) < 1 else x, y) for x, y in tips]
        self._labels.append((len(tips), partial(self._place_label, tips, body, layer)))
        # No text may sit on an arrow's first choice, or close enough to wall it in.
        x, y = tips[0]
        self._obstacles.add_area([corners_of((x - 1, y - 1, x + 1, y + 1))], 0.0)

    def hang(self, tip: XY, centre: XY, items: Sequence[Item], layer: str) -> bool:
        """Put items at `centre` now, if there is room, with an upright leader to `tip`. Both are on paper."""
        (x, y), (left, bottom, right, top) = centre, bounds_of(items)
        left, bottom, right, top = left + x, bottom + y, right + x, top + y
        if not self._obstacles.free(shapely.box([left - 0.6], bottom - 0.6, right + 0.6, top + 0.6))[0]:
            return False
        start = (x, min(max(tip[1], bottom), top))
        self.draw(Line((start, tip), layer), arrowhead(start, tip, layer), *_moved(items, centre))
        return True

    def note(self, targets: Sequence[Sequence[float]], *lines: str, layer: str = "TEXT") -> None:
        """A label of text, whose first line is underlined by the leader."""
        self.label(targets, partial(_underlined, lines, layer), layer)

    def finish(self, title: str, *subtitles: str) -> Panel:
        """Place every text, and put the title underneath."""
        return self._titled(title, (*subtitles, f"SCALE {self.style.scale_text(self.scale)}"))

    def sketch(self, title: str, *subtitles: str) -> Panel:
        """The same for a view at no standard scale, which is drawn on the paper alone."""
        panel = self._titled(title, (*subtitles, "NOT TO SCALE"))
        return Panel((*panel.model, *panel.paper), panel.bounds)

    def _titled(self, title: str, lines: Sequence[str]) -> Panel:
        breaks = tuple((self.at((start, 0))[0], end - start) for start, end in self.omitted)
        seams = [shapely.linestrings(((x, -1e3), (x, 1e3))) for x, _ in breaks]
        for (x, _), seam in zip(breaks, seams, strict=True):
            cut = shapely.intersection(self._steel, seam)
            _, low, _, high = shapely.total_bounds(cut).tolist()
            self._paper.append(mark := break_line((x, low), (x, high)))
            self._block(mark)
        # A text in model space would be torn in two by a break. A label may cross one, on the paper.
        for seam in seams:
            self._obstacles.add(seam, math.inf)
        if self._captions:
            self._place_captions()
        for seam in seams:
            self._obstacles.remove(seam)
        if self._labels:
            self._place_labels([x for x, _ in breaks])
        self._captions, self._labels = [], []  # They refer back to the view, and would keep it in memory.
        left, bottom, right, top = bounds_of((*self.items, *self._paper))
        xs = shapely.get_coordinates(self._drawn)[:, 0]
        x, y = float(xs.min() + xs.max()) / 2, bottom - 5 - HEADING
        heading = Text(title, (x, y), height=HEADING, align=0.5, face="bold")
        rule = Line(((x - heading.width / 2, y - 1.5), (x + heading.width / 2, y - 1.5)), "PART")
        under = [Text(line, (x, y - 5.5 - i * LINE_PITCH), align=0.5) for i, line in enumerate(lines)]
        low_left, bottom, low_right, _ = bounds_of((heading, *under))
        bounds = (min(left, low_left) - 1, bottom, max(right, low_right) + 1, top + 1)
        (self._paper if breaks else self.items).extend((heading, rule, *under))
        return Panel(tuple(self._paper), bounds, tuple(self.items), self.scale, breaks)

    def _to_paper(self, points: np.ndarray) -> np.ndarray:
        moved = points.copy() if self.omitted else points
        for start, end in self.omitted:
            moved[:, 0] -= np.minimum(np.maximum(points[:, 0] - start, 0), end - start)
        return moved / self.scale

    def _block(self, item: Line | Fill | Text) -> Sequence[XY]:
        """Returns the points of what is now in the way."""
        if isinstance(item, Line):
            self._obstacles.add_line(item.points, _CROSSING_COST.get(item.layer, 0.5))
            return item.points
        if isinstance(item, Fill):
            self._obstacles.add_area(item.rings[:1], 10.0)
            return item.rings[0]
        self._obstacles.add_area([corners := taken_by(item)], math.inf)
        return corners

    def _place_captions(self) -> None:
        firsts = list(zip(self._captions, first_choices(self._captions, self._obstacles), strict=True))
        for (text, shifts, done), first in sorted(firsts, key=lambda pair: pair[1] is None):
            self._block(placed := first or first_free(text, shifts, self._obstacles) or self._astray(text))
            done(placed)

    def _astray(self, text: Text) -> Text:
        if found := crowded_out(text, self._obstacles):
            self.draw(Line(found[1], "DIMENSION"))
            return found[0]
        return text.moved(*(self._spare_room() - np.min(text.corners(CLEARANCE), axis=0)).tolist())

    def _spare_room(self) -> np.ndarray:
        """A last resort that is always free: above everything."""
        left, _, _, top = bounds_of(self.items)
        return np.array((left, max(top, self._extent.bounds[3]) + 3 * TEXT))

    def _place_labels(self, seams: Sequence[float]) -> None:
        leaders = Leaders(self._obstacles, self._steel, self._extent.bounds, len(self._labels))
        for _, put in sorted(self._labels, key=lambda label: min(label[0], 3)):  # Fewest choices first.
            first = len(self.items)
            put(leaders)
            if seams:
                left, _, right, _ = bounds_of(self.items[first:])
                if any(left < x < right for x in seams):
                    self._paper += self.items[first:]
                    del self.items[first:]

    def _place_label(self, targets: Sequence[XY], body: Body, layer: str, leaders: Leaders) -> None:
        bodies = {side: body(side) for side in (1, -1)}
        boxes = {side: _padded(items) for side, items in bodies.items()}
        if not (leader := leaders.cheapest(targets, boxes[1], boxes[-1])):
            leader = Leader(targets[0], tuple((self._spare_room() - boxes[1][:2]).tolist()), 1)
        tip, elbow, side = leader
        self.draw(Line((elbow, tip), layer), arrowhead(elbow, tip, layer))
        self.items += _moved(bodies[side], elbow)
        (x, y), (left, bottom, right, top), spare = elbow, boxes[side], _PAD - KEPT_CLEAR
        taken = (left + spare + x, bottom + spare + y, right - spare + x, top - spare + y)
        self._obstacles.add_area([corners_of(taken)], math.inf)


@lru_cache(maxsize=1024)
def _underlined(lines: tuple[str, ...], layer: str, side: int) -> tuple[Item, ...]:
    texts = [
        Text(line, (side * 1.0, 1.2 - i * LINE_PITCH - (0.9 if i else 0)), layer, align=(1 - side) / 2)
        for i, line in enumerate(lines)
    ]
    return (Line(((0, 0), (side * (texts[0].width + 1.5), 0)), layer), *texts)


@lru_cache(maxsize=2048)
def _padded(items: tuple[Item, ...]) -> Box:
    left, bottom, right, top = bounds_of(items)
    return (left - _PAD, bottom - _PAD, right + _PAD, top + _PAD)


def _moved(items: Sequence[Item], by: XY) -> list[Item]:
    symbols = [item._replace(at=add(item.at, by)) for item in items if isinstance(item, Symbol)]
    return [*symbols, *flatten((item for item in items if not isinstance(item, Symbol)), by)]


def _as_circle(line: Sequence[XY], layer: str) -> Curve | None:
    if len(line) < 24 or line[0] != line[-1]:
        return None
    points = np.array(line)
    centre = points[1:].mean(axis=0)
    radii = np.hypot(*(points - centre).T)
    return (
        Curve(circle(float(centre[0]), float(centre[1]), 2 * float(radii.max())), layer)
        if np.ptp(radii) < 0.01 * radii[0]
        else None
    )


def _unit(start: XY, end: XY) -> tuple[XY, XY]:
    length = math.dist(start, end)
    c, s = (end[0] - start[0]) / length, (end[1] - start[1]) / length
    return (c, s), (-s, c)


def arrowhead(start: XY, tip: XY, layer: str, length: float = 2.4) -> Fill:
    along, across = _unit(start, tip)
    base = add(tip, along, -length)
    return Fill(((tip, add(base, across, length / 6), add(base, across, -length / 6)),), layer)


def break_line(start: XY, end: XY) -> Line:
    """Where something goes on beyond the drawing."""
    along, across = _unit(start, end)
    kink = add(start, along, 0.32 * math.dist(start, end))
    size = min(1.0, math.dist(start, end) / 8)
    zigzag = (
        add(add(kink, along, a * size), across, b * size)
        for a, b in ((-1, 0), (-0.5, 1.6), (0.5, -1.6), (1, 0))
    )
    return Line((add(start, along, -1.5), *zigzag, add(end, along, 1.5)), "MEMBER")
