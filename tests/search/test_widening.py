"""Progressive widening of moves and of outcomes."""

import math
from collections import Counter

import pytest

from mcts import Workspace
from tests.properties import nodes


@pytest.mark.parametrize(("k", "alpha"), [(1, 0.5), (2.5, 0.25), (3, 0)])
def test_a_node_has_as_many_children_as_its_visits_allow(k, alpha):
    limit = {"k": k, "alpha": alpha}
    workspace = Workspace("trap", search={"widening": limit, "outcome_widening": limit}, seed=2)
    workspace.iterate(800)
    found = nodes(workspace)
    children = Counter(node["parent"] for node in found)
    assert children[0] == math.ceil(k * 799**alpha)
    for node in found:
        assert children[node["id"]] <= max(1, math.ceil(k * (node["visits"] - 1) ** alpha))


def test_listed_moves_are_held_back_too():
    workspace = Workspace("connect_four", search={"widening": {"k": 1, "alpha": 0.25}}, seed=1)
    workspace.iterate(82)
    assert len(workspace.best_move()["children"]) == 3
    assert workspace.step_record(82)["selection"]["choices"][0]["widening"] == {
        "visits": 81,
        "children": 3,
        "allowed": 3,
    }
    workspace.iterate(1)
    expansion = workspace.step_record(83)["expansion"]
    assert (expansion["parent"], expansion["widening"]["allowed"]) == (0, 4)


def test_only_double_widening_gets_over_the_trap():
    def best(**search):
        workspace = Workspace("trap", search=search, seed=0)
        workspace.iterate(20_000)
        return workspace.best_move()["children"][0]

    assert best()["mean"] > 1.55
    assert float(best()["label"]) > 0.85
    assert best(outcome_widening={"k": 1, "alpha": 1})["mean"] <= 1.4 + 1e-9


def test_the_trap_pays_by_where_a_jump_lands():
    def returns(*moves):
        return Workspace("trap", params={"noise": 0}, moves=moves).summary()["position"]["returns"]

    assert [returns(1000, 1000), returns(3000, 3000), returns(3800, 3800)] == [[1.4], [0.7], [1.7]]
