"""One player adds numbers and tries to land exactly on a target."""

from typing import Annotated, ClassVar

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, field_validator

from games.grid import one_hot
from games.jit import helper
from games.protocol import (
    GAME_OVER,
    OWN,
    TO_PLAY,
    UNIT,
    Game,
    Ints,
    State,
    Strict,
    finish_alone,
    new_state,
)
from games.stream import draw_below
from mcts_messages import Message

SUM, MOVES, TARGET, MAX_MOVES, ACTION_COUNT, ACTIONS = range(OWN, OWN + 6)


def legal(state: State, out: Ints) -> int:
    for index in range(state[ACTION_COUNT]):
        out[index] = state[ACTIONS + index]
    return int(state[ACTION_COUNT])


@helper
def play(state: State, action: int) -> None:
    state[SUM] += action
    state[MOVES] += 1
    finish_if_over(state)


@helper
def finish_if_over(state: State) -> None:
    if state[SUM] == state[TARGET]:
        finish_alone(state, UNIT)
    elif state[SUM] > state[TARGET]:
        finish_alone(state, -UNIT)
    elif state[MOVES] >= state[MAX_MOVES]:
        finish_alone(state, -UNIT // 2)


def rollout(state: State, key: int, out: Ints) -> int:
    count = 0
    while state[TO_PLAY] != GAME_OVER:
        out[count] = state[ACTIONS + draw_below(key, count, state[ACTION_COUNT])]
        play(state, out[count])
        count += 1
    return count


class SumParams(Strict):
    target: int = Field(10, ge=1, le=10_000, description="The sum to land on.")
    max_moves: int = Field(7, ge=1, le=1000, description="The most numbers that may be added.")
    actions: list[Annotated[int, Field(ge=1, le=10_000)]] = Field(
        [1, 2, 3],
        min_length=1,
        max_length=100,
        description="The numbers that may be added.",
        json_schema_extra={"uniqueItems": True},
    )

    @field_validator("actions")
    @classmethod
    def _each_once(cls, actions: list[int]) -> list[int]:
        for action in actions:
            if actions.count(action) > 1:
                raise ValueError(Message("games.repeated_number", number=action))
        return actions


class Sum(Game):
    name = "sum"
    title = "Reach the sum"
    players = 1
    planes_meaning = Message("games.sum_planes")
    Params: ClassVar[type[SumParams]] = SumParams
    functions = legal, play, rollout

    def __init__(self, params: SumParams) -> None:
        super().__init__(params)
        self.layout = {"kind": "sum", "rows": 1, "columns": 2}
        # The classic routes may add negative numbers, which index arrays from their far end.
        self.action_limit = max(0, *params.actions) + 1 - min(0, *params.actions)
        self.max_legal = len(params.actions)
        self.max_moves = max(params.max_moves, 0)

    def start(self) -> State:
        actions = sorted(self.params.actions)
        state = new_state(0, 0, self.params.target, self.max_moves, len(actions), *actions)
        finish_if_over(state)
        return state

    def label(self, state: State, action: int) -> str:
        return f"{action:+}"

    def boards(self, states: Ints) -> Ints:
        """The sum and the moves taken."""
        return states[:, SUM : MOVES + 1]

    def planes(self, states: Ints, legal: NDArray[np.bool_]) -> NDArray[np.float32]:
        return one_hot(self.boards(states), max(self.params.target, self.max_moves))
