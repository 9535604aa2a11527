"""Where a gusset's stiffeners, and the plates that reinforce its beam and column, go."""

import math
from dataclasses import replace
from functools import lru_cache
from typing import Any, Literal

from brbdetail.calc.check import Check, detailing_rule
from brbdetail.calc.clause import cite
from brbdetail.calc.terms import FORCE, LENGTH, NUMBER, given, pi
from brbdetail.designer.ends.welded import root_opening
from brbdetail.designer.geometry.gusset_outline import Wing
from brbdetail.designer.gusset.member_checks import snipe, web_snipe
from brbdetail.designer.model.bay import Support
from brbdetail.designer.model.criteria import DesignCriteria, strengths
from brbdetail.designer.model.gusset_design import UV, Doubler, Stiffener, StiffenerRole
from brbdetail.designer.stability.inputs import GussetStiffener
from brbdetail.formulas.aisc import clauses, welds
from brbdetail.formulas.aisc import local as aisc
from brbdetail.project.catalogue.materials import STEEL_DENSITY
from brbdetail.project.dimensions import dimension

THICKEST = 20.0
"""BOD's limit on a stiffener."""
OUTSTAND = 16.0
"""The greatest b/t of a stiffener (AISC 360 J10.8)."""
_SHORTEST = 100.0
"""A stiffener is no shorter, nor shorter than four legs of its fillets."""
_LEAST_OUTSTAND = 30.0


def stiffener_thickness(criteria: DesignCriteria, t_g: float) -> float:
    ours = t_g if t_g <= THICKEST else max((t for t in criteria.stock.plates if t <= THICKEST), default=t_g)
    return criteria.fixed_or("tsf", ours)


def centre_thickness(criteria: DesignCriteria, t_g: float) -> float:
    """On a middle gusset's centre line: at least 0.75 t_g, so that each half is a corner (thesis 4.2.1)."""
    return max(stiffener_thickness(criteria, t_g), criteria.plate_of(0.75 * t_g))


def weld_check(criteria: DesignCriteria, thickness: float, leg: float) -> Check:
    """The stability methods count on a stiffener's yield moment, so its fillets develop the plate."""
    t, strip = given("t_sf", thickness, LENGTH, "stiffener"), given("b", 100.0, LENGTH, "a strip of it")
    capacity = welds.fillet_strength(
        given("T_sf", leg, LENGTH, "its fillets"), 2 * strip, criteria.electrode(), pi() / 2
    )
    demand = aisc.tension_yielding(t * strip, strengths(criteria.plate, "g")[0])
    return Check(
        "stiffener-weld",
        "Fillets develop the stiffeners",
        cite(welds.fillet_strength),
        demand,
        capacity,
        FORCE,
        cure="allow a larger fillet",
        detailing=True,
    )


def seam_check(criteria: DesignCriteria, stiffener: Stiffener, t_g: float) -> Check:
    """A middle gusset's stiffener is free at its top, and bends most at its foot."""
    t, F_y = given("t_s", stiffener.thickness, LENGTH, "central stiffener"), strengths(criteria.plate, "g")[0]
    outstand = (given("B_s", stiffener.width, LENGTH, "over both of its plates") - dimension("tg", t_g)) / 2
    welded = math.dist(stiffener.start, stiffener.end) - stiffener.snipe
    half = given("L_s", welded / 2, LENGTH, "half its welded length")
    leg = given("T_s", stiffener.seam, LENGTH, "its fillets to the gusset")
    return Check(
        "stiffener-seam",
        "Fillets of the central stiffener to the gusset",
        cite(welds.fillet_strength),
        aisc.tension_yielding(t * outstand, F_y),
        welds.fillet_strength(leg, 2 * half, criteria.electrode()),
        FORCE,
        cure="allow a larger fillet",
        detailing=True,
        ours="Over half their length, they build up the yield force of each of its plates.",
    )


def slenderness_check(stiffeners: list[Stiffener], t_g: float) -> Check:
    worst = max(stiffeners, key=lambda s: (s.width - t_g) / s.thickness)
    outstand = (given("B_s", worst.width, LENGTH, worst.role) - dimension("tg", t_g)) / 2
    ratio, cure = outstand / given("t_s", worst.thickness, LENGTH, worst.role), "thicken the stiffeners"
    return detailing_rule(
        "stiffener-slenderness", "b/t of the stiffeners", clauses.STIFFENERS, ratio, OUTSTAND, cure, NUMBER
    )


