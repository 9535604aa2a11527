"""Draws the manual's labelled figures from real designs: `python docs/make_figures.py [NAME ...]`.

The steel is the same set of parts that the sheets and the IFC are made from. The mechanisms are diagrams on
a designed brace's own lengths, with their movements exaggerated.
"""

import io
import sys
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

import matplotlib
import numpy as np
import shapely
from make_joint import STEEL, render
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from PIL import Image
from scipy.ndimage import distance_transform_edt

import brbdetail
from brbdetail.drawings.projection.hidden_lines import Picture, Solid, project
from brbdetail.drawings.projection.solids import ABOVE, FRONT, assembly_solids, member_solids, relative
from brbdetail.drawings.sheets.connection_marks import connections
from brbdetail.drawings.sheets.connection_views import Connection
from brbdetail.ifc.generate.frame_layout import FrameSpec, write_frame
from brbdetail.parts.fabricate import fabricate
from brbdetail.parts.model import ring_points
from brbdetail.report.figures.canvas import BLUE, GREEN, GREY, INK, PALE, RED

IMAGES = Path(__file__).with_name("images")
XY = tuple[float, float]
CORE, PLATE, JOINT, DARK = (0.86, 0.42, 0.3), (0.42, 0.62, 0.86), (0.96, 0.78, 0.4), (0.35, 0.36, 0.4)
COLOURS = {
    **dict.fromkeys(("core plate", "rib"), CORE),
    **dict.fromkeys(("gusset", "edge stiffener", "central stiffener"), PLATE),
    **dict.fromkeys(("casing", "cap plate"), (0.6, 0.76, 0.62)),
    **dict.fromkeys(("bolt", "pin", "pin cap", "anchor rod"), DARK),
    **dict.fromkeys(("beam", "column"), STEEL),
    "lug": (0.92, 0.6, 0.5),
    "mortar": (0.93, 0.92, 0.88),
}
NAMES = {"beam stub": "stub", "tie plate": "flange tie"}
matplotlib.rcParams.update({"font.size": 11, "text.color": INK, "mathtext.default": "regular"})


@cache
def connection(kind: str = "corner", end: str = "welded", corner: str = "welded") -> tuple[Connection, list]:
    """A gusset in a two-storey frame, and the solids of the base under it, if it has one."""
    layout, span = ("chevron", 8000) if kind == "middle" else ("diagonal", 6000)
    with tempfile.TemporaryDirectory() as name:
        model, settings = Path(name) / "frame.ifc", Path(name) / "project.toml"
        write_frame(model, FrameSpec((span,), (4000, 4000), layout, ("W21x93",), ("W14x132",), (1000e3,)))
        settings.write_text(f'brace.connection = "{end}"\ngusset.corner = "{corner}"\n', "utf-8")
        results = brbdetail.design(model, project=settings)
    assert results.ok
    parts = fabricate(results)
    found, (own, *_) = max(
        (each for each in connections(results, results.braces, parts) if each[0].design.kind == kind),
        key=lambda each: (each[0].joint.side, -each[0].joint.point[2]),
    )
    bases = [
        solid
        for base in parts.instances
        if base.assembly.kind == "base"
        and np.linalg.norm(np.subtract(base.placement.origin, own.placement.origin)) < 500
        for solid in assembly_solids(base.assembly, relative(base.placement, own.placement))
    ]
    return found, bases


def solids_at(found: Connection, reach: float) -> list[Solid]:
    """Everything at a gusset, each with its role."""
    members = member_solids(found.joint, found.cuts, reach, found.surround.column_gap)
    placed = [(found.assembly, FRONT), *found.surround.assemblies]
    placed += [(brace.assembly, brace.placement) for brace in found.braces]
    parts = [solid for assembly, at in placed for solid in assembly_solids(assembly, at, dashed=False)]
    return [*(replace(solid, role=solid.mark) for solid in members), *parts]


def save(figure: Figure, name: str) -> None:
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png", dpi=100, bbox_inches="tight", pad_inches=0.12)
    image = Image.open(buffer).convert("RGB").quantize(128, Image.Quantize.MAXCOVERAGE)
    image.save(IMAGES / f"{name}.png", optimize=True)


