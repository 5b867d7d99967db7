"""A Python class as a `Game`: the compiled loop calls back into it."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property, partial
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from games.compiling.kinds import Kind, Span
from games.jit import Callback
from games.protocol import TO_PLAY, UNIT, Game, Ints, Rules, State, Strict
from mcts.custom.bridge.callbacks import Callbacks
from mcts.custom.bridge.handles import START, Handles
from mcts.custom.content import content_of
from mcts.custom.faults import RuleError, failure
from mcts.custom.methods import has_method
from mcts.custom.playing.calls import ACTION_LIMIT, MAX_LEGAL, Position
from mcts.custom.playing.outcomes import MAX_DRAWS, MAX_OUTCOMES
from mcts.custom.playing.user_rules import UserRules
from mcts.errors import LabError
from mcts.rationing.allowance import current
from mcts.rationing.memory import Holding
from mcts.search.evaluator import Leaves
from mcts_messages import Message

# A game of so few moves has little to plan below an outcome, and gains more from many outcomes.
FEW_MOVES, WIDE = 2, (4, 0.8)

_WORDS = Span(np.int64)
SIGNATURES: dict[str, tuple[Kind, ...]] = {
    "legal": (_WORDS, _WORDS),
    "play": (_WORDS, int),
    "rollout": (_WORDS, int, _WORDS),
    "key": (_WORDS,),
    "trial": (int,),
    "key_of_draw": (_WORDS, int),
}


class PythonGame(Game):
    source: ClassVar[type]
    is_zero_sum = is_reentrant = takes_turns = False
    action_limit, max_legal = ACTION_LIMIT, MAX_LEGAL

    def __init__(self, params: Strict) -> None:
        super().__init__(params)
        with self._blaming():
            self._user = UserRules(self.source)
            start = self._user.position(self._user.start())
        self._handles = Handles(self._user, start, Holding(self))
        user, scale = self._user, self._user.scale
        self.has_chance, self.has_rewards = user.has_chance, user.has_rewards
        self.value_range, self.discount, self.horizon = scale[:2], scale.discount, scale.horizon
        self.can_repeat = not (self.horizon or user.has_own_keys)
        self.samples_moves, self.samples_outcomes = user.samples_moves, user.samples_outcomes
        self.is_range_estimated, self.unit = user.is_estimated, UNIT if user.is_plain else user.unit
        if user.samples_outcomes and user.mean_moves <= FEW_MOVES:
            self.outcome_widening = WIDE
        self.solve_budget = 150_000 if hasattr(self.source, "outcomes") else 40_000
        if user.has_chance:
            self.max_outcomes, self.max_draws = MAX_OUTCOMES, MAX_DRAWS
        self._callbacks = Callbacks(user, self._handles, self.unit)
        self._handle_at = self._callbacks.handle_at
        # Their addresses are valid for as long as they live.
        self._c_functions: dict[object, Any] = {}
        self.max_moves = user.max_moves * (1 + self.max_draws)
        self.layout = {
            "kind": "text" if hasattr(self.source, "picture") else "labels",
            "rows": 0,
            "columns": 0,
        }

    @property
    def value_scale(self) -> float:
        return (
            self._user.spread
            if self.is_range_estimated and self._user.spread
            else super().value_scale
        )

    def key_of_draw(self, state: State, number: int) -> int:
        with self._blaming(handle := int(state[self._handle_at])):
            return self._handles.key_of_draw(handle, number)

    def start(self) -> State:
        state = np.zeros(self._callbacks.length, np.int64)
        start = self._handles.position(START)
        self._callbacks.write(state, start.to_play, start.returns)
        return state

    def start_at(self, text: str) -> State:
        """Begin from a position that an OpenSpiel game reads itself. Earlier states become void."""
        with self._blaming():
            self._handles.restart(self._user.position(self._user.game.start(text)))
        return self.start()

    def own_state(self, state: State) -> Any:
        """The state as the class itself has it."""
        with self._blaming(handle := int(state[self._handle_at])):
            return self._handles.position(handle).state

    def identity(self, state: State) -> object:
        """A picture may leave things out, or be missing."""
        return int(state[TO_PLAY]), content_of(self.own_state(state))

    def label(self, state: State, action: int) -> str:
        with self._blaming(handle := int(state[self._handle_at])):
            position = self._handles.position(handle)
            return self._user.label(position.state, position.actions[action])

    def boards(self, states: Ints) -> Ints:
        """The code points of each position's picture, filled up with zeros."""
        pictures = []
        for handle in states[:, self._handle_at].tolist():
            with self._blaming(handle):
                pictures.append(self._user.picture(self._handles.position(handle).state))
        return np.array(pictures, str).view(np.uint32).reshape(len(pictures), -1).astype(np.int64)

    def planes(self, states: Ints, legal: NDArray[np.bool_]) -> NDArray[np.float32]:
        raise LabError("bad_model", Message("custom.no_planes"))

    def evaluate(self, leaves: Leaves) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """The class's own `evaluate`, as an `Evaluator`."""
        priors, returns = np.zeros(leaves.legal.shape), np.zeros((len(leaves.legal), self.players))
        for row, handle in enumerate(leaves._states[:, self._handle_at].tolist()):
            with self._blaming(handle):
                position = self._handles.position(handle)
                weights, values = self._user.game.evaluate(position.state)
                if not isinstance(weights, Mapping):
                    raise RuleError("priors", Message("custom.priors_first"))
                if self.samples_moves:  # which have no priors
                    weights = {}
                if weights and not any(action in weights for action in position.actions.values()):
                    raise RuleError("priors", Message("custom.no_legal_priors"))
                returns[row] = self._user.for_each_player(values, position, "evaluate")
                for number, action in position.actions.items() if weights else ():
                    priors[row, number] = weights.get(action, 0)
        return priors, returns

    def raise_failure(self) -> None:
        fault, self._callbacks.fault = self._callbacks.fault, None
        if fault:
            raise self._blame(*fault)

    @cached_property
    def rules(self) -> Rules:
        return Rules(**{name: self._address(name, kinds) for name, kinds in SIGNATURES.items()})

    @property
    def has_own_policy(self) -> bool:
        return has_method(self.source, "rollout_action") and not self.samples_moves

    @property
    def has_heuristic(self) -> bool:
        return has_method(self.source, "heuristic")

    @cached_property
    def judge_address(self) -> int:
        return self._address("judge", SIGNATURES["key"])

    def informed_rollout(self, is_own: bool, depth: int | None) -> int:
        return self._address("any_rollout", SIGNATURES["rollout"], is_own, depth)

    def _address(self, name: str, kinds: tuple[Kind, ...], *first: object) -> int:
        """Of one of the callbacks, which is given the `first` arguments before the engine's."""
        if (key := (name, *first)) not in self._c_functions:
            method = getattr(self._callbacks, name)
            self._c_functions[key] = Callback(partial(method, *first) if first else method, kinds)
        return int(self._c_functions[key].address)

    @cached_property
    def can_tell_positions(self) -> bool:  # type: ignore[override]
        with self._blaming():
            return self._user.key_of(self._first_position().state) is not None

    def _first_position(self) -> Position:
        """One in which a player is to move, if a simulator's start comes before."""
        position = self._handles.position(START)
        while position.is_chance and self.samples_outcomes:
            position = self._user.after(position, next(iter(position.actions)))
        return position

    @property
    def key_words(self) -> list[int]:
        """Beside the user's own state: the moves made, if there is a horizon, and the rewards."""
        first = self._handle_at + (1 if self.horizon else 2)
        return list(range(first, self._callbacks.length))

    @contextmanager
    def _blaming(self, handle: int | None = None) -> Iterator[None]:
        current().check()
        try:
            yield
        except BaseException as error:
            raise self._blame(error, handle)  # noqa: B904

    def _blame(
        self, error: BaseException, handle: int | None, actions: Sequence[int] = ()
    ) -> BaseException:
        """What to raise for it: a limit or Ctrl+C is no fault of the game's."""
        if isinstance(error, LabError | KeyboardInterrupt):
            return error
        labels = None if handle is None else self._handles.labels_to(handle, actions)
        blamed = failure(error, self.source, labels)
        blamed.__cause__ = error
        return blamed
