"""Freestyle Gomoku: a row of `connect` stones or more wins.

Each player has one word per row, column and diagonal, so a move checks only its own four lines.
"""

import numpy as np
from pydantic import Field, ValidationInfo, field_validator

from games.bits import count_bits, lowest_bit
from games.grid import cell_label
from games.jit import helper
from games.protocol import (
    GAME_OVER,
    NOBODY,
    OWN,
    TO_PLAY,
    Game,
    Ints,
    State,
    Strict,
    finish,
    new_state,
)
from games.stream import draw_below
from mcts_messages import Message

SIZE, CONNECT, EMPTY, LINES = range(OWN, OWN + 4)
LINES_PER_SIZE = 6  # one row, one column and two of each diagonal
CELL_BITS, CELL_MASK = 16, 2**16 - 1


@helper
def legal(state: State, out: Ints) -> int:
    size, count = state[SIZE], 0
    for row in range(size):
        taken = state[LINES + row] | state[LINES + LINES_PER_SIZE * size + row]
        empty = ~taken & (1 << size) - 1
        while empty:
            out[count] = row * size + lowest_bit(empty)
            empty &= empty - 1
            count += 1
    return count


@helper
def add_to_line(state: State, line: int, place: int) -> int:
    """Put a stone on a line; not zero if that line now has a winning run."""
    state[line] |= 1 << place
    run = state[line]
    for _ in range(state[CONNECT] - 1):
        run &= run >> 1
    return int(run)


@helper
def play(state: State, action: int) -> None:
    player, size = state[TO_PLAY], state[SIZE]
    row, column = divmod(action, size)
    rows = LINES + player * LINES_PER_SIZE * size
    won = add_to_line(state, rows + row, column)
    won |= add_to_line(state, rows + size + column, row)
    won |= add_to_line(state, rows + 2 * size + row + column, row)
    won |= add_to_line(state, rows + 5 * size + row - column, row)
    state[EMPTY] -= 1
    if won:
        finish(state, player)
    elif state[EMPTY] == 0:
        finish(state, NOBODY)
    else:
        state[TO_PLAY] = player ^ 1


def rollout(state: State, key: int, out: Ints) -> int:
    """Shuffle the empty cells, only as far as the game goes."""
    empty, count = legal(state, out), 0
    while state[TO_PLAY] != GAME_OVER:
        pick = count + draw_below(key, count, empty - count)
        out[count], out[pick] = out[pick], out[count]
        play(state, out[count])
        count += 1
    return count


@helper
def line_through(state: State, player: int, row: int, column: int, way: int) -> tuple[int, int]:
    """A player's stones on one of a cell's four lines, and the cell's place on it."""
    size = state[SIZE]
    line = (row, size + column, 2 * size + row + column, 5 * size + row - column)[way]
    return state[LINES + player * LINES_PER_SIZE * size + line], row if way else column


@helper
def would_win(state: State, player: int, row: int, column: int, way: int) -> bool:
    if not (0 <= row < state[SIZE] and 0 <= column < state[SIZE]):
        return False
    run, place = line_through(state, player, row, column, way)
    is_taken = (run | line_through(state, player ^ 1, row, column, way)[0]) >> place & 1
    run |= 1 << place
    for _ in range(state[CONNECT] - 1):
        run &= run >> 1
    return bool(run and not is_taken)


@helper
def with_threat(threats: int, cell: int) -> int:
    """Two winning cells, each plus 1, share a word. More would not matter: one move blocks one."""
    is_listed = cell + 1 in (threats & CELL_MASK, threats >> CELL_BITS)
    return threats if is_listed or threats >> CELL_BITS else threats << CELL_BITS | cell + 1


@helper
def without_threat(threats: int, cell: int) -> int:
    if threats >> CELL_BITS == cell + 1:
        return threats & CELL_MASK
    return threats >> CELL_BITS if threats & CELL_MASK == cell + 1 else threats


@helper
def threats_near(state: State, player: int, cell: int, threats: int) -> int:
    """With the cells that win on a line through this one."""
    size, reach = state[SIZE], state[CONNECT] - 1
    row, column = divmod(cell, size)
    for way in range(4):
        stones, place = line_through(state, player, row, column, way)
        if count_bits(stones << reach >> place & (2 << 2 * reach) - 1) >= reach:
            down, across = ((0, 1), (1, 0), (1, -1), (1, 1))[way]
            for step in range(-reach, reach + 1):
                if would_win(state, player, row + step * down, column + step * across, way):
                    threats = with_threat(threats, cell + step * (down * size + across))
    return threats


def decisive_rollout(state: State, key: int, out: Ints) -> int:
    size, player, own, other = state[SIZE], state[TO_PLAY], 0, 0
    for row in range(size):
        for side in range(2):
            stones = line_through(state, player ^ side, row, 0, 0)[0]
            while stones:
                cell, stones = row * size + lowest_bit(stones), stones & stones - 1
                found = threats_near(state, player ^ side, cell, other if side else own)
                own, other = (own, found) if side else (found, other)
    empty, count = legal(state, out), 0
    while state[TO_PLAY] != GAME_OVER:
        player, pick = state[TO_PLAY], count + draw_below(key, count, empty - count)
        if own or other:
            pick = count
            while out[pick] + 1 != (own or other) & CELL_MASK:
                pick += 1
        out[count], out[pick] = out[pick], out[count]
        play(state, out[count])
        own, other = without_threat(other, out[count]), threats_near(state, player, out[count], 0)
        count += 1
    return count


class GomokuParams(Strict):
    size: int = Field(15, ge=3, le=20, description="Points along one side.")
    connect: int = Field(
        5, ge=2, le=19, validate_default=True, description="Stones in a row that win."
    )

    @field_validator("connect")
    @classmethod
    def _fits(cls, connect: int, info: ValidationInfo) -> int:
        size = info.data.get("size", connect)
        if connect > size:
            raise ValueError(Message("games.row_too_long", connect=connect, size=size))
        return connect


class Gomoku(Game):
    name = "gomoku"
    title = "Gomoku"
    Params = GomokuParams
    functions = legal, play, rollout
    decisive_rollout = (decisive_rollout,)

    def __init__(self, params: GomokuParams) -> None:
        super().__init__(params)
        self.layout = {"kind": "stones", "rows": params.size, "columns": params.size}
        self.winning_row = params.connect
        self.action_limit = self.max_legal = self.max_moves = params.size**2

    def start(self) -> State:
        size = self.params.size
        length = LINES + 2 * LINES_PER_SIZE * size
        return new_state(size, self.params.connect, size * size, length=length)

    def label(self, state: State, action: int) -> str:
        return cell_label(action, self.params.size)

    def boards(self, states: Ints) -> Ints:
        size = self.params.size
        rows = states[:, LINES:].reshape(-1, 2, LINES_PER_SIZE * size)[:, :, :size]
        stones = rows[..., None] >> np.arange(size) & 1
        return np.asarray(stones[:, 0] + 2 * stones[:, 1]).reshape(-1, size * size)
