"""`save_tree` on a program's own nodes."""

import pytest

from mcts import LabError, Workspace, save_tree
from tests.diagnosis.programs import Habits, Program

TREE = {
    "n": 5,
    "q": 0.2,
    "turn": "O",
    "below": {
        "left": {"n": 3, "q": -1 / 3, "turn": "X", "p": 0.75, "below": None},
        "never": {"n": 0},
        "right": {"n": 1, "q": 1, "turn": "X", "p": 0.25, "below": {}},
    },
}
NAMES = {"children": "below", "visits": "n", "mean": "q", "prior": "p", "to_play": "turn"}


def test_nodes_are_read_by_the_recorders_names(tmp_path):
    save_tree(TREE, tmp_path / "t", players="XO", viewpoint="mover", **NAMES)
    nodes = Workspace.load(tmp_path / "t").tree()["nodes"][1:]
    assert [(x["label"], x["player"], x["visits"], x["mean"], x["prior"]) for x in nodes] == [
        ("left", 1, 3, pytest.approx(-1 / 3), 0.75),
        ("right", 1, 1, 1, 0.25),
    ]


@pytest.mark.parametrize(("bug", "kinds"), [(None, []), ("not_flipped", ["sign_not_flipped"])])
def test_a_programs_tree_is_checked_and_an_unstated_viewpoint_is_warned_of(tmp_path, bug, kinds):
    program = Program(Habits(bug=bug, iterations=3000, c=1), 1)
    program.text()
    names = {"visits": lambda x: program.cell(x)[0], "value_sum": lambda x: program.cell(x)[1]}
    with pytest.warns(UserWarning, match="viewpoint="):
        save_tree(program.root, tmp_path / "t", move="move", **names)
    assert [x["kind"] for x in Workspace.load(tmp_path / "t").summary()["findings"]] == kinds


@pytest.mark.parametrize(
    ("names", "words"),
    [
        ({}, "dict has no visits; give visits="),
        (NAMES, 'to_play gives "O", but players names only'),
        (NAMES | {"players": "XO", "viewpoint": "mine"}, "viewpoint"),
        (NAMES | {"players": "XO", "visits": "q"}, "visits"),
    ],
)
def test_a_wrong_name_is_refused_and_nothing_is_written(tmp_path, names, words):
    with pytest.raises(LabError, match=words):
        save_tree(TREE, tmp_path / "t", **names)
    assert not (tmp_path / "t").exists()
