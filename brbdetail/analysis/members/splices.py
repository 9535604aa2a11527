"""The forces for which a splice in a braced bay's column must be designed."""

from collections import defaultdict
from collections.abc import Iterator

from brbdetail.analysis.layout import NEAR, ColumnStack, Seat
from brbdetail.analysis.mechanism import Mechanism
from brbdetail.analysis.results import SpliceForces
from brbdetail.analysis.sections import weak_modulus
from brbdetail.formulas.aisc import column_splices
from brbdetail.formulas.aisc.members import SHAPES
from brbdetail.frame.model import Member
from brbdetail.project.catalogue.steels import member_steel
from brbdetail.project.settings import Settings


def splice_forces(mechanism: Mechanism, settings: Settings) -> Iterator[SpliceForces]:
    """For a splice in each storey of each column (AISC 341 D2.5 and F4.6d).

    Models seldom show splices where they are built. The lowest storey is listed only if it shows one.
    """
    depths: dict[Seat, float] = defaultdict(float)
    for span in mechanism.layout.spans:
        for seat in filter(None, span.seats):
            depths[seat] = max(depths[seat], span.member.section.depth)
    for (line, floor), forces in mechanism.columns.items():
        pieces = _pieces(line, floor) if floor else []
        if len(pieces) < (2 if floor == 1 else 1) or any(p.section.shape not in SHAPES for p in pieces):
            continue
        steels = [member_steel(piece.grade, settings) for piece in pieces]
        sides = list(zip((piece.section for piece in pieces), steels, strict=True))
        strong = [steel.Fy * section.Zx for section, steel in sides]
        weak = [steel.Fy * weak_modulus(section) for section, steel in sides]
        # A beam that no brace meets is taken to be as deep as the one at the column's other end.
        top, bottom = depths[line, floor], depths[line, floor - 1]
        beams = (top or bottom) + (bottom or top * (floor > 1))
        clear = max(line.floors[floor] - line.floors[floor - 1] - beams / 2, NEAR)
        compression, tension = map(float, forces.factored)
        flange = min(
            column_splices.flange_force(steel.Ry * steel.Fy, s.width, s.flange) for s, steel in sides
        )
        yield SpliceForces(
            f"{line.label}, {forces.storey}",
            (pieces[0].section.name, pieces[-1].section.name),
            compression,
            tension,
            (column_splices.moment(*strong), column_splices.moment(*weak)),
            (
                column_splices.shear(strong[-1], strong[0], clear),
                column_splices.shear(weak[-1], weak[0], clear),
            ),
            flange if tension and pieces[0].section.shape == "I" else 0.0,
        )


def _pieces(line: ColumnStack, floor: int) -> list[Member]:
    """From the one that passes the storey's lower floor to the one under its upper floor."""
    low, high = line.floors[floor - 1] - 2 * NEAR * (floor > 1), line.floors[floor] - 2 * NEAR
    return line.members_within(low, high)
