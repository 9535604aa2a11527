"""Finds what our parts run into: the model's elements, and each other.

Boxes come first, and only what is near is read. A floor that repeats is worked out once, because each answer
is kept by the two shapes and where one lies from the other.
"""

from collections.abc import Callable, Collection, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from brbdetail.frame.boxes import near_pairs
from brbdetail.frame.model import Point
from brbdetail.frame.structure import is_steel
from brbdetail.ifc.clash.nearby_elements import Shape, Surroundings
from brbdetail.ifc.clash.solid_overlap import (
    Hits,
    PartPrism,
    Target,
    boxes_around,
    rows_of,
    screened,
    seen_from,
    transform_of,
)
from brbdetail.ifc.common.placements import Transform
from brbdetail.ifc.common.units_and_entities import Entity
from brbdetail.parts.model import Assembly, Instance, Part, Piece

_CAST_IN = ("anchor rod", "plate washer", "shear lug")
_BATCH = 4096


@dataclass(frozen=True)
class Clash:
    instance: Instance
    pieces: tuple[Piece, ...]
    other: Entity | Instance
    point: Point


_Pair = tuple[int, int, Transform, Shape]
"""An instance's index, an element's STEP id, and one solid of that element where it lies."""
_Doubt = tuple[Transform, Shape, list[int]]
"""One solid of an element where it lies, and the solids of an instance that it may reach."""
Excuse = Callable[[Instance, Entity, Sequence[Piece]], bool]
"""Whether an element may run into these pieces of an instance, and so into any fewer of them."""


