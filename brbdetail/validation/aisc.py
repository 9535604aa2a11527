"""Values from the AISC Manual and Design Guide 29, taken at second hand."""

import math
from collections.abc import Iterator

from brbdetail.formulas.aisc.bolts import group_coefficient
from brbdetail.formulas.aisc.local import block_shear
from brbdetail.formulas.aisc.welds import MANUAL_COEFFICIENT, line_coefficient
from brbdetail.formulas.bod import uniform_forces
from brbdetail.validation.case import Case

_WELD_COEFFICIENTS = {
    0.1: 3.72,
    0.15: 3.67,
    0.2: 3.51,
    0.25: 3.31,
    0.3: 3.09,
    0.4: 2.66,
    0.5: 2.30,
    1: 1.28,
    2: 0.655,
    3: 0.439,
}


def cases() -> Iterator[Case]:
    """These formulas hold in any consistent units, so they take kips and inches as published."""
    group = "AISC Manual, instantaneous centre"
    for a, C in _WELD_COEFFICIENTS.items():
        computed = line_coefficient(a) * MANUAL_COEFFICIENT
        yield Case(group, f"Fillets both sides of a plate, a = {a:g}: C", C, computed, relative=0.005)
    computed = line_coefficient(0.5, k=0.5) * MANUAL_COEFFICIENT
    yield Case(group, "Two 10 in welds 5 in apart, e = 5 in: C", 2.44, computed, absolute=0.005)
    computed = group_coefficient(4, 3.0, 1, 0.0, V=1.0, N=0.0, M=8.0)
    yield Case(group, "Four bolts in a line at 3 in, e = 8 in: C", 1.34, computed, absolute=0.005)

    group = "AISC Design Guide 29"
    forces = uniform_forces(840.0, math.atan(1 / 1.08), e_b=10.7, e_c=7.0, L_h=2 * 17.5, L_v=2 * 12.0)
    alpha = 7.0 * forces.H_ub / forces.H_uc
    yield Case(
        group, "Uniform force method: α", 17.5, alpha, "in", absolute=0.05, note="From H_b ÷ H_c = α ÷ e_c."
    )
    for name, published, computed in (
        ("H_b", 440, forces.H_ub),
        ("V_b", 269, forces.V_ub),
        ("H_c", 176, forces.H_uc),
        ("V_c", 302, forces.V_uc),
    ):
        yield Case(group, f"Uniform force method: {name}", published, computed, "kip", relative=0.005)
    computed = block_shear(A_gv=39.0, A_nv=26.0, A_nt=7.0, F_y=36.0, F_u=58.0)
    yield Case(group, "Block shear: φR_n", 936.3, computed, "kip", absolute=0.05)
