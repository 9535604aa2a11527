import json
import math
import re
from dataclasses import replace

import jsonschema
import pytest

from brbdetail.calc.check import Check
from brbdetail.calc.terms import MOMENT
from brbdetail.exports.results_json import results_json
from tests.support import ROOT, building_of, design_of, designed, settings_with

DOCS = ROOT / "docs"
SCHEMA = json.loads((DOCS / "results.schema.json").read_bytes())
Validator = jsonschema.validators.validator_for(SCHEMA)
CASES = {
    "welded": lambda: designed(heights=(4000, 4000)),
    "chevron": lambda: designed(layout="chevron", span=8000),
    "bolted": lambda: designed(settings=settings_with(brace={"connection": "bolted"})),
    "pinned": lambda: designed(settings=settings_with(brace={"connection": "pinned"})),
    "spliced": lambda: designed(settings=settings_with(gusset={"corner": "spliced"})),
    "tubes": lambda: designed(column="SHS400x12", beam="RHS400x300x12"),
    "round": lambda: designed(column="CHS457x32"),
    "failing": lambda: designed(fixed=(("tg", 8.0),)),
    "skipped": lambda: design_of(building_of(), None),
}


@pytest.fixture(params=CASES)
def data(request):
    return json.loads(results_json(CASES[request.param]()[0]))


def closed(schema):
    """Users' programs must let new fields through. Here, a field that the schema lacks is a fault."""
    if not isinstance(schema, dict):
        return schema
    extra = {"additionalProperties": False} if "type" in schema and "required" in schema else {}
    return {key: closed(value) for key, value in schema.items()} | extra


def all_checks(data):
    ends = [end for brace in data["braces"] for end in brace.get("ends", ())]
    holders = (*data["braces"], *ends, *data["gussets"])
    return [check for holder in holders for key in ("checks", "rules") for check in holder.get(key, ())]


def test_the_schema_is_one():
    Validator.check_schema(SCHEMA)


def test_it_meets_the_schema(data):
    Validator(closed(SCHEMA)).validate(data)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda data: data["braces"][0]["values"].pop("Keff"),
        lambda data: data["braces"][0].update(status="fail"),
        lambda data: data["braces"][0]["ends"].pop(),
        lambda data: data["braces"][0]["checks"][0].update(ratio=-1),
        lambda data: data["gussets"][1]["values"].pop("HFA"),
    ],
)
def test_the_schema_refuses_a_spoilt_file(spoil):
    data = json.loads(results_json(CASES["welded"]()[0]))
    spoil(data)
    with pytest.raises(jsonschema.ValidationError):
        Validator(SCHEMA).validate(data)


def test_status_and_ratios_follow_from_the_numbers(data):
    gussets = {gusset["id"]: gusset for gusset in data["gussets"]}
    for check in all_checks(data):
        assert check["ratio"] == pytest.approx(
            check["demand"] / check["capacity"] if check["capacity"] > 0 else 999
        )
    for brace in data["braces"]:
        assert ("values" in brace) == (brace["status"] != "skipped")
        if "values" in brace:
            holders = (brace, *brace["ends"], *(gussets[end["gusset"]] for end in brace["ends"]))
            worst = max(
                check["ratio"] for holder in holders for check in holder["checks"] if check["governs"]
            )
            assert (brace["status"] == "pass") == (worst <= 1)
            assert brace["governing"]["ratio"] == worst


def names(line, id):
    """In full; as `joint-tab-bolts`, `-weld`; or among the `splice-…` checks."""
    stem, _, last = id.rpartition("-")
    shortened = f"`-{last}`" in line and f"`{stem}" in line
    return (
        f"`{id}`" in line
        or shortened
        or any(id.startswith(start) for start in re.findall(r"`([\w-]+-)…`", line))
    )


def test_the_manual_names_every_check_and_field(data):
    pages = ("checks", "design", "stability", "joints", "bases")
    lines = [line for page in pages for line in (DOCS / f"{page}.md").read_text("utf-8").splitlines()]
    assert {
        check["id"] for check in all_checks(data) if not any(names(line, check["id"]) for line in lines)
    } == set()
    page = (DOCS / "results.md").read_text("utf-8")
    for item in (data, data["frame"], *data["braces"], *data["gussets"]):
        assert [name for name in (*item, *item.get("values", ())) if f"`{name}`" not in page] == []


@pytest.mark.parametrize(
    ("demand", "written", "ratio"),
    [
        (1 / 3, 0.333333333333, 1 / 6),
        (5, 5.0, 2.5),
        (1.99999999999999, 2.0, 0.999999999999995),
        (1.5e-7, 1.5e-7, 7.5e-8),
        (1234567890123456.0, 1234567890120000.0, 617283945061728.0),
        (math.inf, 0.0, 999.0),
        (math.nan, 0.0, 999.0),
    ],
)
def test_a_check_is_written_as_the_json_module_would(demand, written, ratio):
    results = CASES["welded"]()[0]
    brace, check = results.braces[0], Check("x", 'A "θ"', "a\\b", demand, 2, MOMENT, governs=False)
    braces = (replace(brace, design=replace(brace.design, checks=(check,))),)
    expected = {
        "id": "x", "title": 'A "θ"', "source": "a\\b", "demand": written, "capacity": 2.0, "unit": "N·mm",
        "ratio": ratio, "governs": False,
    }  # fmt: skip
    assert json.dumps([expected], separators=(",", ":")) in results_json(replace(results, braces=braces))
