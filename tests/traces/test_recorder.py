"""The recorder, walking a program's own nodes."""

import json
from types import SimpleNamespace

import numpy as np
import pytest

import mcts_trace
from mcts import LabError, Recorder, Workspace


def chain(*turns):
    """A path of nodes with these players to move. Each has the move "m" and its depth."""
    node = None
    for depth, turn in enumerate(turns):
        state = SimpleNamespace(turn=turn, moves=[0] * (5 - depth))
        below = SimpleNamespace(
            parent=node, children={}, visits=4 - depth, value_sum=depth, state=state
        )
        if node:
            node.children[f"m{depth}"] = below
        node = below
    return node


def recorded(tmp_path, leaf, result, options=None, **names):
    with Recorder(tmp_path / "t", viewpoint="mover", **options or {}) as recorder:
        recorder.record_leaf(leaf, result, **names)
    Workspace.load(tmp_path / "t")
    return json.loads((tmp_path / "t").read_text().splitlines()[1])


def test_the_library_and_the_lone_file_have_the_same_classes():
    assert (Recorder, LabError) == (mcts_trace.Recorder, mcts_trace.LabError)


def test_it_walks_up_and_takes_labels_from_the_parents_children(tmp_path):
    line = recorded(
        tmp_path, chain(0, 1, 0), 1, legal="state.moves", key=lambda node: np.zeros(2000)
    )
    assert (line["path"], line["stats"]) == (["m1", "m2"], [[4, 0], [3, 1], [2, 2]])
    assert (line["returns"], line["legal"], len(line["keys"][0])) == ([-1, 1], 3, 16)


@pytest.mark.parametrize(
    ("turns", "options", "whose", "returns", "movers"),
    [
        ("XOX", {}, "mover", [-0.25, 0.25], [0, 1]),
        ("OXO", {}, "mover", [0.25, -0.25], [1, 0]),
        ("OXX", {}, "to_play", [0.25, -0.25], [1, 0]),
        ("XO-", {}, "to_play", [0.25, -0.25], [0, 1]),
        ("OX", {"value_range": "unit"}, "first_player", [0.25, 0.75], [1]),
        ("O", {}, "mover", [0.25, -0.25], []),
    ],
)
def test_one_result_becomes_both_players_returns(tmp_path, turns, options, whose, returns, movers):
    options = {"players": ("X", "O"), **options}
    line = recorded(tmp_path, chain(*turns), 0.25, options, to_play="state.turn", result_for=whose)
    assert (line["returns"], line["movers"]) == (returns, movers)


def test_one_number_with_no_word_on_whose_it_is_gets_one_warning(tmp_path, recwarn):
    with Recorder(tmp_path / "t") as recorder:
        recorder.record_leaf(chain(0, 1), [1, -1])
        recorder.record_leaf(chain(0, 1), 1, result_for="mover")
    with Recorder(tmp_path / "t", players=1) as recorder:
        recorder.record_leaf(chain(0, 0), 1)
    assert list(recwarn) == []
    with Recorder(tmp_path / "t") as recorder:
        recorder.record_leaf(chain(0, 1), 1)
        recorder.record_leaf(chain(0, 1), 1)
    assert [("viewpoint=" in str(each.message), each.filename) for each in recwarn] == [
        (True, __file__)
    ]


def test_it_stops_at_a_root_that_still_has_a_parent_and_takes_means(tmp_path):
    leaf = chain(0, 1, 0)
    line = recorded(tmp_path, leaf, {0: 1, 1: -1}, root=leaf.parent, mean="value_sum")
    assert (line["path"], line["stats"]) == (["m2"], [[3, 3], [2, 4]])


@pytest.mark.parametrize(
    ("turns", "names", "words"),
    [
        ((0, 1), {"visits": "n"}, "has no n; give visits= one of children, parent"),
        ((1, -1, 1), {"to_play": "state.turn"}, r"players=\(1, -1\)"),
        ((2, 1), {"to_play": "state.turn"}, r"players are \[0, 1\]"),
        ((0, 1), {"root": object()}, "do not lead to the root"),
        ((0, 1), {"parent": lambda node: node}, "circle"),
        ((0, 1), {"result_for": "me"}, "result_for"),
    ],
)
def test_a_guess_is_refused_with_what_to_give(tmp_path, turns, names, words):
    with pytest.raises(LabError, match=words):
        recorded(tmp_path, chain(*turns), 1, **names)


def test_a_second_search_is_refused_after_the_final_move(tmp_path):
    recorder = Recorder(tmp_path / "t")
    recorder.record(["a"], [1, -1], movers=[0])
    recorder.final_move("a")
    with pytest.raises(LabError, match="file of its own"):
        recorder.record(["a"], [1, -1])
    assert "Final move" in Workspace.load(tmp_path / "t").summary()["report"]["checked"]
