"""What the bases ask of the foundation: conditions where it is not stated, and holds where it falls short."""

from collections.abc import Callable, Iterator, Sequence

from brbdetail.calc.hold import Hold
from brbdetail.calc.terms import FORCE, LENGTH, STRESS
from brbdetail.designer.base_plate.anchorage import BAR_SPACING
from brbdetail.designer.base_plate.footing import AXES, bar_yield
from brbdetail.designer.base_plate.pockets import pockets, usual_clearance
from brbdetail.designer.model.base_plate import Anchorage, BasePlate, BaseResult
from brbdetail.project.catalogue.stock import stock_for
from brbdetail.project.settings import Settings
from brbdetail.project.text.units import show


def concrete_in_words(anchorage: Anchorage, units: str) -> str:
    h_ef, depth, p, q = (
        show(x, LENGTH, units) for x in (anchorage.embedment, anchorage.depth, *anchorage.edges)
    )
    return (
        f"rods embedded {h_ef} in concrete {depth} deep, whose edges are at least {p} from the column's "
        f"centre along its depth and {q} across it"
    )


def bars_in_words(anchorage: Anchorage, settings: Settings) -> Iterator[str]:
    """A sentence on each set of anchor reinforcement."""
    units = settings.units
    f_y = show(bar_yield(settings), STRESS, units)
    if bars := anchorage.tension_bars:
        near, apart = (show(x, LENGTH, units) for x in (anchorage.embedment / 2, BAR_SPACING * bars.diameter))
        yield (
            f"Uplift needs {bars.count} vertical {bars.name} bars of {f_y}, within {near} of a rod. They "
            f"run the foundation's depth, hooked at both ends, {apart} or more apart and from its sides."
        )
    for axis, ties in enumerate(anchorage.shear_bars):
        if ties:
            yield (
                f"Shear along the column's {AXES[axis]} needs {ties.count} horizontal {ties.name} bars of "
                f"{f_y}, near the top and beside the lugs, hooked at the edges on both sides."
            )


def pockets_in_words(plate: BasePlate, settings: Settings, prose: Callable[[float], str]) -> Iterator[str]:
    """For a drawing, whose `prose` writes a length."""
    stock = stock_for(settings)
    usual = usual_clearance(stock)
    yield f"Form a pocket for each lug, {prose(usual)} clear all round it."
    for lug, _, beside, beyond in pockets(plate, stock):
        if lug.at >= 0 and max(beside, beyond) > usual:
            which = (
                f"{'each' if lug.at else 'the'} lug that {'points' if lug.axis else 'faces'} towards side A"
            )
            yield (
                f"The pocket of {which} must run under the grout holes. Make it {prose(beside)} clear of "
                f"the lug's faces and {prose(beyond)} clear of its ends."
            )


def base_holds(bases: Sequence[BaseResult], settings: Settings) -> tuple[Hold, ...]:
    holds = []
    for base in (base for base in bases if base.design.passes):
        failed = sorted((c for c in base.design.checks if not c.passes), key=lambda check: -check.ratio)
        if not failed:
            continue
        label = base.forces.label
        faults = "; ".join(
            f"{check.title[0].lower()}{check.title[1:]}, at {check.ratio:.2f}" for check in failed
        )
        cure = "; ".join(dict.fromkeys(check.cure for check in failed))
        cure = f"{cure[0].upper()}{cure[1:]}."
        if base.wanted and base.wanted != base.design.anchorage:
            bars = ", with anchor reinforcement" * bool(
                base.wanted.tension_bars or any(base.wanted.shear_bars)
            )
            cure += f" This would do: {concrete_in_words(base.wanted, settings.units)}{bars}."
        reason = f"The base of column {label} needs more than it is given: {faults}."
        holds.append(Hold(f"base {label}", (*base.braces, base.forces.column.guid), reason, cure))
    return tuple(holds)


def base_conditions(bases: Sequence[BaseResult], settings: Settings) -> Iterator[str]:
    """The most that any base asks. Each base's calculation and drawing give its own."""
    foundation, units = settings.loads.foundation, settings.units
    anchorages = [base.design.anchorage for base in bases]
    if not anchorages:
        return
    needs = []
    if not foundation.depth:
        needs.append(f"be {show(max(each.depth for each in anchorages), LENGTH, units)} deep")
    if not (foundation.edge_along and foundation.edge_across):
        edge = show(max(max(each.edges) for each in anchorages), LENGTH, units)
        needs.append(f"reach {edge} from the column's centre")
    if any(each.tension_bars or any(each.shear_bars) for each in anchorages):
        needs.append("have anchor reinforcement")
    if needs:
        listed = " and ".join(filter(None, (", ".join(needs[:-1]), needs[-1])))
        h_ef = show(max(each.embedment for each in anchorages), LENGTH, units)
        yield (
            f"The foundations must hold the bases, whose rods are embedded up to {h_ef}. At the worst they "
            f"must {listed}. Each base's calculation and drawing give its own needs."
        )
    if foundation.shear == "by others":
        yield (
            "The bases have no shear lugs (loads.foundation.shear). Others must take the shear from each "
            f"plate at its own level: up to {show(max(max(base.shears) for base in bases), FORCE, units)}."
        )
