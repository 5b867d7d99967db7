"""A verdict claims no more than was checked, and its advice breaks no correct program."""

import json
import math
import random

import pytest

from mcts import Recorder, Workspace
from tests.diagnosis.generator import diagnosis_of
from tests.diagnosis.programs import Habits, Program
from tests.diagnosis.small_games import TicTacToe
from tests.exam.student import LATE_CONNECT_FOUR, Student
from tests.support import make_game, run_command
from tests.traces.searches import as_text

GAME = TicTacToe()


class Node:
    def __init__(self, state, move=None, parent=None, visits=0):
        self.state, self.move, self.parent, self.visits = state, move, parent, visits
        self.children, self.value_sum, self.turn = [], 0, state[1]


def recorded(path, holds="mover", *, moves=(), turn=None, fresh=0, habit=None, **header):
    """A UCT that follows the recipe. Its nodes hold the value of the player that `holds` names."""
    chance, state = random.Random(1), GAME.start
    for move in moves:
        state = GAME.after(state, move)
    root = Node((state[0], state[1] if turn is None else turn), visits=fresh)

    def holder(node):
        return {"mover": 1 - node.turn, "to_play": node.turn, "first_player": 0}[holds]

    def score(node):
        sign = 1 if habit == "no_flip" or holder(node) == node.parent.turn else -1
        bonus = math.sqrt(2 * math.log(node.parent.visits) / node.visits)
        return sign * node.value_sum / node.visits + bonus

    header = {"viewpoint": "mover", "selection": "uct", "c": math.sqrt(2)} | header
    with Recorder(path, moves=moves, **header) as recorder:
        for _ in range(500):
            node = root
            while legal := GAME.moves(node.state):
                tried = {child.move: child for child in node.children}
                is_stuck = habit == "one_level" and node is not root
                if len(tried) == len(legal) and not is_stuck:
                    node = max(node.children, key=score)
                    continue
                may_repeat = is_stuck or habit == "random_at_first"
                move = chance.choice([x for x in legal if may_repeat or x not in tried])
                if move not in tried:
                    node.children.append(Node(GAME.after(node.state, move), move, node, fresh))
                node = tried.get(move, node.children[-1])
                if is_stuck or move not in tried:
                    break
            leaf, end = node, node.state
            while legal := GAME.moves(end):
                end = GAME.after(end, chance.choice(legal))
            returns = GAME.returns(end)
            while node:
                node.visits += 1
                node.value_sum += returns[holder(node)]
                node = node.parent
            result = returns if habit == "no_flip" else returns[holder(leaf)]
            recorder.record_leaf(leaf, result, move="move", to_play="turn")
    return diagnosis_of(path.read_text())


@pytest.fixture
def path(tmp_path):
    return tmp_path / "search.jsonl"


@pytest.mark.parametrize("holds", ["to_play", "first_player"])
def test_another_viewpoint_gets_both_readings_and_its_advice_clears_it(path, holds):
    (finding,) = recorded(path, holds).findings
    harmless, faulty = finding["message"].split("\n")
    assert harmless.endswith(f'leave the program as it is, and record with viewpoint="{holds}".')
    assert faulty.startswith("Otherwise: ")
    findings, report, _ = recorded(path, holds, viewpoint=holds)
    assert (findings, report["missing"]) == ([], ["Rollout results"])


@pytest.mark.parametrize("holds", ["to_play", "first_player"])
def test_the_games_rules_decide_between_the_readings(path, holds):
    assert recorded(path, holds, game="tic_tac_toe").findings == []
    with pytest.warns(UserWarning, match=f'viewpoint="{holds}"'):
        shown = Workspace.load(path)
    recorded(path, holds, game="tic_tac_toe", viewpoint=holds)
    assert shown.tree() == Workspace.load(path).tree()


def test_a_missing_flip_is_found_below_the_root_though_visits_start_at_one(path):
    (finding,) = recorded(path, "first_player", habit="no_flip", fresh=1).findings
    assert (finding["kind"], "two readings" in finding["message"]) == ("sign_not_flipped", False)
    assert finding["node"] > 9  # the root's nine children rightly hold the first player's value


def test_choosing_at_random_until_every_move_is_tried_is_sound(path):
    findings, report, _ = recorded(path, habit="random_at_first", game="tic_tac_toe")
    assert (findings, "Until all of a node's moves are tried" in str(report)) == ([], True)


def test_a_selection_that_descends_one_level_never_deepens(path):
    assert [x["kind"] for x in recorded(path, habit="one_level").findings] == ["tree_never_deepens"]


def test_a_search_for_the_wrong_player_is_told_so(path):
    (finding,) = recorded(path, moves=[0, 4], turn=1, game="tic_tac_toe").findings
    assert finding["message"].startswith("The search is of the opponent's move")


@pytest.mark.parametrize(
    ("bug", "advice"),
    [
        (None, None),
        ("wrong_player", "pass the turn before the rollout starts."),
        ("from_parent", "start the rollout after the new node's move."),
        ("from_root", "start the rollout from the leaf's own position."),
    ],
)
def test_a_rollout_that_starts_wrongly_is_told_where_it_starts(bug, advice):
    """The exam cannot see the first two in tic-tac-toe."""
    findings = diagnosis_of(as_text(Student("tic_tac_toe", 500, bug).trace())).findings
    assert [each["message"].rpartition(": ")[2] for each in findings] == [advice] * bool(bug)