def panels(width: float, heights: Sequence[float], columns: int = 1) -> tuple[Figure, list[Axes]]:
    figure = Figure((width, sum(heights)), layout="constrained")
    grid = figure.subplots(len(heights), columns, squeeze=False, height_ratios=heights)
    for axes in grid.flat:
        axes.set_aspect("equal")
        axes.set_axis_off()
    return figure, list(grid.flat)


def label(axes: Axes, text: str, point: XY, offset: XY, colour: str = INK) -> None:
    """`offset` is in points."""
    leader = {"arrowstyle": "-", "color": colour, "lw": 0.8, "shrinkB": 0}
    align = "center" if not offset[0] else "left" if offset[0] > 0 else "right"
    leader["relpos"] = ({"left": 0, "center": 0.5, "right": 1}[align], 0.5)
    style = {"ha": align, "va": "center", "color": colour, "annotation_clip": False}
    axes.annotate(text, point, offset, textcoords="offset points", arrowprops=leader, **style)
    axes.plot(*point, "o", ms=3, color=colour)


def dimension(axes: Axes, text: str, start: XY, end: XY, offset: XY = (0, -20)) -> None:
    arrows = {"arrowstyle": "<|-|>", "color": INK, "lw": 0.7, "shrinkA": 0, "shrinkB": 0, "mutation_scale": 8}
    axes.annotate("", start, end, arrowprops=arrows, annotation_clip=False)
    axes.update_datalim((start, end))
    middle = np.mean((start, end), axis=0)
    axes.annotate(
        text, middle, offset, textcoords="offset points", ha="center", va="center", annotation_clip=False
    )


def triangles(solid: Solid) -> np.ndarray:
    """With z up, as `render` takes them."""
    prism = solid.prism
    rings = [ring_points(ring, np.pi / 10) for ring in (prism.outline, *prism.voids)]
    levels = low, high = prism.z, prism.z + prism.depth
    ends = shapely.constrained_delaunay_triangles(shapely.Polygon(rings[0], rings[1:]).buffer(0)).geoms
    faces = [[(x, y, z) for x, y in face.exterior.coords[:3]] for face in ends for z in levels]
    for ring in rings:
        for a, b in zip(ring, ring[1:] + ring[:1], strict=True):
            faces += [[(*a, low), (*b, low), (*b, high)], [(*a, low), (*b, high), (*a, high)]]
    at = solid.placement
    return (np.array(faces) @ np.array((at.x, at.y, at.z)) + at.origin)[..., (0, 2, 1)] * (1, -1, 1)


def shaded(name: str, kind: str, centre: XY, width: float, dip: float = 16, **choices: str) -> None:
    """A view of a gusset and all that meets it, with each kind of part named where most of it is seen."""
    found, base = connection(kind, **choices)
    solids = [solid for solid in (*solids_at(found, width), *base) if solid.opaque]
    meshes = [(triangles(solid), np.array(COLOURS.get(solid.role, JOINT))) for solid in solids]
    columns, rows = size = (680, 560)
    image, owner = render(meshes, np.array((centre[0], 0, centre[1])), width, 116, dip, size)
    figure = Figure((columns / 100, rows / 100))
    axes = figure.add_axes((0, 0, 1, 1))
    axes.set_axis_off()
    axes.imshow(image)
    spots = []
    for role in dict.fromkeys(solid.role for solid in solids):
        seen = np.isin(owner, [index for index, solid in enumerate(solids) if solid.role == role])
        depth = distance_transform_edt(np.pad(seen, 1))[1:-1, 1:-1]
        if depth.max() >= 2.5 and role != "filler":
            y, x = np.unravel_index(depth.argmax(), depth.shape)
            spots.append((y, x, NAMES.get(role, role)))
    middle = np.median([x for _, x, _ in spots])
    for edge, way in ((0, -1), (columns, 1)):
        level = -np.inf
        for y, x, text in sorted(spot for spot in spots if (spot[1] >= middle) == (way > 0)):
            level = max(y, level + 26)
            label(axes, text, (x, y), (0.72 * (edge - x) + 10 * way, 0.72 * (y - level)))
    save(figure, name)


