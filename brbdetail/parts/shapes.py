"""Lines and outlines in a plate's plane."""

import math
from collections.abc import Sequence

import shapely
from shapely import Polygon
from shapely.geometry.polygon import orient

from brbdetail.designer.model.gusset_design import UV
from brbdetail.parts import primitives as make
from brbdetail.parts.model import Ring


def notched(outline: Sequence[UV], notches: Sequence[Sequence[UV]]) -> Ring:
    """Anticlockwise, where there are any."""
    if not notches:
        return make.ring(outline)
    left = shapely.difference(
        Polygon(outline), shapely.union_all(list(map(Polygon, notches))), grid_size=1e-3
    )
    return make.ring(
        orient(max(shapely.get_parts(left), key=shapely.area)).simplify(1e-2).exterior.coords[:-1]
    )


def heading(start: UV, end: UV) -> UV:
    length = math.dist(start, end)
    return (end[0] - start[0]) / length, (end[1] - start[1]) / length


def middle_of(*points: UV) -> UV:
    us, vs = zip(*points, strict=True)
    return sum(us) / len(us), sum(vs) / len(vs)


def towards(start: UV, end: UV, point: UV) -> UV:
    """The unit normal of a line, on the side of `point`."""
    x, y = heading(start, end)
    way = math.copysign(1.0, x * (point[1] - start[1]) - y * (point[0] - start[0]))
    return -way * y, way * x
