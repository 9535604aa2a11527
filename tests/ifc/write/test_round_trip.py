"""Design, change, design again: nothing is lost and nothing is doubled."""

from collections import Counter
from itertools import product
from types import SimpleNamespace

import ifcopenshell
import ifcopenshell.api.group
import ifcopenshell.api.pset
import ifcopenshell.api.root
import ifcopenshell.util.element as elements
import numpy as np
import pytest

from brbdetail.errors import InputError
from brbdetail.ifc.read.building import read_building
from brbdetail.ifc.read.model import open_model
from tests.ifc.output_support import (
    extent,
    guids,
    ids_failures,
    meshes,
    ours,
    parts,
    project_file,
    pset,
    re_export,
    run,
    schema_errors,
    stated_volume,
    web_ifc_volumes,
)
from tests.ifc.real_models import COUNTS
from tests.support import make_frame

CAPACITY = "700 kN"


def marks(file):
    return {element.GlobalId: element.Tag for element in ours(file)}


def geometry(file):
    """Each part's volume, by GUID. Marks go on from the last run's, so they may differ."""
    return {part.GlobalId: stated_volume(part) for part in parts(file)}


def census(file):
    return Counter(entity.is_a() for entity in file)


def of_brace(file, guid):
    """The marks of the assemblies that serve a brace, and of their parts, by GUID."""
    wholes = (
        whole for whole in ours(file, "IfcElementAssembly") if guid in pset(whole, "BRB_Result")["BraceGuid"]
    )
    return {part.GlobalId: part.Tag for whole in wholes for part in (whole, *elements.get_parts(whole))}


def first_run(folder, **frame):
    """Of a frame with two braces. `upper` is the one that tests change."""
    source = make_frame(folder / "frame.ifc", **frame)
    results, path = run(source, folder / "first", capacity=CAPACITY)
    lower, upper = (brace.guid for brace in sorted(results.braces, key=lambda brace: brace.work_points))
    return SimpleNamespace(
        source=source, results=results, path=path, file=ifcopenshell.open(path), lower=lower, upper=upper
    )


# The tests of `plain` are in IFC4.
KINDS = [
    pytest.param(kind, marks=() if kind in (("IFC2X3", "us"), ("IFC4X3", "si")) else pytest.mark.slow)
    for kind in product(("IFC2X3", "IFC4", "IFC4X3"), ("si", "us"))
]


@pytest.fixture(scope="module", params=KINDS, ids="-".join)
def first(request, tmp_path_factory):
    """Two braces that are alike, and so share their types, in bays that share no member."""
    schema, units = request.param
    frame = {"spans": (6000,) * 3, "braced": (1, 3), "grade": "A36", "schema": schema, "units": units}
    return first_run(tmp_path_factory.mktemp("round"), **frame)


@pytest.fixture(scope="module")
def exported(first):
    return re_export(first.path, first.source.with_name("exported.ifc"))


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    """One brace above another, in IFC4 and millimetres, for edits by hand."""
    return first_run(tmp_path_factory.mktemp("plain"), heights=(4000, 4000))


def again(file, folder, capacity=CAPACITY, **options):
    results, path = run(file, folder / "again", capacity=capacity, **options)
    written = ifcopenshell.open(path)
    assert not schema_errors(written, rules=False)
    assert max(guids(written).values()) == 1
    return results, written


def test_our_own_output_gives_the_same_bytes(first, tmp_path):
    _, path = run(first.path, tmp_path, capacity=CAPACITY)
    assert path.read_bytes() == first.path.read_bytes()
    assert (tmp_path / "connections.ifc").read_bytes() == first.path.with_name("connections.ifc").read_bytes()


def test_the_model_alone_keeps_the_marks_and_none_is_used_twice(plain, tmp_path):
    higher, path = run(plain.path, tmp_path / "higher", capacity="1100 kN")
    back, _ = run(path, tmp_path / "back", capacity=CAPACITY)
    first, second, third = (
        [brace.design.type for brace in one.braces] for one in (plain.results, higher, back)
    )
    assert first == third and set(first).isdisjoint(second)


