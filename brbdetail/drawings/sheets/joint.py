"""The detail of one beam-to-column joint, and of the cuts to its beam."""

from collections.abc import Callable, Iterator
from functools import lru_cache

import shapely

from brbdetail.designer.model.beam_joint import BeamJointDesign, TubeInsert
from brbdetail.drawings.annotation.dimensions import DOWN, LEFT, RIGHT, UP, chain
from brbdetail.drawings.annotation.symbols import section_mark, work_point
from brbdetail.drawings.annotation.view import View
from brbdetail.drawings.corners import CORNER_DRAWINGS
from brbdetail.drawings.corners.beam_end import end_views
from brbdetail.drawings.layout.sheet import Composer, Room, SheetHeading
from brbdetail.drawings.layout.tables import notes
from brbdetail.drawings.model.primitives import XY, Panel, Sheet, clipped
from brbdetail.drawings.model.style import Style
from brbdetail.drawings.sheets.callouts import (
    alongside,
    counted,
    label_parts,
    label_weld,
    through,
    weld_list,
    weld_spots,
)
from brbdetail.drawings.sheets.joint_views import JointDetail, JointPictures, JointView
from brbdetail.drawings.sheets.members import locations_table, parts_by_member
from brbdetail.drawings.sheets.scaled_views import ScaledViews
from brbdetail.parts.model import Bead, Part, Piece

_TITLES: dict[JointView, str] = {"front": "ELEVATION", "middle": "SECTION A-A", "top": "SECTION B-B"}
_MARGINS: dict[JointView, XY] = {"front": (80, 45), "top": (30, 32), "middle": (30, 25)}
"""The paper that each view's annotation is likely to take."""
_SMALLEST_SHARED = 12
"""A joint whose sections would be at a smaller scale than this does not share a sheet."""
_IN_PLAN: dict[str, JointView] = {
    "tie plate": "top",
    "plate washer": "top",
    "continuity plate": "top",
    "diaphragm": "top",
    "splice plate": "middle",
    "filler": "middle",
    "beam doubler": "middle",
    "column doubler": "middle",
}
"""Labelled there if they show, to leave room on the elevation."""


def joint_drawing(detail: JointDetail, style: Style) -> tuple[SheetHeading, list[Sheet]]:
    design, kind = detail.design, CORNER_DRAWINGS[detail.design.kind]
    heading = detail.uses.heading(design.mark, f"{kind.title} {design.mark}")
    room, views = Room(style, bool(heading.warning)), _views_of(detail, Style(style.units, style.paper))
    side = notes("WHY IT FAILS", detail.uses.failures, *room.column, layer="WARNING")
    side += parts_by_member(detail.assembly, _host, len(detail.uses.passing), room)
    side += locations_table(detail.locations, room, "GUSSETS")
    side += weld_list(views.pictures.welds, room)
    side += notes("SHOP NOTES", _shop_notes(design, style), *room.column)
    side += notes("ERECTION", kind.erection(design, style), *room.column)
    composer = Composer(room, side)
    return heading, composer.largest(views.scales(composer), views.draw, tries=8)


def _host(piece: Piece) -> str:
    return "beam" if piece.key.startswith("beam ") else "column"


def _shop_notes(design: BeamJointDesign, style: Style) -> Iterator[str]:
    if design.hinge:
        yield (
            f"Weld the top tie {style.prose(design.hinge.ties.shim)} clear of its flange, on temporary "
            "packs, so that the beam can slide in. The size of its fillets allows for that gap."
        )
    if design.insert:
        yield from _tube_notes(design.insert, style)


def _tube_notes(insert: TubeInsert, style: Style) -> Iterator[str]:
    if levels := [insert.extent[v > 0] for v in insert.column_ends]:
        cuts = (f"{style.prose(abs(v))} {'above' if v > 0 else 'below'}" for v in levels)
        yield f"Cut the column square, {' and '.join(cuts)} the WP."
    yield (
        "Bevel the tubes 45°, and weld them on backing rings. They pull across the diaphragms' thickness: "
        "test those for laminations by ultrasound, before and after welding."
    )


@lru_cache(maxsize=2)
def _views_of(detail: JointDetail, style: Style) -> "_JointViews":
    """They serve every part of a sheet that it is tried on."""
    return _JointViews(JointPictures(detail), style)


