"""What each variant of the search costs, and what it gains."""

from collections.abc import Callable, Mapping
from typing import Any

import psutil

from benchmarks.common import GAMES, median_with_interval, run_parts, seconds, share_with_interval
from mcts import Workspace, arena
from mcts.search.expressions import NAMED
from mcts.web.routes.settings import PRESETS

Search = Mapping[str, Any]

ROUNDS = 21
RAVE = PRESETS["rave"][1]
SHARED, DECISIVE = {"transpositions": True}, {"rollout_policy": "decisive"}
NETWORK = {"selection": "puct", "evaluator": "network"}
SMALL = {"gomoku": {"size": 9}}


def search_seconds(game: str, search: Search, iterations: int, **start: Any) -> float:
    return seconds(Workspace(game, search=search, seed=1, **start).iterate, iterations)


def ratios(first: Callable[[], float], second: Callable[[], float]) -> list[float]:
    """Of two timings that take turns, after a round that compiles them."""
    return [first() / second() for _ in range(ROUNDS + 1)][1:]


def speed() -> None:
    typed: Search = {"formula": NAMED["uct"]}
    for name, search in (("formula", typed), ("RAVE", RAVE), ("transpositions", SHARED)):
        for game in ("tic_tac_toe", "connect_four", "go"):
            share = speed_beside_uct(game, search, GAMES[game][1])
            print(f"{name}, {game}: {share} of UCT's speed")


def speed_beside_uct(game: str, search: Search, count: int) -> str:
    found = ratios(
        lambda: search_seconds(game, {}, count), lambda: search_seconds(game, search, count)
    )
    return median_with_interval(found)


def against_uct(game: str, search: Search, own: int, theirs: int, games: int) -> str:
    (result,) = arena(
        game,
        {**search, "iterations": own},
        {"iterations": theirs},
        params=SMALL.get(game),
        games=games,
    )
    return share_with_interval(games, result["wins"], result["draws"])


def time_ratio(game: str, search: Search, iterations: int) -> float:
    """UCT's time over the variant's, in all the positions of some games of UCT against itself."""
    totals = [0.0, 0.0]
    for seed in range(ROUNDS):
        played = Workspace(game, params=SMALL.get(game), seed=seed)
        while (summary := played.summary())["position"]["returns"] is None:
            start = {"params": SMALL.get(game), "moves": summary["moves"]}
            for index, each in enumerate(({}, search)):
                took = search_seconds(game, each, iterations, **start)
                totals[index] += took if seed else 0
            played.iterate(iterations)
            played.apply_move(played.best_move()["children"][0]["action"] or 0)
    return totals[0] / totals[1]


def at_equal_iterations_and_time(game: str, search: Search, iterations: int, games: int) -> None:
    affordable = round(iterations * time_ratio(game, search, iterations))
    print(
        f"{game} at {iterations:,}: {against_uct(game, search, iterations, iterations, games)}; "
        f"at equal time, {affordable:,}: {against_uct(game, search, affordable, iterations, games)}"
    )


def rave() -> None:
    for game in ("go", "gomoku"):
        print(f"RAVE, 9x9 {game} at 1,000: {against_uct(game, RAVE, 1000, 1000, 200)}")
    for game, iterations in (("go", 100_000), ("connect_four", 300_000)):
        shares = [slowest_rewind(game, RAVE, iterations, seed) for seed in range(9)]
        print(f"RAVE, {game}: slowest rewind {median_with_interval(shares)} of the search")


def slowest_rewind(game: str, search: Search, iterations: int, seed: int) -> float:
    """Of step records all over the search, asked for far apart."""
    Workspace(game, search=search).step()
    workspace = Workspace(game, search=search, seed=seed)
    took = seconds(workspace.iterate, iterations)
    workspace.step_record(iterations)
    places = [1 + iterations * (7 * index % 20) // 20 for index in range(1, 21)]
    return max(seconds(workspace.step_record, place) for place in places) / took


def transpositions() -> None:
    for iterations, games in ((1000, 1000), (10_000, 200)):
        at_equal_iterations_and_time("connect_four", SHARED, iterations, games)


def decisive() -> None:
    at_equal_iterations_and_time("tic_tac_toe", DECISIVE, 30, 2000)
    at_equal_iterations_and_time("connect_four", DECISIVE, 1000, 1000)
    at_equal_iterations_and_time("gomoku", DECISIVE, 1000, 400)


def gumbel() -> None:
    """Both sides evaluate the root, and then so many more positions. Neither keeps its subtree."""
    for budget in (8, 32, 128):
        both = {"evaluator": "network", "reuse": False, "iterations": budget + 1}
        for scale in (1, 0):
            halving = {"gumbel": {"budget": budget, "scale": scale}}
            (result,) = arena("connect_four", both | halving, both | NETWORK, games=400, opening=4)
            share = share_with_interval(400, result["wins"], result["draws"])
            print(f"Gumbel with noise {scale} against PUCT, at {budget}: {share}", flush=True)


def cores() -> None:
    """Linux and Windows only, which can keep a process to some cores."""
    for game, search, iterations in (
        ("go", {"batch": 64}, 64_000),
        ("connect_four", {**NETWORK, "batch": 32}, 4000),
    ):
        print(f"{game}: {gain_from_two_cores(game, search, iterations)} times as fast on two cores")


def gain_from_two_cores(game: str, search: Search, iterations: int) -> str:
    process, trees = psutil.Process(), set()
    usable = process.cpu_affinity()

    def on(count: int) -> float:
        workspace = Workspace(game, search=search, seed=1)
        process.cpu_affinity(usable[:count])
        took = seconds(workspace.iterate, iterations)
        process.cpu_affinity(usable)
        trees.add(str(workspace.tree(boards=False)))
        return took

    on(2)  # a thread keeps the cores that it was started on
    found = ratios(lambda: on(1), lambda: on(2))
    assert len(trees) == 1
    return median_with_interval(found)


if __name__ == "__main__":
    run_parts(speed, rave, transpositions, decisive, gumbel, cores)
