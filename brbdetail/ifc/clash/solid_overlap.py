"""Whether solids reach into each other. A box is its lowest and its highest corner."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import shapely

from brbdetail.frame.meshes import Mesh
from brbdetail.frame.vectors import dot, minus
from brbdetail.ifc.common.placements import IDENTITY, Transform
from brbdetail.parts.model import Assembly, Part, Placement, Prism, Ring, ring_points

TOLERANCE = 1.0
"""mm. Parts that touch, or overlap by less, do not clash."""
_CORNERS = np.array(list(itertools.product((0, 1), repeat=3)))
_RAY = np.array([0.5377, 0.3188, 0.7805])
"""Along no edge that a building is likely to have."""


def swept_triangles(outline: Any) -> np.ndarray:
    """The surface of a shapely outline swept from z = 0 to z = 1."""
    cap = _triangulated(outline)
    rings = map(shapely.get_coordinates, shapely.get_rings(shapely.get_parts(outline)))
    edges = np.concatenate([np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings])
    faces = (
        (cap, (0, 0, 0)),
        (cap, (1, 1, 1)),
        (edges[:, (0, 1, 1)], (0, 0, 1)),
        (edges[:, (0, 1, 0)], (0, 1, 1)),
    )
    return np.concatenate([np.dstack([flat, np.tile(heights, (len(flat), 1))]) for flat, heights in faces])


def mesh_triangles(mesh: Mesh) -> np.ndarray:
    simple = [face[0] for face in mesh.faces if len(face) == 1 and len(face[0]) == 3]
    found = [mesh.points[np.array(simple, dtype=int).reshape(-1, 3)]]
    for face in mesh.faces:
        if len(face) > 1 or len(face[0]) > 3:
            rings = sorted(
                (mesh.points[list(ring)] for ring in face), key=lambda ring: -np.ptp(ring, axis=0).sum()
            )
            origin = rings[0].mean(axis=0)
            plane = np.linalg.svd(rings[0] - origin, full_matrices=False)[2][:2]
            outer, *inner = ((ring - origin) @ plane.T for ring in rings)
            found.append(_triangulated(shapely.Polygon(outer, inner)) @ plane + origin)
    return np.concatenate(found)


def _triangulated(outline: Any) -> np.ndarray:
    pieces = shapely.constrained_delaunay_triangles(outline if outline.is_valid else outline.buffer(0))
    return shapely.get_coordinates(pieces).reshape(-1, 4, 2)[:, :3]


Hits = dict[int, np.ndarray]
"""For each piece that is hit, by its index, a point of the clash in the assembly's axes."""


def transform_of(placement: Placement) -> Transform:
    return Transform(placement.x, placement.y, placement.z, placement.origin)


def seen_from(place: Transform, other: Transform) -> Transform:
    """`other` in the axes of `place`."""
    x, y, z, origin = place
    columns = (*other[:3], minus(other.origin, origin))
    return Transform(*((dot(column, x), dot(column, y), dot(column, z)) for column in columns))


def box_around(place: Transform, box: np.ndarray) -> np.ndarray:
    corners = place.points(box[_CORNERS, (0, 1, 2)])
    return np.array([corners.min(axis=0), corners.max(axis=0)])


def rows_of(places: Sequence[Transform]) -> np.ndarray:
    """As (n, 4, 3)."""
    flat = itertools.chain.from_iterable
    return np.fromiter(flat(flat(places)), float).reshape(-1, 4, 3)


def _corners(places: np.ndarray, boxes: np.ndarray) -> np.ndarray:
    return boxes[:, _CORNERS, (0, 1, 2)] @ places[:, :3] + places[:, 3:]


def boxes_around(places: np.ndarray, boxes: np.ndarray) -> np.ndarray:
    """`box_around` for many at once."""
    corners = _corners(places, boxes)
    return np.stack([corners.min(axis=1), corners.max(axis=1)], axis=1)


def overlapping(a: np.ndarray, b: np.ndarray, margin: float = 0.0) -> np.ndarray:
    """Which of the boxes `a` (n, 2, 3) meet which of `b` by more than `margin`."""
    meet = (a[:, 0].T[:, :, None] + margin < b[:, 1].T[:, None]) & (
        a[:, 1].T[:, :, None] - margin > b[:, 0].T[:, None]
    )
    return meet[0] & meet[1] & meet[2]


