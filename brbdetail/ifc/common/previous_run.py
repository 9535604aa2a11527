"""What an earlier run left in a model, known by its property sets, whole or flattened by another program.

Numbers are remembered as JSON text in mm and world coordinates: no exporter rounds or rescales text.
"""

import json
import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np

from brbdetail.errors import InputError
from brbdetail.frame.meshes import as_point
from brbdetail.frame.model import Member, Point
from brbdetail.ifc.common.placements import Transform
from brbdetail.ifc.common.units_and_entities import MALFORMED, attribute, entities
from brbdetail.project.catalogue.section import Section

PART = "BRB_Part"
"""On every element that we make."""
RESULT = "BRB_Result"
"""On every brace found, and on our assemblies."""
PLACEHOLDER = "BRB_Placeholder"
"""On a brace whose body we have put away."""
CUT = "BRB_Cut"
"""On a beam or column that an opening of ours shortens."""
TYPE = "BRB_Type"
"""On our types, and on the type that keeps a placeholder's body."""
MARKS = "BRB_Marks"
"""On the project: every mark that the job has used."""
OUR_SETS = (PART, RESULT, PLACEHOLDER, CUT, TYPE, MARKS)
NAME_SUFFIX = " (brbdetail)"
"""Ends the name of all that we make, as names outlive property sets."""

NOT_A_BODY = ("Axis", "FootPrint", "Box", "Annotation", "Profile", "CoG", "Clearance", "Lighting")
SAME_POINT = 0.01
"""mm: what writing a coordinate in another unit may cost."""
AT_THE_CUT = 5.0
"""mm: how near a measured end must be to where we cut the beam."""
SAME_SIZE = 0.3
"""mm: what meshing a section may cost."""
_SAME_LEVEL = 100.0
"""mm: enough to tell a column's two ends apart."""
_JOINS = "Joins"
_FLATTENED = re.compile(rf"({'|'.join(OUR_SETS)})\.(.+)")
"""A property's name once a program has moved it out of its set, as Revit does."""


@dataclass(frozen=True)
class Remembered:
    start: Point
    end: Point
    depth_axis: Point
    section: Section
    body_fits: bool
    """Whether the body that we put away would still lie on this axis."""


def placeholder_properties(member: Member, world: Transform) -> dict[str, str]:
    """What `PreviousRun.hidden` needs to give `member` back. `world` is its element's placement, in mm."""
    shape, name, *sizes = (getattr(member.section, item.name) for item in fields(Section))
    return {
        "Axis": json.dumps([member.start, member.end, member.depth_axis]),
        "SectionName": name,
        "Section": json.dumps([shape, *map(float, sizes)]),
        "Placement": json.dumps([[round(part, 9) + 0.0 for part in row] for row in zip(*world, strict=True)]),
    }


def label_text(member: Member) -> str:
    """What `PreviousRun.labelled` needs of one beam or column."""
    return json.dumps([member.guid, member.section.name, member.grade, *_sizes(member.section)])


def joined_properties(labels: Iterable[str]) -> dict[str, str]:
    """From the `label_text` of each beam and column at a brace's ends."""
    return {f"{_JOINS}{number}": text for number, text in enumerate(labels, 1)}


def cut_properties(cuts: list[tuple[Point, Point]]) -> dict[str, str]:
    """What `PreviousRun.uncut` needs: for each end that is cut, where it is now and where it was."""
    return {f"End{number}": json.dumps(cut) for number, cut in enumerate(cuts, 1)}


def has_body(element: Any) -> bool:
    return any(attribute(shape, 1) not in NOT_A_BODY and attribute(shape, 3) for shape in shapes_of(element))


def shapes_of(element: Any) -> list[Any]:
    return entities(getattr(element.Representation, "Representations", None), "IfcRepresentation")