def draw(axes: Axes, picture: Picture, order: Iterable[str]) -> None:
    """Fills the roles in `order`, from the back, and draws the edges that are seen."""
    for role in order:
        for shadow in (shadow for solid, shadow in picture.shadows if solid.role == role):
            for area in shapely.get_parts(shadow):
                tint = 1 - 0.55 * (1 - np.array(COLOURS.get(role, JOINT)))
                axes.fill(*area.exterior.xy, color=tint, lw=0)
    axes.plot(picture.visible[::2], picture.visible[1::2], color=INK, lw=0.7)


def brace() -> None:
    """One end, with the near half of the casing taken away."""
    (leg,) = connection()[0].braces
    v, half = leg.design.values, leg.design.casing.size / 2
    tip, lap, mouth, insert, core, cut = stations = np.cumsum((0, v.Lw, v.Ln, v.Lx, v.Lt, 450))
    solids = [solid for solid in assembly_solids(leg.assembly, dashed=False) if solid.opaque]
    window = shapely.box(-10, -2 * half, cut, 2 * half)
    figure, (side, plan) = panels(9.5, (2.7, 3.3))
    for axes, eye, title in ((side, FRONT, "In the frame's plane"), (plan, ABOVE, "From above")):
        axes.set_title(title, loc="left", fontweight="bold", fontsize=11)
        axes.fill_between((mouth, cut), -half, half, color=COLOURS["mortar"], lw=0)
        for way in (1, -1):
            wall = way * (half - leg.design.casing.wall)
            axes.fill_between((mouth, cut), wall, way * half, fc=COLOURS["casing"], ec=INK, lw=0.7)
        inside = [solid for solid in solids if solid.role != "casing"]
        draw(axes, project(inside, eye, window=window), ("core plate", "rib", "cap plate"))
        axes.set(xlim=(-190, cut + 20), ylim=(-half - (130 if axes is plan else 20), half + 60))
    plan.fill_between((-150, lap), -v.tj / 2, v.tj / 2, fc=PLATE, ec=INK, lw=0.7)
    label(plan, "gusset", (-90, 0), (0, 30))
    label(plan, "tip", (tip, v.Bj / 2), (-14, 10))
    label(plan, "core plate, slotted over the gusset", (lap / 2, v.Bj / 3), (6, 50))
    label(side, "rib", (insert - v.Lx / 3, v.Dj / 3), (0, 50))
    label(side, "cap plate", (mouth + v.tc / 2, 0.9 * half), (-24, 20))
    label(side, "core plate", (lap / 2, 0), (-10, 36))
    label(side, "casing", (cut - 90, half - 2), (0, 20))
    label(side, "mortar", (core + 80, half / 2), (0, 42))
    for axes, name, x, size in ((side, "$D_j$", mouth + 90, v.Dj), (plan, "$B_j$", mouth + 90, v.Bj)):
        dimension(axes, name, (x, -size / 2), (x, size / 2), (11, 15))
    dimension(plan, "$B_c$", (core + 250, -v.Bc / 2), (core + 250, v.Bc / 2), (12, 0))
    names = (
        "lap\n$L_w$",
        "neck\n$L_n$",
        "insert\n$L_x$",
        "transition\n$L_t$",
        "yielding length, which runs on\n$L_c$",
    )
    for name, start, end in zip(names, stations, stations[1:], strict=False):
        dimension(plan, name, (start, -half - 40), (end, -half - 40))
        plan.plot((start, start), (-half - 50, -v.Bc / 2), color=GREY, lw=0.5)
    save(figure, "brace")


