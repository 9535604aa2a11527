"""Fonts for every PDF. Latin, Greek, Cyrillic and mathematics come with matplotlib, and are embedded."""

import unicodedata
from functools import cache, lru_cache
from importlib.util import find_spec
from itertools import groupby
from pathlib import Path
from typing import Literal

from brbdetail.pdf.cjk import cjk_width
from brbdetail.pdf.typeface import Typeface

Face = Literal["sans", "bold", "serif", "italic"]
"""`sans` and `bold` are for text; `serif` and `italic` are for mathematics."""

CAP_HEIGHT = 0.729
"""Height of a `sans` or `bold` capital, as a fraction of the font size."""

CJK = "cjk"
"""What `runs` names in place of a font for Chinese, Japanese and Korean."""

_FILES = {
    "sans": "DejaVuSans.ttf",
    "bold": "DejaVuSans-Bold.ttf",
    "serif": "STIXGeneral.ttf",
    "italic": "STIXGeneralItalic.ttf",
}
_FALLBACKS = {
    "sans": ("sans", "serif"),
    "bold": ("bold", "sans", "serif"),
    "serif": ("serif", "sans"),
    "italic": ("italic", "serif", "sans"),
}

_CONTROLS = (*range(32), *range(127, 160), *range(0x2028, 0x202F), *range(0x2066, 0x206A))
_UNPRINTABLE = dict.fromkeys(_CONTROLS, " ") | dict.fromkeys(range(0xD800, 0xE000), "\ufffd")


def printable(text: str) -> str:
    """Without control codes, line breaks, half characters, or the marks that reverse the text after them."""
    return text if text.isprintable() else text.translate(_UNPRINTABLE)


@cache
def font(name: str) -> Typeface:
    """A font named by `runs`. matplotlib is found but never imported."""
    spec = find_spec("matplotlib")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("matplotlib, which holds the fonts for PDFs, is not installed")
    return Typeface(Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf" / _FILES[name])


@cache
def arial_widths(bold: bool) -> dict[str, int]:
    """In thousandths of an em, for measuring a DXF's text. Helvetica shares them."""
    from reportlab.pdfbase.pdfmetrics import getFont

    widths = getFont("Helvetica-Bold" if bold else "Helvetica").widths
    return {chr(code): widths[code] for code in range(32, 127)}


@cache
def _glyph(character: str, face: Face) -> tuple[str, str, float]:
    """The first font that has the character, what is drawn for it, and its width at size 1."""
    if character not in font(face) and (width := cjk_width(character)):
        return CJK, character, width
    for name in _FALLBACKS[face]:
        if character in font(name):
            return name, character, font(name).widths[character] / 1000
    return _glyph("\N{REPLACEMENT CHARACTER}", face)


@lru_cache(maxsize=1 << 14)
def runs(text: str, face: Face = "sans") -> tuple[tuple[str, str, float], ...]:
    """The text as (font name, text, width at size 1), split wherever it needs another font."""
    if text and text.isascii() and text.isprintable():
        return ((face, text, sum(map(font(face).widths.__getitem__, text)) / 1000),)
    glyphs = (_glyph(character, face) for character in unicodedata.normalize("NFC", printable(text)))
    groups = ((name, list(group)) for name, group in groupby(glyphs, lambda glyph: glyph[0]))
    return tuple((name, "".join(g[1] for g in group), sum(g[2] for g in group)) for name, group in groups)


def text_width(text: str, size: float, face: Face = "sans") -> float:
    return size * sum([run[2] for run in runs(text, face)])
