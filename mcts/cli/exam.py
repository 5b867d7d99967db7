"""`mcts-lab exam`."""

import json
from collections.abc import Iterator
from textwrap import fill, indent

import click
from tqdm import tqdm

from mcts.cli.common import Command
from mcts.exam.paper import GAMES, LEVELS, Kind, questions_of
from mcts.exam.report import Failure, Report, report_of
from mcts.exam.sitting import answers_of

KINDS: dict[Kind, str] = {
    "win": "Win in one",
    "block": "Forced block",
    "fork": "Fork",
    "deep": "Deeper",
    "quiet": "Quiet",
}
VERDICTS = {
    "sound": "Passed.",
    "weak": "Not passed: it looks sound, but weak.",
    "faulty": "Failed.",
}
UNSEEN = (
    "A search can play well in spite of a mistake in its rollouts. To check those, record a trace "
    'with game="{game}", and run `mcts-lab check` on it.'
)


@click.command(cls=Command)
@click.argument("file")
@click.option("--game", type=click.Choice(GAMES), default=GAMES[0], show_default=True)
@click.option("--json", "as_json", is_flag=True, help="Print the report as a JSON object.")
@click.option(
    "--seconds",
    type=click.FloatRange(0.01, 86_400),
    default=15,
    show_default=True,
    help="A move that takes longer counts as a hang.",
)
def exam(file: str, game: str, as_json: bool, seconds: float) -> None:
    """Test how your own search plays, on positions whose answers are known.

    FILE defines choose(moves), which gets the action numbers played from the start, and returns
    the next one. Exits with 0 if it passes, 1 if not, and 2 if the file cannot be run.
    """
    questions = questions_of(game)
    shown = tqdm(questions, unit=" moves", delay=2, leave=False, disable=None)
    with shown:
        report = report_of(game, list(answers_of(file, shown, seconds)))
    click.echo(json.dumps(report, indent=1) if as_json else "\n".join(_lines(report)))
    raise SystemExit(0 if report["passed"] else 1)


def _lines(report: Report) -> Iterator[str]:
    """The verdict comes last, where it stays in sight."""
    for failure in () if report["passed"] else report["failures"]:
        yield from _failure_lines(failure)
    yield f"{'':29}{'yours':>10}  sound UCT, {LEVELS[-1]} iterations"
    for each in report["scores"]:
        name, own = (
            f"{KINDS[each['kind']]}, {each['side']} player",
            f"{each['right']} of {each['asked']}",
        )
        yield f"{name:29}{own:>10}  {each['sound_uct']:5.1f}"
    yield ""
    yield fill(f"{VERDICTS[report['verdict']]} {report['message']}", 100)
    if report["passed"]:
        yield fill(UNSEEN.format(game=report["game"]), 100)


def _failure_lines(failure: Failure) -> Iterator[str]:
    def named(action: int) -> str:
        return f"{action} ({failure['labels'][action]})"

    played = failure["played"]
    did = failure["problem"] if played is None else f"returned {named(played)}"
    times = f" Wrong in {failure['wrong']} of {failure['asked']} tries." * (failure["asked"] > 1)
    yield f"{KINDS[failure['kind']]}, {failure['side']} player: choose({failure['moves']}) {did}"
    yield indent(failure["board"], "    ")
    yield f"Right: {' or '.join(map(named, failure['right']))}.{times}"
    yield f"{failure['command']}\n"
