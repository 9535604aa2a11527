"""The plates that reinforce a gusset's beam and column, with their welds."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from brbdetail.designer.corners.fitting import off_k_areas
from brbdetail.designer.ends.welded import root_opening
from brbdetail.designer.model.criteria import DesignCriteria
from brbdetail.designer.model.gusset_design import UV, Doubler, GussetDesign
from brbdetail.formulas.beam_joints import DOUBLER_WELD
from brbdetail.parts import primitives as make
from brbdetail.parts.model import Bead, Hole, Placement, Weld, circle, ring_points
from brbdetail.parts.primitives import Made
from brbdetail.parts.shapes import heading, middle_of, notched, towards


def doubler_weld(key: str, joins: str, thickness: float, beads: Sequence[Bead]) -> Weld:
    """It fills the groove between a plate that lies on a web and the root fillet, from the open side."""
    weld = make.groove(key, f"{joins}, {DOUBLER_WELD} doubler weld", thickness, beads)
    return replace(weld, kind="pjp", demand_critical=False)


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
    (x, y), height = heading(start, end), math.dist(start, end)
    back = (height - off_k_areas(height)) / 2
    return (start[0] + back * x, start[1] + back * y), (end[0] - back * x, end[1] - back * y)


def _stood_off(design: GussetDesign, doubler: Doubler, criteria: DesignCriteria) -> tuple[Doubler, float]:
    """With the root opening at its butted end, which no welder can reach from behind."""
    a, b, c, d = doubler.outline
    if doubler.role == "beam doubler" and (setback := max(edge.root for edge in design.interfaces)):
        return doubler, setback
    root, (x, y) = root_opening(criteria.stock.system), heading(a, b)
    a, d = ((u + root * x, v + root * y) for u, v in (a, d))
    return replace(doubler, outline=(a, b, c, d)), root


def doubler_parts(design: GussetDesign, doubler: Doubler, key: str, criteria: DesignCriteria) -> Made:
    doubler, root = _stood_off(design, doubler, criteria) if doubler.butts else (doubler, 0.0)
    (a, b, c, d), (z0, z1), steel = doubler.outline, doubler.z, design.steel.name
    centre = middle_of(a, b, c, d)
    if doubler.role == "diaphragm":
        return _inner_diaphragm(design, doubler, key)
    if doubler.role == "face plate":
        x, y = heading(a, b)
        out, thickness, length = heading(a, d), math.dist(a, d), math.dist(a, b)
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
