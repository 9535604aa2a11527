"""Pairs braces into chevrons, Vs and crosses, and gives a reason to each one that a BRB cannot replace."""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace

from brbdetail.frame.boxes import close_pairs
from brbdetail.frame.diagonals import STOREY, Diagonal
from brbdetail.frame.ends import End, allowed_miss, in_the_way
from brbdetail.frame.model import Member, Point
from brbdetail.frame.plane import BeamLine, Plane, span_of
from brbdetail.frame.structure import Structure, title
from brbdetail.frame.vectors import between, forwards, heading

MID_SPAN = 75.0
"""mm. An apex this near the middle of its bay is at the middle: an angle's centroid is that far off."""


@dataclass(eq=False)
class Apex:
    """Where two legs meet on one side of a beam."""

    legs: tuple[Diagonal, Diagonal]
    side: int
    beam: Member
    point: Point
    two_storey: bool = False

    @property
    def feet(self) -> tuple[Point, Point]:
        first, second = (leg.upper if self.side == 1 else leg.lower for leg in self.legs)
        return first.point, second.point


def end_name(end: End) -> str:
    return "lower" if end.side == 1 else "upper"


def find_apexes(diagonals: list[Diagonal]) -> list[Apex]:
    """Moves the legs' ends to each apex found."""
    tips = [(item, end) for item in diagonals for end in item.ends if end.kind == "beam"]
    pairs = []
    for first, second in close_pairs([(end.point, end.point) for _, end in tips], 4000):
        (a, one), (b, two) = tips[first], tips[second]
        if one.side == two.side and a.shares_plane(b) and (apex := _apex(a, one, b, two)):
            pairs.append((math.dist(one.point, two.point), first, second, apex))
    apexes = []
    taken: set[int] = set()
    for _, first, second, apex in sorted(pairs, key=lambda pair: pair[:3]):
        if not taken & {first, second}:
            taken |= {first, second}
            apexes.append(_centred(apex))
    for first, second in close_pairs([(apex.point, apex.point) for apex in apexes], 2 * MID_SPAN):
        above, below = apexes[first], apexes[second]
        if above.side != below.side and above.legs[0].shares_plane(below.legs[0]):
            above.point = below.point = between(above.point, below.point)
            above.two_storey = below.two_storey = True
    for apex in apexes:
        for leg in apex.legs:
            if apex.side == 1:
                leg.lower = replace(leg.lower, point=apex.point)
            else:
                leg.upper = replace(leg.upper, point=apex.point)
    return apexes


def _apex(a: Diagonal, one: End, b: Diagonal, two: End) -> Apex | None:
    """Two legs meet if their lines cross within a beam's depth of its centre line."""
    assert one.beam and two.beam
    plane = Plane(one.point, forwards(a.plane.x))
    lines = []
    for leg in (a, b):
        (u0, _, z0), (u1, _, z1) = (plane.local(end.tip) for end in leg.ends)
        rise = (z1 - z0) / (u1 - u0)
        lines.append((rise, z0 - rise * u0))
    if lines[0][0] * lines[1][0] > 0:
        return None
    u = (lines[1][1] - lines[0][1]) / (lines[0][0] - lines[1][0])
    beam = BeamLine.of(one.beam, plane)
    same_level = abs(beam.z(u) - BeamLine.of(two.beam, plane).z(u)) < beam.depth
    if not same_level or abs(lines[0][0] * u + lines[0][1] - beam.z(u)) > allowed_miss(beam):
        return None
    legs = (a, b) if lines[0][0] * one.side < 0 else (b, a)
    return Apex(legs, one.side, one.beam, plane.world(u, beam.z(u), beam.w(u)))


def _centred(apex: Apex) -> Apex:
    """Puts the apex in the plane of the legs' other ends, and at mid-span if it nearly is."""
    left, right = apex.feet
    plane = Plane(left, heading(left, right))
    u, bay = plane.local(apex.point)[0], plane.local(right)[0]
    u = bay / 2 if abs(u - bay / 2) <= MID_SPAN else u
    apex.point = plane.world(u, BeamLine.of(apex.beam, plane).z(u))
    return apex


def check_ends(structure: Structure, diagonal: Diagonal, at_apex: Collection[End]) -> None:
    """Skips a brace whose ends are not at joints where a gusset can go."""
    lower, upper = diagonal.ends
    kinds = {lower.kind, upper.kind}
    if kinds == {"beam", "column"} and (
        diagonal.rise < STOREY or not any(end in at_apex for end in diagonal.ends)
    ):
        diagonal.skip(
            "It is a knee brace: it runs from part-way up a column to part-way along a beam, and a BRB there "
            "would bend both. Leave it as it is, or model it from joint to joint."
        )
    for end in diagonal.ends:
        name = end_name(end)
        if end.kind == "free":
            diagonal.skip(
                f"Its {name} end meets no beam or column in its plane (a V needs a beam under it, and a "
                "chevron one above). Model the member that it joins, or extend the brace to it."
            )
        elif end.kind == "column":
            diagonal.skip(_on_column(end))
        elif end.kind == "beam" and end not in at_apex:
            diagonal.skip(_on_beam(structure, diagonal, end))
    if not diagonal.reason and (met := in_the_way(structure, lower.point, upper.point, 800)):
        diagonal.skip(
            f"It passes through {met[0]} {title(met[1])}, and a BRB cannot. Split it there into two braces, "
            f"or move the {met[0]} out of its plane."
        )


