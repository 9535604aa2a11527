"""The checks on a base's steel, and on the concrete that it bears on. They know nothing of the search."""

import math
from collections.abc import Iterator

from shapely.geometry import Polygon

from brbdetail.calc.check import Check
from brbdetail.calc.clause import cite
from brbdetail.calc.terms import AREA, FORCE, LENGTH, STRESS, given, greatest, hypot, pi, step
from brbdetail.designer.base_plate import BASE_KINDS, lugs, pockets
from brbdetail.designer.base_plate.footing import (
    AXES,
    LIGHTER,
    STRONGER,
    Footing,
    base_moments,
    half_tension,
    plate_thickness,
    rod_edge,
    worst_rod,
    yield_of,
)
from brbdetail.designer.model.base_plate import BasePlate
from brbdetail.designer.model.criteria import electrode
from brbdetail.formulas.aci import anchors
from brbdetail.formulas.aisc import base_plates as formulas
from brbdetail.formulas.aisc.clauses import COLUMN_BASES, GROOVE_WELD
from brbdetail.formulas.aisc.local import tension_yielding
from brbdetail.formulas.aisc.welds import fillet_strength
from brbdetail.project.catalogue.rods import ROD_STRENGTHS, Rod

INTERPRETATIONS = (
    "A base gusset gives its brace's vertical force to the column, so uplift and compression reach the "
    "base plate at the column's centre. The greatest of each acts with the greatest shear along both of "
    "the column's axes. The gussets do not stiffen the plate.",
    f"A base is a simple connection unless the project says otherwise, so {COLUMN_BASES} asks no moment of "
    "it. Its rods are debonded, and stretch as it rotates. The least shear applies along both axes.",
    "Shear lugs take all the shear at a base, and the rods none, so tension and shear do not interact. The "
    "lugs' moment is added to the rods and to the bearing pressure.",
    "Anchorage is designed in cracked concrete for the braces' adjusted strengths, which is the most that "
    "they can deliver. Anchor reinforcement may replace the breakout strength of a lug, as of the rods.",
    "A plate in a base that is thicker than its grade's F_y holds for is A36 in place of A572-50; in any "
    "other grade it counts 0.75 F_y.",
)
NOT_CHECKED = ("The foundation itself: its bending, shear, weight and soil, and the detailing of its bars.",)

_RAISE_BEAM = "run the column on below its ground beam"
_STRONGER_RODS = f"raise loads.foundation.rods, {LIGHTER}"


def _diameter(rod: Rod) -> float:
    return given("d_r", rod.diameter, LENGTH, "diameter of a rod")


def rod_strength(rod: Rod) -> float:
    F_u = given("F_u", ROD_STRENGTHS[rod.grade], STRESS, f"tensile strength of {rod.grade}")
    return formulas.rod_tension(_diameter(rod), F_u)


def head_area(plate: BasePlate) -> float:
    side = given("b_h", plate.head, LENGTH, "side of the plate at a rod's lower end")
    return step("A_brg", side**2 - pi() / 4 * _diameter(plate.rod) ** 2)


def rod_checks(plate: BasePlate, footing: Footing) -> Iterator[Check]:
    T, rod = worst_rod(plate, footing), plate.rod
    title, source = "Anchor rods in tension", cite(formulas.rod_tension)
    yield Check("base-rods", title, source, T, rod_strength(rod), FORCE, cure=_STRONGER_RODS)
    title, source = "Anchor rods in tension, through the thread", cite(anchors.steel_strength)
    strength = anchors.design_steel(lugs.rod_rupture(rod))
    yield Check("base-rod-steel", title, source, T, strength, FORCE, cure=_STRONGER_RODS)
    if shares := [
        M
        * given("pq"[axis], max(at[axis] for at in plate.rods), LENGTH, "column's centre to the rod")
        / given(f"Σ{'pq'[axis]}²", sum(at[axis] ** 2 for at in plate.rods), AREA, "over the rods")
        for axis, M in base_moments(plate, footing)
    ]:
        side = given("b_t", 2 * rod_edge(rod), LENGTH, "side of the square that bears round a rod")
        yield Check(
            "base-toe",
            "Concrete bearing at the toe, with no axial force",
            cite(formulas.bearing_stress),
            step("C_r", sum(shares), "statics"),
            footing.bearing_limit() * side**2,
            FORCE,
            cure=STRONGER,
            ours="Where the moment would push a rod, the plate bears round that rod instead.",
        )


def pullout(plate: BasePlate, footing: Footing, T: float) -> Check:
    return Check(
        "base-pullout",
        "Pull-out of a rod",
        cite(anchors.pullout, anchors.design_concrete),
        T,
        anchors.design_concrete(anchors.pullout(footing.concrete(), head_area(plate))),
        FORCE,
        cure="raise loads.foundation.concrete",
    )


