"""Take the README's screenshot again: `python -m scripts.screenshot`."""

import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.browser.lab import Lab, open_context
from tests.servers import ROOT, Server, launch_chromium

with (
    tempfile.TemporaryDirectory() as folder,
    Server(Path(folder, "lab.db")) as server,
    sync_playwright() as playwright,
):
    lab = Lab(open_context(launch_chromium(playwright)), server)
    lab.start(iterations=214, seed=9).next()(".levels button").first.click()
    lab.settle().page.mouse.move(0, 0)
    lab.page.screenshot(path=ROOT / "docs" / "screenshot.png")
