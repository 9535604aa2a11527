"""The PDF to sign, which is the default."""

import re
from dataclasses import replace

import pytest

import brbdetail
from brbdetail.report import write
from brbdetail.report.html import page
from brbdetail.report.maths.number_format import ratio_text
from tests.report.cases import CASES, case, pdf_pages, shared_report, written
from tests.report.reading import equations, misprints
from tests.support import poppler


@pytest.fixture(scope="module", params=CASES)
def summary(request, tmp_path_factory):
    """(results, the folder, the PDF's text, the PDF's document set as a page)"""
    folder, documents = tmp_path_factory.mktemp("summary"), []
    results, fabrication = case(request.param)

    def write_pdf(document, *arguments, write=write.write_pdf):
        documents.append(document)
        write(document, *arguments)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(write, "write_pdf", write_pdf)
        written(folder, results, fabrication, "summary")
        report = page.HtmlReport(0)
        for section in documents[0].sections:
            for calculation in section.sections:
                report.add(section.anchor, calculation)
        report.write(documents[0], folder / "summary.html")
    text = " ".join("".join(pdf_pages(folder, "-raw")).split())
    return results, folder, text, (folder / "summary.html").read_text("utf-8")


def test_every_check_is_tabled_at_its_highest_ratio_and_explained(summary):
    results, _, text, html = summary
    highest, cells = {}, set()
    for check in (check for brace in results.braces for check in brace.all_checks):
        highest[check.id] = max(highest.get(check.id, check), check, key=lambda check: check.ratio)
    for row in html.split('id="types"')[1].split("<tr>"):
        texts = [re.sub("<.*?>| †", "", cell) for cell in re.findall("<td.*?</td>", row)]
        cells |= set(zip(texts[::4], texts[3::4], strict=False))
    assert {(name, ratio_text(check.ratio)) for name, check in highest.items()} <= cells
    methods = html.split('id="methods"')[1].split("</table>")[0]
    assert all(f"<td>{name}</td>" in methods for name in highest)
    ours = {check.ours for check in highest.values() if check.ours.isascii() and "_" not in check.ours}
    assert len(ours) > 3 and all(words in text for words in ours)


def test_what_governs_and_what_fails_is_worked_and_little_else(summary):
    results, _, text, html = summary
    for brace in results.braces:
        for check in (brace.governing, *(check for check in brace.all_checks if check.fails_design)):
            assert f"{check.id} · " in text
    assert not results.ok or html.count("<h5") <= html.count("<details")


def test_each_line_that_is_kept_follows_from_its_own_numbers(summary):
    wrong, tried = misprints(equations(summary[3]))
    assert wrong == [] and tried > 10
    assert "(0)" not in summary[2]


def test_each_brace_and_gusset_has_a_figure(summary):
    sections = [part for part in summary[3].split("<details")[1:] if re.match(' id="(brace|gusset)', part)]
    assert len(sections) >= 3 and all("<figure" in part.split("</details>")[0] for part in sections)


def test_no_word_leaves_the_margins(summary):
    words = poppler("pdftotext", "-bbox", summary[1] / "report.pdf", "-")
    boxes = re.findall(r'xMin="(\S+)" yMin="\S+" xMax="(\S+)" yMax="(\S+)"', words)
    left, right, bottom = ([float(value) for value in side] for side in zip(*boxes, strict=True))
    assert min(left) > 40 and max(right) < 555.3 and max(bottom) < 821.9


def test_the_page_keeps_everything(tmp_path):
    assert written(tmp_path, *case("welded diagonal"), "summary") == shared_report("welded diagonal", "si")[1]


def test_the_worse_case_of_a_mark_stands_for_both(tmp_path):
    results, fabrication = case("bolted chevron from shears")
    brace, *others = results.braces
    first, *checks = brace.design.checks
    design = replace(brace.design, checks=(first._replace(demand=1.25 * first.capacity), *checks))
    written(
        tmp_path, replace(results, braces=(*others, replace(brace, design=design))), fabrication, "summary"
    )
    text = " ".join("".join(pdf_pages(tmp_path)).split())
    assert f"Brace type {design.type} FAILS: {first.id}, 1.250" in text
    assert (
        f"case 2, the worst of 2 cases. The table of checks covers the others too. Braces: {others[0].mark}"
        in text
    )


@pytest.mark.slow
def test_the_sample_building_takes_at_most_45_pages(samples, tmp_path):
    brbdetail.design(samples / "building.ifc", tmp_path, only="report")
    assert len(pdf_pages(tmp_path)) <= 45
