"""A font file: its widths, and a small TrueType font made of some of its characters."""

import re
from collections.abc import Sequence
from copy import copy
from functools import cached_property
from io import BytesIO
from pathlib import Path
from typing import Any

from fontTools.ttLib import TTFont, getTableModule, newTable

_EPOCH = 2_082_844_800
"""1970, as a font counts time. A fixed date keeps the same input giving the same bytes."""
_RESTRICTED = 2
"""The embedding permission of a font whose licence forbids it."""


class Typeface:
    """Lengths are in thousandths of an em. Of a collection, it is the first font."""

    def __init__(self, path: Path) -> None:
        self._font = font = TTFont(BytesIO(path.read_bytes()), fontNumber=0)
        if "glyf" in font:  # its glyphs' own names are slow to read, and not needed
            font.setGlyphOrder([f"g{number}" for number in range(font["maxp"].numGlyphs)])
        self._glyph_names: dict[int, str] = font.getBestCmap() or {}
        self._outlines = font.getGlyphSet()
        self._scale = 1000 / font["head"].unitsPerEm
        self.name = re.sub(r"[^A-Za-z0-9-]", "", font["name"].getDebugName(6) or "")[:60] or "Font"
        self.may_embed = "OS/2" not in font or font["OS/2"].fsType & 0xF != _RESTRICTED

    def __contains__(self, character: str) -> bool:
        return ord(character) in self._glyph_names

    @cached_property
    def widths(self) -> dict[str, float]:
        metrics = self._font["hmtx"]
        return {chr(code): metrics[name][0] * self._scale for code, name in self._glyph_names.items()}

    @property
    def descriptor(self) -> str:
        """Its proportions, as the entries of a PDF font descriptor."""
        head, lines, scale = self._font["head"], self._font["hhea"], self._scale
        box = " ".join(f"{side * scale:.0f}" for side in (head.xMin, head.yMin, head.xMax, head.yMax))
        ascent, descent = (lines.ascent, lines.descent)
        if table := self._font.get("OS/2"):
            ascent, descent = table.sTypoAscender, table.sTypoDescender
        return (
            f"/FontBBox[{box}]/Ascent {ascent * scale:.0f}/Descent {descent * scale:.0f}"
            f"/CapHeight {ascent * scale:.0f}/ItalicAngle {self._font['post'].italicAngle:g}/StemV 80"
        )

    def subset(self, characters: Sequence[str], widths: Sequence[float]) -> bytes:
        """A font in which each character's code is its place in the list. "" leaves a code unused."""
        from fontTools.fontBuilder import FontBuilder

        names = {code: f"c{code}" for code, character in enumerate(characters) if character}
        glyphs = {
            ".notdef": self._glyph(""),
            **{name: self._glyph(characters[n]) for n, name in names.items()},
        }
        advances = {name: round(widths[code] / self._scale) for code, name in names.items()}
        builder = FontBuilder(self._font["head"].unitsPerEm)
        builder.updateHead(created=_EPOCH, modified=_EPOCH)
        builder.setupGlyphOrder(list(glyphs))
        builder.setupGlyf({})
        for name, (glyph, _) in glyphs.items():
            builder.font["glyf"][name] = glyph
        builder.setupHorizontalMetrics({n: (advances.get(n, 0), left) for n, (_, left) in glyphs.items()})
        builder.font["hhea"] = copy(self._font["hhea"])
        if "glyf" in self._font:  # The whole font's limits serve, and its glyphs need not be unpacked.
            builder.font.recalcBBoxes = False
            head, limits = self._font["head"], copy(self._font["maxp"])
            builder.updateHead(xMin=head.xMin, yMin=head.yMin, xMax=head.xMax, yMax=head.yMax)
            limits.maxPoints = max(limits.maxPoints, limits.maxCompositePoints)
            limits.maxContours = max(limits.maxContours, limits.maxCompositeContours)
            builder.font["maxp"] = limits
        builder.setupNameTable({"familyName": self.name, "styleName": "Regular", "psName": self.name})
        builder.setupPost(keepGlyphNames=False)
        # A viewer looks up the codes of a symbolic font in its Macintosh table.
        codes = getTableModule("cmap").CmapSubtable.newSubtable(6)
        codes.platformID, codes.platEncID, codes.language, codes.cmap = 1, 0, 0, names
        cmap = builder.font["cmap"] = newTable("cmap")
        cmap.tableVersion, cmap.tables = 0, [codes]
        builder.save(file := BytesIO())
        return file.getvalue()

    def _glyph(self, character: str) -> tuple[Any, int]:
        """Whole, without hints or references to other glyphs, and with its left side bearing."""
        name = self._glyph_names[ord(character)] if character else ""
        if name and "glyf" in self._font and not (glyph := self._packed(name)).isComposite():
            glyph.trim(remove_hinting=True)
            return glyph, self._font["hmtx"][name][1]
        glyph = self._redrawn(name)
        glyph.recalcBounds(None)
        return glyph, glyph.xMin

    def _packed(self, name: str) -> Any:
        """As the file has it. The font's own copy is unpacked by use, and would then give other bytes."""
        offsets, number = self._font["loca"], self._font.getGlyphID(name)
        return getTableModule("glyf").Glyph(self._glyph_data[offsets[number] : offsets[number + 1]])

    @cached_property
    def _glyph_data(self) -> bytes:
        return bytes(self._font.reader["glyf"])

    def _redrawn(self, name: str) -> Any:
        """PostScript outlines become TrueType's."""
        from fontTools.pens.cu2quPen import Cu2QuPen
        from fontTools.pens.recordingPen import DecomposingRecordingPen
        from fontTools.pens.ttGlyphPen import TTGlyphPen

        outline, pen = DecomposingRecordingPen(self._outlines), TTGlyphPen(None)
        if name:
            self._outlines[name].draw(outline)
        outline.replay(
            pen if "glyf" in self._font else Cu2QuPen(pen, 1 / self._scale, reverse_direction=True)
        )
        return pen.glyph()
