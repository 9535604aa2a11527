"""The plastic mechanism: every brace at its adjusted strength, swaying either way (AISC 341 F4.3)."""

import itertools
import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from brbdetail.analysis.collectors import AxialForces, FloorLine, GivenCollectors, floors_of
from brbdetail.analysis.gravity import Factored, GravityLoads
from brbdetail.analysis.layout import (
    NEAR,
    BeamSpan,
    ColumnStack,
    Layout,
    Seat,
    cosine,
    run_along,
)
from brbdetail.analysis.names import PlaceNames
from brbdetail.analysis.results import BaseForces, BeamEndForces, BraceStrength, JointForces
from brbdetail.calc.lazy import lazy
from brbdetail.calc.terms import ANGLE, FORCE, LENGTH, cos, given, sin, step
from brbdetail.formulas.aisc.clauses import MECHANISM, SABELLI
from brbdetail.frame.model import Brace, Building, Joint
from brbdetail.project.catalogue.materials import E
from brbdetail.project.settings import Settings

SWAYS = (1, -1)


@dataclass(frozen=True)
class ColumnForces:
    """Just under one floor of a column line. At floor 0 that is the foundation."""

    storey: str
    compression: float
    tension: float
    gravity: Factored | None

    @lazy
    def factored(self) -> tuple[float, float]:
        """Compression and tension."""
        compression, tension = (
            given("P_Ecl", P, FORCE, "from the braces") for P in (self.compression, self.tension)
        )
        if self.gravity:
            compression, tension = compression + self.gravity[0], tension - self.gravity[1]
        nil = given("P_Ecl", 0.0, FORCE, "it never occurs")
        return step("P_u", max(compression, nil)), step("T_u", max(tension, nil))


@dataclass(frozen=True)
class BeamForces:
    storey: str
    axial: float
    shear: float
    moment: float
    gravity: Factored | None
    factored_shear: float
    factored_moment: float
    collectors: tuple[float, float]
    """Through the columns at its first end and its last."""
    end_axials: tuple[float, float]
    collector_given: bool


