"""`mcts-lab recorder`."""

from pathlib import Path

import click

import mcts_trace
from mcts.cli.common import Command


@click.command(cls=Command)
def recorder() -> None:
    """Print the recorder's one file, to save as mcts_trace.py beside your own search."""
    click.echo(Path(mcts_trace.__file__).read_text(encoding="utf-8"), nl=False)
