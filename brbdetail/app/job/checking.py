"""Gives what was typed to the command line's own readers, and finds where each message belongs."""

import hashlib
import json
import os
import re
from dataclasses import dataclass, field
from pathlib import Path

from brbdetail.app.job.folder import PROJECT, SCHEDULE, AppJob
from brbdetail.app.job.project_form import FormPlace, project_text, typed_fields
from brbdetail.app.job.schedule_grid import (
    FIRST_ROW,
    change_grid_units,
    column_heading,
    csv_of,
    schedule_text,
)
from brbdetail.designer.building.verdict import require_reasons
from brbdetail.designer.inputs.capacities import Demands, parse_capacity, resolve_demands
from brbdetail.designer.inputs.table_shears import with_table_shears
from brbdetail.errors import InputError
from brbdetail.exports.output_folder import write_file
from brbdetail.frame.model import Building
from brbdetail.project.catalogue.steels import steel_named
from brbdetail.project.catalogue.stock import tube_named
from brbdetail.project.project_file import read_project
from brbdetail.project.schedule.read import Schedule, read_schedule
from brbdetail.project.schedule.storey_forces import read_storey_forces
from brbdetail.project.settings import Settings
from brbdetail.terminal.errors import as_on_the_command_line

_DRAFT = "draft"


@dataclass
class CheckedInput:
    files: dict[str, bytes] = field(default_factory=dict)
    """The schedule, if any cell is filled, and the project file."""
    options: dict[str, object] = field(default_factory=dict)
    """The keywords of `design`."""
    fingerprint: str = ""
    """Changes with anything that could change the design."""
    settings: Settings = field(default_factory=Settings)
    """Without the fields that are wrong."""
    demands: Demands | None = None
    """None while anything is wrong."""
    cells: dict[tuple[str, str], str] = field(default_factory=dict)
    """The message on each wrong cell, by GUID and column."""
    fields: dict[FormPlace, str] = field(default_factory=dict)
    capacity: str = ""
    others: list[str] = field(default_factory=list)
    """The messages that belong to no one cell or field."""
    warnings: list[str] = field(default_factory=list)

    @property
    def faults(self) -> list[str]:
        return [*filter(None, [self.capacity]), *self.others, *self.fields.values(), *self.cells.values()]


def check_input(job: AppJob, building: Building) -> CheckedInput:
    """The grid takes the project's units, if they have changed."""
    checked, typed, draft = CheckedInput(), job.typed, job.folder / _DRAFT
    settings = checked.settings = _settings(job, checked)
    change_grid_units(typed, settings.units)
    checked.files[PROJECT] = project_text(typed.settings).encode("utf-8", "replace")
    if text := schedule_text(typed, building):
        checked.files[SCHEDULE] = _csv_bytes(text)
    checked.options = {k: v for k, v in job.options().items() if k != "schedule" or text}
    checked.fingerprint = _fingerprint(job, building, checked)
    try:
        if typed.capacity.strip():
            parse_capacity(typed.capacity)
    except InputError as error:
        checked.capacity = as_on_the_command_line(error)
    try:
        schedule = _read(draft, checked.files[SCHEDULE]) if text else None
        if typed.shears:
            table = read_storey_forces(job.folder / typed.shears)
            settings = with_table_shears(settings, table, building, checked.warnings)
        capacity = None if checked.capacity else typed.capacity.strip() or None
        demands = resolve_demands(building, settings, schedule, capacity)
    except InputError as error:
        message = as_on_the_command_line(error, draft).replace(f"{job.folder}{os.sep}", "")
        _place(message, job, building, checked)
    else:
        checked.demands = None if checked.faults else demands
        checked.warnings += demands.warnings
    return checked


def _csv_bytes(text: str) -> bytes:
    return text.encode("ascii" if text.isascii() else "utf-8-sig", "replace")


def _read(draft: Path, content: bytes) -> Schedule:
    write_file(draft / SCHEDULE, content)
    return read_schedule(draft / SCHEDULE)


