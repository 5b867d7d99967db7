"""Calling a user's game class, and checking what it answers."""

import numbers
import traceback
from collections.abc import Hashable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from games.protocol import GAME_OVER
from mcts.errors import LabError
from mcts.validation import by_player, printable, without_colours

REQUIRED = "start", "legal_actions", "next_state", "to_play", "returns"
MAX_PLAYERS = 64
MAX_LEGAL = 4096
ACTION_LIMIT = 8192
DEFAULT_MAX_MOVES = 5000
MAX_PICTURE = 4000
LISTED_MOVES = 40


class RuleError(Exception):
    """The game answered something that no game may. A check reports one error of each `kind`."""

    def __init__(self, kind: str, message: str) -> None:
        super().__init__(message)
        self.kind = kind


class Hung(BaseException):
    """Raised into a call that does not return. It passes the game's own `except Exception`."""


class Position(NamedTuple):
    """`actions` maps MCTS Lab's numbers to the game's own actions, and is empty at the end."""

    state: Any
    to_play: int
    returns: Sequence[float]
    actions: dict[int, Hashable]


class UserRules:
    def __init__(self, kind: type) -> None:
        self.kind, self.game = kind, kind()
        self.players = getattr(self.game, "players", 2)
        self.max_moves = getattr(self.game, "max_moves", DEFAULT_MAX_MOVES)
        for name, limit in (("players", MAX_PLAYERS), ("max_moves", 10**6)):
            value = getattr(self, name)
            if type(value) is not int or not 1 <= value <= limit:
                raise RuleError(
                    "attribute", f"{name} is {value!r}; it should be from 1 to {limit:,}"
                )

    def position(self, state: Any) -> Position:
        returns = self.game.returns(state)
        if returns is not None:
            return Position(state, GAME_OVER, self.checked_returns(returns), {})
        player = self.game.to_play(state)
        if not isinstance(player, numbers.Integral) or not 0 <= int(player) < self.players:
            raise RuleError(
                "to_play", f"to_play gave {player!r}; players count from 0 to {self.players - 1}"
            )
        numbered, actions = self.legal(state)
        if len(set(actions)) < len(actions):
            raise RuleError("twice", "legal_actions lists an action twice")
        return Position(state, int(player), (), dict(zip(numbered, actions, strict=True)))

    def legal(self, state: Any) -> tuple[Sequence[int], list[Any]]:
        """A live position's actions with their numbers, in an order that every run repeats."""
        actions = list(self.game.legal_actions(state))
        if not actions:
            raise RuleError(
                "stuck", "there are no legal actions, but returns says that the game goes on"
            )
        if len(actions) > MAX_LEGAL:
            raise RuleError(
                "too many", f"there are {len(actions):,} legal actions; the most is {MAX_LEGAL:,}"
            )
        if set(map(type, actions)) == {int}:
            actions.sort()
            if actions[0] >= 0 and actions[-1] < ACTION_LIMIT:
                return actions, actions
        else:
            actions.sort(key=_stable_text)
        return range(len(actions)), actions

    def checked_returns(self, given: Any, what: str = "returns") -> list[float]:
        values = by_player(given, self.players)
        if values is None or not all(isinstance(value, numbers.Real) for value in values):
            raise RuleError(
                "returns",
                f"{what} gave {given!r}; it should give a number for each of the {self.players} "
                "players, in a list or in a dictionary by player from 0",
            )
        # Written so that a NaN fails the comparison too.
        if not all(-1 <= value <= 1 for value in values):
            raise RuleError(
                "range",
                f"{what} gave {given!r}, but each number should be from -1 to 1. MCTS Lab has no "
                "value_range for other scales yet, so divide by the largest score",
            )
        return [float(value) for value in values]

    def names(self, position: Position) -> list[str]:
        """The legal actions themselves, as text."""
        return list(map(_stable_text, position.actions.values()))

    def label(self, state: Any, action: Any) -> str:
        if hasattr(self.game, "label"):
            return printable(without_colours(str(self.game.label(state, action))))
        return printable(_stable_text(action) or type(action).__name__)

    def picture(self, state: Any) -> str:
        """Text as it is; a grid with a tab after each cell and a line per row."""
        drawn = self.game.picture(state) if hasattr(self.game, "picture") else ""
        if isinstance(drawn, str):
            return printable(without_colours(drawn).expandtabs(4))[:MAX_PICTURE]
        cells = (
            [" ".join(without_colours(str("" if cell is None else cell)).split()) for cell in row]
            for row in drawn
        )
        return printable("\n".join("".join(f"{cell}\t" for cell in row) for row in cells))[
            :MAX_PICTURE
        ]

    def endless(self) -> RuleError:
        return RuleError(
            "endless",
            f"the game has not ended after {self.max_moves:,} moves; end it by a rule, or set "
            "max_moves if it really is that long",
        )


def failure(
    error: BaseException, kind: type | None, labels: Sequence[str] | None = None
) -> LabError:
    """What went wrong in a user's code, on which of its lines, and after which moves."""
    if isinstance(error, RuleError):
        message = f"In the game, {error}."
    else:
        frames = traceback.extract_tb(error.__traceback__)
        code = getattr(getattr(kind, "next_state", None), "__code__", None)
        theirs = [frame for frame in frames if code and frame.filename == code.co_filename]
        outside = [frame for frame in frames if not frame.filename.startswith((_OURS, "<"))]
        message = f"The game raised {type(error).__name__}: {str(error) or 'no message'}"
        if isinstance(error, Hung):
            message = "The game did not return in time, and may be in an endless loop."
        if theirs or outside:
            frame = (theirs or outside)[-1]
            message += f"\nin {Path(frame.filename).name}, line {frame.lineno}: {frame.line}"
    if labels is not None:
        more = f" and {len(labels) - LISTED_MOVES:,} more" if len(labels) > LISTED_MOVES else ""
        message += f"\nMoves that lead there: {', '.join(labels[:LISTED_MOVES]) or 'none'}{more}"
    return LabError("game_failed", printable(message))


_OURS = str(Path(__file__).parent)


def _stable_text(action: Any) -> str:
    """The same in every run: no address, and no order that depends on hashing."""
    if isinstance(action, frozenset):
        return "{" + ", ".join(sorted(map(_stable_text, action))) + "}"
    if isinstance(action, tuple):
        return "(" + ", ".join(map(_stable_text, action)) + ")"
    text = str(action)
    return "" if " object at 0x" in text else text