@lru_cache(maxsize=256)
def _weld_of(criteria: DesignCriteria, thickness: float) -> tuple[float, bool]:
    """A stiffener's fillets, and whether its ends are groove-welded because the largest is too small."""
    need = weld_check(criteria, thickness, 1.0).ratio + 1e-5
    leg = criteria.fillet_of(max(need, criteria.least_fillet(thickness)))
    return (leg, False) if leg >= need - 1e-6 else (criteria.fillet_of(thickness / 3), True)


def _stiffener(
    criteria: DesignCriteria,
    role: StiffenerRole,
    line: tuple[UV, UV],
    thickness: float,
    width: float,
    split: tuple[float, float] | None = None,
    backs: float | None = None,
    seam: float | None = None,
    **details: Any,
) -> Stiffener:
    """Its welds develop it, or the thinner plate that it `backs`.

    Where its end is too short for such fillets, it is groove-welded. One in a member gets smaller ones.
    """
    leg, grooved = _weld_of(criteria, backs or thickness)
    end = (width - split[1] + split[0]) / 2 - details.get("snipe", 0.0) if split else width
    if end < 4 * leg and not grooved:
        smaller = [w for w in criteria.stock.fillets if 4 * w <= end] if details.get("fitted") else []
        leg, grooved = max(smaller, default=leg), not smaller
    return Stiffener(role, *line, thickness, width, split, leg, seam or leg, grooved=grooved, **details)


def developed_thickness(criteria: DesignCriteria, stiffener: Stiffener) -> float:
    """As much of it as the welds at its ends can yield."""
    if stiffener.grooved:
        return stiffener.thickness
    return stiffener.thickness / max(weld_check(criteria, stiffener.thickness, stiffener.weld).ratio, 1.0)


def _round_down(criteria: DesignCriteria, length: float) -> float:
    return -criteria.stock.round_up(-length)


def stiffener_width(
    criteria: DesignCriteria, wing: Wing, on: Support | None = None, t_sf: float = math.inf
) -> float:
    """The beam's flange up to 300 mm (BOD), not slender, and no wider than the face it lands `on`."""
    member = wing.site.beam or wing.site.column
    assert member is not None
    flange = member.flat if wing.site.beam else member.section.width
    ours = _round_down(criteria, min(flange, 12 * criteria.inch, 2 * OUTSTAND * t_sf))
    width = criteria.fixed_at(wing.site.side, "wsf", ours)
    if on is None:
        return width
    return min(width, _round_down(criteria, on.landing - (criteria.inch if on.face == "web" else 0)))


def _edge_length(criteria: DesignCriteria, edge: float, thickness: float) -> float:
    """It stops 50 mm short of the cut, or as little as 25 mm if it must. 0 where that leaves a token."""
    shortest = criteria.stock.round_up(max(_SHORTEST, 4 * _weld_of(criteria, thickness)[0]))
    if edge - criteria.inch < shortest:
        return 0.0
    return max(_round_down(criteria, edge - 2 * criteria.inch), shortest)


def edge_stiffeners(
    criteria: DesignCriteria, wing: Wing, t_g: float, t_sf: float
) -> tuple[Stiffener | None, Stiffener | None]:
    """On the free edges that meet the beam and the column.

    One that would be too short or too narrow to be worth welding is left out.
    """
    site, (_, toe, low, high, top) = wing.site, wing.corners
    u, v = toe[0] + t_sf / 2, top[1] + t_sf / 2
    foot = max(toe[1], wing.beam_level(toe[0] + t_sf))
    upright = level = None
    if height := _edge_length(criteria, low[1] - foot, t_sf):
        line, width = ((u, foot), (u, foot + height)), stiffener_width(criteria, wing, site.beam, t_sf)
        upright = _stiffener(criteria, "edge stiffener", line, t_sf, width)
    if site.column and (length := _edge_length(criteria, high[0] - top[0], t_sf)):
        line, width = ((top[0], v), (top[0] + length, v)), stiffener_width(criteria, wing, site.column, t_sf)
        saddle = site.column.offset if site.column.face == "round" else 0.0
        level = _stiffener(criteria, "edge stiffener", line, t_sf, width, saddle=saddle)
    upright, level = (
        s if s and s.width >= t_g + 2 * max(s.weld, _LEAST_OUTSTAND) else None for s in (upright, level)
    )
    return None if wing.swing_side == 0 else upright, None if wing.swing_side == 1 else level


