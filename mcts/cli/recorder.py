"""`mcts-lab recorder`."""

from pathlib import Path

import click

import mcts_trace
from mcts.cli.common import Command, Refusal
from mcts.files import read_whole, write_whole


@click.command(cls=Command)
@click.option(
    "-o",
    "--out",
    type=click.Path(path_type=Path),
    help="Write it to this file, or into this folder, in place of printing it.",
)
def recorder(out: Path | None) -> None:
    """Give the recorder's one file, to keep as mcts_trace.py beside your own search.

    Prefer --out to >, with which Windows PowerShell 5.1 writes a file that Python cannot read.
    """
    source = Path(mcts_trace.__file__)
    if out is None:
        click.echo(source.read_text(encoding="utf-8"), nl=False)
        return
    target = out / source.name if out.is_dir() else out
    if target.exists() and not _may_be_replaced(target, source):
        raise Refusal(f"{target} exists, and is no copy of the recorder; name another file.")
    write_whole(target, source.read_bytes())
    click.echo(f"Wrote {target}.")


def _may_be_replaced(target: Path, source: Path) -> bool:
    """If it is empty or an earlier copy. The zero bytes are those of a copy in UTF-16."""
    if not target.is_file():
        return False
    content = read_whole(target, "the file").replace(b"\0", b"")
    return not content or source.read_bytes().splitlines()[0] in content[:200]
