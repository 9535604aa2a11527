"""An end whose flanges are groove-welded to the column: a welded corner's beam, or a stub."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from brbdetail.calc.check import Check, all_pass, detailing_rule
from brbdetail.calc.clause import cite
from brbdetail.calc.terms import (
    FORCE,
    LENGTH,
    MOMENT,
    NUMBER,
    STRESS,
    constant,
    given,
    greatest,
    hypot,
    least,
    step,
    tracing,
)
from brbdetail.designer.corners import shear_tab
from brbdetail.designer.corners.beam_end import BeamEnd, EndLoad, envelope, flange_force, worst_of_each
from brbdetail.designer.corners.fitting import K_AREA
from brbdetail.designer.corners.kind import EndConnection
from brbdetail.designer.model.bay import Support
from brbdetail.designer.model.beam_joint import BeamCuts, BeamJointDesign, JointPlate, Ring, Tab
from brbdetail.designer.model.criteria import DesignCriteria, strengths
from brbdetail.formulas import beam_joints as formulas
from brbdetail.formulas.aisc import clauses, welds
from brbdetail.formulas.aisc import local as aisc

_SHARES = (0.0, 0.25, 0.5, 0.75, 1.0)
"""Of the shear and axial force, that a welded tab may take off the web."""
_LEAST_TAB = 30.0
_CURE = "use a deeper or heavier beam"
_EXPECTED = "The beam that sets the moment is the one that resists it, so its own steel counts R_y F_y."


def root_opening(criteria: DesignCriteria) -> float:
    """Of a groove weld that is made on site, on backing."""
    return 9.525 if criteria.stock.system == "us" else 10.0


def access_hole(criteria: DesignCriteria, beam: Support) -> tuple[float, float]:
    """Its length from the beam's end, and its height from the flange (AISC 360 J1.6)."""
    up, section = criteria.stock.round_up, beam.section
    height = max(min(section.web, 50.0), beam.root - section.flange, 19.0)
    return up(max(38.0, 1.5 * section.web) + section.flange / 2), up(height)


def welded_width(beam: Support, column: Support) -> float:
    """How much of a flange finds something to be welded to."""
    if column.face in ("box", "round"):
        return beam.section.width
    return sum(min(beam.section.width, column.flat + way * 2 * column.shift) for way in (1, -1)) / 2


class EndSection(NamedTuple):
    """The beam at the face, through its access holes."""

    flange: float
    """The design strength of one."""
    lever: float
    web: float
    """The design strength of the web and its doublers, along the beam."""
    depth: float
    shear: float


def end_section(
    criteria: DesignCriteria, beam: Support, column: Support, expected: bool, doubler: float = 0.0
) -> EndSection:
    section, (F_y, F_u) = beam.section, strengths(beam.steel, "b")
    d, t_w, t_f, _ = aisc.section_sizes(section)
    h_w = step("h_w", d - 2 * (t_f + given("h_a", access_hole(criteria, beam)[1], LENGTH, "access hole")))
    F = given("R_yb", beam.steel.Ry, NUMBER, beam.steel.name) * F_y if expected else F_y
    web = aisc.tension_yielding(h_w * t_w, F)
    shear = least(aisc.shear_yielding(d * t_w, F_y), aisc.shear_rupture(h_w * t_w, F_u))
    if doubler:
        area, plate = h_w * given("t_d", doubler, LENGTH, "doublers"), strengths(criteria.plate, "d")
        web += aisc.tension_yielding(area, plate[0])
        shear += least(aisc.shear_yielding(area, plate[0]), aisc.shear_rupture(area, plate[1]))
    b_f = given("b_f", welded_width(beam, column), LENGTH, "welded width of a flange")
    return EndSection(step("F_f", aisc.tension_yielding(b_f * t_f, F)), d - t_f, web, h_w, step("V_c", shear))


def _section(end: BeamEnd, loads: tuple[EndLoad, ...]) -> EndSection:
    doubler = sum(d.z[1] - d.z[0] for d in end.web_doublers if d.butts)
    return end_section(end.criteria, end.beam, end.column, any(load.sway for load in loads), doubler)


