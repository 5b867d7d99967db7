"""The one error that MCTS Lab raises for input that it refuses, and its warnings."""

import warnings
from collections.abc import Iterable

# The recorder raises it too, and must stand alone.
from mcts_trace import LabError as LabError


def warn_of(doubts: Iterable[str]) -> None:
    """Tell the caller of the library function that calls this."""
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=3)
