"""What our property sets and quantities say."""

from collections.abc import Sequence
from functools import cache, lru_cache

from brbdetail.calc.check import Check, worst
from brbdetail.calc.hold import Hold
from brbdetail.calc.terms import LENGTH
from brbdetail.designer.model.base_plate import BaseResult
from brbdetail.designer.model.beam_joint import BeamJointResult
from brbdetail.designer.model.results import BraceResult, GussetResult, Results
from brbdetail.exports.drawing_numbers import brace_drawings, detail_drawings
from brbdetail.exports.held_items import ON_HOLD, HeldItems, hold_text
from brbdetail.frame.model import Brace, Member
from brbdetail.ifc.step.entities import Measure, Value
from brbdetail.parts.model import Assembly, Part, Weld
from brbdetail.project.catalogue.materials import STEEL_DENSITY
from brbdetail.project.settings import Units
from brbdetail.project.text.units import show

Values = dict[str, Value | None]
WELD_KINDS = {"fillet": "fillet", "cjp": "complete-penetration groove", "pjp": "partial-penetration groove"}


def status(passes: bool) -> str:
    return "pass" if passes else "fail"


def results_by_id(results: Results) -> dict[str, Values]:
    """BRB_Result for each brace and each assembly."""
    held, drawings = HeldItems(results), brace_drawings(results) | detail_drawings(results)
    stated = {brace.guid: _brace_result(brace, drawings) for brace in results.braces}
    stated |= {gusset.id: _gusset_result(gusset, drawings) for gusset in results.gussets}
    stated |= {
        joint.id: _joint_result(joint, drawings) for joint in results.joints if not joint.design.by_others
    }
    stated |= {base.id: _base_result(base, drawings) for base in results.bases}
    hold_values = cache(_hold_values)
    return {id: values | hold_values(held.on([id])) for id, values in stated.items()}


def _hold_values(holds: Sequence[Hold]) -> Values:
    return {"Hold": f"{ON_HOLD}: {' '.join(map(hold_text, holds))}"} if holds else {}


def _brace_result(brace: BraceResult, drawings: dict[str, str]) -> Values:
    values: Values = {
        "Status": brace.status,
        "Reason": brace.reason,
        "Mark": brace.mark,
        "BraceGuid": brace.guid,
        "Configuration": brace.configuration,
        "RequiredCapacity": None if brace.capacity is None else _force(brace.capacity),
        "CapacitySource": brace.capacity_source,
    }
    design = brace.design
    if design is None or not isinstance(brace.found, Brace):
        return values
    numbers = design.values
    values |= {
        "Type": design.type,
        "DrawingNumber": drawings[design.type],
        "Connection": design.connection,
        "Steel": design.steel.name,
        "Casing": design.casing.name,
        "Capacity": _force(numbers.Py),
        "AdjustedCompressionStrength": _force(numbers.Pmax),
        "AdjustedTensionStrength": _force(numbers.Tmax),
        "Ac": Measure("IFCAREAMEASURE", numbers.Ac),
        "Keff": Measure("IFCLINEARSTIFFNESSMEASURE", numbers.Keff),
        "Q": Measure("IFCREAL", numbers.Q),
        **_governing(brace.governing),
    }
    for end, gusset in zip(("Lower", "Upper"), brace.gussets, strict=True):
        values[f"{end}Gusset"] = gusset.mark
        values[f"{end}BeamGuid"] = _guid(gusset.joint.beam)
        values[f"{end}ColumnGuid"] = _guid(gusset.joint.column)
    return values


def _gusset_result(gusset: GussetResult, drawings: dict[str, str]) -> Values:
    joint = gusset.joint
    return {
        "Status": gusset.status,
        "Reason": None if gusset.status == "pass" else "The design of a brace on this gusset fails.",
        "Mark": gusset.mark,
        "DrawingNumber": drawings[gusset.mark],
        "GussetId": gusset.id,
        "Kind": joint.kind,
        "BraceGuid": ", ".join(joint.braces),
        "BeamGuid": _guid(joint.beam),
        "ColumnGuid": _guid(joint.column),
        **_governing(worst(gusset.design.checks)),
    }


