"""Keeps a job to few casings, and measures what making its braces alike has cost in steel."""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import replace

from brbdetail.designer.building.families import Sized, family_of, without_neighbours
from brbdetail.designer.building.sizing_rounds import BayInstance
from brbdetail.designer.candidate.candidate import CandidateFactory, Choice
from brbdetail.designer.model.bay import Bay, UndesignableError
from brbdetail.designer.model.results import Likeness, Results
from brbdetail.designer.search.size_bay import passes, price_of, size_bay
from brbdetail.parallel import run_all
from brbdetail.project.catalogue.materials import Tube
from brbdetail.project.settings import Settings

_WORTH_ONE_CASING_FEWER = 0.03
"""The share by which the bays that change may become dearer."""
_CASINGS_TRIED = 3
_MOST_COMPARED = 8
"""Different bays. A larger job is sampled."""


def share_casings(places: list[BayInstance], settings: Settings) -> None:
    """Where all the braces in one casing can take another that the job uses, for little more, they do.

    A casing changes nothing at the gussets, so no neighbour is affected.
    """
    users: dict[Tube, list[tuple[BayInstance, Sized]]] = defaultdict(list)
    for place in places if settings.cost.alike else ():
        if isinstance(place.sized, Sized) and len(set(place.sized.choice.tubes)) == 1:
            users[place.sized.choice.tubes[0]].append((place, place.sized))
    tubes = sorted(users, key=lambda tube: (tube.size, tube.wall, tube.name))
    kept: set[Tube] = set()
    for index, tube in enumerate(tubes):
        if tube in kept or any(leg.request.casing for place, _ in users[tube] for leg in place.bay.legs):
            continue
        bays = Counter((place.bay, sized.choice) for place, sized in users[tube])
        trials = [(CandidateFactory(bay, settings), choice, count) for (bay, choice), count in bays.items()]
        larger = tubes[index + 1 : index + 1 + _CASINGS_TRIED]
        if other := next((one for one in larger if _suits(one, trials)), None):
            kept.add(other)
            for place, sized in users[tube]:
                place.sized = replace(sized, choice=_in_casing(sized.choice, other))


def _in_casing(choice: Choice, tube: Tube) -> Choice:
    return choice._replace(tubes=(tube,) * len(choice.tubes))


def _suits(tube: Tube, trials: list[tuple[CandidateFactory, Choice, int]]) -> bool:
    """`trials` holds each different bay, its sizes, and how many there are of it."""
    before = sum(count * price_of(factory, choice) for factory, choice, count in trials)
    after = sum(count * price_of(factory, _in_casing(choice, tube)) for factory, choice, count in trials)
    return after <= (1 + _WORTH_ONE_CASING_FEWER) * before and all(
        passes(factory, _in_casing(choice, tube)) for factory, choice, _ in trials
    )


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


def apart_warnings(places: list[BayInstance]) -> dict[str, str]:
    """By GUID, for each brace that does not share the sizes of its family or its group."""
    found = {}
    for place in places:
        unlike = len({family_of(leg.request) for leg in place.bay.legs}) > 1
        for brace, leg in zip(place.braces, place.bay.legs, strict=True):
            others = f'the rest of group "{leg.request.group}"' if leg.request.group else "its family"
            if leg.request.group and unlike:
                found[brace.guid] = (
                    f"It shares a gusset with a brace of another design, so it is sized apart from {others}. "
                    "Put both braces in one group."
                )
            elif isinstance(place.sized, Sized) and place.sized.apart:
                found[brace.guid] = (
                    f"No one set of sizes passes both here and in {others}, so it has its own."
                )
    return found
