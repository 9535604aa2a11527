"""Which members are braces, how they join, and why some are skipped."""

import math
import random
from dataclasses import replace

import pytest

from tests.ifc.authoring import BEAM, Author, Stick, bay, beam, brace, by_key, column, guid, moving, read

DIAGONAL = brace("d", (0, 0), (8000, 4000))
OTHER_WAY = brace("e", (8000, 0), (0, 4000))
CHEVRON = [brace("l", (0, 0), (4000, 4000)), brace("r", (8000, 0), (4000, 4000))]
TWO_STOREYS = bay(heights=(4000, 8000))
CONCRETE = {"section": ("solid", 600, 400, 0, 0, 0), "material": "Concrete C30/37"}
TIMBER = {"section": ("solid", 120, 120, 0, 0, 0), "material": "C24"}


def changed(sticks, key, **changes):
    return [replace(stick, **changes) if stick.key == key else stick for stick in sticks]


def test_a_diagonal_field_by_field():
    (found,) = Author().add([*TWO_STOREYS, DIAGONAL]).slab(-500, 8500, 4265, 150).read().braces
    lower, upper = found.lower, found.upper
    assert (lower.kind, lower.point, lower.x_axis, lower.side) == ("base", (0, 0, 0), (1, 0, 0), 1)
    assert (upper.kind, upper.point, upper.x_axis, upper.side) == ("corner", (8000, 0, 4000), (-1, 0, 0), -1)
    assert (lower.beam, lower.column.guid, upper.beam.guid) == (None, guid("c0"), guid("b1"))
    assert (lower.column_reach, upper.column_reach) == ((0, 8265), (4000, 4265))
    assert (upper.beam_reach, upper.beam_clear) == ((0, 8000), (-180, 7820))
    assert (lower.slab, upper.slab) == (0, 150)
    assert lower.id != upper.id


def test_a_chevron_shares_one_joint_with_its_legs_in_order():
    building = read([*bay(), *CHEVRON])
    left, right = by_key(building, "l"), by_key(building, "r")
    apex = left.upper
    assert apex is right.upper
    assert (left.configuration, apex.kind, apex.side, apex.column) == ("chevron", "middle", -1, None)
    assert (apex.x_axis, apex.braces) == ((1, 0, 0), (guid("l"), guid("r")))
    assert (apex.beam_reach, apex.beam_clear) == ((4000, 4000), (3820, 3820))
    assert not apex.held_sideways


def test_a_v_on_a_ground_beam():
    legs = [brace("l", (3000, 0), (0, 4000)), brace("r", (3000, 0), (8000, 4000))]
    found = by_key(read([*bay(), beam("g", 0, 8000, 0), *legs]), "r")
    assert (found.configuration, found.lower.side, found.lower.braces) == ("v", 1, (guid("l"), guid("r")))
    assert (found.lower.point, found.lower.beam_reach) == ((3000, 0, 0), (3000, 5000))


def test_a_slab_or_a_cross_beam_holds_the_apex():
    def apex(author):
        return author.add([*bay(), *CHEVRON]).read().braces[0].upper

    def cross_beam(x):
        return [Stick("s", "beam", (x, 110, 4100), (x, 6000, 4100), ("I", 300, 150, 7, 10, 0))]

    assert apex(Author().slab(0, 8000, 4265, 150)).held_sideways
    assert apex(Author().add(cross_beam(4000))).held_sideways
    assert not apex(Author().add(cross_beam(2000))).held_sideways
    # Only steel is checked for the force that holds an apex, so a joist of timber must not count.
    assert not apex(Author().add([replace(*cross_beam(4000), **TIMBER)])).held_sideways
    assert not apex(Author().slab(9000, 15000, 4265, 150)).held_sideways


def test_a_continuous_beam_spans_to_the_next_column_under_it():
    sticks = [column(f"c{n}", x, 4000) for n, x in enumerate((0, 8000, 14000))]
    sticks += [beam("b", -1000, 15000, 4000), column("post", 3000, 7000, foot=4265), OTHER_WAY]
    assert read(sticks).braces[0].upper.beam_reach == (0, 8000)


