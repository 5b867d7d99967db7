"""The README's moving picture of one iteration."""

import io
from pathlib import Path
from typing import Any

from PIL import Image

MOST_BYTES = 1_000_000
# How long each frame of a phase stays, and its last one, in milliseconds.
PAUSES = {
    "select": (1500, 1500),
    "expand": (1700, 1700),
    "simulate": (350, 1700),
    "backup": (600, 2800),
}


def screenshot(lab: Any) -> Image.Image:
    return Image.open(io.BytesIO(lab.page.screenshot())).convert("RGB")


def animate(lab: Any, target: Path) -> None:
    lab.start(iterations=214, seed=9)
    taken: list[tuple[Image.Image, str]] = []
    while (address := lab.press(".").address)["iteration"] == "215":
        taken.append((screenshot(lab), address["phase"]))
    phases = [phase for _, phase in taken]
    pairs = zip(phases, [*phases[1:], ""], strict=True)
    pauses = [PAUSES[phase][phase != after] for phase, after in pairs]
    _save([picture for picture, _ in taken], pauses, target)


def _save(pictures: list[Image.Image], pauses: list[int], target: Path) -> None:
    """With one palette for all, a frame stores only the pixels that change."""
    width, height = pictures[0].size
    sheet = Image.new("RGB", (width, height * len(pictures)))
    for row, picture in enumerate(pictures):
        sheet.paste(picture, (0, row * height))
    palette = sheet.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=2)
    first, *rest = (each.quantize(palette=palette, dither=Image.Dither.NONE) for each in pictures)
    first.save(target, save_all=True, append_images=rest, duration=pauses, loop=0, optimize=True)
    if (size := target.stat().st_size) > MOST_BYTES:
        raise SystemExit(f"{target.name} has {size:,} bytes, too many for a README.")
