"""What a shop and an erector need of a base's parts, on seeded random designs."""

import math
import re
from functools import cache
from itertools import combinations, product

import numpy as np
import pytest
import shapely

from brbdetail.designer.base_plate.conditions import pockets_in_words
from brbdetail.designer.base_plate.stiffeners import column_outline
from brbdetail.parts.bases.assembly import base_assembly
from brbdetail.parts.model import Placement
from tests.designer.base_plate.feet import random_bases
from tests.support import designed


class Body:
    """One placed prism."""

    def __init__(self, key, polygon, low, high, at):
        self.key, self.polygon, self.low, self.high = key, polygon, low, high
        self.axes, self.origin = np.array([at.x, at.y, at.z]), np.array(at.origin)
        x0, y0, x1, y1 = polygon.bounds
        corners = np.array(list(product((x0, x1), (y0, y1), (low, high)))) @ self.axes + self.origin
        self.box = corners.min(0), corners.max(0)

    def holds(self, points):
        if (points.min(0) > self.box[1]).any() or (points.max(0) < self.box[0]).any():
            return np.zeros(len(points), bool)
        x, y, z = ((points - self.origin) @ self.axes.T).T
        return (z > self.low) & (z < self.high) & shapely.contains_xy(self.polygon, x, y)

    def skin(self):
        flat = shapely.get_coordinates(self.polygon.buffer(-0.6).simplify(0.2).segmentize(20))
        levels = np.linspace(self.low + 0.6, self.high - 0.6, max(2, math.ceil((self.high - self.low) / 20)))
        return (
            np.column_stack([np.tile(flat, (len(levels), 1)), np.repeat(levels, len(flat))]) @ self.axes
            + self.origin
        )


def bodies_of(assembly, at=None):
    return [
        Body(
            piece.key,
            prism.polygon,
            prism.z,
            prism.z + prism.depth,
            (at or Placement()).place(piece.placement),
        )
        for piece in assembly.pieces
        for prism in piece.part.prisms
    ]


@cache
def made():
    """(footing, plate, assembly, its bodies, and those of the column and the gussets)"""
    found = []
    for foot, plate in random_bases():
        assembly = base_assembly(plate, foot.settings)
        around = [Body("column", column_outline(plate.column).buffer(-0.01), 0, 4000, Placement())]
        if plate.column.shape == "box":
            rounded = around[0].polygon.convex_hull.buffer(-plate.column.radius).buffer(plate.column.radius)
            around = [Body("column", around[0].polygon & rounded, 0, 4000, Placement())]
        for each in foot.obstacles:
            plan = each.outline - column_outline(plate.column).convex_hull
            if plan.area:
                around.append(Body("gusset", plan, each.underside, min(each.top, 545), Placement()))
        found.append((foot, plate, assembly, bodies_of(assembly), around))
    return found


def overlaps(own, others):
    for body in own:
        near = [
            o
            for o in others
            if o is not body and (o.box[0] < body.box[1]).all() and (o.box[1] > body.box[0]).all()
        ]
        points = body.skin() if near else None
        yield from ((body.key, other.key) for other in near if other.holds(points).any())


def test_no_piece_runs_into_another_or_into_the_frame():
    for foot, _, _, own, around in made():
        assert list(overlaps(own, own + around)) == [], foot


@pytest.mark.parametrize(
    "frame",
    [
        {"heights": (4000,) * 4, "spans_y": (6000,), "layout_y": "diagonal", "column": "W14x311"},
        {"heights": (4000,) * 3, "layout": "v", "span": 8000, "beam": "W24x84"},
        {"heights": (4000,) * 3, "column": "CHS 508x25"},
    ],
)
def test_no_piece_runs_into_a_gusset_or_a_brace(frame):
    results, fabrication = designed(1000e3, **frame)
    assert {base.design.kind for base in results.bases} - {"plain"}
    low = [one for one in fabrication.instances if one.placement.origin[2] < 2000]
    others = [
        body for one in low if one.assembly.kind != "base" for body in bodies_of(one.assembly, one.placement)
    ]
    for base in (one for one in low if one.assembly.kind == "base"):
        assert list(overlaps(bodies_of(base.assembly, base.placement), others)) == []


