"""What the analysis of the whole frame takes and finds. Under `tracing()`, forces keep their working."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from brbdetail.calc.check import Check, all_pass
from brbdetail.calc.hold import Hold
from brbdetail.calc.lazy import lazy
from brbdetail.frame.model import Member, Point

Gravity = Literal["given", "partial", "absent"]
LateralBracing = Literal["stated", "model", "supports", "needed"]
"""What holds a beam sideways: the project's spacing, the model's cross beams, its supports and apexes alone,
or bracing that it needs and nothing shows."""


@dataclass(frozen=True)
class BraceStrength:
    """One brace as built. The plastic mechanism needs only the first four."""

    area: float
    Py: float
    """F_y times the area."""
    T: float
    """Adjusted strength in tension, ω R_y P_y."""
    C: float
    """Adjusted strength in compression, β ω R_y P_y."""
    Keff: float = 0.0
    Q: float = 0.0
    drift_capacity: float = math.inf
    """The largest design drift ratio that its core can take."""
    drift: float = 0.0
    """The design drift ratio that the schedule gives it; 0 if none."""
    required: float = 0.0
    """The strength that the schedule requires of a core whose size it also gives; 0 if none."""


@dataclass(frozen=True)
class CoreDemand:
    """A core sized from a storey shear."""

    force: float
    """P_u, the brace's share."""
    required: float
    area: float
    """`required`, rounded up."""
    source: str


@dataclass(frozen=True)
class ShearResult:
    """One storey shear from the project file, and the braces that share it."""

    storey: str
    scope: str
    """ "direction x" or "frame A"."""
    braces: tuple[str, ...]
    shear: float
    force: float
    """P_u in each brace."""
    required_area: float
    """A_sc for that force, in the weakest of their steels."""
    drift: float
    """Design storey drift ratio."""
    checks: tuple[Check, Check]
    """Strength, then drift."""
    shares: tuple[float, ...]
    """P_u in each of `braces`, for the cores as built."""

    @property
    def drift_check(self) -> Check:
        return self.checks[1]


@dataclass(frozen=True)
class DriftEstimate:
    """For the braces of one storey and direction whose drift nothing gives."""

    storey: str
    scope: str
    braces: tuple[str, ...]
    shear: float
    """The storey's design strength, at which the drift is found."""
    drift: float
    """Design storey drift ratio."""
    of_columns: float
    of_beams: float
    """The shares of it that come from those members."""
    capacity: float
    """The largest design drift that all these cores can take."""


@dataclass(frozen=True)
class StoreyResult:
    """The braces of one storey that run one way."""

    storey: str
    direction: str
    stiffness: float
    strength: float
    """The horizontal sum of adjusted strengths, in the weaker sway direction."""
    checks: tuple[Check, ...]


class _Checked:
    checks: tuple[Check, ...]

    @lazy
    def passes(self) -> bool:
        return all_pass(self.checks)

    @lazy
    def worst(self) -> Check:
        return max(self.checks, key=lambda check: check.ratio)


@dataclass(frozen=True)
class MemberResult(_Checked):
    """A column through one storey, or a beam over one bay. One that fails a check is a hold."""

    member: Member
    label: str
    """Its place: "column 1/A, Level 2"."""
    storey: str
    """A beam belongs to the storey below it."""
    length: float
    gravity: bool
    """Whether its checks include gravity load."""
    checks: tuple[Check, ...]
    """Empty for a shape that is not checked."""
    lightest: str | None
    """Where a check fails, the lightest W shape that passes them all: of its own nominal depth if possible,
    and never shallower or lighter."""
    line: str
    """Its column line or its bay: "1/A", "1/A-B"."""
    braces: tuple[str, ...]
    """GUIDs of the braces whose connections would change with it."""


@dataclass(frozen=True)
class ColumnResult(MemberResult):
    """Forces from the braces alone (E_cl), each in its worse sway direction; negative if it never occurs."""

    compression: float
    tension: float


@dataclass(frozen=True)
class BeamResult(MemberResult):
    """Forces from the braces alone (E_cl), as magnitudes."""

    axial: float
    shear: float
    moment: float
    unbraced: float
    """The length between lateral braces that its checks use."""
    bracing: LateralBracing
    needed_spacing: float | None
    """The widest equal spacing of lateral braces at which it passes; None if bracing cannot save it."""


class ApexNeed(NamedTuple):
    """What must hold a chevron's or V's apex sideways."""

    force: float
    stiffness: float


