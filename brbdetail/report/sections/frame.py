"""The calculations of the whole frame: storeys, drift, members, and the forces at joints and bases."""

from collections.abc import Iterable, Iterator, Sequence

from brbdetail.analysis.results import BeamResult, ColumnResult, FrameAnalysis, MemberResult
from brbdetail.calc.check import Check
from brbdetail.calc.clause import cite
from brbdetail.calc.terms import AREA, FORCE, LENGTH, MOMENT, NUMBER, STIFFNESS, Dim
from brbdetail.formulas.aisc import column_splices
from brbdetail.project.settings import Units
from brbdetail.report.model.document import Block, Cell, Heading, Paragraph, ReportSection, Table
from brbdetail.report.sections.calculation_steps import Working, outcome, quantity_cell, ratio_cell
from brbdetail.wording import listed

_STOREYS = "storeys"
_APEXES = "apexes"
_BRACING = {"stated": "as stated", "model": "cross beams", "supports": "no bracing", "needed": "a condition"}
_FORCES: dict[str, tuple[tuple[str, Dim], ...]] = {
    "column": (("compression", FORCE), ("tension", FORCE)),
    "beam": (("axial", FORCE), ("shear", FORCE), ("moment", MOMENT)),
}


def frame_section(analysis: FrameAnalysis, units: Units) -> ReportSection:
    blocks = [*_storey_tables(analysis, units), *_estimate_table(analysis, units)]
    sections = list(_storey_working(analysis, units))
    members: Sequence[ColumnResult | BeamResult]
    for kind, members in (("column", analysis.columns), ("beam", analysis.beams)):
        by_section: dict[str, list[MemberResult]] = {}
        for member in members:
            by_section.setdefault(member.member.section.name, []).append(member)
        anchors = {name: f"{kind}{number}" for number, name in enumerate(by_section, 1)}
        sections += [_member_working(kind, alike, anchors[name], units) for name, alike in by_section.items()]
        if members:
            blocks += [Heading(f"{kind.capitalize()}s"), _member_table(kind, members, anchors, units)]
    for table in (_apex_table, _joint_table, _splice_table, _base_table):
        blocks += table(analysis, units)
    sections += _apex_working(analysis, units)
    if blocks:
        remark = (
            "Forces in beams and columns are from the braces alone, by the plastic mechanism; a negative "
            "one never occurs. The checks add gravity where it is given. Members are not resized: one that "
            "fails is a hold, and is shown with the lightest W shape of a like depth that would pass."
        )
        blocks.insert(0, Paragraph(remark))
    return ReportSection("Frame calculations", "frame", tuple(blocks), tuple(sections))


def _highest(checks: Sequence[Check]) -> Check | None:
    """A limit on proportions counts only if it is broken: it says nothing of the load."""
    counted = [check for check in checks if not check.is_met_rule]
    return max(counted or checks, key=lambda check: check.ratio, default=None)


def _worst_cells(checks: Sequence[Check]) -> tuple[Cell, Cell]:
    check = _highest(checks)
    return Cell(check.title if check else "not checked", prose=True), ratio_cell(check)


def _storey_tables(analysis: FrameAnalysis, units: Units) -> Iterator[Block]:
    if analysis.shears:
        yield Heading("Storey shears")
        yield Table(
            (
                "Storey",
                "Acts on",
                "Braces",
                "Shear",
                "P_u",
                "A_sc needed",
                "Drift ratio",
                "Worst check",
                "Ratio",
            ),
            tuple(
                (
                    Cell(shear.storey, _STOREYS),
                    Cell(shear.scope),
                    quantity_cell(len(shear.braces), NUMBER, units),
                    quantity_cell(shear.shear, FORCE, units),
                    quantity_cell(shear.force, FORCE, units),
                    quantity_cell(shear.required_area, AREA, units),
                    quantity_cell(shear.drift, NUMBER, units),
                    *_worst_cells(shear.checks),
                )
                for shear in analysis.shears
            ),
        )
    if analysis.storeys:
        yield Heading("Storeys")
        yield Table(
            ("Storey", "Direction", "Stiffness", "Strength", "Worst check", "Ratio"),
            tuple(
                (
                    Cell(storey.storey, _STOREYS if storey.checks else ""),
                    Cell(storey.direction),
                    quantity_cell(storey.stiffness, STIFFNESS, units),
                    quantity_cell(storey.strength, FORCE, units),
                    *(
                        _worst_cells(storey.checks)
                        if storey.checks
                        else (Cell("none: no storey above"), Cell(""))
                    ),
                )
                for storey in analysis.storeys
            ),
        )


