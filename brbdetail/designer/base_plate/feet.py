"""Gives every column foot of a braced bay its base, and ties the braces' verdicts to it."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import fields, replace
from operator import attrgetter
from typing import NamedTuple

import shapely

from brbdetail.analysis.results import BaseForces
from brbdetail.calc.check import Check, all_pass
from brbdetail.calc.terms import FORCE, NUMBER, given, tracing
from brbdetail.designer.base_plate import obstacles
from brbdetail.designer.base_plate.anchorage import anchored
from brbdetail.designer.base_plate.footing import Footing, Obstacle
from brbdetail.designer.base_plate.obstacles import in_plan
from brbdetail.designer.base_plate.sizing import design_base_plate, made_alike
from brbdetail.designer.model.base_plate import Anchorage, BasePlate, BaseResult
from brbdetail.designer.model.beam_joint import BeamJointResult
from brbdetail.designer.model.brace_design import BraceDesign
from brbdetail.designer.model.gusset_design import GussetDesign
from brbdetail.designer.model.marks import signature, unique_marks
from brbdetail.designer.model.results import BraceResult
from brbdetail.frame.model import Brace, Building, Joint, Member, Point
from brbdetail.project.catalogue.steels import member_steel
from brbdetail.project.settings import Settings
from brbdetail.project.text.units import show

_SKEW = 0.02
"""A frame with less than this share of an axis is square to it."""
_NEAR_GROUND = 1500.0
_LOW, _AROUND = 2000.0, 1000.0
"""Nothing that is further from a foot, in height or in plan, can be in its base's way."""
_BELOW = 30.0
"""A beam whose underside is further below a column's foot carries the column."""


_fields = attrgetter(*(field.name for field in fields(Obstacle)))


class Bases(NamedTuple):
    results: tuple[BaseResult, ...]
    warnings: tuple[str, ...]


def _is_at(joint: Joint, foot: BaseForces) -> bool:
    beside = math.dist(joint.point[:2], foot.point[:2]) < 400
    return bool(joint.column) and beside and joint.point[2] - foot.point[2] < _NEAR_GROUND


class _Ground:
    """Finds the beams and the joints near a foot. None of the feet is above `highest`."""

    def __init__(self, building: Building, joints: Iterable[BeamJointResult], highest: float) -> None:
        beams = (beam for frame in building.frames for beam in frame.beams)
        self._beams = [beam for beam in beams if beam.start[2] < highest + _LOW]
        self._joints = [each for each in joints if each.joint.point[2] < highest + _NEAR_GROUND]
        self._lines = shapely.STRtree([shapely.LineString((b.start[:2], b.end[:2])) for b in self._beams])
        self._points = shapely.STRtree([shapely.Point(each.joint.point[:2]) for each in self._joints])

    def _near(self, tree: shapely.STRtree, foot: BaseForces) -> list[int]:
        return sorted(tree.query(shapely.Point(foot.point[:2]), "dwithin", _AROUND).tolist())

    def beams(self, foot: BaseForces) -> list[Member]:
        near = (self._beams[n] for n in self._near(self._lines, foot))
        return [beam for beam in near if abs(beam.start[2] - foot.point[2]) < _LOW]

    def joints(self, foot: BaseForces) -> list[BeamJointResult]:
        near = (self._joints[n] for n in self._near(self._points, foot))
        return [each for each in near if _is_at(each.joint, foot)]


