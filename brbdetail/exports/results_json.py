"""results.json: everything, for programs. Always N, mm, MPa, kg and degrees. See docs/results.md."""

import json
import math
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from pathlib import Path
from typing import Any

from brbdetail.analysis import plain
from brbdetail.calc.check import Check
from brbdetail.calc.clause import Edition
from brbdetail.calc.hold import Hold
from brbdetail.calc.terms import Dim
from brbdetail.designer.building.assumptions import NOT_CHECKED, conditions
from brbdetail.designer.model.beam_joint import BeamJointDesign, BeamJointResult
from brbdetail.designer.model.brace_design import BraceDesign, EndDesign
from brbdetail.designer.model.gusset_design import GussetDesign, Interface
from brbdetail.designer.model.results import BraceResult, GussetResult, Results
from brbdetail.designer.model.verification import Verification
from brbdetail.exports.base_records import gusset_plates, plate_record
from brbdetail.formulas.aisc.editions import renumbered
from brbdetail.frame.model import Brace, Member, SkippedBrace
from brbdetail.project.catalogue.steels import member_steel
from brbdetail.version import __version__

FORMAT = 1
FILE_NAME = "results.json"

_encode = json.JSONEncoder(allow_nan=False, check_circular=False, separators=(",", ":")).encode


@cache
def _unit(dim: Dim) -> str:
    if dim[:2] == (1, -2):
        return "MPa"
    length = {0: "", 1: "mm", -1: "/mm"}.get(int(dim.length), f"mm{dim.length:g}")
    return ("N" if dim.force else "") + ("·" if dim.force and dim.length > 0 else "") + length


def _number(value: float) -> float:
    """To twelve figures, which hides the last-digit noise of one machine against another."""
    return float(f"{value:.12g}") + 0.0


def _points(points: Any) -> list[list[float]]:
    return [[round(x, 6) + 0.0 for x in point] for point in points]


def _values(values: object) -> dict[str, float]:
    return {name: _number(value) for name, value in vars(values).items() if value is not None}


def _fields(item: object, names: str) -> dict[str, Any]:
    return {name: getattr(item, name) for name in names.split()}


def _check(check: Check, code: Edition) -> dict[str, Any]:
    return {
        "id": check.id,
        "title": check.title,
        "source": renumbered(check.source, code),
        "demand": _number(check.demand) if math.isfinite(check.demand) else 0.0,
        "capacity": _number(check.capacity) if math.isfinite(check.capacity) else 0.0,
        "unit": _unit(check.dim),
        "ratio": check.ratio,
        "governs": check.governs,
    }


def _checks(checks: tuple[Check, ...], code: Edition) -> dict[str, Any]:
    """A detailing rule that is met is often met exactly, and would hide the limit state that governs."""
    return {
        "checks": [_check(check, code) for check in checks if not check.is_met_rule],
        "rules": [_check(check, code) for check in checks if check.is_met_rule],
    }


def _hold(hold: Hold) -> dict[str, Any]:
    return _fields(hold, "id guids reason cure")


def _verification(found: Verification) -> dict[str, Any]:
    return {
        "Ncr": _number(found.Ncr),
        "collapse": _number(found.collapse),
        **_fields(found.paths[0], "peaked shape"),
        **_fields(found, "deck solver not_modelled"),
    }


def _end_design(design: EndDesign) -> dict[str, Any]:
    return {"values": _values(design.values)}


def _brace_design(design: BraceDesign) -> dict[str, Any]:
    lugs = design.lugs
    return {
        "type": design.type,
        "connection": design.connection,
        "steel": _fields(design.steel, "name Fy Fu Ry omega beta"),
        "casing": {
            **_fields(design.casing, "name shape size wall design_wall"),
            "steel": design.casing_steel.name,
        },
        "slot": _number(design.slot),
        "rib_weld": design.rib_weld,
        "lugs": lugs
        and {
            **_fields(lugs, "thickness width tail_width length lap gap edge_weld hole pin"),
            "bolt": lugs.bolt and f"{lugs.bolt.name} {lugs.bolt.grade}",
            "holes": _points(lugs.holes),
        },
        "values": _values(design.values),
        "erection": design.erection,
    }


def _weld(edge: Interface) -> dict[str, Any]:
    """A diaphragm counts as part of its column, so that `to` keeps the three values of format 1."""
    diaphragm = edge.to == "diaphragm"
    return {"to": "column" if diaphragm else edge.to, "diaphragm": diaphragm, "fillet": edge.fillet}


def _gusset_design(design: GussetDesign) -> dict[str, Any]:
    return {
        "mark": design.mark,
        "kind": design.kind,
        "corner": design.corner,
        "outline": _points(design.outline),
        "holes": _points(design.holes),
        "steel": _fields(design.steel, "name Fy Fu"),
        "values": _values(design.values),
        "welds": [_weld(edge) for edge in design.interfaces],
        "stiffeners": [
            {**_fields(s, "role thickness width weld field"), "line": _points((s.start, s.end))}
            for s in design.stiffeners
        ],
        "doublers": [
            {"role": d.role, "outline": _points(d.outline), "z": d.z, "weld": d.weld} for d in design.doublers
        ],
        "ships_loose": design.ships_loose,
        "bracing": design.bracing and _values(design.bracing),
    }