class Mechanism:
    """Forces in the beams, columns and bases. It needs only each brace's T and C.

    Each is found when it is first asked for, and is traced if that is inside `tracing()`.
    """

    def __init__(
        self, building: Building, strengths: Mapping[str, BraceStrength], settings: Settings
    ) -> None:
        self.layout = layout = Layout(building, (b for b in building.braces if b.guid in strengths))
        names = PlaceNames(building, settings)
        self._gravity = GravityLoads(names, settings.loads)
        self._collectors = GivenCollectors(layout, names, settings.loads)
        # By sway and joint: each brace's pull along its frame's x axis, and the braces' upward pull.
        self._pulls: dict[tuple[int, str], list[float]] = defaultdict(list)
        self._lifts: dict[tuple[int, str], float] = defaultdict(int)
        for brace in layout.braces:
            self._apply(brace, strengths[brace.guid])

    @lazy
    def beams(self) -> dict[BeamSpan, BeamForces]:
        axial = self._axial_forces()
        return {span: self._beam_forces(span, axial[span]) for span in self.layout.spans}

    def _apply(self, brace: Brace, strength: BraceStrength) -> None:
        leans = 1 if run_along(brace, self.layout.frames[brace.frame].x_axis) > 0 else -1
        theta = given(f"θ_{brace.mark}", math.acos(cosine(brace)), ANGLE, "slope of the brace")
        for sway in SWAYS:
            stretched = sway == leans
            symbol, value = ("T", strength.T) if stretched else ("C", strength.C)
            force = given(f"{symbol}_{brace.mark}", value, FORCE, "adjusted strength")
            H, V = force * cos(theta), force * sin(theta)
            for joint, end in ((brace.lower, 1), (brace.upper, -1)):
                self._pulls[sway, joint.id].append(H if sway * end > 0 else -H)
                key, up = (sway, joint.id), stretched == (end > 0)
                self._lifts[key] = _add(self._lifts[key], V, up)

    @lazy
    def columns(self) -> dict[Seat, ColumnForces]:
        layout = self.layout
        lifts: dict[tuple[str, int], dict[str, float]] = defaultdict(dict)
        for (sway, id), lift in self._lifts.items():
            lifts[layout.joints[id][1].name, sway][id] = lift
        loads = {key: layout.column_loads(at_joints) for key, at_joints in lifts.items()}
        frames_on: dict[ColumnStack, dict[str, None]] = defaultdict(dict)
        for (frame, _), seats in loads.items():
            for line, _ in seats:
                frames_on[line][frame] = None
        forces = {}
        for line in layout.lines:
            pull = {(frame, sway): given("P", 0.0, FORCE) for frame in frames_on[line] for sway in SWAYS}
            for floor in reversed(range(len(line.floors))):
                for key, above in pull.items():
                    way = "+" if key[1] > 0 else "−"
                    note = f"tension from the storey above, as frame {key[0]} sways {way}"
                    carried = [given(f"P_above{way}", float(above), FORCE, note)] if above else []
                    pull[key] = sum(carried + loads[key].get((line, floor), [])) or above * 0
                by_frame = [[pull[frame, sway] for sway in SWAYS] for frame in frames_on[line]]
                around = line.floors[max(floor, 1) - 1 : max(floor, 1) + 1]
                storey = layout.storey_at(sum(around) / len(around), line.frames[0])
                forces[line, floor] = ColumnForces(
                    storey,
                    step("P_Ecl,c", _together([-min(both) for both in by_frame]), MECHANISM, "compression"),
                    step("P_Ecl,t", _together([max(both) for both in by_frame]), MECHANISM, "tension"),
                    self._gravity.column(storey, line.frames),
                )
        return forces

    def _axial_forces(self) -> dict[BeamSpan, list[AxialForces]]:
        """For each sway."""
        found: dict[BeamSpan, list[AxialForces]] = defaultdict(list)
        for floor in floors_of(self.layout.spans):
            places = {s: [(s.position(joint), joint.id) for joint in s.joints] for s in floor}
            line = FloorLine(floor, self._collectors)
            for sway in SWAYS:
                pulls = [[(at, H) for at, id in places[s] for H in self._pulls[sway, id]] for s in floor]
                for span, forces in zip(floor, line.axial_forces(pulls, sway), strict=True):
                    found[span].append(forces)
        return found

    def _apex_loads(self, span: BeamSpan) -> list[list[tuple[float, float]]]:
        """For each sway, the position and the upward pull of each apex."""
        return [[(span.position(j), self._lifts[sway, j.id]) for j in span.apexes] for sway in SWAYS]

    def _beam_forces(self, span: BeamSpan, axial: list[AxialForces]) -> BeamForces:
        storey = self.layout.storey_under(span)
        gravity = self._gravity.beam(storey, span.frame.name)
        cases = self._apex_loads(span)
        shear, moment = _envelope(span.length, cases, (0.0,))
        factored = _envelope(span.length, cases, gravity) if gravity else (shear, moment)
        first, last = ([max(a.collectors[i] for a in axial), max(a.inside[i] for a in axial)] for i in (0, 1))
        return BeamForces(
            storey,
            step("P_Ecl", max(forces.greatest for forces in axial), SABELLI),
            step("V_Ecl", shear, MECHANISM),
            step("M_Ecl", moment, MECHANISM),
            gravity,
            step("V_u", factored[0]),
            step("M_u", factored[1]),
            (first[0], last[0]),
            (first[1], last[1]),
            self._collectors.at(span) is not None,
        )

    def apex_deflections(self) -> dict[str, float]:
        """By joint id, how far the unbalanced loads move each apex, up or down. The beam is a simple span."""
        found = {}
        for span in self.layout.spans:
            stiffness, cases = E * span.member.section.Ix, self._apex_loads(span)
            for joint in span.apexes:
                x = span.position(joint)
                bends = (sum(float(Q) * _influence(span.length, a, x) for a, Q in case) for case in cases)
                found[joint.id] = max(map(abs, bends)) / stiffness
        return found

    def joint_forces(self) -> dict[str, JointForces]:
        """By joint id. A column's force is the greater of those above and below the joint."""
        return {id: self._joint_forces(joint) for id, (joint, _) in self.layout.joints.items()}

    def _column_at(self, seat: Seat | None) -> tuple[float, float]:
        """Factored compression and tension."""
        compression = tension = 0.0
        if seat:
            line, floor = seat
            for storey in range(max(floor, 1), min(floor + 2, len(line.floors))):
                P_u, T_u = self.columns[line, storey].factored
                compression, tension = max(compression, float(P_u)), max(tension, float(T_u))
        return compression, tension

    def _joint_forces(self, joint: Joint) -> JointForces:
        seat, span = self.layout.seat(joint), self.layout.span_of.get(joint.id)
        if span is None:
            return JointForces(*self._column_at(seat))
        beam, at, half = self.beams[span], span.position(joint), span.length / 2
        weight = float(beam.gravity[0]) if beam.gravity else 0.0
        return JointForces(
            *self._column_at(seat),
            beam_axial=float(beam.axial),
            beam_shear=float(beam.factored_shear),
            gravity_shear=weight * min(abs(at - half) + half / 2, half),
            collector=beam.collectors[at > half] if seat else 0.0,
            collector_given=seat is not None and beam.collector_given,
        )

    def beam_ends(self) -> tuple[BeamEndForces, ...]:
        """Both ends of every beam that a brace meets, frame by frame from the top down."""
        return tuple(self._beam_end(span, end) for span in self.layout.ordered_spans() for end in (0, 1))

    def _beam_end(self, span: BeamSpan, end: int) -> BeamEndForces:
        beam, seat, point, L = self.beams[span], span.seats[end], span.ends[end], span.length
        joints = [j for j in span.joints if self.layout.seat(j) and (span.position(j) > L / 2) == end]
        lifts = [
            sum(float(Q) * (a if end else L - a) / L for a, Q in case) for case in self._apex_loads(span)
        ]
        weights = [float(w) * L / 2 for w in beam.gravity or (0.0,)]
        x, y, _ = span.frame.x_axis
        foot, top = seat[0].extent if seat else (point[2], point[2])
        return BeamEndForces(
            f"{span.label} at {span.grids[end]}, over {beam.storey}",
            span.member,
            seat[0].member_at(point[2]) if seat else None,
            joints[0].point if joints else point,
            (0.0 - x, 0.0 - y, 0.0) if end else span.frame.x_axis,
            tuple(joint.id for joint in joints),
            tuple(brace.guid for brace in span.braces),
            beam.end_axials[end],
            max(abs(weight - lift) for weight in weights for lift in lifts),
            weights[0],
            beam.collectors[end],
            beam.collector_given,
            L,
            round((span.ends[1 - end][2] - point[2]) / L, 6) + 0.0,
            (round(max(point[2] - foot, 0.0), 3), round(max(top - point[2], 0.0), 3)),
            self._column_at(seat)[0],
        )

    def bases(self) -> tuple[BaseForces, ...]:
        """At the foot of every column line."""
        gussets: dict[ColumnStack, list[Joint]] = defaultdict(list)
        # By column line, frame and sway: the pull along that frame. A ground beam shares out its apex's.
        pulls: dict[ColumnStack, dict[tuple[str, int], float]] = defaultdict(lambda: defaultdict(float))
        for id, (joint, frame) in self.layout.joints.items():
            seat, span = self.layout.seat(joint), self.layout.span_of.get(id)
            if seat and joint.kind == "base":
                gussets[seat[0]].append(joint)
            seats = [s for s in (span.seats if span and not seat else (seat,)) if s]
            for (line, floor), sway in itertools.product(seats, SWAYS):
                if not floor or joint.kind == "base":
                    pulls[line][frame.name, sway] += sum(map(float, self._pulls[sway, id])) / len(seats)
        lines = (line for line in self.layout.lines if len(line.floors) > 1)
        return tuple(self._base(line, gussets[line], pulls[line]) for line in lines)

    def _base(
        self, line: ColumnStack, gussets: list[Joint], pulls: Mapping[tuple[str, int], float]
    ) -> BaseForces:
        column = min(line.members, key=lambda member: min(member.start[2], member.end[2]))
        foot, above = self.columns[line, 0], self.columns[line, 1]
        axes = {frame: self.layout.frames[frame].x_axis for frame, _ in pulls}
        return BaseForces(
            line.label,
            gussets[0].point if gussets else min(column.start, column.end, key=lambda end: end[2]),
            column,
            tuple(joint.id for joint in gussets),
            *foot.factored,
            tuple((axis, max(abs(pulls[frame, sway]) for sway in SWAYS)) for frame, axis in axes.items()),
            *above.factored,
            foot.gravity is not None,
            _lowest(self.layout.braces_on(line, range(len(line.floors)))),
            line.floors[1] - line.floors[0],
        )


