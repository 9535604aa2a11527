"""One beam-to-column joint as it is to be drawn, and its pictures."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import shapely

from brbdetail.designer.model.beam_joint import BeamJointDesign, BeamJointResult
from brbdetail.designer.model.marks import natural
from brbdetail.designer.model.results import Results
from brbdetail.drawings.projection.hidden_lines import Picture, Solid, project
from brbdetail.drawings.projection.solids import (
    ABOVE,
    FRONT,
    assembly_solids,
    beam_solids,
    column_solids,
    context_solids,
    extent,
    relative,
    weld_solids,
)
from brbdetail.drawings.sheets.callouts import Uses, grouped, weld_groups
from brbdetail.drawings.sheets.members import Location, location
from brbdetail.frame.model import Joint
from brbdetail.parts.cut_members import beam_lengths
from brbdetail.parts.model import Assembly, Fabrication, Instance, Placement

JointView = Literal["front", "top", "middle"]
_OVERRUN = 70.0
"""How far members are drawn beyond the last plate."""
_FAR = 2e4


@dataclass(frozen=True)
class Surround:
    """What other drawings detail at a beam's end, in the axes of the one that is being drawn."""

    assemblies: tuple[tuple[Assembly, Placement], ...] = ()
    column_gap: tuple[float, float] | None = None

    def solids(self) -> list[Solid]:
        return [solid for assembly, at in self.assemblies for solid in context_solids(assembly, at)]


def surround(
    own: Instance, joint: BeamJointResult, joints: Mapping[str, BeamJointResult], fabrication: Fabrication
) -> Surround:
    """`own` is the joint's instance, or one of its gussets'."""
    there = [joint, *(joints[id] for id in joint.beside)]
    found = (fabrication.by_id.get(id) for id in (*joint.gussets, *(one.id for one in there)) if id != own.id)
    placed = tuple((other.assembly, relative(other.placement, own.placement)) for other in found if other)
    for one in there:
        if insert := one.design.insert:
            rise = one.joint.point[2] - own.placement.origin[2]
            return Surround(placed, (insert.extent[0] + rise, insert.extent[1] + rise))
    return Surround(placed)


@dataclass(frozen=True, eq=False)
class JointDetail:
    design: BeamJointDesign
    joint: Joint
    assembly: Assembly
    surround: Surround
    uses: Uses
    locations: tuple[Location, ...]


def joint_details(results: Results, fabrication: Fabrication) -> Iterator[tuple[JointDetail, list[Instance]]]:
    """Each mark in order, with its instances."""
    joints, gussets = {one.id: one for one in results.joints}, {one.id: one.mark for one in results.gussets}
    lengths = beam_lengths(results.joints)
    reasons = {brace.guid: brace.reason for brace in results.braces}
    marks = grouped((joint, joint.mark) for joint in results.joints if joint.id in fabrication.by_id)
    for mark in sorted(marks, key=natural):
        places = sorted(marks[mark], key=lambda joint: joint.status != "pass")
        first, instances = places[0], [fabrication.by_id[joint.id] for joint in places]
        detail = JointDetail(
            replace(first.design, checks=()),
            first.joint,
            instances[0].assembly,
            surround(instances[0], first, joints, fabrication),
            _uses(places, reasons),
            tuple(
                location(one.label, one.joint, ", ".join(map(gussets.__getitem__, one.gussets)))._replace(
                    beam_length=lengths.get(one.id)
                )
                for one in places
            ),
        )
        yield detail, instances


def _uses(places: Sequence[BeamJointResult], reasons: Mapping[str, str]) -> Uses:
    def why(joint: BeamJointResult) -> str:
        return next(filter(None, (reasons[guid] for guid in joint.joint.braces)), "")

    failing = tuple((joint.label, why(joint)) for joint in places if joint.status != "pass")
    return Uses(tuple(joint.label for joint in places if joint.status == "pass"), failing)


class JointPictures:
    """An elevation, a plan cut through the web, and one on the top flange if a plate lies there."""

    def __init__(self, detail: JointDetail) -> None:
        self.detail, joint, design = detail, detail.joint, detail.design
        assert joint.column is not None and design.cuts is not None
        self.extents = [(piece, extent(piece)) for piece in detail.assembly.pieces]
        self.welds = weld_groups(detail.assembly.welds)
        half, across = design.beam.depth / 2, max(joint.column.section.depth, joint.column.section.width) / 2
        corners = [corner for _, box in self.extents for corner in box]
        holes = (*design.cuts.web_holes, *design.cuts.flange_holes, *sum(design.cuts.copes, ()))
        left = min(-across, *(u for u, _, _ in corners)) - 20
        right = max(design.cuts.end, *(point[0] for point in (*corners, *holes))) + _OVERRUN
        levels = [v for _, v, _ in corners] + [
            u * design.slope + way * half for u in (0, right) for way in (1, -1)
        ]
        self.window = shapely.box(left, min(levels) - _OVERRUN, right, max(levels) + _OVERRUN)
        solids = [
            *assembly_solids(detail.assembly),
            *beam_solids(joint, design.cuts, _FAR),
            *column_solids(joint, detail.surround.column_gap, _FAR),
            *detail.surround.solids(),
        ]
        wide = (
            max(across + abs(joint.column_shift), design.beam.width / 2, *(abs(z) for _, _, z in corners))
            + 20
        )
        self.front = project(solids, FRONT, (-wide, math.inf), self.window)
        self.levels: dict[JointView, float] = {
            "top": max(levels) + _OVERRUN / 3,
            "middle": self._clear_level(half),
        }
        solids += weld_solids(detail.assembly.welds)
        plan = shapely.box(left, -wide, right, wide)
        depths: dict[JointView, float] = {"middle": self.levels["middle"] - min(levels) + 1}
        if design.hinge or any(plate.level for plate in design.plates):
            depths["top"] = self.levels["top"]
        self._pictures: dict[JointView, Picture] = {"front": self.front}
        self._pictures |= {
            name: project(solids, self.eye(name), (-depth, 0.0), plan) for name, depth in depths.items()
        }
        self.names = list(self._pictures)

    def eye(self, name: JointView) -> Placement:
        return replace(ABOVE, origin=(0.0, self.levels[name], 0.0))

    def picture(self, name: JointView) -> Picture:
        return self._pictures[name]

    def _clear_level(self, half: float) -> float:
        """Near the beam's middle, and between rows of bolts."""
        design = self.detail.design
        assert design.cuts is not None
        rows = sorted({v for _, v, _ in design.cuts.web_holes}, key=lambda v: (abs(v), -v))
        return (rows[0] + rows[1]) / 2 + 1 if len(rows) > 1 else design.face * design.slope + half / 4
