"""Builds each joint from the members that meet there, or says why no gusset can be welded to them."""

import math
from dataclasses import replace
from typing import Any, Literal

from brbdetail.frame.bays import Apex, end_name
from brbdetail.frame.diagonals import Diagonal
from brbdetail.frame.ends import REACH, End
from brbdetail.frame.framing import crossings
from brbdetail.frame.model import Joint, Member, Point
from brbdetail.frame.plane import BeamLine, ColumnLine, Plane, Span, beams_in, face_offset, span_of
from brbdetail.frame.sections import turned_box
from brbdetail.frame.slabs import Slabs
from brbdetail.frame.structure import Structure, at_height, half_width, is_steel, title
from brbdetail.frame.vectors import UP, cross, dot, forwards, heading, minus, rounded, slope, unit

LEAN = 1.0
"""Degrees from plumb that a column may be."""
SKEW = 3.0
"""Degrees by which a face may be out of square with the gusset."""
OFF_CENTRE = 10.0
"""mm between a beam's centre line and the gusset that pass without a warning."""
_LANDING = 25.0
"""mm from a gusset's centre to the edge of the flat that it is welded to."""
_HEEL = 100.0
"""mm from the beam's face within which a column's splice is taken to be at that face."""
_LEAST_EDGE = 250.0
"""mm. No gusset's edge is shorter."""
_FLUSH = 2.0
"""mm between two faces that one plate can be welded across."""

_SHAPES = {
    "solid": "a solid section",
    "other": "not a plain section",
    "angle": "an angle",
    "round": "a round tube",
}


class Unfit(Exception):
    """No gusset can go there. The message finishes "At its upper end, ..."."""


def over_beams(diagonals: list[Diagonal]) -> None:
    """Moves each corner's work point sideways to its beam's web, as far as a gusset lands on the column.

    The brace then runs a little askew in plan, unless its other end moves alike.
    """
    for diagonal in diagonals:
        plane = Plane(diagonal.lower.point, heading(diagonal.lower.point, diagonal.upper.point))
        diagonal.lower, diagonal.upper = (_over_beam(end, plane.x) for end in diagonal.ends)


def _over_beam(end: End, x_axis: Point) -> End:
    if not (end.kind == "corner" and end.beam and end.column):
        return end
    plane = Plane(end.point, x_axis)
    off = BeamLine.of(end.beam, plane).w(0.0)
    heights = (end.point[2] + way * end.beam.section.depth for way in (-1, 0, 1))
    room = min(_landing_room(end.column.piece_at(z), plane) for z in heights)
    shift = _shift_towards(off, room, end.beam)
    return replace(end, point=plane.world(0.0, end.point[2], shift)) if shift else end


def _overhang(beam: Member) -> float:
    """How far from a beam's centre a gusset can stand: on an I's flange, or near the middle of a box."""
    width = beam.section.width
    return max(width / 2 - _LANDING if beam.section.shape == "I" else width / 4, OFF_CENTRE)


def _shift_towards(off: float, room: float, beam: Member) -> float:
    """All the way to a beam that is `off`, if there is `room`; or else just enough to stand on its flange."""
    shift = abs(off) if abs(off) <= room else min(abs(off) - _overhang(beam) + 5, room)
    return math.copysign(shift, off) if shift > OFF_CENTRE else 0.0


def _landing_room(column: Member, plane: Plane) -> float:
    """How far from a column's centre a gusset, with its welds, can stand on a flat face."""
    section, half = column.section, half_width(column, plane.normal)
    if section.shape == "box":
        half -= max(section.radius, section.web)
    elif section.shape != "I":
        return 0.0
    elif abs(dot(column.depth_axis, plane.x)) < 0.5:
        half -= section.flange + section.radius
    return max(half - _LANDING, 0.0)


def beam_shift(joint: Joint) -> float:
    """The z of the beam's web, where it lies to one side of a gusset that cannot follow it."""
    off = -BeamLine.of(joint.beam, Plane(joint.point, joint.x_axis)).w(0.0) if joint.beam else 0.0
    return off if abs(off) > OFF_CENTRE else 0.0


def _column_shift(column: Member, point: Point, x_axis: Point) -> float:
    shift = dot(minus(at_height(column, point[2]), point), cross(x_axis, UP))
    return round(shift, 3) if abs(shift) > OFF_CENTRE else 0.0


