"""A plain plate, with a row of rods on each of two sides of the column."""

import math
from collections.abc import Iterator

from shapely.geometry import Polygon

from brbdetail.calc.check import Check
from brbdetail.calc.clause import cite
from brbdetail.calc.terms import LENGTH, MOMENT, STRESS, given, greatest, hypot, step
from brbdetail.designer.base_plate.footing import (
    LARGEST_FILLET,
    PLAY,
    STRONGER,
    Footing,
    base_moments,
    bearing_force,
    half_tension,
    plate_thickness,
    rod_edge,
    rod_forces,
    rod_headroom,
    rod_room,
    yield_of,
)
from brbdetail.designer.base_plate.kind import Fitting, RodPattern
from brbdetail.designer.base_plate.lugs import used_outside
from brbdetail.designer.base_plate.pockets import lane
from brbdetail.designer.model.base_plate import PQ, BasePlate
from brbdetail.formulas.aisc import base_plates as formulas
from brbdetail.project.catalogue.rods import Rod
from brbdetail.project.catalogue.section import Section

_WIDEST_PARTING = 500.0


def _bending_lines(column: Section) -> PQ:
    d, b_f = given("d", column.depth, LENGTH, column.name), given("b_f", column.width, LENGTH, column.name)
    return formulas.bending_lines(column.shape, d, b_f)


