"""An open IFC model, and what has been read from it so far."""

import hashlib
import os
import re
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import ifcopenshell

from brbdetail.errors import InputError
from brbdetail.ifc.common.previous_run import OUR_SETS, PreviousRun
from brbdetail.ifc.common.units_and_entities import Entity, unit_factor
from brbdetail.ifc.read.earlier_parts import previous_run_in
from brbdetail.ifc.read.element_properties import named_sets
from brbdetail.ifc.read.members import Members
from brbdetail.ifc.read.parse import PendingParse, parse, readable_schema


@dataclass(frozen=True)
class Model:
    file: ifcopenshell.file
    """It may be the caller's own: never change it."""
    name: str
    """The file's name, without its folder."""
    sha256: str
    scale: float
    """Millimetres in the model's length unit."""
    schema: str
    """As the header states it. An older IFC4X3 is read as IFC4X3_ADD2, and keeps its own name here."""
    path: Path | None = None
    """None where the caller gave an open file."""
    dangling: tuple[tuple[int, int], ...] = ()
    """Each entity that refers to one that is not in the file, and the missing one's number."""
    unparsed: tuple[str, ...] = ()
    """What else the parser could not take, in its own words."""
    text: bytes | None = field(default=None, repr=False)
    """Its STEP text, with the strings as they were written. None where the caller gave an open file."""
    raw_text: bool = False
    """Whether its strings hold characters outside ASCII, unescaped."""
    text_notes: tuple[str, ...] = ()
    """What was guessed in reading them."""

    @cached_property
    def sets(self) -> list[Entity]:
        """The property sets that concern us: BRB_Design, and those that an earlier run wrote."""
        return named_sets(self.file, OUR_SETS)

    @cached_property
    def memory(self) -> PreviousRun:
        return previous_run_in(self.file, self.scale, self.sets, self.text)

    @cached_property
    def members(self) -> Members:
        return Members(self.file, self.scale, self.memory, self.dangling)

    def close(self) -> None:
        """Frees the file and all that was read from it. None of its entities may be used afterwards."""
        for name in ("members", "memory", "sets", "text", "file"):
            vars(self).pop(name, None)


def open_model(source: "str | os.PathLike[str] | ifcopenshell.file | PendingParse") -> Model:
    """Opens a .ifc or .ifczip file, waits for one from `parse_ahead`, or wraps one that is open already."""
    if isinstance(source, ifcopenshell.file):
        name = re.split(r"[/\\]", source.header.file_name.name or "")[-1] or "model.ifc"
        readable_schema(name, source.schema_identifier)
        digest = hashlib.sha256(source.to_string().encode("utf-8", "replace")).hexdigest()
        return Model(source, name, digest, _length_scale(source, name), source.schema_identifier)

    parsed = source.take() if isinstance(source, PendingParse) else parse(Path(source))
    name = parsed.path.name
    return Model(name=name, scale=_length_scale(parsed.file, name), **parsed._asdict())


def _length_scale(file: ifcopenshell.file, name: str) -> float:
    metres = unit_factor(file, "LENGTHUNIT")
    if metres is None:
        raise InputError(
            f"{name}: its IfcProject states no length unit that can be read, so no size can be trusted. "
            "Set the project's units and export the model again."
        )
    return round(metres * 1000, 9)
