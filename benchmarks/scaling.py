"""Time and memory of a Connect Four search as it grows tenfold."""

import tracemalloc

from benchmarks.common import MILLION, C, engine_seconds, median_of
from mcts import Workspace


def allocated(iterations: int) -> int:
    """Peak bytes allocated during the search: tree and journal, with their spare room."""
    tracemalloc.start()
    Workspace("connect_four", search={"c": C}, seed=0).iterate(iterations)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def measure(iterations: int) -> tuple[float, int]:
    took = median_of(7, lambda seed: engine_seconds("connect_four", iterations, seed))
    size = allocated(iterations)
    print(f"{iterations:>9,} iterations: {took:.3f} s, {size / iterations:.1f} bytes each")
    return took, size


def main() -> None:
    small, large = measure(MILLION // 10), measure(MILLION)
    print(
        f"ten times the iterations: {large[0] / small[0]:.1f} times the time, "
        f"{large[1] / small[1]:.1f} times the memory"
    )


if __name__ == "__main__":
    main()
