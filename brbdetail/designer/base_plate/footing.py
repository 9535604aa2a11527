"""A column's foot as a base must serve it: its forces, what stands round it, and the stock to use."""

import itertools
import math
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import shapely
from shapely.geometry.base import BaseGeometry

from brbdetail.analysis.sections import weak_modulus
from brbdetail.calc.lazy import lazy
from brbdetail.calc.terms import AREA, FORCE, LENGTH, MODULUS, STRESS, given, greatest, is_tracing, step
from brbdetail.designer.model.base_plate import PQ, BasePlate
from brbdetail.formulas.aisc import base_plates as formulas
from brbdetail.formulas.aisc.local import minimum_fillet
from brbdetail.project.catalogue.materials import Steel
from brbdetail.project.catalogue.rods import Rod
from brbdetail.project.catalogue.section import Section
from brbdetail.project.catalogue.steels import steel_for, steel_named
from brbdetail.project.catalogue.stock import Stock, stock_for
from brbdetail.project.settings import Settings
from brbdetail.project.settings.foundation import Foundation
from brbdetail.project.text.units import KSI

THICKEST = 100.0
"""Of any plate in a base."""
PLAY = 10.0
"""Between a washer and a weld, another washer or the plate's edge."""
LARGEST_FILLET = 16.0
"""Past this, a groove weld takes its place."""
AXES = ("depth", "width")

LIGHTER = "give the dead load under [[loads.gravity]], or spread the braces over more bays"
STRONGER = "raise loads.foundation.concrete or its confinement"


@dataclass(frozen=True)
class Obstacle:
    """A rectangle in plan that a gusset, a stiffener, a beam or a brace takes, welds included."""

    axis: PQ
    start: float
    end: float
    half_width: float
    underside: float = 0.0
    """Above the base plate."""
    welded: bool = True
    """To the base plate, which must run under it."""
    top: float = math.inf
    plan: tuple[PQ, ...] = ()
    """Its true shape, in p and q, where the rectangle only bounds it."""

    @lazy
    def outline(self) -> BaseGeometry:
        return shapely.multipoints(self.plan or list(self.corners())).convex_hull

    def corners(self) -> Iterator[PQ]:
        p, q = self.axis
        for u, w in itertools.product((self.start, self.end), (-self.half_width, self.half_width)):
            yield u * p - w * q, u * q + w * p

    def touches(self, at: PQ, half: float) -> bool:
        """Whether it meets a square with sides of twice `half`, along p and q."""
        p, q = self.axis
        reach, u = half * (abs(p) + abs(q)), at[0] * p + at[1] * q
        across = abs(at[1] * p - at[0] * q)
        near = across < self.half_width + reach and self.start - reach < u < self.end + reach
        return near and (not self.plan or self.outline.distance(shapely.Point(at)) < half)


@dataclass(frozen=True)
class Footing:
    column: Section
    steel: Steel
    compression: float
    tension: float
    brace_shears: PQ
    """Along p and q."""
    frames: PQ
    """The greatest share that any of its frames has of p, and of q: 1 where one runs that way."""
    height: float
    """Of the lowest storey."""
    gravity: bool
    settings: Settings
    obstacles: tuple[Obstacle, ...] = ()
    filled: float = 0.0
    """The height up to which other plates lie between the column's flanges."""
    collar: tuple[PQ, ...] = ()
    """The outline of a ground beam's diaphragm, where a tube ends on one and that lies on the base plate."""

    @property
    def foundation(self) -> Foundation:
        return self.settings.loads.foundation

    @property
    def bar_yield(self) -> float:
        return bar_yield(self.settings)

    @lazy
    def stock(self) -> Stock:
        return stock_for(self.settings)

    @lazy
    def plates(self) -> tuple[float, ...]:
        """A list of stock that stops short goes on in slabs."""
        stock = self.stock
        slabs = (stock.round_up(stock.plates[-1]) + 2 * stock.step * i for i in range(1, 20))
        return tuple(t for t in (*stock.plates, *slabs) if t <= THICKEST) or stock.plates[:1]

    @lazy
    def fillets(self) -> tuple[float, ...]:
        return tuple(leg for leg in self.stock.fillets if leg <= LARGEST_FILLET)

    @lazy
    def grout(self) -> float:
        return self.stock.round_fine(self.foundation.grout)

    @lazy
    def _plate_steel(self) -> Steel:
        return steel_for(self.settings, "plate")

    def steel_at(self, thickness: float) -> Steel:
        """A572-50 is not rolled past its limit. Other grades are, and keep three quarters of their F_y."""
        steel = self._plate_steel
        if thickness <= (steel.max_thickness or math.inf) + 1e-6:
            return steel
        if steel.name == "A572-50":
            return steel_named("A36", "plate", self.settings)
        return replace(steel, Fy=0.75 * steel.Fy)

    def fillet_for(self, thinner: float, enough: Callable[[float], bool]) -> float | None:
        """The least that is enough on a plate this thick. None where a groove weld must take its place."""
        least = minimum_fillet(thinner, self.stock.system)
        return next((leg for leg in self.fillets if leg >= least - 1e-6 and enough(leg)), None)

    @lazy
    def landed(self) -> tuple[PQ, ...]:
        """The corners of all that is welded to the base plate."""
        return tuple(corner for each in self.obstacles if each.welded for corner in each.corners())

    def is_clear(self, at: PQ, half: float, headroom: float) -> bool:
        return not any(each.underside < headroom and each.touches(at, half) for each in self.obstacles)

    def force(self, symbol: str, value: float, what: str) -> float:
        gravity = "with gravity" if self.gravity else "no gravity load given"
        return given(symbol, value, FORCE, f"{what} at the base, from the plastic mechanism, {gravity}")

    def uplift(self) -> float:
        return self.force("T_u", self.tension, "uplift")

    def concrete(self) -> float:
        return given("f'_c", self.foundation.concrete, STRESS, "strength of the concrete")

    def bearing_limit(self) -> float:
        confinement = given("k_A", self.foundation.confinement, note="√(A2/A1), from the project file")
        return formulas.bearing_stress(self.concrete(), confinement)

    def _bending(self, axis: int) -> tuple[float, float]:
        """F_y and Z of the column."""
        F_y = given("F_yc", self.steel.Fy, STRESS, f"yield stress of the column, {self.steel.name}")
        Z = weak_modulus(self.column) if axis else self.column.Zx
        return F_y, given(f"Z_{'xy'[axis]}", Z, MODULUS, self.column.name)

    def _is_rigid(self, axis: int) -> bool:
        return self.foundation.connection == "moment" and self.frames[axis] > 0

    @lazy
    def _shears(self) -> dict[tuple[int, bool], float]:
        """By axis, and by whether they are traced."""
        return {}

    def shear(self, axis: int) -> float:
        if (key := (axis, is_tracing())) not in self._shears:
            name, H = "pq"[axis], given("H", self.height, LENGTH, "height of the lowest storey")
            V = given(f"V_b{name}", self.brace_shears[axis], FORCE, f"of the braces, along the {AXES[axis]}")
            if self._is_rigid(axis):
                V = V + formulas.hinging_shear(given("R_yc", self.steel.Ry), *self._bending(axis), H)
            self._shears[key] = step(f"V_{name}", greatest(V, formulas.least_shear(*self._bending(axis), H)))
        return self._shears[key]

    def column_moment(self, axis: int) -> float:
        if not self._is_rigid(axis):
            return 0.0
        return formulas.column_moment(given("R_yc", self.steel.Ry), *self._bending(axis))


