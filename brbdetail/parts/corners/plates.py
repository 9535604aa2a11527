"""What a joint welds to its column: level and upright plates, and the tube between diaphragms."""

import math
from collections import Counter, defaultdict
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

from brbdetail.designer.model.beam_joint import BeamJointDesign, JointPlate, Seam, TubeInsert
from brbdetail.designer.model.gusset_design import UV
from brbdetail.parts import primitives as make
from brbdetail.parts.doublers import doubler_weld
from brbdetail.parts.model import Bead, Hole, Piece, Placement, Prism, Ring, Weld, circle, ring_points
from brbdetail.parts.primitives import Made, joined
from brbdetail.parts.shapes import middle_of, towards
from brbdetail.project.catalogue.section import Section


def level_axes(top: float) -> Placement:
    """x is u and y is z, so a plate runs down from `top`."""
    return Placement((0.0, top, 0.0), (1.0, 0.0, 0.0), (0.0, 0.0, 1.0))


def _seam_weld(plate: JointPlate, key: str, seams: list[Seam], axes: Placement, centre: UV) -> Weld:
    t, first = plate.thickness, seams[0]
    key, joins, beads = f"{key} to {first.to}", f"{plate.role} to {first.to}", []
    for seam in seams:
        into = towards(seam.start, seam.end, centre)
        if seam.fillet is None:
            beads.append(Bead((*seam.start, 0.0), (*seam.end, 0.0), ((0.0, 0.0, 1.0), (*into, 0.0))))
        else:
            both = make.beside(seam.start, seam.end, into, (0.0, t))
            beads += both if seam.both_faces else [both[abs(plate.faces[1]) > abs(plate.faces[0])]]
    beads = [make.place_bead(bead, axes) for bead in beads]
    if first.fillet is not None:
        return make.fillet(key, joins, first.fillet, beads, both_sides=first.both_faces)
    return (doubler_weld if plate.role == "column doubler" else make.groove)(key, joins, t, beads)


def plate_parts(plate: JointPlate, key: str, steel: str) -> Made:
    piece, welds = _welded_plate(plate, key, steel)
    return [piece], list(welds)


@lru_cache(maxsize=2048)
def _welded_plate(plate: JointPlate, key: str, steel: str) -> tuple[Piece, tuple[Weld, ...]]:
    """Joints that differ in one plate share all their others."""
    axes = level_axes(plate.faces[1]) if plate.level else Placement((0.0, 0.0, plate.faces[0]))
    bevels = [middle_of(seam.start, seam.end) for seam in plate.seams if seam.fillet is None]
    holes = [Hole(*hole) for hole in plate.holes]
    outline = make.ring(plate.outline)
    piece = make.plate(key, plate.role, steel, outline, plate.thickness, axes, holes=holes, bevels=bevels)
    alike: dict[str, list[Seam]] = defaultdict(list)
    for seam in plate.seams:
        alike[seam.to].append(seam)
    centre = middle_of(*plate.outline)  # a plate with seams is convex, so this lies within it
    return piece, tuple(_seam_weld(plate, key, seams, axes, centre) for seams in alike.values())


def _tube_ring(section: Section, inset: float) -> Ring:
    if section.shape == "round":
        return circle(0.0, 0.0, section.depth - 2 * inset)
    p, q, radius = section.depth / 2 - inset, section.width / 2 - inset, max(section.radius - inset, 0.0)
    return make.rounded([(-p, -q, radius), (p, -q, radius), (p, q, radius), (-p, q, radius)])


def _girth_weld(insert: TubeInsert, key: str, joins: str, wall: float, v: float) -> Weld:
    """From the outside, on a backing ring. Its root opening runs up from `v`."""
    points, beads = ring_points(_tube_ring(insert.section, 0.0), math.pi / 8), []
    for (u, z), (far, across) in pairwise([*points, points[0]]):
        x, y = towards((u, z), (far, across), (0.0, 0.0))
        ends = (u, v, z + insert.centre), (far, v, across + insert.centre)
        beads.append(Bead(*ends, ((x, 0.0, y), (0.0, 1.0, 0.0))))
    girth = sum(math.dist(bead.start, bead.end) for bead in beads)
    return replace(
        make.groove(key, joins, wall, beads, root=insert.root), length=girth, runs=1, all_round=True
    )


def _insert_parts(insert: TubeInsert) -> Made:
    section, pieces, welds = insert.section, [], []
    for number, (low, high) in enumerate(insert.lengths, 1):
        prism = Prism(
            _tube_ring(section, 0.0), round(high - low, 3), cutouts=(_tube_ring(section, section.web),)
        )
        part = make.solid("joint panel", "tube", insert.steel, section.name, prism)
        key, axes = f"joint panel {number}", replace(level_axes(high), origin=(0.0, high, insert.centre))
        pieces.append(Piece(key, part, axes))
        for name, v in (("foot", low - insert.root), ("head", high)):
            welds.append(_girth_weld(insert, f"{key} {name}", "joint panel to diaphragm", section.web, v))
    for number, v in enumerate(insert.column_ends, 1):
        foot = v - insert.root * (v < 0)
        welds.append(_girth_weld(insert, f"column end {number}", "column to diaphragm", insert.wall, foot))
    return pieces, welds


def column_parts(design: BeamJointDesign) -> Made:
    counts: Counter[str] = Counter()
    made = []
    for plate in design.plates:
        counts[plate.role] += 1
        made.append(plate_parts(plate, f"{plate.role} {counts[plate.role]}", design.steel.name))
    return joined(*made, *([_insert_parts(design.insert)] if design.insert else []))