class PreviousRun:
    """`scale` is mm per length unit. Ours are among the property `sets`. Elements are known by STEP id.

    Every property is looked at only if some may be `flattened`.
    """

    def __init__(self, file: Any, scale: float, sets: Iterable[Any], flattened: bool = False) -> None:
        self._file, self._scale = file, scale
        self.sets = [pset for pset in sets if attribute(pset, 2) in OUR_SETS]
        """Every property set of ours, and every property of ours in another's set."""
        self.types: list[Any] = []
        self.bodies: dict[str, Any] = {}
        """The type that keeps each placeholder's body, by the placeholder's GUID."""
        self.placeholders: dict[int, dict[str, Any]] = {}
        self.roles: dict[int, str] = {}
        """Of the parts whose BRB_Part is flattened."""
        self.mark_register = ""
        self.warnings: list[str] = []
        self._cut: dict[int, dict[str, Any]] = {}
        self._recovered: dict[int, Remembered] = {}
        self.labelled_parts: set[int] = set()
        """Those that have their BRB_Part as we wrote it."""
        whole = list(self.sets)
        for name, pset, values in self._flattened() if flattened else ():
            described = self._take(name, pset, values)
            self.roles |= dict.fromkeys(described if name == PART else (), str(values.get("Role", "")))
        for pset in whole:
            described = self._take(pset.Name, pset, {} if pset.Name in (PART, RESULT) else _values(pset))
            self.labelled_parts.update(described if pset.Name == PART else ())
        self.ours = frozenset((*self.labelled_parts, *self.roles))

    def _take(self, name: str, pset: Any, values: dict[str, Any]) -> list[int]:
        """Notes what one set says. Returns the elements that it describes."""
        described = []
        if name == MARKS:
            self.mark_register = str(values.get("Register") or "")
        for user in self._file.get_inverse(pset):
            if name == TYPE and user.is_a("IfcTypeProduct"):
                self.types.append(user)
                if guid := values.get("BodyOf"):
                    self.bodies[guid] = user
            described += [element.id() for element in _described(user)]
        if name in (PLACEHOLDER, CUT):
            (self._cut if name == CUT else self.placeholders).update(dict.fromkeys(described, values))
        return described

    def _flattened(self) -> Iterator[tuple[str, Any, dict[str, Any]]]:
        """Each set of ours that now lies within another: its name, that other, and its values."""
        found: dict[int, list[Any]] = {}
        for item in self._file.by_type("IfcPropertySingleValue"):
            if type(title := attribute(item, 0)) is str and _FLATTENED.match(title):
                for pset in entities(tuple(self._file.get_inverse(item)), "IfcPropertySet"):
                    found.setdefault(pset.id(), []).append(item)
        for number, items in found.items():
            pset = self._file.by_id(number)
            self.sets += [pset] if len(items) == len(pset.HasProperties) else items
            sets: dict[str, dict[str, Any]] = {}
            for item in items:
                name, _, key = item.Name.partition(".")
                if (value := _value(item)) not in (None, ""):
                    sets.setdefault(name, {})[key] = value
            yield from ((name, pset, values) for name, values in sets.items())

    def adopt(self, parts: Iterable[Any]) -> None:
        """Takes these for ours, with their types, though no property says so."""
        new = {part.id() for part in parts} - self.ours - self.placeholders.keys()
        self.ours |= new
        for link in self._file.by_type("IfcRelDefinesByType"):
            if any(element.id() in self.ours for element in entities(link.RelatedObjects, "IfcProduct")):
                self.types += entities(link.RelatingType, "IfcTypeProduct")
        if new:
            self.warnings.append(
                f"{len(new):,} parts from an earlier run have lost their property sets. They were known by "
                "their names and GUIDs, and are replaced. A beam that was cut back for them must reach its "
                "column again, unless the cut is still an opening."
            )

    def adopt_keeper(self, brace: Any, keeper: Any) -> None:
        """Takes a type for the one that keeps this brace's body."""
        self.types.append(keeper)
        self.bodies[brace.GlobalId] = keeper

    def recover(self, brace: Any, was: Remembered) -> None:
        """Takes an element with no body and no BRB_Placeholder for a placeholder."""
        self.placeholders[brace.id()], self._recovered[brace.id()] = {}, was

    def hidden(self, element: Any, world: np.ndarray) -> Remembered | None:
        """The member that a placeholder was, wherever it now is. None if it has a body again."""
        values = self.placeholders.get(element.id())
        if values is None or has_body(element):
            return None
        if element.id() in self._recovered:
            return self._recovered[element.id()]
        try:
            start, end, depth_axis = _numbers(values["Axis"], (3, 3))
            before = np.vstack([_numbers(values["Placement"], (3, 4)), [0, 0, 0, 1]])
            move = world @ np.linalg.inv(before)
            shape, *sizes = json.loads(values["Section"])
            section = Section(shape, str(values.get("SectionName") or ""), *map(float, sizes))
            drawn = self.drawn_axis(element, world)
        except MALFORMED as error:
            raise _damaged(element, PLACEHOLDER) from error
        ends = np.array([start, end])
        moved = ends @ move[:3, :3].T + move[:3, 3]
        # An exporter that bakes coordinates into geometry leaves a placement that says nothing.
        now = np.array(drawn or (ends if _is_blank(element.ObjectPlacement) else moved))
        carried = bool(np.abs(now - moved).max() <= SAME_POINT)
        if np.abs(now - ends).max() > SAME_POINT:
            if carried:
                depth_axis = move[:3, :3] @ depth_axis
            else:
                depth_axis = _turned(depth_axis, end - start, now[1] - now[0])
            start, end = now
        return Remembered(as_point(start), as_point(end), as_point(depth_axis), section, carried)

    def labelled(self, guid: str, section: Section) -> tuple[str, str | None]:
        """The section's name and the grade that a member had in the last run, if it is still that size."""
        name, grade, sizes = self._joined.get(guid, ("", None, None))
        return (name, grade) if sizes and math.dist(sizes, _sizes(section)) < SAME_SIZE else ("", None)

    @cached_property
    def _joined(self) -> dict[str, tuple[str, str | None, list[float]]]:
        found = {}
        for number, values in self.placeholders.items():
            try:
                for key, text in values.items():
                    if key.startswith(_JOINS):
                        guid, name, grade, depth, width, web, flange = json.loads(text)
                        sizes = list(map(float, (depth, width, web, flange)))
                        found[guid] = (str(name), grade and str(grade), sizes)
            except (AttributeError, TypeError, ValueError) as error:
                raise _damaged(self._file.by_id(number), PLACEHOLDER) from error
        return found

    def uncut(self, element: Any, start: Point, end: Point) -> tuple[Point, Point]:
        """A member's ends as they were before we cut it, if an exporter has since made the cut for good."""
        ends = [start, end]
        for text in self._cut.get(element.id(), {}).values():
            try:
                cut, original = _numbers(text, (2, 3))
            except (TypeError, ValueError) as error:
                raise _damaged(element, CUT) from error
            for index, point in enumerate(ends):
                there = math.dist(point[:2], cut[:2]) <= AT_THE_CUT and abs(point[2] - cut[2]) <= _SAME_LEVEL
                if there and math.dist(point, cut) < math.dist(point, original):  # A cut may be very short.
                    ends[index] = as_point(original - cut + point)
        return ends[0], ends[1]

    def drawn_axis(self, element: Any, world: np.ndarray) -> tuple[Point, Point] | None:
        """The ends of the line that we gave the placeholder in place of its body."""
        for shape in shapes_of(element):
            line = shape.Items[0] if shape.RepresentationIdentifier == "Axis" and shape.Items else None
            if line is not None and line.is_a("IfcGeometricSet"):
                line = line.Elements[0]
            if line is not None and line.is_a("IfcPolyline"):
                points = [point.Coordinates for point in line.Points]
            elif line is not None and line.is_a("IfcIndexedPolyCurve"):
                points = line.Points.CoordList
            else:
                continue
            if len(points[0]) == 3 and points[0] != points[-1]:
                ends = np.array([points[0], points[-1]]) * self._scale @ world[:3, :3].T + world[:3, 3]
                return as_point(ends[0]), as_point(ends[1])
        return None