def gusset() -> None:
    found = connection()[0]
    (leg,), g = found.braces, found.design.values
    end, right, top = leg.end, g.ec + g.Lh, g.eb + g.Lv
    window = shapely.box(-60, -60, right + 230, top + 170)
    roles = ("column", "beam", "gusset", "edge stiffener", "rib", "core plate", "cap plate", "casing")
    figure, (axes,) = panels(9, (7,))
    draw(axes, project([s for s in solids_at(found, 4000) if s.role in roles], FRONT, window=window), roles)
    axes.plot(*zip((0, 0), leg.point(end.values.Lb + 250), strict=True), color=GREY, lw=0.7, ls="-.")
    axes.plot(*np.transpose(end.whitmore), color=BLUE, lw=3.5)
    axes.plot(*np.transpose(end.yield_line), color=RED, lw=2, ls="--")
    for number, line in enumerate(end.critical_lines, 1):
        axes.plot(*np.transpose(line), color=GREEN, lw=2)
        axes.annotate(
            f"$L_{number}$", np.mean(line, axis=0), (-16, 5), textcoords="offset points", color=GREEN
        )
    for start, finish in ((g.ec, 0), (0, g.eb)):
        name, offset = ("$e_c$", (0, -10)) if start else ("$e_b$", (-11, 0))
        dimension(axes, name, (0, 0), (start, finish), offset)
    dimension(axes, "$L_h$", (g.ec, g.eb - 90), (right, g.eb - 90), (0, -10))
    dimension(axes, "$L_v$", (g.ec - 80, g.eb), (g.ec - 80, top), (-11, 0))
    label(axes, "work point", (0, 0), (24, -26))
    lower = partial(min, key=lambda point: point[1])
    label(axes, "Whitmore\nwidth, $B_e$", np.average(end.whitmore, 0, (1, 18)), (-40, 50), BLUE)
    label(axes, "yield line, $L_{yl}$", lower(end.yield_line[:: len(end.yield_line) - 1]), (70, -22), RED)
    label(axes, "tip, $L_e$ from\nthe work point", leg.point(end.values.Le), (0, 170))
    label(axes, "cut edge", leg.point(end.values.Le + leg.lap, -leg.half_width - 8), (86, 6))
    edge = max((s for s in found.design.stiffeners if s.role == "edge stiffener"), key=lambda s: s.start[0])
    label(axes, "edge stiffener", np.average((edge.start, edge.end), 0, (1, 4)), (40, 0))
    axes.text(right + 100, g.eb / 4, "beam")
    axes.text(g.ec / 4, top + 100, "column", ha="center")
    save(figure, "gusset")


def strut(axes: Axes, title: str, sway: Sequence[float], hinges: Sequence[int], bow: float = 0) -> None:
    """`sway` is the movement of the two tips and the casing's two ends, in order along the brace.

    `hinges` are indices into the two supports and those four points. `bow` is the casing's own.
    """
    (leg,) = connection()[0].braces
    v, gusset_length = leg.design.values, leg.end.values.Le / 2
    zone = (v.LBRB - v.Lsc) / 2
    x = np.cumsum((0, gusset_length, zone, v.Lsc / 2.5, zone, gusset_length))
    y = np.array((0, *sway, 0.0))
    axes.set_title(title, loc="left", fontsize=11)
    axes.plot(x[::5], (0, 0), color=GREY, lw=0.6, ls="-.")
    along = np.linspace(0, 1, 30)
    casing = np.interp(along, (0, 1), y[2:4]) + bow * np.sin(np.pi * along)
    axes.plot(x[2] + along * (x[3] - x[2]), casing, color=COLOURS["casing"], lw=13, solid_capstyle="butt")
    for part, colour, width in ((0, PLATE, 4), (1, CORE, 6), (3, CORE, 6), (4, PLATE, 4)):
        axes.plot(x[part : part + 2], y[part : part + 2], color=colour, lw=width, solid_capstyle="butt")
    for support, way in ((x[0], -1), (x[-1], 1)):
        axes.fill_between((support, support + 70 * way), -170, 170, fc=PALE, ec=GREY, hatch="////")
    axes.plot(x[list(hinges)], y[list(hinges)], "o", ms=8, mfc="white", mec=RED, mew=2)
    axes.set(xlim=(-120, x[-1] + 120), ylim=(-330, 400))


def out_of_plane() -> None:
    figure, axes = panels(9.5, (1.35, 1.35, 1.35), 2)
    strut(axes[0], "At rest: gusset, neck, casing, neck, gusset", (0, 0, 0, 0), ())
    strut(axes[1], "The gusset sways (GB, NLYL-GB)", (220, 195, 36, 18), (0, 1))
    strut(axes[2], "Four hinges in a C (BGF-C, NLYL-PF)", (0, 240, 240, 0), (1, 2, 3, 4))
    strut(axes[3], "Four hinges in an S (BGF-S, NLYL-PF)", (0, 220, -220, 0), (1, 2, 3, 4))
    strut(axes[4], "Hinges at the casing; elastic gussets (N-lim1)", (100, 230, -230, -100), (2, 3))
    strut(axes[5], "Hinges in the gussets too (N-lim2)", (140, 230, -230, -140), (0, 2, 3, 5))
    save(figure, "out-of-plane")


