"""All the bars of a model, indexed by place. Only those that a search touches are ever measured."""

import math
import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial
from itertools import chain
from typing import NamedTuple

import numpy as np
import shapely

from brbdetail.frame.model import Member, Point
from brbdetail.frame.vectors import UP, between, cross, dot, forwards, minus, moved, rounded, slope, unit
from brbdetail.project.catalogue.section import Section

FLATTEST = 15.0
STEEPEST = 80.0
"""Degrees. A member between these slopes may be a brace; a flatter one is a beam, a steeper one a column."""
ROUGH = 400.0
"""mm by which a bar's rough line may miss its centroid."""
SPLICE_GAP = 1000.0
"""mm between two lengths of one column or beam: room for the member that passes between them."""

_NOT_STEEL = re.compile(
    r"concr|beton|béton|hormig|calcestr|timber|wood|lumber|glulam|holz|alumin|masonry|混凝土|コンクリート"
    r"|fire ?proof|gypsum|plaster|vermiculite|intumescent"
    r"|\b(?:hout|bois|C ?\d\d(?:/\d\d)?|GL ?\d\d[ch]?|\d{4} ?psi)\b",
    re.IGNORECASE,
)
_STEEL = re.compile(
    r"steel|stahl|staal|acier|acero|acciaio|鋼|钢|(?<![A-Z])(?:S[MNS]? ?\d{3}|Q\d{3}|A ?36|A ?\d{3}|ASTM)",
    re.IGNORECASE,
)


class Change(NamedTuple):
    """A stretch of a member's centroid line along which its section is not the one that it is known by."""

    start: Point
    end: Point
    is_loss: bool
    """True at an opening, a cope or a taper; false at a haunch, a cover plate or a stub."""


class Survey(NamedTuple):
    """What a closer look at one element shows."""

    lengths: tuple[Member, ...] = ()
    """Of a column that has several sections, from the bottom up. They all have its GUID."""
    changes: tuple[Change, ...] = ()
    doubts: tuple[str, ...] = ()
    """What was assumed in measuring it. Each follows the member's name in a sentence."""


class Bar(NamedTuple):
    """A line somewhere inside a member, and the way to measure it."""

    start: Point
    end: Point
    measure: Callable[[], Member | None]


def member_along(
    guid: str, name: str, start: Point, end: Point, depth_axis: Point, section: Section, grade: str | None
) -> Member:
    """A member that does not depend on which way it was drawn, nor on the noise in its coordinates."""
    start, end = rounded(start), rounded(end)
    sizes = (section.depth, section.web) == (section.width, section.flange)
    square = sizes and section.shape in ("box", "solid")
    backwards, depth_axis = _facing(minus(end, start), depth_axis, square, section.shape == "round")
    if backwards:
        start, end = end, start
    return Member(guid, name, start, end, depth_axis, section, grade)


@lru_cache(maxsize=1024)
def _facing(run: Point, depth_axis: Point, square: bool, circular: bool) -> tuple[bool, Point]:
    """Whether a member was drawn backwards, and the depth axis to give it."""
    along = unit(run)
    if square or circular:
        wanted = UP if abs(along[2]) < 0.99 else (1.0, 0.0, 0.0)
        sides = [depth_axis, cross(along, depth_axis)] if square else [cross(along, cross(wanted, along))]
        depth_axis = max(sides, key=lambda side: round(abs(dot(side, wanted)), 4))
    return dot(along, forwards(along)) < 0, rounded(forwards(unit(depth_axis)), 7)


@lru_cache(maxsize=256)
def _named_steel(grade: str, thin: bool) -> bool | None:
    """A name that says both, as "concrete-filled steel" and "steel-reinforced concrete" do, goes by shape."""
    steel, other = bool(_STEEL.search(grade)), bool(_NOT_STEEL.search(grade))
    return thin if steel and other else steel if steel or other else None


def is_steel(member: Member) -> bool:
    """By its material's name. Where that does not tell, a massive solid section is concrete or timber."""
    section = member.section
    thin = section.shape != "solid"
    named = _named_steel(member.grade or "", thin)
    return thin or min(section.depth, section.width) < 140 if named is None else named


def is_named_otherwise(material: str) -> bool:
    """Whether a material's name says that it is not steel."""
    return _named_steel(material, True) is False


def is_plate(member: Member) -> bool:
    """Too broad for its length to be a bar, as a gusset or a splice plate is."""
    thickness, width = sorted((member.section.depth, member.section.width))
    return thickness <= min(width / 4, 80) and length(member) < 6 * width