def test_a_socket_goes_over_every_nut():
    """It is a third wider than the nut's corners, and is lifted clear of the rod's end."""
    for foot, plate, _, own, around in made():
        d, turns = plate.rod.diameter, np.linspace(0, math.tau, 16)
        radius = 1.3 * (1.5 * d + 3.2) / math.sqrt(3)
        for number, (p, q) in enumerate(plate.rods, 1):
            (washer,) = (body for body in own if body.key == f"plate washer upper {number}")
            levels = washer.box[1][2] + np.linspace(2, 2.5 * d, 6)
            socket = np.array(
                [(p + radius * math.cos(a), q + radius * math.sin(a), z) for a in turns for z in levels]
            )
            assert [body.key for body in own + around if body.holds(socket).any()] == [], foot


def test_a_torch_reaches_every_weld():
    """From each run: 250 mm, within 25° of halving the corner and tilted up to 45° along it.

    Rods and washers are fitted later, as is a chair's top plate to all but its own welds.
    """
    for foot, _, assembly, own, around in made():
        for weld in (weld for weld in assembly.welds if not weld.all_round):
            later = ("anchor", "plate washer", *["chair plate"] * (not weld.key.startswith("chair plate")))
            solids = [body for body in own + around if not body.key.startswith(later)]
            for bead in weld.beads[:8]:
                start, end, (a, b) = np.array(bead.start), np.array(bead.end), np.array(bead.legs)
                run = (end - start) / np.linalg.norm(end - start)
                face, ways = (start + end) / 2, (a, b)
                if weld.joins.startswith("shear lug"):  # its bead runs along one face, and into the lug
                    ways = (np.array((0, 0, -1.0)), np.cross(run, (0, 0, 1.0)))
                    face = start + 0.15 * (end - start) + ways[1] * weld.size
                elif weld.key == "tie to flange":
                    ways = (a, -b)
                rays = (
                    face
                    + np.outer(
                        np.arange(30, 250, 12), (math.cos(t) * ways[0] + math.sin(t) * ways[1] + tilt * run)
                    )
                    for tilt in (0, 1, -1)
                    for t in np.radians((45, 20, 70))
                )
                assert any(not any(body.holds(ray).any() for body in solids) for ray in rays), (
                    weld.key,
                    foot,
                )


def test_welds_and_plates_are_no_tokens():
    for foot, _, assembly, _, _ in made():
        assert all(weld.length >= 4 * weld.size for weld in assembly.welds if weld.kind == "fillet")
        assert all(weld.size <= 16 for weld in assembly.welds if weld.kind == "fillet")
        assert len({weld.key for weld in assembly.welds}) == len(assembly.welds)
        for part in (piece.part for piece in assembly.pieces if piece.part.form == "plate"):
            (prism,) = part.prisms
            assert prism.polygon.is_valid
            assert min(prism.polygon.bounds[2:]) >= 50, (part.role, foot)
            assert min(abs(prism.depth - t) for t in foot.stock.plates) < 1e-3


def formed(foot, plate, own):
    """Each lug as it is made, in plan, with its pocket as the drawing's notes have it formed."""
    usual, *larger = pockets_in_words(plate, foot.settings, lambda length: f"<{length}>")
    for lug in plate.lugs:
        name = f"shear lug {'pq'[lug.axis]}{'+' if lug.at > 0 else '-' if lug.at else ''}"
        boxes = np.array([body.box for body in own if body.key[:-1] == name])[:, :, :2]
        note = next((text for text in larger if ("points" in text) == lug.axis), usual)
        clear = np.resize([float(length) for length in re.findall("<(.*?)>", note)], 2)
        clear = clear[:: -1 if lug.axis else 1]
        yield lug, shapely.box(*boxes[:, 0].min(0) - clear, *boxes[:, 1].max(0) + clear)


def test_an_open_grout_hole_lies_over_the_pocket_on_each_side_of_each_lug():
    enlarged = 0
    for foot, plate, _, own, around in made():
        enlarged += len(list(pockets_in_words(plate, foot.settings, str))) > 1
        for lug, pocket in formed(foot, plate, own):
            over = [
                hole for hole in plate.grout_holes if pocket.buffer(-4.9).contains(shapely.Point(hole[:2]))
            ]
            assert {hole[lug.axis] > lug.at for hole in over} == {True, False}, foot
        rims = [shapely.Point(p, q).buffer(d / 2).exterior.coords for p, q, d in plate.grout_holes]
        through = np.array([(*at, z) for rim in rims for at in rim for z in (-plate.thickness - 5, 5)])
        assert [body.key for body in own + around if body.holds(through).any()] == [], foot
    assert 0 < enlarged < len(made())


