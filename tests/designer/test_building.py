"""Braces among their neighbours."""

import math
from dataclasses import replace

import pytest
from shapely import Polygon

from brbdetail.designer.building import design_building
from brbdetail.designer.demands import Demand, resolve_demands
from brbdetail.project.material_settings import BackbonePoint, Grade
from brbdetail.project.settings import Settings
from tests.support import building_of, checks_of, design_of, designed, settings_with


def with_capacities(building, *capacities):
    demands = resolve_demands(building, Settings(), None, 1e6)
    braces = {
        guid: replace(d, request=replace(d.request, capacity=c))
        if c
        else Demand(None, skip_reason="Not given.")
        for (guid, d), c in zip(demands.braces.items(), capacities, strict=True)
    }
    return design_building(building, replace(demands, braces=braces), Settings())


def test_mirror_images_share_their_type_and_marks():
    left, right = designed(layout="chevron", span=8000)[0].braces
    assert left.design.type == right.design.type
    assert left.gussets[0].design.outline == right.gussets[0].design.outline
    assert left.gussets[1] is right.gussets[1]


def test_unequal_legs_sum_their_forces():
    results = with_capacities(building_of(layout="chevron", span=8000, beam="W27x114"), 1400e3, 700e3)
    assert results.ok
    strong, weak = sorted((brace.design.values for brace in results.braces), key=lambda v: -v.Py)
    middle = results.braces[0].gussets[1].design
    assert Polygon(middle.outline).is_valid
    c = s = math.sqrt(0.5)
    assert middle.values.Hb == pytest.approx((strong.Pmax + weak.Pmax / 1.15) * c)
    assert middle.values.Vb == pytest.approx((strong.Pmax - weak.Pmax / 1.15) * s)
    # About the edge's middle, from where each brace's line crosses the beam's face.
    edge, eb = middle.interfaces[0], middle.values.eb
    centre = (edge.start[0] + edge.end[0]) / 2
    side = math.copysign(1, max(results.braces, key=lambda b: b.capacity).design.ends[1].axis[0])
    moment = strong.Pmax * s * (side * eb - centre) - weak.Pmax / 1.15 * s * (-side * eb - centre)
    assert middle.values.Mb == pytest.approx(abs(moment))


def test_a_leg_without_its_partner_is_skipped_with_the_reason():
    one, other = with_capacities(building_of(layout="chevron", span=8000), 900e3, None).braces
    assert (one.status, other.status) == ("skipped", "skipped")
    assert other.mark in one.reason


def test_frame_action_uses_the_real_gusset_at_the_far_end():
    results = designed(heights=(4000, 4000), span=9000)[0]
    near, far = results.braces[0].gussets[1], results.braces[1].gussets[0]
    assert near.joint.beam.guid == far.joint.beam.guid
    g, beam, P = near.design.values, near.joint.beam.section, results.braces[0].design.values.Pmax
    span, P_r = 9000 - 2 * g.ec, P * 9 / math.hypot(9, 4)
    M_r = 345 * beam.Zx * 9 / 8 * (1 - P_r / (345 * beam.area))
    V = 2 * 1.1 * M_r / (span - g.Lh - far.design.values.Lh)
    H = beam.depth * g.Lh * V * (0.3 * span - 0.18 * g.Lh)
    H /= 4 * beam.Ix / g.tg + beam.depth * g.Lh * (0.3 * beam.depth + 0.18 * g.Lv)
    assert pytest.approx(H, rel=0.005) == g.HFA


def test_a_two_storey_x_adds_both_gussets_shear_and_shares_its_stiffeners():
    results = designed(layout="two-storey-x", span=8000, heights=(4000, 4000), beam="W27x114")[0]
    middles = [gusset.design for gusset in results.gussets if gusset.design.kind == "middle"]
    shears = [2 * m.values.Mb / m.values.Lh + abs(m.values.Vb) / 2 for m in middles]
    assert results.ok and len(middles) == 2
    for middle in middles:
        assert checks_of(middle)["beam-shear"].demand == pytest.approx(sum(shears), abs=1e4)
    # The beam has one pair behind each stiffener of either gusset, and only one where two are in line.
    places = [s.start[0] for m in middles for s in m.stiffeners if s.role == "beam stiffener"]
    own = [s.start[0] for m in middles for s in m.stiffeners if s.role != "beam stiffener"]
    assert sorted(places) == sorted(set(own)) and len(own) > len(places)


def test_a_thin_web_gets_a_doubler_or_a_longer_gusset():
    results = designed(1500e3, layout="chevron", span=9000, beam="W24x55", column="W14x211")[0]
    middle = results.braces[0].gussets[1].design
    bare = 0.6 * 345 * 599 * 10.0  # W24x55
    assert results.ok
    assert middle.doublers or 2 * middle.values.Mb / middle.values.Lh < bare


