"""Writes out the working of checks and values from their traced terms, each step once in a section."""

from collections import Counter, deque
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import starmap
from operator import attrgetter
from typing import cast

from brbdetail.calc.check import NO_CAPACITY, Check
from brbdetail.calc.terms import NUMBER, Dim, Term, given, tracing
from brbdetail.project.settings import Units
from brbdetail.report.maths import equation_line
from brbdetail.report.maths.expression_shape import NAMED, Expression, Form, Shape, expression_of, forms_of
from brbdetail.report.maths.notation import line
from brbdetail.report.maths.number_format import (
    base_unit,
    quantity,
    ratio_text,
    rounded,
    working_text,
)
from brbdetail.report.model.document import (
    Block,
    Cell,
    CheckTitle,
    Equation,
    Givens,
    Heading,
    ListedCheck,
    Paragraph,
    Table,
    Tone,
)
from brbdetail.report.sections.shared_calculations import check_anchor

ON_ADVISORY_CHECKS = (
    "An advisory check cannot fail a brace. Those on stability are comparisons: they set other published "
    "methods beside the ones that govern, and some are so cautious that practical designs exceed them "
    "several times. A beam or column that fails, or a drift over its limit, raises a hold instead."
)
_LAST_STEPS = 4
_NAME = attrgetter("symbol", "dim")


def verdict(check: Check) -> tuple[str, Tone]:
    if check.governs:
        return ("OK", "pass") if check.passes else ("FAILS", "fail")
    return ("OK, advisory", "quiet") if check.passes else ("advisory, exceeded", "warn")


def outcome(check: Check | None) -> Cell | None:
    """A section's verdict, from its worst check."""
    if check is None:
        return None
    word = "OK" if check.passes else "FAILS" if check.governs else "EXCEEDED"
    return Cell(f"{word}: {check.id}, {ratio_text(check.ratio)}", tone="pass" if check.passes else "fail")


def ratio_cell(check: Check | None) -> Cell:
    if check is None:
        return Cell("")
    ratio = check.ratio
    return Cell(ratio_text(ratio), "", "" if check.passes else verdict(check)[1], ratio)


def quantity_cell(value: float, dim: Dim, units: Units) -> Cell:
    return _quantity_cell(float(value), dim, units)  # a term in the cache would keep all its working alive


@lru_cache(maxsize=1 << 12)
def _quantity_cell(value: float, dim: Dim, units: Units) -> Cell:
    return Cell(quantity(value, dim, units), "", "", value)


@lru_cache(maxsize=1 << 10)
def _label_cell(text: str, tone: Tone = "", prose: bool = False) -> Cell:
    return Cell(text, tone=tone, prose=prose)


def _untagged(symbol: str) -> str:
    """Without the tag that a symbol gains where both ends of a brace appear in one formula."""
    return symbol[:-2] if symbol.endswith((",1", ",2", "_1", "_2")) else symbol


@lru_cache(maxsize=1 << 13)
def _identities(symbol: str, value: float) -> tuple[str, str]:
    """What tells a named value from others: with its tag, and without."""
    number = f"{value or 0:.9e}"
    return f"{symbol} {number}", f"{_untagged(symbol)} {number}"


def _identity(term: Term) -> str:
    return _identities(term.symbol, term.real)[0]


@dataclass(slots=True)
class _Step:
    """A step or a root, taken apart once."""

    term: Term
    identity: str
    forms: tuple[Form, ...]
    """Of its `args`, from index 1."""
    named: list[Term]
    signature: int
    """Equal for the same working all the way down. An equal result is not enough: it may be a cap."""


