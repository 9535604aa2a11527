"""Plates as layers of quadratic solid elements, each of its true thickness and in its true place.

Axes are (u, v, z): along the frame, up, and across its plane.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from brbdetail.verify.grid import Array, Grid

Weights = dict[int, float]
"""By node: a point moves as this sum of the nodes' movements."""

ACROSS = np.array([0.0, 0.0, 1.0])
GAUSS = (-1 / math.sqrt(3), 1 / math.sqrt(3))
_NIL = 1e-9


class Material(NamedTuple):
    """With no yield stress it stays elastic."""

    Fy: float | None = None
    Fu: float | None = None
    share: float = 1.0
    """Of Young's modulus."""


@dataclass(frozen=True, eq=False)
class Surface:
    """A plate's mid-surface. A point is (a, b, c): along `axes[0]`, along `axes[1]`, and out of the surface.

    With a `radius` it is a cylinder about `axes[0]`, and b runs round it from `axes[2]`.
    """

    origin: Array
    axes: Array
    radius: float = 0.0

    def place(self, local: Array) -> Array:
        if self.radius:
            a, b, c = local.T
            turn, reach = b / self.radius, self.radius + c
            local = np.stack([a, reach * np.sin(turn), reach * np.cos(turn)], axis=-1)
        return self.origin + local @ self.axes

    def local(self, points: Array) -> Array:
        local = (points - self.origin) @ self.axes.T
        if self.radius:
            a, y, z = local.T
            turn = np.arctan2(y, z) % math.tau
            return np.stack([a, self.radius * turn, np.hypot(y, z) - self.radius], axis=-1)
        return local


def axes_of(first: Array, second: Array) -> Array:
    return np.array([first, second, np.cross(first, second)])


@dataclass(eq=False)
class MeshedPlate:
    name: str
    part: str
    """Its role, or "beam" or "column"."""
    surface: Surface
    grid: Grid
    thickness: float
    material: Material
    layers: int = 1
    nodes: list[dict[int, int]] = field(default_factory=list)
    """For each level from one face to the other, by grid point. Odd levels have only the cells' corners."""

    def middle(self, points: Sequence[int]) -> Array:
        """Where these grid points are, on the mid-surface."""
        return self.surface.place(np.pad(self.grid.points[list(points)], ((0, 0), (0, 1))))

    def through(self, point: int) -> list[int]:
        """The nodes through the thickness at a grid point."""
        return [level[point] for level in self.nodes if point in level]

    @property
    def all_nodes(self) -> list[int]:
        return [node for level in self.nodes for node in level.values()]

    @cached_property
    def box(self) -> Array:
        """Two corners of a box that holds it."""
        points = self.middle(range(len(self.grid.points)))
        return np.array([points.min(axis=0) - self.thickness, points.max(axis=0) + self.thickness])

    @cached_property
    def rim(self) -> Array:
        """Points about 10 mm apart round its outline."""
        line = self.grid.outline.boundary
        points = shapely.line_interpolate_point(line, np.arange(0.0, line.length, 10.0))
        return self.surface.place(np.pad(shapely.get_coordinates(points), ((0, 0), (0, 1))))

    def distance(self, points: Array) -> Array:
        """From each point to the solid plate."""
        local = self.surface.local(points)
        beside = shapely.distance(self.grid.outline, shapely.points(local[:, :2]))
        return np.hypot(beside, np.maximum(np.abs(local[:, 2]) - self.thickness / 2, 0.0))

    def weights(self, point: Array) -> Weights:
        """How a point moves with the plate. Beyond a face, it lies on the plate's normal, kept straight."""
        a, b, c = self.surface.local(point).tolist()
        cell, quadratic, linear = self.grid.shape_functions((a, b))
        height = c / self.thickness + 0.5
        weights: Weights = defaultdict(float)
        if 0 < height < 1:
            layer = int(height * self.layers)
            height = height * self.layers - layer
            bottom, middle, top = self.nodes[2 * layer : 2 * layer + 3]
            for n, bulge in zip(cell, (4 * height * (1 - height) * linear).tolist(), strict=False):
                weights[middle[n]] += bulge
                weights[bottom[n]] -= bulge / 2
                weights[top[n]] -= bulge / 2
        else:
            bottom, top = self.nodes[0], self.nodes[-1]
        for n, weight in zip(cell, quadratic.tolist(), strict=True):
            weights[bottom[n]] += (1 - height) * weight
            weights[top[n]] += height * weight
        return {node: weight for node, weight in weights.items() if abs(weight) > _NIL}

    def elements(self) -> Iterator[tuple[list[int], list[int]]]:
        """Each element's cell, and its 20 or 15 nodes in CalculiX's order."""
        for cell in self.grid.cells:
            corners, sides = cell[: len(cell) // 2], cell[len(cell) // 2 :]
            for layer in range(self.layers):
                bottom, middle, top = self.nodes[2 * layer : 2 * layer + 3]
                order = (bottom, corners), (top, corners), (bottom, sides), (top, sides), (middle, corners)
                yield cell, [level[n] for level, points in order for n in points]


class PlateMesh:
    """Nodes are numbered from 0."""

    def __init__(self) -> None:
        self.points: list[Array] = []
        self.plates: list[MeshedPlate] = []

    def node(self, point: Array) -> int:
        self.points.append(point)
        return len(self.points) - 1

    def add(self, plate: MeshedPlate) -> MeshedPlate:
        """Gives it its nodes. The two edges of a cylinder's seam share theirs."""
        grid, numbers = plate.grid, dict[tuple[float, ...], int]()
        for level in range(2 * plate.layers + 1):
            used = sorted(grid.corners) if level % 2 else list(range(len(grid.points)))
            height = np.full((len(used), 1), plate.thickness * (level / plate.layers - 1) / 2)
            local = np.hstack([grid.points[used], height])
            plate.nodes.append({})
            for n, (a, b, _), point in zip(used, local, plate.surface.place(local), strict=True):
                at_seam = plate.surface.radius and abs(b - math.tau * plate.surface.radius) < 1e-6
                key = level, round(a, 5), 0.0 if at_seam else round(b, 5)
                if key not in numbers:
                    numbers[key] = self.node(point)
                plate.nodes[-1][n] = numbers[key]
        self.plates.append(plate)
        return plate
