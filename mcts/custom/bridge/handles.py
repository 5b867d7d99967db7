"""A user's positions by number, since the engine's state holds only integers.

Each handle remembers the move that made it, so the user's own states need to be kept for
recently used positions only.
"""

import time
from collections import OrderedDict
from collections.abc import Sequence
from typing import Any

from games.protocol import CHANCE
from mcts.custom.bridge.sizes import added_bytes
from mcts.custom.content import whole_content
from mcts.custom.faults import LISTED_MOVES
from mcts.custom.playing.calls import Position
from mcts.custom.playing.user_rules import UserRules
from mcts.rationing.allowance import current
from mcts.rationing.memory import Holding

START = 0
KEPT_POSITIONS, FEWEST_KEPT, KEPT_BYTES = 20_000, 16, 32_000_000
HANDLE_BYTES = 250
WEIGHED_EVERY = 64  # positions
OVERTIME_SECONDS = 0.2  # for naming the moves to a fault, when the request's own time is up


class Handles:
    def __init__(self, user: UserRules, start: Position, holding: Holding) -> None:
        self._user, self._holding = user, holding
        self._position_bytes = self._made = 0
        self._most_kept = KEPT_POSITIONS
        self.restart(start)

    def restart(self, start: Position) -> None:
        """All earlier handles become void."""
        self._start = start
        self._made_by: list[tuple[int, int]] = [(START, 0)]
        self._children: dict[tuple[int, int], int] = {}
        self.rewards: dict[tuple[int, int], Sequence[float]] = {}  # by move, where there are any
        self._kept = OrderedDict[int, Position]()
        self._equal: dict[Any, int] = {}
        self._numbers: dict[Any, int] = {}
        self._last_draw: dict[tuple[int, int], tuple[Position, Sequence[float]]] = {}

    def child(self, handle: int, action: int) -> int:
        if (handle, action) not in self._children:
            made = self._last_draw.pop((handle, action), None)
            position, rewards = made or self._after(self.position(handle), action)
            child = len(self._made_by)
            if any(rewards):
                self.rewards[handle, action] = rewards
            if (key := self._key(position)) is not None:
                # Move orders that meet share a handle, which lets an exact solve see them as one.
                child = self._equal.setdefault(key, child)
            if child == len(self._made_by):
                self._made_by.append((handle, action))
            self._children[handle, action] = child
            self._keep(child, position)
        return self._children[handle, action]

    def begin_trial(self) -> None:
        self._before_trial = len(self._made_by), len(self._children)

    def end_trial(self) -> None:
        """The handles made since `begin_trial` become void."""
        handles, moves = self._before_trial
        while len(self._children) > moves:
            self.rewards.pop(self._children.popitem()[0], None)
        while self._equal and next(reversed(self._equal.values())) >= handles:
            self._equal.popitem()
        for handle in range(handles, len(self._made_by)):
            self._kept.pop(handle, None)
        del self._made_by[handles:]
        self._last_draw.clear()

    def position(self, handle: int) -> Position:
        missing = []
        while handle != START and handle not in self._kept:
            missing.append(handle)
            handle = self._made_by[handle][0]
        position = self._start
        if handle != START:
            self._kept.move_to_end(handle)
            position = self._kept[handle]
        for handle in reversed(missing):
            position = self._after(position, self._made_by[handle][1])[0]
            self._keep(handle, position)
        return position

    def number_of(self, handle: int) -> int:
        """Equal for equal positions, for as long as this lives."""
        key = self._user.key_of(self.position(handle).state)
        return self._numbers.setdefault(object() if key is None else key, len(self._numbers))

    def key_of_draw(self, handle: int, number: int) -> int:
        """Equal for equal moves or outcomes. It makes no handle, since most draws are not kept."""
        position = self.position(handle)
        if position.is_chance:
            following, rewards = made = self._after(position, number)
            self._last_draw = {(handle, number): made}
            content, more = self._user.key_of(following.state), tuple(rewards)
        else:
            content, more = whole_content(position.actions[number]), ()
        return self._numbers.setdefault(
            (number,) if content is None else (content, more), len(self._numbers)
        )

    def labels_to(self, handle: int, more: Sequence[int]) -> list[str] | None:
        """The moves to a handle and on from there; None if the request has no time to name them.

        Naming plays them again, so those that no message would list are left as numbers.
        """
        moves, user = list(reversed(more)), self._user
        while handle != START:
            handle, action = self._made_by[handle]
            moves.append(action)
        labels, position, deadline = list[str](), self._start, time.monotonic() + OVERTIME_SECONDS
        try:
            while moves and len(labels) < LISTED_MOVES:
                if current().is_overdue() and time.monotonic() > deadline:
                    return None
                number = moves.pop()
                labels.append(user.label(position.state, position.actions[number]))
                if moves:
                    position = user.after(position, number)
        except BaseException:  # the failure itself, met again
            return labels
        return [*labels, *map(str, reversed(moves))]

    def _key(self, position: Position) -> object:
        """Equal only for equal states. With chance, play can go in circles, so it tries harder."""
        state = position.state
        if _compares_by_content(state):
            return state
        is_worth_it = self._user.has_chance and position.to_play != CHANCE
        return whole_content(state) if is_worth_it else None

    def _after(self, position: Position, action: int) -> tuple[Position, Sequence[float]]:
        current().check()
        state, rewards = self._user.step(position.state, position.actions[action])
        following = self._user.position(state)
        if self._made % WEIGHED_EVERY == 0:
            self._weigh(added_bytes(following, position))
        self._made += 1
        return following, rewards

    def _weigh(self, sample: int) -> None:
        """Hold enough memory for the positions made until the next sample."""
        each = self._position_bytes = max(self._position_bytes, sample)
        self._most_kept = min(KEPT_POSITIONS, max(FEWEST_KEPT, KEPT_BYTES // each))
        states = min(max(len(self._kept), len(self._equal)) + WEIGHED_EVERY, 2 * self._most_kept)
        keys = len(self._numbers) * (HANDLE_BYTES if self._user.has_own_keys else each)
        handles = (len(self._children) + WEIGHED_EVERY) * HANDLE_BYTES
        self._holding.resize(states * each + keys + handles)

    def _keep(self, handle: int, position: Position) -> None:
        self._kept[handle] = position
        while len(self._kept) > self._most_kept:
            self._kept.popitem(last=False)
        if len(self._equal) > 2 * self._most_kept:
            self._equal.clear()


def _compares_by_content(state: Any) -> bool:
    """Other states may be unhashable, or have an `==` that leaves something out."""
    if type(state) in (tuple, frozenset):
        return all(map(_compares_by_content, state))
    return state is None or type(state) in (int, str, bytes, bool)
