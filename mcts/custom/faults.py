"""What can go wrong in a user's game, and saying where."""

import contextlib
import traceback
from collections.abc import Iterator, Sequence
from pathlib import Path
from types import CodeType

from mcts.errors import LabError
from mcts.validation import printable

LISTED_MOVES = 40
MOVERS = "outcomes", "next_state", "sample", "play", "getNextState", "make_move", "step"


class RuleError(Exception):
    """The game answered something that no game may. A check reports one error of each `kind`."""

    def __init__(self, kind: str, message: str, line: str = "") -> None:
        super().__init__(message)
        self.kind, self.line = kind, line


class SilentError(RuleError):
    """Worse than the others: a search would go on with wrong positions and never notice."""


class Hung(BaseException):
    """Raised into a call that does not return. It passes the game's own `except Exception`."""


def code_of(kind: type | None) -> CodeType | None:
    """Of the method that makes a class's moves."""
    kind = getattr(kind, "wrapped", kind)
    return next(
        filter(None, (getattr(getattr(kind, name, None), "__code__", None) for name in MOVERS)),
        None,
    )


def failure(
    error: BaseException, kind: type | None, labels: Sequence[str] | None = None
) -> LabError:
    """What went wrong in a user's code, on which of its lines, and after which moves."""
    if isinstance(error, RuleError):
        message = f"In the game, {error}.\n{error.line}".rstrip()
    else:
        code = code_of(kind)
        message = _what_happened("game", error, code.co_filename if code else None)
    if labels is not None:
        more = f" and {len(labels) - LISTED_MOVES:,} more" if len(labels) > LISTED_MOVES else ""
        message += f"\nMoves that lead there: {', '.join(labels[:LISTED_MOVES]) or 'none'}{more}"
    return LabError("game_failed", printable(message))


@contextlib.contextmanager
def blaming_evaluator(file: Path, code: str) -> Iterator[None]:
    try:
        yield
    except (KeyboardInterrupt, LabError):
        raise
    except BaseException as error:
        message = _what_happened("evaluator", error, str(file))
        raise LabError(code, printable(message), "model") from error


def _what_happened(subject: str, error: BaseException, file: str | None) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    theirs = [frame for frame in frames if frame.filename == file and not file.startswith(_OURS)]
    outside = [frame for frame in frames if not frame.filename.startswith(_NOT_THEIRS)]
    message = f"The {subject} raised {type(error).__name__}: {str(error) or 'no message'}"
    if isinstance(error, Hung):
        message = f"The {subject} did not return in time, and may be in an endless loop."
    if theirs or outside:
        frame = (theirs or outside)[-1]
        message += f"\nin {Path(frame.filename).name}, line {frame.lineno}: {frame.line}"
    return message


_OURS = str(Path(__file__).parent)
_NOT_THEIRS = _OURS, contextlib.__file__, "<"
