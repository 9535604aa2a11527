"""What is reported but sizes nothing: older criteria, fatigue, and the bracing that an apex needs."""

from collections.abc import Iterator

from brbdetail.calc.check import Check
from brbdetail.calc.clause import Edition, cite
from brbdetail.calc.terms import FORCE, LENGTH, MODULUS, NUMBER, STRESS, given, least, sqrt, step
from brbdetail.designer.model.gusset_design import BeamBracing
from brbdetail.designer.stability import springs_and_hinges as parts
from brbdetail.designer.stability.checks import gusset_imperfection
from brbdetail.designer.stability.inputs import BraceModel, GussetEnd
from brbdetail.designer.stability.model import StabilityModel, torsional_bracing
from brbdetail.formulas import fatigue, nlyl, nzs3404, takeuchi
from brbdetail.formulas.aisc import clauses, local, seismic
from brbdetail.formulas.aisc.members import brace_spacing_limit
from brbdetail.formulas.common import modulus
from brbdetail.formulas.zaboli import strength as thesis
from brbdetail.project.dimensions import dimension
from brbdetail.project.settings import Settings

INTERPRETATIONS = (
    "The thesis's imperfections (Eq 4.2 and 4.3) are applied as angles, as NLYL Eq 3 to 7 give them, unless "
    "the project asks for the literal offsets.",
    "The thesis's checks use elastic section moduli and no resistance factor; NLYL's use plastic moduli and "
    "φ = 0.9; Takeuchi's use plastic moduli and no resistance factor. The neck's strength is R_y F_y, "
    "but NLYL Eq 30 uses F_u where both gussets are stiffened.",
    "The beam, column or base behind a gusset is a spring in series with it, in all three methods. The "
    "spring is ours, fitted to shell models, and no physical test covers it. It counts no doubler, member "
    "stiffener or slab, and no axial force in the members. The casing's bow, L_sc/1000, is added to x_in.",
    "The hinge beyond the gusset is the weakest of the neck, the slotted core plate or lugs, and the casing, "
    "each with its own axial force and lever. The imperfections act on the neck as the stretched core draws "
    "it out, and include the play of a pin's lugs.",
    "Where a brace's two gussets differ, the thesis's and NLYL's mechanisms take the weaker one's strength. "
    "The thesis's mean of their springs (Eq 4.73) can overstate the critical load when the neck is soft; "
    "Takeuchi's limits use the softer spring.",
    "An edge stiffener adds no more moment than a yield line √2 z_s long, since the plate can fold past its "
    "free end, and none if that end is further than √2 z_s from the brace. It adds no more stiffness than "
    "the plate between it and the brace can pass on. The thesis counts all of both. "
    "For NLYL a gusset is stiffened if, on its real members, it is twice as stiff as the bare plate.",
    "A beam with no column at the gusset twists between supports that are free to warp, in series with the "
    "gusset. Only torsional bracing that the project states is counted, and NLYL's k is 0.7 only if it meets "
    "NLYL Eq 33. In a two-storey X each gusset gets half of that stiffness.",
    "Every method assumes that the apex of a chevron or V cannot move out of the frame's plane. There, "
    "both connection zones are lengthened by half the apex's L_e, and the critical loads are lowered if the "
    "other leg's tension, as far as the beam lets it act, is less than 0.74 P_max.",
    "In NLYL Eq 9, a is L_1, c is c_1 and b is the longest of c_2, L_2 and L_3. Both of its modes use the "
    "shortest yield line. Its factor of 1.19 applies only as far as the stiffeners supply it.",
    "An insert shorter than twice the joint's width transfers the moment of NLYL's example 2 in a square "
    "casing, and none in a round one.",
    "Takeuchi's springs are those above, and no stiffer than ξκ_Rg = 1, the stiffest that he finds. His "
    "a_t + e is L_0/1000, his column curve is AISC's, and his drift moment counts the brace's flexibility.",
    "Takeuchi's N_lim2 is the least of his Eq 9, 15 and 16, with the thesis's plastic moment for the gusset.",
    "Casing bulging follows Takeuchi and Wada (2017) in outline. The wavelength and the wall's strength are "
    "our derivation, and have not been compared with tests.",
    "Fatigue takes Δε in thesis Eq 3.2 as the range of the core's mean strain. Local strains are higher, so "
    "it is no substitute for qualification tests.",
)


_COLUMN = "The codes' columns overestimate tested braces."
_LITERAL = "Read literally, the offsets are several times those measured, so this ratio is usually over 1."
_RIGID = "It takes the gussets as rigid."
_HOW_TO_READ = "It is a comparison only, and neither passes nor fails the brace."


def _advice(id: str, method: str, title: str, source: str, P_max: float, capacity: float, ours: str) -> Check:
    demand, ours = dimension("Pmax", P_max), f"{ours} {_HOW_TO_READ}"
    return Check(id, title, source, demand, capacity, FORCE, governs=False, method=method, ours=ours)