def _joint_result(result: BeamJointResult, drawings: dict[str, str]) -> Values:
    return {
        "Status": result.status,
        "Reason": None if result.status == "pass" else "This joint fails, or a brace on its beam does.",
        "Mark": result.mark,
        "DrawingNumber": drawings[result.mark],
        "Kind": result.design.kind,
        "BraceGuid": ", ".join(result.joint.braces),
        "BeamGuid": _guid(result.joint.beam),
        "ColumnGuid": _guid(result.joint.column),
        **_governing(worst(result.design.checks)),
    }


def _base_result(base: BaseResult, drawings: dict[str, str]) -> Values:
    return {
        "Status": status(base.passes),
        "Reason": None if base.passes else "This base fails, or a brace that loads it does.",
        "Mark": base.mark,
        "DrawingNumber": drawings[base.mark],
        "Kind": base.design.kind,
        "BraceGuid": ", ".join(base.braces),
        "ColumnGuid": base.forces.column.guid,
        **_governing(base.design.governing),
    }


def part_values(part: Part, passes: bool, field: bool, protected: bool) -> Values:
    return {
        "Mark": part.mark,
        "Role": part.role,
        "Status": status(passes),
        "Material": part.material,
        "Stock": part.description,
        "Note": part.note,
        "FittedOnSite": field,
        "ProtectedZone": protected,
    }


def part_quantities(part: Part) -> dict[str, Measure]:
    prism = part.prisms[0]
    if part.form == "plate":
        sizes = {"Width": _length(prism.depth), "NetArea": Measure("IFCAREAMEASURE", prism.area)}
    else:
        sizes = {"Length": _length(part_length(part))}
    return sizes | _bulk(part.volume, part.mass)


def part_length(part: Part) -> float:
    return max(prism.z + prism.depth for prism in part.prisms) - min(prism.z for prism in part.prisms)


def weld_text(weld: Weld, units: Units) -> str:
    """The symbol, in words."""
    size, length = _shown(weld.size, units), _shown(weld.length, units)
    return f"{size} {WELD_KINDS[weld.kind]}, {weld.runs} x {length}, {'field' if weld.field else 'shop'}"


@lru_cache(maxsize=1024)
def _shown(length: float, units: Units) -> str:
    return show(length, LENGTH, units)


def weld_values(weld: Weld, mark: str, passes: bool) -> Values:
    return {
        "Mark": mark,
        "Role": "weld",
        "Status": status(passes),
        "Joins": weld.joins,
        "WeldKind": WELD_KINDS[weld.kind],
        "Size": _length(weld.size),
        "Runs": weld.runs,
        "RunLength": _length(weld.length),
        "FittedOnSite": weld.field,
        "DemandCritical": weld.demand_critical,
    }


def weld_quantities(weld: Weld, volume: float) -> dict[str, Measure]:
    """`volume` is that of the solids."""
    return {"Length": _length(weld.length * weld.runs)} | _bulk(volume, volume * STEEL_DENSITY)


def assembly_values(assembly: Assembly, passes: bool, unseen: list[Weld], units: Units) -> Values:
    """`unseen` are the welds that lie wholly within the plates, and so have no element."""
    return {
        "Mark": assembly.mark,
        "Role": assembly.kind,
        "Status": status(passes),
        "GrooveWelds": "; ".join(f"{weld.joins}: {weld_text(weld, units)}" for weld in unseen),
    }


def assembly_quantities(assembly: Assembly) -> dict[str, Measure]:
    return {"SteelWeight": Measure("IFCMASSMEASURE", assembly.mass)}


def _guid(member: Member | None) -> str | None:
    return member.guid if member else None


def _governing(check: Check | None) -> Values:
    if check is None:
        return {}
    return {"GoverningCheck": check.id, "GoverningRatio": Measure("IFCREAL", check.ratio)}


def _bulk(volume: float, mass: float) -> dict[str, Measure]:
    return {"NetVolume": Measure("IFCVOLUMEMEASURE", volume), "NetWeight": Measure("IFCMASSMEASURE", mass)}


def _force(value: float) -> Measure:
    return Measure("IFCFORCEMEASURE", value)


def _length(value: float) -> Measure:
    return Measure("IFCLENGTHMEASURE", value)
