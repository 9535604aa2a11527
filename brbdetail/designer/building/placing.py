"""Gives every brace of the model its result: its design and verdict, or the reason that it has none."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from brbdetail.designer.building.assign_marks import with_marks, with_types
from brbdetail.designer.building.designs import Designs
from brbdetail.designer.building.families import Sized, Undrawn, family_of
from brbdetail.designer.building.messages import cautions, failure
from brbdetail.designer.building.sizing_rounds import BayInstance, partners
from brbdetail.designer.corners.registry import CornerPlan
from brbdetail.designer.inputs.capacities import Demands
from brbdetail.designer.model.request import BraceRequest
from brbdetail.designer.model.results import BraceResult, GussetResult
from brbdetail.frame.model import Brace, Building
from brbdetail.project.settings import Settings


def placed_results(
    building: Building,
    demands: Demands,
    requests: Mapping[str, BraceRequest],
    places: list[BayInstance],
    designs: Designs,
    settings: Settings,
) -> tuple[tuple[BraceResult, ...], tuple[GussetResult, ...]]:
    """The braces, frame by frame from the ground up, and their gussets."""
    found = {brace.guid: brace for brace in building.braces}
    failures = {guid: _failure(found[guid], requests[guid], designs) for guid in designs.braces}
    sound = {id: not any(failures[guid] for guid in joint.braces) for id, joint in designs.joints.items()}
    typed = with_types(designs.braces, {guid: not reason for guid, reason in failures.items()})
    gussets = {
        id: GussetResult(designs.joints[id], design, "pass" if sound[id] else "fail")
        for id, design in with_marks(places, designs.braces, designs.gussets, sound).items()
    }
    corners = CornerPlan(building, requests, settings)
    apart = _apart_warnings(places)
    undrawn = dict(_undrawn(places))

    def result(brace: Brace) -> BraceResult:
        guid, demand = brace.guid, demands.braces[brace.guid]
        warnings = (*brace.warnings, *demand.warnings)
        asked = BraceResult(
            brace, "skipped", request=demand.request, capacity_source=demand.source, warnings=warnings
        )
        if guid not in typed:
            reason = demand.skip_reason or undrawn.get(guid) or _partner_skipped(brace, found, requests)
            return replace(asked, reason=reason)
        own = gussets[brace.lower.id], gussets[brace.upper.id]
        notes = list(cautions(brace, requests[guid], typed[guid], tuple(g.design for g in own), settings))
        if guid in apart and not failures[guid]:
            notes.append(apart[guid])
        if not failures[guid] and any(gusset.status != "pass" for gusset in own):
            notes.append("The other brace on its middle gusset fails, so that gusset is not released.")
        return replace(
            asked,
            status="fail" if failures[guid] else "pass",
            reason=failures[guid],
            design=typed[guid],
            gussets=own,
            warnings=(*warnings, *notes, *corners.warnings(own)),
        )

    braces = [BraceResult(brace, "skipped", brace.reason) for brace in building.skipped]
    braces += map(result, building.braces)
    braces.sort(key=lambda one: (one.found.frame, _height(one), one.mark))
    return tuple(braces), tuple(gussets.values())


def _failure(brace: Brace, request: BraceRequest, designs: Designs) -> str:
    gussets = designs.gussets[brace.lower.id], designs.gussets[brace.upper.id]
    return failure(designs.braces[brace.guid], gussets, bool(request.fixed or request.casing))


def _undrawn(places: list[BayInstance]) -> Iterator[tuple[str, str]]:
    """The GUID of each brace that has no design, and why."""
    for place in places:
        if isinstance(place.sized, Undrawn):
            braces = place.braces
            for brace, other, reason in zip(braces, braces[::-1], place.sized.reasons, strict=True):
                partner = f"It shares a gusset with {other.mark}, for which no BRB can be drawn."
                yield brace.guid, reason or f"{partner} The two are designed together, so cure that one."


def _apart_warnings(places: list[BayInstance]) -> dict[str, str]:
    """By GUID, for each brace that does not share the sizes of its family or its group."""
    found = {}
    for place in places:
        unlike = len({family_of(leg.request) for leg in place.bay.legs}) > 1
        for brace, leg in zip(place.braces, place.bay.legs, strict=True):
            others = f'the rest of group "{leg.request.group}"' if leg.request.group else "its family"
            if leg.request.group and unlike:
                found[brace.guid] = (
                    f"It shares a gusset with a brace of another design, so it is sized apart from {others}. "
                    "Put both braces in one group."
                )
            elif isinstance(place.sized, Sized) and place.sized.apart:
                found[brace.guid] = (
                    f"No one set of sizes passes both here and in {others}, so it has its own."
                )
    return found


def _partner_skipped(brace: Brace, found: Mapping[str, Brace], requests: Mapping[str, BraceRequest]) -> str:
    other = next((found[guid].mark for guid in partners(brace) if guid not in requests), "")
    return f"It shares a gusset with {other}, which is skipped. Give both a capacity, or skip both."


def _height(result: BraceResult) -> float:
    if points := result.work_points:
        return points[0][2]
    member = result.found.member
    return min(member.start[2], member.end[2]) if member else 0.0
