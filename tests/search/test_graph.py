"""Graph search: its answers, its circles and its limits. `test_values.py` checks its arithmetic."""

import pytest

from mcts import Workspace, arena
from tests.properties import nodes
from tests.support import SOLVABLE, make_game, minimax

GRAPH = {"graph": True}
BOTH = {"graph": True, "backup": "bellman"}


class Corridor:
    """Walk left or right on five cells. Only the right end wins, and a walk may turn back."""

    players = 1

    def start(self):
        return 2

    def legal_actions(self, cell):
        return [-1, 1]

    def next_state(self, cell, step):
        return cell + step

    def to_play(self, cell):
        return 0

    def returns(self, cell):
        return {0: [-1], 4: [1]}.get(cell)


def searched(game, search, iterations, seed=1, **start):
    workspace = Workspace(game, search=search, seed=seed, **start)
    workspace.iterate(iterations)
    return workspace


@pytest.mark.parametrize("chips", [chips for chips in range(13, 24) if chips % 4])
def test_a_graph_leaves_a_multiple_of_four_in_nim(chips):
    for seed in range(5):
        workspace = searched("nim", GRAPH, 1000, seed, params={"chips": chips})
        assert workspace.best_move()["action"] == chips % 4


@pytest.mark.parametrize("rows", [["...+", ".#.-", "S..."], ["...+", ".#.-", "..S."]])
def test_a_graph_with_bellman_backups_finds_the_grid_worlds_true_value(rows):
    workspace = searched("gridworld", BOTH, 10_000, params={"map": rows})
    truth = max(workspace.truth()["moves"], key=lambda move: move["value"])
    best = workspace.best_move()["children"][0]
    assert best["action"] == truth["action"]
    assert best["value"] == pytest.approx(truth["value"], abs=0.02)
    assert best["mean"] < truth["value"] - 0.2


@pytest.mark.parametrize("search", [GRAPH, BOTH, {**BOTH, "selection": "puct", "batch": 4}])
def test_a_position_that_comes_again_on_a_path_gets_a_node_of_its_own(search):
    workspace = searched(Corridor, search, 200)
    tree, repeats = {node["id"]: node for node in nodes(workspace)}, 0
    for k in range(1, 201, 7):
        path = [tree[node] for node in workspace.step_record(k)["selection"]["path"]]
        assert len({node.get("position", node["id"]) for node in path}) == len(path)
        repeats += {"1", "-1"} <= {node["label"] for node in path}  # it has turned back
    assert repeats > 0
    assert workspace.best_move()["children"][0]["value"] > 0.9


@pytest.mark.parametrize(("name", "params", "moves"), SOLVABLE)
@pytest.mark.parametrize("search", [GRAPH, {**BOTH, "selection": "puct", "batch": 8}])
def test_a_graphs_proofs_are_those_of_minimax(name, params, moves, search):
    game = make_game(name, **params)
    workspace = searched(name, {**search, "solver": True}, 1500, params=params, moves=moves)
    states, proofs = {None: game.states_along(game.start(), moves)[-1]}, 0
    for node in nodes(workspace):
        above = states[node["parent"]]
        states[node["id"]] = above if node["parent"] is None else game.after(above, node["action"])
        if node["proven"] is not None:
            value = minimax(game, tuple(states[node["id"]]))[node["player"]]
            assert (node["proven"], node["value"]) == pytest.approx((value, value))
            proofs += not node["is_terminal"]
    assert proofs > 0


@pytest.mark.parametrize("search", [BOTH, {**GRAPH, "selection": "puct", "batch": 3}])
def test_a_descent_that_finds_no_room_is_made_again(search):
    tight = Workspace("gridworld", search=search, seed=1)
    plan = tight._contents.current.plan
    least = plan.margin = plan.batch + 1
    for _ in range(100):
        tight.iterate(3)
    assert plan.margin > least
    roomy = searched("gridworld", search, 300)
    assert nodes(tight) == nodes(roomy)
    rows = [each._contents.current.tree.nodes[: len(nodes(roomy))] for each in (tight, roomy)]
    assert rows[0]["kind"].tolist() == rows[1]["kind"].tolist()


def test_a_graph_keeps_to_the_limit_of_nodes(make_api):
    api = make_api(max_workspace_nodes=300)
    path = api.create("gridworld", search=BOTH)
    progress = api.post(f"{path}/iterate", {"iterations": 5000})
    assert 0 < progress["iterations"] < 5000
    tree = api.get(f"{path}/tree", max_nodes=1000)["nodes"]
    assert 150 < len(tree) <= 300
    assert tree == nodes(searched("gridworld", BOTH, progress["iterations"]))


def test_a_node_is_found_in_the_iterations_whose_paths_take_it():
    workspace = searched("nim", GRAPH, 150)
    paths = {k: workspace.step_record(k)["selection"]["path"] for k in range(1, 151)}
    shared = [node["id"] for node in nodes(workspace) if "position" in node]
    assert len(shared) > 10
    for node in shared:
        expected = next((k for k in range(61, 151) if node in paths[k]), None)
        assert workspace.find("node_visited", after=60, node=node) == expected


def test_a_bellman_backup_in_a_given_tree_is_minimax_over_its_leaves():
    """A is worth 1 - max(0.2, 0.75) to the first player, and B 1 - 0.4."""
    outline = "root 6/14\n A 5/9\n  A1 1/5\n  A2 3/4\n B 3/5\n  B1 2/5"
    workspace = Workspace("given_tree", params={"outline": outline}, search={"backup": "bellman"})
    values = {child["label"]: child["value"] for child in workspace.best_move()["children"]}
    assert values == pytest.approx({"A": 0.25, "B": 0.6})


def test_a_graph_beats_a_tree_at_nim():
    """The first player wins 21 chips by force, and a tree of 300 iterations soon gives that up."""
    (result,) = arena(
        "nim", {**GRAPH, "iterations": 300}, {"iterations": 300}, params={"chips": 21}, games=20
    )
    assert result["wins"] >= 17
