"""The detail of one connection mark."""

from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from typing import Literal

import shapely
from shapely.geometry import Polygon

from brbdetail.calc.terms import FORCE, MOMENT, STIFFNESS
from brbdetail.designer.model.gusset_design import GussetDesign
from brbdetail.drawings.annotation.dimensions import DOWN, LEFT, RIGHT, SAME, UP, chain
from brbdetail.drawings.annotation.symbols import bevel, section_mark, work_point
from brbdetail.drawings.annotation.view import View
from brbdetail.drawings.corners import CORNER_DRAWINGS
from brbdetail.drawings.ends import END_DRAWINGS
from brbdetail.drawings.layout.sheet import Composer, Room, SheetHeading
from brbdetail.drawings.layout.tables import notes, table
from brbdetail.drawings.model.primitives import XY, Panel, Sheet, clipped
from brbdetail.drawings.model.style import Style
from brbdetail.drawings.sheets.callouts import (
    alongside,
    counted,
    label_parts,
    label_weld,
    some_marks,
    through,
    weld_list,
    weld_spots,
)
from brbdetail.drawings.sheets.connection_views import BraceAtGusset, Connection, Pictures
from brbdetail.drawings.sheets.members import locations_table, parts_by_member
from brbdetail.drawings.sheets.scaled_views import ScaledViews
from brbdetail.formulas.aisc.clauses import CHEVRON_BEAM, PROTECTED_ZONE
from brbdetail.parts.model import Bead, Part, Piece

Name = Literal["front", "end", "plan", "lap"]
"""One of the `Pictures`."""
_MARGINS: dict[Name, XY] = {"front": (80, 58), "end": (25, 35), "plan": (30, 32), "lap": (40, 40)}
"""The paper that each view's annotation is likely to take."""
_TITLES = {
    "front": ("ELEVATION",),
    "end": ("SECTION A-A", "BRACE NOT SHOWN"),
    "plan": ("SECTION B-B", "BRACE NOT SHOWN"),
    "lap": ("SECTION C-C",),
}
_ON_SECTION_A = ("bolt", "splice plate", "filler")
"""Labelled there if they show, to leave room on the elevation."""
_SMALLEST_SECTION = 24
"""The scale of sections A and B, unless the elevation's is smaller still."""
_MOST_TYPES = 3
"""Named in the label on a brace."""


def connection_drawing(connection: Connection, style: Style) -> tuple[SheetHeading, list[Sheet]]:
    design = connection.design
    heading = connection.uses.heading(design.mark, f"{design.kind.upper()} GUSSET {design.mark}")
    room, views = Room(style, bool(heading.warning)), _views_of(connection, Style(style.units, style.paper))
    side = notes("WHY IT FAILS", connection.uses.failures, *room.column, layer="WARNING")
    if unplated := connection.unplated:
        words = (
            f"None is designed for {some_marks(unplated)}. The engineer of record must detail this column "
            "base, for the forces in the calculation report, before this gusset is made."
        )
        side += notes("NO BASE PLATE", [words], *room.column, layer="WARNING")
    side += _bracing(connection, room)
    side += parts_by_member(connection.assembly, partial(_host, design), len(connection.uses.passing), room)
    side += locations_table(connection.locations, room, "BASE" if design.kind == "base" else "JOINT")
    side += weld_list(views.pictures.welds, room)
    side += notes("NOTES", _notes(connection), *room.column)
    composer = Composer(room, side)
    return heading, composer.largest(views.scales(composer), views.draw, tries=12)


def _host(design: GussetDesign, piece: Piece) -> str:
    """What a piece is shop-welded to."""
    role = piece.part.role
    if role.startswith("column") or role == "face plate" or design.kind == "base":
        return "column"
    if not design.corner or piece.key.startswith("splice doubler"):
        return "beam"
    return CORNER_DRAWINGS[design.corner].gusset_host


