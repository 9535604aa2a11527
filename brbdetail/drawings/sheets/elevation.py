"""The erection elevation of one braced frame."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import shapely
from shapely.geometry import Polygon

from brbdetail.designer.model.results import BraceResult, GussetResult
from brbdetail.drawings.annotation.dimensions import DOWN, LEFT, chain, reading
from brbdetail.drawings.annotation.symbols import NEARBY, grid_bubble, work_point
from brbdetail.drawings.annotation.view import View
from brbdetail.drawings.layout.sheet import NOT_FOR_FABRICATION, Composer, Room, SheetHeading
from brbdetail.drawings.layout.tables import notes, table
from brbdetail.drawings.model.primitives import (
    TEXT,
    XY,
    Box,
    Curve,
    Fill,
    Item,
    Line,
    Panel,
    Sheet,
    Text,
    add,
    clipped,
    dot,
    points_of,
)
from brbdetail.drawings.model.style import Style
from brbdetail.drawings.sheets.callouts import not_made
from brbdetail.drawings.sheets.key_plan import KeyPlan, key_plan
from brbdetail.frame.model import Brace, Frame, Level, Member, Point, SkippedBrace

_SMALLEST = 100
"""A frame too big for one view at this scale is drawn in parts."""
_MARGINS = (125.0, 62.0)
"""Paper for the levels, grids, dimensions and title."""
_SQUEEZE = 10.0
"""Of that paper, what half a sheet may do without: if it cannot, the frame gets a whole one."""
_LONGEST = 60.0
"""Of a name from the model, on paper."""
_LANE = 18.0
"""Paper left on each side of the frame for call-outs."""
_OVERRUN = 700.0
"""How far members are drawn beyond the last work point."""
_NOTES = (
    "Each brace shows its mark and, under it, its type. The maker's schedule on the cover has its drawing.",
    "A mark in a round-ended box is a gusset, a joint or a base. The cover's index has its drawing, "
    "with its set-out from the work point and the erection sequence.",
    "Work points (the quartered circles) are where the members' centroid lines cross.",
)


class CallOut(NamedTuple):
    """The mark of a joint or a base, and where it is."""

    mark: str
    point: Point
    passes: bool


def elevation_drawing(
    frame: Frame,
    number: str,
    levels: Sequence[Level],
    braces: Sequence[BraceResult],
    marks: Sequence[CallOut],
    plan: KeyPlan,
    style: Style,
) -> tuple[SheetHeading, list[Sheet]]:
    """`braces` are the frame's own, each with a member or work points."""
    failing = sum(brace.status == "fail" for brace in braces)
    warning = f"BRACES MARKED FAILS ARE {NOT_FOR_FABRICATION}" if failing else ""
    room = Room(style, bool(warning))
    limit = (room.main.width - _MARGINS[0], room.main.height - _MARGINS[1] + _SQUEEZE * bool(style.half))
    bands = _bands(
        braces, lambda brace: [z for _, z in _ends(frame, brace)], limit[1] * _SMALLEST - 2 * _OVERRUN
    )
    groups = [
        g
        for band in bands
        for g in _bands(band, lambda b: [x for x, _ in _ends(frame, b)], limit[0] * _SMALLEST - 2 * _OVERRUN)
    ]
    boxes = [
        shapely.multipoints([p for brace in group for p in _ends(frame, brace)]).bounds for group in groups
    ]
    if len(groups) == 1 and frame.columns:  # Show the frame's whole bays, where that costs no legibility.
        ends = [
            _flat(frame, p) for member in (*frame.columns, *frame.beams) for p in (member.start, member.end)
        ]
        left, bottom, right, top = whole = shapely.multipoints([*ends, boxes[0][:2], boxes[0][2:]]).bounds
        if (
            max((right - left + 2 * _OVERRUN) / limit[0], (top - bottom + 2 * _OVERRUN) / limit[1])
            <= _SMALLEST
        ):
            boxes = [whole]
    least = max(
        max((r - l + 2 * _OVERRUN) / limit[0], (t - b + 2 * _OVERRUN) / limit[1]) for l, b, r, t in boxes
    )

    def draw(scale: int) -> list[Panel]:
        views = [
            _view(View(style, scale), frame, levels, group, box)
            for group, box in zip(groups, boxes, strict=True)
        ]
        for view, box in zip(views, boxes, strict=True):
            _call_out(view, frame, marks, box)
        parts = [[f"PART {i} OF {len(views)}"] if len(views) > 1 else [] for i in range(1, len(views) + 1)]
        return [view.finish("ELEVATION", *part) for view, part in zip(views, parts, strict=True)]

    designed = [brace for brace in braces if brace.design]
    rows = [
        (
            b.mark,
            b.design.type,
            *(gusset.mark for gusset in b.gussets),
            _height(b.gussets[0].joint.point[2], style),
            style.length(b.design.values.Lwp),
        )
        for b in designed
        if b.design
    ]
    red = [i for i, brace in enumerate(designed) if brace.status == "fail"]
    side = table(
        "BRACES",
        ("MARK", "TYPE", "LOWER END", "UPPER END", ">LOWER WP", ">WP TO WP"),
        rows,
        *room.column,
        warn=red,
    )
    side += key_plan(plan, style, number)
    side += notes("NOTES", _NOTES, *room.column)
    side += notes("NOT TO BE MADE", not_made(braces), *room.column, layer="WARNING")
    heading = SheetHeading(
        number,
        f"ELEVATION {number}, FRAME {frame.name}",
        warning,
        fails=bool(failing) and failing == len(designed),
    )
    return heading, Composer(room, side).largest(
        style.scales(max(least, 20)), draw, tries=1, coarsest=_SMALLEST
    )


