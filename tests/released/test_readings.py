"""Outlines and records that a release stored keep the reading that they had then.

The fixture has files that the release saved, each with what the release showed of it.
"""

import json

import pytest

from mcts import Workspace
from tests.servers import ROOT

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
STORED = json.loads((ROOT / "tests/data/readings-57ce29b.json").read_text(encoding="utf-8"))
MISREAD = "colons", "bars", "calls"


def opened(api, content):
    return "/workspaces/" + api.post("/files", status=201, data=content)["id"]


def figures(api, path):
    tree = api.get(f"{path}/tree")["nodes"]
    return [[node["label"], node["value_sum"], node["visits"]] for node in tree]


def copies(api, path):
    """The workspace itself, a fork, and its file opened again."""
    fork = api.post(f"/views/{api.get(path)['view_id']}/fork", status=201)["id"]
    return path, f"/workspaces/{fork}", opened(api, api.client.get(f"/api/v1{path}/file").data)


@pytest.mark.parametrize("name", STORED)
def test_it_opens_whole_and_stays_so_in_each_copy_and_after_a_restart(make_api, name):
    api, stored = make_api(), STORED[name]
    paths, restarted = copies(api, opened(api, json.dumps(stored["file"]))), make_api()
    for path in paths:
        summary = restarted.get(path)
        assert figures(restarted, path) == stored["nodes"]
        assert summary["params"] == stored["params"] | (
            {"syntax": "typed"} if name in MISREAD else {}
        )
        assert summary["warnings"] == stored["warnings"]
        assert summary["position"]["returns"] == stored["returns"]


@pytest.mark.parametrize("name", [*MISREAD, "handicap"])
def test_a_reset_and_a_twin_search_as_the_release_did(make_api, name):
    api, stored = make_api(), STORED[name]
    path = opened(api, json.dumps(stored["file"]))
    summary = api.post(f"{path}/reset", {})
    own = {key: summary[key] for key in ("game", "params", "setup", "moves", "search", "seed")}
    twin = "/workspaces/" + api.post("/workspaces", own, status=201)["id"]
    for each in (*copies(api, path), twin):
        api.post(f"{each}/iterate", {"iterations": 6})
        assert figures(make_api(), each) == stored["nodes"]


@pytest.mark.parametrize("name", MISREAD)
def test_a_continuation_keeps_the_names_and_figures(api, name):
    body = api.get(opened(api, json.dumps(STORED[name]["file"])) + "/continuation")
    path = "/workspaces/" + api.post("/workspaces", body, status=201)["id"]
    for each in copies(api, path):
        assert sorted(figures(api, each), key=str) == sorted(STORED[name]["nodes"], key=str)


def test_a_new_workspace_with_the_same_parameters_reads_the_figures(tmp_path):
    Workspace("given_tree", params=STORED["colons"]["params"]).save(tmp_path / "new.json")
    tree = Workspace.load(tmp_path / "new.json").tree()["nodes"]
    assert [(node["label"], node["visits"]) for node in tree] == [
        (None, 9),
        ("left", 6),
        ("right", 3),
    ]
