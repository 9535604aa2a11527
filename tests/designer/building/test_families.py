"""Like braces share their sections, and the search weighs work as well as steel."""

import pytest

import brbdetail
from brbdetail.designer.model.work import Work
from brbdetail.designer.search.prices import Prices
from brbdetail.ifc.read.building import read_building
from brbdetail.ifc.read.model import open_model
from brbdetail.project.settings.cost import CostSettings
from tests.support import design_of, designed, make_frame, settings_with

SECTIONS = ("tc", "tj", "Bj", "Dj", "Lw", "Tw")
UNLIKE_BAYS = {"spans": (4500, 8000), "heights": (5000, 3500), "beam": "W24x104", "column": "W14x211"}


def sections(brace):
    design = brace.design
    return design.casing, design.fittings, *(getattr(design.values, name) for name in SECTIONS)


def test_the_price_of_work_by_hand():
    work = Work(shop_fillets=1e6, shop_grooves=2e6, site_fillets=3e6, site_grooves=4e6, holes=5, pieces=6)
    kilograms = 7.85 * (1 + 2 * 1.5 + 3 * 2 + 4 * 1.5 * 2)
    assert Prices(CostSettings()).work(work) == pytest.approx(30 * kilograms + 5 * 2 + 6 * 10)
    assert Prices(CostSettings(objective="mass")).work(work) == 0


@pytest.mark.parametrize("layout", ["diagonal", "chevron"])
def test_braces_of_one_capacity_differ_in_length_alone(layout):
    results, _ = designed(700e3, layout=layout, **UNLIKE_BAYS)
    assert results.ok and len({brace.design.values.LBRB for brace in results.braces}) >= 4
    assert len({(*sections(brace), brace.design.values.Bc) for brace in results.braces}) == 1


def test_sized_for_least_mass_the_same_braces_differ_and_weigh_less():
    def mass(results):
        plates = sum(gusset.design.values.mass for gusset in results.gussets)
        return plates + sum(brace.design.values.mass for brace in results.braces)

    alike, _ = designed(700e3, layout="diagonal", **UNLIKE_BAYS)
    free, _ = designed(700e3, settings_with(cost={"objective": "mass", "alike": False}), **UNLIKE_BAYS)
    assert len({sections(brace) for brace in free.braces}) > 1
    assert mass(free) < mass(alike)


def test_the_sample_uses_few_plates_and_stays_within_a_tenth_of_the_lightest(samples):
    building = read_building(open_model(samples / "building.ifc"))
    results, fabrication = design_of(building, None, explain=True, likeness=True)
    assert 0 < results.likeness.extra < 0.10 and not results.likeness.sampled
    assert len({part.prisms[0].depth for part, _ in fabrication.quantities if part.form == "plate"}) <= 8


def test_dearer_welds_buy_less_weld():
    def weld_metal(rate):
        _, fabrication = designed(1500e3, settings_with(cost={"weld": rate, "alike": False}))
        made = [one.assembly for one in fabrication.instances if one.assembly.kind in ("brace", "connection")]
        welds = [weld for assembly in made for weld in assembly.welds]
        return sum(w.volume * (2 if w.field else 1) * (1 if w.kind == "fillet" else 1.5) for w in welds)

    assert weld_metal(3000.0) < weld_metal(0.0)


@pytest.mark.parametrize("connection", ["welded", "bolted"])
def test_a_group_shares_a_design_but_each_core_keeps_its_area(tmp_path, connection):
    model = make_frame(tmp_path / "frame.ifc", heights=(4000, 4000, 4000), beam="W24x104")
    rows = [
        f"Level {n},{force} kN,{connection},{group}"
        for n, force, group in ((1, 900, "a"), (2, 650, "a"), (3, 400, ""))
    ]
    (tmp_path / "s.csv").write_text("\n".join(["storey,capacity,connection,group", *rows]))
    results = brbdetail.design(model, schedule=tmp_path / "s.csv")
    strong, weak, other = results.braces
    assert results.ok and sections(strong) == sections(weak) != sections(other)
    for brace in results.braces:
        assert 1 <= brace.design.values.Py / brace.capacity <= 1.02
