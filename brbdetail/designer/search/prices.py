"""What the search makes least: the cost of a candidate, or its mass where the project asks for that."""

from collections.abc import Callable
from typing import TypeVar

from brbdetail.designer.brace import casing
from brbdetail.designer.candidate.brace import BraceCandidate
from brbdetail.designer.candidate.candidate import Candidate
from brbdetail.designer.gusset.gusset import Gusset
from brbdetail.designer.model.work import Work, fillet_volume
from brbdetail.project.catalogue.materials import MORTAR_DENSITY, STEEL_DENSITY, Tube
from brbdetail.project.settings.cost import CostSettings

Piece = TypeVar("Piece", BraceCandidate, Gusset)

_BY_MASS = CostSettings(steel=1.0, mortar=0.0, weld=0.0, hole=0.0, piece=0.0)


class Prices:
    """Each price rises with the joint section's width and the insert's length, as the search assumes."""

    def __init__(self, rates: CostSettings) -> None:
        self.rates = rates if rates.objective == "cost" else _BY_MASS
        self._prices: dict[BraceCandidate | Gusset, float] = {}

    def work(self, work: Work) -> float:
        rates = self.rates
        shop = work.shop_fillets + rates.groove_factor * work.shop_grooves
        site = work.site_fillets + rates.groove_factor * work.site_grooves
        welds = rates.weld * STEEL_DENSITY * (shop + rates.site_factor * site)
        return welds + rates.hole * work.holes + rates.piece * work.pieces

    def ends(self, brace: BraceCandidate) -> float:
        """The work at both ends."""
        return 2 * self.work(brace.end.work())

    def bare_brace(self, brace: BraceCandidate) -> float:
        """Without its casing. The ribs' fillets count at their least size."""
        core, lengths = brace.core, brace.lengths
        ribs = 2 * (lengths.L_n + lengths.L_x + lengths.L_t) + (lengths.L_c if core.D_c > core.t_c else 0.0)
        leg = brace.criteria.least_fillet(min(core.t_c, core.t_j))
        welds = self.work(Work(shop_fillets=fillet_volume(leg, 4 * ribs)))
        return self.rates.steel * brace.bare_mass + welds + self.ends(brace)

    def casing(self, mass: casing.Areas, bore: casing.Areas, L_sc: float) -> casing.Areas:
        """Of a tube with its caps and its mortar; or of many at once."""
        return self.rates.steel * mass + self.rates.mortar * MORTAR_DENSITY * bore * L_sc

    def casing_of(self, brace: BraceCandidate, tube: Tube) -> float:
        L_sc = brace.lengths.L_sc
        mass = casing.casing_mass(brace.criteria, tube, brace.core, brace.joint, L_sc)
        return float(self.casing(mass, casing.bore(tube), L_sc))

    def bare_gusset(self, gusset: Gusset) -> float:
        """Its own steel alone, which is known without checking its members."""
        return self.rates.steel * gusset.plate_mass

    def gusset(self, gusset: Gusset) -> float:
        return self.rates.steel * gusset.mass + self.work(gusset.work)

    def candidate(self, candidate: Candidate, tubes: tuple[Tube, ...]) -> float:
        total = sum([self._known(gusset, self.gusset) for gusset in candidate.gussets])
        for brace, tube in zip(candidate.standing, tubes, strict=True):
            total += self._known(brace, self.bare_brace) + self.casing_of(brace, tube)
        return total

    def _known(self, piece: Piece, price: Callable[[Piece], float]) -> float:
        """Many candidates share a gusset, and one brace is tried in many casings."""
        if piece not in self._prices:
            self._prices[piece] = price(piece)
        return self._prices[piece]
