"""Sabelli (2018), Design of the Braced Frames: a four-storey chevron frame and its connections."""

import math
from collections.abc import Iterator
from itertools import accumulate

from brbdetail.analysis.cores import cores_from_shears
from brbdetail.analysis.results import BraceStrength, FrameAnalysis
from brbdetail.analysis.run import analyse
from brbdetail.formulas import bod
from brbdetail.formulas.aisc import base_plates, bolts, local, members, welds
from brbdetail.frame.model import Brace, Building, Frame, Joint, Level, Member, Point
from brbdetail.frame.vectors import UP
from brbdetail.project.catalogue.bolts import bolts_of
from brbdetail.project.catalogue.materials import Steel
from brbdetail.project.catalogue.rods import ROD_STRENGTHS
from brbdetail.project.catalogue.shapes import section_named
from brbdetail.project.settings import Settings
from brbdetail.project.settings.loads import GravityLoad, LoadSettings, StoreyShear
from brbdetail.project.text.units import FOOT, INCH, KIP, KSI
from brbdetail.validation.case import Case
from brbdetail.validation.tables import rows

_BAY = 25 * FOOT
_CORE = Steel("core", 38 * KSI, 58 * KSI, 42 / 38, 1.4, 1.15)
_F_Y, _F_U = 50 * KSI, 65 * KSI
_UNITS = {
    "": 1.0,
    "kip": KIP,
    "in": INCH,
    "in²": INCH**2,
    "ksi": KSI,
    "kip·in": KIP * INCH,
    "kip·ft": KIP * FOOT,
}
_Row = tuple[str, str, float, str] | tuple[str, str, float, str, str]
"""Name, the value as printed or as corrected, ours in N and mm, its unit, and any note."""


def cases() -> Iterator[Case]:
    """Each holds to 1%, or to the rounding that it is printed with."""
    table = rows("sabelli-frame.csv")[::-1]
    building = _building([float(row["height_ft"]) * FOOT for row in table])
    settings = _settings(table)
    analysis = analyse(building, _strengths(building, table), settings)
    for title, found in (
        ("frame", _frame(building, settings, analysis, table)),
        ("members", _members(analysis)),
        ("bolted end", _bolted_end()),
        ("one-piece gusset", _one_piece_gusset()),
        ("chevron gusset", _chevron(analysis)),
        ("base plate", _base_plate(analysis)),
    ):
        for name, printed, value, unit, *note in found:
            rounding = 0.5 * 10 ** -len(printed.partition(".")[2])
            yield Case(
                f"Sabelli, {title}", name, float(printed), value / _UNITS[unit], unit, 0.01, rounding, *note
            )


def _building(heights: list[float]) -> Building:
    z, along = [0.0, *accumulate(heights)], (1.0, 0.0, 0.0)

    def member(name: str, start: Point, end: Point, depth_axis: Point) -> Member:
        return Member(f"{start} {end}", name, start, end, depth_axis, section_named(name))

    columns = [member("W10x77", (x, 0, 0), (x, 0, z[-1]), along) for x in (0, _BAY)]
    beams = [member("W18x55", (0, 0, level), (_BAY, 0, level), UP) for level in z[1:]]
    braces = []
    for i, beam in enumerate(beams):
        top = (_BAY / 2, 0.0, z[i + 1])
        apex = Joint(f"apex {i}", "middle", top, along, -1, (), beam, None, beam_reach=(_BAY / 2, _BAY / 2))
        for column, inwards in zip(columns, (1.0, -1.0), strict=True):
            mark, point = f"{i + 1}{'a' if inwards > 0 else 'b'}", (column.start[0], 0.0, z[i])
            foot = Joint(
                mark,
                "corner" if i else "base",
                point,
                (inwards, 0.0, 0.0),
                1,
                (),
                beams[i - 1] if i else None,
                column,
                beam_reach=(0.0, _BAY),
            )
            braces.append(
                Brace(mark, mark, member("W8x31", point, top, UP), "chevron", foot, apex, "1", str(i + 1))
            )
    frame = Frame("1", (0.0, 0.0, 0.0), along, (("A", 0.0), ("B", _BAY)), tuple(beams), tuple(columns))
    levels = tuple(Level(str(i + 1), level) for i, level in enumerate(z))
    return Building("", "", "", "", levels, (frame,), tuple(braces), ())


def _settings(table: list[dict[str, str]]) -> Settings:
    per_moment = 8 * KIP * FOOT / _BAY**2
    gravity = GravityLoad("1", None, 147 * KIP, 60 * KIP, 120 * per_moment, 100 * per_moment)
    shears = tuple(StoreyShear(row["storey"], float(row["shear_kip"]) * KIP) for row in table)
    loads = LoadSettings(
        beam_brace_spacing=75 * INCH, shears=shears, gravity=(gravity,), unmodelled_collectors="both sides"
    )
    return Settings(units="us", loads=loads)


