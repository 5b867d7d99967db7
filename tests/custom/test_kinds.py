"""Classes that were written for another library, or for none."""

import runpy
import textwrap

import numpy as np
import pytest

from examples.chess_board import Chess
from mcts import LabError, Workspace
from tests.support import run_command


class Heap:
    """For alpha-zero-general. Take 1 or 2 from 7; the last chip wins."""

    def getInitBoard(self):  # noqa: N802
        return np.array([7])

    def getValidMoves(self, board, player):  # noqa: N802
        return [1, int(board[0] > 1)]

    def getNextState(self, board, player, action):  # noqa: N802
        board -= action + 1
        return board, -player

    def getGameEnded(self, board, player):  # noqa: N802
        return 0 if board[0] else -1

    def getCanonicalForm(self, board, player):  # noqa: N802
        return board


class Bones:
    """For easyAI. Take 1 to 3 from 7; the last bone loses. It remembers its last answer."""

    def __init__(self, players):
        self.pile, self.current_player, self.moves = 7, 1, []

    def possible_moves(self):
        self.moves = [[take] for take in range(1, min(3, self.pile) + 1)]
        return self.moves

    def make_move(self, move):
        self.pile -= move[0]

    def win(self):
        return self.pile == 0

    def is_over(self):
        return self.win()


STICKS = """
class Sticks:
    def __init__(self): self.left, self.player = 10, 1
    def get_legal_moves(self): return list(range(1, min(3, self.left) + 1))
    def make_move(self, move): self.left, self.player = self.left - move, 3 - self.player
    def is_game_over(self): return self.left == 0
    def get_winner(self): return 3 - self.player if self.left == 0 else None
"""
ONE_MOVE = """
import copy, random

class Game:
    players = 1
    def start(self): return None
    def legal_actions(self, state): return [0, 1]
    def next_state(self, state, action): return action / 2
    def to_play(self, state): return 0
    def returns(self, state): return None if state is None else [state]
"""


def winning_moves(game):
    return [move["label"] for move in Workspace(game).truth()["moves"] if move["value"] == 1]


@pytest.mark.parametrize(("game", "label"), [(Heap, "0"), (Bones, "(2)")])
def test_another_librarys_game_has_its_true_values(game, label):
    assert winning_moves(game) == [label]


def test_the_template_that_check_prints_can_be_filled_in(tmp_path):
    (path := tmp_path / "sticks.py").write_text(STICKS)
    result = run_command("check", path)
    assert result.exit_code == 2
    template = result.output[result.output.index("class ForLab") :]
    for part in (
        "Sticks()",
        "self.game.get_legal_moves()",
        "self.game.make_move(action)",
        "self.game.player - 1",
        "{1: [1, -1], 2: [-1, 1], None: None}[self.game.get_winner()]",
    ):
        template = template.replace("...", part, 1)
    path.write_text(STICKS + template)
    assert run_command("check", path).exit_code == 0
    assert winning_moves(runpy.run_path(path)["ForLab"]) == ["2"]


def test_a_class_with_names_of_its_own_is_never_searched_on_a_guess(tmp_path):
    (path := tmp_path / "sticks.py").write_text(STICKS)
    with pytest.raises(LabError, match="fill it in"):
        Workspace(runpy.run_path(path)["Sticks"])


@pytest.mark.parametrize(
    ("methods", "words"),
    [
        (
            "def legal_actions(self, state): return [random.random()]",
            ["legal_actions", "sample_action"],
        ),
        ("def next_state(self, state, action): return random.random()", ["next_state", "sample"]),
        (
            "def start(self): return random.Random(2)\n"
            "def next_state(self, state, action): return copy.deepcopy(state).random()\n"
            "def returns(self, state): return [state] if isinstance(state, float) else None",
            ["generator", "sample"],
        ),
    ],
)
def test_check_blames_the_method_that_draws(tmp_path, methods, words):
    (path := tmp_path / "mine.py").write_text(ONE_MOVE + textwrap.indent(methods, "    "))
    result = run_command("check", path)
    assert result.exit_code == 1
    assert [word for word in words if word not in result.output] == []
    assert "start varies" not in result.output


@pytest.mark.slow
def test_the_chess_example_finds_a_mate_in_one():
    class BackRank(Chess):
        def __init__(self):
            super().__init__("6k1/5ppp/8/8/8/8/8/R3K3 w - - 0 1")

    workspace = Workspace(BackRank, search={"solver": True}, seed=1)
    workspace.iterate(20)
    assert workspace.apply_move(workspace.best_move()["action"])["line"][0]["label"] == "Ra8#"


def test_an_openspiel_game_may_pass_its_declared_range():
    pytest.importorskip("pyspiel")
    assert Workspace("openspiel:2048(max_tile=32)", seed=1).iterate(150)["iterations"] == 150
