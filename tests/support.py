"""Frames and designs for tests."""

import shutil
import subprocess
import tempfile
from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest

from brbdetail.calc.terms import dim_of, dimension_faults, same_dimension
from brbdetail.designer.building.design import design_building
from brbdetail.designer.inputs.capacities import resolve_demands
from brbdetail.ifc.generate.frame_layout import FrameSpec, write_frame
from brbdetail.ifc.read.building import read_building
from brbdetail.ifc.read.model import open_model
from brbdetail.parts.marking import marked_parts
from brbdetail.project.settings import Settings

ROOT = Path(__file__).resolve().parent.parent


def poppler(program, *arguments):
    """What one of poppler's programs prints. Without it, the test skips."""
    if not shutil.which(program):
        pytest.skip(f"{program} (poppler) is not installed")
    done = subprocess.run([program, *arguments], capture_output=True, check=True)
    assert done.stderr == b""  # it repairs a broken file, and only says so here
    return done.stdout.decode()


def make_frame(path, layout="diagonal", span=6000, heights=(4000,), beam="W21x62", column="W14x132", **more):
    """Writes a frame, in mm, and returns its path. `more` goes to FrameSpec."""
    spec = {"spans": (span,), "heights": heights, "layout": layout, "beams": (beam,), "columns": (column,)}
    write_frame(path, FrameSpec(**spec | more))
    return path


def settings_with(units="si", **tables):
    """settings_with(brace={"connection": "bolted"})"""
    settings = Settings(units=units)
    return replace(
        settings, **{name: replace(getattr(settings, name), **keys) for name, keys in tables.items()}
    )


@cache
def building_of(**frame):
    with tempfile.TemporaryDirectory() as folder:
        return read_building(open_model(make_frame(Path(folder) / "frame.ifc", **frame)), "skip")


def design_of(building, capacity=1000e3, settings=None, explain=False, likeness=False, **request):
    """(results, fabrication). `request` changes every brace's BraceRequest, as in fixed=(("tg", 20),)."""
    settings = settings or Settings()
    demands = resolve_demands(building, settings, None, capacity)
    changed = {
        guid: replace(demand, request=demand.request and replace(demand.request, **request))
        for guid, demand in demands.braces.items()
    }
    results = design_building(
        building, replace(demands, braces=changed), settings, explain, likeness=likeness
    )
    return marked_parts(results)


@cache
def designed(capacity=1000e3, settings=None, explain=False, fixed=(), **frame):
    """(results, fabrication) for `make_frame(**frame)`, made once for each set of arguments."""
    return design_of(building_of(**frame), capacity, settings, explain, fixed=fixed)


def checks_of(holder):
    return {check.id: check for check in holder.checks}


def assert_dimensions_agree(checks):
    """Of traced checks: within each formula, between demand and capacity, and with the stated unit."""
    assert checks
    for check in checks:
        assert dimension_faults(check.demand, check.capacity) == [], check.id
        assert same_dimension(check.demand, check.capacity), check.id
        assert dim_of(check.capacity) == check.dim, check.id
