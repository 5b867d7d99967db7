"""A board as a program prints it: lists of letters, or of numbers such as 1, -1 and 0."""

import re
from collections.abc import Iterator

from games.protocol import Game
from mcts.formats.positions.sides import side_name, sides_of
from mcts_messages import Message

_BLANKS = "", "null", "none", "nil", "undefined", "empty", ".", "-", "_"
# What stands for an empty cell, the first player and the second. The first two are the usual.
_NUMBERINGS = (0, 1, -1), (0, 1, 2), (0, -1, 1), (0, 2, 1), (-1, 0, 1), (-1, 1, 2), (2, 0, 1)
_WRAPPING = re.compile(r"^\s*\w+\s*[=:]|\b(?:\w+\.)?(?:array|tensor)(?=\()|,\s*dtype=[^)]*")
_CELL = re.compile(r"""(?P<quote>["'])(?P<quoted>.*?)(?P=quote)|[^\s,|]+""")
_NUMBER = re.compile(r"[-+]?[012](?:\.0*)?")

Cell = int | str


def spellings(game: Game, text: str) -> Iterator[tuple[str, list[str]]]:
    """Each way to write such a board as rows of X, O and ., the likeliest first, with its warnings.

    There are none if the text is no such board.
    """
    if not (rows := _rows(game, text)):
        return
    for marks, warnings in _markings(game, {cell for row in rows for cell in row}):
        lines = ["".join(marks[cell] for cell in row) for row in rows]
        yield "/".join(lines), warnings
        if game.layout["kind"] == "drop":
            upended = Message("positions.read_upside_down")
            yield "/".join(reversed(lines)), [*warnings, upended]


def _rows(game: Game, text: str) -> list[list[Cell]]:
    height, width = game.layout["rows"], game.layout["columns"]
    if not sides_of(game) or len(text) > 100 * height * width:
        return []
    has_brackets = bool(re.search(r"[\[({]", text))
    # NumPy breaks a long row over several lines, so between brackets a line's end means nothing.
    parts = re.split(r"[\[\](){};]" if has_brackets else r"[\n\r/;]", _WRAPPING.sub("", text))
    rows = [[_cell(each) for each in _CELL.finditer(part)] for part in parts]
    rows = [row for row in rows if row]
    cells = [cell for row in rows for cell in row]
    is_numbers = all(isinstance(cell, int) for cell in cells)
    if not all(isinstance(cell, int) or cell == "" or cell in sides_of(game) for cell in cells):
        return []
    if not (has_brackets or is_numbers) or height < 3:
        return []
    if len(rows) == 1 and len(cells) == height * width:
        return [cells[at : at + width] for at in range(0, len(cells), width)]
    # Short lists of numbers may be moves, or pairs of row and column.
    is_grid = len(rows) > 1 and all(len(row) > 2 for row in rows)
    return rows if is_grid and (has_brackets or len(cells) == height * width) else []


def _cell(found: re.Match[str]) -> Cell:
    word = (found["quoted"] if found["quote"] else found[0]).strip()
    return int(float(word)) if _NUMBER.fullmatch(word) else "" if word in _BLANKS else word


def _markings(game: Game, cells: set[Cell]) -> Iterator[tuple[dict[Cell, str], list[str]]]:
    """The mark for each kind of cell."""
    named: dict[Cell, str] = {name: "xo"[player] for name, player in sides_of(game).items()}
    named[""] = "."
    numbers = {cell for cell in cells if isinstance(cell, int)}
    if cells - numbers - {""}:
        if numbers <= {0}:
            yield named | {0: "."}, []
        return
    # Only where the first player's pieces can be told by their count is the usual numbering sure.
    is_sure = game.layout["kind"] not in ("go", "discs")
    if "" in cells:
        for first, second in ((1, -1), (1, 2), (0, 1), (-1, 1), (2, 1), (1, 0)):
            if numbers <= {first, second}:
                is_usual = not numbers or (is_sure and first == 1 and 0 not in numbers)
                yield named | {first: "x", second: "o"}, _told(game, first, second, is_usual)
    for place, (empty, first, second) in enumerate(_NUMBERINGS):
        if numbers <= {empty, first, second} and (empty == 0 or empty in numbers):
            marks = named | {empty: ".", first: "x", second: "o"}
            yield marks, _told(game, first, second, is_sure and place < 2)


def _told(game: Game, first: int, second: int, is_usual: bool) -> list[str]:
    if is_usual or game.players == 1:
        return []
    return [
        Message(
            "positions.marks_read_as",
            first=first,
            first_side=side_name(game, 0),
            second=second,
            second_side=side_name(game, 1),
        )
    ]
