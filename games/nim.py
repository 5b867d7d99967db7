"""Nim with one heap: whoever takes the last chip wins."""

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from games.grid import one_hot
from games.jit import helper
from games.protocol import GAME_OVER, OWN, TO_PLAY, Game, Ints, State, Strict, finish, new_state
from games.stream import draw_below
from mcts_messages import Message

CHIPS, MAX_TAKE = range(OWN, OWN + 2)


def legal(state: State, out: Ints) -> int:
    count = min(state[CHIPS], state[MAX_TAKE])
    for index in range(count):
        out[index] = index + 1
    return int(count)


@helper
def play(state: State, action: int) -> None:
    state[CHIPS] -= action
    if state[CHIPS] == 0:
        finish(state, state[TO_PLAY])
    else:
        state[TO_PLAY] ^= 1


def rollout(state: State, key: int, out: Ints) -> int:
    count = 0
    while state[TO_PLAY] != GAME_OVER:
        out[count] = 1 + draw_below(key, count, min(state[CHIPS], state[MAX_TAKE]))
        play(state, out[count])
        count += 1
    return count


class NimParams(Strict):
    chips: int = Field(15, ge=1, le=1000, description="Chips in the heap at the start.")
    max_take: int = Field(3, ge=1, le=1000, description="The most chips that one move takes.")


class Nim(Game):
    name = "nim"
    title = "Nim"
    planes_meaning = Message("games.nim_planes")
    Params = NimParams
    functions = legal, play, rollout

    def __init__(self, params: NimParams) -> None:
        super().__init__(params)
        self.layout = {"kind": "nim", "rows": 1, "columns": 1}
        self.max_legal = min(params.chips, params.max_take)
        self.action_limit = self.max_legal + 1
        self.max_moves = params.chips

    def start(self) -> State:
        return new_state(self.params.chips, self.params.max_take)

    def label(self, state: State, action: int) -> str:
        return f"-{action}"

    def boards(self, states: Ints) -> Ints:
        """The chips left."""
        return states[:, CHIPS : CHIPS + 1]

    def planes(self, states: Ints, legal: NDArray[np.bool_]) -> NDArray[np.float32]:
        return one_hot(self.boards(states), self.params.chips + 1)
