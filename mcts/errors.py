"""The one error that MCTS Lab raises for input that it refuses, and its warnings."""

import warnings
from collections.abc import Iterable


class LabError(ValueError):
    """A refused request. Nothing was changed.

    `code` is a stable name for the cause, and `field` names the input at fault, if one is.
    """

    def __init__(self, code: str, message: str, field: str | None = None) -> None:
        super().__init__(code, message, field)
        self.code, self.message, self.field = code, message, field

    def __str__(self) -> str:
        return self.message


def warn_of(doubts: Iterable[str]) -> None:
    """Tell the caller of the library function that calls this."""
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=3)
