"""Writes the updated model, connections.ifc and the BCF file."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path, PurePath
from shutil import copyfileobj
from tempfile import TemporaryFile
from typing import IO

from brbdetail.designer.model.results import BraceResult, Results
from brbdetail.exports.safe_names import safe_name
from brbdetail.frame.vectors import between
from brbdetail.ifc.clash.bcf import write_bcf
from brbdetail.ifc.common.previous_run import MARKS, RESULT
from brbdetail.ifc.read.model import Model
from brbdetail.ifc.step.entities import FILE_END, Step, encoded, file_header, label
from brbdetail.ifc.step.patch import Patch
from brbdetail.ifc.step.source_text import Source
from brbdetail.ifc.write import issues, property_sets
from brbdetail.ifc.write.beam_cuts import write_cuts
from brbdetail.ifc.write.clash_report import ClashReport, find_clashes
from brbdetail.ifc.write.elements import Elements, element_keys
from brbdetail.ifc.write.placeholders import Placeholders, stood_in_for
from brbdetail.ifc.write.remove_previous import OUR_LINK, clear
from brbdetail.ifc.write.target_context import Setting, model_date, reference
from brbdetail.ifc.write.user_members import Originals
from brbdetail.parts.model import Fabrication

CONNECTIONS = "connections.ifc"


def model_file_name(model: Model) -> str:
    """What the updated model is called. An open file's name comes from its header, and may be anything."""
    name = f"{model.path.stem if model.path else safe_name(PurePath(model.name).stem)}.ifc"
    return "connections-model.ifc" if name.lower() == CONNECTIONS else name


def write_ifc(
    model: Model,
    results: Results,
    fabrication: Fabrication,
    folder: Path,
    clashes: ClashReport | None = None,
) -> None:
    """The open model is not changed. Clashes are looked for now, if they have not been."""
    clashes = clashes or find_clashes(model, results, fabrication)
    originals = Originals(model)
    joined = {brace.guid: _joined(originals, brace) for brace in results.braces}
    placeholders = Placeholders(originals, stood_in_for(originals, results, fabrication), joined)
    _write_models(originals, results, fabrication, folder, placeholders, clashes)
    if topics := issues.all_topics(results, fabrication, clashes.topics):
        project, date = model.file.by_type("IfcProject")[0].GlobalId, model_date(model.file).isoformat()
        write_bcf(folder / issues.FILE_NAME, topics, model_file_name(model), str(project), date)


def _joined(originals: Originals, brace: BraceResult) -> list[str]:
    """The label of each piece of the beams and columns at a brace's ends."""
    supports = (member for gusset in brace.gussets for member in (gusset.joint.beam, gusset.joint.column))
    return [piece.label for member in supports for piece in originals.pieces(member)]


def _write_models(
    originals: Originals,
    results: Results,
    fabrication: Fabrication,
    folder: Path,
    placeholders: Placeholders,
    clashes: ClashReport,
) -> None:
    model = originals.model
    patch = Patch(Source(model.file, model.text), (missing for _, missing in model.dangling))
    keys = (key for instance in fabrication.instances for key in element_keys(instance))
    renewed = clear(model, patch, placeholders, clashes.replaced, keys)
    first_id = patch.last_id + 1
    step = Step(model.file.schema, first_id, patch.guids(), renewed)
    setting = Setting(model, patch, step)
    if results.braces or model.memory.sets or model.memory.placeholders:
        setting.begin()
        if fabrication.mark_register:
            project = reference(model.file.by_type("IfcProject")[0])
            step.attach(
                [project], MARKS, "project", {"Register": " ".join(fabrication.mark_register.split())}
            )
    stated = property_sets.results_by_id(results)
    # Both files hold the parts, which are too large to keep in memory.
    with TemporaryFile(dir=folder) as parts:
        assemblies = _add_assemblies(originals, results, fabrication, stated, step, setting, parts)

        # So far nothing refers to the user's members, so it can stand alone.
        skeleton = setting.skeleton(first_id + step.count)
        header = file_header(step.schema, CONNECTIONS, model_date(model.file).isoformat())
        _write(folder / CONNECTIONS, [encoded(header + "".join(skeleton))], parts)

        placeholders.write(patch, step, setting)
        write_cuts(model, clashes.cuts, step, setting)
        for brace in results.braces:
            _tie(originals, brace, stated[brace.guid], assemblies, step)
        _write(folder / model_file_name(model), chain([patch.header], patch.text()), parts, step.take())


