"""Sets each kind of block, and places it in the flow."""

from collections import deque
from functools import lru_cache

from brbdetail.pdf.fonts import Face
from brbdetail.report.figures.canvas import GREY, INK, PALE, TONES, XY, Figure
from brbdetail.report.model.document import (
    Block,
    CheckTitle,
    Equation,
    Gallery,
    Givens,
    Heading,
    LabelledFigures,
    Paragraph,
    Table,
    Tiles,
    Tone,
    symbol_parts,
)
from brbdetail.report.pdf.maths import SIZE, Typesetter
from brbdetail.report.pdf.operators import Parts, moved, parts_of, shade, width_of, wrapped
from brbdetail.report.pdf.page_flow import BODY, FOOT, MARGIN, SMALL, SPACING, TINY, Flow
from brbdetail.report.pdf.tables import Tables

_LABELLED_SCALE = 0.7
"""Of a figure with dimensions beside it. Its lettering is then 4.9 pt."""
_GIVEN = SIZE - 0.5
_NUMBERS, _NOTES = 24.0, 98.0
"""Widths of the columns either side of an equation."""
_AT_EQUATION = f"q 1 0 0 1 {MARGIN + _NUMBERS:g}"
"""Moves the origin to where an equation starts, once its height follows."""


class Blocks:
    def __init__(self, flow: Flow) -> None:
        self._flow = flow
        self._maths = Typesetter(flow.ink, flow.width - _NUMBERS - _NOTES - 6)
        self._tables = Tables(flow)
        self._beside_dimensions = (flow.width + _NUMBERS) / 2 - 6
        # Most of these are printed again in every section, so each is set once and then only placed.
        self._given = lru_cache(maxsize=1 << 12)(self._set_given)
        self._named = lru_cache(maxsize=1 << 12)(self._set_name)
        self._meaning = lru_cache(maxsize=1 << 12)(self._set_meaning)
        self._beside = lru_cache(maxsize=1 << 13)(self._set_beside)
        self._title = lru_cache(maxsize=1 << 12)(self._set_title)

    def draw(self, blocks: tuple[Block, ...]) -> None:
        """Labelled figures that would turn the page wait until a table after them has used it."""
        waiting = deque(blocks)
        while waiting:
            block = waiting.popleft()
            if isinstance(block, LabelledFigures) and block.figures:
                turns = self._flow.y - self._fitted(block.figures[0], self._beside_dimensions)[2] - 3 < FOOT
                if turns and any(isinstance(other, Table) for other in waiting):
                    waiting.insert(1, block)
                    continue
            self._block(block, waiting[0] if waiting else None)

    def _block(self, block: Block, following: Block | None) -> None:
        flow = self._flow
        match block:
            case Equation():
                if type(following) is Equation and following.tone:
                    flow.room(50)  # stay with the ratio
                self._equation(block)
            case Heading():
                self._heading(block, following)
            case Paragraph():
                heads_list = isinstance(following, Paragraph) and following.bullet and not block.bullet
                flow.room(45 if heads_list or isinstance(following, Equation | Givens) else 0)
                self._paragraph(block)
            case CheckTitle():
                self._check_title(block)
            case Givens(rows):
                self._givens(rows)
            case LabelledFigures(figures, dimensions):
                self._labelled(figures, dimensions.rows)
            case Table():
                self._table(block)
            case Tiles():
                self._tiles(block)
            case Gallery(figures):
                self._gallery(figures)

    def _heading(self, heading: Heading, following: Block | None) -> None:
        flow = self._flow
        flow.room(self._gallery_row(following.figures)[1] + 40 if isinstance(following, Gallery) else 90, 9)
        if heading.anchor:
            flow.anchor(heading.anchor)
        flow.lines(wrapped(heading.text, False, flow.width, 9.5, "bold"), 9.5, "bold")

    def _table(self, table: Table) -> None:
        self._tables.draw(table)
        if table.note:
            self._paragraph(Paragraph(table.note, "quiet"))

    def _paragraph(self, paragraph: Paragraph) -> None:
        flow = self._flow
        size, indent = TINY + 0.5 if paragraph.tone == "quiet" else BODY - 0.5, 10 * paragraph.bullet
        face: Face = "bold" if paragraph.tone == "fail" and not paragraph.bullet else "sans"
        flow.room(size * SPACING, 2)
        if paragraph.bullet:
            flow.draw(flow.ink.text((flow.left + 1, flow.y - size), parts_of("•", False), size))
        lines = wrapped(paragraph.text, paragraph.prose, flow.width - indent, size, face)
        flow.lines(lines, size, face, TONES[paragraph.tone], indent)
        flow.y -= 1

    def _check_title(self, title: CheckTitle) -> None:
        flow = self._flow
        operators, height = self._title(f"{title.id} · {title.title}", title.source)
        flow.room(height + 48, 6)
        flow.anchor(title.anchor)
        flow.draw(moved(operators, (flow.left, flow.y)))
        flow.y -= height + 2

    def _set_title(self, name: str, source: str) -> tuple[str, float]:
        flow = self._flow
        sources = wrapped(source, True, 0.4 * flow.width, SMALL)
        source_width = max(width_of(line, SMALL) for line in sources)
        names = wrapped(name, True, flow.width - source_width - 16, BODY, "bold")
        height = max(len(names), len(sources)) * BODY * SPACING + 3
        return (
            f"{shade(0, -height, flow.width, 0, PALE)} {self._column(names, 3, -BODY - 1.5, BODY, 'bold')} "
            + self._column(sources, flow.width - 3 - source_width, -BODY - 1.5, SMALL, colour=GREY)
        ), height

    def _column(
        self,
        lines: tuple[Parts, ...],
        x: float,
        y: float,
        size: float,
        face: Face = "sans",
        colour: str = INK,
    ) -> str:
        pitch = size * SPACING
        return " ".join(
            [
                self._flow.ink.text((x, y - i * pitch), line, size, face, colour)
                for i, line in enumerate(lines)
            ]
        )

    def _equation(self, equation: Equation) -> None:
        flow = self._flow
        label, formula, numbers, note, tone = equation
        rows, height = self._maths.rows(formula, numbers)
        beside, note_height = self._beside(label, note, tone, rows[0].ascent)
        flow.room(min(max(height, note_height), 250), 1)
        page, note_bottom = flow.pages[-1], flow.y - note_height
        for template, slots, ascent, descent in rows:
            flow.room(ascent + descent)
            flow.draw(f"{_AT_EQUATION} {flow.y - ascent:.1f} cm {beside} 0 g {template % numbers[slots]} Q")
            flow.y -= ascent + descent
            beside = ""
        if note_bottom < flow.y and page is flow.pages[-1]:
            flow.y = note_bottom

    def _set_beside(self, label: str, note: str, tone: Tone, ascent: float) -> tuple[str, float]:
        """A line's number and note, from the left end of its baseline, and their depth below its top."""
        face: Face = "bold" if tone in ("pass", "fail", "warn") else "sans"
        size = SMALL if tone else TINY
        notes = wrapped(note, True, _NOTES, size, face) if note else ()
        lift = min(ascent - size - 1, (len(notes) - 1) * size * SPACING / 2)
        operators = self._column(
            notes, self._flow.width - _NUMBERS - _NOTES, lift, size, face, TONES[tone or "quiet"]
        )
        if label:
            operators += " " + self._flow.ink.text((-_NUMBERS, 0), parts_of(label, False), TINY, "sans", GREY)
        return operators, ascent - lift + (len(notes) - 0.6) * size * SPACING

    def _givens(self, rows: tuple[tuple[str, str, str], ...]) -> None:
        """In two columns."""
        flow = self._flow
        left, column = flow.left + _NUMBERS, (flow.width - _NUMBERS) / 2
        entries = [self._given(row, column) for row in rows]
        for start in range(0, len(rows), 2):
            pair = entries[start : start + 2]
            height = max(pair[0][1], pair[-1][1])
            flow.room(height)
            for index, (operators, _) in enumerate(pair):
                flow.draw(moved(operators, (left + index * column, flow.y)))
            flow.y -= height
        flow.y -= 1

    def _set_given(self, row: tuple[str, str, str], column: float) -> tuple[str, float]:
        symbol, value, note = row
        (name, name_width), amount = self._named(symbol), parts_of(f" = {value}", False)
        offset = max(78, round(name_width + width_of(amount, _GIVEN, "serif") + 6))
        meaning, height = self._meaning(note, offset, column)
        shown = self._flow.ink.text((name_width, -_GIVEN), amount, _GIVEN, "serif")
        return f"{name} {shown} {meaning}", height

    def _set_name(self, symbol: str) -> tuple[str, float]:
        """With its width."""
        name = symbol_parts(symbol)
        return self._flow.ink.text((0, -_GIVEN), name, _GIVEN, "italic"), width_of(name, _GIVEN, "italic")

    def _set_meaning(self, note: str, offset: float, column: float) -> tuple[str, float]:
        """With the height of its row."""
        notes = wrapped(note, True, max(column - offset - 6, 40), TINY)
        operators = self._column(notes, offset, -_GIVEN, TINY, colour=GREY)
        return operators, _GIVEN + 2 + (len(notes) - 1) * TINY * SPACING

    def _tiles(self, tiles: Tiles) -> None:
        flow = self._flow
        flow.room(40, 4)
        width = (flow.width + 6) / len(tiles.tiles)
        for index, (figure, label, tone) in enumerate(tiles.tiles):
            x, colour = flow.left + index * width, TONES[tone]
            flow.draw(shade(x, flow.y - 36, x + width - 6, flow.y, PALE))
            flow.draw(shade(x, flow.y - 36, x + 2.5, flow.y, colour))
            flow.draw(flow.ink.text((x + 8, flow.y - 19), parts_of(figure, False), 14, "bold", colour))
            flow.draw(flow.ink.text((x + 8, flow.y - 30), parts_of(label, False), SMALL, "sans", colour))
        flow.y -= 40

    def _labelled(self, figures: tuple[Figure, ...], rows: tuple[tuple[str, str, str], ...]) -> None:
        """Dimensions run down beside the figures, and those that are left over go below."""
        flow, waiting = self._flow, list(rows)
        column = (flow.width - _NUMBERS) / 2
        for figure in figures:
            height = self._fitted(figure, self._beside_dimensions)[2]
            flow.room(height, 3)
            base = flow.y - height
            self._figure(figure, (flow.left, base), self._beside_dimensions)
            while waiting and flow.y - (entry := self._given(waiting[0], column))[1] >= base:
                flow.draw(moved(entry[0], (flow.right - column, flow.y)))
                flow.y -= entry[1]
                del waiting[0]
            flow.y = base - 2
        self._givens(tuple(waiting))

    def _fitted(
        self, figure: Figure, room: float | None = None
    ) -> tuple[float, float, float, tuple[Parts, ...]]:
        """Its scale, width and height on the page, and its caption. Given a `room`, it is drawn small."""
        left, bottom, right, top = figure.frame
        largest, widest = (1.0, self._flow.width) if room is None else (_LABELLED_SCALE, room)
        scale = min(largest, widest / (right - left), (self._flow.top - FOOT - 70) / (top - bottom))
        width = max(scale * (right - left), 120)
        caption = wrapped(figure.caption, False, width, TINY + 0.5)
        return scale, width, scale * (top - bottom) + len(caption) * (TINY + 0.5) * SPACING + 2, caption

    def _gallery_row(self, figures: tuple[Figure, ...]) -> tuple[int, float]:
        """How many of the figures go side by side, and their height."""
        x = height = 0.0
        for count, figure in enumerate(figures):
            _, width, own, _ = self._fitted(figure)
            if count and x + width > self._flow.width:
                return count, height
            x, height = x + width + 12, max(height, own)
        return len(figures), height

    def _gallery(self, figures: tuple[Figure, ...]) -> None:
        flow = self._flow
        while figures:
            count, height = self._gallery_row(figures)
            flow.room(height, 5)
            x, base = flow.left, flow.y - height
            for figure in figures[:count]:
                x += self._figure(figure, (x, base)) + 12
            flow.y, figures = base - 3, figures[count:]

    def _figure(self, figure: Figure, corner: XY, room: float | None = None) -> float:
        """Draws it and its caption from their lower left corner, and returns their width."""
        flow, (x, base) = self._flow, corner
        scale, width, _, caption = self._fitted(figure, room)
        left, bottom, _, _ = figure.frame
        below = len(caption) * (TINY + 0.5) * SPACING + 2
        dx, dy = x - scale * left, base + below - scale * bottom
        flow.draw(moved(" ".join(flow.ink.figure(figure)), (dx, dy), scale))
        flow.draw(self._column(caption, x, base + below - TINY - 2, TINY + 0.5, colour=GREY))
        for label in figure.labels:
            if label.link:
                x0, y0, x1, y1 = (scale * side for side in label.box)
                flow.pages[-1].links.append((label.link, (x0 + dx, y0 + dy, x1 + dx, y1 + dy)))
        return width
