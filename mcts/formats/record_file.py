"""A file of recorded games: SGF, PGN, FEN or Gomocup's psq."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple, TypeVar

from games.gomoku import Gomoku
from mcts.custom.adapter import PythonGame
from mcts.errors import LabError
from mcts.formats.changes import Begin, random_seed
from mcts.formats.positions.chess import is_fen_file, positions_in, read_chess, read_chess_game
from mcts.formats.positions.pgn import PgnGame, games_in, is_pgn
from mcts.formats.positions.psq import is_psq, read_psq
from mcts.formats.positions.sgf import read_sgf
from mcts.formats.positions.sgf_encoding import decode_sgf
from mcts.formats.positions.sgf_text import SgfGame, is_sgf, sgf_games, unclosed_note, written
from mcts.formats.positions.start import Start
from mcts.rationing.allowance import current
from mcts.rationing.memory import claim
from mcts.search.settings import Settings
from mcts.validation import decode_text, printable
from mcts_messages import Message

Chess = Callable[[], PythonGame]
Found = TypeVar("Found")
TEXT_BYTES, RECORD_BYTES = 10, 1000  # about what listing a file's games takes, by byte and by game
MOST_TRIED, MOST_TITLES, LONGEST_TITLE = 20, 1000, 120


class Record(NamedTuple):
    """A game that has been found but not parsed. `read` gives its game's name, and its start."""

    title: Callable[[], str]
    read: Callable[[], tuple[str, Start]]


def records_in(raw: bytes, opening: str, chess: Chess) -> list[Record]:
    """None if the file, which starts with `opening`, is of another kind."""
    if is_psq(opening):
        return [Record(str, lambda: (Gomoku.name, read_psq(_western(raw))))]
    if is_pgn(opening):
        claim(TEXT_BYTES * len(raw))
        return [
            Record(partial(_pgn_title, game), partial(_from_pgn, game, chess))
            for game in _counted(games_in(_western(raw)))
        ]
    if is_sgf(opening):
        claim(TEXT_BYTES * len(raw))
        text, doubts = decode_sgf(raw)
        games = _counted(sgf_games(text))
        doubts += unclosed_note(games)
        return [
            Record(partial(_sgf_title, each), partial(_from_sgf, each, doubts)) for each in games
        ]
    if is_fen_file(opening):
        claim(TEXT_BYTES * len(raw))
        return [
            Record(partial(_title, fen), partial(_from_fen, fen, chess))
            for fen in _counted(positions_in(_western(raw)))
        ]
    return []


def _counted(games: Iterable[Found]) -> list[Found]:
    """All of them, within the request's time and memory."""
    found = []
    for game in games:
        current().check()
        claim(RECORD_BYTES)
        found.append(game)
    return found


def _pgn_title(game: PgnGame) -> str:
    return _title(*map(game.tags.get, ("White", "Black", "Event", "Date", "Result")))


def _sgf_title(game: SgfGame) -> str:
    root = game.root()
    return _title(*(written(root, name) for name in ("PB", "PW", "EV", "DT", "RE")))


def _title(*facts: str | None) -> str:
    """From the two players and what else is known."""
    known = [each if each and each.strip("?.* ") else "" for each in facts]
    players = " – ".join(filter(None, known[:2]))
    return printable(", ".join(filter(None, [players, *known[2:]])))[:LONGEST_TITLE]


def _western(raw: bytes) -> str:
    """PGN's own encoding is Latin-1, and only names and comments depend on it."""
    try:
        return decode_text(raw, Message("input.the_file"))
    except LabError:
        return raw.decode("latin-1")


def _from_pgn(game: PgnGame, chess: Chess) -> tuple[str, Start]:
    rules = chess()
    return rules.name, read_chess_game(rules, rules.start(), game)


def _from_fen(fen: str, chess: Chess) -> tuple[str, Start]:
    rules = chess()
    return rules.name, read_chess(rules, rules.start(), fen)


def _from_sgf(game: SgfGame, doubts: list[str]) -> tuple[str, Start]:
    name, start = read_sgf(game.main_line())
    start.warnings[:0] = doubts
    return name, start


def titles_of(records: Sequence[Record]) -> list[str]:
    return [record.title() for record in records[:MOST_TITLES]] if len(records) > 1 else []


def require_number(number: int | None, games: int) -> None:
    if number is not None and not 1 <= number <= games:
        message = Message("files.number_range", games=games, number=number)
        raise LabError("out_of_range", message, "number")


def begin_with(records: Sequence[Record], number: int | None) -> Begin:
    """With no `number`, the first game that can be read."""
    require_number(number, len(records))
    if number is not None:
        return begin_at(*records[number - 1].read())
    refusals = []
    for place, record in enumerate(records[:MOST_TRIED], 1):
        try:
            name, start = record.read()
        except LabError as error:
            if error.field != "notation":  # then it is not this game's fault
                raise
            refusals.append(error)
            continue
        start.note_choice(place, len(records))
        return begin_at(name, start)
    raise refusals[0]


def begin_at(name: str, start: Start) -> Begin:
    return Begin(
        game=name,
        params=start.params or {},
        moves=start.moves,
        search=Settings(),
        seed=random_seed(),
        setup=start.setup,
        warnings=start.warnings,
    )
