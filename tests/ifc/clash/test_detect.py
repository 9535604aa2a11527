"""Clashes, the BCF file and --replace-existing, on a brace from (0, 0, 0) to (6000, 0, 4000)."""

from dataclasses import replace
from types import SimpleNamespace

import bcf.bcfxml
import ifcopenshell
import ifcopenshell.api.pset
import numpy as np
import pytest

from brbdetail.calc.hold import Hold
from brbdetail.ifc.clash.detect import Clashes
from brbdetail.ifc.clash.nearby_elements import Surroundings
from brbdetail.ifc.read.building import read_building
from brbdetail.ifc.read.model import open_model
from brbdetail.ifc.write.clash_report import find_clashes
from brbdetail.ifc.write.updated_model import model_file_name, write_ifc
from tests.ifc.output_support import add_block, guids, pset, run, schema_errors
from tests.support import design_of, make_frame

BLOCKS = {
    "duct": ("IfcDuctSegment", (2800, -2000, 1800), (3200, 2000, 2200)),
    "duct in the clear": ("IfcDuctSegment", (1000, -2000, 2800), (1400, 2000, 3200)),
    "wall": ("IfcWall", (2000, -2000, 0), (2200, 2000, 3000)),
    "wall with an opening": ("IfcWall", (3800, -2000, 0), (4000, 2000, 3600)),
    "secondary beam": ("IfcBeam", (5640, -3000, 3620), (5740, 0, 3720)),
    "slab": ("IfcSlab", (-500, -2000, 0), (6500, 2000, 40)),
    "old gusset": ("IfcPlate", (190, -6, 0), (900, 6, 700)),
    "old bolt": ("IfcMechanicalFastener", (840, -30, 60), (860, 30, 80)),
    "far plate": ("IfcPlate", (5200, -6, 0), (5700, 6, 400)),
    "far bolt": ("IfcMechanicalFastener", (5400, -30, 60), (5420, 30, 80)),
}


@pytest.fixture(scope="module")
def crowded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clash")
    file = ifcopenshell.open(make_frame(folder / "frame.ifc"))
    made = {name: add_block(file, kind, name, *corners) for name, (kind, *corners) in BLOCKS.items()}
    opening = add_block(file, "IfcOpeningElement", "opening", (3700, -400, 2100), (4100, 400, 3100))
    file.createIfcRelVoidsElement(
        ifcopenshell.guid.new(), None, None, None, made["wall with an opening"], opening
    )
    file.by_type("IfcRelContainedInSpatialStructure")[0].RelatedElements += tuple(made.values())
    results, path = run(file, folder / "out", capacity="800 kN")
    return SimpleNamespace(file=file, made=made, results=results, path=path)


def named(warnings, start):
    return {
        name
        for name in BLOCKS
        for warning in warnings
        if warning.startswith(start) and f'"{name}"' in warning
    }


def topics(folder):
    with bcf.bcfxml.load(folder / "issues.bcf") as issues:
        return [
            (handler.topic, next(iter(handler.viewpoints.values())).visualization_info)
            for handler in issues.topics.values()
        ]


def test_what_is_in_the_way_is_reported_and_left(crowded):
    assert named(crowded.results.warnings, "Clash") == {"duct", "wall", "secondary beam", "old gusset"}
    assert [
        warning
        for warning in crowded.results.warnings
        if "--replace-existing" in warning and "old gusset" in warning
    ]
    assert guids(crowded.file).keys() <= guids(ifcopenshell.open(crowded.path)).keys()
    assert crowded.results.ok


