"""The concrete round a base's rods and lugs: what it must be, and whether the stated foundation is that.

What the project leaves out is chosen so that it passes, and becomes a condition. So a check here fails only
against something that was stated. None governs a brace: one that fails puts the base on hold.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import pairwise

import shapely

from brbdetail.calc.check import Check, all_pass, detailing_rule
from brbdetail.calc.clause import cite
from brbdetail.calc.terms import AREA, FORCE, LENGTH, NUMBER, STRESS, given, pi, step
from brbdetail.designer.base_plate import BASE_KINDS, lugs
from brbdetail.designer.base_plate.checks import head_area
from brbdetail.designer.base_plate.footing import AXES, Footing, rod_forces
from brbdetail.designer.model.base_plate import PQ, Anchorage, AnchorBars, BasePlate, ShearLug
from brbdetail.formulas.aci import anchors, shear_lugs
from brbdetail.formulas.aisc import base_plates
from brbdetail.project.settings.foundation import COVER
from brbdetail.project.text.units import INCH

SHORTEST = 12
"""The least embedment that we choose, in diameters."""
BAR_SPACING = 6
"""Of anchor reinforcement, and to the concrete's side, in diameters."""
_DEEPEST_UNREINFORCED = 1500.0
"""Past this, bars are called for if the project allows them."""
_DEEPEST, _FURTHEST = 5000.0, 30000.0
_BARS = {
    "metric": tuple(AnchorBars(0, d, f"{d:g} mm") for d in (25.0, 20.0, 16.0)),
    "us": tuple(AnchorBars(0, n * INCH / 8, f"No. {n}") for n in (8, 6, 5)),
}
_EDGES = "raise loads.foundation.edge_along or edge_across"
_BIGGER = "enlarge the foundation, or allow loads.foundation.anchor_reinforcement"


def stated_edges(footing: Footing) -> tuple[float | None, float | None]:
    """Along p and q. Where frames run both ways, the lesser edge distance applies both ways."""
    foundation = footing.foundation

    def edge(axis: int) -> float | None:
        along, across = footing.frames[axis] > 0, footing.frames[1 - axis] > 0
        found = (foundation.edge_along if along else None, foundation.edge_across if across else None)
        return min(filter(None, found), default=None)

    return edge(0), edge(1)


def _pulled(plate: BasePlate, footing: Footing) -> list[tuple[PQ, float]]:
    forces = zip(plate.rods, rod_forces(plate, footing, (1, 1)), strict=True)
    return [(at, float(force)) for at, force in forces if force > 0]


def _extent(plate: BasePlate, axis: int) -> float:
    return max(at[axis] for at in plate.rods)


def _embedment(plate: BasePlate) -> float:
    return given("h_ef", plate.embedment, LENGTH, "embedment of the rods")


def _bar_strength(bars: AnchorBars, footing: Footing) -> float:
    n, d = given("n_b", bars.count, note="anchor bars"), given("d_b", bars.diameter, LENGTH, bars.name)
    f_y = given("f_y", footing.bar_yield, STRESS, "of the bars")
    return anchors.anchor_reinforcement(step("A_s", n * pi() * d**2 / 4), f_y)


def _hook(bars: AnchorBars, footing: Footing) -> float:
    return anchors.hook_length(bars.diameter, footing.bar_yield, footing.foundation.concrete)


def _cone(plate: BasePlate, footing: Footing, pulled: list[tuple[PQ, float]]) -> float:
    """The design strength of the concrete alone."""
    edges, h_ef, total = plate.anchorage.edges, _embedment(plate), sum(force for _, force in pulled)
    spans = [(min(at[i] for at, _ in pulled), max(at[i] for at, _ in pulled)) for i in (0, 1)]
    gaps = [
        max(gap, 1.0)
        for edge, (low, high) in zip(edges, spans, strict=True)
        for gap in (edge + low, edge - high)
    ]
    if len(near := [gap for gap in gaps if gap < 1.5 * h_ef - 1e-6]) > 2:
        rows = [sorted({at[i] for at, _ in pulled}) for i in (0, 1)]
        s = max((b - a for row in rows for a, b in pairwise(row)), default=0.0)
        c_max = given("c_a,max", max(near), LENGTH, "the furthest of the near edges")
        h_ef = anchors.narrow_embedment(h_ef, c_max, given("s", s, LENGTH, "the widest spacing of the rods"))
    cones = shapely.buffer(shapely.points([at for at, _ in pulled]), 1.5 * float(h_ef), cap_style="square")
    area = (shapely.union_all(cones) & shapely.box(-edges[0], -edges[1], *edges)).area
    psi = 1.0
    for i in (0, 1):
        e = sum(at[i] * (force / total - 1 / len(pulled)) for at, force in pulled)
        psi *= anchors.eccentricity_factor(given(f"e_{'pq'[i]}", abs(e), LENGTH, "of the tension"), h_ef)
    A_Nc = given("A_Nc", area, AREA, "within 1.5 h_ef of the rods in tension, and within the edges")
    c_min = given("c_a,min", min(gaps), LENGTH, "from the rods to the nearest edge")
    return anchors.design_concrete(
        anchors.group_breakout(footing.concrete(), h_ef, A_Nc, c_min, step("ψ_ec,N", psi))
    )


