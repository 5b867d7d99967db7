"""CSV files in which users' text stays text."""

import csv
import io
from collections.abc import Iterable

from mcts.files import File, write_whole

Cell = str | float


def csv_text(rows: Iterable[Iterable[Cell]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerows([_guarded(x) if isinstance(x, str) else x for x in row] for row in rows)
    return text.getvalue()


def _guarded(cell: str) -> str:
    """A spreadsheet runs a cell that begins with one of these as a formula, even in quotes."""
    is_formula = cell.lstrip().startswith(tuple("=+-@＝＋－＠")) or cell.startswith(("\t", "\r"))
    return f"'{cell}" if is_formula else cell


def save_csv(path: File, text: str) -> None:
    """Excel misreads letters beyond ASCII without a byte-order mark, which scripts trip over."""
    write_whole(path, text.encode("ascii" if text.isascii() else "utf-8-sig", errors="replace"))
