"""Bounding the time for which a class is tried out before it is searched.

No call of its methods is ever broken off: the time is looked at between them.
"""

from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from statistics import median_high
from time import monotonic
from typing import TypeVar
from weakref import WeakKeyDictionary

Item = TypeVar("Item")
SURE_SECONDS, MOST_SECONDS = 1, 20  # of one `Measurement`
FEWEST_STEPS = 3  # from which its pace is judged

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
        self._kind, self._name = kind, name
        self._times: list[float] = []  # at which each step ended
        self._fixed: Mapping[str, int] | None = getattr(kind, "own_cuts", None)
        self.is_cut = False

    def goes_on(self, share_done: float) -> bool:
        """Call this after each step."""
        self._times.append(monotonic())
        steps = len(self._times)
        if self._fixed is None:
            self.is_cut = self._is_too_slow(share_done)
        else:
            self.is_cut = steps == self._fixed.get(self._name)
        if self.is_cut:
            _cuts.setdefault(self._kind, {})[self._name] = steps
        return not self.is_cut

    def _is_too_slow(self, share_done: float) -> bool:
        """The pace is that of a usual step, so that a busy machine's pauses cut no quick class.

        The first step does not count, since it may have had to import or compile something.
        """
        taken, allowed = self._times[-1] - self._times[0], share_done * MOST_SECONDS
        if taken <= max(SURE_SECONDS, allowed):
            return False
        lengths = [end - start for start, end in pairwise(self._times)]
        is_slow = len(lengths) >= FEWEST_STEPS and median_high(lengths) * len(lengths) > allowed
        return is_slow or taken > MOST_SECONDS


def cuts_of(kind: type) -> dict[str, int]:
    """The steps made by each of its measurements that was cut, by name."""
    return _cuts.get(kind, {})
