"""Classes written for well-known MCTS programs, and PettingZoo's environments.

Most are Nim with five chips: take 1 or 2, and the last chip wins. Only taking 2 wins.
"""

import warnings

import pytest
from pettingzoo.classic.rps import rps
from pettingzoo.classic.tictactoe import tictactoe

from mcts import LabError, Workspace
from mcts.custom.loading import load_classes
from tests.servers import ROOT
from tests.support import run_command

NODE = """
from typing import NamedTuple

class Node(NamedTuple):
    chips: int
    is_first: bool
    def find_children(self):
        return {Node(self.chips - n, not self.is_first) for n in (1, 2) if n <= self.chips}
    def find_random_child(self): return max(self.find_children())
    def is_terminal(self): return self.chips == 0
    def reward(self): return 0
"""
NEW_NODE = "def new_node():\n    return Node(5, True)\ndef play():\n    raise SystemExit\n"
MCTS_AI = """
import copy

class Blank:
    def Clone(self): return Blank()
    def DoMove(self, move): pass
    def GetMoves(self): "All moves."
    def GetResult(self, player): "From 0 to 1."

class Nim:
    chips, playerJustMoved = 5, 2
    def Clone(self): return copy.copy(self)
    def DoMove(self, move):
        self.chips, self.playerJustMoved = self.chips - move, 2 if self.playerJustMoved == 1 else 1
    def GetMoves(self): return [n for n in (1, 2) if n <= self.chips]
    def GetResult(self, player): return float(player == self.playerJustMoved)
"""
TUTORIAL = """
class Nim:
    def __init__(self): self.chips, self.next_to_move = 5, 1
    def get_legal_actions(self): return [[n] for n in (1, 2) if n <= self.chips]
    def is_game_over(self): return self.chips == 0
    def move(self, action):
        self.chips, self.next_to_move = self.chips - action[0], -self.next_to_move
    def game_result(self): return -self.next_to_move
"""
PYPI = """
class Nim:
    def __init__(self, chips=5, side=1): self.chips, self.side = chips, side
    def getCurrentPlayer(self): return self.side
    def getPossibleActions(self): return [n for n in (1, 2) if n <= self.chips]
    def takeAction(self, action): return Nim(self.chips - action, -self.side)
    def isTerminal(self): return self.chips == 0
    def getReward(self): return -self.side
"""
LOSER = TUTORIAL.replace("return -self.next_to_move", "return -1")
MISREAD = "cannot confirm whose result it is"


@pytest.fixture
def opened(tmp_path):
    def open_file(code):
        (path := tmp_path / "chips.py").write_text(code)
        with warnings.catch_warnings(action="ignore"):
            [game] = load_classes(str(path))
            return Workspace(game)

    return open_file


def values_of(workspace):
    return {move["label"]: move["value"] for move in workspace.truth()["moves"]}


@pytest.mark.parametrize(
    ("code", "one", "two"),
    [
        (NODE + NEW_NODE, "chips=4", "chips=3"),
        (NODE + "start = Node(5, False)", "chips=4", "chips=3"),
        (
            NODE.replace("return 0", "return 1\n    viewpoint = 'mover'") + NEW_NODE,
            "chips=4",
            "chips=3",
        ),
        (MCTS_AI, "1", "2"),
        (MCTS_AI.replace("5, 2", "5, None"), "1", "2"),
        (
            MCTS_AI.replace(
                "float(player == self.playerJustMoved)",
                "1 if player == self.playerJustMoved else -1",
            ),
            "1",
            "2",
        ),
        (TUTORIAL, "[1]", "[2]"),
        (TUTORIAL.replace("5, 1", "5, -1").replace("def move", "def perform_action"), "[1]", "[2]"),
        (TUTORIAL.replace("-self.next_to_move", "3 - self.next_to_move"), "[1]", "[2]"),
        (
            TUTORIAL.replace("    def game_result", "    @property\n    def game_result"),
            "[1]",
            "[2]",
        ),
        (LOSER + "    viewpoint = 'to_play'", "[1]", "[2]"),
        (PYPI, "1", "2"),
        (PYPI + "start = Nim(5, -1)", "1", "2"),
    ],
    ids=range(13),
)
def test_a_class_is_searched_as_it_is_with_no_warning(code, one, two, opened):
    workspace = opened(code)
    assert values_of(workspace) == {one: -1, two: 1}
    assert workspace.iterate(200)["warnings"] == []
    assert workspace.best_move()["children"][0]["label"] == two


