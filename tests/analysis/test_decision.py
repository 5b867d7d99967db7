"""Why a search would play its move, and trying another c."""

import random

import pytest

from mcts import LabError, Workspace
from tests.support import make_game, move_values


def searched(game, iterations, seed=1, **options):
    workspace = Workspace(game, seed=seed, **options)
    workspace.iterate(iterations)
    return workspace


def labels(case):
    return [node["label"] for node in case["line"]]


@pytest.mark.parametrize("search", [{}, {"graph": True}, {"selection": "puct", "batch": 4}])
def test_a_block_names_the_reply_that_wins_after_every_other_move(search):
    decision = searched("connect_four", 3000, moves=[0, 6, 0, 6, 0], search=search).decision()
    assert (decision["reason"], labels(decision["best"])[0]) == ("blocks", "a4")
    assert decision["threats"] == ["a4"] * 6
    assert [(labels(each)[1], each["wins_in"]) for each in decision["rivals"]] == [("a4", 1)] * 3


def test_a_forced_win_is_counted_in_the_winners_moves_once_the_tree_has_it():
    workspace = searched("nim", 3000, params={"chips": 9})
    decision = workspace.decision()
    assert (decision["reason"], decision["best"]["wins_in"]) == ("wins", 3)
    assert decision["best"]["line"][-1]["is_terminal"]
    assert [workspace.decision(at=at)["reason"] for at in (0, 10)] == ["none", "figures"]


def test_no_win_is_claimed_that_minimax_denies():
    game, chance, claims = make_game("tic_tac_toe"), random.Random(0), 0
    for seed in range(80):
        moves = chance.sample(range(9), chance.randint(2, 4))
        search = {"graph": seed % 2 == 1}
        decision = searched(
            "tic_tac_toe", 5 * seed + 1, seed, moves=moves, search=search
        ).decision()
        values = move_values(game, moves)
        for case, value in [(decision["best"], 1), *((each, -1) for each in decision["rivals"])]:
            if case["wins_in"]:
                assert values[case["line"][0]["action"]] == value
                claims += 1
    assert claims > 40


class LastLoses:
    def legal_actions(self, state):
        return [take for take in (1, 2) if take <= state[0]]

    def next_state(self, state, take):
        return state[0] - take, 1 - state[1]

    def to_play(self, state):
        return state[1]

    def start(self):
        return 2, 0

    def returns(self, state):
        return None if state[0] else [[1, -1], [-1, 1]][state[1]]


def test_a_move_that_loses_by_itself_is_no_threat_of_the_opponents():
    decision = searched(LastLoses, 20).decision()
    assert (decision["reason"], labels(decision["best"]), decision["threats"]) == (
        "wins",
        ["1", "1"],
        [],
    )
    assert [each["wins_in"] for each in decision["rivals"]] == [None]


def test_with_chance_there_are_only_figures():
    decision = searched("pig", 3000, params={"target": 2}).decision()
    assert (decision["reason"], decision["best"]["wins_in"]) == ("figures", None)


def test_a_tried_c_gives_the_tree_of_a_reset_and_stores_nothing(api):
    path = api.create("connect_four")
    api.post(f"{path}/iterate", {"iterations": 500})
    before = api.everything(path)
    tried = api.get(f"{path}/tree", c=0.3, decision=True)
    assert api.everything(path) == before
    api.post(f"{path}/reset", {"search": {"c": 0.3}})
    api.post(f"{path}/iterate", {"iterations": 500})
    assert tried == api.get(f"{path}/tree", decision=True)
    assert tried["decision"] == api.get(f"{path}/decision")
    with pytest.raises(LabError, match="with rules"):
        Workspace("given_tree").tree(c=1)
