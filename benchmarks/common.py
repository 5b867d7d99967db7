"""Timing, and the reference search that speeds are set against."""

import math
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import click
import pyspiel

from mcts import Workspace
from mcts.learn.scores import score_of
from mcts.networks.model import Model
from mcts.workspace.models import ModelFile
from tests.servers import Server

C = 2.0
MILLION = 1_000_000
# Our name, OpenSpiel's, and the iterations that both run.
GAMES = {
    "tic_tac_toe": ("tic_tac_toe", 100_000),
    "connect_four": ("connect_four", 100_000),
    "othello": ("othello", 10_000),
    "gomoku": ("gomoku(size=15,connect=5)", 20_000),
    "go": ("go(board_size=9,komi=7.5)", 20_000),
}


def run_parts(*parts: Callable[[], None]) -> None:
    """Those that the command line names, or else all."""
    by_name = {part.__name__: part for part in parts}

    @click.command()
    @click.argument("names", nargs=-1, type=click.Choice(list(by_name)))
    def main(names: tuple[str, ...]) -> None:
        for name in names or by_name:
            by_name[name]()

    main()


def seconds(work: Callable[..., object], *arguments: Any, **options: Any) -> float:
    began = time.perf_counter()
    work(*arguments, **options)
    return time.perf_counter() - began


def median_of(times: int, measure: Callable[[int], float]) -> float:
    return statistics.median(map(measure, range(times)))


def median_with_interval(values: Sequence[float]) -> str:
    """The 95% interval lies between two of the values, and assumes nothing of their spread."""
    ordered, count = sorted(values), len(values)
    outside = max(0, round((count - 1.96 * math.sqrt(count)) / 2) - 1)
    low, high = ordered[outside], ordered[-1 - outside]
    return f"{statistics.median(values):.2f} ({low:.2f} to {high:.2f})"


def share_with_interval(count: int, wins: int, draws: int = 0) -> str:
    return "{score:.1%} ({low:.1%} to {high:.1%})".format(**score_of(count, wins, draws))


@cache
def loaded(model: str) -> Model:
    return ModelFile.read(model).load()


def reference_bot(name: str, iterations: int, seed: int) -> Any:
    """OpenSpiel's C++ search: one thread, one rollout, no solver, no memory limit to speak of."""
    rollouts = pyspiel.RandomRolloutEvaluator(1, seed)
    return pyspiel.MCTSBot(
        pyspiel.load_game(GAMES[name][0]), rollouts, C, iterations, 10_000, False, seed, False
    )


def reference_rate(name: str, seed: int) -> float:
    theirs, iterations = GAMES[name]
    bot, state = (
        reference_bot(name, iterations, seed),
        pyspiel.load_game(theirs).new_initial_state(),
    )
    began = time.perf_counter()
    root = bot.mcts_search(state)
    return float(root.explore_count / (time.perf_counter() - began))


def engine_seconds(name: str, iterations: int, seed: int) -> float:
    Workspace(name).iterate(10)
    return seconds(Workspace(name, search={"c": C}, seed=seed).iterate, iterations)


@contextmanager
def fresh_server(*flags: object, **options: Any) -> Iterator[Any]:
    """`python app.py` on an SQLite file of its own."""
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(Path(folder, "lab.db"), *flags, **options) as server,
    ):
        yield server


def warm_up(server: Any, game: str) -> None:
    """Get all compiling and loading out of the way."""
    path = server.create(game, 100)
    server.post(f"{path}/step")
    for route in ("tree", "history", "best-move"):
        server.get(f"{path}/{route}")
    server.post(f"{path}/apply-move", {"action": server.get(f"{path}/best-move")["action"]})
