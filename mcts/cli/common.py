"""What the subcommands share."""

import io
import json
import re
import sys
from typing import Any

import click

from mcts.errors import LabError
from mcts.web.options import read_pairs


class Refusal(click.ClickException):
    """Exit status 2, like a usage error, which leaves 1 for `check` to report findings."""

    exit_code = 2


class Command(click.Command):
    """Shows a refusal as one line, without a traceback."""

    def invoke(self, ctx: click.Context) -> Any:
        # A console that lacks a letter of the user's labels shows its number instead.
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="backslashreplace")
        try:
            return super().invoke(ctx)
        except LabError as error:
            raise Refusal(error.message) from None


def read_value(text: str) -> Any:
    """JSON where it is that, and otherwise the text itself."""
    try:
        return json.loads(text)
    except ValueError:
        return text.strip()


def read_settings(text: str, option: str) -> dict[str, Any]:
    """`c=1.5,batch=8`, or a JSON object."""
    whole = read_value(text)
    if isinstance(whole, dict):
        return whole
    items = [item for item in re.split(r",(?=\s*\w+\s*=)", text) if item.strip()]
    return {name: read_value(value) for name, value in read_pairs(items, option).items()}


params_option = click.option("--params", default="", help="The game's parameters: size=9,komi=7.5")
workers_option = click.option(
    "--workers", type=click.IntRange(1), help="Processes. Default: one per core."
)
scheduler_option = click.option(
    "--scheduler", metavar="ADDRESS", help="Run the games on this Dask cluster."
)
