import csv
import json
from dataclasses import replace

import pytest

from tests.cli.running import run
from tests.ifc.authoring import Author, bay, brace, guid

DIAGONAL, CROSSING = brace("d", (0, 0), (8000, 4265)), brace("e", (8000, 0), (0, 4000))


@pytest.fixture
def inspect(tmp_path):
    def inspect(sticks, *options, **storeys):
        Author().add([*bay(), *sticks]).storeys(**storeys).file.write(tmp_path / "model.ifc")
        return run("inspect", tmp_path / "model.ifc", *options)

    return inspect


def test_the_listing(inspect):
    result = inspect([DIAGONAL], "--capacity", "1500 kN")
    assert result.exit_code == 0
    for words in (
        "Frame A, with columns on 1, 2",
        f"A-1-L1a  {guid('d')}  diagonal, 8,944 mm at 26.6°",
        "corner gusset, beam H530x210x10x16, column H360x370x16x26 (flange); end moved 265 mm",
        "kN from --capacity",
        "1 brace found, 0 skipped.",
    ):
        assert words in result.stdout


def test_us_units(inspect):
    output = inspect([DIAGONAL], "--capacity", "200 kip", "--units", "us").stdout
    assert "29'-4 1/8\" at 26.6°" in output
    assert "kip from --capacity" in output


def test_with_no_capacity_a_brace_is_found_and_the_cure_is_shown(inspect):
    result = inspect([DIAGONAL])
    assert result.exit_code == 0
    assert "No capacity is given" in result.stdout


def test_json(inspect):
    result = inspect([DIAGONAL, CROSSING], "--json", "--crossing", "keep-one", "--capacity", "900 kN")
    found, dropped = json.loads(result.stdout)["braces"]
    assert result.exit_code == 0
    assert (found["guid"], found["status"], found["configuration"]) == (guid("d"), "found", "diagonal")
    assert found["work_points"] == [[0, 0, 0], [8000, 0, 4000]]
    assert (found["capacity"], found["capacity_source"]) == (900e3, "--capacity")
    assert (dropped["guid"], dropped["status"]) == (guid("e"), "skipped")
    assert "keep-one" in dropped["reason"]


def test_exit_status(inspect):
    crossing, none, bad = (
        inspect([DIAGONAL, CROSSING]),
        inspect([]),
        inspect([DIAGONAL], "--capacity", "1500"),
    )
    assert (crossing.exit_code, none.exit_code, bad.exit_code) == (1, 1, 2)
    assert "--crossing" in crossing.stdout
    assert "No vertical brace found" in none.stdout
    assert bad.stdout == ""


def test_a_written_schedule_can_be_filled_in_and_given_back(inspect, tmp_path):
    path = tmp_path / "schedule.csv"
    assert len(json.loads(inspect([DIAGONAL], "--json", "--write-schedule", path).stdout)["braces"]) == 1
    (row,) = csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines())

    def give(**cells):
        with path.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows([row, (row | cells).values()])
        return json.loads(inspect([DIAGONAL], "--json", "--schedule", path).stdout)["braces"][0]

    found = give(**{"capacity (kN)": "750"})
    assert (found["capacity"], found["capacity_source"][:8]) == (750e3, "schedule")
    assert give(skip="yes")["status"] == "skipped"


def test_control_codes_in_names_do_not_reach_the_terminal(inspect):
    result = inspect([replace(DIAGONAL, name="x")], **{"\x07\x1b]0;title": 0, "Roof": 4000})
    assert "??]0;title" in result.stdout
