"""The page in a real browser."""

import shutil

import pytest

from brbdetail.report.html import page as writer
from tests.report.cases import case, renamed, shared_report, written
from tests.report.reading import visible_text


@pytest.fixture(scope="module")
def browser():
    program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if program is None:
        pytest.skip("Chromium is not on PATH")
    api = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture(
    params=[(), ("EAGER_CHECKS",), ("EAGER_CHECKS", "PLAIN_CHECKS")],
    ids=["written out", "set on opening", "compressed"],
)
def visit(request, browser, tmp_path, monkeypatch):
    """Opens a report. Afterwards there must have been no error, no dialog and no request but for the file."""
    for limit in request.param:
        monkeypatch.setattr(writer, limit, 0)
    page, address = browser.new_page(), (tmp_path / "report.html").as_uri()
    faults, requests = [], set()
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda sent: requests.add(sent.url.split("#")[0]))

    def go(results, fabrication):
        written(tmp_path, results, fabrication, "summary")
        page.goto(address)
        page.locator("script[type='application/zlib']").first.wait_for(state="detached")
        return page

    yield go
    page.close()
    assert (faults, requests) == ([], {address})


def while_printing(page, expression):
    """In one call, so that the browser is spared laying out every calculation."""
    return page.evaluate(f"""() => {{
        dispatchEvent(new Event("beforeprint"));
        const found = {expression};
        dispatchEvent(new Event("afterprint"));
        return found;
    }}""")


def test_links_sorting_filtering_and_printing(visit):
    results, fabrication = case("bolted chevron from shears")
    page = visit(results, fabrication)

    page.locator("#verdict svg a text").first.click()
    section = page.locator("details[open]")
    section.locator("math").first.wait_for()
    assert section.locator("h3").inner_text().startswith(f"Brace type {results.braces[0].design.type}")
    above, below = (section.locator("mfrac > *").nth(i).bounding_box() for i in (0, 1))
    assert above["y"] + above["height"] <= below["y"], "a fraction is set as a fraction"

    table = section.locator(".table", has_text="Limit state")
    for descending in (False, True):
        table.get_by_role("columnheader", name="Ratio").click()
        ratios = [float(text) for text in table.locator("td:nth-child(6)").all_inner_texts()]
        assert len(ratios) > 30 and ratios == sorted(ratios, reverse=descending)
    table.get_by_role("searchbox").fill("dcr-5 UPPER")
    assert table.locator("tbody tr:visible td:first-child").all_inner_texts() == ["DCR-5"]
    table.locator("tbody tr:visible a").click()
    page.locator("h5:target").wait_for()
    assert page.locator("h5:target").inner_text().startswith("DCR-5")
    assert 0 <= page.locator("h5:target").bounding_box()["y"] < 100

    unset = "document.querySelectorAll('details:not([open]), details script, mn:empty').length"
    assert while_printing(page, unset) == 0
    assert section.count() == 1


def test_the_first_screen_has_the_counts_ratios_warnings_and_frames(visit):
    page = visit(*case("failing"))
    page.set_viewport_size({"width": 1366, "height": 768})
    for selector in (".tiles", "table", "p.fail.bullet", "p.warn.bullet", "svg a text"):
        box = page.locator(f"#verdict {selector}").first.bounding_box()
        assert box["y"] + box["height"] < 768, selector
    assert page.locator("#verdict svg a text").text_content().startswith("✗"), "a cue besides colour"


def test_a_calculation_reads_the_same_however_it_is_kept(visit):
    page = visit(*case("welded diagonal"))
    text = while_printing(page, "document.querySelector('main').textContent")
    written_out = shared_report("welded diagonal", "si")[1].split("<main>")[1].split("</main>")[0]
    assert "".join(text.split()) == "".join(visible_text(written_out).split())


def test_a_name_that_is_a_script_stays_text(visit):
    name = "</script><img src=x onerror=alert(1)><script>alert(2)</script>"
    results, fabrication = case("welded diagonal")
    page = visit(renamed(results, name), fabrication)
    page.locator("#braces tbody a").first.click()
    assert page.locator("details[open] p").first.inner_text() == f"Braces: {name}"
    assert page.locator("img").count() == 0
