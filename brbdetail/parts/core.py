"""A brace's core plate and ribs, and what joins them to the gussets."""

from dataclasses import replace

from brbdetail.designer.brace.core import transition_inset, transition_radius
from brbdetail.designer.model.brace_design import BraceDesign
from brbdetail.designer.model.criteria import DesignCriteria
from brbdetail.parts import primitives as make
from brbdetail.parts.ends import END_PARTS
from brbdetail.parts.ends.kind import SIDES, Corner
from brbdetail.parts.model import Bead, Piece, Placement


def end_placements(design: BraceDesign) -> tuple[tuple[str, Placement], ...]:
    """Axes at each tip, with x running into the brace."""
    return ("lower", Placement()), ("upper", Placement((design.values.LBRB, 0.0, 0.0), (-1.0, 0.0, 0.0)))


def stopper(design: BraceDesign) -> tuple[float, float]:
    """How far the widening at mid-length stands out each side, and its whole length."""
    return design.values.hk, 20 * design.values.hk


def _transition(design: BraceDesign, criteria: DesignCriteria, outer: float, inner: float) -> list[Corner]:
    v, radius = design.values, transition_radius(criteria)
    start, inset = v.Lw + v.Ln + v.Lx, min(transition_inset(criteria), v.Lt / 4)
    return [(start + inset, outer, radius), (start + v.Lt - inset, inner, radius)] if outer != inner else []


def _mirrored(half: list[Corner], length: float) -> list[Corner]:
    return half + [(length - x, y, radius) for x, y, radius in reversed(half)]


def core_plate(design: BraceDesign, criteria: DesignCriteria) -> Piece:
    v, (height, _), start = design.values, stopper(design), design.lap.core_start
    half = [*END_PARTS[design.connection].core_cutout(design, criteria)]
    half += [(start, v.Bj / 2, 0.0), *_transition(design, criteria, v.Bj / 2, v.Bc / 2)]
    if height:
        radius = min(transition_radius(criteria), 20 * height)
        half += [
            (v.LBRB / 2 - 8 * height, v.Bc / 2, radius),
            (v.LBRB / 2 - 3 * height, v.Bc / 2 + height, radius),
        ]
    edge = _mirrored(half, v.LBRB)
    outline = make.rounded([(x, -y, radius) for x, y, radius in edge] + edge[::-1])
    note = "Cut along the rolling direction. Grind the yielding length and its radii smooth."
    placement = Placement((0.0, v.tc / 2, 0.0), (1.0, 0.0, 0.0), (0.0, 0.0, 1.0))
    return make.plate("core plate", "core plate", design.steel.name, outline, v.tc, placement, note=note)


def _rib_fillets(design: BraceDesign, start: float, end: float) -> list[Bead]:
    v = design.values
    return [
        bead
        for _, way in SIDES
        for bead in make.beside(
            (start, way * v.tc / 2), (end, way * v.tc / 2), (0.0, way), (-v.tj / 2, v.tj / 2)
        )
    ]


def ribs(design: BraceDesign, criteria: DesignCriteria) -> make.Made:
    """Four short ones on a flat core, or two that run through a cruciform one."""
    v, height = design.values, (design.values.Dj - design.values.tc) / 2
    start, welded_from, bevelled, note = END_PARTS[design.connection].rib_end(design, criteria)
    butts = [(start, height / 2)] if bevelled else []
    ends = end_placements(design)
    if v.Dc > v.tc:
        top = _mirrored(
            [(start, height, 0.0), *_transition(design, criteria, height, (v.Dc - v.tc) / 2)], v.LBRB
        )
        stop, welded_to, ends = v.LBRB - start, v.LBRB - welded_from, (("through", Placement()),)
        butts += [(v.LBRB - x, y) for x, y in butts]
    else:
        stop = welded_to = v.Lw + v.Ln + v.Lx + v.Lt
        toe = min(criteria.stock.round_up(design.rib_weld + 1), height / 2)
        top = [(start, height, 0.0), _transition(design, criteria, height, toe)[0], (stop, toe, 0.0)]
    outline = make.rounded([(start, 0.0, 0.0), (stop, 0.0, 0.0), *top[::-1]])
    pieces, welds = [], []
    for name, end in ends:
        for side, way in SIDES:
            seat = end.place(
                Placement((0.0, way * v.tc / 2, -way * v.tj / 2), (1.0, 0.0, 0.0), (0.0, way, 0.0))
            )
            pieces.append(
                make.plate(
                    f"rib {name} {side}",
                    "rib",
                    design.steel.name,
                    outline,
                    v.tj,
                    seat,
                    bevels=butts,
                    note=note,
                )
            )
        beads = [make.place_bead(bead, end) for bead in _rib_fillets(design, welded_from, welded_to)]
        welds.append(make.fillet(f"ribs to core {name}", "ribs to core plate", design.rib_weld, beads))
    return pieces, welds


def end_parts(design: BraceDesign, criteria: DesignCriteria, t_g: float) -> make.Made:
    """Lugs, bolts or pins, and the welds at both ends."""
    kind = END_PARTS[design.connection]
    pieces, welds = list(kind.pieces(design, criteria)), list(kind.welds(design, criteria, t_g))
    ends = end_placements(design)
    placed = [
        replace(piece, key=f"{piece.key} {name}", placement=end.place(piece.placement))
        for name, end in ends
        for piece in pieces
    ]
    return placed, [make.place_weld(weld, name, end) for name, end in ends for weld in welds]
