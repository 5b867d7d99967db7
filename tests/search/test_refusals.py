"""Combinations of settings that are refused, and the table of them in the docs."""

import json

import pytest

from mcts import LabError, Workspace
from mcts.search.settings import REFUSALS
from tests.servers import ROOT

NETWORK = {"evaluator": "network"}
HEADING = "| setting | must be | when | why |\n|---|---|---|---|\n"
IN_WORDS = {
    ("reads_priors", True): "the formula has a P",
    ("reads_priors", False): "the formula has no P",
    ("has_chance", True): "the game has chance",
    ("has_two_players", False): "the game is not for two",
    ("has_rollouts", False): "the game is a given tree",
    ("can_tell_positions", False): "the game's states cannot be compared",
    ("is_costly", True): "the game is a costly class",
    ("has_own_policy", False): "the game has no rollout policy",
    ("has_heuristic", False): "the game has no heuristic",
    ("samples_moves", True): "the game's moves are sampled",
    ("samples_outcomes", False): "the game's outcomes are not sampled",
    ("is_plain", False): "the game has rewards, a horizon or a range of its own",
    ("fits_unit_range", False): "the game's values are in its own units",
}


@pytest.mark.parametrize(
    ("game", "search", "field", "words"),
    [
        ("nim", {"formula": "Q + c sqrt(N)"}, "formula", "At character 7"),
        ("nim", {"selection": "uct", "formula": "Q"}, "formula", "only selection formula"),
        ("nim", {"selection": "puct", "expansion": "one"}, "expansion", "priors"),
        ("nim", {"first_play": 0.2}, "first_play", "tries every move first"),
        ("nim", {"formula": "Q", "first_play": 0, "expansion": "one"}, "first_play", "unvisited"),
        ("nim", {"noise": {"alpha": 1, "epsilon": 0.2}}, "noise", "never reads"),
        ("nim", {"formula": "Q + c / n", "expansion": "all", "noise": {}}, "noise", "has no P"),
        ("nim", {"bug": "never_flip", "solver": True}, "bug", "hide the bug"),
        ("nim", {**NETWORK, "formula": "Q + P", "expansion": "one"}, "evaluator", "reach P"),
        (
            "nim",
            {**NETWORK, "selection": "puct", "expansion": "all_after_visit"},
            "evaluator",
            "first visit",
        ),
        ("nim", {**NETWORK, "rollouts": 2}, "rollouts", "no rollouts"),
        ("nim", {**NETWORK, "rave": {}}, "rave", "a network plays none"),
        ("sum", {"rollout_policy": "decisive"}, "rollout_policy", "needs two players"),
        ("pig", {"rollout_policy": "decisive"}, "rollout_policy", "with chance"),
        ("given_tree", {"rave": {}}, "rave", "a given tree plays none"),
        ("given_tree", {"transpositions": True}, "transpositions", "no telling"),
        ("given_tree", {"graph": True}, "graph", "no telling"),
        ("nim", {"transpositions": True, "graph": True}, "graph", "already has one value"),
        ("nim", {"transpositions": True, "backup": "bellman"}, "backup", "never reads"),
    ],
)
def test_what_makes_no_sense_is_refused_with_the_reason(game, search, field, words):
    with pytest.raises(LabError, match=words) as refusal:
        Workspace(game, search=search)
    assert refusal.value.field == f"search.{field}"


def as_code(value):
    return f"`{value if isinstance(value, str) else json.dumps(value)}`"


def as_row(refusal):
    allowed = " or ".join(map(as_code, refusal.allowed))
    when = " and ".join(
        IN_WORDS.get((name, value)) or f"`{name}` is {as_code(value)}"
        for name, value in refusal.when.items()
    )
    return f"| `{refusal.field}` | {allowed} | {when} | {refusal.reason.removesuffix('.')} |\n"


def test_the_docs_list_exactly_the_refusals():
    table = HEADING + "".join(map(as_row, REFUSALS))
    text = (ROOT / "docs/reference/variants.md").read_text(encoding="utf-8")
    if f"\n\n{table}\n" not in f"{text}\n":
        pytest.fail(f"The table in docs/reference/variants.md should be:\n\n{table}", pytrace=False)
