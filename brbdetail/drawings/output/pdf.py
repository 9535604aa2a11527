"""Writes sheets as one vector PDF, at their true size."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache, partial
from pathlib import Path

from reportlab.lib.units import mm

from brbdetail.drawings.model.primitives import (
    HATCH_SPACING,
    LAYERS,
    LINETYPES,
    TEXT,
    TINTS,
    WIDTH_FACTOR,
    XY,
    Fill,
    Line,
    Text,
    box_round,
)
from brbdetail.drawings.output.flatten import Plot
from brbdetail.pdf import binder
from brbdetail.pdf.binder import Bookmark
from brbdetail.pdf.font_subsets import Fonts
from brbdetail.pdf.fonts import CAP_HEIGHT, Face, printable
from brbdetail.pdf.objects import Objects, packed

_BEGIN_TEXT = f"BT {100 * WIDTH_FACTOR:g} Tz"


@dataclass(frozen=True)
class SheetPage:
    """A sheet made ready, in any process. Only texts beyond ASCII need the document, to give them codes."""

    stream: bytes
    """It is `packed`. It scales the page to mm, for the other texts too."""
    texts: tuple[tuple[str, str, Face, float], ...]
    """The operators that colour and place each of those, its words, its face and its height."""


@cache
def _rgb(layer: str) -> str:
    return " ".join(f"{channel / 255:.3f}" for channel in LAYERS[layer].rgb)


@cache
def _pen(name: str) -> str:
    layer, colour = LAYERS[name], _rgb(name)
    dashes = " ".join(map(str, LINETYPES.get(layer.linetype, ())))
    return f"{colour} RG {colour} rg {layer.weight} w [{dashes}] 0 d"


@lru_cache(maxsize=256)
def _path(points: int) -> str:
    """For the % operator, which is the quickest way to write many numbers."""
    return "%.2f %.2f m" + " %.2f %.2f l" * (points - 1)


@lru_cache(maxsize=256)
def _turn(angle: float) -> str:
    c, s = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    return f"{c:z.4f} {s:z.4f} {-s:z.4f} {c:z.4f}"


def _fill(fill: Fill, numbers: tuple[float, ...]) -> str:
    area = " ".join([f"{_path(len(ring))} h" for ring in fill.rings]) % numbers
    if fill.hatch is None:
        return f"{area} f*"
    c, s = math.cos(math.radians(fill.hatch)), math.sin(math.radians(fill.hatch))
    boundary = list(zip(numbers[::2], numbers[1::2], strict=True))[: len(fill.rings[0])]
    first, low, last, high = box_round([(x * c + y * s, y * c - x * s) for x, y in boundary])
    ends: list[float] = []
    for i in range(math.ceil(low / HATCH_SPACING), math.ceil(high / HATCH_SPACING)):
        x, y = -s * (i * HATCH_SPACING), c * (i * HATCH_SPACING)
        ends += (x + c * first, y + s * first, x + c * last, y + s * last)
    return f"q {area} W* n {' '.join([_path(2)] * (len(ends) // 4)) % tuple(ends)} S Q"


def page_of(plots: Iterable[Plot]) -> SheetPage:
    paths: dict[str, list[str]] = {layer: [] for layer in (*TINTS, "HATCH", *reversed(LAYERS))}
    plain, texts, colour = [], [], ""
    for plot in plots:
        numbers = tuple(plot.numbers.tolist())
        for item, start in zip(plot.items, plot.starts, strict=True):
            if isinstance(item, Line):
                count = len(item.points)
                paths[item.layer].append(_path(count) % numbers[start : start + 2 * count] + " S")
            elif isinstance(item, Text):
                x, y = item.start_from(numbers[start], numbers[start + 1])
                place = f"{_turn(item.angle)} {x:.2f} {y:.2f} Tm"
                if item.text.isascii() and item.text.isprintable():
                    ink = "" if item.layer == colour else f"{_rgb(colour := item.layer)} rg "
                    plain.append(f"{ink}{place} {_ascii_lettering(item.text, item.face, item.height)}")
                else:
                    texts.append((f"{_rgb(item.layer)} rg {place}", item.text, item.face, item.height))
            else:
                paths[item.layer].append(_fill(item, numbers[start : start + 2 * sum(map(len, item.rings))]))
    drawn = (line for layer, found in paths.items() if found for line in (_pen(layer), *found))
    operators = (f"{mm:.6f} 0 0 {mm:.6f} 0 0 cm q 1 j", *drawn, "Q", _BEGIN_TEXT, *plain, "ET\n")
    return SheetPage(packed("\n".join(operators).encode("ascii")), tuple(texts))


def write_pdf(drawings: Sequence[tuple[str, Sequence[SheetPage]]], title: str, size: XY, path: Path) -> None:
    """Each drawing's name becomes a bookmark, and each sheet has its number in the set in its margin."""
    width, height = size[0] * mm, size[1] * mm
    count, corner = (
        sum(len(pages) for _, pages in drawings),
        f"0 0 0 rg {_turn(0)} {size[0] - 180:.2f} 5.5 Tm",
    )
    with path.open("wb") as file:
        objects, fonts, bookmarks = Objects(file), _fonts(), []
        leaves: list[binder.Page] = []
        letter = cache(partial(_lettering, fonts))
        for number, (name, pages) in enumerate(drawings):
            bookmarks.append(Bookmark(printable(name[:200]), str(number)))
            for i, page in enumerate(pages):
                words = [f"{place} {letter(text, face, tall)}" for place, text, face, tall in page.texts]
                words.append(
                    f"{corner} {letter(f'SHEET {len(leaves) + 1} OF {count} IN THE SET', 'sans', TEXT)}"
                )
                lettering = [_BEGIN_TEXT, *words, "ET"]
                leaf = binder.Page(name, lettering, [] if i else [(str(number), height)])
                leaf.streams.append(objects.add_packed(page.stream))
                leaf.pack(objects)
                leaves.append(leaf)
        info = {"Title": printable(title[:200]), "Creator": "brbdetail"}
        binder.bind(objects, leaves, (width, height), fonts.embed(objects), bookmarks, info)


def _fonts() -> Fonts:
    """The faces are numbered in one order, so ASCII has the same codes in every such set."""
    fonts = Fonts()
    fonts.encoded(" ", "sans")
    fonts.encoded(" ", "bold")
    return fonts


_ascii_fonts = cache(_fonts)


@lru_cache(maxsize=1 << 13)
def _ascii_lettering(text: str, face: Face, height: float) -> str:
    return _lettering(_ascii_fonts(), text, face, height)


def _lettering(fonts: Fonts, text: str, face: Face, height: float) -> str:
    """The operators that show a text."""
    size = height / CAP_HEIGHT
    return " ".join([f"{font} {size:.3f} Tf {words} Tj" for font, words in fonts.encoded(text, face)])
