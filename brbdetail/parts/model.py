"""Every piece of steel, made once. Drawings, cut files, IFC solids and masses all come from these.

Every shape is a prism: a profile in its own xy plane, extruded from z = 0 to z = `depth`.

An assembly has its own axes, z always across the frame's plane:
  connection  x is u, y is v (up), from the work point
  brace       x runs along the axis from the lower tip, y points up in the frame's plane
"""

import math
from collections import Counter
from dataclasses import dataclass
from typing import Literal, NamedTuple

from shapely.geometry import Polygon

from brbdetail.calc.lazy import lazy
from brbdetail.designer.model.marks import natural
from brbdetail.frame.model import Point
from brbdetail.project.catalogue.materials import MORTAR_DENSITY, STEEL_DENSITY

Vertex = tuple[float, float, float]
"""(x, y, bulge). As in DXF, the bulge is tan(θ/4) of the arc to the next vertex; positive turns left."""
Ring = tuple[Vertex, ...]

Role = Literal[
    "core plate", "rib", "casing", "cap plate", "mortar", "lug", "shim", "filler", "bolt", "pin", "pin cap",
    "gusset", "edge stiffener", "central stiffener", "beam stiffener", "column stiffener",
    "beam doubler", "column doubler", "face plate",
    "base plate", "anchor rod", "plate washer", "shear lug", "splice plate", "flange plate",
    "base stiffener", "chair plate", "chair gusset",
    "continuity plate", "diaphragm", "web plate", "shear tab", "fin", "beam stub", "tie plate", "joint panel",
]  # fmt: skip


@dataclass(frozen=True)
class Placement:
    """Right-handed axes, given in the parent's."""

    origin: Point = (0.0, 0.0, 0.0)
    x: Point = (1.0, 0.0, 0.0)
    y: Point = (0.0, 1.0, 0.0)

    @property
    def z(self) -> Point:
        (a, b, c), (d, e, f) = self.x, self.y
        return (b * f - c * e, c * d - a * f, a * e - b * d)

    def direction(self, v: Point) -> Point:
        x, y, z = self.x, self.y, self.z
        a, b, c = v
        return (
            a * x[0] + b * y[0] + c * z[0],
            a * x[1] + b * y[1] + c * z[1],
            a * x[2] + b * y[2] + c * z[2],
        )

    def point(self, p: Point) -> Point:
        (x, y, z), (dx, dy, dz) = self.origin, self.direction(p)
        return (x + dx, y + dy, z + dz)

    def place(self, child: "Placement") -> "Placement":
        return Placement(self.point(child.origin), self.direction(child.x), self.direction(child.y))


def circle(x: float, y: float, diameter: float) -> Ring:
    return ((x + diameter / 2, y, 1.0), (x - diameter / 2, y, 1.0))


def ring_points(ring: Ring, step: float = math.pi / 36) -> list[tuple[float, float]]:
    """The ring with its arcs as chords of at most `step` radians."""
    points = []
    for (x0, y0, bulge), (x1, y1, _) in zip(ring, ring[1:] + ring[:1], strict=True):
        points.append((x0, y0))
        if bulge:
            sweep, offset = 4 * math.atan(bulge), (1 / bulge - bulge) / 4
            cx, cy = (x0 + x1) / 2 - offset * (y1 - y0), (y0 + y1) / 2 + offset * (x1 - x0)
            radius, start = math.hypot(x0 - cx, y0 - cy), math.atan2(y0 - cy, x0 - cx)
            count = math.ceil(abs(sweep) / step - 1e-9)
            angles = (start + sweep * i / count for i in range(1, count))
            points += [(cx + radius * math.cos(a), cy + radius * math.sin(a)) for a in angles]
    return points


def ring_area(ring: Ring) -> float:
    """Exact, and positive for a ring that runs anticlockwise."""
    area = 0.0
    for (x0, y0, bulge), (x1, y1, _) in zip(ring, ring[1:] + ring[:1], strict=True):
        area += (x0 * y1 - x1 * y0) / 2
        if bulge:
            sweep = 4 * math.atan(bulge)
            radius = math.hypot(x1 - x0, y1 - y0) / (2 * math.sin(sweep / 2))
            area += radius**2 * (sweep - math.sin(sweep)) / 2
    return area


@dataclass(frozen=True)
class Hole:
    x: float
    y: float
    diameter: float


@dataclass(frozen=True)
class Prism:
    """`outline` and `cutouts` all run anticlockwise."""

    outline: Ring
    depth: float
    holes: tuple[Hole, ...] = ()
    cutouts: tuple[Ring, ...] = ()
    z: float = 0.0
    """Where it starts, for the prisms of a bolt that are stacked along one axis."""

    @property
    def voids(self) -> tuple[Ring, ...]:
        return (*self.cutouts, *(circle(hole.x, hole.y, hole.diameter) for hole in self.holes))

    @lazy
    def polygon(self) -> Polygon:
        return Polygon(ring_points(self.outline), [ring_points(void) for void in self.voids])

    @lazy
    def area(self) -> float:
        return ring_area(self.outline) - sum(ring_area(void) for void in self.voids)


