"""What must be readable at a glance: on a short phone, in chess, and in a game's own picture."""

import pytest
from playwright.sync_api import expect

from tests.browser.lab import drop
from tests.servers import ForkedServer

WIDE_GAME = """
class Wide:
    def start(self): return 0
    def to_play(self, state): return state % 2
    def legal_actions(self, state): return [] if state > 3 else [1]
    def next_state(self, state, action): return state + 1
    def returns(self, state): return [0, 0] if state > 3 else None
    def picture(self, state): return "車馬象士將士象馬車\\n🟥🟦🟥🟦🟥🟦🟥🟦🟥\\n.................."
"""


@pytest.fixture(params=[(390, 720), (375, 620)], ids=str)
def phone(open_lab, request):
    return open_lab(request.param, has_touch=True, is_mobile=True)


def is_above_the_fold(lab, selector):
    box = lab(selector).bounding_box()
    return box["y"] >= 0 and box["y"] + box["height"] <= lab(".transport").bounding_box()["y"]


def is_within(inner, outer):
    return all(
        outer[start] - 1 <= inner[start]
        and inner[start] + inner[size] <= outer[start] + outer[size] + 1
        for start, size in (("x", "width"), ("y", "height"))
    )


@pytest.mark.parametrize("game", ["tic_tac_toe", "connect_four", "go"])
def test_the_decision_and_the_worked_formula_need_no_scrolling(phone, game):
    assert is_above_the_fold(phone.start(game, 200), "[data-decision] .narration")
    assert is_above_the_fold(phone.next(), "math.worked")


@pytest.mark.parametrize("game", ["tic_tac_toe", "connect_four"])
def test_the_reason_for_the_engines_move_needs_no_scrolling(phone, game):
    phone.start(game).click("Play against it")("button.target").first.tap()
    assert is_above_the_fold(phone.settle(), "[data-decision] .narration")


def test_in_go_the_turn_is_written_out_and_a_tapped_row_shows_its_line(phone):
    caption = phone.start("go", 300, params={"size": 19, "komi": -100.5})(".caption > span").first
    assert caption.evaluate("span => span.scrollWidth <= span.clientWidth")
    phone("[data-root-table] td").first.tap()
    expect(caption).to_contain_text("Expected:")
    expect(phone(".board .order").first).to_be_in_viewport()
    expect(phone.click("Back to game")(".board .order")).to_have_count(0)


@pytest.mark.needs_server
def test_chess_has_its_squares_its_colours_and_all_its_moves_in_view(open_lab):
    lab = open_lab(color_scheme="dark").visit()
    board = drop(lab, '[Event "?"]\n\n1. e4 e5 2. Nf3 Nc6 3. Bb5 *')(".live-board")
    assert (
        "".join(sorted(board.locator(".coordinates text").all_text_contents()))
        == "12345678abcdefgh"
    )
    fills = board.locator(".chess > text").evaluate_all(
        "all => all.map(t => getComputedStyle(t).fill)"
    )
    assert sorted(fills, reverse=True) == ["rgb(28, 31, 38)"] * 16 + ["rgb(255, 255, 255)"] * 16
    is_dark = "(path, [x, y]) => path.isPointInFill(new DOMPoint(x, y))"
    a1_and_h1 = [board.locator(".dark").evaluate(is_dark, [x, 95]) for x in (5, 95)]
    assert a1_and_h1 == [True, False]
    box, moves = lab(".loose-moves").bounding_box(), lab(".loose-moves button").all()
    assert len(moves) == 30
    assert all(is_within(move.bounding_box(), box) for move in moves)


@pytest.mark.needs_server
def test_a_picture_with_wide_characters_stays_on_its_ground(open_lab, tmp_path):
    (tmp_path / "wide.py").write_text(WIDE_GAME, encoding="utf-8")
    with ForkedServer(tmp_path / "lab.db", "--game", tmp_path / "wide.py") as server:
        pictures = open_lab(on=server).start("wide", 2)(".board .picture, g.node .picture").all()
        assert len(pictures) > 1
        for picture in pictures:
            ground = picture.locator(".ground").bounding_box()
            assert all(
                is_within(line.bounding_box(), ground) for line in picture.locator("text").all()
            )


def test_the_map_editor_shows_what_a_goal_and_a_pit_pay(lab):
    params = {"map": ["S.+", "..-"], "rewards": [[0, 0, 10], [0, 0, -10]]}
    cells = lab.start("gridworld", params=params).click("Settings")(".cells button")
    assert cells.all_text_contents() == ["●", "", "+10", "", "", "−10"]
