"""Turns a chosen brace into its design, with every check on it and on its ends."""

import math
from dataclasses import replace
from typing import Any

from brbdetail.calc.check import in_report_order
from brbdetail.designer.brace import casing, core
from brbdetail.designer.candidate.brace import BraceCandidate
from brbdetail.designer.candidate.erection import ErectionPlan, erection_steps
from brbdetail.designer.geometry.gusset_outline import Wing
from brbdetail.designer.model.brace_design import BraceDesign, BraceValues, EndDesign, EndValues
from brbdetail.designer.stability import advisory
from brbdetail.designer.stability import checks as stability
from brbdetail.formulas import bod
from brbdetail.project.catalogue.materials import Tube
from brbdetail.project.dimensions import dimension


def _end_design(brace: BraceCandidate, end: int) -> EndDesign:
    wing, (gusset, index), settings = brace.wings[end], brace.seats[end], brace.criteria.settings
    m, measured = wing.measures, brace.gusset_end(end)
    context = brace.theta_0, brace.lengths.L_BRB, settings
    springs = stability.end_values(measured, *context)
    checks = (
        *brace.plate_checks(end),
        *brace.neck_checks(end),
        gusset.plate.compactness_check(index),
        *advisory.advisory_end_checks(measured, float(brace.core.P_max), *context),
    )
    L_r = float(bod.buckling_length(*m.lengths))
    return EndDesign(
        EndValues(
            wing.L_e,
            brace.L_b(end),
            m.B_e,
            *m.lengths,
            L_r,
            springs.Kg,
            springs.Leg,
            m.L_yl,
            *m.c,
            springs.xig,
            springs.Ks,
        ),
        in_report_order(checks),
        **_lines_on(wing),
    )


def _lines_on(wing: Wing) -> dict[str, Any]:
    """What an `EndDesign` draws on its gusset."""
    m, place = wing.measures, wing.site.place
    return {
        "axis": place(wing.along(1)),
        "footprint": tuple(map(place, wing.outline(wing.L_e, wing.footprint.length, wing.footprint.width))),
        "whitmore": (place(m.whitmore[0]), place(m.whitmore[1])),
        "critical_lines": tuple((place(a), place(b)) for a, b in m.critical_lines),
        "yield_line": tuple(map(place, m.yield_line)),
    }


def mirror_image(design: BraceDesign, twin: BraceCandidate) -> BraceDesign:
    """The other leg of a symmetrical pair has the same values and checks, on its own wings."""
    lower, upper = (
        replace(end, **_lines_on(wing)) for end, wing in zip(design.ends, twin.wings, strict=True)
    )
    return replace(design, ends=(lower, upper))


def brace_design(
    brace: BraceCandidate, tube: Tube, plan: ErectionPlan, stiffener_in_way: bool
) -> BraceDesign:
    section, joint, lengths, criteria, L_wp = (
        brace.core,
        brace.joint,
        brace.lengths,
        brace.criteria,
        brace.leg.length,
    )
    model, contacts = brace.stability_model(tube), brace.contacts(tube)
    springs = stability.brace_values(model)
    K_eff, Q = core.stiffness(section, joint, lengths, L_wp)
    values = BraceValues(
        Py=section.P_y,
        Pmax=section.P_max,
        Tmax=section.T_max,
        angle=math.degrees(brace.angle),
        Ac=section.A_c,
        Aj=joint.A_j,
        At=bod.transition_area(section.A_c, joint.A_j),
        tc=section.t_c,
        tj=section.t_j,
        Bc=section.B_c,
        Dc=section.D_c,
        Bj=joint.B_j,
        Dj=joint.D_j,
        Iyj=joint.I,
        Ic=model.assembly.neck.I_c,
        Isc=casing.tube_inertia(tube),
        Lwp=L_wp,
        LBRB=lengths.L_BRB,
        Lsc=lengths.L_sc,
        Lc=lengths.L_c,
        Lt=lengths.L_t,
        Lx=lengths.L_x,
        Ln=lengths.L_n,
        delta=lengths.delta,
        Lw=brace.end.L_w,
        Tw=brace.end.T_w,
        Keff=K_eff,
        Q=Q,
        alpha=bod.length_ratio(dimension("Lc", lengths.L_c), dimension("Lwp", L_wp)),
        strain=brace.strain,
        gap=brace.gaps[0],
        gapD=brace.gaps[1],
        fm=criteria.settings.brace.mortar_strength,
        Tcp=contacts.cap_weld,
        hk=contacts.key_height,
        drift=brace.stroke.drift,
        drift_capacity=brace.stroke.drift_capacity(),
        mass=float(brace.mass(tube)),
        **springs._asdict(),
    )
    checks = (*brace.own_checks(model), *advisory.advisory_brace_checks(model))
    request = criteria.request
    return BraceDesign(
        type="",
        connection=request.connection,
        steel=request.steel,
        casing=tube,
        casing_steel=criteria.casing_steel,
        slot=brace.end.slot,
        rib_weld=brace.rib_weld,
        lap=brace.end.lap,
        fittings=brace.end.fittings,
        values=values,
        ends=(_end_design(brace, 0), _end_design(brace, 1)),
        checks=in_report_order(checks),
        erection=erection_steps(brace, plan, stiffener_in_way),
    )
