"""What one brace is designed to: the user's request, and the project's steels and stock."""

from bisect import bisect_left
from collections.abc import Callable, Iterable

from brbdetail.calc.check import Check, all_pass
from brbdetail.calc.terms import NUMBER, STRESS, given
from brbdetail.designer.model.request import BraceRequest
from brbdetail.formulas.aisc.local import minimum_fillet, shear_yielding
from brbdetail.formulas.aisc.welds import fillet_strength
from brbdetail.project.catalogue.materials import Steel
from brbdetail.project.catalogue.steels import steel_for
from brbdetail.project.catalogue.stock import stock_for
from brbdetail.project.settings import Settings


def _at_least(sizes: tuple[float, ...], size: float) -> float:
    return sizes[bisect_left(sizes, size - 1e-6, hi=len(sizes) - 1)]


class DesignCriteria:
    def __init__(self, request: BraceRequest, settings: Settings, final: bool = False) -> None:
        self.final = final
        """The sizes are chosen, so gussets are measured on their polygons."""
        self.request, self.settings, self.stock = request, settings, stock_for(settings)
        self.plate, self.casing_steel = steel_for(settings, "plate"), steel_for(settings, "casing")
        self.fixed = dict(request.fixed)
        self.inch = self.stock.inch
        """The sources' 25 mm, which a US shop reads as an inch."""

    def fixed_or(self, name: str, ours: float) -> float:
        """The user's value of a dimension, or else ours."""
        return self.fixed.get(name, ours)

    def fixed_at(self, side: int, name: str, ours: float) -> float:
        """The same at one end: the lower if `side` is 1. A value for that end wins over one for both."""
        if not self.fixed:
            return ours
        return self.fixed_or(f"{name}_{'lower' if side > 0 else 'upper'}", self.fixed_or(name, ours))

    def plate_of(self, thickness: float) -> float:
        """The thinnest stock plate that is at least this thick, or the thickest there is."""
        return _at_least(self.stock.plates, thickness)

    def fillet_of(self, leg: float) -> float:
        return _at_least(self.stock.fillets, leg)

    def least_fillet(self, thinner: float) -> float:
        return self.fillet_of(float(minimum_fillet(thinner, self.stock.system)))

    def developing_fillet(self, thickness: float) -> float:
        """The least that, on both faces of a plate, is as strong as it in shear; or the largest there is."""
        pair = fillet_strength(1.0, 2.0, self.electrode())
        return self.fillet_of(float(shear_yielding(thickness, self.plate.Fy) / pair))

    def electrode(self) -> float:
        return electrode(self.settings)

    def shortest(self, start: float, checks: Callable[[float], Iterable[Check]]) -> float:
        """The least round length from `start` at which the checks pass. Each must be linear in it, or else
        the least of linear strengths, so that a secant never overshoots."""
        length = self.stock.round_up(start)
        for _ in range(8):
            here = list(checks(length))
            if all_pass(here):
                break
            needs = [
                (a.demand - a.capacity) / (b.capacity - a.capacity)
                for a, b in zip(here, checks(length + 1), strict=True)
                if b.capacity > a.capacity
            ]
            length = self.stock.round_up(length + max([*needs, 1e-3]))
        return length


def electrode(settings: Settings) -> float:
    return given("F_EXX", settings.electrode, STRESS, "weld metal")


def strengths(steel: Steel, part: str) -> tuple[float, float]:
    """F_y and F_u as inputs, with `part` as their subscript."""
    return (
        given("F_y" + part, steel.Fy, STRESS, "yield stress of " + steel.name),
        given("F_u" + part, steel.Fu, STRESS, "tensile strength of " + steel.name),
    )


def core_strengths(steel: Steel) -> tuple[float, float, float]:
    """F_y, F_u and R_y of a core."""
    return (*strengths(steel, ""), given("R_y", steel.Ry, NUMBER, "expected ÷ specified yield stress"))
