"""Sets tables: shares out the width, wraps the cells, and repeats the heading on each page."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate

from brbdetail.pdf.binder import Box, Page
from brbdetail.pdf.fonts import Face
from brbdetail.report.figures.canvas import BLUE, GREY, PALE, TONES
from brbdetail.report.model.document import Cell, Table
from brbdetail.report.pdf.operators import parts_of, rgb, shade, width_of, wrapped
from brbdetail.report.pdf.page_flow import SMALL, SPACING, TINY, Flow

_PADDING = 3.0

_Lines = tuple[tuple[float, str], ...]
"""A cell's text, as the width and the operators of each line."""
_Row = tuple[Sequence[Cell], Sequence[_Lines]]


class Tables:
    def __init__(self, flow: Flow) -> None:
        self._flow = flow
        self._below = 2.0
        """The space under a row's text, in the table in hand."""
        self._partings: list[float] = []
        """Where a rule stands between its pieces."""
        self._last_links: dict[float, tuple[Page, int]] = {}
        """By a column's left edge, which of a page's links is the lowest in it."""
        self._unbroken = lru_cache(maxsize=1 << 12)(self._set_unbroken)
        self._wrapped = lru_cache(maxsize=1 << 12)(self._set_wrapped)
        self._colours = {tone: rgb(colour) for tone, colour in TONES.items()}

    def draw(self, table: Table) -> None:
        size = TINY if table.dense or len(table.headings) >= 9 else SMALL
        self._last_links.clear()
        self._below = 0.8 if table.dense else 2
        columns = list(zip(*table.rows, strict=True)) or [()] * len(table.headings)
        head = [
            Cell(text, number=0 if any(cell.number is not None for cell in column) else None, prose=True)
            for text, column in zip(table.headings, columns, strict=True)
        ]
        texts = [[self._unbroken(cell.text, cell.prose, size) for cell in column] for column in columns]
        longest = [max([lines[0][0] for lines in column], default=0) for column in texts]
        widths = _shared_out(
            [_wanted(*pair, size) for pair in zip(head, longest, strict=True)], self._flow.width
        )
        headings = []
        for i, width in enumerate(widths):
            room = width - 2 * _PADDING + 0.01
            headings.append(self._wrapped(head[i].text, True, room, size, "bold"))
            if longest[i] > room:
                texts[i] = [
                    lines if lines[0][0] <= room else self._wrapped(cell.text, cell.prose, room, size, "sans")
                    for cell, lines in zip(columns[i], texts[i], strict=True)
                ]
        edges = list(accumulate(widths, initial=self._flow.left))
        self._partings = edges[:: len(widths) // table.parts][1:-1]
        self._flow.room(4 * size * SPACING + 12, 4)
        self._row((head, headings), widths, size, None)
        for row in zip(table.rows, zip(*texts, strict=True), strict=True):
            self._row(row, widths, size, (head, headings))
        self._flow.y -= 3

    def _set_unbroken(self, text: str, prose: bool, size: float) -> _Lines:
        parts = parts_of(text, prose)
        return ((width_of(parts, size), self._flow.ink.shown(parts, size, "sans")),)

    def _set_wrapped(self, text: str, prose: bool, width: float, size: float, face: Face) -> _Lines:
        lines = wrapped(text, prose, width, size, face)
        return tuple([(width_of(line, size, face), self._flow.ink.shown(line, size, face)) for line in lines])

    def _row(self, row: _Row, widths: list[float], size: float, head: _Row | None) -> None:
        """A row, under `head` again if it starts a page; or with no `head`, the heading itself."""
        flow, (cells, texts) = self._flow, row
        count, pitch = max(map(len, texts)), size * SPACING
        if flow.room(min(count * pitch + 3, 250)) and head:
            self._row(head, widths, size, None)
        if not head:
            flow.draw(shade(flow.left, flow.y - count * pitch - 1 - self._below, flow.right, flow.y, PALE))
        flow.y -= 1
        for index in range(count):
            flow.room(pitch)
            page, x, baseline = flow.pages[-1], flow.left, f"{flow.y - size:.1f}"
            for (text, link, tone, number, _), lines, width in zip(cells, texts, widths, strict=True):
                if text and index < len(lines):
                    length, shown = lines[index]
                    inset = _PADDING if number is None else width - 2 * _PADDING - length
                    colour = rgb(BLUE) if link and not tone else self._colours[tone]
                    page.operators.append(f"BT {colour} rg {x + inset:.1f} {baseline} Td{shown} ET")
                    if link:
                        self._link(link, (x, flow.y - pitch, x + width, flow.y))
                x += width
            page.operators += [
                shade(x, flow.y - pitch - 1, x + 0.7, flow.y + 1, GREY) for x in self._partings
            ]
            flow.y -= pitch
        flow.y -= self._below
        flow.rule()

    def _link(self, target: str, box: Box) -> None:
        """Cells that follow one another down a column, and lead to one place, share a link."""
        page = self._flow.pages[-1]
        last_page, index = self._last_links.get(box[0], (None, 0))
        if last_page is page:
            last_target, (_, bottom, _, top) = page.links[index]
            if last_target == target and bottom - box[3] < TINY:
                page.links[index] = target, (*box[:3], top)
                return
        self._last_links[box[0]] = page, len(page.links)
        page.links.append((target, box))


def _wanted(heading: Cell, longest: float, size: float) -> float:
    """The width of a column in which only the heading wraps."""
    words = [width_of(parts_of(word, True), size, "bold") for word in heading.text.split()]
    return 2 * _PADDING + _PADDING * (heading.number is not None) + max([*words, longest])


def _shared_out(wanted: list[float], total: float) -> list[float]:
    """Column widths that add up to `total`. If they cannot all have what they want, the widest give way."""
    if sum(wanted) <= total:
        return [width + (total - sum(wanted)) * width / sum(wanted) for width in wanted]
    left = total
    for index, width in enumerate(sorted(wanted)):
        share = left / (len(wanted) - index)
        if width > share:
            break
        left -= width
    return [min(width, share) for width in wanted]
