"""Mistakes that look like sound habits or like other mistakes, and a habit that looks like one."""

import json
import math
import random

import pytest

from mcts import LabError, Recorder, Workspace
from tests.diagnosis.generator import diagnosis_of
from tests.diagnosis.programs import Habits, Program
from tests.diagnosis.test_single_traces import lines_of
from tests.exam.student import GAMES, Student, lines
from tests.traces.searches import as_text


def only_finding(trace):
    (finding,) = diagnosis_of(as_text(trace)).findings
    return finding


@pytest.mark.parametrize(
    ("habits", "kind", "words"),
    [
        ({"bug": "over_parent", "is_unit": True}, "selection_mismatch", "the parent's visits"),
        ({"bug": "leaf_twice", "game": "heap"}, "visits_mismatch", "Every leaf gains 2"),
        ({"bug": "player_skipped", "game": "three"}, "value_mismatch", "player 2 never gain"),
    ],
)
def test_a_mistake_is_named_for_what_it_is(habits, kind, words):
    finding = only_finding(lines_of(iterations=400, **habits))
    assert (finding["kind"], words in finding["message"]) == (kind, True)


def test_selection_is_not_checked_by_choices_in_which_the_values_play_no_part():
    header, *rest = lines_of(c=1000, stated_c=None)
    del header["selection"]
    findings, report, _ = diagnosis_of(as_text([header, *rest]))
    (why,) = (each["why"] for each in report["unchecked"] if each["what"] == "Selection")
    assert (findings, report["explained"], "played no part" in why) == ([], None, True)


def test_a_findings_example_and_its_step_are_scored_by_the_fitted_formula(tmp_path):
    """The header says plain UCT, but the program has a 2 under the root."""
    (path := tmp_path / "trace.jsonl").write_text(
        Program(Habits(bug="cooperate", bonus="uct2"), 1).text()
    )
    (finding,) = diagnosis_of(path.read_text()).findings
    choices = Workspace.load(path).step_record(finding["iteration"])["selection"]["choices"]
    for choice in choices:
        scores = {each["node"]: each["score"] for each in choice["candidates"]}
        for each in choice["candidates"]:
            bonus = 1.4 * math.sqrt(2 * math.log(choice["visits"]) / each["visits"])
            assert each["score"] == pytest.approx(each["mean"] + bonus)
        if finding["node"] in scores:
            break
    assert scores[finding["node"]] < max(scores.values())
    assert f"score {scores[finding['node']]:.4g})" in finding["message"]


class PlaysPastWins(Student):
    """It fills the board, and `order` then picks the winner from the owners of its lines."""

    def winner(self, path):
        state = path[-1].state
        if not self.game.moves(state):
            return state[2]
        while moves := self.game.moves((state[0], state[1], 0)):
            state = self.game.play(state, self.chance.choice(moves))
        owners = [state[0][a] for a, *rest in self.lines_of_board if self.is_line(state, a, rest)]
        return self.habits["order"](owners) if owners else 0

    lines_of_board = lines(3, 3, 3)

    def is_line(self, state, first, rest):
        return all(state[0][each] == state[0][first] for each in rest)


@pytest.mark.parametrize("order", [max, min, lambda owners: owners[0]])
def test_rollouts_that_go_on_after_a_win_are_found(order):
    finding = only_finding(PlaysPastWins("tic_tac_toe", 1500, order=order).trace())
    assert (finding["kind"], "after a win" in finding["message"]) == ("rollout_mismatch", True)


@pytest.mark.parametrize("game", GAMES)
def test_rollouts_that_stop_at_a_win_are_not_accused(game):
    assert diagnosis_of(as_text(Student(game, 1000).trace())).findings == []


def information_set_search(path, says_available, bug=None, **header):
    """Each player lays four cards, and the higher card takes the trick. One hand is hidden."""
    chance, figures, own = random.Random(1), {(): [0, 0, 0]}, [1, 4, 7, 10]

    def score(key):
        visits, total, available = figures[key]
        logarithm = math.log(visits if bug == "own_visits" else available)
        return total / visits + 0.7 * math.sqrt(logarithm / visits)

    with Recorder(path, viewpoint="mover", selection="uct", c=0.7, **header) as recorder:
        for _ in range(1500):
            hands = [own[:], chance.sample([x for x in range(12) if x not in own], 4)]
            line, counts, is_new = (), [], False
            while (hand := hands[len(line) % 2]) and not is_new:
                keys = [(*line, card) for card in hand]
                is_new = untried = [key for key in keys if key not in figures]
                line = chance.choice(untried) if untried else max(keys, key=score)
                figures.setdefault(line, [0, 0, 0])
                for key in filter(figures.__contains__, keys):
                    figures[key][2] += 1
                counts.append({key[-1]: figures[key][2] for key in keys if key in figures})
                hand.remove(line[-1])
            cards = [[*line[p::2], *chance.sample(hands[p], len(hands[p]))] for p in (0, 1)]
            lead = sum(1 if a > b else -1 for a, b in zip(*cards, strict=True)) / 4
            nodes = [line[:depth] for depth in range(len(line) + 1)]
            for key in nodes:
                figures[key][0] += 1
                figures[key][1] += lead if len(key) % 2 else -lead
            stats = [figures[key][:2] for key in nodes]
            available = counts if says_available else None
            recorder.record(line, [lead, -lead], stats, available=available)
    return diagnosis_of(path.read_text())


@pytest.mark.parametrize("header", [{}, {"uses": ["hidden_information"]}])
def test_children_that_come_and_go_are_no_finding_and_their_counts_are_asked_for(tmp_path, header):
    findings, report, _ = information_set_search(tmp_path / "trace.jsonl", False, **header)
    assert (findings, report["to_add"]) == ([], "available")


def test_with_availability_counts_selection_is_checked(tmp_path):
    findings, report, _ = information_set_search(tmp_path / "sound.jsonl", True)
    explained, comparisons = report["explained"]
    assert (findings, report["c"], explained) == ([], (0.7, 0.7), comparisons)
    assert "N is how often the child was available." in report["conventions"]
    (finding,), *_ = information_set_search(tmp_path / "faulty.jsonl", True, "own_visits")
    assert "child's visits as N" in finding["message"]


def test_a_move_that_was_taken_must_have_been_available(tmp_path):
    with (
        Recorder(path := tmp_path / "trace.jsonl") as recorder,
        pytest.raises(LabError, match="'a'"),
    ):
        recorder.record(["a"], [1, -1], available=[{"b": 1}])
    line = json.dumps({"path": ["a"], "returns": [1, -1], "available": [{"b": 1}]})
    with pytest.raises(LabError, match="not among those that were available"):
        diagnosis_of(f"{path.read_text()}{line}\n")


def test_a_program_that_counts_in_tens_is_not_accused():
    header, *rest = lines_of(is_unit=True)
    for line in rest:
        line["stats"] = [[10 * visits, 10 * total] for visits, total in line["stats"]]
    findings, report, _ = diagnosis_of(as_text([header, *rest]))
    assert (findings, "divided by 10" in str(report["unchecked"])) == ([], True)


def test_a_finding_does_not_call_a_nodes_holder_its_mover_if_that_is_another():
    trace = lines_of(bug="wins_only", viewpoint="to_play", told={"stats", "movers"})
    assert "not the one that the header names" in only_finding(trace)["message"]
