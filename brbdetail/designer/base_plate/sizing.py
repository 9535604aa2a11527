"""Chooses the kind, plate, rods and lugs of the lightest base for one column's foot."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from brbdetail.calc.check import Check, all_pass
from brbdetail.calc.terms import tracing
from brbdetail.designer.base_plate import BASE_KINDS, checks, lugs, pockets
from brbdetail.designer.base_plate.anchorage import SHORTEST, anchorage_checks, anchored
from brbdetail.designer.base_plate.footing import LARGEST_FILLET, PLAY, Footing, first, rod_edge, worst_rod
from brbdetail.designer.base_plate.kind import RodPattern
from brbdetail.designer.base_plate.stiffeners import column_outline
from brbdetail.designer.model.base_plate import PQ, Anchorage, BasePlate
from brbdetail.project.catalogue.rods import Rod, rods_of

_ROD_WEIGHT = 4.0
"""A rod counts this many times its own steel, for its nuts, its anchorage and setting it."""
_FITTING_WEIGHT = 2.0
"""The same for a stiffener or a chair, for fitting and welding it."""
_EACH_ROD = 1e6
"""mm³ that a rod counts for besides, however small it is."""
_WORTH_TRYING = 0.8
"""Lugs and stiffeners have yet to be added to a draft, so it must be this much lighter than the best."""
_WORTH_SHARING = 1.1
"""A foot takes another's base, so that the two are one mark, if it weighs no more than this times its own."""
_PAST_LUG = 60.0
"""Of plate beyond a lug's outer face, for a grout hole."""


def design_base_plate(footing: Footing) -> BasePlate | None:
    """The closest design if none passes, and None if no rods can be placed. It is checked afresh."""
    with tracing(False):
        plate = _chosen(footing, tuple(BASE_KINDS))
    if plate is None:
        return None
    return replace(plate, checks=_all_checks(plate, footing))


def made_alike(plates: Mapping[Footing, BasePlate]) -> dict[Footing, BasePlate]:
    """A foot takes a heavier one's base, if that is for the same column and surroundings and passes here.

    All of `plates` pass where they are.
    """
    kept: dict[Footing, list[BasePlate]] = defaultdict(list)
    found = {}
    for footing, own in sorted(plates.items(), key=lambda item: -_weight(item[1])):
        others = kept[replace(footing, compression=0.0, tension=0.0, brace_shears=(0.0, 0.0), height=0.0)]
        near = (other for other in others if _weight(other) <= _WORTH_SHARING * _weight(own))
        with tracing(False):
            other = next((other for other in near if all_pass(_all_checks(other, footing))), None)
        found[footing] = replace(other, checks=_all_checks(other, footing)) if other else own
        if not other:
            others.append(own)
    return found


def _all_checks(plate: BasePlate, footing: Footing) -> tuple[Check, ...]:
    holes = pockets.venting(plate, footing.stock)
    return *checks.base_checks(plate, footing), *holes, *anchorage_checks(plate, footing)


class _Trial(NamedTuple):
    ratio: float
    """The worst, or 1 if it passes."""
    weight: float
    plate: BasePlate


@lru_cache(maxsize=512)
def _chosen(footing: Footing, kinds: tuple[str, ...]) -> BasePlate | None:
    best = _lightest(kinds[:1], footing)
    if not (best and _is_vented(best, footing)):
        other = _lightest(kinds[1:], footing)
        best = other if other and (not best or _is_vented(other, footing)) else best
    best = best or _closest(kinds, footing)
    return best and anchored(best, footing)


def _layouts(kinds: tuple[str, ...]) -> list[tuple[str, object]]:
    return [(name, layout) for name in kinds for layout in BASE_KINDS[name].layouts]


def _lightest(kinds: tuple[str, ...], footing: Footing) -> BasePlate | None:
    """Of those that pass, and have room for their grout holes if any has.

    Stronger rods than uplift needs are tried too, as they let the lugs bear more.
    """
    best, lightest, unvented = None, math.inf, []
    for name, layout in _layouts(kinds):
        for draft in _drafts(name, layout, footing):
            if best and _least_weight(draft, footing) >= _WORTH_TRYING * lightest:
                break
            plate = _with_lugs(draft, footing)
            if not all_pass(checks.rod_checks(plate, footing)):
                continue
            if (trial := _trial(plate, footing)).ratio > 1:
                continue
            if trial.weight >= lightest:
                break
            if _is_vented(plate := _with_grout_holes(trial.plate, footing), footing):
                best, lightest = plate, trial.weight
            else:
                unvented.append(plate)
    return best or min(unvented, key=_weight, default=None)


