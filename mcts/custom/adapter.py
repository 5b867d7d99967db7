"""A Python class as a `Game`: the compiled loop calls back into it.

The engine's state holds only a handle. Each handle remembers the move that made it, so the
user's own states need to be kept for recently used positions only.
"""

import ctypes
import numbers
import random
from collections import OrderedDict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from games.protocol import GAME_OVER, RETURNS, TO_PLAY, UNIT, Game, Ints, Rules, State, Strict
from mcts.custom.content import content_of
from mcts.custom.user_rules import ACTION_LIMIT, MAX_LEGAL, Position, RuleError, UserRules, failure
from mcts.errors import LabError
from mcts.search.evaluator import Leaves

KEPT_POSITIONS = 20_000
HANDLE_BYTES, POSITION_BYTES = 250, 1500  # rough sizes, for the server's memory budget
START = 0

_WORD, _WORDS = ctypes.c_int64, ctypes.POINTER(ctypes.c_int64)
_SIGNATURES: list[tuple[Any, ...]] = [(_WORDS, _WORDS), (_WORDS, _WORD), (_WORDS, _WORD, _WORDS)]


class PythonGame(Game):
    source: ClassVar[type]
    is_zero_sum = False
    solve_budget = 40_000
    action_limit, max_legal = ACTION_LIMIT, MAX_LEGAL

    def __init__(self, params: Strict) -> None:
        super().__init__(params)
        self._handle_at = RETURNS + self.players  # and after it, the number of moves played
        self._made_by: list[tuple[int, int]] = [(START, 0)]
        self._children: dict[tuple[int, int], int] = {}
        self._kept = OrderedDict[int, Position]()
        self._equal: dict[Any, int] = {}
        self._failure: BaseException | None = None
        with self._blaming():
            self._user = UserRules(self.source)
            self._start = self._user.position(self._user.game.start())
        self.max_moves = self._user.max_moves
        self.layout = {
            "kind": "text" if hasattr(self.source, "picture") else "labels",
            "rows": 0,
            "columns": 0,
        }

    def start(self) -> State:
        state = np.zeros(self._handle_at + 2, np.int64)
        self._write(state, self._start.to_play, self._start.returns)
        return state

    def start_at(self, text: str) -> State:
        """Begin from a position that an OpenSpiel game reads itself. Earlier states become void."""
        with self._blaming():
            self._start = self._user.position(self._user.game.start(text))
        self._made_by[1:] = []
        for known in (self._children, self._kept, self._equal):
            known.clear()
        return self.start()

    def own_state(self, state: State) -> Any:
        """The state as the class itself has it."""
        with self._blaming(handle := int(state[self._handle_at])):
            return self._position(handle).state

    def identity(self, state: State) -> object:
        """A picture may leave things out, or be missing."""
        return int(state[TO_PLAY]), content_of(self.own_state(state))

    def label(self, state: State, action: int) -> str:
        with self._blaming(handle := int(state[self._handle_at])):
            position = self._position(handle)
            return self._user.label(position.state, position.actions[action])

    def boards(self, states: Ints) -> Ints:
        """The code points of each position's picture, filled up with zeros."""
        pictures = []
        for handle in states[:, self._handle_at].tolist():
            with self._blaming(handle):
                pictures.append(self._user.picture(self._position(handle).state))
        return np.array(pictures, str).view(np.uint32).reshape(len(pictures), -1).astype(np.int64)

    def planes(self, states: Ints, legal: NDArray[np.bool_]) -> NDArray[np.float32]:
        raise LabError(
            "bad_model", "A Python game has no planes; give its class an evaluate method."
        )

    def evaluate(self, leaves: Leaves) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """The class's own `evaluate`, as an `Evaluator`."""
        priors, returns = np.zeros(leaves.legal.shape), np.zeros((len(leaves.legal), self.players))
        for row, handle in enumerate(leaves._states[:, self._handle_at].tolist()):
            with self._blaming(handle):
                position = self._position(handle)
                weights, values = self._user.game.evaluate(position.state)
                if not isinstance(weights, Mapping):
                    raise RuleError(
                        "priors", "evaluate should give a dictionary of priors by action first"
                    )
                if weights and not any(action in weights for action in position.actions.values()):
                    raise RuleError("priors", "evaluate gave priors, but for no legal action")
                if isinstance(values, numbers.Real) and self.players == 2:
                    values = [-values, values] if position.to_play else [values, -values]
                returns[row] = self._user.checked_returns(values, "evaluate")
                for number, action in position.actions.items():
                    priors[row, number] = weights.get(action, 0)
        return priors, returns

    def raise_failure(self) -> None:
        error, self._failure = self._failure, None
        if error:
            raise error

    def bytes_in_memory(self) -> int:
        return len(self._made_by) * HANDLE_BYTES + len(self._kept) * POSITION_BYTES

    @cached_property
    def rules(self) -> Rules:
        functions: Any = self._legal, self._play, self._rollout
        # The addresses are valid for as long as these objects live.
        self._callbacks = [
            ctypes.CFUNCTYPE(_WORD, *arguments)(function)
            for arguments, function in zip(_SIGNATURES, functions, strict=True)
        ]
        return Rules(*(ctypes.cast(each, ctypes.c_void_p).value or 0 for each in self._callbacks))

    # An exception cannot pass through compiled code. So a callback that fails notes why and ends
    # the game, and the search throws that work away when `raise_failure` tells it.

    def _legal(self, state: Any, out: Any) -> int:
        try:
            actions = list(self._position(state[self._handle_at]).actions)
        except BaseException as error:
            self._fail(error, state)
            actions = [ACTION_LIMIT - 1]
        for index, action in enumerate(actions):
            out[index] = action
        return len(actions)

    def _play(self, state: Any, action: int) -> int:
        try:
            if state[self._handle_at + 1] >= self.max_moves:
                raise self._user.endless()
            handle = self._child(state[self._handle_at], action)
            position = self._position(handle)
            state[self._handle_at] = handle
            state[self._handle_at + 1] += 1
            self._write(state, position.to_play, position.returns)
        except BaseException as error:
            self._fail(error, state, [action])
        return 0

    def _rollout(self, state: Any, key: int, out: Any) -> int:
        user, game, count = self._user, self._user.game, 0
        try:
            self.raise_failure()
            chance, now = random.Random(key).random, self._position(state[self._handle_at]).state
            returns, room = None, self.max_moves - state[self._handle_at + 1]
            while returns is None:
                if count >= room:
                    raise user.endless()
                numbered, actions = user.legal(now)
                pick = int(chance() * len(actions))
                out[count] = numbered[pick]
                count += 1
                now = game.next_state(now, actions[pick])
                returns = game.returns(now)
            self._write(state, GAME_OVER, user.checked_returns(returns))
        except BaseException as error:
            self._fail(error, state, out[:count])
        return count

    def _fail(self, error: BaseException, state: Any, actions: list[int] | None = None) -> None:
        if self._failure is None:
            passes = isinstance(error, LabError | KeyboardInterrupt)
            self._failure = error if passes else self._blame(error, state[self._handle_at], actions)
        self._write(state, GAME_OVER, [0] * self.players)

    def _write(self, state: Any, to_play: int, returns: Any) -> None:
        state[TO_PLAY] = to_play
        for player, value in enumerate(returns):
            state[RETURNS + player] = round(value * UNIT)

    def _child(self, handle: int, action: int) -> int:
        if (handle, action) not in self._children:
            position = self._after(self._position(handle), action)
            child = len(self._made_by)
            if _compares_by_content(position.state):
                # Move orders that meet share a handle, which lets an exact solve see them as one.
                child = self._equal.setdefault(position.state, child)
            if child == len(self._made_by):
                self._made_by.append((handle, action))
            self._children[handle, action] = child
            self._keep(child, position)
        return self._children[handle, action]

    def _after(self, position: Position, action: int) -> Position:
        return self._user.position(
            self._user.game.next_state(position.state, position.actions[action])
        )

    def _position(self, handle: int) -> Position:
        missing = []
        while handle != START and handle not in self._kept:
            missing.append(handle)
            handle = self._made_by[handle][0]
        position = self._start
        if handle != START:
            self._kept.move_to_end(handle)
            position = self._kept[handle]
        for handle in reversed(missing):
            position = self._after(position, self._made_by[handle][1])
            self._keep(handle, position)
        return position

    def _keep(self, handle: int, position: Position) -> None:
        self._kept[handle] = position
        if len(self._kept) > KEPT_POSITIONS:
            self._kept.popitem(last=False)
        if len(self._equal) > 2 * KEPT_POSITIONS:
            self._equal.clear()

    @contextmanager
    def _blaming(self, handle: int | None = None) -> Iterator[None]:
        try:
            yield
        except KeyboardInterrupt:
            raise
        except BaseException as error:
            raise self._blame(error, handle) from error

    def _blame(
        self, error: BaseException, handle: int | None, actions: list[int] | None = None
    ) -> LabError:
        if handle is None:
            return failure(error, self.source)
        moves = list(reversed(actions or []))
        while handle != START:
            handle, action = self._made_by[handle]
            moves.append(action)
        labels, position = list[str](), self._start
        try:
            for action in reversed(moves):
                labels.append(self._user.label(position.state, position.actions[action]))
                position = self._after(position, action)
        except BaseException:  # the failure itself, met again
            pass
        return failure(error, self.source, labels)


def _compares_by_content(state: Any) -> bool:
    """Other states may be unhashable, or have an `==` that leaves something out."""
    if type(state) in (tuple, frozenset):
        return all(map(_compares_by_content, state))
    return state is None or type(state) in (int, str, bytes, bool)
