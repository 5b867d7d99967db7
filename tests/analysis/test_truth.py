"""Exact values, against plain minimax."""

import pytest

from mcts import Workspace
from tests.support import SOLVABLE, make_game, move_values


@pytest.mark.parametrize(("name", "params", "moves"), SOLVABLE)
def test_truth_gives_each_move_its_minimax_value(name, params, moves):
    truth = Workspace(name, params=params, moves=moves).truth()
    values = {move["action"]: move["value"] for move in truth["moves"]}
    assert values == move_values(make_game(name, **params), moves)


def test_truth_solves_late_connect_four_and_gives_up_on_its_opening():
    assert Workspace("connect_four").truth() == {
        "solved": False,
        "budget": 3_000_000,
        "moves": [],
        "right_from": None,
    }
    moves = [0, 1] * 3 + [1, 0] * 3 + [4, 5] * 3 + [5, 4] * 3 + [6] * 6
    truth = Workspace("connect_four", moves=moves).truth()
    values = {move["action"]: move["value"] for move in truth["moves"]}
    assert values == move_values(make_game("connect_four"), moves) != {}


def test_truth_says_from_which_iteration_the_search_was_right():
    workspace = Workspace("nim", params={"chips": 10}, seed=3)
    workspace.iterate(3000)
    start = workspace.truth()["right_from"]
    assert workspace.best_move(at=start - 1)["action"] != 2
    assert all(workspace.best_move(at=k)["action"] == 2 for k in range(start, 3001, 7))
    assert workspace.truth(at=start - 1)["right_from"] is None
