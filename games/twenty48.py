"""2048: slide the tiles, merge equal ones, and get a new one at random."""

import math

import numpy as np
from pydantic import Field

from games.bits import count_bits, nth_bit, shift_right, wrapped
from games.chance import unit_for
from games.grid import cell_label
from games.gridworld import DIRECTIONS, DOWN, LEFT, RIGHT, UP
from games.jit import helper
from games.protocol import (
    CERTAIN,
    CHANCE,
    GAME_OVER,
    OWN,
    RETURNS,
    TO_PLAY,
    Game,
    Ints,
    State,
    Strict,
    finish_alone,
    new_state,
)
from games.stream import draw_below

SIDE, CELLS = 4, 16
FOURS_ONE_IN = 10
LOWEST_BITS = 0x1111_1111_1111_1111  # of each cell
# `TILES` has four bits a cell, from the top left: 0 if it is empty, else the tile's power of 2.
# An outcome is twice the cell, plus 1 for a 4. `OPEN` has a bit for each legal direction.
TILES, OPEN, TO_SPAWN, MERGED, ONE, HORIZON, MOVES, REWARD = range(OWN, OWN + 8)


@helper
def slide(tiles: int, direction: int) -> tuple[int, int]:
    """The tiles afterwards, and the sum of those that merged."""
    is_vertical, is_backwards = direction in (UP, DOWN), direction in (RIGHT, DOWN)
    along, across = (4 * SIDE, 4) if is_vertical else (4, 4 * SIDE)
    first, step = ((SIDE - 1) * along, -along) if is_backwards else (0, along)
    result = merged = 0
    for line in range(SIDE):
        target = source = first + line * across
        waiting = 0  # the tile last put down, while it can still merge
        for _ in range(SIDE):
            tile = shift_right(tiles, source) & 15
            source += step
            if tile and tile == waiting:
                result += 1 << target - step
                merged, waiting = merged + (2 << tile), 0
            elif tile:
                result |= tile << target
                target, waiting = target + step, tile
    return wrapped(result), merged


@helper
def empty_cells(tiles: int) -> int:
    """The lowest bit of each empty cell."""
    taken = tiles | shift_right(tiles, 1)
    return int(~(taken | shift_right(taken, 2)) & LOWEST_BITS)


@helper
def open_directions(tiles: int) -> int:
    """A direction is open if a tile has an empty or an equal neighbour that way."""
    empty, found = empty_cells(tiles), 0
    for shift, has_next, back, forth in (
        (4, 0x0111_0111_0111_0111, LEFT, RIGHT),
        (16, 0x0000_1111_1111_1111, UP, DOWN),
    ):
        here, beyond = ~empty & has_next, ~shift_right(empty, shift) & has_next
        pairs = empty_cells(tiles ^ shift_right(tiles, shift)) & here
        found |= (pairs | beyond & ~here != 0) << back | (pairs | here & ~beyond != 0) << forth
    return found


def legal(state: State, out: Ints) -> int:
    if state[TO_PLAY] != CHANCE:
        for index in range(count_bits(state[OPEN])):
            out[index] = nth_bit(state[OPEN], index)
        return int(count_bits(state[OPEN]))
    empty = empty_cells(state[TILES])
    count = 2 * count_bits(empty)
    for index in range(count):
        is_four = index % 2
        out[index] = nth_bit(empty, index // 2) // 2 + is_four
        share = 1 if is_four else FOURS_ONE_IN - 1
        out[count + index] = CERTAIN // (FOURS_ONE_IN * count // 2) * share
    return int(count)


@helper
def play(state: State, action: int) -> None:
    if state[TO_PLAY] != CHANCE:
        state[TILES], state[MERGED] = slide(state[TILES], action)
        state[TO_PLAY], state[TO_SPAWN], state[REWARD] = CHANCE, 1, 0
        state[MOVES] += 1
        return
    state[TILES] |= 1 + action % 2 << 4 * (action // 2)
    state[TO_SPAWN] -= 1
    if state[TO_SPAWN] == 0:
        state[TO_PLAY], state[OPEN] = 0, open_directions(state[TILES])
        state[REWARD], state[MERGED] = state[MERGED] * state[ONE], 0
        if state[OPEN] == 0 or state[MOVES] >= state[HORIZON]:
            finish_alone(state, 0)


def rollout(state: State, key: int, out: Ints) -> int:
    count = total = 0
    while state[TO_PLAY] != GAME_OVER:
        out[count] = nth_bit(state[OPEN], draw_below(key, count, count_bits(state[OPEN])))
        play(state, out[count])
        empty = empty_cells(state[TILES])
        drawn = draw_below(key, count + 1, FOURS_ONE_IN * count_bits(empty))
        out[count + 1] = nth_bit(empty, drawn // FOURS_ONE_IN) // 2 + (drawn % FOURS_ONE_IN == 0)
        play(state, out[count + 1])
        count, total = count + 2, total + state[REWARD]
    state[RETURNS] = total
    return count


class Twenty48Params(Strict):
    horizon: int = Field(200, ge=1, le=5000, description="The most moves.")


class Twenty48(Game):
    name = "2048"
    title = "2048"
    players = 1
    Params = Twenty48Params
    functions = legal, play, rollout
    layout = {"kind": "tiles", "rows": SIDE, "columns": SIDE}  # noqa: RUF012
    has_chance = has_rewards = True
    action_limit = max_legal = 4
    max_outcomes, max_draws = 2 * CELLS, 1

    def __init__(self, params: Twenty48Params) -> None:
        super().__init__(params)
        self.horizon, self.max_moves = params.horizon, 2 * params.horizon + 2
        # Each point on the board is paid once for every merge that it is a part of.
        most_on_board = 4 * (params.horizon + 2)
        self.value_range = 0, most_on_board * (int(math.log2(most_on_board)) - 1)
        self.unit = int(unit_for(self.value_range[1]))

    @property
    def value_scale(self) -> float:
        """Random play lasts about 120 moves, and its scores spread by about 5 a move."""
        return float(5 * min(self.params.horizon, 120))

    def start(self) -> State:
        state = new_state(0, 0, 2, 0, int(self.unit), self.params.horizon, length=REWARD + 1)
        state[TO_PLAY] = CHANCE
        return state

    def label(self, state: State, action: int) -> str:
        if state[TO_PLAY] == CHANCE:
            return f"{2 << action % 2}@{cell_label(action // 2, SIDE)}"
        return DIRECTIONS[action]

    def boards(self, states: Ints) -> Ints:
        """Each cell's tile, or 0."""
        powers = states[:, TILES, None] >> 4 * np.arange(CELLS) & 15
        return np.where(powers > 0, 1 << powers, 0)