def _parted(count: int, inner: float, pitch: float) -> list[float]:
    return [side * (inner + pitch * i) for side in (-1, 1) for i in range(count // 2)]


class PlainBase:
    thickest = 75.0
    layouts = tuple((axis, count) for axis in (0, 1) for count in range(2, 7))
    """A row of `count` rods beyond each end of the column's depth (`axis` 0) or width (1)."""

    def pattern(self, layout: tuple[int, int], rod: Rod, footing: Footing) -> RodPattern | None:
        """Each row is parted about the middle, as far as it must be to clear the gussets and the lugs."""
        if footing.collar:  # its edge cannot pass uplift to the plate
            return None
        (axis, count), stock, room = layout, footing.stock, rod_room(rod)
        half, clear = (footing.column.depth, footing.column.width)[axis] / 2, lane(rod, footing)
        offset = stock.round_up(max(half + LARGEST_FILLET + room, 2 * rod.diameter, clear))
        pitch = stock.round_up(max(rod.washer + PLAY, 4 * rod.diameter))
        if count % 2 == 0:  # the middle pair stands half a pitch from the centre
            pitch = 2 * stock.round_fine(pitch / 2)
        along, inner = [pitch * (i - (count - 1) / 2) for i in range(count)], stock.round_up(pitch / 2)
        if count % 2 == 0 and pitch / 2 < clear:
            inner = stock.round_up(clear)
            along = _parted(count, inner, pitch)
        while inner < _WIDEST_PARTING:
            rods = tuple((a, b) if axis == 0 else (b, a) for a in (-offset, offset) for b in sorted(along))
            if all(footing.is_clear(at, room, rod_headroom(rod)) for at in rods):
                return RodPattern(rods)
            if count % 2:
                break
            along = _parted(count, inner, pitch)
            inner += 2 * stock.step
        return None

    def reach(self, plate: BasePlate, footing: Footing) -> PQ:
        """The least area that can bear, which overhangs the bending lines equally each way."""
        p, q = (float(length) for length in _bending_lines(plate.column))
        moments = [(axis, float(M)) for axis, M in base_moments(plate, footing)]
        P, limit = footing.compression, float(footing.bearing_limit())
        over = max(plate.column.depth - p, plate.column.width - q, math.sqrt(P / limit) - max(p, q))
        while bearing_force(P, moments, (p + over, q + over)) > limit * (p + over) * (q + over):
            over += 10
        return (p + over) / 2, (q + over) / 2

    def uplift_thickness(self, plate: BasePlate, footing: Footing) -> float:
        """For one row of rods: the first half of them."""
        count = len(plate.rods) // 2
        row, forces = plate.rods[:count], [float(force) for force in rod_forces(plate, footing)[:count]]
        along = 1 if row[0][0] == row[1][0] else 0
        lines = [float(length) / 2 for length in _bending_lines(plate.column)]
        arms = [math.hypot(*(max(abs(at[i]) - lines[i], 0.0) for i in (0, 1))) for at in row]
        spread = abs(row[0][1 - along]) - lines[1 - along]
        # The line ends at the plate's edge, or where it is as far from the column as the row is.
        end = min(abs(row[0][along]) + min(spread, rod_edge(plate.rod)), lines[along] + spread)
        width, reached = 0.0, -end
        for at in row:
            centre = min(max(at[along], -lines[along]), lines[along])
            start, stop = max(reached, centre - spread), min(end, centre + spread)
            width, reached = width + max(stop - start, 0.0), max(reached, stop)
        total = sum(forces)
        arm = sum(force * arm for force, arm in zip(forces, arms, strict=True)) / total if total else spread
        # The rods that stand beyond the column's other two sides also bend the plate across both rows.
        beyond = sum(T * max(at[along] - lines[along], 0.0) for T, at in zip(forces, row, strict=True))
        across = abs(row[0][1 - along]) + rod_edge(plate.rod)
        if beyond / across > total * arm / width:
            M = given("M_u", 2 * beyond, MOMENT, "of the rods beyond one bending line, in both rows")
            B = given("B_eff", 2 * across, LENGTH, "over both rows")
        else:
            x = given("x", arm, LENGTH, "from the rods to the column's bending line, weighted by their force")
            M = step("M_u", half_tension(plate, footing) * x)
            B = given("B_eff", width, LENGTH, "width that bends: 45° from each rod")
        return formulas.bending_thickness(M, B, yield_of(plate.steel))

    def bearing_checks(self, plate: BasePlate, footing: Footing) -> Iterator[Check]:
        (p0, q0), (p1, q1) = plate.corners
        along, across = self.reach(plate, footing)
        N = given("N", 2 * min(along, -p0, p1), LENGTH, "length that bears, along the column's depth")
        B = given("B", 2 * min(across, -q0, q1), LENGTH, "width that bears")
        P_u = footing.force("P_u", footing.compression, "compression")
        f_p = step("f_p", bearing_force(P_u, base_moments(plate, footing), (N, B)) / (N * B))
        yield Check(
            "base-bearing",
            "Concrete bearing under the base plate",
            cite(formulas.bearing_stress),
            f_p,
            footing.bearing_limit(),
            STRESS,
            cure=STRONGER,
            ours="Only the area that is needed is taken to bear, as Sabelli does.",
        )
        column, (p, q) = plate.column, _bending_lines(plate.column)
        inner = formulas.inner_cantilever(
            given("d", column.depth, LENGTH), given("b_f", column.width, LENGTH)
        )
        l = step("l", greatest(step("m", (N - p) / 2), step("n", (B - q) / 2), inner))
        needed = formulas.bearing_thickness(f_p, l, yield_of(plate.steel))
        if for_lugs := used_outside(plate, footing):
            needed = hypot(needed, for_lugs)
        yield Check(
            "base-compression",
            "Base plate thickness in compression",
            cite(formulas.bearing_thickness),
            needed,
            plate_thickness(plate),
            LENGTH,
            cure=STRONGER,
        )

    def fitted(self, plate: BasePlate, footing: Footing) -> BasePlate:
        return plate

    def fitting_checks(self, plate: BasePlate, footing: Footing) -> tuple[Check, ...]:
        return ()

    def fitting_volume(self, plate: BasePlate) -> float:
        return 0.0

    def footprint(self, plate: BasePlate) -> Polygon:
        return Polygon()

    def fittings(self, plate: BasePlate) -> tuple[Fitting, ...]:
        return ()
