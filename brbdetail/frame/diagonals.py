"""Joins sloping pieces into whole diagonals, and tells the braces among them from rafters and truss webs."""

import math
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeVar

from brbdetail.frame.boxes import close_pairs
from brbdetail.frame.ends import REACH, End, find_end, in_the_way
from brbdetail.frame.model import Member
from brbdetail.frame.plane import Plane, beams_in
from brbdetail.frame.structure import FLATTEST, STEEPEST, Structure, is_steel, joined, length
from brbdetail.frame.vectors import between, dot, heading, minus, moved, rounded, slope, square_to, unit

STOREY = 2000.0
"""mm. What rises less is taken for a brace only where its ends prove it."""
TRUSS_WEB = "truss web"
_SHORTEST = 900.0
_SIDE_BY_SIDE = 400.0
"""mm between parallel pieces of one brace, such as channels on a column's two flanges."""
_CUT_GAP = 900.0
"""mm between the halves of a brace that is cut where another crosses it."""
_PARALLEL = math.cos(math.radians(2))

T = TypeVar("T")


@dataclass(eq=False)
class Diagonal:
    member: Member
    lower: End
    upper: End
    reason: str = ""
    """Why it is skipped."""
    replaced: bool = False
    warnings: list[str] = field(default_factory=list)

    @property
    def ends(self) -> tuple[End, End]:
        return self.lower, self.upper

    @property
    def rise(self) -> float:
        return self.upper.point[2] - self.lower.point[2]

    @cached_property
    def plane(self) -> Plane:
        """Through its tips, which stay as modelled when its ends move."""
        return Plane(self.lower.tip, heading(self.lower.tip, self.upper.tip))

    def skip(self, reason: str) -> None:
        """The first reason found stands."""
        self.reason = self.reason or reason

    def shares_plane(self, other: "Diagonal") -> bool:
        plane = self.plane
        aligned = abs(dot(plane.x, other.plane.x)) > math.cos(math.radians(5))
        return aligned and abs(plane.local(between(other.lower.tip, other.upper.tip))[1]) <= _SIDE_BY_SIDE


def groups(items: Sequence[T], links: Iterable[tuple[int, int]]) -> list[list[T]]:
    """Items that links between their indices connect."""
    parent = list(range(len(items)))

    def root(index: int) -> int:
        while parent[index] != index:
            parent[index] = index = parent[parent[index]]
        return index

    for first, second in links:
        parent[root(first)] = root(second)
    found: dict[int, list[T]] = {}
    for index, item in enumerate(items):
        found.setdefault(root(index), []).append(item)
    return list(found.values())


def sloping_members(structure: Structure) -> list[Member]:
    """Whole ones: double angles, halves and coincident copies are joined."""
    measured = (bar.measure() for bar in structure.sloping.bars)
    pieces = [piece for piece in measured if piece and FLATTEST <= slope(piece.start, piece.end) <= STEEPEST]
    pieces.sort(key=lambda piece: piece.guid)
    pairs = close_pairs([(piece.start, piece.end) for piece in pieces], _CUT_GAP)
    links = (pair for pair in pairs if _one_member(structure, pieces[pair[0]], pieces[pair[1]]))
    return [_centred(group) for group in groups(pieces, links)]


def _one_member(structure: Structure, a: Member, b: Member) -> bool:
    along = unit(minus(a.end, a.start))
    if abs(dot(along, unit(minus(b.end, b.start)))) < _PARALLEL:
        return False
    low, high = sorted(dot(minus(end, a.start), along) for end in (b.start, b.end))
    first, last = max(low, 0), min(high, length(a))
    apart = math.hypot(*square_to(minus(between(b.start, b.end), a.start), along))
    if last - first > 0.5 * min(length(a), length(b)):
        return apart <= _SIDE_BY_SIDE
    if apart > 150 or first - last > _CUT_GAP:
        return False
    # In line, but they are two braces if a beam or a column parts them.
    start, end = (moved(a.start, along, at) for at in (min(first, last) - 400, max(first, last) + 400))
    return in_the_way(structure, start, end, 0) is None


def _centred(pieces: list[Member]) -> Member:
    """On the centroid line of all its pieces."""
    whole = joined(pieces)
    if len(pieces) == 1:
        return whole
    along = unit(minus(whole.end, whole.start))
    total = sum(piece.section.area * length(piece) for piece in pieces)
    shift = (0.0, 0.0, 0.0)
    for piece in pieces:
        offset = square_to(minus(between(piece.start, piece.end), whole.start), along)
        shift = moved(shift, offset, piece.section.area * length(piece) / total)
    return replace(
        whole, start=rounded(moved(whole.start, shift, 1)), end=rounded(moved(whole.end, shift, 1))
    )


