"""Makes marked plates, bolts and welds."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Literal

from brbdetail.designer.model.marks import fingerprint, signature
from brbdetail.frame.model import Point
from brbdetail.parts.model import (
    Bead,
    EdgePreparation,
    Hole,
    Part,
    Piece,
    Placement,
    Prism,
    Ring,
    Role,
    Weld,
    circle,
)
from brbdetail.parts.standard_position import Bevel, laid_flat, tidy
from brbdetail.project.catalogue.materials import Bolt

XY = tuple[float, float]
Made = tuple[list[Piece], list[Weld]]

_THICKEST_SINGLE_BEVEL = 32.0


def joined(*made: Made) -> Made:
    return [piece for some, _ in made for piece in some], [weld for _, some in made for weld in some]


@lru_cache(maxsize=4096)
def marked(part: Part) -> Part:
    """A part with no mark gets a fingerprint of all else about it, until the register gives it one."""
    return replace(part, mark=fingerprint(signature(part)))


def _double_bevel(thickness: float, open_both_sides: bool) -> bool:
    """For a thick plate that the welder can reach from both sides."""
    return open_both_sides and thickness > _THICKEST_SINGLE_BEVEL


def ring(points: Sequence[Sequence[float]]) -> Ring:
    """From (x, y) or (x, y, bulge) points, without repeats."""
    corners = [(p[0], p[1]) for p in points]
    sides = map(math.dist, corners, corners[1:] + corners[:1])
    return tuple(
        [
            (p[0], p[1], p[2] if len(p) > 2 else 0.0)
            for p, side in zip(points, sides, strict=True)
            if side > 1e-6
        ]
    )


def rectangle(x0: float, y0: float, x1: float, y1: float) -> Ring:
    return ring([(x0, y0), (x1, y0), (x1, y1), (x0, y1)])


def rounded(corners: Sequence[tuple[float, float, float]]) -> Ring:
    """From (x, y, radius) corners. A radius shrinks if it would take over half an edge."""
    points: list[tuple[float, float, float]] = []
    for before, (x, y, radius), after in zip(
        [corners[-1], *corners[:-1]], corners, [*corners[1:], corners[0]], strict=True
    ):
        back, on = math.atan2(y - before[1], x - before[0]), math.atan2(after[1] - y, after[0] - x)
        turn = math.remainder(on - back, math.tau)
        room = min(math.dist(before[:2], (x, y)), math.dist(after[:2], (x, y))) / 2
        reach = min(radius * abs(math.tan(turn / 2)), room)
        if reach < 1e-6:
            points.append((x, y, 0.0))
        else:
            points.append((x - reach * math.cos(back), y - reach * math.sin(back), math.tan(turn / 4)))
            points.append((x + reach * math.cos(on), y + reach * math.sin(on), 0.0))
    return ring(points)


def hexagon(across_flats: float) -> Ring:
    radius = across_flats / math.sqrt(3)
    return ring([(radius * math.cos(n * math.pi / 3), radius * math.sin(n * math.pi / 3)) for n in range(6)])


@lru_cache(maxsize=4096)
def _plate(
    role: Role,
    material: str,
    outline: Ring,
    thickness: float,
    holes: tuple[Hole, ...],
    cutouts: tuple[Ring, ...],
    bevels: tuple[Bevel, ...],
    note: str,
) -> tuple[Part, Placement]:
    laid, axes = laid_flat(outline, thickness, holes, cutouts, bevels)
    prism = Prism(laid.outline, tidy(thickness), tuple(Hole(*hole) for hole in laid.holes), laid.cutouts)
    preparations = tuple(EdgePreparation(edge, 45.0, both) for edge, both in laid.bevels)
    return marked(Part("", role, "plate", material, (prism,), preparations=preparations, note=note)), axes


def plate(
    key: str,
    role: Role,
    material: str,
    outline: Ring,
    thickness: float,
    placement: Placement,
    *,
    holes: Sequence[Hole] = (),
    cutouts: Sequence[Ring] = (),
    bevels: Sequence[XY] = (),
    backed: Sequence[XY] = (),
    note: str = "",
    field: bool = False,
) -> Piece:
    """A plate drawn anywhere in `placement`'s xy plane, and running from z = 0 to its thickness.

    The part is turned to one standard position, so that mirrored and rotated copies share a mark. `bevels`
    are the midpoints of the edges that are prepared for a groove weld. Those among them that are `backed`
    are welded from one side, however thick the plate.
    """
    double = _double_bevel(thickness, role in ("gusset", "shear lug", "base stiffener", "chair gusset"))
    edges = tuple((at, double and at not in backed) for at in bevels)
    part, inner = _plate(role, material, outline, thickness, tuple(holes), tuple(cutouts), edges, note)
    return Piece(key, part, placement.place(inner), field)


def solid(
    role: Role, form: Literal["tube", "bolt", "bar", "fill"], material: str, description: str, *prisms: Prism
) -> Part:
    """Any part that is not cut from plate."""
    return marked(Part("", role, form, material, prisms, description))


@lru_cache(maxsize=256)
def bolt_part(bolt: Bolt, grip: float, step: float) -> Part:
    """Head below z = 0, and washer and nut above z = `grip`. Its length is a multiple of `step`."""
    d, grip = bolt.diameter, tidy(grip)
    length = math.ceil((grip + bolt.washer_thickness + bolt.nut_height + d / 4) / step) * step
    bore = (Hole(0.0, 0.0, d),)
    return solid(
        "bolt",
        "bolt",
        bolt.grade,
        f"{bolt.name} {bolt.grade}",
        Prism(circle(0, 0, d), length),
        Prism(hexagon(bolt.across_flats), bolt.head_height, z=-bolt.head_height),
        Prism(circle(0, 0, bolt.washer_diameter), bolt.washer_thickness, bore, z=grip),
        Prism(hexagon(bolt.across_flats), bolt.nut_height, bore, z=grip + bolt.washer_thickness),
    )


def place_bead(bead: Bead, placement: Placement) -> Bead:
    start, end, (first, second) = bead
    direction = placement.direction
    return Bead(placement.point(start), placement.point(end), (direction(first), direction(second)))


def place_weld(weld: Weld, name: str, placement: Placement) -> Weld:
    """A copy of it at the place of this `name`."""
    beads = tuple([place_bead(bead, placement) for bead in weld.beads])
    return replace(weld, key=f"{weld.key} {name}", beads=beads)


def beside(start: XY, end: XY, into: XY, faces: tuple[float, float]) -> list[Bead]:
    """Fillets on the two `faces` (z) of a plate in the frame's plane, along an edge. `into` is inwards."""
    (u, v), (far, level), (near, beyond) = start, end, faces
    inward: Point = (*into, 0.0)
    return [
        Bead((u, v, near), (far, level, near), (inward, (0.0, 0.0, -1.0))),
        Bead((u, v, beyond), (far, level, beyond), (inward, (0.0, 0.0, 1.0))),
    ]


def fillet(
    key: str,
    joins: str,
    size: float,
    beads: Sequence[Bead],
    *,
    both_sides: bool = True,
    field: bool = False,
    demand_critical: bool = False,
) -> Weld:
    """Runs of one length."""
    length = math.dist(beads[0].start, beads[0].end)
    return Weld(
        key,
        joins,
        "fillet",
        size,
        length,
        len(beads),
        both_sides,
        tuple(beads),
        field,
        demand_critical=demand_critical,
    )


def groove(
    key: str,
    joins: str,
    thickness: float,
    beads: Sequence[Bead],
    *,
    root: float = 0.0,
    field: bool = False,
    open_both_sides: bool = False,
) -> Weld:
    """Complete penetration. Each is demand critical, as the brace's force has no other way round it."""
    length = math.dist(beads[0].start, beads[0].end)
    double = _double_bevel(thickness, open_both_sides)
    return Weld(
        key,
        joins,
        "cjp",
        thickness,
        length,
        len(beads),
        double,
        tuple(beads),
        field=field,
        root=root,
        demand_critical=True,
    )
