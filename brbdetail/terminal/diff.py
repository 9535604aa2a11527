"""What changed between two runs, by mark and dimension, from their results.json files."""

import json
import math
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from brbdetail.calc.terms import FORCE, LENGTH, NUMBER, STRESS
from brbdetail.errors import InputError
from brbdetail.project.dimensions import DIMENSIONS, FIXABLE
from brbdetail.project.text.files import read_bytes
from brbdetail.project.text.suggestions import quoted
from brbdetail.project.text.units import convert, show
from brbdetail.terminal.tables import printable

Record = dict[str, Any]

_LARGEST_RESULTS = 2_000_000_000
_SAME = 1e-6
"""Relative: what writing a model in other units may cost."""
_SAME_POINT = 0.05
"""mm"""
_FOLLOWING = ("Py", "Pmax", "Tmax", "Keff", "angle", "Ac", "Aj", "Lwp", "LBRB", "Lsc", "eb", "ec", "mass")
_NOT_COMPARED = {
    *DIMENSIONS.keys() - {*FIXABLE, *_FOLLOWING},
    *("checks", "rules", "governing", "warnings", "capacity_source", "shift", "bracing", "design_wall"),
    *("guid", "id", "braces", "gusset"),
}
"""The working, which moves with every neighbour, and the identities, which a new export may change."""
_GUIDS = ("beam", "column")
_POINTS = ("work_points", "origin", "outline", "holes", "line")
_DIMS = {
    **{name: entry.dim for name, entry in DIMENSIONS.items()},
    **dict.fromkeys(("Ry", "omega", "beta", "rods", "x_axis"), NUMBER),
    "capacity": FORCE,
    "Fy": STRESS,
    "Fu": STRESS,
}
"""Any other number is a length."""
_UNIT_OF = {"mass": " kg", "angle": "°"}


def diff_lines(old_path: Path, new_path: Path, units: str = "si") -> list[str]:
    """Each path is an output folder or a results.json. The last line is a summary."""
    old, new = _read(old_path), _read(new_path)
    try:
        return list(_compare(old, new, units))
    except (KeyError, TypeError, AttributeError, ValueError, OverflowError, RecursionError) as error:
        raise InputError(f"{old_path} or {new_path} holds results that are damaged: design again") from error


def _read(path: Path) -> Record:
    path = path / "results.json" if path.is_dir() else path
    try:
        results = json.loads(read_bytes(path, "results", _LARGEST_RESULTS))
    except (ValueError, RecursionError):
        results = None
    if not (isinstance(results, dict) and results.get("format") == 1 and "gussets" in results):
        raise InputError(
            f"{path} is not a results.json of format 1: give an output folder of `brbdetail design`"
        )
    return results


def _compare(old: Record, new: Record, units: str) -> Iterator[str]:
    marks = {brace["guid"]: _mark(brace) for results in (old, new) for brace in results["braces"]}

    def gusset_title(gusset: Record) -> str:
        braces = " and ".join(marks[guid] for guid in gusset["braces"])
        return f"Gusset {_mark(gusset)} ({gusset['kind']}, on {braces})"

    def place(gusset: Record) -> tuple[Any, ...]:
        return *sorted(marks[guid] for guid in gusset["braces"]), *map(round, gusset["origin"])

    totals = []
    for kind, title, keys in (
        ("braces", lambda brace: f"Brace {_mark(brace)}", (lambda brace: brace["guid"], _mark)),
        ("gussets", gusset_title, (lambda gusset: gusset["id"], place)),
    ):
        counts = dict.fromkeys(("changed", "added", "removed", "unchanged"), 0)
        for before, after in _pairs(old[kind], new[kind], keys):
            compared = (
                _across_releases(before, after, kind)
                if ("holds" in old) != ("holds" in new)
                else (before, after)
            )
            changes = list(_changes(*compared, "", units)) if before and after else []
            state = (
                "added" if not before else "removed" if not after else "changed" if changes else "unchanged"
            )
            counts[state] += 1
            if state != "unchanged":
                yield f"{title(after or before)}: {state}"
                yield from (f"    {change}" for change in changes)
        if counts["unchanged"] < sum(counts.values()):
            totals.append(
                f"{kind.capitalize()}: {', '.join(f'{n} {state}' for state, n in counts.items() if n)}."
            )
    holds = _hold_changes(old, new)
    yield from (f"Hold {quoted(name)}: {state}" for state, names in holds.items() for name in names)
    if holds:
        totals.append(f"Holds: {', '.join(f'{len(names)} {state}' for state, names in holds.items())}.")
    yield " ".join(totals) or "No changes."


