"""A single plate, welded to the column and lapped on the beam's web."""

import math
from collections.abc import Iterator
from dataclasses import replace

from brbdetail.calc.check import Check, all_pass, detailing_rule
from brbdetail.calc.clause import cite
from brbdetail.calc.terms import (
    FORCE,
    LENGTH,
    STRESS,
    constant,
    given,
    hypot,
    least,
    sqrt,
    step,
    tracing,
)
from brbdetail.designer.corners.beam_end import BeamEnd, end_loads, envelope
from brbdetail.designer.corners.kind import EndConnection
from brbdetail.designer.model.beam_joint import BeamCuts, BeamJointDesign, JointPlate, Seam, Tab
from brbdetail.designer.model.criteria import DesignCriteria, strengths
from brbdetail.formulas.aisc import bolts, clauses, welds
from brbdetail.formulas.aisc import local as aisc
from brbdetail.project.catalogue.materials import Bolt
from brbdetail.project.catalogue.section import Section
from brbdetail.project.catalogue.stock import Stock

NAME = "shear tab"
CURE = "use a beam with a deeper or thicker web"
_THICKEST = 26.0
_SWING = 6.0
_LEAST_SHEAR = 0.2
"""Of the beam's shear strength, so that a connection designed without gravity loads still has some."""


def set_back(criteria: DesignCriteria) -> float:
    """From the face to the end of a web that is only bolted."""
    return 12.7 if criteria.stock.system == "us" else 13.0


def usual_bolts(criteria: DesignCriteria) -> tuple[Bolt, ...]:
    """The job's own size, and then those nearest to it."""
    usual = criteria.stock.usual_bolt.diameter
    return tuple(sorted(criteria.stock.bolts, key=lambda bolt: abs(bolt.diameter - usual)))


def least_shear(end: BeamEnd) -> float:
    return _LEAST_SHEAR * aisc.web_shear(end.beam.section, strengths(end.beam.steel, "b")[0])


def bolt_pitch(stock: Stock, bolt: Bolt) -> float:
    return stock.round_up(max(3 * bolt.diameter, bolt.wrench_radius + bolt.washer_diameter / 2))


def web_faces(end: BeamEnd) -> tuple[float, float]:
    """The z of the web's two faces, with its doublers."""
    half = end.beam.section.web / 2
    faces = (-half, half, *(z for doubler in end.web_doublers for z in doubler.z))
    return min(faces), max(faces)


def tab_plate(
    end: BeamEnd, face: float, size: tuple[float, float, float], fillet: float | None
) -> JointPlate:
    """Of this length, height and thickness, on the side of the web that has the thinner doubler."""
    (length, height, thickness), (low, high) = size, web_faces(end)
    near = high < -low if end.other_hand else high <= -low
    faces = (high, high + thickness) if near else (low - thickness, low)
    corners = (face, -1), (face + length, -1), (face + length, 1), (face, 1)
    outline = tuple((u, u * end.slope + way * height / 2) for u, way in corners)
    seam = Seam("column" if end.column.face == "flange" else "web plate", outline[0], outline[3], fillet)
    return JointPlate("shear tab", False, outline, faces, (seam,))


def landing_faces(tab: Tab) -> tuple[float, float]:
    """The z between which it lands, with a fillet on its outer face."""
    (low, high), leg = tab.plate.faces, tab.plate.seams[0].fillet or 0.0
    return (low, high + leg) if high > -low else (low - leg, high)


def swings_in(beam: Section, length: float) -> bool:
    """Whether it can turn in plan to reach tabs on opposite faces, with play in its 10 mm root openings."""
    return (math.hypot(length, beam.width) - length) / 2 < _SWING


def drilled(end: BeamEnd, plate: JointPlate, bolt: Bolt, rows: int, lines: int, pitch: float) -> Tab:
    criteria, (low, high) = end.criteria, web_faces(end)
    first = plate.outline[0][0] + set_back(criteria) + criteria.stock.round_up(2 * bolt.diameter)
    holes = tuple(
        (u, u * end.slope + (row - (rows - 1) / 2) * pitch, bolt.hole)
        for u in (first + line * pitch for line in range(lines))
        for row in range(rows)
    )
    grip = min(low, plate.faces[0]), max(high, plate.faces[1])
    return Tab(replace(plate, holes=holes), bolt, rows, lines, grip)


def _laid_out(end: BeamEnd, face: float, bolt: Bolt, rows: int, lines: int, thickness: float) -> Tab:
    """Its fillets of 5/8 of its thickness develop it. Where they would foul the web it is groove-welded."""
    criteria = end.criteria
    pitch, edge = bolt_pitch(criteria.stock, bolt), criteria.stock.round_up(2 * bolt.diameter)
    size = set_back(criteria) + 2 * edge + (lines - 1) * pitch, (rows - 1) * pitch + 2 * edge, thickness
    leg = criteria.fillet_of(0.625 * thickness)
    fits = end.column.face == "flange" and 0.625 * thickness <= leg < set_back(criteria)
    return drilled(end, tab_plate(end, face, size, leg if fits else None), bolt, rows, lines, pitch)


