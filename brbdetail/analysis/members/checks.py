"""Checks on whole beams and columns, and the lightest W shape of a like size that would pass them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache, partial

from brbdetail.calc.check import Check, all_pass
from brbdetail.calc.clause import Edition, cite
from brbdetail.calc.terms import FORCE, LENGTH, MOMENT, NUMBER, STRESS, Dim, given, tracing
from brbdetail.formulas.aisc import clauses
from brbdetail.formulas.aisc import members as aisc
from brbdetail.formulas.aisc.local import tension_yielding
from brbdetail.project.catalogue.materials import Steel
from brbdetail.project.catalogue.section import Section
from brbdetail.project.catalogue.shapes import w_shapes
from brbdetail.project.text.suggestions import squeeze

CLOSEST_BRACING = 1000.0
"""A beam that needs lateral braces closer than this needs a heavier section."""


@dataclass(frozen=True)
class MemberForces:
    """Factored forces on a member. A column has no shear or moment (AISC 341 F4.3 lets drift be ignored)."""

    length: float
    unbraced: float
    compression: float
    tension: float = 0.0
    shear: float = 0.0
    moment: float = 0.0
    apex: bool = False
    """Whether braces meet it within its span."""

    @property
    def key(self) -> tuple[object, ...]:
        """To seven figures."""
        return tuple([value and f"{value:.7g}" for value in vars(self).values()])

    def plain(self) -> "MemberForces":
        """Without their working."""
        forces = {name: float(value) for name, value in vars(self).items() if name != "apex"}
        return MemberForces(**forces, apex=self.apex)


def _check(id: str, title: str, source: str, load: float, limit: float, dim: Dim = NUMBER) -> Check:
    return Check(f"member-{id}", title, source, load, limit, dim, governs=False, cure="use a heavier section")


def member_checks(section: Section, steel: Steel, demand: MemberForces, edition: Edition) -> Iterator[Check]:
    F_y = given("F_y", steel.Fy, STRESS, f"yield stress of {steel.name}")
    R_y = given("R_y", steel.Ry, NUMBER, "expected ÷ specified yield stress")
    L = given("L", demand.length, LENGTH, "between supports")
    L_b = given("L_b", demand.unbraced, LENGTH, "between lateral braces")
    P_u, source = demand.compression, cite(clauses.DUCTILE_MEMBERS, aisc.ductility_limits)
    for plate, slenderness, limit in aisc.ductility_limits(section, F_y, R_y, P_u, edition):
        yield _check(plate, f"Moderately ductile {plate}", source, slenderness, limit)._replace(
            detailing=True
        )
    P_c = aisc.compression_strength(section, F_y, L, L_b)
    yield _check("compression", "Compression", cite(aisc.compression_strength), P_u, P_c, FORCE)
    if demand.tension:
        T_c = tension_yielding(aisc.gross_area(section), F_y)
        yield _check("tension", "Tension", clauses.MEMBER_YIELDING, demand.tension, T_c, FORCE)
    if demand.apex and section.shape == "I":
        limit = aisc.brace_spacing_limit(section, R_y * F_y, edition)
        source = cite(clauses.CHEVRON_BEAM, aisc.brace_spacing_limit)
        spacing = _check("bracing", "Spacing of lateral braces", source, L_b, limit, LENGTH)
        yield spacing._replace(detailing=True, cure="brace the beam more closely")
    if demand.moment:
        V_c = aisc.shear_strength(section, F_y)
        yield _check("shear", "Shear", cite(aisc.shear_strength), demand.shear, V_c, FORCE)
        M_r = aisc.moment_amplifier(section, P_u, L) * demand.moment
        M_c = aisc.flexural_strength(section, F_y, L_b)
        if M_c is None:
            title = "Flexure: no strength is counted, as the section is not compact"
            yield _check("flexure", title, clauses.COMPACT_IN_FLEXURE, M_r, given("M_c", 0.0, MOMENT), MOMENT)
        else:
            yield _check("flexure", "Flexure", cite(aisc.flexural_strength), M_r, M_c, MOMENT)
            combined = aisc.interaction(P_u, P_c, M_r, M_c)
            yield _check("interaction", "Compression and flexure", cite(aisc.interaction), combined, 1.0)


def spacings(longest: float) -> list[float]:
    """An unbraced length whole, halved, in thirds and so on, as far as bracing is practical."""
    return [longest / parts for parts in range(1, max(int(longest / CLOSEST_BRACING), 1) + 1)]


def needed_spacing(section: Section, steel: Steel, demand: MemberForces, edition: Edition) -> float | None:
    """The widest equal spacing of lateral braces at which a beam passes; None if bracing cannot save it."""
    plain = demand.plain()
    with tracing(False):
        for spacing in spacings(demand.unbraced):
            if all_pass(member_checks(section, steel, replace(plain, unbraced=spacing), edition)):
                return spacing
    return None


def _series(section: Section) -> int:
    """A W shape's nominal depth, in inches."""
    return int(section.name[1:].partition("x")[0])


def _unlikeness(section: Section, other: Section) -> float:
    plates = (
        abs(other.width - section.width) + abs(other.flange - section.flange) + abs(other.web - section.web)
    )
    return abs(other.depth - section.depth) + plates / 4


@lru_cache(maxsize=256)
def as_rolled(section: Section) -> Section:
    """A W shape that is modelled without its fillets gets their radius, which shortens its web."""
    if section.shape != "I" or section.radius:
        return section
    shape = min(w_shapes(), key=partial(_unlikeness, section))
    is_same = squeeze(shape.name) in squeeze(section.name) and _unlikeness(section, shape) < 4
    return replace(section, radius=shape.radius) if is_same else section


@lru_cache(maxsize=256)
def _replacements(section: Section) -> list[Section]:
    """The W shapes of its own nominal depth, then those of each deeper series, lightest first.

    Floors, splices and gussets were set out for that depth. None is lighter or less stiff, since the member
    also carries loads that we are not told of.
    """
    shapes = w_shapes()
    own = _series(min(shapes, key=partial(_unlikeness, section)))
    stronger = (
        s for s in shapes if s.area > 1.01 * section.area and s.Ix >= section.Ix and s.Zx >= section.Zx
    )
    return sorted((shape for shape in stronger if _series(shape) >= own), key=_series)


def lightest_shape(section: Section, steel: Steel, demand: MemberForces, edition: Edition) -> str | None:
    """To stand in for `section`, which fails."""
    plain = demand.plain()
    area, plastic_modulus = max(plain.compression, plain.tension) / steel.Fy, plain.moment / steel.Fy
    with tracing(False):
        for shape in _replacements(section):
            plausible = shape.area >= area and shape.Zx >= plastic_modulus
            if plausible and all_pass(member_checks(shape, steel, plain, edition)):
                return shape.name
    return None
