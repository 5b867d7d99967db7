"""How soon the static site takes its first step, and what a first visit downloads.

Each start is in a new browser, with empty caches, from a host on loopback that compresses nothing.
"""

import statistics
import tempfile
from pathlib import Path
from typing import Any

from playwright.sync_api import sync_playwright

from mcts.site.assets import SPARE
from mcts.site.building import build_site
from mcts.site.downloads import pyodide_files
from tests.servers import launch_chromium
from tests.site.hosting import StaticHost

ROUNDS = 7
STOCK_PAGE = """<script>
new Worker("worker.js", { type: "module" }).onmessage = () => (window.done = performance.now());
</script>"""
STOCK_WORKER = 'import { loadPyodide } from "./pyodide.mjs"; await loadPyodide(); postMessage(1);'
# Presses Next as soon as it can be pressed, and notes when the first iteration is on screen.
FIRST_STEP = """
let isPressed = false;
new MutationObserver(() => {
  const next = document.querySelector("button.next:enabled");
  if (next && !isPressed) setTimeout(() => next.click());
  isPressed ||= Boolean(next);
  if (document.querySelector(".counter input")?.value === "1") window.done ??= performance.now();
}).observe(document, { childList: true, subtree: true, attributes: true });
"""


def visit(playwright: Any, folder: Path, script: str = "") -> tuple[float, int]:
    """The seconds from navigation until the page is done, and the bytes sent by then."""
    with StaticHost(folder) as host, launch_chromium(playwright) as browser:
        page = browser.new_page(service_workers="block")
        page.add_init_script(script)
        page.goto(f"{host.url}/")
        milliseconds = page.wait_for_function("() => window.done", polling=200).json_value()
        files = [folder / (path or "index.html") for path in host.sent]
        return milliseconds / 1000, sum(file.stat().st_size for file in files if file.is_file())


def spread(values: list[float]) -> str:
    return f"{statistics.median(values):.2f} ({min(values):.2f} to {max(values):.2f})"


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        site, stock = Path(folder, "site"), Path(folder, "stock")
        build_site(site, [], [], print)
        stock.mkdir()
        own = {"index.html": STOCK_PAGE.encode(), "worker.js": STOCK_WORKER.encode()}
        for name, content in (pyodide_files(print) | own).items():
            (stock / name).write_bytes(content)
        ours, theirs = [], []
        for _ in range(ROUNDS):
            seconds, downloaded = visit(playwright, site, FIRST_STEP)
            ours.append(seconds)
            theirs.append(visit(playwright, stock)[0])
        sizes = {file.name: file.stat().st_size for file in site.rglob("*") if file.is_file()}
    kept = sum(size for name, size in sizes.items() if not name.startswith(SPARE))
    ratios = [step / start for step, start in zip(ours, theirs, strict=True)]
    print(f"First step on the site: {spread(ours)} s")
    print(f"An empty stock Pyodide starts: {spread(theirs)} s")
    print(f"Ratio: {spread(ratios)}")
    print(f"Downloaded by the first step: {downloaded / 1e6:.1f} MB")
    print(f"With the offline copy: {kept / 1e6:.2f} MB, of {sum(sizes.values()) / 1e6:.1f} MB")


if __name__ == "__main__":
    main()
