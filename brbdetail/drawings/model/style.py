"""Paper, scales and the way numbers are written, for one system of units."""

import math
from dataclasses import dataclass
from typing import Literal

from brbdetail.calc.terms import Dim
from brbdetail.drawings.model.primitives import XY
from brbdetail.exports.bill_of_materials import POUND, diameter_text
from brbdetail.project.settings import Settings, Units
from brbdetail.project.text.units import FOOT, INCH, feet_inches, inch_fraction, is_half_millimetre, show

Half = Literal["upper", "lower"]
_PAPERS: dict[str, XY] = {
    "A2": (594, 420),
    "A1": (841, 594),
    "A0": (1189, 841),
    "ANSI C": (22 * INCH, 17 * INCH),
    "ANSI D": (34 * INCH, 22 * INCH),
    "ANSI E": (44 * INCH, 34 * INCH),
    "ARCH C": (24 * INCH, 18 * INCH),
    "ARCH D": (36 * INCH, 24 * INCH),
    "ARCH E": (48 * INCH, 36 * INCH),
}
_SCALES = {
    "si": (1, 2, 5, 10, 15, 20, 25, 30, 40, 50, 75, 100, 150, 200, 250, 500),
    "us": (1, 2, 4, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 384),
}


@dataclass(frozen=True)
class Style:
    units: Units
    paper: str
    notice: float = 0.0
    """Height of the band across the top of each sheet that states its holds."""
    half: Half | None = None
    """The part of a shared sheet that is being drawn."""
    upper_share: float = 0.5
    """Of that sheet's height."""
    trial: bool = False
    """Whether it is only asked if the views look likely to fit that part, so that none need be drawn."""

    @classmethod
    def of(cls, settings: Settings) -> "Style":
        return cls(settings.units, settings.drawings.paper or ("ARCH C" if settings.units == "us" else "A2"))

    @property
    def size(self) -> XY:
        return _PAPERS[self.paper]

    @property
    def unit(self) -> float:
        """One DXF unit, in mm."""
        return INCH if self.units == "us" else 1.0

    def scales(self, least: float) -> tuple[int, ...]:
        """The standard scales from 1:`least` down; the smallest, if none is that small."""
        scales = _SCALES[self.units]
        return tuple(scale for scale in scales if scale >= least) or scales[-1:]

    def scale_text(self, scale: float) -> str:
        return (
            f'{inch_fraction(FOOT / scale)}" = 1\'-0"'
            if self.units == "us" and scale < 384
            else f"1:{scale:g}"
        )

    def length(self, mm: float) -> str:
        """To a sixteenth, or a millimetre. Tenths show on a thickness, and on an exact half."""
        if self.units == "us":
            return feet_inches(mm)
        return f"{round(mm, 1) + 0.0:g}" if has_tenths(mm) else str(round(mm))

    def weld(self, mm: float) -> str:
        """A weld symbol's numbers carry no unit."""
        return inch_fraction(mm) if self.units == "us" else self.length(mm)

    def diameter(self, mm: float) -> str:
        return diameter_text(mm, self.units)

    def is_exact(self, mm: float) -> bool:
        """Whether `length` writes it with no rounding."""
        step = INCH / 16 if self.units == "us" else 0.5
        return abs(math.remainder(mm, step)) < 0.01

    def prose(self, mm: float) -> str:
        return self.length(mm) + (" mm" if self.units == "si" else "")

    def quantity(self, value: float, dim: Dim) -> str:
        return show(value, dim, self.units)

    @property
    def mass_unit(self) -> str:
        return "lb" if self.units == "us" else "kg"

    def mass(self, kg: float) -> str:
        return f"{kg / POUND if self.units == 'us' else kg:.1f}"


def has_tenths(mm: float) -> bool:
    return abs(mm) < 30 or is_half_millimetre(mm)
