"""The load path as statics sees it: column lines cut into storeys, and beams as simple spans between them."""

import itertools
import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Generic, NamedTuple, TypeVar

from brbdetail.calc.lazy import lazy
from brbdetail.calc.terms import LENGTH, given
from brbdetail.frame.model import Brace, Building, Frame, Joint, Level, Member, Point
from brbdetail.frame.vectors import dot

NEAR = 400.0
"""Points this close are on one column line, or at one floor."""
FLOOR_DEPTH = 1200.0
"""A beam's centroid lies within this of the level that it carries."""
PARALLEL = math.radians(10)

T = TypeVar("T")


def run_along(brace: Brace, axis: Point) -> float:
    """How far its upper end lies beyond its lower, along `axis`."""
    return dot(brace.upper.point, axis) - dot(brace.lower.point, axis)


def cosine(brace: Brace) -> float:
    lower, upper = brace.lower.point, brace.upper.point
    return math.dist(lower[:2], upper[:2]) / math.dist(lower, upper)


def tiers(storey: str, braces: Iterable[Brace]) -> dict[str, list[Brace]]:
    """A storey's braces, parted where they stand one above another: each tier carries the whole shear."""
    found: list[list[Brace]] = []
    top = -math.inf
    for brace in sorted(braces, key=lambda brace: brace.lower.point[2]):
        if brace.lower.point[2] > top - 2 * NEAR:
            found.append([])
            top = math.inf
        found[-1].append(brace)
        top = min(top, brace.upper.point[2])
    return {f"{storey} (tier {i})" if len(found) > 1 else storey: tier for i, tier in enumerate(found, 1)}


def levels_by_frame(building: Building) -> dict[str, tuple[Level, ...]]:
    """Each frame's levels, from the bottom up. Frames with different levels are in different buildings."""
    return {
        frame.name: tuple(sorted(frame.levels or building.levels, key=lambda level: level.elevation))
        for frame in building.frames
    }


def by_building(braces: Iterable[Brace], levels: Mapping[str, tuple[Level, ...]]) -> list[list[Brace]]:
    numbers: dict[tuple[Level, ...], int] = {}
    number_of = {frame: numbers.setdefault(own, len(numbers)) for frame, own in levels.items()}
    found: dict[int, list[Brace]] = defaultdict(list)
    for brace in braces:
        found[number_of[brace.frame]].append(brace)
    return list(found.values())


def directions(building: Building) -> dict[str, str]:
    """Each frame's direction: "x" or "y", with the bearing added where several lie nearest one axis."""
    leaders: list[Point] = []
    leader_of = {}
    for frame in building.frames:
        parallel = (axis for axis in leaders if abs(dot(axis, frame.x_axis)) >= math.cos(PARALLEL))
        leader_of[frame.name] = next(parallel, frame.x_axis)
        if leader_of[frame.name] not in leaders:
            leaders.append(frame.x_axis)
    bearings = {axis: round(math.degrees(math.atan2(axis[1], axis[0]))) % 180 for axis in leaders}
    letters = {axis: "y" if 45 < bearing <= 135 else "x" for axis, bearing in bearings.items()}
    names = {
        axis: letter if list(letters.values()).count(letter) == 1 else f"{letter} at {bearings[axis]}°"
        for axis, letter in letters.items()
    }
    return {name: names[axis] for name, axis in leader_of.items()}


class _Nearby(Generic[T]):
    """Finds what was put within NEAR of a point."""

    def __init__(self) -> None:
        self.cells: dict[tuple[int, ...], list[tuple[tuple[float, ...], T]]] = defaultdict(list)
        self._exact: dict[tuple[float, ...], T] = {}

    def put(self, point: tuple[float, ...], item: T) -> T:
        self._exact.setdefault(point, item)
        self.cells[tuple(math.floor(c / (2 * NEAR)) for c in point)].append((point, item))
        return item

    def get(self, point: tuple[float, ...]) -> T | None:
        if point in self._exact:
            return self._exact[point]
        first = [math.floor((c - NEAR) / (2 * NEAR)) for c in point]
        cells = itertools.product(*((i, i + 1) for i in first))
        found = [(math.dist(point, at), item) for cell in cells for at, item in self.cells.get(cell, ())]
        distance, item = min(found, key=lambda pair: pair[0], default=(math.inf, None))
        return item if distance <= NEAR else None


class _Length(NamedTuple):
    bottom: float
    top: float
    number: int
    """Among its stack's members."""