def test_higher_loads_give_what_the_original_would(first, tmp_path):
    _, path = run(first.path, tmp_path / "second", capacity="1100 kN")
    _, direct = run(first.source, tmp_path / "direct", capacity="1100 kN")
    assert geometry(ifcopenshell.open(path)) == geometry(ifcopenshell.open(direct))
    old, new = marks(first.file), marks(ifcopenshell.open(path))
    cores = [part.GlobalId for part in parts(first.file) if part.ObjectType == "core plate"]
    assert [new[guid] != old[guid] for guid in cores] == [True, True]


def test_a_re_export_gives_the_same_design_and_guids(first, exported, tmp_path):
    results, written = again(exported, tmp_path)
    assert [brace.work_points for brace in results.braces] == [
        brace.work_points for brace in first.results.braces
    ]
    assert marks(written) == marks(first.file)
    assert len(written.by_type("IfcElement")) == len(first.file.by_type("IfcElement"))
    assert ids_failures(written) == []
    assert {gusset.joint.column.grade for gusset in results.gussets} == {"A36"}
    assert sum("have lost their material" in warning for warning in results.warnings) == 1
    assert not [warning for warning in results.warnings if warning.startswith("Clash")]


def test_skipping_gives_the_users_model_back(first, tmp_path):
    _, written = again(first.path, tmp_path, capacity=None)
    source = ifcopenshell.open(first.source)
    assert not ours(written)
    assert all(old.to_string() == written.by_id(old.id()).to_string() for old in source)
    added = census(written) - census(source)
    assert not any(word in kind for kind in added for word in ("Shape", "Point", "Type", "Material", "Style"))
    assert pset(written.by_guid(first.lower), "BRB_Result")["Status"] == "skipped"


def test_a_body_lost_in_a_re_export_is_made_again(first, exported, tmp_path):
    _, written = again(exported, tmp_path, capacity=None)
    source = ifcopenshell.open(first.source)
    old, new = (meshes(file, [file.by_guid(first.lower)])[first.lower] for file in (source, written))
    assert extent(new) == pytest.approx(extent(old), abs=3)


def delete_brace(file, case):
    ifcopenshell.api.root.remove_product(file, file.by_guid(case.upper))


def deepen_beam(file, case):
    top = next(brace for brace in case.results.braces if brace.guid == case.upper).gussets[1].joint.beam
    beam = file.by_guid(top.guid)
    old = beam.Representation
    beam.Representation = elements.copy_deep(file, old, ["IfcGeometricRepresentationContext"])
    elements.remove_deep2(file, old)
    (profile,) = (item for item in file.traverse(beam.Representation) if item.is_a("IfcIShapeProfileDef"))
    profile.OverallDepth *= 1.3


def lower_capacity(file, case):
    brace = file.by_guid(case.upper)
    value = file.createIfcPropertySingleValue("YieldCapacity", None, file.createIfcLabel("500 kN"))
    own = file.createIfcPropertySet(ifcopenshell.guid.new(), brace.OwnerHistory, "BRB_Design", None, [value])
    file.createIfcRelDefinesByProperties(
        ifcopenshell.guid.new(), brace.OwnerHistory, None, None, [brace], own
    )


CHANGES = [delete_brace, deepen_beam, lower_capacity]


def changed(path, change, case, folder):
    file = ifcopenshell.open(path)
    change(file, case)
    return again(file, folder)[1]


@pytest.mark.parametrize("change", CHANGES)
def test_a_change_leaves_the_other_bay_alone(first, tmp_path, change):
    written = changed(first.path, change, first, tmp_path)
    kept, old, new = (
        of_brace(first.file, first.lower),
        *(of_brace(f, first.upper) for f in (first.file, written)),
    )
    openings = {opening.GlobalId for opening in written.by_type("IfcOpeningElement")}
    assert marks(written).keys() - openings == of_brace(written, first.lower).keys() | new.keys()
    # The bays share collector forces, and braces of one capacity their sizes, so only the brace must stay.
    (brb,) = (
        whole
        for whole in ours(written, "IfcElementAssembly")
        if whole.GlobalId in kept and pset(whole, "BRB_Part")["Role"] == "brace"
    )
    own = {part.GlobalId: part.Tag for part in (brb, *elements.get_parts(brb))}
    assert own.items() <= kept.items() or (change is deepen_beam and own.keys() <= kept.keys())
    assert new != old
    assert bool(new.keys() & old.keys()) == (change is not delete_brace)
    assert {kind.Tag for kind in written.by_type("IfcPlateType")} == {
        plate.Tag for plate in written.by_type("IfcPlate")
    }
    assert len(written.by_type("IfcBuildingElementProxyType")) == len(written.by_type("IfcMember")) // 3