class Working:
    """The calculations of one section. Its lines are numbered, so that a later check can refer to them."""

    def __init__(self, anchor: str, units: Units) -> None:
        self.anchor, self.units = anchor, units
        self.blocks: list[Block] = []
        self._checks: list[ListedCheck] = []
        self._lines = 0
        self._parsed: dict[int, _Step] = {}  # by the id of its term, which it keeps alive
        self._signatures: dict[tuple[object, ...], int] = {}
        self._steps: dict[tuple[str, int], int] = {}
        self._notes: dict[str, list[str]] = {}
        self._defined: dict[str, int] = {}
        self._cancelled: set[str] = set()
        self._givens: list[tuple[str, str, str]] = []
        self._equations: list[Equation] = []
        self._earlier: dict[int, str] = {}
        self._start = 0
        self._meanings: dict[str, str] = {}

    def explain(self, symbol: str, value: float, meaning: str) -> None:
        """What to say of this input, if the formula that takes it says nothing."""
        self._meanings[_identities(symbol, float(value))[0]] = meaning

    def values(self, values: Iterable[float | None]) -> None:
        """The working of those values that are named steps, and have not been shown."""
        for value in values:
            if type(value) is Term and value.op in ("step", "solved"):
                self._show(value)
        self._flush()

    def remaining(self, values: Iterable[float | None], heading: str = "Other values") -> None:
        """The same, under a heading, for what no check has used."""
        start = len(self.blocks)
        self.values(values)
        if len(self.blocks) > start:
            self.blocks.insert(start, Heading(heading))

    def check(self, check: Check, place: str = "") -> None:
        anchor = check_anchor(self.anchor, len(self._checks) + 1)
        self._checks.append(ListedCheck(place, check, anchor))
        self.blocks.append(CheckTitle(check.id, check.title, check.source, self._checks[-1]))
        if check.ours:
            self.blocks.append(Paragraph(f"Our interpretation: {check.ours}", "warn"))
        shape = (
            "/",
            self._side("Demand", check.demand, check),
            self._side("Capacity", check.capacity, check),
        )
        self._equations.append(self._ratio(check, shape))
        self._flush()
        if not check.passes and check.cure:
            self.blocks.append(Paragraph(f"To pass: {check.cure}.", verdict(check)[1]))

    def summary(self, elsewhere: Iterable[tuple[str, Check, str]] = ()) -> Table:
        """Every check so far, with a link to its working, and any that are worked `elsewhere`."""
        checks = (*starmap(ListedCheck, elsewhere), *self._checks)
        placed = any(place for place, _, _ in checks)
        rows = tuple(
            (
                Cell(check.id, anchor),
                *[_label_cell(place)] * placed,
                _label_cell(check.title, "", True),
                quantity_cell(check.demand, check.dim, self.units),
                quantity_cell(check.capacity, check.dim, self.units),
                ratio_cell(check),
                _label_cell(*verdict(check)),
            )
            for place, check, anchor in checks
        )
        headings = ("Check", *["At"] * placed, "Limit state", "Demand", "Capacity", "Ratio", "Result")
        exceeded = any(not (check.governs or check.passes) for _, check, _ in checks)
        return Table(headings, rows, ON_ADVISORY_CHECKS if exceeded else "", checks)

    def _flush(self) -> None:
        if self._givens:
            self.blocks.append(Givens(tuple(self._givens), of_working=True))
        if self._earlier and self._equations:
            lines = ", ".join([f"{symbol} ({number})" for number, symbol in sorted(self._earlier.items())])
            self.blocks.append(Paragraph(f"From above: {lines}", "quiet"))
        self.blocks += self._equations
        self._givens, self._equations, self._earlier, self._start = [], [], {}, self._lines

    def _side(self, word: str, value: float, check: Check) -> Shape:
        """Show a demand or a capacity, and return what stands for it in the ratio."""
        if type(value) is not Term or value.op == "constant":
            unit = base_unit(check.dim, self.units)
            return ("amount", rounded(unit.amount(value)), unit.name)
        if value.op in NAMED:
            self._show_all([value])
            return ("name", value.symbol)
        named: list[Term] = []
        _, form = forms_of((value,), named)
        self._show_all(named)
        self._equations.append(Equation("", *self._filled(word, form, named, value, check.dim)))
        return ("name", word)

    def _ratio(self, check: Check, shape: Shape) -> Equation:
        (word, tone), ratio = verdict(check), check.ratio
        if ratio == NO_CAPACITY:
            return Equation("", line("Ratio", shape, (), ()), (), f"{word}: no capacity", tone)
        unit = base_unit(check.dim, self.units)
        demand, capacity = (
            unit.amount(self._as_printed(check.demand)),
            unit.amount(self._as_printed(check.capacity)),
        )
        return Equation("", *equation_line.ratio(shape, demand, capacity, ratio), word, tone)

    def _parse(self, term: Term) -> _Step:
        if step := self._parsed.get(id(term)):
            return step
        named: list[Term] = []
        forms = forms_of(term.args, named)
        identity, untagged = _identities(term.symbol, term.real)
        working: list[object] = [untagged, forms]
        for own in named:
            if own.op == "given":
                working.append(_identities(own.symbol, own.real)[1])
            else:
                working.append(self._parse(own).signature)
        signature = self._signatures.setdefault(tuple(working), len(self._signatures))
        step = self._parsed[id(term)] = _Step(term, identity, forms, named, signature)
        return step

    def _show_all(self, named: Iterable[Term]) -> None:
        for term in named:
            number = self._given(term) if term.op == "given" else self._show(term)
            if 0 < number <= self._start:
                self._earlier[number] = term.symbol

    def _show(self, term: Term) -> int:
        """The line of a step or a root, which is written if it has not been."""
        step = self._parse(term)
        key = (term.symbol, step.signature)
        number = self._steps.get(key)
        if number is None:
            number = self._steps[key] = self._step(step) if term.op == "step" else self._root(step)
        return number

    def _given(self, term: Term) -> int:
        """The line that worked it out; or 0, and it is listed as an input if it has not been."""
        identity, untagged = _identities(term.symbol, term.real)
        if identity in self._defined:
            return self._defined[identity]
        notes = self._notes.setdefault(identity, [])
        if (not notes or (term.note and term.note not in notes)) and term.symbol != "π":
            notes.append(term.note or self._meanings.get(identity) or self._meanings.get(untagged, ""))
            self._givens.append((term.symbol, working_text(term, term.dim, self.units), notes[-1]))
        return 0

    def _step(self, step: _Step) -> int:
        term, plain = step.term, _untagged(step.term.symbol)
        if plain != term.symbol and (earlier := self._steps.get((plain, step.signature))):
            form, named, note = None, [_renamed(plain, term)], f"as in ({earlier})"
        else:
            form, named, note = step.forms[1], step.named, _note(term.note, term.source)
            self._show_all(named)
        number = self._define(step)
        formula, numbers = self._filled(term.symbol, form, named, term, term.dim)
        self._equations.append(Equation(f"({number})", formula, numbers, note))
        if numbers[-1] == "0" and term:
            self._cancelled.add(step.identity)
        return number

    def _root(self, root: _Step) -> int:
        """The root, then both sides of its equation there, so that a reader can see that they agree."""
        term = root.term
        self._show_independent(root.named, root, {})
        number = self._define(root)
        note = _note("found numerically, to make Left equal Right", term.source)
        filled = equation_line.stated(term.symbol, term, term.dim, self.units)
        self._equations.append(Equation(f"({number})", *filled, note))
        self._show_all(root.named)
        dim = next((side.dim for side in term.args if type(side) is Term), NUMBER)
        for word, side in zip(("Left", "Right"), term.args, strict=True):
            named: list[Term] = []
            _, form = forms_of((side,), named)
            filled = self._filled(word, form, named, side, dim)
            self._equations.append(Equation("", *filled, f"at the root ({number})"))
        return number

    def _show_independent(self, named: list[Term], root: _Step, known: dict[int, bool]) -> None:
        """Show what the terms use that does not depend on the root."""
        for term in named:
            if not self._depends(term, root, known):
                self._show_all((term,))
            elif term.op == "step":
                self._show_independent(self._parse(term).named, root, known)

    def _depends(self, term: Term, root: _Step, known: dict[int, bool]) -> bool:
        if term.op == "given":
            return term.symbol == root.term.symbol and _identity(term) == root.identity
        if id(term) not in known:
            step = self._parse(term)
            unshown = term.op == "step" and (term.symbol, step.signature) not in self._steps
            known[id(term)] = unshown and any(self._depends(own, root, known) for own in step.named)
        return known[id(term)]

    def _define(self, step: _Step) -> int:
        self._lines += 1
        self._defined[step.identity] = self._lines
        return self._lines

    def _as_printed(self, value: float) -> float:
        """Zero, if its line says that it is."""
        if self._cancelled and type(value) is Term and _identity(value) in self._cancelled:
            return 0.0
        return value

    def _filled(
        self, symbol: str, form: Form, named: list[Term], value: float, dim: Dim
    ) -> equation_line.Filled:
        if form is not None and (type(form) is not tuple or form[0] == "constant"):
            return equation_line.stated(symbol, value, dim, self.units)
        expression = expression_of(form, tuple(map(_NAME, named)), self.units)
        if expression.repeats:
            expression = self._told_apart(expression, form, named)
        values = map(self._as_printed, named) if self._cancelled else named
        return equation_line.worked(symbol, expression, tuple(map(float, values)), float(value), dim)

    def _told_apart(self, expression: Expression, form: Form, named: list[Term]) -> Expression:
        """Where one formula has two steps of one name, each carries the number of its line."""
        steps = {term: term.symbol for i in expression.terms if (term := named[i]).op == "step"}
        if len(set(steps.values())) == len(steps):
            return expression
        clashing = {symbol for symbol, count in Counter(steps.values()).items() if count > 1}
        names = [
            (f"{term.symbol}{'' if '_' in term.symbol else '_'}({self._show(term)})", term.dim)
            if term.op == "step" and term.symbol in clashing
            else _NAME(term)
            for term in named
        ]
        return expression_of(form, tuple(names), self.units)


