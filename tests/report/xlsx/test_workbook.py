import openpyxl
import pytest

import brbdetail
from brbdetail.report.xlsx.workbook import write_workbook
from tests.report.cases import case
from tests.support import make_frame


def sheets(path):
    """Each sheet as a list of {heading: value}."""
    grids = {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(path)}
    return {
        title: [dict(zip(rows[0], row, strict=True)) for row in rows[1:]] for title, rows in grids.items()
    }


@pytest.mark.parametrize(
    ("units", "force", "length", "mass"),
    [("si", ("kN", 1e3), ("mm", 1), ("kg", 1)), ("us", ("kip", 4448.2216), ("in", 25.4), ("lb", 0.45359237))],
)
def test_numbers_are_numbers_in_the_units_of_their_headings(tmp_path, units, force, length, mass):
    results, fabrication = case("welded diagonal", units)
    write_workbook(results, fabrication, tmp_path / "schedule.xlsx")
    book, (brace,) = sheets(tmp_path / "schedule.xlsx"), results.braces
    (row,), (ratios,), (stiffness,) = book["Schedule"], book["Ratios"], book["Stiffness"]
    values = brace.design.values
    assert row[f"capacity ({force[0]})"] == pytest.approx(1000e3 / force[1])
    assert row[f"result: LBRB ({length[0]})"] == pytest.approx(values.LBRB / length[1])
    assert stiffness[f"Keff ({force[0]}/{length[0]})"] == pytest.approx(values.Keff / force[1] * length[1])
    assert stiffness[f"equivalent area, Q Ac ({length[0]}²)"] == pytest.approx(
        values.Q * values.Ac / length[1] ** 2
    )

    for place, checks in (
        ("", brace.design.checks),
        (" lower", brace.design.ends[0].checks + brace.gussets[0].design.checks),
        (" upper", brace.design.ends[1].checks + brace.gussets[1].design.checks),
    ):
        for check in (check for check in checks if check.id.startswith("DCR")):
            assert ratios.pop(check.id + place) == pytest.approx(check.ratio)
    assert not [heading for heading in ratios if heading.startswith("DCR")]

    steel = sum(instance.assembly.mass for instance in fabrication.instances) / mass[1]
    assert sum(row[f"mass ({mass[0]})"] for row in book["Materials"]) == pytest.approx(steel)
    assert book["Totals"][0][f"mass ({mass[0]})"] == pytest.approx(steel)


@pytest.mark.parametrize("units", ["si", "us"])
def test_it_gives_the_same_design_again_and_a_new_one_when_edited(tmp_path, units):
    model = make_frame(tmp_path / "frame.ifc", heights=(4000, 4000, 4000))
    (tmp_path / "first.csv").write_text(
        "storey,capacity (kN),tg (mm),connection,length_ratio,skip,group,demand (kN),drift,omega\n"
        "Level 1,777.7,,,,,low,650,0.0125,1.37\nLevel 2,600,32,bolted,0.45,,,,,\nLevel 3,500,,,,yes,,,,\n",
        encoding="utf-8",
    )

    def design(schedule, output=None, only="report"):
        return brbdetail.design(model, output, schedule=schedule, units=units, only=only)

    def outcome(results):
        return [(brace.status, brace.design and brace.design.type) for brace in results.braces]

    first = design(tmp_path / "first.csv", tmp_path / "out")
    path = tmp_path / "out" / "schedule.xlsx"
    again = design(path, tmp_path / "again", "ifc")
    assert outcome(again) == outcome(first) and outcome(first)[2] == ("skipped", None)
    assert again.warnings == first.warnings and again.braces[0].design.steel.omega == 1.37
    assert (again.braces[0].request.group, again.braces[0].design.values.drift) == (
        "low",
        pytest.approx(0.0125),
    )
    assert again.analysis.braces[again.braces[0].guid].required == pytest.approx(650e3)
    assert again.braces[0].request.fixed == ()
    assert dict(again.braces[1].request.fixed) == {"tg": pytest.approx(32)}

    book = openpyxl.load_workbook(path)
    book["Schedule"]["D2"].value *= 2
    book.save(tmp_path / "edited.xlsx")
    doubled = design(tmp_path / "edited.xlsx").braces[0]
    assert doubled.status == "pass"
    assert 2 * 777.7e3 <= doubled.design.values.Py <= 1.02 * 2 * 777.7e3
