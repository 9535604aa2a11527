"""One set of sizes for a bay, and every check on it. It knows nothing of how the sizes were chosen."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from brbdetail.calc.check import Check
from brbdetail.calc.lazy import lazy
from brbdetail.designer.brace import core
from brbdetail.designer.candidate.brace import BraceCandidate, Sizes
from brbdetail.designer.candidate.gusset_factory import GussetFactory
from brbdetail.designer.candidate.section_cache import Memo, Sections, section_cache_for
from brbdetail.designer.gusset.gusset import Gusset
from brbdetail.designer.gusset.plate import BraceEndFootprint, Seat
from brbdetail.designer.model.bay import Bay, UndesignableError
from brbdetail.project.catalogue.materials import Tube
from brbdetail.project.settings import Settings


class UndesignableLegsError(UndesignableError):
    """Of an unequal pair, where the fault may lie with one leg alone. `faults` is by the leg's index."""

    def __init__(self, faults: Mapping[int, str]) -> None:
        super().__init__(*faults.values())
        self.faults = faults


class CandidateFactory(Memo):
    """Makes the pieces of a bay's candidates."""

    def __init__(self, bay: Bay, settings: Settings, final: bool = False) -> None:
        super().__init__()
        self.bay, self.settings, self.twins, self.joints = bay, settings, bay.symmetrical, bay.joints
        self.caches = tuple(section_cache_for(leg.request, settings, final) for leg in bay.legs)
        self.leg_criteria = tuple(cache.criteria for cache in self.caches)
        self.gusset_factories = [
            GussetFactory(
                tuple(Seat(self.leg_criteria[leg], bay.legs[leg].ends[end]) for leg, end in seats), others
            )
            for seats, others in zip(self.joints, bay.neighbours, strict=True)
        ]
        if self.twins and len(bay.legs) == 2:
            self.gusset_factories[1] = self.gusset_factories[0]
        found = {seat: (place, i) for place, seats in enumerate(self.joints) for i, seat in enumerate(seats)}
        self.seats = [(found[leg, 0], found[leg, 1]) for leg in range(len(bay.legs))]
        """For each leg's lower and upper end, which gusset holds it, and on which wing."""

    def candidate(self, sizes: tuple[Sizes, ...], spreads: tuple[float, ...]) -> "Candidate":
        return self.once((sizes, spreads), Candidate, self, sizes, spreads)

    def gussets(self, legs: list[Sections], spreads: tuple[float, ...]) -> tuple[Gusset, ...]:
        """Without a central stiffener, they are the same for every B_j that an end serves."""
        central = self.settings.gusset.stiffeners == "central"
        key: tuple[object, ...] = spreads, *[leg if central else leg.end for leg in legs]
        return self.once(key, self._gussets, legs, spreads)

    def _gussets(self, legs: list[Sections], spreads: tuple[float, ...]) -> tuple[Gusset, ...]:
        gussets = self._pushed(legs, spreads, [0.0] * len(legs))
        fixed = [core.fixed_length(leg.criteria, leg.end.L_w) for leg in legs]
        if not any(fixed):
            return gussets
        room = [
            leg.length - sum(gussets[place].wings[i].L_e for place, i in seats)
            for leg, seats in zip(self.bay.legs, self.seats, strict=True)
        ]
        pushes = [
            round((have - want) / 2, 6) if want else 0.0 for have, want in zip(room, fixed, strict=True)
        ]
        return self._pushed(legs, spreads, pushes)

    def _pushed(
        self, legs: list[Sections], spreads: tuple[float, ...], pushes: list[float]
    ) -> tuple[Gusset, ...]:
        arrivals = [
            BraceEndFootprint(leg.end.footprint, leg.prongs, push)
            for leg, push in zip(legs, pushes, strict=True)
        ]
        gussets = []
        for maker, seats, spread in zip(self.gusset_factories, self.joints, spreads, strict=True):
            cores, held = tuple([legs[n].core for n, _ in seats]), tuple([arrivals[n] for n, _ in seats])
            gussets.append(maker.gusset(cores, held, legs[seats[0][0]].t_g, spread))
        return tuple(gussets)


class Candidate:
    """A bay's braces and gussets. `spreads` lengthen each gusset beyond the least that holds its braces."""

    def __init__(
        self, factory: CandidateFactory, sizes: tuple[Sizes, ...], spreads: tuple[float, ...]
    ) -> None:
        self.bay, self._seats, self.sizes, self.spreads = factory.bay, factory.seats, sizes, spreads
        alike = factory.twins and sizes[0] == sizes[-1] and spreads[0] == spreads[len(sizes) - 1]
        if alike:
            self._legs = [factory.caches[-1].sections(*sizes[0][:4])] * len(sizes)
        else:
            self._legs = [cache.sections(*own[:4]) for cache, own in zip(factory.caches, sizes, strict=True)]
        self.gussets = factory.gussets(self._legs, spreads)
        self.distinct_braces = (self._brace(-1),) if alike else tuple(map(self._unlike, range(len(sizes))))
        self.standing = self.distinct_braces * len(sizes) if alike else self.distinct_braces
        """Its braces, of which twins are one object."""
        self.brace = self.standing[-1]
        """The last, which stands for both of a symmetrical pair."""

    def _brace(self, n: int) -> BraceCandidate:
        (lower, i), (upper, j) = self._seats[n]
        seats = (self.gussets[lower], i), (self.gussets[upper], j)
        return BraceCandidate(self.bay.legs[n], self.sizes[n], self._legs[n], seats)

    def _unlike(self, n: int) -> BraceCandidate:
        try:
            return self._brace(n)
        except UndesignableError as fault:
            raise UndesignableLegsError({n: str(fault)}) from None

    @lazy
    def braces(self) -> tuple[BraceCandidate, ...]:
        return *map(self._brace, range(len(self.sizes) - 1)), self.brace

    def mass(self, tubes: tuple[Tube, ...]) -> float:
        return sum(map(BraceCandidate.mass, self.standing, tubes)) + sum(
            [gusset.mass for gusset in self.gussets]
        )

    def checks(self, tubes: tuple[Tube, ...]) -> Iterator[Check]:
        """Every governing check that the choice of sizes can change. Twins give theirs once."""
        for brace, tube in dict.fromkeys(zip(self.standing, tubes, strict=True)):
            yield from brace.checks(tube)
        for gusset in dict.fromkeys(self.gussets):
            yield from gusset.checks()


class Choice(NamedTuple):
    """All that it takes to make a design again."""

    sizes: tuple[Sizes, ...]
    tubes: tuple[Tube, ...]
    spreads: tuple[float, ...]
