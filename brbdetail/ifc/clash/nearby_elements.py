"""The model's solid elements, as our parts may run into them. Only a box is known of each until asked."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np
import shapely

from brbdetail.frame.boxes import BoxIndex, line_boxes, near_pairs
from brbdetail.frame.vectors import cross, dot
from brbdetail.ifc.clash.solid_overlap import (
    TOLERANCE,
    box_around,
    mesh_triangles,
    overlapping,
    seen_from,
    swept_triangles,
)
from brbdetail.ifc.common.caches import method_cache
from brbdetail.ifc.common.placements import Transform
from brbdetail.ifc.common.units_and_entities import MALFORMED, Entity
from brbdetail.ifc.read.bodies import Extrusion, Faceted
from brbdetail.ifc.read.geometry_kernel import element_triangles
from brbdetail.ifc.read.model import Model

MEMBER_REACH = 800.0
"""mm. No part of a beam or column is taken to lie farther than this from a line inside it."""
_NOT_SOLID = ("IfcFeatureElementSubtraction", "IfcVirtualElement")
_CAST_AROUND = ("IfcSlab", "IfcFooting", "IfcPile")
"""A connection is meant to pass through these; a brace is not."""


@dataclass(frozen=True)
class Shape:
    """A solid in its own axes. Solids with equal keys are alike."""

    key: Hashable
    box: np.ndarray
    """Its lowest and highest corner."""
    triangles: Callable[[], np.ndarray]
    outline: Any
    """The profile of an extrusion that is swept along z; None for any other solid."""


class Surroundings:
    """Elements are known by their STEP ids."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self._shapes: dict[Hashable, Shape] = {}
        self._swept = cache(lambda profile: swept_triangles(profile.outline))
        self.body = method_cache(self._body)
        self.exact = method_cache(self._exact_triangles)

    @cached_property
    def cast_around(self) -> set[int]:
        return {element.id() for kind in _CAST_AROUND for element in self.model.file.by_type(kind)}

    def near(self, boxes: np.ndarray) -> list[tuple[int, int]]:
        """The index of each of `boxes` with each element that may reach it, members first."""
        numbers, own = self._boxes
        return [(index, numbers[other]) for index, other in own.near(boxes)]

    def size(self, element: Entity) -> float:
        sizes = (float(np.ptp(shape.box, axis=0).max()) for _, shape in self.body(element.id()))
        return max(sizes, default=0.0)

    def touching(self, plates: Sequence[Entity], others: Sequence[Entity]) -> list[Entity]:
        """Those of `others` that reach the box of one of `plates`, taken in that plate's own axes."""
        sides = [
            [(item, *solid) for item in items for solid in self.body(item.id())] for items in (plates, others)
        ]
        boxes = [
            np.reshape([box_around(at, shape.box) for _, at, shape in side], (-1, 2, 3)) for side in sides
        ]
        found = {}
        for first, second in near_pairs(boxes[0] + [[-TOLERANCE], [TOLERANCE]], boxes[1]):
            (_, place, plate), (other, at, shape) = sides[0][first], sides[1][second]
            if overlapping(plate.box[None], box_around(seen_from(place, at), shape.box)[None], -TOLERANCE):
                found[other.id()] = other
        return list(found.values())

    @cached_property
    def _boxes(self) -> tuple[list[int], BoxIndex]:
        """Every solid element, with a box around it. The reader has a line along most of them already."""
        file, lines = self.model.file, self.model.members.lines
        left_out = {element.id() for kind in _NOT_SOLID for element in file.by_type(kind)}
        left_out.update(self.model.memory.ours)
        proxies = {element.id() for element in file.by_type("IfcBuildingElementProxy")}
        members, others, boxes = [], [], []
        for element in file.by_type("IfcElement"):
            number = element.id()
            if number in left_out:
                continue
            if number in lines and number not in proxies:
                members.append(number)
            elif body := self.body(number):
                others.append(number)
                corners = np.concatenate([box_around(at, shape.box) for at, shape in body])
                boxes.append((corners.min(axis=0), corners.max(axis=0)))
        around = line_boxes([lines[number] for number in members], MEMBER_REACH)
        return members + others, BoxIndex(np.concatenate([around, np.reshape(boxes, (-1, 2, 3))]))

    def _body(self, number: int) -> list[tuple[Transform, Shape]]:
        """Without openings and cuts. An element whose shape is broken has none."""
        try:
            solids = self.model.members.bodies.solids(self.model.file.by_id(number))
            return [(at, self._shape(body)) for at, body in solids if _has_volume(at)]
        except MALFORMED:
            return []

    def _shape(self, body: Extrusion | Faceted) -> Shape:
        key = (body.profile, body.sweep) if isinstance(body, Extrusion) else body
        if key not in self._shapes:
            outline = None
            if isinstance(body, Extrusion):
                stretch = np.array([(1, 0, 0), (0, 1, 0), body.sweep])
                x0, y0, x1, y1 = body.profile.outline.bounds
                points = np.array([(x0, y0, 0), (x1, y1, 0), (x0, y0, 1), (x1, y1, 1)]) @ stretch
                swept = self._swept
                make = cache(lambda: swept(body.profile) @ stretch)
                if not any(body.sweep[:2]) and body.profile.outline.is_valid:
                    shapely.prepare(outline := body.profile.outline)
            else:
                points, make = body.mesh.points, cache(lambda: mesh_triangles(body.mesh))
            box = np.array([points.min(axis=0), points.max(axis=0)])
            self._shapes[key] = Shape(len(self._shapes), box, make, outline)
        return self._shapes[key]

    def _exact_triangles(self, number: int) -> np.ndarray | None:
        """None where the plain solids are the whole truth, or the best that can be had."""
        element = self.model.file.by_id(number)
        try:
            if element.HasOpenings or any(map(_is_cut, element.Representation.Representations)):
                return element_triangles(element, self.model.scale)
        except MALFORMED:
            pass
        return None


def _is_cut(representation: Entity) -> bool:
    return any(
        _is_cut(item.MappingSource.MappedRepresentation)
        if item.is_a("IfcMappedItem")
        else item.is_a("IfcBooleanResult") or item.is_a("IfcCsgSolid")
        for item in representation.Items
    )


def _has_volume(place: Transform) -> bool:
    """A damaged mapping may flatten a solid, or scale it past any number."""
    return 1e-12 < abs(dot(cross(place.x, place.y), place.z)) < 1e12
