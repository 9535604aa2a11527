"""A vertical plane, and the beams and columns that lie in it."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from brbdetail.frame.model import Member, Point
from brbdetail.frame.structure import ROUGH, SPLICE_GAP, Column, Structure, at_height, half_width, joined
from brbdetail.frame.vectors import UP

_PARALLEL = math.tan(math.radians(5))


class Plane(NamedTuple):
    """u runs along `x` from `origin`, w square to the plane, and z is the world's."""

    origin: Point
    x: Point

    @property
    def normal(self) -> Point:
        return (-self.x[1], self.x[0], 0.0)

    def local(self, point: Point) -> Point:
        """(u, w, z)."""
        (x, y, _), (c, s, _) = self
        dx, dy = point[0] - x, point[1] - y
        return (dx * c + dy * s, dy * c - dx * s, point[2])

    def world(self, u: float, z: float, w: float = 0.0) -> Point:
        (x, y, _), (c, s, _) = self
        return (x + u * c - w * s, y + u * s + w * c, z)


class BeamLine(NamedTuple):
    """A beam as seen in a plane: `first` and `last` are its ends as (u, w, z), in the order of u."""

    member: Member
    first: Point
    last: Point
    depth: float

    @classmethod
    def of(cls, member: Member, plane: Plane) -> "BeamLine":
        start, end = plane.local(member.start), plane.local(member.end)
        depth = 2 * half_width(member, UP)
        return cls(member, start, end, depth) if start <= end else cls(member, end, start, depth)

    @property
    def slope(self) -> float:
        return (self.last[2] - self.first[2]) / (self.last[0] - self.first[0])

    def z(self, u: float) -> float:
        return self.first[2] + self.slope * (u - self.first[0])

    def w(self, u: float) -> float:
        return self.first[1] + (self.last[1] - self.first[1]) * (u - self.first[0]) / (
            self.last[0] - self.first[0]
        )


class ColumnLine(NamedTuple):
    """A column as seen in a plane, at one height."""

    column: Column
    member: Member
    u: float
    w: float


def beams_in(
    structure: Structure, plane: Plane, a: Point, b: Point, height: float, slack: float
) -> list[BeamLine]:
    """Beams that run along the plane near the box from `a` to `b`, with an edge within `slack` of it."""
    found = []
    middle, normal, reach = (plane.local(a)[0] + plane.local(b)[0]) / 2, plane.normal, ROUGH + slack
    for bar in structure.lying.near(a, b, reach, height):
        (u0, w0, _), (u1, w1, _) = plane.local(bar.start), plane.local(bar.end)
        beside = (w0 > reach and w1 > reach) or (w0 < -reach and w1 < -reach)
        if beside or abs(w1 - w0) > 2 * _PARALLEL * abs(u1 - u0):
            continue
        member = bar.measure()
        if member is None or not structure.is_beam(member):
            continue
        line = BeamLine.of(member, plane)
        if abs(line.last[1] - line.first[1]) < _PARALLEL * (line.last[0] - line.first[0]):
            nearest = min(max(middle, line.first[0]), line.last[0])
            if abs(line.w(nearest)) <= half_width(member, normal) + slack:
                found.append(line)
    return found


def columns_in(
    structure: Structure, plane: Plane, a: Point, b: Point, height: float, slack: float
) -> list[ColumnLine]:
    """Columns near the box from `a` to `b`, with an edge within `slack` of the plane, in the order of u."""
    found: dict[Column, ColumnLine] = {}
    z = (a[2] + b[2]) / 2
    for bar in structure.upright.near(a, b, ROUGH + slack, height):
        if min(abs(plane.local(bar.start)[1]), abs(plane.local(bar.end)[1])) > ROUGH + slack:
            continue
        column = structure.column(bar)
        if column is not None and column not in found:
            member = column.piece_at(z)
            u, w, _ = plane.local(at_height(member, z))
            if abs(w) <= half_width(member, plane.normal) + slack:
                found[column] = ColumnLine(column, member, u, w)
    return sorted(found.values(), key=lambda line: (line.u, line.member.guid))


@dataclass(frozen=True)
class Span:
    """A beam between its supports. Distances are from the plane's origin, along -x and +x."""

    beam: Member
    """Its pieces of one section, joined."""
    pieces: tuple[BeamLine, ...]
    reach: tuple[float, float]
    clear: tuple[float, float]
    columns: tuple[ColumnLine, ...]


def span_of(structure: Structure, plane: Plane, beam: Member, start: ColumnLine | None = None) -> Span:
    """The span that holds the plane's origin, or that begins there at the column `start`."""
    backwards = Plane(plane.origin, (-plane.x[0], -plane.x[1], 0.0))
    ahead = _walk(structure, plane, beam)
    behind = _walk(structure, backwards, beam) if start is None else ([], 0.0, 0.0, start)
    pieces = list({id(piece): piece for piece in (*ahead[0], *behind[0], beam)}.values())
    whole = joined([piece for piece in pieces if (piece.section, piece.grade) == (beam.section, beam.grade)])
    return Span(
        whole,
        tuple(BeamLine.of(piece, plane) for piece in pieces),
        (behind[1], ahead[1]),
        (behind[2], ahead[2]),
        tuple(side[3] for side in (behind, ahead) if side[3]),
    )


def _walk(
    structure: Structure, plane: Plane, beam: Member
) -> tuple[list[Member], float, float, ColumnLine | None]:
    """Follows a beam along +x from piece to piece, as far as the first column under it.

    A column that only stands on it is the support where none is under it: the beam is then on the ground.
    """
    line = BeamLine.of(beam, plane)
    pieces: dict[int, BeamLine] = {}
    under = standing = None
    start, end = 0.0, line.last[0]
    while under is None:
        stop = end + SPLICE_GAP
        a, b = (plane.world(u, line.z(u), line.w(u)) for u in (start, stop))
        for post in columns_in(structure, plane, a, b, line.depth + 100, 150 + abs(line.w(stop))):
            z = line.z(post.u)
            if (
                300 < post.u <= stop
                and post.column.top > z - line.depth - 100
                and post.column.foot < z + line.depth
            ):
                if post.column.foot < z - line.depth - 500:
                    under = under or post
                standing = standing or post
        for other in beams_in(structure, plane, a, b, line.depth, 50 + abs(line.w(stop))):
            u = other.first[0]
            in_line = abs(other.z(u) - line.z(u)) < line.depth / 2 and abs(other.w(u) - line.w(u)) < 100
            if in_line and u <= stop and other.last[0] > 100 and abs(other.slope - line.slope) < 0.02:
                pieces[id(other.member)] = other
        farthest = max((other.last[0] for other in pieces.values()), default=end)
        if farthest <= end:
            break
        start, end = end, farthest
    support = under or standing
    reach = support.u if support else max(end, 0.0)
    clear = reach - face_offset(support.member, plane.x) if support else reach
    return [other.member for other in pieces.values() if other.first[0] < reach - 100], reach, clear, support


def face_offset(column: Member, towards: Point) -> float:
    """From a column's centroid to what a beam or gusset meets on that side: its web, between the flanges."""
    across = abs(column.depth_axis[0] * towards[0] + column.depth_axis[1] * towards[1])
    if column.section.shape == "I" and across < 0.5:
        return column.section.web / 2
    if column.section.shape in ("I", "box"):
        return (column.section.depth if across >= 0.5 else column.section.width) / 2
    return half_width(column, towards)