def test_only_a_clash_with_the_structure_is_a_hold(crowded):
    file, made = ifcopenshell.file.from_string(crowded.file.to_string()), crowded.made

    def held(**options):
        model = open_model(file)
        results, fabrication = design_of(read_building(model), 800e3)
        holds = find_clashes(model, results, fabrication, **options).holds
        assert all(hold.guids[0] == results.braces[0].guid and hold.cure for hold in holds)
        return {file.by_guid(guid).Name: hold.id for hold in holds for guid in hold.guids[1:]}

    assert held() == {
        "wall": f"clash-1-A-L1a-{made['wall'].GlobalId}",
        "secondary beam": f"clash-1-A-L1a-upper-{made['secondary beam'].GlobalId}",
        "old gusset": "clash-1-A-L1a-lower-plates",
    }
    common = ifcopenshell.api.pset.add_pset(file, file.by_guid(made["wall"].GlobalId), "Pset_WallCommon")
    ifcopenshell.api.pset.edit_pset(file, common, properties={"LoadBearing": False})
    assert held(replace_existing=True).keys() == {"secondary beam"}


def test_a_hold_is_in_the_model_and_in_one_topic(crowded, tmp_path):
    model = open_model(crowded.file)
    results, fabrication = design_of(read_building(model), 800e3)
    clashes, (brace,) = find_clashes(model, results, fabrication), results.braces
    holds = (clashes.holds[0], Hold("column-A", (brace.guid,), "It is at 1.67", "Use a larger one"))
    write_ifc(model, replace(results, holds=holds), fabrication, tmp_path, clashes)
    written = ifcopenshell.open(tmp_path / model_file_name(model))
    assemblies = written.by_type("IfcElementAssembly")
    assert assemblies and all(assembly.Name.startswith("ON HOLD") for assembly in assemblies)
    stated = [pset(element, "BRB_Result")["Hold"] for element in (written.by_guid(brace.guid), *assemblies)]
    described = [topic.description for topic, _ in topics(tmp_path) if topic.title.startswith("ON HOLD")]
    for hold in holds:
        assert all(hold.reason in words and hold.cure in words for words in stated)
        assert sum(hold.reason in words and hold.cure in words for words in described) == 1
    assert len(described) == 2


def test_a_viewpoint_selects_both_sides_and_looks_at_the_clash(crowded):
    ((topic, view),) = (pair for pair in topics(crowded.path.parent) if '"duct"' in pair[0].title)
    file = ifcopenshell.open(crowded.path)
    selected = [file.by_guid(component.ifc_guid) for component in view.components.selection.component]
    assert topic.topic_type == "Clash"
    assert {"casing", "duct"} <= {element.ObjectType or element.Name for element in selected}
    camera = view.perspective_camera
    eye, ahead = (np.array([v.x, v.y, v.z]) for v in (camera.camera_view_point, camera.camera_direction))
    to_duct = np.array([3.0, 0.0, 2.0]) - eye
    assert to_duct @ ahead / np.linalg.norm(to_duct) > np.cos(np.radians(camera.field_of_view / 2))


def test_replacing_takes_only_the_plates_in_the_way_and_their_bolts(crowded, tmp_path):
    results, path = run(crowded.file, tmp_path, capacity="800 kN", replace_existing=True)
    written = ifcopenshell.open(path)
    gone = guids(crowded.file).keys() - guids(written).keys()
    assert {crowded.file.by_guid(guid).Name for guid in gone} == {"old gusset", "old bolt"}
    assert named(results.warnings, "Removed") == {"old gusset", "old bolt"}
    assert named(results.warnings, "Clash") == {"duct", "wall", "secondary beam"}
    assert not schema_errors(written, rules=False)


def test_nothing_gives_way_to_a_design_that_fails(crowded, tmp_path):
    schedule = tmp_path / "schedule.csv"
    schedule.write_text("storey,capacity,tg\nLevel 1,1500 kN,6 mm\n", encoding="utf-8")
    results, path = run(crowded.file, tmp_path / "out", schedule=schedule, replace_existing=True)
    assert guids(crowded.file).keys() <= guids(ifcopenshell.open(path)).keys()
    (failure,) = (topic for topic, _ in topics(path.parent) if topic.topic_type == "Error")
    assert failure.description == results.braces[0].reason