def size(member: Member) -> float:
    return max(member.section.depth, member.section.width)


def length(member: Member) -> float:
    return math.dist(member.start, member.end)


def title(member: Member) -> str:
    """For a message."""
    return f"{member.section.name} ({member.guid})"


def half_width(member: Member, towards: Point) -> float:
    """From the centroid line to the edge of the section's envelope, in a direction across the member."""
    section = member.section
    if section.shape == "round":
        return section.depth / 2
    share = abs(dot(member.depth_axis, towards))
    if share >= 1:
        return section.depth / 2
    return (section.depth * share + section.width * math.sqrt(1 - share**2)) / 2


def joined(pieces: Sequence[Member]) -> Member:
    """Pieces in one line as one member. It takes the GUID and the section of the longest."""
    if len(pieces) == 1:
        return pieces[0]
    main, *others = sorted(pieces, key=lambda piece: (-round(length(piece), -1), piece.guid))
    along = unit(minus(main.end, main.start))
    reach = [
        dot(minus(end, main.start), along) for piece in (main, *others) for end in (piece.start, piece.end)
    ]
    start, end = (rounded(moved(main.start, along, at)) for at in (min(reach), max(reach)))
    return replace(main, start=start, end=end, also=_with(main, others))


def _with(main: Member, others: Iterable[Member]) -> tuple[str, ...]:
    """The GUIDs of all its other elements, once these are joined to it."""
    return tuple(sorted({*main.also, *(guid for other in others for guid in (other.guid, *other.also))}))


def at_height(member: Member, z: float) -> Point:
    return between(member.start, member.end, (z - member.start[2]) / (member.end[2] - member.start[2]))


@dataclass(frozen=True, eq=False)
class Column:
    """The lengths of one column, from its foot to its top."""

    pieces: tuple[Member, ...]
    foot: float
    top: float

    @cached_property
    def _lengths(self) -> tuple[list[float], list[Member]]:
        """The heights at which the piece changes, and the piece above each. A gap is shared at its middle."""
        marks = sorted({end[2] for piece in self.pieces for end in (piece.start, piece.end)})
        starts: list[float] = []
        members: list[Member] = []
        there: list[Member] = []
        waiting = list(reversed(self.pieces))
        for z in marks[:-1]:
            there = [piece for piece in there if piece.end[2] > z]
            while waiting and waiting[-1].start[2] <= z:
                there.append(waiting.pop())
            if there:
                main, *others = sorted(
                    there, key=lambda piece: (not is_weldable(piece), piece.section.area, piece.guid)
                )
                copies = [piece for piece in others if math.dist(piece.start, main.start) < size(main)]
                starts.append((min(members[-1].end[2], z) + z) / 2 if members else z)
                members.append(replace(main, also=_with(main, copies)) if copies else main)
        return starts, members

    @property
    def members(self) -> list[Member]:
        """Its pieces, each with its coincident copies. Of copies that differ, the lighter."""
        return self._lengths[1]

    def splices(self, z: float, side: int) -> list[tuple[float, Member]]:
        """Going up or down from `z`: the height at which each further piece begins, and that piece."""
        starts, members = self._lengths
        index = max(bisect_right(starts, z), 1)
        if side > 0:
            return list(zip(starts[index:], members[index:], strict=True))
        return list(zip(starts[1:index], members[: index - 1], strict=True))[::-1]

    def piece_at(self, z: float) -> Member:
        starts, members = self._lengths
        return members[max(bisect_right(starts, z) - 1, 0)]


def is_weldable(member: Member) -> bool:
    return member.section.shape in ("I", "box", "round") and is_steel(member)


def _in_plan(
    tree: shapely.STRtree, low: np.ndarray, high: np.ndarray, *cells: float
) -> tuple[Sequence[int], Sequence[float], Sequence[float], Sequence[float]]:
    """The bars over these cells, lowest first: their indices, bottoms, tops and the highest top yet."""
    found = tree.query(shapely.box(*(500.0 * cell for cell in cells)))
    found = found[np.argsort(low[found])]
    tops = high[found]
    # Views are as small as the arrays, and give Python's own numbers as quickly as lists.
    return found.data, low[found].data, tops.data, np.maximum.accumulate(tops).data


