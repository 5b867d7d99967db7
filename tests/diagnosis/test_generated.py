"""Generated programs. benchmarks/diagnosis.py runs a thousand of each."""

import pytest

from tests.diagnosis.generator import BUGS, diagnosis_of, is_named, planted, sound_trace
from tests.diagnosis.programs import Habits, Program

pytestmark = pytest.mark.slow
FULL = frozenset({"stats", "priors"})


def test_no_combination_of_sound_conventions_is_accused():
    assert [seed for seed in range(40) if diagnosis_of(sound_trace(seed)).findings] == []


def test_nearly_every_planted_bug_is_named():
    traces = [planted(seed, most_unusual=3) for seed in range(2 * len(BUGS))]
    missed = [bug for bug, text, _ in traces if not is_named(bug, diagnosis_of(text).findings)]
    assert len(missed) <= len(traces) * 0.05, missed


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
        ({"sharing": "positions", "game": "heap"}, "labels do not show"),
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
