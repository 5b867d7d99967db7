"""Correct searches get no finding, and each bug gets exactly its own."""

import json

import pytest

from mcts import Workspace
from tests.diagnosis.generator import diagnosis_of
from tests.traces.searches import trace

VIEWPOINTS = "mover", "to_play", "first_player"
every_range = pytest.mark.parametrize("value_range", ["signed", "unit"])


@pytest.fixture
def findings(tmp_path):
    def check(text):
        (tmp_path / "trace.jsonl").write_text(text)
        return Workspace.load(tmp_path / "trace.jsonl").summary()["findings"]

    return check


def kinds(found):
    return [finding["kind"] for finding in found]


@every_range
@pytest.mark.parametrize("viewpoint", VIEWPOINTS)
@pytest.mark.parametrize(
    "options",
    [
        {"iterations": 1500},
        {"stats": False},
        {"extra_turns": True},
        {"parent_visits": "children"},
        {"parent_visits": "plus_one"},
        {"header": {}},
        {"header": {"selection": "uct"}},
        {"header": {"selection": "uct", "c": 1.41}},
    ],
)
@pytest.mark.slow
def test_a_correct_search_has_no_finding(findings, viewpoint, value_range, options):
    assert findings(trace(None, viewpoint, value_range, **options)) == []


@every_range
@pytest.mark.parametrize(
    ("bug", "viewpoints", "kind", "advice"),
    [
        ("not_flipped", VIEWPOINTS[:2], "sign_not_flipped", "every node"),
        ("leaf_for_all", VIEWPOINTS, "sign_not_flipped", "every node"),
        ("inverted", VIEWPOINTS, "sign_inverted", "other player"),
        ("skip_root", VIEWPOINTS, "visits_mismatch", "root is counted"),
        ("double", VIEWPOINTS, "visits_mismatch", "more than once"),
        ("virtual_loss", VIEWPOINTS, "visits_mismatch", "virtual loss"),
        ("virtual_value", VIEWPOINTS, "visits_mismatch", "virtual loss"),
        ("halved", VIEWPOINTS, "value_mismatch", "as it is"),
        ("cooperate", VIEWPOINTS, "opponent_cooperates", "best for player 0"),
        ("minimise", VIEWPOINTS, "selection_mismatch", "the worst"),
        ("random", VIEWPOINTS, "selection_mismatch", "No value of c"),
        ("too_large", VIEWPOINTS[:1], "value_out_of_range", "Scale the results"),
    ],
)
@pytest.mark.slow
def test_each_bug_gets_exactly_its_finding(findings, bug, viewpoints, kind, advice, value_range):
    for seed, viewpoint in enumerate(viewpoints):
        found = findings(trace(bug, viewpoint, value_range, seed=seed, iterations=600))
        assert kinds(found) == [kind], (viewpoint, found)
        assert advice in found[0]["message"]


@pytest.mark.parametrize("bug", ["unscaled", "negated"])
def test_signed_habits_in_the_unit_range_are_out_of_range(findings, bug):
    assert kinds(findings(trace(bug, value_range="unit"))) == ["value_out_of_range"]


@pytest.mark.parametrize("header", [None, {}, {"selection": "puct", "c": 1}])
def test_without_stats_a_missing_flip_shows_as_cooperation(findings, header):
    found = findings(trace("not_flipped", stats=False, header=header, iterations=1000))
    assert kinds(found) == ["opponent_cooperates"]


@pytest.mark.parametrize("bug", ["inverted", "skip_root", "cooperate"])
def test_a_finding_names_the_first_iteration_that_shows_it(findings, bug):
    sound, faulty = (trace(each, seed=5).splitlines() for each in (None, bug))
    first = next(k for k, pair in enumerate(zip(sound, faulty, strict=True)) if len(set(pair)) == 2)
    assert findings("\n".join(faulty))[0]["iteration"] == first


def test_one_slip_late_in_a_trace_is_reported_once(findings):
    header, *lines = map(json.loads, trace().splitlines())
    for line in lines[199:]:
        line["stats"][0][0] += 1
    (finding,) = findings("\n".join(map(json.dumps, [header, *lines])))
    assert (finding["kind"], finding["iteration"], finding["node"]) == ("visits_mismatch", 200, 0)
    assert finding["message"].startswith("Expected 200 as the visits of the root, but found 201.")


@pytest.mark.parametrize("stated_c", [3, 1])
def test_the_c_of_our_own_puct_is_found_whatever_the_header_says(stated_c):
    search = {"selection": "puct", "c": 3, "noise": {"alpha": 1, "epsilon": 0.5}}
    workspace = Workspace("nim", search=search, seed=1)
    lines = [{"format": "mcts-trace", "version": 1, "selection": "puct", "c": stated_c}]
    for _ in range(300):
        record = workspace.step()
        choices = record["selection"]["choices"]
        taken = [
            next(c for c in each["candidates"] if c["action"] == each["chosen"]) for each in choices
        ]
        lines.append(
            {
                "path": [c["label"] for c in taken],
                "priors": [round(c["prior"], 4) for c in taken],
                "returns": record["simulation"]["returns"],
            }
        )
    found, report, _ = diagnosis_of("\n".join(map(json.dumps, lines)))
    assert (found, report["c"]) == ([], pytest.approx((3, 3), abs=0.05))