def _fingerprint(job: AppJob, building: Building, checked: CheckedInput) -> str:
    digest = hashlib.sha256(json.dumps([job.typed.model, building.sha256, checked.options]).encode())
    shears = job.folder / job.typed.shears
    for content in (*checked.files.values(), shears.read_bytes() if shears.is_file() else b""):
        digest.update(content)
    return digest.hexdigest()


def _settings(job: AppJob, checked: CheckedInput) -> Settings:
    """The reader stops at the first fault, so each field that it names is left out in turn."""
    form, path, without = job.typed.settings, job.folder / _DRAFT / PROJECT, set[FormPlace]()
    while True:
        write_file(path, project_text(form, without).encode("utf-8", "replace"))
        try:
            settings = read_project(path)
            require_reasons(settings, path)
            return settings
        except InputError as error:
            message = as_on_the_command_line(error, path.parent)
        place = _field_named(message, job, without)
        if place is None:
            checked.others.append(message)
            return Settings(units="us" if form.get("units") == "us" else "si")
        if not any(wrong[: len(place)] == place for wrong in checked.fields):
            checked.fields[place] = message
        without.add(place)


def _field_named(message: str, job: AppJob, without: set[FormPlace]) -> FormPlace | None:
    said = message.removeprefix(f"{PROJECT}: ")
    named = [
        (len(name), place)
        for place, _, _, name in typed_fields(job.typed.settings, without)
        if re.match(rf"{re.escape(name)}(?!\w)", said)
    ]
    return max(named, key=lambda found: found[0])[1] if named else None


def _entry_named(message: str, job: AppJob) -> FormPlace | None:
    """Messages that need the model count the tables of a list: "loads.shears entry 2"."""
    found = re.search(r"([\w.]+) entry (\d+)", message)
    if not found:
        return None
    table, index = tuple(found[1].split(".")), int(found[2]) - 1
    entries = [place for place, *_ in typed_fields(job.typed.settings) if place[:-1] == table]
    return entries[index] if index < len(entries) else None


def _place(message: str, job: AppJob, building: Building, checked: CheckedInput) -> None:
    if not message.startswith(SCHEDULE):
        if checked.fields:  # it may only follow from a field that was left out
            return
        if place := _field_named(message, job, set()) or _entry_named(message, job):
            checked.fields[place] = message
        else:
            checked.others.append(message)
        return
    alone: dict[tuple[str, str], str] = {}
    for number, brace in enumerate(building.braces, FIRST_ROW):
        for cell in job.typed.rows.get(brace.guid, {}).items():
            if cell not in alone:
                alone[cell] = _cell_fault(job, *cell, checked.settings)
            if alone[cell]:
                checked.cells[brace.guid, cell[0]] = alone[cell].replace(
                    f"row {FIRST_ROW}", f"row {number}", 1
                )
    if message not in checked.cells.values():
        _place_in_row(message, job, building, checked)


def _place_in_row(message: str, job: AppJob, building: Building, checked: CheckedInput) -> None:
    """A fault that only shows beside other cells, such as a capacity and an area that disagree."""
    found = re.search(r"\brow (\d+)", message)
    index = int(found[1]) - FIRST_ROW if found else -1
    guid = building.braces[index].guid if 0 <= index < len(building.braces) else ""
    row = job.typed.rows.get(guid, {})
    named = [name for name in row if name in message or name.replace("_", " ") in message]
    checked.cells |= {(guid, name): message for name in named or row}
    if not row:
        checked.others.append(message)


def _cell_fault(job: AppJob, column: str, text: str, settings: Settings) -> str:
    draft = job.folder / _DRAFT
    rows = [["mark", column_heading(column, job.typed.grid_units)], ["any", text]]
    try:
        values = _read(draft, _csv_bytes(csv_of(rows))).rows[0].values
    except InputError as error:
        return as_on_the_command_line(error, draft)
    try:
        if "steel" in values:
            steel_named(values["steel"], "core", settings)
        if "casing" in values:
            tube_named(values["casing"], settings)
    except InputError as error:
        return f"{SCHEDULE} row {FIRST_ROW}: {error}"
    return ""
