"""`mcts-lab check`."""

import json
from functools import partial
from pathlib import Path

import click

from mcts.cli.common import Command
from mcts.custom.checking import check_game
from mcts.custom.loading import LIBRARY_PREFIXES, game_from_class, load_classes
from mcts.custom.watchdog import watched
from mcts.files import read_whole
from mcts.lessons.lesson_file import read_lesson
from mcts.lessons.rehearsal import rehearse
from mcts.rationing.allowance import Allowance
from mcts.traces.diagnosis import diagnose
from mcts.traces.replay import TraceSearch
from mcts.traces.trace_file import read_trace
from mcts.workspace.catalog import Catalog
from mcts.workspace.limited import Resources
from mcts.workspace.limits import Limits

HUNG_AFTER_SECONDS = 20


@click.command(cls=Command)
@click.argument("file")
@click.option("--json", "as_json", is_flag=True, help="Print the findings as a JSON list.")
def check(file: str, as_json: bool) -> None:
    """Look for mistakes in a trace, a game's .py file or a lesson's .toml file.

    Exits with 0 if there are none, 1 if there are, and 2 if the file is refused.
    """
    found: list[dict[str, object]] = []
    if file.lower().endswith(".py") or file.startswith(LIBRARY_PREFIXES):
        games = 0
        for source in load_classes(file):
            game_from_class(source)
            with Allowance(HUNG_AFTER_SECONDS) as allowance, allowance.renewed():
                report = watched(partial(check_game, source))
            found += [{"kind": "game", "message": message} for message in report.problems]
            games += report.games
        checked = f"{games:,} random games"
    elif file.lower().endswith(".toml"):
        steps = rehearse(read_lesson(Path(file)), Resources(Catalog(), Limits()))
        checked = f"{len(steps)} steps"
    else:
        limits = Limits()
        search = TraceSearch(
            read_trace(
                read_whole(file, "the trace"), limits.workspace_nodes, limits.workspace_iterations
            )
        )
        for warning in search.trace.warnings:
            click.echo(f"Warning: {warning}", err=True)
        found += map(dict, diagnose(search))
        checked = f"{search.iterations:,} iterations"
    if as_json:
        click.echo(json.dumps(found, indent=1))
    else:
        for each in found:
            place = (
                f"Iteration {each['iteration']}: {each['kind']}\n" if "iteration" in each else ""
            )
            click.echo(f"{place}{each['message']}\n")
        click.echo(f"{len(found) or 'No'} finding{'s' * (len(found) != 1)} in {checked}.")
    raise SystemExit(1 if found else 0)
