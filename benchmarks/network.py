"""The shipped Connect Four network: its speed, its strength, and how often it is perfect."""

import random
import time
from typing import Any

import bitbully
import click

from benchmarks.common import seconds
from mcts import Workspace, arena
from mcts.networks.network import Network, shipped_model

GAME = "connect_four"
NETWORK = {"selection": "puct", "evaluator": "network"}
ITERATIONS = 100


class Timed(Network):
    """Keeps to one thread, and counts the time inside onnxruntime; all else is overhead."""

    inside, evaluations = 0.0, 0

    def infer(self, planes: Any, threads: int = 1) -> Any:
        began = time.perf_counter()
        outputs = super().infer(planes)
        self.inside += time.perf_counter() - began
        self.evaluations += len(planes)
        return outputs


def speed() -> None:
    for batch in (1, 8, 32):
        network = Timed(shipped_model(GAME).read_bytes())
        workspace = Workspace(GAME, search={**NETWORK, "batch": batch}, seed=0, evaluator=network)
        workspace.iterate(100)
        network.inside = network.evaluations = 0
        took = seconds(workspace.iterate, 20_000)
        print(
            f"batch {batch:2}: {network.evaluations / took:,.0f} evaluations a second, overhead "
            f"{1 - network.inside / took:.0%}"
        )


def strength(budgets: list[int]) -> None:
    for budget in budgets:
        (result,) = arena(
            GAME,
            {**NETWORK, "iterations": ITERATIONS},
            {"iterations": budget},
            games=400,
            opening=2,
        )
        print(
            "against UCT at {:,}: {score:.1%} ({low:.1%} to {high:.1%}), +{wins} ={draws} "
            "-{losses}".format(budget, **result)
        )


def pick(moves: list[int], iterations: int, search: dict[str, Any], seed: int) -> int:
    workspace = Workspace(GAME, moves=moves, search=search, seed=seed)
    workspace.iterate(iterations)
    return workspace.best_move()["children"][0]["action"] or 0


def perfection(count: int = 1000) -> None:
    """Positions come from games of weak UCT, one each, and only where the move matters."""
    solver, chance = bitbully.BitBully(), random.Random(0)
    players = {
        "network at 100": (ITERATIONS, NETWORK),
        "UCT at 1,000": (1000, {}),
        "UCT at 10,000": (10_000, {}),
    }
    perfect, judged = dict.fromkeys(players, 0), 0
    while judged < count:
        board, moves = bitbully.Board(), list[int]()
        for _ in range(chance.randint(2, 30)):
            moves.append(pick(moves, 50, {}, chance.randrange(10**9)))
            board.play(moves[-1])
            if board.is_game_over():
                break
        if board.is_game_over():
            continue
        results = {
            move: (value > 0) - (value < 0) for move, value in solver.score_all_moves(board).items()
        }
        if len(set(results.values())) > 1:
            judged += 1
            for name, (iterations, search) in players.items():
                perfect[name] += results[pick(moves, iterations, search, judged)] == max(
                    results.values()
                )
    for name, hits in perfect.items():
        print(f"{name} keeps the best result in {hits / count:.1%} of {count:,} positions")


@click.command()
@click.option("--budgets", default="1000,10000,30000", help="UCT's iterations per move.")
def main(budgets: str) -> None:
    speed()
    perfection()
    strength([int(budget) for budget in budgets.split(",") if budget])


if __name__ == "__main__":
    main()
