"""`mcts-lab serve`."""

from collections.abc import Callable
from typing import Any

import click

from mcts.cli.common import Command
from mcts.files import read_whole
from mcts.web.options import Options, flag, is_list, read_options, variable
from mcts.workspace.files import read_file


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


def given_options(flags: dict[str, Any]) -> Options:
    return read_options(**{name: value for name, value in flags.items() if value})


@click.command(cls=Command)
@server_options
def serve(**flags: Any) -> None:
    """Serve the page and the REST API."""
    from mcts.web import server

    server.serve(given_options(flags))


@click.command("open", cls=Command)
@click.argument("file")
@server_options
def open_file(file: str, **flags: Any) -> None:
    """Serve the page, showing a trace or a saved workspace."""
    from mcts.web import server

    server.serve(given_options(flags), read_file(read_whole(file, "the file")))
