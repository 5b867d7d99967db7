"""Matches over HTTP."""

import statistics

import pytest

from mcts import arena
from mcts.learn.differences import Means, t_quantile

SIDES = {"a": {"iterations": 30, "c": 0.5}, "b": {"iterations": 10}}
MATCH = {"game": "tic_tac_toe", "seed": 3, **SIDES}


def test_a_match_in_parts_is_the_arenas_match(api):
    (whole,) = arena("tic_tac_toe", *SIDES.values(), games=20, seed=3, workers=1)
    assert min(whole["wins"], whole["draws"]) > 0
    earlier = {"wins": 0, "draws": 0, "losses": 0}
    for games in (2, 6, 12):
        reply = api.post("/matches", {**MATCH, "games": games, "earlier": earlier})
        earlier = {name: reply[name] for name in earlier}
    assert reply == whole == api.post("/matches", {**MATCH, "games": 20})


@pytest.mark.parametrize("game", ["pig", "gridworld", "trap"])
def test_with_chance_more_iterations_do_better_also_in_parts(api, game):
    sides = {"a": {"iterations": 500}, "b": {"iterations": 1}}
    (whole,) = arena(game, *sides.values(), games=30, workers=1)
    assert whole["low"] > (0.5 if game == "pig" else 0)
    first = api.post("/matches", {"game": game, **sides, "games": 8})
    carried = "wins", "draws", "losses", "mean_a", "mean_b", "deviation"
    earlier = {name: first[name] for name in carried if name in first}
    assert api.post("/matches", {"game": game, **sides, "games": 22, "earlier": earlier}) == whole


def test_alone_both_sides_have_the_same_luck():
    (score,) = arena("2048", *[{"iterations": 5}] * 2, params={"horizon": 20}, games=4, workers=1)
    assert score["mean_a"] == score["mean_b"] > 0
    assert (score["draws"], score["low"], score["high"]) == (4, 0, 0)
    (score,) = arena("bandit", {"iterations": 2000}, {"iterations": 3000}, games=40, workers=1)
    assert (score["draws"], score["mean_a"]) == (40, pytest.approx(0.6, abs=0.2))


def test_the_interval_of_a_difference_is_students():
    pairs, means = [(3, 1), (4, 4.5), (9, 2), (0, 1), (7, 3), (5, 5)], Means()
    for pair in pairs:
        means = means.after(*pair)
    gaps = [a - b for a, b in pairs]
    middle, reach = statistics.mean(gaps), 2.571 * statistics.stdev(gaps) / 6**0.5
    assert means.interval() == pytest.approx((middle - reach, middle + reach), abs=0.005)
    assert [t_quantile(n) for n in (10, 30, 100)] == pytest.approx([2.228, 2.042, 1.984], abs=1e-3)


@pytest.mark.parametrize(
    ("limits", "changes", "status", "words"),
    [
        ({}, {"game": "given_tree"}, 400, "no rules"),
        ({}, {"game": "sum", "earlier": {"wins": 2}}, 400, "mean_a"),
        ({}, {"games": 3}, 400, "multiple of 2"),
        ({}, {"a": {"first_play": 0.2}}, 400, "tries every move first"),
        ({"max_iterations": 20}, {}, 400, "20"),
        ({"max_workspace_nodes": 20}, {}, 413, "more nodes"),
        ({"max_seconds": 0.05}, {"games": 1000, "a": {"iterations": 10**6}}, 429, "seconds"),
    ],
)
def test_a_match_keeps_to_the_servers_limits(make_api, limits, changes, status, words):
    assert words in make_api(**limits).post("/matches", MATCH | changes, status)["error"]["message"]
