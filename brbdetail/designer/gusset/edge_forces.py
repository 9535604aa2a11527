"""The forces on a gusset's welded edges, the plate's strength there, and the welds."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from brbdetail.analysis.sections import weak_modulus
from brbdetail.calc.check import Check
from brbdetail.calc.clause import cite
from brbdetail.calc.terms import (
    ANGLE,
    AREA,
    FORCE,
    INERTIA,
    LENGTH,
    MODULUS,
    NUMBER,
    STRESS,
    cos,
    given,
    greatest,
    least,
    sin,
    step,
)
from brbdetail.designer.brace.core import CoreSection
from brbdetail.designer.geometry.gusset_outline import Wing
from brbdetail.designer.model.bay import EndGeometry, Neighbours, Support
from brbdetail.designer.model.criteria import DesignCriteria, strengths
from brbdetail.formulas import beam_joints, bod
from brbdetail.formulas.aisc import local as aisc
from brbdetail.formulas.aisc import welds
from brbdetail.formulas.bod import EdgeForces
from brbdetail.project.dimensions import dimension

THICKEST_FILLETED = 20.0
"""A thicker gusset gets complete-penetration welds (BOD section 2)."""
_EDGE_STATES = "von Mises stress", "tensile rupture", "shear rupture"


class Load(NamedTuple):
    """One case on one edge. `normal` is positive in tension, and `moment` is about the edge's middle."""

    shear: float
    normal: float
    moment: float = 0.0


class Edge(NamedTuple):
    to: Literal["beam", "column", "base plate"]
    support: Support | None
    length: float
    loads: tuple[Load, ...]
    sway_shear: float = 0.0
    """In a beam at the column's face, when frame action and the brace act together."""

    @property
    def worst(self) -> Load:
        return max(
            self.loads, key=lambda f: (abs(f.normal) + 4 * abs(f.moment) / self.length) ** 2 + 3 * f.shear**2
        )


class Forces(NamedTuple):
    edges: tuple[Edge, ...]
    values: dict[str, float]
    """By their names in GussetValues."""


class FrameAction(NamedTuple):
    H_FA: float = 0.0
    V_FA: float = 0.0
    V_beam: float = 0.0


def beam_axial_check(wing: Wing, core: CoreSection, beam: Support) -> Check:
    P_r = bod.beam_axial_force(core.P_max, given("φ_b", wing.site.angle, ANGLE, "brace to the horizontal"))
    area = given("A_b", beam.section.area, AREA, f"area of {beam.section.name}")
    return Check(
        "beam-axial",
        "The beam can carry the brace's force",
        cite(bod.reduced_moment, bod.beam_axial_force),
        P_r,
        step("P_n", strengths(beam.steel, "b")[0] * area, cite(bod.reduced_moment)),
        FORCE,
        cure="use a heavier beam or a weaker brace",
        ours="Past this load Eq 12 turns negative, and frame action would seem to relieve the gusset.",
    )


def _expected_moment(member: Support, part: str) -> float:
    section = member.section
    Z = given(
        f"Z_{part}",
        weak_modulus(section) if member.face == "web" else section.Zx,
        MODULUS,
        f"of {section.name}",
    )
    R_y = given(f"R_y{part}", member.steel.Ry, NUMBER, member.steel.name)
    return beam_joints.expected_moment(R_y, strengths(member.steel, part)[0], Z)


def sway_moment(site: EndGeometry) -> float:
    """The beam's expected moment, or the column's if that is less. Above a splice the column's is unknown."""
    assert site.beam and site.column
    beam = _expected_moment(site.beam, "b")
    lengths = 2 if site.column_behind > site.beam.section.depth else 1
    moment = beam if site.step else least(beam, lengths * _expected_moment(site.column, "c"))
    return step("M_j", moment, cite(beam_joints.expected_moment))