def _bracing(connection: Connection, room: Room) -> list[Panel]:
    if not (bracing := connection.bracing):
        return []
    quantity = room.style.quantity
    rows = [
        ("Force, out of the frame's plane", quantity(bracing.lateral_force, FORCE)),
        ("Stiffness, out of the frame's plane", quantity(bracing.lateral_stiffness, STIFFNESS)),
        ("Torsional stiffness called for", f"{quantity(bracing.torsional_stiffness, MOMENT)}/rad"),
    ]
    return table("BEAM BRACING AT THE WORK POINT, BY OTHERS", ("ITEM", ">AT LEAST"), rows, *room.column)


def _notes(connection: Connection) -> list[str]:
    design, end = connection.design, "lower" if connection.joint.side > 0 else "upper"
    fastened = any(brace.design.lap.holes for brace in connection.braces)
    found = [
        connection.uses.note,
        f"This is the {end} gusset. The brace's drawing gives the erection sequence"
        f"{', and lists its bolts and shims or its pins' * fastened}.",
        f"Shaded steel is a protected zone ({PROTECTED_ZONE}).",
    ]
    if connection.bracing:
        found.append(
            "This design holds only if the beam is braced out of the frame's plane at the work point, as "
            f"tabled here ({CHEVRON_BEAM})."
        )
    if design.kind == "base":
        found.append("Weld the column to its base plate first, and grind the gusset's heel to fit that weld.")
    if connection.symmetrical:
        found.append("The two braces are set out alike.")
    if any(stiffener.role != "edge stiffener" for stiffener in design.stiffeners):
        found.append(
            "An edge stiffener lies against the gusset. Other stiffeners are set out to their centres."
        )
    if design.corner:
        found += CORNER_DRAWINGS[design.corner].gusset_notes(design)
    return [
        *found,
        "Where the bay lies the other way, the detail is turned about the work point, not mirrored.",
    ]


@lru_cache(maxsize=2)
def _views_of(connection: Connection, style: Style) -> "_Views":
    """They serve every part of a sheet that it is tried on."""
    return _Views(Pictures(connection), style)


class _Views:
    def __init__(self, pictures: Pictures, style: Style) -> None:
        self.pictures, self.style = pictures, style
        self.parts, self.welds = _share_parts(pictures), _share_welds(pictures)
        bounds = {name: getattr(pictures, name).bounds for name in _MARGINS}
        self._views = ScaledViews(bounds, _MARGINS)

    def scales(self, composer: Composer) -> Iterator[tuple[int, ...]]:
        """For each view: the likely choices, largest first. The elevation matters most."""
        scales, (left, bottom, right, top) = self.style.scales(4), self.pictures.lap.bounds
        for i, front in enumerate(scales):
            lap = self.style.scales(max(2, front / 4, max(right - left, top - bottom) / 62))[0]
            for a, b in ((0, 0), (1, 1), (2, 1), (2, 2), (3, 3)):
                choice = (front, *(scales[min(i + step, len(scales) - 1)] for step in (a, b)), lap)
                legible = max(choice[1:3]) <= max(front, _SMALLEST_SECTION)
                if legible and composer.might_fit(map(self._views.size, _MARGINS, choice)):
                    yield choice
        yield (scales[-1],) * 4

    def draw(self, scales: tuple[int, ...]) -> list[Panel]:
        return [
            self._views.panel(name, scale, self._view) for name, scale in zip(_MARGINS, scales, strict=True)
        ]

    def _view(self, name: Name, scale: int) -> Panel:
        annotate = {
            "front": _annotate_front,
            "end": _annotate_end,
            "plan": _annotate_plan,
            "lap": _annotate_lap,
        }
        view, pictures, picture = View(self.style, scale), self.pictures, getattr(self.pictures, name)
        view.show(picture)
        view.fill(pictures.protected(picture), "PROTECTED")
        annotate[name](view, pictures)
        for number, spots in self.welds[name].items():
            label_weld(view, number, pictures.welds[number], spots)
        if name == "front":
            gusset = counted(pictures.connection.assembly)[0]
            label_parts(view, {gusset[0].mark: _open_plate(pictures)}, [gusset])
            label_parts(view, pictures.middles | picture.spots, self.parts[name], pictures.sides)
        elif self.parts[name]:
            label_parts(view, picture.spots, self.parts[name])
        return view.finish(*_TITLES[name])