class LastSteps(Working):
    """Works only the steps nearest to a check's ratio. The results of earlier ones are listed as inputs."""

    def __init__(self, anchor: str, units: Units) -> None:
        super().__init__(anchor, units)
        self._worked: set[tuple[str, int]] = set()

    def check(self, check: Check, place: str = "") -> None:
        sides: list[Term] = []
        forms_of(tuple(side for side in (check.capacity, check.demand) if type(side) is Term), sides)
        waiting, most = deque(sides), len(self._worked) + _LAST_STEPS
        while waiting and len(self._worked) < most:
            waiting += self._choose(waiting.popleft())
        start = len(self.blocks)
        super().check(check, place)
        if place not in ("", check.title):
            title = cast(CheckTitle, self.blocks[start])
            self.blocks[start] = title._replace(title=f"{check.title} ({place})")

    def _choose(self, term: Term) -> list[Term]:
        """Has a step worked, and returns what it uses. Two of one name are told apart only by their lines."""
        if term.op == "given" or self._key(term) in self._worked:
            return []
        self._worked.add(self._key(term))
        used = self._parse(term).named
        names = Counter(symbol for symbol, _ in {self._key(own) for own in used if own.op == "step"})
        return [*used, *(inner for own in used if names[own.symbol] > 1 for inner in self._choose(own))]

    def _key(self, term: Term) -> tuple[str, int]:
        return term.symbol, self._parse(term).signature

    def _show(self, term: Term) -> int:
        if self._key(term) in self._worked:
            return super()._show(term)
        self.explain(term.symbol, term, f"by {term.source}" if term.source else "worked in report.html")
        return self._given(term)

    def _depends(self, term: Term, root: _Step, known: dict[int, bool]) -> bool:
        """A step that is not worked is an input like any other."""
        return (term.op == "given" or self._key(term) in self._worked) and super()._depends(term, root, known)


def _renamed(symbol: str, term: Term) -> Term:
    with tracing():
        return cast(Term, given(symbol, float(term), term.dim))


def _note(meaning: str, source: str) -> str:
    return f"{meaning}; {source}" if meaning and source else meaning or source
