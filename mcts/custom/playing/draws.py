"""A simulator's randomness. Each draw has a number, which is the seed of all that it draws."""

import random
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple


class Draw(random.Random):
    """The `rng` of one call. It notes whether it was used: a call that draws nothing is certain."""

    def __init__(self, number: int = 0) -> None:
        self.number, self.is_used, self.gauss_next = number, False, None

    def random(self) -> float:
        self._begin()
        return super().random()

    def getrandbits(self, k: int, /) -> int:
        self._begin()
        return super().getrandbits(k)

    def _begin(self) -> None:
        """Seeding takes longer than many a simulator's step, so it waits for the first use."""
        if not self.is_used:
            self.is_used = True
            self.seed(self.number)


class Undrawn(NamedTuple):
    """The state between an action and its sampled outcome, or before a sampled start."""

    before: Any
    action: Any  # at the start, more arguments for `start`
    is_start: bool = False


class Numbered(dict[int, Hashable]):
    """Draws by their numbers, of which it holds only the first. Others are made when asked for."""

    def __init__(self, count: int, make: Callable[[int], Any]) -> None:
        super().__init__({0: make(0)})
        self.count, self._make = count, make

    def __missing__(self, number: int) -> Any:
        if not 0 <= number < self.count:
            raise KeyError(number)
        return self._make(number)
