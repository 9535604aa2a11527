"""What the new parts run into, found before anything is written."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial

from ifcopenshell.util.element import get_aggregate, get_psets

from brbdetail.calc.hold import Hold
from brbdetail.designer.model.beam_joint import BeamCuts
from brbdetail.designer.model.marks import signature
from brbdetail.designer.model.results import Results
from brbdetail.frame.model import Joint
from brbdetail.frame.vectors import slope
from brbdetail.ifc.clash.bcf import Topic
from brbdetail.ifc.clash.detect import Clash, Clashes
from brbdetail.ifc.clash.nearby_elements import Surroundings
from brbdetail.ifc.common.units_and_entities import MALFORMED, Entity
from brbdetail.ifc.read.model import Model
from brbdetail.ifc.write import issues
from brbdetail.ifc.write.beam_cuts import Cut, member_cuts
from brbdetail.ifc.write.placeholders import stood_in_for
from brbdetail.ifc.write.user_members import Originals
from brbdetail.parts.cut_members import CutEnd, cut_beam
from brbdetail.parts.model import Assembly, Fabrication, Instance, Part, Piece
from brbdetail.project.catalogue.section import Section

MOST_WARNINGS = 20
"""Of each kind. The BCF file holds them all."""
LARGEST_PLATE = 3000.0
"""mm. A larger IfcPlate is a floor or a panel, and is never replaced."""
_BEAM_TESTED = 3000.0
"""mm of a cut beam, from its end: past any gusset."""
_STEEPEST_BEAM = 20.0
"""Degrees."""
_SHORT_OF_COLUMN = 50.0
_IN_COLUMN = ("continuity plate", "column doubler", "diaphragm", "joint panel")
_HARDWARE = ("IfcPlate", "IfcDiscreteAccessory", "IfcFastener", "IfcMechanicalFastener")
_FRAMING = ("IfcBeam", "IfcColumn", "IfcMember")
_MAY_BEAR = ("IfcSlab", "IfcWall", "IfcFooting", "IfcPile", *_HARDWARE)
_FINISHES = ("IfcCurtainWall", "IfcRailing")


@dataclass(frozen=True)
class ClashReport:
    holds: tuple[Hold, ...]
    """For the clashes of passing designs with the structure, or with each other."""
    warnings: tuple[str, ...]
    """The first of the clashes, and of the elements that are replaced."""
    topics: tuple[Topic, ...]
    replaced: tuple[Entity, ...]
    """The user's plates and bolts that the updated model leaves out."""
    cuts: tuple[Cut, ...]
    """What is taken out of the user's members. The parts were tested against what is left."""


def find_clashes(
    model: Model, results: Results, fabrication: Fabrication, replace_existing: bool = False
) -> ClashReport:
    around, originals = Surroundings(model), Originals(model)
    cuts = member_cuts(originals, results)
    clashes = _clashes(around, originals, cuts, results, fabrication)
    going = _in_the_way(around, clashes) if replace_existing else {}
    places, topics = issues.instance_places(results), []
    holds: dict[str, Hold] = {}
    for clash in clashes:
        other = clash.other
        if not isinstance(other, Instance) and other.id() in going:
            continue
        replaceable = _replaceable(around, clash)
        topic = issues.clash_topic(clash, places, replaceable)
        if clash.instance.passes and (other.passes if isinstance(other, Instance) else _is_structure(other)):
            hold = issues.clash_hold(clash, places, replaceable)
            holds[hold.id] = _together(holds[hold.id], hold) if hold.id in holds else hold
            topic = replace(topic, hold=hold.id)
        topics.append(topic)
    removed = [f"Removed {issues.element_name(item)}, which our parts replace." for item in going.values()]
    warnings = (
        *_first([topic.description for topic in topics], f"clashes are in {issues.FILE_NAME}"),
        *_first(removed, "were removed"),
    )
    return ClashReport(tuple(holds.values()), warnings, tuple(topics), tuple(going.values()), tuple(cuts))


def _first(lines: list[str], rest: str) -> list[str]:
    extra = len(lines) - MOST_WARNINGS
    return [*lines[:MOST_WARNINGS], f"{extra:,} more {rest}."] if extra > 1 else lines


def _together(first: Hold, second: Hold) -> Hold:
    return replace(first, guids=tuple(dict.fromkeys((*first.guids, *second.guids))))


