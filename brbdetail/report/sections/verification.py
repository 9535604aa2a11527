"""The report's section on the finite-element models."""

from brbdetail.calc.check import NO_CAPACITY, Check
from brbdetail.calc.terms import FORCE
from brbdetail.designer.model.results import BraceResult, Results
from brbdetail.designer.model.verification import Verification
from brbdetail.project.settings import Units
from brbdetail.report.figures.shell_model import buckled_figure, load_figure, mesh_figure, yielded_figure
from brbdetail.report.maths.number_format import quantity
from brbdetail.report.model.document import Block, Cell, Gallery, Paragraph, ReportSection, Table
from brbdetail.report.sections.brace import method_checks
from brbdetail.report.sections.calculation_steps import outcome, ratio_cell
from brbdetail.report.sections.shared_calculations import VERIFICATION_ANCHOR
from brbdetail.wording import listed

_METHOD = (
    "Each model holds the brace's ends, inserts and casing, both gussets with their stiffeners, the other "
    "leg of a pair, and the beams and columns to their next joints. N_cr is its elastic buckling load. "
    "For the collapse load the steel yields, the tips are off by x_ig, the casing's mouths by a further "
    "x_in, and the casing is bowed by L_sc/1000. Both ends are off the same way in the C shape, and "
    "opposite ways in the S shape. The model and this imperfection are ours. The load is monotonic, which "
    "overestimates cyclic tests, so the model can fail a brace but never thins one."
)


def _force(value: float, units: Units, bound: str = "") -> Cell:
    return Cell(f"{bound}{quantity(float(value), FORCE, units)}", number=float(value))


def _collapse(found: Verification, units: Units) -> Cell:
    return _force(found.collapse, units, "" if found.paths[0].peaked else "over ")


def _closed_forms(brace: BraceResult) -> list[tuple[str, Check]]:
    return [(n, c) for n, c in method_checks(brace.all_checks) if c.governs and c.ratio != NO_CAPACITY]


def _model_section(braces: list[BraceResult], anchor: str, units: Units) -> ReportSection:
    first, found = braces[0], braces[0].verification
    assert first.design and found
    methods = _closed_forms(first)
    rows = [
        (
            Cell(f"Finite elements: collapse, {found.paths[0].shape} shape"),
            _collapse(found, units),
            ratio_cell(found.check),
        ),
        *(
            (Cell(name, prose=True), _force(check.capacity, units), ratio_cell(check))
            for name, check in methods
        ),
        (Cell("Finite elements: elastic buckling, N_cr", prose=True), _force(found.Ncr, units), Cell("")),
        (
            Cell("Closed form: elastic buckling, N_crc", prose=True),
            _force(first.design.values.Ncrc, units),
            Cell(""),
        ),
    ]
    least = min((float(check.capacity) for _, check in methods), default=None)
    figures = (
        mesh_figure(found),
        load_figure(found, least, units),
        buckled_figure(found, units),
        yielded_figure(found),
    )
    cure = (
        []
        if found.check.passes
        else [Paragraph(f"It collapses below P_max. To cure it, {found.check.cure}.", "fail")]
    )
    blocks: tuple[Block, ...] = (
        Paragraph(
            f"Braces: {listed([b.mark for b in braces])}. {found.solver}; the deck is {found.deck}.",
            prose=False,
        ),
        *cure,
        Table(("Method", "Capacity", "Ratio"), tuple(rows)),
        Gallery(figures),
        Paragraph(f"Not verified by this model: {'; '.join(found.not_modelled)}.", "quiet"),
    )
    return ReportSection(f"Model of {first.mark}", anchor, blocks, verdict=outcome(found.check))


def verification_section(results: Results) -> ReportSection:
    """Empty if no verification was asked for."""
    units, models = results.settings.units, dict[str, list[BraceResult]]()
    for brace in results.braces:
        if brace.verification:
            models.setdefault(brace.verification.deck, []).append(brace)
    failures = [brace for brace in results.braces if brace.not_verified]
    if not models and not failures:
        return ReportSection("Finite-element verification", VERIFICATION_ANCHOR, ())
    sections, rows = [], []
    for number, braces in enumerate(models.values(), 1):
        anchor, found = f"model{number}", braces[0].verification
        assert found
        sections.append(_model_section(braces, anchor, units))
        rows.append(
            (
                Cell(listed([brace.mark for brace in braces], 4), anchor),
                _force(found.check.demand, units),
                _force(found.Ncr, units),
                _collapse(found, units),
                ratio_cell(found.check),
            )
        )
    blocks: list[Block] = [Paragraph(_METHOD)]
    if rows:
        blocks.append(Table(("Braces", "P_max", "N_cr", "Collapse", "Ratio"), tuple(rows)))
    blocks += [Paragraph(f"{b.mark} is not verified: {b.not_verified}.", "warn", False) for b in failures]
    if others := [b.mark for b in results.braces if b.design and not (b.verification or b.not_verified)]:
        blocks.append(Paragraph(f"Not asked for, and so not verified: {listed(others, 12)}.", "quiet", False))
    return ReportSection("Finite-element verification", VERIFICATION_ANCHOR, tuple(blocks), tuple(sections))