class Clashes:
    """`ignored` holds the STEP ids of elements that will not show."""

    def __init__(self, around: Surroundings, instances: Sequence[Instance], ignored: Collection[int]) -> None:
        self._around, self._model = around, around.model
        self._instances, self._ignored = instances, ignored
        self._parts: dict[str, list[PartPrism]] = {}
        self._by_mark: dict[str, Target] = {}
        self._targets = [self._target(instance.assembly) for instance in instances]
        self._places = [transform_of(instance.placement) for instance in instances]
        self._rows = rows_of(self._places)
        self._boxes = boxes_around(
            self._rows, np.array([target.box for target in self._targets]).reshape(-1, 2, 3)
        )
        self._answers: dict[Hashable, Hits] = {}

    def with_model(self, cut: Mapping[str, Mapping[int, Instance | None]], excused: Excuse) -> list[Clash]:
        """`cut` gives, by instance, the members that are cut to make room for it, by STEP id.

        What is left of each is tested in its stead, where that is given.
        """
        clashes = []
        for (index, other), doubts in self._doubts(cut).items():
            instance, element = self._instances[index], self._model.file.by_id(other)
            if excused(instance, element, self._pieces(index, doubts)):
                continue
            hits = self._hits_element(index, doubts)
            if hits and (real := self._not_cast_in(index, element, self._confirmed(index, element, hits))):
                clashes.append(self._clash(index, real, element))
        clashes += self._with_cut_members(cut)
        return [clash for clash in clashes if not excused(clash.instance, clash.other, clash.pieces)]

    def _doubts(self, cut: Mapping[str, Collection[int]]) -> dict[tuple[int, int], list[_Doubt]]:
        """By an instance's index and an element's STEP id, where the two may meet."""
        if not self._instances:
            return {}
        cast = self._around.cast_around
        pairs = [
            (index, other, at, shape)
            for index, other in self._around.near(self._boxes)
            if other not in self._ignored
            and other not in cut.get(self._instances[index].id, ())
            and (self._instances[index].assembly.kind == "brace" or other not in cast)
            for at, shape in self._around.body(other)
        ]
        doubts: dict[tuple[int, int], list[_Doubt]] = {}
        for (index, other, at, shape), near in self._suspects(pairs):
            doubts.setdefault((index, other), []).append((at, shape, near))
        return doubts

    def _pieces(self, index: int, doubts: list[_Doubt]) -> list[Piece]:
        pieces, solids = self._instances[index].assembly.pieces, self._targets[index].solids
        return [pieces[solids[solid][0]] for _, _, near in doubts for solid in near]

    def _hits_element(self, index: int, doubts: list[_Doubt]) -> Hits:
        found: Hits = {}
        for at, shape, near in doubts:
            place = seen_from(self._places[index], at)
            key = (self._instances[index].assembly.mark, shape.key, _rounded(place))
            if key not in self._answers:
                self._answers[key] = self._targets[index].hits(near, place, shape.triangles)
            found = self._answers[key] | found
        return found

    def _with_cut_members(self, cut: Mapping[str, Mapping[int, Instance | None]]) -> Iterator[Clash]:
        for index, instance in enumerate(self._instances):
            for number, remains in cut.get(instance.id, {}).items():
                if remains and (hits := self._hits_instance(index, remains)):
                    yield self._clash(index, hits, self._model.file.by_id(number))

    def _hits_instance(self, index: int, other: Instance) -> Hits:
        place = seen_from(self._places[index], transform_of(other.placement))
        key = (self._instances[index].assembly.mark, other.assembly.mark, _rounded(place))
        if key not in self._answers:
            self._answers[key] = self._targets[index].hits_assembly(place, self._target(other.assembly))
        return self._answers[key]

    def _target(self, assembly: Assembly) -> Target:
        if assembly.mark not in self._by_mark:
            self._by_mark[assembly.mark] = Target(assembly, self._solids_of)
        return self._by_mark[assembly.mark]

    def _suspects(self, pairs: list[_Pair]) -> Iterator[tuple[_Pair, list[int]]]:
        """The pairs that a quick test cannot clear, each with the solids in doubt."""
        if not pairs:
            return
        indices, _, ats, shapes = zip(*pairs, strict=True)
        own, other = self._rows[list(indices)], rows_of(ats)
        own[:, 3] -= other[:, 3]
        places = own @ np.linalg.inv(other[:, :3])
        # Of pairs that are alike to the last bit, as on a floor that repeats, the first is tested for all.
        firsts: dict[Hashable, int] = {}
        stand_ins = [
            firsts.setdefault((self._targets[index], shape.key, place.tobytes()), number)
            for number, (index, shape, place) in enumerate(zip(indices, shapes, places, strict=True))
        ]
        tested = list(firsts.values())
        doubts: dict[int, list[int]] = {}
        for start in range(0, len(tested), _BATCH):
            batch = tested[start : start + _BATCH]
            for at, solid in screened(
                [self._targets[indices[number]] for number in batch],
                places[batch],
                np.array([shapes[number].box for number in batch]),
                np.array([shapes[number].outline for number in batch], dtype=object),
            ):
                doubts.setdefault(batch[at], []).append(solid)
        for pair, stand_in in zip(pairs, stand_ins, strict=True):
            if stand_in in doubts:
                yield pair, doubts[stand_in]

    def _not_cast_in(self, index: int, element: Entity, found: Hits) -> Hits:
        """What lies under a base plate is meant to be inside a wall, or a beam or pier of concrete."""
        pieces = self._instances[index].assembly.pieces
        rest = {number: point for number, point in found.items() if pieces[number].part.role not in _CAST_IN}
        if len(rest) < len(found) and element.id() in self._model.members.lines:
            member = self._model.members.member(element)
            return rest if member and not is_steel(member) else found
        return rest if element.is_a("IfcWall") else found

    def with_each_other(self, joined: Collection[tuple[str, str]]) -> list[Clash]:
        """`joined` holds the pairs of a brace and its own gusset, which are made to fit."""
        clashes = []
        for first, second in near_pairs(self._boxes, self._boxes):
            a, b = self._instances[first], self._instances[second]
            if first >= second or (a.id, b.id) in joined or (b.id, a.id) in joined:
                continue
            if hits := self._hits_instance(first, b):
                clashes.append(self._clash(first, hits, b))
        return clashes

    def _solids_of(self, part: Part) -> list[PartPrism]:
        if part.mark not in self._parts:
            # Mortar lies within its casing.
            count = 0 if part.form == "fill" else len(part.prisms)
            self._parts[part.mark] = [PartPrism(part, index) for index in range(count)]
        return self._parts[part.mark]

    def _confirmed(self, index: int, element: Entity, found: Hits) -> Hits:
        """An opening or a cope may leave room after all."""
        triangles = self._around.exact(element.id())
        if triangles is None:
            return found
        world = self._model.members.bodies.places.world(element.ObjectPlacement)
        box = np.array([triangles.min(axis=(0, 1)), triangles.max(axis=(0, 1))])
        target, place = self._targets[index], seen_from(self._places[index], world)
        return target.hits(target.near(place, box), place, lambda: triangles)

    def _clash(self, index: int, found: Hits, other: Entity | Instance) -> Clash:
        instance = self._instances[index]
        pieces = tuple(instance.assembly.pieces[number] for number in sorted(found))
        return Clash(instance, pieces, other, self._places[index].point(found[min(found)].tolist()))


def _rounded(place: Transform) -> tuple[int, ...]:
    """To 0.01 mm over 100 m."""
    x, y, z, origin = place
    return (*[round(part * 1e7) for part in x + y + z], *[round(part * 100) for part in origin])
