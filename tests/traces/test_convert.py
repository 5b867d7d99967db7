"""Other libraries' finished trees."""

import numpy as np
import pytest

from mcts import Workspace, save_tree
from tests.support import EVERYTHING, thorough


@pytest.mark.parametrize("compiled", [True, False])
def test_an_openspiel_tree_converts(tmp_path, compiled):
    pyspiel = pytest.importorskip("pyspiel")
    from open_spiel.python.algorithms import mcts

    game = pyspiel.load_game("tic_tac_toe")
    bot = (
        pyspiel.MCTSBot(game, pyspiel.RandomRolloutEvaluator(1, 1), 2, 200, 100, False, 1, False)
        if compiled
        else mcts.MCTSBot(game, 2, 200, mcts.RandomRolloutEvaluator(), solve=False)
    )
    root = bot.mcts_search(state := game.new_initial_state())
    save_tree(root, tmp_path / "t", state=state)
    workspace = Workspace.load(tmp_path / "t")
    assert {
        c["label"]: (c["visits"], c["value_sum"], c["player"])
        for c in workspace.best_move()["children"]
    } == {
        state.action_to_string(c.action): (c.explore_count, c.total_reward, 0)
        for c in root.children
    }
    assert workspace.tree(max_nodes=EVERYTHING)["total_nodes"] > 100


@pytest.mark.slow
def test_an_mctx_tree_converts(tmp_path):
    jax, mctx = map(pytest.importorskip, ("jax", "mctx"))

    def recur(_params, _key, action, total):
        values = jax.numpy.cos(total + action)
        output = mctx.RecurrentFnOutput(
            reward=0.1 * action,
            discount=-1 + 0 * values,
            prior_logits=jax.numpy.zeros((2, 3)),
            value=values,
        )
        return output, total + action

    root = mctx.RootFnOutput(
        prior_logits=np.zeros((2, 3), "f4"), value=np.zeros(2, "f4"), embedding=jax.numpy.arange(2)
    )
    tree = mctx.muzero_policy((), jax.random.key(0), root, recur, num_simulations=40).search_tree
    save_tree(tree, tmp_path / "t", index=1)
    workspace, summary = Workspace.load(tmp_path / "t"), tree.summary()
    children = workspace.best_move()["children"]
    assert sum(child["visits"] for child in children) == 40
    for child in children:
        action = int(child["label"])
        assert (child["visits"], child["mean"]) == pytest.approx(
            (int(summary.visit_counts[1, action]), float(summary.qvalues[1, action])), abs=1e-5
        )
    assert workspace.tree(node=children[0]["id"], depth=1)["nodes"][1]["player"] == 1


@pytest.mark.parametrize("compiled", [True, False])
def test_a_chance_outcome_holds_the_value_of_whoever_rolled(tmp_path, compiled):
    pyspiel = pytest.importorskip("pyspiel")
    from open_spiel.python.algorithms import mcts

    game, chance = pyspiel.load_game("pig(winscore=8)"), np.random.RandomState(1)
    bot = (
        pyspiel.MCTSBot(game, pyspiel.RandomRolloutEvaluator(1, 1), 2, 500, 100, False, 1, False)
        if compiled
        else mcts.MCTSBot(
            game, 2, 500, mcts.RandomRolloutEvaluator(1, chance), solve=False, random_state=chance
        )
    )
    save_tree(bot.mcts_search(state := game.new_initial_state()), tmp_path / "t", state=state)
    nodes = Workspace.load(tmp_path / "t").tree(max_nodes=EVERYTHING)["nodes"]
    rolls = [node for node in nodes if node["label"] == "roll" and node["visits"] > 5]
    assert {roll["player"] for roll in rolls} == {0, 1}
    for roll in rolls:
        outcomes = [node for node in nodes if node["parent"] == roll["id"]]
        assert {node["player"] for node in outcomes} == {roll["player"]}
        assert abs(sum(node["value_sum"] for node in outcomes) - roll["value_sum"]) <= 1


@pytest.mark.slow
@thorough
def test_a_stochastic_mctx_tree_keeps_every_node(tmp_path):
    jax, mctx = map(pytest.importorskip, ("jax", "mctx"))
    zeros = jax.numpy.zeros

    def decide(_params, _key, _action, state):
        return mctx.DecisionRecurrentFnOutput(
            chance_logits=zeros((1, 3)), afterstate_value=zeros(1)
        ), state

    def roll(_params, _key, outcome, state):
        return mctx.ChanceRecurrentFnOutput(
            action_logits=zeros((1, 2)), value=outcome / 4, reward=zeros(1), discount=zeros(1) + 1
        ), state

    root = mctx.RootFnOutput(prior_logits=zeros((1, 2)), value=zeros(1), embedding=zeros(1))
    tree = mctx.stochastic_muzero_policy((), jax.random.key(0), root, decide, roll, 20).search_tree
    with pytest.warns(UserWarning, match="drops the reward") as caught:
        save_tree(tree, tmp_path / "t")
    nodes = Workspace.load(tmp_path / "t").tree(max_nodes=EVERYTHING)["nodes"]
    assert sorted(node["visits"] for node in nodes) == sorted(tree.node_visits[0].tolist())
    assert {node["label"] for node in nodes[1:]} == {"0", "1", *(f"outcome {n}" for n in range(3))}
    assert len(caught) == 1
