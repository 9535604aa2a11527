import itertools
import math

import pytest

from brbdetail.designer.brace.casing import least_inertia, tube_area, tube_inertia
from brbdetail.designer.building.sizing_rounds import places_of
from brbdetail.designer.candidate.brace import Sizes
from brbdetail.designer.candidate.candidate import Candidate, CandidateFactory
from brbdetail.designer.inputs.capacities import resolve_demands
from brbdetail.designer.model.bay import UndesignableError
from brbdetail.designer.search import size_options
from brbdetail.designer.search.best_first import BestFirstSearch
from brbdetail.designer.search.prices import Prices
from brbdetail.project.catalogue.materials import STEEL_DENSITY
from tests.designer.random_frames import random_case
from tests.support import building_of, design_of, designed, settings_with


def factory_for(capacity, settings, **frame):
    building = building_of(**frame)
    requests = {
        guid: d.request for guid, d in resolve_demands(building, settings, None, capacity).braces.items()
    }
    return CandidateFactory(places_of(building, requests, settings)[0].bay, settings)


def fails(checks):
    return any(check.fails_design for check in checks)


def checks_without_casing(candidate):
    brace = candidate.brace
    yield from brace.sections.checks()
    yield from brace.sections.slot_checks()
    for end in (0, 1):
        yield from brace.plate_checks(end)
        yield from brace.neck_checks(end)
    yield from brace.length_checks()


def cheaper_and_passing(factory, limit):
    """Every candidate in the space that costs less than `limit` and passes, with no pruning."""
    criteria, count = factory.leg_criteria[-1], len(factory.bay.legs)
    grid = (
        size_options.core_thicknesses(criteria),
        size_options.gusset_thicknesses(criteria),
        size_options.joint_depths(criteria),
        size_options.inserts(criteria),
    )
    tubes = [
        (tube, tube_area(tube), tube_inertia(tube)) for tube in size_options.casing_options(criteria).tubes
    ]
    prices = Prices(factory.settings.cost)
    for t_c, t_g, D_j, insert in itertools.product(*grid):
        for B_j in size_options.joint_widths(criteria, factory.caches[-1].core_section(t_c, t_g), D_j):
            try:
                candidate = Candidate(
                    factory, (Sizes(t_c, t_g, D_j, B_j, insert),) * count, (0.0,) * (count + 1)
                )
            except UndesignableError:
                continue
            brace = candidate.brace
            bare = count * prices.bare_brace(brace)
            # The steel between the cap plates is the least that a casing costs.
            rate = count * prices.rates.steel * STEEL_DENSITY * (brace.lengths.L_sc - 2 * t_c)
            left = limit - bare - sum(map(prices.bare_gusset, candidate.gussets))
            euler = 0.999 * least_inertia(brace.core, brace.lengths.L_sc)  # Any less fails DCR-1.
            affordable = [tube for tube, area, inertia in tubes if rate * area < left and inertia > euler]
            if not affordable or fails(checks_without_casing(candidate)):
                continue
            uncased = bare + sum(map(prices.gusset, candidate.gussets))
            for tube in affordable:
                price = uncased + count * prices.casing_of(brace, tube)
                checks = itertools.chain(brace.casing_checks(tube), candidate.checks((tube,) * count))
                if price < limit and not fails(checks):
                    yield candidate.sizes[0], tube.name, price


@pytest.mark.parametrize(
    ("capacity", "connection", "frame"),
    [
        (300e3, "welded", {}),
        (1500e3, "welded", {}),
        (700e3, "welded", {"layout": "chevron", "span": 8000}),
        (900e3, "welded", {"weak_axis": True, "span": 3000}),
        (5000e3, "welded", {"span": 9000, "heights": (5000,), "beam": "W36x232", "column": "W14x398"}),
        (400e3, "bolted", {}),
        (400e3, "pinned", {}),
    ],
)
def test_pruning_keeps_the_cheapest(capacity, connection, frame):
    assert_cheapest(factory_for(capacity, settings_with(brace={"connection": connection}), **frame))


@pytest.mark.slow
@pytest.mark.parametrize("seed", [31, 32, 39, 67, 72, 79])
def test_pruning_keeps_the_cheapest_in_random_frames(seed):
    capacity, settings, frame = random_case(seed)
    assert_cheapest(factory_for(capacity, settings, **frame))


