"""Whole braces in CalculiX.

The expected loads are from an independent model of the same braces, with linear elements 35 mm across on one
conforming mesh, which two solvers ran.
"""

import runpy
from functools import cache

import pytest

from brbdetail.designer.building.design import design_building
from brbdetail.designer.inputs.capacities import resolve_demands
from brbdetail.parts.marking import marked_parts
from brbdetail.project.schedule.read import read_schedule
from brbdetail.verify.analysis import CEILING, BraceAnalysis
from brbdetail.verify.model import ShellModel
from brbdetail.verify.run import verify_brace
from tests.support import ROOT, building_of, settings_with
from tests.verify.models import subject_of

pytestmark = pytest.mark.slow

THREE = {"span": 6000, "heights": (4000,) * 3}
CASES = {
    # Capacity in kN, the frame, N_cr in kN, and collapse ÷ P_max.
    "ordinary": (1200, THREE | {"beam": "W21x93"}, 2697, 0.97),
    "weak-axis": (1200, THREE | {"beam": "W21x68", "weak_axis": True}, 2699, 0.97),
    "light-beam": (2000, THREE | {"beam": "W18x60", "column": "W14x90"}, 3915, 0.84),
    "chevron": (
        900,
        {"span": 8000, "heights": (4000,) * 2, "beam": "W21x68", "layout": "chevron"},
        2908,
        1.14,
    ),
}


@cache
def subject(name):
    capacity, frame, *_ = CASES[name]
    building = building_of(**frame)
    settings = settings_with(gusset={"corner": "welded", "beam_joint": "by others"}, cost={"alike": False})
    rows = read_schedule(ROOT / "tests/designer/stability/cases" / f"{name}.csv")
    demands = resolve_demands(building, settings, rows, capacity * 1e3)
    results, fabrication = marked_parts(design_building(building, demands, settings, False))
    return subject_of(next(b for b in results.braces if b.mark == "1-A-L2a"), results, fabrication)


@cache
def verification(name, ccx):
    return verify_brace(subject(name), ccx)


@pytest.mark.parametrize("name", CASES)
def test_the_loads_are_the_independent_models(name, ccx):
    *_, N_cr, collapse = CASES[name]
    found = verification(name, ccx)
    assert found.Ncr == pytest.approx(N_cr * 1e3, rel=0.15)
    assert found.collapse / found.check.demand == pytest.approx(collapse, rel=0.15)
    assert found.paths[0].peaked and any(facet.strain for facet in found.facets)


def test_the_brace_on_a_light_beam_fails(ccx):
    assert not verification("light-beam", ccx).check.passes


def test_a_finer_mesh_changes_little(ccx):
    usual, fine = verification("light-beam", ccx), BraceAnalysis(ShellModel(subject("light-beam"), 1.5), ccx)
    buckling = fine.buckling()
    collapse = fine.collapse(usual.paths[0].shape, buckling, CEILING * fine.P_max).path.peak
    elements = sum(len(plate.grid.cells) * plate.layers for plate in fine.model.mesh.plates)
    assert elements > 1.8 * usual.elements
    assert (buckling.load, collapse) == pytest.approx((usual.Ncr, usual.collapse), rel=0.04)


@pytest.mark.parametrize("seed", [1, 2, 27, 33, 36])
def test_a_frame_of_the_sweep_stands(seed, ccx):
    """A bolted chevron on a column's web, a pinned brace on a box, a welded one on a round column, a V
    whose thrust nearly buckles its light beam, and a small chevron whose thin gusset could fold."""
    sweep = runpy.run_path(str(ROOT / "benchmarks/verify_sweep.py"))
    row = sweep["row_of"](seed, ccx)
    assert row["mark"] and sweep["fault_of"](row) == ""
