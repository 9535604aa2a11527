"""Cuts a gusset, its stiffeners and its doublers to fit a joint whose flanges are groove-welded."""

import math
from dataclasses import replace

import shapely

from brbdetail.designer.corners.beam_end import BeamEnd
from brbdetail.designer.model.bay import EndGeometry
from brbdetail.designer.model.beam_joint import BeamCuts, BeamJointDesign
from brbdetail.designer.model.gusset_design import UV, Doubler, GussetDesign, Interface, Stiffener

CLIP = 20.0
"""Clears a shop weld that passes a plate's corner."""
K_AREA = 38.0
"""Of a web, past its root fillet, where nothing is welded (AWS D1.8)."""
_SHORTEST = 50.0
"""A stiffener that would be shorter than this is left out: the plate that it continues does its work."""


def heel_clip(least: float, thickness: float) -> float:
    """A thick gusset's two groove welds meet at its heel, and each needs room to end: half its thickness."""
    return max(least, 5.0 * math.ceil(float(thickness) / 10))


def off_k_areas(height: float) -> float:
    """What may be welded of the flat of a web. A shallow one keeps a third."""
    return max(height - 2 * K_AREA, height / 3)


def edge_losses(site: EndGeometry, root: float, clip: float) -> tuple[float, float]:
    """What the gusset's edges on the beam and on the column lose, with this `clip` at the flange's weld."""
    assert site.column is not None
    if site.column.face == "flange":
        return root + site.step + clip, clip
    if site.column.face == "web":
        return root + clip + CLIP, max(clip, 2 * CLIP)
    return root + CLIP + (CLIP + clip if root else 0.0), CLIP


def fitted(
    gusset: GussetDesign, joint: BeamJointDesign, end: BeamEnd, root: float, clip: float
) -> GussetDesign:
    """`root` is the opening of a site weld to the column; 0 where the gusset is welded in the shop."""
    cuts = joint.stub or joint.cuts
    assert cuts and joint.cuts
    clip = heel_clip(clip, gusset.values.tg)
    edge = (joint.face if end.column.face == "web" else gusset.interfaces[1].start[0]) + root
    outline, interfaces = _cut_back(gusset, joint, end, edge, clip)
    stiffeners = (_stiffener(s, edge, root) for s in gusset.stiffeners)
    return replace(
        gusset,
        outline=outline,
        interfaces=interfaces,
        stiffeners=tuple(filter(None, stiffeners)),
        doublers=tuple(
            _doubler(d, cuts) if d.role == "beam doubler" else _on_column(d, joint) for d in gusset.doublers
        ),
        beam_cut=joint.cuts.end,
    )


def _cut_back(
    gusset: GussetDesign, joint: BeamJointDesign, end: BeamEnd, edge: float, clip: float
) -> tuple[tuple[UV, ...], tuple[Interface, ...]]:
    """On a tube it overhangs the diaphragm, with an access hole over a flange's site weld."""
    beam, column = gusset.interfaces
    (heel, level), top = column.start, column.end[1]
    side, on_web = 1 if top > level else -1, end.column.face == "web"
    root = edge - (joint.face if on_web else heel)

    def on_beam(u: float, above: float = 0.0) -> UV:
        return u, level + (u - heel) * end.slope + side * above

    on_tube = end.column.face in ("box", "round")
    size = CLIP if on_tube else clip
    start = edge + size if on_tube else joint.face + root + size
    points, extra = [on_beam(edge, size), on_beam(start)], []
    if on_tube and root:
        near, far = joint.face - CLIP, joint.face + clip
        points += [on_beam(near), on_beam(near + CLIP / 2, CLIP), on_beam(far - CLIP / 2, CLIP), on_beam(far)]
        extra = [replace(beam, to="diaphragm", start=points[1], end=points[2])]
    rest = [p for p in (gusset.outline if side > 0 else reversed(gusset.outline)) if p[0] > edge + 1e-6]
    outline = [*points, *rest, (edge, top)]
    fillet = None if root or on_web else column.fillet
    interfaces = (
        replace(beam, start=points[-1]),
        replace(column, start=points[0], end=(edge, top), fillet=fillet, root=root),
        *extra,
    )
    return tuple(outline if side > 0 else reversed(outline)), interfaces


def _stiffener(stiffener: Stiffener, edge: float, root: float) -> Stiffener | None:
    """One that lands on the column stops at the gusset's own edge. One that cannot is fitted on site."""
    (u, v), (far, level) = stiffener.start, stiffener.end
    if stiffener.role == "central stiffener" or stiffener.saddle:
        return replace(stiffener, field=stiffener.field or bool(root))
    if stiffener.role != "edge stiffener" or abs(v - level) > 1e-6 or u >= edge - 1e-6:
        return stiffener
    if far - edge < _SHORTEST and edge - u > root + 1e-6:
        return None
    return replace(stiffener, start=(edge, v), grooved=True, root=root)


def _on_column(doubler: Doubler, joint: BeamJointDesign) -> Doubler:
    """One that starts on a continuity plate has no room for a fillet there, and is groove-welded to it."""
    on_plate = any(abs(doubler.outline[0][1] - v) < 1 for v in joint.levels)
    return replace(doubler, butts=True) if doubler.role == "column doubler" and on_plate else doubler


def _doubler(doubler: Doubler, cuts: BeamCuts) -> Doubler:
    outline = doubler.outline
    if doubler.butts or min(u for u, _ in outline) < cuts.end:
        first = min(u for u, _ in outline)
        shift = cuts.end - first
        outline = tuple((u + shift, v) if n in (0, 3) else (u, v) for n, (u, v) in enumerate(outline))
    plate = shapely.polygons(outline)
    return replace(
        doubler,
        outline=outline,
        notches=tuple(cope for cope in cuts.copes if (plate & shapely.polygons(cope)).area > 1),
        holes=tuple(hole for hole in cuts.web_holes if shapely.contains_xy(plate, *hole[:2])),
    )
