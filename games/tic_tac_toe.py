"""Tic-tac-toe, on one 9-bit board per player."""

import numpy as np

from games.bits import count_bits, nth_bit
from games.grid import cell_label, cells_from_bits, list_bits
from games.jit import helper
from games.protocol import GAME_OVER, NOBODY, OWN, TO_PLAY, Game, Ints, State, finish, new_state
from games.stream import draw_below

MARKS = OWN
FULL = 0o777
LINES = 0o007, 0o070, 0o700, 0o111, 0o222, 0o444, 0o421, 0o124
HAS_LINE = np.array([any(marks & line == line for line in LINES) for marks in range(FULL + 1)])
COMPLETING = np.array(
    [
        sum(1 << cell for cell in range(9) if HAS_LINE[marks | 1 << cell])
        for marks in range(FULL + 1)
    ]
)


@helper
def empty_cells(state: State) -> int:
    return int(FULL ^ state[MARKS] ^ state[MARKS + 1])


def legal(state: State, out: Ints) -> int:
    return list_bits(empty_cells(state), out)


@helper
def play(state: State, action: int) -> None:
    player = state[TO_PLAY]
    state[MARKS + player] |= 1 << action
    if HAS_LINE[state[MARKS + player]]:
        finish(state, player)
    elif empty_cells(state) == 0:
        finish(state, NOBODY)
    else:
        state[TO_PLAY] = player ^ 1


def rollout(state: State, key: int, out: Ints) -> int:
    count = 0
    while state[TO_PLAY] != GAME_OVER:
        empty = empty_cells(state)
        out[count] = nth_bit(empty, draw_below(key, count, count_bits(empty)))
        play(state, out[count])
        count += 1
    return count


@helper
def winning_cells(state: State, player: int) -> int:
    return int(COMPLETING[state[MARKS + player]] & empty_cells(state))


def decisive_rollout(state: State, key: int, out: Ints) -> int:
    count = 0
    while state[TO_PLAY] != GAME_OVER:
        cells = winning_cells(state, state[TO_PLAY]) or winning_cells(state, state[TO_PLAY] ^ 1)
        cells = cells or empty_cells(state)
        out[count] = nth_bit(cells, draw_below(key, count, count_bits(cells)))
        play(state, out[count])
        count += 1
    return count


class TicTacToe(Game):
    name = "tic_tac_toe"
    title = "Tic-tac-toe"
    functions = legal, play, rollout
    decisive_rollout = (decisive_rollout,)
    layout = {"kind": "marks", "rows": 3, "columns": 3}  # noqa: RUF012
    action_limit = max_legal = max_moves = 9
    winning_row = 3

    def start(self) -> State:
        return new_state(0, 0)

    def label(self, state: State, action: int) -> str:
        return cell_label(action, 3)

    def boards(self, states: Ints) -> Ints:
        return cells_from_bits(states, MARKS, np.arange(9))
