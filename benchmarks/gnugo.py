"""The RAVE preset, or a KataGo network, against GNU Go on 9x9: komi 7.5, the colours in turn."""

import os
import shutil
import subprocess
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import click

from benchmarks.common import loaded, share_with_interval
from mcts import Workspace
from mcts.web.routes.settings import KATAGO, PRESETS

COLOURS = "black", "white"
# Our scoring removes no dead stones, so GNU Go must capture them.
FLAGS = "--mode gtp --boardsize 9 --komi 7.5 --chinese-rules --capture-all-dead --never-resign"


def played_game(
    program: str, level: int, iterations: int, model: str | None, seed: int
) -> tuple[bool, tuple[int, ...]]:
    # Each position gets a workspace of its own, since one for the game would keep all its trees.
    search, evaluator = PRESETS[KATAGO if model else "rave"][1], loaded(model) if model else None
    after = partial(Workspace, "go", search=search, seed=seed, evaluator=evaluator)
    workspace, moves, side = after(), list[int](), seed % 2
    command = [program, *FLAGS.split(), "--level", str(level), "--seed", str(seed + 1)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as gtp:

        def ask(question: str) -> str:
            assert gtp.stdin and gtp.stdout
            print(question, file=gtp.stdin, flush=True)
            answer, _ = gtp.stdout.readline(), gtp.stdout.readline()
            assert answer.startswith("="), f"{question}: {answer}"
            return answer[1:].strip().lower()

        while (position := workspace.summary()["position"])["returns"] is None:
            colour = COLOURS[position["to_play"] or 0]
            if position["to_play"] == side:
                workspace.iterate(iterations)
                label = str(workspace.best_move()["children"][0]["label"])
                ask(f"play {colour} {label}")
            else:
                label = ask(f"genmove {colour}")
            moves.append(position["legal_actions"][position["labels"].index(label)])
            workspace = after(moves=moves)
    return (position["returns"] or [])[side] > 0, tuple(moves)


@click.command()
@click.option("--games", default=40)
@click.option("--iterations", default=50_000)
@click.option("--model", help="A KataGo network, to play with the KataGo preset.")
@click.option("--level", default=10, help="GNU Go's; 10 is its default.")
@click.option("--workers", default=os.cpu_count())
def main(games: int, iterations: int, model: str | None, level: int, workers: int) -> None:
    program = shutil.which("gnugo") or shutil.which("gnugo", path="/usr/games")
    if not program:
        raise click.ClickException("GNU Go is missing; on Debian, apt-get install gnugo.")
    wins, games_seen, play = (
        0,
        set[tuple[int, ...]](),
        partial(played_game, program, level, iterations, model),
    )
    with ProcessPoolExecutor(workers) as pool:
        for played, (won, moves) in enumerate(pool.map(play, range(games)), 1):
            wins += won
            games_seen.add(moves)
            print(f"{wins} of {played} won: {share_with_interval(played, wins)}", flush=True)
    print(f"{len(games_seen)} of the games differ")


if __name__ == "__main__":
    main()
