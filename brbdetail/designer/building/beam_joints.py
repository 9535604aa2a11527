"""Gives each end of each braced beam its joint, once the gussets are sized."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from brbdetail.analysis.results import BeamEndForces
from brbdetail.calc.check import Check, all_pass, worst
from brbdetail.calc.terms import FORCE, MOMENT
from brbdetail.designer.corners import shear_tab
from brbdetail.designer.corners.at_column import by_others, design_alike
from brbdetail.designer.corners.beam_end import BeamEnd, GussetAtEnd, joint_criteria, rounded_up
from brbdetail.designer.corners.column.alike import NodeCase
from brbdetail.designer.corners.column.node import Arrival
from brbdetail.designer.corners.registry import CORNERS
from brbdetail.designer.model.bay import (
    FAR,
    Support,
    catalogued_radius,
    column_of,
    round_to_tenth,
    support_of,
)
from brbdetail.designer.model.beam_joint import BeamJointDesign, BeamJointResult, EndForces
from brbdetail.designer.model.gusset_design import GussetDesign
from brbdetail.designer.model.marks import signature, unique_marks
from brbdetail.frame.joints import beam_end_joint, beam_shift
from brbdetail.frame.model import Building, Joint
from brbdetail.frame.vectors import UP, cross, dot, forwards, minus
from brbdetail.project.settings import Settings
from brbdetail.project.text.units import show

_SAME_FLOOR = 700.0
"""Work points on one column that are closer than this share their plates."""


class _Place(NamedTuple):
    forces: BeamEndForces
    joint: Joint
    gussets: tuple[str, ...]
    on_beam: tuple[str, ...]
    """The ids of its own gussets, and of all those on its beam."""
    end: BeamEnd | None
    """None where the beam's support is no column that we can weld to."""
    designed: bool


class BeamJoints(NamedTuple):
    gussets: dict[str, GussetDesign]
    """By joint id: cut to fit, and with their joints' checks."""
    joints: tuple[BeamJointResult, ...]
    """Their marks are still blank."""
    warnings: tuple[str, ...]


def _at_end(joint: Joint, design: GussetDesign, column: Support | None) -> GussetAtEnd:
    assert column and design.action
    values, on_beam = design.values, [s for s in design.stiffeners if s.role == "beam stiffener"]
    toe = float(values.ec + values.Lh * math.cos(math.atan(joint.beam_slope)))
    taken = [
        s.start[0] + s.thickness / 2 + s.weld for s in design.stiffeners if abs(s.start[0] - s.end[0]) < 1
    ]
    taken += [u + d.weld for d in design.doublers if d.role == "beam doubler" for u, _ in d.outline]
    fillets = {edge.to: edge.fillet for edge in design.interfaces}
    return GussetAtEnd(
        joint.side,
        design.action,
        column,
        float(values.tg),
        float(values.ec),
        toe,
        max(joint.side * v for _, v in design.outline),
        max([toe, *taken]),
        float(values.tsf),
        (fillets.get("beam"), fillets.get("column")),
        design.doublers,
        min((s.start[0] - s.thickness / 2 - s.weld for s in on_beam), default=math.inf),
        design.stub,
    )


