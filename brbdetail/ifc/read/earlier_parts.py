"""Knows an earlier run's parts, and their braces, in a model that has lost our property sets.

A casing that is not known for ours would be read as a brace, and get a second BRB inside it.
"""

import math
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain
from typing import Any, get_args

from brbdetail.errors import InputError
from brbdetail.frame.boxes import close_pairs, line_boxes, near_pairs
from brbdetail.frame.vectors import UP, between, minus, moved, square_to, unit
from brbdetail.ifc.common.previous_run import NAME_SUFFIX, PreviousRun, Remembered, has_body
from brbdetail.ifc.common.units_and_entities import MALFORMED, Entity, attribute, entities, unit_factor
from brbdetail.ifc.read.bodies import Bodies, Line, axis_of, line_of
from brbdetail.ifc.read.element_properties import describe
from brbdetail.ifc.step.entities import derived_guid
from brbdetail.parts.model import Role
from brbdetail.project.catalogue.section import round_section

_BARS = ("IfcMember", "IfcBeam", "IfcColumn", "IfcBuildingElementProxy")
_ROLES = "|".join((*get_args(Role), "weld", "beam cut", "column cut", "connection"))
_HASHED = "[A-Z]{1,3}-(?:[2-9A-HJ-NP-Z]{4}){1,2}"
"""A mark of the first release, whose names had no suffix."""
_SUFFIX = re.escape(NAME_SUFFIX)
_MARKED = re.compile(
    rf"{_SUFFIX}|\b(?i:{_ROLES}|restrained brace)(?: at)? {_HASHED}\b"
    rf"|\n(?:{_ROLES}|BRB (?:connection|beam joint|column base)) [A-Z]{{1,3}}\d+(?:-W\d+)?$"
)
_CASING = re.compile(rf"\bCasing \S+{_SUFFIX}|\b[Cc]asing {_HASHED}\b|\ncasing [A-Z]{{1,3}}\d+$")
_LONGEST_CUT = 2500.0
_WIDEST_BAY = 30_000.0
_FLATTENED = re.compile(rb"'BRB_\w+\.")
_PAST_CASING = 500.0
"""mm. A line taken from a casing is carried on so far towards each joint."""
_ON_AXIS = 400.0
"""mm by which a brace as drawn may miss its casing's ends: it may aim at the top of steel."""
_ANY_BAR = round_section("", 100.0, 5.0)
"""For a placeholder whose section is forgotten. Only its line matters."""


def previous_run_in(file: Any, scale: float, sets: Iterable[Entity], text: bytes | None) -> PreviousRun:
    """`text` is the file's, if it is known."""
    memory = PreviousRun(file, scale, sets, flattened=text is None or bool(_FLATTENED.search(text)))
    bars = {
        guid: bar for kind in _BARS for bar in file.by_type(kind) if type(guid := attribute(bar, 0)) is str
    }
    braces = {
        casing.id(): bar
        for guid, bar in bars.items()
        if (casing := bars.get(derived_guid(f"{guid}/brace/casing"))) is not None
    }
    casings = [
        bar
        for bar in bars.values()
        if (key := bar.id()) not in memory.labelled_parts
        and (key in braces or memory.roles.get(key) == "casing" or _CASING.search(_words(bar)))
    ]
    if casings:
        bodies = Bodies(scale, unit_factor(file, "PLANEANGLEUNIT") or 1.0)
        axes = {casing.id(): _axis(bodies, casing) for casing in casings}
        memory.adopt(_unlabelled_parts(file, casings, chain(_keys(braces, axes), _frame_keys(bodies, bars))))
        others = [bar for bar in bars.values() if bar.id() not in memory.ours]
        _Recovery(file, bodies, memory, others).run(axes, braces)
    return memory


def _words(element: Entity) -> str:
    """Its Name, then its ObjectType and Tag, which together read as our names do."""
    return f"{attribute(element, 2)}\n{attribute(element, 4)} {attribute(element, 7)}"


def _with_guid(file: Any, key: str, kind: str) -> list[Entity]:
    try:
        return entities(file.by_guid(derived_guid(key)), kind)
    except RuntimeError:
        return []


def _axis(bodies: Bodies, casing: Entity) -> Line | None:
    try:
        axis = axis_of(bodies.solids(casing))
    except MALFORMED:
        return None
    return _sloping((axis.start, axis.end))


def _keys(braces: dict[int, Entity], axes: dict[int, Line | None]) -> Iterator[str]:
    """What the GUIDs of these braces' assemblies derive from. Any two neighbours may share a gusset."""
    guids = {key: brace.GlobalId for key, brace in braces.items()}
    for guid in guids.values():
        yield from (f"{guid}/brace{piece}" for piece in ("", "/mortar", "/core plate"))
    middles = sorted((guids[key], between(*axis)) for key, axis in axes.items() if axis and key in guids)
    near = close_pairs([(middle, middle) for _, middle in middles], _WIDEST_BAY)
    pairs = (f"{middles[first][0]}-{middles[second][0]}" for first, second in near)
    yield from (
        f"{name}-{end}/connection" for name in (*guids.values(), *pairs) for end in ("lower", "upper")
    )