class _JointViews:
    def __init__(self, pictures: JointPictures, style: Style) -> None:
        self.pictures, self.style = pictures, style
        self.parts, self.welds = _share_parts(pictures), _share_welds(pictures)
        self._views = ScaledViews({name: pictures.picture(name).bounds for name in pictures.names}, _MARGINS)

    def scales(self, composer: Composer) -> Iterator[tuple[int, int]]:
        """For the elevation, and for the rest: the likely choices, largest first."""
        scales, design = self.style.scales(4), self.pictures.detail.design
        for i, front in enumerate(scales):
            for other in scales[i : i + 3]:
                if composer.room.style.half and other > _SMALLEST_SHARED:
                    break
                sizes = [
                    self._views.size(name, front if name == "front" else other)
                    for name in self.pictures.names
                ]
                ends = [(150 / other + 50, design.beam.depth / other + 38)] * (1 + bool(design.stub))
                if composer.might_fit([*sizes, *ends]):
                    yield front, other
        yield scales[-1], scales[-1]

    def draw(self, scales: tuple[int, int]) -> list[Panel]:
        front, other = scales
        views = [
            self._views.panel(name, front if name == "front" else other, self._new_view)
            for name in self.pictures.names
        ]
        return [*views, *end_views(self.pictures.detail.design, self.style, other)]

    def _new_view(self, name: JointView, scale: int) -> Panel:
        view, pictures = View(self.style, scale), self.pictures
        picture = pictures.picture(name)
        view.show(picture)
        {"front": _annotate_front, "top": _annotate_top, "middle": _annotate_middle}[name](view, pictures)
        for number, spots in self.welds[name].items():
            label_weld(view, number, pictures.welds[number], spots)
        hidden = {
            piece.part.mark: [((a[0] + b[0]) / 2, (a[1] + b[1]) / 2)] for piece, (a, b) in pictures.extents
        }
        label_parts(view, (hidden if name == "front" else {}) | picture.spots, self.parts[name])
        return view.finish(_TITLES[name])


def _share_parts(pictures: JointPictures) -> dict[JointView, list[tuple[Part, int]]]:
    """The view that labels each part."""
    shares: dict[JointView, list[tuple[Part, int]]] = {name: [] for name in _TITLES}
    for part, count in counted(pictures.detail.assembly):
        first = _IN_PLAN.get(part.role, "front")
        names = sorted(pictures.names, key=lambda name: name != first)
        shares[next((name for name in names if part.mark in pictures.picture(name).spots), "front")].append(
            (part, count)
        )
    return shares


def _share_welds(pictures: JointPictures) -> dict[JointView, dict[str, list[XY]]]:
    """Upright shop welds go on the cut through the web, level ones on the plan, the rest in elevation."""

    plan = pictures.picture(pictures.names[-1]).visible.T.reshape(-1, 2, 2)
    lines = shapely.multilinestrings(shapely.linestrings(plan if "top" in pictures.names else plan[:0]))

    def from_above(bead: Bead) -> list[XY]:
        """Where a level bead in the upper half lies along an edge that the plan shows."""
        (u0, v0, z0), (u1, v1, z1) = bead.start, bead.end
        spots = [(u0 + t * (u1 - u0), -z0 - t * (z1 - z0)) for t in (0.3, 0.8)]
        level = abs(v1 - v0) < 0.3 * (abs(u1 - u0) + abs(z1 - z0)) and v0 > 0
        return spots if level and shapely.dwithin(lines, shapely.points(spots), 2.0).all() else []

    shares: dict[JointView, dict[str, list[XY]]] = {name: {} for name in _TITLES}
    for number, group in pictures.welds.items():
        choices: list[tuple[JointView, Callable[[Bead], list[XY]]]] = [("front", alongside(pictures.window))]
        if not group[0].field and not group[0].root:
            choices[:0] = [("middle", through(pictures.eye("middle"), 1e4)), ("top", from_above)]
        for name, seen in choices:
            if spots := weld_spots(group, seen):
                shares[name][number] = spots
                break
    return shares


