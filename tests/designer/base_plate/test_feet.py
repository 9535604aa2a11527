"""Bases through the whole designer: which feet get them, and what they do to the verdict."""

import json
import math

import pytest

from brbdetail.designer.building.assumptions import conditions
from brbdetail.errors import InputError
from brbdetail.exports.results_json import results_json
from brbdetail.project.project_file import read_project
from brbdetail.project.settings.foundation import Foundation
from tests.support import checks_of, designed, settings_with

BOTH_WAYS = {"heights": (4000, 4000), "spans_y": (6000,), "layout_y": "diagonal"}


def on(**foundation):
    return settings_with(loads={"foundation": Foundation(**foundation)})


def base_holds(results):
    return [hold for hold in results.holds if hold.id.startswith("base ")]


@pytest.mark.parametrize("layout", ["diagonal", "zigzag", "chevron", "v", "two-storey-x"])
@pytest.mark.parametrize(("storeys", "column"), [(3, "W14x132"), (6, "W14x257"), (10, "W14x426")])
def test_ordinary_frames_get_all_their_bases(layout, storeys, column):
    span = 6000 if layout in ("diagonal", "zigzag") else 8000
    results, fabrication = designed(
        1300e3, layout=layout, span=span, heights=(4000,) * storeys, beam="W24x84", column=column
    )
    assert [base.passes for base in results.bases] == [True, True]
    assert base_holds(results) == []
    plates = (piece.part for base in results.bases for piece in fabrication.by_id[base.id].assembly.pieces)
    assert max(part.prisms[0].depth for part in plates if part.form == "plate") <= 100


def test_the_column_without_a_gusset_has_the_greater_uplift_and_the_same_brace():
    results, _ = designed()
    (brace,) = results.braces
    with_gusset, without = sorted(results.bases, key=lambda base: not base.forces.joints)
    sine, values = 4 / math.hypot(4, 6), brace.design.values
    assert (with_gusset.forces.tension, without.forces.tension) == pytest.approx(
        (values.Tmax * sine, values.Pmax * sine), rel=0.04
    )
    assert with_gusset.shears[0] == pytest.approx(values.Pmax * 1.5 * sine, rel=0.04)
    repeated = checks_of(brace.gussets[0].design)
    for base in results.bases:
        assert all(repeated[check.id].ratio >= check.ratio for check in base.design.checks if check.governs)
    assert "base-rods" not in checks_of(brace.gussets[1].design)


def test_results_json_gives_each_plate_and_keeps_the_gussets_field():
    data = json.loads(results_json(designed()[0]))
    for base in data["frame"]["bases"]:
        assert {"kind", "size", "thickness", "rods", "rod_diameter", "embedment"} <= set(base["plate"])
        assert {"base-breakout", "base-pullout", "base-blowout"} <= {check["id"] for check in base["checks"]}
    (base,) = (base for base in data["frame"]["bases"] if base["gussets"])
    plates = {gusset["id"]: gusset["base_plate"] for gusset in data["gussets"] if gusset["base_plate"]}
    assert plates == {
        base["gussets"][0]: {key: base["plate"][key] for key in ("size", "thickness", "rods", "rod_diameter")}
    }


def test_two_frames_at_a_column_share_one_base():
    results, fabrication = designed(800e3, **BOTH_WAYS)
    assert len(results.bases) == 4 == sum(one.assembly.kind == "base" for one in fabrication.instances)
    base = next(base for base in results.bases if len(base.forces.joints) == 2)
    assert base.shears == pytest.approx([shear for _, shear in base.forces.shears], rel=0.02)
    assert base.passes


def test_a_brace_of_ten_thousand_kilonewtons_gets_its_bases():
    frame = {"span": 9000, "heights": (4500,), "beam": "W36x302", "column": "W14x605"}
    results, _ = designed(10000e3, **frame)
    assert [base.design.passes for base in results.bases] == [True, True]
    assert base_holds(results) == []
    assert max(base.shears[0] for base in results.bases) > 14000e3
    results, _ = designed(10000e3, on(shear="by others"), **frame)
    assert any("no shear lugs" in condition for condition in conditions(results))


def test_a_base_that_cannot_be_designed_fails_the_lowest_brace_with_the_forces_and_the_cure():
    frame = {"heights": (4000,) * 12, "beam": "W33x169", "column": "W14x873"}
    results, fabrication = designed(4500e3, on(concrete=15.0, rods="F1554-36"), **frame)
    assert [base.design.passes for base in results.bases] == [False, False]
    lowest, *above = results.braces
    assert lowest.status == "fail"
    assert all(words in lowest.reason for words in ("base-", "kN of uplift", "kN of shear", "To cure it"))
    assert not any("base-" in brace.reason for brace in above)
    assert not any(part.role == "base plate" for part, _ in fabrication.quantities)


def test_an_unstated_foundation_is_a_condition_and_a_poor_one_is_a_hold():
    results, _ = designed()
    assert base_holds(results) == []
    assert any("The foundations must hold" in condition for condition in conditions(results))
    needs = [base.design.anchorage for base in results.bases]
    edge = max(max(need.edges) for need in needs)
    stated = {"depth": max(need.depth for need in needs), "edge_along": edge, "edge_across": edge}
    assert base_holds(designed(settings=on(**stated))[0]) == []
    for key, value in (("depth", 400.0), ("edge_across", 200.0), ("embedment", 200.0)):
        poor, _ = designed(settings=on(**stated | {key: value}))
        assert poor.ok
        assert len(base_holds(poor)) == 2
        for hold in base_holds(poor):
            assert key in hold.cure
            assert "This would do" in hold.cure
            assert poor.braces[0].guid in hold.guids


@pytest.mark.parametrize(
    ("keys", "named"),
    [
        ('embedment = "900 mm"\ndepth = "900 mm"', "loads.foundation.embedment"),
        (
            'anchor_reinforcement = false\nreinforcement_yield = "500 MPa"',
            "loads.foundation.reinforcement_yield",
        ),
    ],
)
def test_contradictory_inputs_name_the_key(tmp_path, keys, named):
    path = tmp_path / "project.toml"
    path.write_text(f"[loads.foundation]\n{keys}\n")
    with pytest.raises(InputError, match=named):
        read_project(path)