def _section_checks(section: EndSection, load: EndLoad, share: float | None) -> Iterator[Check]:
    """The tab takes this `share` of the shear and axial force. With None, the web is bolted to it."""
    N, V, N_w = load.axial, load.shear, 0.0
    if share is not None:
        if share:
            left = 1 - given("k_p", share, NUMBER, "the welded tab's share")
            N, V = left * N, left * V
        source = cite(aisc.shear_yielding, aisc.shear_rupture)
        title = "Shear in the beam's web between its access holes"
        yield Check("joint-shear", title, source, V, section.shear, FORCE, cure=_CURE)
        N_w = formulas.web_axial_strength(section.web, V, section.shear)
    source, capacity = cite(aisc.tension_yielding), N_w + 2 * section.flange
    yield Check("joint-axial", "Axial force at the beam's end", source, N, capacity, FORCE, cure=_CURE)
    M_c = formulas.end_moment_strength(section.flange, section.lever, N_w, section.depth, N)
    if load.sway:
        title, source = "Moment on the beam and its gussets together", cite(formulas.expected_moment)
        capacity, cure = M_c + load.by_gussets, f'{_CURE}, or gusset.corner = "stub"'
        yield Check("joint-moment", title, source, load.sway, capacity, MOMENT, cure=cure, ours=_EXPECTED)
    elif load.moment:
        yield Check(
            "joint-moment", "Moment at the column's face", source, load.moment, M_c, MOMENT, cure=_CURE
        )


def _welded_tab_checks(
    end: BeamEnd, plate: JointPlate, leg: float, load: EndLoad, share: float
) -> Iterator[Check]:
    criteria, (start, far, _, top) = end.criteria, plate.outline
    k = given("k_p", share, NUMBER, "the welded tab's share")
    h = given("h_p", top[1] - start[1], LENGTH, "height of the tab")
    t, V, N = given("t_p", plate.thickness, LENGTH, "shear tab"), k * load.shear, k * load.axial
    stress = aisc.effective_stress(V, N, 0 * V * h, h, t)
    capacity, source = aisc.design_yield_stress(strengths(criteria.plate, "p")[0]), clauses.ELEMENT_TENSION
    yield Check("joint-tab-gross", "Yielding of the tab", source, stress, capacity, STRESS, cure=_CURE)
    lap = far[0] - start[0] - root_opening(criteria) - access_hole(criteria, end.beam)[0]
    L, R = given("L_p", lap, LENGTH, "the tab, past the access holes"), step("R_p", hypot(V, N))
    w = given("T_p", leg, LENGTH, "fillets on three edges")
    capacity, source = welds.fillet_strength(w, h + 2 * L, criteria.electrode()), cite(welds.fillet_strength)
    yield Check(
        "joint-tab-weld", "Fillets of the tab to the beam's web", source, R, capacity, FORCE, cure=_CURE
    )
    t_w = given("t_w", end.beam.section.web, LENGTH, f"web of {end.beam.section.name}")
    F_y, F_u = strengths(end.beam.steel, "b")
    capacity = least(
        aisc.block_shear(2 * L * t_w, 2 * L * t_w, h * t_w, F_y, F_u),
        aisc.block_shear(h * t_w, h * t_w, 2 * L * t_w, F_y, F_u),
    )
    title = "Block shear of the web round the tab"
    yield Check("joint-web-block", title, cite(aisc.block_shear), R, capacity, FORCE, cure=_CURE)


def _checks(
    end: BeamEnd, section: EndSection, loads: tuple[EndLoad, ...], tab: Tab | None, share: float | None
) -> tuple[Check, ...]:
    found = [check for load in loads for check in _section_checks(section, load, share)]
    if tab and share:
        found += _welded_tab_checks(end, tab.plate, tab.web_fillet, max(loads, key=_resultant), share)
    return worst_of_each(found)


