"""The detail of one base mark: a plan, two elevations, and whatever its kind adds."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import shapely

from brbdetail.designer.base_plate.conditions import bars_in_words, pockets_in_words
from brbdetail.designer.base_plate.lugs import lug_outline
from brbdetail.designer.base_plate.pockets import pockets
from brbdetail.designer.model.base_plate import PQ, BasePlate
from brbdetail.drawings.annotation.dimensions import DOWN, LEFT, RIGHT, UP, chain
from brbdetail.drawings.annotation.symbols import work_point
from brbdetail.drawings.annotation.view import View
from brbdetail.drawings.bases import BASE_DETAILS
from brbdetail.drawings.bases.rod_plan import ROD_PLAN
from brbdetail.drawings.layout.sheet import Composer, Room, SheetHeading
from brbdetail.drawings.layout.tables import notes
from brbdetail.drawings.model.primitives import XY, Panel, Sheet, clipped
from brbdetail.drawings.model.style import Style
from brbdetail.drawings.projection.hidden_lines import Picture, Solid, project
from brbdetail.drawings.projection.solids import assembly_solids, extent, section_prism
from brbdetail.drawings.sheets.callouts import (
    Uses,
    counted,
    label_parts,
    label_weld,
    weld_groups,
    weld_list,
)
from brbdetail.drawings.sheets.members import parts_by_member
from brbdetail.formulas.beam_joints import ACCESS_HOLES
from brbdetail.frame.model import Point
from brbdetail.frame.vectors import dot
from brbdetail.parts.bases import BASE_PARTS
from brbdetail.parts.model import Assembly, Piece, Placement, Weld
from brbdetail.project.catalogue.stock import stock_for
from brbdetail.project.settings import Settings
from brbdetail.project.text.units import INCH

_OVERRUN = 150.0
"""How far the column is drawn above the last plate."""
_FAR = 2e4
_ON_ELEVATIONS = ("anchor rod", "plate washer", "shear lug")
_ELEVATIONS = (
    Placement(x=(1.0, 0.0, 0.0), y=(0.0, 0.0, 1.0)),
    Placement(x=(0.0, 1.0, 0.0), y=(0.0, 0.0, 1.0)),
)


@dataclass(frozen=True)
class StandingGusset:
    """Its line on the base plate, in the base's axes."""

    start: PQ
    end: PQ
    marks: tuple[str, ...]


@dataclass(frozen=True)
class BaseMark:
    plate: BasePlate
    assembly: Assembly
    uses: Uses
    gussets: tuple[StandingGusset, ...]
    settings: Settings


def base_drawing(base: BaseMark, style: Style) -> tuple[SheetHeading, list[Sheet]]:
    plate = base.plate
    heading = base.uses.heading(plate.mark, f"{BASE_DETAILS[plate.kind].title} {plate.mark}")
    room, views = Room(style, bool(heading.warning)), _BaseViews(base, style)
    side = notes("WHY IT FAILS", base.uses.failures, *room.column, layer="WARNING")
    side += parts_by_member(base.assembly, lambda _: "column", len(base.uses.passing), room)
    side += weld_list(views.welds, room)
    side += notes("FOUNDATION, BY OTHERS", _foundation_notes(base, style), *room.column)
    side += notes("SHOP NOTES", _shop_notes(base, style), *room.column)
    scales = style.scales(max(plate.size) / 190)
    choices = [(plan, other) for i, plan in enumerate(scales) for other in scales[i + 1 : i + 3] or [plan]]
    return heading, Composer(room, side).largest(choices, views.draw, tries=8)


def _foundation_notes(base: BaseMark, style: Style) -> Iterator[str]:
    anchorage = base.plate.anchorage
    depth, p, q = map(style.prose, (anchorage.depth, *anchorage.edges))
    yield (
        f"This design holds only in concrete at least {depth} deep, that reaches {p} from the column's "
        f"centre towards side A and away from it, and {q} to each of the other sides."
    )
    yield from bars_in_words(anchorage, base.settings)
    if base.plate.lugs:
        yield from pockets_in_words(base.plate, base.settings, style.prose)
    else:
        yield "This base has no shear lug. Others must take its shear, which the report gives."


def _shop_notes(base: BaseMark, style: Style) -> Iterator[str]:
    plate = base.plate
    yield base.uses.note
    yield f"Drawing {ROD_PLAN} shows how to set it, and which way side A faces. Paint an A there."
    weld = base.assembly.welds[0]
    if weld.root:
        yield f"Cut the column {style.prose(weld.root)} short, bevel it 45°, and weld it on a backing ring."
    elif weld.kind == "cjp":
        yield f"Bevel the column's flanges and web 45°. Cut access holes in its web, to {ACCESS_HOLES}."
    yield from BASE_DETAILS[plate.kind].notes(plate)
    if len({lug.axis for lug in plate.lugs}) > 1:
        yield "Where lugs cross, the one that is in pieces butts against the other, and is not welded to it."
    top, foot = (style.prose(length) for length in _threads(plate, style))
    nuts = "ASTM A563 DH" if style.units == "us" else "ASTM A563M 10S"
    yield f"Thread each rod {top} at its top and {foot} at its foot. It has two heavy hex nuts, {nuts}."


