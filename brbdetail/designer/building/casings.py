"""Keeps a job to few casings."""

from collections import Counter, defaultdict
from dataclasses import replace

from brbdetail.designer.building.families import Sized
from brbdetail.designer.building.sizing_rounds import BayInstance
from brbdetail.designer.candidate.candidate import CandidateFactory, Choice
from brbdetail.designer.search.size_bay import passes, price_of
from brbdetail.project.catalogue.materials import Tube
from brbdetail.project.settings import Settings

_WORTH_ONE_CASING_FEWER = 0.03
"""The share by which the bays that change may become dearer."""
_CASINGS_TRIED = 3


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