def _clashes(
    around: Surroundings,
    originals: Originals,
    cuts: Sequence[Cut],
    results: Results,
    fabrication: Fabrication,
) -> list[Clash]:
    hidden = {item.number for item in stood_in_for(originals, results, fabrication)}
    finder = Clashes(around, fabrication.instances, hidden)
    cut_for: dict[str, dict[int, Instance | None]] = {}
    for cut in cuts:
        remains = _as_cut(cut.end) if cut.role == "beam cut" else None
        for id in cut.end.near:
            cut_for.setdefault(id, {})[cut.element.id()] = remains
    joined = {(guid, gusset.id) for gusset in results.gussets for guid in gusset.joint.braces}
    joints = {joint.id: joint.joint for joint in results.joints}
    found = finder.with_model(cut_for, partial(_frames_in, around.model, joints))
    return found + finder.with_each_other(joined)


def _frames_in(
    model: Model, joints: Mapping[str, Joint], instance: Instance, other: Entity, pieces: Sequence[Piece]
) -> bool:
    """Whether it is only the end of another beam, modelled into the column, among the plates that stiffen it.

    That beam's own connection cuts it back, and the joint's drawing says so.
    """
    joint = joints.get(instance.id)
    if not (joint and joint.column and other.id() in model.members.lines):
        return False
    if any(piece.part.role not in _IN_COLUMN for piece in pieces):
        return False
    beam, column = model.members.member(other), joint.column.section
    if beam is None or slope(beam.start, beam.end) > _STEEPEST_BEAM:
        return False
    nearest = min(math.dist(end[:2], joint.point[:2]) for end in (beam.start, beam.end))
    return nearest < math.hypot(column.depth, column.width) / 2 + abs(joint.column_shift) + _SHORT_OF_COLUMN


def _as_cut(end: CutEnd) -> Instance | None:
    """What is left of a beam near a joint, if it is an I."""
    beam = end.joint.beam
    if beam is None or beam.section.shape != "I":
        return None
    return Instance(beam.guid, _remains(beam.section, end.joint.beam_slope, end.cuts), end.axes, True)


@lru_cache(maxsize=1024)
def _remains(section: Section, beam_slope: float, cuts: BeamCuts) -> Assembly:
    mark = signature((section, 1000 * beam_slope, cuts))
    pieces = (
        Piece(str(i), Part(f"{mark} {i}", "beam stub", "bar", "", (prism,)), at)
        for i, (prism, at) in enumerate(cut_beam(section, beam_slope, cuts, cuts.end + _BEAM_TESTED))
    )
    return Assembly(mark, "joint", tuple(pieces), ())


def _replaceable(around: Surroundings, clash: Clash) -> bool:
    """Nothing gives way to a design that fails."""
    other = clash.other
    if isinstance(other, Instance) or not clash.instance.passes:
        return False
    return any(map(other.is_a, _HARDWARE)) and around.size(other) <= LARGEST_PLATE


def _in_the_way(around: Surroundings, clashes: Sequence[Clash]) -> dict[int, Entity]:
    """The plates and fasteners that clash, and the fasteners of those plates."""
    model = around.model
    clashing: list[Entity] = [clash.other for clash in clashes if _replaceable(around, clash)]
    fasteners = {
        element.id(): element
        for kind in ("IfcFastener", "IfcMechanicalFastener")
        for element in model.file.by_type(kind)
        if element.id() not in model.memory.ours
    }
    plates = [element for element in clashing if element.id() not in fasteners]
    touching = around.touching(plates, list(fasteners.values()))
    return {element.id(): element for element in (*clashing, *touching)}


def _is_structure(element: Entity) -> bool:
    """Exporters write LoadBearing false on framing by default, so there it is not believed."""
    try:
        whole = get_aggregate(element)
        if whole is not None and any(map(whole.is_a, _FINISHES)):
            return False
        sets = get_psets(element, psets_only=True).values()
        bears = {values["LoadBearing"] for values in sets if "LoadBearing" in values}
    except MALFORMED:
        bears = set()
    if True in bears or any(map(element.is_a, _FRAMING)):
        return True
    is_partition = element.is_a("IfcWall") and False in bears
    return any(map(element.is_a, _MAY_BEAR)) and not is_partition