class Joiner:
    def __init__(self, structure: Structure, slabs: Slabs) -> None:
        self._structure, self._slabs = structure, slabs
        self.spans: dict[str, Span] = {}
        """Each joint's beam between its supports, by the joint's id."""

    def at_column(self, diagonal: Diagonal, end: End) -> Joint | None:
        """A corner or base joint. Skips the brace where there can be none."""
        try:
            return self._at_column(diagonal, end)
        except Unfit as error:
            diagonal.skip(f"At its {end_name(end)} end, {error}")
            return None

    def at_apex(self, apex: Apex) -> Joint | None:
        try:
            return self._at_apex(apex)
        except Unfit as error:
            for leg in apex.legs:
                leg.skip(f"At its {'lower' if apex.side == 1 else 'upper'} end, {error}")
            return None

    def _at_column(self, diagonal: Diagonal, end: End) -> Joint:
        assert end.column
        far = diagonal.upper if end is diagonal.lower else diagonal.lower
        plane = Plane(end.point, heading(end.point, far.point))
        z = end.point[2]
        depth = BeamLine.of(end.beam, plane).depth if end.beam else 0.0
        heel = z + end.side * depth / 2
        column = end.column.piece_at(heel + end.side * _HEEL)
        face = _column_face(column, plane.x)
        offset = face_offset(column, plane.x)
        joint = Joint(
            f"{diagonal.member.guid}-{end_name(end)}",
            "base",
            rounded(end.point),
            rounded(plane.x, 9),
            end.side,
            (diagonal.member.guid,),
            None,
            column,
            face,
            offset,
            (round(max(z - end.column.foot, 0), 3), round(max(end.column.top - z, 0), 3)),
            column_run=round(depth / 2 + _column_run(diagonal, end, column, plane, heel), 3),
        )
        if end.beam is None:
            self._check_on_ground(column, end.point)
            ties = beams_in(
                self._structure, plane, plane.world(500, z + 200), plane.world(600, z + 200), 300, 0
            )
            diagonal.warnings += [
                f"Its base gusset stands where {title(tie.member)} meets the column: cut that member back."
                for tie in ties[:1]
                if is_steel(tie.member) and tie.last[0] > 600 and tie.z(0) + tie.depth / 2 > z + 1
            ]
            return replace(joint, slab=self._slabs.height(plane, z, offset + 300) or 0.0)
        span = span_of(self._structure, plane, end.beam, ColumnLine(end.column, column, 0, 0))
        fields = self._beam_fields(joint, plane, span, [diagonal], offset + 300)
        fields["beam_clear"] = (-offset, fields["beam_clear"][1])
        start = face_offset(end.column.piece_at(z), plane.x)
        if shift := _column_shift(end.column.piece_at(z), end.point, plane.x):
            diagonal.warnings.append(
                f"Its {end_name(end)} gusset stands {abs(shift):.0f} mm off the centre of column "
                f"{title(column)}, to be over its beam. The column is checked for that eccentricity."
            )
        return replace(joint, kind="corner", beam_start=start, column_shift=shift, **fields)

    def _check_on_ground(self, column: Member, foot: Point) -> None:
        if foot[2] < self._structure.ground + REACH:
            return
        for bar in self._structure.lying.near(foot, foot, 400, 1000):
            girder = bar.measure()
            if girder is None or not is_steel(girder) or not self._structure.is_beam(girder):
                continue
            plane = Plane(foot, heading(girder.start, girder.end))
            line = BeamLine.of(girder, plane)
            under = line.first[0] < -100 < 100 < line.last[0] and abs(line.w(0)) < half_width(
                girder, plane.normal
            )
            if under and -50 < foot[2] - line.z(0) < line.depth / 2 + 100:
                raise Unfit(
                    f"column {title(column)} stands on beam {title(girder)}, and no beam that can take a "
                    "gusset runs into the bay. Base plates are for concrete only: model that beam."
                )

    def _at_apex(self, apex: Apex) -> Joint:
        plane = Plane(apex.point, heading(*apex.feet))
        guids = tuple(leg.member.guid for leg in apex.legs)
        side: Literal[1, -1] = 1 if apex.side == 1 else -1
        name = f"{'-'.join(sorted(guids))}-{'lower' if side == 1 else 'upper'}"
        joint = Joint(name, "middle", rounded(apex.point), rounded(plane.x, 9), side, guids, None, None)
        span = span_of(self._structure, plane, apex.beam)
        fields = self._beam_fields(joint, plane, span, list(apex.legs), 0.0)
        near = [piece for piece in span.pieces if piece.first[0] < 300 and piece.last[0] > -300]
        depths = [piece.depth for piece in near if piece.first[0] > -300 or piece.last[0] < 300]
        if depths and max(depths) - min(depths) > _FLUSH:
            raise Unfit(
                f"beam {title(apex.beam)} changes depth at the apex. Model one section across the bay."
            )
        top = _top(joint, fields["beam"], fields["beam_slope"])
        held = self._slabs.height(plane, top, 0.0) is not None or any(
            abs(u) <= span.beam.section.depth for u, _ in crossings(self._structure, plane, span.beam)
        )
        return replace(joint, held_sideways=held, **fields)

    def _beam_fields(
        self, joint: Joint, plane: Plane, span: Span, braces: list[Diagonal], spot: float
    ) -> dict[str, Any]:
        """The fields of a `Joint` that come from its beam."""
        beam = _upright_beam(span.beam, plane)
        line = BeamLine.of(beam, plane)
        off = abs(line.w(spot))
        if off > _overhang(beam):
            raise Unfit(
                f"beam {title(beam)} lies {off:.0f} mm to one side of the nearest gusset that lands on the "
                "columns, so the gusset would miss it. Centre the beam on the columns."
            )
        if off > OFF_CENTRE:
            for brace in braces:
                brace.warnings.append(
                    f"Beam {title(beam)} lies {off:.0f} mm to one side of the gusset, which cannot follow "
                    "it. Its flange is checked for that."
                )
        self.spans[joint.id] = span if beam is span.beam else replace(span, beam=beam)
        rise = round(line.slope, 6) + 0.0
        return {
            "beam": beam,
            "beam_run": _beam_run(span, line, joint),
            "beam_slope": rise,
            "beam_reach": (round(span.reach[0], 3), round(span.reach[1], 3)),
            "beam_clear": (round(span.clear[0], 3), round(span.clear[1], 3)),
            "slab": self._slabs.height(plane, _top(joint, beam, rise), spot, line.slope) or 0.0,
        }


