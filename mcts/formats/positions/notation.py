"""Telling the notations apart."""

from games.gomoku import Gomoku
from games.protocol import Game, State
from mcts.custom.adapter import PythonGame
from mcts.custom.kinds.openspiel import is_chess
from mcts.errors import LabError
from mcts.formats.positions.chess import checked_fen, read_chess
from mcts.formats.positions.lists import spellings
from mcts.formats.positions.moves import read_moves, tidied
from mcts.formats.positions.psq import has_psq_moves, is_psq, read_psq
from mcts.formats.positions.rows import read_rows, split_off_side, write_rows
from mcts.formats.positions.setting_up import set_up, side_to_move
from mcts.formats.positions.sgf import as_record, read_sgf
from mcts.formats.positions.sgf_text import sgf_games, unclosed_note
from mcts.formats.positions.sides import side_name, sides_of
from mcts.formats.positions.start import Start, unreadable
from mcts.validation import shown
from mcts_messages import Message


def read_notation(
    game: Game, text: str, first_number: int | None = None, setup: str | None = None
) -> Start:
    """Moves follow on `setup`, unless the text is itself a position."""
    if sides_of(game) and (record := as_record(game, text)):
        games = list(sgf_games(record))
        name, start = read_sgf(games[0].main_line(), getattr(game.params, "connect", None))
        if name != game.name:
            message = Message("positions.sgf_of_other_game", found=name, wanted=game.name)
            raise unreadable(message, "invalid_sgf")
        start.note_choice(1, len(games))
        start.warnings += unclosed_note(games)
        return start
    if isinstance(game, Gomoku) and (
        is_psq(text) or (has_psq_moves(text) and first_number is None)
    ):
        return read_psq(text, game)
    if board := read_board(game, text):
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
        rows, side = split_off_side(game, tidied(setup))
        # A set-up can bring no warning, so it takes only lists that need none.
        rows = next((each for each, doubts in spellings(game, rows) if not doubts), rows)
        if not (found := read_rows(game, rows, side)):
            raise unreadable(Message("positions.not_a_board", text=shown(setup), game=game.name))
        board, to_play = found
        return set_up(game, board, side_to_move(game, board)[0] if to_play is None else to_play)
    except LabError as error:
        raise LabError(error.code, error.message, "setup") from None


def read_board(game: Game, text: str) -> Start | None:
    """None if the text is not meant as a board. Of lists, the first possible reading is taken."""
    text, side = split_off_side(game, tidied(text))
    refusals = []
    for rows, warnings in [*spellings(game, text)] or [(text, [])]:
        try:
            return _from_rows(game, rows, side, Start(warnings=list(warnings)))
        except LabError as error:
            refusals.append(error)
    raise refusals[0]


def _from_rows(game: Game, rows: str, side: int | None, start: Start) -> Start | None:
    if not (found := read_rows(game, rows, side)):
        return None
    board, to_play = found
    if to_play is None:
        to_play, is_doubtful = side_to_move(game, board)
        if is_doubtful:
            doubt = Message(
                "positions.side_guessed", side=side_name(game, to_play), other_mark="OX"[to_play]
            )
            start.warnings.append(doubt)
    set_up(game, board, to_play)
    start.setup = write_rows(game, board, to_play)
    return start