def test_a_column_web_gets_a_face_plate_that_moves_the_gusset():
    gusset = designed(weak_axis=True, column="W14x90")[0].braces[0].gussets[1].design
    (plate,) = (d for d in gusset.doublers if d.role == "face plate")
    faces = sorted({u for u, _ in plate.outline})
    assert faces[0] == pytest.approx(0.44 * 25.4 / 2, abs=0.1)
    assert faces[1] == gusset.values.ec == min(u for u, _ in gusset.outline)


def test_a_round_column_cannot_take_a_face_plate_and_fails_if_thin():
    brace = designed(1500e3, column="CHS 323.9x6.3")[0].braces[0]
    assert brace.status == "fail" and "column-wall" in brace.reason and "thicker wall" in brace.reason


def test_a_sloping_beam_keeps_the_plate_on_its_face_and_in_equilibrium():
    building = building_of(heights=(4000, 4000))
    upper = building.braces[1]
    sloped = replace(
        upper, lower=replace(upper.lower, beam_slope=0.15), upper=replace(upper.upper, beam_slope=-0.15)
    )
    results = design_of(replace(building, braces=(sloped,)))[0]
    assert results.ok
    for gusset in results.braces[0].gussets:
        g, (beam, column), slope = gusset.design.values, gusset.design.interfaces, gusset.joint.beam_slope
        side, half = gusset.joint.side, gusset.joint.beam.section.depth / 2
        for u, v in (beam.start, beam.end):
            assert side * (v - slope * u) / math.hypot(1, slope) == pytest.approx(half, abs=0.1)
        (ub, vb), (uc, vc) = (
            ((e.start[0] + e.end[0]) / 2, side * (e.start[1] + e.end[1]) / 2) for e in (beam, column)
        )
        assert g.Vub * ub - g.Hub * vb + g.Vuc * uc - g.Huc * vc == pytest.approx(0, abs=1e3)


def test_omega_and_beta_follow_the_backbone():
    points = (BackbonePoint(0.005, 1.1, 1.05), BackbonePoint(0.03, 1.6, 1.25))
    design = (
        designed(settings=settings_with(steels={"grades": (Grade("A572-50", backbone=points),)}))[0]
        .braces[0]
        .design
    )
    share = (design.values.strain - 0.005) / 0.025
    assert 1.1 + 0.5 * share <= design.steel.omega <= 1.1 + 0.5 * share + 0.03
    assert 1.05 + 0.2 * share <= design.steel.beta <= 1.05 + 0.2 * share + 0.02
    assert design.values.Pmax == pytest.approx(
        design.values.Py * 1.1 * design.steel.omega * design.steel.beta
    )


def test_a_strain_past_the_backbone_fails():
    grade = Grade("A572-50", backbone=(BackbonePoint(0.005, 1.1, 1.05),))
    brace = designed(settings=settings_with(steels={"grades": (grade,)}))[0].braces[0]
    assert brace.status == "fail" and "backbone" in brace.reason


def test_a_change_renames_nothing_elsewhere():
    building = building_of(heights=(4000, 4000, 4000))
    before, after = (
        with_capacities(building, 900e3, 800e3, 600e3),
        with_capacities(building, 900e3, 800e3, 400e3),
    )
    assert before.braces[0].design.type == after.braces[0].design.type
    assert before.braces[0].gussets[1].mark == after.braces[0].gussets[1].mark
    assert before.braces[2].design.type != after.braces[2].design.type


@pytest.mark.parametrize("stiffeners", ["edge", "central", "none"])
def test_each_way_of_stiffening(stiffeners):
    results = designed(settings=settings_with(gusset={"stiffeners": stiffeners}))[0]
    roles = [
        s.role
        for s in results.braces[0].gussets[1].design.stiffeners
        if s.role.startswith(("edge", "central"))
    ]
    assert results.ok
    assert roles == {"edge": ["edge stiffener"] * 2, "central": ["central stiffener"], "none": []}[stiffeners]


def test_the_beams_shear_at_a_corner_includes_that_of_frame_action():
    brace = designed(600e3, beam="W36x150", column="W14x257")[0].braces[0]
    gusset, P = brace.gussets[1], brace.design.values.Pmax
    g, beam = gusset.design.values, gusset.joint.beam.section
    M_r = 345 * beam.Zx * (1 - P * 6 / math.hypot(6, 4) / (2 * 345 * beam.area))  # BOD Eq 12, P_r < 0.2 P_n
    V_beam = min(
        2 * 1.1 * M_r / (6000 - 2 * g.ec - g.Lh), 0.6 * 1.1 * 345 * beam.web * (beam.depth - 2 * beam.flange)
    )
    assert checks_of(gusset.design)["beam-shear"].demand == pytest.approx(V_beam + g.Vub - g.VFA, rel=0.005)


