"""One brace's whole model: the brace, its gussets, the other leg of a pair, and the members."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import shapely

from brbdetail.designer.model.marks import signature
from brbdetail.designer.model.results import BraceResult, GussetResult, Results
from brbdetail.designer.model.verification import Imperfection
from brbdetail.parts.model import Fabrication, Piece, Placement
from brbdetail.project.catalogue.steels import find_steel
from brbdetail.verify.constraints import Constraints, Movement, along, combined
from brbdetail.verify.grid import Array, CannotModelError, free_grid
from brbdetail.verify.joining import NO_BEADS, PlateJoiner
from brbdetail.verify.leg import MeshedLeg
from brbdetail.verify.members import FrameAxes, JointSite, MeshedMembers, storeys_at
from brbdetail.verify.mesh import Material, MeshedPlate, PlateMesh
from brbdetail.verify.pieces import PlacedParts, grid_of, meshed

BOW = 1 / 1000
"""Of the casing's length."""
_OF_COLUMN = ("continuity plate", "diaphragm", "web plate", "column doubler")
"""What the beams at one column and floor share."""
_ELASTIC = (*_OF_COLUMN, "beam stiffener", "column stiffener", "beam doubler", "face plate")
"""What only reinforces a member stays elastic with it."""
_NOT_STRUCTURAL = ("filler", "shim", "plate washer")
_BENDS = ("edge stiffener", "central stiffener", "fin")
"""What may hinge with the gusset, and so needs cells nearly as small."""
_GUSSET_CELLS = 24
"""About how many cells a gusset has for each brace that it holds."""
_MEMBER_SIZE = 3.0
"""A member's cells, along the gusset, against the gusset's."""
_FAR_END = 0.45
"""The fineness of the other leg of a pair, which is in tension and stays elastic."""


@dataclass(frozen=True)
class Subject:
    """A brace to be verified, and all that its model is made from."""

    brace: BraceResult
    partner: BraceResult | None
    """The other leg of a chevron or V."""
    sites: tuple[tuple[GussetResult, JointSite], ...]
    """The brace's own two gussets, lower first, and then the partner's far one."""
    results: Results
    fabrication: Fabrication

    @property
    def key(self) -> str:
        """The same for braces whose models are the same, or mirror images."""
        designs = [leg.design for leg in (self.brace, self.partner) if leg and leg.design]
        legs = [(d.type, d.values.Pmax, d.values.Tmax, d.values.angle) for d in designs]
        sites = [(g.mark, site.spans, [joint.mark for joint in site.beam_joints]) for g, site in self.sites]
        return signature((legs, sites))


class Subjects:
    """Finds what stands round each brace of a building."""

    def __init__(self, results: Results, fabrication: Fabrication) -> None:
        self.results, self.fabrication = results, fabrication
        self._designed = {brace.guid: brace for brace in results.braces if brace.design}
        self._levels = [level.elevation for level in results.building.levels]
        self._joints = {joint.id: joint for joint in results.joints if joint.id in fabrication.by_id}
        self._joint_at = {id: joint for joint in self._joints.values() for id in joint.gussets}
        self._apexes = [gusset.joint for gusset in results.gussets if gusset.joint.kind == "middle"]

    def of(self, brace: BraceResult) -> Subject:
        """`brace` must have a design."""
        lower, upper = (gusset.joint.point for gusset in brace.gussets)
        run = math.dist(lower[:2], upper[:2])
        x_axis = (upper[0] - lower[0]) / run, (upper[1] - lower[1]) / run, 0.0
        frame = FrameAxes(Placement(lower, x_axis, (0.0, 0.0, 1.0)))
        others = (guid for gusset in brace.gussets for guid in gusset.joint.braces if guid != brace.guid)
        partner = next(filter(None, map(self._designed.get, others)), None)
        gussets = {gusset.id: gusset for gusset in (*brace.gussets, *(partner.gussets if partner else ()))}
        sites = tuple((gusset, self._site(gusset, frame)) for gusset in gussets.values())
        return Subject(brace, partner, sites, self.results, self.fabrication)

    def _site(self, gusset: GussetResult, frame: FrameAxes) -> JointSite:
        joint, design = gusset.joint, gusset.design
        shared = joint.kind == "middle" and any(
            other.side != joint.side and math.dist(other.point, joint.point) < design.values.Lh
            for other in self._apexes
        )
        own = self._joint_at.get(gusset.id)
        joints = (own, *(self._joints[id] for id in own.beside if id in self._joints)) if own else ()
        return JointSite(joint, frame, storeys_at(joint, self._levels), design.beam_cut, shared, joints)


