"""Verdicts, and a solver's faults, with mock solvers."""

import json
import subprocess
import sys
from dataclasses import replace

import pytest

import brbdetail
from brbdetail.errors import OptionError
from brbdetail.terminal.summary import summary
from brbdetail.verify import run
from brbdetail.verify.deck import comment
from brbdetail.verify.solver import find_solver, read_printout
from tests.support import designed, make_frame
from tests.verify.mock_solver import mock_solver
from tests.verify.models import PLAIN, model_of


def bay():
    return designed(settings=PLAIN)


def curve(*shares):
    """A line for a mock solver: the force as shares of P_max, 10 mm of deflection apart."""
    P_max = float(bay()[0].braces[0].design.values.Pmax)
    return f"follow(*{[(10.0 * n, share * P_max) for n, share in enumerate(shares, 1)]})"


@pytest.fixture
def verify(tmp_path, monkeypatch):
    built = model_of()
    monkeypatch.setattr(run, "ShellModel", lambda *_: built)

    def verify(collapse="pass", patience=30.0, **more):
        solver = replace(find_solver(mock_solver(tmp_path, collapse, **more)), patience=patience)
        return run.verified(*bay(), (), solver, tmp_path)

    return verify


def test_a_peak_above_the_force_passes_and_keeps_the_deck_that_governs(verify, tmp_path):
    results, fabrication = verify(f"{curve(0.7, 1.1, 1.2, 1.15)} if shape == 'C' else {curve(0.8, 1.1, 1.0)}")
    (brace,) = results.braces
    P_max, found = brace.design.values.Pmax, brace.verification
    assert (brace.status, results.holds) == ("pass", bay()[0].holds)
    assert (found.Ncr, found.collapse) == pytest.approx((3 * P_max, 1.1 * P_max), rel=1e-5)
    assert [path.shape for path in found.paths] == ["S", "C"]
    assert brace.all_checks[-1].id == "shell-collapse"
    assert "in the S shape" in (tmp_path / found.deck).read_text()[:100]
    names = {path.name.removeprefix(brace.mark) for path in (tmp_path / "verify").iterdir()}
    assert names == {".inp", ".C.inp", ".buckling.inp"}
    assert fabrication == bay()[1]


def test_a_collapse_below_the_force_fails_the_brace_and_stops_its_parts(verify):
    results, fabrication = verify(curve(0.6, 0.8, 0.85, 0.8))
    (brace,) = results.braces
    assert brace.status == "fail" and not results.ok
    assert "shell-collapse" in brace.reason and "To cure it, " in brace.reason
    assert brace.governing.ratio == pytest.approx(1 / 0.85)
    assert {gusset.status for gusset in (*results.gussets, *brace.gussets)} == {"fail"}
    assert not any(fabrication.by_id[id].passes for id in (brace.guid, *(g.id for g in brace.gussets)))
    assert [joint.status for joint in results.joints] == ["fail", "fail"]
    assert [base.passes for base in results.bases] == [False, False]
    assert fabrication.quantities == ()


@pytest.mark.parametrize(
    ("shares", "words"), [((0.7, 1.105, 1.0), "collapses at 1.10"), ((0.7, 1.405), "carries at least 1.40")]
)
def test_the_terminal_gives_the_weakest_model(verify, shares, words):
    results, _ = verify(curve(*shares))
    assert f"1 of 1 braces. The weakest, {results.braces[0].mark}, {words} P_max." in summary(
        results, "", True
    )
    assert "finite elements" not in summary(bay()[0], "", True)


def test_a_path_that_steps_past_the_buckling_load_is_not_believed(verify):
    results, _ = verify(curve(0.7, 1.4), buckling="buckle(45.0)")
    assert results.braces[0].governing.ratio == pytest.approx(1 / 0.9, rel=1e-4)


def test_a_solver_that_gives_up_on_a_flat_curve_has_found_the_peak(verify):
    results, _ = verify(f"{curve(0.7, 0.9, 0.901)}; sys.exit(print('*ERROR: too many cutbacks') or 201)")
    assert results.braces[0].governing.ratio == pytest.approx(1 / 0.901)


