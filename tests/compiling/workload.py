"""Work for comparing the ways in which kernels run.

It imports nothing of the tests' tools, so that it also runs in a browser's Python. As a script it
reads a list of jobs as JSON, and prints what each showed.
"""

import json
import sys
import tempfile
import warnings
from pathlib import Path

import numpy as np

from mcts import Workspace
from tests.released.simulators import Ledge, Steering


class Heap:
    """Take one or two; whoever takes the last wins."""

    chips = 7

    def start(self):
        return self.chips, 0

    def legal_actions(self, state):
        return [1, 2][: state[0]]

    def next_state(self, state, action):
        return state[0] - action, 1 - state[1]

    def to_play(self, state):
        return state[1]

    def returns(self, state):
        return None if state[0] else [1, -1] if state[1] else [-1, 1]


class KnowingPile(Heap):
    chips = 14

    def rollout_action(self, state, rng):
        return state[0] % 3 or rng.choice([1, 2])

    def heuristic(self, state):
        leader = state[1] if state[0] % 3 else 1 - state[1]
        return [-0.5, 0.5] if leader else [0.5, -0.5]


CLASSES = {each.__name__: each for each in (Steering, Ledge, KnowingPile)}


class WholeNumbers:
    """An evaluator that gives the same on every processor."""

    def evaluate(self, leaves):
        mix = leaves.boards @ np.arange(1, leaves.boards.shape[1] + 1) + leaves.to_play
        low, high = leaves._game.value_range
        priors = 1 + (mix[:, None] + np.arange(leaves.legal.shape[1]) ** 2) % 7
        return priors, low + (high - low) * (mix % 9) / 8


def searched(game, iterations, **options):
    """Two moves' searches, the second on a kept subtree, saved and loaded again."""
    game = CLASSES.get(game, game)
    workspace = Workspace(game, seed=7, evaluator=WholeNumbers(), **options)
    workspace.iterate(iterations)
    if game != "bandit":  # its one move ends it
        workspace.apply_move(workspace.best_move()["action"])
        workspace.iterate(iterations // 4)
    with tempfile.TemporaryDirectory() as folder:
        workspace.save(path := Path(folder, "saved"))
        again = Workspace.load(path, game=game, evaluator=WholeNumbers())
    return [
        [
            again.tree(ply=ply, max_nodes=40, scores=True, every_player=True),
            again.tree(ply=ply, at=2, max_nodes=40),
            again.step_record(iterations // 5, ply=ply),
            again.best_move(ply=ply),
            again.decision(ply=ply),
            again.history(ply=ply, points=10),
        ]
        for ply in range(again.summary()["ply"] + 1)
    ]


def rollouts(game, count):
    """Whole games at the usual size, where Othello and 2048 use every bit of a word."""
    workspace = Workspace(game, seed=3)
    workspace.iterate(count)
    return [workspace.step_record(number + 1)["simulation"] for number in range(count)]


def solved(game, **options):
    workspace = Workspace(game, seed=1, **options)
    workspace.iterate(50)
    return workspace.truth()


def mapped():
    workspace = Workspace("gridworld", seed=1)
    workspace.iterate(50)
    return [workspace.cells(), workspace.find("best_move_changes")]


def checked():
    """A trace that names its game, whose rollouts are then compared with the game's own."""
    workspace = Workspace("tic_tac_toe", moves=[4, 0], seed=1)
    workspace.iterate(60)
    with tempfile.TemporaryDirectory() as folder:
        workspace.save_trace(path := Path(folder, "trace.jsonl"))
        return Workspace.load(path).summary()["report"]


def diagnosed(trace):
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "trace.jsonl")).write_text(trace)
        workspace = Workspace.load(path)
    return [workspace.summary()["findings"], workspace.tree(), workspace.step_record(20)]


def shown_by(jobs):
    """Each job is the name of one of the functions above, and its arguments."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        return json.dumps([globals()[name](**arguments) for name, arguments in jobs])


if __name__ == "__main__":
    print(shown_by(json.load(sys.stdin)))
    assert "numba" not in sys.modules
