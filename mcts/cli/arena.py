"""`mcts-lab arena`."""

import math
from pathlib import Path
from typing import Any

import click
from tqdm import tqdm

from mcts.cli.common import (
    Command,
    params_option,
    read_items,
    read_settings,
    read_value,
    scheduler_option,
    workers_option,
)
from mcts.learn.arena import Score, swept_in
from mcts.learn.arena import arena as play

OUTPUT = click.Path(dir_okay=False, writable=True, path_type=Path)


@click.command(cls=Command)
@click.argument("game")
@click.option(
    "-a", "--a", multiple=True, help="Side a: search keys, iterations, model. c=2,iterations=500"
)
@click.option(
    "-b", "--b", multiple=True, help="Side b, likewise. Default: UCT at 1,000 iterations."
)
@click.option(
    "--sweep",
    metavar="KEY=VALUES",
    multiple=True,
    help="Vary a setting of side a: c=0.5,1,2. Repeat it to try every combination of several.",
)
@click.option("--games", default=100, show_default=True, help="An even number.")
@click.option("--seed", default=0, show_default=True)
@click.option("--opening", default=2, show_default=True, help="Random moves that start each pair.")
@click.option("--csv", type=OUTPUT, help="Write the scores here.")
@click.option("--plot", type=OUTPUT, help="Draw the scores here: .png, .svg or .pdf.")
@params_option
@workers_option
@scheduler_option
def arena(
    game: str,
    a: tuple[str, ...],
    b: tuple[str, ...],
    sweep: tuple[str, ...],
    params: tuple[str, ...],
    csv: Path | None,
    plot: Path | None,
    **terms: Any,
) -> None:
    """Play two ways to search against each other, in a built-in game or one from a .py file."""
    from mcts.learn.reports import PLOT_FORMATS, plot_scores, write_csv

    for path in filter(None, (csv, plot)):
        if not path.parent.is_dir():
            raise click.UsageError(f"There is no folder {path.parent}.")
    if plot and plot.suffix[1:].lower() not in PLOT_FORMATS:
        raise click.UsageError("--plot takes a .png, .svg or .pdf file.")
    grid: dict[str, list[Any]] = {}
    for name, listed in read_items(sweep, "--sweep"):
        grid.setdefault(name, []).extend(map(read_value, listed.split(",")))
    total = terms["games"] * math.prod(map(len, grid.values()))
    with tqdm(total=total, unit="game", leave=False, disable=None) as bar:
        scores = play(
            game,
            read_settings(a, "-a"),
            read_settings(b, "-b"),
            params=read_settings(params, "--params"),
            sweep=grid or None,
            progress=bar.update,
            **terms,
        )
    names = list(grid)
    for each in scores:
        swept = ",".join(f"{name}={value}" for name, value in swept_in(each, names).items())
        click.echo(f"{swept or 'a'} {_verdict(each)}")
    if csv:
        write_csv(csv, [_row(each, names) for each in scores])
    if plot:
        plot_scores(plot, scores, names, f"{game}, {terms['games']} games each")


def _row(score: Score, names: list[str]) -> dict[str, Any]:
    """A grid has a column for each setting, in place of `setting` and `value`."""
    if len(names) < 2:
        return {"setting": "".join(names), **score}
    return swept_in(score, names) | {name: each for name, each in score.items() if name != "value"}


def _verdict(score: Score) -> str:
    low, high, wins, draws, losses = (
        score["low"],
        score["high"],
        score["wins"],
        score["draws"],
        score["losses"],
    )
    if "mean_a" in score:
        a, b = score["mean_a"], score["mean_b"]
        return (
            f"returns {a:.5g} and b {b:.5g}, a difference of {a - b:+.4g} "
            f"(95% interval {low:+.4g} to {high:+.4g}): "
            f"{wins} better, {draws} equal, {losses} worse"
        )
    return (
        f"scores {score['score']:.1%} (95% interval {low:.1%} to {high:.1%}): "
        f"{wins} wins, {draws} draws, {losses} losses"
    )
