"""`mcts-lab exam`. benchmarks/exam.py runs each kind of program with many seeds."""

import json
from functools import cache

import pytest

from mcts.exam.grading import grade
from mcts.exam.paper import GAMES, shipped_paper
from mcts.exam.sitting import Answer, Sitting
from tests.exam.student import GAMES as RULES
from tests.exam.student import Student
from tests.opening import opened
from tests.support import run_command, thorough

PERFECT_NIM = "def choose(moves):\n    return (15 - sum(moves)) % 4 or 1\n"


def graded(answer_to, game="tic_tac_toe"):
    paper = shipped_paper(game)
    return grade(Sitting([Answer(each, answer_to(each)) for each in paper.as_asked()], []), paper)


@pytest.fixture
def examine(tmp_path):
    def run(source, *flags, game="nim"):
        (tmp_path / "mine.py").write_text(source)
        return run_command("exam", tmp_path / "mine.py", "--game", game, *flags)

    return run


@cache
def value(game, state, depth):
    """For the player who has just moved, as far as `depth` more moves show."""
    moves = RULES[game].moves(state)
    if not (moves and depth):
        return abs(state[2])
    return -max(value(game, RULES[game].play(state, move), depth - 1) for move in moves)


@pytest.mark.parametrize("game", GAMES)
def test_the_answers_that_plain_minimax_can_reach_follow_from_the_rules(game):
    """Connect Four's deeper positions are too deep for this; their answers are a solver's."""
    rules, depths = RULES[game], {"win": 0, "block": 1, "fork": 2}
    for each in shipped_paper(game).questions:
        state = rules.start
        for move in each.moves:
            state = rules.play(state, move)
        assert each.legal == rules.moves(state)
        for depth in [depths.get(each.kind), None if game == "connect_four" else 15]:
            if depth is not None:
                values = {x: value(game, rules.play(state, x), depth) for x in each.legal}
                assert each.right == [x for x in values if values[x] == max(values.values())]


@pytest.mark.parametrize(("game", "places"), [("tic_tac_toe", 9), ("connect_four", 7)])
def test_each_side_must_win_and_block_in_every_place(game, places):
    found = {(each.kind, each.side, *each.right) for each in shipped_paper(game).questions}
    wanted = {(k, s, place) for k in ("win", "block") for s in (0, 1) for place in range(places)}
    assert wanted <= found
    assert len({each[:2] for each in found}) == 10


@pytest.mark.slow
@pytest.mark.parametrize(
    ("iterations", "bug", "habits", "expected"),
    [
        (200, None, {"unit": True, "by_mean": True}, "sound"),
        (25, None, {}, "weak"),
        (200, "no_flip", {}, "never_blocks"),
        (200, "flip_by_depth", {}, "misses_wins"),
        (200, "second_inverted", {}, "one_side"),
        (200, "last_untried", {}, "untried_moves"),
        (200, "other_players_result", {}, "rollouts"),
        (50, "always_from_root", {}, "chance"),
        (50, "inverted", {}, "inverted"),
        (50, "only_first", {}, "one_move"),
        (500, "draw_is_loss", {}, "unclear"),
        (200, "draw_is_firsts", {}, "unclear"),
        pytest.param(200, None, {"reseeds": 1}, "sound", marks=thorough),
    ],
)
def test_each_program_gets_its_pattern(iterations, bug, habits, expected):
    student = Student("tic_tac_toe", iterations, bug, 1, **habits)
    assert graded(lambda question: student.choose(question.moves)).pattern == expected


def test_three_missed_wins_in_one_fail_an_otherwise_perfect_player():
    missed = [each for each in shipped_paper("tic_tac_toe").questions if each.kind == "win"][:15:5]
    found = graded(lambda x: min(set(x.legal) - set(x.right)) if x in missed else x.right[0])
    assert (found.pattern, "its own rules" in found.message) == ("misses_wins", True)


