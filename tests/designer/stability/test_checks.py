import math
import random
from dataclasses import replace

import pytest
from scipy.optimize import brentq, minimize_scalar

from brbdetail.calc.terms import dim_of, dimension_faults, same_dimension, tracing, walk
from brbdetail.designer.brace.bulging import bulging_check
from brbdetail.designer.stability import checks as stability
from brbdetail.designer.stability.advisory import advisory_brace_checks, advisory_end_checks, beam_bracing
from brbdetail.designer.stability.inputs import CoreModel, GussetStiffener
from brbdetail.designer.stability.model import StabilityModel
from brbdetail.designer.stability.springs_and_hinges import slack_angle
from brbdetail.formulas import bulging
from brbdetail.project.settings import Settings
from brbdetail.validation.beam_elements import buckling_modes
from tests.designer.stability_cases import (
    APEX,
    CHEVRON,
    CORNER,
    DIAGONAL,
    casing,
    random_assembly,
    solve,
    values_of,
)
from tests.support import settings_with

E = 200_000
DEFAULTS = Settings()


def with_stability(**changes):
    return settings_with(stability=changes)


def every_check(brace, settings=DEFAULTS):
    end = (brace.ends[1], brace.P_max, slack_angle(brace.neck.L_x, settings), brace.L_BRB, settings)
    model = StabilityModel(brace, settings)
    checks = (
        *stability.mechanism_checks(model),
        *stability.gusset_checks(*end),
        bulging_check(brace.P_max, brace.core, brace.casing, settings),
        *advisory_brace_checks(model),
        *advisory_end_checks(*end),
    )
    return {check.id: check for check in checks}


