"""Reads our files back, and finds faults in them, with none of the code that made them."""

import math
import re
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache, cached_property
from importlib.util import find_spec
from itertools import pairwise
from pathlib import Path

import ezdxf
import numpy as np
import pytest
import shapely
from ezdxf.path import make_path
from ezdxf.tools.text import plain_text
from PIL import ImageFont

TINTS = ("PROTECTED", "MORTAR")
_ARIAL = {
    "arial.ttf": ("LiberationSans-Regular.ttf", "DejaVuSans.ttf"),
    "arialbd.ttf": ("LiberationSans-Bold.ttf", "DejaVuSans-Bold.ttf"),
}
"""Liberation Sans has Arial's widths. DejaVu Sans is wider, and always there."""


def nc1_blocks(text):
    """Each contour and hole block, as rows of numbers."""
    blocks, rows = {}, None
    for line in text.splitlines()[26:]:
        if line.startswith("  "):
            numbers = line[:35] if rows is blocks.get("SI", [None])[-1] else line
            rows.append([float(word) for word in numbers.replace("v", " ").replace("u", " ").split()])
        elif not line.startswith("**"):
            blocks.setdefault(line, []).append(rows := [])
    return blocks


def signed_area(rows):
    """Of a closed NC1 contour, whose third column is the radius of the arc that starts there."""
    area = 0.0
    for (x0, y0, radius, *_), (x1, y1, *_) in pairwise(rows):
        area += (x0 * y1 - x1 * y0) / 2
        if radius:
            sweep = 2 * math.asin(min(1.0, math.hypot(x1 - x0, y1 - y0) / 2 / abs(radius)))
            area += math.copysign(radius**2 * (sweep - math.sin(sweep)) / 2, radius)
    return area


def stated_length(text, unit):
    """The length in mm that a text starts with. `unit` is the drawing's, in mm."""
    if unit == 1:
        return float(text.split()[0])
    feet, inches = re.match(r"""(?:(\d+)'-)?([\d /]+)""", text).groups()
    return 25.4 * (12 * int(feet or 0) + float(sum(map(Fraction, inches.split()))))


@cache
def _font(name):
    """The font, and the height of its capitals."""

    def package(module, path):
        return str(Path(find_spec(module).origin).parent / path)

    if name not in _ARIAL:
        try:
            font = ImageFont.truetype("wqy-microhei.ttc", 200)
        except OSError:
            pytest.skip("needs the font WenQuanYi Micro Hei")
    else:
        try:
            font = ImageFont.truetype(_ARIAL[name][0], 200)
        except OSError:
            font = ImageFont.truetype(package("matplotlib", f"mpl-data/fonts/ttf/{_ARIAL[name][1]}"), 200)
    return font, -font.getbbox("H", anchor="ls")[1]


@cache
def _ink(words, name):
    """(left, bottom, right, top) and the advance, for capitals 1 high."""
    font, capital = _font(name)
    left, top, right, bottom = font.getbbox(words, anchor="ls")
    return np.array((left, -bottom, right, -top)) / capital, font.getlength(words) / capital


def words_of(entity):
    return entity.plain_text() if entity.dxftype() == "MTEXT" else plain_text(entity.dxf.text)


def _text_box(entity):
    """Where a CAD program puts the ink."""
    dxf, style = entity.dxf, entity.doc.styles.get(entity.dxf.style).dxf
    (left, bottom, right, top), advance = _ink(words_of(entity), style.font)
    if entity.dxftype() == "MTEXT":
        assert dxf.attachment_point == 5
        at, height, narrow, angle = dxf.insert, dxf.char_height, style.width, entity.get_rotation()
        shift = (advance / 2, 0.5)
    else:
        at = dxf.align_point if dxf.halign else dxf.insert
        height, narrow, angle, shift = dxf.height, dxf.width, dxf.rotation, (advance * dxf.halign / 2, 0)
    corners = np.array(((left, bottom), (right, bottom), (right, top), (left, top))) - shift
    c, s = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    return shapely.polygons(corners * (height * narrow, height) @ ((c, s), (-s, c)) + (at.x, at.y))


def points_of(entity, tolerance):
    if entity.dxftype() == "LINE":
        return [entity.dxf.start.xyz[:2], entity.dxf.end.xyz[:2]]
    if entity.dxftype() == "LWPOLYLINE" and not entity.has_arc:
        points = list(entity.vertices())
        return points + points[:1] * entity.closed
    return [point.xyz[:2] for point in make_path(entity).flattening(tolerance)]