class _Finder:
    """Describes each beam's end."""

    def __init__(
        self,
        building: Building,
        designs: Mapping[str, GussetDesign],
        joints: Mapping[str, Joint],
        settings: Settings,
    ) -> None:
        self.designs, self.joints, self.settings = designs, joints, settings
        self.braces = {brace.guid: brace for brace in building.braces}
        self.criteria = joint_criteria(settings)
        self._at_ends: dict[tuple[object, ...], GussetAtEnd] = {}

    def _on_beam(self, forces: BeamEndForces) -> list[Joint]:
        """Every gusset on the beam's span."""
        ends = (
            joint for guid in forces.braces for joint in (self.braces[guid].lower, self.braces[guid].upper)
        )
        found = {}
        for joint in ends:
            u = dot(minus(joint.point, forces.point), forces.x_axis)
            if joint.beam and abs(joint.point[2] - forces.point[2] - u * forces.slope) < _SAME_FLOOR:
                found[joint.id] = joint
        return list(found.values())

    def _gusset(self, joint: Joint) -> GussetAtEnd:
        """Like gussets on like columns share one."""
        design, column = self.designs[joint.id], column_of(joint, self.settings)
        if (key := (id(design), column, joint.side, joint.beam_slope)) not in self._at_ends:
            self._at_ends[key] = _at_end(joint, design, column)
        return self._at_ends[key]

    def _room(self, forces: BeamEndForces, on_beam: Iterable[Joint]) -> float:
        apexes = [
            dot(minus(joint.point, forces.point), forces.x_axis)
            - max(abs(u) for u, _ in self.designs[joint.id].outline)
            - 100
            for joint in on_beam
            if joint.kind == "middle"
        ]
        return 10 * math.floor(min([forces.length / 2, *apexes]) / 10)

    def place(self, forces: BeamEndForces) -> _Place:
        own = sorted((self.joints[id] for id in forces.joints), key=lambda joint: -joint.side)
        joint = beam_end_joint(
            forces.beam, forces.column, own[0] if own else None, forces.point, forces.x_axis, forces.length
        )
        joint = replace(
            joint, braces=forces.braces, column_reach=forces.column_reach, beam_slope=forces.slope
        )
        on_beam, settings = self._on_beam(forces), self.settings
        ids, all_ids = tuple([gusset.id for gusset in own]), tuple([gusset.id for gusset in on_beam])
        beam = support_of(joint.beam, "flange", forces.beam.section.depth / 2, settings)
        column = column_of(joint, settings)
        if not (beam and column and joint.column_face):
            return _Place(forces, joint, ids, all_ids, None, False)
        rises = (
            self.braces[guid].upper.point[2] - self.braces[guid].lower.point[2] for guid in forces.braces
        )
        below, above = (min(round(reach), FAR) for reach in forces.column_reach)
        stocky = not shear_tab.swings_in(beam.section, forces.length - 2 * column.outside)
        end = BeamEnd(
            (self.designs[ids[0]].corner if ids else None) or shear_tab.NAME,
            beam,
            column,
            round(forces.slope, 5) if abs(forces.slope) > 1e-4 else 0.0,
            round_to_tenth(forces.length),
            self._room(forces, on_beam),
            round_to_tenth(max(rises)),
            (below, above),
            tuple(map(self._gusset, own)),
            rounded_up(forces.axial),
            rounded_up(forces.shear),
            rounded_up(forces.collector),
            self.criteria,
            other_hand=stocky and dot(joint.x_axis, forwards(joint.x_axis)) < 0,
        )
        lands = beam.section.shape == "I" and not any(map(beam_shift, own or [joint]))
        designed = settings.gusset.beam_joint == "designed" and lands
        return _Place(forces, joint, ids, all_ids, end, designed)


def _nodes(places: Iterable[_Place]) -> list[list[_Place]]:
    """Those on one column at one floor, with a beam on a flange first if there is one."""
    on_column: dict[str, list[list[_Place]]] = defaultdict(list)
    for place in places:
        assert place.joint.column is not None
        nodes, z = on_column[place.joint.column.guid], place.joint.point[2]
        if node := next((node for node in nodes if abs(node[0].joint.point[2] - z) < _SAME_FLOOR), None):
            node.append(place)
        else:
            nodes.append([place])

    def order(place: _Place) -> tuple[object, ...]:
        return place.joint.column_face == "web", -len(place.gussets), place.joint.x_axis

    return [sorted(node, key=order) for nodes in on_column.values() for node in nodes]


