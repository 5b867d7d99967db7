"""How often the ladder's interval holds the truth, for a plain UCT whose iterations are known."""

import click

from mcts.learn.arena import Terms
from mcts.learn.ladder import climb, strength_from
from mcts.learn.sources import Source


@click.command()
@click.option("--game", default="connect_four")
@click.option("--seeds", default=10)
@click.option("--games", default=100, help="In each ladder.")
def main(game: str, seeds: int, games: int) -> None:
    for iterations in (30, 300, 3000):
        held, widths = 0, list[float]()
        for seed in range(seeds):
            terms = Terms(games=games, seed=seed, opening=2, workers=1)
            side = {"iterations": iterations, "reuse": False}
            rounds = climb(Source(game), side, terms, None, None)
            _, low, high = strength_from([each.score for each in rounds])
            held += (low or 0) <= iterations <= (high or iterations)
            widths += [high / low] if low and high else []
        print(
            f"{iterations} iterations: held in {held} of {seeds}. {len(widths)} have both ends, "
            f"the upper {min(widths):.1f} to {max(widths):.1f} times the lower",
            flush=True,
        )


if __name__ == "__main__":
    main()