def _share_parts(pictures: Pictures) -> dict[Name, list[tuple[Part, int]]]:
    """The view that labels each part but the gusset."""
    shares: dict[Name, list[tuple[Part, int]]] = {name: [] for name in _MARGINS}
    for part, count in counted(pictures.connection.assembly)[1:]:
        sandwiched = part.role == "beam doubler" and pictures.connection.design.stub
        first = "end" if part.role in _ON_SECTION_A or sandwiched else "front"
        for name in sorted(_MARGINS, key=lambda name: name != first):
            if part.mark in getattr(pictures, name).spots:
                shares[name].append((part, count))
                break
        else:
            shares["front"].append((part, count))
    return shares


def _open_plate(pictures: Pictures) -> list[XY]:
    """Points well inside the gusset, clear of the braces and of whatever else lies on it."""
    plate = Polygon(pictures.connection.design.outline)
    others = [shadow for solid, shadow in pictures.front.shadows if solid.role != "gusset"]
    others += [shapely.LineString([(0, 0), b.point(b.stub)]).buffer(1) for b in pictures.connection.braces]
    clear = (plate - shapely.union_all(others)).buffer(-0.08 * plate.area**0.5)
    edge = clear.boundary if clear.area else plate.exterior
    return [edge.interpolate(i / 6, normalized=True).coords[0] for i in range(6)]


def _share_welds(pictures: Pictures) -> dict[Name, dict[str, list[XY]]]:
    """The gusset's own welds go on the elevation, and the others on a section if one shows them."""

    def from_the_end(bead: Bead) -> list[XY]:
        return [(-(bead.start[2] + bead.end[2]) / 2, (bead.start[1] + bead.end[1]) / 2)]

    def from_above(bead: Bead) -> list[XY]:
        (u0, _, w0), (u1, _, w1) = bead.start, bead.end
        return [(u0 + t * (u1 - u0), -w0 - t * (w1 - w0)) for t in (0.15, 0.85)]

    def under_section(bead: Bead) -> bool:
        """Whether section B looks down on it, on the beam's side of the cut."""
        side, eb = pictures.connection.joint.side, pictures.connection.design.values.eb
        between = eb - 1 < min(side * bead.start[1], side * bead.end[1]) < side * pictures.plan_eye.origin[1]
        return between and abs(bead.start[0] - bead.end[0]) < 0.01

    upright = ("edge", "central") if pictures.connection.design.kind == "middle" else ("edge",)
    shares: dict[Name, dict[str, list[XY]]] = {name: {} for name in _MARGINS}
    for number, group in pictures.welds.items():
        key = group[0].key
        choices: list[tuple[Name, Callable[[Bead], list[XY]]]] = []
        if key.startswith("beam stiffener"):
            choices.append(("end", from_the_end))
        elif key.startswith("near flange"):
            choices.append(("plan", from_above))
        elif key.startswith(upright) and all(map(under_section, group[0].beads)):
            choices.append(("plan", lambda bead: from_above(bead) * under_section(bead)))
        elif key.startswith(("core", "ribs")):
            choices.append(("lap", through(pictures.lap_eye, pictures.lap_half)))
        elif not key.startswith("gusset"):
            choices.append(("plan", through(pictures.plan_eye, 1e4)))
        choices.append(("front", alongside(pictures.window)))
        for name, seen in choices:
            if spots := weld_spots(group, seen):
                shares[name][number] = spots
                break
    return shares