def _frame_keys(bodies: Bodies, bars: dict[str, Entity]) -> Iterator[str]:
    """The same for a base under any member, and for a joint and its cuts between any two that meet."""
    lines = {}
    for guid, bar in bars.items():
        with suppress(*MALFORMED):
            lines[guid] = line_of(bodies.solids(bar))
    yield from (f"{guid}-base/base" for guid in lines)
    guids, ends = list(lines), list(lines.values())
    for i, j in near_pairs(line_boxes(ends, _LONGEST_CUT), line_boxes(ends)):
        beam, column = guids[i], guids[j]
        for end in ("start", "end"):
            yield from (
                f"{beam}-{column}-{end}/{key}"
                for key in ("joint", f"beam cut {beam}", f"column cut {column}")
            )


def _unlabelled_parts(file: Any, casings: list[Entity], keys: Iterable[str]) -> list[Entity]:
    """By name, by ObjectType and Tag, by derived GUID, or as the parts of an assembly that is so known."""
    found = [*casings, *(item for item in file.by_type("IfcElement") if _MARKED.search(_words(item)))]
    found += [item for key in keys for item in _with_guid(file, key, "IfcElement")]
    known = {element.id() for element in found}
    for link in file.by_type("IfcRelAggregates"):
        parts = entities(link.RelatedObjects, "IfcElement")
        for whole in entities(link.RelatingObject, "IfcElementAssembly"):
            if whole.id() in known or (parts and all(part.id() in known for part in parts)):
                found += [whole, *parts]
    return found


class _Recovery:
    """Finds the brace that each casing stands in for. `others` are the user's own members."""

    def __init__(self, file: Any, bodies: Bodies, memory: PreviousRun, others: list[Entity]) -> None:
        self._file, self._bodies, self._memory, self._others = file, bodies, memory, others
        self._lines = {bar.id(): line for bar in others if (line := self._line(bar))}

    def run(self, axes: dict[int, Line | None], braces: dict[int, Entity]) -> None:
        """Both are by the casing's STEP id. `braces` are those from whose GUIDs their casings' derive."""
        for key, axis in axes.items():
            casing, brace = self._file.by_id(key), braces.get(key) or next(self._along(axis), None)
            if brace is None or not self._recover(brace, axis):
                raise InputError(
                    f"{describe(casing)} is the casing of a BRB from an earlier run, and the brace that it "
                    "stood in for cannot be found: a program that drops our property sets may drop the "
                    "brace's line too. Export your own model again, without our parts, and link "
                    "connections.ifc to see them. Or draw the brace again, or delete its BRB."
                )
        for bar in self._others:  # A crossing brace that was dropped has no casing, but its body was kept.
            if _with_guid(self._file, f"{bar.GlobalId}/placeholder", "IfcTypeProduct"):
                self._recover(bar, None)

    def _recover(self, brace: Entity, casing: Line | None) -> bool:
        """Whether the brace now has a line."""
        memory, drawn = self._memory, self._lines.get(brace.id())
        for keeper in _with_guid(self._file, f"{brace.GlobalId}/placeholder", "IfcTypeProduct"):
            memory.adopt_keeper(brace, keeper)
        if has_body(brace) or brace.id() in memory.placeholders:
            return True
        if (line := drawn or casing) is None:
            return False
        along = unit(minus(line[1], line[0]))
        past = 0.0 if drawn else _PAST_CASING
        start, end = moved(line[0], along, -past), moved(line[1], along, past)
        memory.recover(brace, Remembered(start, end, unit(square_to(UP, along)), _ANY_BAR, bool(drawn)))
        return True

    def _along(self, axis: Line | None) -> Iterator[Entity]:
        for key, (start, end) in self._lines.items() if axis else ():
            assert axis
            along, middle = unit(minus(end, start)), between(*axis)
            misses = (math.hypot(*square_to(minus(point, start), along)) for point in axis)
            if math.dist(middle, between(start, end)) < math.dist(*axis) / 4 and max(misses) < _ON_AXIS:
                yield self._file.by_id(key)

    def _line(self, bar: Entity) -> Line | None:
        """From its body, what we remembered of it, or its Axis."""
        try:
            if has_body(bar):
                return _sloping(line_of(self._bodies.solids(bar)))
            world = self._bodies.places.world(bar.ObjectPlacement).matrix
            if was := self._memory.hidden(bar, world):
                return was.start, was.end
            return _sloping(self._memory.drawn_axis(bar, world))
        except MALFORMED:
            return None


def _sloping(line: Line | None) -> Line | None:
    return line if line and math.dist(line[0][:2], line[1][:2]) > 1 and line[0][2] != line[1][2] else None