@pytest.mark.parametrize("change", CHANGES)
def test_a_change_gives_what_it_would_in_the_original(plain, tmp_path, change):
    """The brace below shares a beam and a column with the one that changes, so its gussets may change too."""
    second, direct = (
        changed(path, change, plain, tmp_path / path.parent.name) for path in (plain.path, plain.source)
    )
    assert geometry(second) == geometry(direct) != geometry(plain.file)


def test_a_spliced_corner_goes_round_and_can_be_undone(tmp_path):
    source = make_frame(tmp_path / "frame.ifc")
    options = {"capacity": CAPACITY, "project": project_file(tmp_path, '[gusset]\ncorner = "spliced"')}
    results, path = run(source, tmp_path / "first", **options)
    file, corner = ifcopenshell.open(path), results.braces[0].gussets[1]
    assert not schema_errors(file)
    assert ids_failures(file) == []

    def beam_end(file):
        guid = corner.joint.beam.guid
        return extent(meshes(file, [file.by_guid(guid)])[guid])[1, 0]

    assert beam_end(file) == pytest.approx(6000 - corner.design.beam_cut)
    assert not [warning for warning in results.warnings if warning.startswith("Clash")]
    assert run(path, tmp_path / "second", **options)[1].read_bytes() == path.read_bytes()
    _, exported = again(re_export(path, tmp_path / "exported.ifc"), tmp_path, **options)
    assert marks(exported) == marks(file)
    _, welded = again(path, tmp_path / "welded")
    assert beam_end(ifcopenshell.open(source)) - 15 < beam_end(welded) < beam_end(ifcopenshell.open(source))
    _, skipped = again(path, tmp_path / "skipped", capacity=None)
    assert beam_end(skipped) == pytest.approx(beam_end(ifcopenshell.open(source)))


def test_a_brace_whose_part_holds_its_body_goes_round_and_gets_no_second_body(tmp_path):
    file = ifcopenshell.open(make_frame(tmp_path / "frame.ifc"))
    (brace,) = file.by_type("IfcMember")
    part = file.createIfcBuildingElementPart(ifcopenshell.guid.new(), None, "Part")
    part.ObjectPlacement, part.Representation, brace.Representation = (
        brace.ObjectPlacement,
        brace.Representation,
        None,
    )
    file.createIfcRelAggregates(ifcopenshell.guid.new(), None, None, None, brace, [part])
    _, path = run(file, tmp_path / "first", capacity=CAPACITY)
    assert run(path, tmp_path / "second", capacity=CAPACITY)[1].read_bytes() == path.read_bytes()
    _, skipped = again(path, tmp_path, capacity=None)
    assert skipped.by_guid(brace.GlobalId).Representation is None
    assert meshes(skipped, [skipped.by_guid(part.GlobalId)])


def member_of(file, guid):
    model = open_model(file)
    return model.members.member(file.by_guid(guid))


def test_a_moved_placeholder_is_read_where_it_now_is(plain):
    file = ifcopenshell.open(plain.path)
    was = member_of(file, plain.lower)
    axes = file.by_guid(plain.lower).ObjectPlacement.RelativePlacement
    axes.Location = file.createIfcCartesianPoint(np.add(axes.Location.Coordinates, (0, 500, 0)).tolist())
    now = member_of(file, plain.lower)
    assert np.subtract([now.start, now.end], [was.start, was.end]) == pytest.approx(
        np.tile((0, 500, 0), (2, 1))
    )


