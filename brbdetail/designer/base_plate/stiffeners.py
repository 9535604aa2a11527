"""Four stiffeners, one from each corner of the column, with rods in pairs astride them.

On the diagonals they leave all four faces free for gussets, and a pair of rods does not twist its stiffener.
Each is a bracket: its shear goes into the column, and its moment is a couple between the base plate and a
band at its top. The kinds that have them differ in how a rod's force reaches the stiffener.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from brbdetail.calc.check import Check, all_pass, detailing_rule
from brbdetail.calc.clause import cite
from brbdetail.calc.terms import AREA, FORCE, LENGTH, MOMENT, STRESS, given, hypot, sqrt, step
from brbdetail.designer.base_plate.footing import (
    LARGEST_FILLET,
    LIGHTER,
    PLAY,
    STRONGER,
    THICKEST,
    Footing,
    base_moments,
    bearing_force,
    first,
    rod_forces,
    yield_of,
)
from brbdetail.designer.base_plate.kind import Fitting
from brbdetail.designer.base_plate.lugs import moment_outside, used_outside
from brbdetail.designer.base_plate.pockets import lane
from brbdetail.designer.model.base_fittings import CLIP, QUADRANTS, BaseStiffeners
from brbdetail.designer.model.base_plate import PQ, BasePlate
from brbdetail.designer.model.criteria import electrode
from brbdetail.formulas.aisc import base_plates as formulas
from brbdetail.formulas.aisc import local
from brbdetail.formulas.aisc.welds import fillet_strength
from brbdetail.project.catalogue.rods import Rod
from brbdetail.project.catalogue.section import Section

_FURTHEST_START = 700.0
_TALLEST = 1500.0
_SLENDEREST = 20.0
_DEEPEST_COPE = 200.0
_UNDER_TIE = 100.0
"""Room to weld between a tie and whatever lies below it."""
_HEAVIER = f"use a heavier column, {LIGHTER}"


@lru_cache(maxsize=64)
def column_outline(column: Section) -> BaseGeometry:
    """Its steel, in plan."""
    p, q = column.depth / 2, column.width / 2
    if column.shape == "round":
        return shapely.Point(0, 0).buffer(p) - shapely.Point(0, 0).buffer(p - column.web)
    whole, inside = shapely.box(-p, -q, p, q), p - column.flange
    if column.shape == "I":
        return whole - (
            shapely.box(-inside, -q, inside, q) - shapely.box(-p, -column.web / 2, p, column.web / 2)
        )
    if column.shape == "box":
        return whole - shapely.box(-inside, column.web - q, inside, q - column.web)
    return whole


def _root(column: Section) -> PQ:
    radius = {"round": column.depth / 2, "box": column.radius}.get(column.shape, 0.0)
    inset = radius * (1 - math.sqrt(0.5))
    return column.depth / 2 - inset, column.width / 2 - inset


@lru_cache(maxsize=256)
def _strips(root: PQ, length: float, thickness: float) -> BaseGeometry:
    """The four stiffeners, in plan."""
    tip = root[0] + length / math.sqrt(2), root[1] + length / math.sqrt(2)
    lines = [[(a * p, b * q) for p, q in (root, tip)] for a, b in QUADRANTS]
    return shapely.multilinestrings(lines).buffer(thickness / 2, cap_style="flat")


def thickest_stiffener(rod: Rod) -> float:
    """That the rods leave room for."""
    return min(THICKEST, rod.diameter + 10)


class Spacing(NamedTuple):
    """What a kind needs round each rod."""

    gauge: float
    pitch: float
    along: float
    """Of stiffener, on each side of the rod."""
    radius: float
    """Clear in plan."""
    headroom: float


def astride(count: int, rod: Rod, spacing: Spacing, footing: Footing) -> BaseStiffeners | None:
    """With `count` pairs of rods on each stiffener, as near the column as they can be."""
    column, stock, thickness = footing.column, footing.stock, thickest_stiffener(rod)
    if column.shape not in ("I", "box", "round"):
        return None
    start, outline = stock.round_up(spacing.along + CLIP), _envelope(column)
    pitch = max(spacing.pitch, stock.round_up(4 * rod.diameter + 2 * stock.fine))  # as the holes are rounded
    while start < _FURTHEST_START:
        stations = tuple(start + pitch * i for i in range(count))
        length = stock.round_up(stations[-1] + spacing.along)
        fins = BaseStiffeners(_root(column), stations, spacing.gauge, length, thickness, footing.steel)
        rods = list(fins.rods(footing.stock.fine))
        if (
            min(abs(x) for at in rods for x in at)
            >= max(2 * rod.diameter, spacing.radius, lane(rod, footing))
            and all(footing.is_clear(at, spacing.radius, spacing.headroom) for at in rods)
            and outline.distance(shapely.multipoints(rods[:2])) >= spacing.radius + LARGEST_FILLET
        ):
            if coped := _coped(fins, footing):
                return coped
            start += 50
        start += 2 * stock.step
    return None


def _coped(fins: BaseStiffeners, footing: Footing) -> BaseStiffeners | None:
    """Round whatever thin plate clips its edge. None if anything else is in its way."""
    strips, up = _strips(fins.root, fins.length, fins.thickness), footing.stock.round_up
    copes: list[tuple[float, float, float]] = []
    for each in sorted(footing.obstacles, key=lambda each: each.underside):
        if each.underside < _TALLEST and strips.intersects(each.outline):
            met = shapely.get_coordinates(strips & each.outline).tolist()
            depth = up(max(abs(p) + abs(q) - sum(fins.root) for p, q in met) / math.sqrt(2) + PLAY)
            if (
                depth > min(_DEEPEST_COPE, fins.stations[0] - fins.gauge / 2)
                or each.top - each.underside > 150
            ):
                return None
            if each.underside < 4 * CLIP:
                high = max(fins.heel[1], up(each.top + PLAY))
                fins = replace(fins, heel=(max(fins.heel[0], depth + up(LARGEST_FILLET)), high))
                continue
            low, high = up(each.underside - 2 * PLAY), up(each.top + PLAY)
            if copes and low < copes[-1][1] + 4 * CLIP:
                before = copes.pop()
                low, high, depth = before[0], max(high, before[1]), max(depth, before[2])
            copes.append((low, high, depth))
    return replace(fins, copes=tuple(copes))


@lru_cache(maxsize=64)
def _envelope(column: Section) -> BaseGeometry:
    return column_outline(column).convex_hull


class _Bearing(NamedTuple):
    area: float
    sides: PQ
    under_column: float
    """The part of the area that needs no stiffener."""
    arm: float
    """From a stiffener's root to the centroid of its share of the rest."""


