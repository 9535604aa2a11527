"""The building as plain data, in mm and world coordinates, with nothing of IFC in it."""

import math
from dataclasses import dataclass
from typing import Literal

from brbdetail.project.catalogue.section import Section

Point = tuple[float, float, float]
Configuration = Literal["diagonal", "chevron", "v", "two-storey-x"]
JointKind = Literal["corner", "middle", "base"]


@dataclass(frozen=True)
class Member:
    """A straight member, by its centroid line."""

    guid: str
    name: str
    start: Point
    end: Point
    depth_axis: Point
    """Unit vector along the section's depth (its web)."""
    section: Section
    grade: str | None = None
    """The material as the model names it."""
    also: tuple[str, ...] = ()
    """GUIDs of its other pieces and of coincident copies."""


@dataclass(frozen=True)
class Level:
    name: str
    elevation: float


@dataclass(frozen=True)
class Joint:
    """Where one gusset goes. The two braces of a chevron or V share one joint; no others do."""

    id: str
    """Stable from run to run: made from the GUIDs of its braces and which end it is."""
    kind: JointKind
    point: Point
    """The work point: where the centroid lines cross, or the centre of a column's foot."""
    x_axis: Point
    """Horizontal unit vector in the frame's plane: into the bay, or towards the second brace if middle."""
    side: Literal[1, -1]
    """1 where the gusset is above its work point, -1 where it is below."""
    braces: tuple[str, ...]
    """GUIDs. At a middle joint, the one on the -x_axis side comes first."""
    beam: Member | None
    column: Member | None
    column_face: Literal["flange", "web", "tube"] | None = None
    """What of the column the gusset is welded to."""
    column_offset: float = 0.0
    """e_c: from the work point to that face."""
    column_reach: tuple[float, float] = (0.0, 0.0)
    """How far the column runs below and above the work point, splices ignored."""
    beam_slope: float = 0.0
    """Rise of the beam per unit along x_axis."""
    beam_reach: tuple[float, float] = (0.0, 0.0)
    """Horizontal distances from the work point to the beam's supports (centre lines), along -x_axis and
    +x_axis. At a corner the first is 0."""
    beam_clear: tuple[float, float] = (0.0, 0.0)
    """The same to the supports' faces. At a corner the first is -column_offset."""
    slab: float = 0.0
    """Height of the slab's top above the beam's top (or above the column's foot); 0 where there is none."""
    held_sideways: bool = True
    """At a middle joint: whether the model shows a slab or a steel cross beam there."""
    beam_start: float = 0.0
    """At a corner: from the work point to the column's face at the beam's own level. It is more than
    `column_offset` where a lighter column is spliced on at the top of the beam."""
    column_run: float = math.inf
    """From the work point, on the gusset's side, to a splice where the column's face moves or its section
    gets lighter. The gusset must stop short of it."""
    beam_run: tuple[float, float] = (math.inf, math.inf)
    """The same for the beam, along -x_axis and +x_axis."""
    column_shift: float = 0.0
    """From the work point to the column's centre, along x_axis × up, where the beam lies off that centre."""


@dataclass(frozen=True)
class StatedCapacity:
    """Property set BRB_Design. A number is in N or mm²; text still has its unit on it."""

    capacity: float | str | None = None
    core_area: float | str | None = None
    steel: str | None = None
    unread: tuple[str, ...] = ()
    """The names of its other properties that are filled in."""
    conflict: str = ""
    """Why the capacities on a brace's pieces cannot be taken for the brace's."""


@dataclass(frozen=True)
class Brace:
    """A brace that can be designed."""

    guid: str
    mark: str
    member: Member
    """The placeholder, as modelled."""
    configuration: Configuration
    lower: Joint
    upper: Joint
    frame: str
    """Name of its `Frame`."""
    storey: str
    """Name of its own building's level below its midpoint."""
    shift: tuple[float, float] = (0.0, 0.0)
    """How far its lower and upper ends moved to reach the work points."""
    type_names: tuple[str, ...] = ()
    """Its type's, its profile's and its own names, any of which may state a core area."""
    stated: StatedCapacity = StatedCapacity()
    warnings: tuple[str, ...] = ()
    former_mark: str = ""
    """Its mark in the first release, where that was wrong. Schedules may still use it."""


@dataclass(frozen=True)
class SkippedBrace:
    guid: str
    mark: str
    member: Member | None
    reason: str
    storey: str = ""
    frame: str = ""
    configuration: Configuration | None = None
    replaced: bool = False
    """Dropped by `--crossing keep-one`: it does not change the exit status."""
    former_mark: str = ""


@dataclass(frozen=True)
class Frame:
    """One vertical plane that holds braces, with the beams and columns of its braced bays."""

    name: str
    origin: Point
    x_axis: Point
    grids: tuple[tuple[str, float], ...]
    """Each column line's label and distance from `origin` along `x_axis`."""
    beams: tuple[Member, ...]
    columns: tuple[Member, ...]
    cross_beams: tuple[Member, ...] = ()
    """Steel members that frame into its beams from the side, or bear on them."""
    floor_lines: tuple[tuple[float, float, float], ...] = ()
    """Each unbroken line of beams through a braced bay: its height, and its two ends from `origin`."""
    levels: tuple[Level, ...] = ()
    """Those of its own building, from the bottom up."""


@dataclass(frozen=True)
class Building:
    file_name: str
    sha256: str
    schema: str
    project_name: str
    levels: tuple[Level, ...]
    """From the bottom up. Where the model holds several buildings, those of them all."""
    frames: tuple[Frame, ...]
    braces: tuple[Brace, ...]
    skipped: tuple[SkippedBrace, ...]
    warnings: tuple[str, ...] = ()
    others: tuple[tuple[str, str], ...] = ()
    """The GUID of each member that slopes or is labelled as a brace but is not one, and what it is."""
