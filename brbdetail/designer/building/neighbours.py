"""Gussets that share a beam or a column: what each does to the others, and how their stiffeners fit."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from shapely import linestrings, polygons

from brbdetail.designer.gusset.gusset import Gusset
from brbdetail.designer.model.bay import Neighbours, round_to_tenth
from brbdetail.designer.model.gusset_design import UV, Doubler, GussetDesign, Stiffener
from brbdetail.frame.model import Joint

_NEAR = 300.0
"""Gussets further apart than this, or work points, do not meet."""
_WELD_ROOM = 15.0


class Reach(NamedTuple):
    """What one gusset takes up, and what it does to its members."""

    L_h: float
    behind: float
    ahead: float
    """Its extent along -x_axis and +x_axis, from the work point."""
    height: float
    beam_shear: float
    column_shear: float


def reach_of(gusset: Gusset) -> Reach:
    extents = [wing.corners[1][0] + gusset.past_toe(0) for wing in gusset.wings]
    forces = (1e4 * math.ceil(bearing.force / 1e4) if bearing else 0.0 for bearing in gusset.bearings)
    wing = gusset.wings[-1]
    return Reach(
        round_to_tenth(wing.L_h),
        extents[0] if gusset.middle else 0.0,
        extents[-1],
        wing.corners[4][1] + gusset.past_toe(1),
        *forces,
    )


class Other(NamedTuple):
    """Another joint, in this one's axes."""

    joint: Joint
    u: float
    v: float
    facing: int
    """1 or -1 where its x_axis is this one's or the opposite; 0 where it is in a crossing frame."""
    across: int
    """The sign of z that it points to."""


Reaching = list[tuple[Other, Reach]]
Beside = list[tuple[Other, GussetDesign]]


