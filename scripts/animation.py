"""Make the README's pictures again: `python -m scripts.animation`."""

import io
import tempfile
from pathlib import Path
from typing import Any

from PIL import Image
from playwright.sync_api import sync_playwright

from tests.browser.lab import Lab, open_context
from tests.servers import ROOT, Server, launch_chromium

TARGET = ROOT / "docs" / "iteration.gif"
MOST_BYTES = 1_000_000
# How long each frame of a phase stays, and its last one, in milliseconds.
PAUSES = {
    "select": (1500, 1500),
    "expand": (1700, 1700),
    "simulate": (350, 1700),
    "backup": (600, 2800),
}


def frames(lab: Any) -> list[tuple[Image.Image, int]]:
    lab.start(iterations=214, seed=9)
    taken: list[tuple[Image.Image, str]] = []
    while (address := lab.press(".").address)["iteration"] == "215":
        taken.append(
            (Image.open(io.BytesIO(lab.page.screenshot())).convert("RGB"), address["phase"])
        )
    following = [phase for _, phase in taken[1:]] + [""]
    return [
        (picture, PAUSES[phase][phase != after])
        for (picture, phase), after in zip(taken, following, strict=True)
    ]


def draw_overview(lab: Any) -> None:
    lab.start("connect_four", 1_000_000).menu("View", "Overview")
    lab(".whole-tree text").first.wait_for()
    lab.page.mouse.move(0, 0)
    lab.settle().page.screenshot(path=TARGET.with_name("overview.png"))


def save(pictures: list[Image.Image], pauses: list[int]) -> None:
    """With one palette for all, a frame stores only the pixels that change."""
    width, height = pictures[0].size
    sheet = Image.new("RGB", (width, height * len(pictures)))
    for row, picture in enumerate(pictures):
        sheet.paste(picture, (0, row * height))
    palette = sheet.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=2)
    first, *rest = (each.quantize(palette=palette, dither=Image.Dither.NONE) for each in pictures)
    first.save(TARGET, save_all=True, append_images=rest, duration=pauses, loop=0, optimize=True)
    if TARGET.stat().st_size > MOST_BYTES:
        raise SystemExit(
            f"{TARGET.name} has {TARGET.stat().st_size:,} bytes, too many for a README."
        )


with (
    tempfile.TemporaryDirectory() as folder,
    Server(Path(folder, "lab.db")) as server,
    sync_playwright() as playwright,
):
    tab = Lab(open_context(launch_chromium(playwright)), server)
    shots = frames(tab)
    draw_overview(tab)
save([picture for picture, _ in shots], [pause for _, pause in shots])
