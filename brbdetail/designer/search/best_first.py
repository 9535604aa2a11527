"""Finds the cheapest sizes that pass in a diagonal or a symmetrical pair, and in any bays that share them.

The candidates that share a core, a joint depth and a gusset thickness are a *series*. Each series goes
through the steps below. Between steps it waits in a queue, at a lower bound on its price that each step
raises. So the first candidate to pass the last step is the cheapest, and dearer ones are never made.

1. `_seed` finds the thinnest gusset that holds, for each core and joint depth.
2. `_bound_casing` adds the cheapest casing that could do.
3. `_bound_reinforcement` adds what the beam and column need, and queues the next thicker gusset.
4. `_admit` runs the checks that no casing or joint width can mend.
5. `_try_casing` goes through the casings, cheapest first.
6. `_narrow_joint` bisects for the narrowest joint section that is stable in one of them.
7. `_decide` runs every check on one candidate.

Three facts prune the rest:

- the checks on a gusset do not depend on the joint section's width or on the casing;
- stability only gains from a wider neck and a stiffer casing, and loses little by a longer insert;
- where two gussets in a row are too thin, so is every thinner one.

The search reads only whether a check passes, so a new check needs no change here unless it breaks one.
"""

import heapq
import itertools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial

from brbdetail.designer.brace import casing
from brbdetail.designer.candidate.brace import Sizes
from brbdetail.designer.candidate.candidate import Candidate, CandidateFactory, Choice
from brbdetail.designer.search import size_options
from brbdetail.designer.search.prices import Prices
from brbdetail.designer.search.trials import SpreadBay, Trials
from brbdetail.project.catalogue.materials import Tube

_THICKER_PLATE_SAVES = 0.10
"""A thicker gusset needs a shorter lap, and so can be cheaper: by no more than this share of the price of
the gussets and the ends."""
_LONG_INSERT_COSTS = 1.015
"""A longer insert draws more of Takeuchi's drift moment, which can raise a ratio by up to this factor."""
_PATIENCE = 4
"""After this many casings have failed, try two stiff ones: if they fail too, none will do."""
_MIDDLING = 2.5
"""The less stiff of those two has this many times the inertia of the last that failed."""
_MOST_REFUSALS = 60
"""A series is given up when this many of its stable candidates have failed some other check."""


@dataclass
class _Series:
    """The candidates with one core, joint depth and gusset thickness."""

    first: Candidate
    """The one with the narrowest joint, which is the cheapest."""
    widths: list[float]
    tubes: list[int]
    """The casings that could do, cheapest first, as indices into the `CasingOptions`."""
    casing_prices: list[float]
    """Of the first's casings, for each of `tubes`."""
    cores: float
    """The price of the first's braces, without their casings and their ends' work."""
    braces: float
    """The same with that work."""
    price: float
    """Of the first, without its casings."""
    least_casing: float
    """The first of `casing_prices` whose tube passes its own checks."""
    unstable: list[tuple[float, float]] = field(default_factory=list)
    """Each (B_j, I_sc) that was not stable with the longest insert."""
    refusals: int = 0

    @property
    def sizes(self) -> Sizes:
        return self.first.sizes[0]