class SharedMembers:
    """Finds the joints on each joint's beam and column."""

    def __init__(self, joints: list[Joint]) -> None:
        on: dict[str, list[Joint]] = defaultdict(list)
        for joint in joints:
            for member in filter(None, (joint.beam, joint.column)):
                on[member.guid].append(joint)
        self.beam = {j.id: list(self._others(j, on[j.beam.guid])) if j.beam else [] for j in joints}
        self.column = {j.id: list(self._others(j, on[j.column.guid])) if j.column else [] for j in joints}

    @staticmethod
    def _others(joint: Joint, joints: list[Joint]) -> Iterator[Other]:
        (x, y, _), here = joint.x_axis, joint.point
        for other in joints:
            if other is not joint:
                along, across = (
                    x * other.x_axis[0] + y * other.x_axis[1],
                    y * other.x_axis[0] - x * other.x_axis[1],
                )
                u = x * (other.point[0] - here[0]) + y * (other.point[1] - here[1])
                yield Other(
                    other,
                    u,
                    other.point[2] - here[2],
                    round(along) if abs(along) > 0.9 else 0,
                    1 if across > 0 else -1,
                )

    def neighbours(self, joint: Joint, reaches: Mapping[str, Reach], stress: float) -> Neighbours:
        """`stress` is the column's compression ÷ its squash load."""
        own = reaches[joint.id]
        on_beam = [
            (o, reaches[o.joint.id]) for o in self.beam[joint.id] if o.facing and o.joint.id in reaches
        ]
        on_column = [(o, reaches[o.joint.id]) for o in self.column[joint.id] if o.joint.id in reaches]
        near, far, beam_shear = _along_beam(joint, own, on_beam)
        level = [(o, theirs) for o, theirs in on_column if _level_with(joint, o)]
        stress = min(math.ceil(10 * stress) / 10, 1.0)
        if joint.column_face == "flange" and stress <= 0.4:
            stress = 0.4
        return Neighbours(
            near,
            far,
            beam_shear,
            joint.kind == "middle" and beam_shear > 0,
            max((theirs.column_shear for o, theirs in level if o.facing < 0), default=0.0),
            stress if joint.column else 0.0,
            _column_room(joint, own, on_column),
            _beam_room(joint, own, on_beam),
            tuple(sorted({o.across for o, _ in level if not o.facing and joint.column_face == "flange"})),
        )

    def _beside(self, joint: Joint, member: str, designs: Mapping[str, GussetDesign]) -> Beside:
        return [
            (other, designs[other.joint.id])
            for other in (self.beam if member == "beam" else self.column)[joint.id]
            if other.facing and other.joint.id in designs and math.hypot(other.u, other.v) < 10 * _NEAR
        ]

    def lengthened(self, joint: Joint, designs: Mapping[str, GussetDesign]) -> tuple[Doubler, ...]:
        """A gusset's doublers, each run on past any other gusset's stiffener that would stand on its end, and
        its diaphragm, unless another gusset's serves both."""
        found = []
        for doubler in designs[joint.id].doublers:
            if doubler.role == "beam doubler":
                found.append(_run_on(doubler, self._beside(joint, "beam", designs)))
            elif doubler.role != "diaphragm":
                found.append(doubler)
            elif shared := self._shared_diaphragm(joint, doubler, designs):
                found.append(shared)
        return tuple(found)

    def _shared_diaphragm(
        self, joint: Joint, disc: Doubler, designs: Mapping[str, GussetDesign]
    ) -> Doubler | None:
        """Of diaphragms that would touch, the first gusset's is made thick enough to stand for them all."""
        low, high = _heights(disc, 0.0)
        touching = [
            (other.joint.id, theirs)
            for other in self.column[joint.id]
            for plate in (designs[other.joint.id].doublers if other.joint.id in designs else ())
            if plate.role == "diaphragm"
            and (theirs := _heights(plate, other.v))[0] < high
            and theirs[1] > low
        ]
        if any(id < joint.id for id, _ in touching):
            return None
        low, high = min([low, *(v[0] for _, v in touching)]), max([high, *(v[1] for _, v in touching)])
        r = disc.z[1]
        return replace(disc, outline=((-r, low), (r, low), (r, high), (-r, high))) if touching else disc

    def fitted(self, joint: Joint, designs: Mapping[str, GussetDesign]) -> tuple[Stiffener, ...]:
        """A gusset's stiffeners, with those on its members trimmed to doublers and to other gussets' ones."""
        design, fitted = designs[joint.id], []
        for stiffener in design.stiffeners:
            member = stiffener.role.split()[0]
            if member not in ("beam", "column"):
                fitted.append(stiffener)
                continue
            others = self._beside(joint, member, designs)
            if trimmed := _trimmed(stiffener, joint, design.doublers, others):
                fitted.append(trimmed)
        return tuple(fitted)


def _along_beam(joint: Joint, own: Reach, others: Reaching) -> tuple[float, float, float]:
    """The lengths of the gussets on the beam's other side and at its other end, and the former's shear."""
    near = far = shear = 0.0
    for (other, u, _, facing, _), theirs in others:
        if joint.kind == other.kind == "corner":
            if facing > 0 and abs(u) < _NEAR:
                near, shear = max(near, theirs.L_h), max(shear, theirs.beam_shear)
            elif facing < 0 and abs(u - joint.beam_reach[1]) < _NEAR:
                far = max(far, theirs.L_h)
        elif joint.kind == other.kind == "middle" and abs(u) < own.ahead + theirs.ahead:
            shear = max(shear, theirs.beam_shear)
    return near, far, shear


def _beam_room(joint: Joint, own: Reach, others: Reaching) -> float:
    """To the nearest gusset or splice. One that is far off is left out, so that more bays are alike."""
    rooms = [
        (abs(u) - (theirs.behind if facing * u > 0 else theirs.ahead), own.ahead if u > 0 else own.behind)
        for (other, u, _, facing, _), theirs in others
        if other.side == joint.side and (u > _NEAR or (u < -_NEAR and joint.kind == "middle"))
    ]
    rooms += [pair for pair in zip(joint.beam_run, (own.behind, own.ahead), strict=True) if pair[1]]
    return min((math.floor(room) for room, extent in rooms if room < extent + _NEAR), default=math.inf)


