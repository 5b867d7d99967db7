"""What the subcommands share."""

import io
import json
import re
import signal
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import click

from mcts.errors import LabError
from mcts.programs.process import end_all
from mcts.programs.speaking import Protocol
from mcts.web.options import read_pairs


class Refusal(click.ClickException):
    """Exit status 2, like a usage error, which leaves 1 for `check` to report findings."""

    exit_code = 2


class Command(click.Command):
    """Shows a refusal as one line, without a traceback, and drops no flag's value in silence."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if not ctx.resilient_parsing:  # as when a shell completes a word
            given = self.make_parser(ctx).parse_args(list(args))[2]
            options = (each for each in given if isinstance(each, click.Option))
            warn_of_repeats(
                each.opts[-1] for each in options if not (each.multiple or each.is_flag)
            )
        return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        # A console that lacks a letter of the user's labels shows its number instead.
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="backslashreplace")
        try:
            return super().invoke(ctx)
        except LabError as error:
            raise Refusal(error.message) from None


def one_line(text: str) -> str:
    """A student's text must not move the cursor or start a line of its own."""
    return "".join(each if each.isprintable() else "\N{REPLACEMENT CHARACTER}" for each in text)


def protocol_of(labels: bool, gtp: bool) -> Protocol:
    if labels and gtp:
        raise click.UsageError("Give --labels or --gtp, not both.")
    return "gtp" if gtp else "labels" if labels else "numbers"


@contextmanager
def ending_programs() -> Iterator[None]:
    """However the command is stopped, short of a kill, the programs that it started end too."""
    names = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    fatal = [name for name in names if signal.getsignal(name) == signal.SIG_DFL]  # not under nohup
    for name in fatal:
        signal.signal(name, signal.default_int_handler)
    try:
        yield
    finally:
        end_all()
        for name in fatal:
            signal.signal(name, signal.SIG_DFL)


def read_value(text: str) -> Any:
    """JSON where it is that, and otherwise the text itself."""
    try:
        return json.loads(text)
    except ValueError:
        return text.strip()


def read_items(texts: Iterable[str], option: str) -> Iterator[tuple[str, str]]:
    """The names and values in texts such as `c=1.5,batch=8`. A value may have commas too."""
    for text in texts:
        for item in re.split(r",(?=\s*\w+\s*=)", text):
            yield from read_pairs([item] if item.strip() else [], option).items()


def read_settings(texts: Iterable[str], option: str) -> dict[str, Any]:
    """All that a repeated flag gave. Each text is like `c=1.5,batch=8`, or is a JSON object."""
    pairs: list[tuple[str, Any]] = []
    for text in texts:
        if isinstance(whole := read_value(text), dict):
            pairs += whole.items()
        else:
            pairs += [(name, read_value(value)) for name, value in read_items([text], option)]
    warn_of_repeats(f"{name} in {option}" for name, _ in pairs)
    return dict(pairs)


def warn_of_repeats(names: Iterable[str]) -> None:
    """Of things that take one value."""
    for name, count in Counter(names).items():
        if count > 1:
            click.echo(f"Warning: {name} is given {count} times; only the last counts.", err=True)


params_option = click.option(
    "--params", multiple=True, help="The game's parameters: size=9,komi=7.5"
)
labels_option = click.option(
    "--labels", is_flag=True, help="Send a program the moves' labels, and not their numbers."
)
gtp_option = click.option("--gtp", is_flag=True, help="Speak GTP to a program.")
workers_option = click.option(
    "--workers", type=click.IntRange(1), help="Processes. Default: one per core."
)
scheduler_option = click.option(
    "--scheduler", metavar="ADDRESS", help="Run the games on this Dask cluster."
)
