"""A trace's tree, as its conventions and its game's rules make it."""

import json

import pytest

from mcts import Workspace
from tests.diagnosis.programs import Habits, Program
from tests.traces.searches import Marks, as_text

HEADER = {"format": "mcts-trace", "version": 1, "value_range": "signed"}


@pytest.fixture
def load(tmp_path):
    def from_lines(content, **options):
        (tmp_path / "t").write_text(content if isinstance(content, str) else as_text(content))
        return Workspace.load(tmp_path / "t", **options)

    return from_lines


@pytest.mark.parametrize(
    "habits",
    [
        {"reuse": 150, "opening": 1, "bonus": "uct2"},
        {"opening": 3, "finished": "no_bonus", "told": frozenset({"stats", "game", "terminal"})},
        {"game": "coins", "discount": 0.9, "mean": "smoothed"},
        {"game": "race", "parent": "children", "told": frozenset({"stats", "movers", "priors"})},
    ],
)
def test_the_tree_has_the_programs_own_figures_and_scores_its_choices(load, habits):
    text = Program(Habits(**habits), 2).text()
    workspace, lines = load(text), text.splitlines()
    assert workspace.summary()["formula"]["text"] == workspace.summary()["report"]["formula"]
    for iteration in range(20, 201, 20):
        record, own = workspace.step_record(iteration), json.loads(lines[iteration])["stats"]
        shown = [
            [each["visits"], each["value_sum"]] for each in record["backpropagation"]["updates"]
        ]
        assert shown[:-1] == [pytest.approx(each, abs=1e-4) for each in own[:0:-1]]
        for choice in record["selection"]["choices"]:
            scores = {each["action"]: each["score"] for each in choice["candidates"]}
            assert choice.get("is_chance") or scores[choice["chosen"]] > max(scores.values()) - 1e-3
        assert workspace.tree(at=iteration, every_player=True)["nodes"][0]["visits"] == own[0][0]


@pytest.mark.parametrize(
    "game",
    [{"game": "connect_four", "moves": [3]}, {"game": {"name": "connect_four", "moves": ["3"]}}],
)
@pytest.mark.parametrize("spelling", ["label", "number", "from 1"])
def test_moves_are_read_as_labels_or_numbers(load, game, spelling):
    own = Workspace("connect_four", moves=[3])
    labels = {
        "label": own.summary()["position"]["labels"],
        "number": range(7),
        "from 1": range(1, 8),
    }
    lines = [{"path": [each], "returns": [0, 0]} for each in labels[spelling]]
    if spelling == "from 1" and "1" not in labels["label"]:
        with pytest.warns(UserWarning, match="count from 1"):
            workspace = load([HEADER | game, *lines])
    else:
        workspace = load([HEADER | game, *lines])
    own.iterate(7)
    boards = [
        {node["action"]: node["board"] for node in each.tree()["nodes"]}
        for each in (workspace, own)
    ]
    assert (boards[0], workspace.summary()["findings"]) == (boards[1], [])


def test_truth_is_that_of_the_game_and_an_illegal_move_keeps_its_label(load):
    paths = ["c1"], ["c3"], ["c3", "a1"], ["c3", "a1", "c2"]
    start = {"game": "tic_tac_toe", "moves": ["a1", "a2", "b1", "b2"]}
    workspace = load([HEADER | start, *({"path": path, "returns": [1, -1]} for path in paths)])
    (finding,) = workspace.summary()["findings"]
    nodes = workspace.tree()["nodes"]
    assert (finding["kind"], finding["iteration"]) == ("illegal_move", 3)
    assert [node["label"] for node in nodes[1:]] == ["c1", "c3", "a1", "c2"]
    assert nodes[1]["is_terminal"] and nodes[2]["board"] == nodes[3]["board"] != nodes[0]["board"]
    assert (
        workspace.truth()["moves"]
        == Workspace("tic_tac_toe", notation="a1 a2 b1 b2").truth()["moves"]
    )
    assert workspace.step_record(4)["selection"]["choices"][1]["candidates"][0]["label"] == "a1"


def test_a_trace_may_name_a_class_and_still_opens_without_it(load):
    lines = [
        HEADER | {"game": "Marks"},
        {"path": [4], "returns": [1, -1]},
        {"path": [4, 4], "returns": [1, -1]},
    ]
    assert load(lines, game=Marks).summary()["findings"][0]["kind"] == "illegal_move"
    with pytest.warns(UserWarning, match='not replayed on its game. There is no game "Marks"'):
        assert load(lines).tree()["nodes"][2]["label"] == "4"


@pytest.mark.parametrize(
    ("header", "words"),
    [
        ({"game": "tic_tac_toe"}, "should be action numbers, or the labels a"),
        ({"game": "tic_tac_toe", "moves": [4, 4]}, "4 in the header's moves is not legal"),
        ({"game": "nim", "params": {"chips": -1}}, "params.chips"),
        ({"game": "queens"}, "players as 1"),
        ({"formula": "Q + c sqrt(N)"}, "At character 7"),
    ],
)
def test_a_header_that_does_not_fit_gets_a_warning_and_no_finding(load, header, words):
    with pytest.warns(UserWarning, match=words):
        workspace = load([HEADER | header, {"path": ["(1, 1)"], "returns": [1, -1]}])
    assert workspace.summary()["findings"] == []


@pytest.mark.parametrize(
    ("text", "layout"), [("X..\n.O.\n...", "text"), ("First, add <b>both</b>.", "prose")]
)
def test_texts_are_pictures_or_prose(load, text, layout):
    workspace = load([HEADER, {"path": [1], "returns": [1, -1], "texts": [text]}])
    assert (workspace.summary()["layout"]["kind"], workspace.tree()["nodes"][1]["text"]) == (
        layout,
        text,
    )
