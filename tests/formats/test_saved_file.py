"""Saved workspaces, and what release 0.1 stored."""

import base64
import hashlib
import json
import random
import sqlite3
from pathlib import Path

import pytest

from mcts import LabError, Workspace
from mcts.formats.saved_file import read_saved, write_file
from tests.properties import after_a_move, cases, every_game, nodes, quick
from tests.support import EVERYTHING, BoardEvaluator, settings_for

DATA = Path(__file__).parent.parent / "data"


@pytest.fixture
def saved(tmp_path):
    workspace = Workspace("tic_tac_toe", search={"solver": True}, seed=1)
    workspace.iterate(400)
    workspace.apply_move(4)
    workspace.reset(search={"selection": "puct", "batch": 4})
    workspace.iterate(42)
    workspace.save(tmp_path / "saved.json")
    return (tmp_path / "saved.json").read_bytes()


def opened(api, content):
    return api.everything("/workspaces/" + api.post("/files", status=201, data=content)["id"])


@pytest.mark.parametrize(
    "rewrite",
    [
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: json.dumps(json.loads(text), sort_keys=True).replace(".0,", ",").encode(),
    ],
)
def test_a_file_survives_editors_and_json_tools(api, saved, rewrite):
    assert opened(api, rewrite(saved.decode())) == opened(api, saved)


@pytest.mark.parametrize(
    ("spoil", "status", "words"),
    [
        (lambda raw: raw[:-200], 400, "truncated"),
        (lambda raw: raw.replace(b'"seed": 1', b'"seed": 2'), 400, "edited"),
        (lambda raw: raw.replace(b'"version": 1', b'"version": 2'), 400, "upgrade MCTS Lab"),
        (lambda raw: raw + b" " * 20_000, 413, "--max-file-mb"),
        (lambda raw: b"\x80\x04pickle", 400, "not UTF-8"),
        (lambda raw: b"{}", 400, "It opens a saved workspace, a trace"),
        (lambda raw: write_file(read_saved(raw)[1:]), 400, "does not start with a game"),
    ],
)
def test_a_spoiled_file_is_refused_with_the_cause(make_api, saved, spoil, status, words):
    assert (
        words
        in make_api(max_file_mb=0.02).post("/files", status=status, data=spoil(saved))["error"][
            "message"
        ]
    )


@pytest.mark.parametrize("limit", [{"max_workspace_nodes": 100}, {"max_workspace_iterations": 100}])
def test_a_file_cannot_bring_more_than_the_limits_allow(make_api, saved, limit):
    assert "more" in make_api(**limit).post("/files", status=413, data=saved)["error"]["message"]


@pytest.mark.parametrize(
    "search",
    [
        {"solver": True},
        {"expansion": "all_after_visit", "batch": 3},
        {"selection": "puct", "evaluator": "network", "batch": 2},
        {"graph": True, "backup": "bellman", "batch": 2},
    ],
)
@pytest.mark.parametrize(
    ("game", "params"),
    [("nim", {"chips": 7}), pytest.param("gridworld", {"horizon": 4}, marks=pytest.mark.slow)],
)
def test_a_forged_file_with_a_right_checksum_is_refused_or_harmless(tmp_path, search, game, params):
    search = settings_for(game, search)
    workspace = Workspace(game, params=params, search=search, seed=1, evaluator=BoardEvaluator())
    workspace.iterate(60)
    workspace.save(tmp_path / "file")
    begin, run = read_saved((tmp_path / "file").read_bytes())
    chance, refused = random.Random(1), 0
    for _ in range(300):
        data, command = bytearray(run.data), run.command
        if chance.random() < 0.8:
            data[chance.randrange(len(data))] = chance.choice([0, 1, 2, 5, 127, 128, 255])
        else:
            command = command.model_copy(
                update={
                    chance.choice(["iterations", "count", "nodes"]): chance.choice(
                        [0, 1, 59, 2**31 - 1]
                    )
                }
            )
        (tmp_path / "forged").write_bytes(
            write_file([begin, run._replace(command=command, data=bytes(data))])
        )
        try:
            forged = Workspace.load(tmp_path / "forged", evaluator=BoardEvaluator())
        except LabError:
            refused += 1
            continue
        total = forged.iterate(20)["iterations"]
        assert forged.tree()["nodes"][0]["visits"] == forged.step_record(total)["iteration"]
    assert refused > 50