@pytest.mark.parametrize(
    ("code", "words"),
    [
        (NODE.replace("return 0", "return 1") + NEW_NODE, MISREAD),
        (NODE.replace("not self.is_first", "True") + NEW_NODE, "For a puzzle, give it players = 1"),
        (TUTORIAL.replace("return -self.next_to_move", "return self.next_to_move"), MISREAD),
        (TUTORIAL.replace("next_to_move", "side"), "Two players take turns"),
        (PYPI.replace("return -self.side", "return -1"), MISREAD),
        (PYPI.replace("getCurrentPlayer", "whose_turn"), "searched as a puzzle for one"),
        (PYPI + "    def heuristic(self): return 0", "which this search does not use"),
    ],
    ids=range(7),
)
def test_a_reading_that_cannot_be_confirmed_is_stated(code, words, opened):
    [warning] = opened(code).summary()["warnings"]
    assert words in warning


@pytest.mark.parametrize(
    ("code", "words"),
    [
        (NODE, r"start = Node\(chips=..., is_first=...\)"),
        (NODE.replace("return 0", "return -1") + NEW_NODE, "reward gave -1"),
        (LOSER, "no telling whose result game_result gives"),
        (LOSER + "    viewpoint = 'me'", "should be first_player"),
        (MCTS_AI.replace("playerJustMoved", "last"), "no playerJustMoved"),
        ("from mcts.base import State" + PYPI, "another library called mcts"),
    ],
    ids=range(6),
)
def test_what_cannot_be_told_is_refused(code, words, opened):
    with pytest.raises(LabError, match=words):
        opened(code).step()


def test_a_puzzle_keeps_its_own_result(opened):
    puzzle = NODE.replace("return 0", "return 7 * self.is_first\n    players = 1") + NEW_NODE
    assert values_of(opened(puzzle)) == {"chips=4": 7, "chips=3": 7}


def test_its_own_policy_and_heuristic_take_the_object_as_self(opened):
    knowing = (
        "    def rollout_action(self, rng): return [self.chips % 3 or 1]\n"
        "    def heuristic(self): return 1 if self.chips % 3 else -1\n"
    )
    workspace = opened(TUTORIAL + knowing)
    workspace.reset(search={"rollout_policy": "own", "rollout_depth": 1}, iterations=2)
    means = {child["label"]: child["mean"] for child in workspace.best_move()["children"]}
    assert means == {"[1]": -1, "[2]": 1}


def test_a_wrapper_beside_such_a_class_stays_the_only_game(opened):
    wrapper = (ROOT / "examples" / "dots_and_boxes.py").read_text()
    assert opened(wrapper + PYPI).summary()["title"] == "Dots and Boxes"


def test_check_says_whose_result_it_takes(tmp_path):
    (path := tmp_path / "chips.py").write_text(PYPI)
    result = run_command("check", path)
    assert "getReward is taken to be for the player whose getCurrentPlayer is 1" in result.output
    assert result.exit_code == 0


@pytest.mark.parametrize("make", [tictactoe.env, tictactoe.raw_env])
def test_petting_zoos_game_goes_on_from_its_position_within_its_mask(make):
    env = make()
    env.reset()
    for action in (0, 3, 1, 4):
        env.step(action)
    workspace = Workspace(env)
    assert values_of(workspace) == {"2": 1, "5": 0, "6": -1, "7": -1, "8": -1}
    assert workspace.iterate(60)["warnings"] == []
    assert workspace.best_move()["action"] == 2


def test_petting_zoos_class_starts_afresh():
    assert len(Workspace(tictactoe.raw_env).summary()["position"]["legal_actions"]) == 9


def test_petting_zoo_is_refused_with_chance_or_moves_at_one_time():
    class Dealt(tictactoe.raw_env):
        def reset(self, seed=None, options=None):
            super().reset()
            self.step(seed % 9)

    with pytest.raises(LabError, match="another seed"):
        Workspace(Dealt)
    with pytest.raises(LabError, match="at the same time"):
        Workspace(rps.raw_env)
