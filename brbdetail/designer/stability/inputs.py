"""What the stability methods need to know of a brace and its gussets: measured numbers, in N, mm and MPa.

The brace's *tip* is its end on the gusset, at L_e from the work point. A *support* is a face that the plate
is welded to: a beam, a column, a base plate, or the stiffener on a middle gusset's centre line.
"""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

from brbdetail.project.catalogue.materials import Tube
from brbdetail.project.catalogue.section import Section


class GussetStiffener(NamedTuple):
    """A plate of the gusset's steel, square to the frame's plane and welded to a support at one end."""

    thickness: float
    breadth: float
    """Across the frame's plane, overall."""
    length: float
    """Edge: from its support to its free end. Central: along the brace's axis, from the tip to a support."""
    angle: float = 0.0
    """Edge only: the acute angle between it and the brace's axis, in radians."""
    z_s: float = 0.0
    """Edge only: how far its free end lies beyond the tip, along the brace's axis. This is the lever by
    which a rotation of the brace's end about the yield line deflects it (thesis Eq 4.91)."""
    gap: float = 0.0
    """Edge only: from the side of the brace's footprint to that free end, square to the brace's axis."""


class ApexBeam(NamedTuple):
    """The beam under or over a gusset that has no column, and so can twist."""

    section: Section
    spans: tuple[float, float]
    """From the work point to each of the beam's two supports, with that on the brace's own side first."""
    F_ye: float
    """R_y F_y"""
    gussets: int = 1
    """2 in a two-storey X, where a brace above and one below push together and share the beam."""
    angle: float = math.pi / 2
    """The brace's, to the beam."""
    tension: float = math.inf
    """The pull with which the pair's other leg steadies the apex, as a force in this leg."""
    pull: float = 0.0
    """That leg's greatest tension, resolved along the beam."""


class Backing(NamedTuple):
    """The beam or column behind one of a gusset's edges."""

    section: Section
    face: Literal["flange", "web", "box", "round"]
    edge: float
    """The length of the gusset's edge."""
    length: float
    """The member's, to its next joint."""
    face_plate: float = 0.0


class BeamHinge(NamedTuple):
    """A splice just past the gusset, which lets the beam turn in the frame's plane."""

    inertia: float
    """Of a flange plate across it, about the beam's weak axis. A web splice alone has none."""
    length: float
    """Between the centres of that plate's two groups of bolts or welds."""
    flanges: int = 1
    """How many of the flanges have such a plate."""


class CornerFrame(NamedTuple):
    """The members behind a corner gusset. At a base there is no beam."""

    angle: float
    """The brace's, to the horizontal."""
    beam: Backing | None
    column: Backing
    hinge: BeamHinge | None = None


@dataclass(frozen=True, slots=True)
class GussetEnd:
    """The part of a gusset that holds one brace: a corner or base gusset, or half of a middle one."""

    t_g: float
    F_y: float
    B_e: float
    """The Whitmore width (30°) that lies inside the plate."""
    b_ga: float
    """The same at 40° on a corner or base gusset. On a middle gusset it is B_e (NLYL section 2.3)."""
    L_1: float
    """Along the axis, from the tip to the first support."""
    L_2: float
    L_3: float
    """The same from the two ends of the Whitmore segment. They may be negative."""
    c_1: float
    c_2: float
    """The perpendicular distances from the tip's nearer corner to each of the two supports: c_1 ≤ c_2."""
    L_yl: float
    """The yield line: across the tip, and on from its corners to the free edges by the shortest way."""
    L_e: float
    kind: Literal["edge", "central", "none"] = "none"
    stiffeners: tuple[GussetStiffener, ...] = ()
    """Edge: one for each stiffened free edge. Central: the one that continues the core plate along the axis.
    The stiffener on a middle gusset's centre line is a support, and is not listed."""
    beam: ApexBeam | None = None
    L_w: float = 0.0
    """The brace's lap on the plate. Left at nil, stiffeners count in full, as in the thesis's tests."""
    frame: CornerFrame | None = None
    """With neither this nor `beam`, the supports are rigid, as in a test rig."""


class WeakSection(NamedTuple):
    """A section of a brace's end that may hinge before the neck: two plates, one each side of its axis."""

    name: str
    distance: float
    """From the brace's tip."""
    F_y: float
    breadth: float
    inner: float
    outer: float
    """Between the plates' inner edges, and over their outer edges."""
    middle: float = 0.0
    """The area of any steel between them."""


class Neck(NamedTuple):
    """The joint section where it leaves the casing, bent out of the frame's plane."""

    A: float
    I_c: float
    """Inertia of the connection zone, tip to casing: I_yj on a welded end, the least along it with lugs."""
    elastic_modulus: float
    plastic_modulus: float
    B_j: float
    t_c: float
    L_n: float
    """The free length of the neck, from the casing to the gusset's cut edge or to the lugs."""
    L_x: float
    """The length of the joint section inside the casing: the sources' insert length L_in."""
    F_ye: float
    """R_y F_y of the core's steel."""
    F_u: float
    t_cap: float
    weak: WeakSection | None = None
    play: float = 0.0
    """The angle through which the end turns on its gusset before it bears."""
    stretch: float = 0.0
    """How far the core's stretching draws the neck out of the casing."""
    free_lap: float = 0.0
    """From the tip to where the end grips the gusset: its pin. The plate bends alone over this length."""


class CoreModel(NamedTuple):
    """The yielding length. It is flat if D_c = t_c, and otherwise a cruciform with ribs t_j thick."""

    B_c: float
    D_c: float
    t_c: float
    t_j: float
    strain: float
    gap_B: float = 0.0
    gap_D: float = 0.0
    """The debonding at each side, across B_c and across D_c. Left at nil, it is the project's."""


class Casing(NamedTuple):
    tube: Tube
    F_y: float
    I_sc: float
    plastic_modulus: float | None = None
    """None for a restrainer that is not a tube, whose strength is not known."""
    weight: float = 0.0
    """With its mortar and the core, for each unit of length."""
    load: float = 0.0
    """The part of that weight that lies across the brace."""


class BraceModel(NamedTuple):
    """One brace between its two gussets. Each connection zone is (L_BRB − L_sc) / 2 long."""

    P_max: float
    core: CoreModel
    neck: Neck
    casing: Casing
    L_BRB: float
    L_sc: float
    ends: tuple[GussetEnd, GussetEnd]
    """Lower first."""
    end_rotation: float = 0.0
    """How far the swaying frame turns an end, in the frame's plane, against the brace's chord."""
    exact: bool = True
    """If not, a mechanism that cannot form below P_max is given P_max as its capacity, which saves finding
    its root. That is all that a search needs to know."""
