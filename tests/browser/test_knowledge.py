"""Cut rollouts and costly classes on the page."""

import pytest
from playwright.sync_api import expect

from tests.browser.lab import layout_faults, number
from tests.custom import thinking
from tests.custom.thinking import OPENING, calls_in
from tests.servers import ForkedServer


def test_a_cut_rollout_shows_where_it_stopped_and_what_that_was_worth(lab):
    lab.start("connect_four").all_settings().fill("Cut off after", "3").click("Apply")
    lab.next(3)
    rollout = lab.server.get(f"{lab.path}/steps/1")["simulation"]
    sentence = lab.text(".narration")
    assert sentence.startswith("The rollout is cut off after 3 moves.")
    worth = number(sentence.partition("worth")[2])
    assert worth == pytest.approx(rollout["estimate"][0], abs=0.0051)
    assert lab(".simulation .chips li").all_text_contents()[3:] == ["✂ cut off"]
    assert layout_faults(lab) == []


def test_a_lesson_plays_its_match(lab):
    lab.visit("#lesson=19-knowledge&step=4").button("Play 100 games").click()
    expect(lab(".lesson output")).to_contain_text("This search scores")
    lab.click("Stop the match")
    expect(lab.button("Play 100 games")).to_be_visible()


@pytest.fixture
def costly(open_lab, tmp_path):
    flags = "--game", thinking.__file__
    with ForkedServer(tmp_path / "lab.db", *flags, env={"THINKER": str(tmp_path)}) as server:
        yield open_lab(on=server).visit()


@pytest.mark.needs_server
def test_the_page_says_that_it_waits_and_stop_loses_nothing(costly, tmp_path):
    lab = costly
    assert (lab.text("[data-calls]"), calls_in(tmp_path)) == ("0 calls so far", [])
    (tmp_path / "hold").touch()
    lab("button.next").dblclick()
    expect(lab(".awaiting")).to_contain_text("Waiting for an answer")
    lab.click("Stop", ".awaiting")
    assert lab(".awaiting").count() == 0
    (tmp_path / "hold").unlink()
    lab.next()
    assert (lab.iteration, lab.text("[data-calls]")) == (1, "2 calls so far")
    assert len(calls_in(tmp_path)) == 2


@pytest.mark.needs_server
def test_a_run_keeps_to_its_calls_and_looking_makes_none(costly, tmp_path):
    lab = costly.fill("Calls per run", "9").click("+100")
    assert "limit of 9 calls" in lab.text(".notice")
    assert len(calls_in(tmp_path)) == 9
    lab.press("ArrowLeft", "ArrowLeft").reload()
    lab("input[name=c]").fill("0")
    lab.settle()
    assert len(calls_in(tmp_path)) == 9
    lab.fill("Calls per run", "1.5").click("+10")
    assert "is not a number of calls" in lab.text(".notice.error")
    lab.visit("#game=thinking&iterations=5")
    assert len(calls_in(tmp_path)) == 9


@pytest.mark.needs_server
def test_cards_show_what_differs_and_the_panel_shows_the_whole_text(costly):
    lab = costly.click("+10").next(2)
    path = lab.server.get(f"{lab.path}/steps/11")["backpropagation"]["updates"]
    nodes = {node["id"]: node for node in lab.server.get(f"{lab.path}/tree")["nodes"]}
    assert lab(".whole-text p").all_text_contents() == nodes[path[0]["node"]]["label"].split("\n")
    assert OPENING[:9] not in " ".join(lab("g.node").all_text_contents())
