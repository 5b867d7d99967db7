"""Long labels, which the page and the findings shorten."""

import numpy as np
import pytest

from tests.traces.searches import as_text

HEADER = {"format": "mcts-trace", "version": 1, "players": 1, "value_range": "unit"}
QUESTION = "What is 12 times 13? First, split 13 into 10 and 3."


def opened(api, paths):
    lines = [{"path": path, "returns": [1]} for path in paths]
    return "/workspaces/" + api.post("/traces", status=201, data=as_text([HEADER, *lines]))["id"]


def short_labels(api, paths):
    nodes = api.get(f"{opened(api, paths)}/tree")["nodes"]
    short = {node["label"]: node.get("short_label") for node in nodes}
    return [short[path[-1]] for path in paths]


@pytest.mark.parametrize(
    ("write", "names"),
    [
        (
            lambda cells: str({divmod(place, 3): ".xo"[each] for place, each in enumerate(cells)}),
            ["(0, 0): 'x'", "(1, 1): 'x'", "(2, 2): 'x'", "(1, 0): 'o'"],
        ),
        (
            lambda cells: str([[None, "x", "o"][each] for each in cells]),
            ["#0: 'x'", "#4: 'x'", "#8: 'x'", "#3: 'o'"],
        ),
        (
            lambda cells: str(np.array([0, 1.0, -1])[cells].reshape(3, 3)),
            ["#0: 1.", "#4: 1.", "#8: 1.", "#3: -1."],
        ),
        (
            lambda cells: "".join(".xo"[each] for each in cells).ljust(42, "."),
            ["#0: x", "#4: x", "#8: x", "#3: o"],
        ),
    ],
)
def test_a_board_is_called_by_the_cell_that_its_move_changed(api, write, names):
    def board(*moves):
        return write([moves.index(cell) + 1 if cell in moves else 0 for cell in range(9)])

    paths = [[board(0)], [board(4)], [board(8)], [board(8), board(8, 3)]]
    assert short_labels(api, paths) == names


def test_a_board_is_shortened_in_a_trace_with_pictures_too(api):
    boards = [str([int(cell == own) for cell in range(9)]) for own in range(3)]
    lines = [{"path": [board], "texts": ["x..\n..."], "returns": [1]} for board in boards]
    summary = api.post("/traces", status=201, data=as_text([HEADER, *lines]))
    nodes = api.get(f"/workspaces/{summary['id']}/tree")["nodes"]
    assert summary["layout"]["kind"] == "text"
    assert [node.get("short_label") for node in nodes] == [None, "#0: 1", "#1: 1", "#2: 1"]


def test_a_sentence_loses_only_a_start_that_it_shares(api):
    others = ["Add 3 to the first number and go on", "Add 4 to the first number and go on"]
    steps = [" Then 12 times 10 is 120.", " Then 12 times 3 is 36.", " So it is 156."]
    paths = [[each] for each in (QUESTION, *others)] + [[QUESTION, QUESTION + s] for s in steps]
    shortened = ["…times 10 is 120.", "…times 3 is 36.", "…So it is 156."]
    assert short_labels(api, paths) == [None, None, None, *shortened]


def test_five_routes_give_a_move_the_same_short_label_and_its_whole_one(api):
    labels = [f"{QUESTION} {each}" for each in ("Guess.", "Count.")]
    path = opened(api, [[labels[0]], [labels[1]], [labels[0], "then"]])
    moves = [
        api.get(f"{path}/best-move")["children"][0],
        api.get(f"{path}/tree", node=1)["trail"][-1],
        api.get(f"{path}/steps/3")["selection"]["choices"][0]["candidates"][0],
        api.get(f"{path}/history")["moves"][0],
        api.get(f"{path}/moves/0"),
    ]
    named = {(move["label"], move["short_label"]) for move in moves}
    assert named == {(labels[0], "…3. Guess.")}