def beam_end_joint(
    beam: Member, column: Member | None, gusset: Joint | None, point: Point, x_axis: Point, span: float
) -> Joint:
    """The place of a braced beam's end, in the axes of its `gusset` if it has one.

    It has no `column_face` where nothing of ours can be welded to its support.
    """
    if gusset:
        point, x_axis = gusset.point, gusset.x_axis
    elif column:
        plane = Plane(at_height(column, point[2]), x_axis)
        shift = _shift_towards(BeamLine.of(beam, plane).w(0.0), _landing_room(column, plane), beam)
        point = plane.world(0.0, point[2], shift)
    end = "start" if dot(x_axis, forwards(x_axis)) > 0 else "end"
    name = f"{beam.guid}-{column.guid if column else 'support'}-{end}"
    joint = Joint(
        name, "corner", rounded(point), rounded(x_axis, 9), 1, (), beam, column, beam_reach=(0.0, span)
    )
    try:
        face = _column_face(column, x_axis) if column else None
    except Unfit:
        return joint
    if column is None:
        return joint
    offset, shift = face_offset(column, x_axis), _column_shift(column, point, x_axis)
    return replace(joint, column_face=face, column_offset=offset, beam_start=offset, column_shift=shift)


def _lighter(other: Member, member: Member) -> bool:
    return other.section.area < 0.98 * member.section.area


def _column_run(diagonal: Diagonal, end: End, column: Member, plane: Plane, heel: float) -> float:
    """From the gusset's heel to the first splice that it cannot be welded across."""
    assert end.column

    def steps(other: Member, z: float) -> bool:
        here, there = (
            plane.local(at_height(item, z))[0] + face_offset(item, plane.x) for item in (column, other)
        )
        return abs(there - here) > _FLUSH

    first = end.column.piece_at(heel + 5 * end.side)
    if first is not column and steps(first, heel):
        diagonal.warnings.append(
            f"Column {title(column)} is spliced within {_HEEL:.0f} mm of its {end_name(end)} gusset's "
            "heel, and is designed as if it ran to the beam. Move the splice clear of the gusset."
        )
    for z, other in end.column.splices(heel + end.side * _HEEL, end.side)[:4]:
        if _lighter(other, column) or steps(other, z):
            if abs(z - heel) < _LEAST_EDGE:
                raise Unfit(
                    f"column {title(column)} changes to {other.section.name} {abs(z - heel):.0f} mm along "
                    "the gusset's edge. Move the splice clear of the gusset: AISC 341 D2.5a puts it 1.2 m "
                    "from the beam."
                )
            return abs(z - heel)
    return math.inf


