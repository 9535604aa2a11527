"""Profiles as outlines in mm. The common kinds are drawn here; the geometry kernel draws the rest."""

import math
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from brbdetail.frame.sections import Measured, Outline, measure
from brbdetail.frame.vectors import dot, minus
from brbdetail.ifc.common.placements import IDENTITY, Placements, Transform, check_depth
from brbdetail.ifc.common.units_and_entities import Entity, attribute
from brbdetail.ifc.read.geometry_kernel import profile_outline

Corner = tuple[float, float, float]
"""x, y and the radius that rounds it."""

_CHORD = math.pi / 16
"""The angle of an arc that one straight edge stands for."""


class Profile:
    """Shared by every profile of the same dimensions, and drawn only if asked."""

    def __init__(self, entity: Entity, outlines: "Outlines") -> None:
        self._entity, self._outlines = entity, outlines

    @cached_property
    def outline(self) -> Outline:
        return self._outlines.outline(self._entity)

    @cached_property
    def measured(self) -> Measured:
        return measure(self.outline)

    @cached_property
    def has_four_sides(self) -> bool:
        """As a flat plate's has. It is seen without drawing it."""
        entity = self._entity
        if entity.is_a() != "IfcArbitraryClosedProfileDef":
            return bool(entity.is_a() == "IfcRectangleProfileDef")
        listed = attribute(entity[2], 0)
        return len(listed if isinstance(listed, tuple) else attribute(listed, 0)) <= 5

    @cached_property
    def spot(self) -> tuple[float, float, float]:
        """A point of the section or near it, and roughly its size; far cheaper than the centroid."""
        entity, places = self._entity, self._outlines.places
        if entity.is_a("IfcParameterizedProfileDef"):
            x, y, _ = places.axes(entity[2]).origin
            sizes = [entity[3] * 2] if "Circle" in entity.is_a() else [entity[3], entity[4] or 0]
            return x, y, max(sizes) * places.scale
        if entity.is_a("IfcArbitraryClosedProfileDef") and entity[2].is_a() == "IfcIndexedPolyCurve":
            xs, ys = list(zip(*entity[2][0][0], strict=True))[:2]
            x0, y0, x1, y1 = (value * places.scale for value in (min(xs), min(ys), max(xs), max(ys)))
        else:
            x0, y0, x1, y1 = self.outline.bounds
        return (x0 + x1) / 2, (y0 + y1) / 2, max(x1 - x0, y1 - y0)


class Profiles:
    """`radians` is the size of the model's unit of angle."""

    def __init__(self, places: Placements, radians: float) -> None:
        self.places, self.outlines = places, Outlines(places, radians)
        self._known: dict[Any, Profile] = {}

    def get(self, entity: Entity) -> Profile:
        known = self._known.get(entity.id())
        if known is None:
            known = Profile(entity, self.outlines)
            if entity.is_a("IfcParameterizedProfileDef"):
                key = (
                    entity.is_a(),
                    self.places.axes(attribute(entity, 2)),
                    *(attribute(entity, i) for i in range(3, len(entity))),
                )
                known = self._known.setdefault(key, known)
            self._known[entity.id()] = known
        return known


class Outlines:
    """Draws profiles and the curves that bound them."""

    def __init__(self, places: Placements, radians: float) -> None:
        self.places, self._radians = places, radians

    def boundary(self, curve: Entity) -> Outline:
        ring = self._ring(curve)
        if not ring:
            raise ValueError(f"it is cut along an {curve.is_a()}, which is not read")
        return _valid(shapely.Polygon(ring))

    def outline(self, entity: Entity, depth: int = 0) -> Outline:
        check_depth(depth, "profiles")
        kind = entity.is_a()
        if kind in _DRAWN:
            drawn = _DRAWN[kind](lambda name: (getattr(entity, name) or 0.0) * self.places.scale)
            return _placed(drawn, self.places.axes(entity[2]))
        if kind == "IfcMirroredProfileDef":
            return _placed(self.outline(entity.ParentProfile, depth + 1), Transform(x=(-1.0, 0.0, 0.0)))
        if kind == "IfcDerivedProfileDef":
            return _placed(
                self.outline(entity.ParentProfile, depth + 1), self.places.operator(entity.Operator)
            )
        if kind == "IfcCompositeProfileDef":
            return shapely.union_all([self.outline(part, depth + 10) for part in entity.Profiles])
        if entity.is_a("IfcArbitraryClosedProfileDef"):
            rings = [self._ring(curve) for curve in (entity[2], *getattr(entity, "InnerCurves", ()))]
            if all(rings):
                return _valid(shapely.Polygon(rings[0], rings[1:]))
        return profile_outline(entity, self.places.scale)

    def _ring(self, curve: Entity) -> list[tuple[float, float]] | None:
        """None for a curve that is left to the kernel."""
        scale = self.places.scale
        if curve.is_a() == "IfcPolyline":
            return [self.places.point(point)[:2] for point in attribute(curve, 0)]
        if curve.is_a() == "IfcCompositeCurve":
            pieces = [self._segment(segment) for segment in attribute(curve, 0)]
            return [point for piece in pieces for point in piece] if all(pieces) else None
        if curve.is_a() != "IfcIndexedPolyCurve":
            return None
        points = [(at[0] * scale, at[1] * scale) for at in curve[0][0]]
        ring: list[tuple[float, float]] = []
        for segment in curve[1] or ():
            corners = [points[index - 1] for index in segment[0]]
            ring += _arc(*corners) if segment.is_a() == "IfcArcIndex" else corners
        return ring or points

    def _segment(self, segment: Entity) -> list[tuple[float, float]]:
        """A straight run or a circular arc of a composite curve; nothing for any other."""
        curve = attribute(segment, 2)
        if curve.is_a() == "IfcPolyline":
            points = self._ring(curve) or []
        elif curve.is_a() == "IfcTrimmedCurve" and curve[0].is_a() == "IfcCircle":
            place, radius = self.places.axes(curve[0][0]), curve[0][1] * self.places.scale
            first, last = (self._trim(place, trim) for trim in (curve[1], curve[2]))
            sweep = (last - first) % math.tau if curve[3] else -((first - last) % math.tau)
            turns = (first, first + sweep / 2, last)
            points = _arc(*(place.point((radius * math.cos(t), radius * math.sin(t), 0))[:2] for t in turns))
        else:
            return []
        return points if attribute(segment, 1) else points[::-1]

    def _trim(self, place: Transform, trim: tuple[Entity, ...]) -> float:
        """The angle at which a circle is trimmed. A point is surer than a parameter, which has a unit."""
        for item in trim:
            if item.is_a() == "IfcCartesianPoint":
                offset = minus(self.places.point(item), place.origin)
                return math.atan2(dot(offset, place.y), dot(offset, place.x))
        return trim[0][0] * self._radians


