"""The core: its yielding section, its joint section and its lengths."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from brbdetail.calc.check import Check, detailing_rule
from brbdetail.calc.clause import cite
from brbdetail.calc.terms import AREA, FORCE, LENGTH, NUMBER, STIFFNESS, constant, given, greatest, step
from brbdetail.designer.model.bay import UndesignableError
from brbdetail.designer.model.criteria import DesignCriteria, core_strengths
from brbdetail.designer.model.request import OVERSIZE
from brbdetail.formulas import bod
from brbdetail.project.catalogue.materials import STEEL_DENSITY
from brbdetail.project.dimensions import dimension, dimensions

SLENDERNESS = 7.0
"""The greatest b/t of a flat core, and of any outstand (thesis section 4.6)."""
TAPER = 3.0
MOST_Q = 1.6


class CoreSection(NamedTuple):
    """The yielding length: flat if D_c = t_c. The last four carry their working."""

    t_c: float
    t_j: float
    B_c: float
    D_c: float
    A_c: float
    P_y: float
    P_max: float
    T_max: float


class JointSection(NamedTuple):
    """The cruciform at each end. I, Z (elastic) and S (plastic) are for bending out of the frame's plane."""

    B_j: float
    D_j: float
    A_j: float
    I: float
    Z: float
    S: float


class Lengths(NamedTuple):
    L_BRB: float
    L_sc: float
    L_c: float
    L_t: float
    L_x: float
    L_n: float
    delta: float
    shortened: bool
    """Whether L_c is less than would fit, because the user asked."""


def _cruciform_area(B: float, D: float, t_c: float, t_j: float) -> float:
    return B * t_c + (D - t_c) * t_j if t_c < D else B * t_c


def core_section(criteria: DesignCriteria, t_c: float, t_j: float) -> CoreSection:
    """Flat where b/t allows, and otherwise a cruciform with arms of about equal length."""
    steel = criteria.request.steel
    area = criteria.request.capacity / steel.Fy

    def rounded(size: float, rest: float, thickness: float) -> float:
        """Up to the shop's fine step, or to a finer one where that would oversize the core."""
        unit = criteria.stock.fine
        while rest + math.ceil(size / unit - 1e-9) * unit * thickness > OVERSIZE * area:
            unit /= 2
        return math.ceil(size / unit - 1e-9) * unit

    B_c = rounded(area / t_c, 0, t_c)
    if B_c > SLENDERNESS * t_c:
        B_c = criteria.stock.round_up((area + t_c * t_j) / (t_c + t_j))
    if "Dc" in criteria.fixed:
        ribs = max(criteria.fixed["Dc"] - t_c, 0) * t_j
        B_c = rounded(max(area - ribs, t_c**2) / t_c, 0, t_c) if ribs < area - t_c**2 else t_c
    B_c = criteria.fixed_or("Bc", B_c)
    short = area - B_c * t_c
    flat = short <= 1e-9 * area or ("Bc" in criteria.fixed and short < t_j * t_c)
    D_c = max(
        criteria.fixed_or("Dc", t_c if flat else rounded(t_c + short / t_j, (B_c - t_j) * t_c, t_j)), t_c
    )

    sizes = dimensions(("Bc", "Dc", "tc", "tj"), (B_c, D_c, t_c, t_j))
    A_c, (F_y, _, R_y) = step("A_c", _cruciform_area(*sizes)), core_strengths(steel)
    omega, beta = (
        given("ω", steel.omega, NUMBER, "strain hardening"),
        given("β", steel.beta, NUMBER, "compression"),
    )
    P_y = bod.yield_force(A_c, F_y)
    P_max = bod.maximum_force(P_y, R_y, omega, beta)
    return CoreSection(t_c, t_j, B_c, D_c, A_c, P_y, P_max, bod.maximum_tension(P_max, beta))


def joint_section(core: CoreSection, B_j: float, D_j: float) -> JointSection:
    B, D, t_c, t_j = dimensions(("Bj", "Dj", "tc", "tj"), (B_j, D_j, core.t_c, core.t_j))
    inertia = step("I_yj", (t_c * B**3 + (D - t_c) * t_j**3) / 12)
    plastic = (core.t_c * B_j**2 + (D_j - core.t_c) * core.t_j**2) / 4
    A_j = step("A_j", _cruciform_area(B, D, t_c, t_j))
    return JointSection(B_j, D_j, A_j, inertia, float(inertia) / (max(B_j, core.t_j) / 2), plastic)


def require_shape(criteria: DesignCriteria, core: CoreSection, joint: JointSection, slot: float) -> None:
    """Fixed dimensions may describe something that cannot even be drawn."""
    rules = (
        (
            joint.D_j >= max(core.D_c, core.t_c + 2 * criteria.stock.step),
            "Dj leaves no ribs, or is less than Dc",
        ),
        (joint.B_j >= core.B_c, "Bj is less than Bc"),
        (
            joint.B_j > max(slot, core.t_j) + 2 * criteria.stock.step,
            "Bj is no wider than the gusset or the ribs",
        ),
        (core.D_c == core.t_c or core.B_c > core.t_j, "Bc is no wider than the ribs"),
    )
    for holds, fault in rules:
        if not holds:
            raise UndesignableError(f"with its fixed dimensions, {fault}. Check them in the schedule")


