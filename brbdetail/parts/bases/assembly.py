"""A base as one assembly: its plate, lugs, rods and washers, and whatever its kind adds."""

import math
from collections.abc import Iterable, Iterator

from brbdetail.designer.base_plate.pockets import lug_spans
from brbdetail.designer.ends.welded import root_opening
from brbdetail.designer.model.base_plate import PQ, BasePlate, BaseResult
from brbdetail.parts import primitives as make
from brbdetail.parts.bases import BASE_PARTS
from brbdetail.parts.bases.kind import DOWN, UP
from brbdetail.parts.model import Assembly, Bead, Hole, Instance, Part, Piece, Placement, Prism, Weld, circle
from brbdetail.project.catalogue.section import Section
from brbdetail.project.catalogue.stock import Stock, stock_for
from brbdetail.project.settings import Settings

_CHORDS = 24
_SPARE_THREAD = 25.0
"""Above the upper nut, at least, for a rod that is cast too low."""


def _rod(plate: BasePlate, length: float, top: float) -> Part:
    """From its lower end, with a heavy hex nut under the lower washer and another from `top` up."""
    rod, d = plate.rod, plate.rod.diameter
    nuts = (Prism(make.hexagon(rod.nut), d, (Hole(0.0, 0.0, d),), z=round(z, 3)) for z in (d / 2, top))
    shank = Prism(circle(0, 0, d), round(length, 3))
    return make.solid("anchor rod", "bar", rod.grade, f"{rod.name} {rod.grade}", shank, *nuts)


def rod_projection(plate: BasePlate, stock: Stock) -> float:
    """Above the concrete. A rod is cut to the next 25 mm or inch."""
    d, t_w, seat = plate.rod.diameter, plate.washer_thickness, BASE_PARTS[plate.kind].washer_seat(plate)
    buried, step = plate.embedment + t_w + 1.5 * d, stock.inch
    least = plate.grout + plate.thickness + seat.origin[2] + t_w + d + max(d / 2, _SPARE_THREAD)
    return step * math.ceil((buried + least) / step - 1e-6) - buried


def _anchors(plate: BasePlate, stock: Stock) -> Iterator[Piece]:
    """The embedment reaches the top of the lower washer."""
    d, t_w, seat = plate.rod.diameter, plate.washer_thickness, BASE_PARTS[plate.kind].washer_seat(plate)
    lower = -(plate.thickness + plate.grout + plate.embedment + t_w)
    foot, nut = lower - 1.5 * d, seat.origin[2] + t_w
    rod = _rod(plate, rod_projection(plate, stock) - plate.thickness - plate.grout - foot, nut - foot)
    bore, steel = [Hole(0.0, 0.0, stock.round_fine(d + 1.5))], plate.washer_steel.name
    for number, at in enumerate(plate.rods, 1):
        yield Piece(f"anchor rod {number}", rod, Placement((*at, foot)), field=True)
        for name, side, z in (("upper", plate.rod.washer, seat.origin[2]), ("lower", plate.head, lower)):
            key, axes = f"plate washer {name} {number}", Placement((*at, z), seat.x, seat.y)
            square = make.rectangle(-side / 2, -side / 2, side / 2, side / 2)
            yield make.plate(key, "plate washer", steel, square, t_w, axes, holes=bore, field=True)


def _lugs(plate: BasePlate) -> tuple[list[Piece], list[Weld]]:
    pieces, welds = [], []
    for lug in plate.lugs:
        t, name = lug.thickness, f"shear lug {'pq'[lug.axis]}{'+' if lug.at > 0 else '-' if lug.at else ''}"
        along, centre = ((1.0, 0.0, 0.0), (0.0, lug.at)) if lug.axis else ((0.0, 1.0, 0.0), (lug.at, 0.0))
        axes = Placement((*centre, -plate.thickness), along, DOWN).place(Placement((0.0, 0.0, -t / 2)))
        for number, (a, b) in enumerate(lug_spans(lug, plate), 1):
            key, outline = f"{name}{number}", make.rectangle(a, 0.0, b, lug.depth)
            pieces.append(
                make.plate(key, "shear lug", plate.steel.name, outline, t, axes, bevels=[((a + b) / 2, 0.0)])
            )
            bead = make.place_bead(Bead((a, 0.0, 0.0), (b, 0.0, 0.0), (UP, (0.0, 1.0, 0.0))), axes)
            welds.append(
                make.groove(
                    f"{key} to base plate", "shear lug to base plate", t, [bead], open_both_sides=True
                )
            )
    return pieces, welds


def _profile(column: Section) -> list[PQ]:
    """Anticlockwise, from the longest edge that is easy to point at."""
    p, q = column.depth / 2, column.width / 2
    if column.shape == "round":
        angles = (math.tau * i / _CHORDS for i in range(_CHORDS))
        return [(p * math.cos(angle), p * math.sin(angle)) for angle in angles]
    inside, web = p - column.flange, column.web / 2
    half = [(-p, q), (-p, -q)]
    if column.shape == "I":
        half += [(-inside, -q), (-inside, -web), (inside, -web), (inside, -q)]
    return half + [(-a, -b) for a, b in half]


def _column_weld(plate: BasePlate, system: str) -> Weld:
    """Demand critical, by AISC 341 F4.6a. A tube cannot be backgouged, so its groove weld has backing."""
    column, corners, beads = plate.column, list(plate.collar) or _profile(plate.column), []
    for start, end in zip(corners, corners[1:] + corners[:1], strict=True):
        length = math.dist(start, end)
        outwards = ((end[1] - start[1]) / length, (start[0] - end[0]) / length, 0.0)
        beads.append(Bead((*start, 0.0), (*end, 0.0), (outwards, UP)))
    length, joins = (
        sum(math.dist(bead.start, bead.end) for bead in beads),
        f"{'diaphragm' if plate.collar else 'column'} to base plate",
    )
    if plate.fillet is None and column.shape == "I":
        length = 2 * column.width + column.depth - 2 * column.flange
    return Weld(
        joins,
        joins,
        "cjp" if plate.fillet is None else "fillet",
        plate.fillet or max(column.flange, column.web),
        length,
        runs=1,
        both_sides=False,
        beads=tuple(beads),
        all_round=True,
        root=root_opening(system) if plate.fillet is None and column.shape != "I" else 0.0,
        demand_critical=True,
    )


def base_assembly(plate: BasePlate, settings: Settings) -> Assembly:
    kind, (lugs, lug_welds) = BASE_PARTS[plate.kind], _lugs(plate)
    slab = make.plate(
        "base plate",
        "base plate",
        plate.steel.name,
        make.rectangle(*plate.corners[0], *plate.corners[1]),
        plate.thickness,
        Placement((0.0, 0.0, -plate.thickness)),
        holes=[
            *(Hole(*at, plate.rod.hole) for at in plate.rods),
            *(Hole(*hole) for hole in plate.grout_holes),
        ],
    )
    pieces = (slab, *kind.pieces(plate), *lugs, *_anchors(plate, stock_for(settings)))
    return Assembly(
        plate.mark,
        "base",
        pieces,
        (_column_weld(plate, settings.stock_system), *kind.welds(plate), *lug_welds),
    )


def base_instances(bases: Iterable[BaseResult], settings: Settings) -> Iterator[Instance]:
    """Each mark is made once."""
    made: dict[str, Assembly] = {}
    for base in bases:
        if base.mark not in made:
            made[base.mark] = base_assembly(base.design, settings)
        x, y, _ = base.axis
        yield Instance(
            base.id, made[base.mark], Placement(base.forces.point, base.axis, (0.0 - y, x, 0.0)), base.passes
        )