@lru_cache(maxsize=1024)
def _bounds(outline: Ring) -> tuple[float, float, float, float]:
    """Casings and bolts of any length share an outline, whose arcs are many points."""
    xs, ys = zip(*ring_points(outline), strict=True)
    return min(xs), min(ys), max(xs), max(ys)


class PartPrism:
    """One prism of a part."""

    def __init__(self, part: Part, index: int) -> None:
        self.prism = prism = part.prisms[index]
        x0, y0, x1, y1 = _bounds(prism.outline)
        self.box = np.array([(x0, y0, prism.z), (x1, y1, prism.z + prism.depth)])

    @cached_property
    def core(self) -> "ShrunkPrism":
        return ShrunkPrism(self.prism)

    def triangles(self) -> np.ndarray:
        return self._triangles

    @cached_property
    def _triangles(self) -> np.ndarray:
        return swept_triangles(self.prism.polygon) * (1, 1, self.prism.depth) + (0, 0, self.prism.z)


class Target:
    """An assembly's solids, in its own axes."""

    def __init__(self, assembly: Assembly, solids_of: Callable[[Part], list[PartPrism]]) -> None:
        self.solids = [
            (number, transform_of(piece.placement), solid)
            for number, piece in enumerate(assembly.pieces)
            for solid in solids_of(piece.part)
        ]
        self._axes = rows_of([place for _, place, _ in self.solids])
        own = np.array([solid.box for _, _, solid in self.solids])
        self.corners = _corners(self._axes, own)
        halves = np.maximum((own[:, 1] - own[:, 0]) / 2 - TOLERANCE, 0)[..., None] * self._axes[:, :3]
        self.blocks = np.concatenate([halves, self.corners.mean(axis=1, keepdims=True)], axis=1)
        """For each solid, the three half edges and the centre of a block that holds its core."""
        self.boxes = np.stack([self.corners.min(axis=1), self.corners.max(axis=1)], axis=1)
        self.box = np.array([self.boxes[:, 0].min(axis=0), self.boxes[:, 1].max(axis=0)])

    def near(self, place: Transform, box: np.ndarray) -> list[int]:
        return np.flatnonzero(overlapping(self.boxes, box_around(place, box)[None], TOLERANCE)).tolist()

    def hits(self, near: list[int], place: Transform, triangles: Callable[[], np.ndarray]) -> Hits:
        """Of the solids `near`, against a solid that lies at `place`."""
        found: Hits = {}
        if not near:
            return found
        axes = self._axes[near]
        points = place.points(triangles().reshape(-1, 3))
        for index, seen in zip(near, (points - axes[:, 3:]) @ axes[:, :3].transpose(0, 2, 1), strict=True):
            number, at, solid = self.solids[index]
            if number not in found and (point := solid.core.meets(seen.reshape(-1, 3, 3))) is not None:
                found[number] = at.points(point)
        return found

    def hits_assembly(self, place: Transform, other: "Target") -> Hits:
        corners = place.points(other.corners)
        boxes = np.stack([corners.min(axis=1), corners.max(axis=1)], axis=1)
        near = np.flatnonzero(overlapping(boxes, self.boxes, TOLERANCE).any(axis=1))
        if not len(near):
            return {}
        solids = [other.solids[index][2] for index in near]
        places = [place.of(other.solids[index][1]) for index in near]
        doubts: dict[int, list[int]] = {}
        for theirs, own in screened(
            [self] * len(near),
            rows_of([seen_from(there, IDENTITY) for there in places]),
            np.array([solid.box for solid in solids]),
            np.array([solid.prism.polygon for solid in solids], dtype=object),
        ):
            doubts.setdefault(theirs, []).append(own)
        found: Hits = {}
        for theirs, owns in doubts.items():
            found = self.hits(owns, places[theirs], solids[theirs].triangles) | found
        return found


