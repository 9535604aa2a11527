"""A sheet's items as DXF group codes.

Making and exporting ezdxf's entity objects took more time than all the rest of the drawing, so the few kinds
that we need are written directly. The tests check that ezdxf reads every tag back.
"""

import math
import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import chain, count
from pathlib import Path

from brbdetail.drawings.model.primitives import (
    HATCH_SPACING,
    LAYERS,
    TEXT,
    TINTS,
    WIDTH_FACTOR,
    XY,
    Curve,
    DimensionLine,
    Fill,
    Item,
    Line,
    Symbol,
    Text,
    add,
    dot,
)
from brbdetail.drawings.model.style import Style, has_tenths
from brbdetail.drawings.output.dxf_template import FIRST_HANDLE, FONTS, Template, dimension_style
from brbdetail.parts.model import Ring
from brbdetail.pdf.fonts import Face

_DASHED = frozenset(name for name, layer in LAYERS.items() if layer.linetype != "Continuous")
_ORDINARY = re.compile(r"[ -$&-\[\]_-~]*")
"""Printable ASCII but for %, \\ and ^."""
_HANGUL = re.compile("[\u1100-\u11ff\u3130-\u318f\uac00-\ud7ff]")
"""Which Microsoft YaHei lacks."""
_TINT_TRANSPARENCY = 0x02000066
# The % operator is the quickest way to write several numbers.
_POINTS = {code: f"{code}\n%.6f\n{code + 10}\n%.6f\n{code + 20}\n0\n" for code in range(10, 15)}
_LINE = f"100\nAcDbLine\n{_POINTS[10]}{_POINTS[11]}"


def plain(text: str) -> str:
    """Text that a CAD program shows as it stands, with its control codes disarmed."""
    if _ORDINARY.fullmatch(text):
        return text
    text = "".join(" " if unicodedata.category(c) in ("Cc", "Cs", "Zl", "Zp") else c for c in text)
    text = re.sub(r"\\(?=[UM]\+)", r"\\U+005C", text, flags=re.IGNORECASE).replace("^", "^ ")
    return re.sub(r"%{2,}|%(?=<)", lambda run: "%%%" * len(run[0]), text)


class DxfDocument:
    """What goes into a template's slots."""

    def __init__(self, template: Template, style: Style) -> None:
        self.template, self.style = template, style
        self.slots: dict[str, list[str]] = {"records": [], "blocks": [], "entities": []}
        self.symbols: set[str] = set()
        self.comments: Sequence[str] = ()
        """Lines of ASCII for the head of the file."""
        self.handles = map("%X".__mod__, count(FIRST_HANDLE))

    def model(self) -> "Space":
        return Space(self, self.template.model, self.slots["entities"])

    def layout(self, index: int) -> "Space":
        """The first sheet's entities are listed with model space's, and the others' in their blocks."""
        owner = self.template.layouts[index]
        return Space(self, owner, self.slots.setdefault(owner if index else "entities", []), paper=True)

    def add_block(self, name: str, draw: Callable[["Space"], None], flags: int = 0) -> None:
        space = Space(self, next(self.handles), self.slots["blocks"])
        self.slots["records"].append(
            f"0\nBLOCK_RECORD\n5\n{space.owner}\n330\n{self.template.block_table}\n"
            f"100\nAcDbSymbolTableRecord\n100\nAcDbBlockTableRecord\n2\n{name}\n340\n0\n70\n0\n280\n1\n281\n0\n"
        )
        base = "10\n0.000000\n20\n0.000000\n30\n0\n"
        space.add("BLOCK", "0", f"100\nAcDbBlockBegin\n2\n{name}\n70\n{flags}\n{base}3\n{name}\n1\n\n")
        draw(space)
        space.add("ENDBLK", "0", "100\nAcDbBlockEnd\n")

    def save(self, path: Path, **numbers: float) -> None:
        slots = {name: "".join(tags) for name, tags in self.slots.items()}
        slots |= {name: f"{number:.6f}" for name, number in numbers.items()} | {"seed": next(self.handles)}
        comments = "".join(f"999\n{line}\n" for line in self.comments)
        path.write_bytes((comments + self.template.filled(slots)).encode())