def _add_assemblies(
    originals: Originals,
    results: Results,
    fabrication: Fabrication,
    stated: dict[str, property_sets.Values],
    step: Step,
    setting: Setting,
    parts: IO[bytes],
) -> dict[str, str]:
    """Writes the text so far to `parts`, and returns the assemblies by instance id.

    A connection stands in its first brace's storey.
    """
    elements = Elements(step, setting.body, results.settings.units)
    assemblies, homes = {}, {}
    for brace in results.braces:
        if brace.guid not in fabrication.by_id or brace.work_points is None:
            continue
        original = originals.by_guid(brace.guid)
        home = homes[brace.guid] = setting.home(original and original.container, between(*brace.work_points))
        instance = fabrication.by_id[brace.guid]
        assemblies[brace.guid] = elements.add(instance, f"BRB {brace.mark}", home, stated[brace.guid])
        for gusset in brace.gussets:
            if gusset.id not in assemblies:
                instance, values = fabrication.by_id[gusset.id], stated[gusset.id]
                assemblies[gusset.id] = elements.add(instance, f"Connection {gusset.mark}", home, values)
        parts.write(step.take())
    for id, name, braces in _others(results):
        if id in fabrication.by_id:
            instance = fabrication.by_id[id]
            theirs = next((homes[guid] for guid in braces if guid in homes), None)
            elements.add(instance, name, theirs or setting.home(None, instance.placement.origin), stated[id])
            parts.write(step.take())
    elements.finish()
    parts.write(step.take())
    return assemblies


def _others(results: Results) -> Iterator[tuple[str, str, Sequence[str]]]:
    """The id, the name and the braces of each assembly that is neither a brace nor a gusset."""
    for joint in results.joints:
        yield joint.id, f"Beam joint {joint.mark}", joint.joint.braces
    for base in results.bases:
        yield base.id, f"Column base {base.mark}", base.braces


def _tie(
    originals: Originals,
    brace: BraceResult,
    stated: property_sets.Values,
    assemblies: dict[str, str],
    step: Step,
) -> None:
    """Gives the user's brace its result, and links it to its BRB and to the members at its ends."""
    element, member = originals.by_guid(brace.guid), brace.found.member
    if element is None:
        return
    others = filter(None, map(originals.by_guid, member.also if member else ()))
    step.attach([item.reference for item in (element, *others)], RESULT, brace.guid, stated)
    if brace.guid not in assemblies:
        return
    brb = assemblies[brace.guid]
    step.rooted(
        "IFCRELASSIGNSTOPRODUCT", f"{brace.guid}/brb", f"'{OUR_LINK}',$,({brb}),$,{element.reference}"
    )
    start = element.reference if element.physical else brb
    for gusset in brace.gussets:
        for support in filter(None, (gusset.joint.beam, gusset.joint.column)):
            other = originals.by_guid(support.guid)
            if other and other.physical:
                step.rooted(
                    "IFCRELCONNECTSWITHREALIZINGELEMENTS",
                    f"{brace.guid}/{gusset.id}/{support.guid}",
                    f"{label(gusset.mark)},$,$,{start},{other.reference},"
                    f"({assemblies[gusset.id]}),'BRB gusset'",
                )


def _write(path: Path, first: Iterable[bytes | memoryview], parts: IO[bytes], last: bytes = b"") -> None:
    parts.seek(0)
    with path.open("wb") as stream:
        stream.writelines(first)
        copyfileobj(parts, stream)
        stream.writelines((last, encoded(FILE_END)))