def _on_column(end: End) -> str:
    assert end.column
    column = title(end.column.piece_at(end.point[2]))
    if end.column.top - end.point[2] < 600:
        return (
            f"Its {end_name(end)} end meets the top of column {column}, but no beam runs from there into the "
            "bay. A corner gusset needs one: model the beam."
        )
    return (
        f"Its {end_name(end)} end meets column {column} {end.point[2] - end.column.foot:,.0f} mm above its "
        "foot, where no beam runs into the bay. Like a K brace it would bend the column, which the "
        "seismic provisions forbid. Model it to a beam's level or to the column's foot, or add the beam."
    )


def _on_beam(structure: Structure, diagonal: Diagonal, end: End) -> str:
    assert end.beam
    if end.on_column_top:
        return (
            f"Its lower end meets beam {title(end.beam)} over a column that stops there. A corner gusset "
            "needs the column to run on past it: extend the column, or make the brace one leg of a V."
        )
    span = span_of(structure, Plane(end.point, diagonal.plane.x), end.beam)
    where = (
        f" {min(abs(post.u) for post in span.columns):,.0f} mm from the nearest column"
        if span.columns
        else ""
    )
    return (
        f"Its {end_name(end)} end meets beam {title(end.beam)}{where}, and no second brace meets it there. "
        "That makes an eccentric link, which a BRB frame must not have. Model it to the joint of beam and "
        "column, or to one point with the other leg of a chevron or V."
    )


def resolve_crossings(diagonals: list[Diagonal], keep_one: bool, wanted: Collection[str]) -> None:
    """Call last: of two that cross, the one that is kept must be one that can be designed."""

    def rank(item: Diagonal) -> tuple[object, ...]:
        rises_forwards = item.plane.x == forwards(item.plane.x)
        return (bool(item.reason), item.member.guid not in wanted, not rises_forwards, item.member.guid)

    lines = [(item.lower.point, item.upper.point) for item in diagonals]
    pairs = [(diagonals[first], diagonals[second]) for first, second in close_pairs(lines, 400)]
    pairs = [(a, b) for a, b in pairs if a.shares_plane(b) and _cross(a, b)]
    if not keep_one:
        partners = {a: b for pair in pairs for a, b in (pair, pair[::-1])}
        for item, other in partners.items():
            item.reason = (
                f"{item.reason} It crosses brace {other.member.guid} in one bay, and BRBs cannot cross. Use "
                "--crossing keep-one to replace the pair with one BRB, or model a chevron or a two-storey X."
            ).strip()
        return
    for pair in pairs:
        kept, dropped = sorted(pair, key=rank)
        if not kept.reason:
            dropped.replaced = True
            dropped.reason = (
                f"Dropped by --crossing keep-one: the BRB for {kept.member.guid} replaces the pair."
            )
            kept.warnings.append(
                "It replaces a crossing pair, so it alone carries the bay's shear in both directions."
            )


def _cross(a: Diagonal, b: Diagonal) -> bool:
    plane = a.plane
    (u0, _, z0), (u1, _, z1), (u2, _, z2), (u3, _, z3) = (
        plane.local(end.point) for end in (*a.ends, *b.ends)
    )
    turn = (u1 - u0) * (z3 - z2) - (z1 - z0) * (u3 - u2)
    if abs(turn) < 1:
        return False
    along_a = ((u2 - u0) * (z3 - z2) - (z2 - z0) * (u3 - u2)) / turn
    along_b = ((u2 - u0) * (z1 - z0) - (z2 - z0) * (u1 - u0)) / turn
    return 0.1 < along_a < 0.9 and 0.1 < along_b < 0.9


def check_sharing(diagonals: list[Diagonal], apexes: list[Apex]) -> None:
    """A gusset takes one brace, or the two legs of one apex: so the legs stand or fall together."""
    ends = [(item, end) for item in diagonals if not item.replaced for end in item.ends if end.kind != "free"]
    partners = {frozenset(apex.legs) for apex in apexes}
    clashes = []
    for first, second in close_pairs([(end.point, end.point) for _, end in ends], 100):
        (a, one), (b, two) = ends[first], ends[second]
        towards = a.plane.x[0] * b.plane.x[0] + a.plane.x[1] * b.plane.x[1]
        if one.side == two.side and towards > 0.9 and frozenset((a, b)) not in partners:
            clashes += [(a, b, one), (b, a, two)]
    for item, other, end in clashes:
        item.skip(
            f"Its {end_name(end)} end shares one corner with brace {other.member.guid}, so their gussets "
            "would collide. Remove one of the two."
        )
    for apex in apexes:
        for leg, other in (apex.legs, apex.legs[::-1]):
            if other.reason:
                leg.skip(
                    f"The other leg of its {'V' if apex.side == 1 else 'chevron'}, {other.member.guid}, is "
                    "skipped, and one leg alone would bend the beam. Cure that leg first."
                )