def transition_radius(criteria: DesignCriteria) -> float:
    return 4 * criteria.inch


def transition_inset(criteria: DesignCriteria) -> float:
    """What each of its radii takes of a transition's length."""
    return transition_radius(criteria) * math.tan(math.atan(1 / TAPER) / 2)


def _taper(core: CoreSection, joint: JointSection) -> float:
    return max(joint.B_j - core.B_c, joint.D_j - core.D_c) / 2


def _stiffness(core: CoreSection, joint: JointSection, L_c: float, L_t: float, L_wp: float) -> float:
    return bod.effective_stiffness(core.A_c, joint.A_j, *dimensions(("Lc", "Lt", "Lwp"), (L_c, L_t, L_wp)))


def stiffness(core: CoreSection, joint: JointSection, lengths: Lengths, L_wp: float) -> tuple[float, float]:
    """K_eff and Q."""
    K_eff = _stiffness(core, joint, lengths.L_c, lengths.L_t, L_wp)
    return K_eff, bod.stiffness_factor(K_eff, core.A_c, dimension("Lwp", L_wp))


def _gaps(criteria: DesignCriteria, L_c: float, standoff: float = 0.0) -> tuple[float, float]:
    """δ and L_n."""
    delta = criteria.fixed_or("delta", criteria.stock.round_fine(0.02 * L_c))
    return delta, criteria.fixed_or("Ln", delta + max(criteria.inch, standoff))


def fixed_length(criteria: DesignCriteria, L_w: float) -> float | None:
    """L_BRB, where the user has fixed every length that makes it up."""
    if not {"Lc", "Lt", "Lx"} <= criteria.fixed.keys():
        return None
    L_c, L_t, L_x = (criteria.fixed[name] for name in ("Lc", "Lt", "Lx"))
    return L_c + 2 * (L_t + L_x + _gaps(criteria, L_c)[1] + L_w)


def _asked_length(
    criteria: DesignCriteria, core: CoreSection, joint: JointSection, L_t: float, L_wp: float
) -> float:
    """The longest L_c that the user's length ratio or stiffness allows."""
    request = criteria.request
    if request.stiffness:
        none, whole = (1 / float(_stiffness(core, joint, L_c, L_t, L_wp)) for L_c in (0, L_wp))
        L_c = L_wp * (1 / request.stiffness - none) / (whole - none) if whole > none else math.inf
        return max(L_c - criteria.stock.fine, 0.1 * L_wp)
    alpha = request.length_ratio or criteria.settings.brace.length_ratio
    return alpha * L_wp if alpha else math.inf


def core_lengths(
    criteria: DesignCriteria,
    core: CoreSection,
    joint: JointSection,
    L_wp: float,
    L_BRB: float,
    L_w: float,
    insert: float,
    standoff: float = 0.0,
) -> Lengths:
    """Share out L_BRB = L_c + 2 (L_t + L_x + L_n + L_w).

    L_x is at least `insert`. The casing stays `standoff` beyond the lap when the brace is fully shortened.
    """
    stock, fixed = criteria.stock, criteria.fixed
    L_t = criteria.fixed_or(
        "Lt", stock.round_up(TAPER * _taper(core, joint) + 2 * transition_inset(criteria))
    )
    room = L_BRB - 2 * L_w
    L_c = room - 2 * L_t
    for _ in range(4):  # δ depends on L_c; ending on the longer L_c of the last two keeps δ ≥ 0.02 L_c
        before = L_c
        L_n = _gaps(criteria, L_c, standoff)[1]
        L_c = room - 2 * (L_t + L_n + criteria.fixed_or("Lx", stock.round_up(max(2 * L_n, insert))))
        if L_c == before:
            break
    delta, L_n = _gaps(criteria, max(L_c, before), standoff)
    L_x = criteria.fixed_or("Lx", stock.round_up(max(2 * L_n, insert)))
    L_c = room - 2 * (L_t + L_n + L_x)

    asked = fixed["Lc"] if "Lc" in fixed else _asked_length(criteria, core, joint, L_t, L_wp)
    shortened = asked < L_c - stock.fine
    if "Lc" in fixed or shortened:
        L_c = asked if "Lc" in fixed else L_c - 2 * stock.round_fine((L_c - asked) / 2)
        delta, L_n = _gaps(criteria, L_c, standoff)
        if "Lx" not in fixed:
            L_x = (room - L_c) / 2 - L_t - L_n
        elif "Lt" not in fixed:
            L_t = (room - L_c) / 2 - L_x - L_n
    if L_c < 4 * core.B_c or L_x <= core.t_c or L_t <= 0:
        raise UndesignableError(
            "it is too short for its force: its ends and transitions leave no yielding length. "
            "Use a longer or a weaker brace"
            + (", or leave its lengths blank in the schedule" if fixed else "")
        )
    return Lengths(L_BRB, room - 2 * L_n, L_c, L_t, L_x, L_n, delta, shortened and "Lc" not in fixed)