def in_plane() -> None:
    figure, axes = panels(9.5, (1.35, 1.35), 2)
    strut(axes[0], "Hinges at gusset and casing (in-plane)", (0, -220, -220, 0), (1, 2, 3, 4))
    strut(axes[1], "One hinge between pins (pin-mechanism)", (0, -240, -30, 0), (2,))
    pins = axes[1].lines[2].get_xdata()[1], axes[1].lines[5].get_xdata()[0]
    axes[1].plot(pins, (0, 0), "o", ms=8, color=INK)
    strut(axes[2], "The casing yields (casing-bending, pin-casing)", (0, 0, 0, 0), (), -220)
    along = np.linspace(0, 3000, 200)
    axes[3].set_title("The core pushes through the wall (bulging)", loc="left", fontsize=11)
    walls = -190 + 0 * along, 190 + 110 * np.exp(-(((along - 1500) / 170) ** 2))
    axes[3].fill_between(along, *walls, color=COLOURS["mortar"])
    axes[3].plot(along, np.transpose(walls), color=COLOURS["casing"], lw=4)
    swell = 45 + 110 * np.exp(-(((along - 1500) / 220) ** 2))
    axes[3].plot(along, swell * np.cos(np.pi * (along - 1500) / 300), color=CORE, lw=6)
    axes[3].set(xlim=(-120, 3120), ylim=(-330, 400))
    save(figure, "in-plane")


def apex() -> None:
    """A section through the beam at a chevron's apex, which has twisted."""
    found = connection("middle")[0]
    leg, beam = found.braces[0], found.joint.beam.section
    d, b, v = beam.depth / 2, beam.width / 2, leg.design.values
    figure, (axes,) = panels(5, (4.6,))
    tip = -leg.end.values.Le * abs(leg.end.axis[1])
    mouth = tip - (v.LBRB - v.Lsc) / 2
    for turn, alpha in ((0, 0.25), (0.2, 1)):
        spin = np.array(((np.cos(turn), np.sin(turn)), (-np.sin(turn), np.cos(turn))))
        lines = [([(-b, y), (b, y)], GREY, 4) for y in (d, -d)] + [([(0, d), (0, -d)], GREY, 3)]
        lines += [([(0, -d), (0, tip)], PLATE, 4), ([(0, tip), (0, mouth)], CORE, 7)]
        for points, colour, width in lines:
            axes.plot(*(points @ spin).T, color=colour, lw=width, alpha=alpha, solid_capstyle="butt")
        knee = (0, mouth) @ spin
        casing = np.array((knee, knee * (0.85, 1) - (0, 450)))
        axes.plot(*casing.T, color=COLOURS["casing"], lw=22, alpha=alpha, solid_capstyle="butt")
    axes.plot(*knee, "o", ms=8, mfc="white", mec=RED, mew=2)
    label(axes, "the beam twists about its axis", (0, 0), (60, 10))
    label(axes, "the gusset turns with it", (0, (tip - d) / 2) @ spin, (50, 0))
    label(axes, "a hinge forms where the\nneck enters the casing", knee, (40, 0))
    save(figure, "apex")


FIGURES = {
    "brace": brace,
    "gusset": gusset,
    "corner-welded": partial(shaded, "corner-welded", "corner", (520, 330), 2000),
    "corner-stub": partial(shaded, "corner-stub", "corner", (680, 380), 2300, end="bolted", corner="stub"),
    "corner-spliced": partial(
        shaded, "corner-spliced", "corner", (680, 380), 2300, end="pinned", corner="spliced"
    ),
    "middle-gusset": partial(shaded, "middle-gusset", "middle", (0, -330), 2400, dip=-10),
    "base": partial(shaded, "base", "base", (280, 100), 2000),
    "out-of-plane": out_of_plane,
    "in-plane": in_plane,
    "apex": apex,
}

if __name__ == "__main__":
    for wanted in sys.argv[1:] or FIGURES:
        FIGURES[wanted]()