def _resultant(load: EndLoad) -> float:
    return math.hypot(load.axial, math.sqrt(3) * load.shear)


def _erection_tab(end: BeamEnd, face: float, size: tuple[float, float, float], on_site: bool) -> Tab:
    """It backs the web's groove weld. On site, two bolts hold the beam until it is welded: smaller ones
    on a shallow beam, then one, and then none."""
    criteria, (length, height, _) = end.criteria, size
    plate, usual = shear_tab.tab_plate(end, face, size, None), shear_tab.usual_bolts(criteria)
    for rows, bolt in product((2, 1), usual) if on_site else ():
        pitch, edge = shear_tab.bolt_pitch(criteria.stock, bolt), max(bolt.min_edge, bolt.wrench_radius)
        along = shear_tab.set_back(criteria) + criteria.stock.round_up(2 * bolt.diameter) + bolt.min_edge
        if (rows - 1) * pitch + 2 * edge <= height and along <= length:
            pitch = max(pitch, -criteria.stock.round_up(max(-height / 2, 2 * edge - height)))
            return shear_tab.drilled(end, plate, bolt, rows, 1, pitch)
    return shear_tab.drilled(end, plate, usual[0], 0, 0, 0.0)


def _fit_checks(end: BeamEnd, tab: Tab) -> Iterator[Check]:
    start, far, _, top = tab.plate.outline
    sizes = constant(_LEAST_TAB, LENGTH), given("h_p", top[1] - start[1], LENGTH, "height of the tab")
    yield detailing_rule("joint-tab-height", "The tab fits between the flanges", "Detailing", *sizes, _CURE)
    room = min((gusset.room for gusset in end.gussets), default=math.inf)
    if math.isfinite(room):
        sizes = (
            given("L_need", far[0] + tab.web_fillet, LENGTH, "from the work point"),
            given("L_room", room, LENGTH, "to the beam's first stiffener"),
        )
        title, cure = "The tab stops short of the beam's stiffeners", "fix a longer Lh in the schedule"
        yield detailing_rule("joint-tab-length", title, "Detailing", *sizes, cure)


def _welded_tab(end: BeamEnd, face: float, load: EndLoad, share: float, on_site: bool) -> Tab:
    """The smallest that takes its `share`, or else the largest.

    Its fillets keep off the k-areas, and leave room for a torch past the flange.
    """
    criteria, stock = end.criteria, end.criteria.stock
    hole = access_hole(criteria, end.beam)
    clear = end.beam.section.depth - 2 * (end.beam.section.flange + hole[1])
    shortest = stock.round_up(root_opening(criteria) + hole[0] + 2 * criteria.inch + 10)
    longest = max(end.beam.section.depth, 12 * criteria.inch)
    room = -stock.round_up(-min([longest, *(gusset.room - face - criteria.inch for gusset in end.gussets)]))
    lengths = [shortest + n * criteria.inch for n in range(math.ceil((room - shortest) / criteria.inch))]
    lengths.append(max(room, shortest))
    past_flange = max(0.2 * end.beam.section.width, end.beam.root - end.beam.section.flange + K_AREA)
    reach = min(past_flange - hole[1], clear / 5)
    plates = [t for t in stock.plates if 9.5 <= t <= 51] or stock.plates[-1:]
    if not share:
        tab = _erection_tab(end, face, (shortest, -stock.round_up(-clear), plates[0]), on_site)
        seam = replace(tab.plate.seams[0], fillet=criteria.least_fillet(plates[0]), both_faces=False)
        return replace(tab, plate=replace(tab.plate, seams=(seam,)))

    def passes(size: tuple[float, float, float], leg: float) -> bool:
        return all_pass(_welded_tab_checks(end, shear_tab.tab_plate(end, face, size, None), leg, load, share))

    for t in plates:
        most = min(aisc.maximum_edge_fillet(t, stock.system), 16.0) + 1e-6
        leg = max((w for w in stock.fillets if w <= most), default=stock.fillets[0])
        height = -stock.round_up(2 * max(leg, reach) - clear)
        if passes(size := (lengths[-1], height, t), leg):
            size = next((length, height, t) for length in lengths if passes((length, height, t), leg))
            break
    least_leg = criteria.least_fillet(min(t, end.beam.section.web))
    leg = next((w for w in stock.fillets if least_leg <= w < leg and passes(size, w)), leg)
    return replace(_erection_tab(end, face, size, on_site), web_fillet=leg)


