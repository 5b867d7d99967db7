"""Any earlier iteration reads as it was, in every game and under every setting."""

from itertools import pairwise

import pytest

from mcts import Workspace
from tests.properties import after_a_move, cases, every_game, nodes, quick
from tests.support import SMALL_GAMES


@every_game
@quick
@cases
def test_the_tree_at_k_equals_a_fresh_run_of_k(game, search, seed, count):
    long, short = after_a_move(game, search, seed), after_a_move(game, search, seed)
    long.iterate(count + 1 + seed)
    assert nodes(long, at=0) == nodes(short)
    short.iterate(count)
    assert nodes(long, at=count) == nodes(short)
    assert long.best_move(at=count) == short.best_move()
    long.iterate(5)
    short.iterate(6 + seed)
    assert nodes(long) == nodes(short)


@every_game
@quick
@cases
def test_adding_up_the_step_records_gives_the_tree(game, search, seed, count):
    workspace = after_a_move(game, search, seed)
    figures = {node["id"]: (node["visits"], node["value_sum"]) for node in nodes(workspace)}
    to_play = workspace.summary()["position"]["to_play"]
    for _ in range(count):
        record = workspace.step()
        for update in record["backpropagation"]["updates"]:
            visits, value_sum = figures.get(update["node"], (0, 0))
            gains = update.get("values", record["simulation"]["returns"])
            assert update["value"] == gains[update["player"]]
            assert (update["before"]["visits"], update["before"]["value_sum"]) == (
                visits,
                value_sum,
            )
            assert update["visits"] == visits + 1
            assert update["value_sum"] == pytest.approx(value_sum + update["value"])
            figures[update["node"]] = update["visits"], update["value_sum"]
    tree = {node["id"]: node for node in nodes(workspace)}
    for id, node in tree.items():
        assert (node["visits"], node["value_sum"]) == figures.get(id, (0, 0))
    for update in record["backpropagation"]["updates"]:
        assert update["player"] == (to_play if search["bug"] else tree[update["node"]]["player"])


@every_game
@quick
@cases
def test_the_rollout_shown_is_the_one_that_was_backed_up(game, search, seed, count):
    workspace = after_a_move(game, {**search, "evaluator": "rollout", "solver": False}, seed)
    workspace.iterate(count)
    simulation = workspace.step_record(count)["simulation"]
    if game == "given_tree":
        assert (simulation["source"], simulation["moves"]) == ("given", [])
        return
    trail = workspace.tree(include=[simulation["start"]], depth=0)["nodes"]
    summary, steps = workspace.summary(), [[], []]
    for parent, node in pairwise(trail):
        steps[parent["is_chance"]].append(node["action"])
    played = Workspace(
        game,
        params=SMALL_GAMES[game],
        moves=summary["moves"] + steps[0] + simulation["actions"],
        outcomes=summary["outcomes"] + steps[1] + simulation.get("drawn", []),
    ).summary()
    returns, values = played["position"]["returns"], summary["values"]
    if values["has_rewards"]:
        paid = played["line"][len(summary["moves"] + steps[0]) :]
        assert [move["rewards"] for move in simulation["moves"]] == [m["rewards"] for m in paid]
        returns = [sum(m["rewards"][0] * values["discount"] ** k for k, m in enumerate(paid))]
    elif search["value_range"] == "unit":
        returns = [(value + 1) / 2 for value in returns]
    outcomes = simulation["outcomes"] or [simulation["returns"]]
    assert outcomes[0] == pytest.approx(returns, abs=1e-8)
    means = [sum(column) / len(outcomes) for column in zip(*outcomes, strict=True)]
    assert simulation["returns"] == pytest.approx(means, abs=1e-9 * max(1, values["high"] * 10))
    board = trail[-1]["board"]
    for cell, content in (change for move in simulation["moves"] for change in move["changes"]):
        board[cell] = content
    assert board == played["position"]["board"]


@every_game
@quick
@cases
def test_history_agrees_with_the_best_move_at_each_iteration(game, search, seed, count):
    workspace = after_a_move(game, search, seed)
    workspace.iterate(count)
    history = workspace.history(points=1000)
    moments = [workspace.best_move(at=k) for k in range(count + 1)]
    leaders = [moment["leader"] for moment in moments]
    changes = [
        (k, leaders[k]) for k in range(1, count + 1) if leaders[k - 1] not in (None, leaders[k])
    ]
    assert [(change["iteration"], change["action"]) for change in history["changes"]] == changes
    for k, moment in enumerate(moments):
        seen = {move["action"]: (move["visits"][k], move["means"][k]) for move in history["moves"]}
        for child in moment["children"]:
            assert seen[child["action"]] == (child["visits"], child["mean"])
