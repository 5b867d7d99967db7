"""A search is replaced whole or not at all, and one Undo brings it back."""

import pytest
from playwright.sync_api import expect

from tests.browser.lab import assert_cards_match, drop, slide

ROOT_TWO = 2**0.5


def search_of(lab):
    return lab.stored["search"]["c"], lab.stored["iterations"]


def keep_slowly(lab, c):
    """Let go of the slider. The request is held up until the test lets it through."""
    held = []
    lab.page.route("**/reset", lambda route: held.append(route), times=1)
    with lab.page.expect_request("**/reset"):
        slide(lab, c, "input", "change")
    expect(lab(".runs.running")).to_contain_text("Searching again")
    return held[0]


@pytest.mark.needs_server
def test_a_second_drag_waits_for_the_first_and_gets_the_whole_count(lab):
    request = keep_slowly(lab.start("connect_four", 3000), 3)
    slide(lab, 2, "input")
    request.continue_()
    assert search_of(lab.settle()) == (3, 3000)
    assert lab.text(".exploration span") == "c = 2"
    assert_cards_match(lab, c=2)
    assert search_of(slide(lab, 2, "change").settle()) == (2, 3000)


@pytest.mark.needs_server
def test_next_goes_on_from_the_search_with_the_new_c(lab):
    request = keep_slowly(lab.start("connect_four", 3000), 3)
    lab("button.next").click()
    request.continue_()
    assert search_of(lab.settle()) == (3, 3001)


@pytest.mark.needs_server
@pytest.mark.parametrize("ending", ["reload", "stop"])
def test_a_replacement_that_is_cut_short_leaves_the_old_search(lab, ending):
    keep_slowly(lab.start("connect_four", 3000), 3)
    lab.reload() if ending == "reload" else lab.click("Stop")
    assert search_of(lab) == (ROOT_TWO, 3000)
    assert lab.text(".exploration span") == "c = 1.41"
    assert lab(".moves-played").count() == 0
    assert_cards_match(lab)


@pytest.mark.needs_server
def test_a_replacement_whose_reply_is_lost_is_shown_and_can_be_undone(lab):
    request = keep_slowly(lab.start("connect_four", 500), 3)
    request.fetch()
    request.abort()
    expect(lab(".moves-played")).to_be_visible()
    assert lab.settle().text(".exploration span") == "c = 3"
    assert search_of(lab.click("Undo")) == (ROOT_TWO, 500)
    lab.forgive("ERR_FAILED")


REPLACEMENTS = {
    "c": lambda lab: slide(lab, 3, "input", "change").settle(),
    "preset": lambda lab: lab.choose("Preset", "Expand all"),
    "reset": lambda lab: lab.menu("Run", "Reset"),
    "settings": lambda lab: lab.click("Settings").fill("Seed", "7").click("Apply"),
    "parameters": lambda lab: lab.click("Settings").fill("Chips", "12").click("Apply"),
}


@pytest.mark.parametrize("replacement", REPLACEMENTS)
def test_one_undo_brings_a_replaced_search_back_even_after_a_reload(lab, replacement):
    def contents():
        return {**lab.stored, "revision": None}, lab.server.get(f"{lab.path}/tree")

    lab.start("nim", 300, moves=[1])
    before = contents()
    REPLACEMENTS[replacement](lab).click("+10")
    newer = contents()
    assert newer != before
    lab.reload().click("Undo")
    assert (contents(), lab.iteration) == (before, 300)
    lab.click("Redo")
    assert contents() == newer
    assert lab.click("Undo").click("Undo").stored["line"] == []


def test_after_a_move_undo_takes_back_the_move_and_no_search(lab):
    lab.start("nim", 300).choose("Preset", "Expand all").click("+10").click("Play it")
    stored = lab.click("Undo").stored
    assert (stored["ply"], stored["iterations"], stored["search"]["expansion"]) == (0, 10, "all")
    assert lab(".moves-played").count() == 0


def test_a_records_komi_is_changed_and_its_game_stays(lab):
    drop(lab.visit(), "(;GM[1]SZ[9]KM[6.5]AB[cc];W[ee];B[gg];W[gc])").press("[")
    before = lab.stored
    after = lab.click("Settings").fill("Komi", "0.5").click("Apply").stored
    assert (after["params"]["komi"], after["ply"], len(after["line"])) == (0.5, 2, 3)
    assert after["position"] == before["position"]
    assert lab.click("Settings").fill("Board size", "13").click("Apply").stored["line"] == []
    assert "the game starts again" in lab.text(".notice")
    assert lab.click("Undo").stored == after


def touch(lab, *way):
    """A finger lands on the slider, away from its thumb, and moves by so many pixels."""
    box = lab("input[name=c]").bounding_box()
    x, y = box["x"] + 0.7 * box["width"], box["y"] + box["height"] / 2
    screen = lab.page.context.new_cdp_session(lab.page)
    for step in range(7):
        point = {"x": x + way[0] * step / 6, "y": y + way[1] * step / 6}
        kind = "touchMove" if step else "touchStart"
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    return lab.settle()


def test_a_scroll_that_starts_on_the_slider_changes_nothing_and_a_slide_does(open_lab):
    lab = open_lab((390, 720), has_touch=True, is_mobile=True).start(iterations=100)
    before = lab.stored
    touch(lab, 4, -120)
    assert lab.page.evaluate("scrollY") > 0
    assert (lab.stored, lab.text(".exploration span")) == (before, "c = 1.41")
    assert lab("input[name=c]").input_value() == "1.41"
    # The page may glide on after the finger has left it.
    while lab.page.evaluate("scrollY"):
        lab.page.evaluate("scrollTo(0, 0)")
        lab.page.wait_for_timeout(500)
    expect(touch(lab.settle(), 40, 3)(".exploration span")).not_to_have_text("c = 1.41")
    c, iterations = search_of(lab.settle())
    assert (c > 3, iterations) == (True, 100)
