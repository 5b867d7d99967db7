"""Moves as people type them."""

import pytest

from mcts import LabError, Workspace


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
