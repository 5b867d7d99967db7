"""Long work, and a worker that meets the browser's limits."""

import json
import shutil

from tests.browser.lab import open_context
from tests.servers import QUIET, system_chromium
from tests.site.hosting import StaticHost
from tests.site.tabs import SiteTab


def test_stop_ends_a_long_run_and_keeps_it(tab):
    done = tab.run("9M").click("Stop").iteration
    assert 0 < done == tab.get(tab.path)["iterations"] < 9_000_000


def test_an_abandoned_request_holds_nothing_up(tab):
    tab.click("+10").abandon_a_match()
    assert tab.click("+10").iteration == 20


def test_a_browser_that_runs_out_of_memory_stops_the_run_and_keeps_it(browser, site_host):
    arguments = [*QUIET, "--js-flags=--wasm-max-mem-pages=2500"]  # 164 MB
    with browser.browser_type.launch(executable_path=system_chromium(), args=arguments) as small:
        tab = SiteTab(open_context(small), site_host).visit()
        path = tab.create("gomoku", search={"selection": "puct"})
        reply = tab.post(f"{path}/iterate", {"iterations": 1_000_000})
        assert reply["stopped_by"] == "memory"
        assert tab.get(f"{path}/tree")["nodes"][0]["visits"] == reply["iterations"] > 1000
        assert tab.post(f"{tab.create()}/step")["iteration"] == 1
        assert tab.problems == []


def test_a_part_that_cannot_be_downloaded_is_named_as_the_cause(open_tab, site_folder, tmp_path):
    shutil.copytree(site_folder, tmp_path / "site", ignore=shutil.ignore_patterns("network-*"))
    with StaticHost(tmp_path / "site") as host:
        tab = open_tab(host).visit().click("+10")
        wanted = {"game": "tic_tac_toe", "search": {"selection": "puct", "evaluator": "network"}}
        status, text = tab.ask("POST", "/workspaces", wanted)
        assert status == 500 and "could not be downloaded" in json.loads(text)["error"]["message"]
        assert tab.click("+10").iteration == 20
        tab.problems.clear()  # Chromium and Pyodide log the failure
