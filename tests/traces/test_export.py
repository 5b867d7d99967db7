"""Our own searches as traces."""

import json

import pytest
from hypothesis import example

from mcts import LabError, Workspace
from tests.diagnosis.generator import diagnosis_of
from tests.properties import after_a_move, at_the_start, cases, every_game, quick


def exported(workspace, folder, **query):
    workspace.save_trace(folder / "search.jsonl", **query)
    return (folder / "search.jsonl").read_text()


@every_game
@quick
@cases
@example(search={"rollouts": 1}, seed=20, count=70)
def test_our_own_searches_under_random_settings_get_no_finding(
    tmp_path_factory, game, search, seed, count
):
    for start in (at_the_start, after_a_move):
        workspace = start(game, search | {"bug": None}, seed)
        workspace.iterate(3 * count)
        text = exported(workspace, tmp_path_factory.getbasetemp())
        findings, report, _ = diagnosis_of(text)
        assert findings == []
        assert {"Visit counts", "Value sums"} <= set(report["checked"])
        if search == {"rollouts": 1} and start is at_the_start:
            assert "Selection" in report["checked"]


@pytest.mark.parametrize(
    ("game", "start", "search", "before"),
    [
        ("tic_tac_toe", {"moves": [4, 0, 1]}, {"solver": True}, 400),
        ("nim", {}, {"transpositions": True}, 100),
        ("nim", {}, {"graph": True, "backup": "bellman"}, 30),
        ("queens", {"params": {"size": 7}, "moves": [0, 2, 4]}, {}, 300),
        ("tic_tac_toe", {"notation": "X.. .O. ..X"}, {}, 100),
    ],
)
@pytest.mark.slow
def test_a_kept_tree_with_proofs_shared_figures_or_one_line_is_not_accused(
    tmp_path, game, start, search, before
):
    workspace = Workspace(game, search=search, seed=1, **start)
    workspace.iterate(before)
    workspace.apply_move(workspace.best_move()["action"])
    workspace.iterate(200)
    assert diagnosis_of(exported(workspace, tmp_path)).findings == []


@pytest.mark.parametrize("search", [{"c": 0}, {"formula": "Q"}])
def test_a_greedy_solver_is_not_taken_for_a_wrong_formula(tmp_path, search):
    """Proofs decide most of its choices, and a formula with many ties can fit those too."""
    for seed in range(6):
        workspace = Workspace(
            "nim", params={"chips": 9}, search=search | {"solver": True}, seed=seed
        )
        workspace.iterate(150)
        assert diagnosis_of(exported(workspace, tmp_path)).findings == []


def test_the_teaching_bug_is_found_in_our_own_trace(tmp_path):
    workspace = Workspace("tic_tac_toe", search={"bug": "never_flip"}, seed=1)
    workspace.iterate(300)
    (finding,) = diagnosis_of(exported(workspace, tmp_path)).findings
    assert finding["kind"] == "sign_not_flipped"


def test_the_route_gives_an_earlier_moment_of_an_earlier_move_which_opens_as_the_same_tree(api):
    path = api.create(moves=[4], seed=1)
    api.post(f"{path}/iterate", {"iterations": 80})
    api.post(f"{path}/apply-move", {"action": 0})
    text = api.client.get(f"/api/v1{path}/trace?ply=1&at=50").text
    header, *lines, last = map(json.loads, text.splitlines())
    assert (header["game"], header["moves"], len(lines)) == ("tic_tac_toe", [4], 50)
    opened = f"/workspaces/{api.post('/files', data=text, status=201)['id']}"
    ours, theirs = api.get(f"{path}/tree", ply=1, at=50), api.get(f"{opened}/tree")
    figures = [
        [(x["label"], x["visits"], x["mean"]) for x in each["nodes"][1:]] for each in (ours, theirs)
    ]
    assert figures[0] == figures[1]
    assert last["final_move"] == api.get(f"{path}/best-move", ply=1, at=50)["children"][0]["label"]
    assert api.client.get(f"/api/v1{opened}/trace").text == text


def test_a_loaded_trace_is_not_cut(tmp_path):
    workspace = Workspace("tic_tac_toe")
    workspace.iterate(5)
    exported(workspace, tmp_path)
    with pytest.raises(LabError, match="whole"):
        exported(Workspace.load(tmp_path / "search.jsonl"), tmp_path, at=2)
