"""Groups a building's braces into bays and sizes them all, until each suits its neighbours."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import pairwise

from brbdetail.analysis.mechanism import Mechanism
from brbdetail.analysis.results import BraceStrength, JointForces
from brbdetail.designer.building.families import FamilySizer, Progress, Sized, Undrawn
from brbdetail.designer.building.neighbours import SharedMembers
from brbdetail.designer.corners.registry import CornerPlan, loaded
from brbdetail.designer.model.bay import Bay, Neighbours, leg_of
from brbdetail.designer.model.request import BraceRequest
from brbdetail.frame.model import Brace, Building, Joint
from brbdetail.project.catalogue.materials import Steel
from brbdetail.project.catalogue.steels import member_steel
from brbdetail.project.settings import Settings

_ROUNDS = 8
_NOT_YET = Undrawn()


@dataclass
class BayInstance:
    """One bay of the building."""

    braces: tuple[Brace, ...]
    bay: Bay
    sized: Sized | Undrawn = _NOT_YET

    @property
    def joints(self) -> tuple[Joint, ...]:
        return tuple(
            (self.braces[leg].lower, self.braces[leg].upper)[end] for (leg, end), *_ in self.bay.joints
        )


def partners(brace: Brace) -> tuple[str, ...]:
    """The GUIDs of the braces that are designed with it, itself included."""
    return next(
        (joint.braces for joint in (brace.lower, brace.upper) if joint.kind == "middle"), (brace.guid,)
    )


def places_of(
    building: Building, requests: Mapping[str, BraceRequest], settings: Settings
) -> list[BayInstance]:
    braces, places = {brace.guid: brace for brace in building.braces}, []
    corners = CornerPlan(building, requests, settings)
    for brace in building.braces:
        group = partners(brace)
        if group[0] == brace.guid and all(guid in requests for guid in group):
            legs = tuple(leg_of(braces[guid], requests[guid], settings, corners.seat) for guid in group)
            apex = (Neighbours(shares_twist=brace.configuration == "two-storey-x"),) * (len(legs) - 1)
            bay = Bay(legs, (Neighbours(), Neighbours(), *apex))
            places.append(BayInstance(tuple(braces[guid] for guid in group), bay))
    return places


def _at_strain(steel: Steel, strain: float, only_up: bool) -> Steel:
    """ω and β from the backbone, rounded up to 0.01."""
    if not steel.backbone:
        return steel
    rows = [(0.0, *steel.backbone[0][1:]), *steel.backbone, (math.inf, *steel.backbone[-1][1:])]
    low, high = next(pair for pair in pairwise(rows) if strain <= pair[1][0])
    share = (strain - low[0]) / (high[0] - low[0]) if high[0] > low[0] else 1.0
    omega, beta = (
        math.ceil(100 * (a + share * (b - a)) - 1e-6) / 100 for a, b in zip(low[1:], high[1:], strict=True)
    )
    if only_up:
        omega, beta = max(omega, steel.omega), max(beta, steel.beta)
    return replace(steel, omega=omega, beta=beta)


def severer(old: Neighbours, new: Neighbours) -> Neighbours:
    """The greater of each load, and the lesser of each room."""
    loads = ("near", "far", "beam_shear", "column_shear", "column_stress", "collector", "span_shear")
    axial, shear = map(max, old.beam_forces, new.beam_forces)
    return replace(
        new,
        **{name: max(getattr(old, name), getattr(new, name)) for name in loads},
        beam_forces=(axial, shear),
        column_room=min(old.column_room, new.column_room),
        beam_room=min(old.beam_room, new.beam_room),
    )


def size_places(
    building: Building, places: list[BayInstance], settings: Settings, progress: Progress
) -> None:
    """Sizes each bay alone, then among its neighbours, and again wherever that changes anything.

    After three rounds a neighbour's effect may only grow, so that two bays cannot swap sizes for ever.
    """
    sizer = FamilySizer(settings, progress)
    sharing = SharedMembers([joint for place in places for joint in place.joints])
    stresses: dict[str, float] = {}
    forces: dict[str, JointForces] = {}
    strengths: list[tuple[BraceStrength, ...]] = []
    for attempt in range(_ROUNDS):
        known = sizer.size(place.bay for place in places)
        for place in places:
            place.sized = known[place.bay]
        done = [(place, place.sized) for place in places if isinstance(place.sized, Sized)]
        if strengths != (strengths := [sized.strengths for _, sized in done]):
            forces = _joint_forces(building, done, settings)
            stresses = _column_stresses(forces, done, settings)
        reaches = {
            joint.id: reach
            for place, sized in done
            for joint, reach in zip(place.joints, sized.reaches, strict=True)
        }
        changed = []
        for place, sized in done if attempt < _ROUNDS - 1 else ():
            stress = max(stresses.get(joint.id, 0.0) for joint in place.joints)
            others = [
                sharing.neighbours(j, reaches, stress if len(place.braces) == 2 else stresses.get(j.id, 0.0))
                for j in place.joints
            ]
            for n, ((leg, end), *_) in enumerate(place.bay.joints):
                others[n] = loaded(place.bay.legs[leg].ends[end], others[n], forces[place.joints[n].id])
            if attempt >= 3:
                others = list(map(severer, place.bay.neighbours, others))
            legs = tuple(
                replace(
                    leg,
                    request=replace(leg.request, steel=_at_strain(leg.request.steel, strain, attempt > 0)),
                )
                if leg.request.steel.backbone
                else leg
                for leg, strain in zip(place.bay.legs, sized.strains, strict=True)
            )
            if (bay := Bay(legs, tuple(others))) != place.bay:
                place.bay = bay
                changed.append(place)
        if not changed:
            return


def _joint_forces(
    building: Building, done: list[tuple[BayInstance, Sized]], settings: Settings
) -> dict[str, JointForces]:
    strengths = {
        b.guid: own for place, sized in done for b, own in zip(place.braces, sized.strengths, strict=True)
    }
    return Mechanism(building, strengths, settings).joint_forces()


def _column_stresses(
    forces: Mapping[str, JointForces], done: list[tuple[BayInstance, Sized]], settings: Settings
) -> dict[str, float]:
    return {
        joint.id: forces[joint.id].column_compression
        / (column.section.area * member_steel(column.grade, settings).Fy)
        for place, _ in done
        for joint in place.joints
        if (column := joint.column) and joint.id in forces
    }
