"""The casing: a stock tube, filled with mortar and closed by two cap plates."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from functools import lru_cache
from typing import TypeVar

import numpy as np

from brbdetail.calc.check import Check, detailing_rule
from brbdetail.calc.clause import cite
from brbdetail.calc.terms import (
    FORCE,
    INERTIA,
    LENGTH,
    NUMBER,
    STIFFNESS,
    STRESS,
    given,
    greatest,
    hypot,
    step,
)
from brbdetail.designer.brace.core import CoreSection, JointSection
from brbdetail.designer.model.criteria import DesignCriteria, strengths
from brbdetail.designer.stability.in_plane import casing_bow
from brbdetail.designer.stability.inputs import Casing
from brbdetail.formulas import bod
from brbdetail.formulas.aisc import local as aisc
from brbdetail.project.catalogue.materials import MORTAR_DENSITY, STEEL_DENSITY, Steel, Tube
from brbdetail.project.catalogue.section import Section, box_section, round_section
from brbdetail.project.catalogue.steels import steel_for
from brbdetail.project.catalogue.stock import stock_for
from brbdetail.project.dimensions import dimension, dimensions
from brbdetail.project.settings import Settings

GRAVITY = 9.81
_USUAL_MARGIN = 1.2

Areas = TypeVar("Areas", float, np.ndarray)

BUCKLING = "DCR-1"
"""The id of the check that `least_inertia` meets."""


def _section(tube: Tube, wall: float) -> Section:
    if tube.shape == "round":
        return round_section(tube.name, tube.size, wall)
    return box_section(tube.name, tube.size, tube.size, wall, 2 * tube.wall)


@lru_cache(maxsize=2048)
def tube_area(tube: Tube) -> float:
    return _section(tube, tube.wall).area


@lru_cache(maxsize=2048)
def tube_inertia(tube: Tube) -> float:
    """I_sc: of the tube alone, at its design wall."""
    return _section(tube, tube.design_wall).Ix


def bore(tube: Tube) -> float:
    """The area that the mortar and the core fill."""
    return (tube.size - 2 * tube.wall) ** 2 * (math.pi / 4 if tube.shape == "round" else 1.0)


@lru_cache(maxsize=2048)
def _tube_properties(tube: Tube) -> tuple[float, float]:
    """Its plastic modulus, and its mass for each unit of length when it is full of mortar."""
    return _section(tube, tube.design_wall).Zx, STEEL_DENSITY * tube_area(tube) + MORTAR_DENSITY * bore(tube)


def casing_model(steel: Steel, tube: Tube, core: CoreSection, angle: float) -> Casing:
    """Round a `core` that rises at `angle`."""
    modulus, mass = _tube_properties(tube)
    weight = GRAVITY * (mass + (STEEL_DENSITY - MORTAR_DENSITY) * float(core.A_c))
    return Casing(tube, steel.Fy, tube_inertia(tube), modulus, weight, weight * math.cos(angle))


def least_inertia(core: CoreSection, L_sc: float) -> float:
    return core.P_max / bod.casing_strength(1.0, L_sc)


def usable_tubes(settings: Settings, fixed: Tube | None) -> tuple[Tube, ...]:
    """The one that the user fixes; or the stock's compact tubes, or else the whole stock."""
    if fixed:
        return (fixed,)
    tubes, steel = stock_for(settings).tubes, steel_for(settings, "casing")
    return tuple(tube for tube in tubes if compactness_check(steel, tube).passes) or tubes


@lru_cache(maxsize=64)
def _lightest_tubes(settings: Settings, fixed: Tube | None) -> tuple[list[float], list[Tube]]:
    """The inertias, rising, of the compact tubes that are stiffer than every lighter one; and those tubes."""
    found: list[Tube] = []
    for tube in sorted(usable_tubes(settings, fixed), key=tube_area):
        if not found or tube_inertia(tube) > tube_inertia(found[-1]):
            found.append(tube)
    return [tube_inertia(tube) for tube in found], found


class LikelyCasing:
    """The casing to leave room for, before one is chosen."""

    def __init__(self, criteria: DesignCriteria) -> None:
        self.inertias, self.tubes = _lightest_tubes(criteria.settings, criteria.request.casing)

    def round_core(self, core: CoreSection, length: float) -> Tube:
        """The lightest whose Euler load over this `length` is well above P_max."""
        inertia = _USUAL_MARGIN * float(least_inertia(core, length))
        return self.tubes[bisect_left(self.inertias, inertia, hi=len(self.tubes) - 1)]