@dataclass(eq=False)
class ColumnStack:
    """Columns that stand on one another."""

    label: str
    members: list[Member] = field(default_factory=list)
    frames: list[str] = field(default_factory=list)
    floors: list[float] = field(default_factory=list)
    """Rising heights at which it is held, its foot first."""

    def floor(self, z: float) -> int:
        floors, above = self.floors, bisect_left(self.floors, z, hi=len(self.floors) - 1)
        return above - 1 if above and z - floors[above - 1] <= abs(floors[above] - z) else above

    @lazy
    def _lengths(self) -> list[_Length]:
        """From the bottom up, once it has all its members."""
        ends = (sorted((member.start[2], member.end[2])) for member in self.members)
        return sorted(_Length(bottom, top, number) for number, (bottom, top) in enumerate(ends))

    @lazy
    def _tops(self) -> list[float]:
        """The highest that each of those, or any before it, reaches."""
        return list(itertools.accumulate((length.top for length in self._lengths), max))

    @lazy
    def extent(self) -> tuple[float, float]:
        """Its foot and its top."""
        return self._lengths[0].bottom, self._tops[-1]

    def _touching(self, low: float, high: float) -> list[_Length]:
        last = bisect_right(self._lengths, (high, math.inf))
        return [length for length in self._lengths[bisect_left(self._tops, low) : last] if length.top >= low]

    def members_within(self, low: float, high: float) -> list[Member]:
        """Those that run some way between these heights, from the bottom up."""
        return [
            self.members[n] for bottom, top, n in self._touching(low, high) if bottom < high and top > low
        ]

    def member_at(self, z: float) -> Member:
        """The one that runs through this height, or else the nearest; the lower of two that meet there."""
        lengths = self._touching(z, z) or self._lengths
        return self.members[min((max(0.0, bottom - z, z - top), bottom, n) for bottom, top, n in lengths)[-1]]

    def member_under(self, floor: int) -> Member:
        """The lightest that runs through the middle half of that storey, or else the nearest."""
        below, above = self.floors[floor - 1], self.floors[floor]
        low, high = (3 * below + above) / 4, (below + 3 * above) / 4
        ranks = (
            (max(0.0, bottom - high, low - top), self.members[n].section.area, n)
            for bottom, top, n in self._touching(low, high) or self._lengths
        )
        return self.members[min(ranks)[-1]]


Seat = tuple[ColumnStack, int]
"""A column line, and the index of one of its floors."""


@dataclass(eq=False)
class BeamSpan:
    """A beam between its supports. Positions run from 0 to `length` along its frame's x axis."""

    member: Member
    frame: Frame
    start: float
    length: float
    height: float
    ends: tuple[Point, Point]
    joints: list[Joint] = field(default_factory=list)
    seats: tuple[Seat | None, ...] = ()
    braces: list[Brace] = field(default_factory=list)
    """Those with a gusset on it."""
    apexes: list[Joint] = field(default_factory=list)
    """Those of its joints that are within its span."""

    @lazy
    def grids(self) -> tuple[str, ...]:
        """At its two ends."""
        return tuple(grid_label(self.frame, end) for end in self.ends)

    @property
    def label(self) -> str:
        return f"{self.frame.name}/{'-'.join(self.grids)}"

    @property
    def on_ground(self) -> bool:
        """Whether it runs between columns' feet."""
        return all(seat and not seat[1] for seat in self.seats)

    def position(self, joint: Joint) -> float:
        return min(max(dot(joint.point, self.frame.x_axis) - self.start, 0.0), self.length)


