"""The pockets that are formed in the concrete for the lugs, and the holes through which their grout rises."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, pairwise, product
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from brbdetail.calc.check import Check, detailing_rule
from brbdetail.calc.terms import LENGTH, NUMBER, given
from brbdetail.designer.base_plate.footing import Footing
from brbdetail.designer.model.base_plate import PQ, BasePlate, ShearLug
from brbdetail.formulas.aci import shear_lugs
from brbdetail.project.catalogue.rods import Rod
from brbdetail.project.catalogue.stock import Stock
from brbdetail.project.text.units import INCH

GroutHole = tuple[float, float, float]
"""(p, q, diameter)"""

NARROWEST_LUG = 250.0
"""Unless rods are in its way."""
_USUAL, _WIDEST = 2, 8
"""How far a pocket clears its lug, in inches of 25 mm or of 25.4."""
_LANE = 4
"""In the same inches: half of a lug of two, and a pocket that clears it by three to reach past a gusset."""
_SHORTEST_PIECE = 50.0
_SPARE = 5.0
"""Round a hole. One whose centre is this far inside a pocket has an inch of its diameter over it."""
_BY_OTHERS = 'tie the base into the slab or a grade beam and set loads.foundation.shear to "by others"'


class Pocket(NamedTuple):
    """A rectangle in plan, which is centred on its lug."""

    lug: ShearLug
    half_length: float
    """Of the lug as it is made."""
    beside: float
    """Clear of each of the lug's faces."""
    beyond: float
    """Clear of each of its ends."""

    @property
    def outline(self) -> BaseGeometry:
        along, across = self.lug.thickness / 2 + self.beside, self.half_length + self.beyond
        low, high = (self.lug.at - along, -across), (self.lug.at + along, across)
        order = -1 if self.lug.axis else 1
        return shapely.box(*low[::order], *high[::order])

    def gap(self, points: Iterable[PQ]) -> float:
        """To the nearest of them, along p or q. It is negative if one lies within."""
        axis, at = self.lug.axis, self.lug.at
        along, across = self.lug.thickness / 2 + self.beside, self.half_length + self.beyond
        return min([max(abs(point[axis] - at) - along, abs(point[1 - axis]) - across) for point in points])


def usual_clearance(stock: Stock) -> float:
    return _USUAL * stock.inch


def lane(rod: Rod, footing: Footing) -> float:
    """How far rods keep from the column's axes, where lugs must run out past it: a tube, or a small I."""
    column = footing.column
    holds_lugs = column.shape == "I" and max(column.depth, column.width) >= NARROWEST_LUG
    if holds_lugs or footing.foundation.shear == "by others":
        return 0.0
    return _LANE * footing.stock.inch + rod.hole / 2


def lug_spans(lug: ShearLug, plate: BasePlate) -> list[PQ]:
    """Where each of its pieces starts and ends. Lugs of the second axis fit between those of the first."""
    half, first = lug.width / 2, plate.lugs[0].axis
    crossed = (o for o in plate.lugs if o.axis == first != lug.axis and abs(o.at) - o.thickness / 2 < half)
    cuts = [other.at + side * other.thickness / 2 for other in crossed for side in (-1, 1)]
    if cuts and half <= cuts[-1]:
        return list(zip(cuts[1:-1:2], cuts[2:-1:2], strict=True))
    half = max(half, cuts[-1] + _SHORTEST_PIECE) if cuts else half
    return list(islice(pairwise([-half, *cuts, half]), 0, None, 2))


def _usual(lug: ShearLug, plate: BasePlate, stock: Stock) -> Pocket:
    half = max([lug.width / 2, *(end for _, end in lug_spans(lug, plate))])
    return Pocket(lug, half, usual_clearance(stock), usual_clearance(stock))


def _reaching(pocket: Pocket, side: int, hole: GroutHole, plate: BasePlate, stock: Stock) -> Pocket | None:
    """Enlarged to run under a hole on that `side`. None if it would grow too far, or take in a rod."""
    lug, inch = pocket.lug, stock.inch
    off = side * (hole[lug.axis] - lug.at) - lug.thickness / 2
    past = abs(hole[1 - lug.axis]) + hole[2] / 2 - pocket.half_length
    beside, beyond = (
        max(own, inch * math.ceil(need / inch - 1e-9))
        for own, need in ((pocket.beside, off + _SPARE), (pocket.beyond, past))
    )
    larger = pocket._replace(beside=beside, beyond=beyond)
    if off <= 0 or max(beside, beyond) > _WIDEST * inch + 1e-6:
        return None
    return larger if larger == pocket or larger.gap(plate.rods) >= plate.rod.hole / 2 - 1e-6 else None


def _with_pair(found: list[Pocket], larger: Pocket) -> list[Pocket]:
    """The pockets of a pair of lugs are alike."""
    return [larger._replace(lug=one.lug) if one.lug.axis == larger.lug.axis else one for one in found]


