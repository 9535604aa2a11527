"""What there is to draw: assemblies, welds, and the beam and column at a joint, as placed prisms."""

import math
from collections.abc import Iterable
from dataclasses import replace

from brbdetail.designer.model.beam_joint import BeamCuts
from brbdetail.drawings.projection.hidden_lines import Solid
from brbdetail.frame.joints import beam_shift
from brbdetail.frame.model import Joint, Point
from brbdetail.parts.cut_members import cut_beam
from brbdetail.parts.model import Assembly, Piece, Placement, Prism, Ring, Weld, circle, ring_points
from brbdetail.project.catalogue.section import Section

FRONT = Placement()
"""The eye for an elevation, or an assembly in its own axes."""
ABOVE = Placement(y=(0.0, 0.0, -1.0))
"""The eye for a plan."""
_QUARTER = math.tan(math.pi / 8)


def relative(child: Placement, parent: Placement) -> Placement:
    """`child` in the axes of `parent`, where both are given in the world's."""

    def local(vector: Point) -> Point:
        x, y, z = (
            sum(a * b for a, b in zip(vector, axis, strict=True)) for axis in (parent.x, parent.y, parent.z)
        )
        return (round(x, 10), round(y, 10), round(z, 10))

    x, y, z = local(
        (
            child.origin[0] - parent.origin[0],
            child.origin[1] - parent.origin[1],
            child.origin[2] - parent.origin[2],
        )
    )
    return Placement((round(x, 5), round(y, 5), round(z, 5)), local(child.x), local(child.y))


def assembly_solids(assembly: Assembly, at: Placement = FRONT, dashed: bool = True) -> list[Solid]:
    return [
        Solid(
            prism,
            at.place(piece.placement),
            "MORTAR" if piece.part.form == "fill" else "PART",
            dashed=dashed and piece.part.form != "bolt",
            opaque=piece.part.form != "fill",
            protected=piece.key in assembly.protected,
            mark=piece.part.mark,
            role=piece.part.role,
        )
        for piece in assembly.pieces
        for prism in piece.part.prisms
    ]


def extent(piece: Piece) -> tuple[Point, Point]:
    """The least and the greatest corner of the box round a piece, in its assembly's axes."""
    xs, ys, zs = zip(
        *(
            piece.placement.point((x, y, z))
            for prism in piece.part.prisms
            for x, y in ring_points(prism.outline, math.pi / 4)
            for z in (prism.z, prism.z + prism.depth)
        ),
        strict=True,
    )
    return (min(xs), min(ys), min(zs)), (max(xs), max(ys), max(zs))


def weld_solids(welds: Iterable[Weld]) -> list[Solid]:
    """Fillets, which show black where a section cuts them."""
    solids = []
    for weld in welds:
        for bead in weld.beads if weld.kind == "fillet" else ():
            length = math.dist(bead.start, bead.end)
            run = [(b - a) / length for a, b in zip(bead.start, bead.end, strict=True)]
            first, second = bead.legs
            # Axes along the first leg and the run; the second leg need not be square to the first.
            across = Placement(x=(run[0], run[1], run[2]), y=first).z
            x, y = (
                weld.size * sum(a * b for a, b in zip(second, axis, strict=True)) for axis in (first, across)
            )
            triangle = ((0.0, 0.0, 0.0), (weld.size, 0.0, 0.0), (x, y, 0.0))
            prism = Prism(triangle if y > 0 else triangle[::-1], length)
            solids.append(Solid(prism, Placement(bead.start, first, across), "WELD", opaque=False))
    return solids


def _box(depth: float, width: float, radius: float) -> Ring:
    x, y = depth / 2, width / 2
    if radius <= 0:
        return ((x, -y, 0), (x, y, 0), (-x, y, 0), (-x, -y, 0))
    half = ((x - radius, -y, _QUARTER), (x, radius - y, 0.0), (x, y - radius, _QUARTER), (x - radius, y, 0.0))
    return (*half, *((-a, -b, bulge) for a, b, bulge in half))


