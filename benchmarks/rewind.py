"""Reading and drawing a million-iteration Connect Four search."""

import random
from statistics import median
from typing import Any

from playwright.sync_api import sync_playwright

from benchmarks.common import MILLION, fresh_server, seconds, warm_up
from tests.browser.lab import Lab, open_context
from tests.servers import launch_chromium

WATCH_SECONDS = 5
COUNT_FRAMES = """() => {
  const mine = (window.watching = {frames: 0, began: performance.now()});
  const tick = () => { mine.frames++; if (window.watching === mine) requestAnimationFrame(tick); };
  requestAnimationFrame(tick);
}"""
# From a move of the slider to the frame after the root's table has changed.
TRY_C = """c => new Promise(done => {
  const [slider, began] = [document.querySelector("[name=c]"), performance.now()];
  new MutationObserver((_, watch) => {
    watch.disconnect();
    requestAnimationFrame(() => setTimeout(() => done(performance.now() - began)));
  }).observe(document.querySelector("[data-root-table]"), {subtree: true, characterData: true});
  slider.value = c;
  slider.dispatchEvent(new Event("input"));
})"""
FRAME_RATE = "watching.frames / (performance.now() - watching.began) * 1000"


def replies(server: Any, path: str, searched: float) -> None:
    chance = random.Random(0)
    # Jumps between the two ends are the longest there are.
    moments = [1, MILLION] * 3 + [chance.randint(1, MILLION) for _ in range(30)]
    for name, route in (("tree", "tree?at={}"), ("step record", "steps/{}")):
        times = [seconds(server.get, f"{path}/{route.format(at)}") for at in moments]
        print(
            f"{name}: median {median(times) * 1000:.0f} ms, slowest {max(times) * 1000:.0f} ms = "
            f"{max(times) / searched:.1%} of the search"
        )
    size = len(server.session.get(f"{server.url}/api/v1{path}/tree").content)
    print(f"default tree reply: {size / 1000:.0f} kB")
    early, late = (
        median(seconds(server.post, f"{each}/step") for _ in range(200))
        for each in (server.create("connect_four", 1000), path)
    )
    print(
        f"a step: {early * 1000:.1f} ms after a thousand, {late * 1000:.1f} ms after a million = "
        f"{late / early:.2f} times"
    )


def frame_rates(server: Any, path: str) -> None:
    with sync_playwright() as playwright:
        lab = Lab(open_context(launch_chromium(playwright), reduced_motion="no-preference"), server)
        page = lab.visit(f"#w={path.split('/')[-1]}").page
        for view in ("Overview", "Tree"):
            lab.menu("View", view)(".canvas text").first.wait_for()
            page.mouse.move(600, 300)
            page.mouse.down()
            page.evaluate(COUNT_FRAMES)
            for turn in range(WATCH_SECONDS * 2):
                page.mouse.move(400 + 400 * (turn % 2), 200 + 200 * (turn % 2), steps=30)
            print(f"panning the {view.lower()}: {page.evaluate(FRAME_RATE):.0f} frames a second")
            page.mouse.up()
            lab.click("Back to the path")
        lab.start("connect_four", 10_000)
        times = [page.evaluate(TRY_C, step / 10) for step in range(1, 31)]
        print(f"the slider for c: median {median(times):.0f} ms, slowest {max(times):.0f} ms")
        lab.visit(f"#w={path.split('/')[-1]}")
        for unit, speed in (("by phase", 2), ("by iteration", 5), ("by iteration", 10)):
            first = lab.pace(unit, speed).iteration
            lab.button("Autoplay").click()
            page.evaluate(COUNT_FRAMES)
            page.wait_for_timeout(WATCH_SECONDS * 2000)
            rate = page.evaluate(FRAME_RATE)
            print(
                f"autoplay {unit} at speed {speed}: {rate:.0f} frames a second, "
                f"{lab.click('Pause').iteration - first} iterations"
            )


def main() -> None:
    with fresh_server() as server:
        warm_up(server, "connect_four")
        path = server.create("connect_four")
        searched = seconds(server.post, f"{path}/iterate", {"iterations": MILLION})
        print(f"the search: {searched:.2f} s")
        replies(server, path, searched)
        frame_rates(server, path)


if __name__ == "__main__":
    main()
