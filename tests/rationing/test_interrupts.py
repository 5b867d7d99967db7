"""Ctrl+C, as a real signal at any moment of a library call, changes nothing."""

import os
import random
import signal
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor
from importlib.util import find_spec

import pytest

from mcts import Workspace
from tests.servers import warm_processes

pytestmark = [pytest.mark.slow, pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")]


class Nim:
    is_stuck = False

    def start(self):
        return 30, 0

    def legal_actions(self, state):
        return [take for take in (1, 2, 3) if take <= state[0]]

    def next_state(self, state, take):
        while Nim.is_stuck:
            time.sleep(100)
        return state[0] - take, 1 - state[1]

    def to_play(self, state):
        return state[1]

    def returns(self, state):
        return None if state[0] else [[-1, 1], [1, -1]][state[1]]

    def evaluate(self, state):
        return {1: state[0] % 3, 2: 1}, state[0] % 4 / 4


def interrupt(call, after):
    signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):  # on a busy machine it may come before the call
        threading.Timer(after, os.kill, [os.getpid(), signal.SIGINT]).start()
        call()
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def interrupted_search(game, search, path):
    swallowed, chance = [], random.Random(1)

    def note(lost):
        """A finalizer may swallow an exception, but a callback that does spoils the search."""
        if "ctypes" in (lost.err_msg or ""):
            swallowed.append(f"{lost.exc_value!r} in {lost.object!r}")

    sys.unraisablehook = note
    sys.setswitchinterval(1e-4)
    workspace, steady = (Workspace(game, search=search, seed=1) for _ in range(2))
    for _ in range(25):
        before = workspace.step(), workspace.summary()
        interrupt(lambda: workspace.iterate(10**8), chance.uniform(0.005, 0.02))
        assert workspace.summary() == before[1]
    # This takes in all that the interrupted runs had worked out ahead.
    total = workspace._contents.current.computed + 50
    workspace.iterate(total - 25)
    steady.iterate(total)
    workspace.save(path)
    for each in (workspace, Workspace.load(path, game=game)):
        assert each.tree(max_nodes=5000) == steady.tree(max_nodes=5000)
        assert each.find("terminal_reached", after=25) == steady.find("terminal_reached", after=25)
    return swallowed


def interrupted_loop():
    workspace = Workspace(Nim)
    Nim.is_stuck = True
    interrupt(workspace.step, 0.2)
    Nim.is_stuck = False
    return workspace.step()["iteration"]


def in_a_process(work, *arguments):
    with ProcessPoolExecutor(1, warm_processes()) as pool:
        try:
            return pool.submit(work, *arguments).result(120)
        finally:
            for process in pool._processes.values():
                process.kill()


@pytest.mark.parametrize(
    ("game", "search"),
    [
        (Nim, {"solver": True}),
        (Nim, {"batch": 8, "rollouts": 20, "expansion": "all_after_visit"}),
        (Nim, {"selection": "puct", "evaluator": "network", "batch": 4}),
        ("connect_four", {"batch": 4}),
        pytest.param(
            "openspiel:tic_tac_toe",
            {},
            marks=pytest.mark.skipif(not find_spec("pyspiel"), reason="needs OpenSpiel"),
        ),
    ],
)
def test_an_interrupted_search_goes_on_as_if_nothing_had_happened(game, search, tmp_path):
    assert in_a_process(interrupted_search, game, search, tmp_path / "saved.json") == []


def test_a_game_that_does_not_return_can_be_interrupted():
    assert in_a_process(interrupted_loop) == 1
