"""A KataGo network's evaluations a second in a search, on one core and on two."""

import time
from pathlib import Path
from typing import Any
from unittest.mock import patch

import click
import onnxruntime

from benchmarks.common import seconds
from benchmarks.katago_choices import drawn_position, opened
from mcts.rationing.allowance import Allowance

SEEDS = {9: 0, 19: 3}  # of a position in the middle of a game, by the board's size


def rate(
    model: str, size: int, batch: int | None, cores: int, duration: float
) -> tuple[float, float]:
    """Evaluations a second, and the share of the time that passed inside onnxruntime."""
    changes = {"batch": batch} if batch else {}
    workspace, inside = opened(model, drawn_position(model, SEEDS[size]), **changes), list[float]()
    run = onnxruntime.InferenceSession.run

    def timed(*arguments: Any) -> Any:
        began = time.perf_counter()
        outputs = run(*arguments)
        inside.append(time.perf_counter() - began)
        return outputs

    with Allowance(spare_cores=lambda: cores - 1):
        workspace.iterate(9)
        with patch.object(onnxruntime.InferenceSession, "run", timed):
            took = seconds(workspace.iterate, seconds=duration)
    return len(inside) / took, sum(inside) / took


@click.command()
@click.argument("models", nargs=-1, required=True)
@click.option("--batch", type=int, help="Default: the preset's.")
@click.option("--seconds", "duration", default=4.0, help="For each figure.")
def main(models: tuple[str, ...], batch: int | None, duration: float) -> None:
    for model in models:
        for size in SEEDS:
            (one, inside), (two, _) = (rate(model, size, batch, n, duration) for n in (1, 2))
            print(
                f"{Path(model).name}, {size}x{size}: {one:,.1f} a second, "
                f"{1 - inside:.0%} outside onnxruntime; {two / one:.2f} times as many on two cores"
            )


if __name__ == "__main__":
    main()
