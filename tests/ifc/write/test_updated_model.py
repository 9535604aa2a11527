"""What one run writes, and what it keeps."""

import re
from types import SimpleNamespace

import ifcopenshell
import ifcopenshell.api.pset
import ifcopenshell.api.root
import ifcopenshell.util.element as elements
import ifcopenshell.util.geolocation as geolocation
import ifcopenshell.util.unit as units
import numpy as np
import pytest

from brbdetail.ifc.read.building import read_building
from brbdetail.ifc.read.model import open_model
from brbdetail.ifc.step.entities import derived_guid
from brbdetail.ifc.step.patch import Patch
from brbdetail.ifc.step.source_text import Source
from brbdetail.ifc.write.elements import part_key
from brbdetail.parts.marking import marked_parts
from tests.ifc.output_support import (
    extent,
    guids,
    ids_failures,
    meshes,
    ours,
    parts,
    project_file,
    pset,
    run,
    schema_errors,
    stated_volume,
    web_ifc_volumes,
)
from tests.support import make_frame

CASES = [
    ("IFC2X3", "si", "pinned"),
    ("IFC4", "us", "welded"),
    ("IFC4X3", "us", "pinned"),
    # web-ifc is slow on plates with many holes.
    pytest.param(("IFC2X3", "us", "bolted"), marks=pytest.mark.slow),
    pytest.param(("IFC4", "si", "bolted"), marks=pytest.mark.slow),
    pytest.param(("IFC4X3", "si", "welded"), marks=pytest.mark.slow),
]


def dress(file):
    """Moves and turns the site, and adds georeferencing and a property set that we do not know."""
    site = file.by_type("IfcSite")[0]
    far = 250 / units.calculate_unit_scale(file)
    site.ObjectPlacement.RelativePlacement = file.createIfcAxis2Placement3D(
        file.createIfcCartesianPoint((far, -far, far / 10)),
        file.createIfcDirection((0.0, 0.0, 1.0)),
        file.createIfcDirection((0.8, 0.6, 0.0)),
    )
    brace = file.by_type("IfcMember")[0]
    brace.Name = "Strebe ü 中 'A' #1"
    history = brace.OwnerHistory
    for holder, name, key, value in (
        (brace, "Acme_Tracking", "Lot", file.createIfcLabel("7")),
        (file.by_type("IfcProject")[0], "ePSet_MapConversion", "Eastings", file.createIfcLengthMeasure(5e5)),
    ):
        single = file.createIfcPropertySingleValue(key, None, value)
        own = file.createIfcPropertySet(ifcopenshell.guid.new(), history, name, None, [single])
        file.createIfcRelDefinesByProperties(ifcopenshell.guid.new(), history, None, None, [holder], own)
    if file.schema != "IFC2X3":
        context = file.by_type("IfcGeometricRepresentationContext")[0]
        file.createIfcMapConversion(context, file.createIfcProjectedCRS("EPSG:32632"), 5e5, 5e6, 0.0)


@pytest.fixture(scope="module", params=CASES, ids="-".join)
def case(request, tmp_path_factory):
    schema, system, connection = request.param
    folder = tmp_path_factory.mktemp("write")
    source = ifcopenshell.open(make_frame(folder / "frame.ifc", schema=schema, units=system))
    dress(source)
    before = source.to_string()
    project = project_file(folder, f'[brace]\nconnection = "{connection}"')
    results, path = run(source, folder / "out", capacity="800 kN", project=project)
    assert source.to_string() == before
    assert [brace.status for brace in results.braces] == ["pass"]
    return SimpleNamespace(
        source=source,
        results=results,
        brace=results.braces[0],
        path=path,
        file=ifcopenshell.open(path),
        linked=ifcopenshell.open(path.with_name("connections.ifc")),
        system=system,
    )


def test_both_files_are_valid_and_meet_our_ids(case):
    # The rules are slow, so each file meets them in one system of units.
    for file, system in ((case.file, "us"), (case.linked, "si")):
        assert file.schema == case.source.schema
        assert not schema_errors(file, rules=system == case.system)
        assert ids_failures(file) == []
        assert max(guids(file).values()) == 1


def test_web_ifc_meshes_every_part_with_its_volume_and_no_placeholder(case):
    volumes = web_ifc_volumes(case.path, [*parts(case.file), case.file.by_guid(case.brace.guid)])
    assert len(parts(case.file)) > 20
    for part in parts(case.file):
        assert volumes[part.GlobalId] == pytest.approx(stated_volume(part), rel=0.01), part.Name
    assert not volumes.get(case.brace.guid)


