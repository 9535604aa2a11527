"""The types that share one brace drawing, and the tables of what differs between them."""

from collections import Counter
from collections.abc import Sequence
from graphlib import TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

from brbdetail.designer.model.brace_design import BraceDesign
from brbdetail.drawings.layout.sheet import Room
from brbdetail.drawings.layout.tables import Row, table
from brbdetail.drawings.model.primitives import Panel
from brbdetail.drawings.model.style import Style
from brbdetail.drawings.sheets.callouts import (
    Uses,
    counted,
    grouped,
    parts_table,
    run_length,
    some_marks,
    weld_groups,
)
from brbdetail.parts.model import Assembly, Part
from brbdetail.wording import listed

_TYPES_A_TABLE = 4
_LENGTHS = {
    "LBRB": "Overall",
    "Lsc": "Over caps",
    "Lc": "Yielding",
    "Ln": "Lap's end to cap",
    "Lx": "Cap to shoulder",
    "Lt": "Taper",
    "delta": "Gap",
}


class BraceType(NamedTuple):
    designs: Sequence[BraceDesign]
    """All of one type: the same steel, but perhaps in different bays."""
    assembly: Assembly
    uses: Uses


def fit_station(design: BraceDesign) -> tuple[float, str]:
    """From each tip to what the erector measures between, and its name."""
    if holes := design.lap.holes:
        return min(along for along, _ in holes), "Between end holes" if holes[1:] else "Between pins"
    return design.lap.length, "Between gussets"


def erection_sequence(family: Sequence[BraceType]) -> list[str]:
    """Each step once. One that only some of the braces take names them."""
    places = [
        (mark, design.erection)
        for member in family
        for mark, design in zip(
            member.uses.passing or [mark for mark, _ in member.uses.failing], member.designs, strict=True
        )
    ]
    takers = grouped((mark, step) for mark, steps in places for step in steps)
    order: TopologicalSorter[str] = TopologicalSorter(dict.fromkeys(takers, ()))
    for earlier, later in (pair for _, steps in places for pair in pairwise(steps)):
        order.add(later, earlier)
    types = {tuple(member.uses.passing): member.assembly.mark for member in family}

    def whose(marks: list[str]) -> str:
        whole = {mark: name for own, name in types.items() if set(own) <= set(marks) for mark in own}
        return listed(whole.get(mark, mark) for mark in marks)

    return [
        step if len(takers[step]) == len(places) else f"For {whose(takers[step])}: {step}"
        for step in order.static_order()
    ]


def _column(member: BraceType, style: Style) -> dict[str, str]:
    values, assembly = member.designs[0].values, member.assembly
    found = {title: style.length(getattr(values, name)) for name, title in _LENGTHS.items()}
    station, name = fit_station(member.designs[0])
    found[name] = style.length(values.LBRB - 2 * station)
    found["Tip to shoulder"] = style.length(values.Lw + values.Ln + values.Lx)
    for piece in assembly.pieces:
        if holes := piece.part.filling_holes:
            found["Cap to filling holes"] = ", ".join(style.length(values.tc + hole.at) for hole in holes)
    for part, _ in counted(assembly):
        role = part.role.capitalize()
        found[role] = f"{found[role]}, {part.mark}" if role in found else part.mark
    for number, (weld, *_) in weld_groups(weld for weld in assembly.welds if not weld.field).items():
        found[f"Length of {number}"] = style.length(run_length(weld, style))
    return found


def family_table(family: Sequence[BraceType], room: Room) -> list[Panel]:
    """Each type's quantity and mass, and every length and part that is not the same in all."""
    style = room.style
    columns = [_column(member, style) for member in family]
    titles = dict.fromkeys(title for column in columns for title in column)
    varying = [title for title in titles if len({column.get(title) for column in columns}) > 1]
    rows: list[Row] = [
        ("Make", *(str(len(member.uses.passing)) for member in family)),
        ("For", *(some_marks(member.uses.passing, 6) for member in family)),
        *((title, *(column.get(title, "") for column in columns)) for title in varying),
        (
            f"Mass, {style.mass_unit}",
            *(style.mass(sum(p.part.mass for p in m.assembly.pieces)) for m in family),
        ),
    ]
    headings, panels = ["TYPE", *(f">{member.assembly.mark}" for member in family)], []
    for start in range(1, len(headings), _TYPES_A_TABLE):
        head, *body = ((row[0], *row[start : start + _TYPES_A_TABLE]) for row in (headings, *rows))
        panels += table("LENGTHS AND PARTS OF EACH TYPE", head, body, *room.column)
    return panels


def family_parts(family: Sequence[BraceType], room: Room) -> list[Panel]:
    """NO. is for one brace that has the part, and ALL for the whole family."""
    each: dict[Part, int] = {}
    total: Counter[Part] = Counter()
    for member in family:
        for part, count in counted(member.assembly):
            each.setdefault(part, count)
            total[part] += count * len(member.uses.passing)
    roles = list(dict.fromkeys(part.role for part in each))
    in_order = sorted(each, key=lambda part: roles.index(part.role))
    return parts_table("PARTS LIST", [(part, each[part], total[part]) for part in in_order], room)
