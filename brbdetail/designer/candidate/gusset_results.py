"""Turns a chosen gusset into its design, with its welds and every check on it."""

from dataclasses import replace

from brbdetail.calc.check import Check, in_report_order
from brbdetail.designer.candidate.brace import BraceCandidate
from brbdetail.designer.candidate.erection import ErectionPlan
from brbdetail.designer.gusset.gusset import Gusset
from brbdetail.designer.gusset.plate import place_stiffener
from brbdetail.designer.model.gusset_design import (
    BeamBracing,
    GussetDesign,
    GussetValues,
    Interface,
    Stiffener,
)
from brbdetail.designer.stability import advisory
from brbdetail.project.catalogue.materials import Tube


def _interfaces(gusset: Gusset) -> tuple[tuple[Interface, ...], list[Check]]:
    found: list[Interface] = []
    checks: list[Check] = []
    wing, first = gusset.wings[-1], gusset.wings[0]
    heel, toe, _, _, top = map(wing.site.place, wing.corners)
    lines = [(first.site.place(first.corners[1]), toe)] if gusset.middle else [(heel, toe), (heel, top)]
    for edge, line in zip(gusset.forces.edges, lines, strict=True):
        leg, weld_checks = gusset.edge_weld(edge)
        found.append(Interface(edge.to, *line, leg, *(abs(float(force)) for force in edge.worst)))
        checks += weld_checks
    return tuple(found), checks


def gusset_design(gusset: Gusset, held: list[tuple[BraceCandidate, Tube, int, ErectionPlan]]) -> GussetDesign:
    """`held` gives each wing's brace, its casing, which of its ends is here, and how it goes in."""
    loose = any(plan == ErectionPlan(end, None) for _, _, end, plan in held)
    in_way: list[Stiffener | None] = [
        gusset.plate.edge_stiffeners[i][plan.side]
        for i, (_, _, end, plan) in enumerate(held)
        if plan.end == end and plan.side is not None
    ]
    stiffeners = tuple(
        place_stiffener(gusset.wings[i], replace(stiffener, field=any(stiffener is s for s in in_way)))
        for i, stiffener in (*gusset.plate.own_stiffeners, *gusset.member_stiffeners)
    )
    wing = gusset.wings[-1]
    holes = tuple(
        (*own.site.place(own.along(own.L_e + along, across)), brace.end.lap.hole)
        for own, (brace, *_) in zip(gusset.wings, held, strict=True)
        for along, across in brace.end.lap.holes
    )
    edges, weld_checks = _interfaces(gusset)
    own = [stiffener for _, stiffener in gusset.plate.own_stiffeners]
    values = GussetValues(
        tg=gusset.t_g,
        Lh=sum(w.L_h for w in gusset.wings),
        Lv=max(w.L_v for w in gusset.wings),
        eb=wing.beam_level(0),
        ec=wing.column_face,
        tsf=own[0].thickness if own else 0.0,
        wsf=own[0].width if own else 0.0,
        mass=float(gusset.mass),
        **gusset.forces.values,
    )
    bracing = None
    if gusset.middle:
        needs = [
            advisory.beam_bracing(brace.assembly(tube), brace.gusset_end(end)) for brace, tube, end, _ in held
        ]
        bracing = BeamBracing(
            *(max(values) for values in zip(*(vars(need).values() for need in needs), strict=True))
        )
    design = GussetDesign(
        "",
        wing.site.kind,
        gusset.outline,
        holes,
        gusset.criteria.plate,
        values,
        edges,
        stiffeners,
        tuple(replace(p, outline=tuple(map(wing.site.place, p.outline))) for p in gusset.member_plates),
        in_report_order((*gusset.checks(), *gusset.site_checks(), *weld_checks)),
        loose,
        bracing,
    )
    return gusset.completed(design)