def test_solids_lie_where_the_results_say(case):
    shapes = meshes(
        case.linked, [part for part in parts(case.linked) if part.ObjectType in ("gusset", "casing")]
    )
    placed = {}
    for guid, mesh in shapes.items():
        whole = elements.get_aggregate(case.linked.by_guid(guid))
        placed[pset(whole, "BRB_Result").get("GussetId")] = mesh
    for gusset in case.results.gussets:
        joint, half = gusset.joint, gusset.design.values.tg / 2
        axes = np.array([joint.x_axis, (0, 0, 1), np.cross(joint.x_axis, (0, 0, 1))])
        corners = (
            np.array([(u, v, z) for u, v in gusset.design.outline for z in (-half, half)]) @ axes
            + joint.point
        )
        distances = np.linalg.norm(corners[:, None] - placed[gusset.id][0], axis=2)
        assert distances.min(axis=1).max() < 0.01
    lower, upper = np.array(case.brace.work_points)
    along = (upper - lower) / np.linalg.norm(upper - lower)
    assert np.linalg.norm(np.cross(extent(placed[None]).mean(axis=0) - lower, along)) < 3


def test_nothing_of_the_model_changes_but_the_braces_shape(case):
    changed = [old for old in case.source if old.to_string() != case.file.by_id(old.id()).to_string()]
    brace = case.file.by_guid(case.brace.guid)
    assert [entity.id() for entity in changed] == [brace.Representation.id()]
    assert [shape.RepresentationIdentifier for shape in brace.Representation.Representations] == ["Axis"]
    assert pset(brace, "Acme_Tracking")["Lot"] == "7"


def test_connections_holds_only_our_parts_and_stands_in_the_same_place(case):
    steel = [e for e in ours(case.file) if not e.is_a("IfcOpeningElement")]  # a cut needs the user's beam
    assert {e.GlobalId for e in case.linked.by_type("IfcElement")} == {e.GlobalId for e in steel}
    for file in (case.file, case.linked):
        if file.schema == "IFC2X3":
            assert pset(file.by_type("IfcProject")[0], "ePSet_MapConversion")["Eastings"] == 5e5
        else:
            assert geolocation.get_helmert_transformation_parameters(file).e == 5e5


def test_parts_are_typed_coloured_and_in_the_braces_storey(case):
    storey = elements.get_container(case.file.by_guid(case.brace.guid))
    types = {}
    for part in parts(case.file):
        assert elements.get_container(part) == storey
        kind = types.setdefault(part.Tag, elements.get_type(part))
        (source,) = kind.RepresentationMaps
        assert part.Representation.Representations[0].Items[0].MappingSource == source
        assert all(solid.StyledByItem for solid in source.MappedRepresentation.Items)
    assert len(types) < len(parts(case.file))


def test_welds_have_the_type_of_their_mark_and_lie_on_their_beads(case):
    welds = [part for part in parts(case.linked) if part.ObjectType == "weld"]
    assert all(pset(elements.get_type(weld), "BRB_Type")["TypeMark"] == weld.Tag for weld in welds)
    shapes = meshes(case.linked, welds)
    _, fabrication = marked_parts(case.results)
    for instance in fabrication.instances:
        for weld in instance.assembly.welds:
            if found := shapes.pop(derived_guid(part_key(instance, weld)), None):
                ends = np.array([(bead.start, bead.end) for bead in weld.beads])
                toes = ends + weld.size * np.array([bead.legs[:1] for bead in weld.beads])
                corners = [instance.placement.point(point) for point in np.reshape([ends, toes], (-1, 3))]
                assert np.linalg.norm(np.array(corners)[:, None] - found[0], axis=2).min(axis=1).max() < 0.01
    assert not shapes


def test_deleting_one_part_leaves_its_twins_their_bodies(case):
    """IFC4 would let them share one shape, but IfcOpenShell deletes it with the first of them."""
    file = ifcopenshell.open(case.path)
    first, twin, *_ = (part for part in parts(file) if part.ObjectType == "cap plate")
    assert elements.get_type(first) == elements.get_type(twin)
    ifcopenshell.api.root.remove_product(file, first)
    assert twin.Representation.Representations[0].Items


def test_the_brace_is_tied_to_its_members_and_states_its_result(case):
    brace, values = case.file.by_guid(case.brace.guid), case.brace.design.values
    base, corner = (gusset.joint for gusset in case.brace.gussets)
    tied = {link.RelatedElement.GlobalId for link in brace.ConnectedTo}
    assert tied == {base.column.guid, corner.column.guid, corner.beam.guid}
    result = pset(brace, "BRB_Result")
    newtons = 4448.2216 if case.system == "us" else 1
    assert 800e3 <= result["Capacity"] * newtons <= 816e3
    assert result["AdjustedCompressionStrength"] * newtons == pytest.approx(values.Pmax)
    assert result["Keff"] == pytest.approx(values.Keff * 1000)
    assert (result["Status"], result["DrawingNumber"]) == ("pass", case.brace.design.type)


