"""The two rules on the lugs' pockets, on plates that break them."""

from dataclasses import replace

import pytest

from brbdetail.designer.base_plate.footing import Obstacle
from brbdetail.designer.base_plate.pockets import rod_clearance, venting
from brbdetail.designer.base_plate.sizing import design_base_plate
from brbdetail.designer.model.base_plate import ShearLug
from tests.designer.base_plate.feet import FACES, footing

FOOT = footing("W14x132", 300e3)


def with_one_lug(rod, *holes):
    """It is 20 by 300 in plan, so its pocket reaches 60 along p and 200 along q."""
    rods = tuple((a * rod[0], b * rod[1]) for a in (1, -1) for b in (1, -1))
    lugs, holes = (ShearLug(0, 300.0, 100.0, 20.0),), tuple((*at, 40.0) for at in holes)
    return replace(design_base_plate(FOOT), lugs=lugs, rods=rods, grout_holes=holes)


@pytest.mark.parametrize(("rod", "gap"), [((300, 100), 240), ((40, 290), 90), ((40, 205), 5), ((50, 100), 0)])
def test_a_rod_in_a_pocket_or_against_it_fails(rod, gap):
    (check,) = rod_clearance(with_one_lug(rod), FOOT.stock)
    assert (check.capacity, check.fails_design) == (gap, gap < 20)


@pytest.mark.parametrize(
    ("holes", "sides"),
    [
        (((40, 0), (-40, 0)), 2),
        (((40, 0), (40, 100)), 1),
        (((40, 0), (-100, 0)), 2),  # the pocket is widened to 110
        (((40, 0), (-190, 0)), 1),  # it would take in the rods
        (((40, 0), (-40, 400)), 1),  # it would be too long
    ],
)
def test_a_hole_counts_only_if_its_pocket_can_reach_it(holes, sides):
    (check,) = venting(with_one_lug((200, 100), *holes), FOOT.stock)
    assert (check.demand, check.capacity) == (2, sides)


def test_a_base_that_beams_cover_is_held_and_fails_no_brace():
    beams = tuple(Obstacle(axis, 0, 3000, 280, 50, False, 500) for axis in FACES[::2])
    plate = design_base_plate(replace(footing("SHS 400x20", 300e3), obstacles=beams))
    assert plate.passes and [check.id for check in plate.checks if not check.passes] == ["base-grout-holes"]


@pytest.mark.parametrize("column", ["H171x180x6x9.5x15", "H114x120x5x8x12", "SHS 100x6"])
def test_rods_stand_aside_for_the_lugs_of_a_small_column_and_do_not_grow(column):
    plate = design_base_plate(footing(column, 150e3, (150e3, 0.0)))
    assert (plate.rod.name, len(plate.rods)) == ("M24", 4) and all(check.passes for check in plate.checks)
