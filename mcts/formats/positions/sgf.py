"""Go and Gomoku records in SGF, parsed by sgfmill."""

import codecs
import json
import re
import warnings
from contextlib import suppress
from typing import Any

import numpy as np

from games.go import Go
from games.gomoku import Gomoku
from games.protocol import GAME_OVER, TO_PLAY, Game, Ints
from mcts.errors import LabError
from mcts.formats.positions.rows import write_rows
from mcts.formats.positions.setting_up import set_up
from mcts.formats.positions.start import Start, unreadable
from mcts.validation import decode_text, parse, shown

# Python warns of an escape in one of its docstrings.
with warnings.catch_warnings(action="ignore"):
    from sgfmill import sgf, sgf_grammar

GAMES: dict[str, type[Game]] = {"1": Go, "4": Gomoku}
GOMOKU_SIZE = 15
_OPENING = re.compile(r"\(\s*;\s*(?:[A-Za-z]+\s*\[|[;)])")
_FRAGMENT = re.compile(r"(?:\s*;?\s*[BW]\[(?:[a-t]{2})?\])+\s*")
# Files that name no encoding are mostly in one of these. The last is the standard's default.
_USUAL_ENCODINGS = "gb18030", "cp932", "cp950", "cp949", "latin-1"
# Editors write the name of a character set and then use its later extensions.
_EXTENDED = {
    "gb2312": "gb18030",
    "gbk": "gb18030",
    "shift_jis": "cp932",
    "big5": "cp950",
    "euc_kr": "cp949",
}


def is_sgf(text: str) -> bool:
    return bool(_OPENING.search(text[:1000]))


def as_record(game: Game, text: str) -> str | None:
    """A whole record as it is, and bare moves such as `;B[ee];W[gc]` as a record of this game."""
    if game.layout["kind"] not in ("go", "stones") or not _FRAGMENT.fullmatch(text):
        return text if is_sgf(text) else None
    own = f"GM[1]KM[{game.params.komi}]" if isinstance(game, Go) else "GM[4]"
    moves = "".join(f";{move}" for move in re.findall(r"[BW]\[\w*\]", text))
    return f"(;{own}SZ[{game.params.size}]{moves})"


def decode_sgf(raw: bytes) -> tuple[str, list[str]]:
    """Decoded before parsing, since half of a Chinese or Japanese letter can be `]` or `\\`."""
    if json.detect_encoding(raw) != "utf-8":
        return decode_text(raw, "The file"), []
    named = [name.decode() for name in re.findall(rb"CA\s*\[\s*([\w-]+)\s*\]", raw)[:1]]
    readings: dict[str, str] = {}
    for name in (*named, "utf-8", *_USUAL_ENCODINGS):
        with suppress(LookupError, ValueError):
            encoding = codecs.lookup(name).name
            readings[name] = raw.decode(_EXTENDED.get(encoding, encoding))
    # A wrong encoding swallows a bracket, and with it values; of equals, the first is taken.
    counts = {text: _value_count(text) for text in set(readings.values())}
    best = max(readings, key=lambda name: counts[readings[name]])
    is_doubtful = best not in (*named, "utf-8") and len(set(counts.values()) - {0}) > 1
    doubt = f"The file does not name its encoding rightly, and was read as {best}."
    return readings[best], [doubt] if is_doubtful else []


def _value_count(text: str) -> int:
    try:
        nodes = sgf_grammar.main_sequence_iter(sgf_grammar.parse_sgf_game(text.encode()))
        return sum(len(values) for node in nodes for values in node.values())
    except ValueError:
        return 0


def read_sgf(text: str, connect: int | None = None) -> tuple[str, Start]:
    """The game's name and its main line. SGF does not say how long a row wins Gomoku."""
    start = Start()
    try:
        first, *others = sgf_grammar.parse_sgf_collection(text.encode(errors="replace"))
        record = sgf.Sgf_game.from_coarse_game_tree(_with_size(first, start), "UTF-8")
        game = _game_of(record, connect, start)
        if others:
            start.warnings.append(
                f"The file holds {len(others) + 1} games, of which the first was read."
            )
        _MainLine(game, start).follow(record)
    except LabError:
        raise
    except ValueError as error:
        detail = shown(str(error) or "a value is malformed or off the board")
        raise unreadable(f"This SGF cannot be read: {detail}.", "invalid_sgf") from None
    start.params = game.params.model_dump()
    return game.name, start


def _with_size(tree: Any, start: Start) -> Any:
    """sgfmill takes Go's default size for every game, and no size written as `9:9`."""
    root = tree.sequence[0]
    if "SZ" in root:
        width, _, height = root["SZ"][0].partition(b":")
        if height and height.strip() != width.strip():
            raise unreadable("This SGF's board is not square.", "invalid_sgf")
        root["SZ"] = [width]
    elif root.get("GM") == [b"4"]:
        root["SZ"] = [b"%d" % GOMOKU_SIZE]
        start.warnings.append(f"The record gives no board size, so it is {GOMOKU_SIZE}.")
    return tree


