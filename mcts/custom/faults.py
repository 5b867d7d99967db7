"""What can go wrong in a user's game, and saying where."""

import traceback
from collections.abc import Sequence
from pathlib import Path
from types import CodeType

from mcts.errors import LabError
from mcts.validation import printable

LISTED_MOVES = 40


class RuleError(Exception):
    """The game answered something that no game may. A check reports one error of each `kind`."""

    def __init__(self, kind: str, message: str) -> None:
        super().__init__(message)
        self.kind = kind


class Hung(BaseException):
    """Raised into a call that does not return. It passes the game's own `except Exception`."""


def code_of(kind: type | None) -> CodeType | None:
    """Of the method that makes a class's moves."""
    method = getattr(kind, "outcomes", None) or getattr(kind, "next_state", None)
    return getattr(method, "__code__", None)


def failure(
    error: BaseException, kind: type | None, labels: Sequence[str] | None = None
) -> LabError:
    """What went wrong in a user's code, on which of its lines, and after which moves."""
    if isinstance(error, RuleError):
        message = f"In the game, {error}."
    else:
        frames = traceback.extract_tb(error.__traceback__)
        code = code_of(kind)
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