def _annotate_front(view: View, pictures: Pictures) -> None:
    connection, joint = pictures.connection, pictures.connection.joint
    left, bottom, right, top = pictures.front.bounds
    over, slope = 3 * view.scale, joint.beam_slope
    steel = shapely.union_all(
        [
            shadow
            for solid, shadow in pictures.front.shadows
            if solid.role not in ("casing", "cap plate", "core plate", "rib", "lug", "bolt")
        ]
    )
    if joint.beam:
        view.line([(u, u * slope) for u in (left - over, steel.bounds[2] + over)], "CENTRE")
    _, low, _, high = (
        steel & shapely.box(-joint.column_offset - 1, bottom, joint.column_offset + 1, top)
    ).bounds
    view.line(((0, low - over), (0, high + over)), "CENTRE")
    work_point(view, (0, 0))
    view.note([(0, 0)], "WP", *["BRACE THE BEAM HERE"] * bool(connection.bracing))
    for brace in connection.braces:
        _annotate_brace(view, brace)
    for brace in connection.braces[:1] if connection.symmetrical else connection.braces:
        _set_out_brace(view, brace, joint.side)
    _name_members(view, pictures)
    if connection.slab:
        level = connection.slab + (joint.beam.section.depth / 2 if joint.beam else 0)
        _surface(view, (left, right), level, "TOP OF SLAB", slope)
    if joint.kind == "base":
        _surface(view, (left - 3 * over, steel.bounds[2] + 6 * over), 0.0, "TOP OF BASE PLATE")
    _mark_sections(view, pictures)
    _set_out(view, pictures)


def _name_members(view: View, pictures: Pictures) -> None:
    connection, joint = pictures.connection, pictures.connection.joint
    for name, member in (("beam", joint.beam), ("column", joint.column)):
        if member and name in pictures.front.spots:
            view.note(pictures.front.spots[name], name.upper(), clipped(member.section.name, 60))
    for assembly, _ in connection.surround.assemblies:
        if assembly.kind == "joint" and assembly.mark in pictures.front.spots:
            view.note(pictures.front.spots[assembly.mark], "JOINT", "SEE THE TABLE")
            break


def _mark_sections(view: View, pictures: Pictures) -> None:
    connection, joint = pictures.connection, pictures.connection.joint
    (left, bottom, right, top), over = pictures.front.bounds, 3 * view.scale
    u, v = pictures.end_eye.origin[0], pictures.plan_eye.origin[1]
    whole = shapely.union_all([shadow for _, shadow in pictures.front.shadows])
    _, low, _, high = (whole & shapely.box(u - 100, bottom, u + 4 * over, top)).bounds
    for end, out in ((low, DOWN), (high, UP)):
        section_mark(view, "A", (u, end), out, LEFT)
    first, _, last, _ = (whole & shapely.box(left, v - 4 * over, right, v + 4 * over)).bounds
    for end, out in ((first, LEFT), (last, RIGHT)):
        section_mark(view, "B", (end, v), out, (0, -joint.side))
    brace = connection.braces[-1]
    for way in (1, -1):
        end = brace.point(pictures.lap_at, way * brace.half_width)
        section_mark(view, "C", end, brace.point(0, way), brace.point(-1))


def _surface(view: View, span: XY, level: float, name: str, slope: float = 0.0) -> None:
    """The top of something that others make."""
    view.line([(u, level + u * slope) for u in span], "BY-OTHERS", keep_out=True)
    places = (span[1] - 2 * view.scale, span[1] - 12 * view.scale, span[0] + 2 * view.scale)
    view.note([(u, level + u * slope) for u in places], name)