@pytest.mark.parametrize("degrees", [5, 20])
def test_sloping_beams(degrees):
    rise = math.tan(math.radians(degrees))
    top = 4000 + 8000 * rise
    roof = [
        column("c0", 0, 4000),
        column("c1", 8000, top),
        Stick("b", "beam", (0, 0, 4000), (8000, 0, top), BEAM),
    ]
    (found,) = read([*roof, brace("d", (0, 0), (8000, top))]).braces
    assert (*found.upper.point, found.upper.beam_slope) == pytest.approx((8000, 0, top, -rise), abs=1e-3)
    apex = (4000, 4000 + 4000 * rise)
    legs = read([*roof, brace("l", (0, 0), apex), brace("r", (8000, 0), apex)])
    assert (len(legs.braces), legs.skipped) == (2, ())
    assert legs.braces[0].upper.beam_slope == pytest.approx(rise, abs=1e-5)


def test_braces_both_ways_at_one_column():
    across = [
        column("c2", 0, 4265, y=6000),
        Stick("by", "beam", (0, 0, 4000), (0, 6000, 4000), BEAM),
        Stick("dy", "brace", (0, 0, 0), (0, 6000, 4000), DIAGONAL.section),
    ]
    building = read([*bay(), DIAGONAL, *across])
    assert [by_key(building, key).lower.column_face for key in ("d", "dy")] == ["flange", "web"]
    assert [(frame.name, frame.grids) for frame in building.frames] == [
        ("A", (("1", 0), ("2", 8000))),
        ("1", (("A", 0), ("B", 6000))),
    ]


def test_a_round_column_and_a_box_beam_laid_flat():
    sticks = changed([*bay(), DIAGONAL], "c1", section=("round", 324, 324, 12, 12, 0))
    joint = read(changed(sticks, "b1", section=("box", 200, 300, 10, 10, 20))).braces[0].upper
    assert (joint.column_face, joint.column_offset) == ("tube", 162)
    assert (joint.beam.section.depth, joint.beam.section.width, joint.beam.depth_axis) == (
        200,
        300,
        (0, 0, 1),
    )
    assert joint.beam.section.Ix < joint.beam.section.Iy


def test_on_a_concrete_ground_beam_the_work_point_is_the_columns_foot():
    sticks = [*bay(), beam("g", 0, 8000, -300, **CONCRETE), brace("d", (0, -300), (8000, 4000))]
    lower = read(sticks).braces[0].lower
    assert (lower.kind, lower.point, lower.beam) == ("base", (0, 0, 0), None)


def test_a_steel_column_on_a_concrete_pier():
    pier = column("pier", 0, 0, foot=-3000, **CONCRETE)
    assert read([*bay(), pier, DIAGONAL]).braces[0].lower.kind == "base"


ONE = [*bay(), DIAGONAL]


def spliced_at(z):
    """The right column goes on in a smaller section, and a brace rises from its first floor."""
    upper = column("upper", 8000, 8265, foot=z, section=("I", 250, 250, 9, 14, 0))
    return [*changed(TWO_STOREYS, "c1", end=(8000, 0, z)), upper, brace("d", (8000, 4000), (0, 8000))]


def on_a_stub(length):
    stub = beam("stub", 8000 - length, 8000, 4000, section=("I", 700, 300, 14, 23, 0))
    return [*changed(bay(), "b1", end=(8000 - length, 0, 4000)), stub, DIAGONAL]


def test_a_joint_knows_how_far_its_sections_run():
    (found,) = read(spliced_at(5200)).braces
    assert (found.lower.column_run, found.upper.column_run, found.warnings) == (1200, math.inf, ())
    (found,) = read(on_a_stub(1100)).braces
    assert (found.upper.beam.guid, found.upper.beam_run) == (guid("stub"), (math.inf, 1100))
    (found,) = read(spliced_at(4320)).braces
    assert (found.lower.column.guid, found.lower.column_run) == (guid("upper"), math.inf)
    assert "is spliced within 100 mm" in found.warnings[0]