def _described(user: Any) -> list[Any]:
    """The elements that get a property set from `user`. An exporter may have moved the set to their type."""
    if user.is_a("IfcRelDefinesByProperties"):
        return entities(user.RelatedObjects, "IfcProduct")
    if user.is_a("IfcTypeObject"):
        links = user.Types if hasattr(user, "Types") else user.ObjectTypeOf
        return [element for link in links for element in entities(link.RelatedObjects, "IfcProduct")]
    return []


def _values(pset: Any) -> dict[str, Any]:
    singles = entities(pset.HasProperties, "IfcPropertySingleValue")
    return {item.Name: _value(item) for item in singles if item.NominalValue}


def _value(item: Any) -> Any:
    return getattr(item.NominalValue, "wrappedValue", None)


def _sizes(section: Section) -> list[float]:
    return [section.depth, section.width, section.web, section.flange]


def _numbers(text: str, shape: tuple[int, int]) -> np.ndarray:
    numbers = np.array(json.loads(text), dtype=float).reshape(shape)
    if not np.isfinite(numbers).all():
        raise ValueError(text)
    return numbers


def _damaged(element: Any, name: str) -> InputError:
    return InputError(
        f"Property set {name} of {element.is_a()} {element.GlobalId} has been edited and cannot be read. "
        "Delete that set and give the element its body again, or go back to the previous model."
    )


def _is_blank(placement: Any) -> bool:
    if placement is None or not placement.is_a("IfcLocalPlacement"):
        return True
    axes = placement.RelativePlacement
    directions = ((getattr(axes, "Axis", None), (0, 0, 1)), (axes.RefDirection, (1, 0, 0)))
    return not any(axes.Location.Coordinates) and all(
        given is None or tuple(given.DirectionRatios) == default for given, default in directions
    )


def _turned(vector: np.ndarray, old: np.ndarray, new: np.ndarray) -> np.ndarray:
    """`vector`, square to the axis `old`, keeping its angle to the vertical plane when that becomes `new`."""

    def frame(axis: np.ndarray) -> np.ndarray:
        along = axis / np.linalg.norm(axis)
        across = np.cross((0, 0, 1), along) if math.hypot(*along[:2]) > 1e-9 else np.array([0.0, 1.0, 0.0])
        across /= np.linalg.norm(across)
        return np.array([along, across, np.cross(along, across)])

    return frame(new).T @ frame(old) @ vector
