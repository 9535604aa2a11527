"""Views and sections of placed prisms, with their hidden lines found exactly.

Every edge is split where it crosses another in the view, and a ray from the middle of each piece to the eye
is tested against every prism. Nothing here knows what the prisms are; like real parts, they may touch but
must not run into each other.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely.affinity import affine_transform
from shapely.geometry import Polygon
from shapely.geometry.base import BaseGeometry

from brbdetail.drawings.model.primitives import XY, area_within
from brbdetail.drawings.projection import edges as linework
from brbdetail.drawings.projection.profiles import (
    SKIN,
    TINY,
    MemberProfile,
    face_edges,
    profile_of,
    side_edges,
)
from brbdetail.parts.model import Placement, Prism

_SPAN = 1e5
"""Half the length of a line that is sure to cross a whole profile."""


@dataclass(frozen=True)
class Solid:
    prism: Prism
    placement: Placement
    layer: str = "PART"
    dashed: bool = True
    """Whether its hidden edges are drawn."""
    opaque: bool = True
    """If not, it shows only where a section cuts it."""
    protected: bool = False
    mark: str = ""
    role: str = ""

    @cached_property
    def profile(self) -> MemberProfile:
        return profile_of(self.prism.outline, self.prism.voids)

    @cached_property
    def frame(self) -> np.ndarray:
        """Its three axes and its origin; then the middle and the half size of its box, in those axes."""
        at, half = self.placement, self.prism.depth / 2
        x0, y0, x1, y1 = self.profile.bounds
        box = ((x0 + x1) / 2, (y0 + y1) / 2, half, (x1 - x0) / 2, (y1 - y0) / 2, half)
        return np.array((*at.x, *at.y, *at.z, *at.point((0.0, 0.0, self.prism.z)), *box))


@dataclass(frozen=True)
class Picture:
    """In mm of steel, on the view's own x and y."""

    lines: dict[str, list[np.ndarray]]
    """Polylines by layer."""
    cuts: list[tuple[Solid, BaseGeometry]]
    shadows: list[tuple[Solid, BaseGeometry]]
    """The area that each solid covers."""
    window: Polygon | None
    visible: np.ndarray
    """The pieces of edge that nothing hides, as rows of x0, y0, x1 and y1."""
    owners: np.ndarray
    """Each one's solid, as its index in `shadows`."""

    @cached_property
    def spots(self) -> dict[str, list[XY]]:
        """By mark: points on visible edges, where an arrow would be understood."""
        names = sorted({solid.mark for solid, _ in self.shadows})
        marks = np.array([names.index(solid.mark) for solid, _ in self.shadows])[self.owners]
        return {names[i]: spots for i, spots in linework.spots(self.visible, marks).items() if names[i]}

    @cached_property
    def broken_edges(self) -> list[list[list[float]]]:
        """Polylines where the window cuts something short."""
        if self.window is None:
            return []
        shadows, border = np.array([shadow for _, shadow in self.shadows]), self.window.exterior
        shapely.prepare(border)
        cut = shapely.buffer(shadows[shapely.dwithin(border, shadows, 0.5)], 0.5, join_style="mitre")
        if not len(cut):
            return []
        runs = shapely.get_parts(shapely.line_merge(border & shapely.union_all(cut)).simplify(0.01))
        return [shapely.get_coordinates(run).tolist() for run in runs]

    @cached_property
    def bounds(self) -> tuple[float, float, float, float]:
        return tuple(shapely.total_bounds([shadow for _, shadow in self.shadows]).tolist())


