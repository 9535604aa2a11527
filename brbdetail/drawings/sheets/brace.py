"""The assembly drawing of one family of brace types."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import accumulate
from typing import TypeVar

import shapely
from shapely.geometry import Polygon
from shapely.geometry.base import BaseGeometry

from brbdetail.calc.terms import AREA, FORCE, STIFFNESS, Dim
from brbdetail.designer.model.brace_design import BraceDesign
from brbdetail.drawings.annotation.breaks import shorten
from brbdetail.drawings.annotation.dimensions import DOWN, LEFT, RIGHT, UP, chain
from brbdetail.drawings.annotation.symbols import section_mark
from brbdetail.drawings.annotation.view import View
from brbdetail.drawings.ends import END_DRAWINGS
from brbdetail.drawings.layout.packing import filled_sheets
from brbdetail.drawings.layout.sheet import Composer, Room, SheetHeading
from brbdetail.drawings.layout.shelving import GAP
from brbdetail.drawings.layout.tables import notes, table
from brbdetail.drawings.model.primitives import XY, Curve, Panel, Sheet
from brbdetail.drawings.model.style import Style
from brbdetail.drawings.projection.hidden_lines import Picture, project
from brbdetail.drawings.projection.solids import ABOVE, FRONT, assembly_solids, extent, weld_solids
from brbdetail.drawings.sheets.callouts import (
    alongside,
    counted,
    grouped,
    label_parts,
    label_weld,
    parts_list,
    some_marks,
    through,
    weld_groups,
    weld_list,
    weld_spots,
)
from brbdetail.drawings.sheets.family import (
    BraceType,
    erection_sequence,
    family_parts,
    family_table,
    fit_station,
)
from brbdetail.formulas.aisc import clauses
from brbdetail.parts.model import Assembly, Placement, circle

T = TypeVar("T")
_MOST_AMONG_VIEWS = 2
"""Lists of notes that overflow the column. More get a sheet of their own."""
_ALONG = Placement(x=(0.0, 0.0, 1.0))
"""Looks from the lower end towards the upper."""


def brace_drawing(
    family: Sequence[BraceType], debonding: float, style: Style
) -> tuple[SheetHeading, list[Sheet]]:
    """The first type is drawn. A table gives what differs in the others."""
    (design, *_), assembly, uses = family[0]
    marks = [member.assembly.mark for member in family]
    title = f"{design.connection.upper()} BRACE{'S' * (len(family) > 1)} {some_marks(marks, 4)}"
    heading = uses.heading(design.type, title)
    room = Room(style, bool(heading.warning))
    detail = _Detail(design, assembly, debonding, room)
    side = notes("WHY IT FAILS", uses.failures, *room.column, layer="WARNING")
    if len(family) > 1:
        side += family_table(family, room) + family_parts(family, room)
        first = f"The views and the weld list are for {marks[0]}. The first table has what differs."
    else:
        side += parts_list(counted(assembly), len(uses.passing), room)
        first = uses.note
    side += weld_list(detail.welds, room)
    side += _data([design for member in family for design in member.designs], room)
    words = notes("NOTES", [first, *_notes(family)], *room.column)
    words += notes("SHOP SEQUENCE", _shop_sequence(design, debonding, style), *room.column)
    words += notes("ERECTION SEQUENCE", erection_sequence(family), *room.column)
    side += words
    tops = accumulate(panel.height + GAP for panel in side)
    rest = side[sum(used - GAP <= room.column[1] for used in tops) :]
    composer = Composer(room, side[: len(side) - len(rest)])
    if len(rest) <= _MOST_AMONG_VIEWS:
        detail.extras, rest = rest, []
    return heading, composer.largest(detail.scales(composer), detail.views) + filled_sheets(room, [], rest)


def _data(designs: Sequence[BraceDesign], room: Room) -> list[Panel]:
    def spread(name: str, dim: Dim) -> str:
        values = [getattr(design.values, name) for design in designs]
        return " to ".join(dict.fromkeys(room.style.quantity(end(values), dim) for end in (min, max)))

    rows = [
        ("Core area", spread("Ac", AREA), "Adjusted tension", spread("Tmax", FORCE)),
        ("Yield force", spread("Py", FORCE), "Adjusted compression", spread("Pmax", FORCE)),
        (
            "Stiffness",
            spread("Keff", STIFFNESS),
            "Core strain",
            f"{max(d.values.strain for d in designs):.2%}",
        ),
    ]
    return table("DESIGN DATA", ("ITEM", ">VALUE", "ITEM", ">VALUE"), rows, *room.column)


def _shop_sequence(design: BraceDesign, debonding: float, style: Style) -> list[str]:
    v = design.values
    wrap = f"Cover all steel inside the casing with a debonding layer {style.prose(debonding)} thick."
    if max(v.gap, v.gapD) > debonding:
        wrap += (
            f" Along the yielding length make it {style.prose(v.gap)} on each edge of the core plate, and "
            f"{style.prose(v.gapD)} on each face and on the edges of any ribs."
        )
    lugs = f"Weld the lugs on last, with a spacer {style.prose(design.slot)} thick between them."
    if not design.lap.bolt:  # A pin has no play to take up the frame's tolerance.
        lugs += " HOLD one end's lugs until the erector has measured the bay, and set them to that length."
    return [
        f"Weld the ribs to the core plate. {wrap}",
        "Fill the GAP ahead of every shoulder with compressible filler. "
        "Leave the shoulders of the key at mid-length bare.",
        "Slide the casing and then the caps on, and weld them to each other. Never weld a cap to the core or "
        "the ribs: they must slide through it.",
        "Hold the core straight and central, fill the casing with mortar without voids, and plug the holes.",
        *[lugs] * bool(design.lap.plates),
    ]


def _notes(family: Sequence[BraceType]) -> list[str]:
    found = [
        "Both ends are alike. Paint the brace's type and its mass on the casing.",
        f"The core, the ribs and any lugs are a protected zone ({clauses.PROTECTED_ZONE}): no weld, hole, "
        "fastener or attachment but those shown.",
        "Tapers are dimensioned here over their radii. Cut each plate to its own drawing.",
    ]
    pieces = [piece for member in family for piece in member.assembly.pieces]
    if loose := dict.fromkeys(piece.part.mark for piece in pieces if piece.field):
        found.append(f"Ship loose, to be fitted on site: {', '.join(loose)}.")
    lugs = (piece.part for piece in pieces if piece.part.role == "lug")
    noted = grouped(dict.fromkeys((part.mark, part.note) for part in lugs if part.note))
    found += [f"{', '.join(marks)}: {note}" for note, marks in noted.items()]
    if any(weld.field for member in family for weld in member.assembly.welds):
        found.append("The gussets' drawings give the field welds.")
    return [*found, "The cover has the general notes."]


class _Detail:
    """The pictures are made once; `views` annotates them, with the enlarged ends at a given scale."""

    def __init__(self, design: BraceDesign, assembly: Assembly, debonding: float, room: Room) -> None:
        self.design, self.assembly, self.debonding = design, assembly, debonding
        self.room, self.style = room, room.style
        self.extras: list[Panel] = []
        """Notes for which the column has no room, and which follow the views."""
        v = self.values = design.values
        self.end = END_DRAWINGS[design.connection]
        self.half = design.casing.size / 2
        self.mouth = v.Lw + v.Ln
        self.shoulder = self.mouth + v.Lx
        self.waist = self.shoulder + v.Lt
        self.end_length = self.waist + v.delta + max(100.0, 0.6 * self.half)
        self.welds = weld_groups(weld for weld in assembly.welds if not weld.field)
        # Bolts and pins go in on site: the shop needs to see the holes.
        shop = tuple(piece for piece in assembly.pieces if not piece.field)
        self.solids = assembly_solids(replace(assembly, pieces=shop))
        self.elevation, self.plan = (project(self.solids, eye) for eye in (FRONT, ABOVE))
        window = self.window = shapely.box(-100, -5e3, self.end_length, 5e3)
        # Each cut passes just clear of the plate that the section is there to show.
        self.core_section = project(self.solids, ABOVE, (-math.inf, v.tc / 2 + 0.5), window)
        face = self.end.outer_face(design)
        self.rib_section = project(self.solids, FRONT, (-math.inf, face + 0.5), window)
        beads = weld_solids(weld for group in self.welds.values() for weld in group)
        outside = self.end.section_station(design)
        self.stations = (
            outside,
            self.mouth + (v.Lx + v.tc) / 2,
            self.end_length - 40,
        )
        depths = (self.mouth - outside + 2 * v.tc, 5.0, 5.0)
        self.sections = [
            project([*self.solids, *beads], _ALONG, (-x - depth, -x))
            for x, depth in zip(self.stations, depths, strict=True)
        ]

    def _mirrored(self, points: list[XY]) -> list[XY]:
        return [*points, *((self.values.LBRB - x, y) for x, y in points)]

    @cached_property
    def filling_holes(self) -> list[tuple[float, float]]:
        """(x, diameter)"""
        return [
            (extent(p)[0][0] + hole.at, hole.diameter)
            for p in self.assembly.pieces
            for hole in p.part.filling_holes
        ]

    @cached_property
    def overall(self) -> list[Panel]:
        """The elevation and the plan, broken at the same places."""
        v, half, style = self.values, self.half, self.style
        lines = [
            line
            for picture in (self.elevation, self.plan)
            for found in picture.lines.values()
            for line in found
        ]
        lines += [shapely.get_coordinates(shapely.box(x - d, 0, x + d, 1)) for x, d in self.filling_holes]
        lines.append(shapely.get_coordinates(shapely.points(self.stations[-1], 0)))
        for scale in style.scales(max(5, half / 16)):
            if (omitted := shorten(lines, self.room.main.width - 50, scale)) is not None:
                break
        elevation, plan = View(style, scale, omitted or ()), View(style, scale, omitted or ())
        for view, picture in ((elevation, self.elevation), (plan, self.plan)):
            view.show(picture)
            view.line(((-4 * scale, 0), (v.LBRB + 4 * scale, 0)), "CENTRE")
        for letter, x in zip("ABC", self.stations, strict=True):
            for way in (1, -1):
                section_mark(elevation, letter, (x, way * half), (0, way), RIGHT)
        tip = self.end.tip_half_width(self.design)
        ends = self._mirrored([(0, -tip), (v.Lw, -tip), (self.mouth, -half)])
        chain(elevation, ends, DOWN, ("", "", "OVER CAPS"))
        station, name = fit_station(self.design)
        chain(elevation, self._mirrored([(station, -tip)]), DOWN, (name.upper(),))
        chain(elevation, self._mirrored([(0, -tip)]), DOWN, ("OVERALL",))
        label_parts(
            elevation,
            self.elevation.spots,
            [entry for entry in counted(self.assembly) if entry[0].form == "tube"],
        )
        steps = [(0, -v.Bj / 2), (self.shoulder, -v.Bj / 2), (self.waist, -v.Bc / 2)]
        chain(plan, self._mirrored(steps), DOWN, ("", "", "YIELDING"))
        for x, diameter in self.filling_holes:
            plan.draw(Curve(circle(*plan.at((x, 0)), diameter / scale), "PART"))
        if holes := self.filling_holes:
            chain(plan, [*self._mirrored([(self.mouth, half)]), *((x, 0) for x, _ in holes)], UP)
            words = f"{len(holes)} FILLING HOLES {style.diameter(holes[0][1])}"
            plan.note([(x, -d / 2) for x, d in holes], words, "TOP WALL ONLY")
        panels = [elevation.finish("ELEVATION"), plan.finish("PLAN")]
        left, right = min(p.bounds[0] for p in panels), max(p.bounds[2] for p in panels)
        return [replace(p, bounds=(left, p.bounds[1], right, p.bounds[3]), starts_row=True) for p in panels]

    def scales(self, composer: Composer) -> Iterator[tuple[int, int]]:
        """For the enlarged ends and for the cross-sections: the likely choices, largest first."""
        size, whole = 2 * self.half + 30, [(panel.width, panel.height) for panel in self.overall]
        extras = [(panel.width, panel.height) for panel in self.extras]
        for scale in self.style.scales(4):
            ends = [(self.end_length / scale + 38, size / scale + 48)] * 2
            for across in self.style.scales(max(2, size / 75, scale / 2.5))[:2]:
                cross = [(size / across + extra, size / across + 34) for extra in (20, 50, 26)]
                if composer.might_fit([*whole, *self._arranged(ends, cross, scale), *extras]):
                    yield scale, across
        yield scale, scale

    def views(self, scales: tuple[int, int]) -> list[Panel]:
        style, v, (scale, size) = self.style, self.values, scales
        core, rib = View(style, scale), View(style, scale)
        unlabelled = [entry for entry in counted(self.assembly) if entry[0].form not in ("tube", "fill")]
        self._show_end(core, self.core_section, "core plate")
        self._show_end(rib, self.rib_section, "rib")
        on_core = [entry for entry in unlabelled if entry[0].role in ("core plate", "cap plate")]
        unlabelled = label_parts(core, self.core_section.spots, on_core) + [
            e for e in unlabelled if e not in on_core
        ]
        unlabelled = label_parts(rib, self.rib_section.spots, unlabelled)
        self._dimension_core(core)
        self.end.dimension_side(rib, self.design, self.assembly)
        cross = [View(style, size) for _ in self.sections]
        for view, picture in zip(cross, self.sections, strict=True):
            view.show(picture)
            view.fill(_mortar(picture), "MORTAR")
            if unlabelled:
                unlabelled = label_parts(view, picture.spots, unlabelled)
            reach = self.half + 3 * size
            view.line(((-reach, 0), (reach, 0)), "CENTRE")
            view.line(((0, -reach), (0, reach)), "CENTRE")
        chain(cross[0], [(x, 0) for x in self.sections[0].bounds[::2]], DOWN)
        chain(cross[2], [(0, -self.half), (0, self.half)], RIGHT)
        rim = self.sections[0].bounds[2]
        turns = (0.8, 2.3) if self.design.casing.shape == "round" else (0.0, math.pi)
        for part, count in on_core:
            if part.role == "cap plate":
                spots = [
                    (rim * math.cos(turn), rim * (math.sin(turn) if turns[0] else 0.6)) for turn in turns
                ]
                label_parts(cross[0], {part.mark: spots}, [(part, count)])
        _dimension_cross(cross[1], v.Bj, v.Dj, v.tc, v.tj)
        _dimension_cross(cross[2], v.Bc, v.Dc, v.tc, v.tj)
        choices = [
            (cross[i], through(replace(_ALONG, origin=(self.stations[i], 0, 0)), self.half)) for i in (1, 0)
        ]
        choices.append((rib, alongside(self.window)))
        for number, group in self.welds.items():
            for view, seen in choices:
                if spots := weld_spots(group, seen):
                    label_weld(view, number, group, spots)
                    break
        titles = ("CASING END", "JOINT SECTION", "YIELDING LENGTH")
        ends = [
            core.finish("END, CUT ABOVE THE CORE PLATE"),
            rib.finish(f"END, CUT BESIDE THE {self.end.outermost}"),
        ]
        sections = [
            view.finish(f"SECTION {a}-{a}", name) for view, a, name in zip(cross, "ABC", titles, strict=True)
        ]
        ends[0] = replace(ends[0], starts_row=True)
        return [*self.overall, *self._arranged(ends, sections, scale), *self.extras]

    def _arranged(self, ends: list[T], sections: list[T], scale: int) -> list[T]:
        """Ends too long to share a row each have a section beside them."""
        if 2 * (self.end_length / scale + 45) < self.room.main.width:
            return [*ends, *sections]
        return [ends[0], sections[0], ends[1], *sections[1:]]

    def _show_end(self, view: View, picture: Picture, role: str) -> None:
        """With the mortar, and the filler that the shoulders of the plates of this role travel into."""
        view.show(picture)
        view.line(((-4 * view.scale, 0), (self.end_length + 4 * view.scale, 0)), "CENTRE")
        marks = {piece.part.mark for piece in self.assembly.pieces if piece.part.role in (role, "core plate")}
        steel = shapely.union_all([shadow for solid, shadow in picture.shadows if solid.mark in marks])
        mortar = _mortar(picture)
        inside, v, gap = mortar.bounds[3] - 1, self.values, self.debonding
        wide, narrow = (v.Bj, v.Bc) if role == "core plate" else (v.Dj, v.Dc)
        end = self.waist + v.delta
        pocket = shapely.box(self.shoulder, -wide / 2 - gap, end, wide / 2 + gap)
        void = pocket - steel.buffer(gap, join_style="mitre")
        if role == "core plate" and v.Dc <= v.tc:  # The cut passes through the ribs, which end here.
            void |= shapely.box(self.waist, -v.tj / 2, end, v.tj / 2)
        pads = [pad for pad in shapely.get_parts(void) if pad.area > 1 and wide > narrow]
        view.fill(mortar - steel - pocket, "MORTAR")
        for pad in pads:
            view.fill(pad, "HATCH", 90)
            view.line(pad.simplify(0.2).exterior.coords, "HATCH")
        if pads:
            view.note([pad.representative_point().coords[0] for pad in pads], "FILLER")
        if role == "rib" and not mortar.is_empty:  # A cut beside very thick lugs may miss the casing.
            depth = (inside + narrow / 2) / 2
            view.note([((end + self.end_length) / 2, way * depth) for way in (1, -1)], "MORTAR")
        if role == "core plate":
            self.end.dimension_cutout(view, self.design, steel)

    def _dimension_core(self, view: View) -> None:
        v, half, design = self.values, self.half, self.design
        width, start = v.Bj / 2, design.lap.core_start
        chain(
            view,
            [
                self.end.tip_corner(design),
                (start, -width),
                (v.Lw, -width),
                (self.mouth, -half),
                (self.shoulder, -width),
                (self.waist, -v.Bc / 2),
            ],
            DOWN,
        )
        chain(view, [(self.waist, v.Bc / 2), (self.waist + v.delta, v.Bc / 2)], UP, ("GAP",))
        chain(view, [(0, way * design.slot / 2) for way in (1, -1)], LEFT)
        chain(view, [(start, way * width) for way in (1, -1)], LEFT)
        inside = [(self.mouth + k * v.Lx, width) for k in (0.5, 0.7, 0.3)]
        view.note(inside, "DEBONDING", self.style.prose(self.debonding))


def _mortar(picture: Picture) -> BaseGeometry:
    mortar, steel = (
        [face for solid, face in picture.cuts if (solid.layer == "MORTAR") == wanted]
        for wanted in (True, False)
    )
    return shapely.union_all([Polygon(), *mortar]) - shapely.union_all([Polygon(), *steel])


def _dimension_cross(view: View, width: float, depth: float, t_c: float, t_j: float) -> None:
    """A flat core's section, or a cruciform's."""
    chain(view, [(way * width / 2, -t_c / 2) for way in (1, -1)], DOWN)
    chain(view, [(-width / 2, way * t_c / 2) for way in (1, -1)], LEFT)
    if depth > t_c:
        chain(view, [(way * t_j / 2, depth / 2) for way in (1, -1)], UP)
        chain(view, [(-t_j / 2, way * depth / 2) for way in (1, -1)], LEFT)