def _threads(plate: BasePlate, style: Style) -> tuple[float, float]:
    """The upper nut can run well down a rod that is cast too high."""
    d, step = plate.rod.diameter, INCH if style.units == "us" else 25.0
    return step * math.ceil((2 * d + 100) / step), step * math.ceil(2.5 * d / step)


def _seen(eye: Placement, point: Point) -> XY:
    offset = (point[0] - eye.origin[0], point[1] - eye.origin[1], point[2] - eye.origin[2])
    return round(dot(offset, eye.x), 3), round(dot(offset, eye.y), 3)


def _spots(group: list[Weld], eye: Placement, near: Callable[[Point], bool] = lambda _: True) -> list[XY]:
    points = (
        (a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1]), a[2] + t * (b[2] - a[2]))
        for weld in group
        for a, b in ((bead.start, bead.end) for bead in weld.beads)
        for t in (0.35, 0.8)
    )
    return list(dict.fromkeys(_seen(eye, point) for point in points if near(point)))[:6]


def _lies_along(piece: Piece, axis: int) -> bool:
    return piece.part.role == "shear lug" and abs(piece.placement.x[axis]) > 0.5


class _BaseViews:
    """The pictures are made once, and each view once at each scale."""

    def __init__(self, base: BaseMark, style: Style) -> None:
        self.base, self.plate, self.style = base, base.plate, style
        plate, assembly = base.plate, base.assembly
        self.kind, self.welds = BASE_DETAILS[plate.kind], weld_groups(assembly.welds)
        self.top = max(extent(piece)[1][2] for piece in assembly.pieces) + _OVERRUN
        column = Solid(section_prism(plate.column, self.top + _OVERRUN), Placement(), "MEMBER", mark="column")
        solids = [replace(solid, dashed=False) for solid in assembly_solids(assembly)]
        self.plan = project([*solids, column], Placement((0.0, 0.0, self.top)), (-math.inf, 0.0))
        window = shapely.box(-_FAR, -_FAR, _FAR, self.top)
        solids.append(replace(column, dashed=False))
        self.elevations = [project(solids, eye, window=window) for eye in _ELEVATIONS]
        self.eye, self.detail = self.kind.eye(plate), None
        self.in_detail: set[str] = set()
        if self.eye:
            own = {piece.key for piece in BASE_PARTS[plate.kind].pieces(plate)}
            pieces = tuple(p for p in assembly.pieces if p.key in own and min(extent(p)[0][:2]) > 0)
            self.detail = project(assembly_solids(replace(assembly, pieces=pieces), dashed=False), self.eye)
            self.in_detail = {piece.part.mark for piece in pieces}
        self._drawn: dict[tuple[str, int], Panel] = {}

    def draw(self, scales: tuple[int, int]) -> list[Panel]:
        large, small = scales
        wanted: list[tuple[str, int, Callable[[View], Panel]]] = [("plan", large, self._plan)]
        if self.detail:
            wanted.append(("detail", large, self._detail))
        wanted += [("front", small, self._front), ("side", small, self._side)]
        for name, scale, draw in wanted:
            if (name, scale) not in self._drawn:
                self._drawn[name, scale] = draw(View(self.style, scale))
        return [self._drawn[name, scale] for name, scale, _ in wanted]

    def _place_of(self, group: list[Weld]) -> str:
        """A weld under the plate goes on the elevation, and one that the detail shows on the detail."""
        if group[0].beads[0].start[2] < -1:
            return "under"
        column, (p, q, _) = self.plate.column, group[0].beads[0].start
        within = column.shape == "I" and abs(p) < column.depth / 2 and abs(q) < column.width / 2 - 1
        return "plan" if group[0].all_round or within or not self.detail else "detail"

    def _label_welds(self, view: View, place: str, eye: Placement) -> None:
        for number, group in self.welds.items():
            if self._place_of(group) == place:
                near = (lambda at: min(at[:2]) > 0) if place == "detail" else (lambda _: True)
                label_weld(view, number, group, _spots(group, eye, near))

    def _label_parts(self, view: View, picture: Picture, wanted: Callable[[str, str], bool]) -> None:
        parts = [(part, n) for part, n in counted(self.base.assembly) if wanted(part.mark, part.role)]
        label_parts(view, picture.spots, parts)

    def _plan(self, view: View) -> Panel:
        plate, over = self.plate, 3 * view.scale
        (p0, q0), (p1, q1) = plate.corners
        view.show(self.plan)
        view.line(((p0 - over, 0), (p1 + over, 0)), "CENTRE")
        view.line(((0, q0 - over), (0, q1 + over)), "CENTRE")
        work_point(view, (0, 0))
        self.kind.set_out_plan(view, plate)
        for lug in plate.lugs:
            view.line(shapely.get_coordinates(lug_outline(lug)).tolist(), "HIDDEN")
        for pocket in pockets(plate, stock_for(self.base.settings)):
            view.line(shapely.get_coordinates(pocket.outline).tolist(), "BY-OTHERS")
        for gusset in self.base.gussets:
            view.line((gusset.start, gusset.end), "BY-OTHERS")
            toe = [0.1 * a + 0.9 * b for a, b in zip(gusset.start, gusset.end, strict=True)]
            view.note([toe], "GUSSET", clipped(", ".join(gusset.marks), 30))
        corners = [(p0, q0), (p1, q0), (p1, q1), (p0, q1)]
        for side in (DOWN, LEFT):
            chain(view, [*corners, (0, 0)], side, holes=plate.rods)
            chain(view, corners, side)
        p, q = max(plate.rods)
        view.note([(p, q), (p, -q)], f"{len(plate.rods)} HOLES", self.style.diameter(plate.rod.hole))
        if holes := plate.grout_holes:
            words = (
                f"{len(holes)} GROUT HOLES" if holes[1:] else "GROUT HOLE",
                self.style.diameter(holes[0][2]),
            )
            view.note([hole[:2] for hole in holes], *words)
        view.note([(p1, share * q1) for share in (0.6, -0.6)], "SIDE A")
        view.note(self.plan.spots.get("column", [(0, 0)]), "COLUMN", clipped(plate.column.name, 50))
        self._label_parts(
            view, self.plan, lambda mark, role: role not in _ON_ELEVATIONS and mark not in self.in_detail
        )
        self._label_welds(view, "plan", Placement())
        return view.finish("PLAN")

    def _elevation(self, view: View, axis: int) -> None:
        plate, picture = self.plate, self.elevations[axis]
        left, right = plate.corners[0][axis], plate.corners[1][axis]
        concrete, over = -plate.thickness - plate.grout, 4 * view.scale
        view.show(picture)
        view.line(((0, concrete - plate.embedment), (0, self.top + over)), "CENTRE")
        view.line(((left - over, concrete), (right + over, concrete)), "BY-OTHERS", keep_out=True)
        for lug in (lug for lug in plate.lugs if lug.axis == axis and lug.at >= 0):
            chain(view, [(right, -plate.thickness), (lug.at, -plate.thickness - lug.depth)], RIGHT, ("LUG",))
            if lug.at:
                chain(view, [(x, -plate.thickness - lug.depth) for x in (-lug.at, 0, lug.at)], UP)
        if across := [piece for piece in self.base.assembly.pieces if _lies_along(piece, axis)]:
            low, high = zip(*map(extent, across), strict=True)
            ends = min(point[axis] for point in low), 0.0, max(point[axis] for point in high)
            chain(view, [(x, low[0][2]) for x in ends], DOWN, ("LUG", "LUG"))

    def _front(self, view: View) -> Panel:
        plate, left = self.plate, self.plate.corners[0][0]
        self._elevation(view, 0)
        concrete, x = -plate.thickness - plate.grout, min(at[0] for at in plate.rods)
        rod = next(piece for piece in self.base.assembly.pieces if piece.part.role == "anchor rod")
        (_, _, foot), (_, _, tip) = extent(rod)
        chain(view, [(left, concrete), (left, -plate.thickness), (left, 0)], LEFT)
        levels = [(x, foot), (x, concrete - plate.embedment), (left, concrete), (x, tip)]
        chain(view, levels, LEFT, ("", "EMBEDMENT", "PROJECTION"))
        view.note([(plate.corners[1][0] + 2 * view.scale, concrete)], "TOP OF CONCRETE")
        self._label_parts(view, self.elevations[0], lambda _, role: role in ("anchor rod", "plate washer"))
        return view.finish("ELEVATION", "SIDE A TO THE RIGHT")

    def _side(self, view: View) -> Panel:
        self._elevation(view, 1)
        middles: dict[str, list[XY]] = {}
        for piece in self.base.assembly.pieces:
            low, high = extent(piece)
            middles.setdefault(piece.part.mark, []).append(((low[1] + high[1]) / 2, low[2]))
        lugs = [(part, n) for part, n in counted(self.base.assembly) if part.role == "shear lug"]
        label_parts(view, middles | self.elevations[1].spots, lugs)
        self._label_welds(view, "under", _ELEVATIONS[1])
        return view.finish("ELEVATION ON SIDE A")

    def _detail(self, view: View) -> Panel:
        assert self.eye and self.detail
        view.show(self.detail)
        self.kind.set_out(view, self.plate)
        self._label_parts(view, self.detail, lambda mark, _: mark in self.in_detail)
        self._label_welds(view, "detail", self.eye)
        return view.finish(self.kind.detail_title)
