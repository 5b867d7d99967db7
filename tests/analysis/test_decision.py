"""Why a search would play its move, and trying another c."""

import pytest

from mcts import LabError, Workspace
from tests.analysis.test_decision_claims import LastLoses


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


@pytest.mark.parametrize("search", [{}, {"graph": True}, {"solver": True}])
def test_a_lost_heap_is_called_lost_however_long_the_win_takes(search):
    assert searched("nim", 100, params={"chips": 4}, search=search).decision()["all_lose_in"] == 1
    decision = searched("nim", 3000, params={"chips": 8}, search=search).decision()
    assert (decision["reason"], decision["loses_in"], decision["all_lose_in"]) == ("figures", 2, 2)
    long = searched("nim", 3000, params={"chips": 28}, search={"graph": True, "solver": True})
    assert long.decision()["all_lose_in"] == 7


@pytest.mark.parametrize(("played", "moves_to_win"), [("defdfgddfgedb", 2), ("fdgcfb", 1)])
def test_no_move_blocks_in_a_position_that_the_tree_shows_lost(played, moves_to_win):
    moves = ["abcdefg".index(column) for column in played]
    decision = searched("connect_four", 10_000, moves=moves).decision()
    assert (decision["reason"], decision["all_lose_in"]) == ("figures", moves_to_win)
    assert decision["best"]["line"][-1]["is_terminal"]


def test_a_rarely_visited_move_is_played_because_the_favourite_is_proven_lost():
    search = {"solver": True, "c": 0.4}
    decision = searched("nim", 247, 930, params={"chips": 14}, search=search).decision()
    best, rival = decision["best"]["line"][0], decision["rivals"][0]["line"][0]
    assert (decision["chosen_by"], rival["proven"]) == ("elimination", -1)
    assert rival["visits"] > 40 * best["visits"]


def test_an_untried_move_is_played_if_every_tried_one_is_proven_lost():
    class FirstMoveLoses(LastLoses):
        def next_state(self, state, take):
            return (0 if take == 1 else state[0] - take), 1 - state[1]

    decision = searched(FirstMoveLoses, 2, search={"solver": True, "selection": "puct"}).decision()
    assert (decision["chosen_by"], labels(decision["best"])) == ("elimination", ["2"])
    assert decision["best"]["line"][0]["visits"] == 0
    assert [labels(rival) for rival in decision["rivals"]] == [["1"]]


def test_a_move_that_loses_by_itself_is_no_threat_of_the_opponents():
    decision = searched(LastLoses, 20, moves=[2, 2, 2, 1]).decision()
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
