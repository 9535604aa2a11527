"""What the model shows to hold a braced bay's beam sideways: along its span, and at an apex."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from brbdetail.analysis.layout import FLOOR_DEPTH, BeamSpan, Layout
from brbdetail.analysis.results import ApexNeed, ApexResult
from brbdetail.calc.check import Check
from brbdetail.calc.clause import cite
from brbdetail.calc.terms import AREA, FORCE, LENGTH, NUMBER, STIFFNESS, STRESS, given, step
from brbdetail.formulas import floor_bracing
from brbdetail.formulas.aisc import members as aisc
from brbdetail.formulas.aisc.clauses import CHEVRON_BEAM
from brbdetail.frame.model import Joint, Member
from brbdetail.frame.plane import Plane
from brbdetail.project.catalogue.materials import E
from brbdetail.project.catalogue.steels import member_steel
from brbdetail.project.settings import Settings

_WEAKEST_CONCRETE = 17.0
"""MPa, the least that ACI 318-19 19.2.1.1 allows. The model does not say what its slabs are made of."""


class CrossBeam(NamedTuple):
    member: Member
    position: float
    """Along the span."""
    length: float
    squareness: float
    """The sine of its angle to the frame."""


class CrossBeams:
    """A member counts if it frames into half the beam's depth. One that lies on top holds one flange only."""

    def __init__(self, layout: Layout) -> None:
        self._by_height: dict[tuple[str, int], list[Member]] = defaultdict(list)
        for frame in layout.frames.values():
            for member in frame.cross_beams:
                low, high = sorted(int(end[2] // FLOOR_DEPTH) for end in (member.start, member.end))
                for band in range(low - 1, high + 2):
                    self._by_height[frame.name, band].append(member)

    def on(self, span: BeamSpan) -> Iterator[CrossBeam]:
        plane, depth = Plane(span.ends[0], span.frame.x_axis), span.member.section.depth
        for member in self._by_height[span.frame.name, int(span.height // FLOOR_DEPTH)]:
            (u0, w0, z0), (u1, w1, z1) = plane.local(member.start), plane.local(member.end)
            if abs(w1 - w0) < 1:
                continue
            share, length = w0 / (w0 - w1), math.dist(member.start, member.end)
            u, z = u0 + share * (u1 - u0), z0 + share * (z1 - z0)
            rise = z - span.ends[0][2] - (span.ends[1][2] - span.ends[0][2]) * u / span.length
            half = member.section.depth / 2
            overlap = min(rise + half, depth / 2) - max(rise - half, -depth / 2)
            if 0 < u < span.length and overlap >= 0.49 * depth:
                yield CrossBeam(member, u, length * min(max(share, 1 - share), 1), abs(w1 - w0) / length)


def longest_unbraced(span: BeamSpan, others: list[float]) -> float:
    """Between its supports, its apexes and these other positions."""
    held = sorted({0.0, span.length, *(span.position(joint) for joint in span.joints), *others})
    return max(b - a for a, b in itertools.pairwise(held))


def apex_results(
    layout: Layout, cross_beams: CrossBeams, needs: Mapping[str, ApexNeed], settings: Settings
) -> Iterator[ApexResult]:
    """For each apex at which the model has a cross beam or a slab, whichever of them holds it best."""
    for span in layout.ordered_spans():
        for joint in span.apexes:
            if need := needs.get(joint.id):
                label = f"apex of {span.label}, over {layout.storey_under(span)}"
                braces = tuple(b.guid for b in span.braces if joint.id in (b.lower.id, b.upper.id))
                found = [
                    ApexResult(label + " (upper side)" * (joint.side > 0), joint.id, braces, *holder)
                    for holder in _holders(span, joint, cross_beams, need, settings)
                ]
                if found:
                    yield min(found, key=lambda r: (not r.passes, r.member is None, r.worst.ratio))


def _holders(
    span: BeamSpan, joint: Joint, cross_beams: CrossBeams, need: ApexNeed, settings: Settings
) -> Iterator[tuple[Member | None, float, tuple[Check, ...]]]:
    """Each cross beam and slab, its stiffness against twist with a fixed end, and its checks."""
    depth = span.member.section.depth
    for beam in cross_beams.on(span):
        if abs(beam.position - span.position(joint)) <= depth and beam.member.section.shape in aisc.SHAPES:
            twist = 3 * E * beam.member.section.Ix / beam.length * beam.squareness**2
            yield beam.member, twist, _checks(need, *_strut(beam, settings))
    if joint.slab:
        yield None, 0.0, _checks(need, *_slab(joint.slab, depth, span.length))


def _strut(beam: CrossBeam, settings: Settings) -> tuple[float, float, str, str, str]:
    section, steel = beam.member.section, member_steel(beam.member.grade, settings)
    F_y = given("F_y", steel.Fy, STRESS, f"yield stress of {steel.name}")
    L = given("L", beam.length, LENGTH, f"of the cross beam, {section.name}")
    square = given("sinα", beam.squareness, NUMBER, "of its angle to the frame")
    return (
        aisc.compression_strength(section, F_y, L, L) * square,
        floor_bracing.strut_stiffness(aisc.gross_area(section), L) * square**2,
        cite(CHEVRON_BEAM, aisc.compression_strength),
        "use a heavier cross beam, or add a brace",
        "The cross beam is a pinned strut, unbraced over its length, whose far end is held. Its own gravity "
        "load is not counted.",
    )


def _slab(slab: float, depth: float, span: float) -> tuple[float, float, str, str, str]:
    t_s, d_b = given("t_s", slab, LENGTH, "slab above the beam"), given("d_b", depth, LENGTH, "of the beam")
    area = given("A_s", float(t_s / 2 * d_b), AREA, "half the slab's thickness, over one depth of the beam")
    f_c = given("f′_c", _WEAKEST_CONCRETE, STRESS, "the weakest structural concrete")
    L = step("L_s", given("L", span, LENGTH, "span of the beam") / 2)
    return (
        floor_bracing.slab_strength(area, f_c),
        floor_bracing.slab_stiffness(area, f_c, L),
        cite(CHEVRON_BEAM, floor_bracing.slab_strength),
        "add a cross beam at the apex",
        "The slab is a strut of plain concrete, half its thickness deep, as wide as the beam is deep, and "
        "half a span long. It holds the top flange only.",
    )


def _checks(
    need: ApexNeed, strength: float, stiffness: float, source: str, cure: str, ours: str
) -> tuple[Check, ...]:
    note = "needed at the apex, from its gusset's calculation"
    P_br, beta_br = given("P_br", need.force, FORCE, note), given("β_br", need.stiffness, STIFFNESS, note)
    rows = (("strength", P_br, strength, FORCE), ("stiffness", beta_br, stiffness, STIFFNESS))
    return tuple(
        Check(
            f"apex-{name}",
            f"Apex bracing, {name}",
            source,
            asked,
            has,
            dim,
            governs=False,
            cure=cure,
            ours=ours,
        )
        for name, asked, has, dim in rows
    )