def _game_of(record: Any, connect: int | None, start: Start) -> Game:
    root = record.get_root()

    def written(name: str) -> str:
        return str(root.get_raw(name).decode().strip()) if root.has_property(name) else ""

    kind = GAMES.get(written("GM") or "1")
    if kind is None:
        message = (
            f"This SGF is of game {shown(written('GM'))}; only Go (1) and Gomoku (4) can be read."
        )
        raise unreadable(message, "invalid_sgf")
    params: dict[str, Any] = {"size": record.get_size()}
    rules = written("RU").casefold()
    if kind is Go:
        params["komi"] = _komi(written("KM"), start)
        if rules.startswith(("jap", "jp", "kor")):
            start.warnings.append("The record counts territory, but MCTS Lab scores by area.")
    else:
        params |= {"connect": connect} if connect else {}
        if "renju" in rules:
            start.warnings.append(
                "The record is of Renju, but MCTS Lab forbids no moves in Gomoku."
            )
    return kind(parse(kind.Params, params, within="params"))


def _komi(written: str, start: Start) -> float:
    if not written:
        start.warnings.append("The record gives no komi, so it is 0.")
        return 0.0
    given = komi = float(written.replace(",", "."))
    # Some servers write hundredths, and Chinese counting halves the komi: 375 and 3.75 are 7.5.
    if abs(komi) > 150 and komi % 25 == 0:
        komi /= 100
    if komi % 0.5 == 0.25:
        komi *= 2
    if komi != given:
        start.warnings.append(f"The komi {given:g} was read as {komi:g}.")
    return komi


class _MainLine:
    """Where a record does not simply take turns, the position there becomes the new set-up."""

    def __init__(self, game: Game, start: Start) -> None:
        self.game, self.start, self.state = game, start, game.start()
        self.size: int = game.params.size
        self.board: Ints | None = None  # stones that await their side to move
        self.to_play: int | None = None
        self.played = 0

    def follow(self, record: Any) -> None:
        root, nodes = record.get_root(), list(record.main_sequence_iter())
        handicap = int(root.get_raw("HA").strip() or 0) if root.has_property("HA") else 0
        colours = [colour for node in nodes if (colour := node.get_raw_move()[0])]
        if (
            handicap > 1
            and colours[:1] != ["b"]
            and not any(node.has_setup_stones() for node in nodes)
        ):
            raise unreadable(
                f"The record has a handicap of {handicap}, but does not say where the stones are.",
                "invalid_sgf",
            )
        for node in nodes:
            if node.has_setup_stones():
                self._add_stones(*node.get_setup_stones())
            if node.has_property("PL"):
                self.to_play = int(node.get_raw("PL").strip().lower() in (b"w", b"2"))
            colour, point = node.get_move()
            if colour:
                self._play("bw".index(colour), point)
        if self.to_play is None and self.board is not None:
            self.to_play = int(handicap > 1)
            if handicap < 2:
                self.start.warnings.append("The record does not say who is to move, so Black is.")
        if self.to_play is not None:
            self._turn_to(self.to_play)

    def _cell(self, point: tuple[int, int]) -> int:
        """sgfmill counts rows from the bottom."""
        return (self.size - 1 - point[0]) * self.size + point[1]

    def _stones(self) -> Ints:
        return np.array(self.game.boards(self.state[None])[0]) if self.board is None else self.board

    def _add_stones(self, black: Any, white: Any, empty: Any) -> None:
        self.board = self._stones()
        for content, points in ((0, empty), (1, black), (2, white)):
            self.board[[self._cell(point) for point in points]] = content

    def _turn_to(self, player: int) -> None:
        if self.board is None and self.state[TO_PLAY] == player:
            return
        board = self._stones()
        self.state, self.board = set_up(self.game, board, player), None
        self.start.setup = write_rows(self.game, board, player)
        if self.start.moves:
            self.start.moves = []
            note = (
                "The record does not simply take turns, so its earlier moves became set-up stones."
            )
            self.start.warnings += [note] * (note not in self.start.warnings)

    def _play(self, player: int, point: tuple[int, int] | None) -> None:
        self.played, self.to_play = self.played + 1, None
        is_over = self.state[TO_PLAY] == GAME_OVER
        if point is None and (is_over or not isinstance(self.game, Go)):
            return
        # Go may go on after two passes; a won Gomoku may not.
        if not is_over or isinstance(self.game, Go):
            self._turn_to(player)
        action = self.size**2 if point is None else self._cell(point)
        if action not in self.game.legal_actions(self.state):
            label = self.game.label(self.state, action)
            raise unreadable(
                f"Move {self.played} of the record, {label}, is not legal.", "illegal_move"
            )
        self.start.moves.append(action)
        self.state = self.game.after(self.state, action)
