"""`mcts-lab arena`."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click
from tqdm import tqdm

from mcts.cli.common import (
    Command,
    ending_programs,
    gtp_option,
    labels_option,
    one_line,
    params_option,
    protocol_of,
    read_items,
    read_settings,
    read_value,
    scheduler_option,
    workers_option,
)
from mcts.learn.arena import Played, Score, Terms, matches, score_of, swept_in
from mcts.learn.ladder import climb, strength_from
from mcts.learn.post_mortem import losing_move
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
    help="Show where side a lost so many of its games. Default: 3 for a program, and otherwise 0.",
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
        scores, names = _by_opponent(scores), ["opponent"]
    for line in _losses(
        source, played, LOST_BY_A_PROGRAM * bool(a_command) if lost is None else lost
    ):
        click.echo(line)
    for each in scores:
        swept = ",".join(f"{name}={value}" for name, value in swept_in(each, names).items())
        click.echo(f"{swept or 'a'} {_verdict(each)}")
    if ladder:
        click.echo(_strength(scores))
    if csv:
        write_csv(csv, [_row(each, names) for each in scores])
    if plot:
        plot_scores(plot, scores, names, f"{game}, {checked.games} games" + " each" * (not ladder))


def _losses(source: Source, played: list[Played], most: int) -> Iterator[str]:
    """Games that either side gave away, and where side a lost its first few."""
    results = [each for match in played for each in match.results]
    for name, is_a in (("a", True), ("b", False)):
        if given := [x for x in results if x.forfeit and (x.a < x.b) == is_a]:
            yield one_line(
                f"Side {name} forfeited {len(given)} games. First, it {given[0].forfeit}:"
            )
            yield f"  {source.command(given[0].moves)}"
    game = source.rules()
    if not most or game.players != 2 or game.has_chance or game.samples_moves:
        return
    for lost in [each for each in results if each.a < each.b and not each.forfeit][:most]:
        if turning := losing_move(game, lost):
            state = game.states_along(game.start(), list(lost.moves))[turning.ply]
            move = f"move {turning.ply + 1}, {game.label(state, lost.moves[turning.ply])}"
            how = "by exact analysis" if turning.is_proven else "as far as a search can tell"
            yield f"Side a lost a game with {move}, {how}:"
        else:
            yield "Side a lost a game that its random opening had already lost:"
        yield f"  {source.command(lost.moves, turning.ply if turning else None)}"


def _by_opponent(rounds: list[Score]) -> list[Score]:
    scores = list[Score]()
    for iterations in sorted({each["value"] for each in rounds}):
        own = [each for each in rounds if each["value"] == iterations]
        counts = ((each["games"], each["wins"], each["draws"]) for each in own)
        scores.append(score_of(*map(sum, zip(*counts, strict=True))))
        scores[-1]["value"] = iterations
    return scores


def _strength(scores: list[Score]) -> str:
    def rounded(iterations: float) -> str:
        return f"{max(1, float(f'{iterations:.2g}')):,.0f}"

    about, low, high = strength_from(scores)
    if low and high:
        return (
            f"Side a plays like a sound UCT with about {rounded(about)} iterations "
            f"(95% interval {rounded(low)} to {rounded(high)})."
        )
    if low:
        return (
            f"Side a plays like a sound UCT with at least {rounded(low)} iterations. "
            "No opponent clearly beat it, so there is no upper limit."
        )
    if high:
        return (
            f"Side a plays like a sound UCT with at most {rounded(high)} iterations. "
            "It clearly beat no opponent, so there is no lower limit."
        )
    return "These games do not show side a's strength: no opponent was clearly better or worse."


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
