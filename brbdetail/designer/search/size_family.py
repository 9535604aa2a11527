"""Gives the bays of a family one set of sizes: the cheapest that passes in them all.

The sizes are found for the strongest and longest brace, and then tried in every bay. A bay where they fail
joins the search, which is run again. A bay that no shared sizes suit is sized by itself.
"""

from collections.abc import Sequence
from typing import NamedTuple

from brbdetail.designer.candidate.brace import Sizes
from brbdetail.designer.candidate.candidate import CandidateFactory, Choice
from brbdetail.designer.model.bay import Bay, Leg, UndesignableError
from brbdetail.designer.search import size_options
from brbdetail.designer.search.best_first import BestFirstSearch
from brbdetail.designer.search.size_bay import cheapest, passes, size_bay, spread_where_cheaper
from brbdetail.designer.search.trials import SpreadBay
from brbdetail.project.catalogue.materials import Tube


class SharedSizes(NamedTuple):
    sizes: Sizes
    tube: Tube

    def choice_in(self, bay: SpreadBay) -> Choice:
        legs = len(bay.factory.bay.legs)
        return Choice((self.sizes,) * legs, (self.tube,) * legs, bay.spreads)

    def passes_in(self, bay: SpreadBay) -> bool:
        return passes(bay.factory, self.choice_in(bay))


class FamilyChoice(NamedTuple):
    shared: SharedSizes | None
    choices: list[Choice | None]
    """For each bay: None if it must be sized by itself."""


def size_family(factories: Sequence[CandidateFactory], start: SharedSizes | None = None) -> FamilyChoice:
    """`start` is the choice before the bays' neighbours were known: it stands if it still passes."""
    members = [SpreadBay(factory, (0.0,) * len(factory.bay.joints)) for factory in factories]
    members.sort(key=lambda member: _rank(max(member.factory.bay.legs, key=_rank)), reverse=True)
    shared = start if start and all(map(start.passes_in, members)) else None
    while members and shared is None:
        shared, members = _sizes_for(members)
    choices = {
        one.factory: spread_where_cheaper(one.factory, shared.choice_in(one)) for one in members if shared
    }
    return FamilyChoice(shared, [choices.get(factory) for factory in factories])


def _rank(leg: Leg) -> tuple[float, ...]:
    """Highest for the brace that is likeliest to govern. Of equal ones, that is one whose apex must reach
    through a slab, and then the one on the lightest members."""
    slab = sum(end.slab for end in leg.ends if end.kind == "middle")
    members = (member for end in leg.ends for member in (end.beam, end.column) if member)
    return leg.request.capacity, leg.length, slab, -sum(member.section.area for member in members)


def _symmetrical(bay: Bay) -> Bay:
    return bay.mirrored(max((0, 1), key=lambda index: _rank(bay.legs[index])))


def _sizes_for(members: list[SpreadBay]) -> tuple[SharedSizes | None, list[SpreadBay]]:
    """The sizes, and the members that they suit. If the first can have none, it alone is left out."""
    first = members[0].factory
    lead = first if first.twins else CandidateFactory(_symmetrical(first.bay), first.settings)
    try:
        choice = cheapest(lead)
    except UndesignableError:
        return None, members[1:]
    if not passes(lead, choice):
        return None, members[1:]

    shared, binding = SharedSizes(choice.sizes[0], choice.tubes[0]), list[SpreadBay]()
    cores = sorted({shared.sizes.t_c, *size_options.core_thicknesses(lead.leg_criteria[-1])})

    def with_bay(member: SpreadBay) -> SharedSizes | None:
        found = BestFirstSearch(lead, choice.spreads[0], {}, None, [*binding, member]).cheapest(cores)
        return SharedSizes(found.sizes[0], found.tubes[0]) if found else None

    members = [SpreadBay(first, choice.spreads), *members[1:]]
    while failing := next((member for member in members if not shared.passes_in(member)), None):
        members.remove(failing)
        found = with_bay(failing)
        if not found and (longer := _with_longer_gussets(failing)):
            failing, found = longer, with_bay(longer)
        if found:
            shared = found
            binding.append(failing)
    return shared, [*binding, *members]


def _with_longer_gussets(member: SpreadBay) -> SpreadBay | None:
    """As long as the bay needs them by itself, if that is longer and it then passes."""
    try:
        own = size_bay(member.factory)
    except UndesignableError:
        return None
    helps = own.spreads != member.spreads and passes(member.factory, own)
    return member._replace(spreads=own.spreads) if helps else None
