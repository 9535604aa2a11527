"""Measures what making a job's braces alike has cost in steel."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from brbdetail.designer.building.families import Sized, without_neighbours
from brbdetail.designer.building.sizing_rounds import BayInstance
from brbdetail.designer.candidate.candidate import CandidateFactory, Choice
from brbdetail.designer.model.bay import Bay, UndesignableError
from brbdetail.designer.model.results import Likeness, Results
from brbdetail.designer.search.size_bay import passes, price_of, size_bay
from brbdetail.parallel import run_all
from brbdetail.project.settings import Settings

_MOST_COMPARED = 8
"""Different bays. A larger job is sampled."""


def with_likeness(finish: Callable[[], Results], places: list[BayInstance], settings: Settings) -> Results:
    """The results that `finish` makes, while any other processes size each bay by itself for least mass.

    Both are weighed without the bay's neighbours, which cost the same either way.
    """
    grouped = any(leg.request.group for place in places for leg in place.bay.legs)
    if settings.cost.objective == "mass" and not (settings.cost.alike or grouped):
        return finish()
    sized = [
        (without_neighbours(place.bay), place.sized) for place in places if isinstance(place.sized, Sized)
    ]
    choices = {bay: own.choice for bay, own in sized}
    bays = Counter(bay for bay, _ in sized)
    sampled = len(bays) > _MOST_COMPARED
    if sampled:
        each = sorted(bays.elements(), key=lambda bay: bay.legs[-1].request.capacity)
        bays = Counter(each[(2 * n + 1) * len(each) // (2 * _MOST_COMPARED)] for n in range(_MOST_COMPARED))
    jobs, finished = [(bay, choices[bay], settings) for bay in bays], list[Results]()
    masses = run_all(_masses, jobs, _MOST_COMPARED, meanwhile=lambda: finished.append(finish()))
    ours, lightest = (
        sum(count * pair[n] for count, pair in zip(bays.values(), masses, strict=True)) for n in (0, 1)
    )
    return replace(finished[0], likeness=Likeness(ours / lightest - 1, sampled) if lightest else None)


def _masses(bay: Bay, choice: Choice, settings: Settings) -> tuple[float, float]:
    """Of the bay's braces and gussets as chosen, and at their lightest. Nil for a bay that fails."""
    factory = CandidateFactory(bay, settings)
    if not passes(factory, choice):
        return 0.0, 0.0
    ours = factory.candidate(choice.sizes, choice.spreads).mass(choice.tubes)
    legs = tuple(replace(leg, request=replace(leg.request, strongest=None)) for leg in bay.legs)
    by_mass = replace(settings, cost=replace(settings.cost, objective="mass", alike=False))
    free = CandidateFactory(replace(bay, legs=legs), by_mass)
    try:
        lightest = size_bay(free)
    except UndesignableError:
        return ours, ours
    return ours, min(price_of(free, lightest), ours) if passes(free, lightest) else ours