def screened(
    targets: Sequence[Target], places: np.ndarray, boxes: np.ndarray, outlines: np.ndarray
) -> Iterator[tuple[int, int]]:
    """Rules out most solids of many targets at once, each target against one other shape.

    `places` (n, 4, 3) takes each target into its shape's axes, in which the shape lies within its box and, if
    it has one, its outline. Gives the index of the pair and of the solid, for each that may still clash.
    """
    counts = np.array([len(target.solids) for target in targets])
    pairs = np.repeat(np.arange(len(targets)), counts)
    solids = np.arange(len(pairs)) - (np.cumsum(counts) - counts)[pairs]
    blocks = np.concatenate([target.blocks for target in targets]) @ places[pairs, :3]
    centres, halves = blocks[:, 3] + places[pairs, 3], np.abs(blocks[:, :3]).sum(axis=1)
    low, high = centres - halves, centres + halves
    near = np.flatnonzero(((low <= boxes[pairs, 1]) & (high >= boxes[pairs, 0])).all(axis=1))
    own = outlines[pairs[near]]
    inside = shapely.intersects(own, shapely.box(*low[near, :2].T, *high[near, :2].T)) | shapely.is_missing(
        own
    )
    for pair, index in zip(pairs[near[inside]].tolist(), solids[near[inside]].tolist(), strict=True):
        _, at, solid = targets[pair].solids[index]
        axes = np.array(at) @ places[pair, :3]
        axes[3] += places[pair, 3]
        if outlines[pair] is None or not solid.core.misses_end_on(axes, outlines[pair]):
            yield pair, index


class ShrunkPrism:
    """A prism less the tolerance all round, in the prism's own axes."""

    def __init__(self, prism: Prism) -> None:
        self._area = prism.polygon.buffer(-TOLERANCE, join_style="mitre")
        shapely.prepare(self._area)
        x0, y0, x1, y1 = self._area.bounds
        self.low = np.array([x0, y0, prism.z + TOLERANCE])
        self.high = np.array([x1, y1, prism.z + prism.depth - TOLERANCE])

    def misses_end_on(self, axes: np.ndarray, outline: Any) -> bool:
        """Whether it lies beside an extrusion that runs along its own z, as a stiffener does in its beam.

        `axes` are its own, as four rows, in those of `outline`.
        """
        end_on = abs(axes[2, 0]) + abs(axes[2, 1]) < 1e-6
        return end_on and not outline.intersects(
            shapely.transform(self._area, lambda points: points @ axes[:2, :2] + axes[3, :2])
        )

    def meets(self, triangles: np.ndarray) -> np.ndarray | None:
        """A point that the two share, or None. `triangles` has the shape (n, 3, 3)."""
        if self._area.is_empty or self.low[2] >= self.high[2]:
            return None
        low, high = triangles.min(axis=1), triangles.max(axis=1)
        near = triangles[((low <= self.high) & (high >= self.low)).all(axis=1)]
        if len(near):
            shadows = _shadows(near, self.low[2], self.high[2])
            hits = np.flatnonzero(shapely.intersects(self._area, shadows))
            if len(hits):
                x, y = shapely.get_coordinates(self._area.intersection(shadows[hits[0]])).mean(axis=0)
                return np.array([x, y, np.clip(near[hits[0], :, 2].mean(), self.low[2], self.high[2])])
        if (low.min(axis=0) > self.low).any() or (high.max(axis=0) < self.high).any():
            return None
        inner = np.array([*self._area.representative_point().coords[0], (self.low[2] + self.high[2]) / 2])
        return inner if _encloses(triangles, inner) else None


def _shadows(triangles: np.ndarray, bottom: float, top: float) -> np.ndarray:
    """What lies of each triangle between two heights, seen from above."""
    a = triangles
    b = np.roll(a, -1, axis=1)
    rise = b[..., 2] - a[..., 2]
    points, kept = [a[..., :2]], [(a[..., 2] >= bottom) & (a[..., 2] <= top)]
    for height in (bottom, top):
        crosses = (a[..., 2] - height) * (b[..., 2] - height) < 0
        share = np.divide(height - a[..., 2], rise, out=np.zeros_like(rise), where=crosses)
        points.append(a[..., :2] + share[..., None] * (b - a)[..., :2])
        kept.append(crosses)
    candidates, valid = np.concatenate(points, axis=1), np.concatenate(kept, axis=1)
    first = candidates[np.arange(len(a)), valid.argmax(axis=1)]
    return shapely.convex_hull(shapely.linestrings(np.where(valid[..., None], candidates, first[:, None])))


def _encloses(triangles: np.ndarray, point: np.ndarray) -> bool:
    """Whether a ray from the point crosses the mesh an odd number of times, however its faces are wound."""
    a, b, c = np.moveaxis(triangles - point, 1, 0)
    sides = np.sign([np.cross(p, q) @ _RAY for p, q in ((a, b), (b, c), (c, a))]).sum(axis=0)
    ahead = np.sign((a * np.cross(b, c)).sum(axis=1))
    return bool(np.count_nonzero(sides * ahead == 3) % 2)
