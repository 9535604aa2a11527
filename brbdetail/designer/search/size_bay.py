"""Chooses a bay's sizes: the cheapest that pass, or else the closest."""

import math
from collections.abc import Iterator
from functools import partial

from brbdetail.designer.candidate.candidate import Candidate, CandidateFactory, Choice, UndesignableLegsError
from brbdetail.designer.model.bay import UndesignableError
from brbdetail.designer.search import size_options
from brbdetail.designer.search.best_first import BestFirstSearch
from brbdetail.designer.search.judge import Stage
from brbdetail.designer.search.prices import Prices
from brbdetail.designer.search.trials import SpreadBay, Trials
from brbdetail.project.catalogue.materials import Tube

Verdict = tuple[float, float]
"""The worst ratio (1 if it passes), then the price: the less the better."""

_SPREADS = (50.0, 100.0, 200.0, 300.0)
_RESCUES = (100.0, 300.0, 600.0)
"""Where nothing passes, the search is run again with every gusset spread by each of these."""
_REPAIRS = 4
_MARGINS = (1.03, 1.15, 1.5)


def _drawn(factory: CandidateFactory, choice: Choice) -> Candidate | None:
    try:
        return factory.candidate(choice.sizes, choice.spreads)
    except UndesignableError:
        return None


def passes(factory: CandidateFactory, choice: Choice) -> bool:
    """Every check that the sizes can change. What a search has judged in this bay is not judged again."""
    if (candidate := _drawn(factory, choice)) is None:
        return False
    if len(set(choice.tubes)) > 1:
        return _worst_ratio(candidate, choice.tubes) <= 1
    return Trials(SpreadBay(factory, choice.spreads), (), {}).all_pass(candidate, choice.tubes[0])


def price_of(factory: CandidateFactory, choice: Choice) -> float:
    """Infinite if it cannot be drawn."""
    candidate, prices = _drawn(factory, choice), factory.once("prices", Prices, factory.settings.cost)
    return prices.candidate(candidate, choice.tubes) if candidate else math.inf


def _verdict(factory: CandidateFactory, choice: Choice) -> Verdict:
    candidate = _drawn(factory, choice)
    return _worst_ratio(candidate, choice.tubes) if candidate else math.inf, price_of(factory, choice)


def _worst_ratio(candidate: Candidate, tubes: tuple[Tube, ...]) -> float:
    return max(1.0, *(check.ratio for check in candidate.checks(tubes) if check.governs))


def _rescued(factory: CandidateFactory, stage: Stage, plates: list[float] | None) -> Choice | None:
    """Tries what the usual search leaves out, where its furthest candidates stopped at `stage`."""
    for spread in _RESCUES if stage >= Stage.PLATES and stage != Stage.LENGTHS else ():
        if choice := BestFirstSearch(factory, spread, {}, plates).cheapest():
            return choice
    return BestFirstSearch(factory, 0.0, {}, plates).cheapest(
        size_options.stocky_cores(factory.leg_criteria[-1])
    )


def cheapest(factory: CandidateFactory, plates: list[float] | None = None) -> Choice:
    """For a diagonal or a symmetrical pair: the cheapest that passes, or else the closest."""
    return factory.once(("cheapest", *(plates or ())), _cheapest, factory, plates)


def _cheapest(factory: CandidateFactory, plates: list[float] | None) -> Choice:
    """The checks that stop the furthest candidates are waived one by one until a design comes through.

    They are then held as near as they can be to the least ratios that were seen.
    """
    least: dict[str, float] = {}
    while True:
        search = BestFirstSearch(factory, 0.0, dict.fromkeys(least, math.inf), plates)
        if choice := search.cheapest():
            break
        nearest = search.judge.nearest
        if not least and (choice := _rescued(factory, nearest.stage if nearest else Stage.LENGTHS, plates)):
            return choice
        if nearest is None:
            raise search.trials.fault
        least[nearest.check_id] = nearest.ratio
    for margin in _MARGINS if least else ():
        allowed = {id: margin * ratio for id, ratio in least.items()}
        if closer := BestFirstSearch(factory, 0.0, allowed, plates).cheapest():
            return closer
    return choice


def _paired(one: Choice, two: Choice) -> Choice:
    spreads = one.spreads[0], two.spreads[0], max(one.spreads[2], two.spreads[2])
    return Choice((one.sizes[0], two.sizes[0]), (one.tubes[0], two.tubes[0]), spreads)


