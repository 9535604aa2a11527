"""Sizes a building's bays family by family. A family is the braces of one capacity, or of one group."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

from brbdetail.analysis.results import BraceStrength
from brbdetail.designer.building.neighbours import Reach, reach_of
from brbdetail.designer.candidate.candidate import CandidateFactory, Choice, UndesignableLegsError
from brbdetail.designer.model.bay import Bay, Neighbours, UndesignableError
from brbdetail.designer.model.request import BraceRequest
from brbdetail.designer.search.size_bay import passes, size_bay
from brbdetail.designer.search.size_family import SharedSizes, size_family
from brbdetail.parallel import run_all
from brbdetail.project.settings import Settings

Progress = Callable[[str], None]
Family = tuple[Bay, ...]
_FAMILIES_A_PROCESS = 5
_FORMULA_FAULTS = (ArithmeticError, ValueError)


@dataclass(frozen=True)
class Sized:
    choice: Choice
    reaches: tuple[Reach, ...]
    strengths: tuple[BraceStrength, ...]
    strains: tuple[float, ...]
    passes: bool
    """Every check that the sizes can change."""
    apart: bool = False
    """It could not share its family's sizes."""


@dataclass(frozen=True)
class Undrawn:
    """A bay in which nothing can be drawn."""

    reasons: tuple[str, ...] = ()
    """For each leg. It is blank for one whose only fault is its partner's."""


class _SizedFamily(NamedTuple):
    shared: SharedSizes | None
    bays: dict[Bay, Sized | Undrawn]


def family_of(request: BraceRequest) -> Hashable:
    """ω, β and drift may differ within a family, and so may the capacity within a group."""
    made = request.connection, request.steel.name, request.fixed, request.casing
    return (request.group or round(request.capacity), *made)


def with_groups(requests: Mapping[str, BraceRequest]) -> dict[str, BraceRequest]:
    """Each brace of a group takes its ends from the strongest."""

    def force(request: BraceRequest) -> float:
        return request.capacity * request.steel.omega * request.steel.beta

    strongest = {family_of(one): one for one in sorted(requests.values(), key=force) if one.group}
    return {
        guid: replace(one, strongest=top)
        if one.group and force(top := strongest[family_of(one)]) > force(one)
        else one
        for guid, one in requests.items()
    }


def families_of(bays: Iterable[Bay], settings: Settings) -> list[Family]:
    """The strongest first. A pair of unlike braces is a family by itself."""
    found: dict[Hashable, list[Bay]] = defaultdict(list)
    for bay in dict.fromkeys(bays):
        kinds = {family_of(leg.request) for leg in bay.legs}
        shares = len(kinds) == 1 and (settings.cost.alike or bay.legs[0].request.group)
        found[kinds.pop() if shares else bay].append(bay)
    return sorted(map(tuple, found.values()), key=lambda family: -family[0].legs[-1].request.capacity)


class FamilySizer:
    """Remembers what it has sized, as a building is sized in several rounds."""

    def __init__(self, settings: Settings, progress: Progress) -> None:
        self._settings, self._progress = settings, progress
        self._known: dict[Family, _SizedFamily] = {}

    def size(self, bays: Iterable[Bay]) -> dict[Bay, Sized | Undrawn]:
        """Each family is sized without its neighbours first. Those sizes stand if they pass among them."""
        families = families_of(bays, self._settings)
        alone = {family: tuple(dict.fromkeys(map(without_neighbours, family))) for family in families}
        self._size(alone.values(), lambda _: None, _FAMILIES_A_PROCESS)
        self._size(families, lambda family: self._known[alone[family]], 3 * _FAMILIES_A_PROCESS)
        return {bay: sized for family in families for bay, sized in self._known[family].bays.items()}

    def _size(
        self, families: Iterable[Family], start: Callable[[Family], _SizedFamily | None], batch: int
    ) -> None:
        if todo := [family for family in dict.fromkeys(families) if family not in self._known]:
            self._progress(f"Sizing {sum(map(len, todo))} different bays")
            jobs = [(family, self._settings, start(family)) for family in todo]
            self._known.update(zip(todo, run_all(_size_family, jobs, batch), strict=True))


def without_neighbours(bay: Bay) -> Bay:
    """With only what is known of its neighbours before any is sized."""
    return replace(bay, neighbours=tuple(Neighbours(shares_twist=n.shares_twist) for n in bay.neighbours))


def _size_family(family: Family, settings: Settings, start: _SizedFamily | None) -> _SizedFamily:
    """Neighbours only add to a bay's load, so one that failed without them keeps its closest sizes."""
    factories = {bay: CandidateFactory(bay, settings) for bay in family}
    before = {bay: start.bays[without_neighbours(bay)] for bay in family} if start else {}
    hopeless = {bay: own for bay, own in before.items() if isinstance(own, Undrawn) or not own.passes}
    choices = {bay: own.choice for bay, own in hopeless.items() if isinstance(own, Sized)}
    members = [bay for bay in family if bay not in hopeless]
    shared: SharedSizes | None = None
    together = len(members) > 1 or any(_is_pair_of_one_family(bay, settings) for bay in members)
    if together:
        with suppress(*_FORMULA_FAULTS):  # the bay at fault then says so, when it is sized by itself
            shared, found = size_family([factories[bay] for bay in members], start.shared if start else None)
            choices |= {bay: choice for bay, choice in zip(members, found, strict=True) if choice}
    bays = {
        bay: _sized(factory, choices.get(bay), before.get(bay), apart=together and bay not in choices)
        for bay, factory in factories.items()
    }
    return _SizedFamily(shared or _own_sizes(bays), bays)


def _is_pair_of_one_family(bay: Bay, settings: Settings) -> bool:
    """Its legs are to be alike, though their ends are not."""
    first, last = bay.legs[0].request, bay.legs[-1].request
    return (
        not bay.symmetrical
        and family_of(first) == family_of(last)
        and bool(settings.cost.alike or first.group)
    )


def _own_sizes(bays: dict[Bay, Sized | Undrawn]) -> SharedSizes | None:
    """A bay that is alone in its family may turn out to be several, once its neighbours are known."""
    sized = next(iter(bays.values()))
    return SharedSizes(sized.choice.sizes[0], sized.choice.tubes[0]) if isinstance(sized, Sized) else None


def _sized(
    factory: CandidateFactory, choice: Choice | None, before: Sized | Undrawn | None, apart: bool
) -> Sized | Undrawn:
    """Without a `choice`, the bay is sized by itself."""
    if choice is None and isinstance(before, Undrawn):
        return before
    legs = range(len(factory.bay.legs))
    try:
        choice = choice or size_bay(factory, before.choice if isinstance(before, Sized) else None)
        candidate = factory.candidate(choice.sizes, choice.spreads)
    except UndesignableError as fault:
        faults = fault.faults if isinstance(fault, UndesignableLegsError) else dict.fromkeys(legs, str(fault))
        return Undrawn(tuple(f"No BRB can be drawn here: {faults[n]}." if n in faults else "" for n in legs))
    except _FORMULA_FAULTS as fault:
        why = f"Its geometry or fixed dimensions are outside what the formulas cover ({fault}). Check them."
        return Undrawn((why,) * len(legs))
    return Sized(
        choice,
        tuple(map(reach_of, candidate.gussets)),
        tuple(BraceStrength(b.core.A_c, b.core.P_y, b.core.T_max, b.core.P_max) for b in candidate.braces),
        tuple(brace.strain for brace in candidate.braces),
        passes(factory, choice),
        apart,
    )
