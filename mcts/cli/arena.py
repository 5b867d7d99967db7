"""`mcts-lab arena`."""

from pathlib import Path
from typing import Any

import click
from tqdm import tqdm

from mcts.cli.common import (
    Command,
    params_option,
    read_settings,
    read_value,
    scheduler_option,
    workers_option,
)
from mcts.learn.arena import Score
from mcts.learn.arena import arena as play
from mcts.web.options import read_pairs

OUTPUT = click.Path(dir_okay=False, writable=True, path_type=Path)


@click.command(cls=Command)
@click.argument("game")
@click.option(
    "-a", "--a", default="", help="Side a: search keys, iterations, model. c=2,iterations=500"
)
@click.option("-b", "--b", default="", help="Side b, likewise. Default: UCT at 1,000 iterations.")
@click.option("--sweep", metavar="KEY=VALUES", help="Vary one setting of side a: c=0.5,1,2")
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
    a: str,
    b: str,
    sweep: str | None,
    params: str,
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
    ((setting, listed),) = read_pairs([sweep or "="], "--sweep").items()
    values = [read_value(item) for item in listed.split(",")]
    with tqdm(total=terms["games"] * len(values), unit="game", leave=False, disable=None) as bar:
        scores = play(
            game,
            read_settings(a, "-a"),
            read_settings(b, "-b"),
            params=read_settings(params, "--params"),
            sweep={setting: values} if sweep else None,
            progress=bar.update,
            **terms,
        )
    for each in scores:
        name = f"{setting}={each['value']}" if sweep else "a"
        click.echo(f"{name} {_verdict(each)}")
    if csv:
        write_csv(csv, [{"setting": setting, **each} for each in scores])
    if plot:
        plot_scores(plot, scores, setting, f"{game}, {terms['games']} games each")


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