def sort_diagonals(
    structure: Structure,
    members: list[Member],
    wanted: Collection[str],
    other_use: Callable[[str], str | None],
) -> tuple[list[Diagonal], list[tuple[Member, str]]]:
    """The braces, and the other sloping members with what they are. A GUID in `wanted` is always a brace."""

    def is_wanted(member: Member) -> bool:
        return any(guid in wanted for guid in (member.guid, *member.also))

    others = []
    lowers = []
    for member in members:
        bottom, top = sorted((member.start, member.end), key=lambda point: point[2])
        if length(member) < _SHORTEST and not is_wanted(member):
            continue
        lower = find_end(structure, member, bottom, top)
        what = other_use(member.guid)
        # What stands on a column's top is still a brace if it rises to a corner, under a beam.
        if not what and lower.on_column_top and not find_end(structure, member, top, bottom).at_joint:
            what = "rafter"
        if what and not is_wanted(member):
            others.append((member, what))
        else:
            lowers.append((member, lower, top))
    for member, what in others:
        if "rafter" in what:
            structure.rafters.update((member.guid, *member.also))
    found = []
    for member, lower, top in lowers:
        if structure.rafters:
            lower = find_end(structure, member, lower.tip, top)
        found.append(Diagonal(member, lower, find_end(structure, member, top, lower.tip)))

    webs = _truss_webs(structure, found)
    braces = []
    for diagonal in found:
        what = TRUSS_WEB if diagonal in webs else _not_a_brace(diagonal)
        if what and not is_wanted(diagonal.member):
            others.append((diagonal.member, what))
        else:
            braces.append(diagonal)
    return braces, others


def _not_a_brace(diagonal: Diagonal) -> str | None:
    lower, upper = diagonal.ends
    kinds = {lower.kind, upper.kind}
    steel = is_steel(diagonal.member)
    # A placeholder is often a plain solid of any material, so where it stands counts for more.
    on_steel = any(end.column and is_steel(end.column.pieces[0]) for end in diagonal.ends)
    if lower.at_joint and upper.at_joint and (steel or on_steel or diagonal.rise >= STOREY):
        return None
    if not steel and not on_steel:
        return "concrete or timber"
    if diagonal.rise >= STOREY:
        framed = lower.at_joint or upper.at_joint or "free" not in kinds
        return None if framed else "not between beams and columns"
    # A leg of a low chevron, a K brace or a knee brace.
    framed = "free" not in kinds and kinds != {"beam"} and kinds != {"column"}
    tall = all(end.column.top - end.column.foot >= STOREY for end in diagonal.ends if end.column)
    return None if framed and tall else "not between beams and columns"


def _truss_webs(structure: Structure, diagonals: list[Diagonal]) -> set[Diagonal]:
    """Three or more diagonals in a row between two chords, with no column among them, are a truss's webs.

    So is a low one that meets no column at all, with its neighbours.
    A post, which stops at both chords and stands clear of the ground, is not a column.
    """

    def is_post(diagonal: Diagonal, end: End) -> bool:
        column = end.column
        if column is None or column.foot < structure.ground + REACH:
            return column is None
        plane, foot = diagonal.plane, column.pieces[0].start
        short = column.top - column.foot < diagonal.rise + 1000
        return short and any(
            is_steel(line.member) for line in beams_in(structure, plane, foot, foot, 400, 100)
        )

    loose = {item: [end for end in item.ends if is_post(item, end)] for item in diagonals}
    chosen = [item for item, ends in loose.items() if ends]
    links = []
    for first, second in close_pairs([(item.lower.point, item.upper.point) for item in chosen], 800):
        a, b = chosen[first], chosen[second]
        overlap = min(a.upper.point[2], b.upper.point[2]) - max(a.lower.point[2], b.lower.point[2])
        if overlap > 0.5 * min(a.rise, b.rise) and a.shares_plane(b):
            gaps = (math.dist(one.point[:2], two.point[:2]) for one in loose[a] for two in loose[b])
            if min(gaps) < 800:
                links.append((first, second))

    def is_truss(row: list[Diagonal]) -> bool:
        return len(row) >= 3 or any(len(loose[item]) == 2 and item.rise < STOREY for item in row)

    return {item for row in groups(chosen, links) if is_truss(row) for item in row}
