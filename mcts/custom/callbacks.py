"""The three functions of the game protocol, for compiled code to call a user's class through.

An exception cannot pass through compiled code. So a callback that fails notes why and ends the
game, as does each one after it, and the search throws that work away when it hears of it.
"""

import random
from collections.abc import Sequence
from typing import Any, NamedTuple

from games.protocol import GAME_OVER, RETURNS, TO_PLAY, UNIT
from mcts.custom.handles import Handles
from mcts.custom.user_rules import UserRules
from mcts.rationing.allowance import current


class Fault(NamedTuple):
    """An exception, and the moves from a handle that led to it."""

    error: BaseException
    handle: int
    actions: Sequence[int]


class Callbacks:
    """A state's own words are its handle, at `handle_at`, and the number of moves played."""

    def __init__(self, user: UserRules, handles: Handles) -> None:
        self._user, self._handles = user, handles
        self.handle_at = RETURNS + user.players
        self.fault: Fault | None = None

    def legal(self, state: Any, out: Any) -> int:
        if self.fault:
            return 0
        try:
            actions = self._handles.position(state[self.handle_at]).actions
        except BaseException as error:
            self._fail(error, state, [])
            return 0
        for index, action in enumerate(actions):
            out[index] = action
        return len(actions)

    def play(self, state: Any, action: int) -> int:
        try:
            if self.fault:
                return self._end(state)
            current().check()
            if state[self.handle_at + 1] >= self._user.max_moves:
                raise self._user.endless()
            handle = self._handles.child(state[self.handle_at], action)
            position = self._handles.position(handle)
            state[self.handle_at] = handle
            state[self.handle_at + 1] += 1
            write(state, position.to_play, position.returns)
        except BaseException as error:
            self._fail(error, state, [action])
        return 0

    def rollout(self, state: Any, key: int, out: Any) -> int:
        user, game, count, check = self._user, self._user.game, 0, current().check
        try:
            if self.fault:
                return self._end(state)
            chance = random.Random(key).random
            now = self._handles.position(state[self.handle_at]).state
            returns, room = None, user.max_moves - state[self.handle_at + 1]
            while returns is None:
                check()
                if count >= room:
                    raise user.endless()
                numbered, actions = user.legal(now)
                pick = int(chance() * len(actions))
                out[count] = numbered[pick]
                count += 1
                now = game.next_state(now, actions[pick])
                returns = game.returns(now)
            write(state, GAME_OVER, user.checked_returns(returns))
        except BaseException as error:
            self._fail(error, state, out[:count])
        return count

    def _fail(self, error: BaseException, state: Any, actions: Sequence[int]) -> None:
        self.fault = Fault(error, state[self.handle_at], actions)
        self._end(state)

    def _end(self, state: Any) -> int:
        write(state, GAME_OVER, [0] * self._user.players)
        return 0


def write(state: Any, to_play: int, returns: Sequence[float]) -> None:
    state[TO_PLAY] = to_play
    for player, value in enumerate(returns):
        state[RETURNS + player] = round(value * UNIT)
