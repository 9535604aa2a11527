"""Tables and notes, as panels. One too tall for a sheet comes back in several."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from brbdetail.drawings.model.primitives import (
    HEADING,
    TEXT,
    Item,
    Line,
    Panel,
    Text,
    rectangle,
    width_of,
)
from brbdetail.pdf.fonts import Face

PITCH = 4.2
"""From one line of text to the next."""
_PAD = 1.5
_BOLD = 1.15
"""How much wider bold letters are."""
_HEAD = 6.5
"""Height of a panel's title."""

Row = Sequence[str]


@lru_cache(maxsize=4096)
def wrap(text: str, width: float) -> tuple[str, ...]:
    """Break at spaces, or anywhere in a word too long for a line, as Chinese and Japanese are."""
    lines: list[str] = []
    room, space = 0.0, width_of(" ")
    for word in re.findall(r"\S*\d \d+/\d+\S*|\S+", text):  # A number keeps its fraction.
        size = width_of(word)
        if lines and space + size <= room + 1e-6:
            lines[-1] += f" {word}"
            room -= space + size
            continue
        lines.append("")
        room = width
        for part in word if size > width + 1e-6 else (word,):
            if width_of(part) > room + 1e-6 and lines[-1]:
                lines.append("")
                room = width
            lines[-1] += part
            room -= width_of(part)
    return tuple(lines) or ("",)


def _pages(heights: Sequence[float], room: float) -> list[range]:
    starts, used = [0], 0.0
    for i, height in enumerate(heights):
        if used + height > room and i > starts[-1]:
            starts.append(i)
            used = 0.0
        used += height
    return [range(a, b) for a, b in zip(starts, [*starts[1:], len(heights)], strict=True)]


def _title(title: str, page: int, layer: str) -> Text:
    return Text(title + (" (CONTINUED)" if page else ""), (0, -HEADING - 0.5), layer, HEADING, face="bold")


@lru_cache(maxsize=4096)
def _unwrapped(text: str) -> float:
    """The width at which `wrap` keeps it on one line."""
    return sum(width_of(word) + width_of(" ") for word in text.split()) - width_of(" ")


def _widths(headings: Row, rows: Sequence[Row], width: float) -> list[float]:
    """Spare room is shared out; a shortfall is taken from the widest columns, which then wrap."""
    wanted = [
        2 * _PAD + max([width_of(heading, face="bold"), *(_unwrapped(row[i]) for row in rows)])
        for i, heading in enumerate(headings)
    ]
    if (spare := width - sum(wanted)) >= 0:
        return [w + spare / len(wanted) for w in wanted]
    left = width
    for count, w in zip(range(len(wanted), 0, -1), sorted(wanted), strict=True):
        if w * count > left:
            break
        left -= w
    return [min(w, left / count) for w in wanted]


def table(
    title: str,
    headings: Row,
    rows: Sequence[Row],
    width: float,
    height: float,
    warn: Iterable[int] = (),
) -> list[Panel]:
    """A heading that starts with ">" has its column set to the right. Rows numbered in `warn` are red."""
    if not rows:
        return []
    aligns = [float(heading.startswith(">")) for heading in headings]
    headings = [heading.lstrip(">") for heading in headings]
    widths, warned = _widths(headings, rows, width), set(warn)
    edges = [sum(widths[:i]) for i in range(len(widths) + 1)]
    anchors = [x + _PAD + align * (w - 2 * _PAD) for x, w, align in zip(edges, widths, aligns, strict=False)]
    most = int((height - _HEAD) / PITCH) - 4
    cells = [[wrap(text, w - 2 * _PAD)[:most] for text, w in zip(row, widths, strict=True)] for row in rows]
    heights = [PITCH * max(map(len, row)) + 1.0 for row in cells]
    heads = [
        (heading,)
        if width_of(heading, face="bold") <= w - 2 * _PAD + 1e-6
        else wrap(heading, (w - 2 * _PAD) / _BOLD)
        for heading, w in zip(headings, widths, strict=True)
    ]
    head, panels = PITCH * max(map(len, heads)) + 1.4, []
    for page, numbers in enumerate(_pages(heights, height - _HEAD - head)):
        items: list[Item] = [_title(title, page, "TEXT")]
        y = -_HEAD
        for number in (-1, *numbers):
            row = cells[number] if number >= 0 else heads
            layer = "WARNING" if number in warned else "TEXT"
            face: Face = "sans" if number >= 0 else "bold"
            for lines, x, align in zip(row, anchors, aligns, strict=False):
                for i, line in enumerate(lines):
                    if line:
                        items.append(
                            Text(line, (x, y - 1.3 - TEXT - i * PITCH), layer, TEXT, align, 0.0, face)
                        )
            y -= heights[number] if number >= 0 else head
            items.append(Line(((0, y), (width, y)), "HATCH" if number >= 0 else "PART"))
        items += [Line(((x, -_HEAD), (x, y)), "HATCH") for x in edges[1:-1]]
        panels.append(Panel((*items, rectangle((0, y, width, -_HEAD), "PART")), (0, y, width, 0)))
    return panels


def notes(
    title: str, entries: Iterable[str], width: float, height: float, layer: str = "TEXT"
) -> list[Panel]:
    """A numbered list."""
    indent = 7.0
    lines = [
        (f"{number}." if i == 0 else "", line)
        for number, entry in enumerate(entries, 1)
        for i, line in enumerate(wrap(entry, width - indent))
    ]
    heights = [PITCH + (0.6 if number else 0) for number, _ in lines]
    panels = []
    for page, chosen in enumerate(_pages(heights, height - _HEAD - 1) if lines else ()):
        items: list[Item] = [
            _title(title, page, layer),
            Line(((0, -_HEAD + 0.7), (width, -_HEAD + 0.7)), "HATCH"),
        ]
        y = -_HEAD + 0.7
        for i in chosen:
            y -= heights[i]
            items += [
                Text(text, (x, y), layer) for text, x in zip(lines[i], (0, indent), strict=True) if text
            ]
        panels.append(Panel(tuple(items), (0, y - 1, width, 0)))
    return panels
