"""Tests that `test_adding_a_rule.py` runs in a process whose registry has the example rules."""

from collections import defaultdict

import pytest

from mcts import LabError, Workspace
from tests.properties import nodes

EXAMPLES = {"extra_draws": 5, "recency": 0.25}


def candidates(record):
    return [each for choice in record["selection"]["choices"] for each in choice["candidates"]]


def test_a_rule_changes_the_search_and_shows_its_figures():
    plain = Workspace("tic_tac_toe", seed=1)
    plain.iterate(100)
    workspace = Workspace("tic_tac_toe", search={"extra_draws": 5}, seed=1)
    workspace.iterate(100)
    assert nodes(workspace) != nodes(plain)
    shown = candidates(workspace.step())
    assert len(shown) >= 9
    for each in shown:
        assert each["trust"] == each["visits"] / (each["visits"] + 5)
        assert each["q"] == each["exploit"] == pytest.approx(each["trust"] * each["mean"])


@pytest.mark.parametrize("graph", [False, True])
def test_a_replayed_rule_scores_by_its_own_figures(graph):
    workspace = Workspace("nim", search={"graph": graph, "recency": 0.25}, seed=1)
    recent = defaultdict(float)
    for _ in range(100):
        record = workspace.step()
        for each in candidates(record):
            assert each["q"] == pytest.approx(recent[each["node"]])
        for update in record["backpropagation"]["updates"]:
            recent[update["node"]] = 0.75 * recent[update["node"]] + 0.25 * update["value"]
    assert candidates(record)


@pytest.mark.parametrize("setting", EXAMPLES)
@pytest.mark.parametrize("search", [{}, {"selection": "puct", "batch": 8, "rollouts": 9}])
def test_under_a_rule_steps_equal_a_run_that_is_rewound_or_loaded(
    setting, search, tmp_path, monkeypatch
):
    search = {**search, setting: EXAMPLES[setting]}
    monkeypatch.setattr("mcts.search.sources.slices.LARGEST_SLICE", 50)  # some end within a batch
    stepped, run = (Workspace("connect_four", search=search, seed=1) for _ in range(2))
    for workspace in (stepped, run):
        workspace.iterate(300)
        workspace.apply_move(3)
    records = [stepped.step() for _ in range(20)]
    for _ in range(6):  # far enough for checkpoints
        stepped.iterate(600)
        records.append(stepped.step())
    run.iterate(records[-1]["iteration"])
    run.save(tmp_path / "saved")
    loaded, following = Workspace.load(tmp_path / "saved"), stepped.step()
    for workspace in (run, loaded):
        for record in (*records[::-2], *records[::2]):
            assert workspace.step_record(record["iteration"]) == record
        assert workspace.step() == following


@pytest.mark.parametrize(
    ("game", "draws", "words"),
    [("nim", -1, "greater than or equal to 0"), ("sum", 5, "A draw needs two players")],
)
def test_a_rules_limits_and_refusals_are_enforced(game, draws, words):
    with pytest.raises(LabError, match=words) as refusal:
        Workspace(game, search={"extra_draws": draws})
    assert refusal.value.field == "search.extra_draws"


def test_a_rules_declarations_are_served(api):
    assert api.get("/presets")["presets"][-1]["search"]["extra_draws"] == 5
    figures = api.get(api.create(search={"extra_draws": 5}))["figures"]
    assert [each["name"] for each in figures] == ["trust", "q"]
    assert "trust" in api.get("/openapi.json")["components"]["schemas"]["Candidate"]["properties"]
    rules = api.get("/settings")
    assert rules["defaults"][0]["extra_draws"] == 0
    control = next(each for each in rules["controls"] if each["name"] == "extra_draws")
    assert control.items() >= {"kind": "number", "group": "select", "title": "Extra draws"}.items()
    assert rules["refusals"][-1]["reason"] == "A draw needs two players."
