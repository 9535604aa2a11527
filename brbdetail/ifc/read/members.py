"""Every beam, column and member of a model: a rough line for each, and measurements on demand."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, lru_cache, partial
from typing import Any

from brbdetail.errors import InputError
from brbdetail.frame.meshes import Axis
from brbdetail.frame.model import Member, Point
from brbdetail.frame.structure import (
    FLATTEST,
    STEEPEST,
    Bar,
    Survey,
    is_named_otherwise,
    is_plate,
    member_along,
)
from brbdetail.frame.vectors import UP, cross, dot, minus, moved, slope, square_to, unit
from brbdetail.ifc.common.caches import method_cache
from brbdetail.ifc.common.placements import direction
from brbdetail.ifc.common.previous_run import PreviousRun
from brbdetail.ifc.common.units_and_entities import MALFORMED, Entity, attribute, entities, unit_factor
from brbdetail.ifc.read.bodies import Bodies, Line, Solid, cut_by, line_of
from brbdetail.ifc.read.element_properties import Labels, first_part, text
from brbdetail.ifc.read.steel.built_up import BuiltUp
from brbdetail.ifc.read.steel.lengthwise import cut_axis, survey
from brbdetail.ifc.read.steel.solids import SteelSolids, steel_solids
from brbdetail.project.catalogue.section import Section
from brbdetail.project.catalogue.shapes import section_named

PHYSICAL = ("IfcBeam", "IfcColumn", "IfcMember", "IfcBuildingElementProxy")
ANALYTICAL = ("IfcStructuralCurveMember",)
_LONGEST = 1e6
"""mm. No member is a kilometre long."""
_FARTHEST = 1e11
"""mm. No site is 100,000 km from its origin."""
_OUR_CUTS = 500.0
"""mm from an end that we cut back within which copes and holes are ours too."""
_NO_SECTION = Section("other", "no section", 1, 1, 1, 1, 0, 1, 1, 1, 1, 1)


class Members:
    def __init__(
        self, file: Any, scale: float, memory: PreviousRun, dangling: tuple[tuple[int, int], ...]
    ) -> None:
        self._radians = unit_factor(file, "PLANEANGLEUNIT") or 1.0
        self.bodies = Bodies(scale, self._radians)
        self.labels = Labels(file)
        self.faults: dict[int, str] = _damaged_products(file, dangling)
        """Why an element could not be read, by its STEP id."""
        self.elements: dict[str, Entity] = {}
        """Those that have been measured, by GUID."""
        self.lines: dict[int, Line] = {}
        """The rough line of each element that `bars` has given, by its STEP id."""
        self.remembered_grades: set[str] = set()
        """GUIDs of the members that have lost their material since the last run, and keep its grade."""
        self.bodiless: list[Entity] = []
        """The elements for which `bars` found no shape."""
        self.plates: set[str] = set()
        """GUIDs of the sloping elements that turned out to be plates."""
        self.survey = method_cache(self._survey)
        self._file, self._memory = file, memory
        self._built_up = BuiltUp(file, self.bodies, self.labels, memory)
        self._steel: dict[str, tuple[SteelSolids, Axis]] = {}
        self._measured: dict[int, Member | None] = {}

    def bars(self, classes: tuple[str, ...]) -> list[Bar]:
        """The elements of these classes that have a shape, but for our own parts."""
        bars = []
        found = {element.id(): (element, kind) for kind in classes for element in self._file.by_type(kind)}
        if classes == PHYSICAL:
            wholes = self._built_up.find([element for element, _ in found.values()])
            found |= {whole.id(): (whole, "IfcMember") for whole in wholes if whole.is_a("IfcElement")}
        left_out = {*self._memory.ours, *self.faults, *self._built_up.claimed}
        for key, (element, kind) in found.items():
            if key in left_out:
                continue
            try:
                if line := self._line(element, key, kind):
                    self.lines[key] = _checked(line)
                    bars.append(Bar(*line, partial(self._bar, element, key)))
                elif kind != "IfcBuildingElementProxy" and not self.labels.parts(element):
                    self.bodiless.append(element)
            except MALFORMED as error:
                if kind != "IfcBuildingElementProxy":
                    self.note_fault(element, error)
        return bars

    def is_part(self, element: Entity) -> bool:
        """Whether it is read as a part of another element."""
        return element.id() in self._built_up.claimed

    def _bar(self, element: Entity, key: int) -> Member | None:
        member = self._member(element, key)
        if member and member.section.shape in ("solid", "other") and is_plate(member):
            self.plates.update([member.guid] if _slopes(member.start, member.end) else [])
            return None
        return member

    def member(self, element: Entity) -> Member | None:
        """One element as it is modelled, before pieces are joined. None where it cannot be measured."""
        return self._member(element, element.id())

    def _member(self, element: Entity, key: int) -> Member | None:
        if key not in self._measured:
            try:
                self._measured[key] = self._measure(element, key)
            except MALFORMED as error:
                self.note_fault(element, error)
                self._measured[key] = None
        return self._measured[key]

    def note_fault(self, element: Entity, error: Exception) -> None:
        ours = type(error) is ValueError and str(error).startswith("it")
        self.faults[element.id()] = str(error) if ours else "its placement or shape is malformed"

    def _line(self, element: Entity, key: int, kind: str) -> Line | None:
        if key in self._memory.placeholders:
            member = self.member(element)
            return (member.start, member.end) if member else None
        if kind in ANALYTICAL:
            return self._edge(element)
        parts = self._built_up.parts.get(key)
        solids = (
            [solid for part in parts for solid in self.bodies.solids(part)]
            if parts
            else self.bodies.solids(element)
        )
        if kind == "IfcBuildingElementProxy" and not self.labels.section_name(element):
            # A proxy may be anything. Unless it is named as a section, only a sloping one is of interest.
            line = line_of(solids) if solids else None
            return line if line and 1000 < abs(line[0][2] - line[1][2]) < 0.98 * math.dist(*line) else None
        return line_of(solids) if solids else None

    def _measure(self, element: Entity, key: int) -> Member:
        guid, name = attribute(element, 0), text(attribute(element, 2))
        if not text(guid):
            raise ValueError("it has no GUID")
        parts = self._built_up.parts.get(key, [])
        others = {attribute(part, 0): part for part in parts if part.id() != key and text(attribute(part, 0))}
        self.elements.update({guid: element, **others})
        member = self._as_modelled(element, key, guid, name, parts)
        return replace(member, also=tuple(sorted(others))) if others else member

    def _as_modelled(self, element: Entity, key: int, guid: str, name: str, parts: list[Entity]) -> Member:
        grades = [self.labels.grade(owner) for owner in (element, *parts)]
        grade = next(
            (one for one in grades if one and not is_named_otherwise(one)), next(filter(None, grades), None)
        )
        if key in self._memory.placeholders:
            was = self._memory.hidden(element, self.bodies.places.world(element[5]).matrix)
            if was is not None:
                return member_along(guid, name, was.start, was.end, was.depth_axis, was.section, grade)
        if element.is_a("IfcStructuralCurveMember"):
            axis, profile_name = self._analytical(element)
        else:
            steel, axis = self._steel[guid] = _measured(self._cut_solids(element, parts))
            profile_name = steel.own[0][1].name if len(steel.own) == 1 else None
        title = text(profile_name) or self.labels.section_name(element)
        if not (title and grade):
            # A re-export may have dropped the profile and the material.
            old_title, old_grade = self._memory.labelled(guid, axis.section)
            if old_grade and not grade:
                self.remembered_grades.add(guid)
            title, grade = title or old_title, grade or old_grade
        section = _named(axis.section, title) if title else axis.section
        start, end = self._memory.uncut(element, *_checked((axis.start, axis.end)))
        return member_along(guid, name, start, end, axis.depth_axis, section, grade)

    def _cut_solids(self, element: Entity, parts: list[Entity]) -> list[Solid]:
        """Its solids with the user's openings. Parts of another material than steel are left out."""
        steel = [part for part in parts if not is_named_otherwise(self.labels.grade(part) or "")]
        solids = []
        for part in steel or parts or [element]:
            owners = {part.id(), element.id()} if element not in parts else {part.id()}
            openings = (opening for owner in sorted(owners) for opening in self._openings.get(owner, ()))
            tools = [partial(self.bodies.solids, opening) for opening in openings]
            solids += [cut_by(solid, (), tools) for solid in self.bodies.solids(part)]
        if not solids:
            raise ValueError("it has no body")
        return solids

    @cached_property
    def _openings(self) -> dict[int, list[Entity]]:
        found: dict[int, list[Entity]] = {}
        for link in self._file.by_type("IfcRelVoidsElement"):
            for owner in entities(attribute(link, 4), "IfcElement"):
                openings = entities(attribute(link, 5), "IfcElement")
                theirs = (opening for opening in openings if opening.id() not in self._memory.ours)
                found.setdefault(owner.id(), []).extend(theirs)
        return found

    def _survey(self, guid: str) -> Survey:
        """Of a member that has been measured. It is slow, so it is kept for those that a gusset may meet."""
        element = self.elements[guid]
        member = None if self.is_part(element) else self.member(element)
        if member is None or guid not in self._steel:
            return Survey()
        steel, axis = self._steel[guid]
        doubts = [
            axis.doubt,
            "has solids around or inside its steel, which are taken for fireproofing or concrete"
            * steel.covered,
        ]
        grades = {self.labels.grade(part) for part in self._built_up.parts.get(element.id(), ())}
        if len({grade for grade in grades if grade and not is_named_otherwise(grade)}) > 1:
            doubts.append(f"has parts of several steels, and is all taken to be {member.grade}")
        try:
            axes, changes = survey(steel, axis, slope(member.start, member.end) > STEEPEST)
        except MALFORMED:
            axes, changes = [], []
            doubts.append("has a cut that cannot be followed, and is taken to be whole")
        lengths = (
            member_along(guid, member.name, one.start, one.end, one.depth_axis, one.section, member.grade)
            for one in axes
        )
        ours = [
            end
            for end in (axis.start, axis.end)
            if end not in self._memory.uncut(element, axis.start, axis.end)
        ]
        return Survey(
            tuple(replace(one, also=member.also) for one in lengths),
            tuple(
                one
                for one in changes
                if all(math.dist(one.start, end) + math.dist(one.end, end) > 2 * _OUR_CUTS for end in ours)
            ),
            tuple(filter(None, doubts)),
        )

    def _edge(self, element: Entity) -> Line | None:
        shapes = element.Representation.Representations if element.Representation else ()
        edge = next((item for shape in shapes for item in shape.Items if item.is_a("IfcEdge")), None)
        if edge is None:
            return None
        edge = getattr(edge, "EdgeElement", edge)
        places = self.bodies.places
        world = places.world(element.ObjectPlacement)
        start, end = (world.point(places.point(vertex.VertexGeometry)) for vertex in (edge[0], edge[1]))
        return start, end

    def _analytical(self, element: Entity) -> tuple[Axis, str | None]:
        """A profile's y axis is the member's local z, and its cardinal point lies on the line."""
        start, end = _checked(self._edge(element))
        along = unit(minus(end, start))
        world = self.bodies.places.world(element.ObjectPlacement)
        profile, local_z, turn, cardinal = self._assigned_profile(element)
        up = square_to(world.vector(local_z) if local_z else UP, along)
        up = unit(up if dot(up, up) > 1e-6 else square_to((1.0, 0.0, 0.0), along))
        up = moved(moved(up, up, math.cos(turn) - 1), cross(along, up), math.sin(turn))
        if profile is None:
            return Axis(start, end, up, _catalogued(self.labels.section_name(element))), None
        shape = self.bodies.profiles.get(profile)
        across, measured = cross(up, along), shape.measured
        if cardinal is not None and cardinal in range(1, 10):
            x0, y0, x1, y1 = shape.outline.bounds
            row, place = divmod(cardinal - 1, 3)
            x, y = (
                measured.centroid[0] - x0 - place * (x1 - x0) / 2,
                measured.centroid[1] - y0 - row * (y1 - y0) / 2,
            )
            start, end = (moved(moved(point, across, x), up, y) for point in (start, end))
        depth_axis = moved(moved((0.0, 0.0, 0.0), across, measured.depth_axis[0]), up, measured.depth_axis[1])
        return Axis(start, end, depth_axis, measured.section), profile.ProfileName

    def _assigned_profile(self, element: Entity) -> tuple[Entity | None, Point | None, float, int | None]:
        """An analytical member's profile, local z axis, turn about its line and cardinal point."""
        for link in element.HasAssociations:
            if link.is_a() != "IfcRelAssociatesProfileProperties":
                continue
            profile, facing = link.RelatingProfileProperties.ProfileDefinition, link.ProfileOrientation
            if facing is None or facing.is_a("IfcDirection"):
                return profile, facing and direction(facing, UP), 0.0, None
            return profile, None, facing.wrappedValue * self._radians, None
        material = self.labels.material(element)
        profile = getattr(material and first_part(material), "Profile", None)
        local_z = getattr(element, "Axis", None)
        return profile, local_z and direction(local_z, UP), 0.0, getattr(material, "CardinalPoint", None)


