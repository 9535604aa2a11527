"""Sizes as the terminal and the app write them."""

from brbdetail.designer.model.brace_design import BraceValues
from brbdetail.project.text.units import inch_fraction


def bare_size(mm: float, units: str) -> str:
    """In millimetres or inches, without the unit."""
    return inch_fraction(mm) if units == "us" else f"{round(mm, 1):g}"


def core_size(values: BraceValues, units: str, by: str) -> str:
    """The core plate and any ribs, with `by` between thickness and width."""
    plates = [(values.tc, values.Bc), *[(values.tj, values.Dc)] * (values.Dc > values.tc)]
    return " + ".join(by.join(bare_size(side, units) for side in plate) for plate in plates)
