"""What the model is made of, without a solver."""

from dataclasses import replace

import numpy as np
import pytest

from brbdetail.verify.constraints import SectionCut
from brbdetail.verify.grid import CannotModelError
from brbdetail.verify.mesh import ACROSS
from brbdetail.verify.model import ShellModel
from tests.support import designed, settings_with
from tests.verify.models import PLAIN, model_of, subject_of

CHEVRON = {"layout": "chevron", "span": 8000, "beam": "W24x104"}


def test_the_meshed_gusset_and_neck_have_the_drawn_sizes():
    model = model_of()
    values, gusset = model.leg.design.values, model.subject.brace.gussets[0]
    drawn = model.subject.fabrication.by_id[gusset.id].assembly.pieces[0].part
    plate = next(plate for plate in model.mesh.plates if plate.part == "gusset")
    assert plate.grid.outline.area * plate.thickness == pytest.approx(drawn.volume, rel=1e-3)
    neck = SectionCut(model.leg.ends[0], model.leg.at(model.leg.mouths[0]), model.leg.axis)
    points = np.array(model.mesh.points)
    # The mean of z² over the section is I/A.
    mean = sum(
        weight * model.leg.axis[axis] * points[n, 2] ** 2 for (n, axis), weight in neck.lengthwise().items()
    )
    assert mean == pytest.approx(values.Iyj / values.Aj, rel=1e-3)


@pytest.mark.parametrize(("shape", "way"), [("C", 1), ("S", -1)])
def test_the_imperfection_is_stacked_and_leaves_the_members_straight(shape, way):
    model = model_of()
    leg, offsets = model.leg, model.offsets(shape, 0)
    values, (lower, upper) = leg.design.values, (end.values.xig for end in leg.design.ends)

    def offset(plates, station):
        sideways = SectionCut(plates, leg.at(station), leg.axis).sideways(ACROSS)
        return sum(weight * offsets[node] for (node, axis), weight in sideways.items() if axis == 2)

    assert offset(leg.ends[0], 0.0) == pytest.approx(lower, abs=0.01)
    assert offset(leg.ends[1], leg.length) == pytest.approx(way * upper, abs=0.01)
    assert offset(leg.casing, leg.mouths[0]) == pytest.approx(lower + values.xin, abs=0.01)
    chord = (lower + values.xin + way * (upper + values.xin)) / 2
    assert offset(leg.casing, leg.length / 2) == pytest.approx(chord + values.Lsc / 1000, abs=0.01)
    assert not offsets[[node for plate in model.members for node in plate.all_nodes]].any()


def test_the_legs_of_a_symmetrical_chevron_share_a_model_that_has_them_both():
    results, fabrication = designed(settings=PLAIN, **CHEVRON)
    first, second = (subject_of(brace, results, fabrication) for brace in results.braces)
    assert first.key == second.key and first.partner is second.brace
    assert [plate.part for plate in model_of(**CHEVRON).mesh.plates].count("gusset") == 3


def test_a_stub_corner_has_its_hinge_and_its_ties_slide_along_the_beam():
    model = model_of(settings_with(brace={"connection": "bolted"}, gusset={"corner": "stub"}))
    parts = [plate.part for plate in model.mesh.plates]
    assert (parts.count("lug"), parts.count("splice plate"), parts.count("tie plate")) == (4, 2, 2)
    assert parts.count("beam") == 6  # the stub's three plates, and the beam's
    ties = {node for plate in model.mesh.plates if plate.part == "tie plate" for node in plate.all_nodes}
    axes = {axis for row in model.constraints.clamped for node, axis in row if node in ties}
    assert axes == {1, 2}


def test_a_member_that_cannot_be_meshed_is_named():
    subject = model_of().subject
    gusset, site = subject.sites[1]
    beam = replace(site.joint.beam, section=replace(site.joint.beam.section, shape="channel", name="C15x50"))
    site = replace(site, joint=replace(site.joint, beam=beam))
    with pytest.raises(CannotModelError, match="C15x50"):
        ShellModel(replace(subject, sites=(subject.sites[0], (gusset, site))))
