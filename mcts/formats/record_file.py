"""A file of recorded games: SGF, PGN or Gomocup's psq."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from games.gomoku import Gomoku
from mcts.custom.adapter import PythonGame
from mcts.errors import LabError
from mcts.formats.changes import Begin, random_seed
from mcts.formats.positions.chess import read_chess_game
from mcts.formats.positions.pgn import PgnGame, games_in, is_pgn
from mcts.formats.positions.psq import is_psq, read_psq
from mcts.formats.positions.sgf import read_sgf, written
from mcts.formats.positions.sgf_text import decode_sgf, is_sgf, main_lines
from mcts.formats.positions.start import Start
from mcts.rationing.memory import claim
from mcts.search.settings import Settings
from mcts.validation import decode_text, printable

Chess = Callable[[], PythonGame]
PARSED_BYTES = 100  # about what a parser makes of each byte
MOST_TRIED, MOST_TITLES, LONGEST_TITLE = 20, 1000, 120


class Record(NamedTuple):
    """`read` gives its game's name, and its start."""

    title: str
    read: Callable[[], tuple[str, Start]]


def records_in(raw: bytes, opening: str, chess: Chess) -> list[Record]:
    """None if the file, which starts with `opening`, is of another kind."""
    if is_psq(opening):
        return [Record("", lambda: (Gomoku.name, read_psq(_western(raw))))]
    if is_pgn(opening):
        claim(PARSED_BYTES // 4 * len(raw))
        return [
            Record(_title(*map(game.tags.get, _PGN_TITLE)), partial(_from_pgn, game, chess))
            for game in games_in(_western(raw))
        ]
    if not is_sgf(opening):
        return []
    claim(PARSED_BYTES * len(raw))
    text, doubts = decode_sgf(raw)

    def read(nodes: list[dict[str, list[str]]]) -> tuple[str, Start]:
        name, start = read_sgf(nodes)
        start.warnings[:0] = doubts
        return name, start

    return [
        Record(_title(*(written(nodes[0], name) for name in _SGF_TITLE)), partial(read, nodes))
        for nodes in main_lines(text)
    ]


_PGN_TITLE, _SGF_TITLE = (
    ("White", "Black", "Event", "Date", "Result"),
    ("PB", "PW", "EV", "DT", "RE"),
)


def _title(*facts: str | None) -> str:
    """From the two players and what else is known."""
    known = [each if each and each.strip("?.* ") else "" for each in facts]
    players = " – ".join(filter(None, known[:2]))
    return printable(", ".join(filter(None, [players, *known[2:]])))[:LONGEST_TITLE]


def _western(raw: bytes) -> str:
    """PGN's own encoding is Latin-1, and only names and comments depend on it."""
    try:
        return decode_text(raw, "The file")
    except LabError:
        return raw.decode("latin-1")


def _from_pgn(game: PgnGame, chess: Chess) -> tuple[str, Start]:
    rules = chess()
    return rules.name, read_chess_game(rules, rules.start(), game)


def titles_of(records: Sequence[Record]) -> list[str]:
    return [record.title for record in records[:MOST_TITLES]] if len(records) > 1 else []


def require_number(number: int | None, games: int) -> None:
    if number is not None and not 1 <= number <= games:
        message = f"number should be from 1 to {games}, not {number}."
        raise LabError("out_of_range", message, "number")


def begin_with(records: Sequence[Record], number: int | None) -> Begin:
    """With no `number`, the first game that can be read."""
    require_number(number, len(records))
    if number is not None:
        return _begin(*records[number - 1].read())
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
        return _begin(name, start)
    raise refusals[0]


def _begin(name: str, start: Start) -> Begin:
    return Begin(
        game=name,
        params=start.params or {},
        moves=start.moves,
        search=Settings(),
        seed=random_seed(),
        setup=start.setup,
        warnings=start.warnings,
    )
