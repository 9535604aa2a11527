"""Gathers the braces and gussets that share a calculation, so that it is printed once."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar

from brbdetail.calc.check import Check, worst
from brbdetail.designer.model.brace_design import BraceDesign, EndDesign
from brbdetail.designer.model.gusset_design import GussetDesign
from brbdetail.designer.model.marks import natural
from brbdetail.designer.model.results import BraceResult, GussetResult, Results

VERIFICATION_ANCHOR = "verification"
_CASE = ", case "
Design = TypeVar("Design", BraceDesign, GussetDesign)
Place = TypeVar("Place", BraceResult, GussetResult)


@dataclass(frozen=True, eq=False)
class Group(Generic[Design, Place]):
    name: str
    """Its mark; with a case number where one mark has several calculations."""
    anchor: str
    design: Design
    places: tuple[Place, ...]


BraceGroup = Group[BraceDesign, BraceResult]
GussetGroup = Group[GussetDesign, GussetResult]


def checks_of(design: BraceDesign | GussetDesign) -> tuple[Check, ...]:
    """In the order that they are printed."""
    ends = design.ends if isinstance(design, BraceDesign) else ()
    return (*(check for end in ends for check in end.checks), *design.checks)


def _calculation(design: BraceDesign | GussetDesign) -> str:
    """Equal for designs that print the same numbers, such as the two legs of a symmetrical chevron."""
    ends = design.ends if isinstance(design, BraceDesign) else ()
    values = [value for holder in (design, *ends) for value in vars(holder.values).values()]
    sides = [side for check in checks_of(design) for side in (check.demand, check.capacity)]
    return " ".join([f"{round(value or 0, 9):.7g}" for value in (*values, *sides)])


def _grouped(entries: Iterable[tuple[str, Design, Place]], prefix: str) -> list[Group[Design, Place]]:
    by_object: dict[int, list[Place]] = {}
    by_value: dict[tuple[str, str], tuple[Design, list[Place]]] = {}
    for mark, design, place in entries:
        if id(design) not in by_object:
            by_object[id(design)] = by_value.setdefault((mark, _calculation(design)), (design, []))[1]
        by_object[id(design)].append(place)
    cases = Counter(mark for mark, _ in by_value)
    seen: Counter[str] = Counter()
    groups = []
    for number, ((mark, _), (design, places)) in enumerate(
        sorted(by_value.items(), key=lambda item: natural(item[0][0])), 1
    ):
        seen[mark] += 1
        name = mark if cases[mark] == 1 else f"{mark}{_CASE}{seen[mark]}"
        groups.append(Group(name, f"{prefix}{number}", design, tuple(places)))
    return groups


def without_case(name: str) -> str:
    """The name of a group, or a title that ends in one, less its case number."""
    return name.partition(_CASE)[0]


class Groups:
    def __init__(self, results: Results) -> None:
        self.braces = _grouped(((b.design.type, b.design, b) for b in results.braces if b.design), "brace")
        self.gussets = _grouped(((g.mark, g.design, g) for g in results.gussets), "gusset")
        self.of_brace = {brace.guid: group for group in self.braces for brace in group.places}
        self.of_gusset = {gusset.id: group for group in self.gussets for gusset in group.places}
        self._by_guid = {brace.guid: brace for brace in results.braces}

    @property
    def check_count(self) -> int:
        on_braces = sum(len(checks_of(group.design)) for group in self.braces)
        return on_braces + sum(len(group.design.checks) for group in self.gussets)

    def governing(self, group: GussetGroup) -> Check | None:
        """A gusset's one ratio: the highest of its own checks and of those at the brace ends on it."""
        ends = (end for place in group.places for _, end in self.ends_on(place))
        return worst((*group.design.checks, *(check for end in ends for check in end.checks)))

    def link(self, brace: BraceResult, check: Check) -> str:
        """The anchor of the working of one of the brace's checks, or of its gussets'."""
        assert brace.design is not None
        if check in brace.shell_checks:
            return VERIFICATION_ANCHOR
        holders = [(self.of_brace[brace.guid].anchor, checks_of(brace.design))]
        holders += [(self.of_gusset[gusset.id].anchor, gusset.design.checks) for gusset in brace.gussets]
        worked = (
            check_anchor(anchor, number)
            for anchor, checks in holders
            for number, own in enumerate(checks, 1)
            if own is check
        )
        return next(worked, holders[0][0])

    def ends_on(self, gusset: GussetResult) -> list[tuple[BraceResult, EndDesign]]:
        braces = [self._by_guid[guid] for guid in gusset.joint.braces if guid in self._by_guid]
        return [
            (brace, end)
            for brace in braces
            if brace.design
            for end, own in zip(brace.design.ends, brace.gussets, strict=False)
            if own.id == gusset.id
        ]


def check_anchor(section: str, number: int) -> str:
    return f"{section}-{number}"