def _lowest(braces: list[Brace]) -> tuple[str, ...]:
    """The GUIDs of the lowest in each frame."""
    feet: dict[str, float] = {}
    for brace in braces:
        feet[brace.frame] = min(brace.lower.point[2], feet.get(brace.frame, math.inf))
    return tuple(brace.guid for brace in braces if brace.lower.point[2] < feet[brace.frame] + 2 * NEAR)


def _influence(L: float, a: float, x: float) -> float:
    """E I times the deflection at `x` of a simple span under a unit load at `a`."""
    near, far = min(a, x), L - max(a, x)
    return near * far * (L**2 - near**2 - far**2) / (6 * L)


def _add(total: float, value: float, positive: bool) -> float:
    if not total:
        return value if positive else -value
    return total + value if positive else total - value


def _together(by_frame: list[float]) -> float:
    """Frames that share a column yield at once, each in its worse direction (AISC 341 D1.4a). One that
    only relieves the column is left out."""
    adding = [force for force in by_frame if force > 0]
    return sum(adding) if adding else max(by_frame, default=given("P", 0.0, FORCE, "no brace loads it"))


def _envelope(
    length: float, cases: list[list[tuple[float, float]]], gravity: tuple[float, ...]
) -> tuple[float, float]:
    """The greatest shear and moment in a simple span, under upward point loads and a downward line load."""
    L = given("L", length, LENGTH, "span of the beam")
    nil = given("Q", 0.0, FORCE, "no brace meets the beam within its span")
    shears, moments = [nil], [nil * L]
    for case in cases:
        lifts = [
            (given("a", a, LENGTH, "support to the apex"), step("Q", lift, note="upward pull of the braces"))
            for a, lift in sorted(case, key=lambda load: load[0])
        ]
        for w in gravity:
            shear = sum([w * L / 2] * bool(w) + [-Q * (L - a) / L for a, Q in lifts]) or nil
            reaction, start = step("R", shear, note="at the first support"), 0.0
            for count, end in enumerate([*(a for a, _ in lifts), L]):
                behind = lifts[:count]
                base = sum((Q for _, Q in behind), reaction)
                if end - start > 1:  # the two apexes of a two-storey X are one load
                    shears += [abs(base - w * x if w and x else base) for x in (start, end)]
                level = min(max(float(base / w), float(start)), float(end)) if w else float(end)
                for at in {level, float(end)}:
                    x = given("x", at, LENGTH, "support to the greatest moment")
                    moment = sum((Q * (x - a) for a, Q in behind), reaction * x)
                    moments.append(abs(moment - w * x**2 / 2 if w else moment))
                start = end
    return max(shears), max(moments)
