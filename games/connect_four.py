"""Connect Four on bitboards.

A column takes seven bits, bottom first. The seventh stays empty, so that no line wraps from one
column into the next.
"""

import numpy as np

from games.bits import count_bits, has_run_of_four, lowest_bit
from games.grid import cells_from_bits
from games.jit import helper
from games.protocol import (
    GAME_OVER,
    NOBODY,
    OWN,
    TO_PLAY,
    Game,
    Ints,
    State,
    finish,
    finish_by_guess,
    new_state,
)
from games.stream import draw_below

DISCS = OWN
COLUMNS, ROWS, STRIDE = 7, 6, 7
COLUMN = (1 << ROWS) - 1
FULL = sum(COLUMN << STRIDE * column for column in range(COLUMNS))
BOTTOM = FULL // COLUMN
CENTRE = COLUMN << 3 * STRIDE
MIDDLE = CENTRE >> STRIDE | CENTRE | CENTRE << STRIDE
THREAT_POINTS, CLEAR_LEAD = 4, 8
PLACES = np.array([STRIDE * c + row for row in reversed(range(ROWS)) for c in range(COLUMNS)])
LABELS = [[f"{column}{row + 1}" for row in range(ROWS)] for column in "abcdefg"]


@helper
def has_four(discs: int) -> bool:
    return bool(has_run_of_four(discs, (1, STRIDE - 1, STRIDE, STRIDE + 1)))


@helper
def landing(state: State, column: int) -> int:
    """The bit on which a disc would land; 0 in a full column."""
    taken = state[DISCS] | state[DISCS + 1]
    return int((taken + (1 << STRIDE * column)) & (COLUMN << STRIDE * column))


def legal(state: State, out: Ints) -> int:
    count = 0
    for column in range(COLUMNS):
        out[count] = column
        count += landing(state, column) != 0
    return count


@helper
def play(state: State, action: int) -> None:
    player = state[TO_PLAY]
    state[DISCS + player] |= landing(state, action)
    if has_four(state[DISCS + player]):
        finish(state, player)
    elif state[DISCS] | state[DISCS + 1] == FULL:
        finish(state, NOBODY)
    else:
        state[TO_PLAY] = player ^ 1


def rollout(state: State, key: int, out: Ints) -> int:
    """On words of its own, which stay in the processor's registers."""
    player, count, draws = state[TO_PLAY], 0, 0
    own, taken = state[DISCS + player], state[DISCS] | state[DISCS + 1]
    while True:
        column = draw_below(key, draws, COLUMNS)
        draws += 1
        disc = (taken + BOTTOM) & (COLUMN << STRIDE * column)
        if disc:
            out[count], count = column, count + 1
            own, taken = own | disc, taken | disc
            if has_four(own) or taken == FULL:
                break
            own, player = own ^ taken, player ^ 1
    state[DISCS + player], state[DISCS + (player ^ 1)] = own, own ^ taken
    finish(state, player if has_four(own) else NOBODY)
    return count


@helper
def fourths_along(discs: int, step: int) -> int:
    """The places that would make a row of four in this direction."""
    before, after = discs << step & discs << 2 * step, discs >> step & discs >> 2 * step
    return before & (discs << 3 * step | discs >> step) | after & (
        discs >> 3 * step | discs << step
    )


@helper
def fourths(discs: int) -> int:
    straight = fourths_along(discs, 1) | fourths_along(discs, STRIDE)
    return straight | fourths_along(discs, STRIDE - 1) | fourths_along(discs, STRIDE + 1)


@helper
def winning_landings(state: State, player: int) -> int:
    landings = (state[DISCS] | state[DISCS + 1]) + BOTTOM & FULL
    return int(fourths(state[DISCS + player]) & landings)


def decisive_rollout(state: State, key: int, out: Ints) -> int:
    count = draws = 0
    while state[TO_PLAY] != GAME_OVER:
        player = state[TO_PLAY]
        forced = winning_landings(state, player) or winning_landings(state, player ^ 1)
        column = lowest_bit(forced) // STRIDE if forced else draw_below(key, draws, COLUMNS)
        draws += 1
        if landing(state, column):
            play(state, column)
            out[count] = column
            count += 1
    return count


def central_move(state: State, key: int) -> int:
    """As near the centre as there is room. It sounds wise, but makes all rollouts much alike."""
    side = 1 if draw_below(key, 0, 2) else -1
    column, distance = COLUMNS // 2, 0
    while not landing(state, column):
        distance += 1
        column, side = column + side * distance, -side
    return column


@helper
def points(state: State, player: int) -> int:
    """For discs in the middle columns, and for empty cells that would make four."""
    discs, empty = state[DISCS + player], FULL & ~(state[DISCS] | state[DISCS + 1])
    central = count_bits(discs & MIDDLE) + count_bits(discs & CENTRE)
    return central + THREAT_POINTS * count_bits(fourths(discs) & empty)


def judge(state: State) -> None:
    if winning_landings(state, state[TO_PLAY]):
        finish(state, state[TO_PLAY])
    else:
        finish_by_guess(state, points(state, 0) - points(state, 1), CLEAR_LEAD)


class ConnectFour(Game):
    name = "connect_four"
    title = "Connect Four"
    functions = legal, play, rollout
    decisive_rollout, own_move, judge = (decisive_rollout,), (central_move,), (judge,)
    layout = {"kind": "drop", "rows": ROWS, "columns": COLUMNS}  # noqa: RUF012
    action_limit = max_legal = COLUMNS
    max_moves = ROWS * COLUMNS
    winning_row = 4

    def start(self) -> State:
        return new_state(0, 0)

    def label(self, state: State, action: int) -> str:
        return self.labels(state[None], [action])[0]

    def labels(self, states: Ints, actions: list[int]) -> list[str]:
        """The cell on which each disc lands; a1 is the bottom left."""
        taken = (states[:, DISCS] | states[:, DISCS + 1]).tolist()
        return [
            LABELS[action][(discs >> STRIDE * action & COLUMN).bit_count()]
            for discs, action in zip(taken, actions, strict=True)
        ]

    def boards(self, states: Ints) -> Ints:
        return cells_from_bits(states, DISCS, PLACES)
