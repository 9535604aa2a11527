"""The members behind a gusset, against shell models of whole joints and against beam theory."""

import csv
import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from brbdetail.designer.stability.inputs import Backing, BeamHinge, CornerFrame
from brbdetail.designer.stability.members import corner_spring
from brbdetail.formulas import supports
from brbdetail.project.catalogue.section import box_section
from brbdetail.project.catalogue.shapes import w_shapes
from brbdetail.project.settings import Settings
from tests.designer.stability_cases import APEX, CHEVRON, CORNER, DIAGONAL, braces_of, values_of
from tests.support import building_of

E, SHAPES = 200_000, {shape.name.lower(): shape for shape in w_shapes()}


def rigidity(t):
    return E * t**3 / 10.92


def frame_of(row):
    def size(name):
        return float(row[f"{name}_mm"])

    beam = Backing(SHAPES[row["beam"].lower()], "flange", size("L_h"), size("span")) if row["beam"] else None
    column = Backing(SHAPES[row["column"].lower()], row["column_face"], size("L_v"), size("height"))
    return CornerFrame(math.radians(float(row["angle_deg"])), beam, column)


ROWS = list(csv.DictReader((Path(__file__).parent / "cases" / "shell-springs.csv").read_text().splitlines()))
ORDINARY = frame_of(ROWS[0])


def test_the_spring_is_no_more_than_a_tenth_stiffer_than_any_of_109_shell_models():
    ratios = []
    for row in ROWS:
        t_g, (K_gp, K_g) = (
            float(row["t_g_mm"]),
            (1e6 * float(row[f"thesis_{K}_kNm_per_rad"]) for K in ("K_gp", "K_g")),
        )
        K_g = supports.stiffened_gusset(K_g, K_gp, rigidity(t_g), float(row["L_w_mm"]), t_g)
        K = 1 / (1 / K_g + 1 / corner_spring(frame_of(row), rigidity(t_g))[0])
        ratios.append(K / 1e6 / float(row["shell_K_members_kNm_per_rad"]))
    assert len(ratios) == 109 and min(ratios) > 0.42 and max(ratios) < 1.10


def test_a_hinged_beam_restrains_less():
    hinges = BeamHinge(0, 0), BeamHinge(5e6, 200), BeamHinge(5e6, 200, flanges=2), None
    springs = [corner_spring(ORDINARY._replace(hinge=hinge), rigidity(25))[0] / 1e6 for hinge in hinges]
    assert springs == sorted(set(springs))
    # With a web splice alone the column's torsion, 180 kN·m/rad, is all that is left about its axis.
    assert (springs[0], springs[-1]) == pytest.approx((225, 1411), rel=0.03)


def test_a_thin_tube_restrains_less_and_a_face_plate_helps():
    thin, thick = (Backing(box_section("box", 350, 350, t), "box", 270, 4000) for t in (8, 16))
    for beam in (ORDINARY.beam, None):
        springs = [
            corner_spring(ORDINARY._replace(beam=beam, column=column), rigidity(25))[0]
            for column in (thin, thick, thick._replace(face_plate=25))
        ]
        assert springs == sorted(set(springs))
    assert springs[-1] < 16 * rigidity(25)


def test_a_round_wall_is_the_ring_of_curved_beam_theory():
    """A moment on a ring that shear flow holds leaves M(θ) = (M/2π)(π − θ − 2 sin θ) round it."""
    theta = np.linspace(0, 2 * math.pi, 20001)
    turn = np.trapezoid(((math.pi - theta - 2 * np.sin(theta)) / (2 * math.pi)) ** 2, theta) * 200 / 1e7
    assert supports.round_face(1e7, 400, 300) == pytest.approx(2 * (300 + 200) / turn, rel=0.005)


def test_a_weak_tension_leg_lowers_the_critical_load():
    def N_crc(share, **beam):
        apex = replace(
            APEX, beam=APEX.beam._replace(tension=share * CHEVRON.P_max, angle=math.pi / 4, **beam)
        )
        return values_of(CHEVRON._replace(ends=(CORNER, apex)), Settings()).Ncrc

    assert N_crc(0) < N_crc(0.4) < N_crc(0.8) < N_crc(math.inf)
    # The same torsion, on a beam that swivels less.
    section = replace(APEX.beam.section, shape="box")
    assert N_crc(0.87, section=section) < N_crc(0.87, section=replace(section, Iy=10 * section.Iy))


def test_the_steadying_tension_is_that_of_an_apex_with_two_freedoms():
    """It twists by α and swivels by ψ. The legs turn by α sin φ ± ψ cos φ, and the tension resists one."""
    T, L_e, K_z, (s, c) = 2e6, 600, 3e9, (math.sin(0.7), math.cos(0.7))
    pulled, pushed = np.array([s, -c]), np.array([s, c])
    K = T * L_e * np.outer(pulled, pulled) + np.diag([0, K_z])
    assert supports.steadying_tension(T, K_z, 0.7, L_e) * L_e == pytest.approx(
        1 / (pushed @ np.linalg.solve(K, pushed))
    )


@pytest.mark.parametrize("layout", ["chevron", "v"])
def test_an_unequal_pair_is_sized_for_its_weak_leg(layout):
    building = building_of(layout=layout, span=8000, beam="W24x104")
    strong, weak = (brace.guid for brace in building.braces)
    even, uneven = (braces_of(building, 1200e3, {weak: {"capacity": P_y}}) for P_y in (1200e3, 600e3))
    assert [brace.status for brace in uneven.values()] == ["pass", "pass"]
    assert uneven[strong].design.values.Ncrc > uneven[strong].design.values.Pmax
    masses = [
        braces[strong].design.values.mass + braces[strong].gussets[layout == "chevron"].design.values.mass
        for braces in (even, uneven)
    ]
    assert masses[1] > masses[0]


def test_the_plate_bends_out_to_a_pin():
    welded, pinned = (
        values_of(DIAGONAL._replace(neck=DIAGONAL.neck._replace(free_lap=lap)), Settings())
        for lap in (0, 120)
    )
    assert 1 / pinned.Kgeq - 1 / welded.Kgeq == pytest.approx(120 / (E * 640 * 25**3 / 12))
