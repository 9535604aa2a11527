"""Shear lugs: their checks and their sizes."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from brbdetail.calc.check import Check
from brbdetail.calc.clause import cite
from brbdetail.calc.terms import FORCE, LENGTH, STRESS, given
from brbdetail.designer.base_plate.footing import (
    AXES,
    Footing,
    first,
    least_enough,
    rod_forces,
    yield_of,
)
from brbdetail.designer.base_plate.pockets import NARROWEST_LUG, usual_clearance
from brbdetail.designer.model.base_plate import BasePlate, ShearLug
from brbdetail.formulas.aci import anchors, shear_lugs
from brbdetail.formulas.aisc import base_plates as formulas
from brbdetail.project.catalogue.materials import Steel
from brbdetail.project.catalogue.rods import ROD_STRENGTHS, Rod

CURE = (
    "raise loads.foundation.concrete, or tie the base into the slab or a grade beam and set "
    'loads.foundation.shear to "by others"'
)
_SHALLOWEST, _THINNEST = 50.0, 19.0
_THIN_ENOUGH = 50.0
"""A lug is widened past the rods only to keep it this thin."""
_FURTHEST_OVERHANG = 300.0
_MARGIN = 1.03
"""A lug could be cut to a ratio of exactly 1, which would then head every list of its braces' checks."""


def rod_rupture(rod: Rod) -> float:
    """N_sa."""
    d, pitch = (
        given("d_r", rod.diameter, LENGTH, "diameter of a rod"),
        given("p_t", rod.thread, LENGTH, "thread"),
    )
    F_u = given("F_u", ROD_STRENGTHS[rod.grade], STRESS, f"tensile strength of {rod.grade}")
    return anchors.steel_strength(anchors.stress_area(d, pitch), F_u)


def uplift_factor(plate: BasePlate, footing: Footing) -> float:
    pulled = sum(force > 0 for force in rod_forces(plate, footing, (1, 1))) or len(plate.rods)
    n = given("n_t", pulled, note="number of rods in tension")
    return shear_lugs.uplift_factor(footing.uplift(), n, rod_rupture(plate.rod))


def sizes(lug: ShearLug, grout: float) -> tuple[float, float, float]:
    """b, h_sl and t as inputs."""
    return (
        given("b_l", lug.width, LENGTH, "width of the lug"),
        given("h_sl", lug.depth - grout, LENGTH, "depth of the lug in the concrete"),
        given("t_l", lug.thickness, LENGTH, "thickness of the lug"),
    )


def share(at: float, V: float) -> float:
    """Of `V`, for a lug that is `at` from the column's centre. One that is off it is one of a pair."""
    return V / 2 if at else V


def thickness_for(lug: ShearLug, V: float, grout: float, steel: Steel) -> float:
    """Of the lug at its root, or of the plate that holds it, under its share of `V`."""
    b, h, _ = sizes(lug, grout)
    M = formulas.lug_moment(share(lug.at, V), given("G", grout, LENGTH, "thickness of the grout"), h)
    return formulas.combined_thickness(M, share(lug.at, V), b, yield_of(steel))


def used_outside(plate: BasePlate, footing: Footing) -> float:
    """The thickness that lugs beyond the column need of the plate, where it also bends under axial force."""
    half = plate.column.depth / 2, plate.column.width / 2
    outside = (lug for lug in plate.lugs if lug.at > half[lug.axis])
    needs = (thickness_for(lug, footing.shear(lug.axis), plate.grout, plate.steel) for lug in outside)
    return max(needs, default=0.0)


def moment_outside(plate: BasePlate, footing: Footing) -> float:
    """Of the parts of the lugs that are not under the column, about both axes together."""
    column, total = (plate.column.depth, plate.column.width), 0.0
    for lug in plate.lugs:
        under = min(column[1 - lug.axis] / lug.width, 1.0) if abs(lug.at) <= column[lug.axis] / 2 else 0.0
        V = share(lug.at, float(footing.shear(lug.axis)))
        total += (1 - under) * formulas.lug_moment(V, plate.grout, lug.depth - plate.grout)
    return total


def lug_checks(lug: ShearLug, V: float, psi: float, footing: Footing, steel: Steel) -> Iterator[Check]:
    name, along = "pq"[lug.axis], f"shear along the column's {AXES[lug.axis]}"
    b, h, t = sizes(lug, footing.grout)
    yield Check(
        f"base-lug-bearing-{name}",
        f"Concrete bearing on a lug, {along}",
        cite(shear_lugs.bearing),
        share(lug.at, V),
        shear_lugs.bearing(footing.concrete(), b, h, t, psi),
        FORCE,
        cure=CURE,
    )
    yield Check(
        f"base-lug-bending-{name}",
        f"Lug thickness, {along}",
        cite(formulas.lug_moment, formulas.combined_thickness),
        thickness_for(lug, V, footing.grout, steel),
        t,
        LENGTH,
        cure=CURE,
    )
    if lug.at:
        clear = given("s_l", 2 * abs(lug.at) - lug.thickness, LENGTH, "between the two lugs")
        yield Check(
            f"base-lug-spacing-{name}",
            f"Concrete between the lugs, {along}",
            cite(shear_lugs.shear_between),
            share(lug.at, V),
            shear_lugs.shear_between(footing.concrete(), b, clear),
            FORCE,
            cure=CURE,
        )


