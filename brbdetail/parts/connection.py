"""A gusset's plate and its welds to the frame, with all that is made with it."""

from collections import Counter

from brbdetail.designer.model.criteria import DesignCriteria
from brbdetail.designer.model.gusset_design import Doubler, GussetDesign, Interface, Stiffener
from brbdetail.parts import primitives as make
from brbdetail.parts.doublers import doubler_parts
from brbdetail.parts.model import Bead, Hole, Placement, Weld
from brbdetail.parts.primitives import Made
from brbdetail.parts.shapes import middle_of, towards
from brbdetail.parts.stiffeners import is_site_welded, stiffener_parts


def _interface_weld(design: GussetDesign, edge: Interface) -> Weld:
    half, joins, field = design.values.tg / 2, f"gusset to {edge.to}", is_site_welded(design, edge.to)
    into = towards(edge.start, edge.end, middle_of(*design.outline))
    if edge.fillet is None:
        bead = Bead((*edge.start, -half), (*edge.end, -half), ((0.0, 0.0, 1.0), (*into, 0.0)))
        if edge.root:
            start, end = ((u - edge.root, v, -half) for u, v in (edge.start, edge.end))
            bead = Bead(start, end, bead.legs)
        return make.groove(
            joins, joins, 2 * half, [bead], root=edge.root, field=field, open_both_sides=not edge.root
        )
    beads = make.beside(edge.start, edge.end, into, (-half, half))
    return make.fillet(joins, joins, edge.fillet, beads, field=field, demand_critical=design.kind == "base")


def connection_parts(design: GussetDesign, criteria: DesignCriteria) -> Made:
    t_g = design.values.tg
    pieces = [
        make.plate(
            "gusset",
            "gusset",
            design.steel.name,
            make.ring(design.outline),
            t_g,
            Placement((0.0, 0.0, -t_g / 2)),
            holes=[Hole(*hole) for hole in design.holes],
            bevels=[middle_of(edge.start, edge.end) for edge in design.interfaces if edge.fillet is None],
            backed=[middle_of(edge.start, edge.end) for edge in design.interfaces if edge.root],
            field=design.ships_loose,
        )
    ]
    welds = [_interface_weld(design, edge) for edge in design.interfaces]
    counts: Counter[str] = Counter()
    items: tuple[Stiffener | Doubler, ...] = (*design.stiffeners, *design.doublers)
    for item in items:
        counts[item.role] += 1
        key = f"{item.role} {counts[item.role]}"
        made = (
            stiffener_parts(design, item, key, criteria)
            if isinstance(item, Stiffener)
            else doubler_parts(design, item, key, criteria)
        )
        pieces += made[0]
        welds += made[1]
    return pieces, welds
