"""Makes the candidates of one search, and puts each stage's checks to the judge."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import chain
from typing import NamedTuple

from brbdetail.calc.check import Check
from brbdetail.designer.candidate.brace import BraceCandidate, Sizes
from brbdetail.designer.candidate.candidate import Candidate, CandidateFactory
from brbdetail.designer.candidate.section_cache import Sections
from brbdetail.designer.model.bay import UndesignableError
from brbdetail.designer.search.judge import Judge, Stage
from brbdetail.project.catalogue.materials import Tube


class SpreadBay(NamedTuple):
    """A bay, and how far each of its gussets is lengthened."""

    factory: CandidateFactory
    spreads: tuple[float, ...]

    def candidate(self, sizes: Sizes) -> Candidate:
        """With these sizes in every leg."""
        return self.factory.candidate((sizes,) * len(self.factory.bay.legs), self.spreads)


class Trials:
    """A candidate of the `first` bay passes a stage if its sizes pass there and in all the `others`."""

    def __init__(self, first: SpreadBay, others: Sequence[SpreadBay], allowed: Mapping[str, float]) -> None:
        self._first, self._others = first, others
        self.judge = Judge(allowed, first.factory.once("findings", dict))
        self.fault = UndesignableError("no stock plate suits its force. Add sizes to the project's stock")
        """Why the last candidate that could not even be drawn could not."""

    def make(self, sizes: Sizes) -> Candidate | None:
        return self._make_in(self._first, sizes)

    def _make_in(self, bay: SpreadBay, sizes: Sizes) -> Candidate | None:
        try:
            return bay.candidate(sizes)
        except UndesignableError as fault:
            self.fault = fault.with_traceback(None)
            return None

    def _everywhere(self, candidate: Candidate) -> Iterator[Candidate]:
        """It, then its sizes in each other bay where they can be drawn."""
        yield candidate
        yield from filter(None, (self._make_in(bay, candidate.sizes[0]) for bay in self._others))

    def _each_brace(self, candidate: Candidate, passes: Callable[[BraceCandidate], bool]) -> bool:
        return all(all(map(passes, one.distinct_braces)) for one in self._everywhere(candidate))

    def sections_pass(self, sections: Sections) -> bool:
        passes = self.judge.passes
        return passes(Stage.SECTIONS, sections, sections.checks) and passes(
            Stage.SLOTS, sections, sections.slot_checks
        )

    def plates_pass(self, candidate: Candidate) -> bool:
        return self._each_brace(candidate, self._plates_hold)

    def _plates_hold(self, brace: BraceCandidate) -> bool:
        return all(
            self.judge.passes(Stage.PLATES, (brace.end, brace.wings[end]), partial(brace.plate_checks, end))
            for end in (1, 0)
        )

    def ends_pass(self, candidate: Candidate) -> bool:
        return self._each_brace(candidate, lambda b: self.judge.passes(Stage.ENDS, b.end, b.end.checks))

    def necks_pass(self, candidate: Candidate) -> bool:
        return self._each_brace(candidate, self._necks_hold)

    def _necks_hold(self, brace: BraceCandidate) -> bool:
        checks = chain(brace.neck_checks(1, self.judge.exact), brace.neck_checks(0, self.judge.exact))
        return self.judge.passes(Stage.NECKS, brace, lambda: checks)

    def edges_pass(self, candidate: Candidate) -> bool:
        gussets = (gusset for one in self._everywhere(candidate) for gusset in one.gussets)
        return all(self.judge.passes(Stage.EDGES, gusset, gusset.checks) for gusset in gussets)

    def lengths_pass(self, candidate: Candidate) -> bool:
        return self._each_brace(candidate, lambda b: self.judge.passes(Stage.LENGTHS, b, b.length_checks))

    def tube_could_do(self, brace: BraceCandidate, tube: Tube) -> bool:
        """As `tube_passes`, for a bound on the price: on one brace, and with no refusal recorded."""
        checks = partial(brace.tube_checks, tube)
        return not self.judge.refusal(Stage.STABILITY, ("tube", brace, tube.name), checks)

    def tube_passes(self, candidate: Candidate, tube: Tube) -> bool:
        """What the tube must meet whatever the joint section."""

        def holds(brace: BraceCandidate) -> bool:
            return self.judge.passes(
                Stage.STABILITY, ("tube", brace, tube.name), partial(brace.tube_checks, tube)
            )

        return self._each_brace(candidate, holds)

    def stable(self, candidate: Candidate, tube: Tube, slack: float = 1.0) -> bool:
        def holds(brace: BraceCandidate) -> bool:
            def checks() -> Iterator[Check]:
                return brace.stability_checks(brace.stability_model(tube, self.judge.exact))

            return self.judge.passes(Stage.STABILITY, (brace, tube.name), checks, slack)

        return self._each_brace(candidate, holds) and self.necks_pass(candidate)

    def all_pass(self, candidate: Candidate, tube: Tube) -> bool:
        """Every governing check in every bay, with those that are likeliest to fail first."""

        def casing_holds(brace: BraceCandidate) -> bool:
            return self.judge.passes(Stage.CASINGS, (brace, tube.name), partial(brace.casing_checks, tube))

        return (
            all(self._make_in(bay, candidate.sizes[0]) for bay in self._others)
            and self.lengths_pass(candidate)
            and self.stable(candidate, tube)
            and self._each_brace(candidate, casing_holds)
            and self._each_brace(candidate, lambda brace: self.sections_pass(brace.sections))
            and self.ends_pass(candidate)
            and self.plates_pass(candidate)
            and self.edges_pass(candidate)
        )
