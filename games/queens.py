"""One player puts a queen in each row, from the top, so that no two attack each other."""

import numpy as np
from pydantic import Field

from games.bits import count_bits, nth_bit
from games.grid import cell_label, list_bits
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

# STRAIGHT, LEFT and RIGHT hold the columns of the next row that are attacked from that way.
SIZE, PLACED, STRAIGHT, LEFT, RIGHT, ROWS = range(OWN, OWN + 6)


@helper
def safe_columns(state: State) -> int:
    return int(~(state[STRAIGHT] | state[LEFT] | state[RIGHT]) & (1 << state[SIZE]) - 1)


def legal(state: State, out: Ints) -> int:
    return list_bits(safe_columns(state), out)


@helper
def play(state: State, action: int) -> None:
    queen = 1 << action
    state[ROWS + state[PLACED]] = queen
    state[PLACED] += 1
    state[STRAIGHT] |= queen
    state[LEFT] = (state[LEFT] | queen) << 1
    state[RIGHT] = (state[RIGHT] | queen) >> 1
    if safe_columns(state) == 0:
        finish_alone(state, UNIT * state[PLACED] // state[SIZE])


def rollout(state: State, key: int, out: Ints) -> int:
    count = 0
    while state[TO_PLAY] != GAME_OVER:
        safe = safe_columns(state)
        out[count] = nth_bit(safe, draw_below(key, count, count_bits(safe)))
        play(state, out[count])
        count += 1
    return count


class QueensParams(Strict):
    size: int = Field(8, ge=1, le=24, description="Squares along one side, and queens to place.")


class Queens(Game):
    name = "queens"
    title = "Queens"
    players = 1
    Params = QueensParams
    functions = legal, play, rollout

    def __init__(self, params: QueensParams) -> None:
        super().__init__(params)
        self.layout = {"kind": "queens", "rows": params.size, "columns": params.size}
        self.action_limit = self.max_legal = self.max_moves = params.size

    def start(self) -> State:
        return new_state(self.params.size, length=ROWS + self.params.size)

    def label(self, state: State, action: int) -> str:
        size = self.params.size
        return cell_label(int(state[PLACED]) * size + action, size)

    def boards(self, states: Ints) -> Ints:
        queens = states[:, ROWS:, None] >> np.arange(self.params.size) & 1
        return np.asarray(queens).reshape(-1, self.params.size**2)