class _Body:
    """A solid in the view's axes, where z points at the eye."""

    def __init__(self, solid: Solid, axes: np.ndarray, origin: np.ndarray) -> None:
        self.solid, self.profile = solid, solid.profile
        self.axes, self.origin = axes, origin
        self.ray: list[float] = axes[:, 2].tolist()
        self.face_on, self.edge_on = abs(self.ray[2]) > 1 - TINY, abs(self.ray[2]) < TINY
        self.along = solid.prism.depth * axes[2]
        base = self.profile.points @ axes[:2] + origin
        self.vertices = np.concatenate((base, base + self.along)).T.copy()
        """Rows of x, y and z."""
        self.low, self.high = self.vertices.min(axis=1).tolist(), self.vertices.max(axis=1).tolist()

    def edges(self) -> np.ndarray:
        """Sharp edges and silhouettes, as (axis, end, edge). Holes seen from the side are left out."""
        if self.face_on:
            return self.vertices.take(face_edges(self.profile, self.ray[2] > 0), axis=1)
        rings = 1 + len(self.solid.prism.cutouts) if self.edge_on else len(self.profile.rings)
        return self.vertices.take(side_edges(self.profile, rings, (self.ray[0], self.ray[1])), axis=1)

    def cut(self, z: float) -> BaseGeometry:
        """Its section by the plane at depth z."""
        if self.face_on:
            return self.shadow
        (xx, xy, xz), (yx, yy, yz), (zx, zy, zz) = self.axes.tolist()
        ox, oy, oz = self.origin.tolist()
        slope = math.hypot(xz, yz)
        c, s = xz / slope, yz / slope

        def trace(level: float) -> list[XY]:
            """Where the plane meets that level of the prism, in the profile's axes."""
            x, y = (part * (z - oz - level * zz) / slope for part in (c, s))
            return [(x + _SPAN * s, y - _SPAN * c), (x - _SPAN * s, y + _SPAN * c)]

        if self.edge_on:
            chords = shapely.linestrings(trace(0)) & self.profile.polygon
            walls = []
            for chord in getattr(chords, "geoms", (chords,)):
                if chord.length:
                    ends = shapely.get_coordinates(chord).take((0, -1), axis=0) @ self.axes[:2] + self.origin
                    walls.append(shapely.polygons(np.concatenate((ends, ends[::-1] + self.along))[:, :2]))
            return shapely.union_all(walls)
        strip = shapely.polygons(trace(0) + trace(self.solid.prism.depth)[::-1])
        kx, ky = zx / zz, zy / zz
        matrix = (
            xx - kx * xz,
            yx - kx * yz,
            xy - ky * xz,
            yy - ky * yz,
            ox + kx * (z - oz),
            oy + ky * (z - oz),
        )
        return affine_transform(self.profile.polygon & strip, matrix)

    @cached_property
    def shadow(self) -> BaseGeometry:
        if self.face_on:
            (xx, xy, _), (yx, yy, _), _ = self.axes.tolist()
            ox, oy, _ = self.origin.tolist()
            rings = ([(xx * x + yx * y + ox, xy * x + yy * y + oy) for x, y in r] for r in self.profile.rings)
            return area_within(rings)
        outline = self.vertices[:2].reshape(2, 2, -1)[:, :, : len(self.profile.rings[0])]
        return shapely.convex_hull(shapely.linestrings(outline.reshape(2, -1).T))

    def hides(self, points: np.ndarray, front: float) -> np.ndarray:
        """The index of each point (a row of x, y, z) that it hides from the plane at depth `front`."""
        x, y, z = ((points - self.origin) @ self.axes.T).T
        enter, leave = np.full(len(points), SKIN), min(front, self.high[2]) - points[:, 2]
        low, high = SKIN - z, self.solid.prism.depth - SKIN - z
        if self.edge_on:
            (hit,) = ((low < 0) & (high > 0) & (leave > enter)).nonzero()
        else:
            low, high = low / self.ray[2], high / self.ray[2]
            enter, leave = np.maximum(enter, np.minimum(low, high)), np.minimum(leave, np.maximum(low, high))
            (hit,) = (leave > enter).nonzero()
        if not len(hit):
            return hit
        x, y = x[hit], y[hit]
        if self.face_on:
            return hit[shapely.contains_xy(self.profile.inner, x, y)]
        depths = np.array((enter[hit], leave[hit]))
        rays = np.array((x + depths * self.ray[0], y + depths * self.ray[1])).T
        return hit[shapely.intersects(self.profile.inner, shapely.linestrings(rays))]