class _Foot(NamedTuple):
    """What the model has at one column's foot."""

    forces: BaseForces
    braces: list[tuple[Brace, BraceDesign, GussetDesign]]
    """The lowest that load it, each with its lower gusset."""
    beams: Sequence[Member]
    joints: Sequence[BeamJointResult]
    """Of any beams at ground level."""

    def standing(self) -> Iterator[tuple[Brace, BraceDesign, GussetDesign, float]]:
        """Those whose lower gusset is here, each with its work point's height."""
        for brace, design, gusset in self.braces:
            if _is_at(brace.lower, self.forces):
                yield brace, design, gusset, brace.lower.point[2] - self.forces.point[2]

    def footing(self, p: Point, settings: Settings) -> Footing:
        forces, around = self.forces, set[Obstacle]()
        filled = [0.0]
        for brace, design, gusset, level in self.standing():
            axis = in_plan(brace.lower.x_axis, p)
            around |= {*obstacles.of_gusset(gusset, axis, level), *obstacles.of_brace(design, axis, level)}
            filled.append(obstacles.filled_to(gusset, level, brace.lower.column_face == "web"))
        for beam in self.beams:
            if found := obstacles.of_beam(beam, forces.point, p):
                around.add(found)
                filled.append(found.underside + beam.section.depth)
        for each in self.joints:
            level = each.joint.point[2] - forces.point[2]
            plates = set(obstacles.of_joint(each.design, in_plan(each.joint.x_axis, p), level))
            around |= plates
            filled += (plate.top for plate in plates)
        V_p, V_q = (sum(abs(in_plan(axis, p)[i]) * V for axis, V in forces.shears) for i in (0, 1))
        ways = [in_plan(brace.lower.x_axis, p) for brace, _, _ in self.braces]
        along, across = (max(abs(way[i]) for way in ways) for i in (0, 1))
        return Footing(
            forces.column.section,
            member_steel(forces.column.grade, settings),
            compression=math.ceil(float(forces.compression) - 1e-3),
            tension=math.ceil(float(forces.tension) - 1e-3),
            brace_shears=(math.ceil(V_p - 1e-3), math.ceil(V_q - 1e-3)),
            frames=(along * (along > _SKEW), across * (across > _SKEW)),
            height=round(forces.height),
            gravity=forces.gravity,
            settings=settings,
            obstacles=tuple(sorted(around, key=_fields)),
            filled=round(max(filled)),
            collar=max((each.plan for each in around if each.welded), default=()),
        )

    def turned(self, settings: Settings) -> tuple[Point, Footing]:
        """With p along the column's depth, towards the gussets, so that opposite feet share a design."""
        column = self.forces.column
        x, y, _ = self.braces[0][0].lower.x_axis if column.section.shape == "round" else column.depth_axis
        x, y = x / math.hypot(x, y), y / math.hypot(x, y)
        options = [(p, self.footing(p, settings)) for p in ((x, y, 0.0), (0.0 - x, 0.0 - y, 0.0))]
        return max(options, key=lambda option: sorted(map(_fields, option[1].obstacles), reverse=True))


def forces_in_words(forces: BaseForces, units: str) -> str:
    shear = max((V for _, V in forces.shears), default=0.0)
    T, P, V = (show(force, FORCE, units) for force in (forces.tension, forces.compression, shear))
    return f"{T} of uplift, {P} of compression and {V} of shear"


def _why_not(footing: Footing) -> str:
    if footing.column.shape not in ("I", "box", "round"):
        return "it is not an I, box or round column"
    if any(each.underside < -_BELOW and not each.welded for each in footing.obstacles):
        return "it ends on or within a beam, and not on concrete"
    return ""


def _designed(footing: Footing) -> tuple[BasePlate, Anchorage | None]:
    """With the foundation that it wants, if the stated one will not do."""
    plate = design_base_plate(footing)
    if plate is None:
        plate = design_base_plate(replace(footing, obstacles=(), collar=()))
        assert plate
        cure = "move the beams and braces away from the column's foot"
        needed, room = given("n", len(plate.rods), note="rods"), given("n_room", 0.0, note="that fit")
        crowded = Check("base-room", "Room for the anchor rods", "geometry", needed, room, NUMBER, cure=cure)
        plate = replace(plate, checks=(*plate.checks, crowded))
    if not plate.passes or all(check.passes for check in plate.checks):
        return plate, None
    settings = footing.settings
    unstated = replace(footing.foundation, embedment=None, depth=None, edge_along=None, edge_across=None)
    free = replace(footing, settings=replace(settings, loads=replace(settings.loads, foundation=unstated)))
    with tracing(False):
        return plate, anchored(plate, free).anchorage


