"""Other programs in the arena, seconds per move, the ladder, and where a game was lost."""

import random
import re
import shlex
import sys
from types import SimpleNamespace

import pytest

from mcts import LabError, arena
from mcts.learn import playing
from mcts.learn.contests import Result
from mcts.learn.ladder import strength_from
from mcts.learn.post_mortem import losing_move
from mcts.learn.scores import score_of
from mcts.learn.sources import Source
from mcts.search.search import Search
from mcts.search.settings import Settings
from tests.opening import opened
from tests.programs.test_speaking import NIM, command


@pytest.fixture
def program(tmp_path):
    def write(line):
        (file := tmp_path / "bot.py").write_text(NIM.format(line))
        return shlex.join([sys.executable, str(file)])

    return write


def test_a_perfect_program_wins_every_game_that_it_starts(program):
    perfect = {"command": program("print(move, flush=True)")}
    (score,) = arena("nim", perfect, perfect, games=4, opening=0, workers=2)
    assert (score["wins"], score["losses"]) == (2, 2)
    (score,) = arena("nim", {"iterations": 1}, perfect, games=10, opening=0, workers=1)
    assert score["wins"] == 0


def test_a_programs_budget_goes_into_its_command_and_can_be_swept(program):
    bot = program("print(move if sys.argv[1] == '500' else 1, flush=True)") + " {iterations}"
    scores = arena(
        "nim", {"command": bot}, {}, games=2, opening=0, sweep={"iterations": [5, 500]}, workers=1
    )
    assert (scores[0]["wins"], scores[1]["wins"] > 0) == (0, True)


@pytest.mark.parametrize(
    ("side", "words"),
    [
        ({"command": "bot", "iterations": 5}, "put {iterations} in its command"),
        ({"command": "bot {seconds}"}, "give that side its seconds"),
        ({"command": "bot", "c": 2}, "a.c"),
        ({"command": "bot", "protocol": "gtp", "seconds": 0.5}, "whole seconds"),
        ({"seconds": 1, "iterations": 5}, "give one of them"),
    ],
)
def test_a_setting_that_would_do_nothing_is_refused(side, words):
    with pytest.raises(LabError) as refusal:
        arena("nim", side, {}, games=2, workers=1)
    assert words in refusal.value.message


def test_a_crash_ends_the_match_with_its_position_and_error_output(program):
    result = command("arena", "nim", "--b-command", program("1 // 0"), "--games", 2)
    assert (result.exit_code, "Side b's program was given the moves [" in result.output) == (
        2,
        True,
    )
    assert "ZeroDivisionError" in result.output


def test_a_search_by_seconds_stops_when_they_are_spent(monkeypatch):
    """By a clock on which an iteration takes a millisecond."""
    game = Source("connect_four").rules()
    search = Search(game, game.start(), Settings())
    monkeypatch.setattr(playing, "time", SimpleNamespace(monotonic=lambda: search.iterations / 1e3))
    playing.play_together([(each for each in [playing.Request(search, 10**8, None, 2)])])
    assert 2000 <= search.iterations <= 2002


def test_a_side_with_seconds_plays():
    (score,) = arena("connect_four", {"seconds": 0.02}, {"iterations": 1}, games=2, workers=1)
    assert score["wins"] == 2


def test_the_losing_move_is_the_last_that_gave_up_a_draw():
    """After a1, only b2 holds for O. It plays c3, and X forks with c1."""
    game = Source("tic_tac_toe").rules()
    assert losing_move(game, Result(-1, 1, 1, [0, 8, 2, 1, 6, 3, 4])) == (1, True)
    assert losing_move(game, Result(-1, 1, 1, [0, 8, 2, 1, 6, 3, 4]), opening=2) is None


@pytest.mark.slow
def test_in_a_game_too_large_to_solve_it_is_the_move_that_lost_the_most():
    """Black has four in a row from a1, and White's fourth move does not block them."""
    game = Source("gomoku", {"size": 7}).rules()
    assert losing_move(game, Result(-1, 1, 1, [0, 48, 1, 34, 2, 42, 3, 28, 4])) == (7, False)


@pytest.mark.parametrize(("own", "other"), ["ab", "ba"])
def test_a_lost_game_opens_at_the_move_that_lost_it(program, tmp_path, own, other):
    flags = f"--params chips=11 --games 2 --opening 0 -{other} iterations=5000 --workers 1"
    output = command(
        "arena", "nim", f"--{own}-command", program("print(1, flush=True)"), *flags.split()
    ).output
    assert f"Side {own} lost a game with move 1, -1, by exact analysis:" in output
    summary = opened(re.search("mcts-lab open.*--at.*", output)[0], tmp_path)
    assert (summary["params"]["chips"], summary["shown"], summary["ply"] > 3) == (11, "0", True)


def rung(iterations, wins, draws, losses):
    return score_of(wins + draws + losses, wins, draws) | {"value": iterations}


def test_the_ladders_interval_holds_the_true_strength_of_simulated_players():
    chance, held = random.Random(1), 0
    for _ in range(100):
        truth, steepness, scores = chance.uniform(5, 11), chance.uniform(0.4, 1), []
        for level in range(2, 15):
            share = 1 / (1 + 2.718 ** (steepness * (level - truth)))
            wins = sum(chance.random() < share for _ in range(16))
            scores.append(rung(2**level, wins, 0, 16 - wins))
        _, low, high = strength_from(scores)
        held += low < 2**truth < high < 6 * low
    assert held >= 88


def test_a_player_that_draws_with_every_strong_opponent_gets_no_upper_limit():
    strength = strength_from([rung(16, 6, 2, 0), rung(512, 0, 8, 0), rung(8192, 0, 8, 0)])
    assert (strength.low > 16, strength.high) == (True, None)


@pytest.mark.slow
def test_the_ladder_finds_a_plain_ucts_own_iterations():
    flags = "--ladder -a iterations=500,reuse=false --games 160 --workers 1"
    verdict = command("arena", "connect_four", *flags.split()).output.splitlines()[-1]
    assert verdict.startswith("Side a plays like a sound UCT with about")
    low, high = (int(each.replace(",", "")) for each in re.findall(r"[\d,]+", verdict)[-2:])
    assert 125 < low < 500 < high < 2000
