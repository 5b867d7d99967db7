"""`mcts-lab check`."""

import json
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import filterfalse
from pathlib import Path

import click

from mcts.cli.common import Command
from mcts.custom import checking
from mcts.custom.kinds.recognising import is_costly
from mcts.custom.knowledge import check_knowledge
from mcts.custom.loading import LIBRARY_PREFIXES, game_from_class, game_kind, load_classes
from mcts.custom.playing.checked_game import HOLDS_GENERATOR
from mcts.custom.playing.user_rules import UserRules
from mcts.custom.watchdog import watched
from mcts.diagnosis.diagnosis import diagnose
from mcts.diagnosis.findings import Diagnosis, Report
from mcts.files import read_whole
from mcts.lessons.lesson_file import read_lesson
from mcts.lessons.rehearsal import rehearse
from mcts.rationing.allowance import Allowance
from mcts.traces.rules import replay_of
from mcts.traces.trace_file import read_trace
from mcts.workspace.catalog import Catalog
from mcts.workspace.limited import Resources
from mcts.workspace.limits import Limits

HUNG_AFTER_SECONDS = 20
NOT_CALLED = "This is a costly class, so only its start was checked, and nothing else was called."
EXAM = "`mcts-lab exam` tests how your program plays, which shows mistakes that a trace cannot."


@click.command(cls=Command)
@click.argument("file")
@click.option("--json", "as_json", is_flag=True, help="Print the findings as a JSON list.")
@click.option(
    "--report",
    "with_report",
    is_flag=True,
    help="Also say what a trace's program does, and what was checked. With --json, print an "
    "object with findings and report.",
)
@click.option("--game", help="The game that a trace names: FILE.py or openspiel:NAME.")
def check(file: str, as_json: bool, with_report: bool, game: str | None) -> None:
    """Look for mistakes in a trace, a game's .py file or a lesson's .toml file.

    Exits with 0 if there are none, 1 if there are, and 2 if the file is refused.
    """
    found: list[dict[str, object]] = []
    report = None
    if file.lower().endswith(".py") or file.startswith(LIBRARY_PREFIXES):
        games, sources = 0, load_classes(file)
        for source in filter(is_costly, sources):
            click.echo(f"{game_kind(source).name}: {NOT_CALLED}", err=True)
        for source in filterfalse(is_costly, sources):
            with Allowance(HUNG_AFTER_SECONDS) as allowance, allowance.renewed():
                tried = watched(partial(_check_game, source))
            found += [{"kind": "game", "message": message} for message in tried.problems]
            games += tried.games
        checked = "its start" if all(map(is_costly, sources)) else f"{games:,} random games"
    elif file.lower().endswith(".toml"):
        steps = rehearse(read_lesson(Path(file)), Resources(Catalog(), Limits()))
        checked = f"{len(steps)} steps"
    else:
        (findings, report, _), checked = _check_trace(file, game)
        found += map(dict, findings)
    if as_json:
        content = {"findings": found, "report": report} if with_report else found
        click.echo(json.dumps(content, indent=1))
    else:
        for each in found:
            place = (
                f"Iteration {each['iteration']}: {each['kind']}\n" if "iteration" in each else ""
            )
            click.echo(f"{place}{each['message']}\n")
        if report and with_report:
            click.echo("\n".join(_report_lines(report)))
        if report:
            click.echo("\n".join(_coverage_lines(report, with_report)))
        verdict = f"{len(found) or 'No'} finding{'s' * (len(found) != 1)} in {checked}."
        if report and report["missing"] and not found:
            verdict += f" That says nothing of: {_named(report['missing'])}."
        click.echo(verdict)
    raise SystemExit(1 if found else 0)


def _check_game(given: type) -> checking.Report:
    source = game_from_class(given).source
    rules, tried = UserRules(source), checking.check_game(source)
    if reading := getattr(rules.game, "own_reading", None):
        click.echo(f"{source.__name__}: {reading}", err=True)
    for doubt in set(tried.doubts) - {HOLDS_GENERATOR}:  # that one is a finding too
        click.echo(f"Warning: {doubt}", err=True)
    if rules.is_estimated:
        low, high = rules.scale[:2]
        click.echo(
            f"Its value_range is estimated from random play: {low:.4g} to {high:.4g}.", err=True
        )
    return tried._replace(problems=tried.problems or check_knowledge(source))


def _check_trace(file: str, game: str | None) -> tuple[Diagnosis, str]:
    limits, catalog = Limits(), Catalog()
    for source in load_classes(game) if game else ():
        catalog.stand_in = catalog.add(source)
    raw = read_whole(file, "the trace")
    trace = read_trace(raw, limits.workspace_nodes, limits.workspace_iterations)
    if game and trace.header.game is None:
        trace.header = trace.header.model_copy(update={"game": catalog.stand_in})
    diagnosis = diagnose(trace, replay_of(trace, catalog.named_game))
    for warning in trace.warnings:
        click.echo(f"Warning: {warning}", err=True)
    nodes = f"a finished tree of {len(trace.finished):,} nodes"
    return (
        diagnosis,
        nodes
        if trace.finished
        else f"{trace.iterations:,} iteration{'s' * (trace.iterations != 1)}",
    )


def _report_lines(report: Report) -> Iterator[str]:
    if report["formula"]:
        low, high = report["c"] or (None, None)
        c = f" = {low:g}" if low is not None and low == high else f" from {low} to {high}"
        c = f" of at least {low}" if high is None else c
        yield f"Selection: {report['formula']}{f', with c{c}' if report['c'] else ''}"
    if explained := report["explained"]:
        yield f"That explains {explained[0]:,} of {explained[1]:,} comparisons between children."
    if report["backup"]:
        yield f"Backup: {report['backup']}"
    yield from report["conventions"]
    yield ""


def _coverage_lines(report: Report, with_reasons: bool) -> Iterator[str]:
    unchecked = report["unchecked"]
    yield f"Checked: {_named(report['checked']) or 'nothing'}."
    if with_reasons:
        for each in unchecked:
            needs = f' It needs "{each["needs"]}".' if each["needs"] else ""
            yield f"Not checked: {each['what'].lower()}. {each['why']}{needs}"
    elif unchecked:
        yield f"Not checked: {_named(each['what'] for each in unchecked)}. --report says why."
    if field := report["to_add"]:
        allowed = _named(each["what"] for each in unchecked if each["needs"] == field)
        yield f'Add "{field}" to the trace, to check: {allowed}.'
    yield EXAM
    yield ""


def _named(checks: Iterable[str]) -> str:
    return ", ".join(checks).lower()
