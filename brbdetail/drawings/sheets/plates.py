"""Single-part drawings: each plate and pin once, dimensioned so that it could be laid out by hand."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from brbdetail.drawings.annotation.breaks import shorten
from brbdetail.drawings.annotation.dimensions import DOWN, LEFT, RIGHT, SAME, UP, chain, running
from brbdetail.drawings.annotation.view import View
from brbdetail.drawings.layout.packing import filled_sheets
from brbdetail.drawings.layout.sheet import COLUMN, Room, SheetHeading
from brbdetail.drawings.layout.tables import notes, table, wrap
from brbdetail.drawings.model.primitives import XY, Curve, Line, Panel, Sheet, add, dot, flatten
from brbdetail.drawings.model.style import Style
from brbdetail.drawings.sheets.callouts import grouped
from brbdetail.exports.bill_of_materials import size_text
from brbdetail.exports.drawing_numbers import PLATE_DRAWINGS
from brbdetail.parts.model import Part, Prism, Ring, circle, ring_points
from brbdetail.wording import listed

_NOTES = (
    "Figures on a line that starts at a small circle run from that circle.",
    "Each bevelled edge has a thin line beside it, where the bevel meets the face.",
    "A plate with a centre line is symmetrical about it. Any other may be drawn from its far face: turn it "
    "over to suit the drawing of its assembly.",
    "A slotted hole is dimensioned to its centre, and its length is overall.",
    "A rounded corner is dimensioned to the point where its two straight edges would meet.",
    "Round holes are drawn at their finished size, in the cutting files too. Drill those for bolts and bore "
    "those for pins: burn none of them.",
    "MAKE is the number for the whole job, and FOR the assemblies that it goes into.",
    "The folder cut holds each plate's contour (DXF) and DSTV file (NC1). Neither allows for kerf.",
)
_LONGEST = 240.0
"""Of a broken view, on paper."""
_FEW, _ZOOM = 10, 1.6
"""So few plates leave room on their sheet to draw each this much larger."""
_HOLE_TABLE = 66.0
_MOST_NESTED = 4
"""A symmetrical plate with more widths than this takes running dimensions."""


class PlateUse(NamedTuple):
    part: Part
    quantity: int
    assemblies: tuple[str, ...]


def plates_drawing(number: str, plates: Sequence[PlateUse], style: Style) -> tuple[SheetHeading, list[Sheet]]:
    room = Room(style, banner=False)
    close = '0.005"' if style.units == "us" else "0.1 mm"
    fit = [f"A pin's diameter is to ±{close}, and so are its holes in the lugs and the gusset."]
    pinned = any(use.part.role == "pin" for use in plates)
    side = notes("NOTES", [*_NOTES, *fit * pinned], *room.column)
    zoom = _ZOOM if len(plates) <= _FEW else 1.0
    views = [
        _pin(use, style)
        if use.part.role == "pin"
        else _plate(use, style, _fit(use.part.prisms[0], room, zoom))
        for use in plates
    ]
    views.sort(key=lambda view: view.width <= COLUMN)  # The wide ones first, for the rest to fill in round.
    return SheetHeading(number, PLATE_DRAWINGS[number]), filled_sheets(room, side, views)


class _Fit(NamedTuple):
    scale: int
    omitted: tuple[XY, ...]


def _slender(prism: Prism) -> bool:
    _, _, length, width = prism.polygon.bounds
    return length > max(6 * width, 1800)


def _fit(prism: Prism, room: Room, zoom: float) -> _Fit:
    """A plate with more to locate is drawn larger."""
    _, _, length, width = prism.polygon.bounds
    across = min(room.main.width - 70, zoom * _LONGEST)
    if not _slender(prism):
        features = len(prism.outline) + sum(map(len, prism.cutouts)) + len(prism.holes) / 2
        paper = zoom * min(4.0 + 6 * features, 60.0)
        return _Fit(
            room.style.scales(max(2, math.sqrt(length * width) / paper, length / (1.8 * paper)))[0], ()
        )
    rings = [np.array([*points, points[0]]) for points in map(ring_points, (prism.outline, *prism.voids))]
    for scale in room.style.scales(max(4, width / (22 * zoom))):
        if (omitted := shorten(rings, across, scale)) is not None:
            break
    return _Fit(scale, tuple(omitted or ()))


def _holes_tabled(prism: Prism) -> bool:
    """A skewed bolt group would need two figures for every hole."""
    lines = len({round(hole.x) for hole in prism.holes}) + len({round(hole.y) for hole in prism.holes})
    return lines > max(8, len(prism.holes) + 2)


def _plate(use: PlateUse, style: Style, fit: _Fit) -> Panel:
    part, scale, view = use.part, fit.scale, View(style, fit.scale, fit.omitted)
    (prism,) = part.prisms
    view.cover(prism.polygon)
    for ring in (prism.outline, *prism.voids):
        view.draw(Curve(tuple((*view.at(vertex), vertex[2]) for vertex in ring), "PART"))
    points = [point for ring in _shaped(prism) for point in layout_points(ring)]
    points += [slot.centre for slot in filter(None, map(_slot, prism.cutouts))]
    holes = [(hole.x, hole.y) for hole in prism.holes]
    for hole, centre in zip(prism.holes, map(view.at, holes), strict=True):
        arm = hole.diameter / 2 / scale + 1
        view.draw(*(Line((add(centre, way, -arm), add(centre, way, arm)), "HATCH") for way in (UP, RIGHT)))
    if _holes_tabled(prism):
        view.note([(0, 0)], "0,0")
        view.line(((0, 4 * scale), (0, 0), (4 * scale, 0)), "FRAME")
    else:
        points += holes
    for axis in (0, 1):
        if not _locate_symmetrically(view, prism, points, axis):
            _locate(view, prism, points, axis)
    _describe(view, part)
    panel = _titled(view, use, _slender(prism))
    return _with_hole_table(panel, part, style) if _holes_tabled(prism) else panel


def _with_hole_table(panel: Panel, part: Part, style: Style) -> Panel:
    holes = sorted((hole.diameter, hole.x, hole.y) for hole in part.prisms[0].holes)
    cells = [(style.diameter(diameter), style.length(x), style.length(y)) for diameter, x, y in holes]
    (grid,) = table(f"HOLES IN {part.mark}, FROM 0,0", ("SIZE", ">RIGHT", ">UP"), cells, _HOLE_TABLE, 1e4)
    left, bottom, right, top = panel.bounds
    items = tuple(flatten(grid.paper, (right + 3, top)))
    bounds = (left, min(bottom, top - grid.height), right + 3 + grid.width, top)
    return replace(panel, paper=(*panel.paper, *items), bounds=bounds)


def _pin(use: PlateUse, style: Style) -> Panel:
    """From the side, and beside that from one end."""
    end, last = use.part.prisms[0], use.part.prisms[-1]
    radius, length = end.polygon.bounds[2], last.z + last.depth
    view = View(style, style.scales(max(length / 60, radius / 25))[0])
    centre, side = length + radius + 12 * view.scale, shapely.box(0, -radius, length, radius)
    view.cover(side)
    view.cover(shapely.Point(centre, 0).buffer(radius))
    view.line(side.exterior.coords, "PART")
    view.line(((-3 * view.scale, 0), (centre + radius + 3 * view.scale, 0)), "CENTRE")
    view.draw(Curve(circle(*view.at((centre, 0)), 2 * radius / view.scale), "PART"))
    for hole in end.holes:
        view.draw(Curve(circle(*view.at((centre, hole.y)), hole.diameter / view.scale), "PART"))
        for start in (0.0, last.z):
            bore = shapely.box(
                start, hole.y - hole.diameter / 2, start + end.depth, hole.y + hole.diameter / 2
            )
            view.line(bore.exterior.coords, "HIDDEN")
    chain(view, [(0, -radius), (length, -radius)], DOWN)
    chain(view, [(0, -radius), (0, radius)], LEFT)
    chain(view, [(centre, hole.y) for hole in end.holes], RIGHT)
    if rims := [(centre, hole.y + hole.diameter / 2) for hole in end.holes]:
        view.note(
            rims, f"TAP {style.diameter(end.holes[0].diameter)}", f"{style.length(end.depth)} DEEP, BOTH ENDS"
        )
    return _titled(view, use, False)


def _titled(view: View, use: PlateUse, wide: bool) -> Panel:
    part = use.part
    what = f"{size_text(part, view.style.units)}, {part.material}"
    width = 235 if wide else 65
    lines = (f"MAKE {use.quantity}, FOR {listed(use.assemblies, 5)}", what, part.note)
    if wide:
        lines = (" ".join((f"{lines[0]}. {what}.", part.note)), "", "")
    under = (line for text in lines if text for line in wrap(text, width))
    return view.finish(f"{part.mark} {part.role.upper()}", *under)


def layout_points(ring: Ring) -> list[XY]:
    """What a layout needs: every corner, taken before its rounding, and the crown of other arcs."""
    count, points, rounded = len(ring), [], set()

    def heading(i: int) -> float:
        (x0, y0, _), (x1, y1, _) = ring[i % count], ring[(i + 1) % count]
        return math.atan2(y1 - y0, x1 - x0)

    for i, (x, y, bulge) in enumerate(ring):
        if not bulge:
            continue
        x1, y1, after = ring[(i + 1) % count]
        half = 2 * math.atan(bulge)
        kinks = (heading(i) - half - heading(i - 1), heading(i) + half - heading(i + 1))
        tangent = not after and not ring[i - 1][2] and all(math.cos(kink) > 1 - 1e-5 for kink in kinks)
        middle, normal = ((x + x1) / 2, (y + y1) / 2), ((y1 - y) / 2, (x - x1) / 2)
        if tangent and abs(half) < 1.1:
            points.append(add(middle, normal, math.tan(half)))
            rounded |= {i, (i + 1) % count}
        elif abs(half) > 1.1:
            points.append(add(middle, normal, bulge))
    return points + [(x, y) for i, (x, y, _) in enumerate(ring) if i not in rounded]


class _Slot(NamedTuple):
    centre: XY
    rim: XY
    width: float
    length: float


def _slot(ring: Ring) -> _Slot | None:
    """If the ring is two half circles joined by straight sides."""
    if sorted(round(bulge, 3) for _, _, bulge in ring) != [0, 0, 1, 1]:
        return None
    start = next(i for i, vertex in enumerate(ring) if vertex[2])
    a, b, c, d = (vertex[:2] for vertex in ring[start:] + ring[:start])
    width = math.dist(a, b)
    return _Slot(add(a, add(c, a, -1), 0.5), add(a, add(d, a, -1), 0.5), width, width + math.dist(b, c))


def _shaped(prism: Prism) -> list[Ring]:
    """Its outline, and the openings that are not slots."""
    return [prism.outline, *(ring for ring in prism.cutouts if not _slot(ring))]


def _on(axis: int, value: float, other: float) -> XY:
    return (value, other) if axis == 0 else (other, value)


def _locate(view: View, prism: Prism, points: list[XY], axis: int) -> None:
    """Give each distinct x (axis 0) or y once, on the side of the plate that is nearer to its point."""
    size, other = prism.polygon.bounds[2 + axis], prism.polygon.bounds[3 - axis]
    near, far = (DOWN, UP) if axis == 0 else (LEFT, RIGHT)
    best: dict[int, XY] = {}
    for point in sorted(points, key=lambda p: round(min(p[1 - axis], other - p[1 - axis] + 0.5), 1)):
        best.setdefault(round(point[axis] * 2 + 0.123), point)
    inner = [point for point in best.values() if SAME < point[axis] < size - SAME]
    rows = {near: [p for p in inner if p[1 - axis] <= other / 2 + 0.25]}
    rows[far] = [point for point in inner if point not in rows[near]]

    def end(value: float, side: XY) -> XY:
        there = (point for point in points if abs(point[axis] - value) <= SAME)
        return max(there, key=lambda point: dot(point, side), default=_on(axis, value, other / 2))

    if spare := next((side for side, row in rows.items() if not row), None):
        chain(view, [end(0, spare), end(size, spare)], spare)
    else:
        rows[near].append(end(size, near))
    for side, row in rows.items():
        running(view, end(0, side), row, side)


def _locate_symmetrically(view: View, prism: Prism, points: list[XY], axis: int) -> bool:
    """Give each width across the centre line, if the plate is symmetrical that way and they are few."""
    size, other = prism.polygon.bounds[2 + axis], prism.polygon.bounds[3 - axis]
    mirrored = (_on(axis, size - point[axis], point[1 - axis]) for point in points)
    if len(points) == 4 == len(prism.outline) or any(
        all(math.dist(a, b) > 0.05 for b in points) for a in mirrored
    ):
        return False
    widths: dict[float, XY] = {}
    for point in sorted(points, key=lambda p: round(min(p[1 - axis], other - p[1 - axis] + 0.5), 1)):
        if point[axis] < size / 2 - SAME and all(abs(point[axis] - seen) > SAME for seen in widths):
            widths[point[axis]] = point
    if len(widths) > _MOST_NESTED or (axis == 0 and _slender(prism)):
        return False
    over = 3 * view.scale
    view.line((_on(axis, size / 2, -over), _on(axis, size / 2, other + over)), "CENTRE")
    near, far = (DOWN, UP) if axis == 0 else (LEFT, RIGHT)
    for _, point in sorted(widths.items(), reverse=True):
        pair = [point, _on(axis, size - point[axis], point[1 - axis])]
        if _slender(prism) and point[0] > 10 * view.scale:
            chain(view, pair, RIGHT, beyond=pair)  # Far from either end: across the plate, where it is.
        else:
            chain(view, pair, near if point[1 - axis] <= other / 2 + 0.25 else far)
    return True


def _describe(view: View, part: Part) -> None:
    """Radii, hole sizes and weld preparations."""
    (prism,), style = part.prisms, view.style
    arcs: dict[str, list[XY]] = {}
    for ring in _shaped(prism):
        for (x0, y0, bulge), (x1, y1, _) in zip(ring, ring[1:] + ring[:1], strict=True):
            if bulge:
                radius = math.hypot(x1 - x0, y1 - y0) * abs(bulge + 1 / bulge) / 4
                crown = ((x0 + x1 + bulge * (y1 - y0)) / 2, (y0 + y1 - bulge * (x1 - x0)) / 2)
                name = style.diameter(2 * radius) if len(ring) == 2 else f"R{style.length(radius)}"
                arcs.setdefault(name, []).append(crown)
    for text, crowns in arcs.items():
        view.note(crowns[:6], text + f" ({len(crowns)} PLACES)" * (len(crowns) > 1 and text[0] == "R"))
    slots = filter(None, map(_slot, prism.cutouts))
    for size, rims in grouped(
        (s.rim, f"{style.length(s.width)} x {style.length(s.length)}") for s in slots
    ).items():
        view.note(rims, f"{len(rims)} SLOT{'S' * (len(rims) > 1)} {size}")
    for diameter, count in Counter(hole.diameter for hole in prism.holes).items():
        rim = diameter / math.sqrt(8)
        rims = [(h.x + rim, h.y + rim) for h in prism.holes if h.diameter == diameter]
        lines = [
            f"{count} HOLE{'S' * (count > 1)} {style.diameter(diameter)}",
            *["SEE THE TABLE"] * _holes_tabled(prism),
        ]
        view.note([rims[0], rims[-1]], *lines)
    bevels: dict[tuple[str, str], list[XY]] = {}
    for preparation in part.preparations:
        (x0, y0, _), (x1, y1, _) = (
            prism.outline[preparation.edge],
            prism.outline[(preparation.edge + 1) % len(prism.outline)],
        )
        run = math.hypot(x1 - x0, y1 - y0)
        setback = prism.depth * math.tan(math.radians(preparation.angle)) / (1 + preparation.both_faces)
        inward = ((y0 - y1) / run, (x1 - x0) / run)
        view.line((add((x0, y0), inward, setback), add((x1, y1), inward, setback)), "WELD")
        targets = [(x0 + t * (x1 - x0), y0 + t * (y1 - y0)) for t in (0.5, 0.25, 0.75)]
        faces = "BOTH FACES" if preparation.both_faces else "NEAR FACE"
        bevels.setdefault((f"BEVEL {preparation.angle:g}°", faces), []).extend(targets)
    for words, targets in bevels.items():
        edges = len(targets) // 3
        view.note(targets[:6], *words, *[f"{edges} EDGES"] * (edges > 1), layer="WELD")