def cap_size(tube: Tube, step: float) -> float:
    """A cap plate stands proud of the tube, to take a fillet all round."""
    return math.ceil((tube.size + 2 * (tube.wall + step)) / step - 1e-9) * step


def cap_area(tube: Tube, step: float) -> float:
    return cap_size(tube, step) ** 2 * (math.pi / 4 if tube.shape == "round" else 1)


def mass_of(area: Areas, cap: Areas, core: CoreSection, joint: JointSection, L_sc: float) -> Areas:
    """Of a tube of this area and its two cap plates; or of many at once."""
    return STEEL_DENSITY * (area * (L_sc - 2 * core.t_c) + 2 * (cap - joint.A_j) * core.t_c)


def casing_mass(
    criteria: DesignCriteria, tube: Tube, core: CoreSection, joint: JointSection, L_sc: float
) -> float:
    return mass_of(tube_area(tube), cap_area(tube, criteria.stock.step), core, joint, L_sc)


def core_extent(round_tube: bool, core: CoreSection, joint: JointSection) -> float:
    """The size of the smallest tube's inside that holds the joint section."""
    B_j, D_j, t_c, t_j = dimensions(("Bj", "Dj", "tc", "tj"), (joint.B_j, joint.D_j, core.t_c, core.t_j))
    return greatest(hypot(B_j, t_c), hypot(D_j, t_j)) if round_tube else greatest(B_j, D_j)


def _inertia_of(tube: Tube) -> float:
    note = f"{tube.name} at its design wall" + (
        ", outer corners of two walls" if tube.shape == "square" else ""
    )
    return given("I_sc", tube_inertia(tube), INERTIA, note)


def compactness_check(steel: Steel, tube: Tube) -> Check:
    size, wall = (
        given("B_r", tube.size, LENGTH, tube.name),
        given("t_r", tube.design_wall, LENGTH, "design wall"),
    )
    slenderness = size / wall if tube.shape == "round" else (size - 3 * wall) / wall
    most = aisc.filled_tube_limit(tube.shape == "round", strengths(steel, "r")[0])
    return detailing_rule(
        "casing-wall",
        "The casing is compact as a filled tube",
        cite(aisc.filled_tube_limit),
        slenderness,
        most,
        "thicken the casing's wall",
        NUMBER,
    )


def bending_check(casing: Casing, core: CoreSection, L_sc: float, core_gap: float) -> Check:
    """The core's thrust and the brace's weight bend the casing, the more so near its Euler load."""
    tube, length = casing.tube, dimension("Lsc", L_sc)
    inertia = _inertia_of(tube)
    N_cr = step("N_crB", bod.casing_strength(inertia, length), cite(bod.casing_strength))
    F_y, size = given("F_yr", casing.F_y, STRESS, "casing steel"), given("B_r", tube.size, LENGTH, tube.name)
    M_y = step("M_yB", F_y * inertia / (size / 2), note="first yield of the tube")
    w = given("w", casing.load, STIFFNESS, "weight across the brace, for each unit of length")
    M_w = step("M_w", 1.03 * w * length**2 / 8, note="from the weight; 1.03 corrects its amplification")
    capacity = greatest(M_y - M_w, 0) / (casing_bow(length, core_gap) + M_y / N_cr)
    capacity = step("N_B", capacity, note="where (M_w + N a_B) / (1 − N / N_crB) = M_yB")
    ours = (
        "BOD checks only the Euler load. We also keep a casing with a bow of L_sc/1000 below first yield, "
        "under its own weight, with no help from its ends."
    )
    title, cure = "Bending of the casing", "enlarge the casing"
    return Check(
        "casing-bending", title, "Perry's formula", core.P_max, capacity, FORCE, cure=cure, ours=ours
    )


def casing_checks(
    criteria: DesignCriteria, tube: Tube, core: CoreSection, joint: JointSection, L_sc: float
) -> Iterator[Check]:
    capacity = bod.casing_strength(_inertia_of(tube), dimension("Lsc", L_sc))
    yield Check(
        BUCKLING,
        "Buckling of the casing",
        cite(bod.casing_strength),
        core.P_max,
        capacity,
        FORCE,
        cure="enlarge the casing",
    )
    cover = given("c_m", criteria.settings.brace.mortar_cover, LENGTH, "project setting")
    inside = step(
        "B_in",
        given("B_r", tube.size, LENGTH, tube.name) - 2 * given("t_r,nom", tube.wall, LENGTH, "nominal wall"),
    )
    need = core_extent(tube.shape == "round", core, joint) + 2 * cover
    yield detailing_rule("cover", "Mortar cover to the core", "Detailing", need, inside, "enlarge the casing")
    yield compactness_check(criteria.casing_steel, tube)