def _corners(pictures: JointPictures, *roles: str) -> list[XY]:
    """In elevation, of the box round each piece with one of these roles."""
    boxes = (box for piece, box in pictures.extents if piece.part.role in roles)
    return [(a[0], b[1]) for box in boxes for a in box for b in box]


def _annotate_front(view: View, pictures: JointPictures) -> None:
    detail, over = pictures.detail, 3 * view.scale
    design, (left, bottom, right, top) = detail.design, pictures.front.bounds
    assert design.cuts is not None
    view.line([(u, u * design.slope) for u in (left - over, right + over)], "CENTRE")
    view.line(((0, bottom - over), (0, top + over)), "CENTRE")
    work_point(view, (0, 0))
    view.note([(0, 0)], "WP")
    for name, member in (("beam", detail.joint.beam), ("column", detail.joint.column)):
        if member and name in pictures.front.spots:
            view.note(pictures.front.spots[name], name.upper(), clipped(member.section.name, 60))
    for assembly, _ in detail.surround.assemblies:
        if assembly.mark in pictures.front.spots and assembly.mark != design.mark:
            spots, name = pictures.front.spots[assembly.mark], f"JOINT {assembly.mark}"
            if assembly.kind == "connection":  # Not on its doublers, which lie within the beam's depth.
                beyond = design.beam.depth / 2 + 1
                spots, name = [(u, v) for u, v in spots if abs(v - u * design.slope) > beyond], "GUSSET"
            if spots:
                view.note(spots, name)
    for letter, level in zip("AB", map(pictures.levels.__getitem__, pictures.names[1:]), strict=False):
        for end, out in ((left, LEFT), (right, RIGHT)):
            section_mark(view, letter, (end, level), out, DOWN)
    origin, low = (0.0, 0.0), -design.beam.depth / 2
    holes = [hole[:2] for cuts in (design.stub, design.cuts) if cuts for hole in cuts.web_holes]
    ends = [(u, low + u * design.slope) for u in (design.face, design.cuts.end)]
    chain(view, [origin, *ends], DOWN)
    levels = _corners(pictures, "continuity plate", "diaphragm", "fin")
    chain(view, [origin, *levels], LEFT)
    doublers = _corners(pictures, "column doubler", "web plate")
    chain(
        view, [origin, *(point for point in doublers if all(abs(point[1] - v) > 1 for _, v in levels))], LEFT
    )
    if design.tab and holes:
        first = min(holes, key=lambda hole: (hole[0], -hole[1]))
        chain(view, [origin, first], UP)
        chain(
            view,
            [origin, first, max(_corners(pictures, "shear tab"), key=lambda p: (p[1], p[0]), default=first)],
            RIGHT,
        )


def _centre_line(view: View, pictures: JointPictures) -> None:
    left, _, right, _ = pictures.picture("middle").bounds
    view.line(((left - 3 * view.scale, 0), (right + 3 * view.scale, 0)), "CENTRE")
    work_point(view, (0, 0))


def _annotate_top(view: View, pictures: JointPictures) -> None:
    """The ties, and the holes for them in the beam's flanges."""
    _centre_line(view, pictures)
    cuts, hinge = pictures.detail.design.cuts, pictures.detail.design.hinge
    if cuts and hinge and (holes := [(u, -z) for u, z, _ in cuts.flange_holes]):
        edge = -pictures.detail.design.beam.width / 2
        chain(view, [(cuts.end, edge)], DOWN, holes=holes)
        tie = min(_corners(pictures, "tie plate"), default=(0, 0))[0]
        stub_end = 2 * hinge.middle - cuts.end
        chain(view, [(0.0, 0.0), (tie, edge), (stub_end, edge), (cuts.end, edge)], DOWN)
        chain(view, [], RIGHT, holes=holes)


def _annotate_middle(view: View, pictures: JointPictures) -> None:
    """The face of each upright plate that stands off the frame's plane."""
    _centre_line(view, pictures)
    faces = []
    for piece, (low, high) in pictures.extents:
        if piece.part.role in ("shear tab", "web plate") and abs(low[2] + high[2]) > 1:
            faces.append((high[0], -min(low[2], high[2], key=abs)))
    if faces:
        chain(view, [(max(faces)[0], 0.0), *faces], RIGHT)