SKIPS = {
    "splice beside the gusset": (spliced_at(4465), "200 mm along the gusset's edge"),
    "short stub": (on_a_stub(550), "through a stub"),
    "no column above": ([stick for stick in spliced_at(4265) if stick.key != "upper"], "a column that stops"),
    "knee": ([*bay(), brace("d", (0, 2800), (1200, 4000))], "knee brace"),
    "lone leg": ([*bay(), brace("d", (0, 0), (4000, 4000))], "4,000 mm from the nearest column"),
    "link at the column": ([*bay(), brace("d", (0, 0), (6500, 4000))], "eccentric link"),
    "link between legs": (
        [*bay(), brace("d", (0, 0), (3300, 4000)), brace("e", (8000, 0), (4700, 4000))],
        "eccentric link",
    ),
    "k": ([*bay(), brace("d", (0, 0), (8000, 2400)), brace("e", (8000, 2400), (0, 4600))], "K brace"),
    "low k": ([*bay(5000), brace("d", (0, 0), (5000, 1900)), brace("e", (5000, 1900), (0, 4000))], "K brace"),
    "v on the ground": (
        [*bay(), brace("d", (4000, 0), (0, 4000)), brace("e", (4000, 0), (8000, 4000))],
        "a V needs a beam",
    ),
    "v on concrete": (
        [
            *bay(),
            beam("g", 0, 8000, 0, **CONCRETE),
            brace("d", (4000, 0), (0, 4000)),
            brace("e", (4000, 0), (8000, 4000)),
        ],
        "not steel",
    ),
    "no beam": ([*bay()[:2], DIAGONAL], "no beam runs"),
    "dangling": ([*bay(), brace("d", (0, 0), (4000, 2400))], "meets no beam or column"),
    "through a floor": ([*TWO_STOREYS, brace("d", (0, 0), (8000, 8000))], "passes through beam"),
    "through a post": ([*ONE, column("post", 3000, 3735)], "passes through column"),
    "concrete column": (changed(ONE, "c1", **CONCRETE), "not steel (Concrete C30/37)"),
    "concrete beam": (changed(ONE, "b1", **CONCRETE), "not steel"),
    "unnamed concrete": (changed(ONE, "c0", section=CONCRETE["section"], material=None), "not steel"),
    "all concrete": ([replace(stick, **CONCRETE) for stick in ONE], "not steel"),
    "solid steel column": (changed(ONE, "c0", section=CONCRETE["section"]), "is a solid section"),
    "aluminium": (changed(ONE, "b1", material="Aluminium 6061"), "not steel"),
    "beam on its side": (changed(ONE, "b1", up=(0, 1, 0)), "lies on its side"),
    "rolled beam": (changed(ONE, "b1", up=(0, 1, 2)), "rolled by 27°"),
    "channel beam": (changed(ONE, "b1", section=("channel", 300, 90, 9, 15, 0)), "is a channel"),
    "round beam": (changed(ONE, "b1", section=("round", 219, 219, 8, 8, 0)), "is a round tube"),
    "angle column": (changed(ONE, "c0", section=("angle", 200, 200, 20, 20, 0)), "is an angle"),
    "leaning column": (changed(ONE, "c1", start=(8300, 0, 0), end=(7980, 0, 4265)), "leans by 4.3°"),
    "skewed column": (changed(ONE, "c1", up=(1, 1, 0)), "turned 45°"),
    "beam to one side": (changed(ONE, "b1", start=(0, 300, 4000), end=(8000, 300, 4000)), "to one side"),
    "crossing": ([*ONE, OTHER_WAY], "--crossing keep-one"),
    "other leg": (
        changed([*bay(), replace(CHEVRON[0], key="d"), CHEVRON[1]], "c1", up=(1, 1, 0)),
        "other leg",
    ),
    "column on a girder": (
        [
            column("far", 20000, 4000, foot=-5000),
            Stick("girder", "beam", (0, -3000, -265), (0, 3000, -265), BEAM),
            *ONE,
        ],
        "stands on",
    ),
}


@pytest.mark.parametrize("case", SKIPS)
def test_skips(case):
    sticks, words = SKIPS[case]
    building = read(sticks)
    assert building.braces == ()
    assert len(building.skipped) == sum(stick.role == "brace" for stick in sticks)
    assert words in by_key(building, "d").reason
    assert not any(item.replaced for item in building.skipped)


@pytest.mark.parametrize("material", [None, "Mortar and concrete"])
def test_a_placeholder_may_be_a_plain_solid(material):
    legs = [replace(leg, section=("solid", 300, 300, 0, 0, 0), material=material) for leg in CHEVRON]
    assert len(read([*bay(), *legs]).braces) == 2