def _vented(plate: BasePlate, stock: Stock) -> tuple[list[Pocket], int]:
    """The smallest pockets, and how many of the lugs' sides have a grout hole over them."""
    found, sides = [_usual(lug, plate, stock) for lug in plate.lugs], 0
    for n, side in product(range(len(found)), (1, -1)):
        reaching = (_reaching(found[n], side, hole, plate, stock) for hole in plate.grout_holes)
        if larger := min(filter(None, reaching), key=lambda one: one.beside + one.beyond, default=None):
            found, sides = _with_pair(found, larger), sides + 1
    return found, sides


def pockets(plate: BasePlate, stock: Stock) -> list[Pocket]:
    """One for each lug. It is larger than usual where it must be, to run under the lug's grout holes."""
    return _vented(plate, stock)[0]


def rod_clearance(plate: BasePlate, stock: Stock) -> Iterator[Check]:
    if plate.lugs:
        gap = min(pocket.gap(plate.rods) for pocket in pockets(plate, stock))
        yield detailing_rule(
            "base-lug-pocket",
            "The rods stand clear of the lugs' pockets",
            "Detailing",
            given("d_h", plate.rod.hole, LENGTH, "hole, within which a rod may be cast off its place") / 2,
            given("c_r", max(gap, 0.0), LENGTH, "from a pocket to the centre of the nearest rod"),
            _BY_OTHERS,
        )


def venting(plate: BasePlate, stock: Stock) -> Iterator[Check]:
    """It fails no brace. One that fails puts the base on hold."""
    if plate.lugs:
        vented = _vented(plate, stock)[1]
        yield detailing_rule(
            "base-grout-holes",
            "A grout hole opens into the pocket on each side of each lug",
            shear_lugs.GROUT_HOLES,
            given("n_s", 2 * len(plate.lugs), note="sides of the lugs"),
            given("n_h", vented, note="sides that have a hole"),
            f"move the beams and gussets that cover the base plate, or {_BY_OTHERS}",
            NUMBER,
        )._replace(governs=False)


def _places(pocket: Pocket, side: int, radius: float, stock: Stock) -> np.ndarray:
    """Rows of (p, q) for a hole: those that enlarge the pocket least, and then the nearest to its middle."""
    lug, inch, step = pocket.lug, stock.inch, stock.step
    face, ends = side * lug.at + lug.thickness / 2, int((pocket.half_length + _WIDEST * inch) / inch)
    rows = step * np.arange(math.ceil((face + radius + _SPARE) / step), (face + _WIDEST * inch) / step)
    off, along = (each.ravel() for each in np.meshgrid(rows - face, side * inch * np.arange(-ends, ends + 1)))
    wider = np.maximum(np.ceil((off + _SPARE - pocket.beside) / inch - 1e-9), 0)
    longer = np.maximum(np.ceil((abs(along) + radius - pocket.half_length - pocket.beyond) / inch - 1e-9), 0)
    order = np.lexsort((np.round(3 * off + abs(along), 3), wider + longer))
    return np.column_stack((side * (face + off), along))[order, :: -1 if lug.axis else 1].round(4) + 0.0


def _is_apart(at: PQ, points: Iterable[Sequence[float]], distance: float) -> bool:
    return all(math.dist(at, point[:2]) >= distance for point in points)


def grout_holes(plate: BasePlate, taken: Iterable[BaseGeometry], stock: Stock) -> tuple[GroutHole, ...]:
    """One on each long side of each lug, clear of the washers and of what else is `taken` in plan."""
    diameter = 1.5 * INCH if stock.system == "us" else 40.0
    clear, found = diameter / 2 + _SPARE, [_usual(lug, plate, stock) for lug in plate.lugs]
    steel = (*taken, *(pocket._replace(beside=0.0, beyond=0.0).outline for pocket in found))
    blocked = [shape.buffer(clear - 1e-6, quad_segs=4) for shape in steel]
    low, high = np.add(plate.corners[0], diameter), np.subtract(plate.corners[1], diameter)
    washer = 0.71 * plate.rod.washer + clear
    holes: list[GroutHole] = []
    for n, side in product(range(len(found)), (1, -1)):
        pocket = found[n]
        if any(_reaching(pocket, side, hole, plate, stock) == pocket for hole in holes):
            continue
        places = _places(pocket, side, diameter / 2, stock)
        places = places[((places >= low) & (places <= high)).all(axis=1)]
        for shape in blocked:
            places = places[~shapely.contains_xy(shape, places)]
        for p, q in places.tolist():
            free = _is_apart((p, q), plate.rods, washer) and _is_apart((p, q), holes, 2 * diameter)
            if free and (larger := _reaching(pocket, side, (p, q, diameter), plate, stock)):
                found = _with_pair(found, larger)
                holes.append((p, q, diameter))
                break
    return tuple(holes)