def _slopes(start: Point, end: Point) -> bool:
    return FLATTEST <= slope(start, end) <= STEEPEST


def _measured(solids: list[Solid]) -> tuple[SteelSolids, Axis]:
    """A brace's end fittings count in its length, since they show how near it comes to its joints."""
    steel = steel_solids(solids)
    axis = cut_axis(steel)
    if steel.fittings and _slopes(axis.start, axis.end):
        along, size = unit(minus(axis.end, axis.start)), max(axis.section.depth, axis.section.width)
        ends = (minus(end, axis.start) for fitting in steel.fittings for end in line_of([fitting]))
        reach = [dot(end, along) for end in ends if math.hypot(*square_to(end, along)) < size]
        reach += [0, math.dist(axis.start, axis.end)]
        start, end = (moved(axis.start, along, at) for at in (min(reach), max(reach)))
        axis = axis._replace(start=start, end=end)
    return steel, axis


@lru_cache(maxsize=1024)
def _named(section: Section, name: str) -> Section:
    return replace(section, name=name)


def _catalogued(name: str) -> Section:
    try:
        return section_named(name)
    except InputError:
        return _NO_SECTION


def _checked(line: Line | None) -> Line:
    if line is None or (length := math.dist(*line)) < 1e-3:
        raise ValueError("it has zero length")
    if not (length < _LONGEST and math.hypot(*line[0]) < _FARTHEST):
        raise ValueError("its length or position is beyond any building's")
    return line


