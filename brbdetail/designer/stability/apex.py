"""The apex of a chevron or V, where the compressed leg leans on the other leg and on the beam."""

from collections.abc import Sequence
from typing import NamedTuple

from brbdetail.calc.terms import (
    ANGLE,
    FORCE,
    INERTIA,
    LENGTH,
    MOMENT,
    cos,
    given,
    greatest,
    sin,
    solved,
    step,
    tracing,
)
from brbdetail.designer.stability.inputs import ApexBeam
from brbdetail.designer.stability.stepped_strut import StrutLength, end_stiffness
from brbdetail.formulas import supports
from brbdetail.formulas.common import modulus
from brbdetail.formulas.roots import find_root
from brbdetail.formulas.supports import SOURCE


class LeaningApex(NamedTuple):
    beam: ApexBeam
    P_max: float
    L_e: float
    L_c: float
    """The connection zone."""
    K_s: float
    """The beam's torsion."""
    K_leg: float
    """One leg's bending, with its gusset."""

    def critical_load(self, symbol: str, N_cr: float) -> float:
        """Lowers `N_cr`, which is that of a balanced apex, for what the tension leg fails to balance.

        The legs' thrust softens the beam, so the result is the load that is critical under its own thrust.
        """

        def lowered(N: float) -> float:
            return self._leaning_load(N_cr, self._unbalanced_share(N))

        with tracing(False):
            if not (share := self._unbalanced_share(N_cr)):
                return N_cr
            root = low = float(self._leaning_load(N_cr, share))
            if (short := low - lowered(low)) < 0:
                root = find_root(lambda N: N - lowered(N), low, short, N_cr, N_cr - low)
        return solved(symbol, root, FORCE, lambda N: (N, lowered(N)), SOURCE)

    def pair_load(self, symbol: str, N_cr: float, K_far: float, leg: Sequence[StrutLength]) -> float:
        """The critical load of both legs on their beam, if it is below `N_cr`.

        It governs where a thin gusset folds at the brace's tip. `leg` runs from its far spring, `K_far`, to
        that fold, and the other leg is taken to be like it.
        """
        arm, pull = float(self.L_e), self.beam.tension / float(self.P_max)

        def sides(N: float) -> tuple[float, float]:
            pushed = -end_stiffness(K_far, leg, arm, float(N))
            pulled = end_stiffness(K_far, leg, arm, -max(pull * float(N), 1.0))
            k_t = given("k_t", pulled, MOMENT, "the tension leg, against turning at the work point")
            need = given("k_c", pushed, MOMENT, "the spring that the compressed leg needs there")
            return need, supports.apex_restraint(self.K_s, self.swivel_stiffness(N), k_t, self._angle)

        def excess(N: float) -> float:
            need, restraint = sides(N)
            return need - restraint

        with tracing(False):
            if (over := excess(N_cr)) <= 0:
                return N_cr
            low = float(N_cr) / 1000
            root = find_root(excess, low, short, N_cr, over) if (short := excess(low)) < 0 else low
        return solved(symbol, root, FORCE, sides, SOURCE)

    @property
    def _angle(self) -> float:
        return given("φ_b", self.beam.angle, ANGLE, "brace to the beam")

    def _leaning_load(self, N_cr: float, share: float) -> float:
        K_apex = self.K_s / sin(self._angle) ** 2 + (2 - share) * self.K_leg
        K_apex = step("K_ap", K_apex, SOURCE, "the beam and both legs")
        return supports.leaning_load(N_cr, share, K_apex, self.L_e + self.L_c)

    def _unbalanced_share(self, N: float) -> float:
        tension = given("T_o", self.beam.tension, FORCE, "the other leg's pull, referred to this one")
        steadying = supports.steadying_tension(tension, self.swivel_stiffness(N), self._angle, self.L_e)
        return supports.unbalanced_share(steadying, self.P_max)

    def swivel_stiffness(self, N: float) -> float:
        """K_z: the beam about its weak axis, when this leg pushes with `N` and the other pulls in proportion.

        Both legs drive the apex towards the other leg's side, and the two spans share that thrust by their
        axial stiffness. A beam that would buckle under it relies on its lateral braces, and counts as nil.
        The two pairs of a two-storey X balance each other's thrust, but share the beam.
        """
        beam, E = self.beam, modulus()
        I_y = given("I_y,ap", beam.section.Iy, INERTIA, f"of {beam.section.name}")
        own = given("L_ap,a", beam.spans[0], LENGTH, "apex to the support on this leg's side")
        other = given("L_ap,b", beam.spans[1], LENGTH, "apex to the other support")
        if beam.gussets > 1:
            K_z = supports.member_bending(E, I_y, own) + supports.member_bending(E, I_y, other)
            return step("K_z", K_z / beam.gussets, SOURCE, "the beam about its weak axis, for each pair")
        pull = given("H_o", beam.pull, FORCE, "the other leg's T_max, along the beam")
        H = step("H_ap", N * (cos(self._angle) + pull / self.P_max), SOURCE, "the legs' thrust on the beam")
        stretched = supports.bending_in_tension(E, I_y, own, H * other / (own + other))
        compressed = supports.bending_in_compression(E, I_y, other, H * own / (own + other))
        return step("K_z", greatest(stretched + compressed, 0), SOURCE, "the beam about its weak axis")
