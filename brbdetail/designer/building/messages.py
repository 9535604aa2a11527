"""What to tell the user about one brace: why it fails, and what to watch if it passes."""

from collections.abc import Iterator

from brbdetail.calc.check import Check
from brbdetail.calc.terms import LENGTH
from brbdetail.designer import ends
from brbdetail.designer.candidate.fixed_dimensions import departures
from brbdetail.designer.model.brace_design import BraceDesign
from brbdetail.designer.model.gusset_design import GussetDesign
from brbdetail.designer.model.request import BraceRequest
from brbdetail.formulas.aisc import clauses
from brbdetail.frame.model import Brace
from brbdetail.project.dimensions import DIMENSIONS
from brbdetail.project.schedule.columns import ENDS
from brbdetail.project.settings import Settings
from brbdetail.project.text.units import show

_USUAL_STRAIN = 0.02
_SHORT_CURE = 60
"""Characters. Only the worst check's cure is given if it is longer."""


def failure(design: BraceDesign, gussets: tuple[GussetDesign, ...], fixed: bool) -> str:
    """Empty if every governing check passes."""
    places = [("", design.checks)]
    places += [(f" at the {name} end", end.checks) for name, end in zip(ENDS, design.ends, strict=True)]
    places += [(f" at the {name} gusset", gusset.checks) for name, gusset in zip(ENDS, gussets, strict=True)]
    failed: list[tuple[str, Check]] = [
        (where, c) for where, checks in places for c in checks if c.fails_design
    ]
    if not failed:
        return ""
    where, check = max(failed, key=lambda pair: pair[1].ratio)
    others = {c.id: c for _, c in failed if c.id != check.id}
    also = ", ".join(f"{id} ({c.cure})" if 0 < len(c.cure) <= _SHORT_CURE else id for id, c in others.items())
    return (
        f"{'With the fixed dimensions' if fixed else 'No design passes. In the closest'}, {check.id} "
        f"({check.title}) has a ratio of {max(check.ratio, 1.001):.3f}{where}. To cure it, {check.cure}."
        + (f" Also failing: {also}." if also else "")
    )


def cautions(
    brace: Brace,
    request: BraceRequest,
    design: BraceDesign,
    gussets: tuple[GussetDesign, ...],
    settings: Settings,
) -> Iterator[str]:
    values, units = design.values, settings.units
    for column, name, asked, built, _ in departures(request, design, gussets):
        theirs, ours = (show(value, DIMENSIONS[name].dim, units) for value in (asked, built))
        yield f"The schedule gives {column} as {theirs}, but the other dimensions make it {ours}."
    for check in design.checks:
        if check.id == "core-oversize" and not (check.passes or check.governs):
            yield (
                f"The fixed core is {values.Py / request.capacity - 1:.0%} stronger than asked. "
                "Everything is checked for the core as built."
            )
    for steel, thickness, what in (
        (design.steel, max(values.tc, values.tj), "core"),
        (gussets[0].steel, gussets[0].values.tg, "gusset"),
    ):
        if steel.max_thickness and thickness > steel.max_thickness + 0.01:
            yield (
                f"The {what} is thicker than the {show(steel.max_thickness, LENGTH, units)} up to which "
                f"{steel.name} keeps its yield stress."
            )
    if values.strain > _USUAL_STRAIN and not design.steel.backbone:
        yield (
            f"Its core strain is over {_USUAL_STRAIN:.0%}, where a core may harden past the ω and β that "
            f"were used ({clauses.ADJUSTED_STRENGTH}). Confirm them, or give the steel a backbone table."
        )
    alpha = request.length_ratio or settings.brace.length_ratio
    if request.stiffness and values.Keff > 1.02 * request.stiffness:
        yield (
            f"K_eff is {values.Keff / request.stiffness - 1:.0%} above the stiffness asked for, with the "
            "longest yielding length that fits."
        )
    elif alpha and not request.stiffness and values.alpha < alpha - 0.005:
        yield f"A length ratio of {alpha:g} was asked for, but only {values.alpha:.2f} fits."
    if settings.gusset.stiffeners == "central" and not ends.ENDS[design.connection].meets_central_stiffener:
        yield f"No central stiffener can continue a {design.connection} end, so its gussets have edge ones."
    if any(joint.kind == "middle" and not joint.held_sideways for joint in (brace.lower, brace.upper)):
        yield (
            "The model shows no slab or cross beam at its apex. The pass assumes the lateral bracing "
            "that the results state."
        )