def washer_check(plate: BasePlate, T: float) -> Check:
    rod, F_y = plate.rod, yield_of(plate.washer_steel)
    hole, side = (
        given("d_h", rod.hole, LENGTH, "hole"),
        given("b_w", rod.washer, LENGTH, "side of the washer"),
    )
    beyond = given("l_h", (plate.head - rod.nut) / 2, LENGTH, "of the lower plate, beyond its nut")
    # Towards its corners the lower plate overhangs further, which the factor allows for.
    lower = formulas.bearing_thickness(step("f_h", T / head_area(plate)), math.sqrt(2) * beyond, F_y)
    return Check(
        "base-washer",
        "Thickness of the plate washers",
        cite(formulas.washer_thickness),
        greatest(formulas.washer_thickness(T, _diameter(rod), hole, side, F_y), lower),
        given("t_w", plate.washer_thickness, LENGTH, "washer"),
        LENGTH,
        cure="stock a thicker plate",
        ours="The upper one spans the oversized hole. The lower one cantilevers from its nut.",
    )


def plate_checks(plate: BasePlate, footing: Footing) -> Iterator[Check]:
    """Those that settle the plate's thickness."""
    kind, t_p = BASE_KINDS[plate.kind], plate_thickness(plate)
    if uplift := kind.uplift_thickness(plate, footing):
        yield Check(
            "base-uplift",
            "Base plate thickness in uplift",
            cite(formulas.bending_thickness),
            uplift,
            t_p,
            LENGTH,
            cure=LIGHTER,
            ours="The plate cantilevers to the rods, over a width that spreads at 45° from each.",
        )
    for lug in (lug for lug in plate.lugs if lug.at >= 0):
        needed = lugs.thickness_for(lug, footing.shear(lug.axis), plate.grout, plate.steel)
        outside = lug.at > (plate.column.depth, plate.column.width)[lug.axis] / 2
        yield Check(
            f"base-lug-plate-{'pq'[lug.axis]}",
            f"Base plate thickness at a lug, shear along the column's {AXES[lug.axis]}",
            cite(formulas.lug_moment, formulas.combined_thickness),
            hypot(needed, uplift) if outside and uplift else needed,
            t_p,
            LENGTH,
            cure=lugs.CURE,
            ours="The plate on one side takes the lug's whole moment, with that of uplift beyond the column.",
        )
    yield from kind.bearing_checks(plate, footing)


def column_weld(plate: BasePlate, footing: Footing) -> Check:
    """A fillet is checked over half the column, beside half the rods. Compression passes by bearing.

    A groove weld is as strong as the column, and a column that fails is a hold.
    """
    column = plate.column
    if plate.fillet is None:
        area = given("A_g", column.area, AREA, column.name)
        return Check(
            "base-column-weld",
            "Column's own section at its groove weld to the base plate",
            GROOVE_WELD,
            footing.uplift(),
            tension_yielding(area, yield_of(footing.steel)),
            FORCE,
            governs=False,
            cure="use a heavier column",
        )
    shear = hypot(footing.shear(0), footing.shear(1))
    w, F_EXX = given("w", plate.fillet, LENGTH, "fillet leg"), electrode(footing.settings)
    if plate.collar:
        L = given(
            "L_w", Polygon(plate.collar).length / 2, LENGTH, "half round the diaphragm, to leave out the beam"
        )
        title, ours = "Diaphragm to base plate weld", "The stiffeners carry the uplift past the diaphragm."
        strength = fillet_strength(w, L, F_EXX)
        return Check(
            "base-column-weld",
            title,
            cite(fillet_strength),
            shear,
            strength,
            FORCE,
            cure=_RAISE_BEAM,
            ours=ours,
        )
    runs = {
        "I": 2 * column.width - column.web - 2 * column.radius,
        "box": column.depth + column.width - 4 * column.radius,
    }
    length = runs.get(column.shape, math.pi * column.depth / 2)
    L = given("L_w", length, LENGTH, "round one flange, or half a tube")
    return Check(
        "base-column-weld",
        "Column to base plate weld",
        cite(fillet_strength),
        step("R_u", hypot(half_tension(plate, footing), shear / 2)),
        fillet_strength(w, L, F_EXX),
        FORCE,
        cure="groove-weld it",
    )


def base_checks(plate: BasePlate, footing: Footing) -> Iterator[Check]:
    yield from rod_checks(plate, footing)
    T = worst_rod(plate, footing)
    yield pullout(plate, footing, T)
    yield washer_check(plate, T)
    yield from plate_checks(plate, footing)
    yield from BASE_KINDS[plate.kind].fitting_checks(plate, footing)
    psi = lugs.uplift_factor(plate, footing)
    for lug in (lug for lug in plate.lugs if lug.at >= 0):
        steel = footing.steel_at(lug.thickness)
        yield from lugs.lug_checks(lug, footing.shear(lug.axis), psi, footing, steel)
    yield from pockets.rod_clearance(plate, footing.stock)
    yield column_weld(plate, footing)
