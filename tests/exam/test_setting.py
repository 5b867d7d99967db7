"""Papers that are made for any game."""

import json
import random
from functools import cache

import pytest

from examples.dots_and_boxes import DotsAndBoxes
from examples.ultimate_tic_tac_toe import UltimateTicTacToe
from mcts.exam.setting import making
from mcts.exam.setting.finding import along_a_game
from mcts.learn.sources import Source
from tests.opening import opened
from tests.programs.test_speaking import command
from tests.servers import ROOT

pytestmark = pytest.mark.slow
PILE = """
class Pile:
    def start(self): return {chips}, 0
    def legal_actions(self, state): return [n for n in (1, 2, 3, 4) if n <= state[0]]
    def next_state(self, state, take): return state[0] - take, 1 - state[1]
    def to_play(self, state): return state[1]
    def returns(self, state): return None if state[0] else [state[1], 1 - state[1]]
"""


@pytest.fixture(autouse=True)
def own_papers(tmp_path, monkeypatch):
    monkeypatch.setattr(making.platformdirs, "user_cache_path", lambda _: tmp_path / "cache")


@pytest.fixture
def examine(tmp_path):
    def run(source, *flags):
        (file := tmp_path / "mine.py").write_text(source)
        result = command("exam", file, "--json", "--workers", 1, *flags)
        return json.loads(result.stdout) | {"is_new": "Making" in result.stderr}

    return run


def solved(rules):
    @cache
    def value(state):
        """For the first player."""
        if returns := rules.returns(state):
            return returns[0]
        values = [value(rules.next_state(state, each)) for each in rules.legal_actions(state)]
        return min(values) if rules.to_play(state) else max(values)

    return value


def test_the_right_moves_are_minimaxs_in_a_game_with_extra_turns():
    game, rules = Source(DotsAndBoxes).rules(), DotsAndBoxes()
    value, found = solved(rules), [x for key in range(30) for x in along_a_game(game, key)]
    for each in found:
        state = game.states_along(game.start(), each.moves)[-1]
        values = {x: value(game.own_state(game.after(state, x))) for x in each.legal}
        best = (min if each.side else max)(values.values())
        assert each.side == rules.to_play(game.own_state(state))
        best_moves = [action for action in values if values[action] == best]
        assert best_moves == each.right if each.is_solved else set(best_moves) & set(each.right)
    assert sum(each.is_solved for each in found) > 20


def test_in_a_game_too_large_to_solve_each_wrong_move_loses_by_force():
    game = Source("gomoku", {"size": 7}).rules()

    def can_win(state):
        ends = (game.returns(game.after(state, each)) for each in game.legal_actions(state))
        return any(end and end[0] != 0 for end in ends)

    found = [x for key in range(12) for x in along_a_game(game, key)]
    blocks = [each for each in found if each.kind == "block" and not each.is_solved]
    for each in blocks:
        state = game.states_along(game.start(), each.moves)[-1]
        assert each.right == [x for x in each.legal if not can_win(game.after(state, x))]
    assert len(blocks) > 5


def test_a_paper_is_made_once_and_tells_a_sound_search_from_a_faulty_one(examine, tmp_path):
    source = f"""import sys
sys.path.insert(0, {str(ROOT)!r})
from tests.exam import student
class Marks(student.TicTacToe):
    start = (0,) * 16, 1, 0
    through = [[line for line in student.lines(4, 4, 3) if cell in line] for cell in range(16)]
    def moves(self, state): return [] if state[2] else [x for x in range(16) if not state[0][x]]
student.GAMES["marks"] = Marks()
choose = student.Student("marks", 400, BUG).choose
"""
    flags = "--game", "gomoku", "--params", "size=4,connect=3"
    sound, faulty = (examine(source.replace("BUG", bug), *flags) for bug in ("None", "'no_flip'"))
    assert (sound["passed"], sound["is_new"], sound["match"]) == (True, True, None)
    assert (faulty["verdict"], faulty["is_new"]) == ("faulty", False)
    failure = faulty["failures"][0]
    summary = opened(failure["command"], tmp_path)
    assert (summary["params"]["size"], summary["ply"]) == (4, len(failure["moves"]))


def test_a_class_with_too_few_known_answers_is_judged_by_a_match(examine, tmp_path, monkeypatch):
    monkeypatch.setattr(making, "LEAST_POSITIONS", 13)
    (game := tmp_path / "pile.py").write_text(PILE.format(chips=13))
    perfect = examine("def choose(moves): return (13 - sum(moves)) % 5 or 1", "--game", game)
    assert (perfect["passed"], perfect["match"]["games"] >= 30) == (True, True)
    poor = examine("def choose(moves): return 1", "--game", game)
    assert (poor["passed"], poor["is_new"]) == (False, False)
    assert opened(poor["failures"][0]["command"], tmp_path)["game"] == "pile"


def test_ultimate_tic_tac_toe_plays_as_openspiels_does():
    """Where a player may choose the board, OpenSpiel makes that a move of its own."""
    pyspiel, rules = pytest.importorskip("pyspiel"), UltimateTicTacToe()
    for seed in range(50):
        chance, ours = random.Random(seed), rules.start()
        theirs = pyspiel.load_game("ultimate_tic_tac_toe").new_initial_state()
        while rules.returns(ours) is None:
            legal = rules.legal_actions(ours)
            board, cell = divmod(action := chance.choice(legal), 9)
            if ours.sent_to is None:
                assert theirs.legal_actions() == sorted({each // 9 for each in legal})
                theirs.apply_action(board)
            assert theirs.legal_actions() == [each % 9 for each in legal if each // 9 == board]
            theirs.apply_action(cell)
            ours = rules.next_state(ours, action)
        assert (theirs.is_terminal(), theirs.returns()) == (True, rules.returns(ours))