def section_prism(section: Section, length: float) -> Prism:
    """Its depth lies along x. A shape that takes no gusset of ours is drawn as the box round it."""
    d, b, tw, tf, r = section.depth, section.width, section.web, section.flange, section.radius
    if section.shape == "round":
        return Prism(circle(0, 0, d), length, cutouts=(circle(0, 0, d - 2 * tw),))
    if section.shape == "box":
        return Prism(_box(d, b, r), length, cutouts=(_box(d - 2 * tf, b - 2 * tw, r - max(tw, tf)),))
    x, y, inner = d / 2, b / 2, d / 2 - tf
    if section.shape == "channel":
        web = tw - y
        corners = ((-x, -y), (x, -y), (x, y), (inner, y), (inner, web), (-inner, web), (-inner, y), (-x, y))
        return Prism(tuple((a, c, 0.0) for a, c in corners), length)
    if section.shape != "I":
        return Prism(_box(d, b, 0), length)
    r = min(r, (b - tw) / 2 - 1)
    before = (
        ((inner - r, -tw / 2, -_QUARTER), (inner, -tw / 2 - r, 0.0)) if r > 0 else ((inner, -tw / 2, 0.0),)
    )
    after = ((inner, tw / 2 + r, -_QUARTER), (inner - r, tw / 2, 0.0)) if r > 0 else ((inner, tw / 2, 0.0),)
    half = (*before, (inner, -y, 0.0), (x, -y, 0.0), (x, y, 0.0), (inner, y, 0.0), *after)
    return Prism((*half, *((-a, -c, bulge) for a, c, bulge in half)), length)


def context_solids(assembly: Assembly, at: Placement = FRONT) -> list[Solid]:
    """An assembly that another drawing details. Its pieces all carry the assembly's mark."""
    return [
        replace(solid, layer="MEMBER", mark=assembly.mark, role="context", protected=False)
        for solid in assembly_solids(assembly, at, dashed=False)
    ]


def beam_solids(joint: Joint, cuts: BeamCuts | None, reach: float) -> list[Solid]:
    """In the joint's axes, running `reach` from the work point."""
    if not joint.beam:
        return []
    section, slope = joint.beam.section, joint.beam_slope
    if cuts and section.shape == "I":
        return [Solid(*solid, "MEMBER", mark="beam") for solid in cut_beam(section, slope, cuts, reach)]
    c, s = (part / math.hypot(1, slope) for part in (1, slope))
    start = cuts.end if cuts else joint.column_offset if joint.column else -reach
    upright = abs(joint.beam.depth_axis[2]) > 0.5
    x, y = ((-s, c, 0.0), (0.0, 0.0, 1.0)) if upright else ((0.0, 0.0, 1.0), (s, -c, 0.0))
    at = Placement((start, start * slope, beam_shift(joint)), x, y)
    return [Solid(section_prism(section, reach - start), at, "MEMBER", mark="beam")]


def column_solids(joint: Joint, gap: tuple[float, float] | None, reach: float) -> list[Solid]:
    """The same for the column, which is cut away between the two v of `gap`."""
    if not joint.column:
        return []
    below, above = (min(reach, distance) for distance in joint.column_reach)
    if joint.beam:
        below, above = (max(distance, joint.beam.section.depth / 2) for distance in (below, above))
    deep = abs(sum(a * b for a, b in zip(joint.column.depth_axis, joint.x_axis, strict=True))) > 0.7
    x, y = ((1.0, 0.0, 0.0), (0.0, 0.0, -1.0)) if deep else ((0.0, 0.0, 1.0), (1.0, 0.0, 0.0))
    lengths = ((-below, gap[0]), (gap[1], above)) if gap else ((-below, above),)
    return [
        Solid(
            section_prism(joint.column.section, top - foot),
            Placement((0.0, foot, joint.column_shift), x, y),
            "MEMBER",
            mark="column",
        )
        for foot, top in lengths
        if top > foot + 1
    ]


def member_solids(
    joint: Joint, cuts: BeamCuts | None, reach: float, column_gap: tuple[float, float] | None = None
) -> list[Solid]:
    return beam_solids(joint, cuts, reach) + column_solids(joint, column_gap, reach)