@lru_cache(maxsize=256)
def _bearing(column: Section, root: PQ, length: float, half: PQ, overhang: float) -> _Bearing:
    # Thinner than any stiffener may be, so that sizing them cannot take bearing away.
    strips, quarter = _strips(root, length, length / _SLENDEREST), shapely.box(0, 0, *half)
    inner = column_outline(column).buffer(overhang, quad_segs=4) & quarter
    outer = (strips.buffer(overhang, quad_segs=4) & quarter) - inner
    _, _, p, q = (inner | outer).bounds
    arm = (outer.centroid.x - root[0] + outer.centroid.y - root[1]) / math.sqrt(2) if outer.area else 0.0
    return _Bearing(4 * (inner.area + outer.area), (2 * p, 2 * q), 4 * inner.area, max(arm, 0.0))


def _bears(plate: BasePlate, footing: Footing) -> tuple[_Bearing, float]:
    """The area within the plate's reach of the column and the stiffeners, and the force on it."""
    fins, (low, high) = plate.fittings, plate.corners
    each_mm = float(formulas.bearing_thickness(footing.bearing_limit(), 1.0, plate.steel.Fy))
    half = min(-low[0], high[0]), min(-low[1], high[1])
    spare = math.sqrt(max(plate.thickness**2 - float(used_outside(plate, footing)) ** 2, 1.0))
    found = _bearing(plate.column, fins.root, fins.length, half, spare / each_mm)
    N, B = (
        given(name, side, LENGTH, "over the area that bears")
        for name, side in zip("NB", found.sides, strict=True)
    )
    P_u = footing.force("P_u", footing.compression, "compression")
    return found, step("P_eq", bearing_force(P_u, base_moments(plate, footing), (N, B)))


