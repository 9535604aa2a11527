"""Takes docs/images/app.png from the app, with the sample building in it: `python docs/make_app.py`.

It needs the extra `test`, and Chromium on PATH.
"""

import io
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

DOCS = Path(__file__).resolve().parent
BRACE = "1-A-L2a"


def review(address: str) -> bytes:
    """A screenshot of the step Review, with one brace picked."""
    with sync_playwright() as playwright:
        program = shutil.which("chromium") or shutil.which("chromium-browser")
        browser = playwright.chromium.launch(executable_path=program, args=["--enable-unsafe-swiftshader"])
        page = browser.new_page(viewport={"width": 1366, "height": 680})
        page.set_default_timeout(300_000)
        page.goto(address)

        def press(name: str) -> None:
            page.get_by_role("button", name=name).first.click()

        page.get_by_text("braces found").first.wait_for()
        page.get_by_role("tab", name="Design").click()
        press("Start the design")
        page.locator(".verdict").wait_for()
        press("List")
        page.locator(".brace-list").get_by_text(BRACE).click()
        page.locator(".picked").get_by_text(BRACE).first.wait_for()
        press("3D")
        press("Lower end")
        page.mouse.move(0, 0)
        page.locator('.stage[data-draw-calls]:not([data-draw-calls="0"])').nth(1).wait_for()
        page.wait_for_timeout(3000)  # for the buttons' ripples to fade
        return page.screenshot()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as jobs:
        model = DOCS.parent / "samples" / "building.ifc"
        command = [sys.executable, "-m", "brbdetail", "app", str(model), "--no-browser", "--jobs", jobs]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as app:
            assert app.stdout
            try:
                shot = Image.open(io.BytesIO(review(app.stdout.readline().strip())))
            finally:
                app.terminate()
    shot.convert("RGB").quantize(192, Image.Quantize.MAXCOVERAGE).save(
        DOCS / "images" / "app.png", optimize=True
    )
