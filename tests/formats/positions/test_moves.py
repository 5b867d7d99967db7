"""Moves as people type them."""

import pytest

from mcts import LabError, Workspace
from tests.formats.positions.reading import reading
from tests.traces.searches import Marks


@pytest.mark.parametrize(
    "text",
    [
        "b2 a1 c3",
        "B2,A1, C3\r\n",
        "1. b2 a1 2. c3",
        "[4, 0, 8]",
        '["b2";"a1";"c3"]',
        "ｂ２，a1、c3",
    ],
)
def test_notation_is_read_as_people_type_it(text):
    assert Workspace("tic_tac_toe", notation=text).summary()["moves"] == [4, 0, 8]


def test_a_column_letter_is_enough_where_it_leaves_no_doubt():
    assert Workspace("connect_four", notation="d D e1").summary()["moves"] == [3, 3, 4]
    with pytest.raises(LabError, match="cannot be played"):
        Workspace("tic_tac_toe", notation="b")


def test_a_wrong_move_in_notation_is_named():
    with pytest.raises(LabError, match='Move 2, "b2", cannot be played: the legal moves are a1'):
        Workspace("tic_tac_toe", notation="b2 b2")


@pytest.mark.parametrize(
    ("game", "text", "labels"),
    [
        ("connect_four", "7712", "g1 g2 a1 b1"),
        ("connect_four", "6601", "g1 g2 a1 b1"),
        ("connect_four", "0, 6, 6.", "a1 g1 g2"),
        ("connect_four", "R d Y d R c", "d1 d2 c1"),
        ("othello", "C4E3F6", "c4 e3 f6"),
        ("othello", "1. Bf5 Wd6 2. Bc3", "f5 d6 c3"),
        ("gomoku", "a1a11a10b15", "a1 a11 a10 b15"),
        ("go", "black c3, white PASS, B B2", "c3 pass b2"),
        ("go", ";B[cg];W[]", "c3 pass"),
        ("tic_tac_toe", "X:b2 O:a1", "b2 a1"),
        ("nim", "3 1", "-3 -1"),
    ],
)
def test_each_games_usual_notation_is_read_without_doubt(game, text, labels):
    assert reading(game, text) == (labels, "")


@pytest.mark.parametrize(
    ("game", "text", "guessed", "from_one"),
    [
        ("connect_four", "4 4 5", "e1 e2 f1", "d1 d2 e1"),
        ("tic_tac_toe", "5 1", "c2 b1", "b2 a1"),
    ],
)
def test_numbers_with_two_readings_name_the_one_taken(game, text, guessed, from_one):
    labels, warning = reading(game, text)
    assert labels == guessed
    assert "counting from 0" in warning and guessed.replace(" ", ", ") in warning
    assert reading(game, text, first_number=0) == (guessed, "")
    assert reading(game, text, first_number=1) == (from_one, "")


@pytest.mark.parametrize(
    ("game", "text", "words"),
    [
        ("gomoku", "3,4 5,6", "pairs of row and column"),
        ("go", "(2, 2), (4, 4)", "such as b9"),
        ("tic_tac_toe", "[[1, 1], [0, 2]]", "pairs"),
        ("tic_tac_toe", "x(0,1)", "pairs"),
        ("gomoku", "1. 7,7 2. 8,8", "pairs"),
        ("go", "B 2,2 W 4,4", "pairs"),
        ("connect_four", "7 1", "give first_number 1"),
        ("go", "B e5 B g7", "Move 2 is given to Black, but White is to move"),
        ("tic_tac_toe", "b4", '"b4", cannot be played'),
    ],
)
def test_text_that_could_be_misread_is_refused_with_a_way_to_write_it(game, text, words):
    with pytest.raises(LabError, match=words):
        Workspace(game, notation=text)


def test_an_exact_label_beats_one_in_another_case():
    class Cased(Marks):
        def label(self, state, cell):
            return ["up", "Up", "UP x"][cell] if cell < 3 else f"cell {cell}"

    assert Workspace(Cased, notation="Up UP x up").summary()["moves"] == [1, 2, 0]
    with pytest.raises(LabError, match="several moves; write one of up, Up"):
        Workspace(Cased, notation="uP")


def test_the_api_previews_a_text_and_keeps_its_warning(make_api):
    api, body = make_api(), {"game": "connect_four", "notation": "2 2"}
    read = api.post("/positions", body)["reading"]
    summary = make_api().get(api.create(**body))
    assert read["labels"] == ["c1", "c2"]
    assert (read["position"], read["warnings"]) == (summary["position"], summary["warnings"])
    assert "first_number 1" in summary["warnings"][0]
    refused = api.post("/positions", {**body, "notation": "z9"})
    assert (refused["reading"], refused["refusal"]["code"]) == (None, "illegal_move")