def test_chevron_worked_by_hand():
    """The 2,000 kN chevron from its dimensions, with beam elements for the critical loads."""
    L_c, L_r, L_b, theta_0 = 370, 3660, 4400, 4 / 462
    neck, EI_r = CHEVRON.neck, E * CHEVRON.casing.I_sc
    EI_c, A, F_ye = E * neck.I_c, 220 * 32 + 168 * 28, 380

    # The corner gusset and its two edge stiffeners.
    K_1, bd2_1 = E * 640 * 25**3 / 12 / (2 * 110 * 200 / 310), 640 * 25**2
    for length, angle, z in ((350, 50, 180), (450, 40, 200)):
        B = 200 * (1 - 0.33 * 0.77 * length / 20 * math.sqrt(345 / E))
        K_1 += 3 * E * 20 * B**3 / 12 / length**3 / (1 + 0.98 * (B / length) ** 2) * z**2
        bd2_1 += min(20 * B**2 * math.cos(math.radians(angle)), math.sqrt(2) * z * 25**2)
    # The apex gusset, in series with the beam.
    L_eg, bd2_2 = 2 * 75 * 90 / 165, 520 * 28**2
    beam = APEX.beam.section
    a = math.sqrt(E * beam.Iy * (533 - 15.6) ** 2 / 4 / (77_200 * beam.J))
    K_bm = 2 * 77_200 * beam.J / a / (4000 / a - math.tanh(4000 / a))
    K_2 = 1 / (12 * L_eg / (E * 520 * 28**3) + 1 / K_bm)
    K_n, K_eq = E * 32 * (0.9 * 220) ** 3 / 12 / 90, 2 / (1 / K_1 + 1 / K_2)
    zone = (EI_c, L_c + 590 / 2)
    modes = buckling_modes((zone, (EI_r, L_r), zone), K_eq, K_eq, K_n)
    N_crc, N_crs = modes[0][0], modes[1][0]
    x_in = L_c * math.hypot(0.012 + theta_0, 0.01)
    assert values_of(CHEVRON, DEFAULTS)[:5] == pytest.approx((K_n, N_crc, N_crs, x_in, K_eq), rel=1e-4)

    def plate(bd2, width, t, divisor):
        return lambda N: bd2 / divisor * 345 * (1 - (N / (width * t * 345)) ** 2)

    def M_g(N):
        return min(plate(bd2_1, 500, 25, 6)(N), plate(bd2_2, 460, 28, 6)(N))

    def M_n(N):
        return neck.elastic_modulus * F_ye * (1 - (N / (A * F_ye)) ** 2)

    def M_r(N, phi):
        web = 168 * 28 * F_ye
        return phi * neck.plastic_modulus * F_ye * (1 - (max(N - web, 0) / (phi * (A * F_ye - web))) ** 2)

    def M_nlyl(N):
        return 0.9 * bd2_2 / 4 * 345 * (1 - (N / (0.9 * 460 * 28 * 345)) ** 2)

    angle, L_ave, top = math.hypot(0.022 + theta_0, 0.01), (210 + 75 + 120) / 3, 500 * 25 * 345
    euler = math.pi**2 * E * 460 * 28**3 / 12
    expected = {
        "GB": solve(angle * L_eg, euler / L_eg**2, lambda N: 2 * plate(bd2_2, 460, 28, 6)(N), top),
        "BGF-C": solve(x_in + L_r / 1000, N_crc, lambda N: M_g(N) + M_n(N), top),
        "BGF-S": solve(x_in + L_r / 1000, N_crs, lambda N: L_r / L_b * M_g(N) + M_n(N), top),
        "NLYL-GB": solve(angle * L_ave, euler / L_ave**2, lambda N: (2 - 2 * L_ave / L_b) * M_nlyl(N), top),
        "NLYL-PF": solve(
            x_in, min(math.pi**2 * EI_r / L_b**2, N_crc), lambda N: L_r / L_b * M_nlyl(N) + M_r(N, 0.9), top
        ),
    }

    # Takeuchi: from the column's face to the beam's centroid.
    L_0 = L_b + 260 + 590
    x1, x2 = (L_c + 260) / L_0, (L_c + 590) / L_0
    K_1, m = min(K_1, EI_c / (x1 * L_0)), 1 - 2 * x1
    zone = (EI_c, x2 * L_0)
    N_B, _ = buckling_modes((zone, (EI_r, (1 - 2 * x2) * L_0), zone), K_2, K_2, K_n)[0]
    N_B = min(N_B, N_crc)
    M_0 = m * (0.01 - m * theta_0) / (1 / K_1 + m**2 / K_n + L_0 / 6 * ((1 - m**3) / EI_c + m**3 / EI_r))
    a_r, k2 = L_0 / 1000 + 2 + theta_0 * x2 * L_0, K_2 * x2 * L_0 / EI_c
    one_sided = (
        math.pi**2 * EI_c / (2 * x2 * L_0) ** 2 * (1 - x1 - x2) / (1 - x1) * k2 / (k2 + 24 / math.pi**2)
    )

    def eq_5(N):
        return ((M_r(N, 1) - M_0) / a_r + 0.877 * one_sided) / ((M_r(N, 1) - M_0) / (a_r * N_B) + 1)

    def eq_16(N):
        return (1 - x1 - x2) / (1 - x1) * (plate(bd2_2, 460, 28, 4)(N) - M_0) + M_r(N, 1) - M_0

    expected["N-lim1"] = brentq(lambda N: eq_5(N) - N, 1, 4e6)
    expected["N-lim2"] = solve(a_r, N_B, eq_16, 4e6)
    found = every_check(CHEVRON)
    assert {key: found[key].capacity for key in expected} == pytest.approx(expected, rel=1e-4)


def test_ratios_are_finite_and_capacities_stay_below_critical_and_squash_loads():
    rng = random.Random(6)
    verdicts = set()
    for _ in range(600):
        brace = random_assembly(rng)
        settings = with_stability(
            imperfection=rng.choice(["angles", "offsets"]), out_of_plane_drift=rng.random() / 20
        )
        checks, values = every_check(brace, settings), values_of(brace, settings)
        for check in checks.values():
            assert 0 < check.ratio < math.inf and 0 <= check.capacity < math.inf, check
            assert check.cure or not check.governs
            verdicts.add((check.id, check.passes))
        for key in ("BGF-C", "BGF-S", "NLYL-PF", "N-lim1", "N-lim2"):
            assert checks[key].capacity <= brace.neck.A * brace.neck.F_ye * (1 + 1e-12)
        assert checks["BGF-C"].capacity <= values.Ncrc
        assert checks["BGF-S"].capacity <= values.Ncrs
    assert {
        (key, verdict)
        for key in (*(id for id, check in checks.items() if check.method), "bulging")
        for verdict in (True, False)
    } <= verdicts


