"""What a text was read as."""

from dataclasses import dataclass, field
from typing import Any

from games.protocol import Game, State
from mcts.errors import LabError
from mcts_messages import Message


@dataclass
class Start:
    """`moves` are played from `setup`, a board of rows or a FEN, or else from the usual start.

    `params` are the game's, where the text itself gives them.
    """

    setup: str | None = None
    moves: list[int] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    params: dict[str, Any] | None = None

    def note_choice(self, number: int, games: int) -> None:
        if games > 1:
            self.warnings.append(Message("positions.game_chosen", games=games, number=number))


def unreadable(message: str, code: str = "invalid_value") -> LabError:
    return LabError(code, message, "notation")


def require_recorded_move(game: Game, state: State, action: int, number: int) -> None:
    if action not in game.legal_actions(state):
        label = game.label(state, action)
        message = Message("positions.illegal_record_move", number=number, label=label)
        raise unreadable(message, "illegal_move")


def impossible(reason: str) -> LabError:
    return unreadable(Message("positions.impossible", cause=reason), "impossible_position")