def _is_vented(plate: BasePlate, footing: Footing) -> bool:
    return all_pass(pockets.venting(plate, footing.stock))


def _closest(kinds: tuple[str, ...], footing: Footing) -> BasePlate | None:
    """Where none passes: of each layout with the largest rods that fit.

    Under more uplift than the column itself can carry, only the largest is worth a trial.
    """
    rods, trials = rods_of(footing.foundation.rods, footing.stock.system), []
    hopeless = footing.tension > footing.column.area * footing.steel.Fy
    for name, layout in reversed(_layouts(kinds)):
        patterns = ((rod, BASE_KINDS[name].pattern(layout, rod, footing)) for rod in reversed(rods))
        if draft := next((_draft(name, rod, found, footing) for rod, found in patterns if found), None):
            trials.append(_trial(_with_lugs(draft, footing), footing))
            if hopeless:
                break
    closest = min(reversed(trials), key=lambda trial: trial[:2], default=None)
    return _with_grout_holes(closest.plate, footing) if closest else None


def _drafts(name: str, layout: object, footing: Footing) -> Iterator[BasePlate]:
    """With ever larger rods, where they and the thickest plate could hold before the lugs add to the load."""
    kind, count = BASE_KINDS[name], math.inf
    for rod in rods_of(footing.foundation.rods, footing.stock.system):
        if count * checks.rod_strength(rod) >= footing.tension and (
            pattern := kind.pattern(layout, rod, footing)
        ):
            draft, count = _draft(name, rod, pattern, footing), len(pattern.rods)
            holds = all_pass(checks.rod_checks(draft, footing))
            if holds and kind.uplift_thickness(draft, footing) <= kind.thickest:
                yield draft


def _trial(plate: BasePlate, footing: Footing) -> _Trial:
    plate = _sized(plate, footing)
    ratios = (check.ratio for check in checks.base_checks(plate, footing) if check.governs)
    return _Trial(max(1.0, *ratios), _weight(plate), plate)


def _rod_weight(plate: BasePlate) -> float:
    return _ROD_WEIGHT * len(plate.rods) * (math.pi * plate.rod.diameter**2 / 4 * plate.embedment + _EACH_ROD)


def _least_weight(draft: BasePlate, footing: Footing) -> float:
    """With no lugs, and a plate that only covers the rods and the gussets."""
    kind, edge = BASE_KINDS[draft.kind], rod_edge(draft.rod)
    needed = max(draft.thickness, kind.uplift_thickness(draft, footing))
    thickness = first(footing.plates, lambda t: t >= needed)
    covered = [(p + side * edge, q + side * edge) for p, q in draft.rods for side in (1, -1)]
    covered += footing.landed
    p, q = (max(places) - min(places) for places in zip(*covered, strict=True))
    return p * q * thickness + _FITTING_WEIGHT * kind.fitting_volume(draft) + _rod_weight(draft)


def _weight(plate: BasePlate) -> float:
    under = sum(lug.width * lug.depth * lug.thickness for lug in plate.lugs)
    fittings = under + BASE_KINDS[plate.kind].fitting_volume(plate)
    return round(math.prod(plate.size) * plate.thickness + _FITTING_WEIGHT * fittings + _rod_weight(plate))


def _draft(kind: str, rod: Rod, pattern: RodPattern, footing: Footing) -> BasePlate:
    thickness = first(footing.plates, lambda t: t >= max(rod.diameter / 2, 19.0))
    steel = footing.steel_at(thickness)
    return BasePlate(
        kind,
        footing.column,
        corners=((0.0, 0.0), (0.0, 0.0)),
        thickness=thickness,
        steel=steel,
        rod=rod,
        rods=pattern.rods,
        grout=footing.grout,
        washer_thickness=0.0,
        washer_steel=steel,
        head=rod.washer,
        lugs=(),
        fillet=None,
        anchorage=Anchorage(max(SHORTEST * rod.diameter, 750.0), 0.0, (0.0, 0.0)),
        fittings=pattern.fittings,
        collar=footing.collar,
    )


