"""Generated programs. benchmarks/diagnosis.py runs a thousand of each."""

import json

import pytest

from tests.diagnosis.generator import BUGS, diagnosis_of, habits_of, is_named, planted
from tests.diagnosis.programs import Habits, Program

pytestmark = pytest.mark.slow
FULL = frozenset({"stats", "priors"})


def shows_positions(habits):
    """In these two games a position is each player's moves in any order, so paths show it."""
    return "keys" in habits.told or habits.game in ("marks", "extra_turns")


def figures_jump(text):
    """Whether some node gains visits between its own."""
    visits = {}
    for line in map(json.loads, text.splitlines()[1:]):
        for depth, (count, _) in enumerate(line.get("stats", ())):
            if count - visits.get(node := tuple(line["path"][:depth]), count) > 1:
                return True
            visits[node] = count
    return False


def hides_its_figures(habits):
    """Whether it selects by visits and sums that are not in its trace and do not follow from it."""
    hides_sharing = habits.sharing and not shows_positions(habits)
    hides_rewards = habits.game in ("coins", "solitaire") and "rewards" not in habits.told
    return "stats" not in habits.told and bool(habits.reuse or hides_sharing or hides_rewards)


def field_that_selection_needs(habits, seed):
    """What the program must add to its trace before its choices can be judged, if anything."""
    if not shows_positions(habits) and figures_jump(Program(habits, seed).text()):
        return "keys"
    if "puct" in habits.bonus and "priors" not in habits.told:
        return "priors"
    return "stats" if hides_its_figures(habits) else None


@pytest.mark.parametrize("seed", range(40))
def test_a_sound_program_has_its_selection_checked_and_is_not_accused(seed):
    """A trace that lacks a field must be asked for just that one, and is then judged with it."""
    habits = habits_of(seed)
    while field := field_that_selection_needs(habits, seed):
        findings, report, _ = diagnosis_of(Program(habits, seed).text())
        needs = [each["needs"] for each in report["unchecked"] if each["what"] == "Selection"]
        assert (findings, "Selection" in report["checked"], needs) == ([], False, [field])
        habits.told |= {field}
    findings, report, _ = diagnosis_of(Program(habits, seed).text())
    is_mostly_proven = habits.finished == "solver" and "explains only" in str(report["unchecked"])
    assert (findings, "Selection" in report["checked"]) == ([], not is_mostly_proven)


def test_nearly_every_planted_bug_is_named():
    traces = [planted(seed, most_unusual=3) for seed in range(2 * len(BUGS))]
    judged = [(bug, diagnosis_of(text)) for bug, text, _ in traces]
    missed = [(bug, each.report) for bug, each in judged if not is_named(bug, each.findings)]
    assert len(missed) <= len(traces) * 0.05, [bug for bug, _ in missed]
    assert [bug for bug, report in missed if "Selection" not in report["checked"]] == []


@pytest.mark.parametrize(
    ("habits", "words"),
    [
        ({"bonus": "uct2"}, "Q + c * sqrt(2 * ln(N) / n)"),
        ({"c": 0.6}, "fit a c from 0.59"),
        ({"mean": "smoothed", "bonus": "puct"}, "W / (1 + n) + c * P * sqrt(N) / (1 + n)"),
        ({"parent": "root"}, "root's visits"),
        ({"viewpoint": "first_player"}, "value of player 0"),
        ({"opening": 1}, "Player 1 moves first"),
        ({"figures": "edges", "parent": "children"}, "kept on the edges"),
        ({"reuse": 200}, "kept tree"),
        ({"sharing": "positions", "opening": 2}, "kept by position."),
        ({"game": "solitaire", "discount": 0.9}, "G = r + 0.9 * G"),
        ({"finished": "no_bonus", "opening": 4}, "no bonus"),
        ({"mean": "scaled", "is_unit": False, "game": "solitaire"}, "Q is scaled"),
        ({"bonus": "puct_growing", "iterations": 1500}, "19652"),
    ],
)
def test_the_report_says_what_a_sound_program_does(habits, words):
    findings, report, _ = diagnosis_of(Program(Habits(told=FULL, **habits), 1).text())
    assert (findings, "Selection" in report["checked"]) == ([], True)
    assert words in " ".join([report["formula"], report["backup"], *report["conventions"]])


@pytest.mark.parametrize(
    ("habits", "what", "field"),
    [
        ({"bonus": "puct"}, "Selection", "priors"),
        ({"told": frozenset()}, "Visit counts", "stats"),
        ({"sharing": "positions", "game": "heap"}, "Visit counts", "keys"),
        ({"game": "extra_turns"}, "Value sums", "movers"),
        ({"game": "coins"}, "Rewards", "rewards"),
        ({"opening": 1}, "Who moves first", "movers"),
        ({}, "Legal moves", "game"),
        ({}, "Untried moves", "legal"),
        ({}, "Final move", "final_move"),
    ],
)
def test_what_was_not_checked_is_listed_with_the_field_that_allows_it(habits, what, field):
    habits = Habits(**habits)
    for told, needs in ((habits.told, [field]), (habits.told | {field}, [])):
        habits.told = told
        findings, report, _ = diagnosis_of(Program(habits, 1).text())
        assert findings == []
        assert [each["needs"] for each in report["unchecked"] if each["what"] == what] == needs
