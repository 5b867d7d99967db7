"""What holds for every game under every valid setting."""

import math
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mcts import Workspace
from tests.support import EVERYTHING, SMALL_GAMES, BoardEvaluator, make_game, search_settings

every_game = pytest.mark.parametrize("game", SMALL_GAMES)
cases = given(search=search_settings(), seed=st.integers(0, 1000), count=st.integers(1, 70))
quick = settings(max_examples=25)


def after_a_move(game, search, seed):
    """A workspace one move in, so that a kept subtree is part of every test."""
    workspace = Workspace(
        game, params=SMALL_GAMES[game], search=search, seed=seed, evaluator=BoardEvaluator()
    )
    workspace.iterate(2 + seed % 30)
    workspace.apply_move(workspace.best_move()["action"])
    return workspace


def nodes(workspace, **query):
    return workspace.tree(max_nodes=EVERYTHING, **query)["nodes"]


@every_game
@quick
@cases
def test_visits_add_up_at_every_node(game, search, seed, count):
    workspace = Workspace(
        game, params=SMALL_GAMES[game], search=search, seed=seed, evaluator=BoardEvaluator()
    )
    expected = Counter(workspace.step()["simulation"]["start"] for _ in range(count))
    tree = nodes(workspace)
    for node in tree:
        expected[node["parent"]] += node["visits"]
    assert tree[0]["visits"] == count
    assert [node["visits"] for node in tree] == [expected[node["id"]] for node in tree]


@every_game
@quick
@cases
def test_single_steps_equal_one_batch(game, search, seed, count):
    stepped, batched = after_a_move(game, search, seed), after_a_move(game, search, seed)
    records = [stepped.step() for _ in range(count)]
    batched.iterate(count)
    assert nodes(stepped) == nodes(batched)
    assert records == [batched.step_record(k) for k in range(1, count + 1)]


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


def textbook_score(search, parent_visits, candidate):
    visits, c = candidate["visits"], search["c"]
    if search["selection"] == "uct":
        explore = c * math.sqrt(math.log(parent_visits) / visits) if visits else math.inf
    else:
        explore = c * candidate["prior"] * math.sqrt(parent_visits) / (1 + visits)
    draw = 0.5 if search["value_range"] == "unit" else 0
    return (candidate["mean"] if visits else draw) + explore


@every_game
@quick
@cases
def test_each_chosen_child_has_the_best_score_by_the_textbook_formula(game, search, seed, count):
    workspace = after_a_move(game, search, seed)
    workspace.iterate(count + 40)
    for k in range(1, count + 41, 3):
        for choice in workspace.step_record(k)["selection"]["choices"]:
            scores = {}
            for each in choice["candidates"]:
                scores[each["action"]] = math.inf if each["score"] is None else each["score"]
                if not each["proven"]:
                    expected = textbook_score(search, choice["visits"], each)
                    assert scores[each["action"]] == pytest.approx(expected, abs=1e-12)
            assert scores[choice["chosen"]] == max(scores.values())
            assert sum(each["prior"] for each in choice["candidates"]) == pytest.approx(1)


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
            assert update["value"] == record["simulation"]["returns"][update["player"]]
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
    trail = workspace.tree(include=[simulation["start"]], depth=0)["nodes"]
    moves = workspace.summary()["moves"] + [node["action"] for node in trail[1:]]
    rules = make_game(game, **SMALL_GAMES[game])
    end = rules.states_along(rules.start(), moves + simulation["actions"])[-1]
    scale = (lambda value: (value + 1) / 2) if search["value_range"] == "unit" else float
    outcomes = simulation["outcomes"] or [simulation["returns"]]
    assert outcomes[0] == pytest.approx([scale(value) for value in rules.returns(end)])
    means = [sum(column) / len(outcomes) for column in zip(*outcomes, strict=True)]
    assert simulation["returns"] == pytest.approx(means, abs=1e-9)
    board = trail[-1]["board"]
    for cell, content in (change for move in simulation["moves"] for change in move["changes"]):
        board[cell] = content
    assert board == rules.boards(end[None])[0].tolist()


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


@every_game
@quick
@cases
def test_a_saved_workspace_opens_whole_and_continues_the_same(game, search, seed, count, tmp_path):
    original = after_a_move(game, search, seed)
    original.iterate(count)
    original.save(tmp_path / "saved.json")
    copy = Workspace.load(tmp_path / "saved.json", evaluator=BoardEvaluator())
    assert nodes(copy, ply=0) == nodes(original, ply=0)
    assert copy.step_record(count) == original.step_record(count)
    for workspace in (original, copy):
        workspace.iterate(20)
    assert nodes(copy) == nodes(original)
