"""Traces as ordinary programs write them, and the recorder's refusals."""

import gzip
import json
import os
import random
import re
import shutil
import subprocess
import sys
import warnings

import pytest

from mcts import LabError, Recorder, Workspace
from tests.servers import ROOT
from tests.traces.searches import as_text, trace

HEADER = {"format": "mcts-trace", "version": 1, "players": 2, "value_range": "signed"}
TEXT = trace(iterations=12)
LINES = [json.loads(line) for line in TEXT.splitlines()]


def opened(api, content, route="/files"):
    summary = api.post(route, status=201, data=content)
    return api.get(f"/workspaces/{summary['id']}/tree"), " ".join(summary["warnings"])


@pytest.mark.parametrize("route", ["/files", "/traces"])
@pytest.mark.parametrize(
    ("content", "warning"),
    [
        (gzip.compress(TEXT.encode()), ""),
        (json.dumps(LINES), ""),
        (json.dumps(LINES, indent=2), ""),
        ("\n".join(json.dumps(line, indent=1) for line in LINES), ""),
        (TEXT + '{"path": ["4", "0"], "retu', "breaks off on line 14"),
        (TEXT.encode() + '{"path": ["中'.encode()[:-1], "breaks off on line 14"),
        (json.dumps(LINES)[:-1] + ', {"path": [', "breaks off"),
        (gzip.compress(TEXT.encode())[:-6], "breaks off"),
        (TEXT + TEXT, "second search begins on line 14"),
        (as_text([{**line, "seconds": 0.1} for line in LINES]), '"seconds" is not known'),
        (as_text([LINES[0], *({**line, "mover": 0} for line in LINES[1:])]), "slip for movers"),
    ],
    ids=range(11),
)
def test_the_same_search_is_read_from_each_kind_of_file(api, route, content, warning):
    tree, warned = opened(api, content, route)
    assert tree == opened(api, TEXT)[0]
    assert warning in warned and bool(warning) == bool(warned)


def test_the_size_limit_counts_after_unpacking(make_api):
    packed = gzip.compress(TEXT.encode() + b"\n" * 100_000)
    refusal = make_api(max_file_mb=0.05).post("/traces", status=413, data=packed)
    assert "Unpacked" in refusal["error"]["message"]


def test_lists_and_floats_are_labels(api):
    paths = [[1, 2]], [0.5], [[1, 2], [0.25, "a"]], [[12]]
    tree, _ = opened(api, as_text([HEADER, *({"path": p, "returns": [1, -1]} for p in paths)]))
    assert {node["label"]: node["visits"] for node in tree["nodes"][1:]} == {
        "[1, 2]": 2,
        "0.5": 1,
        '[0.25, "a"]': 1,
        "[12]": 1,
    }