def fingerprint(api, path):
    """The figures of every node and of some step records, less anything that may be added."""
    facts = []
    for ply in range(api.get(path)["ply"] + 1):
        nodes = api.get(f"{path}/tree", ply=ply, max_nodes=EVERYTHING // 10)["nodes"]
        facts.append(
            sorted(
                (
                    n["id"],
                    n["action"],
                    n["visits"],
                    n["value_sum"],
                    n["proven"],
                    round(n["prior"] or 0, 9),
                )
                for n in nodes
            )
        )
        for k in range(1, api.get(path, ply=ply)["iterations"], 13):
            record = api.get(f"{path}/steps/{k}", ply=ply)
            facts.append(
                [
                    record["selection"]["path"],
                    record["simulation"]["actions"],
                    record["simulation"]["returns"],
                ]
            )
    return hashlib.sha256(json.dumps(facts).encode()).hexdigest()[:16]


def test_what_release_0_1_stored_opens_whole(make_api, tmp_path):
    """The files in tests/data are never regenerated; they also pin the random stream."""
    with sqlite3.connect(tmp_path / "old.db") as connection:
        connection.executescript((DATA / "database-0001.sql").read_text())
    connection.close()
    api = make_api(database=f"sqlite:///{tmp_path / 'old.db'}")
    expected = json.loads((DATA / "fingerprints.json").read_text())
    assert len(expected) == 10
    assert {id: fingerprint(api, f"/workspaces/{id}") for id in expected} == expected
    copy = api.post("/files", status=201, data=(DATA / "workspace-1.json").read_bytes())
    assert fingerprint(api, f"/workspaces/{copy['id']}") == next(iter(expected.values()))


def test_a_file_holds_no_id(api):
    path = api.create()
    summary, content = api.get(path), api.client.get(f"/api/v1{path}/file").text
    assert summary["id"] not in content and summary["view_id"] not in content
    assert base64.b64decode(json.loads(content)["changes"][0]["data"]) == b""


@every_game
@quick
@cases
@pytest.mark.slow
def test_a_saved_workspace_opens_whole_and_continues_the_same(game, search, seed, count, tmp_path):
    original = after_a_move(game, search, seed)
    original.iterate(count)
    original.save(tmp_path / "saved.json")
    copy = Workspace.load(tmp_path / "saved.json", evaluator=BoardEvaluator())
    assert nodes(copy, ply=0) == nodes(original, ply=0)
    assert copy.step_record(count) == original.step_record(count)
    for workspace in (original, copy):
        workspace.iterate(20)
    assert nodes(copy) == nodes(original)


def test_a_search_with_chance_opens_as_it_was_saved():
    """It has 2048's opening draws, a move's outcome, a kept subtree and rewards."""
    workspace = Workspace.load(DATA / "workspace-1-chance.json")
    fresh = Workspace("2048", params={"horizon": 12}, search={"batch": 4}, seed=5)
    fresh.iterate(90)
    fresh.apply_move(workspace.summary()["moves"][0])
    fresh.iterate(30)
    assert workspace.summary()["line"][0]["kept_visits"] > 0
    assert workspace.tree() == fresh.tree() and workspace.step() == fresh.step()


def test_a_search_with_five_variants_at_once_opens_as_it_was_saved():
    workspace = Workspace.load(DATA / "workspace-1-variants.json")
    search = {"formula": "Q + c * P * ln(N + 1) / (1 + n)", "first_play": 0.1, "rave": {"k": 99}}
    search |= {"transpositions": True, "rollout_policy": "decisive"}
    fresh = Workspace("connect_four", search=search, seed=5)
    fresh.iterate(200)
    fresh.apply_move(3)
    fresh.iterate(100)
    assert workspace.tree(scores=True) == fresh.tree(scores=True)
    assert workspace.step() == fresh.step()


def test_a_graph_with_bellman_backups_opens_as_it_was_saved():
    workspace = Workspace.load(DATA / "workspace-1-graph.json")
    search = {"graph": True, "backup": "bellman", "batch": 2}
    fresh = Workspace("gridworld", params={"horizon": 12}, search=search, seed=5)
    fresh.iterate(120)
    fresh.apply_move(0)
    fresh.iterate(60)
    assert workspace.summary()["line"][0]["kept_visits"] > 0
    assert workspace.tree(scores=True) == fresh.tree(scores=True)
    assert workspace.step() == fresh.step()


@pytest.mark.parametrize(
    ("name", "game"), [("trap", "trap"), ("cartpole", "gymnasium:CartPole-v1")]
)
def test_a_sampled_search_opens_as_it_was_saved(name, game):
    workspace = Workspace.load(DATA / f"workspace-1-{name}.json", game=game)
    fresh = Workspace(game, seed=5)
    fresh.iterate(40)
    fresh.apply_move(fresh.best_move()["action"])
    fresh.iterate(20)
    assert workspace.tree(scores=True) == fresh.tree(scores=True)
    assert workspace.step() == fresh.step()


def test_a_given_tree_opens_with_the_outcome_and_the_result_that_it_was_told():
    workspace = Workspace.load(DATA / "workspace-1-told.json")
    for _ in range(2):
        values = {node["label"]: node["value"] for node in workspace.tree()["nodes"]}
        assert values["late"] == values["bus"] == pytest.approx(-3 + 0.9 * 4)
        workspace.reset()
        workspace.step()
