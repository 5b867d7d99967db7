"""Bounding the time for which a class is tried out before it is searched.

No call of its methods is ever broken off: the time is looked at between them.
"""

from collections.abc import Iterable, Iterator, Mapping
from time import monotonic
from typing import TypeVar
from weakref import WeakKeyDictionary

Item = TypeVar("Item")
SURE_SECONDS, MOST_SECONDS = 1, 20  # of one `Measurement`

_cuts = WeakKeyDictionary[type, dict[str, int]]()


class Clock:
    """The time for a check. `moves` counts those that were checked."""

    def __init__(self, seconds: float) -> None:
        self.seconds, self._began = seconds, monotonic()
        self.moves, self.has_run_out = 0, False

    def is_up(self, share: float = 1) -> bool:
        """Whether that share of the time has passed, which ends the part of the check in hand."""
        is_up = monotonic() - self._began > share * self.seconds
        self.has_run_out |= is_up
        return is_up

    def until(self, share: float, items: Iterable[Item]) -> Iterator[Item]:
        for item in items:
            if self.is_up(share):
                return
            yield item


class Measurement:
    """Random play on whose result a search depends, such as the estimate of a value range.

    A seed should always give one search, so this is finished if that looks like taking no more than
    `MOST_SECONDS`. Otherwise it is cut after `SURE_SECONDS`, and `cuts_of` tells after how many
    steps. A class with `own_cuts` is cut just where those say, whatever the time. That is how
    stored work is opened with the very results that it was made with.
    """

    def __init__(self, kind: type, name: str) -> None:
        self._kind, self._name, self._steps = kind, name, 0
        self._fixed: Mapping[str, int] | None = getattr(kind, "own_cuts", None)
        self.is_cut = False

    def goes_on(self, share_done: float) -> bool:
        """Call this after each step."""
        self._steps += 1
        if self._steps == 1:  # which may have had to import or compile something
            self._began = monotonic()
        if self._fixed is None:
            self.is_cut = monotonic() - self._began > max(SURE_SECONDS, share_done * MOST_SECONDS)
        else:
            self.is_cut = self._steps == self._fixed.get(self._name)
        if self.is_cut:
            _cuts.setdefault(self._kind, {})[self._name] = self._steps
        return not self.is_cut


def cuts_of(kind: type) -> dict[str, int]:
    """The steps made by each of its measurements that was cut, by name."""
    return _cuts.get(kind, {})