class _Bracket(NamedTuple):
    """The forces on one stiffener."""

    pulls: tuple[float, ...]
    """At each station."""
    push: float
    arm: float
    """From the root to `push`."""
    from_lugs: float
    """The moment that lugs beyond the column put into it, which is taken to act along its whole length."""

    def at(self, fins: BaseStiffeners, along: float) -> tuple[float, float]:
        """Shear and moment, each the greater of uplift's and compression's."""
        beyond = [(T, s - along) for T, s in zip(self.pulls, fins.stations, strict=True) if s >= along]
        V = max(sum(T for T, _ in beyond), self.push)
        M = max(sum(T * s for T, s in beyond), self.push * self.arm * (1 - along / fins.length))
        return V, M + self.from_lugs


def _bracket(plate: BasePlate, footing: Footing) -> _Bracket:
    forces = [float(force) for force in rod_forces(plate, footing)]
    pulls = tuple(forces[2 * i] + forces[2 * i + 1] for i in range(len(plate.fittings.stations)))
    found, P = _bears(plate, footing)
    rest = max(float(P) - float(footing.bearing_limit()) * found.under_column, 0.0)
    return _Bracket(pulls, rest / 4, found.arm, math.sqrt(2) / 4 * moment_outside(plate, footing))


def _plate_stress(fins: BaseStiffeners, bracket: _Bracket, along: float) -> float:
    shear, moment = bracket.at(fins, along)
    V, M = given("V_s", shear, FORCE, "in a stiffener"), given("M_s", moment, MOMENT, "at the same section")
    cut = sum(high - low for low, high, depth in fins.copes if along < depth)
    cut += fins.heel[1] if along < fins.heel[0] and fins.heel[1] > CLIP else 0.0
    h, t = given("h", max(fins.height_at(along) - cut, 1.0), LENGTH, "its height there"), _thickness(fins)
    return step("f", hypot(6 * M / (t * h**2), math.sqrt(3) * V / (t * h)))


def _thickness(fins: BaseStiffeners) -> float:
    return given("t_s", fins.thickness, LENGTH, "thickness of a stiffener")


def _root_forces(fins: BaseStiffeners, bracket: _Bracket) -> tuple[float, float, float, float]:
    """The shear, the couple's force, the height and the band."""
    shear, moment = bracket.at(fins, 0.0)
    h = given("h_s", fins.height, LENGTH, "height of a stiffener at the column")
    l = given("l_s", fins.band, LENGTH, "the band at its top that pulls on the column")
    M = given("M_0", moment, MOMENT, "in a stiffener at the column, from its rods or its bearing, and lugs")
    return given("V_0", shear, FORCE, "at the same place"), step("H_s", M / (h - l / 2), "statics"), h, l


def _foot_length(fins: BaseStiffeners) -> float:
    length = fins.length - max(fins.heel[0], fins.stations[0] - fins.gauge)
    return given("L_s", length, LENGTH, "of a stiffener's foot, beside the rods")


def _foot_weld(fins: BaseStiffeners, bracket: _Bracket, footing: Footing) -> Check:
    V, H, _, _ = _root_forces(fins, bracket)
    if fins.chair:
        V = given("V_c", bracket.push, FORCE, "of bearing under a stiffener")
    title, L = "Stiffener to base plate weld", _foot_length(fins)
    if fins.fillet is None:
        stress = hypot(V, math.sqrt(3) * H) / (_thickness(fins) * L)
        strength, source = local.design_yield_stress(yield_of(fins.steel)), cite(local.design_yield_stress)
        return Check("base-stiffener-weld", title, source, stress, strength, STRESS, cure=LIGHTER)
    strength = fillet_strength(
        given("w", fins.fillet, LENGTH, "fillet leg"), 2 * L, electrode(footing.settings)
    )
    return Check(
        "base-stiffener-weld", title, cite(fillet_strength), hypot(V, H), strength, FORCE, cure=LIGHTER
    )


