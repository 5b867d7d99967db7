"""Telling the notations apart."""

from games.gomoku import Gomoku
from games.protocol import Game, State
from mcts.custom.adapter import PythonGame
from mcts.custom.kinds.openspiel import is_chess
from mcts.errors import LabError
from mcts.formats.positions.chess import checked_fen, read_chess
from mcts.formats.positions.moves import read_moves, tidied
from mcts.formats.positions.psq import has_psq_moves, is_psq, read_psq
from mcts.formats.positions.rows import read_rows, write_rows
from mcts.formats.positions.setting_up import set_up, side_to_move
from mcts.formats.positions.sgf import as_record, read_sgf
from mcts.formats.positions.sgf_text import main_lines
from mcts.formats.positions.sides import side_name, sides_of
from mcts.formats.positions.start import Start, unreadable
from mcts.validation import shown


def read_notation(
    game: Game, text: str, first_number: int | None = None, setup: str | None = None
) -> Start:
    """Moves follow on `setup`, unless the text is itself a position."""
    if sides_of(game) and (record := as_record(game, text)):
        lines = main_lines(record)
        name, start = read_sgf(lines[0], getattr(game.params, "connect", None))
        if name != game.name:
            raise unreadable(f"This SGF is a record of {name}, not of {game.name}.", "invalid_sgf")
        start.note_choice(1, len(lines))
        return start
    if isinstance(game, Gomoku) and (
        is_psq(text) or (has_psq_moves(text) and first_number is None)
    ):
        return read_psq(text, game)
    if board := _read_board(game, text):
        return board
    state = start_state(game, setup)
    if isinstance(game, PythonGame) and is_chess(game.source):
        start = read_chess(game, state, text)
    else:
        start = read_moves(game, state, text, first_number)
    start.setup = start.setup or setup
    return start


def start_state(game: Game, setup: str | None) -> State:
    if setup is None:
        return game.start()
    try:
        if isinstance(game, PythonGame) and is_chess(game.source):
            return game.start_at(checked_fen(setup))
        if not (found := read_rows(game, tidied(setup))):
            raise unreadable(f"{shown(setup)} is not a board of {game.name}.")
        board, to_play = found
        return set_up(game, board, side_to_move(game, board)[0] if to_play is None else to_play)
    except LabError as error:
        raise LabError(error.code, error.message, "setup") from None


def _read_board(game: Game, text: str) -> Start | None:
    if not (found := read_rows(game, tidied(text))):
        return None
    start, (board, to_play) = Start(), found
    if to_play is None:
        to_play, is_doubtful = side_to_move(game, board)
        if is_doubtful:
            start.warnings.append(
                f"The board does not say who is to move, so {side_name(game, to_play)} is. "
                f'Otherwise add "{"OX"[to_play]} to move".'
            )
    set_up(game, board, to_play)
    start.setup = write_rows(game, board, to_play)
    return start