def counted_stiffeners(
    wing: Wing, pair: tuple[Stiffener | None, Stiffener | None]
) -> tuple[GussetStiffener, ...]:
    """The edge stiffeners, as the stability methods see them. None counts if a free edge has none, or lies so
    far out that the plate would sooner fold along the brace to the cut edge."""
    site, lap = wing.site, wing.footprint
    (c, n), (near, _, _, far) = wing.along(1), wing.outline(wing.L_e, lap.length, lap.width)
    ways = wing.corners[1][0] - near[0], wing.corners[4][1] - far[1]
    found = []
    for stiffener, way, angle in list(zip(pair, ways, (math.pi / 2 - site.angle, site.angle), strict=True))[
        : 2 if site.column else 1
    ]:
        if stiffener is None or way > 1.25 * lap.length:
            return ()
        (u, v), length = stiffener.end, math.dist(stiffener.start, stiffener.end)
        beside = abs(v * c - u * n) - lap.width / 2
        found.append(
            GussetStiffener(
                stiffener.thickness, stiffener.width, length, angle, u * c + v * n - wing.L_e, beside
            )
        )
    return tuple(found)


def axial_stiffener(
    criteria: DesignCriteria, wing: Wing, t_g: float, thickness: float, B_j: float, wall: float
) -> Stiffener | None:
    """The thesis's full-depth stiffener: it continues the core plate from the tip to the first support."""
    sides = [wing.along(wing.L_e, side * thickness / 2) for side in (-1, 1)]
    length = min(min(wing.to_member(p), (p[0] - wall) / math.cos(wing.site.angle)) for p in sides)
    width = min(
        B_j,
        stiffener_width(criteria, wing, wing.site.beam),
        stiffener_width(criteria, wing, wing.site.column),
    )
    if length < _SHORTEST or width < t_g + 2 * _LEAST_OUTSTAND:
        return None
    ends = wing.along(wing.L_e - length), wing.along(wing.L_e - root_opening(criteria.stock.system))
    return _stiffener(criteria, "central stiffener", ends, thickness, width, split=(-t_g / 2, t_g / 2))


def centre_offsets(
    criteria: DesignCriteria, wings: tuple[Wing, ...], thickness: float
) -> tuple[float, float]:
    """Each wing's stiffener, from the centre line: two where they stand L_v / 2 apart, else one (BOD)."""
    if any(wing.swing_side == 1 for wing in wings):  # a pair would stand in the lugs' way
        return 0.0, 0.0
    offsets = []
    for wing in wings:
        beside = wing.along(wing.L_e, wing.footprint.width / 2)[0] - criteria.settings.gusset.clearance
        offsets.append(_round_down(criteria, min(beside, wing.corners[3][0]) - thickness / 2))
    apart = min(offsets) > thickness and sum(offsets) - thickness >= 0.5 * max(wing.L_v for wing in wings)
    return (offsets[0], offsets[1]) if apart else (0.0, 0.0)


def centre_stiffener(
    criteria: DesignCriteria, wing: Wing, u: float, top: float, t_g: float, thickness: float
) -> Stiffener:
    foot = max(wing.beam_level(u - thickness / 2), wing.beam_level(u + thickness / 2))
    assert wing.site.beam is not None
    width = _round_down(criteria, min(wing.site.beam.landing, 2 * OUTSTAND * thickness))
    line, clip = ((u, foot), (u, top)), _round_down(criteria, min(criteria.inch, (width - t_g) / 4))
    plain = _stiffener(
        criteria, "central stiffener", line, thickness, width, split=(-t_g / 2, t_g / 2), snipe=clip
    )
    need = seam_check(criteria, plain, t_g).ratio * plain.seam + 1e-5
    enough = criteria.fillet_of(max(need, criteria.least_fillet(min(thickness, t_g))))
    return replace(plain, seam=enough) if enough < plain.seam else plain