@dataclass(frozen=True)
class EdgePreparation:
    """A bevel for a groove weld, on the outline's edge from vertex `edge` to the next. Not in the solid."""

    edge: int
    angle: float
    """Degrees."""
    both_faces: bool = False


@dataclass(frozen=True)
class FillingHole:
    """A hole through one wall of a casing, on its +y side, `at` from its start. Not in the solid."""

    at: float
    diameter: float


@dataclass(frozen=True)
class Part:
    """Identical parts are equal, and share a mark."""

    mark: str
    role: Role
    form: Literal["plate", "tube", "bolt", "bar", "fill"]
    """A plate has one prism, with its outline in the first quadrant and `depth` its thickness."""
    material: str
    prisms: tuple[Prism, ...]
    description: str = ""
    """The stock name of anything but a plate: "SHS200x6", "M24 10.9"."""
    preparations: tuple[EdgePreparation, ...] = ()
    filling_holes: tuple[FillingHole, ...] = ()
    note: str = ""
    """For the shop, with no dimension in it: "Trim to the measured bay"."""

    @lazy
    def volume(self) -> float:
        return sum(prism.area * prism.depth for prism in self.prisms)

    @property
    def mass(self) -> float:
        return self.volume * (MORTAR_DENSITY if self.form == "fill" else STEEL_DENSITY)


@dataclass(frozen=True)
class Piece:
    """One part in its place."""

    key: str
    """Names its job within the assembly, whatever its size: "rib lower 1". GUIDs derive from it."""
    part: Part
    placement: Placement
    field: bool = False
    """Shipped loose and fitted on site."""


class Bead(NamedTuple):
    """A straight run along a weld's root. A fillet's triangle has its legs along `legs`."""

    start: Point
    end: Point
    legs: tuple[Point, Point]


@dataclass(frozen=True)
class Weld:
    """What one weld symbol says. Its arrow points at the first bead."""

    key: str
    joins: str
    """In words: "gusset to beam"."""
    kind: Literal["fillet", "cjp", "pjp"]
    size: float
    """A fillet's leg; for a groove weld, the thickness welded."""
    length: float
    """Of one run, as the symbol states it."""
    runs: int
    """How many such runs there are in all, both sides counted."""
    both_sides: bool
    beads: tuple[Bead, ...]
    """A groove weld's bead is `size` × `root` along its legs; with no root it has no solid."""
    field: bool = False
    all_round: bool = False
    root: float = 0.0
    """Root opening of a groove weld on backing."""
    demand_critical: bool = False

    @property
    def volume(self) -> float:
        """Of weld metal. A groove's bevels are at 45°."""
        double = self.kind != "fillet" and self.both_sides
        return (self.size**2 / (4 if double else 2) + self.size * self.root) * self.length * self.runs


@dataclass(frozen=True)
class Assembly:
    """A brace type, or the mark of a connection, a joint or a base."""

    mark: str
    kind: Literal["brace", "connection", "joint", "base"]
    pieces: tuple[Piece, ...]
    welds: tuple[Weld, ...]
    protected: tuple[str, ...] = ()
    """Keys of the pieces in the protected zone (AISC 341 F4.5c)."""

    @lazy
    def mass(self) -> float:
        """Of steel: no mortar and no weld metal."""
        return sum(piece.part.mass for piece in self.pieces if piece.part.form != "fill")


@dataclass(frozen=True)
class Instance:
    """An assembly in the building."""

    id: str
    """The brace's GUID, or the id of the gusset, the joint or the base."""
    assembly: Assembly
    placement: Placement
    """In world coordinates."""
    passes: bool
    """Parts of a design that fails are shown, marked as such, but never cut or billed."""


@dataclass(frozen=True)
class Fabrication:
    instances: tuple[Instance, ...]
    mark_register: str = ""
    """As text, to be stored with the output."""

    @lazy
    def by_id(self) -> dict[str, Instance]:
        return {instance.id: instance for instance in self.instances}

    @lazy
    def quantities(self) -> tuple[tuple[Part, int], ...]:
        """Each distinct part of the designs that pass, by mark, with how many the building needs."""
        passing = [instance.assembly for instance in self.instances if instance.passes]
        uses = Counter(map(id, passing))
        parts: dict[str, Part] = {}
        counts: Counter[str] = Counter()
        for key, assembly in {id(assembly): assembly for assembly in passing}.items():
            for piece in assembly.pieces:
                parts.setdefault(piece.part.mark, piece.part)
                counts[piece.part.mark] += uses[key]
        return tuple((parts[mark], counts[mark]) for mark in sorted(parts, key=natural))
