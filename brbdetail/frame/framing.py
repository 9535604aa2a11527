"""The floor framing round a frame's braced bays: what holds their beams sideways, and what collects load."""

from collections.abc import Iterable, Iterator

from brbdetail.frame.model import Member
from brbdetail.frame.plane import BeamLine, Plane
from brbdetail.frame.structure import ROUGH, SPLICE_GAP, Structure, is_steel

_END_GAP = 150.0
"""mm by which a cross beam may stop short of the flange that it frames under."""
_LONGEST_FRAME = 500e3


def cross_beams(structure: Structure, plane: Plane, beams: Iterable[Member]) -> tuple[Member, ...]:
    """The steel members that frame into these beams from the side, or bear on them."""
    found = {other.guid: other for beam in beams for _, other in crossings(structure, plane, beam)}
    return tuple(found[guid] for guid in sorted(found))


def crossings(structure: Structure, plane: Plane, beam: Member) -> Iterator[tuple[float, Member]]:
    """Each cross beam of one beam, after the u at which it meets it."""
    line, reach = BeamLine.of(beam, plane), beam.section.width / 2 + _END_GAP
    for bar in structure.lying.near(beam.start, beam.end, reach + ROUGH, line.depth / 2 + ROUGH):
        (u0, w0, z0), (u1, w1, z1) = plane.local(bar.start), plane.local(bar.end)
        if abs(w1 - w0) < max(0.5 * abs(u1 - u0), 500):
            continue
        share = (w0 - line.w(u0)) / (w0 - w1)
        gap = max(-share, share - 1, 0) * abs(w1 - w0)
        u, z = u0 + share * (u1 - u0), z0 + share * (z1 - z0)
        within = line.first[0] + ROUGH < u < line.last[0] - ROUGH
        if within and gap < reach and abs(z - line.z(u)) < line.depth / 2 + 300:
            member = bar.measure()
            if member and is_steel(member):
                yield u, member


def floor_lines(
    structure: Structure, plane: Plane, beams: Iterable[Member]
) -> tuple[tuple[float, float, float], ...]:
    """At the height of each of these beams: that height, and the u at which its unbroken line of beams
    starts and ends."""
    runs: dict[float, list[tuple[float, float]]] = {}
    found = set()
    for line in (BeamLine.of(beam, plane) for beam in beams):
        start, end, z = line.first[0], line.last[0], round((line.first[2] + line.last[2]) / 2)
        if z not in runs:
            runs[z] = sorted(_in_line(structure, plane, z))
        for low, high in runs[z]:
            end = max(end, high) if low < end + SPLICE_GAP else end
        for low, high in sorted(runs[z], key=lambda run: -run[1]):
            start = min(start, low) if high > start - SPLICE_GAP else start
        found.add((float(z), float(round(start)), float(round(end))))
    return tuple(sorted(found))


def _in_line(structure: Structure, plane: Plane, z: float) -> Iterator[tuple[float, float]]:
    ends = plane.world(-_LONGEST_FRAME, z), plane.world(_LONGEST_FRAME, z)
    for bar in structure.lying.near(*ends, ROUGH, 1.5 * ROUGH):
        (u0, w0, _), (u1, w1, _) = plane.local(bar.start), plane.local(bar.end)
        if max(abs(w0), abs(w1)) < ROUGH < abs(u1 - u0):
            yield min(u0, u1), max(u0, u1)
