"""The report as plain blocks. The page and the PDF are both written from these."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, NamedTuple

from brbdetail.calc.check import Check
from brbdetail.report.figures.canvas import Figure
from brbdetail.report.maths.notation import Formula

Tone = Literal["", "pass", "fail", "warn", "quiet"]


class Cell(NamedTuple):
    text: str
    link: str = ""
    """The anchor of a section."""
    tone: Tone = ""
    number: float | None = None
    """What it sorts by. A cell that has one is set flush right."""
    prose: bool = False
    """Our own words, in which `t_g` has a subscript. Names from the user are never prose."""


@dataclass(frozen=True, slots=True)
class Heading:
    text: str
    anchor: str = ""


class Paragraph(NamedTuple):
    text: str
    tone: Tone = ""
    prose: bool = True
    bullet: bool = False


class ListedCheck(NamedTuple):
    place: str
    check: Check
    anchor: str
    """Of its working."""


@dataclass(frozen=True, slots=True)
class Table:
    headings: tuple[str, ...]
    rows: tuple[tuple[Cell, ...], ...]
    note: str = ""
    """How to read it, printed below."""
    checks: tuple[ListedCheck, ...] = ()
    """Its rows, if it is a section's table of checks."""
    dense: bool = False
    """On paper, in small type and close rows."""
    parts: int = 1
    """How many pieces of one long table stand side by side in it."""


@dataclass(frozen=True, slots=True)
class Tiles:
    """Headline counts: (figure, label, tone)."""

    tiles: tuple[tuple[str, str, Tone], ...]


@dataclass(frozen=True, slots=True)
class Gallery:
    figures: tuple[Figure, ...]


class Givens(NamedTuple):
    """Values as (symbol, number and unit, meaning or origin)."""

    rows: tuple[tuple[str, str, str], ...]
    of_working: bool = False
    """Whether they are the inputs of the lines that follow, and not the dimensions of a design."""


class LabelledFigures(NamedTuple):
    """Figures, with the dimensions that they label beside them."""

    figures: tuple[Figure, ...]
    dimensions: Givens


class CheckTitle(NamedTuple):
    id: str
    title: str
    source: str
    check: ListedCheck

    @property
    def anchor(self) -> str:
        return self.check.anchor


class Equation(NamedTuple):
    label: str
    """Its number within its section, if later lines can refer to it."""
    formula: Formula
    numbers: tuple[str, ...]
    """What fills the formula's slots."""
    note: str = ""
    """Its meaning and source, or a check's verdict."""
    tone: Tone = ""


Block = Heading | Paragraph | Table | Tiles | Gallery | Givens | LabelledFigures | CheckTitle | Equation


@dataclass(frozen=True, slots=True)
class ReportSection:
    title: str
    anchor: str
    blocks: tuple[Block, ...]
    sections: tuple["ReportSection", ...] = ()
    """Calculations, each of which the page shows closed."""
    verdict: Cell | None = None
    aside: tuple[Block, ...] = ()
    """Of the verdict: beside its blocks on a wide screen, and after them on paper."""
    cut_anchors: tuple[str, ...] = ()
    """Of working that a summary leaves out. Links to it lead to the section's title."""

    @property
    def worked(self) -> list[ListedCheck]:
        """The checks whose working is among its blocks."""
        return [block.check for block in self.blocks if type(block) is CheckTitle]


@dataclass(frozen=True, slots=True)
class Document:
    title: str
    heading: tuple[str, ...]
    """The project's particulars, for the top of every page."""
    footer: str
    sections: tuple[ReportSection, ...]
    """The first is the verdict."""


_SYMBOL = re.compile(r"(?<![\w.\[])([A-Za-zΑ-ω]{1,2}[′*]?)_([^\W_]+(?:,[^\W_]+)*)(?!\w)")


@lru_cache(maxsize=1 << 12)
def subscripted(text: str) -> tuple[tuple[str, bool], ...]:
    """Prose as (text, is it a subscript)."""
    parts: list[tuple[str, bool]] = []
    start = 0
    for match in _SYMBOL.finditer(text):
        parts += [(text[start : match.end(1)], False), (match[2], True)]
        start = match.end()
    return (*parts, (text[start:], False))


def symbol_parts(symbol: str) -> tuple[tuple[str, bool], ...]:
    base, _, subscript = symbol.partition("_")
    return ((base, False), (subscript.replace("_", ","), True)) if subscript else ((base, False),)
