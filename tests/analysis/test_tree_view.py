"""Which nodes a reply shows, and what it says of them."""

import itertools
from collections import Counter

import pytest

from mcts import Workspace
from tests.support import EVERYTHING


@pytest.fixture(scope="module")
def searched():
    workspace = Workspace("connect_four", seed=1)
    workspace.iterate(5000)
    return workspace


def depths(nodes):
    found = {nodes[0]["parent"]: -1}
    for node in nodes:
        found[node["id"]] = found[node["parent"]] + 1
    return [found[node["id"]] for node in nodes]


@pytest.mark.parametrize("query", [{}, {"max_nodes": 20}, {"depth": 2}, {"width": 5}, {"node": 3}])
def test_hidden_counts_are_exactly_what_the_reply_leaves_out(searched, query):
    whole = searched.tree(max_nodes=EVERYTHING)["nodes"]
    nodes = searched.tree(**query)["nodes"]
    shown = {node["id"] for node in nodes}
    assert len(nodes) <= query.get("max_nodes", 400)
    assert max(depths(nodes)) <= query.get("depth", 42)
    assert max(Counter(depths(nodes)).values()) <= query.get("width", 400)
    for node in nodes:
        hidden = [n["visits"] for n in whole if n["parent"] == node["id"] and n["id"] not in shown]
        assert (node["hidden_children"], node["hidden_visits"]) == (len(hidden), sum(hidden))


def test_a_cut_tree_keeps_the_most_visited_nodes(searched):
    everything = sorted(n["visits"] for n in searched.tree(max_nodes=EVERYTHING)["nodes"])
    assert sorted(n["visits"] for n in searched.tree(max_nodes=50)["nodes"]) == everything[-50:]


def test_included_nodes_come_with_their_ancestors(searched):
    path = [update["node"] for update in searched.step_record(5000)["backpropagation"]["updates"]]
    assert [node["id"] for node in searched.tree(depth=0, include=path[:1])["nodes"]] == path[::-1]
    assert [crumb["id"] for crumb in searched.tree(node=path[0])["trail"]] == path[::-1]


def test_each_opening_shows_twelve_more_children():
    workspace = Workspace("gomoku", seed=1)
    workspace.iterate(225)
    hidden = [
        workspace.tree(width=5, open=[0] * n)["nodes"][0]["hidden_children"] for n in range(3)
    ]
    assert hidden == [220, 208, 196]


def test_the_principal_variation_follows_the_most_visits(searched):
    line = searched.tree()["principal_variation"]
    assert len(line) > 4
    for parent, child in itertools.pairwise(line):
        visits = {n["id"]: n["visits"] for n in searched.tree(node=parent, depth=1)["nodes"][1:]}
        assert visits[child] == max(visits.values())


def test_a_small_tree_comes_whole_whatever_the_depth(searched):
    assert len(searched.tree(at=30, depth=1, whole_up_to=31)["nodes"]) == 31
    assert len(searched.tree(at=31, depth=1, whole_up_to=31)["nodes"]) == 8
