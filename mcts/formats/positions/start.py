"""What a text was read as."""

from dataclasses import dataclass, field
from typing import Any

from mcts.errors import LabError


@dataclass
class Start:
    """`moves` are played from `setup`, a board of rows or a FEN, or else from the usual start.

    `params` are the game's, where the text itself gives them.
    """

    setup: str | None = None
    moves: list[int] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    params: dict[str, Any] | None = None


def unreadable(message: str, code: str = "invalid_value") -> LabError:
    return LabError(code, message, "notation")


def impossible(reason: str) -> LabError:
    return unreadable(f"This position is impossible: {reason}.", "impossible_position")
