"""A gusset that stands off the centre of its column or its beam."""

from collections.abc import Iterator

from brbdetail.analysis.sections import weak_modulus
from brbdetail.calc.check import Check
from brbdetail.calc.clause import cite
from brbdetail.calc.terms import AREA, FORCE, LENGTH, MODULUS, NUMBER, given, step
from brbdetail.designer.gusset.member_checks import DESIGN_WALL, Bearing
from brbdetail.designer.model.bay import Support
from brbdetail.designer.model.criteria import strengths
from brbdetail.formulas import beam_joints as formulas
from brbdetail.formulas.aisc import local as aisc
from brbdetail.project.catalogue.section import box_section

_CURE = "centre the beam on the column, or use a heavier member"


def eccentricity_check(id: str, column: Support, V: float, H: float, stress: float) -> Check:
    """`V` along the column bends it across the frame, and `H` along the beam twists it."""
    section, F_y = column.section, strengths(column.steel, "c")[0]
    if column.face == "box":
        wall = DESIGN_WALL * section.web
        Z = box_section("", section.width, section.depth, wall, section.radius).Zx
        area, arm = 2 * (section.depth - wall) * wall, section.width - wall
    else:
        Z = section.Zx if column.face == "web" else weak_modulus(section)
        area, arm = section.width * section.flange, section.depth - section.flange
    e, U = (
        given("e_z", abs(column.shift), LENGTH, "eccentricity"),
        given("U", stress, NUMBER, "P ÷ squash load"),
    )
    M_c = aisc.plastic_moment(given("Z", Z, MODULUS, f"of {section.name}, across the frame"), F_y)
    A_v = given("A_v", area, AREA, "the walls or the flange that make the couple")
    T_c = step("T_c", aisc.shear_yielding(A_v, F_y) * given("h_t", arm, LENGTH, "its arm"))
    return Check(
        id,
        "The column under the beam's eccentricity",
        cite(formulas.combined_with_torsion),
        formulas.combined_with_torsion(U, V * e / M_c, H * e / T_c),
        1.0,
        NUMBER,
        cure=_CURE,
        ours="One length of the column takes the whole moment, and the beam holds it against twisting.",
    )


def outstand_checks(bearing: Bearing | None, shift: float) -> Iterator[Check]:
    """For a gusset that stands on an I's flange, `shift` from its web's centre."""
    if not bearing or bearing.support.face != "flange" or shift <= bearing.support.section.web / 2:
        return
    name, section = bearing.name, bearing.support.section
    t_f, a = (
        given("t_f", section.flange, LENGTH, "flange"),
        given("a", shift - section.web / 2, LENGTH, "web to gusset"),
    )
    capacity = formulas.outstand_strength(
        t_f, strengths(bearing.support.steel, name[0])[0], bearing.length, a
    )
    title, source = f"The {name}'s flange, as a cantilever to the gusset", cite(formulas.outstand_strength)
    yield Check(f"{name}-flange-outstand", title, source, bearing.force, capacity, FORCE, cure=_CURE)
