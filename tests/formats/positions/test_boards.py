"""Boards typed as rows."""

import pytest

from mcts import LabError, Workspace
from tests.formats.positions.reading import opened

EMPTY_ROWS = "......./" * 4


@pytest.mark.parametrize(
    "text",
    [
        "X.O .X. ...",
        "x-o/-x-/---",
        "X.O.X....",
        "X | 2 | O\n4 | X | 6\n7 | 8 | 9",
        "X | . | O\r\n---+---+---\r\n. | X | .\r\n---+---+---\r\n. | . | .",
        "|X| |O|\n| |X| |\n| | | |",
        "  a b c\n1 X . O\n2 . X .\n3 . . .\nO to move",
        '[["X", ".", "O"], [".", "X", "."], [".", ".", "."]]',
    ],
)
def test_a_board_is_read_however_it_is_drawn(text):
    summary = opened("tic_tac_toe", text)
    assert summary["position"] == Workspace("tic_tac_toe", moves=[0, 2, 4]).summary()["position"]
    assert (summary["setup"], summary["warnings"]) == ("X.O/.X./... O to move", [])


@pytest.mark.parametrize(
    ("game", "params", "text", "reason"),
    [
        ("tic_tac_toe", {}, "XXX XO. ...", "X has 4 and O has 1"),
        ("tic_tac_toe", {}, "XXX OOO ...", "both sides have a winning row"),
        ("tic_tac_toe", {}, "XXX OO. O..", "play went on after X had won"),
        ("tic_tac_toe", {}, "X.. ... ... X to move", "so O is to move"),
        ("tic_tac_toe", {}, "X.. .... ...", "row 2 has 4 cells"),
        ("tic_tac_toe", {}, "X.. .Z. ...", 'has "z"'),
        ("connect_four", {}, EMPTY_ROWS + "..O..../X......", "column c has nothing under it"),
        ("go", {"size": 5}, "OX.../X..../...../...../.....", "at a5 have no liberty"),
        ("othello", {"size": 4}, "..../.X../.XO./....", "centre cells"),
        ("queens", {"size": 4}, "Q.../.Q../..../....", "on b2 is attacked"),
    ],
)
def test_an_impossible_board_is_refused_with_the_reason(game, params, text, reason):
    with pytest.raises(LabError, match=reason):
        Workspace(game, params=params, notation=text)


def test_a_turn_that_the_pieces_do_not_tell_is_a_warning():
    board = "XXX../...../...../...../....O"
    (warning,) = opened("go", board, params={"size": 5})["warnings"]
    assert "so Black is" in warning
    summary = opened("go", f"{board} white to move", params={"size": 5})
    assert (summary["position"]["to_play"], summary["warnings"]) == (1, [])


def test_a_set_up_position_is_searched_played_stored_and_saved(make_api):
    api = make_api()
    text = "....../.XXXX./....../....../....../...... X to move"
    path = api.create("gomoku", params={"size": 6}, notation=text, search={"solver": True})
    api.post(f"{path}/iterate", {"iterations": 200})
    best = api.get(f"{path}/best-move")["action"]
    assert api.post(f"{path}/apply-move", {"action": best})["position"]["returns"] == [1, -1]
    saved = api.client.get(f"/api/v1{path}/file").data
    copy = "/workspaces/" + api.post("/files", status=201, data=saved)["id"]
    assert make_api().everything(path) == api.everything(copy) == api.everything(path)
    again = api.create("gomoku", params={"size": 6}, setup=text, moves=[best])
    assert api.get(again)["position"] == api.get(path)["position"]


def test_difference_tells_set_up_boards_apart():
    first, second = (
        Workspace("tic_tac_toe", notation=text) for text in ("X.. ... ...", "..X......")
    )
    with pytest.raises(LabError, match="different positions"):
        first.difference(second)


@pytest.mark.parametrize(
    "text",
    [
        '[["X", null, "O"], [null, "X", null], [null, null, null]]',
        "board = [['x', '', 'o'], ['', 'x', ''], ['', '', '']]",
        "[['x' ' ' 'o']\n [' ' 'x' ' ']\n [' ' ' ' ' ']]",
        "['X', None, 'O', None, 'X', None, None, None, None]",
        "(('X', 0, 'O'), (0, 'X', 0), (0, 0, 0))",
        "[[1, 0, -1], [0, 1, 0], [0, 0, 0]], O to move",
        "[[ 1.  0. -1.]\n [-0.  1.  0.]\n [ 0.  0.  0.]]",
        "array([[1, 0, 2],\n       [0, 1, 0],\n       [0, 0, 0]], dtype=int8)",
        "[1, None, 2]\n[None, 1, None]\n[None, None, None]",
        "{{1, 0, 2}, {0, 1, 0}, {0, 0, 0}}",
        "[1, 0, -1, 0, 1, 0, 0, 0, 0]",
        "1 0 2\n0 1 0\n0 0 0",
    ],
)
def test_a_board_is_read_as_programs_print_it(api, text):
    as_setup = Workspace("tic_tac_toe", setup=text).summary()
    for summary in (opened("tic_tac_toe", text), api.post("/files", status=201, data=text)):
        assert (summary["setup"], summary["warnings"]) == ("X.O/.X./... O to move", [])
        assert summary["position"]["board"] == as_setup["position"]["board"]


@pytest.mark.parametrize(
    ("game", "rows", "setup", "words"),
    [
        ("tic_tac_toe", [[-1, 0, 1], [0, -1, 0], [0] * 3], "X.O/.X./...", "-1 was read as X"),
        ("tic_tac_toe", [[0, -1, 1], [-1, 0, -1], [-1] * 3], "X.O/.X./...", "0 was read as X"),
        ("go", [[1, -1] + [0] * 7] + [[0] * 9] * 8, "XO......./", "1 was read as Black"),
        ("connect_four", [[1, 2] + [0] * 5] + [[0] * 7] * 5, "/XO..... X", "as the bottom one"),
    ],
)
def test_a_doubtful_numbering_is_read_with_a_warning(game, rows, setup, words):
    summary = opened(game, str(rows))
    assert setup in summary["setup"]
    assert words in summary["warnings"][0]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("[[1, 1, 0], [0, 0, 0], [0, 0, 0]]", "X has 2 and O has 0"),
        ("[[1, 0, 0], [0, 0, 0, 0], [0, 0, 0]]", "row 2 has 4 cells"),
        ("[[0, 0], [1, 1], [2, 2]]", "pairs of row and column"),
    ],
)
def test_faulty_lists_are_refused_with_the_reason(text, reason):
    with pytest.raises(LabError, match=reason):
        Workspace("tic_tac_toe", notation=text)