def test_no_rod_stands_in_a_pocket_even_if_it_is_cast_against_the_side_of_its_hole():
    for foot, plate, _, own, _ in made():
        for _, pocket in formed(foot, plate, own):
            assert pocket.distance(shapely.MultiPoint(plate.rods)) >= plate.rod.hole / 2 - 0.01, foot


def test_ties_keep_out_of_the_k_area():
    tied = [
        (plate.column, assembly) for _, plate, assembly, _, _ in made() if getattr(plate.fittings, "tie", 0)
    ]
    assert tied
    for column, assembly in tied:
        for bead in (bead for weld in assembly.welds if weld.key == "tie to web" for bead in weld.beads):
            assert column.depth / 2 - abs(bead.start[0]) >= column.flange + column.radius + 38


def test_the_plate_has_a_hole_over_each_rod_and_lies_under_all_that_is_welded_to_it():
    for foot, plate, _, own, _ in made():
        slab = own[0]
        assert not slab.holds(np.array([(p, q, -1.0) for p, q in plate.rods])).any()
        outline = shapely.box(*slab.box[0][:2], *slab.box[1][:2])
        assert all(outline.contains(each.outline) for each in foot.obstacles if each.welded)
        on_it = (body for body in own[1:] if "lower" not in body.key)
        assert [
            body.key for body in on_it if not shapely.contains_xy(outline, *body.skin().T[:2]).all()
        ] == []
        heads = [body for body in own if "washer lower" in body.key]
        assert all(
            body.box[1][2] == pytest.approx(-plate.thickness - plate.grout - plate.embedment)
            for body in heads
        )
        assert all(math.dist(a[:2], b[:2]) >= a[2] for a, b in combinations(plate.grout_holes, 2))


def test_a_tube_is_groove_welded_on_backing_as_no_one_can_get_inside():
    grooved = [(plate, assembly.welds[0]) for _, plate, assembly, _, _ in made() if plate.fillet is None]
    assert {plate.column.shape == "I" for plate, _ in grooved} == {True, False}
    assert all(bool(weld.root) == (plate.column.shape != "I") for plate, weld in grooved)


def test_rods_come_in_round_lengths_with_thread_to_spare_and_room_to_start_their_nuts():
    for foot, plate, assembly, own, around in made():
        rod = next(piece for piece in assembly.pieces if piece.part.role == "anchor rod")
        shank, _, nut = rod.part.prisms
        step = 25.4 if foot.stock.system == "us" else 25.0
        assert abs(math.remainder(shank.depth, step)) < 0.01 and shank.depth - nut.z - nut.depth >= 24.99
        tip = rod.placement.origin[2] + shank.depth
        above = np.array([(p, q, tip + z) for p, q in plate.rods for z in (1, nut.depth)])
        assert [body.key for body in own + around if body.holds(above).any()] == [], foot


def test_rods_stand_on_whole_steps_so_that_their_dimensions_add_up():
    for foot, plate, _, _, _ in made():
        places = (x for at in (*plate.rods, *plate.corners) for x in at)
        assert all(abs(math.remainder(x, foot.stock.fine)) < 1e-6 for x in places), foot


def test_a_plate_is_bevelled_on_both_faces_where_its_weld_is():
    roles = {"stiffener to": "base stiffener", "chair gusset": "chair gusset", "tie to": "column stiffener"}
    seen = set()
    for foot, _, assembly, _, _ in made():
        for weld in (weld for weld in assembly.welds if weld.kind == "cjp" and not weld.all_round):
            role = next((role for start, role in roles.items() if weld.key.startswith(start)), "shear lug")
            parts = (piece.part for piece in assembly.pieces if piece.part.role == role)
            edges = (
                e for part in parts if abs(part.prisms[0].depth - weld.size) < 0.01 for e in part.preparations
            )
            assert {edge.both_faces for edge in edges} == {weld.both_sides}, (weld.key, foot)
            seen.add((role, weld.both_sides))
    assert {("base stiffener", True), ("column stiffener", False)} <= seen
