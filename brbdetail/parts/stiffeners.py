"""The stiffeners on a gusset and in its members, with their welds."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from brbdetail.designer.ends.welded import root_opening
from brbdetail.designer.model.criteria import DesignCriteria
from brbdetail.designer.model.gusset_design import GussetDesign, Interface, Stiffener
from brbdetail.parts import primitives as make
from brbdetail.parts.model import Bead, Placement, Weld
from brbdetail.parts.primitives import Made
from brbdetail.parts.shapes import heading, middle_of, towards

_CHORDS = 6


def is_site_welded(design: GussetDesign, to: str) -> bool:
    """Whether what joins the gusset to that member is welded in the field."""
    return design.ships_loose or to in design.site_welds


def _strips(stiffener: Stiffener) -> list[tuple[float, float]]:
    """Each plate's inner and outer z."""
    low, high = (stiffener.centre + way * stiffener.width / 2 for way in (-1, 1))
    return [(stiffener.split[1], high), (stiffener.split[0], low)] if stiffener.split else [(low, high)]


def _stiffener_outline(stiffener: Stiffener, inner: float, outer: float) -> list[tuple[float, ...]]:
    length, way = math.dist(stiffener.start, stiffener.end), math.copysign(1.0, outer - inner)
    if stiffener.saddle:
        sweep = 2 * math.asin(outer / stiffener.saddle)
        back = -stiffener.saddle * (1 - math.cos(sweep / 2))
        return [(back, inner), (length, inner), (length, outer), (back, outer, -math.tan(sweep / 4))]
    clip = min(stiffener.snipe, abs(outer - inner) / 2, length / 3)
    along = stiffener.web_snipe or clip
    return [
        (along, inner),
        (length - along * stiffener.fitted, inner),
        (length, inner + way * clip * stiffener.fitted),
        (length, outer),
        (0.0, outer),
        (0.0, inner + way * clip),
    ]


def _saddle_beads(stiffener: Stiffener) -> Iterator[Bead]:
    """On both faces, as chords of the arc that fits a round column. In the stiffener's axes."""
    radius, half = stiffener.saddle, stiffener.thickness / 2
    sweep = 2 * math.asin(stiffener.width / 2 / radius)
    angles = [sweep * (n / _CHORDS - 0.5) for n in range(_CHORDS + 1)]
    for first, second in pairwise(angles):
        start, end = ((radius * (math.cos(a) - 1), radius * math.sin(a)) for a in (first, second))
        middle = (first + second) / 2
        yield from make.beside(start, end, (math.cos(middle), math.sin(middle)), (-half, half))


def _onto(beam: Interface, bead: Bead) -> Bead:
    """A fillet at the foot of an upright plate, brought down onto the face of a sloping beam."""
    x, y = heading(beam.start, beam.end)
    start, end = ((u, beam.start[1] + (u - beam.start[0]) * y / x, z) for u, _, z in (bead.start, bead.end))
    way = math.copysign(1.0, x * bead.legs[1][0])
    return Bead(start, end, (bead.legs[0], (way * x, way * y, 0.0)))


def stiffener_parts(design: GussetDesign, stiffener: Stiffener, key: str, criteria: DesignCriteria) -> Made:
    s, length, half = stiffener, math.dist(stiffener.start, stiffener.end), stiffener.thickness / 2
    x, y = heading(s.start, s.end)
    axes = Placement((*s.start, 0.0), (x, y, 0.0), (0.0, 0.0, 1.0))
    on_member = s.role in ("beam stiffener", "column stiffener")
    axial = s.role == "central stiffener" and not s.snipe
    strips, pieces = _strips(s), []
    face, loose = axes.place(Placement((0.0, 0.0, -half))), s.field or (design.ships_loose and not on_member)
    edge = design.interfaces[0]
    upright = not (on_member or axial) and abs(y) > abs(x)
    beam = edge if upright and edge.to == "beam" and abs(edge.start[1] - edge.end[1]) > 0.1 else None
    note = "The beam slopes: enlarge the fillet by the gap under one face." if beam else ""
    note = "Its inner end meets the frame at the brace's angle: fit it to suit." if axial else note
    bevelled = [0.0, length] if axial else [0.0, length][: s.grooved * (1 + s.fitted)]
    for number, (inner, outer) in enumerate(strips, 1):
        name, outline = f"{key}.{number}" if s.split else key, make.ring(_stiffener_outline(s, inner, outer))
        bevels, steel = [(at, (inner + outer) / 2) for at in bevelled], design.steel.name
        pieces.append(
            make.plate(name, s.role, steel, outline, s.thickness, face, bevels=bevels, note=note, field=loose)
        )

    def across(at: float, way: float) -> list[Bead]:
        """On both faces of each plate, where its end meets a member."""
        spans = [
            (inner + math.copysign(min(s.snipe, abs(outer - inner) / 2), outer - inner), outer)
            for inner, outer in strips
        ]
        return [
            make.place_bead(b, axes)
            for a, z in spans
            for b in make.beside((at, a), (at, z), (way, 0.0), (-half, half))
        ]

    if s.split:
        run = (s.web_snipe or s.snipe), length - (s.web_snipe or s.snipe) * s.fitted
        beads = [
            b
            for inner, outer in strips
            for b in make.beside(
                (run[0], inner), (run[1], inner), (0.0, math.copysign(1.0, outer - inner)), (-half, half)
            )
        ]
        beads = [make.place_bead(bead, axes) for bead in beads]
    else:
        into, t_g = towards(s.start, s.end, middle_of(*design.outline)), design.values.tg
        start, end = ((p[0] + half * into[0], p[1] + half * into[1]) for p in (s.start, s.end))
        beads = make.beside(start, end, into, (-t_g / 2, t_g / 2))

    def butt(at: float) -> list[Bead]:
        legs = (0.0, 0.0, 1.0), (1.0, 0.0, 0.0)
        return [make.place_bead(Bead((at, a, -half), (at, z, -half), legs), axes) for a, z in strips]

    def foot(joins: str, field: bool) -> Weld:
        if s.grooved or axial:
            beads = butt(-s.root) + (butt(length) if s.fitted else [])
            return make.groove(f"{key} to frame", joins, s.thickness, beads, root=s.root, field=field)
        if s.saddle:
            weld = make.fillet(
                f"{key} to frame",
                joins,
                s.weld,
                [make.place_bead(b, axes) for b in _saddle_beads(s)],
                field=field,
            )
            return replace(weld, length=2 * s.saddle * math.asin(s.width / 2 / s.saddle), runs=2)
        beads = across(0.0, 1.0) + (across(length, -1.0) if s.fitted else [])
        if beam:
            beads = [_onto(beam, bead) for bead in beads]
        return make.fillet(f"{key} to frame", joins, s.weld, beads, field=field)

    if on_member:
        return pieces, [
            make.fillet(f"{key} to web", f"{s.role}s to web", s.seam, beads),
            foot(f"{s.role}s to flange", False),
        ]
    welds = [make.fillet(f"{key} to gusset", f"{s.role} to gusset", s.seam, beads, field=s.field)]
    if axial:
        welds.append(foot(f"{s.role} to frame", is_site_welded(design, "column")))
        root = root_opening(criteria.stock.system)
        welds.append(
            make.groove(
                f"{key} to core", f"{s.role} to core plate", s.thickness, butt(length), root=root, field=True
            )
        )
    else:
        to = "column" if abs(x) > abs(y) else "base plate" if design.kind == "base" else "beam"
        welds.append(foot(f"{s.role} to {to}", s.field or is_site_welded(design, to)))
    return pieces, welds