def _bodies(
    solids: Sequence[Solid], eye: Placement, depth: tuple[float, float], window: Polygon | None
) -> list[_Body]:
    """Less those whose boxes show that they cannot be seen."""
    to_view = np.array((eye.x, eye.y, eye.z)).T
    frames = np.array([solid.frame for solid in solids]).reshape(-1, 6, 3)
    axes, origins = frames[:, :3] @ to_view, (frames[:, 3] - eye.origin) @ to_view
    middles = origins + (frames[:, 4, :, None] * axes).sum(axis=1)
    halves = (frames[:, 5, :, None] * np.abs(axes)).sum(axis=1)
    left, bottom, right, top = (-math.inf, -math.inf, math.inf, math.inf) if window is None else window.bounds
    low, high = middles - halves, middles + halves
    seen = ((high > (left, bottom, depth[0])) & (low < (right, top, depth[1]))).all(axis=1)
    seen &= (high[:, 2] > depth[1]) | [solid.opaque for solid in solids]
    return [_Body(solids[i], axes[i], origins[i]) for i in np.flatnonzero(seen).tolist()]


def _inside(area: BaseGeometry, window: Polygon | None) -> BaseGeometry:
    return area if window is None or window.covers(area) else area & window


def project(
    solids: Sequence[Solid],
    eye: Placement,
    depth: tuple[float, float] = (-math.inf, math.inf),
    window: Polygon | None = None,
) -> Picture:
    """What is seen along -z of `eye`, between two depths and inside `window`. The nearer depth cuts."""
    back, front = depth
    bodies, cuts, shadows, groups = [], [], [], []
    shapely.prepare(window)
    for body in _bodies(solids, eye, depth, window):
        solid, rims = body.solid, []
        if body.high[2] < back + SKIN or body.low[2] > front - SKIN:
            continue
        if solid.opaque and not (shadow := _inside(body.shadow, window)).area:
            continue
        if body.high[2] > front + SKIN:
            face = body.cut(front)
            cuts.append((solid, _inside(face, window)))
            rims = _rims(face, front) if solid.opaque else []
        if solid.opaque:
            bodies.append(body)
            shadows.append((solid, shadow))
            groups.append(np.concatenate((*rims, body.edges()), axis=2))
    owners = np.arange(len(groups)).repeat([group.shape[2] for group in groups])
    edges, source = linework.between(np.concatenate(groups, axis=2).swapaxes(0, 1), back, front)
    (seen,) = (np.hypot(*(edges[1, :2] - edges[0, :2])) > 2 * SKIN).nonzero()
    pieces, whole = linework.split(edges.take(seen, axis=2), window)
    owners, hidden = owners[source[seen[whole]]], _hidden((pieces[0] + pieces[1]) / 2, bodies, front)
    layers = np.array([linework.LAYERS.index(solid.layer) for solid, _ in shadows])[owners]
    layers[hidden] = linework.LAYERS.index("HIDDEN")
    shown = ~hidden | np.array([solid.dashed and front == math.inf for solid, _ in shadows])[owners]
    flat = linework.flat(pieces)
    lines = linework.polylines(flat.compress(shown, axis=1), layers[shown])
    return Picture(lines, cuts, shadows, window, flat.compress(~hidden, axis=1), owners[~hidden])


def _rims(face: BaseGeometry, z: float) -> list[np.ndarray]:
    """The edges of each ring of a cut face, as (axis, end, edge)."""
    rims = []
    for ring in shapely.get_rings(face if isinstance(face, Polygon) else shapely.get_parts(face)):
        points = shapely.get_coordinates(ring).T
        rim = np.full((3, 2, points.shape[1] - 1), z)
        rim[:2, 0], rim[:2, 1] = points[:, :-1], points[:, 1:]
        rims.append(rim)
    return rims


def _hidden(points: np.ndarray, bodies: list[_Body], front: float) -> np.ndarray:
    """Whether any body lies between each point (a column of x, y, z) and the plane at depth `front`."""
    low, high = np.array([(body.low, body.high) for body in bodies]).swapaxes(0, 1)[..., None]
    behind = (points[:2] > low[:, :2]).all(axis=1) & (points < high).all(axis=1)
    seen, rows = np.ones(points.shape[1], dtype=bool), points.T.copy()
    for body, within in zip(bodies, behind, strict=True):
        (doubtful,) = (within & seen).nonzero()
        if len(doubtful):
            seen[doubtful[body.hides(rows.take(doubtful, axis=0), front)]] = False
    return ~seen