@pytest.mark.parametrize(("bug", "kinds"), [(None, []), ("inverted", ["sign_inverted"])])
def test_six_significant_digits_are_no_fault_and_hide_none(api, bug, kinds):
    header, *lines = map(json.loads, trace(bug, iterations=400).splitlines())

    def printed(value):
        """Each figure is a number of thirds."""
        return float(f"{round(3 * value) * 41.15226337:g}")

    for line in lines:
        line["returns"] = [printed(value) for value in line["returns"]]
        line["stats"] = [[visits, printed(total)] for visits, total in line["stats"]]
    header = {"format": "mcts-trace", "version": 1, "value_range": "any"}
    findings = api.post("/traces", status=201, data=as_text([header, *lines]))["findings"]
    assert [finding["kind"] for finding in findings] == kinds


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ({"returns": [1]}, "one per player"),
        ({"returns": {"x": 1, "o": -1}}, "keys 0 to 1"),
        ({"returns": ["win", "loss"]}, "returns"),
        ({"path": 7}, "path should be a list"),
        ({"stats": [(1, 1)]}, "the root's, then"),
        ({"stats": [(1, 1), (1, float("inf"))]}, "stats"),
        ({"movers": [1]}, "an earlier line"),
        ({"priors": [object()]}, "priors"),
    ],
)
def test_the_recorder_refuses_a_bad_call_and_its_file_still_loads(tmp_path, call, words):
    with Recorder(tmp_path / "t") as recorder:
        recorder.record(["a"], {1: -1, 0: 1})
        with pytest.raises(LabError, match=words):
            recorder.record(**{"path": ["a"], "returns": [1, -1], **call})
        recorder.record(["a", "\ud800"], [1, -1])
    (child,) = Workspace.load(tmp_path / "t").best_move()["children"]
    assert (child["visits"], child["mean"]) == (2, 1)


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
def test_graphviz_draws_labels_that_are_huge_or_hold_its_own_syntax(api):
    labels = ["\x1b[31mred\x00", "w" * 50_000, "中" * 9000, "\\", '"]; x -> y', "a\n" * 9000, "&#;"]
    text = as_text([HEADER, *({"path": [label], "returns": [1, -1]} for label in labels)])
    path = f"/api/v1/workspaces/{api.post('/traces', status=201, data=text)['id']}/tree.dot"
    drawn = subprocess.run(["dot", "-Tsvg"], input=api.client.get(path).data, capture_output=True)
    assert (drawn.returncode, drawn.stdout.count(b'class="node"')) == (0, 1 + len(labels))


@pytest.mark.slow
def test_check_prints_chinese_labels_on_a_cp1252_console(tmp_path):
    line = {"path": ["天元"], "returns": [1, -1], "stats": [[1, -1], [2, 2]]}
    (tmp_path / "t").write_text(as_text([HEADER, line]))
    command = [
        sys.executable,
        "-c",
        "from mcts.cli.main import main; main()",
        "check",
        tmp_path / "t",
    ]
    environment = {**os.environ, "PYTHONIOENCODING": "cp1252"}
    ran = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True)
    assert (ran.returncode, ran.stderr) == (1, b"")
    assert rb"\u5929\u5143" in ran.stdout


def test_a_spoiled_trace_is_read_or_refused_and_nothing_else(tmp_path):
    chance, seen = random.Random(1), set()
    tree = [
        {"parent": p, "label": "a", "player": 0, "visits": 1, "value_sum": 1} for p in (None, 0)
    ]
    texts = as_text(LINES[:4]), json.dumps(LINES[:4], indent=1), as_text([HEADER, {"tree": tree}])
    pieces = b'[ ] { } , : " \\ \n \x00 \xff null true NaN -1 1e999 1e300 0.5 [] {} "\\ud800" '
    pieces += b"9" * 20
    for _ in range(1500):
        raw = chance.choice(texts).encode()
        parts = re.split(rb'("\w*"|[-\d.]+)', raw)
        parts[chance.randrange(len(parts))] = chance.choice(pieces.split(b" "))
        raw = chance.choice([bytes, bytes, gzip.compress])(b"".join(parts))
        (tmp_path / "t").write_bytes(raw[: chance.choice([None, chance.randrange(len(raw))])])
        try:
            with warnings.catch_warnings(action="ignore", category=UserWarning):
                Workspace.load(tmp_path / "t").tree()
            seen.add("read")
        except LabError:
            seen.add("refused")
    assert seen == {"read", "refused"}


@pytest.mark.parametrize(
    ("labels", "warning"),
    [
        (["caf\u00e9", "cafe\u0301"], r"'caf\xe9' and 'cafe\u0301' differ only"),
        (["b2 ", "a1", "b2"], "'b2 ' and 'b2' differ only"),
        ([" 4", 4], "' 4' and '4' differ only"),
        (["caf\u00e9 ", "cafe"], ""),
    ],
)
def test_labels_that_only_look_the_same_are_warned_of(api, labels, warning):
    lines = [{"path": [label], "returns": [1, -1]} for label in labels]
    tree, warned = opened(api, as_text([HEADER, *lines]))
    assert (len(tree["nodes"]), warning in warned) == (1 + len(labels), True)
    assert bool(warned) == bool(warning)
