"""Truth's remedies help, and Bellman backups warn where they do not."""

import pytest

from mcts import Workspace

BOTH = {"graph": True, "backup": "bellman"}


def searched(game, iterations, **options):
    workspace = Workspace(game, **{"seed": 1, **options})
    workspace.iterate(iterations)
    return workspace


def error_of(workspace):
    best = workspace.decision()["best"]["line"][0]
    (true,) = (move for move in workspace.truth()["moves"] if move["action"] == best["action"])
    return abs(best["value"] - true["value"])


@pytest.mark.parametrize(
    ("game", "iterations", "options", "cause", "remedy"),
    [
        ("tic_tac_toe", 1000, {"moves": [0]}, "mean", "iterations"),
        ("tic_tac_toe", 1000, {"search": {"graph": True}}, "graph", "iterations"),
        ("tic_tac_toe", 1000, {"search": {"c": 0}}, "mean", None),
        ("tic_tac_toe", 1000, {"search": BOTH}, "graph_bellman", "graph"),
        ("sum", 20, {"search": {"backup": "bellman"}, "params": {"target": 15}}, "bellman", None),
        ("gridworld", 100, {}, "mean", "iterations"),
        ("gridworld", 1000, {}, "mean", "graph_bellman"),
        ("gridworld", 1000, {"params": {"slip": 0}}, "mean", "iterations"),
        ("gridworld", 10, {"search": BOTH}, "graph_bellman", "iterations"),
        ("bandit", 5, {}, "draws", "iterations"),
    ],
)
def test_a_gap_has_its_cause_and_only_a_measured_remedy(game, iterations, options, cause, remedy):
    workspace = searched(game, iterations, **options)
    gap = workspace.truth()["gap"]
    assert (gap["cause"], gap["remedy"]) == (cause, remedy)
    assert gap["size"] == pytest.approx(error_of(workspace))
    assert (gap["search"] is None) == (remedy in (None, "iterations"))


@pytest.mark.parametrize(
    ("game", "params", "search"),
    [
        ("gridworld", {}, {}),
        ("pig", {"target": 10}, {"value_range": "unit"}),
        ("tic_tac_toe", {}, BOTH),
    ],
)
def test_the_search_that_is_offered_comes_nearer_to_the_truth(game, params, search):
    before = after = 0
    for seed in range(8):
        workspace = searched(game, 1000, params=params, search=search, seed=seed)
        if gap := workspace.truth().get("gap"):
            before += gap["size"]
            after += error_of(searched(game, 1000, params=params, search=gap["search"], seed=seed))
    assert after < 0.8 * before


def test_there_is_no_gap_before_a_search_or_near_the_truth():
    workspace = searched("gridworld", 3000, search=BOTH)
    assert "gap" not in workspace.truth(at=0) | workspace.truth()


@pytest.mark.parametrize(
    ("game", "search", "is_warned"),
    [
        ("tic_tac_toe", BOTH, True),
        ("sum", {"backup": "bellman"}, True),
        ("tic_tac_toe", {"graph": True}, False),
        ("gridworld", BOTH, False),
        ("pig", BOTH, False),
        ("given_tree", {"backup": "bellman"}, False),
    ],
)
def test_bellman_backups_warn_in_a_game_without_chance(api, game, search, is_warned):
    path = api.create(game)
    warnings = api.post(f"{path}/reset", {"search": search})["warnings"]
    assert any("Bellman" in warning for warning in warnings) == is_warned
    assert api.post(f"{path}/reset", {"search": {"backup": "mean"}})["warnings"] == []