def test_a_skipped_brace_is_a_topic_and_a_clean_design_has_no_file(tmp_path):
    frame = make_frame(tmp_path / "frame.ifc")
    results, _ = run(frame, tmp_path / "out")
    ((topic, view),) = topics(tmp_path / "out")
    assert topic.description == results.braces[0].reason
    assert [component.ifc_guid for component in view.components.selection.component] == [
        results.braces[0].guid
    ]
    run(frame, tmp_path / "out", capacity="800 kN")
    assert not (tmp_path / "out" / "issues.bcf").exists()


def test_anchor_rods_may_be_cast_into_concrete_but_not_pass_through_steel(tmp_path):
    found = {}
    for material in ("Concrete C30/37", "S355"):
        file = ifcopenshell.open(make_frame(tmp_path / "frame.ifc"))
        beam = add_block(file, "IfcBeam", "ground beam", (-2000, -400, -700), (-100, 400, -300))
        link = (ifcopenshell.guid.new(), None, None, None, [beam], file.createIfcMaterial(material))
        file.createIfcRelAssociatesMaterial(*link)
        results, _ = run(file, tmp_path / "out", capacity="800 kN")
        found[material] = ["anchor rod" in warning for warning in results.warnings if "Clash" in warning]
    assert found == {"Concrete C30/37": [], "S355": [True]}


@pytest.mark.parametrize(("end", "clashes"), [(-20, False), (3000, True)])
def test_a_beam_may_end_among_a_columns_plates_but_not_run_through_them(tmp_path, end, clashes):
    file = ifcopenshell.open(make_frame(tmp_path / "frame.ifc", column="SHS400x16"))
    beam = add_block(file, "IfcBeam", "cross beam", (0, 0, 0), (100, 300, 3000 + end))
    axes = beam.ObjectPlacement.RelativePlacement
    axes.Location = file.createIfcCartesianPoint((5950.0, -3000.0, 4150.0))
    axes.Axis, axes.RefDirection = (
        file.createIfcDirection(way) for way in ((0.0, 1.0, 0.0), (1.0, 0.0, 0.0))
    )
    model = open_model(file)
    found = find_clashes(model, *design_of(read_building(model), 800e3))
    assert ["joint panel" in hold.reason for hold in found.holds] == [True] * clashes


def test_the_quick_screen_loses_no_clash(tmp_path, monkeypatch):
    """Turned and leaning I-sections, strewn around a corner gusset."""
    file = ifcopenshell.open(make_frame(tmp_path / "frame.ifc"))
    rng = np.random.default_rng(5)
    for number in range(120):
        corner = rng.uniform((4700, -500, 2900), (6000, 500, 3900))
        duct = add_block(file, "IfcDuctSegment", str(number), corner, corner + rng.uniform(100, 600))
        solid, axes = duct.Representation.Representations[0].Items[0], duct.ObjectPlacement.RelativePlacement
        solid.SweptArea = file.createIfcIShapeProfileDef("AREA", None, None, 300.0, 400.0, 10.0, 15.0)
        turn = np.linalg.qr(rng.normal(size=(3, 3)))[0] if number % 2 else rng.permutation(np.eye(3))
        axes.Axis, axes.RefDirection = (file.createIfcDirection(row) for row in turn[:2].tolist())
        if number % 5 == 0:
            solid.ExtrudedDirection = file.createIfcDirection((0.3, -0.4, 1.0))
    model = open_model(file)
    _, fabrication = design_of(read_building(model), 800e3)

    def clashes():
        finder = Clashes(Surroundings(model), fabrication.instances, ())
        return [(c.other.Name, c.pieces) for c in finder.with_model({}, lambda *_: False)]

    def everything(targets, *_):
        return [(pair, solid) for pair, target in enumerate(targets) for solid in range(len(target.solids))]

    quick = clashes()
    monkeypatch.setattr("brbdetail.ifc.clash.detect.screened", everything)
    assert quick == clashes()
    assert 20 < len({name for name, _ in quick}) < 100
