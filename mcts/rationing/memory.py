"""Telling the current allowance's budget of memory before taking it."""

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


class borrowed:  # noqa: N801
    """Count these bytes, and all that the block claims, only until it ends."""

    def __init__(self, count: int = 0) -> None:
        self._allowance, self._count = current(), count

    def __enter__(self) -> None:
        self._before = self._allowance.claimed
        self._allowance.claim(self._count)

    def __exit__(self, *_: object) -> None:
        self._allowance.give_back(self._allowance.claimed - self._before)
