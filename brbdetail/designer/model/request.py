"""What the user asks of one brace."""

from dataclasses import dataclass, field

from brbdetail.project.catalogue.materials import Steel, Tube

OVERSIZE = 1.02
"""A core may be built this many times as strong as was asked."""


@dataclass(frozen=True)
class BraceRequest:
    capacity: float
    """The yield force P_y that the core must reach, N. A core area is held as area × F_y."""
    steel: Steel
    connection: str
    stiffness: float | None = None
    """K_eff asked for, N/mm."""
    length_ratio: float | None = None
    """α asked for."""
    fixed: tuple[tuple[str, float], ...] = ()
    """Dimensions that the user fixes, by their names in results.json (`tg`, `Lw`), sorted by name."""
    casing: Tube | None = None
    """The casing, where the user fixes it."""
    drift: float = 0.0
    """Its storey's design drift ratio from the schedule or the storey shears; 0 where neither gives one."""
    apex_deflection: float = 0.0
    """How far the unbalanced load moves its chevron's or V's apex, up or down, mm."""
    group: str = ""
    """The schedule's name for braces that are to be made alike."""
    strongest: "BraceRequest | None" = None
    """That of the strongest brace of its group, whose ends it shares."""
    given_hardening: tuple[float | None, float | None] = field(default=(None, None), compare=False)
    """The schedule's own ω and β, which `steel` already holds."""