def _breakout(plate: BasePlate, footing: Footing) -> Check:
    pulled = _pulled(plate, footing)
    N = given("N_ua", sum(force for _, force in pulled), FORCE, "in all the rods that are in tension")
    if bars := plate.anchorage.tension_bars:
        title, source = (
            "Breakout of the rods, held by anchor reinforcement",
            cite(anchors.anchor_reinforcement),
        )
        return Check("base-breakout", title, source, N, _bar_strength(bars, footing), FORCE, cure=_BIGGER)
    strength = _cone(plate, footing, pulled or [(at, 1.0) for at in plate.rods])
    source = cite(anchors.group_breakout, anchors.design_concrete)
    return Check("base-breakout", "Concrete breakout of the rods", source, N, strength, FORCE, cure=_BIGGER)


def _blowout(plate: BasePlate, footing: Footing, axis: int) -> Check:
    edges, source = plate.anchorage.edges, cite(anchors.blowout)
    c_a1 = given(
        "c_a1", max(edges[axis] - _extent(plate, axis), 1.0), LENGTH, "from the outer rods to the edge"
    )
    if plate.embedment <= 2.5 * c_a1:
        title = "Side-face blowout: the rods are too far from an edge for it"
        return Check("base-blowout", title, source, _embedment(plate), 2.5 * c_a1, LENGTH, cure=_EDGES)
    forces = zip(plate.rods, rod_forces(plate, footing), strict=True)
    row = [(at[1 - axis], float(force)) for at, force in forces if at[axis] > _extent(plate, axis) - 1]
    half = max(along for along, _ in row)
    c_a2 = given("c_a2", max(edges[1 - axis] - half, 1.0), LENGTH, "to the edge square to that one")
    s = given("s", min(2 * half, 6 * float(c_a1) * (len(row) - 1)), LENGTH, "over the rods along the edge")
    N = given("N_row", sum(force for _, force in row), FORCE, "in those rods")
    strength = anchors.design_concrete(anchors.blowout(footing.concrete(), head_area(plate), c_a1, c_a2, s))
    return Check(
        "base-blowout", "Side-face blowout of the outer rods", source, N, strength, FORCE, cure=_EDGES
    )


def _front_lugs(plate: BasePlate) -> list[ShearLug]:
    return [lug for lug in plate.lugs if lug.at >= 0]


def _lug_breakout(plate: BasePlate, footing: Footing, lug: ShearLug) -> Check:
    """The lug nearer the edge is given the whole shear."""
    axis, anchorage, V = lug.axis, plate.anchorage, footing.shear(lug.axis)
    id, along = f"base-lug-breakout-{'pq'[axis]}", f"shear along the column's {AXES[axis]}"
    if bars := anchorage.shear_bars[axis]:
        title, source = (
            f"Breakout of a lug, held by anchor reinforcement, {along}",
            cite(anchors.anchor_reinforcement),
        )
        return Check(id, title, source, V, _bar_strength(bars, footing), FORCE, cure=_BIGGER)
    b, h, t = lugs.sizes(lug, plate.grout)
    ahead = given(
        "c_a1", max(anchorage.edges[axis] - lug.at - lug.thickness / 2, 1.0), LENGTH, "lug's face to the edge"
    )
    beside = given(
        "c_a2", max(anchorage.edges[1 - axis] - lug.width / 2, 1.0), LENGTH, "lug's end to the side"
    )
    h_a, f_c = given("h_a", anchorage.depth, LENGTH, "depth of the foundation"), footing.concrete()
    strength = min(
        shear_lugs.breakout(f_c, b, h, ahead, beside, h_a),
        shear_lugs.breakout(f_c, t, h, beside + b / 2, ahead, h_a, parallel=True),
    )
    return Check(
        id,
        f"Concrete breakout of a lug, {along}",
        cite(shear_lugs.breakout),
        V,
        strength,
        FORCE,
        cure=_BIGGER,
    )


def _beside_lugs(plate: BasePlate) -> float:
    """The embedment that the lugs ask of the rods."""
    return max(
        (
            shear_lugs.least_embedment(
                lugs.sizes(lug, plate.grout)[1],
                given(
                    "c_sl",
                    min(abs(at[lug.axis] - lug.at) for at in plate.rods),
                    LENGTH,
                    "lug to the nearest rods",
                ),
            )
            for lug in plate.lugs
        ),
        default=0.0,
    )


