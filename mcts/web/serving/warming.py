"""Compiling ahead of the requests, so that few of them wait for it.

Numba compiles on one core. So when the server finds its compile cache empty, a second process runs
this module and fills the same cache: first with the search loop, while the server compiles the
first screen, and then at the lowest priority with every game and rule.
"""

import gc
import os
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import Literal

import psutil

from games.compiling import watching
from games.jit import prepare
from games.registry import GAMES
from mcts.search import loop
from mcts.search.rules.registry import RULES
from mcts.workspace.workspace import Workspace

Part = Literal["game", "search", "rule", "planes", "views"]
PARTS: dict[str, Part] = {
    "games.": "game",
    loop.__name__: "search",
    "mcts.search.rules.": "rule",
    "mcts.networks.": "planes",
}
HELPER_BYTES = 300_000_000  # about what the second process takes
LOOK_SECONDS = 0.2  # between the second process's looks at whether the server still runs


def part_in_hand() -> Part | None:
    """What this process is compiling, if anything."""
    for function in watching.in_hand[:1]:
        parts = (part for start, part in PARTS.items() if function.__module__.startswith(start))
        return next(parts, "views")
    return None


def start(spare_bytes: int) -> None:
    """For a server that has so much memory to spare."""
    if spare_bytes > HELPER_BYTES:
        watching.on_miss.append(_Helper().start)
    threading.Thread(target=warm_up, daemon=True).start()


def warm_up() -> None:
    """Compile what the first screen needs, in the order in which it is asked for."""
    _look_at("tic_tac_toe")
    # Numba leaves so many objects that each full collection would pause every request.
    gc.collect()
    gc.freeze()


def _look_at(game: str) -> None:
    workspace = Workspace(game)
    workspace.tree()
    workspace.step()
    workspace.history()
    workspace.apply_move(workspace.best_move()["children"][0]["action"] or 0)


class _Helper:
    process: subprocess.Popen[bytes] | None = None

    def start(self) -> None:
        """Once. With -P, a user's own `mcts.py` in the current folder cannot hide ours."""
        root = Path(__file__).parents[__name__.count(".")]
        with suppress(OSError):
            self.process = self.process or subprocess.Popen(
                [sys.executable, "-P", "-m", __name__, str(os.getpid())],
                env={**os.environ, "PYTHONPATH": str(root)},
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
            )


def _end_with_the_server(pid: int) -> None:
    """This polls, though waiting for a pipe from the server to close would be simpler.

    On Windows, loading a BLAS library hangs while another thread is reading a piped standard input
    (https://github.com/numpy/numpy/issues/24290), and Numba loads SciPy's when it first compiles.
    """
    with suppress(psutil.NoSuchProcess):
        server = psutil.Process(pid)
        while server.is_running() and server.status() != psutil.STATUS_ZOMBIE:
            time.sleep(LOOK_SECONDS)
    os._exit(0)


def fill_cache() -> None:
    prepare(loop.run)
    psutil.Process().nice(getattr(psutil, "IDLE_PRIORITY_CLASS", 19))
    for rule in RULES:
        for hook in rule.hooks.values():
            _ = hook.address
    for game in GAMES:
        _look_at(game)


if __name__ == "__main__":
    threading.Thread(target=_end_with_the_server, args=[int(sys.argv[1])], daemon=True).start()
    fill_cache()