@dataclass(frozen=True)
class ApexResult(_Checked):
    """The cross beam or slab that the model has at an apex. One that fails a check is a hold."""

    label: str
    joint: str
    braces: tuple[str, ...]
    member: Member | None
    """None for a slab."""
    fixed_end_stiffness: float
    """Per radian, against the apex's twist, if the cross beam's end is fixed there. It is not counted."""
    checks: tuple[Check, ...]


@dataclass(frozen=True)
class SpliceForces:
    """What a splice in one storey of a column must carry. A pair is for the strong axis and the weak."""

    label: str
    sections: tuple[str, str]
    """Below it and above it."""
    compression: float
    tension: float
    """Factored, with gravity where it is given."""
    moments: tuple[float, float]
    """Half the lesser plastic moment."""
    shears: tuple[float, float]
    """The plastic moments at the storey's top and bottom, over its clear height."""
    flange_force: float
    """Where there is net tension in an I section, 0.5 R_y F_y b_f t_f of the smaller flange."""


@dataclass(frozen=True)
class JointForces:
    """Factored forces in the members at a gusset, with gravity where it is given. None is negative."""

    column_compression: float = 0.0
    column_tension: float = 0.0
    beam_axial: float = 0.0
    """The greatest anywhere in the beam."""
    beam_shear: float = 0.0
    """The same, from gravity and any apex's unbalanced load together."""
    gravity_shear: float = 0.0
    """From gravity alone: at the beam's end, or within a quarter of the span either side of an apex."""
    collector: float = 0.0
    """The axial force that passes through the column into the beam's end."""
    collector_given: bool = False


@dataclass(frozen=True)
class BeamEndForces:
    """Factored forces at one end of a braced bay's beam, with a gusset or without. None is negative."""

    label: str
    """Its place: "A/1-2 at 1, over Level 2"."""
    beam: Member
    column: Member | None
    point: Point
    """The work point."""
    x_axis: Point
    """Into the bay."""
    joints: tuple[str, ...]
    """Ids of the gussets at this end."""
    braces: tuple[str, ...]
    """GUIDs of the braces that have a gusset anywhere on the beam."""
    axial: float
    """In the beam, just past the gussets."""
    shear: float
    """From gravity and any apex's unbalanced load together."""
    gravity_shear: float
    collector: float
    """The axial force that passes through the column."""
    collector_given: bool
    length: float
    """Of the span, between its supports' centres."""
    slope: float
    """Rise of the beam per unit along x_axis."""
    column_reach: tuple[float, float]
    """How far the column runs below and above the work point, splices ignored."""
    column_compression: float
    """The greater of those above and below the beam."""


@dataclass(frozen=True)
class BaseForces:
    """Factored forces at a column's foot, with gravity where it is given. None is negative."""

    label: str
    point: Point
    column: Member
    joints: tuple[str, ...]
    """Ids of the base gussets on it, if any."""
    compression: float
    tension: float
    """On the foundation: from the column and its base gussets together."""
    shears: tuple[tuple[Point, float], ...]
    """For each frame that has a base gusset here, its direction and the shear either way along it."""
    column_compression: float
    column_tension: float
    """In the column just above the gussets."""
    gravity: bool
    braces: tuple[str, ...] = ()
    """GUIDs of the lowest braces that load it, in each of its frames."""
    height: float = 0.0
    """From the foot to the first floor."""


@dataclass(frozen=True)
class FrameAnalysis:
    warnings: tuple[str, ...] = ()
    gravity: Gravity = "absent"
    shears: tuple[ShearResult, ...] = ()
    storeys: tuple[StoreyResult, ...] = ()
    columns: tuple[ColumnResult, ...] = ()
    beams: tuple[BeamResult, ...] = ()
    bases: tuple[BaseForces, ...] = ()
    braces: Mapping[str, BraceStrength] = field(default_factory=dict)
    """By GUID, with K_eff and Q for the engineer's own analysis model."""
    beam_ends: tuple[BeamEndForces, ...] = ()
    splices: tuple[SpliceForces, ...] = ()
    apexes: tuple[ApexResult, ...] = ()
    apex_deflections: Mapping[str, float] = field(default_factory=dict)
    """By joint id, under the unbalanced load."""
    estimates: tuple[DriftEstimate, ...] = ()
    holds: tuple[Hold, ...] = ()
    held_warnings: tuple[str, ...] = ()
    """Those of `warnings` that a hold says again."""
    conditions: tuple[str, ...] = ()
    """What was not given, and must be true."""
