"""Writes report.html, report.pdf and schedule.xlsx."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import groupby
from pathlib import Path

from brbdetail.calc.check import Check
from brbdetail.calc.clause import Edition
from brbdetail.designer.model.results import Results
from brbdetail.exports.held_items import ON_HOLD
from brbdetail.formulas.aisc.editions import renumbered
from brbdetail.parts.model import Fabrication
from brbdetail.report.html.page import HtmlReport
from brbdetail.report.model.document import Document, ReportSection
from brbdetail.report.model.rewording import reworded
from brbdetail.report.pdf.document import write_pdf
from brbdetail.report.sections.abridged import abridged
from brbdetail.report.sections.bases import bases_section
from brbdetail.report.sections.brace import brace_section
from brbdetail.report.sections.design_basis import basis_section
from brbdetail.report.sections.frame import frame_section
from brbdetail.report.sections.gusset import gusset_section
from brbdetail.report.sections.joints import joints_section
from brbdetail.report.sections.shared_calculations import Groups, without_case
from brbdetail.report.sections.summary import schedule_section, verdict_sections
from brbdetail.report.sections.verification import verification_section
from brbdetail.report.xlsx.workbook import write_workbook
from brbdetail.version import __version__


def write_report(results: Results, fabrication: Fabrication, folder: Path) -> None:
    """`results` must have been designed with `explain`, or its checks print without their working."""
    write_workbook(results, fabrication, folder / "schedule.xlsx")
    _write_page_and_pdf(results, folder)


def _write_page_and_pdf(results: Results, folder: Path) -> None:
    """One mark's calculations are built at a time, and only their markup and their summary are kept."""
    settings, groups = results.settings, Groups(results)
    short = settings.report.detail != "full"
    page = HtmlReport(groups.check_count)
    checks: list[Check] = []
    chapters = []
    for chapter, calculations in _chapters(results, groups):
        on_paper: list[ReportSection] = []
        for _, of_mark in groupby(calculations, lambda calculation: without_case(calculation.title)):
            cases = list(of_mark)
            for case in cases:
                page.add(chapter.anchor, _as_numbered(case, settings.code))
                checks += [entry.check for entry in case.worked]
            on_paper += abridged(cases, settings.units) if short else cases
        chapters.append(replace(chapter, sections=tuple(on_paper)))
    checks += [check for brace in results.braces for check in brace.shell_checks]
    front = (*verdict_sections(results, groups), schedule_section(results, groups))

    def document(short: bool) -> Document:
        return _document(results, (*front, basis_section(results, groups, checks, short), *chapters))

    page.write(document(short=False), folder / "report.html")
    del page  # and with it the markup
    write_pdf(document(short), settings.units, folder / "report.pdf")


def _as_numbered(section: ReportSection, edition: Edition) -> ReportSection:
    """Every section is built with the clauses of 2016."""
    return section if edition == "AISC-16" else reworded(section, partial(renumbered, edition=edition))


def _chapters(results: Results, groups: Groups) -> Iterator[tuple[ReportSection, Iterable[ReportSection]]]:
    """Each section of calculations, and the calculations in it."""
    settings = results.settings
    braces = (brace_section(group, groups, settings) for group in groups.braces)
    yield ReportSection("Brace calculations", "types", ()), braces
    gussets = (gusset_section(group, groups, settings) for group in groups.gussets)
    yield ReportSection("Gusset calculations", "gussets", ()), gussets
    for section in (
        joints_section(results, groups),
        bases_section(results),
        verification_section(results),
        frame_section(results.analysis, settings.units),
    ):
        yield section, section.sections


def _document(results: Results, sections: Iterable[ReportSection]) -> Document:
    settings, building = results.settings, results.building
    block = settings.title_block
    particulars = (
        ("", ON_HOLD if results.holds else ""),
        ("", block.company),
        ("Project ", block.number),
        ("For ", block.client),
        ("Designed by ", block.designed_by),
        ("Checked by ", block.checked_by),
        ("Model ", building.file_name),
    )
    return Document(
        f"{block.project or building.project_name or building.file_name}: buckling-restrained braces",
        tuple(label + text for label, text in particulars if text),
        f"brbdetail {__version__} · model SHA-256 {building.sha256[:16]}",
        tuple(_as_numbered(own, settings.code) for own in sections if own.blocks or own.sections),
    )
