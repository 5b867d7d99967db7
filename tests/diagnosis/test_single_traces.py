"""Conventions and mistakes that the generated programs do not have."""

import json
import random

import pytest

from tests.diagnosis.generator import diagnosis_of
from tests.diagnosis.programs import Habits, Program
from tests.traces.searches import as_text


def lines_of(seed=1, **habits):
    return [json.loads(line) for line in Program(Habits(**habits), seed).text().splitlines()]


def kinds(lines):
    return [finding["kind"] for finding in diagnosis_of(as_text(lines)).findings]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda n, w: [n, w / n], "is the mean"),
        (lambda n, w: [n, (w + n) / 2], "another scale"),
        (lambda n, w: [n + 1, w], "starts with n = 1"),
    ],
)
def test_figures_kept_another_way_are_reported_and_not_accused(change, words):
    header, *lines = lines_of(mean="smoothed" if "n = 1" in words else "plain")
    del header["selection"]
    for line in lines:
        line["stats"] = [change(*each) for each in line["stats"]]
    findings, report, _ = diagnosis_of(as_text([header, *lines]))
    assert (findings, words in " ".join(report["conventions"])) == ([], True)


def test_the_headers_own_formula_is_held_to():
    header, *lines = lines_of(bug="no_log")
    assert kinds([header, *lines]) == ["selection_mismatch"]
    assert kinds([{**header, "formula": "Q + c*√(N/n)"}, *lines]) == []
    assert kinds([{**header, "formula": "Q + c * N / n"}, *lines]) == ["selection_mismatch"]


def test_one_wrong_choice_late_in_a_long_trace_is_found():
    program = Program(Habits(iterations=500), 5)
    text, program.bug = program.text(), "minimise"
    (finding,) = diagnosis_of(text + as_text([program.line()])).findings
    assert (finding["kind"], finding["iteration"]) == ("selection_mismatch", 501)


def test_a_finished_position_must_keep_its_result():
    header, *lines = lines_of(opening=4, iterations=400, told=frozenset({"terminal"}))
    del header["selection"]
    assert kinds([header, *lines]) == []
    [line for line in lines if line["terminal"]][-1]["returns"] = [0.5, -0.5]
    assert kinds([header, *lines]) == ["result_varies"]


def test_a_game_that_pays_both_players_need_not_add_up():
    chance = random.Random(1)
    paths = [[chance.choice("ab"), chance.choice("cd")] for _ in range(200)]
    lines = [
        {"path": path, "returns": [chance.randrange(6), chance.randrange(6)]} for path in paths
    ]
    assert kinds([{"format": "mcts-trace", "version": 1}, *lines]) == []


def test_estimates_are_never_held_against_random_rollouts():
    header, *lines = lines_of(bug="wrong_view", told=frozenset({"game"}), iterations=150)
    del header["selection"]
    assert kinds([header, *lines]) == ["rollout_mismatch"]
    for index, line in enumerate(lines):
        line["returns"] = [each * (0.9 - index % 7 / 100) for each in line["returns"]]
    assert kinds([header, *lines]) == []


def finished(*figures, **header):
    """A root, two children, and two children of each."""
    parents, players = [None, 0, 0, 1, 1, 2, 2], [1, 0, 0, 1, 1, 1, 1]
    tree = [
        {"parent": parent, "label": str(node), "player": player, "visits": n, "value_sum": w}
        for node, (parent, player, (n, w)) in enumerate(zip(parents, players, figures, strict=True))
    ]
    return [
        {"format": "mcts-trace", "version": 1, "value_range": "signed", **header},
        {"tree": tree},
    ]


SOUND = (30, -8), (20, 9), (10, -1), (12, -3), (7, -5), (6, 2), (3, 0)


@pytest.mark.parametrize(
    ("node", "figures", "expected"),
    [(0, SOUND[0], []), (3, (14, -3), ["visits_mismatch"]), (6, (3, 4), ["value_out_of_range"])],
)
def test_a_finished_tree_is_checked_as_far_as_its_figures_allow(node, figures, expected):
    lines = finished(*SOUND[:node], figures, *SOUND[node + 1 :])
    report = diagnosis_of(as_text(lines)).report
    assert kinds(lines) == expected
    assert "Visit counts" in report["checked"]
    assert "Selection" in [each["what"] for each in report["unchecked"]]


@pytest.mark.parametrize(
    ("bug", "expected"),
    [(None, []), ("not_flipped", ["sign_not_flipped"])],
)
def test_a_finished_tree_shows_a_mistake_of_sign(bug, expected):
    program = Program(Habits(bug=bug, iterations=3000, c=1), 1)
    header, nodes = json.loads(program.text().partition("\n")[0]), [program.root]
    for node in nodes:
        nodes += node.children
    places = {node: place for place, node in enumerate(nodes)}
    tree = [
        {"parent": places.get(node.parent), "label": node.move, "player": node.mover}
        | dict(zip(("visits", "value_sum"), program.cell(node), strict=True))
        for node in nodes
    ]
    assert kinds([header, {"tree": tree}]) == expected
