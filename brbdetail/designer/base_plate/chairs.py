"""Anchor chairs: each nut bears on a top plate, which two gussets carry to a stiffener."""

import math
from collections.abc import Iterator
from dataclasses import replace

import shapely
from shapely.geometry.base import BaseGeometry

from brbdetail.calc.check import Check, detailing_rule
from brbdetail.calc.clause import cite
from brbdetail.calc.terms import FORCE, LENGTH, STRESS, given, hypot, step
from brbdetail.designer.base_plate.footing import (
    LARGEST_FILLET,
    LIGHTER,
    PLAY,
    Footing,
    first,
    rod_edge,
    rod_headroom,
    rod_room,
    worst_rod,
    yield_of,
)
from brbdetail.designer.base_plate.kind import Fitting, RodPattern
from brbdetail.designer.base_plate.stiffeners import OnStiffeners, Spacing, astride, thickest_stiffener
from brbdetail.designer.model.base_fittings import CLIP, QUADRANTS, AnchorChair
from brbdetail.designer.model.base_plate import BasePlate
from brbdetail.designer.model.criteria import electrode
from brbdetail.formulas.aisc import base_plates as formulas
from brbdetail.formulas.aisc import local
from brbdetail.formulas.aisc.welds import fillet_strength
from brbdetail.project.catalogue.rods import ROD_STRENGTHS, Rod

_TORCH = math.tan(math.radians(30))
"""The width that a pocket needs, for each unit of its depth, to be welded at the back."""


def _top_plate(chair: AnchorChair, T: float, rod: Rod) -> Check:
    span = given("L_c", chair.clear + chair.gusset, LENGTH, "between the gussets' centres")
    M = step("M_c", T * (span / 4 - given("b_n", rod.nut, LENGTH, "across the nut") / 8), "statics")
    b = given("b_c", min(chair.reach, 2 * rod_edge(rod)) - rod.hole, LENGTH, "of top plate beside the hole")
    return Check(
        "base-chair-top",
        "Chair's top plate",
        cite(formulas.bending_thickness, formulas.combined_thickness),
        formulas.combined_thickness(M, T / 2, b, yield_of(chair.steel)),
        given("t_c", chair.top, LENGTH, "thickness of the top plate"),
        LENGTH,
        cure=LIGHTER,
        ours="It spans simply between the gussets. The washer only spreads the load as wide as the nut.",
    )


def _gusset_forces(chair: AnchorChair, T: float, arm: float) -> tuple[float, float, float]:
    """On the edge at the stiffener: the shear, the pull that is as hard as the moment, and the length."""
    h = given("h_g", chair.height - CLIP, LENGTH, "of a chair's gusset on the stiffener")
    V = step("V_g", T / 2)
    return V, step("N_g", 4 * V * given("e", arm, LENGTH, "from the rod to the stiffener's face") / h), h


def _gusset(chair: AnchorChair, T: float, arm: float, rod: Rod) -> Iterator[Check]:
    V, N, h = _gusset_forces(chair, T, arm)
    t, F_y = given("t_g", chair.gusset, LENGTH, "thickness of a chair's gusset"), yield_of(chair.steel)
    under = V / (t * given("b_w", rod.washer, LENGTH, "side of the washer"))
    yield Check(
        "base-chair-gusset",
        "Chair's gussets, at the stiffener and under the top plate",
        cite(local.design_yield_stress),
        step("f", max(hypot(N, math.sqrt(3) * V) / (t * h), under)),
        local.design_yield_stress(F_y),
        STRESS,
        cure=LIGHTER,
    )
    least = formulas.outstand_thickness(given("b_g", chair.reach, LENGTH, "width of a chair's gusset"), F_y)
    source = cite(formulas.outstand_thickness)
    yield detailing_rule("base-chair-slender", "Thickness of a chair's gussets", source, least, t, LIGHTER)


def _weld(chair: AnchorChair, leg: float, T: float, arm: float, footing: Footing) -> Check:
    V, N, h = _gusset_forces(chair, T, arm)
    strength = fillet_strength(given("w", leg, LENGTH, "fillet leg"), 2 * h, electrode(footing.settings))
    title = "Chair's gussets to the stiffener"
    return Check("base-chair-weld", title, cite(fillet_strength), hypot(V, N), strength, FORCE, cure=LIGHTER)


