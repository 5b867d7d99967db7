"""`mcts-lab exam`."""

import json
from contextlib import closing
from pathlib import Path

import click
from tqdm import tqdm

from mcts.cli.common import (
    Command,
    Refusal,
    ending_programs,
    gtp_option,
    labels_option,
    one_line,
    params_option,
    protocol_of,
    read_settings,
    workers_option,
)
from mcts.exam.classes import Outcome, Register, examine
from mcts.exam.paper import GAMES, Paper
from mcts.exam.setting.making import paper_for
from mcts.exam.sitting import steps_of
from mcts.exam.wording import as_text
from mcts.learn.sources import Source
from mcts.programs.speaking import Program
from mcts.rationing.machine import usable_cores

OTHER_LANGUAGES = ".c", ".cc", ".cpp", ".class", ".exe", ".jar", ".java", ".js", ".mjs", ".rs"


@click.command(cls=Command)
@click.argument("file", metavar="FILE...", nargs=-1, required=True)
@click.option("--command", help='Runs each FILE, which takes the place of {}: "java -cp {} Bot"')
@click.option(
    "--game",
    default=GAMES[0],
    show_default=True,
    help="A built-in game, a .py file or openspiel:NAME, for two players and without chance.",
)
@params_option
@labels_option
@gtp_option
@click.option("--json", "as_json", is_flag=True, help="Print each report as a JSON object.")
@click.option(
    "--csv", type=click.Path(dir_okay=False, path_type=Path), help="Write a row for each FILE here."
)
@click.option(
    "--reports",
    type=click.Path(file_okay=False, path_type=Path),
    help="Write each FILE's report into this folder. Default: NAME-reports, beside NAME.csv.",
)
@click.option(
    "--seconds",
    type=click.FloatRange(0.01, 86_400),
    default=15,
    show_default=True,
    help="A move that takes longer counts as a hang.",
)
@workers_option
def exam(
    file: tuple[str, ...],
    command: str | None,
    game: str,
    params: tuple[str, ...],
    labels: bool,
    gtp: bool,
    as_json: bool,
    csv: Path | None,
    reports: Path | None,
    seconds: float,
    workers: int | None,
) -> None:
    """Test how your own search plays, on positions whose answers are known.

    A Python FILE defines choose(moves), which gets the action numbers played from the start, and
    returns the next one. With --command, a program reads them as a line, and prints its move.
    This is no sandbox: a program can do whatever you can.

    Exits with 0 if every FILE passes, 2 if one cannot be run, and otherwise 1.
    """
    files = list(dict.fromkeys(file))
    _require_runnable(files, command, gtp)
    programs = [Program(each, command, protocol_of(labels, gtp), seconds) for each in files]
    source = Source(game, read_settings(params, "--params"))
    register = Register(files, csv, reports or (csv and csv.with_name(f"{csv.stem}-reports")))
    codes = list[int]()
    with ending_programs():
        paper = _paper(source, workers)
        total = steps_of(paper) * len(files)
        bar = tqdm(total=total, unit=" moves", delay=2, leave=False, disable=None)
        outcomes = examine(programs, source, paper, workers or usable_cores(), bar.update)
        with bar, closing(outcomes):
            for outcome in outcomes:
                register.add(outcome)
                codes.append(outcome.exit_code)
                with bar.external_write_mode():
                    click.echo((_whole if len(files) == 1 else _brief)(outcome, as_json))
    if len(files) > 1 and not as_json:
        click.echo(f"{codes.count(0)} of {len(files)} passed.")
    raise SystemExit(max(codes))


def _require_runnable(files: list[str], command: str | None, gtp: bool) -> None:
    if command is None and (gtp or all(each.lower().endswith(OTHER_LANGUAGES) for each in files)):
        raise click.UsageError('Say how to run the program with --command, such as "node {}".')
    if command is not None and "{}" not in command and len(files) > 1:
        raise click.UsageError("--command needs a {}, or every FILE would run the same program.")


def _paper(source: Source, workers: int | None) -> Paper:
    has_begun = False

    def tell(news: str) -> None:
        nonlocal has_begun
        if not has_begun:
            click.echo("Making this game's paper. That may take minutes, and it is kept.", err=True)
        has_begun = True
        status.set_description_str(news)

    with tqdm(bar_format="{elapsed} {desc}", leave=False, disable=None) as status:
        return paper_for(source, workers, tell)


def _whole(outcome: Outcome, as_json: bool) -> str:
    if outcome.report is None:
        raise Refusal(outcome.refusal)
    return json.dumps(outcome.report, indent=1) if as_json else as_text(outcome.report)


def _brief(outcome: Outcome, as_json: bool) -> str:
    """One line."""
    file, report, refusal = outcome
    if as_json:
        unrun = {"passed": False, "pattern": "error", "message": refusal}
        return json.dumps({"file": file, **(report or unrun)})
    if report is None:
        return one_line(f"{file}: cannot be run. {refusal}")
    verdict = "passed" if report["passed"] else f"not passed ({report['pattern']})"
    return one_line(f"{file}: {verdict}, {report['right']} of {report['asked']} right")
