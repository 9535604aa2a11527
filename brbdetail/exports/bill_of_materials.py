"""The bill of materials, in mm and kg. Only designs that pass are billed."""

import math
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction

from brbdetail.parts.model import Fabrication, Part
from brbdetail.project.catalogue.materials import STEEL_DENSITY
from brbdetail.project.settings import Units
from brbdetail.project.text.units import INCH, feet_inches, inch_fraction, is_half_millimetre

POUND = 0.45359237
"""kg"""


@dataclass(frozen=True)
class BillRow:
    """`part` gives the mark, role, material (grade) and the mass of one."""

    part: Part
    quantity: int

    @property
    def mass(self) -> float:
        return self.part.mass * self.quantity


@dataclass(frozen=True)
class WeldTotal:
    kind: str
    size: float
    field: bool
    length: float
    mass: float
    """Of weld metal."""


@dataclass(frozen=True)
class Bill:
    rows: tuple[BillRow, ...]
    """Everything but mortar, by mark."""
    bolts: tuple[tuple[str, int], ...]
    """(description, how many)"""
    welds: tuple[WeldTotal, ...]
    mortar_volume: float
    mortar_mass: float

    @property
    def steel_mass(self) -> float:
        """Bolts included, weld metal not."""
        return sum(row.mass for row in self.rows)

    @property
    def plates(self) -> list[tuple[str, float, float]]:
        """(grade, thickness, mass) of each plate that a shop must order."""
        masses: dict[tuple[str, float], float] = {}
        for row in (row for row in self.rows if row.part.form == "plate"):
            key = row.part.material, row.part.prisms[0].depth
            masses[key] = masses.get(key, 0.0) + row.mass
        return [(*key, mass) for key, mass in sorted(masses.items())]

    def bolt_order(self, units: Units) -> list[tuple[str, int]]:
        """By size and length, whatever their grip."""
        counts: Counter[str] = Counter()
        bolts = (row for row in self.rows if row.part.form == "bolt")
        for row in sorted(bolts, key=lambda row: (row.part.description, row.part.prisms[0].depth)):
            counts[size_text(row.part, units)] += row.quantity
        return list(counts.items())


def bill_of_materials(fabrication: Fabrication) -> Bill:
    rows = [BillRow(part, quantity) for part, quantity in fabrication.quantities]
    mortar = [row for row in rows if row.part.form == "fill"]
    bolts: Counter[str] = Counter()
    for row in rows:
        if row.part.form == "bolt":
            bolts[row.part.description] += row.quantity
    welds: dict[tuple[bool, str, float], tuple[float, float]] = {}
    for instance in fabrication.instances:
        for weld in instance.assembly.welds if instance.passes else ():
            key = (weld.field, weld.kind, round(weld.size, 3))
            length, volume = welds.get(key, (0.0, 0.0))
            welds[key] = (length + weld.length * weld.runs, volume + weld.volume)
    return Bill(
        tuple(row for row in rows if row.part.form != "fill"),
        tuple(sorted(bolts.items())),
        tuple(
            WeldTotal(kind, size, field, length, volume * STEEL_DENSITY)
            for (field, kind, size), (length, volume) in sorted(welds.items())
        ),
        sum(row.part.volume * row.quantity for row in mortar),
        sum(row.mass for row in mortar),
    )


def plate_size(part: Part) -> tuple[float, float, float]:
    """Thickness, width and length of the rectangle that a plate is cut from."""
    left, bottom, right, top = part.prisms[0].polygon.bounds
    width, length = sorted((right - left, top - bottom))
    return part.prisms[0].depth, width, length


def diameter_text(mm: float, units: Units) -> str:
    """To a tenth of a millimetre or a thirty-second of an inch, which is all the play that a pin has."""
    if units == "si":
        return f"Ø{round(mm, 1):g}"
    whole, part = divmod(Fraction(round(mm / INCH * 32), 32), 1)
    return f'Ø{whole} {part}"' if whole and part else f'Ø{whole or part}"'


def thickness_text(mm: float, units: Units) -> str:
    """Without a unit, and fine enough for a shim."""
    return diameter_text(mm, units).strip('Ø"')


def work_text(part: Part, units: Units) -> str:
    """What tells two parts of one size apart: a plate's cuts, holes and bevels, or a bolt's grip."""
    if part.form == "bolt" and len(part.prisms) > 2:  # Its washer is the third prism.
        grip = part.prisms[2].z
        return f"grip {inch_fraction(grip)}" if units == "us" else f"grip {round(grip, 1):g}"
    if part.form != "plate":
        return ""
    (prism,) = part.prisms
    counts = ("hole", len(prism.voids)), ("bevel", len(part.preparations))
    shaped = ["shaped"] * (len(prism.outline) != 4)
    return ", ".join((*shaped, *(f"{count} {name}{'s' * (count > 1)}" for name, count in counts if count)))


def size_text(part: Part, units: Units) -> str:
    """As a shop orders it: PL20x450x610, PL3/4 x 17 3/4 x 2'-0", SHS200x6 x 5400 or M24 10.9 x 90."""

    def cut(length: float) -> str:
        if units == "us":
            return feet_inches(length)
        exact_half = part.form == "plate" and is_half_millimetre(length)
        return f"{length:.1f}" if exact_half else str(math.floor(length + 0.501))

    if part.form == "plate":
        thickness, width, length = plate_size(part)
        if units == "us":
            return f"PL{thickness_text(thickness, units)} x {inch_fraction(width)} x {cut(length)}"
        return f"PL{round(thickness, 1):g}x{cut(width)}x{cut(length)}"
    if part.form == "fill":
        return part.description
    if part.role == "pin":
        diameter = math.sqrt(4 * max(prism.area for prism in part.prisms) / math.pi)
        return f"{diameter_text(diameter, units)} x {cut(sum(prism.depth for prism in part.prisms))}"
    if part.role == "beam stub":  # its web comes first, and is drawn along the beam
        left, _, right, _ = part.prisms[0].polygon.bounds
        return f"{part.description} x {cut(right - left)}"
    # A bolt's first prism is its shank.
    return f"{part.description} x {cut(part.prisms[0].depth)}"
