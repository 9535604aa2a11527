"""Placements and mappings as transforms in mm."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from brbdetail.frame.model import Point
from brbdetail.frame.vectors import UP, cross, dot, minus, scaled, square_to, unit
from brbdetail.ifc.common.limits import MAX_NESTING
from brbdetail.ifc.common.units_and_entities import Entity, attribute

_X: Point = (1.0, 0.0, 0.0)
_Y: Point = (0.0, 1.0, 0.0)


class Transform(NamedTuple):
    x: Point = _X
    y: Point = _Y
    z: Point = UP
    origin: Point = (0.0, 0.0, 0.0)

    def vector(self, v: Point) -> Point:
        (xx, xy, xz), (yx, yy, yz), (zx, zy, zz), _ = self
        a, b, c = v
        return (xx * a + yx * b + zx * c, xy * a + yy * b + zy * c, xz * a + yz * b + zz * c)

    def point(self, p: Point) -> Point:
        (xx, xy, xz), (yx, yy, yz), (zx, zy, zz), (x, y, z) = self
        a, b, c = p
        return (x + xx * a + yx * b + zx * c, y + xy * a + yy * b + zy * c, z + xz * a + yz * b + zz * c)

    def points(self, points: np.ndarray) -> np.ndarray:
        return points @ np.array(self[:3]) + self.origin

    def of(self, inner: "Transform") -> "Transform":
        """`inner` first, then this one."""
        if inner is IDENTITY or self is IDENTITY:
            return self if inner is IDENTITY else inner
        if self[:3] == _UNTURNED:
            return Transform(inner.x, inner.y, inner.z, self.point(inner.origin))
        if inner[:3] == _UNTURNED:
            return Transform(self.x, self.y, self.z, self.point(inner.origin))
        return Transform(
            self.vector(inner.x), self.vector(inner.y), self.vector(inner.z), self.point(inner.origin)
        )

    @property
    def keeps_size(self) -> bool:
        return (
            abs(math.hypot(*self.x) - 1) + abs(math.hypot(*self.y) - 1) + abs(math.hypot(*self.z) - 1) < 1e-6
        )

    @property
    def matrix(self) -> np.ndarray:
        """4 × 4."""
        return np.vstack([np.array(self).T, (0, 0, 0, 1)])


IDENTITY = Transform()
_UNTURNED = IDENTITY[:3]


def check_depth(depth: int, what: str) -> None:
    if depth > MAX_NESTING:
        raise ValueError(f"its {what} refer to each other in a circle, or nest more than {MAX_NESTING} deep")


def direction(entity: Entity, default: Point) -> Point:
    if entity is None:
        return default
    ratios = attribute(entity, 0)
    return unit(ratios if len(ratios) == 3 else (ratios[0], ratios[1], 0.0))


def _axes(z: Point, x: Point) -> tuple[Point, Point, Point]:
    x = square_to(x, z)
    x = unit(x if dot(x, x) > 1e-12 else square_to(_Y if abs(z[0]) > 0.9 else _X, z))
    return x, cross(z, x), z


class Placements:
    """Reads each placement once. `scale` is mm per length unit."""

    def __init__(self, scale: float) -> None:
        self.scale = scale
        self._known: dict[int, Transform] = {}
        self._alike: dict[str, Transform] = {}
        self._turns: dict[tuple[object, object], tuple[Point, Point, Point]] = {}

    def point(self, entity: Entity) -> Point:
        return self._scaled(attribute(entity, 0))

    def _scaled(self, at: Sequence[float]) -> Point:
        scale = self.scale
        return (at[0] * scale, at[1] * scale, at[2] * scale if len(at) > 2 else 0.0)

    def axes(self, entity: Entity) -> Transform:
        """An IfcAxis2Placement3D or 2D."""
        if entity is None:
            return IDENTITY
        # Exporters write the same axes again and again, and their text is one call where reading is seven.
        text = entity.to_string().partition("=")[2]
        known = self._alike.get(text)
        if known is None:
            known = self._alike[text] = self._read_axes(entity)
        return known

    def _read_axes(self, entity: Entity) -> Transform:
        z, x = None, attribute(entity, 1)
        if entity.is_a() == "IfcAxis2Placement3D":
            z, x = x, attribute(entity, 2)
        key = (None if z is None else attribute(z, 0), None if x is None else attribute(x, 0))
        turn = self._turns.get(key)
        if turn is None:
            turn = self._turns[key] = _axes(direction(z, UP), direction(x, _X))
        axes = Transform(*turn, self._scaled(attribute(attribute(entity, 0), 0)))
        return IDENTITY if axes == IDENTITY else axes

    def world(self, placement: Entity, depth: int = 0) -> Transform:
        """An element's ObjectPlacement."""
        if placement is None:
            return IDENTITY
        number = placement.id()
        known = self._known.get(number)
        if known is None:
            check_depth(depth, "placements")
            kind = placement.is_a()
            if kind == "IfcLocalPlacement":
                known = self.world(attribute(placement, 0), depth + 1).of(self.axes(attribute(placement, 1)))
            elif kind == "IfcGridPlacement":
                known = self._on_grid(placement, depth)
            else:
                raise ValueError(f"it is placed by an {kind}, which is not read")
            self._known[number] = known
        return known

    def operator(self, entity: Entity) -> Transform:
        """An IfcCartesianTransformationOperator, which may also mirror and scale."""
        known = self._known.get(entity.id())
        if known is None:
            solid = entity.is_a("IfcCartesianTransformationOperator3D")
            x, y, z = _axes(direction(entity[4], UP) if solid else UP, direction(entity[0], _X))
            if dot(y, direction(entity[1], y)) < 0:
                y = scaled(y, -1)
            size = entity[3] or 1.0
            second, third = (getattr(entity, name, None) or size for name in ("Scale2", "Scale3"))
            known = Transform(scaled(x, size), scaled(y, second), scaled(z, third), self.point(entity[2]))
            known = self._known[entity.id()] = IDENTITY if known == IDENTITY else known
        return known

    def line(self, curve: Entity) -> tuple[Point, Point] | None:
        """Two points on a straight curve; None for any other."""
        if curve.is_a("IfcTrimmedCurve"):
            curve = curve.BasisCurve
        if curve.is_a("IfcLine"):
            along = Transform(x=direction(curve.Dir.Orientation, _X), origin=self.point(curve.Pnt))
            return along.origin, along.point((1000.0, 0.0, 0.0))
        if curve.is_a("IfcPolyline"):
            points = [self.point(point) for point in curve.Points]
        elif curve.is_a("IfcIndexedPolyCurve"):
            points = [self._scaled(at) for at in curve.Points.CoordList]
        else:
            return None
        length = math.dist(points[0], points[-1])
        straight = sum(map(math.dist, points, points[1:])) < length * (1 + 1e-6)
        return (points[0], points[-1]) if straight else None

    def _on_grid(self, placement: Entity, depth: int) -> Transform:
        axis = placement.PlacementLocation.IntersectingAxes[0]
        grid = (axis.PartOfU or axis.PartOfV or axis.PartOfW)[0]
        origin = self._crossing(placement.PlacementLocation)
        towards = placement.PlacementRefDirection
        if towards is None or towards.is_a("IfcDirection"):
            x = direction(towards, _X)
        else:
            x = minus(self._crossing(towards), origin)
        return self.world(grid.ObjectPlacement, depth + 1).of(Transform(*_axes(UP, x), origin))

    def _crossing(self, crossing: Entity) -> Point:
        """An IfcVirtualGridIntersection. Its offsets are to the left of each axis, and up."""
        offsets = [offset * self.scale for offset in (*(crossing.OffsetDistances or (0, 0)), 0)]
        normals, distances = [], []
        for axis, offset in zip(crossing.IntersectingAxes, offsets, strict=False):
            line = self.line(axis.AxisCurve)
            if line is None:
                raise ValueError("it is placed on a curved grid line, which is not read")
            left = cross(UP, unit(minus(*(line[::-1] if axis.SameSense else line))))
            normals.append(left[:2])
            distances.append(dot(left, line[0]) + offset)
        x, y = np.linalg.solve(normals, distances)
        return (float(x), float(y), offsets[2])
