"""Other programs' searches on the page: reports, real boards, a growing file, and a notebook."""

import re
import sys

import pytest
from jupyter_client.manager import start_new_kernel
from playwright.sync_api import expect

from tests.browser.lab import drop, layout_faults, open_context
from tests.diagnosis.generator import BUGS, planted
from tests.diagnosis.programs import Habits, Program
from tests.diagnosis.test_verdicts import recorded
from tests.servers import ROOT, Server
from tests.traces.searches import as_text


def test_a_trace_with_its_game_has_boards_truth_and_a_report(lab):
    habits = Habits(bonus="uct2", opening=1, told=frozenset({"stats", "game"}))
    drop(lab.visit(), Program(habits, 1).text())
    assert lab.text(".findings h2") == "No findings in what could be checked"
    assert "Q + c * sqrt(2 * ln(N) / n), c = 1.4" in lab.text(".reading")
    assert "It needs “final_move”." in lab.text(".unchecked")
    assert "Add “final_move” to the trace" in lab.text(".gaps")
    assert lab("g.node .picture").count() > 3
    assert "2·ln(N)" in lab.press("1").text("math.symbolic")
    assert layout_faults(lab) == []
    assert len(lab.click("Truth").rows(".truth table")) == 8


def test_the_file_menu_exports_our_search_and_it_opens_with_no_finding(lab):
    cards = lab.start(iterations=20).cards()
    drop(lab, lab.download("File", "Export this search as a trace").read_text())
    assert lab.text(".findings h2").startswith("No findings")
    assert [visits for visits, _ in lab.cards().values()] == [n for n, _ in cards.values()]


def test_a_finding_with_two_readings_is_not_headed_as_a_mistake(lab, tmp_path):
    recorded(tmp_path / "search.jsonl", "first_player")
    drop(lab.visit(), (tmp_path / "search.jsonl").read_text())
    expect(lab(".findings h3")).to_have_text("A wrong sign, or another viewpoint")


def test_a_sample_of_findings_and_reports_has_no_english_left_in_chinese(open_lab):
    lab = open_lab(locale="zh-CN").visit()
    own_words = {"None", "legal", "moves", "movers", "stats", "game", "terminal", "priors", "keys"}
    own_words |= {
        "final_move",
        "formula",
        "rewards",
        "value_range",
        "sqrt",
        "floor",
        "return",
        "scaled",
        *("mcts", "exam", "viewpoint"),
    }
    for seed in range(0, len(BUGS), 2):
        shown = drop(lab, planted(seed, most_unusual=1)[1]).text(".findings")
        assert set(re.findall(r"[A-Za-z_]{4,}", re.sub('".*?"', "", shown))) <= own_words


@pytest.mark.needs_server
def test_open_follows_a_file_that_grows_and_one_that_starts_afresh(open_lab, tmp_path):
    def step(number):
        text = f"Step {number}: <b>think</b> about it"
        return {"path": [number], "returns": [number / 10], "texts": [text]}

    header, file = {"format": "mcts-trace", "version": 1, "players": 1}, tmp_path / "t.jsonl"
    file.write_text(as_text([header, step(1)]))
    command = [sys.executable, "-m", "mcts_lab", "open", file]
    with Server(tmp_path / "lab.db", command=command) as server:
        lab, later = open_lab(on=server).visit(server.fragment), as_text([step(2), step(3)])
        for piece, count in ((later[:-20], "2"), (later[-20:], "3")):
            with file.open("a") as growing:
                growing.write(piece)
            expect(lab(".counter input")).to_have_value(count)
        lab.settle()("g[data-node='3'] .card").click()
        assert lab.settle().text(".node-text") == "Step 3: <b>think</b> about it"
        assert "<b>think</b>" in lab.text("g[data-node='2']")
        saved = server.ask("GET", f"{lab.path}/file").content
        assert server.post("/files", data=saved)["iterations"] == 3
        file.write_text(as_text([header, step(7)]))
        expect(lab(".counter input")).to_have_value("1")
        assert server.get(lab.path)["warnings"] == []
        lab.page.close()


def test_show_puts_the_real_page_into_a_notebook(browser, tmp_path):
    source = f"""
import sys; sys.path[:0] = [{str(ROOT)!r}, {str(ROOT / "examples")!r}]
from dots_and_boxes import DotsAndBoxes
from mcts import Workspace
workspace = Workspace(DotsAndBoxes, seed=1)
workspace.iterate(30)
workspace.show()
"""
    manager, kernel = start_new_kernel(startup_timeout=120, cwd=str(tmp_path))
    context, outputs = open_context(browser), []
    try:
        reply = kernel.execute_interactive(source, output_hook=outputs.append, timeout=120)
        assert reply["content"]["status"] == "ok", reply["content"]
        (shown,) = (each["content"]["data"] for each in outputs if "data" in each["content"])
        (tmp_path / "notebook.html").write_text(shown["text/html"])
        page = context.new_page()
        page.goto((tmp_path / "notebook.html").as_uri())
        frame = page.frame_locator("iframe")
        frame.locator("button.next").click()
        expect(frame.locator(".counter input")).to_have_value("31")
    finally:
        context.close()
        kernel.stop_channels()
        manager.shutdown_kernel(now=True)
