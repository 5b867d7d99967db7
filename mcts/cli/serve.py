"""`mcts-lab serve`."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import click

from games.registry import GAMES
from mcts.cli.common import Command, params_option, read_settings, read_value, warn_of_repeats
from mcts.custom.kinds import openspiel
from mcts.files import read_whole
from mcts.formats.any_file import is_trace, read_file
from mcts.formats.changes import Change
from mcts.learn.sources import catalog_with
from mcts.validation import parse
from mcts.web.options import Options, flag, is_list, read_options, variable
from mcts.workspace.catalog import Catalog
from mcts.workspace.inputs import Create
from mcts.workspace.opening import beginning, library_game_of


def server_options(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command one flag per field of `Options`."""
    for name, field in reversed(Options.model_fields.items()):
        default = f"; default {field.default}" if field.default else ""
        command = click.option(
            flag(name),
            name,
            is_flag=field.annotation is bool,
            multiple=is_list(name),
            metavar="N" if field.annotation in (int, float, int | None) else None,
            help=f"{field.description} [{variable(name)}{default}]",
        )(command)
    return command


def _serve(
    flags: dict[str, Any],
    shown: Sequence[Change] = (),
    followed: Any = None,
    ply: int | None = None,
) -> None:
    # The other commands start without Flask and the database.
    from mcts.web.app import create_app
    from mcts.web.serving import server

    options = read_options(**{name: value for name, value in flags.items() if value})
    warn_of_repeats(f"{each.partition('=')[0].strip()} in --model" for each in options.model)
    if shown and (needed := library_game_of(shown)) and not _offers(options, needed):
        options = options.model_copy(update={"game": [*options.game, needed]})
    server.serve(create_app, options, shown, followed, ply)


def _offers(options: Options, name: str) -> bool:
    is_among_all = name.startswith(openspiel.PREFIX) and "(" not in name
    return name in options.game or (
        is_among_all and openspiel.PREFIX + openspiel.EVERY in options.game
    )


@click.command(cls=Command)
@server_options
def serve(**flags: Any) -> None:
    """Serve the page and the REST API."""
    _serve(flags)


@click.command("open", cls=Command)
@click.argument("file")
@click.option(
    "--moves",
    metavar="N,N,…",
    help="Take FILE as a game, as --game does, and show the position after these action numbers.",
)
@params_option
@click.option("--at", type=click.IntRange(0), help="Show the position after so many of the moves.")
@click.option("--number", type=click.IntRange(1), help="Which of a record's games, from 1.")
@server_options
def open_file(
    file: str,
    moves: str | None,
    params: tuple[str, ...],
    at: int | None,
    number: int | None,
    **flags: Any,
) -> None:
    """Serve the page, showing a trace, a saved workspace, or an SGF, PGN, psq or FEN file.

    A trace is followed as its file grows.
    """
    from mcts.web.serving.following import FollowedFile

    if moves is not None:
        actions = [read_value(each) for each in moves.split(",") if each.strip()]
        if at is not None and at > len(actions):
            raise click.UsageError(f"--at is {at}, but there are only {len(actions)} moves.")
        catalog = catalog_with(file)
        request = {"game": catalog.stand_in, "params": read_settings(params, "--params")}
        begin = beginning(parse(Create, request | {"moves": actions}), catalog)
        if file not in (*GAMES, *flags["game"]):
            flags["game"] = (*flags["game"], file)
        _serve(flags, [begin], ply=at)
        return
    if params or at is not None:
        raise click.UsageError("--params and --at go with --moves.")
    content = read_whole(file, "the file")
    is_followed = is_trace(content) and Path(file).is_file()
    changes = read_file(content, Catalog().chess, number).changes
    _serve(flags, changes, FollowedFile(Path(file), content) if is_followed else None)