def _set_out(view: View, pictures: Pictures) -> None:
    """From the work point: horizontally beyond the beam, and vertically beyond the column."""
    design, joint = pictures.connection.design, pictures.connection.joint
    side, origin = joint.side, (0.0, 0.0)
    away = DOWN if side > 0 else UP
    ends = {
        role: [p for s in design.stiffeners if s.role == role for p in (s.start, s.end)]
        for role in ("beam stiffener", "column stiffener")
    }

    upright = [s for s in design.stiffeners if s.role == "central stiffener" and design.kind == "middle"]
    ends["beam stiffener"] += [s.start for s in upright if abs(s.start[0] - s.end[0]) < 0.01]

    def corners(*roles: str) -> list[XY]:
        return [(u[0], v[1]) for box in pictures.extents(*roles) for u in box for v in box]

    if design.corner:
        CORNER_DRAWINGS[design.corner].set_out_gusset(view, design, side)
    doublers = [point for plate in design.doublers if plate.role == "beam doubler" for point in plate.outline]
    toes = [point for edge in design.interfaces for point in (edge.start, edge.end)]

    def from_known(points: list[XY], axis: int) -> list[XY]:
        """With the work point, unless the gusset's own row gives one of them already."""
        known = any(abs(point[axis] - toe[axis]) < SAME for point in points for toe in toes)
        return points if known else [origin, *points]

    chain(view, from_known([*ends["beam stiffener"], *doublers], 0), away)
    widest = max(design.outline, key=lambda point: (round(point[0]), -side * point[1]))
    chain(view, [origin, *toes, widest], away)
    chain(view, from_known([*ends["column stiffener"], *corners("column doubler", "face plate")], 1), LEFT)
    summit = max(design.outline, key=lambda point: (round(side * point[1]), -point[0]))
    heel = [point for point in toes if point[0] < min(u for u, _ in toes) + 1]
    chain(view, [origin, *heel, summit], LEFT)


def _annotate_brace(view: View, brace: BraceAtGusset) -> None:
    free, casing = brace.stub + 5 * view.scale, brace.design.casing.size / 2
    view.line(((0, 0), brace.point(free + 21 * view.scale)), "CENTRE")
    bevel(view, view.at(brace.point(free)), brace.end.axis)
    types = [*brace.types[:_MOST_TYPES], *["AND OTHERS"] * (len(brace.types) > _MOST_TYPES)]
    view.note([brace.point(brace.stub - 40, way * casing) for way in (1, -1)], "BRACE", *types)


def _set_out_brace(view: View, brace: BraceAtGusset, way: int) -> None:
    """Along its axis, on the side away from the beam."""
    start, half, casing = brace.end.values.Le, brace.half_width, brace.design.casing.size / 2
    side, clear = brace.point(0, way), brace.point(0, way * (max(half, casing) + 10))
    holes = [brace.point(start + along, across) for along, across in brace.design.lap.holes]
    points = END_DRAWINGS[brace.design.connection].set_out_points(brace.design)
    tip = [brace.point(start + along, way * across) for along, across in points]
    # Other types may have other casings.
    mouth = [brace.point(brace.end.values.Lb, way * casing)] if len(brace.types) == 1 else []
    edge = brace.point(start + brace.lap, way * half)
    chain(view, [(0.0, 0.0), *tip, edge, *mouth], side, beyond=[clear], holes=holes)


def _annotate_end(view: View, pictures: Pictures) -> None:
    _, bottom, _, top = pictures.end.bounds
    view.line(((0, bottom - 3 * view.scale), (0, top + 3 * view.scale)), "CENTRE")
    side = pictures.connection.joint.side
    corners = [
        (-c[2], v[1])
        for box in pictures.extents("edge stiffener", "central stiffener")
        for c in box
        for v in box
    ]
    widest = max((abs(x) for x, _ in corners), default=0.0)
    chain(view, [corner for corner in corners if abs(corner[0]) > widest - 0.1], (0, side))


def _annotate_plan(view: View, pictures: Pictures) -> None:
    left, _, right, _ = pictures.plan.bounds
    view.line(((left - 3 * view.scale, 0), (right + 3 * view.scale, 0)), "CENTRE")
    work_point(view, (0, 0))


def _annotate_lap(view: View, pictures: Pictures) -> None:
    connection, half = pictures.connection, pictures.lap_half
    design, t = connection.braces[-1].design, connection.design.values.tg / 2
    view.line(((0, -half - 3 * view.scale), (0, half + 3 * view.scale)), "CENTRE")
    chain(view, [(-t, half), (t, half)], UP)
    END_DRAWINGS[design.connection].annotate_lap(view, design, connection.braces[-1].assembly, pictures.lap)
