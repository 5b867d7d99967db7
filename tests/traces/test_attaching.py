"""Recording other people's programs, and working beside their own mcts.py and games.py."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from mcts import Recorder
from mcts.cli.main import main
from tests.diagnosis.generator import diagnosis_of
from tests.servers import ROOT, Server

pytestmark = pytest.mark.slow

PYPI_MCTS = """
from mcts import mcts
from mcts_trace import Recorder

class Nim:
    def __init__(self, chips=14, player=1):
        self.chips, self.player = chips, player
    def getPossibleActions(self):
        return [take for take in (1, 2, 3) if take <= self.chips]
    def takeAction(self, take):
        return Nim(self.chips - take, -self.player)
    def isTerminal(self):
        return self.chips == 0
    def getReward(self):
        return -self.player

recorder = Recorder("t.jsonl", viewpoint="first_player", selection="uct", c=0.5**0.5)

class Recorded(mcts):
    def backpropogate(self, node, reward):
        super().backpropogate(node, reward)
        recorder.record_leaf(node, reward, visits="numVisits", value_sum="totalReward")

Recorded(iterationLimit=300).search(Nim())
"""
SEARCHER = """
from mcts.example.naughtsandcrosses import NaughtsAndCrossesState
from mcts.searcher.mcts import MCTS
from mcts_trace import Recorder

recorder = Recorder("t.jsonl", players=(1, -1), viewpoint="first_player", selection="uct", c=2**0.5)

class Recorded(MCTS):
    def backpropagate(self, node, reward):
        super().backpropagate(node, reward)
        recorder.record_leaf(
            node, float(reward), visits="numVisits", value_sum="totalReward",
            to_play="state.get_current_player", terminal="is_terminal",
            legal="state.get_possible_actions",
        )

state = NaughtsAndCrossesState()
state = state.take_action(state.get_possible_actions()[4])
recorder.final_move(Recorded(iteration_limit=600).search(initial_state=state))
"""
MCTSPY = """
import numpy
from mctspy.games.examples.tictactoe import TicTacToeGameState
from mctspy.tree.nodes import TwoPlayersGameMonteCarloTreeSearchNode as Node
from mctspy.tree.search import MonteCarloTreeSearch
from mcts_trace import Recorder

numpy.random.seed(1)
root = Node(TicTacToeGameState(numpy.zeros((3, 3))))
search, recorder = MonteCarloTreeSearch(root), Recorder("t.jsonl", selection="uct", c=1.4)
for _ in range(200):
    leaf = search._tree_policy()
    leaf.backpropagate(result := leaf.rollout())
    recorder.record_leaf(
        leaf, result, result_for="first_player", visits="n", text="state.board",
        value_sum=lambda node: node.q if node.parent else 0,
    )
