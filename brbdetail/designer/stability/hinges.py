"""Where a brace can hinge between its gusset and the middle of its casing, and under what moment."""

from brbdetail.calc.terms import AREA, LENGTH, MODULUS, MOMENT, STRESS, given, greatest, least, step
from brbdetail.designer.stability.inputs import BraceModel, WeakSection
from brbdetail.formulas import nlyl
from brbdetail.formulas.collapse import Hinge, plate_pair_hinge, rectangular_hinge
from brbdetail.formulas.common import modulus
from brbdetail.formulas.zaboli import springs
from brbdetail.project.dimensions import dimension


def section_hinge(section: WeakSection, tag: str = "h", factor: float = 1, elastic: bool = False) -> Hinge:
    """`tag` is the subscript of its symbols, and `factor` reduces its yield stress."""
    name = section.name
    return plate_pair_hinge(
        tag,
        factor * given(f"F_y{tag}", section.F_y, STRESS, name),
        given(f"b_{tag}", section.breadth, LENGTH, f"{name}: breadth of the two outer plates"),
        given(f"d_{tag}i", section.inner, LENGTH, f"{name}: between them"),
        given(f"d_{tag}o", section.outer, LENGTH, f"{name}: over them"),
        section.middle and given(f"A_{tag}", section.middle, AREA, f"{name}: steel between them"),
        elastic,
    )


def casing_moment(assembly: BraceModel, elastic: bool = False) -> float | None:
    """Of the tube alone, which carries no axial force."""
    casing = assembly.casing
    if casing.plastic_modulus is None:
        return None
    F_y = given("F_yr", casing.F_y, STRESS, "casing steel")
    if elastic:
        size = given("B_r", casing.tube.size, LENGTH, "outer size of the casing")
        return step("M_yB", F_y * dimension("Isc", casing.I_sc) / (size / 2), note="first yield of the tube")
    S = given("S_r", casing.plastic_modulus, MODULUS, "plastic modulus of the tube")
    return step("M_pB", F_y * S, "NLYL Eq 28", "plastic moment of the tube")


def weakest(neck: Hinge, section: Hinge | None, casing: float | None) -> Hinge:
    """The least of the `neck`, the end's own weak `section` as the neck would feel it, and the `casing`."""
    fixed = () if casing is None else (casing,)

    def moment(N: float) -> float:
        own = (neck.moment(N), section.moment(N)) if section else (neck.moment(N),)
        return step("M_r", least(*own, *fixed), note="the weakest hinge")

    return Hinge(moment, least(neck.squash, section.squash) if section else neck.squash)


def up_to(hinge: Hinge, N: float) -> Hinge:
    """As if it squashed at `N`, so that no collapse load is sought above that."""
    return Hinge(hinge.moment, min(hinge.squash, N))


def weakest_moment(assembly: BraceModel) -> float:
    """M_h: the least plastic moment at P_max, where it stands."""
    weak = assembly.neck.weak
    neck = restrainer_end(assembly, 1, stiffened=False)
    hinge = weakest(neck, section_hinge(weak) if weak else None, casing_moment(assembly))
    moment = hinge.moment(dimension("Pmax", assembly.P_max))
    return step("M_h", greatest(moment, 0), note="plastic moment of the weakest hinge, at P_max")


def elastic_neck(assembly: BraceModel) -> Hinge:
    """The thesis's neck, at first yield."""
    neck = assembly.neck
    F_ye = given("F_ye", neck.F_ye, STRESS, "R_y F_y")
    M_yn = step(
        "M_yn",
        given("Z_n", neck.elastic_modulus, MODULUS, "elastic modulus of the neck, I_yj ÷ (B_j / 2)") * F_ye,
        "Thesis Eq 4.52",
        "yield moment of the neck",
    )
    N_yn = step("N_yn", dimension("Aj", neck.A) * F_ye, "Thesis Eq 4.53", "squash load of the neck")
    return rectangular_hinge("M_nr", M_yn, N_yn, "Thesis Eq 4.48")


def neck_hinge(assembly: BraceModel, factor: float, stiffened: bool) -> Hinge:
    """The neck's plastic moment, NLYL Eq 29 and 30. `factor` is the resistance factor."""
    neck = assembly.neck
    A_j, B_j = dimension("Aj", neck.A), dimension("Bj", neck.B_j)
    return nlyl.neck_hinge(
        given("S_n", neck.plastic_modulus, MODULUS, "plastic modulus of the neck"),
        A_j,
        A_j - B_j * dimension("tc", neck.t_c),
        given("F_ye", neck.F_ye, STRESS, "R_y F_y"),
        factor,
        given("F_u", neck.F_u, STRESS, "core steel") if stiffened else None,
    )


def restrainer_end(assembly: BraceModel, factor: float, stiffened: bool) -> Hinge:
    """M_p^r, NLYL Eq 28: the neck's, or with a short insert the casing's end if that is weaker."""
    neck, hinge = assembly.neck, neck_hinge(assembly, factor, stiffened)
    insert = neck.L_x / neck.B_j
    if insert >= nlyl.LONG_INSERT - springs.ROUNDING:
        return hinge
    tube = assembly.casing.tube
    if tube.shape == "square" and insert >= 0.5 and tube.size > neck.B_j:
        B_r, t_r = (
            given("B_r", tube.size, LENGTH, "outer size of the casing"),
            given("t_r", tube.design_wall, LENGTH, "design wall of the casing"),
        )
        S_rp = step("S_rp", (B_r**3 - (B_r - 2 * t_r) ** 3) / 4, "NLYL example 2")
        F_y, L_x = given("F_yr", assembly.casing.F_y, STRESS, "casing steel"), dimension("Lx", neck.L_x)
        M_rest = factor * nlyl.restrainer_end_moment(
            modulus(), B_r, t_r, S_rp, F_y, dimension("Bj", neck.B_j), L_x
        )
    else:
        M_rest = given(
            "M_p,rest", 0.0, MOMENT, "the sources give none for this short an insert in this casing"
        )
    return Hinge(lambda N: least(hinge.moment(N), M_rest), hinge.squash)