def design_bases(
    building: Building,
    feet: Iterable[BaseForces],
    braces: Mapping[str, BraceDesign],
    gussets: Mapping[str, GussetDesign],
    settings: Settings,
    joints: Iterable[BeamJointResult] = (),
) -> Bases:
    """`braces` are by GUID and `gussets` by joint id. A foot that no designed brace loads gets no base."""
    found = {brace.guid: brace for brace in building.braces}
    designs: dict[Footing, tuple[BasePlate, Anchorage | None]] = {}
    placed, warnings = [], []
    feet = [forces for forces in feet if forces.braces]
    ground = _Ground(building, joints, max((forces.point[2] for forces in feet), default=0.0))
    for forces in feet:
        loading = [(found[guid], braces[guid], gussets[found[guid].lower.id]) for guid in forces.braces]
        axis, footing = _Foot(forces, loading, ground.beams(forces), ground.joints(forces)).turned(settings)
        if reason := _why_not(footing):
            warnings.append(
                f"Column {forces.label} gets no base plate, as {reason}. Its foot is not checked: "
                f"design it for {forces_in_words(forces, settings.units)}."
            )
            continue
        if footing not in designs:
            designs[footing] = _designed(footing)
        plate, wanted = designs[footing]
        shears = float(footing.shear(0)), float(footing.shear(1))
        moments = float(footing.column_moment(0)), float(footing.column_moment(1))
        lower = tuple(dict.fromkeys(brace.lower.id for brace, _, _ in loading))
        placed.append(
            (footing, BaseResult(forces, plate, axis, shears, moments, forces.braces, lower, wanted))
        )
    alike = made_alike({footing: plate for footing, (plate, _) in designs.items() if all_pass(plate.checks)})
    results = (replace(base, design=alike.get(footing, base.design)) for footing, base in placed)
    return Bases(tuple(results), tuple(warnings))


def with_base_checks(
    gussets: Mapping[str, GussetDesign], bases: Iterable[BaseResult], settings: Settings
) -> dict[str, GussetDesign]:
    """A gusset that leads to several bases gets the worst of each check. One that fails names its base."""
    repeated: dict[str, dict[str, Check]] = {}
    for base in bases:
        for check in (check for check in base.design.checks if check.governs):
            if not check.passes:
                forces = forces_in_words(base.forces, settings.units)
                check = check._replace(
                    cure=f"{check.cure}. The base of column {base.forces.label} carries {forces}"
                )
            for id in base.gussets:
                held = repeated.setdefault(id, {})
                if check.id not in held or check.ratio > held[check.id].ratio:
                    held[check.id] = check
    return dict(gussets) | {
        id: replace(gussets[id], checks=(*gussets[id].checks, *held.values()))
        for id, held in repeated.items()
    }


def marked_bases(bases: Iterable[BaseResult], braces: Iterable[BraceResult]) -> tuple[BaseResult, ...]:
    """A base is released with the braces on it. One that is not never shares a mark with one that is."""
    failing = {brace.guid for brace in braces if brace.status != "pass"}
    judged = [replace(base, passes=base.design.passes and failing.isdisjoint(base.braces)) for base in bases]
    firsts = {(id(base.design), base.passes): base for base in judged}
    signatures = {key: signature((base.passes, base.design)) for key, base in firsts.items()}
    texts = [signatures[id(base.design), base.passes] for base in judged]
    marks, named = unique_marks("B-", texts), dict[tuple[int, str], BasePlate]()
    return tuple(
        replace(
            base, design=named.setdefault((id(base.design), text), replace(base.design, mark=marks[text]))
        )
        for base, text in zip(judged, texts, strict=True)
    )