def advisory_end_checks(
    end: GussetEnd, P_max: float, theta_0: float, L_BRB: float, settings: Settings
) -> Iterator[Check]:
    """The two codes' equivalent columns, and GB with the literal offset."""
    t_g, F_y, phi = (
        dimension("tg", end.t_g),
        given("F_yg", end.F_y, STRESS, "gusset steel"),
        nlyl.resistance_factor(),
    )
    area, L_1 = dimension("Be", end.B_e) * t_g, dimension("L1", end.L_1)
    slenderness = step("λ_g", L_1 * sqrt(12) / t_g, "Thesis appendix C.2", "L_1 ÷ r")
    aisc = local.design_buckling_stress(F_y, 0.5 * slenderness) * area
    yield _advice(
        "AISC-GB",
        "AISC column",
        "Gusset as a column, K = 0.5",
        cite(clauses.ELEMENT_COMPRESSION, local.critical_stress),
        P_max,
        aisc,
        _COLUMN,
    )
    nzs = phi * nzs3404.gusset_stress(slenderness, F_y) * area
    yield _advice(
        "NZS-GB", "NZS 3404 column", "Gusset as a column, k_e = 0.7", "NZS 3404 6.3.3", P_max, nzs, _COLUMN
    )
    if settings.stability.imperfection != "offsets":
        gusset = parts.gusset(end, settings)
        x_ig = gusset_imperfection(gusset.L_eg, theta_0, L_BRB, settings, offsets=True)
        capacity = thesis.gusset_buckling(x_ig, gusset.N_crg, gusset.elastic)
        yield _advice(
            "GB-offset",
            "Zaboli, literal offsets",
            "Gusset buckling, literal offset",
            "Thesis Eq 4.2, 4.13",
            P_max,
            capacity,
            _LITERAL,
        )


def advisory_brace_checks(model: StabilityModel) -> Iterator[Check]:
    """The three criteria that put a pin at the casing's ends, the literal offsets, and fatigue."""
    assembly, settings, P = model.assembly, model.settings, model.assembly.P_max
    L_e = given("L_e", max(end.L_e for end in assembly.ends), LENGTH, "the longer end")
    capacity = takeuchi.tsai_nakamura(model.EI_c, L_e + model.L_c)
    yield _advice(
        "Tsai-Nakamura",
        "Tsai-Nakamura",
        "Connection as a cantilever",
        "Takeuchi section 3",
        P,
        capacity,
        _RIGID,
    )

    xi_1, xi_2, L_0 = model.zone_lengths
    capacity = takeuchi.koetaka(model.EI_c, takeuchi.longer_zone(xi_1, xi_2), L_0)
    yield _advice(
        "Koetaka",
        "Koetaka",
        "Fixed gussets, no moment at the casing's ends",
        "Takeuchi Eq 1",
        P,
        capacity,
        _RIGID,
    )

    lower, upper = model.gussets
    capacity = takeuchi.hikino(upper.K_end, xi_1, xi_2, L_0)
    capacity = min(capacity, takeuchi.hikino(lower.K_end, xi_2, xi_1, L_0))
    ours = (
        "K_R is the weaker end's gusset, in series with its members. It gives the necks no moment, so it is "
        "usually well over 1."
    )
    yield _advice(
        "Hikino",
        "Hikino",
        "Rigid bars, no moment at the casing's ends",
        "Takeuchi Eq 3, 4",
        P,
        capacity,
        ours,
    )

    if settings.stability.imperfection != "offsets":
        capacity = min(model.interactive_failure(offsets=True))
        title = "Brace and gussets fail together, literal offset"
        yield _advice(
            "BGF-offset", "Zaboli, literal offsets", title, "Thesis Eq 4.3, 4.48, 4.49", P, capacity, _LITERAL
        )
    yield from _fatigue_checks(assembly)


def _fatigue_checks(assembly: BraceModel) -> Iterator[Check]:
    yielding = step("ε_y", given("F_ye", assembly.neck.F_ye, STRESS, "R_y F_y") / modulus())
    design = step("ε_bm", dimension("strain", assembly.core.strain) / 2, clauses.LOADING_PROTOCOL)
    ours = "Δε is the range of the core's mean strain; local strains are higher."
    damage = step("D", fatigue.damage(fatigue.loading_protocol(yielding, design)), "Thesis Eq 3.1, 3.2")
    title = "Fatigue damage under the AISC 341 protocol"
    yield Check(
        "fatigue", title, "Thesis Eq 3.1, 3.2", damage, 1.0, NUMBER, governs=False, cure="", ours=ours
    )
    reached = fatigue.ductility_at_fracture(yielding, design)
    if reached > 0:  # a core that does not yield under the protocol has no ductility to count
        title = "Cumulative ductility before fracture"
        required = fatigue.REQUIRED_DUCTILITY
        yield Check(
            "ductility",
            title,
            clauses.LOADING_PROTOCOL,
            required,
            reached,
            NUMBER,
            governs=False,
            cure="",
            ours=ours,
        )


def beam_bracing(assembly: BraceModel, end: GussetEnd, edition: Edition = "AISC-16") -> BeamBracing:
    """What must hold the apex at `end`: a point brace for the beam, and one for the brace's end.

    AISC 341 F4.4a and D1.2a, with AISC 360 Eq A-6-7 and A-6-8 for the beam at its expected plastic moment,
    Eq A-6-3 and A-6-4 for the brace, and their sum by section 6.4. The torsion is NLYL Eq 33.
    """
    if end.beam is None:
        raise ValueError("Only a gusset on a beam with no column needs bracing.")
    section, F_ye = end.beam.section, given("F_yeb", end.beam.F_ye, STRESS, "R_y F_y of the beam")
    Z = given("Z_b", section.Zx, MODULUS, f"plastic modulus of {section.name}")
    h_o = given("h_o", section.depth - section.flange, LENGTH, "between the flanges' centroids")
    flange = seismic.flange_force(F_ye, Z, h_o)
    span = given("L_bm", min(end.beam.spans), LENGTH, "apex to the nearer support")
    L_br = step("L_br", least(span, brace_spacing_limit(section, F_ye, edition)))
    thrust, L = end.beam.gussets * dimension("Pmax", assembly.P_max), dimension("LBRB", assembly.L_BRB)
    return BeamBracing(
        lateral_force=seismic.bracing_force(flange, thrust),
        lateral_stiffness=seismic.bracing_stiffness(flange, L_br, thrust, L),
        torsional_stiffness=torsional_bracing(assembly, end),
    )
