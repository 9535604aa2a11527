"""Replaces fingerprints with marks that run in sequence, by storey and frame: BRB1, G1, J1, B1 and P1."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from brbdetail.designer.model.brace_design import BraceDesign
from brbdetail.designer.model.gusset_design import GussetDesign
from brbdetail.designer.model.marks import MarkRegister, natural
from brbdetail.designer.model.results import Results
from brbdetail.parts.fabricate import fabricate
from brbdetail.parts.model import Assembly, Fabrication, Part

_SERIES = {"brace": "BRB", "connection": "G", "joint": "J", "base": "B"}
CUTTING_TOLERANCE = 0.95
"""mm. Plates that differ nowhere by more are one part, as a shop cuts to the nearest millimetre."""


def marked_parts(results: Results, register: MarkRegister | None = None) -> tuple[Results, Fabrication]:
    """Makes every part, and returns the results with their marks and true masses."""
    fabrication, register = fabricate(results), register or MarkRegister()
    marks: dict[str, str] = {}
    for kind, old in _in_order(results):
        if old not in marks:
            marks[old] = register.mark(_SERIES[kind], old)
    made = {instance.assembly.mark: instance.assembly for instance in fabrication.instances}
    parts = _numbered((made[old] for old in marks if old in made), register)
    assemblies = {
        old: replace(
            assembly,
            mark=marks[old],
            pieces=tuple(replace(piece, part=parts[piece.part.mark]) for piece in assembly.pieces),
        )
        for old, assembly in made.items()
    }
    instances = tuple(replace(one, assembly=assemblies[one.assembly.mark]) for one in fabrication.instances)
    return _finished(results, marks, made), Fabrication(instances, register.text())


def _in_order(results: Results) -> list[tuple[str, str]]:
    """The kind and fingerprint of everything that is designed, from the ground up."""
    designed = [(b, b.design, b.work_points) for b in results.braces if b.design and b.work_points]
    designed.sort(
        key=lambda one: (round(one[2][0][2], -2), natural(one[0].found.frame), natural(one[0].mark))
    )
    joints = sorted(results.joints, key=lambda one: (round(one.joint.point[2], -2), natural(one.label)))
    return [
        *(("brace", design.type) for _, design, _ in designed),
        *(("connection", gusset.mark) for brace, _, _ in designed for gusset in brace.gussets),
        *(("joint", joint.mark) for joint in joints),
        *(("base", base.mark) for base in sorted(results.bases, key=lambda one: natural(one.forces.label))),
    ]


def _finished(results: Results, marks: dict[str, str], made: dict[str, Assembly]) -> Results:
    """With their marks, and the masses of their parts in place of the estimates that guided the search.

    Both tables are by fingerprint. Places that shared a design still share it.
    """
    designs: dict[int, Any] = {}

    def as_made(design: Any) -> Any:
        if isinstance(design, BraceDesign):
            values = replace(design.values, mass=made[design.type].mass)
            return replace(design, type=marks[design.type], values=values)
        if isinstance(design, GussetDesign):  # its mass is its plate's alone
            own = replace(design.values, mass=made[design.mark].pieces[0].part.mass)
            return replace(design, mark=marks[design.mark], values=own)
        return replace(design, mark=marks[design.mark])

    def marked(result: Any, **more: Any) -> Any:
        if (old := result.design) is None:
            return result
        if id(old) not in designs:
            designs[id(old)] = as_made(old)
        return replace(result, design=designs[id(old)], **more)

    gussets = {gusset.id: marked(gusset) for gusset in results.gussets}
    braces = tuple(
        marked(brace, gussets=tuple(gussets[gusset.id] for gusset in brace.gussets))
        for brace in results.braces
    )
    return replace(
        results,
        braces=braces,
        gussets=tuple(gussets.values()),
        joints=tuple(map(marked, results.joints)),
        bases=tuple(map(marked, results.bases)),
    )


def _numbered(assemblies: Iterable[Assembly], register: MarkRegister) -> dict[str, Part]:
    """By fingerprint. The first of the plates that are nearly the same stands for them all."""
    parts = {piece.part.mark: piece.part for assembly in assemblies for piece in assembly.pieces}
    lots: list[list[Part]] = []
    by_width: dict[tuple[object, int], list[int]] = defaultdict(list)
    for part in parts.values():
        pattern, width = (
            _pattern(part),
            int(max(x for x, _, _ in part.prisms[0].outline) // CUTTING_TOLERANCE),
        )
        near = sorted(index for step in (-1, 0, 1) for index in by_width[pattern, width + step])
        if lot := next((lots[index] for index in near if _cut_alike(lots[index][0], part)), None):
            lot.append(part)
        else:
            by_width[pattern, width].append(len(lots))
            lots.append([part])
    found: dict[str, Part] = {}
    for lot in lots:
        fingerprints = [part.mark for part in lot]
        found |= dict.fromkeys(fingerprints, replace(lot[0], mark=register.mark("P", *fingerprints)))
    return found


def _pattern(part: Part) -> object:
    """What must be exactly the same in two parts that share a mark."""
    if part.form != "plate":
        return part.mark
    (prism,) = part.prisms
    bulges = tuple(
        tuple([bulge and round(bulge, 2) for _, _, bulge in ring]) for ring in (prism.outline, *prism.cutouts)
    )
    holes = tuple(hole.diameter for hole in prism.holes)
    return part.role, part.material, prism.depth, bulges, holes, part.preparations, part.note


def _cut_alike(one: Part, other: Part) -> bool:
    """Holes must line up with those of other plates, so they may not differ at all."""
    (a,), (b,) = one.prisms, other.prisms
    corners = zip(sum(a.cutouts, a.outline), sum(b.cutouts, b.outline), strict=True)
    return all(max(abs(p[0] - q[0]), abs(p[1] - q[1])) <= CUTTING_TOLERANCE for p, q in corners) and all(
        max(abs(p.x - q.x), abs(p.y - q.y)) <= 0.05 for p, q in zip(a.holes, b.holes, strict=True)
    )