@pytest.mark.parametrize(
    ("ending", "words"),
    [
        ("os.kill(os.getpid(), signal.SIGSEGV)", "ended before its work was done"),
        ("os.kill(os.getpid(), signal.SIGKILL)", "want of memory"),
        ("print('*ERROR in u_calloc: error allocating memory'); sys.exit(16)", "out of memory"),
        ("print(' *ERROR in e_c3d: nonpositive jacobian'); sys.exit(201)", "nonpositive jacobian"),
        ("time.sleep(60)", "was stopped"),
        ("sys.exit(0)", "ended before its work was done"),
        ("print('*ERROR: increment size smaller than minimum'); sys.exit(201)", "still rising"),
        ("follow((30.0, float('nan')))", "not numbers"),
    ],
    ids=["crash", "killed", "memory", "error", "hang", "silent", "stall", "nan"],
)
def test_a_fault_is_a_hold_and_never_a_pass_even_above_the_force(verify, ending, words):
    results, _ = verify(f"{curve(0.7, 1.1)}; {ending}", patience=3.0 if "sleep" in ending else 30.0)
    (brace,) = results.braces
    assert brace.verification is None and words in brace.not_verified
    hold = results.holds[-1]
    assert (hold.id, hold.guids) == (f"not-verified:{brace.mark}", (brace.guid,))
    assert words in hold.reason


def test_a_buckling_run_that_prints_nothing_is_a_hold(verify):
    assert "no buckling modes" in verify(buckling="pass")[0].holds[-1].reason


def test_the_model_never_passes_a_brace_that_the_other_checks_fail(verify):
    found = verify(curve(0.7, 1.4))[0].braces[0].verification
    results = bay()[0]
    failing = replace(results, braces=(replace(results.braces[0], status="fail", reason="Too thin."),))
    (brace,) = run.with_verdicts(failing, {results.braces[0].guid: found}).braces
    assert (brace.status, brace.reason, brace.verification) == ("fail", "Too thin.", found)


def test_an_unknown_mark_is_refused_with_the_nearest(tmp_path):
    with pytest.raises(OptionError, match=r"no brace has the mark.*1-A-L1a"):
        run.verified(*bay(), ["1-A-L1"], find_solver(mock_solver(tmp_path)))


def test_a_program_that_is_not_calculix_is_refused():
    with pytest.raises(OptionError, match="does not answer as CalculiX"):
        find_solver(sys.executable)


def test_without_calculix_the_command_exits_2_and_says_how_to_get_it(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    frame = make_frame(tmp_path / "frame.ifc")
    command = [sys.executable, "-m", "brbdetail", "design", frame, "-o", tmp_path / "out", "--verify"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 2 and "calculix-ccx" in done.stderr and "Traceback" not in done.stderr
    assert not (tmp_path / "out").exists()


def test_a_run_writes_the_deck_the_results_and_the_reports_section(tmp_path):
    solver = mock_solver(tmp_path, "follow((10.0, 1.2e6), (30.0, 1.9e6), (50.0, 1.8e6))")
    frame, out = make_frame(tmp_path / "frame.ifc"), tmp_path / "out"
    brbdetail.design(frame, out, capacity=1000e3, only="report", verify_only="1-A-L1a", solver=solver)
    (brace,) = json.loads((out / "results.json").read_text())["braces"]
    assert brace["verification"]["collapse"] == pytest.approx(1.9e6)
    assert brace["verification"]["deck"] == "verify/1-A-L1a.inp" and (out / "verify/1-A-L1a.inp").is_file()
    page = (out / "report.html").read_text(encoding="utf-8")
    for words in (
        "The mesh",
        "The buckled shape",
        "The yielded zones",
        "sideways deflection",
        "Not verified by",
    ):
        assert words in page


def test_a_users_text_stays_a_comment_in_the_deck():
    assert comment("B1\n*INCLUDE,INPUT=x\r柱") == "** B1?*INCLUDE,INPUT=x??"


def test_fortrans_short_exponents_are_read_and_a_half_written_line_is_not():
    text = " displacements (vx,vy,vz) for set A and time  0.1E+01\n\n"
    text += "  7  1.5E+00 -2.0-101  0.0\n  8  1.0 2.0 3.1"
    assert read_printout(text).movements == [{6: (1.5, -2e-101, 0.0)}]