class BestFirstSearch:
    """`allowed` gives checks, by id, a limit other than 1. `plates` are the gusset thicknesses to try.

    The sizes must pass in each of the `others` too, but it is the first bay's price that counts.
    """

    def __init__(
        self,
        factory: CandidateFactory,
        spread: float,
        allowed: Mapping[str, float],
        plates: list[float] | None,
        others: Sequence[SpreadBay] = (),
    ) -> None:
        self._prices = Prices(factory.settings.cost)
        self.trials = Trials(SpreadBay(factory, (spread,) * len(factory.bay.joints)), others, allowed)
        self.judge = self.trials.judge
        self._sections, self._legs = factory.caches[-1], len(factory.bay.legs)
        self._criteria = criteria = self._sections.criteria
        self._plates = plates or size_options.gusset_thicknesses(criteria)
        self._casings, self._inserts = size_options.casing_options(criteria), size_options.inserts(criteria)
        self._queue: list[tuple[float, int, Callable[[], Choice | None]]] = []
        self._arrivals = itertools.count()

    def cheapest(self, cores: list[float] | None = None) -> Choice | None:
        """Among these core thicknesses, or else the usual ones. None if nothing passes."""
        guess = len(self._plates) // 3
        for t_c in size_options.core_thicknesses(self._criteria) if cores is None else cores:
            for D_j in size_options.joint_depths(self._criteria):
                guess = self._seed(t_c, D_j, guess)
        while self._queue:
            _, _, next_step = heapq.heappop(self._queue)
            if choice := next_step():
                self._queue.clear()  # it refers back to this search, and would keep it all in memory
                return choice
        return None

    def _wait(self, bound: float, next_step: Callable[..., Choice | None], *arguments: object) -> None:
        work: Callable[[], Choice | None] = partial(next_step, *arguments)
        heapq.heappush(self._queue, (bound, next(self._arrivals), work))

    def _wait_early(self, series: _Series, next_step: Callable[..., None], *arguments: object) -> None:
        """At the least that this series, or one with a thicker gusset, can cost."""
        saving = _THICKER_PLATE_SAVES * (series.price - series.cores)
        self._wait(series.price + series.least_casing - saving, next_step, *arguments)

    # Step 1

    def _seed(self, t_c: float, D_j: float, guess: int) -> int:
        """Queues the thinnest gussets that hold, looking first at `guess`, and returns the next guess.

        A thinner plate gets a longer lap, and may pass where the next did not. Two failures end the descent.
        """
        thinnest, misses = guess, -len(self._plates)
        for index in range(guess, len(self._plates)):
            if self._queued_if_thick_enough(t_c, D_j, index, thicker=index + 1):
                thinnest, misses = index, index - guess
                break
        for index in reversed(range(guess)):
            if misses >= 2:
                break
            misses += 1
            if self._queued_if_thick_enough(t_c, D_j, index, thicker=None):
                thinnest, misses = index, 0
        return thinnest

    def _queued_if_thick_enough(self, t_c: float, D_j: float, index: int, thicker: int | None) -> bool:
        first = self._narrowest(t_c, D_j, self._plates[index])
        if first is None or not self.trials.plates_pass(first):
            return False
        self._queue_series(first, thicker)
        return True

    def _narrowest(self, t_c: float, D_j: float, t_g: float) -> Candidate | None:
        """The candidate with the narrowest joint whose sections pass."""
        for B_j in size_options.joint_widths(self._criteria, self._sections.core_section(t_c, t_g), D_j):
            if self.trials.sections_pass(self._sections.sections(t_c, t_g, D_j, B_j)):
                return self.trials.make(Sizes(t_c, t_g, D_j, B_j, self._inserts[0]))
        return None

    def _queue_series(self, first: Candidate, thicker: int | None) -> None:
        """`thicker` is the index of the next plate to try, where that falls to this series."""
        brace, L_sc = first.brace, first.brace.lengths.L_sc
        widths = size_options.joint_widths(self._criteria, brace.core, brace.joint.D_j)
        inertia = casing.least_inertia(brace.core, L_sc) / self.judge.allowed.get(casing.BUCKLING, 1.0)
        prices, tubes = self._casings.casings(brace.core, brace.joint, L_sc, inertia, self._legs)
        bare = self._prices.bare_brace(brace)
        cores, braces = self._legs * (bare - self._prices.ends(brace)), self._legs * bare
        price = braces + sum(map(self._prices.bare_gusset, first.gussets))
        widths = widths[widths.index(brace.joint.B_j) :]
        series = _Series(first, widths, tubes, prices, cores, braces, price, prices[0])
        self._wait_early(series, self._bound_casing, series, thicker)

    # Steps 2 and 3

    def _bound_casing(self, series: _Series, thicker: int | None) -> None:
        for price, index in zip(series.casing_prices[:_PATIENCE], series.tubes, strict=False):
            series.least_casing = price
            if self.trials.tube_could_do(series.first.brace, self._casings.tubes[index]):
                break
        self._wait_early(series, self._bound_reinforcement, series, thicker)

    def _bound_reinforcement(self, series: _Series, thicker: int | None) -> None:
        series.price = series.braces + sum(map(self._prices.gusset, series.first.gussets))
        self._wait(series.price + series.least_casing, self._admit, series)
        if thicker is not None:
            self._wait_early(series, self._queue_thicker, series.sizes, thicker)

    def _queue_thicker(self, sizes: Sizes, start: int) -> None:
        for index in range(start, len(self._plates)):
            if first := self._narrowest(sizes.t_c, sizes.D_j, self._plates[index]):
                self._queue_series(first, index + 1)
                return

    # Step 4

    def _admit(self, series: _Series) -> None:
        """The necks must hold with the widest joint and the longest insert, where they turn least."""
        trials, first, widths = self.trials, series.first, series.widths
        if not (trials.plates_pass(first) and trials.ends_pass(first)):
            return
        stiffest = trials.make(series.sizes._replace(B_j=widths[-1], insert=self._inserts[-1]))
        samples = (
            trials.make(series.sizes._replace(B_j=B_j, insert=insert))
            for B_j in (widths[0], widths[len(widths) // 2], widths[-1])
            for insert in self._inserts
        )
        if (
            (stiffest is None or trials.necks_pass(stiffest))
            and trials.edges_pass(first)
            and any(trials.lengths_pass(sample) for sample in samples if sample)
        ):
            self._try_casing(series, 0)

    # Step 5

    def _try_casing(self, series: _Series, place: int) -> None:
        """The casing at this place in the series' list. It then queues the next that could be stable."""
        if series.refusals >= _MOST_REFUSALS:
            return
        index = series.tubes[place]
        tube = self._casings.tubes[index]
        widths = self._widths_in(series, tube)
        if self.trials.tube_passes(series.first, tube):
            if self._could_be_stable(series, widths[-1], tube):
                self._narrow_joint(series, widths, 0, len(widths) - 1, tube)
            else:
                series.unstable.append((widths[-1], self._casings.inertias[index]))
                if len(series.unstable) == _PATIENCE and not self._any_casing_could_do(series):
                    return
        self._queue_next_casing(series, place + 1)

    def _queue_next_casing(self, series: _Series, start: int) -> None:
        for place, index in enumerate(series.tubes[start:], start):
            B_j, inertia = (
                self._widths_in(series, self._casings.tubes[index])[-1],
                self._casings.inertias[index],
            )
            if not any(B_j <= width and inertia <= stiffness for width, stiffness in series.unstable):
                self._wait(series.price + series.casing_prices[place], self._try_casing, series, place)
                return

    def _any_casing_could_do(self, series: _Series) -> bool:
        """The stiffest may fail under its own weight where a middling one does not, so both are tried."""
        inertias, (_, failed) = self._casings.inertias, series.unstable[-1]
        stiffest = max(series.tubes, key=inertias.__getitem__)
        middling = next((index for index in series.tubes if inertias[index] >= _MIDDLING * failed), stiffest)
        return any(
            self._could_be_stable(series, series.widths[-1], self._casings.tubes[index])
            for index in (stiffest, middling)
        )

    def _widths_in(self, series: _Series, tube: Tube) -> list[float]:
        room = size_options.widest_joint(self._criteria, tube, series.sizes.t_c)
        return [B_j for B_j in series.widths if B_j <= room] or series.widths[:1]

    def _could_be_stable(self, series: _Series, B_j: float, tube: Tube) -> bool:
        """With any insert. Sizes that leave no yielding length prove nothing about smaller ones."""
        candidate = self.trials.make(series.sizes._replace(B_j=B_j, insert=self._inserts[-1]))
        return candidate is None or self.trials.stable(candidate, tube, _LONG_INSERT_COSTS)

    # Step 6

    def _narrow_joint(self, series: _Series, widths: list[float], low: int, high: int, tube: Tube) -> None:
        """Between `widths[low]` and `widths[high]`. It waits again whenever the bound rises."""
        while low < high:
            middle = (low + high) // 2
            if self._could_be_stable(series, widths[middle], tube):
                high = middle
                continue
            low = middle + 1
            if cheapest := self.trials.make(series.sizes._replace(B_j=widths[low])):
                bound = self._prices.candidate(cheapest, (tube,) * self._legs)
                self._wait(bound, self._narrow_joint, series, widths, low, high, tube)
                return
        for insert in self._inserts:
            self._queue_candidate(series, insert, widths[low:], tube)

    def _queue_candidate(self, series: _Series, insert: float, widths: list[float], tube: Tube) -> None:
        """The one with the first of these widths, at its true price."""
        if not widths or series.refusals >= _MOST_REFUSALS:
            return
        if candidate := self.trials.make(series.sizes._replace(B_j=widths[0], insert=insert)):
            self._wait(
                self._prices.candidate(candidate, (tube,) * self._legs),
                self._decide,
                series,
                candidate,
                widths[1:],
                tube,
            )

    # Step 7

    def _decide(self, series: _Series, candidate: Candidate, wider: list[float], tube: Tube) -> Choice | None:
        """The cheapest that is left: it wins if it passes everything."""
        if self.trials.all_pass(candidate, tube):
            return Choice(candidate.sizes, (tube,) * self._legs, candidate.spreads)
        series.refusals += 1
        self._queue_candidate(series, candidate.brace.sizes.insert, wider, tube)
        return None