class ShellModel:
    """`fineness` multiplies the number of cells along every side."""

    def __init__(self, subject: Subject, fineness: float = 1.0) -> None:
        self.subject, self.frame = subject, subject.sites[0][1].frame
        self.mesh, self.constraints = PlateMesh(), Constraints()
        self.springs: list[tuple[int, float]] = []
        """Nodes whose first freedom is held to the ground by a spring of this stiffness."""
        self.members: list[MeshedPlate] = []
        self._joiner = PlateJoiner(self.mesh, self.constraints)

        self.leg = self._leg(subject.brace, self._yielding, fineness)
        self.legs = [self.leg]
        if subject.partner:
            self.legs.append(self._leg(subject.partner, lambda _: Material(), _FAR_END * fineness))
        for number, (gusset, site) in enumerate(subject.sites):
            own = number < 2
            material = self._yielding if own else lambda _: Material()
            self._connection(gusset, site, material, fineness * (1.0 if own else _FAR_END))
        for leg in self.legs:
            self._joiner.weld(leg.casing, NO_BEADS)
        self.gap = self._load()
        """The node whose first freedom opens the gap in the core. The force on it is the brace's."""

    def _yielding(self, piece: Piece) -> Material:
        """The core and its ribs have their expected yield stress, and all else its specified one."""
        part = piece.part
        if part.role in _ELASTIC:
            return Material()
        if (steel := find_steel(part.material, self.subject.results.settings)) is None:
            raise CannotModelError(f"the yield stress of {part.material} is not known")
        F_y = steel.Fy * (steel.Ry if part.role in ("core plate", "rib") else 1.0)
        return Material(F_y, max(steel.Fu, F_y))

    def _parts(self, id: str) -> PlacedParts:
        return PlacedParts(self.subject.fabrication.by_id[id], self.frame)

    def _leg(self, brace: BraceResult, material: Callable[[Piece], Material], fineness: float) -> MeshedLeg:
        assert brace.design
        size = brace.design.values.Bj / 3 / fineness
        return MeshedLeg(brace.design, self._parts(brace.guid), self.mesh, material, size, fineness)

    def _connection(
        self, gusset: GussetResult, site: JointSite, material: Callable[[Piece], Material], fineness: float
    ) -> None:
        braces = (self.subject.brace, self.subject.partner)
        ends = [
            (leg, end)
            for leg, brace in zip(self.legs, braces, strict=False)
            for end in (0, 1)
            if brace and brace.gussets[end].id == gusset.id
        ]
        parts = [self._parts(id) for id in (gusset.id, *(joint.id for joint in site.beam_joints))]
        plates, size = self._connection_plates(parts, site, ends, material, fineness)
        members = MeshedMembers(
            site, plates, self._joiner, _MEMBER_SIZE * size, 2 * math.ceil(fineness - 0.2)
        )
        self.members += members.plates

        sources = [*parts, *(leg.parts for leg, _ in ends)]
        everything = members.plates + plates + [plate for leg, end in ends for plate in leg.ends[end]]
        if site.joint.kind == "base":
            grounded = [plate for plate in everything if self._stand(plate, site.point[1])]
        else:
            grounded = members.plates
        bolts, pins = (
            [one for source in sources for one in source.fasteners(role)] for role in ("bolt", "pin")
        )
        beads = np.array([bead for source in sources for bead in source.beads()])
        self._joiner.weld(everything, beads, bolts + pins)
        for bolt in bolts:
            self._joiner.bolt(everything, bolt)
        for pin in pins:
            self._joiner.pin(everything, pin)
        members.hold()
        bracing = self.subject.results.settings.stability.beam_torsional_bracing
        if members.apex and bracing:
            node = self._spare_node(site.point)
            self.constraints.tie(members.apex.twist(), {(node, 0): 1.0})
            self.springs.append((node, bracing / (2 if site.shared else 1)))
        joined = self._joiner.joined_to(plates[:1])
        if loose := [plate.name for plate in everything if plate not in joined and plate not in grounded]:
            raise CannotModelError(
                f"nothing in the model joins the {loose[0]} at {gusset.mark} to the gusset"
            )
        if not joined.intersection(grounded):
            raise CannotModelError(f"nothing in the model joins gusset {gusset.mark} to the frame")

    def _connection_plates(
        self,
        parts: list[PlacedParts],
        site: JointSite,
        ends: list[tuple[MeshedLeg, int]],
        material: Callable[[Piece], Material],
        fineness: float,
    ) -> tuple[list[MeshedPlate], float]:
        """The gusset first, with the size of its cells. Its grid is square to the brace, through the tip."""
        leg, end = ends[0]
        first = parts[0].assembly.pieces[0]
        surface, outline = parts[0].flat(first, leg.at(end * leg.length), leg.axis * (1 - 2 * end))
        size = math.sqrt(outline.area / (_GUSSET_CELLS * len(ends))) / fineness
        plates = [meshed(first, surface, free_grid(outline, size, [0.0]), material, 2)]
        for number, source in enumerate(parts):
            for piece in source.assembly.pieces:
                role = piece.part.role
                if piece is first or piece.part.form != "plate" or role in _NOT_STRUCTURAL:
                    continue
                if number > 1 and role not in _OF_COLUMN:  # it belongs to another beam
                    continue
                surface, outline = source.flat(piece, site.point, None)
                cell = size * (1.3 if role in _BENDS else 3.0)
                stations = source.weld_ends(piece, surface) if role == "tie plate" else ()
                grid = grid_of(outline, (cell, 1.5 * cell), 0.15, stations)
                plates.append(meshed(piece, surface, grid, material, 2 if role == "fin" else 1))
        return [self.mesh.add(plate) for plate in plates], size

    def _stand(self, plate: MeshedPlate, level: float) -> bool:
        """Fixes the edge that stands on the base plate, and says whether there is one."""
        edge = plate.grid.edge
        standing = [n for n, point in zip(edge, plate.middle(edge), strict=True) if point[1] < level + 1]
        for node in (node for point in standing for node in plate.through(point)):
            for direction in np.eye(3):
                self.constraints.hold(along({node: 1.0}, direction))
        return bool(standing)

    def _spare_node(self, point: Array) -> int:
        """One that has only its first freedom."""
        node = self.mesh.node(point)
        for axis in (1, 2):
            self.constraints.hold({(node, axis): 1.0})
        return node

    def _load(self) -> int:
        """The other leg of a pair pulls with T_max when this one pushes with P_max."""
        gaps: list[tuple[float, Movement]] = [(1.0, self.leg.tie(self.constraints))]
        for leg in self.legs[1:]:
            gaps.append((-leg.design.values.Tmax / self.leg.design.values.Pmax, leg.tie(self.constraints)))
        node = self._spare_node(self.leg.at(self.leg.inserts[0]))
        self.constraints.tie(combined(*gaps), {(node, 0): 1.0}, self.leg.chain[0])
        return node

    def offsets(self, shape: Imperfection, leading: int) -> Array:
        """Each node's imperfection, across the frame. In the S shape the casing bows with the `leading` end.

        The brace's tip is off by x_ig, the casing's mouth by a further x_in, and the casing is bowed. The
        offset fades from the brace's ends to nothing at the members, and at the other leg.
        """
        leg, points = self.leg, np.array(self.mesh.points)
        v = leg.design.values
        ways = [1.0 if shape == "C" or end == leading else -1.0 for end in (0, 1)]
        lower, upper = (way * end.values.xig for way, end in zip(ways, leg.design.ends, strict=True))
        stations = (points - leg.origin) @ leg.axis
        knots = [lower, lower + ways[0] * v.xin, upper + ways[1] * v.xin, upper]
        offsets = np.interp(stations, [0.0, *leg.mouths, leg.length], knots)
        offsets += BOW * v.Lsc * np.sin(math.pi * np.clip((stations - leg.mouths[0]) / v.Lsc, 0.0, 1.0))

        places = shapely.points(points[:, :2])
        still = [_elevation([plate]) for plate in self.members]
        still += [_elevation(end) for other in self.legs[1:] for end in other.ends]
        for _, site in self.subject.sites:
            if site.joint.kind == "base":
                u, level, _ = site.point
                still.append(shapely.box(u - leg.length, level - 1, u + leg.length, level))
        held = shapely.distance(shapely.union_all(still), places)
        free = shapely.distance(_elevation([*leg.ends[0], *leg.ends[1]]), places)
        fade = np.divide(held, held + free, out=np.zeros_like(held), where=held > 0)
        fade[_nodes(leg.plates) + leg.chain] = 1.0
        fade[
            _nodes(self.members) + [n for other in self.legs[1:] for n in _nodes(other.plates) + other.chain]
        ] = 0.0
        return offsets * fade


def _nodes(plates: list[MeshedPlate]) -> list[int]:
    return [node for plate in plates for node in plate.all_nodes]


def _elevation(plates: list[MeshedPlate]) -> shapely.Geometry:
    """The convex outline of their faces, seen square to the frame."""
    faces = [
        plate.surface.place(np.column_stack([plate.grid.points, np.full(len(plate.grid.points), c)]))
        for plate in plates
        for c in (-plate.thickness / 2, plate.thickness / 2)
    ]
    return shapely.multipoints(np.vstack(faces)[:, :2]).convex_hull
