"""Playing against the engine, off the plain path."""

import pytest
from playwright.sync_api import expect

from tests.browser.lab import assert_cards_match

TARGET = "button.target[data-action='{}']"


def against_it(lab):
    return lab.start("connect_four").click("Play against it")


def players(lab):
    return [move["player"] for move in lab.server.get(lab.path)["line"]]


def has_moved(lab, ply):
    expect(lab(".moves-played li")).to_have_count(ply + 1)
    expect(lab.settle()("[data-decision] h2")).to_contain_text("The engine played")
    return lab.server.get(lab.path)["line"][-1]["iterations"] >= 1000


def test_no_click_in_its_turn_plays_its_move(lab):
    against_it(lab)(TARGET.format(0)).dblclick()
    expect(lab(".engines-turn")).to_contain_text("thinking")
    lab.page.evaluate(
        "document.querySelector('.engines-turn') && document.querySelector('button.target').click()"
    )
    assert has_moved(lab, 2)
    assert players(lab) == [0, 1]


def test_it_keeps_its_side_and_its_reason_through_a_reload(lab):
    against_it(lab).choose("The engine's iterations per move", "10k / move")
    lab(TARGET.format(3)).click()
    reason = lab.settle().text("[data-decision]")
    assert lab.reload().text("[data-decision]") == reason
    lab(TARGET.format(3)).click()
    assert has_moved(lab, 4)
    assert lab.stored["line"][-1]["iterations"] == 10_000


def test_it_goes_on_after_next_in_its_turn_unless_it_is_asked_to_wait(lab):
    against_it(lab)(TARGET.format(3)).click()
    lab(".engines-turn").wait_for()
    lab.next()
    assert has_moved(lab, 2)
    lab(TARGET.format(3)).click()
    lab.click("Hold on").next(2).reload()
    assert (lab.text(".engines-turn span"), players(lab)) == ("The engine waits.", [0, 1, 0])
    lab.click("Let it move")
    assert has_moved(lab, 4)


@pytest.mark.needs_server
@pytest.mark.parametrize("route", ["iterate", "best-move", "apply-move"])
def test_it_goes_on_after_the_network_was_lost_in_its_turn(lab, route):
    lab.start("connect_four", moves=[3])
    lab.page.route(f"**/{route}", lambda request: request.abort(), times=1)
    lab.choose("Who the engine plays", "Engine plays Yellow")
    assert has_moved(lab, 2)
    lab.forgive("ERR_FAILED")


def test_it_moves_again_after_its_first_move_is_undone(lab):
    lab.start("connect_four").choose("Who the engine plays", "Engine plays Red").click("Undo")
    assert has_moved(lab, 1)


def test_undo_shows_its_earlier_reason_and_hides_the_users_best_reply(lab):
    against_it(lab)(TARGET.format(3)).click()
    reason = lab.settle().text("[data-decision]")
    lab(TARGET.format(2)).click()
    assert lab.settle().click("Undo").text("[data-decision]") == reason
    assert lab("[data-root-table], .heat.best").count() == 0
    assert_cards_match(lab, ply=1)