class _BoltedTab:
    """With `hinged`, the bolts also take the shear's moment about the face, and must let the beam turn."""

    def __init__(self, end: BeamEnd, tab: Tab, V: float, N: float, hinged: bool) -> None:
        self.end, self.tab, self.V, self.N, self.hinged = end, tab, V, N, hinged
        criteria, bolt, (start, _, _, top) = end.criteria, tab.bolt, tab.plate.outline
        self.R = step("R_u", hypot(V, N)) if N else V
        self.d = given("d", bolt.diameter, LENGTH, f"{bolt.name} {bolt.grade} bolts")
        self.hole = given("d_h", bolt.hole, LENGTH, "standard hole")
        self.d_n = bolts.net_hole(self.hole, criteria.stock.system)
        self.s = given("s", bolt_pitch(criteria.stock, bolt), LENGTH, "pitch")
        self.e = given("L_e", criteria.stock.round_up(2 * bolt.diameter), LENGTH, "end and edge distance")
        self.t = given("t_p", tab.plate.thickness, LENGTH, "shear tab")
        self.t_w = given("t_w", end.beam.section.web, LENGTH, f"web of {end.beam.section.name}")
        self.h = given("h_p", top[1] - start[1], LENGTH, "height of the tab")
        self.a = given("a", tab.plate.holes[0][0] - start[0], LENGTH, "face to the first bolts")
        self.rows, self.lines = given("n_r", tab.rows, note="rows"), given("n_l", tab.lines, note="lines")
        self.plate, self.web = strengths(criteria.plate, "p"), strengths(end.beam.steel, "b")

    def bolt_checks(self) -> Iterator[Check]:
        tab, count = self.tab, self.rows * self.lines
        if self.hinged:
            moment = self.V * (self.a + (self.lines - 1) * self.s / 2)
            count = bolts.group_coefficient(tab.rows, self.s, tab.lines, self.s, self.V, self.N, moment)
        source, capacity = (
            cite(bolts.bolt_shear, bolts.group_coefficient),
            count * bolts.bolt_shear(tab.bolt, 1),
        )
        yield Check("joint-tab-bolts", "Shear in the tab's bolts", source, self.R, capacity, FORCE, cure=CURE)
        clear = step("l_c", least(self.e - self.hole / 2, self.s - self.hole))
        for part, name, t, steel in (
            ("tab", "the tab", self.t, self.plate),
            ("web", "the web", self.t_w, self.web),
        ):
            capacity = count * bolts.hole_strength(self.d, clear, t, steel[1])
            title, source = f"Bearing and tear-out in {name}", cite(bolts.hole_strength)
            yield Check(f"joint-{part}-bearing", title, source, self.R, capacity, FORCE, cure=CURE)
            title, source, capacity = f"Block shear in {name}", cite(aisc.block_shear), self._block(t, *steel)
            yield Check(f"joint-{part}-block", title, source, self.R, capacity, FORCE, cure=CURE)

    def _block(self, t: float, F_y: float, F_u: float) -> float:
        """Along the resultant, from the blocks that shear and axial force would each tear out."""
        down, along = ((n - 1) * self.s + self.e for n in (self.rows, self.lines))
        net_down, net_along = down - (self.rows - 0.5) * self.d_n, along - (self.lines - 0.5) * self.d_n
        U_bs = 0.5 if self.tab.lines > 1 else 1
        R_v = aisc.block_shear(down * t, net_down * t, net_along * t, F_y, F_u, U_bs)
        if not self.N:
            return R_v
        between = (self.rows - 1) * (self.s - self.d_n)
        R_n = aisc.block_shear(2 * along * t, 2 * net_along * t, between * t, F_y, F_u)
        return self.R / hypot(self.V / R_v, self.N / R_n)

    def plate_checks(self) -> Iterator[Check]:
        """The lap's offset bends the tab about its weak axis, in double curvature."""
        (F_y, F_u), V, N, t = self.plate, self.V, self.N, self.t
        M = V * self.a if self.hinged else 0 * V * self.a
        bent = step("N_e", N * (1 + (t + self.t_w) / t), note="with the lap's offset") if N else N
        slenderness = step("λ", given("K", 1.2, note="free to sway") * self.a * sqrt(12) / t)
        yield Check(
            "joint-tab-gross",
            "Yielding and buckling of the tab",
            cite(aisc.design_buckling_stress),
            aisc.effective_stress(V, bent, M, self.h, t),
            aisc.design_buckling_stress(F_y, slenderness),
            STRESS,
            cure=CURE,
        )
        stress = aisc.effective_stress(V, N, M, step("h_n", self.h - self.rows * self.d_n), t)
        source, capacity = (
            cite(clauses.ELEMENT_TENSION, clauses.ELEMENT_SHEAR),
            aisc.design_rupture_stress(F_u),
        )
        yield Check("joint-tab-net", "Rupture of the tab", source, stress, capacity, STRESS, cure=CURE)
        if leg := self.tab.plate.seams[0].fillet:
            w = given("T_p", leg, LENGTH, "fillets to the column")
            forces = welds.weld_line(V, N, M, self.h, w, self.end.criteria.electrode())
            title = "Fillets of the tab to the column"
            yield Check("joint-tab-weld", title, cite(welds.weld_line), *forces, FORCE, cure=CURE)

    def rotation_check(self) -> Check:
        """The tab yields, or one ply ploughs at its holes, before the bolts break."""
        tab, thickness = self.tab, self.t
        C = given("C'", bolts.moment_coefficient(tab.rows, self.s, tab.lines, self.s), LENGTH, "of the group")
        most = bolts.shear_tab_thickness(bolts.bolt_shear(tab.bolt, 1), C, self.plate[0], self.h)
        if tab.lines == 1 and thickness > most:
            thickness, most = least(self.t, self.t_w), self.d / 2 + constant(25.4 / 16, LENGTH)
        return detailing_rule(
            "joint-tab-rotation", "The tab lets the beam turn", clauses.SHEAR_TAB, thickness, most, CURE
        )

    def checks(self) -> Iterator[Check]:
        yield from self.plate_checks()
        if self.hinged:
            yield self.rotation_check()
        yield from self.bolt_checks()