def _arrivals(node: Sequence[_Place]) -> tuple[Arrival, ...]:
    """In a plan that is set by the first beam, so that nodes which differ only by a turn are alike."""
    first = node[0].joint
    p = cross(first.x_axis, UP) if first.column_face == "web" else first.x_axis
    places = 3 if first.column and first.column.section.shape == "round" else 0
    return tuple(
        Arrival(
            place.end,
            (
                round(dot(place.joint.x_axis, p), places) + 0.0,
                round(dot(place.joint.x_axis, cross(UP, p)), places) + 0.0,
            ),
            round(place.joint.point[2] - first.point[2], 1),
        )
        for place in node
        if place.end
    )


def _stress(node: Sequence[_Place]) -> float:
    """Rounded up to a tenth. Below 0.4 it weakens no panel zone."""
    assert node[0].end is not None
    column = node[0].end.column
    stress = float(max(place.forces.column_compression for place in node)) / (
        column.section.area * column.steel.Fy
    )
    return min(max(math.ceil(10 * stress) / 10, 0.4), 1.0)


def _with_forces(design: BeamJointDesign, settings: Settings) -> BeamJointDesign:
    """A check that fails says what the joint must carry, for an engineer who details it otherwise."""
    if all_pass(design.checks):
        return design
    f, units = design.forces, settings.units
    cure = (
        f'; or set gusset.beam_joint = "by others" and detail the joint for {show(f.axial, FORCE, units)} of '
        f"axial force, {show(f.shear, FORCE, units)} of shear and {show(f.moment, MOMENT, units)}"
    )
    if f.collector and not settings.loads.collectors:
        estimate = show(f.collector, FORCE, units)
        cure = f"; or give loads.collectors, if less than {estimate} passes through the column{cure}"
    return replace(
        design, checks=tuple(c if c.passes else c._replace(cure=c.cure + cure) for c in design.checks)
    )


def _designs(
    places: Sequence[_Place], settings: Settings
) -> Iterator[tuple[_Place, BeamJointDesign, list[_Place]]]:
    """Each place, its design and its node. Nodes that are alike are designed once."""
    nodes: dict[NodeCase, list[list[_Place]]] = defaultdict(list)
    for node in _nodes(place for place in places if place.designed):
        nodes[NodeCase(_arrivals(node), _stress(node))].append(node)
    for case, designs in design_alike(nodes):
        designs = tuple(_with_forces(design, settings) for design in designs)
        for node in nodes[case]:
            yield from ((place, design, node) for place, design in zip(node, designs, strict=True))
    known: dict[BeamEnd | None, BeamJointDesign] = {}
    for place in places:
        if not place.designed:
            if place.end is None or place.end not in known:
                known[place.end] = by_others(place.end) if place.end else _unsupported(place, settings)
            yield place, known[place.end], []


def _unsupported(place: _Place, settings: Settings) -> BeamJointDesign:
    axial, shear, collector = map(
        rounded_up, (place.forces.axial, place.forces.shear, place.forces.collector)
    )
    forces = EndForces(collector, shear, 0.0, collector, shear, axial)
    return BeamJointDesign(
        "", shear_tab.NAME, forces, place.forces.beam.section, joint_criteria(settings).plate, True
    )


def _other_end(checks: Iterable[Check]) -> tuple[Check, ...]:
    """The worst check at the ends of a gusset's beam where the gusset itself is not."""
    check = worst(checks)
    if check is None:
        return ()
    return (
        check._replace(
            id="joint-beam-end", title=f"The beam's other end: {check.title[0].lower()}{check.title[1:]}"
        ),
    )


