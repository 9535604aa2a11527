import math
import re
from dataclasses import replace
from html import unescape

import ifcopenshell
import openpyxl
import pytest

import brbdetail
from brbdetail.calc.check import NO_CAPACITY
from brbdetail.designer.model.results import BraceResult
from brbdetail.ifc.generate.frame_layout import FrameBay
from brbdetail.report.figures.charts import backbone_points
from brbdetail.report.figures.elevation import elevation
from brbdetail.report.html import page
from tests.report.cases import CASES, THIN_GUSSET, case, pdf_pages, renamed, shared_report, written
from tests.report.reading import equations, misprints, read_line, visible_text
from tests.support import building_of, designed, make_frame, poppler, settings_with

KIP, INCH = 4448.2216152605, 25.4
IN_SI = {
    "": 1,
    "kip": KIP,
    "in": INCH,
    "in²": INCH**2,
    "in³": INCH**3,
    "in⁴": INCH**4,
    "ksi": KIP / INCH**2,
    "kip·in": KIP * INCH,
    "kip/in": KIP / INCH,
}


@pytest.fixture(scope="module", params=CASES)
def reports(request):
    """(results, {units: (folder, html)})"""
    return case(request.param)[0], {units: shared_report(request.param, units) for units in ("si", "us")}


@pytest.mark.parametrize("units", ["si", "us"])
def test_every_printed_substitution_gives_the_printed_result(reports, units):
    wrong, tried = misprints(equations(reports[1][units][1]))
    assert wrong == []
    assert tried > 300


def test_the_two_unit_systems_print_the_same_quantities(reports):
    si, us = ([read_line(markup) for markup in equations(html)] for _, html in reports[1].values())
    compared = 0
    for one, other in zip(si, us, strict=True):
        if one.results and other.results[0][2] in IN_SI:
            compared += 1
            assert one.results[0][1] == pytest.approx(
                other.results[0][1] * IN_SI[other.results[0][2]], rel=1.1e-4
            )
        assert not re.search("N|mm|MPa", "".join(other.units))
    assert compared > 0.8 * len(si)


def lines_in(markup):
    return re.findall(r"</i><p>(.*?)</p><small>", markup)


def test_every_check_is_worked_under_its_own_title_with_its_source_and_ratio(reports):
    results, made = reports
    printed = []
    for part in made["si"][1].split("<h5 ")[1:]:
        name, source = re.match(r".*?>(\S+) · .*?<small>(.*?)</small>", part).groups()
        ratio = next(line for line in map(read_line, lines_in(part)) if line.stages[0].startswith("Ratio="))
        printed.append((name, unescape(re.sub("</?sub>", "", source)), ratio.results[:1]))
    for check in (check for brace in results.braces for check in brace.all_checks):
        shown = [] if check.ratio == NO_CAPACITY else [("=", pytest.approx(check.ratio, abs=1e-3), "")]
        assert (check.id, check.source.replace("_", ""), shown) in printed


def test_every_link_has_its_target(reports):
    html = reports[1]["si"][1]
    anchors = re.findall(r' id="([^"]+)"', html)
    assert len(anchors) == len(set(anchors))
    assert set() < set(re.findall(r'href="#([^"]+)"', html)) <= set(anchors)


def test_the_pdf_has_the_same_numbers_in_the_same_order(reports):
    for folder, html in reports[1].values():
        text, at = "".join("".join(pdf_pages(folder, "-raw")).split()), 0
        for markup in equations(html):
            for number in re.findall(r"<mn>([\d.]{4,})</mn>", markup):
                at = text.index(number, at)
        assert at > 0.9 * len(text)


def test_pdf_pages_are_numbered_and_headed_and_the_contents_are_right(reports):
    results, made = reports
    pages = pdf_pages(made["si"][0])
    for number, text in enumerate(pages, 1):
        assert f"Page {number} of {len(pages)}" in text
        assert results.building.project_name in text.splitlines()[0]
    entries = re.findall(r"^ *((?:Brace type|\w+ gusset) [^:]+?)  .* (\d+)$", "".join(pages[:3]), re.M)
    assert len(entries) >= 3
    for title, number in entries:
        assert re.search(rf"^ *{title}  +(OK|FAILS|Not released)", pages[int(number) - 1], re.M)