def _strengths(building: Building, table: list[dict[str, str]]) -> dict[str, BraceStrength]:
    strengths = {}
    for brace in building.braces:
        row = table[int(brace.storey) - 1]
        area, Q = float(row["Asc_in2"]) * INCH**2, float(row["stiffness_factor"])
        P_y = bod.yield_force(area, _CORE.Fy)
        C = bod.maximum_force(P_y, _CORE.Ry, _CORE.omega, _CORE.beta)
        K_eff = Q / bod.stiffness_factor(1.0, area, math.dist(brace.lower.point, brace.upper.point))
        strengths[brace.guid] = BraceStrength(area, P_y, bod.maximum_tension(C, _CORE.beta), C, K_eff, Q)
    return strengths


def _frame(
    building: Building, settings: Settings, analysis: FrameAnalysis, table: list[dict[str, str]]
) -> Iterator[_Row]:
    cores = cores_from_shears(building, settings, dict.fromkeys(analysis.braces, _CORE))
    for row, both_frames in zip(table, ("926", "894", "626", "358"), strict=True):
        n = row["storey"]
        core, brace, name = cores[f"{n}a"], analysis.braces[f"{n}a"], f"Storey {n}:"
        column = next(column for column in analysis.columns if column.storey == n)
        beam = next(beam for beam in analysis.beams if beam.storey == n)
        yield f"{name} P_u", row["Pu_kip"], core.force, "kip"
        yield f"{name} core area required", row["Asc_required_in2"], core.required, "in²"
        if n == "2":
            yield (
                f"{name} core area",
                "4.75",
                core.area,
                "in²",
                "Not printed: the author chose 5.00, which is used from here on.",
            )
        else:
            yield f"{name} core area", row["Asc_in2"], core.area, "in²"
        yield f"{name} T", row["T_kip"], brace.T, "kip"
        yield f"{name} C", row["C_kip"], brace.C, "kip"
        yield f"{name} column tension", row["column_tension_kip"], column.tension, "kip"
        yield f"{name} column compression", row["column_compression_kip"], column.compression, "kip"
        yield f"{name} beam axial force", row["beam_above_axial_kip"], beam.axial, "kip"
        yield f"{name} beam shear", row["beam_above_shear_kip"], beam.shear, "kip"
        yield f"{name} beam moment", row["beam_above_moment_kipft"], beam.moment, "kip·ft"
        strength = next(storey.strength for storey in analysis.storeys if storey.storey == n)
        yield f"{name} strength of two frames", both_frames, 2 * strength, "kip"


def _members(analysis: FrameAnalysis) -> Iterator[_Row]:
    column = next(column for column in analysis.columns if column.storey == "1")
    beam = next(beam for beam in analysis.beams if beam.storey == "1")
    on_column, on_beam = ({check.id: check for check in m.checks} for m in (column, beam))
    yield "W10x77: P_u", "687", on_column["member-compression"].demand, "kip"
    yield "W10x77: φP_n", "753", on_column["member-compression"].capacity, "kip"
    yield "W10x77: T_u", "384", on_column["member-tension"].demand, "kip"
    yield "W18x55: φV_n", "212", on_beam["member-shear"].capacity, "kip"
    yield "W18x55: φM_n", "417", on_beam["member-flexure"].capacity, "kip·ft"
    M_u = on_beam["member-flexure"].demand / members.moment_amplifier(beam.member.section, beam.axial, _BAY)
    yield "W18x55: M_u", "142", M_u, "kip·ft"
    P_c = 0.9 * local.critical_stress(_F_Y, 75 / 1.67) * beam.member.section.area
    yield "W18x55: φF_cr A", "629", P_c, "kip"
    M_p = members.flexural_strength(beam.member.section, _F_Y, 0.0) or 0.0
    note = (
        "With the author's B_1 = 1, C_b = 1.25 and gross area. "
        f"A design gives {on_beam['member-interaction'].ratio:.2f}: it takes "
        "C_b = 1 and B_1 over the whole span, and reduces the slender web (AISC 360 E7)."
    )
    yield "W18x55: ratio", "0.69", members.interaction(beam.axial, P_c, M_u, M_p), "", note