def test_a_search_hears_of_the_same_failures_with_the_same_ratios():
    def ratios(brace):
        end = brace.ends[1], brace.P_max, 0.005, brace.L_BRB, DEFAULTS, brace.exact
        checks = *stability.mechanism_checks(StabilityModel(brace, DEFAULTS)), *stability.gusset_checks(*end)
        return [check.ratio for check in checks]

    rng, verdicts = random.Random(5), set()
    for _ in range(100):
        brace = random_assembly(rng)
        exact = ratios(brace)
        assert ratios(brace._replace(exact=False)) == pytest.approx([max(r, 1) for r in exact], rel=1e-6)
        verdicts |= {(n, ratio > 1) for n, ratio in enumerate(exact)}
    assert len(verdicts) == 2 * len(exact)


def test_swapping_the_ends_changes_nothing():
    rng = random.Random(7)
    for _ in range(100):
        brace = random_assembly(rng)
        swapped = brace._replace(ends=brace.ends[::-1])
        for checks in (stability.mechanism_checks, advisory_brace_checks):
            one, other = ([c.capacity for c in checks(StabilityModel(b, DEFAULTS))] for b in (brace, swapped))
            assert one == pytest.approx(other, rel=1e-6)


def test_traced_working_is_sound_and_gives_the_same_numbers():
    rng = random.Random(8)
    for brace in (DIAGONAL, CHEVRON, *(random_assembly(rng) for _ in range(25))):
        settings = with_stability(beam_torsional_bracing=rng.choice([0, 1e9]))
        plain = every_check(brace, settings)
        with tracing():
            traced = every_check(brace, settings)
        for key, check in traced.items():
            assert float(check.capacity) == pytest.approx(plain[key].capacity, rel=1e-7)
            assert dimension_faults(check.demand, check.capacity) == [], key
            assert (
                same_dimension(check.demand, check.capacity) and dim_of(check.demand)[:2] == check.dim[:2]
            ), key
            meanings = {}
            for term in walk(check.demand, check.capacity):
                if term.symbol:
                    assert meanings.setdefault(term.symbol, float(term)) == float(term), (key, term.symbol)
                if term.op == "solved" and term > 1:
                    left, right = map(float, term.args)
                    assert left == pytest.approx(right, rel=1e-3, abs=1e-4), (key, term.symbol)


def test_a_twisting_beam_fails_and_stated_bracing_cures_it():
    assert every_check(DIAGONAL)["N-lim1"].passes
    assert not every_check(CHEVRON)["N-lim1"].passes
    braced = with_stability(beam_torsional_bracing=beam_bracing(CHEVRON, APEX).torsional_stiffness)
    assert not any(check.fails_design for check in every_check(CHEVRON, braced).values())


@pytest.mark.parametrize(
    ("key", "method"), [("thesis", "Zaboli"), ("nlyl", "NLYL"), ("takeuchi", "Takeuchi")]
)
def test_a_method_can_be_made_advisory(key, method):
    before, after = every_check(CHEVRON), every_check(CHEVRON, with_stability(**{key: "advisory"}))
    changed = {id for id in before if before[id].governs != after[id].governs}
    assert changed == {id for id, check in before.items() if check.method == method} != set()


def test_a_short_insert_loses_strength():
    short = DIAGONAL._replace(neck=DIAGONAL.neck._replace(L_x=330))
    square = casing("square", 300, 3)
    capacities = [
        every_check(brace)["NLYL-PF"].capacity
        for brace in (short, short._replace(casing=square), DIAGONAL._replace(casing=square))
    ]
    assert capacities == sorted(set(capacities))


def test_stiffeners_add_stiffness():
    bare = replace(CORNER, kind="none", stiffeners=())
    assert stability.end_values(bare, 0.01, 4400, DEFAULTS)[:3] == pytest.approx(
        (E * 640 * 25**3 / 12 / 141.935, 141.935, 141.935 * math.hypot(0.032, 0.01)), rel=1e-5
    )
    assert stability.end_values(CORNER, 0.01, 4400, DEFAULTS).Kg > 2 * E * 640 * 25**3 / 12 / 141.935


