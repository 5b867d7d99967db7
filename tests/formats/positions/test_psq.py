"""Gomocup's records."""

import pytest

from mcts import LabError, Workspace
from tests.formats.positions.reading import opened, reading

MOVES = "10,10,0\r\n20,1,312\r\n1,20,15\r\n"


@pytest.mark.parametrize(("rules", "warnings"), [("0,Freestyle", 0), ("1,Renju", 1)])
def test_a_file_gives_its_board_and_moves_by_column_and_row(api, rules, warnings):
    text = f"Piskvorky 20x20, 11:11, 0\r\n{MOVES}A.zip\r\nB.zip\r\n-1\r\n{rules}\r\n"
    summary = api.post("/files", status=201, data=text)
    assert (summary["params"], len(summary["warnings"])) == ({"size": 20, "connect": 5}, warnings)
    assert [move["label"] for move in summary["line"]] == ["j10", "t1", "a20"]


def test_a_row_wins_along_the_edges_of_the_largest_board():
    for step, first in ((1, 395), (20, 319), (21, 315), (19, 304)):
        moves = [move for at in range(5) for move in (first + at * step, 2 * at)][:-1]
        position = Workspace("gomoku", params={"size": 20}, moves=moves).summary()["position"]
        assert position["returns"] == [1, -1]


def test_pasted_lines_are_a_move_each_unless_they_are_said_to_be_numbers():
    labels, warning = reading("gomoku", "8,7,120\n9, 6, 31\n10,5,15")
    assert (labels, "Gomocup" in warning) == ("h7 i6 j5", True)
    assert opened("gomoku", "8,7,120\n9,6,31", first_number=0)["moves"] == [8, 7, 120, 9, 6, 31]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (MOVES, 'Move 2 of the record, "20,1,312", is off the board'),
        ("Piskvorky 20x15, 0\n1,1,0", "not square"),
        ("Piskvorky 15x15\n1,1,0\n1,1,5", "Move 2 of the record, a1, is not legal"),
        ("Piskvorky 15x15\n1,1,0\n2,?,5\n3,3,0", 'Move 2 of the record, "2,\\?,5", cannot be read'),
    ],
)
def test_a_faulty_record_is_refused_with_the_move(text, words):
    with pytest.raises(LabError, match=words):
        Workspace("gomoku", notation=text)
