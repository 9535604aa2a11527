"""An element's body as extrusions and meshes, each read once however often it is mapped."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import chain

import numpy as np
import shapely

from brbdetail.frame.meshes import Axis, Mesh, as_point, mesh_axis, rough_line
from brbdetail.frame.model import Point
from brbdetail.frame.sections import Outline
from brbdetail.frame.vectors import UP, between, dot, minus, scaled, unit
from brbdetail.ifc.common.placements import IDENTITY, Placements, Transform, check_depth, direction
from brbdetail.ifc.common.previous_run import NOT_A_BODY
from brbdetail.ifc.common.units_and_entities import Entity, attribute
from brbdetail.ifc.read.geometry_kernel import triangles
from brbdetail.ifc.read.profiles import Profile, Profiles

_MOST_SOLIDS = 10_000
"""In one element. Maps that each use the next twice would otherwise multiply without end."""
_ENDLESS = 2e5
"""mm each way that stand for a half-space's endless length."""

Line = tuple[Point, Point]


@dataclass(eq=False, kw_only=True)
class _Cuttable:
    cuts: tuple[Line, ...] = ()
    """A point on each plane that clips it, and the normal towards what is cut away."""
    tools: "tuple[tuple[Transform, Tool], ...]" = ()
    """What is taken out of it, placed in its own axes."""


@dataclass(eq=False)
class Faceted(_Cuttable):
    """A solid given by its faces. `line` and `axis` are without its cuts."""

    mesh: Mesh
    name = None
    is_prism = False

    @property
    def is_cut(self) -> bool:
        return bool(self.cuts or self.tools)

    @cached_property
    def line(self) -> Line:
        return rough_line(self.mesh.points)

    @cached_property
    def axis(self) -> Axis:
        return mesh_axis([self.mesh])


@dataclass(eq=False)
class Extrusion(_Cuttable):
    """A profile in the xy plane, swept along `sweep`."""

    profile: Profile
    sweep: Point
    swept_area: Entity

    @property
    def name(self) -> str | None:
        name = attribute(self.swept_area, 1)
        return (
            self.swept_area.ParentProfile[1]
            if not name and self.swept_area.is_a("IfcDerivedProfileDef")
            else name
        )

    @cached_property
    def line(self) -> Line:
        x, y, size = self.profile.spot
        return self._through(x, y) if self._is_bar(size) else rough_line(self.mesh.points)

    @cached_property
    def axis(self) -> Axis:
        if not self._is_straight:
            return mesh_axis([self.mesh])
        measured = self.profile.measured
        start, end = self._through(*measured.centroid)
        return Axis(start, end, (*measured.depth_axis, 0.0), measured.section, measured.doubt)

    @cached_property
    def mesh(self) -> Mesh:
        """Without its cuts."""
        return _prism(self.profile.outline, self.sweep)

    @property
    def is_cut(self) -> bool:
        """Whether it has cuts that `axis` does not allow for."""
        return bool(self.tools or (self.cuts and not self._is_straight))

    @property
    def is_prism(self) -> bool:
        """Whether it has one section from end to end."""
        return self._is_straight and not self.tools and all(abs(normal[2]) > 0.9 for _, normal in self.cuts)

    @property
    def _is_straight(self) -> bool:
        return self._is_bar(self.profile.spot[2]) and math.hypot(*self.sweep[:2]) <= 1e-6 * abs(self.sweep[2])

    def _is_bar(self, size: float) -> bool:
        """Whether it is swept along its length, and not through its thickness as a plate is."""
        return size < 600 or abs(self.sweep[2]) > size or self.swept_area.is_a("IfcIShapeProfileDef")

    def _through(self, x: float, y: float) -> Line:
        start, end = (x, y, 0.0), (x + self.sweep[0], y + self.sweep[1], self.sweep[2])
        for point, normal in self.cuts:
            first, last = dot(minus(start, point), normal), dot(minus(end, point), normal)
            if first * last < 0:
                hit = between(start, end, first / (first - last))
                start, end = (hit, end) if first > 0 else (start, hit)
        return start, end


Body = Extrusion | Faceted
Solid = tuple[Transform, Body]
Tool = Callable[[], list[Solid]]
"""Gives the solids of one cut. Most members are never measured, so their cuts are never read."""


