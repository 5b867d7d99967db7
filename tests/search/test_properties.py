"""What holds for every game under every valid setting."""

import math
from collections import Counter

import pytest

from tests.properties import after_a_move, at_the_start, cases, every_game, nodes, quick


@every_game
@quick
@cases
def test_visits_add_up_at_every_node(game, search, seed, count):
    workspace = at_the_start(game, search, seed)
    given = Counter({node["id"]: node["visits"] for node in nodes(workspace)})
    leaves = [workspace.step()["simulation"]["start"] for _ in range(count)]
    tree, arrivals = nodes(workspace), Counter()
    position = {node["id"]: node["id"] for node in tree} | {None: None}
    if workspace.summary()["search"]["graph"]:
        position |= {node["id"]: node["position"] for node in tree if "position" in node}
    departures = Counter(position[leaf] for leaf in leaves)
    for node in tree:
        node["visits"] -= given[node["id"]]
        arrivals[position[node["id"]]] += node["visits"]
        departures[position[node["parent"]]] += node["visits"]
    assert tree[0]["visits"] == departures.pop(None) == count
    assert +arrivals == +departures
    for node in tree:
        if "position_visits" in node:
            assert node["position_visits"] == arrivals[position[node["id"]]]


@every_game
@quick
@cases
def test_single_steps_equal_one_batch(game, search, seed, count):
    stepped, batched = after_a_move(game, search, seed), after_a_move(game, search, seed)
    records = [stepped.step() for _ in range(count)]
    batched.iterate(count)
    assert nodes(stepped) == nodes(batched)
    assert records == [batched.step_record(k) for k in range(1, count + 1)]


def textbook_score(summary, parent_visits, candidate):
    search, values = summary["search"], summary["values"]
    visits, c = candidate["visits"], search["c"]
    if "P" not in summary["formula"]["text"]:
        explore = c * math.sqrt(math.log(parent_visits) / visits) if visits else math.inf
    else:
        explore = c * candidate["prior"] * math.sqrt(parent_visits) / (1 + visits)
    draw = (values["low"] + values["high"]) / 2
    return candidate.get("q", candidate["mean"] if visits else draw) + explore


@every_game
@quick
@cases
def test_each_chosen_child_has_the_best_score_by_the_textbook_formula(game, search, seed, count):
    workspace = after_a_move(game, search, seed)
    summary = workspace.iterate(count + 40)
    for k in range(1, count + 41, 3):
        for choice in workspace.step_record(k)["selection"]["choices"]:
            if choice.get("is_chance") or choice.get("is_untried") or "explained" in choice:
                continue
            scores = {}
            for each in choice["candidates"]:
                scores[each["action"]] = math.inf if each["score"] is None else each["score"]
                if not each["proven"]:
                    expected = textbook_score(summary, choice["visits"], each)
                    assert scores[each["action"]] == pytest.approx(expected, rel=1e-9, abs=1e-12)
            assert scores[choice["chosen"]] == max(scores.values())
            if "widening" not in choice:
                assert sum(each["prior"] for each in choice["candidates"]) == pytest.approx(1)