def _storey_working(analysis: FrameAnalysis, units: Units) -> Iterator[ReportSection]:
    working = Working(_STOREYS, units)
    checks: list[Check] = []
    places = [
        (f"{r.storey}, {r.scope}: shear", (r.force, r.required_area), r.checks) for r in analysis.shears
    ]
    for title, values, own in (
        *places,
        *((f"{r.storey}, direction {r.direction}", (), r.checks) for r in analysis.storeys if r.checks),
    ):
        working.blocks.append(Heading(title))
        working.values(values)
        for check in own:
            working.check(check)
        checks += own
    if checks:
        yield ReportSection("Storeys", _STOREYS, tuple(working.blocks), verdict=outcome(_highest(checks)))


def _member_table(kind: str, members: Sequence[MemberResult], anchors: dict[str, str], units: Units) -> Table:
    rows = tuple(
        (
            Cell(result.label.removeprefix(f"{kind} "), anchors[result.member.section.name]),
            Cell(result.member.section.name),
            quantity_cell(result.length, LENGTH, units),
            *([_bracing_cell(result, units)] if isinstance(result, BeamResult) else []),
            *(quantity_cell(getattr(result, name), dim, units) for name, dim in _FORCES[kind]),
            Cell("yes" if result.gravity else "no"),
            *_worst_cells(result.checks),
            Cell("" if result.passes else result.lightest or "none", tone="fail"),
        )
        for result in members
    )
    forces = [*["Unbraced"] * (kind == "beam"), *(name.capitalize() for name, _ in _FORCES[kind])]
    return Table(
        ("Place", "Section", "Length", *forces, "Gravity", "Worst check", "Ratio", "Would pass"), rows
    )


def _bracing_cell(beam: BeamResult, units: Units) -> Cell:
    return Cell(f"{quantity_cell(beam.unbraced, LENGTH, units).text}, {_BRACING[beam.bracing]}", prose=True)


def _member_working(kind: str, members: Sequence[MemberResult], anchor: str, units: Units) -> ReportSection:
    """The forces on every member of one section, and each check where it is worst."""
    by_ratio = sorted((check for member in members for check in member.checks), key=lambda check: check.ratio)
    unshown = {check.id: check for check in by_ratio}
    alike: dict[tuple[object, ...], list[MemberResult]] = {}
    for member in members:
        forces = (round(getattr(member, name), 1) for name, _ in _FORCES[kind])
        alike.setdefault((id(member.checks), *forces), []).append(member)
    working = Working(anchor, units)
    for same in alike.values():
        labels = listed([member.label for member in same], 6, "; ")
        working.blocks.append(Heading(labels[0].upper() + labels[1:]))
        start = len(working.blocks)
        working.values(getattr(same[0], name) for name, _ in _FORCES[kind])
        for check in same[0].checks:
            if unshown.get(check.id) is check:
                working.check(unshown.pop(check.id), same[0].label.removeprefix(f"{kind} "))
        if len(working.blocks) == start:
            working.blocks.append(Paragraph("Its forces are worked above.", "quiet"))
    remark = Paragraph(f"Each check is worked for the {kind} of this section in which its ratio is highest.")
    summary = (remark, working.summary()) if by_ratio else (Paragraph("This shape is not checked.", "warn"),)
    title = f"{kind.capitalize()}s {members[0].member.section.name}"
    return ReportSection(title, anchor, (*summary, *working.blocks), verdict=outcome(_highest(by_ratio)))


def _base_table(analysis: FrameAnalysis, units: Units) -> Iterator[Block]:
    if analysis.bases:
        yield Heading("Factored forces on the foundations")
        yield Table(
            ("Place", "Column", "Compression", "Uplift", "Greatest shear", "Gravity"),
            tuple(
                (
                    Cell(base.label),
                    Cell(base.column.section.name),
                    quantity_cell(base.compression, FORCE, units),
                    quantity_cell(base.tension, FORCE, units),
                    quantity_cell(max((shear for _, shear in base.shears), default=0.0), FORCE, units),
                    Cell("yes" if base.gravity else "no"),
                )
                for base in analysis.bases
            ),
        )


def _merged(rows: Iterable[tuple[str, tuple[Cell, ...]]]) -> tuple[tuple[Cell, ...], ...]:
    """Places whose cells read alike share a row. Every place is named, as each must be looked up."""
    alike: dict[tuple[str, ...], tuple[list[str], tuple[Cell, ...]]] = {}
    for label, cells in rows:
        alike.setdefault(tuple(cell.text for cell in cells), ([], cells))[0].append(label)
    return tuple((Cell("; ".join(labels), prose=True), *cells) for labels, cells in alike.values())


