"""The sizes that the search may try for one brace. A fixed dimension has only its own value."""

import math
from functools import lru_cache

import numpy as np

from brbdetail.designer.brace import casing
from brbdetail.designer.brace.core import SLENDERNESS, CoreSection, JointSection
from brbdetail.designer.ends import ENDS
from brbdetail.designer.model.criteria import DesignCriteria
from brbdetail.designer.search.prices import Prices
from brbdetail.project.catalogue.materials import Tube
from brbdetail.project.catalogue.stock import stock_for
from brbdetail.project.settings import Settings

INSERTS = (2.0, 3.0)


def _area(criteria: DesignCriteria) -> float:
    return criteria.request.capacity / criteria.request.steel.Fy


def _only(criteria: DesignCriteria, name: str, ours: list[float]) -> list[float]:
    return [criteria.fixed[name]] if name in criteria.fixed else ours


def _core_plates(criteria: DesignCriteria) -> list[float]:
    most = criteria.request.steel.max_thickness or math.inf
    return [t for t in criteria.stock.plates if t <= most] or [criteria.stock.plates[0]]


def stocky_cores(criteria: DesignCriteria) -> list[float]:
    """The other plates, up to a square core. They are dearer, but their narrow joints leave more to yield."""
    usual, most = core_thicknesses(criteria), criteria.request.steel.max_thickness or math.inf
    if criteria.fixed.keys() & {"tc", "Bc"}:
        return []
    thickest = min(most, math.sqrt(_area(criteria)))
    return [t for t in criteria.stock.all_plates if usual[0] < t <= thickest and t not in usual]


def core_thicknesses(criteria: DesignCriteria) -> list[float]:
    """The three thinnest that make a flat core, or the thickest for a cruciform one if none does.

    US cores are specified by round areas, so one that US plate gives exactly is built exactly.
    """
    area, fine, plates = _area(criteria), criteria.stock.fine, _core_plates(criteria)
    if "Bc" in criteria.fixed and "Dc" not in criteria.fixed:
        return _only(criteria, "tc", [criteria.plate_of(area / criteria.fixed["Bc"])])
    flat = [
        t
        for t in plates
        if 2 * t <= area / t * (1 + 1e-9) and criteria.stock.round_fine(area / t) <= SLENDERNESS * t
    ]
    exact = [t for t in flat if abs(area / t / fine - round(area / t / fine)) < 1e-6]
    if exact and criteria.stock.system == "us":
        flat = exact
    crosses = [t for t in plates if t >= math.sqrt(area / 28) and area / t > SLENDERNESS * t]
    ours = flat[:3] or crosses[-3:]
    return _only(criteria, "tc", ours or [plates[-1] if area > 2 * plates[-1] ** 2 else plates[0]])


def gusset_thicknesses(criteria: DesignCriteria) -> list[float]:
    size, most = math.sqrt(_area(criteria)), criteria.plate.max_thickness or math.inf
    ours = [t for t in criteria.stock.plates if 0.15 * size <= t <= min(size + 10, most)]
    if ENDS[criteria.request.connection].needs_flush_ribs and "tj" in criteria.fixed:
        ours = [criteria.fixed["tj"]]
    return _only(criteria, "tg", ours or [criteria.plate_of(min(0.3 * size, most))])


def _grid(criteria: DesignCriteria) -> float:
    return 2 * criteria.stock.step * (2 if _area(criteria) > 9000 else 1)


def joint_depths(criteria: DesignCriteria) -> list[float]:
    flattest, grid = math.sqrt(SLENDERNESS * _area(criteria)), _grid(criteria)
    end = ENDS[criteria.request.connection]
    width = max(flattest, 110 if end.site_welded else 60)  # Ribs must be deep enough to groove-weld.
    return _only(criteria, "Dj", sorted({round(share * width / grid) * grid for share in end.joint_depths}))


def joint_widths(criteria: DesignCriteria, core: CoreSection, D_j: float) -> list[float]:
    """From just over the core's width to the b/t limit, and within a factor of two of D_j."""
    grid = _grid(criteria)
    low = math.ceil(max(core.B_c + 2 * criteria.stock.step, D_j / 2) / grid - 1e-9)
    high = math.floor(min(2 * SLENDERNESS * core.t_c + core.t_j, 2 * D_j) / grid + 1e-9)
    if criteria.fixed.keys() & {"tc", "tj", "Bc", "Dc", "Dj"}:
        high = max(math.floor((2 * SLENDERNESS * core.t_c + core.t_j) / grid), low)
    return _only(criteria, "Bj", [n * grid for n in range(low, high + 1)])


def inserts(criteria: DesignCriteria) -> tuple[float, ...]:
    return INSERTS[:1] if "Lx" in criteria.fixed else INSERTS


class CasingOptions:
    """The tubes that a brace may use, held as arrays because every candidate sorts them."""

    def __init__(self, settings: Settings, fixed: Tube | None) -> None:
        stock = stock_for(settings)
        self.tubes = tubes = casing.usable_tubes(settings, fixed)
        self.inertias = [casing.tube_inertia(tube) for tube in tubes]
        self._inertias = np.array(self.inertias)
        self._areas = np.array([casing.tube_area(tube) for tube in tubes])
        self._caps = np.array([casing.cap_area(tube, stock.step) for tube in tubes])
        self._bores = np.array([casing.bore(tube) for tube in tubes])
        self._prices = Prices(settings.cost)
        self._round = np.array([tube.shape == "round" for tube in tubes])
        self._room = np.array([_inside(tube, settings) for tube in tubes])

    def casings(
        self, core: CoreSection, joint: JointSection, L_sc: float, inertia: float, count: int
    ) -> tuple[list[float], list[int]]:
        """The prices of `count` casings, and the indices, of the tubes that cover the joint section and
        have the `inertia`. Cheapest first. If there is none, the nearest."""
        need = np.where(self._round, *(casing.core_extent(shape, core, joint) for shape in (True, False)))
        fits = self._room >= need
        found = (fits & (self._inertias >= inertia)).nonzero()[0]
        if not found.size:
            found = np.argmax(self._inertias * fits if fits.any() else self._room - need, keepdims=True)
        masses = casing.mass_of(self._areas[found], self._caps[found], core, joint, L_sc)
        prices = count * self._prices.casing(masses, self._bores[found], L_sc)
        order = prices.argsort(kind="stable")
        return prices[order].tolist(), found[order].tolist()


_casing_options = lru_cache(maxsize=64)(CasingOptions)


def casing_options(criteria: DesignCriteria) -> CasingOptions:
    return _casing_options(criteria.settings, criteria.request.casing)


def _inside(tube: Tube, settings: Settings) -> float:
    return tube.size - 2 * (tube.wall + settings.brace.mortar_cover) + 1e-6


def widest_joint(criteria: DesignCriteria, tube: Tube, t_c: float) -> float:
    inside = _inside(tube, criteria.settings)
    return math.sqrt(max(inside**2 - t_c**2, 0.0)) if tube.shape == "round" else inside