def assert_cheapest(factory):
    choice = BestFirstSearch(factory, 0.0, {}, None).cheapest()
    candidate = Candidate(factory, choice.sizes, choice.spreads)
    price = Prices(factory.settings.cost).candidate(candidate, choice.tubes)
    found = list(cheaper_and_passing(factory, price + 1e-6))
    assert found and min(price for *_, price in found) == pytest.approx(price), found


def test_a_beam_that_cannot_carry_the_brace_fails_with_the_cure():
    settings = settings_with(gusset={"beam_joint": "by others"})  # so that frame action is BOD's alone
    (brace,) = designed(3000e3, settings, beam="W12x19", column="W14x211")[0].braces
    # W12x19: 5.57 in² × 345 MPa = 1240 kN, against P_max cos 33.7°.
    check = next(check for check in brace.all_checks if check.id == "beam-axial")
    assert check.ratio == pytest.approx(brace.design.values.Pmax * 6 / math.hypot(6, 4) / 1240e3, rel=0.01)
    assert brace.status == "fail" and "heavier beam" in brace.reason
    assert brace.gussets[1].design.values.HFA == 0  # never negative


def test_the_closest_design_fails_only_what_it_must():
    (brace,) = designed(fixed=(("Ln", 30.0),))[0].braces
    assert [check.id for check in brace.all_checks if check.fails_design] == ["neck"]


def test_too_small_a_stock_gives_the_closest_design():
    settings = settings_with(stock={"tubes": ("SHS 250x6",)})
    (brace,) = designed(1200e3, settings, span=12000, heights=(6000,))[0].braces
    assert brace.status == "fail" and brace.design.casing.name == "SHS 250x6"
    assert brace.reason.startswith("No design passes") and "casing" in brace.reason


def test_a_brace_too_short_to_draw_is_skipped_with_the_reason():
    (brace,) = designed(9000e3, span=2200, heights=(2200,), beam="W27x368", column="W14x605")[0].braces
    assert brace.status == "skipped" and "too short" in brace.reason


def test_a_gusset_thicker_than_its_beam_is_wide_is_refused():
    (brace,) = designed(fixed=(("tg", 216.0),))[0].braces
    assert brace.status == "skipped" and "too thick to weld to W21x62" in brace.reason


def test_a_short_heavy_chevron_gets_a_stockier_core():
    members = {"beam": "H1000x400x22x45", "column": "H498x432x45x70", "slab": 150}
    frame = {"layout": "chevron", "span": 8000, "heights": (4200, 4200), **members}
    brace = designed(4000e3, **frame)[0].braces[-1]
    usual = size_options.core_thicknesses(factory_for(4000e3, settings_with(), **frame).leg_criteria[0])
    assert brace.status == "pass" and brace.design.values.tc > max(usual)


def test_thin_stock_makes_a_cruciform_core():
    stock = {"plates": (10.0, 16.0, 20.0, 25.0, 32.0, 40.0)}
    settings = settings_with(stock=stock, loads={"unmodelled_collectors": "both sides"})
    results, fabrication = designed(4500e3, settings, span=9000, beam="W36x232", column="W14x398")
    v = results.braces[0].design.values
    assert results.ok and v.Dc > v.tc
    assert v.Bc * v.tc + (v.Dc - v.tc) * v.tj == pytest.approx(v.Ac)
    assert 4500e3 <= v.Ac * 345 <= 1.02 * 4500e3
    assert sum(count for part, count in fabrication.quantities if part.role == "rib") == 2


def test_a_stiffness_that_is_asked_for_shortens_the_core():
    natural = designed()[0].braces[0].design.values
    (brace,) = design_of(building_of(), stiffness=1.15 * natural.Keff)[0].braces
    assert brace.status == "pass" and brace.design.values.Lc < natural.Lc
    assert brace.design.values.Keff == pytest.approx(1.15 * natural.Keff, rel=0.002)


def test_a_stiffness_past_q_of_1_6_fails():
    natural = designed()[0].braces[0].design.values
    (brace,) = design_of(building_of(), stiffness=1.75 / natural.Q * natural.Keff)[0].braces
    assert brace.status == "fail" and "Q" in brace.reason


def test_a_length_ratio_is_met():
    (brace,) = design_of(building_of(), length_ratio=0.5)[0].braces
    assert brace.status == "pass" and brace.design.values.alpha == pytest.approx(0.5, abs=0.001)
