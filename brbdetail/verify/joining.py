"""Joins the plates, from their geometry alone: where an edge touches, along each weld, and at each bolt."""

import math
from collections.abc import Sequence
from itertools import combinations, compress, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from brbdetail.verify.constraints import Constraints, Movement, along, combined
from brbdetail.verify.grid import Array
from brbdetail.verify.mesh import MeshedPlate, PlateMesh

_TOUCH = 0.6
"""An edge this close to another plate, in mm, bears on it or is welded to it."""
_BRIDGED = 16.0
"""The widest gap that a weld closes."""
_ROOT = 11.0
"""A weld joins the plates that are this close to its root."""
_PIN_POINTS = 8
NO_BEADS = np.empty((0, 2, 3))


class Fastener(NamedTuple):
    """A bolt or a pin, by the ends of its shank."""

    start: Array
    end: Array
    diameter: float
    slot: Array | None = None
    """The direction in which it can slide, if its hole is a slot."""


class PlateJoiner:
    def __init__(self, mesh: PlateMesh, constraints: Constraints) -> None:
        self.mesh, self.constraints = mesh, constraints
        self.links: list[tuple[MeshedPlate, MeshedPlate]] = []
        self._tied: set[tuple[MeshedPlate, int]] = set()

    def attach(self, plate: MeshedPlate, points: Sequence[int], to: MeshedPlate) -> None:
        """The plate's nodes at these grid points move with `to`, unless they already move with another."""
        for point in points:
            if (plate, point) not in self._tied:
                self._tied.add((plate, point))
                self.links.append((plate, to))
                for node in plate.through(point):
                    self.constraints.attach(node, to.weights(self.mesh.points[node]))

    def weld(self, plates: Sequence[MeshedPlate], beads: Array, fasteners: Sequence[Fastener] = ()) -> None:
        """`beads` holds the two ends of each weld's root. Plates that share a fastener are left to it."""
        grips = [{plate for plate, _ in _gripped(plates, fastener)} for fastener in fasteners]
        pairs = [
            (first, second)
            for first, second in combinations(plates, 2)
            if np.maximum(first.box[0] - second.box[1], second.box[0] - first.box[1]).max() < _BRIDGED
            and not any({first, second} <= grip for grip in grips)
        ]
        # Plates that touch come first, so that no weld is taken to bridge a plate that lies between.
        pairs.sort(
            key=lambda pair: not any(_joined(a, a.rim, b, NO_BEADS).any() for a, b in (pair, pair[::-1]))
        )
        for pair in pairs:
            self._weld_pair(*pair, beads)

    def _weld_pair(self, first: MeshedPlate, second: MeshedPlate, beads: Array) -> None:
        """The plate with more of its edge along the joint follows the other. If they have about as much, then
        at a lap the later one follows, at a tee the stem, and at a butt the one with more nodes to give."""
        pairs = (second, first), (first, second)
        lengths = [_joined(a, a.rim, b, beads, np.gradient(a.rim, axis=0)).sum() for a, b in pairs]
        if max(lengths) <= 1:
            return
        lapped, options = _are_lapped(first, second), []
        for (plate, to), length in zip(pairs, lengths, strict=True):
            free = [point for point in plate.grid.edge if (plate, point) not in self._tied]
            if free and length > 0.6 * max(lengths):
                points = list(compress(free, _joined(plate, plate.middle(free), to, beads)))
                bears = _joined(plate, plate.rim, to, NO_BEADS).sum() > length / 2
                options.append(
                    ((bool(points), lapped and plate is second, bears, len(points)), plate, points, to)
                )
        if options:
            self.attach(*max(options, key=lambda option: option[0])[1:])

    def bolt(self, plates: Sequence[MeshedPlate], bolt: Fastener) -> None:
        """It neither bends nor slips, except along a slot: the plates that it grips move as one there."""
        for (first, _), (second, point) in pairwise(_gripped(plates, bolt)):
            self.links.append((first, second))
            x, y, normal = second.surface.axes
            bearing = [x, y] if bolt.slot is None else [np.cross(normal, bolt.slot)]
            face = point - normal * second.thickness / 2
            for at, directions in ((point, [*bearing, normal]), (face, bearing)):
                weights = second.weights(at), first.weights(at)
                for direction in directions:
                    self.constraints.clamp(*weights, direction)

    def pin(self, plates: Sequence[MeshedPlate], pin: Fastener) -> None:
        """The plates turn freely about it. Its force spreads over a ring round the hole, where the plates
        also bear on each other's faces."""
        for (first, _), (second, centre) in pairwise(_gripped(plates, pin)):
            self.links.append((first, second))
            x, y, normal = second.surface.axes
            turns = [math.tau * n / _PIN_POINTS for n in range(_PIN_POINTS)]
            ring = [centre + 0.75 * pin.diameter * (x * math.cos(a) + y * math.sin(a)) for a in turns]
            disc = ring + [(centre + point) / 2 for point in ring[::2]]
            for direction in (x, y):
                self.constraints.tie(_mean(second, disc, direction), _mean(first, disc, direction))
            for point in ring[::2]:
                self.constraints.clamp(second.weights(point), first.weights(point), normal)

    def joined_to(self, plates: Sequence[MeshedPlate]) -> set[MeshedPlate]:
        """These plates, and all that a chain of joints leads to."""
        found, count = set(plates), 0
        while count < len(found):
            count = len(found)
            found.update(*(link for link in self.links if found.intersection(link)))
        return found