def _call_out(view: View, frame: Frame, marks: Sequence[CallOut], box: Box) -> None:
    left, bottom, right, top = box
    for mark, point, passes in marks:
        x, z = _flat(frame, point)
        if math.hypot(max(left - x, x - right, 0), max(bottom - z, z - top, 0)) < _OVERRUN:
            layer = "TEXT" if passes else "WARNING"
            view.label([(x, z)], partial(_callout, mark, layer), layer)


def _flat(frame: Frame, point: Point) -> XY:
    x = (point[0] - frame.origin[0]) * frame.x_axis[0] + (point[1] - frame.origin[1]) * frame.x_axis[1]
    return (round(x, 4), round(point[2], 4))


def _ends(frame: Frame, brace: BraceResult) -> list[XY]:
    member = brace.found.member
    points = brace.work_points or ((member.start, member.end) if member else ())
    return [_flat(frame, point) for point in points]


def _bands(
    braces: Sequence[BraceResult], places: Callable[[BraceResult], list[float]], limit: float
) -> list[list[BraceResult]]:
    """Groups of neighbouring braces that each span no more than `limit`."""
    bands: list[list[BraceResult]] = []
    start = -math.inf
    for brace in sorted(braces, key=lambda brace: (round(min(places(brace))), max(places(brace)))):
        if max(places(brace)) - start > limit:
            bands.append([])
            start = min(places(brace))
        bands[-1].append(brace)
    return bands


def _outline(view: View, area: Polygon, layer: str) -> None:
    for part in getattr(area, "geoms", (area,)):
        if part.area:
            view.line(shapely.get_coordinates(part.exterior).tolist(), layer)