def _beam_run(span: Span, line: BeamLine, joint: Joint) -> tuple[float, float]:
    """Along -x and +x, to where the beam goes on in a piece that a gusset cannot be welded across."""
    runs = [math.inf, math.inf]
    for piece in span.pieces:
        u = min(max(0.0, piece.first[0]), piece.last[0])
        step = abs(piece.z(u) - line.z(u) + joint.side * (piece.depth - line.depth) / 2) > _FLUSH
        if not (step or _lighter(piece.member, line.member)):
            continue
        if piece.last[0] > line.last[0] + 100 and piece.first[0] > line.last[0] - 100:
            runs[1] = round(line.last[0], 3)
        elif piece.first[0] < line.first[0] - 100 and piece.last[0] < line.first[0] + 100:
            if joint.column is None:
                runs[0] = round(-line.first[0], 3)
            elif step and piece.last[0] > joint.column_offset + _HEEL:
                raise Unfit(
                    f"beam {title(line.member)} meets the column through a stub of {title(piece.member)}, "
                    "so the gusset's edge would have a step. Use one depth, or run the stub past the gusset."
                )
    return runs[0], runs[1]


def _top(joint: Joint, beam: Member, rise: float) -> float:
    return joint.point[2] + beam.section.depth / 2 * math.hypot(1, rise)


def _check_material(role: str, member: Member, shapes: tuple[str, ...], cure: str) -> None:
    if not is_steel(member):
        what = member.grade or "a massive solid section with no material"
        raise Unfit(
            f"{role} {title(member)} is not steel ({what}). Gussets are designed for steel frames only: "
            "detail this one by hand, or correct the material in the model."
        )
    shape = member.section.shape
    if shape not in shapes:
        raise Unfit(f"{role} {title(member)} is {_SHAPES.get(shape, 'a ' + shape)}. {cure}")


def _column_face(column: Member, x_axis: Point) -> Literal["flange", "web", "tube"]:
    cure = "A gusset needs a doubly symmetric I or a tube of constant section: change the column."
    _check_material("column", column, ("I", "box", "round"), cure)
    lean = 90 - slope(column.start, column.end)
    if lean > LEAN:
        raise Unfit(
            f"column {title(column)} leans by {lean:.1f}°. Gussets are designed for plumb columns only: "
            "make it plumb, or detail this one by hand."
        )
    turn = math.degrees(math.acos(min(abs(dot(column.depth_axis, x_axis)), 1)))
    if column.section.shape != "round" and min(turn, 90 - turn) > SKEW:
        raise Unfit(
            f"column {title(column)} is turned {min(turn, 90 - turn):.0f}° out of square with the brace's "
            "plane. Turn it so that its web lies in that plane or square to it."
        )
    return "tube" if column.section.shape != "I" else "flange" if turn < 45 else "web"


def _upright_beam(beam: Member, plane: Plane) -> Member:
    """With its depth in the plane. A box may lie either way up."""
    cure = "A gusset needs a doubly symmetric I or a box of constant section: change the beam."
    _check_material("beam", beam, ("I", "box"), cure)
    roll = math.degrees(math.asin(min(abs(dot(beam.depth_axis, plane.normal)), 1)))
    if beam.section.shape == "box" and roll > 90 - SKEW:
        depth_axis = forwards(cross(unit(minus(beam.end, beam.start)), beam.depth_axis))
        return replace(beam, section=turned_box(beam.section), depth_axis=rounded(depth_axis, 7))
    if roll > SKEW:
        how = "lies on its side" if roll > 90 - SKEW else f"is rolled by {roll:.0f}°"
        raise Unfit(f"beam {title(beam)} {how}. Turn it so that its web is vertical.")
    return beam