def _bolted_end() -> Iterator[_Row]:
    bolt = next(bolt for bolt in bolts_of("A490-X") if bolt.diameter == INCH)
    hole, note = (
        17 / 16 * INCH,
        "With the author's 1-1/16 in holes; a design uses the 1-1/8 in of AISC 360-16.",
    )
    inner, outer = (
        bolts.hole_strength(INCH, l_c, 0.75 * INCH, _F_U) for l_c in (3 * INCH - hole, 2 * INCH - hole / 2)
    )
    yield "Bolt shear", "396", 4 * bolts.bolt_shear(bolt, 2), "kip"
    yield "Bearing in compression", "339", 4 * inner, "kip", note
    yield "Bearing in tension", "298", 2 * inner + 2 * outer, "kip", note
    block = local.block_shear(7.5 * INCH**2, 5.53 * INCH**2, 3.84 * INCH**2, _F_Y, _F_U)
    yield "Block shear", "349", block, "kip", "The net tension area is printed as both 3.84 and 3.94 in²."


def _sixteenths(V: float, a: float, L: float) -> float:
    """The fillet that carries V at a lever arm of `a` lengths."""
    return V / (welds.line_coefficient(a) * welds.fillet_strength(INCH / 16, 2 * L, 70 * KSI))


def _one_piece_gusset() -> Iterator[_Row]:
    V, N, M, L, t = 229 * KIP, 9 * KIP, 1495 * KIP * INCH, 32 * INCH, 0.75 * INCH
    for name, printed, stress in zip(
        ("f_v", "f_a", "f_b"), ("9.5", "0.4", "7.8"), local.edge_stresses(V, N, M, L, t), strict=True
    ):
        yield name, printed, stress, "ksi"
    yield (
        "f_e",
        "18.4",
        local.effective_stress(V, N, M, L, t),
        "ksi",
        "Not printed: the source has 22.7, a slip.",
    )
    yield "Fillet, sixteenths", "2.7", _sixteenths(V, 0.20, L), ""
    compact = local.compact_gusset_thickness(_F_Y, 4 * INCH, 5.7 * INCH)
    yield "Dowswell's t_β", "0.21", compact, "in", "Not printed: the source has 0.14, a slip."
    yield "Force on the column's web", "98", local.half_edge_force(N, M, L), "kip"
    yield "Panel zone shear", "93", local.half_edge_force(0.0, M, L), "kip"
    yield "Panel zone strength", "121", local.panel_zone(section_named("W10x77"), _F_Y, 687 * KIP), "kip"


def _chevron(analysis: FrameAnalysis) -> Iterator[_Row]:
    brace, beam, L = analysis.braces["2a"], section_named("W18x55"), 42 * INCH
    V, N, M = bod.middle_forces(brace.C, math.pi / 4, -brace.T, math.pi / 4, beam.depth / 2, 0.0, "1")
    yield "V", "447", V, "kip"
    yield "N", "31", N, "kip"
    yield "M", "4050", M, "kip·in"
    yield "f_e", "28", local.effective_stress(V, N, M, L, 0.75 * INCH), "ksi"
    yield (
        "Fillet, sixteenths",
        "4.3",
        _sixteenths(V, 0.25, L),
        "",
        "With C = 3.31; one line misprints it as 3.51.",
    )
    yield "Force on the beam's web", "208", local.half_edge_force(N, M, L), "kip"
    least = local.chevron_length(V, beam.depth / 2, local.web_shear(beam, _F_Y))
    note = "Not printed: the author's 40 in is for the storey below."
    yield "Least gusset length", "38.2", least, "in", note


def _base_plate(analysis: FrameAnalysis) -> Iterator[_Row]:
    base, F_u = analysis.bases[0], ROD_STRENGTHS["F1554-55"]
    d, b_f = base.column.section.depth, base.column.section.width
    yield "Compression", "965", base.compression, "kip"
    yield "Uplift", "626", base.tension, "kip"
    yield "Shear", "248", base.shears[0][1], "kip"
    yield "Six rods, φF_u A_net", "641", 6 * local.tension_rupture(1.90 * INCH**2, F_u), "kip"
    note = "Not printed. A design uses this, which is less than the uplift: six 1-3/4 in rods are too few."
    yield "Six rods, AISC 360 J3", "609", 6 * base_plates.rod_tension(1.75 * INCH, F_u), "kip", note
    line = base_plates.bending_lines("I", d, b_f)[1]
    for printed, x, note in (
        ("1.98", 3.10 * INCH, "With x = 3.10 in, as printed."),
        (
            "2.26",
            3 * INCH + (b_f - line) / 2,
            "Not printed: x = 3 + 0.1 b_f is 4.02 in, so the author's 2 in plate is too thin.",
        ),
    ):
        needed = base_plates.bending_thickness(base.tension / 2 * x, 22 * INCH, _F_Y)
        yield f"Thickness in uplift, x = {x / INCH:.2f} in", printed, needed, "in", note
    yield "λn'", "2.6", base_plates.inner_cantilever(d, b_f), "in"
    needed = base_plates.bearing_thickness(base.compression / (18 * INCH) ** 2, (18 * INCH - line) / 2, _F_Y)
    yield "Thickness in compression", "1.79", needed, "in"
