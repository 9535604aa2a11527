"""Writes sheets as one vector PDF, at their true size."""

import math
import zlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache, partial
from pathlib import Path

from reportlab import rl_config
from reportlab.lib.units import mm
from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary, PDFName, PDFStream
from reportlab.pdfgen.canvas import Canvas

from brbdetail.drawings.plot import Plot
from brbdetail.drawings.scene import (
    HATCH_SPACING,
    LAYERS,
    LINETYPES,
    TINTS,
    WIDTH_FACTOR,
    XY,
    Fill,
    Line,
    Text,
    box_round,
)
from brbdetail.exports.fonts import CAP_HEIGHT, Face, font, runs


@dataclass(frozen=True)
class Page:
    """A sheet made ready, in any process. Only its texts need the document, whose fonts they share."""

    size: XY
    paths: str
    texts: tuple[tuple[str, str, Face, float], ...]
    """The operators that colour and place each, its words, its face and its height."""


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
def _turn(angle: float, sign: float) -> str:
    """`sign` only keeps 0 and -0 apart in the cache."""
    c, s = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    return f"{c:.4f} {s:.4f} {-s:.4f} {c:.4f}"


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


def page_of(size: XY, plots: Iterable[Plot]) -> Page:
    paths: dict[str, list[str]] = {layer: [] for layer in (*TINTS, "HATCH", *reversed(LAYERS))}
    texts, colour = [], ""
    for plot in plots:
        numbers = tuple(plot.numbers.tolist())
        for item, start in zip(plot.items, plot.starts, strict=True):
            if isinstance(item, Line):
                count = len(item.points)
                paths[item.layer].append(_path(count) % numbers[start : start + 2 * count] + " S")
            elif isinstance(item, Text):
                x, y = item.start_from(numbers[start], numbers[start + 1])
                ink = "" if item.layer == colour else f"{_rgb(colour := item.layer)} rg "
                place = f"{ink}{_turn(item.angle, math.copysign(1, item.angle))} {x:.2f} {y:.2f} Tm"
                texts.append((place, item.text, item.face, item.height))
            else:
                paths[item.layer].append(_fill(item, numbers[start : start + 2 * sum(map(len, item.rings))]))
    drawn = (line for layer, found in paths.items() if found for line in (_pen(layer), *found))
    return Page(size, "\n".join(("q 1 j", *drawn, "Q")), tuple(texts))


def write_pdf(drawings: Iterable[tuple[str, Sequence[Page]]], title: str, path: Path) -> None:
    """Each drawing's name becomes a bookmark."""
    canvas = Canvas(str(path), invariant=True, initialFontName=font("sans").fontName)
    canvas.setTitle(_printable(title))
    canvas.setCreator("brbdetail")
    letter = cache(partial(_lettering, canvas))
    for number, (name, pages) in enumerate(drawings):
        for i, page in enumerate(pages):
            canvas.setPageSize((page.size[0] * mm, page.size[1] * mm))
            if i == 0:
                canvas.bookmarkPage(str(number))
                canvas.addOutlineEntry(_printable(name), str(number))
            canvas.scale(mm, mm)
            canvas.addLiteral(page.paths)
            words = (f"{place} {letter(text, face, height)}" for place, text, face, height in page.texts)
            canvas.addLiteral("\n".join((f"BT {100 * WIDTH_FACTOR:g} Tz", *words, "ET")))
            canvas.showPage()
            _compress_last_page(canvas)
    canvas.showOutline()
    before, rl_config.useA85 = rl_config.useA85, 0  # Streams as ASCII are larger, and slow to encode.
    try:
        canvas.save()
    finally:
        rl_config.useA85 = before


def _compress_last_page(canvas: Canvas) -> None:
    """Left to itself reportlab keeps every page's text to the end, and takes twice as long to save 5%."""
    page = canvas._doc.Pages[-1]
    packed = zlib.compress(page.stream.encode("ascii"), 4)
    page.Contents = PDFStream(PDFDictionary({"Filter": PDFArray([PDFName("FlateDecode")])}), packed)
    page.stream = None


def _printable(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text[:200])


def _lettering(canvas: Canvas, text: str, face: Face, height: float) -> str:
    """The operators that show a text. A canvas's own text objects take ten times as long."""
    document, size = canvas._doc, height / CAP_HEIGHT
    return " ".join(
        f"{font(name).getSubsetInternalName(subset, document)} {size:.3f} Tf <{codes.hex()}> Tj"
        for name, part, _ in runs(text, face)
        for subset, codes in font(name).splitString(part, document)
    )
