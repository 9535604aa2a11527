import runpy
from dataclasses import replace

import pytest

from brbdetail.validation import suite
from brbdetail.validation.specimens import specimens
from tests.cli.running import run
from tests.support import ROOT

BUCKLED = [specimen for specimen in specimens() if specimen.buckled]


def test_every_published_case_holds():
    result = run("validate")
    assert [line for line in result.output.splitlines() if line.endswith("OUT")] == []
    assert result.exit_code == 0
    assert result.output.count("N_BGFc") == 13


@pytest.mark.parametrize("wrong", [2000.0, float("nan")])
def test_a_case_out_of_tolerance_exits_1(monkeypatch, wrong):
    good = suite.all_cases()[0]
    monkeypatch.setattr(suite, "all_cases", lambda: [good, replace(good, computed=wrong)])
    result = run("validate")
    assert result.exit_code == 1
    assert "1 of 2 cases are out of tolerance" in result.output


def test_design_capacity_is_below_the_test_for_all_nine_that_buckled():
    assert len(BUCKLED) == 9
    for specimen in BUCKLED:
        predicted = specimen.predictions()
        assert 0 < predicted["Zaboli"] < specimen.tested, specimen.label
        assert 0 < predicted["NLYL"] < specimen.tested, specimen.label


def test_measured_springs_give_the_range_of_an_independent_implementation():
    ratios = [specimen.with_measured_springs() / specimen.tested for specimen in BUCKLED]
    assert (min(ratios), max(ratios)) == pytest.approx((0.46, 0.67), abs=0.01)


def test_equivalent_columns_match_table_11():
    """L_1 of the small gusset is inferred, and this confirms it. The table has no φ."""
    for specimen in specimens():
        if specimen.row["gusset"] == "unstiffened":
            predicted = specimen.predictions()
            assert predicted["AISC column"] / 900 == pytest.approx(specimen.value("N_aisc_kN"), abs=1.5)
            assert predicted["NZS 3404 column"] / 900 == pytest.approx(specimen.value("N_nzs_kN"), abs=1.5)


def test_the_manuals_page_is_current():
    script = runpy.run_path(str(ROOT / "docs" / "make_validation.py"))
    for path, content in script["files"]().items():
        assert path.read_text(encoding="utf-8") == content, "run python docs/make_validation.py"
