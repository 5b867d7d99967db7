"""A costly class as a `Game` whose rules are looked up in a ledger. It never calls the class.

A search that comes to something unknown fails with `Unasked`, and forgets that iteration. Whoever
may pay for the answer adds it to the ledger, and runs the iteration again.

A search must depend on the answers alone, and not on how many are known already. So no state is
ever the end of the game here. One that has no proposals is a leaf that is scored again.
"""

import json
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np
from pydantic import model_validator

from games.chance import unit_for
from games.jit import Callback
from games.protocol import GAME_OVER, RETURNS, TO_PLAY, Game, Ints, Rules, State, Strict
from mcts.custom.adapter import SIGNATURES
from mcts.custom.costly.asker import Asker
from mcts.custom.costly.ledger import Ledger, Method, Question, StateText, Unasked
from mcts.custom.playing.calls import MAX_LEGAL
from mcts.custom.playing.outcomes import LARGEST_VALUE
from mcts.long_labels import short_labels
from mcts.rationing.memory import Holding
from mcts.validation import printable, without_colours
from mcts_messages import Message

NUMBER, DEPTH = RETURNS + 1, RETURNS + 2  # a state's own words
DEEPEST = 1000  # a line ends here, as one that goes in circles otherwise never would


class CostlyStart(Strict):
    """What a workspace stores of its class, so that it opens without it.

    A workspace that `is_sealed` makes no calls.
    """

    state: StateText
    title: str
    low: float
    high: float
    is_sealed: bool = False

    @model_validator(mode="after")
    def _has_a_range(self) -> Self:
        if not -LARGEST_VALUE <= self.low < self.high <= LARGEST_VALUE:
            raise ValueError(Message("custom.bad_range", given=f"({self.low}, {self.high})"))
        return self


class CostlyGame(Game):
    asker: ClassVar[Asker | None] = None  # None if the class is not loaded
    players, solve_budget = 1, 0
    is_costly = has_short_labels = True
    is_zero_sum = is_reentrant = False
    action_limit = max_legal = MAX_LEGAL
    max_moves = DEEPEST
    layout = {"kind": "prose", "rows": 0, "columns": 0}  # noqa: RUF012

    def __init__(self, params: Strict, stored: CostlyStart | None = None) -> None:
        super().__init__(params)
        self.beginning = first = stored or self._ask_for_start()
        self.title, self.value_range = first.title, (first.low, first.high)
        self.unit = unit_for(first.high - first.low + max(-first.low, first.high))
        self.ledger, self._holding = Ledger(first.state), Holding(self)
        self._lookups = _Lookups(self.ledger, self.unit)
        self._short_labels = dict[int, list[str]]()

    @classmethod
    def named(cls, name: str, asker: Asker | None) -> type[Self]:
        kind = asker.kind.__name__ if asker else cls.__name__
        title = asker.title if asker else name
        return type(kind, (cls,), {"name": name, "title": title, "asker": asker})

    @cached_property
    def is_plain(self) -> bool:
        return False

    @cached_property
    def rules(self) -> Rules:
        # The addresses are valid for as long as these objects live.
        self._c_functions = {
            name: Callback(getattr(self._lookups, name), SIGNATURES[name])
            for name in ("legal", "play", "rollout")
        }
        return Rules(**{name: each.address for name, each in self._c_functions.items()})

    def hold_memory(self) -> None:
        self._holding.resize(self.ledger.nbytes)

    def start(self) -> State:
        return np.zeros(DEPTH + 1, np.int64)

    def legal_actions(self, state: State) -> list[int]:
        """None until the state's proposals are known."""
        return list(range(len(self._lookups.following(state) or ())))

    def is_dead_end(self, state: State) -> bool:
        return self._lookups.following(state) == []

    def returns(self, state: State) -> list[float] | None:
        score = self.ledger.scores.get(int(state[NUMBER]))
        return [score] if score is not None and self.is_dead_end(state) else None

    def name_of(self, state: State) -> str:
        return self._text(int(state[NUMBER]))

    def label(self, state: State, action: int) -> str:
        return self._text(self.ledger.proposals[int(state[NUMBER])][action])

    def short_label(self, state: State, action: int) -> str | None:
        if (number := int(state[NUMBER])) not in self._short_labels:
            labels = list(map(self._text, self.ledger.proposals[number]))
            self._short_labels[number] = short_labels(labels, self._text(number))
        short = self._short_labels[number][action]
        return None if short == self.label(state, action) else short

    def boards(self, states: Ints) -> Ints:
        return states[:, :0]

    def identity(self, state: State) -> object:
        return self.name_of(state)

    def raise_failure(self) -> None:
        question, self._lookups.unasked = self._lookups.unasked, None
        if question:
            raise Unasked(question)

    def _ask_for_start(self) -> CostlyStart:
        assert self.asker
        low, high = self.asker.scale[:2]
        return CostlyStart(state=self.asker.start(), title=self.asker.title, low=low, high=high)

    def _text(self, number: int) -> str:
        return printable(without_colours(_readable(json.loads(self.ledger.states[number]))))


class _Lookups:
    """The functions of the game protocol. The first that finds no answer notes its question."""

    def __init__(self, ledger: Ledger, unit: float) -> None:
        self._ledger, self._unit = ledger, unit
        self.unasked: Question | None = None

    def following(self, state: Any) -> list[int] | None:
        return [] if state[DEPTH] >= DEEPEST else self._ledger.proposals.get(int(state[NUMBER]))

    def legal(self, state: Any, out: Any) -> int:
        if (following := self.following(state)) is None:
            self._note("propose", state)
        for action in range(count := len(following or ())):
            out[action] = action
        return count

    def play(self, state: Any, action: int) -> int:
        state[NUMBER] = self._ledger.proposals[state[NUMBER]][action]
        state[DEPTH] += 1
        return 0

    def rollout(self, state: Any, key: int, out: Any) -> int:
        if (score := self._ledger.scores.get(state[NUMBER])) is None:
            self._note("score", state)
        state[TO_PLAY], state[RETURNS] = GAME_OVER, round((score or 0) * self._unit)
        return 0

    def _note(self, method: Method, state: Any) -> None:
        self.unasked = self.unasked or Question(method, self._ledger.states[state[NUMBER]])


def _readable(state: Any) -> str:
    """Text as it is. A list that has text, or a dictionary, gets a line for each part."""
    if isinstance(state, dict) and state:
        return "\n".join(f"{key}: {_readable(part)}" for key, part in state.items())
    if isinstance(state, list) and any(isinstance(part, str | dict) for part in state):
        return "\n".join(map(_readable, state))
    return state if isinstance(state, str) else json.dumps(state, ensure_ascii=False)
