"""A kind of base that is added from outside is designed, made and drawn, as are our own."""

from dataclasses import replace

import pytest

from brbdetail.designer.base_plate import BASE_KINDS
from brbdetail.designer.base_plate.plain import PlainBase
from brbdetail.designer.base_plate.sizing import design_base_plate
from brbdetail.drawings.bases import BASE_DETAILS
from brbdetail.drawings.bases.base_marks import rod_plan
from brbdetail.drawings.bases.base_sheet import BaseMark, base_drawing
from brbdetail.drawings.bases.plain import PlainBaseDetails
from brbdetail.drawings.model.primitives import Text, flatten
from brbdetail.drawings.model.style import Style
from brbdetail.drawings.sheets.callouts import Uses
from brbdetail.parts.bases import BASE_PARTS
from brbdetail.parts.bases.assembly import base_assembly
from brbdetail.parts.bases.plain import PlainBaseParts
from tests.designer.base_plate.feet import footing, random_bases
from tests.support import designed


def view_texts(sheets):
    """What the views say, leaving out the tables."""
    panels = (panel for sheet in sheets for panel, _ in sheet.panels if panel.model)
    return [item.text for panel in panels for item in flatten(panel.model) if isinstance(item, Text)]


def drawn(plate, settings):
    assembly = base_assembly(replace(plate, mark="B1"), settings)
    mark = BaseMark(replace(plate, mark="B1"), assembly, Uses(("1/A",), ()), (), settings)
    return assembly, *base_drawing(mark, Style.of(settings))


def test_a_kind_from_outside(monkeypatch):
    slab, details = PlainBase(), PlainBaseDetails()
    slab.thickest, details.title = 100.0, "SLAB BASE"
    for registry, kind in ((BASE_KINDS, slab), (BASE_PARTS, PlainBaseParts()), (BASE_DETAILS, details)):
        monkeypatch.setitem(registry, "slab", kind)
    foot = footing("W14x132", 3600e3)
    plate = design_base_plate(foot)
    assert (plate.kind, plate.passes, plate.thickness > 75) == ("slab", True, True)
    assert drawn(plate, foot.settings)[1].title == "SLAB BASE B1"


@pytest.mark.parametrize("kind", list(BASE_KINDS))
def test_each_kinds_sheet_points_at_every_part_and_weld_and_says_which_way_it_faces(kind):
    foot, plate = next(
        pair for pair in random_bases() if pair[1].kind == kind and pair[1].column.shape == "I"
    )
    assembly, _, sheets = drawn(plate, foot.settings)
    texts = view_texts(sheets)
    words = {word for text in texts for word in text.replace(",", " ").split()}
    assert {piece.part.mark for piece in assembly.pieces} <= words
    groups = {(weld.joins, round(weld.length), weld.size) for weld in assembly.welds}
    assert {f"W{number + 1}" for number in range(len(groups))} <= words
    assert "SIDE A" in texts
    assert f"{Style.of(foot.settings).length(plate.embedment)} EMBEDMENT" in texts


def test_the_rod_plan_has_every_base_on_its_grids():
    results, _ = designed(800e3, heights=(4000, 4000), spans_y=(6000,), layout_y="diagonal")
    texts = view_texts(rod_plan(results)(Style.of(results.settings))[1])
    assert sorted(text for text in texts if text in ("A", "B", "1", "2")) == ["1", "2", "A", "B"]
    assert all(base.mark in texts and base.forces.label in texts for base in results.bases)
    assert texts.count("6000") == 2
