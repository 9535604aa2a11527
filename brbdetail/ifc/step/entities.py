"""New IFC entities as STEP text (ISO 10303-21).

Text is some ten times quicker than IfcOpenShell's entity API, serves both output files, and leaves the open
model untouched. An entity is known by its reference, "#12".
"""

import binascii
import hashlib
import re
from collections.abc import Callable, Container, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from brbdetail.frame.model import Point
from brbdetail.frame.vectors import cross
from brbdetail.ifc.common.caches import method_cache
from brbdetail.ifc.step.escapes import escape
from brbdetail.parts.model import Placement
from brbdetail.version import __version__

LONGEST_LABEL = 255
FILE_END = "ENDSEC;\nEND-ISO-10303-21;\n"
_PROGRAM = f"brbdetail - brbdetail - {__version__}"
_VIEWS = {"IFC2X3": "CoordinationView_V2.0", "IFC4": "ReferenceView_V1.2", "IFC4X3": "ReferenceView"}
_GUID_DIGITS = bytes.maketrans(
    b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/",
    b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$",
)
_QUANTITIES = {
    "IFCLENGTHMEASURE": "IFCQUANTITYLENGTH",
    "IFCAREAMEASURE": "IFCQUANTITYAREA",
    "IFCVOLUMEMEASURE": "IFCQUANTITYVOLUME",
    "IFCMASSMEASURE": "IFCQUANTITYWEIGHT",
}
_QUANTITY_FIGURES = 7
_HASHER = hashlib.blake2b(digest_size=16)
"""A copy of it is quicker to make than a new one."""
_UNPRINTABLE = re.compile(r"[^ -~]+")


def derived_guid(key: str) -> str:
    """The same key always gives the same GlobalId."""
    hasher = _HASHER.copy()
    hasher.update(key.encode("utf-8", "replace"))
    return binascii.b2a_base64(b"\0\0" + hasher.digest())[2:24].translate(_GUID_DIGITS).decode()


def text(value: str) -> str:
    plain = value.replace("\\", "\\\\").replace("'", "''")
    if plain.isascii() and plain.isprintable():
        return f"'{plain}'"
    return f"'{_UNPRINTABLE.sub(lambda run: escape(run[0]), plain)}'"


def label(value: str) -> str:
    return text(value[:LONGEST_LABEL]) if value else "$"


def real(value: float, figures: int = 12) -> str:
    digits = f"{value + 0.0:.{figures}G}"
    if "." in digits:
        return digits
    return digits.replace("E", ".E") if "E" in digits else digits + "."


def listed(items: Iterable[str]) -> str:
    return f"({','.join(items)})"


def encoded(lines: str) -> bytes:
    """Ours are ASCII. What is taken from the model was read as Latin-1, and so goes back as it came."""
    return lines.encode("latin-1", "replace")


def file_header(schema: str, name: str, date: str, program: str = _PROGRAM) -> str:
    """Of a new file, up to its first entity. `schema` is IFC2X3, IFC4 or IFC4X3.

    buildingSMART's header policy wants `program` to read "Company - Application - Version".
    """
    return (
        f"ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('ViewDefinition [{_VIEWS[schema]}]'),'2;1');\n"
        f"FILE_NAME({text(name)},'{date}',(''),(''),'{program}','{program}','');\n"
        f"FILE_SCHEMA(('{'IFC4X3_ADD2' if schema == 'IFC4X3' else schema}'));\nENDSEC;\nDATA;\n"
    )


class Measure(NamedTuple):
    """A number in N, mm and kg, with its IFC type."""

    type: str
    value: float


Value = str | bool | int | Measure


@dataclass(frozen=True)
class Unit:
    size: float
    """In N, mm and kg."""
    reference: Callable[[], str] = lambda: "$"
    """Writes the unit, where the project does not name it. One that nothing uses is never written."""


_NO_UNIT = Unit(1.0)