def _tie(thickness: float, H: float, footing: Footing) -> Check:
    column = footing.column
    b = given("b_t", (column.width - column.web) / 4, LENGTH, "the outer half of a tie's width")
    area = b * given("t_t", thickness, LENGTH, "thickness of a tie")
    return Check(
        "base-stiffener-tie",
        "Ties between the column's flanges",
        cite(local.tension_yielding),
        H / sqrt(2),
        local.tension_yielding(area, yield_of(footing.steel_at(thickness))),
        FORCE,
        cure=_HEAVIER,
    )


def _checks(fins: BaseStiffeners, bracket: _Bracket, footing: Footing) -> Iterator[Check]:
    column, F_y = footing.column, yield_of(fins.steel)
    V, H, _, l = _root_forces(fins, bracket)
    yield Check(
        "base-stiffener",
        "Base stiffener in bending and shear",
        cite(local.design_yield_stress),
        max(
            _plate_stress(fins, bracket, along)
            for along in (0.0, *(cope[2] - 1 for cope in fins.copes), *fins.stations)
        ),
        local.design_yield_stress(F_y),
        STRESS,
        cure=LIGHTER,
    )
    least = formulas.outstand_thickness(given("L", fins.length, LENGTH, "length of a stiffener"), F_y)
    source = cite(formulas.outstand_thickness)
    yield detailing_rule(
        "base-stiffener-slender", "Base stiffener's thickness", source, least, _thickness(fins), LIGHTER
    )
    wall = column.flange / math.sqrt(2) if column.shape == "I" else math.sqrt(2) * column.web
    L = given("L_j", sum(high - low for low, high in fins.welded_runs), LENGTH, "of weld up the column")
    t = given(
        "t_j", min(wall, fins.thickness), LENGTH, "the stiffener, or the flange or walls that it meets at 45°"
    )
    F_yj = given("F_yj", min(fins.steel.Fy, footing.steel.Fy), STRESS, "the lesser of theirs")
    yield Check(
        "base-stiffener-root",
        "Column's flange or wall at a base stiffener",
        cite(local.design_yield_stress),
        step("f", hypot(H / l, math.sqrt(3) * V / L) / t),
        local.design_yield_stress(F_yj),
        STRESS,
        cure=_HEAVIER,
        ours="A stiffener's moment is a couple, between the base plate and a band at its top.",
    )
    if column.shape == "I":
        yield _tie(fins.tie, H, footing)
    elif column.shape == "round":
        t_c, D = given("t_c", column.web, LENGTH, "wall"), given("D", column.depth, LENGTH, column.name)
        U = given("U", min(1.0, footing.compression / (column.area * footing.steel.Fy)), note="P_u ÷ A F_y")
        strength = local.round_wall_yielding(t_c, D, given("F_yc", footing.steel.Fy, STRESS), l, U)
        title, source = "Column's wall in bending at a base stiffener", cite(local.round_wall_yielding)
        yield Check("base-stiffener-wall", title, source, H, strength, FORCE, cure=_HEAVIER)
    yield _foot_weld(fins, bracket, footing)


def _band(height: float, column: Section) -> float:
    return min(6 * column.flange, height / 2) if column.shape == "I" else height / 3


def _clears_copes(fins: BaseStiffeners, height: float, column: Section) -> bool:
    """Whether each cope is above the stiffener, or well below its band."""
    whole = height - max(_band(height, column), 4 * CLIP)
    return fins.heel[1] <= whole and all(low >= height or high <= whole for low, high, _ in fins.copes)


def _shaped(
    fins: BaseStiffeners, height: float, t: float, bracket: _Bracket, footing: Footing
) -> BaseStiffeners:
    """At this height and thickness, with its ties."""
    column, up = footing.column, footing.stock.round_up
    tip = up(max(height / 4, 100.0, fins.chair.seat + 2 * CLIP if fins.chair else 0.0))
    fins = replace(
        fins,
        height=height,
        tip_height=tip,
        thickness=t,
        steel=footing.steel_at(t),
        band=_band(height, column),
        copes=tuple(cope for cope in fins.copes if cope[0] < height),
    )
    if column.shape != "I":
        return fins
    H = _root_forces(fins, bracket)[1]
    least = formulas.outstand_thickness(column.width / 2, fins.steel.Fy)
    tie = first(footing.plates, lambda t: t >= least and _tie(t, H, footing).passes)
    leg = footing.fillet_for(min(tie, column.web), lambda _: True) or footing.stock.fillets[-1]
    return replace(fins, tie=tie, tie_fillet=leg)