def _along(view: View, text: Text, ends: Sequence[XY], gap: float, above: bool = True) -> None:
    """Write beside the line between two points, `gap` of steel from it."""
    a, b = map(view.at, ends)
    span, text = math.dist(a, b), text._replace(text=clipped(text.text, _LONGEST, face=text.face))
    c, s = reading(((b[0] - a[0]) / span, (b[1] - a[1]) / span))
    over, under = gap / view.scale + 1.3, -gap / view.scale - 1.3 - TEXT
    steps = [way * step for step in range(0, max(1, int(span - text.width) // 2), 3) for way in (1, -1)]
    shifts = [(step, lift) for lift in ((over, under) if above else (under, over)) for step in steps]
    middle = ((a[0] + b[0]) / 2, (a[1] + b[1]) / 2)
    view.caption(text._replace(at=middle, align=0.5, angle=math.degrees(math.atan2(s, c))), shifts)


def _half_depth(frame: Frame, member: Member) -> float:
    across = abs(member.depth_axis[0] * frame.x_axis[1] - member.depth_axis[1] * frame.x_axis[0])
    return (member.section.width if across > 0.7 else member.section.depth) / 2


def _view(view: View, frame: Frame, levels: Sequence[Level], braces: Sequence[BraceResult], box: Box) -> View:
    left, bottom, right, top = box
    window = shapely.box(left - _OVERRUN, bottom - _OVERRUN, right + _OVERRUN, top + _OVERRUN)
    view.cover(window, steel=False)
    for brace in braces:
        _brace(view, brace, _ends(frame, brace))
    columns = Polygon()
    for members in (frame.columns, frame.beams):
        shapes = []
        for member in members:
            z0, z1 = member.start[2], member.end[2]
            if max(z0, z1) < bottom - _OVERRUN - 1 or min(z0, z1) > top + _OVERRUN + 1:
                continue
            line = shapely.linestrings((_flat(frame, member.start), _flat(frame, member.end))) & window
            if not line.length:
                continue
            if line.length > 2 * _OVERRUN:
                ends = points_of(shapely.get_coordinates(line))
                _along(view, Text(member.section.name, (0, 0)), ends, _half_depth(frame, member))
            shapes.append(line.buffer(_half_depth(frame, member), cap_style="flat") - columns)
            _outline(view, shapes[-1], "MEMBER")
        columns = shapely.union_all([Polygon(), *shapes])
    gussets = {g.id: g for brace in braces for g in brace.gussets}
    for gusset in gussets.values():
        _gusset(view, frame, gusset)
    grids = [(label, x) for label, x in frame.grids if left - _OVERRUN <= x <= right + _OVERRUN]
    for label, x in grids:
        view.line(((x, bottom - _OVERRUN), (x, top + _OVERRUN + 8 * view.scale)), "CENTRE")
        grid_bubble(view, label, add(view.at((x, top + _OVERRUN)), (0, 8)))
    points = [_flat(frame, gusset.joint.point) for gusset in gussets.values()]
    stations = [(x, bottom - _OVERRUN) for _, x in grids]
    if any(all(abs(x - grid) > 1 for _, grid in grids) for x, _ in points):
        chain(view, stations + [(x, bottom - _OVERRUN) for x, _ in points], DOWN)
    chain(view, stations, DOWN)
    lane = _OVERRUN + _LANE * view.scale
    chain(view, [(left - lane, z) for _, z in points], LEFT)
    for level in levels:
        if bottom - _OVERRUN <= level.elevation <= top + _OVERRUN:
            _level(view, level, right + lane)
    return view


def _height(elevation: float, style: Style) -> str:
    return "+" * (elevation > 0.05) + style.length(elevation)


def _level(view: View, level: Level, x: float) -> None:
    start = view.at((x, level.elevation))
    tip = add(start, (7, 0))
    view.draw(
        Line((add(start, (1, 0)), add(start, (38, 0))), "HATCH"),
        Fill(((tip, add(tip, (1.5, 2.4)), add(tip, (-1.5, 2.4))),), "TEXT"),
    )
    name = clipped(level.name, 36)
    view.caption(Text(name, add(tip, (3, 1.2))), NEARBY)
    view.caption(Text(_height(level.elevation, view.style), add(tip, (3, -1.2 - TEXT))), NEARBY)


def _brace(view: View, brace: BraceResult, ends: Sequence[XY]) -> None:
    design, layer = brace.design, "TEXT" if brace.status == "pass" else "WARNING"
    if design is None or not isinstance(brace.found, Brace):
        view.line(ends, "BY-OTHERS")
        (x0, y0), (x1, y1) = ends
        view.note(
            [(x0 + t * (x1 - x0), y0 + t * (y1 - y0)) for t in (0.3, 0.7, 0.2, 0.8)],
            clipped(brace.mark, _LONGEST),
            "OMITTED" if isinstance(brace.found, SkippedBrace) and brace.found.replaced else "SKIPPED",
            layer=layer,
        )
        return
    v, span = design.values, math.dist(*ends)
    axis = ((ends[1][0] - ends[0][0]) / span, (ends[1][1] - ends[0][1]) / span)

    def bar(start: float, length: float, depth: float) -> Polygon:
        line = shapely.linestrings([add(ends[0], axis, start), add(ends[0], axis, start + length)])
        return line.buffer(depth / 2, cap_style="flat")

    casing = bar(design.ends[0].values.Lb, v.Lsc, design.casing.size)
    necks = bar(design.ends[0].values.Le, v.LBRB, design.lap.width) - casing
    for area in (casing, necks):
        _outline(view, area, "PART" if brace.status == "pass" else "WARNING")
        view.cover(area)
    view.fill(casing, "MORTAR")
    view.line(ends, "CENTRE")
    _along(view, Text(brace.mark, (0, 0), layer, face="bold"), ends, design.casing.size / 2)
    _along(
        view,
        Text(design.type + " FAILS" * (brace.status == "fail"), (0, 0), layer),
        ends,
        design.casing.size / 2,
        above=False,
    )


def _gusset(view: View, frame: Frame, gusset: GussetResult) -> None:
    x, z = _flat(frame, gusset.joint.point)
    hand = math.copysign(1, dot(gusset.joint.x_axis[:2], frame.x_axis[:2]))
    plate = Polygon([(x + hand * u, z + v) for u, v in gusset.design.outline])
    layer = "TEXT" if gusset.status == "pass" else "WARNING"
    _outline(view, plate, "PART" if gusset.status == "pass" else "WARNING")
    view.fill(plate, "PROTECTED")
    view.cover(plate)
    work_point(view, (x, z), 2.0)
    if gusset.design.kind == "middle":  # Its call-out goes between its braces, if they leave room.
        edge = (x, z + gusset.joint.side * max(abs(v) for _, v in gusset.design.outline))
        tip = view.at(edge)
        for drop in range(7, 26, 2):
            if view.hang(tip, add(tip, (0, gusset.joint.side), drop), _callout(gusset.mark, layer, 0), layer):
                return
    corners = sorted(plate.exterior.coords[:-1], key=lambda corner: -abs(corner[1] - z))
    middle = plate.centroid.coords[0]
    view.label(
        [add(middle, (a - middle[0], b - middle[1]), 0.6) for a, b in corners[:4]],
        partial(_callout, gusset.mark, layer),
        layer,
    )


def _callout(mark: str, layer: str, side: int) -> tuple[Item, ...]:
    """To one `side` of (0, 0), or centred on it."""
    text, r = Text(mark, (0, 0), layer, align=0.5), 2.7
    left = side * r + (side - 1) * text.width / 2
    ring = ((left, -r, 0.0), (left + text.width, -r, 1.0), (left + text.width, r, 0.0), (left, r, 1.0))
    return (Curve(ring, layer), text._replace(at=(left + text.width / 2, -TEXT / 2)))