def test_a_checks_link_in_the_pdf_leads_to_its_page(reports):
    folder = reports[1]["si"][0]
    xml = poppler("pdftohtml", "-xml", "-i", "-stdout", folder / "report.pdf")
    links, pages = set(re.findall(r'#(\d+)">(DCR-[\d-]+)<', xml)), pdf_pages(folder)
    assert len(links) >= 16
    for number, name in links:
        assert f"{name} · " in pages[int(number) - 1]


def test_no_word_leaves_the_pdfs_margins(reports):
    for (folder, _), (width, height) in zip(reports[1].values(), ((595.3, 841.9), (612, 792)), strict=True):
        words = poppler("pdftotext", "-bbox", folder / "report.pdf", "-")
        boxes = re.findall(r'xMin="(\S+)" yMin="(\S+)" xMax="(\S+)" yMax="(\S+)"', words)
        left, top, right, bottom = ([float(value) for value in side] for side in zip(*boxes, strict=True))
        assert min(left) > 40 and max(right) < width - 40 and min(top) > 20 and max(bottom) < height - 20


def test_calculations_left_for_the_browser_are_the_same(tmp_path, monkeypatch):
    _, eager = shared_report("welded diagonal", "si")
    monkeypatch.setattr(page, "EAGER_CHECKS", 0)
    deferred = written(tmp_path, *case("welded diagonal"))
    assert "data-f=" in deferred and "</i><p data-f" not in eager
    assert list(equations(deferred)) == list(equations(eager))


def test_the_same_results_give_the_same_bytes(tmp_path):
    folder, html = shared_report("welded diagonal", "si")
    assert written(tmp_path, *case("welded diagonal")) == html
    assert (tmp_path / "report.pdf").read_bytes() == (folder / "report.pdf").read_bytes()


def verdict_of(html):
    return " ".join(visible_text(html.split('<section id="verdict">')[1].split("</section>")[0]).split())


def test_the_first_page_has_failures_advisory_methods_and_missing_gravity(tmp_path):
    results, fabrication = designed(settings=settings_with(stability={"nlyl": "advisory"}), fixed=THIN_GUSSET)
    first_screen = verdict_of(written(tmp_path, results, fabrication))
    first_page = " ".join(pdf_pages(tmp_path)[0].split())
    for text in (first_screen, first_page):
        assert "(stability.nlyl) is switched to advisory" in text
        assert "The design is not complete" in text and "No gravity loads were given" in text
        assert results.braces[0].reason in text
    assert "0 pass 1 fail 0 skipped" in first_screen


def outcomes(html):
    """{title: verdict} of each calculation."""
    return dict(re.findall(r"<h3>(.*?)</h3><b[^>]*>(.*?)</b>", html))


def test_mirrored_braces_share_a_calculation_and_others_do_not(tmp_path):
    results, fabrication = case("bolted chevron from shears")
    _, html = shared_report("bolted chevron from shears", "si")
    assert sum(title.startswith("Brace") for title in outcomes(html)) == 2

    brace, *others = results.braces
    first, *checks = brace.design.checks
    design = replace(brace.design, checks=(first._replace(capacity=1.001 * first.capacity), *checks))
    results = replace(results, braces=(replace(brace, design=design), *others))
    assert f"Brace type {design.type}, case 2" in outcomes(written(tmp_path, results, fabrication))


def test_nothing_on_a_failing_brace_is_headed_ok():
    found = outcomes(shared_report("failing", "si")[1])
    own = [verdict for title, verdict in found.items() if "gusset" in title or "Brace" in title]
    assert len(own) == 3 and not any(verdict.startswith("OK") for verdict in own)