class Step:
    """`units` is by measure type. `taken` holds the model's GlobalIds; `renewed` maps those of our elements
    that keep their STEP id, because the user has linked something to them."""

    def __init__(self, schema: str, first_id: int, taken: Container[str], renewed: Mapping[str, int]) -> None:
        self.schema, self.legacy = schema, schema == "IFC2X3"
        self.curve_type = "GeometricCurveSet" if self.legacy else "Curve3D"
        """The representation type of a line in space."""
        self.lines: list[str] = []
        self.units: dict[str, Unit] = {}
        self.history = "$"
        self._first = self._next = first_id
        self._reused = 0
        self._taken = taken
        self._renewed = renewed
        self._shared: dict[str, str] = {}
        # These repeat so often that each is worked out once.
        self.length = method_cache(self._length)
        self.point = method_cache(self._point)
        self.direction = method_cache(self._direction)
        self._turn = method_cache(self._new_turn)
        self._property = method_cache(self._new_property)
        self._quantity = method_cache(self._new_quantity)

    @property
    def count(self) -> int:
        """Of the entities written."""
        return self._next - self._first + self._reused

    @cached_property
    def origin(self) -> str:
        """Axes that are neither moved nor turned."""
        return self.axes(Placement())

    def take(self) -> bytes:
        """Empties `lines` into one block for a file, which takes half the memory."""
        block = encoded("".join(self.lines))
        self.lines.clear()
        return block

    def since_ifc4(self, attributes: str) -> str:
        """Trailing attributes that IFC2X3 does not have."""
        return "" if self.legacy else f",{attributes}"

    def add(self, entity: str) -> str:
        reference = f"#{self._next}"
        self._next += 1
        self.lines.append(f"{reference}={entity};\n")
        return reference

    def shared(self, entity: str) -> str:
        """One entity for everything that is written alike."""
        reference = self._shared.get(entity)
        if reference is None:
            reference = self._shared[entity] = self.add(entity)
        return reference

    def rooted(self, kind: str, key: str, attributes: str) -> str:
        """An entity with a GlobalId made from `key`. `attributes` begin with its Name."""
        guid = derived_guid(key)
        if guid in self._renewed:
            reference = f"#{self._renewed[guid]}"
            self._reused += 1
        else:
            while guid in self._taken:
                guid = derived_guid(guid)
            reference = f"#{self._next}"
            self._next += 1
        self.lines.append(f"{reference}={kind}('{guid}',{self.history},{attributes});\n")
        return reference

    def placed_shape(self, placement: str, representation: str) -> str:
        """Adds both entities and their IfcProductDefinitionShape in one step, as every part needs the three.

        Returns a product's ObjectPlacement and Representation.
        """
        at = self._next
        self._next = at + 3
        first, second, third = f"#{at}", f"#{at + 1}", f"#{at + 2}"
        self.lines.append(
            f"{first}={placement};\n{second}={representation};\n"
            f"{third}=IFCPRODUCTDEFINITIONSHAPE($,$,({second}));\n"
        )
        return f"{first},{third}"

    def _length(self, mm: float) -> str:
        return real(round(mm, 7) / self.units["IFCLENGTHMEASURE"].size)

    def _point(self, point: tuple[float, ...]) -> str:
        return self.shared(f"IFCCARTESIANPOINT(({','.join(map(self.length, point))}))")

    def _direction(self, vector: Point) -> str:
        return self.shared(f"IFCDIRECTION({listed([real(round(part, 12)) for part in vector])})")

    def _new_turn(self, x: Point, y: Point) -> str:
        return f"{self.direction(cross(x, y))},{self.direction(x)}"

    def axes(self, placement: Placement) -> str:
        return self.axes_at(placement.origin, placement.x, placement.y)

    def axes_at(self, origin: Point, x: Point, y: Point) -> str:
        return self.shared(f"IFCAXIS2PLACEMENT3D({self.point(origin)},{self._turn(x, y)})")

    def property_set(self, name: str, key: str, values: Mapping[str, Value | None]) -> str:
        """Values that are None or empty text are left out."""
        made = [self._property(title, value) for title, value in values.items() if value not in (None, "")]
        return self.rooted("IFCPROPERTYSET", f"{key}/{name}", f"'{name}',$,{listed(made)}")

    def describe(self, objects: Iterable[str], definition: str, key: str) -> None:
        """Attaches a property set or a set of quantities."""
        self.rooted("IFCRELDEFINESBYPROPERTIES", f"{key}/defines", f"$,$,{listed(objects)},{definition}")

    def attach(self, objects: Iterable[str], name: str, key: str, values: Mapping[str, Value | None]) -> None:
        self.describe(objects, self.property_set(name, key, values), f"{key}/{name}")

    def quantities(self, name: str, key: str, values: Mapping[str, Measure]) -> str:
        items = listed(map(self._quantity, values, values.values()))
        method = "'BaseQuantities'" if name.endswith("BaseQuantities") else "$"
        return self.rooted("IFCELEMENTQUANTITY", f"{key}/quantities", f"'{name}',$,{method},{items}")

    def _new_quantity(self, title: str, measure: Measure) -> str:
        unit, formula = self.units[measure.type], self.since_ifc4("$")
        number = real(measure.value / unit.size, _QUANTITY_FIGURES)
        return self.shared(f"{_QUANTITIES[measure.type]}('{title}',$,{unit.reference()},{number}{formula})")

    def _new_property(self, name: str, value: Value) -> str:
        unit = "$"
        if isinstance(value, Measure):
            known = self.units.get(value.type, _NO_UNIT)
            nominal, unit = f"{value.type}({real(value.value / known.size)})", known.reference()
        elif isinstance(value, bool):
            nominal = f"IFCBOOLEAN(.{'T' if value else 'F'}.)"
        elif isinstance(value, int):
            nominal = f"IFCINTEGER({value})"
        else:
            nominal = f"{'IFCLABEL' if len(value) <= LONGEST_LABEL else 'IFCTEXT'}({text(value)})"
        return self.add(f"IFCPROPERTYSINGLEVALUE('{name}',$,{nominal},{unit})")