def _pairs_on(
    factory: CandidateFactory, halves: list[CandidateFactory], legs: list[Choice]
) -> Iterator[Choice]:
    """The two legs together. Where one then fails on the real gusset, it is sized again with that margin."""
    margins: tuple[dict[str, float], ...] = {}, {}
    for _ in range(_REPAIRS):
        yield (choice := _paired(*legs))
        try:
            braces, before = factory.candidate(choice.sizes, choice.spreads).braces, list(legs)
        except UndesignableError:
            return
        for n, (half, leg, margin) in enumerate(zip(halves, before, margins, strict=True)):
            mirrored = half.candidate(leg.sizes, leg.spreads).braces[-1]
            pairs = zip(braces[n].checks(leg.tubes[0]), mirrored.checks(leg.tubes[0]), strict=False)
            if short := {real.id: own.ratio / real.ratio for real, own in pairs if real.fails_design}:
                cores = sorted({leg.sizes[0].t_c, *size_options.core_thicknesses(half.leg_criteria[-1])})
                margin |= {id: min(share, margin.get(id, 1.0)) - 0.002 for id, share in short.items()}
                legs[n] = (
                    BestFirstSearch(half, leg.spreads[2], margin, [leg.sizes[0].t_g]).cheapest(cores) or leg
                )
        if legs == before:
            return


def _each_alone(halves: list[CandidateFactory]) -> list[Choice]:
    choices, faults = [], {}
    for leg, half in enumerate(halves):
        try:
            choices.append(cheapest(half))
        except UndesignableError as fault:
            faults[leg] = str(fault)
    if faults:
        raise UndesignableLegsError(faults)
    return choices


def _unequal_pair(factory: CandidateFactory) -> Choice:
    """Each leg is sized as half of a symmetrical pair, on the thinnest gusset that passes under both."""
    halves = [CandidateFactory(factory.bay.mirrored(index), factory.settings) for index in (0, 1)]
    alone = _each_alone(halves)
    fixed = [criteria.fixed["tg"] for criteria in factory.leg_criteria if "tg" in criteria.fixed]
    if len(set(fixed)) > 1:
        raise UndesignableError(
            "it shares a gusset with a brace whose tg is fixed at another value. Fix both alike"
        )
    thinnest = max(choice.sizes[0].t_g for choice in alone)
    tried: list[tuple[Verdict, Choice]] = []
    for t_g in (
        fixed[:1] or [t for t in factory.leg_criteria[0].stock.plates if t >= thinnest][:5] or [thinnest]
    ):
        legs = [
            own if own.sizes[0].t_g == t_g else cheapest(half, [t_g])
            for half, own in zip(halves, alone, strict=True)
        ]
        for choice in _pairs_on(factory, halves, legs):
            if (verdict := _verdict(factory, choice))[0] <= 1:
                return choice
            tried.append((verdict, choice))
    return min(tried, key=lambda pair: pair[0])[1]


def spread_where_cheaper(factory: CandidateFactory, choice: Choice) -> Choice:
    """A longer gusset may save the doubler or face plate that a short one needs."""
    candidate = factory.candidate(choice.sizes, choice.spreads)
    places = [place for place, gusset in enumerate(candidate.gussets) if gusset.member_plates]
    groups = [[place] for place in places]
    if factory.twins and len(choice.spreads) == 3:
        groups = [[place for place in places if (place < 2) == corner] for corner in (True, False)]
    for group in filter(None, groups):
        choice = _best(factory, choice, [_spread(choice, group, spread) for spread in _SPREADS])
    return choice


def _spread(choice: Choice, places: list[int], spread: float) -> Choice:
    return choice._replace(
        spreads=tuple(spread if n in places else old for n, old in enumerate(choice.spreads))
    )


def _best(factory: CandidateFactory, choice: Choice, options: list[Choice]) -> Choice:
    """The cheapest of them all that passes, or else the closest. Of equal ones, the first."""
    by_price = sorted((choice, *options), key=partial(price_of, factory))
    passing = next((one for one in by_price if passes(factory, one)), None)
    return passing or min(choice, *options, key=partial(_verdict, factory))


def size_bay(factory: CandidateFactory, start: Choice | None = None) -> Choice:
    """The cheapest choice that passes, or else the closest.

    `start` is its choice before its neighbours were known: those sizes stand if they still pass.
    """
    if start is None or not passes(factory, start):
        start = cheapest(factory) if factory.twins else _unequal_pair(factory)
    return spread_where_cheaper(factory, start)
