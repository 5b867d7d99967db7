"""One game of a user's class, played at random.

Rollouts, the check, the survey of values and fingerprints all play this. Stored work depends on the
very games that a seed gives, so what is drawn here, and in which order, must never change.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from mcts.custom.playing.calls import Calls, Position
from mcts.rationing.allowance import current


class RandomGame:
    """It goes on from `position`, which `moves` led to, until it ends or reaches the horizon.

    Iterating gives the number of each action or outcome that is drawn. The caller plays it, with
    `play`, or in a way of its own that ends in `reach`. `moves` already counts a drawn action.
    With a `depth`, it stops after so many more moves, and `is_cut` says that it did.
    """

    def __init__(
        self,
        rules: Calls,
        position: Position,
        chance: Callable[[], float],
        moves: int = 0,
        pick: Callable[[Position, float], int] = Position.random_number,
        depth: int | None = None,
    ) -> None:
        self._rules, self._chance, self._pick = rules, chance, pick
        self.position, self.moves = position, moves
        self._last_move, self.is_cut = None if depth is None else moves + depth, False
        self.paid: list[Sequence[float]] = []  # each move's rewards

    def __iter__(self) -> Iterator[int]:
        check, horizon = current().check, self._rules.scale.horizon
        while self.position.actions:
            if not self.position.is_chance:
                if self.moves in (horizon, self._last_move):
                    self.is_cut = self.moves != horizon
                    return
                self.moves += 1
            check()
            yield self._pick(self.position, self._chance())

    @property
    def is_too_long(self) -> bool:
        return self.moves > self._rules.max_moves

    def step(self, number: int, in_place: bool = False) -> tuple[Any, Sequence[float]]:
        """The state that an action or an outcome leads to, and its rewards."""
        return self._rules.step(self.position.state, self.position.actions[number], in_place)

    def play(self, number: int, in_place: bool = False) -> None:
        state, rewards = self.step(number, in_place)
        self.reach(self._rules.position(state), rewards)

    def reach(self, position: Position, rewards: Sequence[float]) -> None:
        """A move is paid for once chance has had its say. Drawing the start is no move."""
        self.position = position
        if self.moves and not position.is_chance:
            self.paid.append(rewards)

    def returns_backwards(self) -> Iterator[Sequence[float]]:
        """The discounted returns from each position on, from the last position to the first."""
        total, discount = self.position.returns or self._rules.nothing, self._rules.scale.discount
        yield total
        for rewards in reversed(self.paid):
            total = [now + discount * later for now, later in zip(rewards, total, strict=True)]
            yield total

    def returns(self) -> Sequence[float]:
        """Those from the first position on. Summed forwards, since the order shows in rounding."""
        total, worth = self._rules.nothing, 1.0
        end = self._rules.estimate(self.position) if self.is_cut else self.position.returns
        for rewards in (*self.paid, end or self._rules.nothing):
            total = [old + worth * new for old, new in zip(total, rewards, strict=True)]
            worth *= self._rules.scale.discount
        return total