def test_a_redrawn_axis_wins_and_the_old_body_does_not_return(plain, tmp_path):
    file = ifcopenshell.open(plain.path)
    line = file.by_guid(plain.lower).Representation.Representations[0].Items[0]
    start, end = (np.array(point.Coordinates) for point in line.Points)
    line.Points = [line.Points[0], file.createIfcCartesianPoint(((start + end) / 2).tolist())]
    _, written = again(file, tmp_path)
    now = member_of(written, plain.lower)
    assert np.linalg.norm(np.subtract(now.end, now.start)) == pytest.approx(np.linalg.norm(end - start) / 2)
    assert meshes(written, [written.by_guid(plain.lower)])


def test_a_new_body_wins(plain, tmp_path):
    file = ifcopenshell.open(plain.path)
    kept = next(
        kind for kind in file.by_type("IfcTypeProduct") if pset(kind, "BRB_Type").get("BodyOf") == plain.lower
    )
    bodies = (source.MappedRepresentation for source in kept.RepresentationMaps)
    body = next(shape for shape in bodies if shape.RepresentationIdentifier == "Body")
    body = elements.copy_deep(file, body, ["IfcGeometricRepresentationContext"])
    next(item for item in file.traverse(body) if item.is_a("IfcCircleProfileDef")).Radius = 60.0
    file.by_guid(plain.lower).Representation.Representations += (body,)
    _, written = again(file, tmp_path)
    assert member_of(written, plain.lower).section.depth == pytest.approx(120, abs=0.5)
    assert not meshes(written, [written.by_guid(plain.lower)])


def test_braces_that_share_one_shape_each_get_it_back(tmp_path):
    file = ifcopenshell.open(make_frame(tmp_path / "frame.ifc", heights=(4000, 4000)))
    one, other = file.by_type("IfcMember")
    unused, other.Representation = other.Representation, one.Representation
    elements.remove_deep2(file, unused)
    before = {guid: extent(mesh) for guid, mesh in meshes(file, [one, other]).items()}
    _, hidden = again(file, tmp_path / "a")
    assert not meshes(hidden, [hidden.by_guid(guid) for guid in before])
    _, shown = again(hidden, tmp_path / "b", capacity=None)
    for guid, mesh in meshes(shown, [shown.by_guid(guid) for guid in before]).items():
        assert extent(mesh) == pytest.approx(before.pop(guid))
    assert not before


def test_what_the_user_links_to_our_parts_stays(plain, tmp_path):
    file = ifcopenshell.open(plain.path)
    gussets = [part for part in parts(file) if part.ObjectType == "gusset"]
    lot = ifcopenshell.api.group.add_group(file, name="Lot 1")
    ifcopenshell.api.group.assign_group(file, gussets, lot)
    staying = next(part for part in gussets if part.GlobalId in of_brace(file, plain.lower))
    ifcopenshell.api.pset.edit_pset(
        file, ifcopenshell.api.pset.add_pset(file, staying, "Paint"), properties={"RAL": "7016"}
    )
    ifcopenshell.api.root.remove_product(file, file.by_guid(plain.upper))
    _, written = again(file, tmp_path, capacity="900 kN")
    assert pset(written.by_guid(staying.GlobalId), "Paint")["RAL"] == "7016"
    assert [part.ObjectType for part in elements.get_grouped_by(written.by_guid(lot.GlobalId))] == [
        "gusset"
    ] * 2


def test_a_damaged_memory_is_named(plain):
    file = ifcopenshell.open(plain.path)
    next(item for item in file.by_type("IfcPropertySingleValue") if item.Name == "Axis").NominalValue = None
    with pytest.raises(InputError, match=r"BRB_Placeholder of IfcMember \S{22}"):
        read_building(open_model(file), "skip")


# A floor against regressions, not a reference: how many braces pass at 300 kN.
# Bonsai's columns are as small as 70 mm, and its beams lie off their centres. Such a joint is left to
# others, so its gusset takes the whole frame action, on a flange's outstand that cannot carry it.
PASSING = {
    "axisvm_little_steel_frame": 4,
    "bonsai_2storey_xbrace_flats": 0,
    "ifc4x3add1_steel_hall_xbrace": 4,
    "revit_nist_7storey_chevron": 14,
    "sds2_nist_training_structure": 15,
}
LIGHT = {"bonsai_2storey_xbrace_flats": "100 kN", "ifc4x3add1_steel_hall_xbrace": "150 kN"}
"""Their members are HEA100 to HEA240, whose joints cannot take the 300 kN that the others are given."""
UNDRAWABLE = {"bonsai_2storey_xbrace_flats": 1}
"""No gusset can be welded to its HEA100."""