class Space:
    """Model space, a layout or a block, in its own units."""

    def __init__(self, document: DxfDocument, owner: str, tags: list[str], paper: bool = False) -> None:
        self.document, self.owner, self.tags = document, owner, tags
        self._paper = "67\n1\n" if paper else ""
        self._viewports = 1

    def add(self, kind: str, layer: str, tags: str, owner: str = "") -> str:
        """Returns the entity's handle."""
        handle = next(self.document.handles)
        self.tags.append(
            f"0\n{kind}\n5\n{handle}\n330\n{owner or self.owner}\n"
            f"100\nAcDbEntity\n{self._paper}8\n{layer}\n{tags}"
        )
        return handle

    def ring(self, ring: Ring, layer: str = "0", stroke: str = "") -> None:
        if len(ring) == 2 and ring[0][2] == ring[1][2] == 1:
            (x0, y0, _), (x1, y1, _) = ring
            centre, radius = _point(10, ((x0 + x1) / 2, (y0 + y1) / 2)), math.hypot(x1 - x0, y1 - y0) / 2
            self.add("CIRCLE", layer, f"{stroke}100\nAcDbCircle\n{centre}40\n{radius:.6f}\n")
        else:
            vertices = "".join(
                _vertices([(x, y)]) + f"42\n{bulge:.12f}\n" * bool(bulge) for x, y, bulge in ring
            )
            self.add("LWPOLYLINE", layer, f"{stroke}100\nAcDbPolyline\n90\n{len(ring)}\n70\n1\n{vertices}")

    def viewport(self, centre: XY, size: XY, target: XY, scale: float) -> None:
        """A plan view of model space, with its scale locked."""
        self._viewports += 1
        self.add(
            "VIEWPORT",
            "VIEWPORTS",
            f"100\nAcDbViewport\n{_point(10, centre)}40\n{size[0]:.8f}\n41\n{size[1]:.8f}\n"
            f"68\n{self._viewports}\n69\n{self._viewports}\n12\n{target[0]:.6f}\n22\n{target[1]:.6f}\n"
            "13\n0\n23\n0\n14\n10\n24\n10\n15\n10\n25\n10\n16\n0\n26\n0\n36\n1\n17\n0\n27\n0\n37\n0\n"
            f"42\n50\n43\n0\n44\n0\n45\n{size[1] * scale:.8f}\n50\n0\n51\n0\n72\n100\n"
            f"90\n{16384 | 32768}\n1\n\n"
            "281\n0\n71\n0\n74\n0\n110\n0\n120\n0\n130\n0\n111\n1\n121\n0\n131\n0\n112\n0\n122\n1\n132\n0\n"
            "79\n0\n146\n0\n282\n0\n",
        )


def _point(code: int, point: XY) -> str:
    return _POINTS[code] % point


def _vertices(points: Sequence[XY]) -> str:
    return "10\n%.6f\n20\n%.6f\n" * len(points) % tuple(chain.from_iterable(points))


@lru_cache(maxsize=1 << 14)
def _wording(text: str, height: float, face: Face) -> tuple[str, str]:
    """The tags before a text's angle, and those after it."""
    wide = not text.isascii() and "W" in map(unicodedata.east_asian_width, text)
    font = FONTS["korean" if _HANGUL.search(text) else "cjk" if wide else face][0]
    return f"40\n{height:.6f}\n1\n{plain(text)}\n", f"7\n{font}\n41\n{WIDTH_FACTOR}\n"


