"""Makes the pictures that are named, or all of them."""

import sys
import tempfile
from pathlib import Path
from typing import Any

from PIL import Image
from playwright.sync_api import sync_playwright

from scripts.pictures.animation import animate, screenshot
from scripts.pictures.scenes import GAMES, MODELS_REPLY, ON_A_SERVER, ON_THE_SITE, WITH_GAMES, Scene
from tests.browser.lab import Lab, open_context
from tests.mock_model import MockModel, completion
from tests.servers import ROOT, Server, launch_chromium
from tests.site.hosting import StaticHost, build

FOLDER = ROOT / "docs" / "pictures"
QUIET_MS = 500  # for a preview that is fetched once the typing has stopped


def is_wanted(name: str) -> bool:
    return name in sys.argv or len(sys.argv) == 1


def take(scenes: dict[str, Scene], browser: Any, host: Any) -> None:
    for name in filter(is_wanted, scenes):
        with open_context(browser, service_workers="block") as context:
            scenes[name](lab := Lab(context, host))
            lab.page.mouse.move(0, 0)
            lab.settle().page.wait_for_timeout(QUIET_MS)
            picture = screenshot(lab).quantize(256, Image.Quantize.MEDIANCUT, kmeans=1)
            picture.save(FOLDER / f"{name}.png", optimize=True)


with tempfile.TemporaryDirectory() as work, MockModel() as model, sync_playwright() as playwright:
    chromium, model.reply = launch_chromium(playwright), completion(MODELS_REPLY)
    with Server(Path(work, "lab.db")) as server:
        take(ON_A_SERVER, chromium, server)
        if is_wanted("iteration"):
            animate(Lab(open_context(chromium), server), FOLDER / "iteration.gif")
    flags = [part for game in GAMES for part in ("--game", game)]
    environment = {**model.environment, "NO_PROXY": "127.0.0.1"}
    with Server(Path(work, "lab.db"), *flags, env=environment) as server:
        take(WITH_GAMES, chromium, server)
    if any(map(is_wanted, ON_THE_SITE)):
        build(Path(work, "site"))
        with StaticHost(Path(work, "site")) as site:
            take(ON_THE_SITE, chromium, site)