def _chair(rod: Rod, gauge: float, footing: Footing) -> AnchorChair:
    """As strong as its rod, on the thinnest of stiffeners."""
    T, up = formulas.rod_tension(rod.diameter, ROD_STRENGTHS[rod.grade]), footing.stock.round_up
    reach = gauge + rod_edge(rod)
    clear = up(max(rod.hole + 2 * (LARGEST_FILLET + PLAY), _TORCH * reach))
    weakest = footing.steel_at(footing.plates[-1])
    chair = AnchorChair(up(max(200.0, 5 * rod.diameter)), reach, clear, 0, 0, 0, None, 0, weakest)

    def holds(t: float) -> bool:
        return all(check.passes for check in _gusset(replace(chair, gusset=t), T, gauge, rod))

    chair = replace(chair, gusset=first(footing.plates, holds))
    seal = footing.fillet_for(chair.gusset, lambda _: True) or footing.stock.fillets[-1]
    top = first(footing.plates, lambda t: _top_plate(replace(chair, top=t), T, rod).passes)
    return replace(chair, top=top, seal=seal, width=up(clear + 2 * (chair.gusset + seal + 5)))


def _half_span(plate: BasePlate) -> float:
    """Over a pair of chairs, from their stiffener's middle plane."""
    return float(plate.fittings.gauge) + rod_edge(plate.rod) + PLAY


class ChairBase(OnStiffeners):
    def pattern(self, layout: int, rod: Rod, footing: Footing) -> RodPattern | None:
        up = footing.stock.round_up
        gauge = up(max(2 * rod.diameter, thickest_stiffener(rod) / 2 + LARGEST_FILLET + rod_room(rod)))
        chair = _chair(rod, gauge, footing)
        spacing = Spacing(
            gauge,
            pitch=up(max(4 * rod.diameter, 2 * (chair.clear + chair.gusset))),
            along=chair.width / 2 + CLIP,
            radius=(chair.width / 2 + rod_edge(rod)) / math.sqrt(2) + 2 * PLAY,
            headroom=chair.seat + rod_headroom(rod),
        )
        fins = astride(layout, rod, spacing, footing)
        return RodPattern(tuple(fins.rods(footing.stock.fine)), replace(fins, chair=chair)) if fins else None

    def uplift_thickness(self, plate: BasePlate, footing: Footing) -> float:
        """The rods pass through the base plate without touching it."""
        return 0.0

    def fitted(self, plate: BasePlate, footing: Footing) -> BasePlate:
        plate = super().fitted(plate, footing)
        fins, T = plate.fittings, worst_rod(plate, footing)
        arm = fins.gauge - fins.thickness / 2
        chair = replace(fins.chair, reach=footing.stock.round_up(arm + rod_edge(plate.rod)))
        leg = footing.fillet_for(chair.gusset, lambda leg: _weld(chair, leg, T, arm, footing).passes)
        return replace(plate, fittings=replace(fins, chair=replace(chair, fillet=leg)))

    def fitting_checks(self, plate: BasePlate, footing: Footing) -> Iterator[Check]:
        fins, T = plate.fittings, worst_rod(plate, footing)
        chair, arm = fins.chair, fins.gauge - fins.thickness / 2
        yield _top_plate(chair, T, plate.rod)
        yield from _gusset(chair, T, arm, plate.rod)
        if chair.fillet:
            yield _weld(chair, chair.fillet, T, arm, footing)
        yield from super().fitting_checks(plate, footing)

    def fitting_volume(self, plate: BasePlate) -> float:
        chair = plate.fittings.chair
        one = chair.reach * (2 * chair.gusset * chair.height + chair.width * chair.top)
        return super().fitting_volume(plate) + len(plate.rods) * one

    def _furthest(self, plate: BasePlate) -> float:
        fins = plate.fittings
        return max(
            super()._furthest(plate), float(fins.stations[-1] + fins.chair.width / 2) + _half_span(plate)
        )

    def footprint(self, plate: BasePlate) -> BaseGeometry:
        fins = plate.fittings
        half = _half_span(plate)
        lines = [
            (fins.point(quadrant, station, -half), fins.point(quadrant, station, half))
            for quadrant in QUADRANTS
            for station in fins.stations
        ]
        chairs = shapely.multilinestrings(lines).buffer(fins.chair.width / 2, cap_style="flat")
        return super().footprint(plate) | chairs

    def fittings(self, plate: BasePlate) -> Iterator[Fitting]:
        yield from super().fittings(plate)
        chair = plate.fittings.chair
        yield Fitting("Two gussets to each chair", (chair.gusset, chair.reach, chair.height), chair.fillet)
        yield Fitting("Chair's top plate", (chair.top, chair.reach, chair.width), chair.seal)
