"""Designs every brace of a building, and gathers the results."""

from collections.abc import Mapping

from brbdetail.analysis.results import FrameAnalysis
from brbdetail.calc.terms import tracing
from brbdetail.designer.base_plate.conditions import base_holds
from brbdetail.designer.base_plate.feet import design_bases, marked_bases, with_base_checks
from brbdetail.designer.building.beam_joints import with_beam_joints, with_joint_marks
from brbdetail.designer.building.casings import share_casings
from brbdetail.designer.building.designs import Designs, finished_designs
from brbdetail.designer.building.families import Progress, with_groups
from brbdetail.designer.building.likeness import with_likeness
from brbdetail.designer.building.placing import placed_results
from brbdetail.designer.building.sizing_rounds import BayInstance, places_of, size_places
from brbdetail.designer.inputs.capacities import Demands
from brbdetail.designer.inputs.frame_demands import (
    Requests,
    analyse_designs,
    first_requests,
    raised_requests,
    with_shear_shares,
)
from brbdetail.designer.model.results import Results
from brbdetail.designer.stability.holds import apex_holds
from brbdetail.frame.model import Building, Joint
from brbdetail.project.catalogue.steels import find_steel, steel_for
from brbdetail.project.settings import Settings


def design_building(
    building: Building,
    demands: Demands,
    settings: Settings,
    explain: bool = False,
    progress: Progress = lambda _: None,
    likeness: bool = True,
) -> Results:
    """With `explain`, every check keeps its working for the report, and the `likeness` may be measured."""
    requests = first_requests(building, demands, settings)
    while True:
        places = places_of(building, with_groups(requests), settings)
        size_places(building, places, settings, progress)
        share_casings(places, settings)
        progress("Checking")
        with tracing(explain):
            designs = finished_designs(places, settings)
            analysis = analyse_designs(building, demands, designs.braces, designs.gussets, settings)
        if not (raised := raised_requests(building, requests, analysis, settings)):
            break
        requests |= raised

    def results() -> Results:
        with tracing(explain):
            return _results(building, demands, requests, places, designs, analysis, settings)

    return with_likeness(results, places, settings) if explain and likeness else results()


def _results(
    building: Building,
    demands: Demands,
    requests: Requests,
    places: list[BayInstance],
    designs: Designs,
    analysis: FrameAnalysis,
    settings: Settings,
) -> Results:
    """With the joints and bases, which follow from the braces and change none of their sizes."""
    joined = with_beam_joints(building, designs.gussets, designs.joints, analysis.beam_ends, settings)
    bases, unplated = design_bases(
        building, analysis.bases, designs.braces, joined.gussets, settings, joined.joints
    )
    designs = designs._replace(
        braces=with_shear_shares(designs.braces, analysis, settings),
        gussets=with_base_checks(joined.gussets, bases, settings),
    )

    braces, gussets = placed_results(building, demands, requests, places, designs, settings)
    joints = with_joint_marks(joined.joints, {gusset.id: gusset.status == "pass" for gusset in gussets})
    warnings = (
        *joined.warnings,
        *analysis.warnings,
        *unplated,
        *building.warnings,
        *demands.warnings,
        *_grade_warnings(designs.joints, settings),
    )
    bases = marked_bases(bases, braces)
    return Results(
        building,
        settings,
        braces,
        gussets,
        analysis,
        warnings,
        holds=(*analysis.holds, *apex_holds(braces, settings), *base_holds(bases, settings)),
        joints=joints,
        bases=bases,
    )


def _grade_warnings(joints: Mapping[str, Joint], settings: Settings) -> list[str]:
    members = {m.guid: m for joint in joints.values() for m in (joint.beam, joint.column) if m and joint}
    unknown = [member for member in members.values() if find_steel(member.grade, settings) is None]
    if not unknown:
        return []
    named = sorted({member.grade for member in unknown if member.grade})
    return [
        f"{len(unknown)} of the beams and columns at gussets have no steel grade that we know"
        + (f" (the model says {', '.join(map(repr, named[:3]))})" if named else "")
        + f", so they are taken as {steel_for(settings, 'member').name}. Set steels.member in the project "
        "file to change that."
    ]
