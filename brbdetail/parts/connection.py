"""A gusset, its stiffeners, the plates that reinforce its members, and their welds."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry
from shapely.geometry.polygon import orient

from brbdetail.designer.corners.fitting import off_k_areas
from brbdetail.designer.ends.welded import root_opening
from brbdetail.designer.model.criteria import DesignCriteria
from brbdetail.designer.model.gusset_design import UV, Doubler, GussetDesign, Interface, Stiffener
from brbdetail.formulas.beam_joints import DOUBLER_WELD
from brbdetail.parts import primitives as make
from brbdetail.parts.model import Bead, Hole, Piece, Placement, Ring, Weld, circle, ring_points

Made = tuple[list[Piece], list[Weld]]
_CHORDS = 6


def joined(*made: Made) -> Made:
    return [piece for some, _ in made for piece in some], [weld for _, some in made for weld in some]


def notched(outline: Sequence[UV], notches: Sequence[Sequence[UV]]) -> Ring:
    """Anticlockwise, where there are any."""
    if not notches:
        return make.ring(outline)
    left = shapely.difference(
        Polygon(outline), shapely.union_all(list(map(Polygon, notches))), grid_size=1e-3
    )
    return make.ring(
        orient(max(shapely.get_parts(left), key=shapely.area)).simplify(1e-2).exterior.coords[:-1]
    )


def doubler_weld(key: str, joins: str, thickness: float, beads: Sequence[Bead]) -> Weld:
    """It fills the groove between a plate that lies on a web and the root fillet, from the open side."""
    weld = make.groove(key, f"{joins}, {DOUBLER_WELD} doubler weld", thickness, beads)
    return replace(weld, kind="pjp", demand_critical=False)


def _direction(start: UV, end: UV) -> UV:
    length = math.dist(start, end)
    return (end[0] - start[0]) / length, (end[1] - start[1]) / length


def middle_of(*points: UV) -> UV:
    us, vs = zip(*points, strict=True)
    return sum(us) / len(us), sum(vs) / len(vs)


def towards(start: UV, end: UV, point: UV) -> UV:
    """The unit normal of a line, on the side of `point`."""
    x, y = _direction(start, end)
    way = math.copysign(1.0, x * (point[1] - start[1]) - y * (point[0] - start[0]))
    return -way * y, way * x


def _on_site(design: GussetDesign, to: str) -> bool:
    """Whether what joins the gusset to that member is welded in the field."""
    return design.ships_loose or to in design.site_welds


def _interface_weld(design: GussetDesign, edge: Interface) -> Weld:
    half, joins, field = design.values.tg / 2, f"gusset to {edge.to}", _on_site(design, edge.to)
    into = towards(edge.start, edge.end, middle_of(*design.outline))
    if edge.fillet is None:
        bead = Bead((*edge.start, -half), (*edge.end, -half), ((0.0, 0.0, 1.0), (*into, 0.0)))
        if edge.root:
            start, end = ((u - edge.root, v, -half) for u, v in (edge.start, edge.end))
            bead = Bead(start, end, bead.legs)
        return make.groove(
            joins, joins, 2 * half, [bead], root=edge.root, field=field, open_both_sides=not edge.root
        )
    beads = make.beside(edge.start, edge.end, into, (-half, half))
    return make.fillet(joins, joins, edge.fillet, beads, field=field, demand_critical=design.kind == "base")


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
    x, y = _direction(beam.start, beam.end)
    start, end = ((u, beam.start[1] + (u - beam.start[0]) * y / x, z) for u, _, z in (bead.start, bead.end))
    way = math.copysign(1.0, x * bead.legs[1][0])
    return Bead(start, end, (bead.legs[0], (way * x, way * y, 0.0)))


def _stiffener(design: GussetDesign, stiffener: Stiffener, key: str, criteria: DesignCriteria) -> Made:
    s, length, half = stiffener, math.dist(stiffener.start, stiffener.end), stiffener.thickness / 2
    x, y = _direction(s.start, s.end)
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
        welds.append(foot(f"{s.role} to frame", _on_site(design, "column")))
        root = root_opening(criteria.stock.system)
        welds.append(
            make.groove(
                f"{key} to core", f"{s.role} to core plate", s.thickness, butt(length), root=root, field=True
            )
        )
    else:
        to = "column" if abs(x) > abs(y) else "base plate" if design.kind == "base" else "beam"
        welds.append(foot(f"{s.role} to {to}", s.field or _on_site(design, to)))
    return pieces, welds


def _inner_diaphragm(design: GussetDesign, disc: Doubler, key: str) -> Made:
    radius, (low, high) = disc.z[1], sorted({v for _, v in disc.outline})
    axes = Placement((0.0, high, 0.0), (1.0, 0.0, 0.0), (0.0, 0.0, 1.0))
    note = "Bevel it all round, and weld it in through the column's open end"
    piece = make.plate(
        key, "diaphragm", design.steel.name, circle(0, 0, 2 * radius), high - low, axes, note=note
    )
    points, beads = ring_points(circle(0, 0, 2 * radius), math.pi / 8), []
    for start, end in pairwise([*points, points[0]]):
        x, z = towards(start, end, (0.0, 0.0))
        ends = (start[0], low, start[1]), (end[0], low, end[1])
        beads.append(Bead(*ends, ((0.0, 1.0, 0.0), (-x, 0.0, -z))))
    weld = make.groove(f"{key} to column", "inner diaphragm to column", high - low, beads, root=disc.weld)
    return [piece], [replace(weld, length=math.tau * radius, runs=1, all_round=True)]


@lru_cache(maxsize=64)
def _cut_by(notches: tuple[tuple[UV, ...], ...]) -> BaseGeometry:
    return shapely.union_all([Polygon(notch).buffer(0.01) for notch in notches])


def _between(notches: tuple[tuple[UV, ...], ...], start: UV, end: UV) -> tuple[UV, UV]:
    """What the notches leave of an edge."""
    left = shapely.get_parts(shapely.linestrings((start, end)) - _cut_by(notches)) if notches else ()
    if not len(left):
        return start, end
    first, *_, last = max(left, key=shapely.length).coords
    return first, last


def _stopped_short(start: UV, end: UV) -> tuple[UV, UV]:
    """A doubler's end reaches the web's fillets, and its weld stops short of them."""
    (x, y), height = _direction(start, end), math.dist(start, end)
    back = (height - off_k_areas(height)) / 2
    return (start[0] + back * x, start[1] + back * y), (end[0] - back * x, end[1] - back * y)


def _stood_off(design: GussetDesign, doubler: Doubler, criteria: DesignCriteria) -> tuple[Doubler, float]:
    """With the root opening at its butted end, which no welder can reach from behind."""
    a, b, c, d = doubler.outline
    if doubler.role == "beam doubler" and (setback := max(edge.root for edge in design.interfaces)):
        return doubler, setback
    root, (x, y) = root_opening(criteria.stock.system), _direction(a, b)
    a, d = ((u + root * x, v + root * y) for u, v in (a, d))
    return replace(doubler, outline=(a, b, c, d)), root


def _doubler(design: GussetDesign, doubler: Doubler, key: str, criteria: DesignCriteria) -> Made:
    doubler, root = _stood_off(design, doubler, criteria) if doubler.butts else (doubler, 0.0)
    (a, b, c, d), (z0, z1), steel = doubler.outline, doubler.z, design.steel.name
    centre = middle_of(a, b, c, d)
    if doubler.role == "diaphragm":
        return _inner_diaphragm(design, doubler, key)
    if doubler.role == "face plate":
        x, y = _direction(a, b)
        out, thickness, length = _direction(a, d), math.dist(a, d), math.dist(a, b)
        axes = Placement((*a, 0.0), (x, y, 0.0), (0.0, 0.0, math.copysign(1.0, y * out[0] - x * out[1])))
        bevels = [(length / 2, z) for z in (z0, z1) if doubler.between_flanges]
        outline = make.rectangle(0.0, z0, length, z1)
        piece = make.plate(key, doubler.role, steel, outline, thickness, axes, bevels=bevels)
        key, sides = f"{key} to member", make.beside(a, b, out, (z0, z1))
        if doubler.between_flanges:
            return [piece], [doubler_weld(key, "face plate to flanges", thickness, sides)]
        return [piece], [make.fillet(key, "face plate to tube, flares filled flush", doubler.weld, sides)]
    butted = [(d, a)] if doubler.butts else []
    bevels = [middle_of(*edge) for edge in ((a, b), (c, d), *butted)]
    outline, place = notched(doubler.outline, doubler.notches), Placement((0.0, 0.0, z0))
    piece = make.plate(
        key,
        doubler.role,
        steel,
        outline,
        z1 - z0,
        place,
        bevels=bevels,
        holes=[Hole(*h) for h in doubler.holes],
    )
    web, way = (z0, 1.0) if doubler.side > 0 else (z1, -1.0)

    def beads(*edges: tuple[UV, UV]) -> Iterator[Bead]:
        for start, end in (_between(doubler.notches, *edge) for edge in edges):
            x, y = towards(start, end, centre)
            yield Bead((*start, web), (*end, web), ((0.0, 0.0, way), (-x, -y, 0.0)))

    ends = list(beads(*(_stopped_short(*edge) for edge in ((b, c), (d, a)) if edge not in butted)))
    welds = [
        doubler_weld(f"{key} to flanges", f"{doubler.role} to flanges", z1 - z0, list(beads((a, b), (c, d)))),
        make.fillet(
            f"{key} to web",
            f"{doubler.role} to web, stopped short of the k-areas",
            doubler.weld,
            ends,
            both_sides=False,
        ),
    ]
    if butted:
        under = "base plate" if design.kind == "base" else "continuity plate"
        to = "column" if doubler.role == "beam doubler" else under
        joins = f"{doubler.role} to {to}, from one side"
        welds.append(
            make.groove(
                f"{key} to {to}",
                joins,
                z1 - z0,
                list(beads(*butted)),
                root=root,
                field=to == "column" and to in design.site_welds,
            )
        )
    return [piece], welds


def connection_parts(design: GussetDesign, criteria: DesignCriteria) -> Made:
    t_g = design.values.tg
    pieces = [
        make.plate(
            "gusset",
            "gusset",
            design.steel.name,
            make.ring(design.outline),
            t_g,
            Placement((0.0, 0.0, -t_g / 2)),
            holes=[Hole(*hole) for hole in design.holes],
            bevels=[middle_of(edge.start, edge.end) for edge in design.interfaces if edge.fillet is None],
            backed=[middle_of(edge.start, edge.end) for edge in design.interfaces if edge.root],
            field=design.ships_loose,
        )
    ]
    welds = [_interface_weld(design, edge) for edge in design.interfaces]
    counts: Counter[str] = Counter()
    items: tuple[Stiffener | Doubler, ...] = (*design.stiffeners, *design.doublers)
    for item in items:
        counts[item.role] += 1
        key = f"{item.role} {counts[item.role]}"
        made = (
            _stiffener(design, item, key, criteria)
            if isinstance(item, Stiffener)
            else _doubler(design, item, key, criteria)
        )
        pieces += made[0]
        welds += made[1]
    return pieces, welds
