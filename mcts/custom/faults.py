"""What can go wrong in a user's game, and saying where."""

import contextlib
import linecache
import traceback
from collections.abc import Iterator, Sequence
from pathlib import Path
from types import CodeType
from typing import Any, NamedTuple

from mcts.errors import LabError
from mcts.validation import printable
from mcts_messages import Message, joined

LISTED_MOVES = 40
MOVERS = (
    *("outcomes", "next_state", "sample", "play", "getNextState", "make_move", "step"),
    *("find_children", "DoMove", "takeAction", "take_action", "move", "perform_action", "propose"),
)


# The method that is to blame for each kind of `RuleError`, where only one can be.
_BLAMED = {
    **dict.fromkeys(("returns", "range", "over", "endless"), "returns"),
    **dict.fromkeys(("stuck", "twice", "too_many"), "legal_actions"),
    **dict.fromkeys(("to_play", "bool"), "to_play"),
    **{name: name for name in ("start", "outcomes", "sample")},
}


class _Subject(NamedTuple):
    """The keys of the sentences about one kind of the user's code."""

    raised: str
    hung: str


_GAME = _Subject("custom.game_raised", "custom.game_hung")
_EVALUATOR = _Subject("custom.evaluator_raised", "custom.evaluator_hung")


class RuleError(Exception):
    """The game answered something that no game may. A check reports one error of each `kind`."""

    def __init__(self, kind: str, message: str, line: str = "", method: str = "") -> None:
        """Without a `line`, the first one of the `method` that is to blame is shown."""
        super().__init__(message)
        self.kind, self.line, self.method = kind, line, method or _BLAMED.get(kind, "")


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
        own = getattr(kind, "wrapped", kind)
        line = error.line or (own and _line_of_method(own, error.method))
        lines = [Message("custom.in_game", fault=error), line or ""]
    else:
        code = code_of(kind)
        lines = _what_happened(_GAME, error, code.co_filename if code else None)
    if labels is not None:
        lines.append(_moves_there(labels))
    return LabError("game_failed", _printable(joined("join.lines", lines)))


@contextlib.contextmanager
def blaming_evaluator(file: Path, code: str) -> Iterator[None]:
    try:
        yield
    except (KeyboardInterrupt, LabError):
        raise
    except BaseException as error:
        lines = _what_happened(_EVALUATOR, error, str(file))
        raise LabError(code, _printable(joined("join.lines", lines)), "model") from error


def line_of_code(file: str, number: int | None, code: str | None) -> str:
    return Message("custom.line_of_code", file=Path(file).name, line=number, code=code)


def _line_of_method(kind: type, name: str) -> str:
    """Its first line, for a fault that shows only in its answer."""
    if not (code := getattr(getattr(kind, name, None), "__code__", None)):
        return ""
    file, number = code.co_filename, code.co_firstlineno
    return line_of_code(file, number, linecache.getline(file, number).strip())


def _what_happened(subject: _Subject, error: BaseException, file: str | None) -> list[str]:
    frames = traceback.extract_tb(error.__traceback__)
    theirs = [frame for frame in frames if frame.filename == file and not file.startswith(_OURS)]
    outside = [frame for frame in frames if not frame.filename.startswith(_NOT_THEIRS)]
    if isinstance(error, Hung):
        what = Message(subject.hung)
    else:
        text = str(error) or Message("custom.no_message")
        what = Message(subject.raised, kind=type(error).__name__, text=text)
    innermost = (theirs or outside)[-1:]
    return [what, *(line_of_code(each.filename, each.lineno, each.line) for each in innermost)]


def _moves_there(labels: Sequence[str]) -> str:
    moves, more = list(labels[:LISTED_MOVES]), len(labels) - LISTED_MOVES
    if more > 0:
        return Message("custom.many_moves_there", moves=moves, more=more)
    return Message("custom.moves_there", moves=moves) if moves else Message("custom.no_moves_there")


def _printable(part: Any) -> Any:
    """A message or one of its arguments, which may hold any text of the user's."""
    if isinstance(part, Message):
        arguments = {name: _printable(each) for name, each in part.arguments.items()}
        return Message(part.key, **arguments)
    if isinstance(part, list):
        return list(map(_printable, part))
    return printable(part) if isinstance(part, str) else part


_OURS = str(Path(__file__).parent)
_NOT_THEIRS = _OURS, contextlib.__file__, "<"