def _valid(polygon: Outline) -> Outline:
    """A ring round a tube's outside and then its inside encloses the wall, whichever way it turns."""
    if polygon.is_valid:
        return polygon
    outer, *holes = (
        shapely.union_all([part for part in shapely.get_parts(shapely.make_valid(filled)) if part.area])
        for filled in shapely.polygons(shapely.get_rings(polygon))
    )
    return outer.difference(shapely.union_all(holes))


def _placed(outline: Outline, place: Transform) -> Outline:
    if place == IDENTITY:
        return outline
    turn = np.array([place.x[:2], place.y[:2]])
    return shapely.transform(outline, lambda points: points @ turn + place.origin[:2])


def _arc(*corners: tuple[float, float]) -> list[tuple[float, float]]:
    """Points along the arc through three."""
    a, b, c = (complex(*corner) for corner in corners)
    ratio = (c - a) / (b - a) if a != b else 0j
    if abs(ratio.imag) < 1e-9:
        return list(corners)
    centre = a + (b - a) * (ratio - abs(ratio) ** 2) / (2j * ratio.imag)
    sweep = float(np.angle((c - centre) / (a - centre))) % math.tau - (0 if ratio.imag > 0 else math.tau)
    steps = max(2, round(abs(sweep) / _CHORD))
    turns = (complex(math.cos(sweep * i / steps), math.sin(sweep * i / steps)) for i in range(1, steps))
    points = (centre + (a - centre) * turn for turn in turns)
    return [corners[0], *((point.real, point.imag) for point in points), corners[2]]


def _rounded(corners: list[Corner]) -> list[tuple[float, float]]:
    """A ring of right angles, each rounded to its radius."""
    ring: list[tuple[float, float]] = []
    for index, (x, y, radius) in enumerate(corners):
        if radius <= 0:
            ring.append((x, y))
            continue
        here = complex(x, y)
        back, on = (complex(*corners[i % len(corners)][:2]) - here for i in (index - 1, index + 1))
        back, on = radius * back / abs(back), radius * on / abs(on)
        points = (here + back, here + (back + on) * (1 - math.sqrt(0.5)), here + on)
        ring += _arc(*((point.real, point.imag) for point in points))
    return ring


def _mirrored(quarter: list[Corner]) -> list[tuple[float, float]]:
    """A doubly symmetric ring from its corners in the first quadrant, anticlockwise."""
    half = quarter + [(-x, y, radius) for x, y, radius in reversed(quarter)]
    return _rounded(half + [(-x, -y, radius) for x, y, radius in half])


def _i_shape(size: Any) -> Outline:
    x, y, web = size("OverallWidth") / 2, size("OverallDepth") / 2, size("WebThickness") / 2
    under = y - size("FlangeThickness")
    return _valid(shapely.Polygon(_mirrored([(web, under, size("FilletRadius")), (x, under, 0), (x, y, 0)])))


def _rectangle(size: Any) -> Outline:
    return shapely.Polygon(_mirrored([(size("XDim") / 2, size("YDim") / 2, 0)]))


def _box(size: Any) -> Outline:
    x, y, wall = size("XDim") / 2, size("YDim") / 2, size("WallThickness")
    hole = _mirrored([(x - wall, y - wall, size("InnerFilletRadius"))])
    return _valid(shapely.Polygon(_mirrored([(x, y, size("OuterFilletRadius"))]), [hole]))


def _disc(radius: float) -> Outline:
    return shapely.Point(0, 0).buffer(radius, quad_segs=8)


def _angle(size: Any) -> Outline:
    y, thickness = size("Depth") / 2, size("Thickness")
    x = size("Width") / 2 or y
    inner_x, inner_y = thickness - x, thickness - y
    heel = (inner_x, inner_y, size("FilletRadius"))
    corners = [(-x, -y, 0.0), (x, -y, 0), (x, inner_y, 0), heel, (inner_x, y, 0), (-x, y, 0)]
    return _valid(shapely.Polygon(_rounded(corners)))


_DRAWN = {
    "IfcIShapeProfileDef": _i_shape,
    "IfcRectangleProfileDef": _rectangle,
    "IfcRectangleHollowProfileDef": _box,
    "IfcCircleProfileDef": lambda size: _disc(size("Radius")),
    "IfcCircleHollowProfileDef": lambda size: (
        _disc(size("Radius")) - _disc(size("Radius") - size("WallThickness"))
    ),
    "IfcLShapeProfileDef": _angle,
}
