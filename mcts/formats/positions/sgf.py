"""What an SGF record of Go, Othello or Gomoku says of its game."""

import re
from itertools import product
from typing import Any

import numpy as np

from games.go import Go
from games.gomoku import Gomoku
from games.othello import Othello
from games.protocol import GAME_OVER, TO_PLAY, Game, Ints
from mcts.errors import LabError
from mcts.formats.positions.go_scoring import doubts_about_result, komi_of
from mcts.formats.positions.rows import write_rows
from mcts.formats.positions.setting_up import set_up
from mcts.formats.positions.sgf_text import Node, is_sgf, malformed, written
from mcts.formats.positions.start import Start, require_recorded_move, unreadable
from mcts.rationing.allowance import current
from mcts.validation import parse, shown
from mcts_messages import Message

GAMES: dict[str, tuple[type[Game], int]] = {"1": (Go, 19), "2": (Othello, 8), "4": (Gomoku, 15)}
COLOURS = "B", "W"
STONES = {"AE": 0, "AB": 1, "AW": 2}
_FRAGMENT = re.compile(r"(?:\s*;?\s*[BW]\[(?:[a-t]{2})?\])+\s*")


def as_record(game: Game, text: str) -> str | None:
    """A whole record as it is, and bare moves such as `;B[ee];W[gc]` as a record of this game."""
    if game.layout["kind"] not in ("go", "stones") or not _FRAGMENT.fullmatch(text):
        return text if is_sgf(text) else None
    own = f"GM[1]KM[{game.params.komi}]" if isinstance(game, Go) else "GM[4]"
    moves = "".join(f";{move}" for move in re.findall(r"[BW]\[\w*\]", text))
    return f"(;{own}SZ[{game.params.size}]{moves})"


def read_sgf(nodes: list[Node], connect: int | None = None) -> tuple[str, Start]:
    """The game's name and its start. SGF does not say how long a row wins Gomoku."""
    start, root = Start(), nodes[0]
    handicap = _whole(root, "HA") or _whole(root, "HD")
    game = _game_of(nodes, handicap, connect, start)
    line = _MainLine(game, start)
    line.follow(nodes, handicap)
    if isinstance(game, Go):
        start.warnings += doubts_about_result(game, line.state, root)
    start.params = game.params.model_dump()
    return game.name, start


def _refusal(message: str) -> LabError:
    return unreadable(message, "invalid_sgf")


def _whole(root: Node, name: str) -> int:
    if not re.fullmatch(r"[0-9]{0,4}", text := written(root, name)):
        raise malformed(name, text)
    return int(text or 0)


def _game_of(nodes: list[Node], handicap: int, connect: int | None, start: Start) -> Game:
    root = nodes[0]
    if (number := written(root, "GM") or "1") not in GAMES:
        raise _refusal(Message("positions.sgf_unknown_game", number=shown(number)))
    (kind, usual_size), rules = GAMES[number], written(root, "RU").casefold()
    width, _, height = map(str.strip, written(root, "SZ").partition(":"))
    if height and height != width:
        raise _refusal(Message("positions.sgf_not_square"))
    params: dict[str, Any] = {"size": _whole({"SZ": [width]}, "SZ") or usual_size}
    if kind is Go:
        params["komi"] = komi_of(nodes, handicap, start)
    elif kind is Gomoku:
        params |= {"connect": connect} if connect else {}
        if not width:
            start.warnings.append(Message("positions.no_board_size", size=usual_size))
        if "renju" in rules:
            start.warnings.append(Message("positions.renju"))
    return kind(parse(kind.Params, params, within="params"))


class _MainLine:
    """Where a record does not simply take turns, the position there becomes the new set-up."""

    def __init__(self, game: Game, start: Start) -> None:
        self.game, self.start, self.state = game, start, game.start()
        self.size: int = game.params.size
        self.board: Ints | None = None  # stones that await their side to move
        self.to_play: int | None = None
        self.played = 0

    def follow(self, nodes: list[Node], handicap: int) -> None:
        colours = [name for node in nodes for name in node if name in COLOURS]
        has_stones = any(name in node for node in nodes for name in STONES)
        if handicap > 1 and colours[:1] != ["B"] and not has_stones:
            raise _refusal(Message("positions.handicap_unplaced", handicap=handicap))
        for node in nodes:
            current().check()
            for name in filter(node.__contains__, STONES):
                self.board = self._stones()
                for value in filter(None, node[name]):
                    self.board[self._cells(name, value)] = STONES[name]
            if "PL" in node:
                self.to_play = int(written(node, "PL").lower() in ("w", "2"))
            for name in filter(COLOURS.__contains__, node):
                self._play(name, node[name])
        if self.to_play is None and self.board is not None:
            self.to_play = int(colours[-1] == "B" if colours else handicap > 1)
            if handicap < 2 and not colours:
                self.start.warnings.append(Message("positions.sgf_without_side"))
        if self.to_play is not None:
            self._turn_to(self.to_play)

    def _cells(self, name: str, value: str) -> list[int]:
        """Of one point, or of the rectangle between two. Othello's rows may be numbers."""
        corners, is_othello = [], isinstance(self.game, Othello)
        for point in (value.lower() if is_othello else value).split(":"):
            if not (found := re.fullmatch(r"([a-z])(?:([a-z])|([0-9]))", point)):
                raise malformed(name, value)
            if found[3] and not is_othello:
                raise malformed(name, value)
            row = ord(found[2]) - ord("a") if found[2] else int(found[3]) - 1
            corners.append((row, ord(found[1]) - ord("a")))
        if not all(0 <= each < self.size for corner in corners for each in corner):
            raise _refusal(Message("positions.sgf_off_board", text=shown(f"{name}[{value}]")))
        spans = (range(min(each), max(each) + 1) for each in zip(*corners, strict=True))
        return [row * self.size + column for row, column in product(*spans)]

    def _stones(self) -> Ints:
        return np.array(self.game.boards(self.state[None])[0]) if self.board is None else self.board

    def _turn_to(self, player: int) -> None:
        board, self.board = self._stones(), None
        if np.array_equal(board, self._stones()) and self.state[TO_PLAY] == player:
            return
        self.state = set_up(self.game, board, player)
        self.start.setup = write_rows(self.game, board, player)
        if self.start.moves:
            self.start.moves = []
            note = Message("positions.moves_became_setup")
            self.start.warnings += [note] * (note not in self.start.warnings)

    def _play(self, colour: str, values: list[str]) -> None:
        game, player, passing = self.game, COLOURS.index(colour), self.size**2
        self.played, self.to_play, value = self.played + 1, None, "][".join(values)
        passes = ["", "pass", "tt" * (self.size < 20), "pa" * isinstance(game, Othello)]
        action, *more = [passing] if value.lower() in passes else self._cells(colour, value)
        if more:
            raise malformed(colour, value)
        is_over = self.state[TO_PLAY] == GAME_OVER
        if action == passing and (is_over or isinstance(game, Gomoku)):
            return
        # Othello's records may leave out a forced pass.
        is_forced = isinstance(game, Othello) and game.legal_actions(self.state) == [passing]
        if is_forced and self.board is None and self.state[TO_PLAY] != player:
            self._make(passing)
        # Go may go on after two passes; a won Gomoku may not.
        if not is_over or isinstance(game, Go):
            self._turn_to(player)
        require_recorded_move(game, self.state, action, self.played)
        self._make(action)

    def _make(self, action: int) -> None:
        self.start.moves.append(action)
        self.state = self.game.after(self.state, action)
