"""The plates, welds, tubes, bolts and pins that a design may use."""

import math
from dataclasses import dataclass
from functools import lru_cache

from brbdetail.errors import InputError
from brbdetail.project.catalogue.bolts import bolts_of
from brbdetail.project.catalogue.materials import Bolt, Tube
from brbdetail.project.catalogue.shapes import tube_section
from brbdetail.project.catalogue.steels import steel_for
from brbdetail.project.settings import Settings
from brbdetail.project.text.suggestions import quoted, squeeze, suggestion
from brbdetail.project.text.units import INCH

_PLATES = {
    "metric": (*range(6, 23, 2), 25, 28, 30, 32, 36, *range(40, 70, 5), *range(70, 121, 10)),
    "us": tuple(n * INCH / 8 for n in (*range(2, 13), *range(14, 33, 2), 36, 40)),
}
_FEW_PLATES = {
    "metric": (10, 12, 16, 20, 25, 32, 40, 50, 65, 80, 100, 120),
    "us": tuple(n * INCH / 8 for n in (3, 4, 6, 8, 10, 12, 16, 20, 24, 32, 40)),
}
"""Those that a job keeps to unless `cost.alike` is off."""
_USUAL_BOLT = {"metric": 24.0, "us": INCH}
_FILLETS = {
    "metric": (5, 6, 8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40, 45, 50),
    "us": tuple(n * INCH / 16 for n in (*range(3, 11), *range(12, 21, 2), 24, 28, 32)),
}
_PINS = {
    "metric": (*range(30, 200, 10), *range(200, 401, 20)),
    "us": tuple(n * INCH / 4 for n in (*range(5, 16), *range(16, 32, 2), *range(32, 65, 4))),
}
# Each size, then its walls. BOX and PIPE are past the rolled range, and are formed or welded from plate.
_TUBES = {
    "metric": """
        SHS 100: 4 5 6; SHS 120: 4 5 6 8; SHS 140: 4 5 6 8 10; SHS 150: 4 5 6 8 10; SHS 160: 4 5 6 8 10;
        SHS 180: 4 5 6 8 10 12.5; SHS 200: 4 5 6 8 10 12.5 16; SHS 220: 5 6 8 10 12.5;
        SHS 250: 5 6 8 10 12.5 16; SHS 300: 6 8 10 12.5 16; SHS 350: 8 10 12.5 16;
        SHS 400: 8 10 12.5 16 20; SHS 450: 9 12 16 19 22; SHS 500: 12 16 19 22 25;
        SHS 550: 12 16 19 22 25; SHS 600: 12 16 19 22 25 32; SHS 650: 16 19 22 25 32;
        SHS 700: 16 19 22 25 32; SHS 750: 16 19 22 25 32; SHS 800: 16 19 22 25 32;
        SHS 900: 19 22 25 32 40; SHS 1000: 19 22 25 32 40; CHS 114.3: 4 5 6; CHS 139.7: 4 5 6 8;
        CHS 168.3: 4 5 6 8 10; CHS 193.7: 4 5 6 8 10; CHS 219.1: 4 5 6 8 10 12.5;
        CHS 244.5: 5 6 8 10 12.5; CHS 273: 5 6 8 10 12.5; CHS 323.9: 5 6 8 10 12.5;
        CHS 355.6: 6 8 10 12.5 16; CHS 406.4: 6 8 10 12.5 16 20; CHS 457: 6 8 10 12.5 16 20;
        CHS 508: 8 10 12.5 16 20 25; CHS 559: 8 10 12.5 16 20 25; CHS 610: 8 10 12.5 16 20 25;
        CHS 711: 10 12.5 16 20 25; CHS 762: 10 12.5 16 20 25; CHS 813: 10 12.5 16 20 25;
        CHS 914: 12.5 16 20 25 30; CHS 1016: 12.5 16 20 25 30; CHS 1219: 16 20 25""",
    "us": """
        HSS4x4: 3/16 1/4 5/16; HSS5x5: 3/16 1/4 5/16 3/8; HSS6x6: 3/16 1/4 5/16 3/8 1/2;
        HSS7x7: 3/16 1/4 5/16 3/8 1/2; HSS8x8: 3/16 1/4 5/16 3/8 1/2 5/8;
        HSS9x9: 3/16 1/4 5/16 3/8 1/2 5/8; HSS10x10: 1/4 5/16 3/8 1/2 5/8;
        HSS12x12: 1/4 5/16 3/8 1/2 5/8 3/4; HSS14x14: 5/16 3/8 1/2 5/8 3/4;
        HSS16x16: 5/16 3/8 1/2 5/8 3/4 7/8; HSS18x18: 3/8 1/2 5/8 3/4 7/8; HSS20x20: 1/2 5/8 3/4 7/8;
        HSS22x22: 1/2 5/8 3/4 7/8; BOX24x24: 1/2 5/8 3/4 1; BOX26x26: 5/8 3/4 1 1.25;
        BOX28x28: 5/8 3/4 1 1.25; BOX32x32: 3/4 1 1.25; BOX36x36: 3/4 1 1.25 1.5; BOX40x40: 1 1.25 1.5;
        HSS5.000: 0.188 0.250; HSS6.000: 0.188 0.250 0.312; HSS6.625: 0.188 0.250 0.312 0.375;
        HSS7.500: 0.188 0.250 0.312 0.375; HSS8.625: 0.188 0.250 0.322 0.375 0.500;
        HSS9.625: 0.188 0.250 0.312 0.375 0.500; HSS10.750: 0.250 0.375 0.500;
        HSS12.750: 0.250 0.375 0.500; HSS14.000: 0.250 0.312 0.375 0.500 0.625;
        HSS16.000: 0.250 0.312 0.375 0.500 0.625; HSS18.000: 0.250 0.375 0.500 0.625;
        HSS20.000: 0.375 0.500 0.625 0.750; HSS22.000: 0.375 0.500 0.625 0.750;
        HSS24.000: 0.375 0.500 0.625 0.750 1.000; HSS26.000: 0.375 0.500 0.625 0.750;
        HSS28.000: 0.375 0.500 0.625 0.750 1.000; PIPE30: 0.500 0.625 0.750 1.000;
        PIPE36: 0.500 0.625 0.750 1.000; PIPE42: 0.625 0.750 1.000; PIPE48: 0.625 0.750 1.000""",
}