def _least_embedment(plate: BasePlate, footing: Footing) -> float:
    """For the lugs, to stretch 8 diameters, and to develop any bars above the cone at 0.5 h_ef from a rod."""
    bars = plate.anchorage.tension_bars
    hooked = 1.5 * (COVER + _hook(bars, footing)) if bars else 0.0
    return max(
        _beside_lugs(plate),
        8 * given("d_r", plate.rod.diameter, LENGTH, "diameter of a rod"),
        given("h_hook", hooked, LENGTH, "1.5 times the cover and l_dh of the anchor bars"),
    )


def _least_depth(plate: BasePlate, footing: Footing) -> float:
    bars, tail = plate.anchorage.tension_bars, plate.washer_thickness + 1.5 * plate.rod.diameter
    return plate.embedment + max(tail, _hook(bars, footing) if bars else 0.0) + COVER


def _least_edge(plate: BasePlate, footing: Footing, axis: int) -> float:
    """To hold the plate, cover the rods' heads, confine the bearing, and develop any bars at a lug."""
    (low, high), bars = plate.corners, plate.anchorage.shear_bars[axis]
    bearing = BASE_KINDS[plate.kind].reach(plate, footing)[axis]
    hooks = (
        lug.at + lug.thickness / 2 + _hook(bars, footing) for lug in plate.lugs if bars and lug.axis == axis
    )
    ends = (lug.width / 2 for lug in plate.lugs if lug.axis != axis)
    covered = max(_extent(plate, axis) + plate.head / math.sqrt(2), 0.0, *hooks, *ends) + COVER
    return max(-low[axis], high[axis], covered, footing.foundation.confinement * bearing)


def _bar_room(plate: BasePlate, bars: AnchorBars) -> Check:
    pitch, (p, q) = BAR_SPACING * bars.diameter, plate.anchorage.edges
    near = shapely.union_all(shapely.buffer(shapely.points(plate.rods), plate.embedment / 2, quad_segs=16))
    zone = near & shapely.box(-p, -q, p, q).buffer(-pitch)
    room = given("A_zone", zone.area, AREA, "within 0.5 h_ef of a rod, and clear of the sides")
    places = room / given("s_b", pitch, LENGTH, "least spacing of the bars") ** 2
    count, source = given("n_b", bars.count, note="anchor bars"), cite(anchors.anchor_reinforcement)
    return detailing_rule("base-bar-room", "Room for the anchor bars", source, count, places, _EDGES, NUMBER)


def _checks(plate: BasePlate, footing: Footing) -> Iterator[Check]:
    anchorage = plate.anchorage
    yield _breakout(plate, footing)
    yield max((_blowout(plate, footing, axis) for axis in (0, 1)), key=lambda check: check.ratio)
    yield from (_lug_breakout(plate, footing, lug) for lug in _front_lugs(plate))
    if anchorage.tension_bars:
        yield _bar_room(plate, anchorage.tension_bars)
    yield detailing_rule(
        "base-embedment",
        "Embedment of the rods",
        cite(shear_lugs.least_embedment, anchors.STRETCH_LENGTH, anchors.hook_length),
        _least_embedment(plate, footing),
        _embedment(plate),
        "raise loads.foundation.embedment, or leave it out",
    )
    yield detailing_rule(
        "base-depth",
        "Depth of the foundation",
        cite(anchors.SPACING, anchors.hook_length),
        given(
            "h_min", float(_least_depth(plate, footing)), LENGTH, "the rods or the bars below them, and cover"
        ),
        given("h_a", anchorage.depth, LENGTH, "depth of the foundation"),
        "raise loads.foundation.depth",
    )
    for axis in (0, 1):
        yield detailing_rule(
            f"base-edge-{'pq'[axis]}",
            f"Edge distance along the column's {AXES[axis]}",
            cite(anchors.SPACING, base_plates.bearing_stress),
            given(
                "c_min",
                float(_least_edge(plate, footing, axis)),
                LENGTH,
                "for plate, cover, confinement and bars",
            ),
            given("c", anchorage.edges[axis], LENGTH, "column's centre to the edge"),
            _EDGES + ", or lower loads.foundation.confinement" * (footing.foundation.confinement > 1),
        )


def anchorage_checks(plate: BasePlate, footing: Footing) -> Iterator[Check]:
    return (check._replace(governs=False) for check in _checks(plate, footing))


def _placed(plate: BasePlate, footing: Footing, anchorage: Anchorage, beyond: float) -> BasePlate:
    """With the stated depth and edges, or else the least, and edges `beyond` the rods."""
    plate, up = replace(plate, anchorage=anchorage), _rounding(footing)
    p, q = (
        stated or up(max(_extent(plate, axis) + beyond, _least_edge(plate, footing, axis)))
        for axis, stated in enumerate(stated_edges(footing))
    )
    depth = footing.foundation.depth or up(max(_least_depth(plate, footing), anchorage.depth))
    return replace(plate, anchorage=replace(anchorage, depth=depth, edges=(p, q)))