def test_a_failure_cannot_be_taken_for_a_design(tmp_path):
    frame = make_frame(tmp_path / "frame.ifc")
    schedule = tmp_path / "schedule.csv"
    schedule.write_text("storey,capacity,tg\nLevel 1,1500 kN,6 mm\n", encoding="utf-8")
    results, path = run(frame, tmp_path / "out", schedule=schedule)
    assert results.braces[0].status == "fail"
    file = ifcopenshell.open(path)
    assert all(element.Name.startswith("FAILS") for element in ours(file))
    assert [(colour.Red > 0.8, colour.Green < 0.2) for colour in file.by_type("IfcColourRgb")] == [
        (True, True)
    ]
    assert pset(file.by_guid(results.braces[0].guid), "BRB_Result")["Reason"] == results.braces[0].reason
    assert ids_failures(file) == []

    ours(file, "IfcPlate")[0].Name = "Looks finished"
    for item in file.by_type("IfcPropertySingleValue"):
        if item.Name == "Status":
            item.NominalValue = file.createIfcLabel("pass")
    assert ids_failures(file) == ["What passes has no governing ratio above 1"]


def test_a_model_with_no_spatial_structure_gets_a_building(tmp_path):
    source = ifcopenshell.open(make_frame(tmp_path / "frame.ifc"))
    for kind in ("IfcRelContainedInSpatialStructure", "IfcRelAggregates", "IfcSpatialStructureElement"):
        for entity in source.by_type(kind):
            source.remove(entity)
    _, path = run(source, tmp_path / "out", capacity="800 kN")
    for file in map(ifcopenshell.open, (path, path.with_name("connections.ifc"))):
        assert {elements.get_container(part).is_a() for part in parts(file)} == {"IfcBuilding"}
        assert not schema_errors(file, rules=False)


def test_a_model_called_connections_keeps_both_files(tmp_path):
    _, path = run(make_frame(tmp_path / "Connections.ifc"), tmp_path / "out")
    assert path.name == "connections-model.ifc"
    assert ifcopenshell.open(path).by_type("IfcBeam")


def test_the_revit_mapping_names_what_the_reader_takes(samples, tmp_path):
    rows = [
        line.split("\t") for line in (samples / "revit-property-sets.txt").read_text("utf-8").splitlines()
    ]
    (_, name, *_), capacity, area, steel = (row for row in rows if not row[0].startswith("#"))
    source = ifcopenshell.open(make_frame(tmp_path / "frame.ifc"))
    own = ifcopenshell.api.pset.add_pset(source, source.by_type("IfcMember")[0], name)
    values = {capacity[1]: source.create_entity(f"Ifc{capacity[2]}Measure", 8e5), steel[1]: "A36"}
    values[area[1]] = source.create_entity(f"Ifc{area[2]}Measure", 0.003)
    ifcopenshell.api.pset.edit_pset(source, own, properties=values)
    stated = read_building(open_model(source), "skip").braces[0].stated
    assert (stated.capacity, stated.steel) == (8e5, "A36")
    assert stated.core_area == pytest.approx(0.003 * 1000**2)


def test_what_the_parser_cannot_take_is_copied_as_it_came(tmp_path):
    """New entities must not take the number of an unknown one, or of one that is referred to and missing."""
    odd = [
        b"#9001 = IFCPROPERTYSINGLEVALUE ('Gamma', $, IFCDOUBLE (1.35000000), $);",
        b"#9002=IFCMATERIAL('Tr\xe4ger \xe4\xb8\xad',$,$);",
        b"#9003=IFCMATERIALLIST((#9002,#9500));",
        b"#9400=IFCFROMANOTHERDRAFT('x',#9002);",
    ]
    text = make_frame(tmp_path / "frame.ifc").read_bytes()
    head, end, tail = text.rpartition(b"ENDSEC;")
    (tmp_path / "odd.ifc").write_bytes(head + b"\n".join([*odd, end + tail]))
    _, path = run(tmp_path / "odd.ifc", tmp_path / "out", capacity="800 kN")
    lines = path.read_bytes().splitlines()
    assert len(set(text.splitlines()) - set(lines)) == 1
    assert lines[lines.index(odd[0]) :][:4] == odd
    assert lines[lines.index(odd[-1]) + 1].startswith(b"#9501=")
    assert run(path, tmp_path / "again", capacity="800 kN")[1].read_bytes() == path.read_bytes()


@pytest.mark.parametrize(
    "layout",
    [
        lambda text: text.replace("\n", "\r\n"),
        lambda text: text.replace("\n", ""),
        lambda text: text.replace(",#", ",\n#"),
        lambda text: text.replace(";\n#", ";\n/* it's #1=IFCWALL(); */\n\n#"),
        lambda text: re.sub(r"^(#\d+)=(\w+)", r"\1 = \2 ", text, flags=re.M).replace(",#", ", #"),
    ],
    ids=["windows", "one line", "wrapped", "comments", "spaces"],
)
def test_any_layout_of_the_text_can_be_patched(case, layout):
    text = case.path.read_text("ascii")
    source = layout(text).encode()
    patches = [Patch(Source(case.file, stored)) for stored in (text.encode(), source)]
    for patch in patches:
        patch.remove([part.id() for part in parts(case.file)], (), ())
    plain, other = (b"".join(patch.text()).decode().replace(" ", "") for patch in patches)
    assert plain == other
    assert patches[1].header.startswith(source[:40].replace(b"\r", b""))
    assert "IFCPLATE(" not in plain
