"""One frame, and the ways in which exporters write it and engineers model it."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from tests.ifc.authoring import (
    ANGLE,
    beam,
    brace,
    column,
    shortened,
)

BOX_COLUMN = ("box", 300, 300, 12, 12, 24)
FRAME = [
    column("c0", 0, 11865),
    column("c1", 8000, 11865, up=(0, 1, 0)),
    column("c2", 14000, 4465, section=BOX_COLUMN),
    *(beam(f"b{n}", 0, 8000, z) for n, z in enumerate((4200, 8000, 11600))),
    beam("b3", 8000, 14000, 4200),
    brace("left", (0, 0), (3500, 4200)),
    brace("right", (8000, 0), (3500, 4200)),
    brace("v-left", (3500, 4200), (0, 8000)),
    brace("v-right", (3500, 4200), (8000, 8000)),
    brace("top", (0, 8000), (8000, 11600)),
    brace("side", (8000, 0), (14000, 4200)),
]
STYLES = [
    *[
        (style, "IFC4")
        for style in ("plain", "revit", "revit_design_transfer", "triangles", "polygons", "analytical")
    ],
    *[
        (style, "IFC2X3")
        for style in ("tekla", "brep", "polylines", "trimmed_arcs", "derived", "clipped", "analytical")
    ],
    *[(style, "IFC4X3") for style in ("no_context", "scaled_map", "two_solids")],
]


def pieces(stick, stations, gap=0):
    """Cut at these distances from its start."""
    length = np.linalg.norm(np.subtract(stick.end, stick.start))
    cuts = [0, *(at for at in stations if at < length - 500), length]
    return [
        replace(
            shortened(stick, a + gap * (a > 0), length - b + gap * (b < length)), key=stick.key + "+" * number
        )
        for number, (a, b) in enumerate(pairwise(cuts))
    ]


def back_to_back(stick):
    return [
        replace(
            stick,
            key=stick.key + tag,
            section=ANGLE,
            start=np.add(stick.start, (0, y, 0)),
            end=np.add(stick.end, (0, y, 0)),
        )
        for tag, y in (("", 35), ("+", -35))
    ]


def aimed_at_top_of_steel(stick):
    start, end = (np.add(point, (0, 0, 265)) for point in (stick.start, stick.end))
    return [replace(stick, start=start, end=end)]


HABITS = {
    "beams split at the apex": ("beam", lambda stick: pieces(stick, [3500], 10)),
    "columns spliced above each floor": ("column", lambda stick: pieces(stick, [5400, 9200])),
    "columns from floor to floor": ("column", lambda stick: pieces(stick, [4465, 8265])),
    "doubled beams": ("beam", lambda stick: [stick, replace(stick, key=stick.key + "+")]),
    "doubled columns": ("column", lambda stick: [stick, replace(stick, key=stick.key + "+")]),
    "doubled braces": ("brace", lambda stick: [stick, replace(stick, key=stick.key + "+")]),
    "braces in two pieces": ("brace", lambda stick: pieces(stick, [2500], 100)),
    "double angles": ("brace", back_to_back),
    "braces aimed at the top of steel": ("brace", aimed_at_top_of_steel),
    "braces that stop short": ("brace", lambda stick: [shortened(stick, 900)]),
    "braces that run past": ("brace", lambda stick: [shortened(stick, -200)]),
    "braces drawn downwards": ("brace", lambda stick: [replace(stick, start=stick.end, end=stick.start)]),
    "beams drawn backwards": ("beam", lambda stick: [replace(stick, start=stick.end, end=stick.start)]),
}


def with_habit(sticks, habit):
    role, change = HABITS[habit]
    return [new for stick in sticks for new in (change(stick) if stick.role == role else [stick])]