def test_a_column_web_is_checked_for_the_shear_along_it():
    brace = designed(1500e3, column="W18x50", weak_axis=True, span=4000, heights=(4500,))[0].braces[0]
    base = brace.gussets[0].design
    assert checks_of(base)["column-punching"].demand == pytest.approx(
        math.hypot(base.values.Huc, base.values.Vuc)
    )
    (plate,) = base.doublers
    thickness = base.values.ec - min(u for u, _ in plate.outline)
    assert brace.status == "pass" and base.values.Vuc <= 0.6 * 345 * thickness * 2 * base.values.Lv


def test_doublers_reach_the_heel_and_clear_a_heavier_column_below():
    columns = ("W14x257", "W14x82")
    results = designed(2000e3, heights=(4000, 4000), beam="W21x93", columns=columns, layout="zigzag")[0]
    found = [(g, d) for g in results.gussets for d in g.design.doublers if g.design.kind == "corner"]
    assert {d.role for _, d in found} == {"beam doubler", "column doubler"}
    for gusset, doubler in found:
        if doubler.role == "beam doubler":
            depth = 16.4 if gusset.joint.point[2] < 5000 else 14.3
            assert min(u for u, _ in doubler.outline) == pytest.approx(depth * 25.4 / 2, abs=0.2)
        else:
            assert min(abs(v) for _, v in doubler.outline) == pytest.approx(gusset.design.values.eb)


def test_the_casing_stays_elastic_when_bowed():
    design = designed(span=11000, heights=(6000,))[0].braces[0].design
    v, N = design.values, checks_of(design)["casing-bending"].capacity
    moment = N * (v.Lsc / 1000 + 4) / (1 - N * v.Lsc**2 / (math.pi**2 * 200e3 * v.Isc))
    assert moment == pytest.approx(design.casing_steel.Fy * v.Isc / (design.casing.size / 2))


def test_a_high_strain_questions_omega_and_beta():
    short, long = designed(layout="chevron", span=6000, heights=(3000,))[0], designed(span=9000)[0]
    for results, high in ((short, True), (long, False)):
        brace = results.braces[0]
        assert (
            (brace.design.values.strain > 0.02) == high == any("ω and β" in text for text in brace.warnings)
        )


def test_a_shallow_beam_limits_the_edge_stiffener_that_counts_and_fails_nothing():
    brace = designed(600e3, beam="H133x140x5.5x8.5x12", column="H180x180x9x14x15", span=4000)[0].braces[0]
    design = brace.gussets[1].design
    whole = 345 * 2.5 * design.values.tg * design.values.tsf
    assert brace.status == "pass" and checks_of(design)["beam-flange"].demand < whole
    assert any(stiffener.role == "beam stiffener" for stiffener in design.stiffeners)


@pytest.mark.parametrize("share", [0.3, 0.35, 0.42])
def test_a_chevron_whose_apex_is_off_centre_passes(share):
    building = building_of(layout="chevron", span=9000, beam="H600x300x14x23", column="H414x405x18x28")
    apex = building.braces[0].upper
    shift = 9000 * (share - 0.5)
    moved = replace(
        apex,
        point=(apex.point[0] + shift, *apex.point[1:]),
        beam_reach=(apex.beam_reach[0] + shift, apex.beam_reach[1] - shift),
        beam_clear=(apex.beam_clear[0] + shift, apex.beam_clear[1] - shift),
    )
    building = replace(building, braces=tuple(replace(brace, upper=moved) for brace in building.braces))
    assert [brace.reason for brace in design_of(building, 1500e3)[0].braces] == ["", ""]


@pytest.mark.parametrize("run", [{"column_run": 400.0}, {"beam_run": (math.inf, 450.0)}])
def test_a_gusset_may_not_run_past_a_splice_in_its_member(run):
    building = building_of()
    (brace,) = building.braces
    building = replace(building, braces=(replace(brace, upper=replace(brace.upper, **run)),))
    (brace,) = design_of(building)[0].braces
    assert brace.status == "fail" and "gusset-fit" in brace.reason and "splice" in brace.reason


def test_the_apexes_of_an_even_two_storey_x_cancel_on_its_beam():
    results = designed(layout="two-storey-x", span=8000, heights=(4000, 4000), beam="W27x114")[0]
    beam = next(beam for beam in results.analysis.beams if beam.storey == "Level 1")
    lower, upper = (b.design.values for b in results.braces[::3])
    unbalanced = abs((lower.Pmax - lower.Tmax) - (upper.Pmax - upper.Tmax)) * math.sqrt(0.5)
    assert beam.shear == pytest.approx(unbalanced / 2, abs=1)
