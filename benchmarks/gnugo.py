"""The RAVE preset, or a KataGo network, against GNU Go on 9x9: komi 7.5, the colours in turn."""

import shutil

import click

from benchmarks.common import share_with_interval
from mcts.learn.arena import Terms, matches
from mcts.learn.sources import Source
from mcts.web.routes.settings import KATAGO, PRESETS

# Our scoring removes no dead stones, so GNU Go must capture them.
FLAGS = "--mode gtp --chinese-rules --capture-all-dead --never-resign"


@click.command()
@click.option("--games", default=40)
@click.option("--iterations", default=50_000)
@click.option("--model", help="A KataGo network, to play with the KataGo preset.")
@click.option("--level", default=10, help="GNU Go's; 10 is its default.")
@click.option("--workers", type=int)
def main(games: int, iterations: int, model: str | None, level: int, workers: int | None) -> None:
    program = shutil.which("gnugo") or shutil.which("gnugo", path="/usr/games")
    if not program:
        raise click.ClickException("GNU Go is missing; on Debian, apt-get install gnugo.")
    own = {**PRESETS[KATAGO if model else "rave"][1], "iterations": iterations, "reuse": False}
    gnugo = {"command": f"{program} {FLAGS} --level {level}", "protocol": "gtp", "limit": 120}
    terms = Terms(games=games, seed=0, opening=0, workers=workers)
    ((score, results),) = matches(
        Source("go"), own | {"model": model}, gnugo, terms, None, None, None
    )
    print(f"{score['wins']} of {games} won: {share_with_interval(games, score['wins'])}")
    print(f"{len({tuple(each.moves) for each in results})} of the games differ")


if __name__ == "__main__":
    main()