@pytest.mark.parametrize("name", [name for name in COUNTS if name not in PASSING])
def test_a_real_model_with_no_brace_is_copied(shared_models, tmp_path, name):
    results, path = run(shared_models / f"{name}.ifc", tmp_path, capacity="300 kN")
    assert (results.braces, results.ok) == ((), False)
    assert b"".join(path.read_bytes().split()) == b"".join((shared_models / path.name).read_bytes().split())


@pytest.mark.slow
@pytest.mark.parametrize("name", PASSING)
def test_real_models(shared_models, tmp_path, name):
    capacity = LIGHT.get(name, "300 kN")
    source = open_model(shared_models / f"{name}.ifc").file
    results, path = run(shared_models / f"{name}.ifc", tmp_path, capacity=capacity, crossing="keep-one")
    assert sum(brace.status == "pass" for brace in results.braces) >= PASSING[name]
    assert sum(bool(brace.design) for brace in results.braces) == len(
        results.building.braces
    ) - UNDRAWABLE.get(name, 0)
    written, linked = ifcopenshell.open(path), ifcopenshell.open(tmp_path / "connections.ifc")
    changed = {old.is_a() for old in source if old.to_string() != written.by_id(old.id()).to_string()}
    assert changed == {"IfcProductDefinitionShape"}
    assert not schema_errors(written) - schema_errors(source)
    assert ids_failures(linked) == []

    second, same = run(path, tmp_path / "second", capacity=capacity, crossing="keep-one")
    assert same.read_bytes() == path.read_bytes()
    assert (second.building.braces, second.building.skipped) == (
        results.building.braces,
        results.building.skipped,
    )

    volumes = web_ifc_volumes(path, written.by_type("IfcElement"))
    for part in parts(written):
        assert volumes[part.GlobalId] == pytest.approx(stated_volume(part), rel=0.01), part.Name
    bodies = [
        b for b in results.braces if b.found.member and any(map(volumes.get, (b.guid, *b.found.member.also)))
    ]
    assert not any(brace.design for brace in bodies)
    # A brace that crosses one with no design has not been replaced after all.
    assert sum(getattr(brace.found, "replaced", False) for brace in bodies) == UNDRAWABLE.get(name, 0)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["axisvm_little_steel_frame", "ifc4x3add1_steel_hall_xbrace"])
def test_a_real_model_re_exported_and_changed(shared_models, tmp_path, name):
    def design(model, folder, capacity="300 kN"):
        results, path = run(model, tmp_path / folder, capacity=capacity, crossing="keep-one")
        return results, path, marks(ifcopenshell.open(path))

    results, path, before = design(shared_models / f"{name}.ifc", "first")
    exported = re_export(path, tmp_path / "exported.ifc")
    assert design(exported, "same")[2] == before
    higher, direct = (
        design(exported, "higher", "350 kN"),
        design(shared_models / f"{name}.ifc", "direct", "350 kN"),
    )
    assert (
        geometry(ifcopenshell.open(higher[1])) == geometry(ifcopenshell.open(direct[1]))
        and higher[2] != before
    )

    # The brace that crossed the deleted one comes back, and is designed in its place.
    gone = next(brace.guid for brace in results.braces if brace.design)
    file, source = ifcopenshell.open(path), open_model(shared_models / f"{name}.ifc").file
    stale = of_brace(file, gone)
    (brace,) = (
        whole
        for whole in ours(file, "IfcElementAssembly")
        if whole.GlobalId in stale and whole.Tag.startswith("BRB")
    )
    own = {brace.GlobalId, *(part.GlobalId for part in elements.get_parts(brace))}
    for each in (file, source):
        ifcopenshell.api.root.remove_product(each, each.by_guid(gone))
    after = design(file, "removed")[2]
    # The bay's joints and bases serve the brace that comes back, and keep their GUIDs.
    assert own and not own & after.keys()
    assert after.keys() == design(source, "never there")[2].keys()
