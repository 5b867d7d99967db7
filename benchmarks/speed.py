"""Iterations per second beside OpenSpiel's C++ search: in the library, and over HTTP."""

from statistics import median

from benchmarks.common import (
    GAMES,
    C,
    engine_seconds,
    fresh_server,
    reference_rate,
    seconds,
    warm_up,
)

ROUNDS = 5


def main() -> None:
    print(
        f"{'game':14}{'iterations':>11}{'OpenSpiel':>11}{'engine':>11}{'ratio':>7}{'HTTP':>11}{'ratio':>7}{'kept':>6}"
    )
    with fresh_server() as server:
        for name, (_, iterations) in GAMES.items():
            warm_up(server, name)
            rounds = []
            for seed in range(ROUNDS):
                route = f"{server.create(name, search={'c': C}, seed=seed)}/iterate"
                served = seconds(server.post, route, {"iterations": iterations})
                rounds.append(
                    (
                        reference_rate(name, seed),
                        iterations / engine_seconds(name, iterations, seed),
                        iterations / served,
                    )
                )
            theirs, ours, http = map(median, zip(*rounds, strict=True))
            engine = f"{ours:11,.0f}{ours / theirs:7.1f}"
            over_http = f"{http:11,.0f}{http / theirs:7.1f}{http / ours:6.0%}"
            print(f"{name:14}{iterations:11,}{theirs:11,.0f}{engine}{over_http}")


if __name__ == "__main__":
    main()