class Layout:
    def __init__(self, building: Building, braces: Iterable[Brace]) -> None:
        self.levels = levels_by_frame(building)
        self.frames = {frame.name: frame for frame in building.frames}
        self.braces = tuple(braces)
        self.lines: list[ColumnStack] = []
        self.spans: list[BeamSpan] = []
        self.span_of: dict[str, BeamSpan] = {}
        self._lines: _Nearby[ColumnStack] = _Nearby()
        self._spans: _Nearby[BeamSpan] = _Nearby()
        self._line_of: dict[str, ColumnStack] = {}
        self._added: dict[str, list[Member]] = defaultdict(list)
        self.joints = {j.id: (j, self.frames[b.frame]) for b in self.braces for j in (b.lower, b.upper)}
        used = {frame.name: frame for _, frame in self.joints.values()}
        for frame in used.values():
            for column in frame.columns:
                self._add_column(column, frame)
        for joint, frame in self.joints.values():
            if joint.column is not None:
                self._add_column(joint.column, frame)
            if joint.beam is not None:
                self._add_span(joint, joint.beam, frame)
        self._find_floors(used.values())
        self._seats = {id: self._find_seat(joint) for id, (joint, _) in self.joints.items()}
        for span in self.spans:
            span.apexes = [joint for joint in span.joints if self.seat(joint) is None]
        self._loading: dict[Seat, list[Brace]] = defaultdict(list)
        for brace in self.braces:
            for joint in (brace.lower, brace.upper):
                self._add_brace(brace, joint)

    def _add_brace(self, brace: Brace, joint: Joint) -> None:
        span, seat = self.span_of.get(joint.id), self.seat(joint)
        if span:
            span.braces.append(brace)
        for support in filter(None, span.seats if span and not seat else (seat,)):
            self._loading[support].append(brace)

    def braces_on(self, line: ColumnStack, floors: Iterable[int]) -> list[Brace]:
        """Those that load a column line at these floors, through a gusset on it or through a beam."""
        return list({b.guid: b for floor in floors for b in self._loading.get((line, floor), ())}.values())

    def ordered_spans(self) -> list[BeamSpan]:
        """Frame by frame and bay by bay, from the top down."""
        return sorted(self.spans, key=lambda span: (span.frame.name, round(span.start), -span.height))

    def storey_at(self, z: float, frame: str) -> str:
        levels = self.levels[frame]
        below = bisect_right(levels, z, key=lambda level: level.elevation)
        return levels[max(below - 1, 0)].name if levels else ""

    def storey_under(self, span: BeamSpan) -> str:
        """The storey that a beam covers."""
        return self.storey_at(span.height - FLOOR_DEPTH, span.frame.name)

    def _add_column(self, column: Member, frame: Frame) -> None:
        start, end = column.start[:2], column.end[:2]
        line = self._line_of.get(column.guid) or self._lines.get(start) or self._lines.get(end)
        if line is None:
            line = ColumnStack(f"{frame.name}/{grid_label(frame, column.start)}")
            self.lines.append(line)
        self._line_of[column.guid] = line
        if column not in (lengths := self._added[column.guid]):  # one element may come as several
            lengths.append(column)
            line.members.append(column)
            for plan in (start, end):
                if self._lines.get(plan) is not line:
                    self._lines.put(plan, line)
        if frame.name not in line.frames:
            line.frames.append(frame.name)

    def _add_span(self, joint: Joint, beam: Member, frame: Frame) -> None:
        (x, y, z), (dx, dy, _) = joint.point, joint.x_axis
        back, ahead = joint.beam_reach
        first, last, middle = (
            (x + u * dx, y + u * dy, z + u * joint.beam_slope) for u in (-back, ahead, (ahead - back) / 2)
        )
        if dot(joint.x_axis, frame.x_axis) < 0:
            first, last = last, first
        span = self._spans.get(middle)
        if span is None or span.frame is not frame:
            span = BeamSpan(beam, frame, dot(first, frame.x_axis), back + ahead, middle[2], (first, last))
            self.spans.append(self._spans.put(middle, span))
        span.joints.append(joint)
        self.span_of[joint.id] = span

    def _find_floors(self, frames: Iterable[Frame]) -> None:
        held = [(self._line_of[j.column.guid], j.point[2]) for j, _ in self.joints.values() if j.column]
        ends = [end for span in self.spans for end in span.ends]
        ends += [end for frame in frames for beam in frame.beams for end in (beam.start, beam.end)]
        under = {end: self._under(end) for end in dict.fromkeys(ends)}
        held += [(line, end[2]) for end, line in under.items() if line]
        held += [(line, line.extent[0]) for line in self.lines]
        for line, z in dict.fromkeys(held):
            at = bisect_left(line.floors, z)
            if all(abs(z - floor) > 2 * NEAR for floor in line.floors[max(at - 1, 0) : at + 1]):
                line.floors.insert(at, z)
        for span in self.spans:
            lines = (under[end] for end in span.ends)
            span.seats = tuple(
                (line, line.floor(end[2])) if line else None
                for line, end in zip(lines, span.ends, strict=True)
            )

    def _under(self, point: Point) -> ColumnStack | None:
        line = self._lines.get(point[:2])
        return line if line and line.extent[0] - 2 * NEAR <= point[2] <= line.extent[1] + 2 * NEAR else None

    def seat(self, joint: Joint) -> Seat | None:
        return self._seats[joint.id]

    def _find_seat(self, joint: Joint) -> Seat | None:
        if joint.column is None or joint.kind == "middle":
            return None
        line = self._line_of[joint.column.guid]
        return line, line.floor(joint.point[2])

    def column_loads(self, lifts: Mapping[str, float]) -> dict[Seat, list[float]]:
        """The upward forces on the columns, from the upward force at each joint, by its id."""
        loads: dict[Seat, list[float]] = defaultdict(list)
        for id, lift in lifts.items():
            joint = self.joints[id][0]
            if seat := self.seat(joint):
                loads[seat].append(lift)
            elif span := self.span_of.get(id):
                a, L = span.position(joint), given("L", span.length, LENGTH, "span of the beam")
                for support, far in zip(span.seats, (span.length - a, a), strict=True):
                    if support:
                        loads[support].append(lift * given("b", far, LENGTH, "apex to the far support") / L)
        return loads


def grid_label(frame: Frame, point: Point) -> str:
    along = dot(point, frame.x_axis) - dot(frame.origin, frame.x_axis)
    return min(frame.grids, key=lambda grid: abs(grid[1] - along), default=("?", 0.0))[0]