def frame_action(
    wing: Wing, core: CoreSection, t_g: float, others: Neighbours, most: float | None = None
) -> FrameAction:
    """`most` limits the beam's expected moment to what its column can deliver."""
    beam = wing.site.beam
    assert beam is not None
    section, axial, F_y = beam.section, beam_axial_check(wing, core, beam), strengths(beam.steel, "b")[0]
    name, R_y = section.name, given("R_yb", beam.steel.Ry, NUMBER, beam.steel.name)
    Z_b = given("Z_b", section.Zx, MODULUS, f"plastic modulus of {name}")
    M_r = bod.reduced_moment(axial.demand, axial.capacity, step("M_n", F_y * Z_b, cite(bod.reduced_moment)))
    if most is not None and R_y * M_r > most:
        M_r = step("M'_r", most / R_y, note="what the column can deliver")
    L_h, L_v = dimension("Lh", wing.L_h), dimension("Lv", wing.L_v)
    span = given("L_face", wing.site.span, LENGTH, "beam between column faces")
    near = (
        greatest(L_h, given("L_h,near", others.near, LENGTH, "gusset on the beam's other side"))
        if others.near
        else L_h
    )
    far = given("L_h,far", others.far, LENGTH, "gusset at the beam's other end")
    d_b, t_w, t_f, _ = aisc.section_sizes(section)
    L_clear = step("L_clear", greatest(span - near - far, d_b), bod.CLEAR_SPAN)
    V_beam = bod.beam_shear(R_y, F_y, M_r, L_clear, 2 * t_w if beam.face == "box" else t_w, d_b, t_f)
    I_b = given("I_b", section.Ix, INERTIA, f"inertia of {name}")
    return FrameAction(*bod.frame_action(V_beam, d_b, I_b, span, L_h, L_v, dimension("tg", t_g)), V_beam)


def corner_forces(
    wing: Wing, core: CoreSection, action: FrameAction | None, clips: tuple[float, float] = (0.0, 0.0)
) -> Forces:
    """At a corner or a base: the brace in compression and in tension, with any frame action and without it.

    `clips` are the lengths that the edges on the beam and on the column lose at the heel.
    """
    site, beta = wing.site, given("β", core.P_max / core.T_max, NUMBER, "compression")
    angle = given("φ_b", site.angle, ANGLE, "brace to the horizontal")
    slope = given("γ", site.slope, ANGLE, "slope of the beam")
    e_b, e_c = dimension("eb", wing.beam_level(0)), dimension("ec", wing.column_face)
    L_h, L_v = dimension("Lh", wing.L_h), dimension("Lv", wing.L_v)
    u = bod.uniform_forces(core.P_max, angle, e_b, e_c, L_h, L_v, slope)
    H_FA, V_FA, V_beam = action or FrameAction()
    values = {"Huc": u.H_uc, "Vuc": u.V_uc, "Hub": u.H_ub, "Vub": u.V_ub, "HFA": H_FA, "VFA": V_FA}
    if site.slope:
        along = step("H'_ub", u.H_ub * cos(slope) + u.V_ub * sin(slope), note="along the beam")
        u = u._replace(
            H_ub=along, V_ub=step("V'_ub", u.V_ub * cos(slope) - u.H_ub * sin(slope), note="square to it")
        )

    def alone(shear: float, normal: float) -> tuple[EdgeForces, ...]:
        return EdgeForces(shear, -normal), EdgeForces(shear / beta, normal / beta)

    beam, column, sway = alone(u.H_ub, u.V_ub), alone(u.V_uc, u.H_uc), u.V_ub
    if action:
        on_beam, on_column = bod.combined_forces(H_FA, V_FA, u, beta)
        beam, column = (*on_beam, *beam), (*on_column, *column)
        sway = step("V_face", V_beam + u.V_ub - V_FA, note="in the beam at the column's face")
    if any(clips):
        L_h = step("L_wb", greatest(L_h - given("c_h", clips[0], LENGTH, "cut from the heel"), L_h / 10))
        L_v = step("L_wc", greatest(L_v - given("c_v", clips[1], LENGTH, "cut from the heel"), L_v / 10))
    edges = (
        Edge("beam" if site.beam else "base plate", site.beam, L_h, tuple(Load(*f) for f in beam), sway),
        Edge("column", site.column, L_v, tuple(Load(*f) for f in column)),
    )
    return Forces(edges, values)


def middle_forces(wings: tuple[Wing, ...], cores: tuple[CoreSection, ...]) -> Forces:
    """Both braces, for both directions of sway."""
    left, right = wings
    angles = [
        given(f"φ_b,{n}", wing.site.angle - wing.site.slope, ANGLE, "brace to the beam")
        for n, wing in enumerate(wings, 1)
    ]
    forces = [
        given(f"{name}_max,{n}", force, FORCE, f"brace {n}")
        for n, core in enumerate(cores, 1)
        for name, force in (("P", core.P_max), ("T", core.T_max))
    ]
    middle = (
        sum(
            w.site.flip * (w.corners[1][0] * cos(w.site.slope) + w.corners[1][1] * sin(w.site.slope))
            for w in wings
        )
        / 2
    )
    offset = given("x_m", round(middle, 6), LENGTH, "work point to the middle of the edge")
    e_b = dimension("eb", left.beam_face)
    cases = (
        bod.middle_forces(forces[0], angles[0], -forces[3], angles[1], e_b, offset, "1"),
        bod.middle_forces(-forces[1], angles[0], forces[2], angles[1], e_b, offset, "2"),
    )
    edge = Edge(
        "beam",
        left.site.beam,
        dimension("Lh", left.L_h + right.L_h),
        tuple(Load(H, -V, M) for H, V, M in cases),
    )
    worst = edge.worst
    return Forces((edge,), {"Hb": abs(worst.shear), "Vb": -worst.normal, "Mb": abs(worst.moment)})


