"""What the frame asks of each brace: its storey's drift, its apex's deflection, and its share of a shear."""

import math
from collections.abc import Mapping
from dataclasses import replace

from brbdetail.analysis.mechanism import Mechanism
from brbdetail.analysis.results import ApexNeed, BraceStrength, FrameAnalysis
from brbdetail.analysis.run import analyse
from brbdetail.calc.check import NOISE, Check
from brbdetail.calc.clause import cite
from brbdetail.calc.terms import FORCE, given, tracing
from brbdetail.designer.inputs.capacities import Demands
from brbdetail.designer.model.brace_design import BraceDesign
from brbdetail.designer.model.gusset_design import GussetDesign
from brbdetail.designer.model.request import OVERSIZE, BraceRequest
from brbdetail.formulas.aisc.seismic import core_strength
from brbdetail.frame.model import Building
from brbdetail.project.settings import Settings
from brbdetail.project.text.units import show

Requests = dict[str, BraceRequest]
_MARGIN = 1.05
"""A demand that must rise does so by this much at least. Each is bounded, so resizing for them ends."""


def first_requests(building: Building, demands: Demands, settings: Settings) -> Requests:
    """By GUID, with each apex's deflection foreseen, so that most braces are sized only once."""
    requests = {guid: demand.request for guid, demand in demands.braces.items() if demand.request}
    paired = {
        brace.guid
        for brace in building.braces
        if all(guid in requests for guid in (brace.guid, *brace.lower.braces, *brace.upper.braces))
    }
    strengths = {guid: _foreseen(request) for guid, request in requests.items() if guid in paired}
    with tracing(False):
        deflections = Mechanism(building, strengths, settings).apex_deflections()
    return requests | _deflected(building, requests, deflections, 1.0)


def _foreseen(request: BraceRequest) -> BraceStrength:
    steel, P_y = request.steel, OVERSIZE * request.capacity
    T = steel.omega * steel.Ry * P_y
    return BraceStrength(P_y / steel.Fy, P_y, T, steel.beta * T)


def _deflected(
    building: Building, requests: Requests, deflections: Mapping[str, float], margin: float
) -> Requests:
    """New requests for the braces whose apex moves more than they allow for, to the next half millimetre."""
    found = {}
    for brace in building.braces:
        deflection = max(deflections.get(joint.id, 0.0) for joint in (brace.lower, brace.upper))
        if (request := requests.get(brace.guid)) and deflection > request.apex_deflection + 1e-6:
            found[brace.guid] = replace(request, apex_deflection=math.ceil(2 * margin * deflection) / 2)
    return found


def analyse_designs(
    building: Building,
    demands: Demands,
    braces: Mapping[str, BraceDesign],
    gussets: Mapping[str, GussetDesign],
    settings: Settings,
) -> FrameAnalysis:
    """Of the frame with these braces, by GUID, and these gussets, by joint id."""
    strengths = {}
    for guid, design in braces.items():
        v, demand = design.values, demands.braces[guid]
        drift = demand.request.drift if demand.request else 0.0
        numbers = (v.Ac, v.Py, v.Tmax, v.Pmax, v.Keff, v.Q, v.drift_capacity, drift, demand.required)
        strengths[guid] = BraceStrength(*map(float, numbers))
    needs = {
        id: ApexNeed(float(bracing.lateral_force), float(bracing.lateral_stiffness))
        for id, gusset in gussets.items()
        if (bracing := gusset.bracing)
    }
    return analyse(building, strengths, settings, needs)


def raised_requests(
    building: Building, requests: Requests, analysis: FrameAnalysis, settings: Settings
) -> Requests:
    """New requests for the braces whose storey drifts, or whose apex moves, more than they were sized for."""
    raised = _deflected(building, requests, analysis.apex_deflections, _MARGIN)
    for storey in analysis.shears:
        for guid in storey.braces:
            if storey.drift > max(settings.brace.design_drift, requests[guid].drift):
                drift = math.ceil(1e4 * _MARGIN * storey.drift) / 1e4
                raised[guid] = replace(raised.get(guid, requests[guid]), drift=drift)
    return raised


def with_shear_shares(
    braces: Mapping[str, BraceDesign], analysis: FrameAnalysis, settings: Settings
) -> dict[str, BraceDesign]:
    """Each brace that a storey shear or the schedule's demand covers gains a check of its core against it.

    No size but the core's area changes that check, and the user fixed that, so it is no part of the search.
    """
    shares = {guid: P_u for s in analysis.shears for guid, P_u in zip(s.braces, s.shares, strict=True)}
    checked = dict(braces)
    variants: dict[tuple[int, int, int], BraceDesign] = {}
    for guid, design in braces.items():
        share, required = shares.get(guid, 0.0), analysis.braces[guid].required
        if share or required:
            key = id(design), round(share), round(required)
            if key not in variants:
                check = _demand_check(design, share, required, settings)
                variants[key] = replace(design, checks=(*design.checks, check))
            checked[guid] = variants[key]
    return checked


def _demand_check(design: BraceDesign, share: float, required: float, settings: Settings) -> Check:
    by_shear = share >= required
    note = "its share of the storey shear, from the frame's calculation" if by_shear else "from the schedule"
    P_u, strength = given("P_u", max(share, required), FORCE, note), core_strength(design.values.Py)
    needed = show(float(design.values.Py) * float(P_u) / float(strength) * 1.001, FORCE, settings.units)
    sharing = (
        "Unequal cores share a shear in proportion to their strength, and both of a chevron or V count as "
        "the weaker. Where the storey is then too weak, every brace takes the same force."
    )
    return Check(
        "core-demand",
        "Core against its share of the storey shear" if by_shear else "Core against its required strength",
        cite(core_strength),
        strength if strength < P_u <= strength * NOISE else P_u,
        strength,
        FORCE,
        cure=f"give it a capacity of at least {needed}, or give none and let the demand size it",
        ours=sharing if by_shear else "",
    )
