"""PDF drawing operators as text.

A tower's report has a million words and numbers, so the operators of each are made once and then only placed.
"""

import re
from collections.abc import Iterable
from functools import lru_cache

from brbdetail.pdf.font_subsets import Fonts, measured
from brbdetail.pdf.fonts import Face
from brbdetail.report.figures.canvas import INK, TEXT, WHITE, XY, Figure, FigureLine, rectangle
from brbdetail.report.model.document import subscripted

Parts = tuple[tuple[str, bool], ...]
"""A line of text as (text, is it a subscript)."""

SCRIPT = 0.75
"""Size of a subscript, against its base."""


@lru_cache(maxsize=64)
def rgb(colour: str) -> str:
    return " ".join(f"{int(colour[i : i + 2], 16) / 255:.3g}" for i in (1, 3, 5))


def parts_of(text: str, prose: bool) -> Parts:
    return subscripted(text) if prose else ((text, False),)


def _low(face: Face) -> Face:
    """The face of a subscript."""
    return "serif" if face == "italic" else face


@lru_cache(maxsize=1 << 12)
def width_of(parts: Parts, size: float, face: Face = "sans") -> float:
    width = 0.0
    for text, low in parts:
        width += measured(text, size * SCRIPT, _low(face)) if low else measured(text, size, face)
    return width


def wrapped(text: str, prose: bool, width: float, size: float, face: Face = "sans") -> tuple[Parts, ...]:
    """Lines no wider than `width`, broken at spaces. A longer word breaks at a hyphen, or anywhere."""
    parts = parts_of(text, prose)
    return (parts,) if width_of(parts, size, face) <= width else _broken(text, prose, width, size, face)


@lru_cache(maxsize=1 << 12)
def _broken(text: str, prose: bool, width: float, size: float, face: Face) -> tuple[Parts, ...]:
    def length(words: str) -> float:
        return width_of(parts_of(words, prose), size, face)

    def fits(candidate: str) -> bool:
        return length(candidate) <= width

    lines, used, space = [""], 0.0, length(" ")
    for word in text.split():
        own = length(word)
        if lines[-1] and used + space + own <= width:
            lines[-1] += f" {word}"
            used += space + own
        elif own <= width:
            lines.append(word)
            used = own
        else:
            lines.append("")
            pieces = re.split("(?<=-)", word)
            for piece in (part for whole in pieces for part in ((whole,) if fits(whole) else whole)):
                if not fits(lines[-1] + piece):
                    lines.append("")
                lines[-1] += piece
            used = length(lines[-1])
    return tuple(parts_of(line, prose) for line in lines if line) or ((),)


def stroke(line: FigureLine) -> str:
    path = " l ".join([f"{x:.2f} {y:.2f}" for x, y in line.points]).replace(" l ", " m ", 1)
    paint = f"{rgb(line.colour)} RG {line.width} w [{' '.join(map(str, line.dash))}] 0 d"
    return f"q {paint} {rgb(line.fill)} rg {path} l b Q" if line.fill else f"q {paint} {path} l S Q"


def shade(left: float, bottom: float, right: float, top: float, colour: str) -> str:
    return f"q {rgb(colour)} rg {left:.1f} {bottom:.1f} {right - left:.1f} {top - bottom:.1f} re f Q"


def moved(operators: str, at: XY, scale: float = 1) -> str:
    size = "1" if scale == 1 else f"{scale:.4g}"
    return f"q {size} 0 0 {size} {at[0]:.1f} {at[1]:.1f} cm {operators} Q"


class Ink:
    """Text for one PDF, whose fonts are subset as it is written."""

    def __init__(self, fonts: Fonts) -> None:
        self.encoded = lru_cache(maxsize=1 << 12)(fonts.encoded)
        self.shown = lru_cache(maxsize=1 << 12)(self._show)
        self._part = lru_cache(maxsize=1 << 12)(self._show_part)

    def _show(self, parts: Parts, size: float, face: Face) -> str:
        """The operators that go between a text's position and its end."""
        return "".join([self._part(part, size, face) for part in parts])

    def _show_part(self, part: tuple[str, bool], size: float, face: Face) -> str:
        text, low = part
        operators = ""
        for resource, operand in self.encoded(text, _low(face) if low else face):
            if low:
                operators += f"{resource} {size * SCRIPT:.3g} Tf {-0.2 * size:.2g} Ts{operand}Tj 0 Ts"
            else:
                operators += f"{resource} {size:.3g} Tf{operand}Tj"
        return operators

    def text(self, at: XY, parts: Parts, size: float, face: Face = "sans", colour: str = INK) -> str:
        return f"BT {rgb(colour)} rg {at[0]:.1f} {at[1]:.1f} Td{self.shown(parts, size, face)} ET"

    def figure(self, figure: Figure) -> Iterable[str]:
        yield "1 j"
        yield from map(stroke, figure.lines)
        for label in figure.labels:
            box = label.box
            if label.backed:
                yield stroke(FigureLine(rectangle(*box), WHITE, fill=WHITE))
            yield self.text(
                (box[0], label.at[1]), parts_of(label.text, label.prose), TEXT, "sans", label.colour
            )