@pytest.mark.parametrize("material", ["A500 Grade C 50", "Concrete-filled steel", "C350", "Default", None])
def test_names_that_do_not_make_a_tube_concrete(material):
    assert read(changed(ONE, "c0", section=DIAGONAL.section, material=material)).braces


def test_legs_in_line_are_not_joined_across_a_beam_or_a_column():
    middle = (4000, 4000)
    cross = [*CHEVRON, brace("ul", middle, (0, 8000)), brace("ur", middle, (8000, 8000))]
    assert [item.configuration for item in read([*TWO_STOREYS, *cross]).braces] == ["two-storey-x"] * 4
    second_bay = [column("c2", 16000, 8265), beam("b3", 8000, 16000, 4000), beam("b4", 8000, 16000, 8000)]
    assert (
        len(read([*TWO_STOREYS, *second_bay, DIAGONAL, brace("e", (8000, 4000), (16000, 8000))]).braces) == 2
    )


def test_two_braces_in_one_corner():
    sticks = [*TWO_STOREYS, *CHEVRON, brace("d", (0, 0), (8000, 4000))]
    assert "collide" in by_key(read(sticks, "keep-one"), "l").reason


def test_one_skipped_brace_leaves_the_others():
    building = read([*TWO_STOREYS, DIAGONAL, brace("knee", (0, 6800), (1200, 8000))])
    assert ([item.guid for item in building.braces], len(building.skipped)) == ([guid("d")], 1)


def test_a_beam_a_little_to_one_side_is_a_warning():
    (found,) = read(changed(ONE, "b1", start=(0, 30, 4000), end=(8000, 30, 4000))).braces
    assert "30 mm off the centre of column" in found.warnings[0]


def test_keep_one_keeps_the_brace_that_rises_along_the_frame():
    building = read([*bay(), OTHER_WAY, DIAGONAL], "keep-one")
    assert [item.guid for item in building.braces] == [guid("d")]
    assert [(item.guid, item.replaced) for item in building.skipped] == [(guid("e"), True)]


def test_keep_one_prefers_a_brace_with_a_capacity_and_then_one_that_can_be_designed():
    author = Author().add([*ONE, OTHER_WAY])
    author.properties(author.elements["e"], YieldCapacity=("IfcLabel", "900 kN"))
    assert author.read("keep-one").braces[0].guid == guid("e")
    eccentric = brace("d", (0, 0), (6500, 4000))
    assert read([*bay(), eccentric, OTHER_WAY], "keep-one").braces[0].guid == guid("e")


def test_a_cross_of_four_halves_is_two_braces():
    corners = [(0, 0), (8000, 0), (0, 4000), (8000, 4000)]
    building = read([*bay(), *(brace(f"h{n}", (4000, 2000), at) for n, at in enumerate(corners))], "keep-one")
    assert [len(item.member.also) for item in (*building.braces, *building.skipped)] == [1, 1]
    assert building.braces[0].upper.point == (8000, 0, 4000)


def truss(depth, panels, posts):
    """Between two 9 m columns, 24 m apart."""
    low, step = 9000 - depth, 24000 / panels
    sticks = [
        column("c0", 0, 9000),
        column("c1", 24000, 9000),
        beam("top", 0, 24000, 9000),
        beam("low", 0, 24000, low),
    ]
    for n in range(panels):
        near, far = (n, n + 1) if n % 2 else (n + 1, n)
        sticks.append(brace(f"w{n}", (near * step, low), (far * step, 9000)))
        sticks += [column(f"p{n}", n * step, 9000, foot=low)] if posts and n else []
    return sticks


def gable(degrees):
    ridge = (6000, 5000 + 6000 * math.tan(math.radians(degrees)))
    rafters = [brace("r0", (0, 5000), ridge, BEAM), brace("r1", (12000, 5000), ridge, BEAM)]
    return [column("c0", 0, 5000), column("c1", 12000, 5000), beam("tie", 0, 12000, 5000), *rafters]