def _mean(plate: MeshedPlate, points: list[Array], direction: Array) -> Movement:
    return combined(*((1 / len(points), along(plate.weights(point), direction)) for point in points))


def _gripped(plates: Sequence[MeshedPlate], fastener: Fastener) -> list[tuple[MeshedPlate, Array]]:
    """The plates that it passes squarely through, in order, each with where it crosses the mid-surface."""
    length = float(np.linalg.norm(fastener.end - fastener.start))
    axis, found = (fastener.end - fastener.start) / length, []
    for plate in plates:
        normal = plate.surface.axes[2]
        if not plate.surface.radius and abs(normal @ axis) > 0.99:
            at = float((plate.surface.origin - fastener.start) @ normal / (axis @ normal))
            point = fastener.start + at * axis
            if 0 < at < length and plate.distance(point[None])[0] < _TOUCH:
                found.append((at, plate, point))
    return [(plate, point) for _, plate, point in sorted(found, key=lambda entry: entry[0])]


def _are_lapped(first: MeshedPlate, second: MeshedPlate) -> bool:
    normal = first.surface.axes[2]
    apart = abs((second.surface.origin - first.surface.origin) @ normal)
    return (
        abs(normal @ second.surface.axes[2]) > 0.99
        and apart > (first.thickness + second.thickness) / 2 - _TOUCH
    )


def _joined(
    plate: MeshedPlate, points: Array, to: MeshedPlate, beads: Array, tangents: Array | None = None
) -> NDArray[np.bool_]:
    """Which of these points, on the edge of the plate's mid-surface, are joined to the other plate.

    With the edge's `tangents`, only a weld that runs along the edge counts.
    """
    gaps = np.full(len(points), np.inf)
    reach = _BRIDGED + plate.thickness / 2
    near = ((points > to.box[0] - reach) & (points < to.box[1] + reach)).all(axis=1)
    if near.any():
        gaps[near] = to.distance(points[near])
    joined = gaps < _TOUCH
    bridged = np.flatnonzero(~joined & (gaps < reach))
    if not (len(bridged) and len(beads)):
        return joined
    # From here on, each row is one of those points and each column is a bead.
    starts, runs = beads[:, 0], beads[:, 1] - beads[:, 0]
    lengths, places = np.linalg.norm(runs, axis=1), points[bridged, None]
    at = np.einsum("nij,ij->ni", places - starts, runs) / lengths
    roots = starts + runs * (at / lengths)[..., None]
    beside = np.linalg.norm(roots - places, axis=2) < plate.thickness / 2 + _ROOT
    beside &= (at > -_TOUCH) & (at < lengths + _TOUCH)
    if tangents is not None:
        ways = tangents[bridged]
        beside &= np.abs(ways @ runs.T) > 0.8 * lengths * np.linalg.norm(ways, axis=1)[:, None]
    if beside.any():
        joined[bridged[beside.nonzero()[0][to.distance(roots[beside]) < _ROOT]]] = True
    return joined
