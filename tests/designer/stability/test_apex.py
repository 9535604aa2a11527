"""The beam at an apex under the legs' thrust, against beam elements."""

import math
import random

import numpy as np
import pytest

from brbdetail.calc.terms import FORCE, LENGTH, MOMENT, dimension_faults, given, tracing, walk
from brbdetail.designer.stability.apex import LeaningApex
from brbdetail.designer.stability.inputs import ApexBeam
from brbdetail.designer.stability.stepped_strut import StrutLength, end_stiffness
from brbdetail.formulas import supports
from brbdetail.project.catalogue.shapes import w_shapes

SHAPES = {shape.name: shape for shape in w_shapes()}
E, P_MAX, ANGLE = 200_000, 1787e3, math.radians(40)
BEAM = ApexBeam(SHAPES["W18x50"], (4750, 4750), 380, 1, ANGLE, 1554e3, 1554e3 * math.cos(ANGLE))
APEX = LeaningApex(BEAM, P_MAX, 545, 207, 28e6, 800e6)


def swivel_stiffness(beam, thrust, count=8):
    """Of a beam on three pins, pushed along at the middle one. It is nil if the beam buckles."""
    a, b = beam.spans
    forces = -thrust * b / (a + b), thrust * a / (a + b)
    K = np.zeros((4 * count + 2, 4 * count + 2))
    for n in range(2 * count):
        h, N = beam.spans[n // count] / count, forces[n // count]
        k = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]) / h**3
        g = np.array([[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]]) / (30 * h)
        scale = np.diag([1, h, 1, h])
        K[2 * n : 2 * n + 4, 2 * n : 2 * n + 4] += scale @ (E * beam.section.Iy * k - N * g) @ scale
    free = [n for n in range(len(K)) if n not in (0, 2 * count, 4 * count)]
    K, turn = K[np.ix_(free, free)], free.index(2 * count + 1)
    return 1 / np.linalg.inv(K)[turn, turn] if np.linalg.eigvalsh(K)[0] > 0 else 0.0


def test_the_thrust_softens_the_beam_as_it_does_beam_elements():
    draw, buckled = random.Random(1), 0
    for _ in range(40):
        beam = BEAM._replace(spans=(draw.uniform(2500, 6000), draw.uniform(2500, 6000)))
        N = draw.uniform(0.2, 3) * P_MAX
        expected = swivel_stiffness(beam, N * (1 + 1554 / 1787) * math.cos(ANGLE))
        assert APEX._replace(beam=beam).swivel_stiffness(N) == pytest.approx(expected, abs=1e7)
        buckled += expected == 0
    assert 0 < buckled < 20


def test_the_two_pairs_of_an_x_share_a_beam_with_no_thrust():
    shared = APEX._replace(beam=BEAM._replace(gussets=2))
    assert shared.swivel_stiffness(P_MAX) == pytest.approx(swivel_stiffness(BEAM, 0) / 2)


def test_the_load_is_critical_under_its_own_thrust():
    N = APEX.critical_load("N", 3600e3)
    K_z = swivel_stiffness(BEAM, N * (1 + 1554 / 1787) * math.cos(ANGLE))
    u = 0.74 - 1554e3 / (1 + 4 * math.cos(ANGLE) ** 2 * 1554e3 * 545 / K_z) / P_MAX
    K_apex = 28e6 / math.sin(ANGLE) ** 2 + (2 - u) * 800e6
    assert pytest.approx(1 / 3600e3 + u * (545 + 207) / K_apex, rel=1e-3) == 1 / N


def test_a_stocky_beam_lowers_nothing():
    stocky = APEX._replace(beam=BEAM._replace(section=SHAPES["W27x146"]))
    assert stocky.critical_load("N", 3600e3) == 3600e3


def test_the_working_shows_the_thrust_in_consistent_units():
    with tracing():
        sizes = given("P", P_MAX, FORCE), given("L_e", 545, LENGTH), given("L_c", 207, LENGTH)
        apex = LeaningApex(BEAM, *sizes, given("K_s", 28e6, MOMENT), given("K_leg", 800e6, MOMENT))
        N = apex.critical_load("N", given("N_cr", 3600e3, FORCE))
    assert APEX.critical_load("N", 3600e3) == N
    assert {"H_ap", "K_z", "T_e"} <= {term.symbol for term in walk(N)}
    assert not dimension_faults(N)


@pytest.mark.parametrize("share", [-2, -0.5, 0.5, 1, 1.8])
def test_a_uniform_strut_has_the_stiffness_of_the_stability_functions(share):
    """Pinned at its far end, under a share of its Euler load."""
    EI, L = 3e12, 4000
    u = math.pi * math.sqrt(abs(share))
    expected = u**2 / (1 - u / math.tan(u)) if share > 0 else u**2 / (u / math.tanh(u) - 1)
    lengths = [StrutLength(length, EI, math.inf) for length in (500, 3000, 500)]
    found = end_stiffness(0, lengths, 0, share * math.pi**2 * EI / L**2)
    assert found * L / EI == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("N", [-4e5, 1e5, 4e5])
def test_rigid_bars_that_fold_have_the_stiffness_that_their_energy_gives(N):
    """The arm a turns by θ, the bar L by θ a / L the other way, and the fold by their sum."""
    a, L, K_far, K_g = 500, 4000, 5e7, 6e7
    expected = K_g * (1 + a / L) ** 2 + K_far * (a / L) ** 2 - N * a * (1 + a / L)
    assert end_stiffness(K_far, [StrutLength(L, 1e17, K_g)], a, N) == pytest.approx(expected, rel=1e-3)


def test_the_restraint_is_that_of_an_apex_with_two_freedoms():
    pulled, pushed = (np.array([math.sin(ANGLE), way * math.cos(ANGLE)]) for way in (-1, 1))
    K = 8e8 * np.outer(pulled, pulled) + np.diag([3e7, 2e9])
    expected = 1 / (pushed @ np.linalg.solve(K, pushed))
    assert supports.apex_restraint(3e7, 2e9, 8e8, ANGLE) == pytest.approx(expected)


def test_a_thin_gusset_that_folds_at_the_tip_buckles_no_higher_than_its_shell_model():
    """A 300 kN chevron on a W16x36, with bare 12 mm gussets. CalculiX gives 814 kN, and the strut 1018."""
    beam = ApexBeam(SHAPES["W16x36"], (4250, 4250), 380, 1, 0.7028, 429e3, 327e3)
    leg = [StrutLength(161, 4.43e11, 3.72e9), StrutLength(4257, 3.13e12, 3.72e9)]
    leg.append(StrutLength(141, 4.43e11, 56.8e6))
    N = LeaningApex(beam, 497e3, 515, 141, 15.1e6, 50e6).pair_load("N", 1018e3, 49.4e6, leg)
    assert 0.8 < N / 814e3 < 1