@dataclass(frozen=True)
class Stock:
    """Everything is in rising order; tubes by their area of steel."""

    system: str
    plates: tuple[float, ...]
    all_plates: tuple[float, ...]
    """With those that a job avoids, for a core that passes in no other."""
    fillets: tuple[float, ...]
    """Up to the project's largest fillet."""
    tubes: tuple[Tube, ...]
    bolts: tuple[Bolt, ...]
    pins: tuple[float, ...]
    step: float
    """What a shop rounds lengths to."""
    fine: float
    """The same where it matters, as in a core's width."""

    @property
    def inch(self) -> float:
        """A rule that is given in inches takes 25 mm for each in a metric job."""
        return INCH if self.system == "us" else 25.0

    @property
    def usual_bolt(self) -> Bolt:
        """The one size that a job uses wherever it can."""
        return min(self.bolts, key=lambda bolt: abs(bolt.diameter - _USUAL_BOLT[self.system]))

    def round_up(self, length: float) -> float:
        return math.ceil(length / self.step - 1e-9) * self.step

    def round_fine(self, length: float) -> float:
        """Up, to the fine step."""
        return math.ceil(length / self.fine - 1e-9) * self.fine


def tube_named(name: str, settings: Settings) -> Tube:
    """A casing of any size, in stock or not."""
    section = tube_section(name)
    if section is None or section.depth != section.width:
        raise InputError(
            f'{quoted(name)} is not a square or round tube such as "SHS 200x8", "CHS 219.1x8" (mm), '
            '"HSS8x8x3/8" or "HSS8.625x0.322" (in)'
        )
    share = 0.93 if "a500" in squeeze(steel_for(settings, "casing").name) else 1.0
    return Tube(
        "square" if section.shape == "box" else "round",
        section.name,
        section.depth,
        section.web,
        share * section.web,
    )


def _tubes(settings: Settings) -> tuple[Tube, ...]:
    rows = (row.split(":") for row in _TUBES[settings.stock_system].split(";"))
    names = settings.stock.tubes or [
        f"{size.strip()}x{wall}" for size, walls in rows for wall in walls.split()
    ]
    shape = settings.stock.casing_shape
    tubes = {tube for name in names if shape in ("any", (tube := tube_named(name, settings)).shape)}
    if not tubes:
        raise InputError(f"stock.tubes has no {shape} tube, which stock.casing_shape asks for")

    def area(tube: Tube) -> float:
        section = tube_section(tube.name)
        return section.area if section else 0.0

    return tuple(sorted(tubes, key=lambda tube: (area(tube), tube.name)))


def _bolts(settings: Settings) -> tuple[Bolt, ...]:
    bolts = bolts_of(settings.bolts.grade or ("A490-N" if settings.stock_system == "us" else "10.9"))
    wanted = {squeeze(size).removesuffix("in"): size for size in settings.stock.bolts}
    for key, size in wanted.items():
        if all(key != squeeze(bolt.name) for bolt in bolts):
            hint = suggestion(size, (bolt.name.rstrip('"') for bolt in bolts))
            raise InputError(f"stock.bolts: grade {bolts[0].grade} has no size {quoted(size)}. {hint}")
    return tuple(bolt for bolt in bolts if not wanted or squeeze(bolt.name) in wanted)


@lru_cache(maxsize=32)
def stock_for(settings: Settings) -> Stock:
    system, own = settings.stock_system, settings.stock

    def sizes(given: tuple[float, ...], built_in: tuple[float, ...]) -> tuple[float, ...]:
        return tuple(sorted({round(float(size), 6) for size in given or built_in}))

    # The half millimetre lets the default of 25 mm admit a 1 in fillet.
    largest = settings.welds.largest_fillet + (0.5 if system == "us" else 1e-6)
    fillets = tuple(leg for leg in sizes(own.fillets, _FILLETS[system]) if leg <= largest)
    if not fillets:
        raise InputError("stock.fillets has no leg within welds.largest_fillet")
    return Stock(
        system,
        plates=sizes(own.plates, (_FEW_PLATES if settings.cost.alike else _PLATES)[system]),
        all_plates=sizes(own.plates, _PLATES[system]),
        fillets=fillets,
        tubes=_tubes(settings),
        bolts=_bolts(settings),
        pins=sizes(own.pins, _PINS[system]),
        step=INCH / 4 if system == "us" else 5.0,
        fine=INCH / 16 if system == "us" else 1.0,
    )
