"""The one error that MCTS Lab raises for input that it refuses, and its warnings."""

import warnings
from collections.abc import Iterable

from mcts_messages import english

# The recorder raises it too, and must stand alone.
from mcts_trace import LabError as LabError


def warn_of(doubts: Iterable[str]) -> None:
    """Tell the caller of the library function that calls this."""
    for doubt in doubts:
        # As plain text, which is all that tools such as pytest-xdist can pass between processes.
        warnings.warn(english(doubt), stacklevel=3)
