"""Othello on bitboards. A smaller board is the top left corner of the 8 by 8 one."""

from typing import Literal

import numpy as np
from pydantic import Field

from games.bits import count_bits, nth_bit, shift_right, wrapped
from games.grid import cell_label, cells_from_bits, list_bits
from games.jit import compiled, helper
from games.protocol import (
    GAME_OVER,
    OWN,
    TO_PLAY,
    Game,
    Ints,
    State,
    Strict,
    finish_by_guess,
    finish_by_lead,
    new_state,
)
from games.stream import draw_below

DISCS = OWN
PLAYABLE, ON_BOARD, SIZE = range(OWN + 2, OWN + 5)
# A run that crosses columns can only be flipped where it avoids the outer two.
INNER_COLUMNS = 0x7E7E7E7E7E7E7E7E
STEPS = 1, 7, 8, 9
CORNER_POINTS, CLEAR_LEAD = 10, 10


@helper
def runs_from(start: int, theirs: int, step: int) -> tuple[int, int]:
    """The unbroken runs of their discs next to `start`: towards higher bits, and towards lower."""
    if step != 8:
        theirs &= INNER_COLUMNS
    up = down = 0
    for _ in range(6):
        up = wrapped((start | up) << step) & theirs
        down = shift_right(start | down, step) & theirs
    return up, down


@helper
def playable(state: State, player: int) -> int:
    mine, theirs = state[DISCS + player], state[DISCS + 1 - player]
    ends = 0
    for step in STEPS:
        up, down = runs_from(mine, theirs, step)
        ends |= wrapped(up << step) | shift_right(down, step)
    return int(ends & state[ON_BOARD] & ~(mine | theirs))


@helper
def place(state: State, player: int, disc: int) -> None:
    mine, theirs = state[DISCS + player], state[DISCS + 1 - player]
    flipped = 0
    for step in STEPS:
        up, down = runs_from(disc, theirs, step)
        flipped |= up if wrapped(up << step) & mine else 0
        flipped |= down if shift_right(down, step) & mine else 0
    state[DISCS + player] = mine | flipped | disc
    state[DISCS + 1 - player] = theirs ^ flipped


@helper
def cell_of(state: State, bit: int) -> int:
    return int((bit >> 3) * state[SIZE] + (bit & 7))


def legal(state: State, out: Ints) -> int:
    count = list_bits(state[PLAYABLE], out)
    for index in range(count):
        out[index] = cell_of(state, out[index])
    if count == 0:
        out[0] = state[SIZE] * state[SIZE]
    return max(count, 1)


@helper
def end_turn(state: State, player: int) -> None:
    state[TO_PLAY] = 1 - player
    state[PLAYABLE] = playable(state, 1 - player)
    if state[PLAYABLE] == 0 and playable(state, player) == 0:
        finish_by_lead(state, count_bits(state[DISCS]) - count_bits(state[DISCS + 1]))


def play(state: State, action: int) -> None:
    player, size = state[TO_PLAY], state[SIZE]
    if action != size * size:
        place(state, player, wrapped(1 << action // size * 8 + action % size))
    end_turn(state, player)


def rollout(state: State, key: int, out: Ints) -> int:
    count = 0
    while state[TO_PLAY] != GAME_OVER:
        player, options = state[TO_PLAY], state[PLAYABLE]
        out[count] = state[SIZE] * state[SIZE]
        if options:
            bit = nth_bit(options, draw_below(key, count, count_bits(options)))
            place(state, player, wrapped(1 << bit))
            out[count] = cell_of(state, bit)
        end_turn(state, player)
        count += 1
    return count


@helper
def points(state: State, player: int) -> int:
    """For corners, which can never be flipped, and for each move that the player could make."""
    side = 1 | 1 << state[SIZE] - 1
    corners = side | wrapped(side << 8 * (state[SIZE] - 1))
    held = count_bits(state[DISCS + player] & corners)
    return CORNER_POINTS * held + count_bits(playable(state, player))


def judge(state: State) -> None:
    finish_by_guess(state, points(state, 0) - points(state, 1), CLEAR_LEAD)


@compiled
def _hand_turn_to(state: State, player: int) -> None:
    end_turn(state, 1 - player)


class OthelloParams(Strict):
    size: Literal[4, 6, 8] = Field(8, description="Cells along one side.")


class Othello(Game):
    name = "othello"
    title = "Othello"
    Params = OthelloParams
    functions = legal, play, rollout
    judge = (judge,)

    def __init__(self, params: OthelloParams) -> None:
        super().__init__(params)
        size = params.size
        self.layout = {"kind": "discs", "rows": size, "columns": size}
        self.action_limit = self.max_legal = size * size + 1
        self.max_moves = 2 * size * size
        self._places = np.array(
            [8 * (cell // size) + cell % size for cell in range(size**2)], np.int64
        )

    def start(self) -> State:
        size = self.params.size
        corner = 9 * (size // 2 - 1)  # the top left of the four centre cells
        black, white = (1 << 1 | 1 << 8) << corner, (1 | 1 << 9) << corner
        openings = sum(1 << corner + offset for offset in (-8, -1, 10, 17))
        on_board = int(np.bitwise_or.reduce(1 << self._places))
        return new_state(black, white, openings, on_board, size)

    def state_with(self, board: Ints, to_play: int) -> State:
        state = self.start()
        for player in range(2):
            state[DISCS + player] = np.bitwise_or.reduce(1 << self._places[board == player + 1])
        _hand_turn_to(state, to_play)
        return state

    def with_other_to_play(self, state: State) -> State | None:
        if (other := super().with_other_to_play(state)) is not None:
            _hand_turn_to(other, other[TO_PLAY])
        return other

    def label(self, state: State, action: int) -> str:
        size = self.params.size
        return "pass" if action == size * size else cell_label(action, size)

    def boards(self, states: Ints) -> Ints:
        return cells_from_bits(states, DISCS, self._places)