def _prism(outline: Outline, sweep: Point) -> Mesh:
    corners: list[list[float]] = []
    caps = []
    for part in shapely.get_parts(outline):
        rings = []
        for ring in shapely.get_rings(part):
            points = shapely.get_coordinates(ring)[:-1].tolist()
            rings.append(range(len(corners), len(corners) + len(points)))
            corners += points
        caps.append(rings)
    count = len(corners)
    base = np.column_stack([corners, np.zeros(count)])
    faces: list[Sequence[Sequence[int]]] = []
    for rings in caps:
        faces += [rings, [[index + count for index in ring] for ring in rings]]
        faces += [
            [(ring[i - 1], ring[i], ring[i] + count, ring[i - 1] + count)]
            for ring in rings
            for i in range(len(ring))
        ]
    return Mesh(np.vstack([base, base + sweep]), faces)


def world_mesh(solid: Solid) -> Mesh:
    mesh = solid[1].mesh
    return Mesh(solid[0].points(mesh.points), mesh.faces)


def line_of(solids: Sequence[Solid]) -> Line:
    """A line along a member, somewhere inside it: enough to tell which members deserve measuring."""
    if len(solids) == 1:
        place, body = solids[0]
        start, end = body.line
        return place.point(start), place.point(end)
    lines = [line_of([solid]) for solid in solids]
    start, end = max(lines, key=lambda line: math.dist(*line))
    along = minus(end, start)
    shares = [dot(minus(point, start), along) / dot(along, along) for line in lines for point in line]
    return between(start, end, min(shares)), between(start, end, max(shares))


def longest(solids: Sequence[Solid]) -> Solid:
    return max(solids, key=lambda solid: math.dist(*line_of([solid])))


def axis_of(solids: Sequence[Solid]) -> Axis:
    place, body = solids[0]
    if len(solids) > 1 or not place.keeps_size:
        return mesh_axis([world_mesh(solid) for solid in solids])
    axis = body.axis
    return Axis(place.point(axis.start), place.point(axis.end), place.vector(axis.depth_axis), *axis[3:])