def _rounding(footing: Footing) -> Callable[[float], float]:
    """Concrete is set out more coarsely than steel."""
    unit = 2 * INCH if footing.stock.system == "us" else 50.0
    return lambda length: math.ceil(length / unit - 1e-9) * unit


def _embedments(plate: BasePlate, footing: Footing, deepest: float) -> list[float]:
    if stated := footing.foundation.embedment:
        return [footing.stock.round_up(stated)]
    least, up = max(SHORTEST * plate.rod.diameter, _least_embedment(plate, footing)), _rounding(footing)
    return list(dict.fromkeys(up(h) for h in (least, *range(int(least) + 50, int(deepest), 50))))


def _unreinforced(plate: BasePlate, footing: Footing) -> BasePlate:
    """The shallowest at which the concrete holds, or else the deepest."""
    foundation = footing.foundation
    deepest = _DEEPEST_UNREINFORCED if foundation.anchor_reinforcement else _DEEPEST
    if foundation.depth:
        below = _least_depth(plate, footing) - plate.embedment
        deepest = min(_DEEPEST, foundation.depth - below - 2 * INCH)

    def at(h_ef: float) -> BasePlate:
        return _placed(plate, footing, Anchorage(h_ef, 0.0, (0.0, 0.0)), 1.5 * h_ef)

    depths = _embedments(plate, footing, deepest)
    found = bisect_left(
        depths, True, hi=len(depths) - 1, key=lambda h_ef: _breakout(at(h_ef), footing).passes
    )
    return at(depths[found])


def _bars_for(force: float, bar: AnchorBars, footing: Footing) -> AnchorBars:
    """An even number, to stand symmetrically."""
    return replace(bar, count=2 * math.ceil(force / _bar_strength(replace(bar, count=2), footing)))


def _reinforced(plate: BasePlate, footing: Footing, bar: AnchorBars) -> BasePlate:
    bars = _bars_for(sum(force for _, force in _pulled(plate, footing)), bar, footing)
    plate, trials = replace(plate, anchorage=Anchorage(0.0, 0.0, (0.0, 0.0), bars)), []
    for h_ef in _embedments(plate, footing, _DEEPEST):
        beyond = h_ef / 2 + BAR_SPACING * bar.diameter
        trials.append(_placed(plate, footing, replace(plate.anchorage, embedment=h_ef), beyond))
        if _bar_room(trials[-1], bars).passes:
            return trials[-1]
    return trials[0]


def _with_lugs_held(plate: BasePlate, footing: Footing, bar: AnchorBars) -> BasePlate:
    """By bars, or else by more concrete where the project has not stated it."""
    chosen = (axis for axis, stated in enumerate(stated_edges(footing)) if not stated)
    beyond = min((plate.anchorage.edges[axis] - _extent(plate, axis) for axis in chosen), default=0.0)
    weak = [lug.axis for lug in _front_lugs(plate) if not _lug_breakout(plate, footing, lug).passes]
    if footing.foundation.anchor_reinforcement:
        p, q = (_bars_for(footing.shear(axis), bar, footing) if axis in weak else None for axis in (0, 1))
        return _placed(plate, footing, replace(plate.anchorage, shear_bars=(p, q)), beyond) if weak else plate
    trial = plate
    while beyond < _FURTHEST:
        if all_pass(_lug_breakout(trial, footing, lug) for lug in _front_lugs(trial)):
            return trial
        beyond = 1.1 * beyond + 50
        trial = _placed(plate, footing, replace(plate.anchorage, depth=beyond), beyond)
    return plate


def _trials(plate: BasePlate, footing: Footing) -> Iterator[BasePlate]:
    """Concrete alone, and then bars. Smaller bars are developed in less concrete."""
    bars, plain = _BARS[footing.stock.system], _unreinforced(plate, footing)
    if _breakout(plain, footing).passes or not footing.foundation.anchor_reinforcement:
        return (_with_lugs_held(plain, footing, bar) for bar in bars)
    return (_with_lugs_held(_reinforced(plate, footing, bar), footing, bar) for bar in bars)


def anchored(plate: BasePlate, footing: Footing) -> BasePlate:
    """With the first anchorage that passes, or else the closest."""
    failed = []
    for trial in _trials(replace(plate, anchorage=Anchorage(0.0, 0.0, (0.0, 0.0))), footing):
        if (ratio := max(check.ratio for check in _checks(trial, footing))) <= 1:
            return trial
        failed.append((ratio, trial))
    return min(failed, key=lambda pair: pair[0])[1]
