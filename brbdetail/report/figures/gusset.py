"""A gusset with the lines that its checks were measured on."""

import math
from collections.abc import Sequence

from brbdetail.calc.terms import FORCE, LENGTH, MOMENT
from brbdetail.designer.corners.registry import CORNERS
from brbdetail.designer.model.brace_design import EndDesign
from brbdetail.designer.model.gusset_design import UV, GussetDesign, Interface
from brbdetail.project.settings import Units
from brbdetail.report.figures.canvas import (
    AMBER,
    BLUE,
    GREEN,
    GREY,
    INK,
    PALE,
    PURPLE,
    RED,
    RULE,
    WHITE,
    XY,
    Figure,
    FigureLine,
    Label,
    circle,
    extent,
)
from brbdetail.report.maths.number_format import quantity

_WIDTH, _HEIGHT = 230.0, 170.0
_BAND = 17.0
"""How much of a member is drawn behind the face that the plate is welded to."""
_WHITMORE = FigureLine((), BLUE, 1.4)
_CRITICAL = FigureLine((), GREEN, 0.9, (3, 1.5))
_YIELD = FigureLine((), RED, 1.1, (5, 1.5, 1, 1.5))
_STIFFENER = FigureLine((), GREY, 4.0)
_MEMBERS = ("beam", "column")
_DOUBLER = FigureLine((), AMBER, 0.7, (2, 2))


def _along(point: XY, direction: XY, distance: float) -> XY:
    return point[0] + direction[0] * distance, point[1] + direction[1] * distance


def _dot(a: XY, b: XY) -> float:
    return a[0] * b[0] + a[1] * b[1]


def plate_figure(gusset: GussetDesign, ends: Sequence[EndDesign], caption: str, units: Units) -> Figure:
    left, bottom, right, top = extent([*gusset.outline, (0, 0)])
    scale = min(_WIDTH / (right - left), _HEIGHT / (top - bottom))

    def placed(points: Sequence[UV]) -> tuple[XY, ...]:
        return tuple([(float(u) * scale, float(v) * scale) for u, v in points])

    figure = Figure(caption)
    outline = placed(gusset.outline)
    centre = (sum(x for x, _ in outline) / len(outline), sum(y for _, y in outline) / len(outline))
    for interface in gusset.interfaces[:2]:  # a third only continues the edge on the beam
        _interface(figure, interface, placed((interface.start, interface.end)), centre, units)
    figure.lines.append(FigureLine(outline, INK, 0.9, fill=WHITE))
    figure.lines += [_DOUBLER._replace(points=placed((*d.outline, d.outline[0]))) for d in gusset.doublers]
    figure.lines += [FigureLine(placed(end.footprint), GREY, fill=PALE) for end in ends]
    for u, v, diameter in gusset.holes:
        figure.lines.append(FigureLine(placed(circle((u, v), diameter / 2)), INK, 0.4, fill=WHITE))
    figure.lines += [
        FigureLine(
            placed((s.start, s.end)),
            RULE if s.role.split()[0] in _MEMBERS else GREY,
            round(max(s.thickness * scale, 1.5), 1),
        )
        for s in gusset.stiffeners
    ]
    for start, stop, thickness in CORNERS[gusset.corner].gusset_flanges(gusset) if gusset.corner else ():
        figure.lines.append(FigureLine(placed((start, stop)), RULE, round(max(thickness * scale, 1.5), 1)))
    for end in ends:
        reach = max(_dot(point, end.axis) for point in placed(end.footprint)) + 14
        figure.lines += [
            FigureLine(((0, 0), _along((0, 0), end.axis, reach)), GREY, 0.4, (8, 2, 1.5, 2)),
            _WHITMORE._replace(points=placed(end.whitmore)),
            _YIELD._replace(points=placed(end.yield_line)),
        ]
        for number, critical in enumerate(map(placed, end.critical_lines), 1):
            figure.lines.append(_CRITICAL._replace(points=critical))
            x, y = _along(min(critical, key=lambda point: _dot(point, end.axis)), end.axis, -9)
            figure.labels.append(Label((x, y - 2), f"L_{number}", GREEN, "middle", prose=True, backed=True))
    figure.lines += [FigureLine(((-4, 0), (4, 0))), FigureLine(((0, -4), (0, 4)))]
    names = [Label((x, y), "WP", GREY, "middle", backed=True) for x in (-11, 11) for y in (-9, 4)]
    taken = [label.box for label in figure.labels]
    figure.labels.append(min(names, key=lambda name: name.overlaps(taken)))
    _legend(figure, gusset, ends, units)
    return figure


def _interface(figure: Figure, interface: Interface, edge: tuple[XY, ...], centre: XY, units: Units) -> None:
    """The member's face, and behind it the forces that cross the weld."""
    start, end = edge
    length = math.dist(start, end)
    along = ((end[0] - start[0]) / length, (end[1] - start[1]) / length)
    middle = _along(start, along, length / 2)
    out = (along[1], -along[0])
    if _dot(out, (middle[0] - centre[0], middle[1] - centre[1])) < 0:
        out = (-out[0], -out[1])
    band = (start, end, _along(end, out, _BAND), _along(start, out, _BAND))
    figure.lines.append(FigureLine(band, RULE, 0.4, fill=PALE))

    pivot = _along(middle, out, _BAND + 6)
    for tip in (_along(pivot, along, 18), _along(pivot, along, -18), _along(pivot, out, 16)):
        figure.arrow(pivot, tip, PURPLE)
    rows = [f"shear {quantity(abs(interface.shear), FORCE, units)}"]
    rows.append(f"normal {quantity(abs(interface.normal), FORCE, units)}")
    if interface.moment:
        rows.append(f"moment {quantity(abs(interface.moment), MOMENT, units)}")
    rows.insert(0, f"To the {interface.to}:")
    if abs(out[0]) > abs(out[1]):
        x, y = _along(pivot, out, 4)
        y += 9 * len(rows) - 2 if y > 0 else -11  # away from the work point
    else:
        x, y = pivot[0] + 22, pivot[1] + (9 * len(rows) - 12 if out[1] > 0 else -3)
    for index, text in enumerate(rows):
        figure.labels.append(
            Label((x, y - 9 * index), text, PURPLE, "end" if out[0] < -0.7 else "start", backed=True)
        )


def _legend(figure: Figure, gusset: GussetDesign, ends: Sequence[EndDesign], units: Units) -> None:
    def lengths(name: str) -> str:
        texts = [quantity(getattr(end.values, name), LENGTH, units) for end in ends]
        return " and ".join(dict.fromkeys(texts))

    rows = [
        (f"Whitmore, B_e = {lengths('Be')}", _WHITMORE),
        *((f"L_{number} = {lengths(f'L{number}')}", _CRITICAL) for number in (1, 2, 3)),
        (f"Yield line, L_yl = {lengths('Lyl')}", _YIELD),
        *[("Stiffener", _STIFFENER)] * bool(gusset.stiffeners),
        *[("Doubler or face plate", _DOUBLER)] * bool(gusset.doublers),
    ]
    _, bottom, right, top = figure.bounds()
    for index, (text, sample) in enumerate(rows):
        figure.key((right + 6, (top + bottom) / 2 + 11 * (len(rows) / 2 - index)), text, sample)
