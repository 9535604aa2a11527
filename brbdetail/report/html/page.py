"""Writes the document as one HTML file that needs no network."""

import base64
import hashlib
import json
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from html import escape
from importlib.resources import files
from pathlib import Path

from brbdetail.pdf.fonts import printable
from brbdetail.report.figures.canvas import TEXT, TONES, Figure, FigureLine, Label
from brbdetail.report.html import mathml
from brbdetail.report.maths.notation import Formula
from brbdetail.report.model.document import (
    Block,
    Cell,
    CheckTitle,
    Document,
    Equation,
    Gallery,
    Givens,
    Heading,
    LabelledFigures,
    Paragraph,
    ReportSection,
    Table,
    Tiles,
    subscripted,
    symbol_parts,
)

EAGER_CHECKS = 400
"""With more checks than this, calculations are kept as text, and each is set when it is opened."""
PLAIN_CHECKS = 10_000
"""With more than this, that text is compressed, and the phrases that recur in it are kept only once."""
_QUICKLY = 3
"""zlib's level."""
_EM = 0.8 / TEXT
"""Ems to a figure's point, which makes its lettering 0.8 of the page's."""
_ASSETS = ("page.css", "page.js")
_EQUATION = {tone: f' class="eq {tone}"' if tone else ' class="eq"' for tone in TONES}


class HtmlReport:
    """Calculations are added one by one, and the page is then written round them."""

    def __init__(self, checks: int) -> None:
        """`checks` is about how many will be worked."""
        self._deferred, self._packed = checks > EAGER_CHECKS, checks > PLAIN_CHECKS
        self._calculations: dict[str, list[str]] = defaultdict(list)
        self._formulas: dict[Formula, int] = {}
        self._phrases: dict[str, int] = {}
        self._inner = _Markup(
            self._formula if self._deferred else _filled, self._phrase if self._packed else str
        )

    def add(self, under: str, calculation: ReportSection) -> None:
        """It goes at the end of the section whose anchor is `under`."""
        body = self._inner.blocks(calculation.blocks)
        if self._deferred:
            body = self._stored(body)
        verdict = calculation.verdict or Cell("")
        self._calculations[under].append(
            f'<details id="{calculation.anchor}"><summary><h3>{_text(calculation.title)}</h3>'
            f"<b{_class(verdict.tone)}>{_text(verdict.text)}</b></summary><div>{body}</div></details>\n"
        )

    def write(self, document: Document, path: Path) -> None:
        """The calculations are those that were added, not any that the document has."""
        style, script = (files(__package__).joinpath(name).read_text("utf-8") for name in _ASSETS)
        digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
        policy = f"default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
        links = "".join(_link(_text(section.title), section.anchor) for section in document.sections)
        shared = {"formulas": list(map(mathml.template, self._formulas)), "phrases": list(self._phrases)}
        with path.open("w", encoding="utf-8", newline="\n") as file:
            file.write(f"""<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{_text(document.title)}</title><link rel="icon" href="data:,">
<style>{style}</style></head>
<body><nav>{links}</nav><main>
<header><h1>{_text(document.title)}</h1><p>{" · ".join(map(_text, document.heading))}</p></header>
""")
            for section in document.sections:
                file.writelines(self._section(section))
            file.write(f"""<footer>{_text(document.footer)}</footer></main>
<div id="shared">{self._stored(json.dumps(shared, ensure_ascii=False))}</div>
<script>{script}</script></body></html>
""")

    def _section(self, section: ReportSection) -> Iterator[str]:
        markup = _Markup(_filled, str)
        blocks = markup.blocks(section.blocks)
        if section.aside:
            aside = markup.blocks(section.aside)
            blocks = f'<div class="beside"><div>{blocks}</div><aside>{aside}</aside></div>'
        yield f'<section id="{section.anchor}"><h2>{_text(section.title)}</h2>\n{blocks}'
        yield from self._calculations[section.anchor]
        yield "</section>\n"

    def _stored(self, text: str) -> str:
        """Where the browser leaves it alone, for page.js to read."""
        if not self._packed:
            return f'<script type="text/plain">{text}</script>'
        packed = base64.b64encode(zlib.compress(text.encode(), _QUICKLY)).decode()
        return f'<script type="application/zlib">{packed}</script>'

    def _formula(self, formula: Formula, numbers: tuple[str, ...]) -> str:
        index = self._formulas.setdefault(formula, len(self._formulas))
        return f'<p data-f="{index} {" ".join(numbers)}"></p>'

    def _phrase(self, markup: str) -> str:
        """No escaped text can look like what stands for it."""
        return markup and f"<#{self._phrases.setdefault(markup, len(self._phrases))}>"


def _filled(formula: Formula, numbers: tuple[str, ...]) -> str:
    return f"<p>{mathml.filled(formula, numbers)}</p>"


@lru_cache(maxsize=1 << 12)
def _text(text: str) -> str:
    return escape(printable(text))


def _scripted(parts: Iterable[tuple[str, bool]]) -> str:
    return "".join(f"<sub>{_text(text)}</sub>" if low else _text(text) for text, low in parts)


@lru_cache(maxsize=1 << 12)
def _prose(text: str) -> str:
    return _scripted(subscripted(text))


def _link(markup: str, anchor: str) -> str:
    return f'<a href="#{anchor}">{markup}</a>' if anchor else markup


@lru_cache(maxsize=64)
def _class(*names: str) -> str:
    return f' class="{" ".join(filter(None, names))}"' if any(names) else ""