def _estimate_table(analysis: FrameAnalysis, units: Units) -> Iterator[Block]:
    if analysis.estimates:
        yield Heading("Estimated drift")
        yield Table(
            ("Storey", "Acts on", "Shear", "Drift", "From columns", "From beams", "Cores can take"),
            tuple(
                (
                    Cell(estimate.storey),
                    Cell(estimate.scope),
                    quantity_cell(estimate.shear, FORCE, units),
                    Cell(f"{estimate.drift:.2%}", tone="fail" if estimate.drift > estimate.capacity else ""),
                    *(Cell(f"{round(100 * share)}%") for share in (estimate.of_columns, estimate.of_beams)),
                    Cell(f"{estimate.capacity:.2%}"),
                )
                for estimate in analysis.estimates
            ),
            "Nothing gives these storeys' design drift. Our estimate is the elastic drift with every storey "
            "at 0.9 P_y, times C_d. It does not size the cores, but one past what they can take is a hold.",
            dense=True,
        )


def _apex_table(analysis: FrameAnalysis, units: Units) -> Iterator[Block]:
    if analysis.apexes:
        yield Heading("Bracing at the apexes")
        rows = (
            (
                apex.label.removeprefix("apex of "),
                (
                    Cell(apex.member.section.name if apex.member else "slab", _APEXES),
                    *(
                        quantity_cell(side, c.dim, units)
                        for c in apex.checks
                        for side in (c.demand, c.capacity)
                    ),
                    ratio_cell(apex.worst),
                    quantity_cell(apex.fixed_end_stiffness, MOMENT, units) if apex.member else Cell(""),
                ),
            )
            for apex in analysis.apexes
        )
        yield Table(
            (
                "Place",
                "Held by",
                "Force",
                "Strength",
                "Stiffness needed",
                "Stiffness",
                "Ratio",
                "If fixed, per rad",
            ),
            _merged(rows),
            "Its connections are by others, and a slab holds the top flange only. The last column is "
            "what a cross beam would give against twist with its end fixed, 3 E I ÷ L. It counts only if you "
            "state it, as stability.beam_torsional_bracing.",
            dense=True,
        )


def _apex_working(analysis: FrameAnalysis, units: Units) -> Iterator[ReportSection]:
    if analysis.apexes:
        working, found = Working(_APEXES, units), {}
        for apex in sorted(analysis.apexes, key=lambda apex: apex.worst.ratio):
            found[apex.member is None] = apex
        for apex in found.values():
            for check in apex.checks:
                working.check(check, apex.label.removeprefix("apex of "))
        remark = Paragraph("The checks are worked for the worst cross beam and the worst slab.")
        verdict = outcome(_highest([apex.worst for apex in found.values()]))
        yield ReportSection(
            "Apex bracing", _APEXES, (remark, working.summary(), *working.blocks), verdict=verdict
        )


def _joint_table(analysis: FrameAnalysis, units: Units) -> Iterator[Block]:
    if analysis.beam_ends:
        yield Heading("Factored forces at the beams' ends")
        rows = (
            (
                end.label,
                (
                    Cell(str(len(end.joints))),
                    *(quantity_cell(force, FORCE, units) for force in (end.axial, end.shear)),
                    quantity_cell(end.gravity_shear, FORCE, units)
                    if end.gravity_shear
                    else Cell("not given"),
                    quantity_cell(end.collector, FORCE, units),
                    Cell("project" if end.collector_given else "mechanism"),
                ),
            )
            for end in analysis.beam_ends
        )
        yield Table(
            ("Place", "Gussets", "Axial", "Shear", "Gravity shear", "Collector", "Collector from"),
            _merged(rows),
            "Axial force is in the beam, just past any gussets. Shear is from gravity and an apex's "
            "unbalanced load together. The collector force passes through the column. The gussets' own "
            "forces add to these.",
            dense=True,
        )


def _splice_table(analysis: FrameAnalysis, units: Units) -> Iterator[Block]:
    if analysis.splices:
        source = cite(column_splices.flange_force, column_splices.moment)
        yield Heading("Required strengths of column splices")
        rows = (
            (
                splice.label,
                (
                    Cell(" to ".join(dict.fromkeys(splice.sections)), prose=True),
                    *(quantity_cell(force, FORCE, units) for force in (splice.compression, splice.tension)),
                    *(quantity_cell(moment, MOMENT, units) for moment in splice.moments),
                    *(quantity_cell(force, FORCE, units) for force in (*splice.shears, splice.flange_force)),
                ),
            )
            for splice in analysis.splices
        )
        yield Table(
            ("Place", "Column", "Compression", "Tension", "M_x", "M_y", "V strong", "V weak", "Each flange"),
            _merged(rows),
            f"For a splice anywhere in that storey ({source}), to be designed by others. Each moment is half "
            "the lesser plastic moment, and each shear is ΣM_p over the clear height. Under net tension, "
            "each flange's splice carries 0.5 R_y F_y b_f t_f. Groove welds are of complete penetration. A "
            "splice stands at least 1.2 m from the beams' flanges, or at mid-height of a short column.",
            dense=True,
        )