class Bodies:
    def __init__(self, scale: float, radians: float) -> None:
        self.places = Placements(scale)
        self.profiles = Profiles(self.places, radians)
        self._read: dict[int, list[Solid]] = {}
        self._of_element: dict[int, list[Solid]] = {}
        self._extrusions: dict[tuple[int, int | None, float], Extrusion] = {}

    def solids(self, element: Entity) -> list[Solid]:
        """In world coordinates, without openings. Raises one of `MALFORMED` where the body is broken."""
        number = element.id()
        known = self._of_element.get(number)
        if known is None:
            known = self._of_element[number] = self._solids(element)
        return known

    def _solids(self, element: Entity) -> list[Solid]:
        shape = attribute(element, 6)
        chosen = None
        for representation in attribute(shape, 2) if shape is not None else ():
            label = attribute(representation, 1)
            if label == "Body":
                chosen = representation
                break
            if chosen is None and label not in NOT_A_BODY:
                chosen = representation
        if chosen is None:
            return []
        world = self.places.world(attribute(element, 5))
        return [
            (world.of(place), body) for item in attribute(chosen, 3) for place, body in self._item(item, 0)
        ]

    def _item(self, item: Entity, depth: int) -> list[Solid]:
        kind = item.is_a()
        if kind == "IfcExtrudedAreaSolid":
            body = self._extrusion(attribute(item, 0), attribute(item, 2), attribute(item, 3))
            return [(self.places.axes(attribute(item, 1)), body)]
        check_depth(depth, "shapes")
        if kind == "IfcMappedItem":
            target = self.places.operator(attribute(item, 1))
            return [(target.of(place), body) for place, body in self._mapped(attribute(item, 0), depth)]
        if item.is_a("IfcBooleanResult"):
            if item.id() not in self._read:
                self._read[item.id()] = self._boolean(item, depth)
            return self._read[item.id()]
        if kind == "IfcCsgSolid":
            return self._item(item[0], depth + 1)
        if item.is_a("IfcCurve") or item.is_a("IfcGeometricSet") or kind == "IfcBoundingBox":
            return []
        if item.id() not in self._read:
            self._read[item.id()] = [(IDENTITY, Faceted(self._mesh(item)))]
        return self._read[item.id()]

    def _extrusion(self, area: Entity, towards: Entity, length: float) -> Extrusion:
        """Members of one profile and length share it, and so its measurements."""
        key = (area.id(), None if towards is None else towards.id(), length)
        known = self._extrusions.get(key)
        if known is None:
            sweep = scaled(direction(towards, UP), length * self.places.scale)
            known = self._extrusions[key] = Extrusion(self.profiles.get(area), sweep, area)
        return known

    def _mapped(self, source: Entity, depth: int) -> list[Solid]:
        if source.id() not in self._read:
            origin = self.places.axes(source[0])
            solids = [
                (origin.of(at), body) for item in source[1][3] for at, body in self._item(item, depth + 1)
            ]
            self._read[source.id()] = _limited(solids)
        return self._read[source.id()]

    def _boolean(self, item: Entity, depth: int) -> list[Solid]:
        if item[0] == "UNION":
            return _limited([*self._item(item[1], depth + 1), *self._item(item[2], depth + 1)])
        if item[0] != "DIFFERENCE":
            return [(IDENTITY, Faceted(self._mesh(item)))]
        planes: list[Line] = []
        tools: list[Tool] = []
        seen = set()
        while item.is_a("IfcBooleanResult") and item[0] == "DIFFERENCE" and item.id() not in seen:
            seen.add(item.id())
            tool, item = item[2], item[1]
            if tool.is_a("IfcPolygonalBoundedHalfSpace"):
                tools.append(partial(self._bounded, tool))
            elif tool.is_a("IfcHalfSpaceSolid"):
                planes.append(self._plane(tool))
            else:
                tools.append(partial(self._item, tool, depth + 1))
        return [cut_by(solid, planes, tools) for solid in self._item(item, depth + 1)]

    def _plane(self, half_space: Entity) -> Line:
        """A point on it, and the normal into the half-space."""
        plane = self.places.axes(half_space.BaseSurface.Position)
        return plane.origin, scaled(plane.z, -1 if half_space.AgreementFlag else 1)

    def _bounded(self, half_space: Entity) -> list[Solid]:
        """As a very long prism, less what lies outside the half-space."""
        place = self.places.axes(half_space.Position).of(Transform(origin=(0.0, 0.0, -_ENDLESS)))
        prism = _prism(
            self.profiles.outlines.boundary(half_space.PolygonalBoundary), (0.0, 0.0, 2 * _ENDLESS)
        )
        point, normal = self._plane(half_space)
        return [cut_by((place, Faceted(prism)), [(point, scaled(normal, -1))], [])]

    def _mesh(self, item: Entity) -> Mesh:
        scale = self.places.scale
        if item.is_a("IfcTessellatedFaceSet"):
            points = _array(item.Coordinates.CoordList, float) * scale
            if order := getattr(item, "PnIndex", None):
                points = points[np.array(order) - 1]
            if item.is_a("IfcTriangulatedFaceSet"):
                return Mesh(points, _array(item.CoordIndex, int)[:, None] - 1)
            rings = ((face[0], *(face[1] if len(face) > 1 else ())) for face in item.Faces)
            return Mesh(points, [[[index - 1 for index in ring] for ring in face] for face in rings])
        if item.is_a() in ("IfcFacetedBrep", "IfcFacetedBrepWithVoids"):
            return self._shells([item[0], *getattr(item, "Voids", ())])
        if item.is_a() in ("IfcFaceBasedSurfaceModel", "IfcShellBasedSurfaceModel"):
            return self._shells(item[0])
        points, faces = triangles(item, scale)
        return Mesh(points, faces[:, None])

    def _shells(self, shells: Sequence[Entity]) -> Mesh:
        numbers: dict[int, int] = {}
        points: list[Point] = []

        def number(point: Entity) -> int:
            index = numbers.setdefault(point.id(), len(points))
            if index == len(points):
                points.append(attribute(point, 0))
            return index

        faces = [
            [[number(point) for point in attribute(attribute(bound, 0), 0)] for bound in attribute(face, 0)]
            for shell in shells
            for face in shell[0]
        ]
        return Mesh(np.array(points, dtype=float) * self.places.scale, faces)


def _array(triples: Sequence[Sequence[float]], kind: type) -> np.ndarray:
    return np.fromiter(chain.from_iterable(triples), kind).reshape(len(triples), 3)


def _limited(solids: list[Solid]) -> list[Solid]:
    if len(solids) > _MOST_SOLIDS:
        raise ValueError(f"it has more than {_MOST_SOLIDS:,} solids")
    return solids


def cut_by(solid: Solid, planes: Sequence[Line], tools: Sequence[Tool]) -> Solid:
    """The planes and tools are given in the axes in which the solid is placed."""
    if not planes and not tools:
        return solid
    place, body = solid
    x, y, z = map(as_point, np.linalg.inv(np.array(place[:3])))
    back = Transform(x, y, z, scaled(Transform(x, y, z).vector(place.origin), -1))
    cuts = tuple(
        (back.point(point), unit((dot(normal, place.x), dot(normal, place.y), dot(normal, place.z))))
        for point, normal in planes
    )
    placed = tuple((back, tool) for tool in tools)
    return place, replace(body, cuts=body.cuts + cuts, tools=body.tools + placed)