def _joint_design(design: BeamJointDesign) -> dict[str, Any]:
    return _fields(design, "mark kind by_others") | {"forces": _values(design.forces)}


def _merged(*objects: str) -> str:
    """One JSON object with the members of several, none of which is empty."""
    return "{" + ",".join(text[1:-1] for text in objects) + "}"


class _Rows:
    """Each place as JSON text. What identical places share is described and encoded only once."""

    def __init__(self, results: Results) -> None:
        self.settings, self.plates = results.settings, gusset_plates(results.bases)
        self._shared: dict[tuple[int, tuple[Check, ...]], str] = {}

    def design(self, design: Any, describe: Callable[[Any], dict[str, Any]], *more: Check) -> str:
        """`more` are the checks of one place alone."""
        if (key := (id(design), more)) not in self._shared:
            checks = _checks((*design.checks, *more), self.settings.code)
            self._shared[key] = _encode(describe(design) | checks)
        return self._shared[key]

    def brace(self, brace: BraceResult) -> str:
        found = brace.found
        own: dict[str, Any] = _fields(brace, "guid mark status") | {"reason": brace.reason or None}
        own |= _fields(found, "frame storey configuration")
        if isinstance(found, SkippedBrace):
            own["replaced"] = found.replaced
        if isinstance(found, Brace):
            own |= {"work_points": _points(brace.work_points), "shift": _points([found.shift])[0]}
            own |= {"capacity": brace.capacity, "capacity_source": brace.capacity_source or None}
        own["warnings"] = brace.warnings
        own["verification"] = brace.verification and _verification(brace.verification)
        if brace.design is None or (governing := brace.governing) is None:
            return _encode(own)
        own["governing"] = _fields(governing, "id ratio")
        ends = ",".join(
            _merged(_encode({"gusset": gusset.id}), self.design(end, _end_design))
            for gusset, end in zip(brace.gussets, brace.design.ends, strict=True)
        )
        design = self.design(brace.design, _brace_design, *brace.shell_checks)
        return _merged(_encode(own), design, f'{{"ends":[{ends}]}}')

    def member(self, member: Member | None) -> dict[str, str] | None:
        if member is None:
            return None
        return {"section": member.section.name, "steel": member_steel(member.grade, self.settings).name}

    def gusset(self, gusset: GussetResult) -> str:
        joint = gusset.joint
        own = {
            "id": gusset.id,
            "status": gusset.status,
            "braces": joint.braces,
            "base_plate": self.plates.get(gusset.id),
            "beam": joint.beam and joint.beam.guid,
            "column": joint.column and joint.column.guid,
            "members": {"beam": self.member(joint.beam), "column": self.member(joint.column)},
            "origin": _points([joint.point])[0],
            "x_axis": [_number(round(x, 12)) for x in joint.x_axis],
        }
        return _merged(_encode(own), self.design(gusset.design, _gusset_design))

    def joint(self, result: BeamJointResult) -> str:
        joint = result.joint
        own = _fields(result, "id label status gussets") | {
            "beam": joint.beam and joint.beam.guid,
            "column": joint.column and joint.column.guid,
            "origin": _points([joint.point])[0],
        }
        return _merged(_encode(own), self.design(result.design, _joint_design))


def results_json(results: Results) -> str:
    return "".join(_stretches(results))


def write_results(results: Results, folder: Path) -> None:
    with (folder / FILE_NAME).open("w", encoding="ascii", newline="") as stream:
        stream.writelines(_stretches(results))


def _stretches(results: Results) -> Iterator[str]:
    """The text, with one line for each brace, each gusset and each joint."""
    rows, building = _Rows(results), results.building
    head = {
        "format": FORMAT,
        "version": __version__,
        "model": {
            "file": building.file_name,
            "sha256": building.sha256,
            "schema": building.schema,
            "project": building.project_name,
        },
        "code": results.settings.code,
        "warnings": results.warnings,
        "holds": [_hold(hold) for hold in results.holds],
        "accepted_holds": [_hold(hold) | {"accepted": hold.accepted} for hold in results.accepted_holds],
        "likeness": results.likeness and _fields(results.likeness, "extra sampled"),
        "conditions": conditions(results),
        "not_checked": NOT_CHECKED,
    }
    yield "{\n"
    yield from (f"{_encode(key)}: {_encode(value)},\n" for key, value in head.items())
    yield from _listed("braces", map(rows.brace, results.braces))
    yield from _listed("gussets", map(rows.gusset, results.gussets))
    yield from _listed("joints", map(rows.joint, results.joints))
    frame = plain.to_json(results.analysis, partial(_check, code=results.settings.code))
    bases = {base.forces.column.guid: base for base in results.bases}
    for record in frame["bases"]:
        base = bases.get(record["column"])
        record["plate"] = base and plate_record(base)
        record |= _checks(base.design.checks if base else (), results.settings.code)
    yield f'"frame": {_encode(frame)}\n}}\n'


def _listed(key: str, rows: Iterable[str]) -> Iterator[str]:
    yield f'"{key}": [\n'
    for index, row in enumerate(rows):
        yield f",\n{row}" if index else row
    yield "\n],\n"
