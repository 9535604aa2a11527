"""What a shop and an erector do to some steel, besides buying it."""

from typing import NamedTuple


class Work(NamedTuple):
    """Welds are volumes of weld metal, in mm³."""

    shop_fillets: float = 0.0
    shop_grooves: float = 0.0
    site_fillets: float = 0.0
    site_grooves: float = 0.0
    holes: int = 0
    """Each hole through each plate."""
    pieces: int = 0
    """Plates, bolts and pins."""


def fillet_volume(leg: float, length: float) -> float:
    return leg**2 / 2 * length


def groove_volume(thickness: float, length: float, root: float = 0.0) -> float:
    """A single bevel at 45°, with a `root` opening."""
    return (thickness**2 / 2 + thickness * root) * length
