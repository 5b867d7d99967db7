"""A Go player's view, with a KataGo network."""

import pytest
from playwright.sync_api import expect

from tests.browser.lab import PHONE, drop, layout_faults, number
from tests.networks.katago import tiny
from tests.servers import ForkedServer

RECORD = "(;GM[1]SZ[19]KM[6.5];B[ba];W[aa];B[ab];W[pd];B[dp];W[pp])"


@pytest.fixture(scope="module")
def with_network(tmp_path_factory):
    folder = tmp_path_factory.mktemp("go")
    with ForkedServer(folder / "lab.db", "--model", f"go={tiny.write(folder)}") as running:
        yield running


@pytest.mark.needs_server
def test_a_record_is_stepped_through_and_searched_at_an_earlier_move(open_lab, with_network):
    lab = drop(open_lab(on=with_network).visit(), RECORD)
    assert lab(".board-frame").bounding_box()["width"] >= 480
    lab.click("One move back").press("[").click("+100")
    assert lab.text(".go-facts") == "Komi 6.5Captures: Black 1, White 0Ownership"
    game, best = lab.path, lab.server.get(f"{lab.path}/best-move", ply=4)["children"][0]
    label, _, visits, rate, lead = lab.rows(".root-table")[0]
    assert (label, number(visits)) == (best["label"], best["visits"])
    assert number(rate) == pytest.approx(50 + 50 * best["value"], abs=0.051)
    assert number(lead) == pytest.approx(best["score_lead"], abs=0.051)

    lab.page.get_by_label("Ownership").check()
    expect(lab(".owners rect").first).to_be_visible()
    assert layout_faults(lab) == []
    lab(".root-table tbody tr").first.hover()
    expect(lab(".board .order").first).to_have_text("1")
    lab.next(3)
    assert lab.text(".caption span") == "The network's policy" and lab(".heat text").count() == 8

    lab.click("Back to game").click("Play k10")
    assert lab.server.get(lab.path)["ply"] == 5 and lab.path != game
    lab.click("Back to game")
    assert (lab.path, lab.text(".move-count"), lab.iteration) == (game, "Move 4 of 6", 101)

    view = f"#v={lab.server.get(game)['view_id']}&move=4"
    phone = open_lab(PHONE, on=with_network, locale="zh-CN").visit(view)
    assert layout_faults(phone) == [] and phone(".board-frame").bounding_box()["y"] < 200

    lab.run("1M").button("Stop").click()
    assert lab.settle().iteration < 10_000


def test_without_a_network_the_form_says_how_to_get_one(lab):
    lab.start("go").click("Settings").choose("Evaluator", "Network").click("Apply").forgive("400")
    assert "katagotraining.org" in lab.text("dialog [role=alert]")


@pytest.mark.needs_server
def test_a_typed_formula_comes_along_to_go_and_a_preset_gives_way(open_lab, with_network):
    lab = open_lab(on=with_network).start(search={"formula": "Q + c / (1 + n)", "c": 0.7})
    search = lab.choose("Game", "Go").stored["search"]
    assert (search["formula"], search["c"]) == ("Q + c / (1 + n)", 0.7)
    assert lab.click("Use the usual ones").stored["search"]["evaluator"] == "network"
    assert lab.choose("Game", "Nim").stored["search"]["selection"] == "uct"
    assert lab.choose("Game", "Go").stored["search"]["evaluator"] == "network"
