"""Telling the current allowance's budget of memory before taking it."""

from collections.abc import Iterator
from contextlib import contextmanager
from weakref import WeakKeyDictionary

from mcts.rationing.allowance import current
from mcts.rationing.budget import MemoryBudget


class _Tally:
    bytes = 0


_tallies = WeakKeyDictionary[object, _Tally]()


class Holding:
    """Bytes that count for as long as this object lives.

    The holdings of one owner are small or large together. A workspace's owner is its game.
    """

    def __init__(self, owner: object) -> None:
        self.size, self._tally = 0, _tallies.setdefault(owner, _Tally())
        self._budget: MemoryBudget | None = None

    def resize(self, size: int) -> None:
        """Raises `memory_full` if it cannot grow that much."""
        allowance, more = current(), size - self.size
        self._budget = self._budget or allowance.memory
        if self._budget:
            if more > 0:
                self._budget.take(more, self._tally.bytes, allowance.share)
            else:
                self._budget.give_back(-more)
            self.size = size
            self._tally.bytes += more

    def __del__(self) -> None:
        if self._budget:
            self._budget.give_back(self.size)
            self._tally.bytes -= self.size


def bytes_held_by(owner: object) -> int:
    return _tallies.get(owner, _Tally()).bytes


def claim(count: int) -> None:
    """Count bytes until the request ends, or raise `memory_full`."""
    current().claim(count)


@contextmanager
def borrowed(count: int = 0) -> Iterator[None]:
    """Count these bytes, and all that the block claims, only until it ends."""
    allowance = current()
    before = allowance.claimed
    try:
        allowance.claim(count)
        yield
    finally:
        allowance.give_back(allowance.claimed - before)
