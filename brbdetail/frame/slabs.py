"""The tops of floor slabs, which a brace's end must clear."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

import numpy as np
import shapely

from brbdetail.frame.meshes import Mesh
from brbdetail.frame.plane import Plane

THICKEST = 600.0
"""mm above a beam that the top of its slab may be."""
_EDGE = 300.0
"""mm by which a slab may stop short of a joint, as one drawn to the columns' inner faces does."""


@dataclass(frozen=True)
class Slab:
    plan: Any
    """A shapely polygon."""
    plane: tuple[float, float, float]
    """Its top is z = a x + b y + c."""
    thickness: float
    heights: tuple[float, float]
    """The lowest and highest of its top."""


def slab_of(mesh: Mesh) -> Slab | None:
    """None for a solid with no face that is nearly level."""
    areas = np.linalg.norm(mesh.normals, axis=1)
    level = np.flatnonzero(np.abs(mesh.normals[:, 2]) > 0.8 * areas)
    if not len(level):
        return None
    normal = mesh.normals[level[np.argmax(areas[level])]]
    normal = normal / normal[2]
    offsets = np.array([mesh.points[list(mesh.faces[face][0])].mean(axis=0) @ normal for face in level])
    tops = [mesh.faces[face] for face in level[offsets > offsets.max() - 5]]
    # The largest ring of a face is its outer one, whatever order an exporter gave them.
    rings = [
        max((shapely.Polygon(mesh.points[list(ring)]) for ring in face), key=shapely.area) for face in tops
    ]
    plan = shapely.union_all(shapely.make_valid(rings))
    heights = shapely.get_coordinates(rings, include_z=True)[:, 2]
    plane = (float(-normal[0]), float(-normal[1]), float(offsets.max()))
    return Slab(plan, plane, float(np.ptp(offsets)), (float(heights.min()), float(heights.max())))


def _at_height(heights: np.ndarray, z: float) -> list[int]:
    return np.flatnonzero((heights[:, 0] <= z + THICKEST) & (heights[:, 1] >= z - 50)).tolist()


class Slabs:
    def __init__(self, slabs: Sequence[Slab]) -> None:
        self._slabs = slabs
        self._bounds = [slab.plan.bounds for slab in slabs]
        heights = np.array([slab.heights for slab in slabs]).reshape(-1, 2)
        self._over = lru_cache(maxsize=256)(partial(_at_height, heights))

    def height(self, plane: Plane, z: float, u: float, slope: float = 0.0) -> float | None:
        """Of the slab's top above steel that is at `z` at the origin, looking at `u`. None with no slab."""
        x, y, z = plane.world(u, z + slope * u)
        found = []
        for index in self._over(z):
            slab, (x0, y0, x1, y1) = self._slabs[index], self._bounds[index]
            if not (x0 <= x + _EDGE and y0 <= y + _EDGE and x1 >= x - _EDGE and y1 >= y - _EDGE):
                continue
            height = slab.plane[0] * x + slab.plane[1] * y + slab.plane[2] - z
            rests = -50 <= height <= THICKEST and height - slab.thickness <= 200
            if rests and (
                shapely.intersects_xy(slab.plan, x, y) or slab.plan.distance(shapely.Point(x, y)) <= _EDGE
            ):
                found.append(round(max(height, 0.0), 2) + 0.0)
        return max(found, default=None)
