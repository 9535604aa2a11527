"""The sideways mechanism of a compressed beam, its hinge and its stub, which `--verify` does not load."""

import math

import numpy as np
import pytest

from brbdetail.project.catalogue.materials import E
from brbdetail.verify.constraints import SectionCut
from brbdetail.verify.deck import Deck
from brbdetail.verify.mesh import ACROSS
from brbdetail.verify.model import ShellModel
from tests.support import checks_of, designed, settings_with
from tests.verify.models import subject_of

pytestmark = pytest.mark.slow


def beam_buckling_load(ccx, subject, braced_at):
    """The beam is pushed from its far end, and held sideways at these distances from the column."""
    model, (_, site) = ShellModel(subject), subject.sites[1]
    beam = [plate for plate in model.members if plate.part == "beam"]
    for at in braced_at:
        cut = SectionCut(beam, site.point + at * site.inwards, site.inwards)
        model.constraints.hold(cut.sideways(ACROSS))
    end = SectionCut(beam, site.point + site.joint.beam_reach[1] * site.inwards, site.inwards)
    node = model.mesh.node(np.zeros(3))
    model.constraints.tie({(node, 0): 1.0}, end.lengthwise(), node)
    for freedom in ((node, 1), (node, 2)):
        model.constraints.hold({freedom: 1.0})
    deck = Deck("test", model.mesh, model.constraints)
    deck.chain(
        model.leg.chain, model.leg.design.values.Ac, model.leg.link
    )  # its gap is free: it takes no force
    deck.step("*BUCKLE", "2,0.001", "*CLOAD", f"{node + 1},1,-10000.")
    return 1e4 * ccx.run(deck.text).factors[0]


@pytest.mark.parametrize("corner", ["stub", "spliced"])
def test_a_hinge_with_its_ties_holds_the_beam_as_well_as_a_pin_at_the_column(ccx, corner):
    """The frame's check takes the beam as pin-ended between columns, and the joint's takes it as rigid."""
    results, fabrication = designed(settings=settings_with(gusset={"corner": corner}), beam="W21x93")
    subject = subject_of(results.braces[0], results, fabrication)
    design, span = subject.sites[1][1].design, 6000.0
    mechanism = checks_of(design)["joint-sideways"]
    euler = math.pi**2 * E * design.beam.Iy / span**2
    free, braced = (beam_buckling_load(ccx, subject, at) for at in ((), (span / 3, 2 * span / 3)))
    assert free > min(euler, mechanism.capacity)
    assert braced > min(9 * euler, mechanism.capacity)
