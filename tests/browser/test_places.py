"""What the user is doing ends with its workspace, and comes back with its address."""

import re

import pytest
from playwright.sync_api import expect

LESSON, TITLE = "#lesson=3-viewpoint", re.compile("Whose value is it")


def test_a_lesson_ends_with_its_game_and_back_returns_to_it(lab):
    lesson = lab.visit(f"{LESSON}&step=2").address
    game = lab.choose("Game", "Nim").click("+10").address
    assert (lab.reload().address, lab(".lesson").count()) == (game, 0)
    assert lab.back().address == lesson
    assert lab(".lesson").get_attribute("data-step") == "1"


def test_a_reload_keeps_what_the_student_did_in_a_lesson(lab):
    worked = lab.visit(LESSON).click("+100").address
    assert (lab.reload().address, lab(".lesson").count()) == (worked, 1)


def test_an_old_address_with_a_lesson_over_another_game_opens_that_game(lab):
    id = lab.server.create("nim", 20).split("/")[-1]
    lab.visit(f"#w={id}&lesson=3-viewpoint&step=2")
    assert (lab.address["w"], lab(".lesson").count()) == (id, 0)


def test_a_lesson_shows_the_cards_that_its_words_are_about(lab):
    usual = lab.visit(f"{LESSON}&step=2").cards()
    lab.start(iterations=50).choose("Whose values the tree shows", "Values for: O")
    lab.menu("View", "Overview").menu("Lessons", TITLE)
    assert lab.click("Continue").cards() == usual


def test_a_lessons_pages_are_one_entry_of_the_history(lab):
    first = lab.start("nim", 20).address
    lab.menu("Lessons", TITLE).click("Continue").click("Continue")
    assert lab.back().address == first


@pytest.mark.needs_server
def test_a_page_that_the_network_cut_short_is_built_again(lab):
    expected = lab.visit(f"{LESSON}&step=3").cards()
    lab.visit(f"{LESSON}&step=2").click("+10")
    lab.page.route("**/iterate", lambda request: request.abort(), times=1)
    expect(lab.click("Continue")(".lesson")).to_have_attribute("data-step", "2")
    assert lab.settle().cards() == expected
    lab.forgive("ERR_FAILED")


def test_a_reload_keeps_the_view_and_the_way_back_from_a_variation(lab):
    game = lab.start(iterations=50, moves=[4, 0]).address["w"]
    lab.press("[")("button.target[data-action='8']").click()
    lab.settle().click("+100").menu("View", "Overview").click("Charts").reload()
    assert (lab(".whole-tree").count(), lab(".charts").count()) == (1, 1)
    assert lab.address["w"] != game
    lab.click("Back to game", ".best-move")
    assert (lab.address["w"], lab.address["move"]) == (game, "1")


def test_back_and_forward_go_through_the_workspaces_as_they_were_left(lab):
    left = [lab.visit().click("+10").next().address]
    left.append(lab.choose("Game", "Nim").click("+100").address)
    left.append(lab.click("New game").address)
    assert [lab.back().address, lab.back().address] == [left[1], left[0]]
    lab.page.go_forward()
    assert (lab.settle().address, lab.iteration) == (left[1], 100)