def bolted_tab(
    end: BeamEnd, face: float, room: float, V: float, N: float, hinged: bool
) -> tuple[Tab, tuple[Check, ...]] | None:
    """With the usual bolts if they will do, then the fewest, and from half to all of `room` in height."""
    plates = [t for t in end.criteria.stock.plates if 7.9 <= t <= _THICKEST]
    forces = float(V), float(N)
    layouts = (
        (bolt, rows, lines)
        for bolt in usual_bolts(end.criteria)
        for lines in (1, 2, 3)
        for rows in _rows(end, bolt, room)
        if rows * lines > 1 and rows * lines * bolts.bolt_shear(bolt, 1) >= math.hypot(*forces)
    )

    def could_do(layout: tuple[Bolt, int, int]) -> bool:
        """No tab is stronger than the thickest, though a thinner one may let the beam turn."""
        thickest = _BoltedTab(end, _laid_out(end, face, *layout, plates[-1]), *forces, hinged)
        return all_pass(thickest.plate_checks()) and all_pass(thickest.bolt_checks())

    with tracing(False):
        promising = filter(could_do, layouts) if plates else ()
        tabs = (_laid_out(end, face, *layout, t) for layout in promising for t in plates)
        tab = next((tab for tab in tabs if all_pass(_BoltedTab(end, tab, *forces, hinged).checks())), None)
    return (tab, tuple(_BoltedTab(end, tab, V, N, hinged).checks())) if tab else None


def _rows(end: BeamEnd, bolt: Bolt, room: float) -> range:
    pitch, edges = bolt_pitch(end.criteria.stock, bolt), 2 * end.criteria.stock.round_up(2 * bolt.diameter)
    return range(max(math.ceil((room / 2 - edges) / pitch) + 1, 1), int((room - edges) // pitch) + 2)


def connect(end: BeamEnd, face: float) -> EndConnection | None:
    """Where no gusset meets the beam's end. None if no tab will do."""
    section, loads = end.beam.section, end_loads(end, face - end.column.offset)
    V, N = loads[0].shear, loads[0].axial
    if end.column.face == "flange" and end.column.shift:  # it would bend the flange beside the web
        return None
    found = bolted_tab(end, face, section.depth - 2 * end.beam.root, V, N, hinged=True)
    if found is None:
        return None
    tab, checks = found
    if end.column.face == "flange":
        checks += tuple(_column_checks(end, tab, N))
    cuts = BeamCuts(face + set_back(end.criteria), web_holes=tab.plate.holes)
    design = BeamJointDesign(
        "", NAME, envelope(end, loads), section, end.criteria.plate, face=face, slope=end.slope, cuts=cuts
    )
    connection = EndConnection(replace(design, tab=tab, checks=checks), loads, False, N / 2, tab.plate.faces)
    return connection if all_pass(checks) else None


def _column_checks(end: BeamEnd, tab: Tab, N: float) -> Iterator[Check]:
    section, F_y = end.column.section, strengths(end.column.steel, "c")[0]
    l_b = given("h_p", tab.plate.outline[3][1] - tab.plate.outline[0][1], LENGTH, "height of the tab")
    formulas = aisc.web_local_yielding, aisc.web_crippling
    capacity = least(*(formula(section, F_y, l_b, min(end.reach)) for formula in formulas))
    title, cure = "The column's web behind the tab", "use a column with a thicker web"
    yield Check("joint-column-web", title, cite(*formulas), N, capacity, FORCE, cure=cure)