class _Sizes(NamedTuple):
    """Of a lug, whose depth follows from them."""

    width: float
    thickness: float
    at: float


class _LugSearch:
    """For the shear along one axis."""

    def __init__(self, axis: int, psi: float, plate: BasePlate, footing: Footing, thickest: float) -> None:
        self.axis, self.psi, self.plate, self.footing = axis, max(psi, 0.05), plate, footing
        self.V = _MARGIN * footing.shear(axis)
        self.plates = [t for t in footing.plates if _THINNEST <= t <= thickest] or [footing.plates[-1]]
        self.rods = {(abs(at[axis]), abs(at[1 - axis])) for at in plate.rods}
        """Those of one quadrant: along the shear, and across it."""
        self.column_half = (plate.column.depth, plate.column.width)[1 - axis] / 2
        self.within_rods = max(self.column_half, *(across for _, across in self.rods))
        self.lever = max(along for along, _ in self.rods)
        self.room = usual_clearance(footing.stock) + plate.rod.hole / 2
        self._ratios: dict[tuple[float, float, float], float] = {}

    def deep_enough(self, width: float, t: float, at: float) -> ShearLug:
        footing = self.footing
        each_mm = shear_lugs.bearing(footing.foundation.concrete, width, 1.0, t, self.psi)
        embedded = max(_SHALLOWEST, min(share(at, self.V) / each_mm, 2 * t))
        return ShearLug(self.axis, width, footing.stock.round_up(footing.grout + embedded + 1e-3), t, at)

    def ratio(self, width: float, t: float, at: float) -> float:
        """The worst, or 1 if it passes."""
        if (sizes := (width, t, at)) not in self._ratios:
            lug, steel = self.deep_enough(*sizes), self.footing.steel_at(t)
            checks = lug_checks(lug, self.V, self.psi, self.footing, steel)
            self._ratios[sizes] = max(1.0, *[check.ratio for check in checks])
        return self._ratios[sizes]

    def rank(self, sizes: _Sizes) -> tuple[float, float]:
        return self.ratio(*sizes), max(sizes.thickness, _THIN_ENOUGH)

    def widest(self, half: float, t: float, at: float) -> _Sizes:
        """Up to the first rod that would stand in its pocket."""
        room, stock = self.room, self.footing.stock
        half = min([half, *[across - room for along, across in self.rods if abs(along - at) < t / 2 + room]])
        return _Sizes(max(stock.round_up(2 * half - stock.step), stock.step), t, at)

    def thinnest(self, half: float, at: float = 0.0) -> _Sizes:
        if at and self.ratio(*(thickest := self.widest(half, self.plates[-1], at))) > 1:
            return thickest
        return self.widest(half, first(self.plates, lambda t: self.ratio(*self.widest(half, t, at)) <= 1), at)

    def best(self) -> tuple[ShearLug, ...]:
        stock = self.footing.stock
        past_rods = self.within_rods + min(self.lever, _FURTHEST_OVERHANG)
        found = self.thinnest(self.within_rods)
        if self.rank(found) > (1.0, _THIN_ENOUGH):
            found = min(found, self.thinnest(past_rods), key=self.rank)
        if self.ratio(*found) > 1:
            beyond = self.lever + self.room + self.plates[-1] / 2
            places = map(stock.round_up, (*range(150, max(int(self.lever), 151), 50), beyond))
            found = min(found, *(self.thinnest(past_rods, at) for at in places), key=self.rank)
        if not found.at and self.ratio(*found) <= 1:
            # As thick as the base plate must be anyway, and so narrower.
            t = max(t for t in self.plates if t <= max(found.thickness, self.plate.rod.diameter / 2, 26.0))
            found = min(self.widest(found.width / 2 + 1, t, 0.0), found, key=lambda sizes: self.ratio(*sizes))
        # Under a tube it stands out past the walls, so that the holes beside it are open.
        least = NARROWEST_LUG if self.plate.column.shape == "I" else 2 * self.column_half + 150
        widest, t, at = found
        widths = (*map(stock.round_up, range(int(least), int(widest), 50)), widest)
        lug = self.deep_enough(least_enough(widths, lambda b: self.ratio(b, t, at) <= 1), t, at)
        return (replace(lug, at=-at), lug) if at else (lug,)


def sized_lugs(plate: BasePlate, footing: Footing, psi: float, thickest: float) -> tuple[ShearLug, ...]:
    """For the `uplift_factor` `psi`. The deeper come first: the others are cut to fit round them."""
    if footing.foundation.shear == "by others":
        return ()
    lugs = (lug for axis in (0, 1) for lug in _LugSearch(axis, psi, plate, footing, thickest).best())
    return tuple(sorted(lugs, key=lambda lug: (-lug.depth, lug.axis)))


def lug_outline(lug: ShearLug) -> BaseGeometry:
    along, across = (lug.at - lug.thickness / 2, lug.at + lug.thickness / 2), (-lug.width / 2, lug.width / 2)
    p, q = (across, along) if lug.axis else (along, across)
    return shapely.box(p[0], q[0], p[1], q[1])
