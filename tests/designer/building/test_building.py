"""Braces among their neighbours."""

import math
from dataclasses import replace

import pytest
from shapely import Polygon

from brbdetail.designer.building.design import design_building
from brbdetail.designer.building.sizing_rounds import places_of, severer
from brbdetail.designer.candidate.candidate import CandidateFactory
from brbdetail.designer.candidate.to_results import bay_design
from brbdetail.designer.inputs.capacities import Demand, resolve_demands
from brbdetail.designer.model.bay import Neighbours
from brbdetail.designer.model.marks import signature
from brbdetail.designer.search.size_bay import size_bay
from brbdetail.project.settings import Settings
from tests.support import building_of, checks_of, design_of, designed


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


def test_a_change_renames_nothing_elsewhere():
    building = building_of(heights=(4000, 4000, 4000))
    before, after = (
        with_capacities(building, 900e3, 800e3, 600e3),
        with_capacities(building, 900e3, 800e3, 400e3),
    )
    assert before.braces[0].design.type == after.braces[0].design.type
    assert before.braces[0].gussets[1].mark == after.braces[0].gussets[1].mark
    assert before.braces[2].design.type != after.braces[2].design.type


def off_centre_chevron(share):
    building = building_of(layout="chevron", span=9000, beam="H600x300x14x23", column="H414x405x18x28")
    apex = building.braces[0].upper
    shift = 9000 * (share - 0.5)
    moved = replace(
        apex,
        point=(apex.point[0] + shift, *apex.point[1:]),
        beam_reach=(apex.beam_reach[0] + shift, apex.beam_reach[1] - shift),
        beam_clear=(apex.beam_clear[0] + shift, apex.beam_clear[1] - shift),
    )
    return replace(building, braces=tuple(replace(brace, upper=moved) for brace in building.braces))


@pytest.mark.parametrize("share", [0.3, 0.35, 0.42])
def test_a_chevron_whose_apex_is_off_centre_passes(share):
    assert [brace.reason for brace in design_of(off_centre_chevron(share), 1500e3)[0].braces] == ["", ""]


@pytest.mark.parametrize("share", [0.12, 0.88])
def test_only_the_leg_that_is_too_short_is_said_to_be(share):
    results = design_of(off_centre_chevron(share), 2500e3)[0]
    short, long = sorted(results.braces, key=lambda brace: math.dist(*brace.work_points))
    assert (short.status, long.status) == ("skipped", "skipped")
    assert "too short for its force" in short.reason
    assert long.reason.startswith(f"It shares a gusset with {short.mark}, for which no BRB can be drawn")


def test_mirror_images_have_what_each_would_have_by_itself():
    """A gusset lengthened by a hair makes the pair unequal, so that each leg is worked out."""
    building = building_of(layout="chevron", span=8000)
    demands = resolve_demands(building, Settings(), None, 1e6).braces
    (place,) = places_of(building, {guid: demand.request for guid, demand in demands.items()}, Settings())
    choice = size_bay(CandidateFactory(place.bay, Settings()))
    _, *others = choice.spreads
    shared, apart = (
        bay_design(place.bay, one, Settings())
        for one in (choice, choice._replace(spreads=(choice.spreads[0] - 1e-9, *others)))
    )
    assert shared.gussets[0] is shared.gussets[1] and apart.gussets[0] is not apart.gussets[1]
    assert signature(shared) == signature(apart)
    for ours, theirs in zip(*((*one.braces, *one.braces[0].ends) for one in (shared, apart)), strict=True):
        assert [c.ratio for c in ours.checks] == pytest.approx([c.ratio for c in theirs.checks])


def test_the_apexes_of_an_even_two_storey_x_cancel_on_its_beam():
    results = designed(layout="two-storey-x", span=8000, heights=(4000, 4000), beam="W27x114")[0]
    beam = next(beam for beam in results.analysis.beams if beam.storey == "Level 1")
    lower, upper = (b.design.values for b in results.braces[::3])
    unbalanced = abs((lower.Pmax - lower.Tmax) - (upper.Pmax - upper.Tmax)) * math.sqrt(0.5)
    assert beam.shear == pytest.approx(unbalanced / 2, abs=1)


def test_late_rounds_keep_a_splice_s_greatest_shear_as_well_as_its_greatest_axial_force():
    one, other = Neighbours(beam_forces=(900e3, 100e3)), Neighbours(beam_forces=(800e3, 300e3))
    assert severer(one, other).beam_forces == severer(other, one).beam_forces == (900e3, 300e3)