def _damaged_products(file: Any, dangling: tuple[tuple[int, int], ...]) -> dict[int, str]:
    """The parser blanks a reference to nothing, and a blank placement would misplace a member."""
    faults = {}
    seen: set[int] = set()
    for user, missing in dangling:
        for product in _products_using(file, file.by_id(user), seen):
            faults[product.id()] = f"its entity #{user} refers to #{missing}, which is not in the file"
    return faults


def _products_using(file: Any, entity: Entity, seen: set[int]) -> Iterator[Entity]:
    if entity.is_a("IfcProduct"):
        if entity.ObjectPlacement is None or entity.Representation is None:
            yield entity
        return
    waiting = [entity]
    while waiting:
        entity = waiting.pop()
        if entity.is_a("IfcProduct"):
            yield entity
        elif entity.id() not in seen and any(entity.is_a(kind) for kind in _GEOMETRY):
            seen.add(entity.id())
            # A representation that has lost only its context still has its shape.
            if not (entity.is_a("IfcRepresentation") and entity[0] is None and entity[3]):
                waiting += file.get_inverse(entity)


_GEOMETRY = (
    "IfcObjectPlacement",
    "IfcRepresentationItem",
    "IfcProfileDef",
    "IfcRepresentation",
    "IfcRepresentationMap",
    "IfcProductRepresentation",
)