class _Markup:
    """Sets blocks. Mathematics goes through `maths`, and markup that is likely to recur through `phrase`."""

    def __init__(
        self, maths: Callable[[Formula, tuple[str, ...]], str], phrase: Callable[[str], str]
    ) -> None:
        self._maths, self._phrase = maths, phrase
        self._prose = lru_cache(maxsize=1 << 12)(lambda text: phrase(_prose(text)))
        self._paragraph = lru_cache(maxsize=1 << 12)(self._set_paragraph)
        self._title = lru_cache(maxsize=1 << 10)(self._set_title)
        self._given = lru_cache(maxsize=1 << 13)(self._set_given)
        self._cell = lru_cache(maxsize=1 << 12)(self._set_cell)

    def blocks(self, blocks: Iterable[Block]) -> str:
        return "\n".join(map(self._block, blocks))

    def _block(self, block: Block) -> str:
        match block:
            case Equation():
                label, formula, numbers, note, tone = block
                maths = self._maths(formula, numbers)
                return f"<div{_EQUATION[tone]}><i>{label}</i>{maths}<small>{self._prose(note)}</small></div>"
            case Paragraph():
                return self._paragraph(block)
            case CheckTitle():
                return f'<h5 id="{block.anchor}">{self._title(block.id, block.title, block.source)}</h5>'
            case Givens():
                return f'<ul class="givens">{"".join(map(self._given, block.rows))}</ul>'
            case Heading(text, anchor):
                return f'<h4 id="{anchor}">{_text(text)}</h4>' if anchor else f"<h4>{_text(text)}</h4>"
            case LabelledFigures(figures, dimensions):
                return self._block(Gallery(figures)) + self._block(dimensions)
            case Table():
                note = self._paragraph(Paragraph(block.note, "quiet")) if block.note else ""
                return self._table(block) + note
            case Tiles(tiles):
                items = (
                    f"<li{_class(tone)}><b>{_text(big)}</b>{_text(small)}</li>" for big, small, tone in tiles
                )
                return f'<ul class="tiles">{"".join(items)}</ul>'
            case Gallery(figures):
                return f'<div class="gallery">{"".join(map(_figure, figures))}</div>'

    def _set_paragraph(self, paragraph: Paragraph) -> str:
        text, tone, prose, bullet = paragraph
        return f"<p{_class(tone, 'bullet' * bullet)}>{self._prose(text) if prose else _text(text)}</p>"

    def _set_title(self, name: str, title: str, source: str) -> str:
        return self._phrase(f"{_text(name)} · {_prose(title)}<small>{_prose(source)}</small>")

    def _set_given(self, row: tuple[str, str, str]) -> str:
        symbol, value, note = row
        return f"<li><var>{_symbol(symbol)}</var> = {value} <small>{self._prose(note)}</small></li>"

    def _table(self, table: Table) -> str:
        numeric = [any(row[i].number is not None for row in table.rows) for i in range(len(table.headings))]
        head = "".join(
            f"<th{_class('n' * n)}>{_prose(text)}</th>"
            for text, n in zip(table.headings, numeric, strict=True)
        )
        rows = "\n".join([f"<tr>{''.join(map(self._cell, row))}</tr>" for row in table.rows])
        # A long table is not laid out until it is scrolled to.
        height = f"{1.8 * len(table.rows):.0f}em"
        lazy = f' style="contain-intrinsic-height:auto {height}"' * (len(table.rows) > 200)
        inner = f"<thead><tr>{head}</tr></thead><tbody>{rows}</tbody>"
        return f'<div class="table"{lazy}><table>{inner}</table></div>'

    def _set_cell(self, cell: Cell) -> str:
        text, link, tone, number, prose = cell
        order = "" if number is None else f' data-n="{number:z.7g}"'
        return f"<td{_class(tone)}{order}>{_link(self._prose(text) if prose else _text(text), link)}</td>"


@lru_cache(maxsize=1 << 12)
def _symbol(symbol: str) -> str:
    return _scripted(symbol_parts(symbol))


def _figure(figure: Figure) -> str:
    left, bottom, right, top = figure.frame
    shapes = "".join((*map(_line, figure.lines), *map(_label, figure.labels)))
    box = f"{left:.1f} {-top:.1f} {right - left:.1f} {top - bottom:.1f}"
    return (
        f'<figure style="width:{max(right - left, 120) * _EM:.1f}em">'
        f'<svg viewBox="{box}" width="{(right - left) * _EM:.1f}em"><g font-size="{TEXT}">{shapes}</g></svg>'
        f"<figcaption>{_text(figure.caption)}</figcaption></figure>"
    )


def _line(line: FigureLine) -> str:
    path = "M" + " ".join([f"{x:.1f} {-y:.1f}" for x, y in line.points]) + "z" * bool(line.fill)
    dash = f' stroke-dasharray="{" ".join(map(str, line.dash))}"' if line.dash else ""
    tip = f"<title>{_text(line.tip)}</title>" if line.tip else ""
    paint = f'stroke="{line.colour}" stroke-width="{line.width}" fill="{line.fill or "none"}"{dash}'
    return _link(f'<path d="{path}" {paint}>{tip}</path>', line.link)


def _label(label: Label) -> str:
    parts = subscripted(label.text) if label.prose else ((label.text, False),)
    text = "".join(f'<tspan class="low">{_text(t)}</tspan>' if low else _text(t) for t, low in parts)
    place = f'x="{label.at[0]:.1f}" y="{-label.at[1]:.1f}" text-anchor="{label.align}"'
    return _link(
        f'<text {place} fill="{label.colour}"{_class("backed" * label.backed)}>{text}</text>', label.link
    )
