"""The end of a joint's beam, and its stub, as the shop cuts and drills them."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry import Polygon

from brbdetail.designer.model.beam_joint import BeamCuts, BeamJointDesign
from brbdetail.drawings.annotation.dimensions import DOWN, LEFT, RIGHT, UP, chain
from brbdetail.drawings.annotation.view import View
from brbdetail.drawings.model.primitives import XY, Panel, add, points_of
from brbdetail.drawings.model.style import Style
from brbdetail.drawings.projection.hidden_lines import Solid, project
from brbdetail.drawings.projection.solids import FRONT
from brbdetail.parts.cut_members import cut_beam
from brbdetail.project.catalogue.section import Section


class _BeamEnd(NamedTuple):
    """All that its view shows. Many joints that differ in their plates share one."""

    beam: Section
    slope: float
    cuts: BeamCuts
    far: float | None
    """The u of a stub's other end."""
    doubler: tuple[XY, ...]
    bevelled_face: str
    """Of the web; empty if that is not welded."""


def end_views(design: BeamJointDesign, style: Style, scale: int) -> list[Panel]:
    assert design.cuts is not None
    ends: list[tuple[BeamCuts, float | None]] = [(design.cuts, None)]
    if design.stub and design.hinge:
        ends.append((design.stub, design.hinge.middle - design.hinge.splice.gap / 2))
    face = _bevelled_face(design) if design.web_weld else ""
    return [
        _end_view(
            _BeamEnd(design.beam, design.slope, cuts, far, _splice_doubler(design, far), face), style, scale
        )
        for cuts, far in ends
    ]


@lru_cache(maxsize=128)
def _end_view(end: _BeamEnd, style: Style, scale: int) -> Panel:
    """Set out from its flanges' end and its top."""
    beam, slope, cuts, far, doubler, bevelled_face = end
    view, half, holes = View(style, scale), beam.depth / 2, [hole[:2] for hole in cuts.web_holes]
    reach = far or max(cuts.end, *(point[0] for point in (*holes, *doubler, *sum(cuts.copes, ())))) + 90
    solids = [Solid(*solid, dashed=False) for solid in cut_beam(beam, slope, cuts, far or reach + 50)]
    view.show(project(solids, FRONT, window=shapely.box(cuts.end - 10, -1e4, reach + bool(far), 1e4)))
    top, foot = ((cuts.end, cuts.end * slope + way * half) for way in (1, -1))
    steps = _cope_corners(cuts, solids[0].prism.polygon)
    chain(view, [top, *(point for point in steps if point[1] > top[1] - half)], UP)
    chain(view, [foot, *[(reach, foot[1])] * bool(far)], DOWN, holes=holes)
    chain(view, [top, foot, *steps[:-1]], LEFT)
    if holes:
        chain(view, [(reach, top[1])], RIGHT, holes=holes)
        diameter = cuts.web_holes[0][2]
        rims = [add(hole, (0.7071, 0.7071), diameter / 2) for hole in (holes[0], holes[-1])]
        view.note(rims, f"{len(holes)} HOLES {style.diameter(diameter)}")
    if cuts.flange_holes:
        u, _, diameter = cuts.flange_holes[0]
        words = f"{len(cuts.flange_holes)} HOLES {style.diameter(diameter)}"
        view.note([(u, way * half) for way in (1, -1)], words, "IN EACH FLANGE: SEE B-B")
    subtitles = []
    if doubler:
        view.line([*doubler, doubler[0]], "PART", keep_out=True)
        subtitles.append("DOUBLERS CENTRAL, AND FLUSH WITH THE END")
    if cuts.bevelled:
        tips = [add(top, DOWN, beam.flange / 2), add(foot, UP, beam.flange / 2)]
        view.note(tips, "BEVEL 45°", "TOP OF BOTH FLANGES", layer="WELD")
        if bevelled_face:
            spots = [(cuts.end, cuts.end * slope + share * half) for share in (-0.25, 0.25)]
            view.note(spots, "BEVEL WEB 45°", bevelled_face, layer="WELD")
        subtitles.append("ACCESS HOLES END IN A FULL RADIUS, GROUND")
    return view.finish("STUB" if far else "END OF THE BEAM", *subtitles)


def _bevelled_face(design: BeamJointDesign) -> str:
    """The one away from the tab, which backs the weld."""
    return "FS" if design.tab and design.tab.plate.faces[0] > 0 else "NS"


def _splice_doubler(design: BeamJointDesign, far: float | None) -> tuple[XY, ...]:
    """Its corners, on the stub that ends at `far` or else on the beam."""
    if not (design.hinge and design.cuts and (splice := design.hinge.splice).doubler):
        return ()
    start = far - splice.doubler_length if far else design.cuts.end
    end, half = start + splice.doubler_length, splice.doubler_height / 2
    return (start, -half), (end, -half), (end, half), (start, half)


def _cope_corners(cuts: BeamCuts, web: Polygon) -> Sequence[XY]:
    """Where the web's end stands, and last how far the copes reach along the beam."""
    corners = shapely.get_coordinates(web.exterior)[:-1]
    copes = np.array([Polygon(cope) for cope in cuts.copes], dtype=object)
    points = points_of(corners[shapely.dwithin(copes[:, None], shapely.points(corners), 0.1).any(axis=0)])
    if not points:
        return []
    nearest, furthest = min(u for u, _ in points), max(u for u, _ in points)
    on_end = [point for point in points if point[0] < nearest + 0.1]
    return [*on_end, *(max((p for p in points if p[0] > furthest - 0.1), key=lambda p: p[1]),)]