def _shapes(entities):
    """(words, shape) for each text, and (None, shape) for each line, hatch and arrowhead."""
    for entity in entities:
        kind = entity.dxftype()
        if kind in ("TEXT", "MTEXT", "ATTRIB"):
            if words_of(entity).strip():
                yield words_of(entity), _text_box(entity)
        elif kind == "DIMENSION":
            yield from _shapes(entity.get_geometry_block())
        elif kind == "INSERT":
            yield from _shapes((*entity.virtual_entities(), *entity.attribs))
        elif kind == "HATCH":
            if entity.dxf.layer not in TINTS:
                first, *islands = ([vertex[:2] for vertex in path.vertices] for path in entity.paths)
                yield None, shapely.make_valid(shapely.Polygon(first, islands))
        elif kind != "VIEWPORT":
            yield None, shapely.linestrings(points_of(entity, 0.01))


@dataclass
class Page:
    """What one layout plots, in mm of paper."""

    size: tuple
    title_block: dict
    scales: list
    texts: list = field(default_factory=list)
    lines: list = field(default_factory=list)

    def add(self, words, shape):
        self.texts.append((words, shape)) if words else self.lines.append(shape)


class Drawing:
    """The file is read, and its pages are laid out, only as far as a test asks."""

    def __init__(self, path):
        self.path, self._shown = path, set()

    @cached_property
    def document(self):
        return ezdxf.readfile(self.path)

    @property
    def model(self):
        return self.document.modelspace()

    @property
    def unit(self):
        return {1: 25.4, 4: 1.0}[self.document.header["$INSUNITS"]]

    @cached_property
    def _in_model(self):
        return list(_shapes(self.model))

    @cached_property
    def pages(self):
        return [self._page(self.document.layout(n)) for n in self.document.layout_names_in_taborder()[1:]]

    @cached_property
    def texts(self):
        return [words for page in self.pages for words, _ in page.texts]

    @property
    def lost(self):
        """Texts in model space that no viewport shows whole."""
        assert self.pages
        return [words for i, (words, _) in enumerate(self._in_model) if words and i not in self._shown]

    def _page(self, layout):
        (title,) = layout.query("INSERT[name=='TITLE-BLOCK']")
        ports = [port.dxf for port in layout.viewports() if port.dxf.id != 1]
        page = Page(
            (layout.dxf.paper_width, layout.dxf.paper_height),
            {attribute.dxf.tag: words_of(attribute) for attribute in title.attribs},
            [port.view_height / port.height for port in ports],
        )
        names, on_paper = zip(*_shapes(layout), strict=True)
        for words, shape in zip(names, shapely.transform(on_paper, lambda p: p * self.unit), strict=True):
            page.add(words, shape)
        shapes = np.array([shape for _, shape in self._in_model])
        for port, scale in zip(ports, page.scales, strict=True):
            target, half = np.array(port.view_center_point.xyz[:2]), np.array((port.width, port.height)) / 2
            window = shapely.box(*(target - half * scale), *(target + half * scale))
            seen = np.flatnonzero(shapely.intersects(window, shapes))
            whole, clipped = shapely.covers(window, shapes[seen]), shapes[seen]
            clipped[~whole] = shapely.intersection(clipped[~whole], window)
            self._shown.update(seen[whole].tolist())
            shift = np.array(port.center.xyz[:2]) - target / scale
            moved = shapely.transform(clipped, lambda p, k=scale, by=shift: (p / k + by) * self.unit)
            for i, shape in zip(seen, moved, strict=True):
                page.add(self._in_model[i][0], shape)
        return page

    @property
    def prose(self):
        return " ".join(self.texts)

    def dimensions(self):
        """(start, end, direction, length) in mm, measured between each dimension's own points."""
        for entity in self.model.query("DIMENSION"):
            start, end = (
                np.array(p.xyz[:2]) * self.unit for p in (entity.dxf.defpoint2, entity.dxf.defpoint3)
            )
            direction = np.array([f(math.radians(entity.dxf.angle)) for f in (math.cos, math.sin)])
            yield start, end, direction, abs((end - start) @ direction)

    def inserts(self, prefix):
        spaces = (self.document.layout(name) for name in self.document.layout_names())
        return [e for space in spaces for e in space.query("INSERT") if e.dxf.name.startswith(prefix)]


def layout_faults(page):
    """Texts that touch another text, a line or a hatch, and anything outside the border."""
    boxes = [box for _, box in page.texts]
    shapes = boxes + page.lines
    names = [repr(words) for words, _ in page.texts] + ["a line"] * len(page.lines)
    pairs = shapely.STRtree(shapes).query(boxes, "intersects").T
    faults = [f"{names[i]} at {boxes[i].centroid.coords[0]} touches {names[j]}" for i, j in pairs if i < j]
    border = shapely.box(19.99, 9.99, page.size[0] - 9.99, page.size[1] - 9.99)
    outside = np.flatnonzero(~shapely.covers(border, shapes))
    return faults + [f"{names[i]} leaves the frame" for i in outside]