@pytest.mark.parametrize(
    ("moves", "bug", "kinds", "missing"),
    [
        ([], None, [], ["Where rollouts start"]),
        ([], "from_parent", [], ["Where rollouts start"]),
        (LATE_CONNECT_FOUR, None, [], []),
        (LATE_CONNECT_FOUR, "from_parent", ["rollout_mismatch"], []),
    ],
)
def test_a_start_that_the_results_cannot_show_is_not_checked_and_shows_late_in_the_game(
    moves, bug, kinds, missing
):
    """In Connect Four's opening, one move hardly changes who wins a random game."""
    findings, report, _ = diagnosis_of(as_text(Student("connect_four", 400, bug).trace(moves)))
    assert [each["kind"] for each in findings] == kinds
    assert report["missing"] == ["Visit counts", "Value sums", *missing]


def test_rollouts_whose_sign_cannot_be_told_are_not_checked(path):
    """On a large empty board, either player wins about half of the random games."""
    workspace = Workspace("gomoku", seed=1)
    workspace.iterate(60)
    workspace.save_trace(path)
    findings, report, _ = diagnosis_of(path.read_text())
    why = {each["what"]: each["why"] for each in report["unchecked"]}
    assert (findings, why["Rollout results"]) == ([], "There are too few to tell.")


def test_in_othello_the_other_player_has_moves_of_their_own():
    game = make_game("othello")
    other = game.with_other_to_play(game.start())
    assert sorted(game.names(other, game.legal_actions(other))) == ["c5", "d6", "e3", "f4"]


def test_a_formula_that_passes_over_most_comparisons_is_no_check():
    """Three moves end the game, and are chosen by no formula."""
    header = {"format": "mcts-trace", "version": 1, "players": 1, "selection": "uct", "c": 1}
    chance, visits, lines = random.Random(1), [0, 0, 0], []
    for count in range(1, 200):
        visits[move := chance.randrange(3)] += 1
        stats = [
            [count, 50 * visits[1] + 100 * visits[2]],
            [visits[move], 50 * move * visits[move]],
        ]
        lines.append({"path": [move], "returns": [50 * move], "stats": stats, "terminal": True})
    findings, report, _ = diagnosis_of(as_text([header, *lines]))
    assert (findings, report["formula"], report["missing"][0]) == ([], None, "Selection")
    assert "A formula explains only 0 of 39" in str(report["unchecked"])


def test_the_report_counts_the_comparisons_that_its_formula_explains():
    text = Program(Habits(game="heap"), 1).text()
    paths = [json.loads(line)["path"] for line in text.splitlines()[1:]]
    choices = sum(len(each) - 1 for each in paths)  # at least, each with one or two rivals
    explained, comparisons = diagnosis_of(text).report["explained"]
    assert choices <= explained == comparisons <= 2 * (choices + len(paths))


@pytest.mark.parametrize(
    ("technique", "bug", "check"),
    [
        ("other_values", "random", "Selection"),
        ("batches", "random", "Selection"),
        ("untried_moves", "first_child", "Untried moves"),
        ("solver", "flat", "Depth"),
        ("estimates", "wrong_view", "Rollout results"),
    ],
)
def test_a_technique_in_the_header_turns_its_finding_into_a_check_not_made(technique, bug, check):
    habits = Habits(bug=bug, told=frozenset({"stats", "game"}))
    header, *lines = map(json.loads, Program(habits, 1).text().splitlines())
    assert diagnosis_of(as_text([header, *lines])).findings
    findings, report, _ = diagnosis_of(as_text([header | {"uses": [technique]}, *lines]))
    assert (findings, check in [each["what"] for each in report["unchecked"]]) == ([], True)


@pytest.mark.parametrize("finished", ["plain", "solver"])
def test_a_declared_solver_does_not_excuse_a_wrong_formula(finished):
    habits = Habits(bug="no_log", finished=finished)
    header, *lines = map(json.loads, Program(habits, 1).text().splitlines())
    (finding,) = diagnosis_of(as_text([header | {"uses": ["solver"]}, *lines])).findings
    assert "The logarithm is missing" in finding["message"]


def test_no_findings_comes_with_what_was_not_checked_and_the_one_thing_to_add(path):
    recorded(path)
    checked, unchecked, add, exam, _, verdict = run_command("check", path).output.splitlines()
    assert ("selection" in checked, "rollout results" in unchecked) == (True, True)
    assert add == 'Add "game" to the trace, to check: legal moves, rollout results.'
    assert "mcts-lab exam" in exam
    assert verdict == "No findings in 500 iterations. That says nothing of: rollout results."
    recorded(path, game="tic_tac_toe")
    assert run_command("check", path).output.endswith("\nNo findings in 500 iterations.\n")


def test_a_long_label_is_named_by_the_part_that_tells_it_apart():
    def board(cell):
        return str({each: ".x"[each == cell] for each in range(40)})

    header = {"format": "mcts-trace", "version": 1, "players": 1, "value_range": "unit"}
    lines = [{"path": [board(cell)], "returns": [1 + (cell == 25)]} for cell in range(40)]
    lines[25]["terminal"] = False
    (finding,) = diagnosis_of(as_text([header, *lines, *[lines[25]] * 30])).findings[1:]
    assert "25: 'x'" in finding["message"]
    assert len(finding["message"]) < 250