class OnStiffeners:
    """What the kinds with stiffeners share."""

    thickest = THICKEST
    layouts = (1, 2, 3)
    """Pairs of rods on each stiffener."""

    def reach(self, plate: BasePlate, footing: Footing) -> PQ:
        fins, washer = plate.fittings, plate.rod.washer / math.sqrt(2) + PLAY
        past_root = self._furthest(plate) / math.sqrt(2) + LARGEST_FILLET + PLAY
        square = 0.55 * math.sqrt(footing.compression / float(footing.bearing_limit()))
        p, q = (
            max(fins.root[i] + past_root, max(at[i] for at in plate.rods) + washer, square) for i in (0, 1)
        )
        return p, q

    def _furthest(self, plate: BasePlate) -> float:
        """Of any corner of its footprint: the distance along a stiffener, plus that across it."""
        return float(plate.fittings.length + plate.fittings.thickness / 2)

    def bearing_checks(self, plate: BasePlate, footing: Footing) -> Iterator[Check]:
        found, P = _bears(plate, footing)
        yield Check(
            "base-bearing",
            "Concrete bearing under the stiffened plate",
            cite(formulas.bearing_stress, formulas.bearing_thickness),
            step(
                "f_p", P / given("A_1", found.area, AREA, "within the plate's reach of column and stiffeners")
            ),
            footing.bearing_limit(),
            STRESS,
            cure=STRONGER,
            ours="The plate bears as far from the steel on it as it can cantilever at full pressure.",
        )

    def fitted(self, plate: BasePlate, footing: Footing) -> BasePlate:
        """The lowest stiffeners that pass, and then the thinnest."""
        draft, bracket, up = plate.fittings, _bracket(plate, footing), footing.stock.round_up
        plates = [t for t in footing.plates if t <= draft.thickness] or footing.plates[:1]
        lowest = max(0.75 * draft.length, draft.chair.seat + 4 * CLIP if draft.chair else 200.0)
        if footing.column.shape == "I" and footing.filled:
            lowest = max(lowest, footing.filled + _UNDER_TIE + 3 * footing.column.flange + THICKEST / 4)

        def passes(height: float, t: float) -> bool:
            return all_pass(_checks(_shaped(draft, height, t, bracket, footing), bracket, footing))

        heights = [up(lowest + rise) for rise in range(0, max(1, int(_TALLEST - lowest)), 75)]
        heights = [height for height in heights if _clears_copes(draft, height, footing.column)]
        heights = heights or [up(2 * max([draft.heel[1] + 100, *(cope[1] for cope in draft.copes)]))]
        height = first(heights, lambda height: passes(height, plates[-1]))
        slender = (t for t in plates[:-1] if t >= draft.length / _SLENDEREST)
        t = first((*slender, plates[-1]), lambda t: passes(height, t))
        fins = _shaped(draft, height, t, bracket, footing)
        leg = footing.fillet_for(t, lambda w: _foot_weld(replace(fins, fillet=w), bracket, footing).passes)
        return replace(plate, fittings=replace(fins, fillet=leg))

    def fitting_checks(self, plate: BasePlate, footing: Footing) -> Iterator[Check]:
        return _checks(plate.fittings, _bracket(plate, footing), footing)

    def fitting_volume(self, plate: BasePlate) -> float:
        fins, column = plate.fittings, plate.column
        ties = fins.tie * column.width * (column.depth - 2 * column.flange)
        return 2 * fins.length * (fins.height + fins.tip_height) * fins.thickness + ties

    def footprint(self, plate: BasePlate) -> BaseGeometry:
        fins = plate.fittings
        return _strips(fins.root, fins.length, fins.thickness)

    def fittings(self, plate: BasePlate) -> Iterator[Fitting]:
        fins, column = plate.fittings, plate.column
        yield Fitting(
            f"Four stiffeners, {fins.steel.name}", (fins.thickness, fins.length, fins.height), fins.fillet
        )
        if fins.tie:
            size = fins.tie, (column.width - column.web) / 2, column.depth - 2 * column.flange
            yield Fitting("Two ties between the flanges", size, None)