class Pen:
    """Draws items, which are in mm of paper, into a space at `factor` times their size."""

    def __init__(self, space: Space, factor: float, to: Callable[[XY], XY] | None = None) -> None:
        self.space, self.factor = space, factor
        self.document, self.style = space.document, space.document.style
        self.at = to or (lambda point: (point[0] * factor, point[1] * factor))

    def draw(self, items: Sequence[Item]) -> None:
        for item in items:
            if isinstance(item, Fill) and item.layer in TINTS:
                self.fill(item)
        for item in items:
            if isinstance(item, Line):
                self.line(item)
            elif isinstance(item, Text):
                self.space.add("TEXT", item.layer, f"{self.lettering(item)}100\nAcDbText\n")
            elif isinstance(item, Curve):
                ring = tuple((*self.at((x, y)), bulge) for x, y, bulge in item.ring)
                self.space.ring(ring, item.layer, self.stroke(item.layer))
            elif isinstance(item, Fill):
                if item.layer not in TINTS:
                    self.fill(item)
            elif isinstance(item, DimensionLine):
                self.dimension(item)
            else:
                self.symbol(item)

    def stroke(self, layer: str) -> str:
        return f"48\n{self.factor * self.style.unit:g}\n" if layer in _DASHED else ""

    def line(self, line: Line) -> None:
        points, layer = line
        stroke = self.stroke(layer) if layer in _DASHED else ""
        if len(points) == 2:
            self.space.add("LINE", layer, stroke + _LINE % (self.at(points[0]) + self.at(points[1])))
        else:
            points = tuple(map(self.at, points))
            closed = points[0] == points[-1]
            shape = f"90\n{len(points) - closed}\n70\n{closed:d}\n{_vertices(points[: len(points) - closed])}"
            self.space.add("LWPOLYLINE", line.layer, f"{stroke}100\nAcDbPolyline\n{shape}")

    def fill(self, fill: Fill) -> None:
        rings, solid = [list(map(self.at, ring)) for ring in fill.rings], fill.hatch is None
        if solid and len(rings[0]) == 3 and fill.layer not in TINTS:
            corners = "".join(_point(10 + i, rings[0][min(i, 2)]) for i in range(4))
            self.space.add("SOLID", fill.layer, f"100\nAcDbTrace\n{corners}")
            return
        paths = "".join(
            f"92\n{2 if i else 3}\n72\n0\n73\n1\n93\n{len(ring)}\n{_vertices(ring)}97\n0\n"
            for i, ring in enumerate(rings)
        )
        tint, pattern = "", "76\n1\n"
        if fill.hatch is not None:
            spacing, turn = HATCH_SPACING * self.factor, math.radians(fill.hatch)
            pattern = (
                f"76\n0\n52\n{fill.hatch:g}\n41\n{spacing:.6f}\n77\n0\n78\n1\n53\n{fill.hatch:g}\n43\n0\n44\n0\n"
                f"45\n{-spacing * math.sin(turn):.6f}\n46\n{spacing * math.cos(turn):.6f}\n79\n0\n"
            )
        elif fill.layer in TINTS:
            tint = f"420\n{int.from_bytes(LAYERS[fill.layer].rgb)}\n440\n{_TINT_TRANSPARENCY}\n"
        self.space.add(
            "HATCH",
            fill.layer,
            f"{tint}100\nAcDbHatch\n10\n0\n20\n0\n30\n0\n210\n0\n220\n0\n230\n1\n"
            f"2\n{'SOLID' if solid else '_USER'}\n70\n{solid:d}\n71\n0\n"
            f"91\n{len(rings)}\n{paths}75\n0\n{pattern}98\n0\n",
        )

    def lettering(self, text: Text) -> str:
        words, at, _, height, align, angle, face, _ = text
        wording = f"50\n{angle:.9g}\n".join(_wording(words, height * self.factor, face))
        if not align:
            return f"100\nAcDbText\n{_POINTS[10] % self.at(at)}{wording}"
        start = _POINTS[10] % self.at(text.start)
        return f"100\nAcDbText\n{start}{wording}72\n{round(2 * align)}\n{_POINTS[11] % self.at(at)}"

    def symbol(self, symbol: Symbol) -> None:
        fields = [item for item in symbol.items if isinstance(item, Text) and item.tag]

        def define(block: Space) -> None:
            pen = Pen(block, 1.0)
            pen.draw([item for item in symbol.items if not (isinstance(item, Text) and item.tag)])
            for text in fields:
                names = f"100\nAcDbAttributeDefinition\n3\n{text.tag}\n2\n{text.tag}\n70\n0\n"
                block.add("ATTDEF", text.layer, pen.lettering(text._replace(text="")) + names)

        if symbol.name not in self.document.symbols:
            self.document.symbols.add(symbol.name)
            self.document.add_block(symbol.name, define, flags=2 if fields else 0)
        layer, size = symbol.items[0].layer, "41\n{0}\n42\n{0}\n43\n{0}\n".format(f"{self.factor:.12g}")
        place = f"66\n{bool(fields):d}\n2\n{symbol.name}\n{_point(10, self.at(symbol.at))}{size}"
        insert = self.space.add("INSERT", layer, f"100\nAcDbBlockReference\n{place}")
        for text in fields:
            words = self.lettering(text.moved(*symbol.at))
            self.space.add("ATTRIB", text.layer, f"{words}100\nAcDbAttribute\n2\n{text.tag}\n70\n0\n", insert)
        if fields:
            self.space.add("SEQEND", layer, "", insert)

    def dimension(self, dimension: DimensionLine) -> None:
        """A linear DIMENSION whose text is its own measurement, with the picture that the layout chose."""
        text, along, unit = dimension.text, dimension.direction, self.style.unit
        (x0, y0), _, (x1, y1), _ = text.corners()
        middle, name = self.at(((x0 + x1) / 2, (y0 + y1) / 2)), f"*D{len(self.document.slots['records']) + 1}"

        def picture(block: Space) -> None:
            pen = Pen(block, self.factor, self.at)
            for line in dimension.lines:
                pen.line(line)
            turn = math.radians(text.angle)
            block.add(
                "MTEXT",
                "DIMENSION",
                f"100\nAcDbMText\n{_point(10, middle)}40\n{TEXT * self.factor:.6f}\n71\n5\n1\n{text.text}\n"
                f"7\n{FONTS['sans'][0]}\n{_point(11, (math.cos(turn), math.sin(turn)))}",
            )

        self.document.add_block(name, picture, flags=1)
        foot = add(dimension.through, along, dot(dimension.end, along) - dot(dimension.through, along))
        angle = math.degrees(math.atan2(along[1], along[0]))
        # An angle of 0 would mean "as the style has it".
        turned = f"53\n{text.angle or 360:.9g}\n" if text.angle != angle else ""
        self.space.add(
            "DIMENSION",
            "DIMENSION",
            f"100\nAcDbDimension\n280\n0\n2\n{name}\n"
            f"3\n{dimension_style(self.style, self.factor * unit, has_tenths(dimension.value))}\n"
            f"{_point(10, self.at(foot))}{_point(11, middle)}"
            f"70\n{32 | 128}\n71\n5\n"  # It has a block of its own, and its text has been moved.
            f"42\n{dimension.value / unit:.6f}\n1\n<>{dimension.suffix}\n{turned}100\nAcDbAlignedDimension\n"
            f"{_point(13, self.at(dimension.start))}{_point(14, self.at(dimension.end))}50\n{angle:.12g}\n"
            "100\nAcDbRotatedDimension\n",
        )