def test_bulging_by_hand():
    """A 160 × 32 core at 3% strain. Under 3,000 kN its Euler wave is 238 mm, less than 9 t = 288 mm."""
    core, wave = CoreModel(160, 32, 32, 25, 0.03), 2 * math.pi * math.sqrt(0.05 * E * 160 * 32**3 / 12 / 3e6)
    square = bulging_check(3e6, core, casing("square", 300, 9), DEFAULTS)
    assert square.demand == pytest.approx(4 * 3e6 * (4 + 0.48) / wave)
    assert square.capacity == pytest.approx(9**2 * 345 * (600 - 160) / (300 - 160))
    light = bulging_check(1.5e6, core, casing("square", 300, 9), DEFAULTS)
    assert light.demand == pytest.approx(4 * 1.5e6 * 4.48 / 288)
    cover = (math.sqrt(261**2 - 160**2) - 32) / 2
    assert bulging.round_wall(6, 345, 273, 160, 32, wave) == pytest.approx(2 * 6 * 345 * 2 * cover)
    assert not square.passes
    assert bulging_check(3e6, core, casing("round", 273, 6), DEFAULTS).passes


@pytest.mark.parametrize("width", [30, 100, 200, 240])
@pytest.mark.parametrize("wave", [80, 300, 2000])
def test_square_wall_is_below_the_best_yield_line_mechanism(width, wave):
    m, a = 8**2 * 345 / 4, (300 - width) / 2
    patch = minimize_scalar(lambda x: 8 * m * x / a + 4 * m * 300 / x, bounds=(1, 2000)).fun
    assert bulging.square_wall(8, 345, 300, width, wave) <= min(patch, 4 * m * wave / a) * (1 + 1e-9)


def test_beam_bracing_by_hand():
    section = APEX.beam.section
    flange, spacing = 380 * section.Zx / 517.4, 0.19 * math.sqrt(section.Iy / section.area) * E / 380
    bracing = beam_bracing(CHEVRON, APEX)
    assert bracing.lateral_force == pytest.approx(0.02 * flange + 32_000)
    assert bracing.lateral_stiffness == pytest.approx(
        (10 * flange / min(spacing, 4000) + 8 * 3.2e6 / 4400) / 0.75
    )
    assert bracing.torsional_stiffness == pytest.approx(2 * 3.2e6 * 960 * (960 + 3660) / 3660)


def test_the_gussets_of_a_two_storey_x_share_the_beam():
    shared = replace(APEX, beam=APEX.beam._replace(gussets=2))
    twice, once = (with_stability(beam_torsional_bracing=K) for K in (2e11, 1e11))
    found = values_of(CHEVRON._replace(ends=(CORNER, shared)), twice)
    assert found == pytest.approx(values_of(CHEVRON, once), rel=1e-4)
    assert (
        beam_bracing(CHEVRON, shared).torsional_stiffness
        == 2 * beam_bracing(CHEVRON, APEX).torsional_stiffness
    )


def test_a_stub_in_a_far_corner_hardly_counts():
    stub = GussetStiffener(20, 300, 35, math.pi / 4, 90, gap=350)
    bare, stubbed = (replace(CORNER, stiffeners=stiffeners) for stiffeners in ((), (stub, stub)))
    K_bare, K_stubbed = (stability.end_values(end, 0.01, 4400, DEFAULTS).Kg for end in (bare, stubbed))
    D = E * 25**3 / (12 * (1 - 0.3**2))
    assert K_stubbed - K_bare == pytest.approx(2 * D * ((90 / 350) ** 3 + 1.4 * 90 / 350))
    with_stubs, without = (every_check(DIAGONAL._replace(ends=(end, end))) for end in (stubbed, bare))
    for id in ("GB", "BGF-C", "NLYL-PF", "N-lim1", "N-lim2"):
        assert with_stubs[id].capacity < 1.05 * without[id].capacity
