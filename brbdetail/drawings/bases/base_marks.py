"""Which drawings the bases need. Each can be drawn in another process."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from brbdetail.designer.base_plate.feet import forces_in_words
from brbdetail.designer.base_plate.obstacles import in_plan
from brbdetail.designer.model.base_plate import PQ, BaseResult
from brbdetail.designer.model.marks import natural
from brbdetail.designer.model.results import Results
from brbdetail.drawings.bases.base_sheet import BaseMark, StandingGusset, base_drawing
from brbdetail.drawings.bases.rod_plan import PlacedBase, rod_plan_drawing
from brbdetail.drawings.layout.sheet import Draw
from brbdetail.drawings.sheets.callouts import Uses, grouped
from brbdetail.parts.bases.assembly import rod_projection
from brbdetail.parts.model import Fabrication, Instance
from brbdetail.project.catalogue.stock import stock_for


def rod_plan(results: Results) -> Draw | None:
    """Its number is `ROD_PLAN`."""
    if not results.bases:
        return None
    placed = [
        PlacedBase(
            base.forces.label,
            base.forces.point,
            base.axis,
            replace(base.design, checks=()),
            base.passes,
            rod_projection(base.design, stock_for(results.settings)),
        )
        for base in sorted(results.bases, key=lambda base: natural(base.forces.label))
    ]
    frames = [replace(frame, beams=(), columns=()) for frame in results.building.frames]
    return partial(rod_plan_drawing, placed, frames)


def base_drawings(results: Results, fabrication: Fabrication) -> Iterator[tuple[Draw, list[Instance]]]:
    """For each mark: its drawing, and its places."""
    in_order = sorted(results.bases, key=lambda base: (natural(base.mark), natural(base.forces.label)))
    for places in grouped((base, base.mark) for base in in_order).values():
        instances = [fabrication.by_id[base.id] for base in places]
        uses = Uses(
            tuple(base.forces.label for base in places if base.passes),
            tuple((base.forces.label, _failure(base, results)) for base in places if not base.passes),
        )
        plate, gussets = replace(places[0].design, checks=()), tuple(_gussets(places, results))
        mark = BaseMark(plate, instances[0].assembly, uses, gussets, results.settings)
        yield partial(base_drawing, mark), instances


def _failure(base: BaseResult, results: Results) -> str:
    check = base.design.governing
    if check is None or base.design.passes:
        return "A brace that loads it fails, so it is not released."
    return (
        f"{check.id} ({check.title}) has a ratio of {max(check.ratio, 1.001):.3f}, under "
        f"{forces_in_words(base.forces, results.settings.units)}. To cure it, {check.cure}."
    )


def _gussets(places: Sequence[BaseResult], results: Results) -> Iterator[StandingGusset]:
    """The longest in each direction."""
    found: dict[PQ, list[tuple[float, str]]] = {}
    for base in places:
        for gusset in (gusset for gusset in results.gussets if gusset.id in base.forces.joints):
            toe = max(u for u, v in gusset.design.outline if v < 1)
            found.setdefault(in_plan(gusset.joint.x_axis, base.axis), []).append((toe, gusset.mark))
    for (p, q), there in found.items():
        toe = max(there)[0]
        yield StandingGusset(
            (0.0, 0.0), (toe * p, toe * q), tuple(sorted({mark for _, mark in there}, key=natural))
        )
