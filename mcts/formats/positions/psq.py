"""Gomocup's psq records: a header, then a line for each move with its column, row and time."""

import re

from games.gomoku import Gomoku, GomokuParams
from games.protocol import Game
from mcts.formats.positions.moves import tidied
from mcts.formats.positions.start import Start, require_recorded_move, unreadable
from mcts.validation import parse, shown
from mcts_messages import Message

_HEADER = re.compile(r"\s*Piskvorky\s+(\d{1,4})\s*[x×]\s*(\d{1,4}).*", re.I)
_MOVE = re.compile(r"(\d{1,2})[,;\t] *(\d{1,2})(?:[,;\t] *(-?\d+))?[,;\s]*")


def is_psq(opening: str) -> bool:
    return bool(_HEADER.match(tidied(opening)))


def has_psq_moves(text: str) -> bool:
    """Whether it starts as the moves of such a record do, with lines of three numbers."""
    lines = [_MOVE.fullmatch(line) for line in _lines(text)[:2]]
    return len(lines) == 2 and all(line and line[3] for line in lines)


def _lines(text: str) -> list[str]:
    return [line.strip() for line in tidied(text).splitlines() if line.strip()]


def read_psq(text: str, game: Game | None = None) -> Start:
    """`game` gives the length of a winning row, and the board's size if there is no header."""
    start, lines = Start(), _lines(text)
    params = game.params.model_dump() if game else {}
    if header := _HEADER.match(lines[0]):
        if header[1] != header[2]:
            raise unreadable(Message("positions.psq_not_square", width=header[1], height=header[2]))
        params["size"], lines = int(header[1]), lines[1:]
    else:
        start.warnings.append(Message("positions.read_as_psq"))
    game = Gomoku(parse(GomokuParams, params, within="params"))
    size, state = params["size"], game.start()
    count = next((at for at, line in enumerate(lines) if not _MOVE.fullmatch(line)), len(lines))
    if any(map(_MOVE.fullmatch, lines[count:])):
        message = Message(
            "positions.unreadable_record_move", number=count + 1, text=shown(lines[count])
        )
        raise unreadable(message)
    for number, line in enumerate(lines[:count], 1):
        column, row = (int(each) - 1 for each in re.findall(r"\d+", line)[:2])
        if not (0 <= column < size and 0 <= row < size):
            raise unreadable(Message("positions.move_off_board", number=number, text=shown(line)))
        action = row * size + column
        require_recorded_move(game, state, action, number)
        start.moves.append(action)
        state = game.after(state, action)
    if rules := re.search(r"^\d,(Renju|Standard|Caro)", "\n".join(lines[count:]), re.M | re.I):
        start.warnings.append(Message("positions.psq_rules", rules=rules[1]))
    start.params = game.params.model_dump()
    return start