@lru_cache(maxsize=256)
def _backing_plates(criteria: DesignCriteria, support: Support, backs: float) -> tuple[float, float, float]:
    """The thickness and overall width of a pair, and its fillets to the web.

    It is no thinner than suits the flange, so that most stiffeners for one section are one part.
    """
    section = support.section
    outstand = _round_down(criteria, (section.width - section.web) / 2)
    usual = stiffener_thickness(criteria, criteria.plate_of(1.25 * section.flange))
    own = max(backs, usual, criteria.plate_of(float(aisc.stiffener_thickness(outstand, backs))))
    return own, 2 * outstand + section.web, criteria.least_fillet(min(own, section.web))


def member_stiffener(
    criteria: DesignCriteria, wing: Wing, name: Literal["beam", "column"], at: UV, thickness: float
) -> Stiffener:
    """A fitted pair across the member's web, behind a plate of this `thickness` that lands `at` a point."""
    support = wing.site.beam if name == "beam" else wing.site.column
    assert support is not None
    section, slope = support.section, wing.site.slope
    way = (math.sin(slope), -math.cos(slope)) if name == "beam" else (-1.0, 0.0)
    if name == "beam":
        at = (at[0], wing.beam_level(at[0]))
    start, end = (
        (at[0] + way[0] * d, at[1] + way[1] * d) for d in (section.flange, section.depth - section.flange)
    )
    role: StiffenerRole = "beam stiffener" if name == "beam" else "column stiffener"
    (own, width, seam), centre = _backing_plates(criteria, support, thickness), support.shift
    return _stiffener(
        criteria,
        role,
        (start, end),
        own,
        width,
        backs=thickness,
        seam=seam,
        split=(centre - section.web / 2, centre + section.web / 2),
        centre=centre,
        snipe=snipe(support),
        web_snipe=web_snipe(support),
        fitted=True,
    )


def member_plate(
    criteria: DesignCriteria,
    wing: Wing,
    name: Literal["beam", "column"],
    extent: tuple[float, float],
    thickness: float,
    side: int,
    weld: float,
    butts: bool = False,
) -> Doubler:
    """A doubler on one `side` of the web, or a face plate, over `extent` along the member."""
    support = wing.site.beam if name == "beam" else wing.site.column
    assert support is not None
    section, slope = support.section, wing.site.slope
    role: Literal["beam doubler", "column doubler", "face plate"]
    if support.face == "flange":
        half = _round_down(criteria, section.depth - 2 * support.root) / 2
        faces = sorted((side * section.web / 2, side * (section.web / 2 + thickness)))
        role, across, z = (
            "beam doubler" if name == "beam" else "column doubler",
            (-half, half),
            (faces[0], faces[1]),
        )
    else:
        half = _round_down(criteria, support.flat) / 2
        role, across, z = "face plate", (support.offset, support.offset + thickness), (-half, half)
    z = z[0] + support.shift, z[1] + support.shift
    start, end = extent[0], extent[0] + criteria.stock.round_up(extent[1] - extent[0])
    box = (start, across[0]), (end, across[0]), (end, across[1]), (start, across[1])
    c, n = math.cos(slope), math.sin(slope)
    outline = tuple((a * c - b * n, a * n + b * c) if name == "beam" else (b, a) for a, b in box)
    return Doubler(role, outline, z, weld, between_flanges=support.face != "box", butts=butts, side=side)


def stiffener_mass(stiffener: Stiffener) -> float:
    gap = stiffener.split[1] - stiffener.split[0] if stiffener.split else 0.0
    return (
        STEEL_DENSITY
        * math.dist(stiffener.start, stiffener.end)
        * stiffener.thickness
        * (stiffener.width - gap)
    )


def doubler_mass(doubler: Doubler) -> float:
    a, b, c, _ = doubler.outline
    return STEEL_DENSITY * math.dist(a, b) * math.dist(b, c) * (doubler.z[1] - doubler.z[0])