def bar_yield(settings: Settings) -> float:
    return settings.loads.foundation.reinforcement_yield or (
        60 * KSI if settings.stock_system == "us" else 420.0
    )


def first(sizes: Iterable[float], enough: Callable[[float], bool]) -> float:
    """The first that is enough, or else the last."""
    for size in sizes:
        if enough(size):
            break
    return size


def least_enough(sizes: Sequence[float], enough: Callable[[float], bool]) -> float:
    """The same in fewer trials, where any size above one that is enough is enough too."""
    if len(sizes) == 1 or enough(sizes[0]):
        return sizes[0]
    return sizes[bisect_left(sizes, True, 1, len(sizes) - 1, key=enough)]


def yield_of(steel: Steel) -> float:
    return given("F_y", steel.Fy, STRESS, f"yield stress of {steel.name}")


def plate_thickness(plate: BasePlate) -> float:
    return given("t_p", plate.thickness, LENGTH, "thickness of the base plate")


def rod_edge(rod: Rod) -> float:
    """From a rod to the plate's edge."""
    return max(rod.washer / 2 + PLAY, rod.hole)


def rod_room(rod: Rod) -> float:
    """From a rod to any weld or plate beside it, for its washer and a wrench."""
    return max(rod.washer / 2 + PLAY, rod.wrench)


def rod_headroom(rod: Rod) -> float:
    """Over a washer's seat, to slip a nut and a wrench over the rod's end."""
    return 3.5 * rod.diameter + 50


def base_moments(plate: BasePlate, footing: Footing) -> Iterator[tuple[int, float]]:
    """By axis. A lug's shear enters at the top of the plate, and leaves at the middle of its bearing."""
    for axis in (0, 1):
        M = footing.column_moment(axis)
        if lug := next((lug for lug in plate.lugs if lug.axis == axis), None):
            G = given("G", plate.grout, LENGTH, "thickness of the grout")
            h_sl = given("h_sl", lug.depth - plate.grout, LENGTH, "depth of the lug in the concrete")
            M = M + footing.shear(axis) * (plate_thickness(plate) + G + h_sl / 2)
        if M:
            yield axis, step(f"M_{'pq'[axis]}", M, "statics")


def rod_forces(plate: BasePlate, footing: Footing, sways: PQ | None = None) -> list[float]:
    """Tension in each rod, from the uplift and the moments.

    With `sways`, each moment has that sign, and a negative force is bearing beside the rod. Without, each
    rod has the moments in whichever sense adds to it.
    """
    forces = [footing.uplift() / given("n", len(plate.rods), note="number of rods")] * len(plate.rods)
    for axis, M in base_moments(plate, footing):
        name = "pq"[axis]
        places = [at[axis] for at in plate.rods]
        inertia = given(f"Σ{name}²", sum([place**2 for place in places]), AREA, "over the rods")
        places = [sways[axis] * place for place in places] if sways else list(map(abs, places))
        shares = {
            place: M * given(name, place, LENGTH, "column's centre to the rod") / inertia
            for place in set(places)
        }
        forces = [force + shares[place] for force, place in zip(forces, places, strict=True)]
    return forces


def worst_rod(plate: BasePlate, footing: Footing) -> float:
    return step("T_r", max(rod_forces(plate, footing)), "statics", "in the worst rod")


def half_tension(plate: BasePlate, footing: Footing) -> float:
    total = sum(map(float, rod_forces(plate, footing))) / 2
    return given("T_row", total, FORCE, "in half of the rods, each at its greatest")


def bearing_force(P: float, moments: Iterable[tuple[int, float]], sides: PQ) -> float:
    """The axial force that presses as hard as `P` and the moments do, in plastic blocks."""
    return sum((4 * M / sides[axis] for axis, M in moments), P)
