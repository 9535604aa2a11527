"""Designs that between them reach every kind of block in the report."""

import atexit
import math
from contextlib import ExitStack
from dataclasses import replace
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

from brbdetail.project.settings.loads import StoreyShear
from brbdetail.project.settings.output import ReportSettings
from brbdetail.report.html import page
from brbdetail.report.write import write_report
from tests.support import designed, poppler, settings_with

_FOLDERS = ExitStack()
atexit.register(_FOLDERS.close)
_SHEARS = (StoreyShear(storey="Level 1", shear=900e3), StoreyShear(storey="Level 2", shear=600e3))
THIN_GUSSET = (("tg", 16.0),)
CASES = {
    "welded diagonal": {},
    "bolted chevron from shears": {
        "capacity": None,
        "settings": settings_with(brace={"connection": "bolted"}, loads={"shears": _SHEARS}),
        "layout": "chevron",
        "heights": (4000, 3600),
    },
    "pinned on a tube": {"settings": settings_with(brace={"connection": "pinned"}), "column": "SHS 350x16"},
    "spliced": {"settings": settings_with(gusset={"corner": "spliced"}), "heights": (4000, 4000)},
    "failing": {"fixed": THIN_GUSSET},
}


def case(name, units="si"):
    """One design, whichever units it is reported in."""
    results, fabrication = designed(explain=True, **CASES[name])
    return replace(results, settings=replace(results.settings, units=units)), fabrication


def written(folder, results, fabrication, detail="full"):
    settings = replace(results.settings, report=ReportSettings(detail=detail))
    write_report(replace(results, settings=settings), fabrication, folder)
    return (folder / "report.html").read_text(encoding="utf-8")


@cache
def shared_report(name, units):
    """(folder, html) of a case in full, with every line written out. It is made once, so only read it."""
    folder = Path(_FOLDERS.enter_context(TemporaryDirectory()))
    with patch.object(page, "EAGER_CHECKS", math.inf):
        return folder, written(folder, *case(name, units))


def pdf_pages(folder, mode="-layout"):
    return poppler("pdftotext", mode, folder / "report.pdf", "-").split("\f")[:-1]


def renamed(results, text):
    """With `text` as every name that a user can choose."""

    def member(own):
        return own and replace(own, name=text, section=replace(own.section, name=text))

    gussets = {
        g.id: replace(g, joint=replace(g.joint, beam=member(g.joint.beam), column=member(g.joint.column)))
        for g in results.gussets
    }
    braces = tuple(
        replace(
            brace,
            found=replace(brace.found, mark=text, storey=text, frame=text),
            gussets=tuple(gussets[g.id] for g in brace.gussets),
            design=replace(brace.design, steel=replace(brace.design.steel, name=text)),
            warnings=(text,),
        )
        for brace in results.braces
    )
    building = results.building
    frames = tuple(
        replace(f, name=text, grids=tuple((text, at) for _, at in f.grids)) for f in building.frames
    )
    levels = tuple(replace(level, name=text) for level in building.levels)
    block = replace(results.settings.title_block, project=text, company=text)
    return replace(
        results,
        braces=braces,
        gussets=tuple(gussets.values()),
        building=replace(building, file_name=text, frames=frames, levels=levels),
        settings=replace(results.settings, title_block=block),
    )
