"""An assembly's parts and welds: their labels in a view, and their lists beside it."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeVar

import numpy as np
import shapely
from shapely.geometry import Polygon

from brbdetail.designer.model.results import BraceResult
from brbdetail.drawings.annotation.symbols import weld_symbol
from brbdetail.drawings.annotation.view import View
from brbdetail.drawings.layout.sheet import NOT_FOR_FABRICATION, Room, SheetHeading
from brbdetail.drawings.layout.tables import table
from brbdetail.drawings.model.primitives import XY, Panel, Symbol
from brbdetail.drawings.model.style import Style
from brbdetail.exports.bill_of_materials import size_text, thickness_text, work_text
from brbdetail.parts.model import Assembly, Bead, Part, Placement, Weld
from brbdetail.wording import listed

T = TypeVar("T")
M = TypeVar("M")
_MOST_SPOTS = 6
_ALONG = (0.42, 0.17, 0.83)
"""Where an arrow may meet a weld: not at the middle or the quarters, where stiffeners tend to stand."""


@dataclass(frozen=True)
class Uses:
    """Where an assembly goes, by the marks of its braces."""

    passing: tuple[str, ...]
    failing: tuple[tuple[str, str], ...]
    """(mark, why)"""

    def heading(self, number: str, title: str) -> SheetHeading:
        if not self.failing:
            return SheetHeading(number, title)
        if self.passing:
            return SheetHeading(
                number, title, f"{NOT_FOR_FABRICATION} AT {some_marks(m for m, _ in self.failing)}"
            )
        return SheetHeading(number, title, f"{NOT_FOR_FABRICATION}: THIS DESIGN FAILS ITS CHECKS", fails=True)

    @property
    def note(self) -> str:
        return f"Make {len(self.passing)}, for {some_marks(self.passing)}." if self.passing else "Make none."

    @property
    def failures(self) -> list[str]:
        return [f"{some_marks(marks)}: {reason}" for reason, marks in grouped(self.failing).items()]


def grouped(pairs: Iterable[tuple[M, T]]) -> dict[T, list[M]]:
    """The marks that share each value."""
    marks: dict[T, list[M]] = {}
    for mark, value in pairs:
        marks.setdefault(value, []).append(mark)
    return marks


def not_made(braces: Iterable[BraceResult]) -> list[str]:
    """A note for each reason that braces fail or are skipped."""
    reasons = (
        (brace.mark, f"{'Fails' if brace.design else 'Skipped'}. {brace.reason}")
        for brace in braces
        if brace.status != "pass"
    )
    return [f"{', '.join(marks)}: {reason}" for reason, marks in grouped(reasons).items()]


def some_marks(marks: Iterable[str], most: int = 12) -> str:
    """The cover lists them all."""
    return listed(marks, most, where=" (see the cover)")


def counted(assembly: Assembly) -> list[tuple[Part, int]]:
    counts = Counter(piece.part.mark for piece in assembly.pieces)
    return [(part, counts[mark]) for mark, part in {p.part.mark: p.part for p in assembly.pieces}.items()]


def _told_apart(parts: Sequence[Part], style: Style) -> list[str]:
    """Their sizes, with the work on any two that would read the same."""
    sizes = [size_text(part, style.units) for part in parts]
    return [
        f"{size}, {work}" if sizes.count(size) > 1 and (work := work_text(part, style.units)) else size
        for part, size in zip(parts, sizes, strict=True)
    ]


def parts_list(
    parts: Sequence[tuple[Part, int]],
    copies: int,
    room: Room,
    total: str = "One assembly",
    title: str = "PARTS LIST",
) -> list[Panel]:
    """`parts` make one assembly, of which `copies` are wanted. `total` names the row of their mass."""
    counts = [(part, count, count * copies) for part, count in parts]
    return parts_table(title, counts, room, total)


def parts_table(
    title: str, parts: Sequence[tuple[Part, int, int]], room: Room, total: str = ""
) -> list[Panel]:
    """With the number of each part in one assembly, and in all."""
    style = room.style
    sizes = _told_apart([part for part, _, _ in parts], style)
    rows = [
        (
            part.mark,
            str(one),
            str(every),
            part.role.capitalize(),
            size,
            part.material,
            style.mass(part.mass * one),
        )
        for (part, one, every), size in zip(parts, sizes, strict=True)
    ]
    if total:
        rows.append(("", "", "", total, "", "", style.mass(sum(part.mass * one for part, one, _ in parts))))
    headings = ("MARK", ">NO.", ">ALL", "PART", "SIZE", "GRADE", f">{style.mass_unit}")
    return table(title, headings, rows, *room.column)


def label_parts(
    view: View,
    spots: dict[str, list[XY]],
    parts: Iterable[tuple[Part, int]],
    sides: dict[str, str] | None = None,
) -> list[tuple[Part, int]]:
    """Label those that have `spots` in this view, and return the rest."""
    unseen = []
    for part, count in parts:
        if part.mark not in spots:
            unseen.append((part, count))
            continue
        stock = part.description
        if part.form == "plate":
            thickness = thickness_text(part.prisms[0].depth, view.style.units)
            stock = f"PL{thickness} {(sides or {}).get(part.mark, '')}".strip()
        view.note(spots[part.mark], f"{count} × {part.mark}" if count > 1 else part.mark, stock)
    return unseen


def weld_groups(welds: Iterable[Weld]) -> dict[str, list[Weld]]:
    """Welds that one symbol can stand for, under its number in the weld list."""
    groups: dict[tuple[object, ...], list[Weld]] = {}
    for w in welds:
        key = (w.joins, w.kind, round(w.size, 1), round(w.length), w.both_sides, w.field, w.demand_critical)
        groups.setdefault(key, []).append(w)
    return {f"W{number}": group for number, group in enumerate(groups.values(), 1)}


def run_length(weld: Weld, style: Style) -> float:
    """No welder works to half a millimetre."""
    return weld.length if style.units == "us" else math.floor(weld.length + 0.5)


def _weld_words(weld: Weld, style: Style) -> str:
    if weld.kind != "cjp":
        return f"{style.weld(weld.size)} {'PJP' if weld.kind == 'pjp' else 'fillet'}"
    return "CJP, double bevel" if weld.both_sides else "CJP, on backing" if weld.root else "CJP"


def weld_list(groups: dict[str, list[Weld]], room: Room) -> list[Panel]:
    style = room.style
    rows = [
        (
            number,
            first.joins[:1].upper() + first.joins[1:],
            _weld_words(first, style),
            f"{sum(weld.runs for weld in (first, *rest))} × {style.length(run_length(first, style))}",
            ("Field" if first.field else "Shop") + ", DC" * first.demand_critical,
        )
        for number, (first, *rest) in groups.items()
    ]
    critical = any(group[0].demand_critical for group in groups.values())
    return table(
        "WELDS" + (" (DC: DEMAND-CRITICAL)" if critical else ""),
        ("NO.", "JOINS", "WELD", ">RUNS", "MADE"),
        rows,
        *room.column,
    )


def _symbol(weld: Weld, tail: str, style: Style, side: int) -> tuple[Symbol]:
    return (weld_symbol(replace(weld, length=run_length(weld, style)), tail, style, side),)


def weld_spots(group: Sequence[Weld], seen: Callable[[Bead], list[XY]]) -> list[XY]:
    """Places in a view for a weld symbol's arrow, from those that `seen` finds for each bead."""
    spots: dict[XY, None] = {}
    for bead in (bead for weld in group for bead in weld.beads):
        spots |= dict.fromkeys(seen(bead))
        if len(spots) >= _MOST_SPOTS:
            break
    return list(spots)[:_MOST_SPOTS]


