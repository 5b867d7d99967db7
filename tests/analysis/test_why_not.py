"""One move's case against the best."""

import itertools

import pytest

from mcts import Workspace


def test_a_move_report_names_the_strongest_reply():
    workspace = Workspace("tic_tac_toe", notation="a1 b2 c3 b1", seed=1)
    workspace.iterate(2000)
    report = workspace.move_report(3)
    assert (report["best"]["label"], report["line"][0]["label"]) == ("b3", "b3")
    assert report["line"][0]["is_terminal"]
    assert report["rank"] > 1
    leads = [k for k in range(1, 200) if workspace.best_move(at=k)["action"] == 3]
    assert report["iterations_in_lead"] == len(leads)


def test_the_strongest_reply_is_a_proven_win_even_with_fewer_visits():
    workspace = Workspace("tic_tac_toe", notation="a1 b2 c3 b1", search={"solver": True}, seed=0)
    workspace.iterate(200)
    (reply,) = workspace.move_report(5)["line"]
    assert (reply["label"], reply["proven"]) == ("b3", 1)


@pytest.mark.parametrize("seed", range(4))
def test_a_line_through_proven_nodes_is_best_play_and_takes_no_needless_proven_loss(seed):
    workspace = Workspace("nim", params={"chips": 14}, search={"solver": True}, seed=seed)
    for _ in range(8):
        workspace.iterate(100)
        for action in (1, 2, 3):
            report = workspace.move_report(action)
            for node, reply in itertools.pairwise([report["node"], *report["line"]]):
                if node["proven"] is None:
                    assert reply["proven"] != -1
                else:
                    assert reply["proven"] == -node["proven"]