def plate_checks(
    criteria: DesignCriteria, edge: Edge, t_g: float, w_eff: float, t_sf: float
) -> Iterator[Check]:
    """DCR-7-1 to 7-3 on the beam's side, and 7-4 to 7-6 on the column's."""
    t, (F_y, F_u) = dimension("tg", t_g), strengths(criteria.plate, "g")
    if any(load.moment for load in edge.loads):
        stresses = [bod.middle_stresses(f.shear, -f.normal, f.moment, edge.length, t) for f in edge.loads]
        cases = [(shear, tension, max(tension, compression)) for shear, tension, compression in stresses]
        sources = "44", "49", "52"
    else:
        credit = given("w_sf,eff", w_eff, LENGTH, "edge stiffener that counts, up to 2.5 t_g")
        area = bod.edge_area(edge.length, t, credit, dimension("tsf", t_sf))
        cases = [(abs(f.shear) / area, f.normal / area, f.normal / area) for f in edge.loads]
        sources = ("42", "45, 46", "50") if edge.to == "column" else ("43", "47, 48", "51")
    first, cure = 4 if edge.to == "column" else 1, "thicken the gusset"
    shear, _, normal = max(cases, key=lambda case: case[2] ** 2 + 3 * case[0] ** 2)
    tension = max(case[1] for case in cases)
    demands = (
        bod.von_mises(normal, shear),
        tension if tension > 0 else greatest(tension, 0),
        max(case[0] for case in cases),
    )
    rows = zip(_EDGE_STATES, demands, bod.edge_strengths(F_y, F_u), sources, strict=True)
    for n, (what, demand, capacity, source) in enumerate(rows):
        title = f"Gusset at the {edge.to}: {what}"
        yield Check(
            f"DCR-7-{first + n}",
            title,
            bod.equation(source),
            demand or abs(demand),
            capacity,
            STRESS,
            cure=cure,
        )


def _weld_check(criteria: DesignCriteria, edge: Edge, leg: float) -> Check:
    w, F_exx, found = given("T", leg, LENGTH, f"fillets to the {edge.to}"), criteria.electrode(), []
    for load in edge.loads:
        if load.moment:
            force, capacity = welds.weld_line(*load, edge.length, w, F_exx)
            found.append((bod.DUCTILITY * force, capacity))
        else:
            force, angle = bod.edge_weld_demand(EdgeForces(load.shear, load.normal))
            found.append((force, welds.fillet_strength(w, 2 * edge.length, F_exx, angle)))
    demand, capacity = max(found, key=lambda pair: pair[0] / pair[1])
    bent = any(load.moment for load in edge.loads)
    return Check(
        f"{edge.to.split()[0]}-weld",
        f"Fillets of the gusset to the {edge.to}",
        bod.BENT_WELD if bent else bod.COLUMN_WELD if edge.to == "column" else bod.BEAM_WELD,
        demand,
        capacity,
        FORCE,
        cure="enlarge the fillets",
        ours="The factor 1.25 of Eq 25 is applied here too, as Sabelli does." if bent else "",
    )


def edge_weld(criteria: DesignCriteria, edge: Edge, t_g: float) -> tuple[float | None, tuple[Check, ...]]:
    """The smallest fillets that will do, or None for a complete-penetration weld, which matches the plate.

    Fillets are never larger than those that develop the plate.
    """
    if t_g > THICKEST_FILLETED:
        return None, ()
    need = _weld_check(criteria, edge, 1.0).ratio
    leg = criteria.fillet_of(max(need + 1e-5, criteria.least_fillet(t_g)))
    largest = max(criteria.developing_fillet(t_g), criteria.least_fillet(t_g))
    return (leg, (_weld_check(criteria, edge, leg),)) if need < leg <= largest else (None, ())
