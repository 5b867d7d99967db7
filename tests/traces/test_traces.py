"""Reading and recording traces."""

import json
from xml.etree import ElementTree

import numpy as np
import pytest

from mcts import LabError, Recorder, Workspace
from tests.traces.searches import as_text, trace

HEADER = {"format": "mcts-trace", "version": 1, "players": 2, "value_range": "signed"}
MARKUP = '<script>alert("x")</script> &amp; "];\\ \x01 中文\u2028'


def upload(api, content, status=201):
    reply = api.post("/traces", status=status, data=content)
    return f"/workspaces/{reply['id']}" if status == 201 else reply["error"]


def test_a_trace_reads_like_any_search(api):
    text = trace(iterations=200)
    lines = [json.loads(line) for line in text.splitlines()]
    reply = api.post("/traces", status=201, data=text)
    path = f"/workspaces/{reply['id']}"
    assert (reply["iterations"], reply["findings"]) == (200, [])
    for k in (1, 50, 200):
        record = api.get(f"{path}/steps/{k}")
        for update, (visits, value_sum) in zip(
            record["backpropagation"]["updates"][::-1], lines[k]["stats"], strict=True
        ):
            assert (update["visits"], update["reported"]) == (visits, [visits, value_sum])
            assert update["value_sum"] == pytest.approx(value_sum, abs=1e-4 * visits)
        nodes = api.get(f"{path}/tree", at=k, depth=0, include=record["simulation"]["start"])[
            "nodes"
        ]
        assert [node["label"] for node in nodes[1:]] == lines[k]["path"]
        for choice in record["selection"]["choices"]:
            scores = {each["action"]: each["score"] for each in choice["candidates"]}
            assert scores[choice["chosen"]] > max(scores.values()) - 1e-3
    assert sum(move["visits"][-1] for move in api.get(f"{path}/history")["moves"]) == 200
    assert not api.get(f"{path}/truth")["solved"]


@pytest.mark.parametrize(
    ("route", "body"),
    [
        ("step", None),
        ("iterate", {"iterations": 1}),
        ("apply-move", {"action": 0}),
        ("undo", None),
        ("reset", None),
    ],
)
def test_a_trace_is_read_only(api, route, body):
    assert (
        api.post(f"{upload(api, trace(iterations=5))}/{route}", body, 409)["error"]["code"]
        == "read_only"
    )


def test_a_trace_survives_a_restart_and_a_saved_file(make_api):
    api = make_api()
    path = upload(api, trace("inverted"))
    saved = api.client.get(f"/api/v1{path}/file").data
    copy = "/workspaces/" + api.post("/files", status=201, data=saved)["id"]
    assert make_api().everything(path) == api.everything(copy) == api.everything(path)


@pytest.mark.parametrize(
    "rewrite",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-16-be"),
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: ("\n" + text.replace("\n", "\n \n\n")).encode("utf-16"),
        lambda text: text.rstrip().encode(),
        lambda text: (
            text.replace('"players": 2', '"players": 2.0').replace('["0"', "[0.0").encode()
        ),
    ],
)
def test_a_trace_reads_the_same_however_it_was_saved(api, rewrite):
    text = trace("double", iterations=40).replace('"4"', '"中\u2028央"')
    by_file = "/workspaces/" + api.post("/files", status=201, data=rewrite(text))["id"]
    assert (
        api.everything(upload(api, rewrite(text)))
        == api.everything(upload(api, text))
        == api.everything(by_file)
    )


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ('{"path": ["a"], "returns": [1, -1', "not valid JSON"),
        ('{"path": ["a"], "returns": [NaN, 0]}', "returns has NaN"),
        ('{"path": ["a"]}', "returns is required"),
        ('{"path": [null], "returns": [0, 0]}', "path[0] should be a valid string"),
        ('{"path": ["a"], "returns": [1]}', "one per player"),
        ('{"path": ["a"], "returns": [0, 0], "stats": [[1, 0]]}', "the root's, then"),
        ('{"path": ["b"], "returns": [0, 0], "movers": [2]}', "no player 2"),
        ('{"path": ["a"], "returns": [0, 0], "movers": [1]}', "an earlier line"),
        ("[]", "should be an object"),
    ],
)
def test_a_broken_line_is_refused_by_number(api, line, words):
    message = upload(
        api, as_text([HEADER, {"path": ["a"], "returns": [1, -1]}]) + f"\n{line}\n", 400
    )["message"]
    assert message.startswith("Line 4: ")
    assert words in message


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (b'{"path": [], "returns": [0, 0]}', "starts with a header"),
        (as_text([{**HEADER, "version": 2}]).encode(), "version 2"),
        (as_text([HEADER]).encode() + '{"path": ["é"]}'.encode("cp1252"), "on line 2"),
    ],
)
def test_a_file_that_is_no_trace_is_refused_with_the_cause(api, content, words):
    assert words in upload(api, content, 400)["message"]


def test_markup_in_a_label_stays_text_in_svg_and_dot(api):
    path = upload(api, as_text([HEADER, {"path": [MARKUP], "returns": [1, -1]}]))
    assert api.get(f"{path}/tree")["nodes"][1]["label"] == MARKUP
    svg = ElementTree.fromstring(api.client.get(f"/api/v1{path}/tree.svg").data)
    assert MARKUP.replace("\x01", "\ufffd") in svg.itertext()
    assert not [element for element in svg.iter() if "script" in element.tag]
    dot = api.client.get(f"/api/v1{path}/tree.dot").text
    assert r'label="<script>alert(\"x\")</script> &amp;amp; \"];\\ ' in dot


def test_a_path_5000_deep_works(api):
    line = {"path": [f"step {n}" for n in range(5000)], "returns": [1, -1]}
    path = upload(api, as_text([{**HEADER, "selection": "uct", "c": 1}, line, line]))
    assert len(api.get(f"{path}/steps/2")["selection"]["choices"]) == 5000
    assert api.get(f"{path}/tree", max_nodes=6000)["nodes"][-1]["visits"] == 2
    assert len(api.get(f"{path}/tree", node=5000)["trail"]) == 5001
    for export in ("svg", "dot"):
        assert "step 4999" in api.client.get(f"/api/v1{path}/tree.{export}?max_nodes=6000").text


@pytest.mark.parametrize("scale", [1e-30, 1e-9, 1, 1e15, 1e60])
def test_rewards_of_any_size_keep_their_digits(tmp_path, scale):
    with Recorder(tmp_path / "t", players=1, value_range="any") as recorder:
        for reward in (1.5, -0.25, 7.125):
            recorder.record([("think", 1)], np.float64(reward * scale))
    workspace = Workspace.load(tmp_path / "t")
    (child,) = workspace.best_move(at=2)["children"]
    assert (child["label"], child["mean"]) == (
        "('think', 1)",
        pytest.approx(0.625 * scale, rel=1e-9, abs=0),
    )
    assert workspace.summary()["trace"]["high"] == 7.125 * scale


def test_the_recorder_refuses_a_nan_at_once_and_keeps_what_came_before(tmp_path):
    recorder = Recorder(tmp_path / "t")
    recorder.record(iter("ab"), (1, -1), zip((1, 1, 1), (-1, 1, -1), strict=True))
    with pytest.raises(LabError, match="returns"):
        recorder.record(["a"], [float("nan"), 0])
    summary = Workspace.load(tmp_path / "t").summary()
    recorder.close()
    assert (summary["iterations"], summary["findings"]) == (1, [])
