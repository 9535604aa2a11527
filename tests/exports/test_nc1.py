import math
from dataclasses import replace

import pytest
import shapely
from shapely.affinity import rotate

from brbdetail.exports.nc1 import nc1_text
from brbdetail.parts.model import Part, Prism
from tests.drawings.handmade import PLATE_AREA, plate
from tests.drawings.readers import nc1_blocks, signed_area
from tests.support import designed


def test_the_header_has_the_standards_24_lines_in_order():
    lines = nc1_text(plate(), 6, "Job 12", "G1-plates").splitlines()
    assert lines[0] == "ST" and lines[-1] == "EN" and lines[26] == "AK"
    assert [line.strip() for line in lines[2:10]] == [
        "Job 12",
        "G1-plates",
        "1",
        "P1",
        "S355",
        "6",
        "PL20",
        "B",
    ]
    assert [float(line) for line in lines[10:17]] == [400, 300, 20, 20, 20, 0, 157]
    assert all(line.startswith("  ") for line in lines[2:26])


def test_contours_turn_the_right_way_and_enclose_the_plates_area():
    blocks = nc1_blocks(nc1_text(plate(), 1, "", ""))
    (outer,), (inner,), (holes,) = blocks["AK"], blocks["IK"], blocks["BO"]
    assert outer[0] == [0, 0, 0, 45, 0] and outer[2] == [400, 250, 50] and outer[-1] == [0, 0, 0]
    assert signed_area(inner) == pytest.approx(-math.pi * 30**2)
    assert holes == [[200, 60, 22], [300, 60, 22]]
    assert signed_area(outer) + signed_area(inner) - 2 * math.pi * 11**2 == pytest.approx(PLATE_AREA)


def test_names_cannot_add_lines_or_leave_ascii():
    text = nc1_text(replace(plate(), material="S355\nEN"), 1, "Café 東京\r\n" + "x" * 200, "")
    lines = text.splitlines()
    assert text.isascii() and lines[26] == "AK" and max(map(len, lines)) <= 80
    assert lines[2].startswith("  Cafe __")


def test_a_long_note_is_whole():
    note = " ".join(f"word{number}" for number in range(25))
    lines = nc1_text(replace(plate(), note=note), 1, "", "").splitlines()
    assert " ".join(line.strip() for line in lines[23:26]) == note
    assert max(map(len, lines)) <= 80 and lines[26] == "AK"


def test_each_mark_is_stamped_on_steel_and_never_on_a_cores_yielding_length():
    results, fabrication = designed()
    for part in (part for part, _ in fabrication.quantities if part.form == "plate"):
        text, polygon = nc1_text(part, 1, "", ""), part.prisms[0].polygon
        (((x, y, angle, height),),) = nc1_blocks(text)["SI"]
        letters = rotate(shapely.box(x, y, x + 0.8 * height * len(part.mark), y + height), angle, (x, y))
        assert text.splitlines()[-2].endswith(f" {part.mark}") and polygon.contains(letters)
        if part.role == "core plate":
            middle, yielding = polygon.bounds[2] / 2, results.braces[0].design.values.Lc
            assert min(abs(edge - middle) for edge in letters.bounds[::2]) > yielding / 2


@pytest.mark.parametrize("role", ["core plate", "rib"])
def test_a_core_that_is_widest_at_its_key_is_still_stamped_at_an_end(role):
    edge = [(0, 5), (1960, 5), (1985, 0), (2015, 0), (2040, 5), (4000, 5)]
    outline = tuple((x, y, 0.0) for x, y in (*edge, *((x, 110 - y) for x, y in edge[::-1])))
    core = Part("P1", role, "plate", "A36", (Prism(outline, 20.0),))
    (((x, *_),),) = nc1_blocks(nc1_text(core, 1, "", ""))["SI"]
    assert abs(x - 2000) > 1750
