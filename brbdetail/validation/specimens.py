"""The twelve braces that Zaboli tested, and what the design checks predict for them."""

import math
from dataclasses import dataclass, replace
from functools import cache

from brbdetail.designer.stability import advisory
from brbdetail.designer.stability import checks as stability
from brbdetail.designer.stability.inputs import (
    BraceModel,
    Casing,
    CoreModel,
    GussetEnd,
    GussetStiffener,
    Neck,
)
from brbdetail.designer.stability.model import StabilityModel
from brbdetail.designer.stability.springs_and_hinges import slack_angle
from brbdetail.formulas.zaboli import strength as thesis
from brbdetail.formulas.zaboli.critical_loads import Strut, critical_load
from brbdetail.project.catalogue.materials import E, Tube
from brbdetail.project.settings import Settings
from brbdetail.validation.tables import rows

KN, KNM = 1e3, 1e6

# Thesis Table 8 and appendix C. Each gusset is 6 thick and takes a 90 × 110 lap; each neck is 8 thick,
# 70 deep and 30 long. L_1 of the small gusset is its stiffener's length plus 30, as on the large one.
_GUSSETS = {"450": (447.2, 128.4, 235.4, 329.9), "280": (414.8, 52.3, 52.3, 178.9)}
"""L_yl, c_1, c_2 and L_1"""
_NECK_WIDTHS = {"narrow": 70.0, "wide": 190.0}


@dataclass(frozen=True)
class Specimen:
    row: dict[str, str]

    def value(self, column: str) -> float:
        return float(self.row[column])

    @property
    def label(self) -> str:
        return f"({self.row['no']}) {self.row['name']}"

    @property
    def buckled(self) -> bool:
        """The other three fractured their cores or did not fail, so their peak load is a lower bound."""
        return self.row["test_failure"] in ("BGF", "GB")

    @property
    def tested(self) -> float:
        return self.value("test_Nuc_kN") * KN

    def measured_strut(self) -> Strut:
        """With the springs that the thesis measured."""
        value, L_r = self.value, self.value("Lr_mm")
        L_c = (value("Lb_mm") - L_r) / 2
        return Strut(
            E * value("Ic_mm4"), E * value("Ir_mm4"), L_c, L_r, value("Kg_kNm") * KNM, value("Kn_kNm") * KNM
        )

    def settings(self) -> Settings:
        """The defaults, with the specimen's own gap."""
        defaults = Settings()
        return replace(defaults, brace=replace(defaults.brace, debonding_gap=self.value("gx_mm")))

    def assembly(self) -> BraceModel:
        """From dimensions and coupon strengths alone, as a design would see it."""
        value = self.value
        L_yl, c_1, c_2, L_1 = _GUSSETS[self.row["name"][1:4]]
        B_e, b_ga = (110 + 2 * 90 * math.tan(math.radians(angle)) for angle in (30, 40))
        end = GussetEnd(6, value("fy_gusset_MPa"), B_e, b_ga, L_1, 0, 0, c_1, c_2, L_yl, L_1)
        if self.row["gusset"] == "stiffened":
            end = replace(end, kind="central", stiffeners=(GussetStiffener(6, 150, L_1 - 30),))
        B_j, f_y = _NECK_WIDTHS[self.row["neck"]], value("fy_core_MPa")
        elastic = value("Sn_mm3") / 1.5  # as in appendix C
        L_x = 70 * value("Lin_over_Bn")
        neck = Neck(value("An_mm2"), value("Ic_mm4"), elastic, value("Sn_mm3"), B_j, 8, 30, L_x, f_y, f_y, 8)
        # The restrainer is bolted steel, not a filled tube. As a round casing it gets no credit for the
        # moment at its end, and only its inertia enters.
        casing = Casing(Tube("round", "all-steel", 0, 0, 0), 0, value("Ir_mm4"))
        core = CoreModel(70, 8, 8, 8, 0.025)
        return BraceModel(self.tested, core, neck, casing, value("Lb_mm"), value("Lr_mm"), (end, end))

    def with_measured_springs(self) -> float:
        """The thesis's design capacity, with the default imperfections and its measured springs."""
        model, strut = StabilityModel(self.assembly(), self.settings()), self.measured_strut()
        gusset = model.gussets[0]
        x_ig = stability.gusset_imperfection(gusset.L_eg, model.theta_0, model.L_BRB, model.settings, False)
        local = thesis.gusset_buckling(x_ig, gusset.N_crg, gusset.elastic)
        x_in, hinges = model.neck_imperfection(offsets=False), model.thesis_hinges()
        return min(
            local,
            thesis.c_mode_failure(x_in, critical_load(strut, "C"), *hinges),
            thesis.s_mode_failure(x_in, critical_load(strut, "S"), *hinges, model.L_sc, model.L_BRB),
        )

    def predictions(self) -> dict[str, float]:
        """Each method's design capacity: the least of its checks."""
        assembly, settings = self.assembly(), self.settings()
        end = (
            assembly.ends[0],
            self.tested,
            slack_angle(assembly.neck.L_x, settings),
            assembly.L_BRB,
        )
        model = StabilityModel(assembly, settings)
        found: dict[str, float] = {}
        for check in (
            *stability.gusset_checks(*end, settings),
            *stability.mechanism_checks(model),
            *advisory.advisory_end_checks(*end, settings),
            *advisory.advisory_brace_checks(model),
        ):
            if method := check.method:
                found[method] = min(check.capacity, found.get(method, math.inf))
        return found


@cache
def specimens() -> tuple[Specimen, ...]:
    return tuple(Specimen(row) for row in rows("zaboli-specimens.csv"))