def test_a_player_that_is_perfect_as_one_side_may_not_miss_much_as_the_other():
    """Nine misses in the first player's quiet positions pass, if the second's are missed too."""

    def pattern(missed_by_side):
        quiet = [each for each in shipped_paper("tic_tac_toe").as_asked() if each.kind == "quiet"]
        own = ([each for each in quiet if each.side == side] for side in (0, 1))
        missed = [
            x
            for each, count in zip(own, missed_by_side, strict=True)
            for x in each[:: len(each) // count][:count]
        ]

        def answer_to(question):
            if question not in missed:
                return question.right[0]
            missed.remove(question)
            return min(set(question.legal) - set(question.right))

        return graded(answer_to).pattern

    assert (pattern([9, 1]), pattern([9, 25])) == ("lopsided", "sound")


def test_a_search_that_never_tries_its_first_move_is_not_told_to_flip_a_sign():
    student = Student("nim", 200, "first_untried")
    assert graded(lambda each: student.choose(each.moves), "nim").pattern == "untried_moves"


def test_a_move_that_is_never_played_is_named():
    found = graded(lambda each: next(x for x in [*each.right, *each.legal] if x != 5))
    assert "right move is action 5" in found.message


def test_a_perfect_player_passes_beside_its_own_mcts_module_whatever_it_prints(examine, tmp_path):
    (tmp_path / "mcts.py").write_text(f"print('loaded')\n{PERFECT_NIM}")
    source = "import mcts, numpy\ndef choose(moves):\n    print(moves)\n"
    result = examine(source + "    return numpy.int64(mcts.choose(moves))\n", "--json")
    report = json.loads(result.output)
    assert (result.exit_code, report["passed"], report["failures"]) == (0, True, [])
    assert report["right"] == report["asked"] == sum(each["asked"] for each in report["scores"])


def test_a_pass_says_how_to_check_what_play_cannot_show(examine):
    assert 'game="nim", and run `mcts-lab check`' in " ".join(examine(PERFECT_NIM).output.split())


def test_a_failed_position_has_its_board_and_a_command_that_opens_it(examine, tmp_path):
    source = "def choose(moves):\n    return min(set(range(9)) - set(moves))\n"
    text, report = (examine(source, *flags, game="tic_tac_toe") for flags in ([], ["--json"]))
    failure = json.loads(report.output)["failures"][0]
    cells = failure["board"].split()[:9]
    assert [cells[move] for move in failure["moves"]] == list("XOXOXOXOX"[: len(failure["moves"])])
    assert (text.exit_code, failure["command"] in text.output) == (1, True)
    assert "sound UCT" in text.output
    line = opened(failure["command"], tmp_path)["line"]
    assert [each["action"] for each in line] == failure["moves"]


@pytest.mark.parametrize(
    ("line", "words", "goes_on"),
    [
        ("return 1 // 0", "by zero, in mine.py, line 3", True),
        ("return 4", "returned 4, which is not legal; the moves are 1, 2, 3", True),
        ("return (0, 1)", "returned (0, 1), which is not an action's number", True),
        ("input()", "raised EOFError", True),
        ("while True: pass", "did not finish in 0.5 seconds, in mine.py, line 3", False),
        ("__import__('os')._exit(7)", "ended its process, with exit code 7", False),
    ],
)
def test_a_crash_an_illegal_move_or_a_hang_comes_with_its_position(examine, line, words, goes_on):
    source = PERFECT_NIM.replace("\n", f"\n    if sum(moves) == 10:\n        {line}\n", 1)
    result = examine(source, "--json", "--seconds", 0.5)
    report = json.loads(result.output)
    failure = report["failures"][0]
    assert (result.exit_code, report["pattern"], failure["board"]) == (1, "error", "5 chips")
    assert words in failure["problem"]
    assert (report["asked"] == len(shipped_paper("nim").as_asked())) == goes_on


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("def choose(moves:", "SyntaxError"),
        ("x = 1\nimport nowhere", "No module named 'nowhere', in mine.py, line 2"),
        ("def pick(moves): pass", "defines no function choose(moves)"),
    ],
)
def test_a_broken_file_is_refused(examine, source, words):
    result = examine(source)
    assert (result.exit_code, words in result.output) == (2, True)
