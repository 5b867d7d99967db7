"""Iterations per second in each way of running the engine, beside a plain UCT in JavaScript."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median
from typing import Any

from playwright.sync_api import sync_playwright

from benchmarks.common import C, engine_seconds, fresh_server, seconds, warm_up
from mcts.site.building import build_site
from tests.browser.lab import open_context
from tests.servers import launch_chromium
from tests.site.hosting import StaticHost
from tests.site.tabs import SiteTab

ROUNDS = 5
ITERATIONS = {"tic_tac_toe": 1_000_000, "connect_four": 1_000_000, "go": 30_000}
FEWER = 200  # plain Python runs that many times fewer iterations
IN_PLAIN_PYTHON = (
    "import sys; from benchmarks.common import engine_seconds;"
    "print(engine_seconds(sys.argv[1], *map(int, sys.argv[2:])))"
)


def request_seconds(home: Any, name: str, iterations: int, seed: int) -> float:
    """One request to a server or to the site's worker, until its iterations are stored."""
    path = home.create(name, search={"c": C}, seed=seed)
    taken = seconds(home.post, f"{path}/iterate", {"iterations": iterations})
    assert home.get(path)["iterations"] == iterations
    home.call("DELETE", path)
    return taken


def javascript_seconds(page: Any, name: str, iterations: int) -> float:
    return seconds(page.evaluate, "given => plainUct(...given)", [name, iterations, C])


def python_seconds(name: str, iterations: int, seed: int) -> float:
    command = [sys.executable, "-c", IN_PLAIN_PYTHON, name, str(iterations), str(seed)]
    return float(subprocess.check_output(command, env=os.environ | {"MCTS_LAB_ENGINE": "python"}))


def report(name: str, rates: dict[str, list[float]]) -> None:
    for way, own in rates.items():
        ratios = [rate / numba for rate, numba in zip(own, rates["Numba"], strict=True)]
        spread = f"{median(ratios):.3g} ({min(ratios):.3g} to {max(ratios):.3g})"
        print(f"{name:14}{way:13}{median(own):11,.0f} a second, {spread} of Numba")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        build_site(Path(folder), [], [], print)
        with (
            StaticHost(Path(folder)) as host,
            fresh_server() as server,
            launch_chromium(playwright) as browser,
        ):
            tab, blank = SiteTab(open_context(browser), host).visit(), browser.new_page()
            blank.add_script_tag(path=Path(__file__).with_name("plain_uct.js"))
            for name, count in ITERATIONS.items():
                warm_up(server, name)
                rates: dict[str, list[float]] = {}
                for seed in range(ROUNDS):
                    for way, rate in {
                        "Numba": count / engine_seconds(name, count, seed),
                        "Server": count / request_seconds(server, name, count, seed),
                        "WebAssembly": count / request_seconds(tab, name, count, seed),
                        "JavaScript": count / javascript_seconds(blank, name, count),
                        "Python": count // FEWER / python_seconds(name, count // FEWER, seed),
                    }.items():
                        rates.setdefault(way, []).append(rate)
                report(name, rates)


if __name__ == "__main__":
    main()