def _with_lugs(plate: BasePlate, footing: Footing) -> BasePlate:
    """Twice if their moment takes rods out of tension, which weakens the concrete against them."""
    thickest, psi = BASE_KINDS[plate.kind].thickest, lugs.uplift_factor(plate, footing)
    for _ in range(2):
        found = lugs.sized_lugs(plate, footing, psi, thickest)
        thickness = max([plate.thickness, *(lug.thickness for lug in found)])
        plate = replace(plate, lugs=found, thickness=thickness)
        before, psi = psi, lugs.uplift_factor(plate, footing)
        if psi >= before:
            break
    return plate


def _sized(plate: BasePlate, footing: Footing) -> BasePlate:
    kind = BASE_KINDS[plate.kind]
    for t in [t for t in footing.plates if plate.thickness <= t <= kind.thickest] or [plate.thickness]:
        plate = replace(plate, thickness=t, steel=footing.steel_at(t))
        if kind.uplift_thickness(plate, footing) <= t:
            plate = replace(plate, corners=_corners(plate, footing))
            if all_pass(checks.plate_checks(plate, footing)):
                break
    plate = kind.fitted(replace(plate, corners=_corners(plate, footing)), footing)
    plate, column = _with_washers(plate, footing), plate.column
    if footing.foundation.connection == "moment" and not plate.collar:
        return plate
    leg = footing.fillet_for(
        min(plate.thickness, max(column.flange, column.web)),
        lambda leg: checks.column_weld(replace(plate, fillet=leg), footing).passes,
    )
    return replace(plate, fillet=leg or (footing.fillets[-1] if plate.collar else None))


def _with_washers(plate: BasePlate, footing: Footing) -> BasePlate:
    """They suit the rod's whole strength, so that every rod of one size has the same washers."""
    rod, step = plate.rod, 2 * footing.stock.step
    T = max(worst_rod(plate, footing), checks.rod_strength(rod))
    sides = (rod.washer + step * i for i in range(max(1, int((2.8 * rod.diameter - rod.washer) / step) + 1)))
    plate = replace(
        plate, head=first(sides, lambda b: checks.pullout(replace(plate, head=b), footing, T).passes)
    )

    def washered(t: float) -> BasePlate:
        return replace(plate, washer_thickness=t, washer_steel=footing.steel_at(t))

    least = rod.diameter / 3
    return washered(
        first(footing.plates, lambda t: t >= least and checks.washer_check(washered(t), T).passes)
    )


def _corners(plate: BasePlate, footing: Footing) -> tuple[PQ, PQ]:
    """The plate covers the column, the washers, the lugs, the gussets and what its kind asks."""
    reach, edge = BASE_KINDS[plate.kind].reach(plate, footing), rod_edge(plate.rod)
    half = plate.column.depth / 2, plate.column.width / 2

    def extent(i: int, side: int) -> float:
        reaches = (
            half[i] + LARGEST_FILLET + PLAY,
            reach[i],
            *(abs(at[i]) + edge for at in plate.rods),
            *(
                (abs(lug.at) + lug.thickness / 2 + _PAST_LUG if lug.axis == i else lug.width / 2) + PLAY
                for lug in plate.lugs
            ),
            *(side * at[i] + 2 * PLAY for at in footing.landed),
        )
        return side * footing.stock.round_up(max(reaches))

    return (extent(0, -1), extent(1, -1)), (extent(0, 1), extent(1, 1))


def _with_grout_holes(plate: BasePlate, footing: Footing) -> BasePlate:
    if not plate.lugs:
        return plate
    outline = column_outline(plate.column)
    closed = outline if plate.column.shape == "I" and not plate.fittings else outline.convex_hull
    welded = (shape.buffer(LARGEST_FILLET) for shape in (closed, BASE_KINDS[plate.kind].footprint(plate)))
    low = (each.outline for each in footing.obstacles if each.underside < 100)
    return replace(plate, grout_holes=pockets.grout_holes(plate, (*welded, *low), footing.stock))