def core_mass(core: CoreSection, joint: JointSection, lengths: Lengths) -> float:
    """Between the two laps."""
    ends = (core.A_c + joint.A_j) * lengths.L_t + 2 * joint.A_j * (lengths.L_x + lengths.L_n)
    return STEEL_DENSITY * (core.A_c * lengths.L_c + ends)


def section_checks(criteria: DesignCriteria, core: CoreSection, joint: JointSection) -> Iterator[Check]:
    """What the two cross-sections must meet, whatever their lengths."""
    F_y, _, R_y = core_strengths(criteria.request.steel)
    yield Check(
        "DCR-2",
        "Yielding of the joint section",
        cite(bod.joint_yield_strength),
        core.T_max,
        bod.joint_yield_strength(joint.A_j, F_y, R_y),
        FORCE,
        cure="enlarge the joint section",
    )
    B_j, D_j, t_c, t_j = dimensions(("Bj", "Dj", "tc", "tj"), (joint.B_j, joint.D_j, core.t_c, core.t_j))
    ratios = [(B_j - t_j) / (2 * t_c), (D_j - t_c) / (2 * t_j)]
    if core.D_c == core.t_c:
        ratios.append(dimension("Bc", core.B_c) / t_c)
    title = "b/t of the yielding length and of every outstand"
    yield detailing_rule(
        "slenderness",
        title,
        "Thesis section 4.6",
        greatest(*ratios),
        SLENDERNESS,
        "thicken the core plate or the ribs",
        NUMBER,
    )
    narrowest = dimension("Bc", core.B_c) + constant(2 * criteria.stock.step, LENGTH)
    yield detailing_rule(
        "joint-width",
        "Joint section wider than the yielding length",
        "Detailing",
        narrowest,
        B_j,
        "widen the joint section",
    )
    if core.D_c > core.t_c:
        yield detailing_rule(
            "joint-depth",
            "Joint section as deep as the yielding length",
            "Detailing",
            dimension("Dc", core.D_c),
            D_j,
            "deepen the joint section",
        )
    asked = given("P_y,req", criteria.request.capacity, FORCE, "yield force asked for")
    yield detailing_rule(
        "core-area",
        "Yield force of the core as built",
        cite(bod.yield_force),
        asked,
        core.P_y,
        "enlarge the core",
        FORCE,
    )
    yield Check(
        "core-oversize",
        "Core no more than 2% oversize",
        "Detailing",
        core.A_c,
        step("A_c,max", OVERSIZE * asked / F_y),
        AREA,
        governs="Bc" not in criteria.fixed,
        cure="trim the core",
        ours="An oversized core overloads everything else. With its size fixed this is only advice.",
        detailing=True,
    )


def length_checks(
    criteria: DesignCriteria, core: CoreSection, joint: JointSection, lengths: Lengths, L_wp: float
) -> Iterator[Check]:
    request = criteria.request
    K_eff, Q = stiffness(core, joint, lengths, L_wp)
    yield Check(
        "Q",
        "Stiffness factor",
        cite(bod.stiffness_factor),
        Q,
        MOST_Q,
        NUMBER,
        governs=lengths.shortened,
        cure="ask for less stiffness or a longer yielding length",
        ours="It bounds a stiffness that is asked for. A short, strong brace passes 1.6 by geometry alone.",
    )
    L_t, L_x, L_n, delta = dimensions(("Lt", "Lx", "Ln", "delta"), lengths[3:7])
    if request.stiffness:
        asked = given("K_req", request.stiffness, STIFFNESS, "stiffness asked for")
        yield detailing_rule(
            "stiffness",
            "Stiffness asked for",
            cite(bod.effective_stiffness),
            asked,
            K_eff,
            "ask for less stiffness",
            STIFFNESS,
        )
    B_j, D_j = dimension("Bj", joint.B_j), dimension("Dj", joint.D_j)
    yield detailing_rule(
        "insert",
        "Joint section inside the casing",
        cite(bod.CORE_PROPORTIONS, "Thesis section 4.6"),
        greatest(2 * L_n, 2 * B_j),
        L_x,
        "lengthen L_x",
    )
    yield detailing_rule(
        "neck",
        "Room for the casing to travel",
        bod.CORE_PROPORTIONS,
        delta + constant(25.0, LENGTH),
        L_n,
        "lengthen L_n",
    )
    widening = greatest(B_j - dimension("Bc", core.B_c), D_j - dimension("Dc", core.D_c)) / 2
    yield detailing_rule(
        "taper", "Transition no steeper than 1 in 3", "Detailing", TAPER * widening, L_t, "lengthen L_t"
    )
