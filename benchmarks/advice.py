"""Where a graph with Bellman backups, or more iterations, bring a search nearer to the truth.

`mcts/analysis/advice.py` follows from these figures.
"""

import random
import statistics
from collections.abc import Iterator
from typing import Any, NamedTuple

from benchmarks.common import median_with_interval, run_parts
from benchmarks.variants import against_uct
from mcts import Workspace

POSITIONS, SEEDS, ATTEMPTS = 12, 5, 200
COUNTS = 100, 1000, 10_000
BOTH = {"graph": True, "backup": "bellman"}
KINDS: dict[str, dict[str, Any]] = {
    "UCT": {},
    "PUCT": {"selection": "puct"},
    "graph": {"graph": True},
    "Bellman": {"backup": "bellman"},
    "preset": BOTH,
}
GAMES, ITERATIONS_A_MOVE = 20, 1000
ROOM = ["S.......", ".##..-..", "....#...", ".-..#.#.", "......-+"]


class Source(NamedTuple):
    """Positions come from random play of `fewest` to `most` moves."""

    game: str
    params: dict[str, Any]
    fewest: int
    most: int


ALONE = {
    "Grid world": Source("gridworld", {}, 0, 8),
    "Grid world, no slip": Source("gridworld", {"slip": 0, "discount": 0.9}, 0, 8),
    "Grid world, 5x8": Source("gridworld", {"map": ROOM, "horizon": 40}, 0, 15),
    "2048, four moves left": Source("2048", {"horizon": 34}, 30, 30),
    "Sum to 40": Source("sum", {"target": 40, "max_moves": 14}, 0, 6),
    "Eight queens": Source("queens", {}, 1, 2),
}
OPPOSED = {
    "Tic-tac-toe": Source("tic_tac_toe", {}, 1, 3),
    "Nim": Source("nim", {"chips": 25}, 0, 6),
    "Connect Four, late": Source("connect_four", {}, 22, 26),
    "Othello 4x4": Source("othello", {"size": 4}, 1, 4),
    "Gomoku 4x4": Source("gomoku", {"size": 4, "connect": 3}, 1, 3),
    "Pig": Source("pig", {}, 1, 10),
}
IN_PYTHON = {"FrozenLake": Source("gymnasium:FrozenLake-v1", {}, 0, 6)}


def positions(source: Source) -> Iterator[tuple[dict[str, Any], dict[int, Any]]]:
    """Different ones that Truth can solve and where the choice matters, with each move's truth."""
    chance, seen = random.Random(0), list[object]()
    for seed in range(ATTEMPTS):
        workspace = Workspace(source.game, params=source.params, seed=seed)
        for _ in range(chance.randint(source.fewest, source.most)):
            if legal := workspace.summary()["position"]["legal_actions"]:
                workspace.apply_move(chance.choice(legal))
        summary = workspace.summary()
        if summary["position"] in seen:
            continue
        seen.append(summary["position"])
        truth = {move["action"]: move for move in workspace.truth()["moves"]}
        if not all(move["optimal"] for move in truth.values()):
            played = {"moves": summary["moves"], "outcomes": summary["outcomes"]}
            yield {"game": source.game, "params": source.params, **played}, truth


def judged(
    start: dict[str, Any], truth: dict[int, Any], counts: tuple[int, ...], **options: Any
) -> Iterator[tuple[bool, float]]:
    """At each count: is the move optimal, and how far off is its value, in the game's scale?"""
    workspace = Workspace(**start, **options)
    workspace.iterate(counts[-1])
    scale = workspace.summary()["values"]["scale"]
    for count in counts:
        ranking = workspace.best_move(at=count)
        best = next(each for each in ranking["children"] if each["action"] == ranking["action"])
        true = truth[best["action"] or 0]
        yield true["optimal"], abs((best["value"] or 0) - true["value"]) / scale


def compare(sources: dict[str, Source], counts: tuple[int, ...], seeds: int) -> None:
    for name, source in sources.items():
        starts = [start for _, start in zip(range(POSITIONS), positions(source), strict=False)]
        for kind, search in KINDS.items():
            runs = [
                list(judged(*start, counts, search=search, seed=seed))
                for start in starts
                for seed in range(seeds)
            ]
            columns = list(zip(*runs, strict=True))
            hits = (f"{statistics.mean(hit for hit, _ in each):.0%}" for each in columns)
            errors = (f"{statistics.mean(error for _, error in each):.2f}" for each in columns)
            print(
                f"{name}, {kind}, {len(runs)} searches: optimal {', '.join(hits)}; "
                f"off by {', '.join(errors)}",
                flush=True,
            )


def alone() -> None:
    compare(ALONE, COUNTS, SEEDS)


def opposed() -> None:
    compare(OPPOSED, COUNTS, SEEDS)


def in_python() -> None:
    compare(IN_PYTHON, COUNTS[:2], 3)


def score(game: str, search: dict[str, Any], seed: int) -> float:
    """The return of a whole game for one player."""
    workspace = Workspace(game, search=search, seed=seed)
    while (returns := workspace.summary()["position"]["returns"]) is None:
        workspace.iterate(ITERATIONS_A_MOVE)
        workspace.apply_move(workspace.best_move()["action"] or 0)
    return returns[0]


def play() -> None:
    """Whole games that are too large for Truth."""
    for game in ("2048", "trap"):
        for kind in ("UCT", "preset"):
            scores = [score(game, KINDS[kind], seed) for seed in range(GAMES)]
            print(f"{game}, {kind}: {median_with_interval(scores)}", flush=True)
    for game in ("pig", "othello", "gomoku"):
        share = against_uct(game, BOTH, ITERATIONS_A_MOVE, ITERATIONS_A_MOVE, 5 * GAMES)
        print(f"{game}, preset against UCT: {share}", flush=True)


if __name__ == "__main__":
    run_parts(alone, opposed, in_python, play)