def _welded_web(
    end: BeamEnd, section: EndSection, face: float, loads: tuple[EndLoad, ...], on_site: bool
) -> tuple[Tab | None, float]:
    """The tab, and the least share of the forces that it must take."""
    load = max(loads, key=_resultant)
    share = next((k for k in _SHARES if all(all_pass(_section_checks(section, f, k)) for f in loads)), 1.0)
    return _welded_tab(end, face, load, share, on_site) if share or on_site else None, share


def _copes(end: BeamEnd, start: float, back: float) -> tuple[Ring, ...]:
    """The two access holes, joined by the web's set-back if it has one. Their far ends are rounded."""
    length, height = access_hole(end.criteria, end.beam)
    outer = (end.beam.offset - end.beam.section.flange) * math.hypot(1, end.slope)
    turns = [n * math.pi / 6 for n in range(7)]
    arc = [
        (start + length + height / 2 * (math.sin(a) - 1), outer + height / 2 * (math.cos(a) - 1))
        for a in turns
    ]
    top = [(start, outer), *arc, (start + back, outer - height)]
    bottom = [(u, -v) for u, v in reversed(top)]
    rings = [top + bottom] if back else [top, bottom]
    return tuple(tuple((u, v + u * end.slope) for u, v in reversed(ring)) for ring in rings)


def connect(end: BeamEnd, face: float, loads: tuple[EndLoad, ...], on_site: bool) -> EndConnection:
    """On site the web is only bolted, if the flanges can carry all but the shear and its tab has room."""
    criteria, plain = end.criteria, tuple(EndLoad(*map(float, load)) for load in loads)
    section = _section(end, loads)
    untraced = EndSection(*map(float, section))
    with tracing(False):
        alone = (check for load in plain for check in _section_checks(untraced, load, None))
        flanges_do, room = on_site and not end.web_doublers and all_pass(alone), untraced.depth
    shear, nil = max(load.shear for load in loads), given("N", 0.0, FORCE, "the flanges take it")
    bolted = shear_tab.bolted_tab(end, face, room, shear, nil, hinged=False) if flanges_do else None
    if bolted and not all_pass(_fit_checks(end, bolted[0])):
        bolted = None
    tab: Tab | None
    if bolted:
        tab, checks = bolted[0], _checks(end, section, loads, None, None) + bolted[1]
    else:
        with tracing(False):
            tab, share = _welded_web(end, untraced, face, plain, on_site)
        checks = _checks(end, section, loads, tab, share)
    start = face + root_opening(criteria) * on_site
    back = face + shear_tab.set_back(criteria) - start if bolted else 0.0
    cuts = BeamCuts(start, _copes(end, start, back), tab.plate.holes if tab else (), bevelled=True)
    design = BeamJointDesign(
        "",
        end.kind,
        envelope(end, loads),
        end.beam.section,
        criteria.plate,
        face=face,
        slope=end.slope,
        cuts=cuts,
        beam_steel=end.beam.steel.name,
        flange_welds=welded_width(end.beam, end.column),
        web_weld=None if bolted else (face * end.slope - room / 2, face * end.slope + room / 2),
        tab=tab,
        checks=(*checks, *(_fit_checks(end, tab) if tab else ())),
    )
    faces = (*shear_tab.web_faces(end), *(shear_tab.landing_faces(tab) if tab else ()))
    pull = step("P_w", greatest(flange_force(end, loads) - section.flange, 0))
    return EndConnection(design, loads, True, pull, (min(faces), max(faces)))