def test_a_brace_fails_with_its_gusset(tmp_path):
    results, fabrication = case("welded diagonal")
    (brace,), (lower, upper) = results.braces, results.braces[0].gussets
    first, *checks = upper.design.checks
    broken = first._replace(demand=1.5 * first.capacity)
    upper = replace(upper, status="fail", design=replace(upper.design, checks=(broken, *checks)))
    brace = replace(brace, status="fail", reason="Its gusset fails.", gussets=(lower, upper))
    html = written(tmp_path, replace(results, braces=(brace,), gussets=(lower, upper)), fabrication)
    assert outcomes(html)[f"Brace type {brace.design.type}"] == f"FAILS: {first.id}, 1.500"
    assert outcomes(html)[f"Base gusset {lower.mark}"].startswith("Not released")


def test_advisory_checks_stay_in_the_calculations_with_a_word_on_how_to_read_them():
    results, _ = case("welded diagonal")
    exceeded = {check.id for check in results.braces[0].all_checks if not (check.governs or check.passes)}
    folder, html = shared_report("welded diagonal", "si")
    for text in (verdict_of(html), pdf_pages(folder)[0]):
        assert exceeded and not any(name in text for name in exceeded) and "dvisory" not in text
    assert "An advisory check cannot fail a brace" in html.split('id="brace1"')[1].split("</details>")[0]


@pytest.mark.parametrize("name", ["bolted chevron from shears", "spliced"])
def test_a_gusset_has_one_ratio_in_the_schedule_and_over_its_calculation(name):
    (results, _), (_, html) = case(name), shared_report(name, "si")
    rows = html.split("<h4>Gussets</h4>")[1].split("</table>")[0].split("<tr>")[2:]
    scheduled = [[visible_text(cell).strip() for cell in re.findall("<td.*?</td>", row)] for row in rows]
    headed = {}
    for title, verdict in sorted(outcomes(html).items(), key=lambda item: item[1][-5:]):
        headed[title.split(" gusset ")[-1].split(", case")[0]] = verdict  # the worst case comes last
    assert sorted(row[0] for row in scheduled) == sorted({gusset.mark for gusset in results.gussets})
    for mark, *_, check, ratio in scheduled:
        assert headed[mark] == f"OK: {check}, {ratio}"


def test_a_spliced_corners_gusset_lists_its_flange_plate_and_splice():
    results, _ = case("spliced")
    text = " ".join(visible_text(shared_report("spliced", "si")[1]).split())
    stub = next(gusset.design.stub for gusset in results.gussets if gusset.design.stub)
    assert f"Flange plate {stub.flange:g} × {stub.flange_width:g} mm {stub.flange_weld:g} mm fillets" in text
    assert f"Splice bolts, each side {stub.splice.lines} × {stub.splice.rows} {stub.splice.bolt.name}" in text


def test_clauses_are_numbered_as_the_projects_edition_has_them(tmp_path, monkeypatch):
    monkeypatch.setattr(page, "EAGER_CHECKS", math.inf)
    results, fabrication = case("bolted chevron from shears")
    _, old = shared_report("bolted chevron from shears", "si")
    new = written(tmp_path, replace(results, settings=replace(results.settings, code="AISC-22")), fabrication)
    sections = [re.findall(r"AISC 360 J3\.(\d+)", html) for html in (old, new)]
    assert sections[0] and [int(number) + 1 for number in sections[0]] == list(map(int, sections[1]))
    assert "AISC 360-22 and AISC 341-22" in new and "AISC 360-16 and AISC 341-16" in old


def test_an_elevation_closes_up_the_bays_between_braced_ones():
    def width(last):
        bays = tuple(FrameBay(0, 0, span, "diagonal", (500e3,)) for span in (0, last))
        building = building_of(spans=(6000,) * 8, bays=bays)
        braces = [BraceResult(brace, "skipped") for brace in building.braces]
        left, _, right, _ = elevation(building.frames[0], building.levels, braces, lambda _: "").bounds()
        return right - left

    assert width(7) == pytest.approx(width(2), abs=2)


def test_skipped_braces_and_an_empty_model_are_not_a_pass(tmp_path):
    results, fabrication = designed(capacity=None)
    verdict = verdict_of(written(tmp_path, results, fabrication))
    assert "0 pass 0 fail 1 skipped" in verdict and results.braces[0].reason in verdict
    assert "No brace was found" in verdict_of(written(tmp_path, replace(results, braces=()), fabrication))


