"""The functions of the game protocol, for compiled code to call a user's class through.

An exception cannot pass through compiled code. So a callback that fails notes why and ends the
game, as does each one after it, and the search throws that work away when it hears of it.
"""

import ctypes
import random
from collections.abc import Sequence
from typing import Any, NamedTuple

from games.chance import MOVE_DRAWS, OUTCOME_DRAWS, SAMPLED, weight_of
from games.protocol import CHANCE, GAME_OVER, RETURNS, TO_PLAY
from mcts.custom.bridge.handles import Handles
from mcts.custom.faults import RuleError
from mcts.custom.playing.calls import Position
from mcts.custom.playing.draws import Draw, Numbered
from mcts.custom.playing.outcomes import MAX_DRAWS
from mcts.custom.playing.random_game import RandomGame
from mcts.custom.playing.user_rules import UserRules
from mcts.rationing.allowance import current
from mcts_messages import Message

_DRAWS = (ctypes.c_int64 * MOVE_DRAWS)(*range(MOVE_DRAWS))


class Fault(NamedTuple):
    """An exception, and the moves from a handle that led to it."""

    error: BaseException
    handle: int
    actions: Sequence[int]


class Callbacks:
    """A state's own words are its handle, at `handle_at`, and the number of moves played.

    Unless the game is plain, the draws since the last move come before, and its rewards after.
    """

    def __init__(self, user: UserRules, handles: Handles, unit: float) -> None:
        self._user, self._handles, self._unit = user, handles, unit
        self.handle_at = RETURNS + user.players + (not user.is_plain)
        self.length = self.handle_at + 2 + (0 if user.is_plain else user.players)
        self.fault: Fault | None = None

    def legal(self, state: Any, out: Any) -> int:
        if self.fault:
            return 0
        try:
            position = self._handles.position(state[self.handle_at])
        except BaseException as error:
            self._fail(error, state, [])
            return 0
        if type(position.actions) is Numbered:
            return SAMPLED if position.is_chance else _list_draws(out)
        for index, action in enumerate(position.actions):
            out[index] = action
        for index, chance in enumerate(position.chances, len(position.actions)):
            out[index] = weight_of(chance)
        return len(position.actions)

    def play(self, state: Any, action: int) -> int:
        try:
            if self.fault:
                return self._end(state)
            current().check()
            user, before, is_drawn = self._user, state[self.handle_at], state[TO_PLAY] == CHANCE
            moves = state[self.handle_at + 1] + (not is_drawn)
            if moves > user.max_moves:
                raise user.endless()
            handle = self._handles.child(before, action)
            position = self._handles.position(handle)
            if not user.is_plain:
                self._note_chance(state, position, self._handles.rewards.get((before, action)))
            state[self.handle_at], state[self.handle_at + 1] = handle, moves
            if moves == user.scale.horizon and position.to_play >= 0:
                return self._end(state)
            self.write(state, position.to_play, position.returns)
        except BaseException as error:
            self._fail(error, state, [action])
        return 0

    def rollout(self, state: Any, key: int, out: Any) -> int:
        user, game, count, check = self._user, self._user.game, 0, current().check
        try:
            if self.fault:
                return self._end(state)
            if not user.is_plain:
                return self.any_rollout(False, None, state, key, out)
            chance = random.Random(key).random
            now = user.own_copy(self._handles.position(state[self.handle_at]).state)
            returns, room = None, user.max_moves - state[self.handle_at + 1]
            while returns is None:
                check()
                if count >= room:
                    raise user.endless()
                numbered, actions = user.legal(now)
                pick = int(chance() * len(actions))
                out[count] = numbered[pick]
                count += 1
                now = user.advance(now, actions[pick])
                returns = game.returns(now)
            self.write(state, GAME_OVER, user.checked_returns(returns))
        except BaseException as error:
            self._fail(error, state, out[:count])
        return count

    def judge(self, state: Any) -> int:
        try:
            if self.fault:
                return self._end(state)
            position = self._handles.position(state[self.handle_at])
            self.write(state, GAME_OVER, self._user.estimate(position))
        except BaseException as error:
            self._fail(error, state, [])
        return 0

    def key(self, state: Any) -> int:
        try:
            return 0 if self.fault else self._handles.number_of(state[self.handle_at])
        except BaseException as error:
            self._fail(error, state, [])
            return 0

    def key_of_draw(self, state: Any, number: int) -> int:
        try:
            return 0 if self.fault else self._handles.key_of_draw(state[self.handle_at], number)
        except BaseException as error:
            self.fault = Fault(
                error, state[self.handle_at], []
            )  # the move that follows ends the game
            return 0

    def trial(self, is_on: int) -> int:
        if is_on:
            self._handles.begin_trial()
        elif not self.fault:  # which needs its handle, to name the moves that led to it
            self._handles.end_trial()
        return 0

    def write(self, state: Any, to_play: int, returns: Sequence[float]) -> None:
        state[TO_PLAY] = to_play
        for player, value in enumerate(returns):
            state[RETURNS + player] = round(value * self._unit)

    def _note_chance(self, state: Any, reached: Position, rewards: Sequence[float] | None) -> None:
        has_begun = state[self.handle_at - 1] or state[TO_PLAY] != CHANCE
        draws = state[self.handle_at - 1] + 1 if reached.to_play == CHANCE and has_begun else 0
        if draws > MAX_DRAWS:
            raise _too_many_draws()
        state[self.handle_at - 1] = draws
        for word, reward in enumerate(rewards or self._user.nothing, self.handle_at + 2):
            state[word] = round(reward * self._unit)

    def any_rollout(self, is_own: bool, depth: int | None, state: Any, key: int, out: Any) -> int:
        """With chance and rewards, the class's own moves or a limit. `rollout` is quicker."""
        user, count, draws = self._user, 0, 0
        try:
            if self.fault:
                return self._end(state)
            rng = random.Random(key)
            leaf = self._handles.position(state[self.handle_at])
            leaf = leaf._replace(state=user.own_copy(leaf.state))
            pick = user.own_picker(rng) if is_own else Position.random_number
            game = RandomGame(user, leaf, rng.random, state[self.handle_at + 1], pick, depth)
            for number in game:
                now = game.position
                draws = draws + 1 if now.is_chance else 0
                if game.is_too_long or draws > MAX_DRAWS:
                    raise _too_many_draws() if draws else user.endless()
                out[count], count = number, count + 1
                if user.samples_outcomes:  # drawn with the action, which spares a copy of the state
                    draw = Draw(int(rng.random() * OUTCOME_DRAWS))
                    following, rewards = user.sample(now.state, now.actions[number], draw, True)
                    out[count], count = draw.number, count + draw.is_used
                    game.reach(user.position(following), rewards)
                else:
                    game.play(number, in_place=True)
            self.write(state, GAME_OVER, user.checked_total(game.returns()))
        except BaseException as error:
            self._fail(error, state, out[:count])
        return count

    def _fail(self, error: BaseException, state: Any, actions: Sequence[int]) -> None:
        self.fault = Fault(error, state[self.handle_at], actions)
        self._end(state)

    def _end(self, state: Any) -> int:
        self.write(state, GAME_OVER, self._user.nothing)
        return 0


def _list_draws(out: Any) -> int:
    ctypes.memmove(out, _DRAWS, ctypes.sizeof(_DRAWS))
    return MOVE_DRAWS


def _too_many_draws() -> RuleError:
    return RuleError("draws", Message("custom.too_many_draws", most=MAX_DRAWS))
