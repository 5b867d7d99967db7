"""The games with chance, against OpenSpiel and against their stated probabilities."""

import random
from collections import Counter

import numpy as np
import pytest

from games.protocol import CHANCE, TO_PLAY
from mcts import LabError, Workspace
from tests.support import make_game, opening


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "params", "theirs", "games"),
    [("pig", {}, "pig(winscore=20)", 500), ("2048", {"horizon": 5000}, "2048", 60)],
)
def test_random_games_agree_with_openspiel(name, params, theirs, games):
    reference = pytest.importorskip("pyspiel").load_game(theirs)
    game, chance = make_game(name, **params), random.Random(1)
    for _ in range(games):
        state, other, paid = game.start(), reference.new_initial_state(), 0
        while not other.is_terminal():
            assert (state[TO_PLAY] == CHANCE) == other.is_chance_node()
            if other.is_chance_node():
                assert game.outcomes(state) == pytest.approx(dict(other.chance_outcomes()))
            else:
                assert state[TO_PLAY] == other.current_player()
                legal = game.legal_actions(state)
                assert set(other.legal_actions()) <= set(legal)
                # OpenSpiel refuses a move that would only merge a tile that has just been merged.
                for extra in set(legal) - set(other.legal_actions()):
                    slid = game.after(state, extra)
                    assert game.rewards(game.after(slid, game.legal_actions(slid)[0])[None]) >= 8
            other.apply_action(action := chance.choice(other.legal_actions()))
            state = game.after(state, action)
            paid += game.rewards(state[None])[0]
            if name == "2048":
                assert game.boards(state[None])[0].tolist() == list(map(int, str(other).split()))
        assert (paid + game.returns(state)).tolist() == other.returns()


def fits(counts, chances):
    """Each count is within four and a half standard deviations."""
    total = sum(counts.values())
    return set(counts) <= set(chances) and all(
        abs(counts[each] - total * p) <= 4.5 * np.sqrt(total * p * (1 - p))
        for each, p in chances.items()
    )


@pytest.mark.parametrize("name", ["bandit", "gridworld", "pig", "2048"])
def test_outcomes_in_the_tree_and_in_rollouts_fit_their_probabilities(name):
    params = {"horizon": 3} if name == "2048" else {}
    workspace = Workspace(name, params=params, search={"c": 1000}, seed=1)
    workspace.iterate(40_000)
    nodes = workspace.tree(depth=2)["nodes"]
    draws = [node for node in nodes[1:] if node["is_chance"] and node["parent"] == 0]
    assert draws
    for parent in draws:
        children = [node for node in nodes if node["parent"] == parent["id"]]
        chances = {node["action"]: node["probability"] for node in children}
        assert sum(chances.values()) == pytest.approx(1) and parent["visits"] > 5000
        assert fits(Counter({node["action"]: node["visits"] for node in children}), chances)
    game = make_game(name, **params)
    start = opening(game)
    first = game.legal_actions(start)[0]
    rollouts = [game.rollout(start, key)[0] for key in range(8000)]
    drawn = Counter(steps[1] for steps in rollouts if steps[0] == first)
    assert fits(drawn, game.outcomes(game.after(start, first)))


def test_a_move_draws_its_outcome_from_the_seed_or_takes_one():
    def landing(seed, **given):
        return Workspace("gridworld", seed=seed).apply_move(0, **given)["position"]["board"][0]

    assert fits(Counter(map(landing, range(300))), {4: 0.8, 8: 0.1, 9: 0.1})
    assert [landing(seed) for seed in range(20)] == [landing(seed) for seed in range(20)]
    assert {landing(seed, outcome=9) for seed in range(5)} == {9}
    with pytest.raises(LabError, match="5 cannot happen here; those that can are 4, 9, 8"):
        landing(1, outcome=5)
    with pytest.raises(LabError, match="nothing is left to chance"):
        Workspace("pig").apply_move(1, outcome=0)


def test_a_node_holds_the_discounted_return_from_the_move_into_it():
    params = {"map": ["S..+"], "slip": 0, "discount": 0.5, "step_reward": -0.25}
    workspace = Workspace("gridworld", params=params, search={"c": 0.1}, seed=1)
    workspace.iterate(3000)
    updates = workspace.step()["backpropagation"]["updates"]
    # 1, then -0.25 + 0.5 * 1, then -0.25 + 0.5 * 0.25, and the root's the same.
    assert [(each["reward"], each["value"]) for each in updates] == [
        (1, 1),
        (-0.25, 0.25),
        (-0.25, -0.125),
        (0, -0.125),
    ]
    workspace.apply_move(1)
    assert workspace.tree()["nodes"][0]["mean"] == pytest.approx(0.25, abs=0.01)
    workspace.apply_move(1)
    assert workspace.apply_move(1)["position"]["returns"] == [-0.125]


@pytest.mark.parametrize(
    ("name", "given", "words"),
    [
        ("pig", {"search": {"solver": True}}, "expected value"),
        ("2048", {"search": {"value_range": "unit"}}, "own units"),
        ("pig", {"notation": "roll"}, "what chance did"),
        ("gridworld", {"params": {"map": ["S.", "."]}}, "row 2 has 1 cells"),
        ("gridworld", {"params": {"map": ["S.x"]}}, "row 1 has 'x'"),
        ("gridworld", {"params": {"map": ["..+"]}}, "0 starts"),
    ],
)
def test_what_makes_no_sense_is_refused_with_the_reason(name, given, words):
    with pytest.raises(LabError, match=words):
        Workspace(name, **given)


def test_the_default_c_follows_the_range_and_a_given_one_does_not(api):
    path = api.create("gridworld")
    scale = 1 + 29 * 0.04  # the pit, after the longest walk
    assert api.get(path)["search"]["c"] == pytest.approx(2**0.5 * scale)
    assert api.post(f"{path}/reset", {"search": {"c": 1}})["search"]["c"] == 1
    puct = api.post(f"{path}/reset", {"search": {"selection": "puct"}})
    assert puct["search"]["c"] == pytest.approx(1.5 * scale)