"""


@pytest.mark.parametrize(
    ("package", "program", "kinds", "formula"),
    [
        ("mcts", PYPI_MCTS, ["opponent_cooperates"], "Q + c * sqrt(2 * ln(N) / n)"),
        ("monte-carlo-tree-search", SEARCHER, [], "Q + c * sqrt(ln(N) / n)"),
        ("mctspy", MCTSPY, [], "Q + c * sqrt(2 * ln(N) / n)"),
    ],
    ids=["mcts", "monte-carlo-tree-search", "mctspy"],
)
def test_a_copy_of_the_recorder_attaches_to_a_published_package(
    tmp_path, package, program, kinds, formula
):
    installed = next(Path(sys.prefix, "apart").glob(f"{package}==*"), None)
    if not installed:
        pytest.skip("scripts/test installs the packages")
    (tmp_path / "mcts_trace.py").write_text(CliRunner().invoke(main, ["recorder"]).output)
    source = (
        f"import random; random.seed(1)\n{program}\nassert 'numba' not in __import__('sys').modules"
    )
    (tmp_path / "run.py").write_text(source)
    environment = {**os.environ, "PYTHONPATH": str(installed)}
    subprocess.run([sys.executable, "run.py"], cwd=tmp_path, env=environment, check=True)
    findings, report, _ = diagnosis_of((tmp_path / "t.jsonl").read_text())
    assert ([each["kind"] for each in findings], report["formula"]) == (kinds, formula)


@pytest.mark.parametrize(
    ("name", "opening", "solve"),
    [
        ("tic_tac_toe", [4, 0, 8], False),
        ("tic_tac_toe", [4, 1], True),
        ("pig(winscore=12)", [], True),
    ],
)
def test_openspiels_python_search_has_no_finding(tmp_path, name, opening, solve):
    pyspiel, numpy = pytest.importorskip("pyspiel"), pytest.importorskip("numpy")
    from open_spiel.python.algorithms import mcts

    game, chance, waiting = pyspiel.load_game(name), numpy.random.RandomState(1), []
    recorder = Recorder(tmp_path / "t", selection="uct", c=2)

    def flush():
        """Its backup is inline, so an iteration is recorded when the next one starts."""
        while waiting:
            path, before = waiting.pop()
            gain = path[0].total_reward - before
            returns = [gain, -gain] if path[0].player == 0 else [-gain, gain]
            names = {"visits": "explore_count", "value_sum": "total_reward"}
            recorder.record_leaf(path, returns, move="action", mover="player", **names)

    class Recorded(mcts.MCTSBot):
        def _apply_tree_policy(self, root, state):
            flush()
            path, leaf = super()._apply_tree_policy(root, state)
            waiting.append((path[:], root.total_reward))
            return path, leaf

    state = game.new_initial_state()
    for action in opening:
        state.apply_action(action)
    rollouts = mcts.RandomRolloutEvaluator(1, chance)
    move = Recorded(game, 2, 400, rollouts, solve=solve, random_state=chance).step(state)
    flush()
    recorder.final_move(move)
    findings, report, _ = diagnosis_of((tmp_path / "t").read_text())
    assert (findings, "Selection" in report["checked"]) == ([], True)


def test_the_recorder_needs_only_the_standard_library(tmp_path):
    program = "import mcts_trace; mcts_trace.Recorder('t').record(['a'], [1, -1])"
    (tmp_path / "mcts_trace.py").write_text((ROOT / "mcts_trace.py").read_text())
    subprocess.run([sys.executable, "-E", "-S", "-c", program], cwd=tmp_path, check=True)
    assert json.loads((tmp_path / "t").read_text().splitlines()[1])["path"] == ["a"]


THEIR_FILES = {
    "mcts.py": "import games.rules\nMOST = games.rules.TAKES[-1]\n",
    "games/rules.py": "TAKES = 1, 2\n",
    "helper.py": "def chips():\n    from mcts import MOST\n    return 5 * MOST\n",
    "heap.py": """
import helper
import mcts
from games.rules import TAKES
from mcts import Recorder

class Heap:
    def start(self):
        return helper.chips() + mcts.MOST, 0
    def legal_actions(self, state):
        return [take for take in TAKES if take <= state[0]]
    def next_state(self, state, take):
        return state[0] - take, 1 - state[1]
    def to_play(self, state):
        return state[1]
    def returns(self, state):
        return None if state[0] else [[-1, 1], [1, -1]][state[1]]
""",
}


def test_the_commands_work_beside_files_with_our_names_that_the_game_imports(tmp_path):
    for name, source in THEIR_FILES.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(source)
    command, theirs = (
        [sys.executable, "-m", "mcts_lab"],
        {"PYTHONPATH": f"{tmp_path}{os.pathsep}{ROOT}"},
    )
    checking = subprocess.Popen(
        [*command, "check", "heap.py"],
        cwd=tmp_path,
        env=os.environ | theirs,
        stdout=subprocess.PIPE,
    )
    serve = [*command, "serve", "--game", "heap.py"]
    with Server(tmp_path / "lab.db", command=serve, cwd=tmp_path, env=theirs) as server:
        truth = server.get(f"{server.create('heap', 10)}/truth")
        assert [move["value"] for move in truth["moves"]] == [-1, -1]  # 12 is a multiple of 3
    assert checking.communicate()[0].startswith(b"No findings")