def label_weld(view: View, number: str, group: Sequence[Weld], spots: Sequence[XY]) -> None:
    weld = group[0]
    typical = len(group) > 1 or weld.runs > 1 + (weld.both_sides and weld.kind != "cjp")
    words = (number, "CJP" * (weld.kind == "cjp"), "DC" * weld.demand_critical, "TYP" * typical)
    view.label(spots, partial(_symbol, weld, ", ".join(filter(None, words)), view.style), "WELD")


def alongside(window: Polygon) -> Callable[[Bead], list[XY]]:
    """For an elevation: places along a bead that are inside the window."""

    def seen(bead: Bead) -> list[XY]:
        (x0, y0, _), (x1, y1, _) = bead.start, bead.end
        spots = ((round(x0 + t * (x1 - x0), 3), round(y0 + t * (y1 - y0), 3)) for t in _ALONG)
        return [spot for spot in spots if shapely.contains_xy(window, *spot)]

    return seen


def through(eye: Placement, half_height: float) -> Callable[[Bead], list[XY]]:
    """For a section on the plane z = 0 of `eye`: where a bead passes through it."""
    axes = np.array((eye.x, eye.y, eye.z)).T

    def seen(bead: Bead) -> list[XY]:
        (x0, y0, z0), (x1, y1, z1) = (
            (np.subtract((bead.start, bead.end), eye.origin) @ axes).round(5).tolist()
        )
        if z0 * z1 >= 0:
            return []
        x, y = x0 + (x1 - x0) * z0 / (z0 - z1), y0 + (y1 - y0) * z0 / (z0 - z1)
        return [(x, y)] if abs(y) < half_height else []

    return seen