class _Index:
    """Finds bars by their plan in a tree, then by their height."""

    def __init__(self, bars: list[Bar], ends: np.ndarray) -> None:
        self.bars = bars
        tree, heights = shapely.STRtree(shapely.linestrings(ends[:, :, :2])), ends[:, :, 2]
        query = partial(_in_plan, tree, heights.min(axis=1), heights.max(axis=1))
        self._in_plan = lru_cache(maxsize=4096)(query)

    def near(self, a: Point, b: Point, plan: float, height: float) -> list[Bar]:
        """Those that may come within these distances of the box from `a` to `b`."""
        (x0, y0, z0), (x1, y1, z1) = a, b
        x0, x1 = (x0, x1) if x0 < x1 else (x1, x0)
        y0, y1 = (y0, y1) if y0 < y1 else (y1, y0)
        low, high = (z0 - height, z1 + height) if z0 < z1 else (z1 - height, z0 + height)
        found, bottoms, tops, highest = self._in_plan(
            (x0 - plan) // 500, (y0 - plan) // 500, (x1 + plan) // 500 + 1, (y1 + plan) // 500 + 1
        )
        places = range(bisect_left(highest, low), bisect_right(bottoms, high))
        return [self.bars[index] for index in sorted([found[at] for at in places if tops[at] >= low])]


class Structure:
    def __init__(self, bars: Sequence[Bar], survey: Callable[[str], Survey] = lambda guid: Survey()) -> None:
        self.survey = survey
        """By a measured member's GUID."""
        ends = np.fromiter(chain.from_iterable([bar.start + bar.end for bar in bars]), float).reshape(
            -1, 2, 3
        )
        run = ends[:, 1] - ends[:, 0]
        slopes = np.degrees(np.arctan2(np.abs(run[:, 2]), np.hypot(run[:, 0], run[:, 1])))
        long = np.linalg.norm(run, axis=1) >= 250

        def index(low: float, high: float) -> _Index:
            chosen = np.flatnonzero(long & (slopes >= low) & (slopes <= high))
            return _Index([bars[i] for i in chosen.tolist()], ends[chosen])

        # A rough line may be a few degrees off, so the three overlap.
        self.lying = index(0, 45)
        self.sloping = index(FLATTEST - 3, STEEPEST + 2)
        self.upright = index(STEEPEST - 2, 90)
        self.ground = float(ends[slopes > STEEPEST, :, 2].min(initial=math.inf))
        """The height of the lowest column's foot."""
        self.rafters: set[str] = set()
        """GUIDs of members that are as steep as a brace, but are beams."""
        self.strays: set[str] = set()
        """GUIDs of members that are as flat as a beam, but are braces."""
        self._columns: dict[int, Column] = {}

    def column(self, bar: Bar) -> Column | None:
        """The whole column of which an upright bar is one length."""
        seed = bar.measure()
        if id(seed) not in self._columns:
            if seed is None or slope(seed.start, seed.end) <= STEEPEST:
                return None
            pieces = {id(seed): seed}
            waiting = [seed]
            while waiting:
                piece = waiting.pop()
                for other in self._next_lengths(piece):
                    if id(other) not in pieces and id(other) not in self._columns:
                        pieces[id(other)] = other
                        waiting.append(other)
            lengths = (
                one for piece in pieces.values() for one in self.survey(piece.guid).lengths or (piece,)
            )
            ordered = tuple(sorted(lengths, key=lambda piece: (piece.start[2], piece.guid)))
            column = Column(ordered, ordered[0].start[2], max(piece.end[2] for piece in ordered))
            self._columns.update(dict.fromkeys(pieces, column))
        return self._columns[id(seed)]

    def _next_lengths(self, piece: Member) -> Iterable[Member]:
        for bar in self.upright.near(piece.start, piece.end, 200, SPLICE_GAP):
            other = bar.measure()
            if other is None or other is piece or slope(other.start, other.end) <= STEEPEST:
                continue
            z = max(piece.start[2], other.start[2])
            apart = math.dist(at_height(piece, z), at_height(other, z))
            # Anchor rods and fittings stand beside a column or under it, and are far lighter.
            alike = 0.1 < other.section.area / piece.section.area < 10 and is_steel(other) == is_steel(piece)
            if alike and apart <= min(size(piece), size(other)) / 2:
                yield other

    def is_beam(self, member: Member) -> bool:
        flat = slope(member.start, member.end) < FLATTEST and member.guid not in self.strays
        return flat or member.guid in self.rafters