def with_beam_joints(
    building: Building,
    designs: Mapping[str, GussetDesign],
    joints: Mapping[str, Joint],
    ends: Iterable[BeamEndForces],
    settings: Settings,
) -> BeamJoints:
    """A joint's checks go on its gussets, and the worst of them on every other gusset of its beam."""
    finder, results = _Finder(building, designs, joints, settings), []
    warnings: list[tuple[str, str]] = []
    own: dict[str, tuple[BeamJointDesign, BeamEnd | None]] = {}
    elsewhere: dict[str, list[BeamJointDesign]] = defaultdict(list)
    for place, design, node in _designs([finder.place(end) for end in ends], settings):
        beside = tuple(other.joint.id for other in node if other is not place)
        results.append(
            BeamJointResult(place.joint, place.forces.label, design, place.gussets, beside, place.on_beam)
        )
        own.update(dict.fromkeys(place.gussets, (design, place.end)))
        for key in place.on_beam:
            elsewhere[key] += [design] * (key not in place.gussets)
        warnings += _warnings(place, settings)
    variants: dict[object, GussetDesign] = {}

    def finished(key: str) -> GussetDesign:
        """Designs that were one, and have like joints, stay one."""
        gusset, (joint, end), others = designs[key], own.get(key, (None, None)), elsewhere[key]
        if (variant := (id(gusset), id(joint), *sorted(map(id, others)))) not in variants:
            if joint and end and not joint.by_others:
                gusset = CORNERS[end.kind].fitted(gusset, joint, end)
            more = (
                *(joint.checks if joint else ()),
                *_other_end(c for other in others for c in other.checks),
            )
            variants[variant] = replace(gusset, checks=(*gusset.checks, *more)) if more else gusset
        return variants[variant]

    results.sort(key=lambda result: (result.joint.point[2], result.label))
    return BeamJoints({key: finished(key) for key in designs}, tuple(results), _summed(warnings))


def _warnings(place: _Place, settings: Settings) -> Iterator[tuple[str, str]]:
    """Each as a sentence that the place's label completes."""
    label, end = place.forces.label, place.end
    if settings.gusset.beam_joint == "designed" and not place.designed:
        why = "ends on no steel column that is plumb and square to it"
        if end:
            why = (
                "lies too far off its column's centre"
                if end.beam.section.shape == "I"
                else "is not an I section"
            )
        yield f"A braced beam {why}, so its joint is left to others, with the forces in the report", label
    if not (end and place.designed):
        return
    if min(end.reach) < end.half_depth - 1:
        yield "A column stops within a braced beam's depth. Run it to the beam's outer face", label
    if any(
        s.section.shape == "I" and not (s.section.radius or catalogued_radius(s.section))
        for s in (end.beam, end.column)
    ):
        yield (
            "The model gives a member no root fillet, so plates are cut to clear the largest that is likely",
            label,
        )


def _summed(warnings: Iterable[tuple[str, str]]) -> tuple[str, ...]:
    places: dict[str, list[str]] = defaultdict(list)
    for text, label in warnings:
        places[text].append(label)
    return tuple(
        f"{text}: at {labels[0]}" + (f" and {len(labels) - 1} more." if labels[1:] else ".")
        for text, labels in places.items()
    )


def with_joint_marks(
    joints: Sequence[BeamJointResult], sound: Mapping[str, bool]
) -> tuple[BeamJointResult, ...]:
    """A joint is released if its own checks pass and every gusset on its beam is `sound`, by id."""

    designs = {id(joint.design): joint.design for joint in joints}
    failing = {key for key, design in designs.items() if any(c.fails_design for c in design.checks)}

    def passes(joint: BeamJointResult) -> bool:
        return id(joint.design) not in failing and all(sound[key] for key in joint.on_beam)

    def identity(joint: BeamJointResult) -> tuple[object, ...]:
        column, design = joint.joint.column, joint.design
        sizes = (
            replace(design, forces=EndForces(0, 0, 0, 0, 0, 0), levels=()),
            column and column.section,
            joint.joint.column_face,
        )
        return passes(joint), *sizes

    keys = [(id(joint.design), passes(joint)) for joint in joints]
    firsts = dict(zip(keys, joints, strict=True))
    texts = {key: signature(identity(joint)) for key, joint in firsts.items()}
    marks = unique_marks("J-", texts.values())
    named = {key: replace(joint.design, mark=marks[texts[key]]) for key, joint in firsts.items()}
    return tuple(
        replace(joint, design=named[key], status="pass" if key[1] else "fail")
        for joint, key in zip(joints, keys, strict=True)
    )
