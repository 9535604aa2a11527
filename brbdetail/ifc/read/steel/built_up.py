"""Members that are several elements: a body that is on parts, or a section welded from separate plates."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from brbdetail.frame.boxes import close_pairs
from brbdetail.frame.diagonals import groups
from brbdetail.frame.structure import is_named_otherwise
from brbdetail.frame.vectors import between, dot, minus, moved, square_to, unit
from brbdetail.ifc.common.previous_run import PreviousRun
from brbdetail.ifc.common.units_and_entities import MALFORMED, Entity
from brbdetail.ifc.read.bodies import Bodies, Body, Extrusion, Line, Solid, axis_of, line_of
from brbdetail.ifc.read.element_properties import Labels
from brbdetail.ifc.read.steel.slices import Block, axes_along

BARS = ("IfcBeam", "IfcColumn", "IfcMember")
_PLATES = ("IfcPlate", "IfcBuildingElementPart")
_SHORTEST = 900.0
_WIDEST = 1500.0
"""mm between the middles of two plates of one section."""
_THICKEST = 150.0
_MOST_PLATES = 40
_TOUCHING = 1.0
_PARALLEL = math.cos(math.radians(3))


class _Strip(NamedTuple):
    element: Entity
    solid: Solid
    line: Line
    width: float


def is_bar(element: Entity) -> bool:
    return any(element.is_a(kind) for kind in BARS)


class BuiltUp:
    def __init__(self, file: Any, bodies: Bodies, labels: Labels, memory: PreviousRun) -> None:
        self._file, self._bodies, self._labels, self._memory = file, bodies, labels, memory
        self._strip_width = cache(_strip_width)
        self.parts: dict[int, list[Entity]] = {}
        """The elements that hold each such member's body, by the STEP id of the one that it is known by."""
        self.claimed: set[int] = set()
        """Those that are read only as a part of another."""

    def find(self, members: Sequence[Entity]) -> list[Entity]:
        """Looks among `members` and the plates. Returns the elements that such members are known by."""
        hidden = [self._file.by_id(key) for key in self._memory.placeholders]
        for whole in (*members, *self._file.by_type("IfcElementAssembly")):
            if self._labels.parts(whole) and whole.id() not in self._memory.ours:
                self._take_parts(whole)
        plates = [item for kind in _PLATES for item in self._file.by_type(kind)]
        strips = [strip for element in (*members, *plates) if (strip := self._strip(element))]
        pairs = close_pairs([strip.line for strip in strips], _WIDEST) if len(strips) > 2 else []
        for group in groups(
            strips, (pair for pair in pairs if _are_welded(strips[pair[0]], strips[pair[1]]))
        ):
            if len(group) > 2 and self._is_member(group):
                group.sort(key=lambda strip: (-round(math.dist(*strip.line), -1), str(strip.element[0])))
                elements = [strip.element for strip in group]
                self._claim(self._known_by(elements), elements)
        return [*map(self._file.by_id, self.parts), *hidden]

    def _claim(self, whole: Entity, parts: list[Entity]) -> None:
        self.parts[whole.id()] = parts
        self.claimed.update(part.id() for part in parts if part.id() != whole.id())

    def _solids(self, element: Entity) -> list[Solid] | None:
        with suppress(*MALFORMED):
            return self._bodies.solids(element)
        return None

    def _take_parts(self, whole: Entity) -> None:
        """Parts that are members themselves are read as such, and an assembly's plates may be anything."""
        parts = [part for part in self._leaves(whole, 0) if part.id() not in self._memory.ours]
        hidden = self._memory.placeholders
        if not parts or self._solids(whole) != []:
            return
        if whole.id() in hidden:
            self._claim(whole, [part for part in parts if part.id() in hidden])
        elif whole.is_a("IfcElementAssembly"):
            if all(part.is_a("IfcBuildingElementPart") for part in parts):
                self._claim(whole, parts)
        elif not any(map(is_bar, parts)):
            self._claim(whole, parts)

    def _leaves(self, whole: Entity, depth: int) -> Iterator[Entity]:
        for part in self._labels.parts(whole) if depth < 3 else ():
            if self._labels.parts(part) and self._solids(part) == []:
                yield from self._leaves(part, depth + 1)
            elif part.is_a("IfcElement"):
                yield part

    def _strip(self, element: Entity) -> _Strip | None:
        key = element.id()
        if key in self.claimed or key in self._memory.ours:
            return None
        try:
            solids = self._bodies.solids(element)
            if len(solids) != 1 or not (width := self._strip_width(solids[0][1])):
                return None
            line, labels = line_of(solids), self._labels
            if labels.other_use(element) or is_named_otherwise(labels.grade(element) or ""):
                return None
        except MALFORMED:
            return None
        return _Strip(element, solids[0], line, width) if _SHORTEST < math.dist(*line) < 1e6 else None

    def _is_member(self, group: list[_Strip]) -> bool:
        """An I or a box. Any other section of one assembly's plates is a member too, if only to be named."""
        wholes = {whole and whole.id() for whole in (self._labels.whole(strip.element) for strip in group)}
        with suppress(*MALFORMED):
            shape = (
                axis_of([strip.solid for strip in group]).section.shape
                if len(group) <= _MOST_PLATES
                else "solid"
            )
            return shape in ("I", "box") or (shape != "solid" and len(wholes) == 1 and None not in wholes)
        return False

    def _known_by(self, plates: list[Entity]) -> Entity:
        """Their assembly, if they are the only member in it; or else the first of them."""
        whole, own = self._labels.whole(plates[0]), {plate.id() for plate in plates}
        if whole is None or not whole.is_a("IfcElement") or self._solids(whole) != []:
            return plates[0]
        parts = self._labels.parts(whole)
        alone = not any(is_bar(part) or self._strip(part) for part in parts if part.id() not in own)
        return whole if alone and own <= {part.id() for part in parts} else plates[0]


def _strip_width(body: Body) -> float:
    """Of a long flat plate; 0 for anything else. Most members are ruled out by their profile alone."""
    if isinstance(body, Extrusion) and abs(body.sweep[2]) > _THICKEST and not body.profile.has_four_sides:
        return 0.0
    offsets = body.mesh.points - body.mesh.points.mean(axis=0)
    thickness, width, length = np.sort(np.ptp(offsets @ np.linalg.eigh(offsets.T @ offsets)[1], axis=0))
    return float(width) if thickness < min(width / 3, _THICKEST) and length > 2 * width else 0.0


def _are_welded(a: _Strip, b: _Strip) -> bool:
    """Whether two plates run side by side, and touch."""
    start, end = a.line
    along = unit(minus(end, start))
    apart = math.hypot(*square_to(minus(between(*b.line), start), along))
    if abs(dot(along, unit(minus(*b.line)))) < _PARALLEL or apart > 0.7 * (a.width + b.width):
        return False
    low, high = sorted(dot(minus(point, start), along) for point in b.line)
    low, high = max(low, 0), min(high, math.dist(start, end))
    if high - low < min(math.dist(start, end), math.dist(*b.line)) / 2:
        return False
    with suppress(*MALFORMED):
        axes = axes_along(axis_of([a.solid]))
        z = dot(minus(moved(start, along, low + 0.503 * (high - low)), axes.origin), axes.z)
        return bool(Block(a.solid, axes).at(z).distance(Block(b.solid, axes).at(z)) < _TOUCHING)
    return False