def _hold_changes(old: Record, new: Record) -> dict[str, list[str]]:
    before, after = ({hold["id"] for hold in results.get("holds", ())} for results in (old, new))
    changes = {"lifted": sorted(before - after), "raised": sorted(after - before)}
    return {state: names for state, names in changes.items() if names}


def _across_releases(before: Record, after: Record, kind: str) -> tuple[Record, Record]:
    """Results from before there were holds have hashed marks and fewer fields. Neither is a change."""
    shared = (before.keys() & after.keys()) - {"type" if kind == "braces" else "mark"}
    old, new = (
        {name: value for name, value in record.items() if name in shared} for record in (before, after)
    )
    return old, new


def _mark(record: Record) -> str:
    return quoted(record.get("mark") or record["guid"])[1:-1]


def _pairs(
    old: list[Record], new: list[Record], keys: tuple[Callable[[Record], Any], ...]
) -> list[tuple[Record, Record]]:
    """Matches by each key in turn, so that a re-export with new GUIDs still pairs up. {} is an absence."""
    partners: dict[int, Record] = {}
    left = dict(enumerate(old))
    for key in keys:
        waiting = {key(record): index for index, record in left.items()}
        for index, record in enumerate(new):
            if index not in partners and key(record) in waiting:
                partners[index] = left.pop(waiting.pop(key(record)))
    matched = [(partners.get(index, {}), record) for index, record in enumerate(new)]
    return matched + [(record, {}) for record in left.values()]


def _changes(old: Record, new: Record, prefix: str, units: str) -> Iterator[str]:
    """The design of a brace that is skipped on one side is not itemised."""
    skipped = "skipped" in (old.get("status"), new.get("status"))
    for name in dict.fromkeys((*new, *old)):
        a, b = old.get(name), new.get(name)
        if (
            name in _NOT_COMPARED
            or (name in _GUIDS and not prefix)
            or (skipped and not (name in old and name in new))
        ):
            continue
        yield from _change(name, a, b, prefix, units)


def _change(name: str, a: Any, b: Any, prefix: str, units: str) -> Iterator[str]:
    if isinstance(a, dict) and isinstance(b, dict):
        yield from _changes(a, b, prefix if name == "values" else f"{prefix}{name} ", units)
    elif not (isinstance(a, list) and isinstance(b, list)):
        if isinstance(a, dict | list) or isinstance(b, dict | list):
            yield f"{prefix}{name}: {'removed' if b is None else 'added'}"
        elif not _same(a, b):
            yield f"{prefix}{name}: {_shown(name, a, b, units)} -> {_shown(name, b, a, units)}"
    elif name == "erection":
        yield from [f"{name}: changed"] * (a != b)
    elif len(a) != len(b):
        yield f"{prefix}{name}: {len(a)} -> {len(b)} {'corners' if name == 'outline' else 'in all'}"
    elif name in _POINTS:
        far = math.dist(a, b) if name == "origin" else max(map(math.dist, a, b), default=0)
        if far > _SAME_POINT:
            yield f"{prefix}{name}: moved by up to {show(far, LENGTH, units)}"
    elif name == "size":
        for side, before, after in zip(("length", "width"), a, b, strict=False):
            yield from _change(side, before, after, prefix, units)
    else:
        for index, (before, after) in enumerate(zip(a, b, strict=True)):
            yield from _change(_item(name, index, after), before, after, prefix, units)


def _item(name: str, index: int, item: Any) -> str:
    """What to call one item of a list: "upper end", "weld to beam", "edge stiffener 2"."""
    if name == "ends":
        return "upper end" if index else "lower end"
    if not isinstance(item, dict):
        return name
    return f"weld to {item['to']}" if "to" in item else f"{item.get('role', name)} {index + 1}"


def _same(a: Any, b: Any) -> bool:
    if isinstance(a, int | float) and isinstance(b, int | float):
        return math.isclose(a, b, rel_tol=_SAME, abs_tol=_SAME)
    return a == b


def _shown(name: str, value: Any, other: Any, units: str) -> str:
    """A number gets as many figures as it takes to tell it from the other."""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "none" if value is None else printable(str(value))
    dim = _DIMS.get(name, LENGTH)
    number, unit = convert(value, dim, units)
    rival = convert(other, dim, units)[0] if isinstance(other, int | float) else math.inf
    figures = next((n for n in range(5, 12) if f"{number:.{n}g}" != f"{rival:.{n}g}"), 12)
    return f"{float(f'{number:.{figures}g}'):.12g}{_UNIT_OF.get(name, f' {unit}'.rstrip())}"
