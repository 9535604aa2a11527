"""A 2,000 kN brace on a corner gusset and a chevron's apex, seeded variations of it, and a solver."""

import math
from dataclasses import replace

from scipy.optimize import brentq

from brbdetail.designer.building.design import design_building
from brbdetail.designer.inputs.capacities import resolve_demands
from brbdetail.designer.stability.checks import brace_values
from brbdetail.designer.stability.inputs import (
    ApexBeam,
    BraceModel,
    Casing,
    CoreModel,
    GussetEnd,
    GussetStiffener,
    Neck,
)
from brbdetail.designer.stability.model import StabilityModel
from brbdetail.project.catalogue.materials import Tube
from brbdetail.project.catalogue.section import i_section
from brbdetail.project.settings import Settings

EDGES = (
    GussetStiffener(20, 200, 350, math.radians(50), 180),
    GussetStiffener(20, 200, 450, math.radians(40), 200),
)
CORNER = GussetEnd(25, 345, 500, 620, 260, 30, 90, 110, 200, 640, 700, "edge", EDGES)
BEAM = ApexBeam(i_section("H", 533, 210, 10.2, 15.6), (4000, 4000), 380)
APEX = GussetEnd(28, 345, 460, 460, 210, -20, 120, 75, 90, 520, 590, beam=BEAM)


def neck(B, D, t_c, t_j, L_n=90, L_x=None):
    inertia = (t_c * B**3 + (D - t_c) * t_j**3) / 12
    plastic = (t_c * B**2 + (D - t_c) * t_j**2) / 4
    area = B * t_c + (D - t_c) * t_j
    return Neck(area, inertia, 2 * inertia / B, plastic, B, t_c, L_n, L_x or 2.1 * B, 380, 450, t_c)


def casing(shape, size, wall):
    factor = 1 / 12 if shape == "square" else math.pi / 64
    return Casing(Tube(shape, "tube", size, wall, wall), 345, factor * (size**4 - (size - 2 * wall) ** 4))


DIAGONAL = BraceModel(
    3.2e6,
    CoreModel(182, 32, 32, 28, 0.017),
    neck(220, 200, 32, 28),
    casing("round", 324, 8),
    4400,
    3660,
    (CORNER, CORNER),
)
CHEVRON = DIAGONAL._replace(ends=(CORNER, APEX))


def random_end(rng):
    t_g, width, c_1 = rng.uniform(4, 60), rng.uniform(150, 900), rng.uniform(25, 300)
    kind = rng.choice(["edge", "central", "none"])
    stiffeners = tuple(
        GussetStiffener(
            rng.uniform(4, 30),
            rng.uniform(70, 400),
            rng.uniform(100, 900),
            rng.uniform(0.3, 1.3),
            rng.uniform(-50, 400),
            rng.uniform(25, 400),
        )
        for _ in range({"edge": 2, "central": 1, "none": 0}[kind])
    )
    section = rng.choice([BEAM.section, replace(BEAM.section, shape="box", J=4e8)])
    beam = rng.choice([None, ApexBeam(section, (rng.uniform(500, 6000), rng.uniform(500, 6000)), 380)])
    lengths = c_1 * rng.uniform(1, 4), rng.uniform(-200, 300), rng.uniform(-200, 300)
    c_2, L_yl = c_1 * rng.uniform(1, 3), width * rng.uniform(1, 2)
    return GussetEnd(
        t_g, 345, width, width * 1.2, *lengths, c_1, c_2, L_yl, lengths[0] + 400, kind, stiffeners, beam
    )


def random_assembly(rng):
    """Anything from hopeless to far too strong."""
    t_c, B = rng.uniform(8, 70), rng.uniform(80, 450)
    L_sc = rng.uniform(1000, 9000)
    return BraceModel(
        10 ** rng.uniform(5, 7.5),
        CoreModel(0.8 * B, rng.choice([t_c, 0.9 * B]), t_c, t_c, rng.uniform(0.002, 0.06)),
        neck(B, B, t_c, t_c, rng.uniform(30, 200), B * rng.uniform(0.2, 3)),
        casing(rng.choice(["square", "round"]), B + rng.uniform(10, 200), rng.uniform(3, 16)),
        L_sc + rng.uniform(300, 2000),
        L_sc,
        (random_end(rng), random_end(rng)),
    )


def solve(x, N_cr, moment, squash):
    """The load at which N x / (1 − N / N_cr) reaches `moment(N)`, with no code of ours."""

    def excess(N):
        return N * x - (1 - N / N_cr) * moment(N)

    top = min(N_cr, squash)
    return brentq(excess, 0, top) if excess(top) > 0 else top


def braces_of(building, capacity, changes):
    """By GUID. `changes` gives some braces, by GUID, their own fields of the request."""
    demands = resolve_demands(building, Settings(), None, capacity)
    own = {
        guid: replace(demand, request=replace(demand.request, **changes.get(guid, {})))
        for guid, demand in demands.braces.items()
    }
    results = design_building(building, replace(demands, braces=own), Settings())
    return {brace.guid: brace for brace in results.braces}


def values_of(brace, settings):
    return brace_values(StabilityModel(brace, settings))
