"""Prisms as IFC extrusions, with their holes and true arcs."""

import math
from functools import lru_cache
from itertools import groupby

from brbdetail.frame.vectors import UP
from brbdetail.ifc.common.caches import method_cache
from brbdetail.ifc.step.entities import Step, listed
from brbdetail.ifc.write.weld_shapes import WeldRun
from brbdetail.parts.model import Placement, Prism, Ring, ring_points

LONGEST_ARC = math.pi / 2
"""Viewers give every arc the same few chords, so a circle drawn in quarters keeps its area within 1%."""


class Solids:
    def __init__(self, step: Step) -> None:
        self._step = step
        self._profile, self._curve = method_cache(self._new_profile), method_cache(self._new_curve)

    def extrusion(self, prism: Prism, placement: Placement) -> str:
        axes = self._step.axes(placement.place(Placement((0.0, 0.0, prism.z))) if prism.z else placement)
        return self._swept(self._profile(prism.outline, prism.voids), axes, prism.depth)

    def bead(self, run: WeldRun) -> str:
        axes = self._step.axes_at(run.start, run.x, run.y)
        return self._swept(self._profile(run.outline, ()), axes, run.length)

    def _swept(self, profile: str, axes: str, depth: float) -> str:
        step = self._step
        return step.add(f"IFCEXTRUDEDAREASOLID({profile},{axes},{step.direction(UP)},{step.length(depth)})")

    def _new_profile(self, outline: Ring, voids: tuple[Ring, ...]) -> str:
        outer = self._curve(outline)
        if voids:
            inner = listed(map(self._curve, voids))
            return self._step.add(f"IFCARBITRARYPROFILEDEFWITHVOIDS(.AREA.,$,{outer},{inner})")
        return self._step.add(f"IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{outer})")

    def _new_curve(self, ring: Ring) -> str:
        return (self._composite if self._step.legacy else self._indexed)(_edges(ring))

    def _indexed(self, edges: list[list[tuple[float, float]]]) -> str:
        step = self._step
        length = step.length
        coordinates = listed([f"({length(x)},{length(y)})" for edge in edges for x, y in edge[:-1]])
        tags = ",$" if step.schema == "IFC4X3" else ""
        table = step.add(f"IFCCARTESIANPOINTLIST2D({coordinates}{tags})")
        return step.add(f"IFCINDEXEDPOLYCURVE({table},{_segments(tuple(map(len, edges)))},.F.)")

    def _composite(self, edges: list[list[tuple[float, float]]]) -> str:
        step = self._step
        if all(len(edge) == 2 for edge in edges):
            return step.add(f"IFCPOLYLINE({listed(step.point(edge[0]) for edge in (*edges, edges[0]))})")
        curves = (
            self._arc(*edge) if len(edge) == 3 else step.add(f"IFCPOLYLINE({listed(map(step.point, edge))})")
            for edge in edges
        )
        segments = [step.add(f"IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,{curve})") for curve in curves]
        return step.add(f"IFCCOMPOSITECURVE({listed(segments)},.F.)")

    def _arc(self, start: tuple[float, float], middle: tuple[float, float], end: tuple[float, float]) -> str:
        """Trimmed by points, which needs no angle unit."""
        step = self._step
        a, b, c = complex(*start), complex(*middle), complex(*end)
        ratio = (c - a) / (b - a)
        centre = a + (b - a) * (ratio - abs(ratio) ** 2) / (2j * ratio.imag)
        axes = step.shared(f"IFCAXIS2PLACEMENT2D({step.point((centre.real, centre.imag))},$)")
        circle = step.shared(f"IFCCIRCLE({axes},{step.length(abs(a - centre))})")
        sense = ".T." if ratio.imag > 0 else ".F."
        return step.add(
            f"IFCTRIMMEDCURVE({circle},({step.point(start)}),({step.point(end)}),{sense},.CARTESIAN.)"
        )


@lru_cache(maxsize=256)
def _segments(sizes: tuple[int, ...]) -> str:
    """Those of a closed IfcIndexedPolyCurve whose edges have these numbers of points."""
    count = sum(sizes) - len(sizes)
    segments, at = [], 0
    for size, alike in groupby(sizes):
        edges = len(list(alike))
        # Straight edges in a row are one segment.
        for steps in [2] * edges if size == 3 else [edges]:
            indices = listed(str((at + i) % count + 1) for i in range(steps + 1))
            segments.append(f"{'IFCARCINDEX' if size == 3 else 'IFCLINEINDEX'}({indices})")
            at += steps
    return listed(segments)


def _edges(ring: Ring) -> list[list[tuple[float, float]]]:
    """Two points for a line; start, middle and end for an arc."""
    edges = []
    for (x0, y0, bulge), (x1, y1, _) in zip(ring, ring[1:] + ring[:1], strict=True):
        if bulge:
            sweep = abs(4 * math.atan(bulge))
            count = math.ceil(sweep / LONGEST_ARC - 1e-6)
            points = ring_points(((x0, y0, bulge), (x1, y1, 0.0)), sweep / count / 2)
            edges += [points[2 * i : 2 * i + 3] for i in range(count)]
        elif (x0, y0) != (x1, y1):
            edges.append([(x0, y0), (x1, y1)])
    return edges
