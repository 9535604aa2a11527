"""How a brace goes in: one end slides onto its gusset along the axis, and the other swings in."""

import math
from typing import NamedTuple

from shapely import polygons

from brbdetail.calc.terms import LENGTH
from brbdetail.designer.candidate.brace import BraceCandidate
from brbdetail.designer.geometry.gusset_outline import Wing
from brbdetail.designer.geometry.swing import PLAY
from brbdetail.designer.model.gusset_design import UV
from brbdetail.project.text.units import feet_inches, show


class ErectionPlan(NamedTuple):
    end: int
    """The end that swings in, or whose gusset ships loose."""
    side: int | None
    """It comes in over the free edge on the beam's side (0) or the column's (1). None if it cannot."""


def _swung(wing: Wing, outline: tuple[UV, ...], radius: float, angle: float) -> list[UV]:
    x, y = wing.along(wing.L_e + radius)
    c, s = math.cos(angle), math.sin(angle)
    return [(x + c * (u - x) - s * (v - y), y + s * (u - x) + c * (v - y)) for u, v in outline]


def can_swing(brace: BraceCandidate, end: int, side: int, casing: float) -> bool:
    """Whether the end can be swung right off its gusset before it or the casing meets the frame.

    The slab is cast afterwards. The plate is convex, so an end that has left it stays off it.
    """
    wing, (gusset, index) = brace.wings[end], brace.seats[end]
    radius = brace.lengths.L_BRB - wing.footprint.length
    body = wing.outline(wing.L_e, wing.footprint.length, brace.end.body)
    plate, sense = polygons(wing.corners).buffer(PLAY, join_style="mitre"), -1 if side else 1
    on, off = 0.0, math.pi / 4
    for _ in range(12):
        angle = (on + off) / 2
        touches = plate.intersects(polygons(_swung(wing, body, radius, sense * angle)))
        on, off = (angle, off) if touches else (on, angle)
    joint = wing.outline(wing.cut, radius / 2, brace.joint.D_j) + wing.outline(
        brace.L_b(end), radius / 2, casing
    )
    wall = max(wing.wall, gusset.plate.inner_wall(index))
    points = _swung(wing, body + joint, radius, sense * off)
    return all(wing.above_beam(point) >= PLAY and point[0] >= wall + PLAY for point in points)


def plan_erection(brace: BraceCandidate, casing: float) -> ErectionPlan:
    """A middle gusset holds two braces, so it is the last choice to swing at, and never ships loose."""
    ends = sorted((0, 1), key=lambda end: brace.leg.ends[end].kind == "middle")
    ways = [ErectionPlan(end, side) for end in ends for side in (1, 0)]
    if not brace.end.site_welded:
        ways.sort(key=lambda way: _stiffened(brace, way))
    possible = (way for way in ways if can_swing(brace, way.end, way.side or 0, casing))
    return next(possible, ErectionPlan(ends[0], None))


def _stiffened(brace: BraceCandidate, way: ErectionPlan) -> bool:
    """Whether an edge stiffener lies across that way in, and would have to be welded on site."""
    gusset, index = brace.seats[way.end]
    return gusset.plate.edge_stiffeners[index][way.side or 0] is not None


def erection_steps(brace: BraceCandidate, plan: ErectionPlan, stiffener_in_way: bool) -> tuple[str, ...]:
    this, other = ("lower", "upper") if plan.end == 0 else ("upper", "lower")
    mm, units = brace.end.tolerance, brace.criteria.settings.units
    tolerance = feet_inches(mm) if units == "us" else show(mm, LENGTH, units)
    steps = [
        f"Along the brace, the bay may be within ±{tolerance} of its drawn length. {brace.end.measuring}"
    ]
    if plan.side is None:
        steps += [
            f"The frame is in the way of swinging the brace in, so the {this} gusset ships loose in the "
            "brace's end.",
            f"Slide the {other} end onto its gusset, bring the {this} end and its gusset home, and weld "
            "that gusset to the frame.",
        ]
    else:
        edge = "horizontal" if plan.side else "vertical"
        steps.append(
            f"Slide the {other} end onto its gusset. Swing the {this} end in, in the frame's plane, over "
            f"its gusset's {edge} edge."
        )
    steps.append(brace.end.fixing)
    if any(gusset.plate.axial_stiffeners[index] for gusset, index in brace.seats):
        steps.append("Groove-weld the central stiffeners to the tips of the core plate.")
    if stiffener_in_way:
        steps.append(f"Weld the loose edge stiffener to the {this} gusset.")
    return (*steps, "Cast the slab only after the brace is in, and keep it clear of the brace.")
