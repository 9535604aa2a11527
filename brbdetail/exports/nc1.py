"""A plate as a DSTV NC1 file (Deutscher Stahlbau-Verband, 7th edition, 1998). Always in mm."""

import math
import textwrap
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from itertools import product

import shapely

from brbdetail.exports.held_items import ON_HOLD
from brbdetail.parts.model import EdgePreparation, Part, Ring
from brbdetail.project.catalogue.materials import STEEL_DENSITY

_LINE = 77
"""Characters of text in a line of 80."""
_STAMP_HEIGHTS = (10, 8, 6, 4)
_STAMP_MARGIN = 3.0
_MAY_YIELD = ("core plate", "rib")
_SAFE_END = 2.0
"""Widths from the end of a core plate or a rib that always lie within its joint section."""


def nc1_text(part: Part, quantity: int, order: str, drawing: str, holds: Sequence[str] = ()) -> str:
    """Header, outer contour anticlockwise, inner contours clockwise, holes, and the mark to stamp.

    `holds`, in words, are flagged in the header's last text, and given whole as comments at the end.
    """
    (prism,) = part.prisms
    _, _, length, width = prism.polygon.bounds
    t = prism.depth
    names = (order, drawing, "1", part.mark, part.material, str(quantity), f"PL{round(t, 2):g}", "B")
    # A plate's mass and painted surface are per square metre.
    numbers = (length, width, t, t, t, 0, t * STEEL_DENSITY * 1e6, 2 + prism.polygon.length * t / prism.area)
    lines = ["ST", f"** {_ascii(part.mark)}.nc1", *(f"  {_ascii(name)}" for name in names)]
    lines += [f"  {number:10.2f}" for number in (*numbers, 0, 0, 0, 0)]
    note, flag = textwrap.wrap(_ascii(part.note, None), _LINE), [f"{ON_HOLD}: do not cut. See the comments"]
    room = 2 if holds else 3
    texts = (part.role, *(*note, "", "", "")[:room], *flag[: len(holds)])
    comments = [*(note if len(note) > room else ()), *comment_lines(holds)]
    lines += [f"  {text}" for text in texts]
    bevels = {preparation.edge: _bevel(preparation, t) for preparation in part.preparations}
    lines += ["AK", *_contour(prism.outline, bevels)]
    for ring in prism.cutouts:
        backwards = tuple((x, y, -ring[i - 1][2]) for i, (x, y, _) in enumerate(ring))[::-1]
        lines += ["IK", *_contour(backwards, {})]
    if prism.holes:
        lines += ["BO", *(f"  v {hole.x:10.2f}u{hole.y:10.2f} {hole.diameter:10.2f}" for hole in prism.holes)]
    lines += ["SI", _stamp(part)]
    return "\n".join((*lines, *(f"** {line}" for line in comments), "EN", ""))


def _stamp(part: Part) -> str:
    """As large as fits in the roomiest part of the plate, but never on a core's yielding length."""
    mark, plate = _ascii(part.mark), part.prisms[0].polygon
    _, _, length, width = plate.bounds
    if part.role in _MAY_YIELD and length > 2 * (end := _SAFE_END * width):
        plate = plate - shapely.box(end, -1, length - end, width + 1)
    if plate.area > 0.999 * length * width:
        x, y = length / 2, width / 2
    else:
        x, y = shapely.maximum_inscribed_circle(plate, width / 40).coords[0]
    for height, angle in product(_STAMP_HEIGHTS, (0, 90)):
        run = 0.8 * height * len(mark)
        dx, dy = (height / 2, run / 2) if angle else (run / 2, height / 2)
        across, up = dx + _STAMP_MARGIN, dy + _STAMP_MARGIN
        if plate.contains(shapely.box(x - across, y - up, x + across, y + up)):
            break
    start = x + dx if angle else x - dx  # The text's lower left corner, as it reads.
    return f"  v {start:10.2f}u{y - dy:10.2f}{angle:6.2f}{height:4d} {mark}"


def comment_lines(holds: Sequence[str]) -> list[str]:
    """Short lines of ASCII that state each hold."""
    return [line for words in holds for line in _hold_lines(words)]


@lru_cache(maxsize=4096)
def _hold_lines(words: str) -> tuple[str, ...]:
    return tuple(textwrap.wrap(_ascii(f"{ON_HOLD}. {words}", None), _LINE))


def _ascii(text: str, most: int | None = 78) -> str:
    """The format is ASCII, one field to a line of 80 characters."""
    if text.isascii() and text.isprintable():
        return text[:most]
    plain = (c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return "".join(c if " " <= c <= "~" else "_" for c in plain)[:most]


def _bevel(preparation: EdgePreparation, thickness: float) -> tuple[float, ...]:
    """Pairs of an angle and the depth in the plate at which that bevel ends."""
    angle = preparation.angle
    return (angle, thickness / 2, -angle, thickness / 2) if preparation.both_faces else (angle, 0.0)


def _contour(ring: Ring, bevels: dict[int, tuple[float, ...]]) -> list[str]:
    """Each point carries the radius (positive anticlockwise) and the bevel of the edge that it starts."""
    points: list[tuple[float, ...]] = []
    for edge, ((x0, y0, bulge), (x1, y1, _)) in enumerate(zip(ring, ring[1:] + ring[:1], strict=True)):
        radius = math.hypot(x1 - x0, y1 - y0) * (bulge + 1 / bulge) / 4 if bulge else 0.0
        points.append((x0, y0, radius, *bevels.get(edge, ())))
        if abs(bulge) > 0.9:  # A radius cannot describe an arc of a half turn or more, so halve it.
            middle = ((x0 + x1 + bulge * (y1 - y0)) / 2, (y0 + y1 - bulge * (x1 - x0)) / 2)
            points.append((*middle, *points[-1][2:]))
    points.append((*ring[0][:2], 0.0))
    return [f"  v {x:10.2f}u" + " ".join(f"{n + 0.0:10.2f}" for n in rest) for x, *rest in points]
