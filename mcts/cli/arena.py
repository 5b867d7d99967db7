"""`mcts-lab arena`."""

import math
from itertools import chain
from pathlib import Path
from typing import Any

import click
from tqdm import tqdm

from mcts.cli.common import (
    Command,
    ending_programs,
    gtp_option,
    labels_option,
    params_option,
    protocol_of,
    read_items,
    read_settings,
    read_value,
    scheduler_option,
    workers_option,
)
from mcts.cli.match_lines import forfeit_lines, loss_lines, score_line, strength_line
from mcts.learn.arena import Terms, matches, swept_in
from mcts.learn.ladder import by_opponent, climb
from mcts.learn.scores import Score
from mcts.learn.sources import Source
from mcts.validation import parse

LOST_BY_A_PROGRAM = 3
OUTPUT = click.Path(dir_okay=False, writable=True, path_type=Path)


@click.command(cls=Command)
@click.argument("game")
@click.option(
    "-a",
    "--a",
    multiple=True,
    help="Side a: search keys, iterations or seconds, model. c=2,iterations=500",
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
@click.option("--a-command", metavar="CMD", help="Side a is the program that this starts.")
@click.option("--b-command", metavar="CMD", help="Side b, likewise.")
@labels_option
@gtp_option
@click.option(
    "--ladder", is_flag=True, help="Find how many iterations a plain UCT needs to equal side a."
)
@click.option(
    "--lost",
    type=click.IntRange(0),
    metavar="N",
    help="Show where side a, or the only program, lost N games. Default: 3 with a program.",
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
    a_command: str | None,
    b_command: str | None,
    labels: bool,
    gtp: bool,
    ladder: bool,
    lost: int | None,
    scheduler: str | None,
    params: tuple[str, ...],
    csv: Path | None,
    plot: Path | None,
    **terms: Any,
) -> None:
    """Play two ways to search against each other, in a built-in game or one from a .py file.

    Either may be another program. That is no sandbox: it can do whatever you can.
    """
    from mcts.learn.reports import PLOT_FORMATS, plot_scores, write_csv

    for path in filter(None, (csv, plot)):
        if not path.parent.is_dir():
            raise click.UsageError(f"There is no folder {path.parent}.")
    if plot and plot.suffix[1:].lower() not in PLOT_FORMATS:
        raise click.UsageError("--plot takes a .png, .svg or .pdf file.")
    grid: dict[str, list[Any]] = {}
    for name, listed in read_items(sweep, "--sweep"):
        grid.setdefault(name, []).extend(map(read_value, listed.split(",")))
    if ladder and (b or b_command or grid):
        raise click.UsageError("--ladder chooses side b itself, and takes no --sweep.")
    if (labels or gtp) and not (a_command or b_command):
        raise click.UsageError("--labels and --gtp are for --a-command or --b-command.")
    sides = read_settings(a, "-a"), read_settings(b, "-b")
    for side, command in zip(sides, (a_command, b_command), strict=True):
        if command is not None:
            side |= {"command": command, "protocol": side.get("protocol", protocol_of(labels, gtp))}

    source, checked = Source(game, read_settings(params, "--params")), parse(Terms, terms)
    total = checked.games * math.prod(map(len, grid.values()))
    with ending_programs(), tqdm(total=total, unit="game", leave=False, disable=None) as bar:
        if ladder:
            played = climb(source, sides[0], checked, scheduler, bar.update)
        else:
            played = matches(source, *sides, checked, grid or None, scheduler, bar.update)
    scores, names = [each.score for each in played], list(grid)
    if ladder:
        scores, names = by_opponent(scores), ["opponent"]
    of_a = [each for match in played for each in match.results]
    by_side = {"a": of_a, "b": [each.for_side_b() for each in of_a]}
    examined = "b" if b_command and not a_command else "a"
    most = LOST_BY_A_PROGRAM * bool(a_command or b_command) if lost is None else lost
    for line in chain(
        *(forfeit_lines(source, name, results) for name, results in by_side.items()),
        loss_lines(source, examined, by_side[examined], most, checked.opening),
    ):
        click.echo(line)
    for each in scores:
        swept = ",".join(f"{name}={value}" for name, value in swept_in(each, names).items())
        click.echo(f"{swept or 'a'} {score_line(each)}")
    if ladder:
        click.echo(strength_line(scores))
    if csv:
        write_csv(csv, [_row(each, names) for each in scores])
    if plot:
        plot_scores(plot, scores, names, f"{game}, {checked.games} games" + " each" * (not ladder))


def _row(score: Score, names: list[str]) -> dict[str, Any]:
    """A grid has a column for each setting, in place of `setting` and `value`."""
    if len(names) < 2:
        return {"setting": "".join(names), **score}
    return swept_in(score, names) | {name: each for name, each in score.items() if name != "value"}