def test_notices_that_would_not_fit_are_all_given_later(tmp_path):
    results, fabrication = case("welded diagonal")
    warnings = tuple(f"Warning number {number}." for number in range(40))
    html = written(tmp_path, replace(results, warnings=warnings), fabrication)
    assert "36 more are under" in verdict_of(html)
    assert all(warning in html for warning in warnings)


def test_the_basis_names_the_model_and_tells_settings_from_defaults():
    results, _ = case("pinned on a tube")
    text = " ".join(visible_text(shared_report("pinned on a tube", "us")[1]).split())
    assert results.building.sha256 in text
    assert "brace.connection pinned project" in text and "gusset.clearance 2.9528 in default" in text
    assert "Qualification testing" in text.split("Not checked")[1].split("Interpretations")[0]


@pytest.mark.parametrize(
    "name", ["</script><script>alert(1)</script>", "=SUM(A1)", "鋼構造 t_g (é) \\ %s &lt;"]
)
def test_names_stay_text(tmp_path, name):
    results, fabrication = case("welded diagonal")
    html = written(tmp_path, renamed(results, name), fabrication)
    assert html.count("<script") == html.count("</script>") == 2
    assert f"Braces: {name}" in visible_text(html)
    assert f"Braces:{''.join(name.split())}" in "".join("".join(pdf_pages(tmp_path)).split())
    book = openpyxl.load_workbook(tmp_path / "schedule.xlsx")
    assert book["Schedule"]["B2"].value == name
    assert all(cell.data_type != "f" for sheet in book for row in sheet.iter_rows() for cell in row)


def test_a_grid_named_as_a_script_stays_text_in_the_formulas_that_it_names(tmp_path, monkeypatch):
    monkeypatch.setattr(page, "EAGER_CHECKS", 0)
    model = ifcopenshell.open(make_frame(tmp_path / "frame.ifc"))
    for axis in model.by_type("IfcGridAxis"):
        axis.AxisTag = f"</script>%s{axis.AxisTag}"
    (project := tmp_path / "project.toml").write_text('[report]\ndetail = "full"')
    (brace,) = brbdetail.design(model, tmp_path / "out", capacity=5e5, project=project, only="report").braces
    html = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert "</script>%s" in brace.mark and html.count("<script") == html.count("</script>")
    assert any(brace.mark in read_line(markup).stages[0] for markup in equations(html))
    assert f"θ{brace.mark}" in "".join("".join(pdf_pages(tmp_path / "out", "-raw")).split())


@pytest.mark.parametrize("name", ["a\x00b\x1b\ud800", "W" * 3000, ""])
def test_unprintable_endless_and_empty_names_are_written(tmp_path, name):
    results, fabrication = case("welded diagonal")
    assert "\x00" not in written(tmp_path, renamed(results, name), fabrication)


def test_a_real_model_with_skipped_braces_prints_true_substitutions(tmp_path, shared_models):
    path = shared_models / "axisvm_little_steel_frame.ifc"
    brbdetail.design(path, tmp_path, capacity="200 kN", crossing="keep-one", only="report", units="us")
    html = (tmp_path / "report.html").read_text(encoding="utf-8")
    wrong, tried = misprints(equations(html))
    assert wrong == [] and tried > 300
    assert "Dropped by --crossing keep-one" in verdict_of(html)


def test_the_backbone_by_hand():
    design = case("welded diagonal")[0].braces[0].design
    values = replace(design.values, Py=1000e3, Tmax=1540e3, Pmax=1771e3, Keff=110e3, strain=0.02, Lc=4000)
    steel = replace(design.steel, Ry=1.1, backbone=((0.001, 1, 1), (0.01, 1.2, 1.1), (0.03, 1.6, 1.2)))
    tension, compression = backbone_points(replace(design, values=values, steel=steel))
    assert sum(tension, ()) == pytest.approx((0, 0, 10, 1100e3, 40, 1320e3, 80, 1540e3))
    assert sum(compression, ()) == pytest.approx((0, 0, 10, 1100e3, 40, 1452e3, 80, 1771e3))