def _level_with(joint: Joint, other: Other) -> bool:
    """Whether the two gussets load the same length of the column's web or wall."""
    return abs(other.v) < 2 * _NEAR and other.joint.side == joint.side and joint.column_face != "web"


def _column_room(joint: Joint, own: Reach, others: Reaching) -> float:
    """To the column's end, a splice, or the gusset that comes to meet this one."""
    rooms = [
        abs(other.v) - theirs.height
        for other, theirs in others
        if other.facing > 0 and other.joint.side != joint.side and other.v * joint.side > _NEAR
    ]
    if joint.column:
        rooms.append(min(joint.column_reach[joint.side > 0], joint.column_run))
    return min((math.floor(room) for room in rooms if room < own.height + _NEAR), default=math.inf)


def _heights(plate: Doubler, rise: float) -> tuple[float, float]:
    return rise + min(v for _, v in plate.outline), rise + max(v for _, v in plate.outline)


def _seen_from(other: Other, point: UV) -> UV:
    return other.u + other.facing * point[0], other.v + point[1]


def _run_on(doubler: Doubler, others: Beside) -> Doubler:
    a, b, c, d = doubler.outline
    length = math.dist(a, b)
    x, y = (b[0] - a[0]) / length, (b[1] - a[1]) / length
    back = on = 0.0
    for other, design in others:
        for stiffener in design.stiffeners:
            if stiffener.role == "beam stiffener":
                u, v = _seen_from(other, stiffener.start)
                at, half = (u - a[0]) * x + (v - a[1]) * y, stiffener.thickness / 2 + 2 * _WELD_ROOM
                if abs(at - length) < half:
                    on = max(on, 5 * math.ceil((at + half - length) / 5))
                elif abs(at) < half and not doubler.butts:
                    back = max(back, 5 * math.ceil((half - at) / 5))
    moves = zip((a, b, c, d), (-back, on, on, -back), strict=True)
    return replace(doubler, outline=tuple((u + x * by, v + y * by) for (u, v), by in moves))


def _trimmed(
    stiffener: Stiffener, joint: Joint, own: tuple[Doubler, ...], others: Beside
) -> Stiffener | None:
    """None where another gusset's pair stands in the same place and serves both. Where it stands just
    beside, each pair stops at mid-depth (AISC 360 J10.8)."""
    if not own and not others:
        return stiffener
    line = linestrings([stiffener.start, stiffener.end])
    for other, design in others:
        for theirs in design.stiffeners:
            if theirs.role != stiffener.role:
                continue
            apart = line.distance(linestrings([_seen_from(other, p) for p in (theirs.start, theirs.end)]))
            if apart <= abs(theirs.thickness - stiffener.thickness) / 2 + 1:
                if (theirs.thickness, -other.joint.side, other.joint.id) > (
                    stiffener.thickness,
                    -joint.side,
                    joint.id,
                ):
                    return None
            elif apart < (theirs.thickness + stiffener.thickness) / 2 + 2 * _WELD_ROOM:
                middle = line.interpolate(0.5, normalized=True)
                stiffener = replace(stiffener, end=(middle.x, middle.y), fitted=False)
    faces = list(stiffener.split or ())
    if doublers := list(_doublers(own, others)):
        body = line.buffer(stiffener.thickness / 2, cap_style="flat")
        faces += [z for outline, zs in doublers if body.intersects(polygons(outline)) for z in zs]
    return replace(stiffener, split=(min(faces), max(faces)))


def _doublers(own: tuple[Doubler, ...], others: Beside) -> Iterator[tuple[Sequence[UV], tuple[float, float]]]:
    """The outline and the two faces of each plate inside the members, in this gusset's axes."""
    yield from ((plate.outline, plate.z) for plate in own if plate.role != "face plate")
    for other, design in others:
        for plate in design.doublers:
            if plate.role != "face plate":
                faces = other.facing * plate.z[0], other.facing * plate.z[1]
                yield [_seen_from(other, point) for point in plate.outline], faces
