"""The engine's speed and memory beside the released commit's, in two processes that take turns."""

import os
import subprocess
import sys
from contextlib import ExitStack
from typing import Any

from benchmarks.common import GAMES, median_with_interval, released_checkout
from tests.servers import ROOT

ROUNDS = 21
WORKER = """
import sys, time, tracemalloc
from mcts import Workspace
for line in sys.stdin:
    game, iterations, measure = line.split()
    Workspace(game).iterate(10)
    workspace = Workspace(game, search={"c": 2}, seed=1)
    if measure == "bytes":
        tracemalloc.start()
    began = time.process_time()
    workspace.iterate(int(iterations))
    seconds, peak = time.process_time() - began, tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    print(peak or seconds, workspace.best_move()["children"][0]["visits"], flush=True)
"""


def ratio(workers: list[Any], question: str) -> float:
    """Ours over the released commit's, for the same search."""
    answers = []
    for worker in workers:
        print(question, file=worker.stdin, flush=True)
        answers.append(worker.stdout.readline().split())
    (old, old_visits), (new, new_visits) = answers
    assert old_visits == new_visits
    return float(new) / float(old)


def main() -> None:
    with released_checkout() as released, ExitStack() as stack:
        workers = [
            stack.enter_context(
                subprocess.Popen(
                    [sys.executable, "-c", WORKER],
                    cwd=folder,
                    env={**os.environ, "PYTHONPATH": str(folder)},
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    text=True,
                )
            )
            for folder in (released["env"]["PYTHONPATH"], ROOT)
        ]
        for game, (_, iterations) in GAMES.items():
            speeds = [1 / ratio(workers, f"{game} {iterations} seconds") for _ in range(ROUNDS)]
            memory = ratio(workers, f"{game} {iterations} bytes")
            print(f"{game}: speed {median_with_interval(speeds)}, memory {memory:.2f}")


if __name__ == "__main__":
    main()
