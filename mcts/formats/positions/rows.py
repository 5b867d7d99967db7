"""A board typed as rows, such as `XX. O.. ...`, perhaps with the side to move."""

import re

import numpy as np

from games.protocol import Game, Ints
from mcts.formats.positions.sides import sides_of
from mcts.formats.positions.start import unreadable
from mcts.validation import shown
from mcts_messages import Message

EMPTY = ".-_+·⚪"
_TO_MOVE = re.compile(
    r"(?<![a-z])([a-z]{1,6}|\S)(?:'s| is)? (?:to (?:move|play)|turn|moves|plays)\.?"
    r"|(?:to move|to play|turn|next) ?[:=]? ?([a-z]+)|([黑白红黄])方?先"
)
_PUNCTUATION = re.compile(r"""[\s,\[\]"']""")
_ROW_ENDS = re.compile(r"[\n\r/;]|\]\s*,?\s*\[")
_RULED = re.compile(r"[-+=\s]+")
_ROW_NUMBER = re.compile(r"^\s*\d+|\d+\s*$")


def write_rows(game: Game, board: Ints, to_play: int) -> str:
    """The one form in which a set-up board is stored."""
    rows = board.reshape(game.layout["rows"], -1).tolist()
    text = "/".join("".join(".XO"[cell] for cell in row) for row in rows)
    return f"{text} {'XO'[to_play]} to move" if game.players > 1 else text


def split_off_side(game: Game, text: str) -> tuple[str, int | None]:
    """The text in lower case without words such as "O to move", and the player whom they name."""
    sides, text = sides_of(game), text.casefold()
    if (clause := _TO_MOVE.search(text)) and (name := clause[clause.lastindex or 0]) in sides:
        return text.replace(clause[0], " ", 1).rstrip(" ,;:\n"), sides[name]
    return text, None


def read_rows(game: Game, text: str, to_play: int | None) -> tuple[Ints, int | None] | None:
    """From what `split_off_side` gives: the board, and the side to move if it is named.

    None if the text is not meant as a board.
    """
    if not (sides := sides_of(game)):
        return None
    pieces = {name: player + 1 for name, player in sides.items() if len(name) == 1}
    contents = dict.fromkeys(EMPTY, 0) | pieces
    rows = _rows(game, _without_cell_numbers(text) if game.layout["kind"] == "marks" else text)
    cells, size = "".join(rows), game.layout["rows"] * game.layout["columns"]
    if _is_numbers(text, size):
        raise unreadable(Message("positions.board_of_numbers"))
    known = sum(cell in contents for cell in cells)
    # Moves have digits or other letters, and are never mostly full stops.
    is_drawn = sum(cell in EMPTY for cell in cells) >= 3 and known > 0.8 * len(cells)
    if not (is_drawn or (known == len(cells) and (known >= size or to_play is not None))):
        return None
    if stray := next((cell for cell in cells if cell not in contents), None):
        raise unreadable(Message("positions.stray_cell", cell=shown(stray)))
    if to_play is None and len(cells) == size + 1 and len(rows[-1]) == 1 and cells[-1] in sides:
        to_play, rows = sides[cells[-1]], rows[:-1]
    _require_shape(game, rows)
    return np.array([contents[cell] for cell in "".join(rows)], np.int64), to_play


def _without_cell_numbers(text: str) -> str:
    """Tic-tac-toe programs often print each empty cell's number in it."""
    cells = re.findall(r"[^\W_]", text)
    for first in (0, 1):
        fits = all(cell in ("x", "o", str(at)) for at, cell in enumerate(cells, first))
        if len(cells) == 9 and fits and "x" in cells:
            return re.sub(r"\d", ".", text)
    return text


def _is_numbers(text: str, size: int) -> bool:
    """No legal game has a move for every cell and yet only the numbers 0 to 2."""
    return size >= 9 and bool(re.fullmatch(rf"\W*(?:[012]\W*){{{size}}}", text))


def _rows(game: Game, text: str) -> list[str]:
    """Each row's cells, without coordinates, borders or spaces."""
    height, width = game.layout["rows"], game.layout["columns"]
    lines = [line for line in _ROW_ENDS.split(text) if _PUNCTUATION.sub("", line)]
    if len(lines) < 2:
        words = [word for word in re.split(r"""[\s,|\[\]"']+""", text.strip("/; \n")) if word]
        is_spaced = all(len(word) == 1 for word in words)
        cells, size = "".join(words), height * width
        return [cells[:size], *words[size:]] if is_spaced and words else words
    lines = [line for line in lines if not _is_coordinates(_PUNCTUATION.sub("", line), width)]
    if len(lines) > height + 1:
        lines = [line for line in lines if not _RULED.fullmatch(line)]
    if sum(bool(_ROW_NUMBER.search(line)) for line in lines) >= height:
        lines = [_ROW_NUMBER.sub("", line) for line in lines]
    rows = [_cells(line, width) for line in lines]
    # The side to move may follow the last row.
    if len(rows) == height and len(rows[-1]) == width + 1 and lines[-1].rstrip()[-2:-1] == " ":
        rows[-1:] = rows[-1][:-1], rows[-1][-1]
    return rows


def _is_coordinates(line: str, width: int) -> bool:
    counted = ("".join(map(str, range(first, first + width))) for first in (0, 1))
    return width > 1 and line.replace("|", "") in (
        "abcdefghijklmnopqrstuvwx"[:width],
        "abcdefghjklmnopqrstuvwxy"[:width],
        *counted,
    )


def _cells(line: str, width: int) -> str:
    """Between bars, a blank is an empty cell."""
    boxes = line.split("|")
    if len(boxes) == width + 2 and not (boxes[0] + boxes[-1]).strip():
        boxes = boxes[1:-1]
    if len(boxes) == width > 1:
        return "".join(box.strip() or "." for box in boxes)
    return _PUNCTUATION.sub("", line).replace("|", "")


def _require_shape(game: Game, rows: list[str]) -> None:
    height, width = game.layout["rows"], game.layout["columns"]
    if [len(row) for row in rows] in ([width] * height, [width * height]):
        return
    odd = next((number for number, row in enumerate(rows) if len(row) != width), None)
    found = Message("positions.row_count", rows=len(rows))
    if odd is not None:
        found = Message("positions.row_length", row=odd + 1, cells=len(rows[odd]))
    raise unreadable(Message("positions.board_shape", rows=height, columns=width, found=found))