NOT_BRACES = {
    "warren truss": truss(1500, 12, False),
    "pratt truss": truss(1800, 10, True),
    "storey-deep truss": truss(4000, 6, True),
    "portal rafters": gable(25),
    "king post": [*gable(30), column("king", 6000, 8464, foot=5000)],
    "plan bracing": [*bay(), Stick("p", "brace", (0, 0, 4000), (8000, 6000, 4000), DIAGONAL.section)],
    "stringers beside the frame": [
        *bay(),
        *(brace(f"s{y}", (1500, 0), (7000, 4000), y=y) for y in (900, 2100)),
    ],
    "a labelled stringer in the frame": [*bay(), replace(DIAGONAL, name="Stair:Stringer 300x15")],
    "a sloping mullion": [*bay(), replace(DIAGONAL, name="Rectangular Mullion:50x150")],
    "a timber strut": [replace(stick, **TIMBER) for stick in (*bay(), CHEVRON[0])],
    "a clip": [*bay(), brace("clip", (200, 3500), (600, 3800))],
}


@pytest.mark.parametrize("case", NOT_BRACES)
def test_what_is_not_a_brace(case):
    building = read(NOT_BRACES[case])
    assert (building.braces, building.skipped) == ((), ())
    assert ["webs of a truss" in warning for warning in building.warnings] == [True] * ("storey-deep" in case)


def test_a_v_over_a_column_is_not_a_pair_of_rafters():
    legs = [brace("l", (4000, 4000), (0, 8000)), brace("r", (4000, 4000), (8000, 8000))]
    assert [item.configuration for item in read([*TWO_STOREYS, column("mid", 4000, 3735), *legs]).braces] == [
        "v"
    ] * 2


def test_a_member_with_a_capacity_is_never_left_out_in_silence():
    author = Author().add([*gable(25), *NOT_BRACES["plan bracing"][-1:]])
    for key in ("r0", "p"):
        author.properties(author.elements[key], YieldCapacity=("IfcLabel", "900 kN"))
    building = author.read()
    assert {item.guid for item in building.skipped} == {guid("r0"), guid("p")}
    assert "slopes at 0°" in by_key(building, "p").reason


@pytest.mark.parametrize("seed", range(25))
def test_random_frames(seed):
    """Bays of every layout side by side, 25° to 65°, anywhere in the world."""
    draw = random.Random(seed)
    height, storeys = draw.uniform(2800, 5000), draw.randint(2, 4)
    sticks, x = [column("c", 0, storeys * height)], 0.0
    for number in range(draw.randint(1, 4)):
        layout = draw.choice(["diagonal", "zigzag", "chevron", "v", "x"])
        runs = [height / math.tan(math.radians(draw.uniform(25, 65))) for _ in range(2)]
        apex, far = x + runs[0], x + (runs[0] if layout in ("diagonal", "zigzag") else sum(runs))
        sticks.append(column(f"c{number}", far, storeys * height, up=draw.choice([(1, 0, 0), (0, 1, 0)])))
        for storey in range(storeys):
            low, high, key = storey * height, (storey + 1) * height, f"{number}.{storey}"
            sticks.append(beam(f"b{key}", x, far, high))
            if layout in ("diagonal", "zigzag"):
                runs = [(far, x) if layout == "zigzag" and storey % 2 else (x, far)]
            elif layout == "chevron" or storey == 0 or (layout == "x" and storey % 2 == 0):
                runs = [(x, apex), (far, apex)]
            else:
                runs = [(apex, x), (apex, far)]
            sticks += [brace(f"d{key}.{n}", (a, low), (b, high)) for n, (a, b) in enumerate(runs)]
        x = far
    move = moving(draw.uniform(0, 360), draw.random() < 0.5, (draw.uniform(-1e6, 1e6), 0, 0))
    building = Author(move=move).add(sticks).read()
    braces = [stick for stick in sticks if stick.role == "brace"]
    assert (len(building.braces), building.skipped, len(building.frames)) == (len(braces), (), 1)
    assert len({item.mark for item in building.braces}) == len(braces)
    for stick in braces:
        found = by_key(building, stick.key)
        for joint, point in ((found.lower, stick.start), (found.upper, stick.end)):
            # An apex within 75 mm of mid-span is moved there.
            allowed = (
                75 if joint.kind == "middle" and abs(joint.beam_reach[0] - joint.beam_reach[1]) < 1 else 0.01
            )
            assert math.dist(joint.point, move[:3, :3] @ point + move[:3, 3]) <= allowed
