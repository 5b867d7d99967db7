"""Folding large trees, finding events, reuse and notation."""

import itertools
from collections import Counter

import numpy as np
import pytest

from mcts import LabError, Workspace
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


def shows(workspace, event, k):
    record = workspace.step_record(k)
    if event == "best_move_changes":
        return workspace.best_move(at=k)["action"] != workspace.best_move(at=k - 1)["action"]
    if event == "node_visited":
        return 12 in record["selection"]["path"]
    return record["simulation"]["source"] == "terminal"


@pytest.mark.parametrize(
    ("event", "node"),
    [("best_move_changes", None), ("node_visited", 12), ("terminal_reached", None)],
)
def test_running_until_an_event_stops_at_its_first_iteration(event, node):
    workspace, plain = (Workspace("tic_tac_toe", seed=4) for _ in range(2))
    workspace.iterate(60)
    progress = workspace.iterate(100_000, until=event, node=node)
    stop = progress["iterations"]
    assert (progress["stopped_by"], progress["completed"]) == ("until", stop - 60)
    assert [k for k in range(61, stop + 1) if shows(workspace, event, k)] == [stop]
    assert workspace.find(event, after=60, node=node) == stop
    assert workspace.find(event, after=stop, node=node) is None
    plain.iterate(stop)
    assert workspace.tree() == plain.tree()


def test_a_move_report_names_the_strongest_reply():
    workspace = Workspace("tic_tac_toe", notation="a1 b2 c3 b1", seed=1)
    workspace.iterate(2000)
    report = workspace.move_report(3)
    assert (report["best"]["label"], report["line"][0]["label"]) == ("b3", "b3")
    assert report["line"][0]["is_terminal"]
    assert report["rank"] > 1
    leads = [k for k in range(1, 200) if workspace.best_move(at=k)["action"] == 3]
    assert report["iterations_in_lead"] == len(leads)


@pytest.mark.parametrize("reuse", [True, False])
def test_reuse_keeps_exactly_the_played_subtree(reuse):
    workspace = Workspace("connect_four", search={"reuse": reuse}, seed=1)
    workspace.iterate(500)
    child = workspace.best_move()["children"][1]

    def figures(**query):
        nodes = workspace.tree(max_nodes=EVERYTHING, **query)["nodes"]
        return sorted((n["visits"], n["value_sum"], n["player"], n["board"]) for n in nodes)

    subtree = figures(node=child["id"])
    played = workspace.apply_move(child["action"])["line"][0]
    assert figures() == (subtree if reuse else [(0, 0, 0, child["board"])])
    kept = (len(subtree), child["visits"]) if reuse else (0, 0)
    assert (played["kept_nodes"], played["kept_visits"]) == kept
    assert (played["nodes"], played["visits"]) == (workspace.tree(ply=0)["total_nodes"], 500)


@pytest.mark.parametrize(
    "text",
    [
        "b2 a1 c3",
        "B2,A1, C3\r\n",
        "1. b2 a1 2. c3",
        "[4, 0, 8]",
        '["b2";"a1";"c3"]',
        "ｂ２，a1、c3",
    ],
)
def test_notation_is_read_as_people_type_it(text):
    assert Workspace("tic_tac_toe", notation=text).summary()["moves"] == [4, 0, 8]


def test_a_column_letter_is_enough_where_it_leaves_no_doubt():
    assert Workspace("connect_four", notation="d D e1").summary()["moves"] == [3, 3, 4]
    with pytest.raises(LabError, match="cannot be played"):
        Workspace("tic_tac_toe", notation="b")


def test_a_wrong_move_in_notation_is_named():
    with pytest.raises(LabError, match='Move 2, "b2", cannot be played: the legal moves are a1'):
        Workspace("tic_tac_toe", notation="b2 b2")


def test_the_library_takes_numpy_numbers_and_tuples():
    workspace = Workspace("sum", params={"actions": (1, 2)}, moves=np.array([1]), seed=np.int64(3))
    assert workspace.iterate(np.int32(5))["iterations"] == 5
