"""Makes each type of brace, connection, joint and base once, and places them in the building."""

import math
from functools import cache

from brbdetail.designer.model.brace_design import BraceDesign
from brbdetail.designer.model.criteria import DesignCriteria
from brbdetail.designer.model.gusset_design import GussetDesign
from brbdetail.designer.model.results import Results
from brbdetail.frame.model import Brace
from brbdetail.parts.bases.assembly import base_instances
from brbdetail.parts.casing import casing_parts
from brbdetail.parts.connection import connection_parts
from brbdetail.parts.core import core_plate, end_parts, ribs
from brbdetail.parts.corners.registry import corner_parts, joint_assembly
from brbdetail.parts.model import Assembly, Fabrication, Instance, Piece, Placement
from brbdetail.parts.primitives import Made, joined

_PROTECTED = ("core plate", "rib", "lug", "bolt", "pin", "gusset", "edge stiffener", "central stiffener")
"""AISC 341 F4.5c: the core, and what connects it to the beams and columns."""


def _protected(pieces: list[Piece]) -> tuple[str, ...]:
    return tuple(piece.key for piece in pieces if piece.part.role in _PROTECTED)


def _brace_assembly(design: BraceDesign, criteria: DesignCriteria, t_g: float) -> Assembly:
    core: Made = [core_plate(design, criteria)], []
    pieces, welds = joined(
        core, ribs(design, criteria), casing_parts(design, criteria), end_parts(design, criteria, t_g)
    )
    return Assembly(design.type, "brace", tuple(pieces), tuple(welds), _protected(pieces))


def _connection_assembly(design: GussetDesign, criteria: DesignCriteria) -> Assembly:
    pieces, welds = joined(connection_parts(design, criteria), corner_parts(design, criteria.settings))
    return Assembly(design.mark, "connection", tuple(pieces), tuple(welds), _protected(pieces))


def _brace_placement(brace: Brace, design: BraceDesign) -> Placement:
    start, end = brace.lower.point, brace.upper.point
    x, y, z = ((b - a) / math.dist(start, end) for a, b in zip(start, end, strict=True))
    L_e, level = design.ends[0].values.Le, math.hypot(x, y)
    return Placement(
        (start[0] + L_e * x, start[1] + L_e * y, start[2] + L_e * z),
        (x, y, z),
        (-z * x / level, -z * y / level, level),
    )


def fabricate(results: Results) -> Fabrication:
    assemblies: dict[str, Assembly] = {}
    places: dict[str, tuple[str, Placement, bool]] = {}
    criteria_for = cache(lambda request: DesignCriteria(request, results.settings))
    for brace in results.braces:
        if not (brace.design and brace.request and isinstance(brace.found, Brace)):
            continue
        design, criteria = brace.design, criteria_for(brace.request)
        if design.type not in assemblies:
            assemblies[design.type] = _brace_assembly(design, criteria, brace.gussets[0].design.values.tg)
        places[brace.guid] = design.type, _brace_placement(brace.found, design), brace.status == "pass"
        for gusset in brace.gussets:
            if gusset.mark not in assemblies:
                assemblies[gusset.mark] = _connection_assembly(gusset.design, criteria)
            placement = Placement(gusset.joint.point, gusset.joint.x_axis, (0.0, 0.0, 1.0))
            places[gusset.id] = gusset.mark, placement, gusset.status == "pass"
    for joint in results.joints:
        if assembly := assemblies.get(joint.mark) or joint_assembly(joint.design, results.settings):
            assemblies[joint.mark] = assembly
            placement = Placement(joint.joint.point, joint.joint.x_axis, (0.0, 0.0, 1.0))
            places[joint.id] = joint.mark, placement, joint.status == "pass"
    placed = [Instance(id, assemblies[mark], at, sound) for id, (mark, at, sound) in places.items()]
    return Fabrication((*placed, *base_instances(results.bases, results.settings)))
