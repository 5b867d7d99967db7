"""Exact values by exhaustive search, to set beside the estimates.

Each player maximises their own return. A line is cut short only by a sure win, so every value
in the table of solved positions is exact.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from games.bits import call
from games.compiling.block import IntRows
from games.jit import helper, long_running
from games.protocol import (
    GAME_OVER,
    RETURNS,
    TO_PLAY,
    UNIT,
    Game,
    Ints,
    Rules,
    State,
    copy_words,
)
from games.stream import draw
from mcts.errors import LabError
from mcts.rationing.allowance import Turn, current
from mcts.rationing.memory import borrowed, claim

MAX_WORDS = 16_000_000  # large states get fewer positions, which bounds both time and memory
UNSEEN = -1
POSITIONS_LEFT, SOLVED, DEPTH = range(3)
QUICK_SHARE = 32
SLICES = 200  # a whole budget is spent in this many parts


class Work(NamedTuple):
    """The line being explored, a row per depth, and the positions solved so far."""

    states: IntRows
    actions: IntRows
    untried: Ints
    best: IntRows  # the best returns found for the player to move
    slots: NDArray[np.int32]  # a hash table of rows in the next two
    solved_states: IntRows
    solved_returns: IntRows
    counts: Ints


class SolvedCell(NamedTuple):
    """A grid world's cell at the soonest arrival there. `values` has each action's."""

    cell: int
    moves_left: int
    values: list[float]


class Solution(NamedTuple):
    """Each action's true return for its player, in the game's unit; None if over the budget."""

    values: dict[int, float] | None
    budget: int  # the positions that could be looked at
    was_cut_short: bool = False  # by the allowance
    cells: tuple[SolvedCell, ...] = ()
    is_sampled: bool = False  # it came to moves or outcomes that are not listed
    has_odds: bool = False  # some draw of chance can go more than one way


def solve_moves(game: Game, state: State, turn: Turn) -> Solution:
    """`turn` surrounds each slice of the work."""
    budget = min(game.solve_budget, MAX_WORDS // len(state))
    if budget == 0:
        return Solution(None, budget)
    # Small games are the usual ones, and need not take the memory for a whole budget.
    with borrowed():
        quick = _solve_within(game, state, budget // QUICK_SHARE, turn)
    if quick.was_cut_short:
        return quick
    if quick.values is not None:
        return Solution(quick.values, budget)
    with borrowed():
        return _solve_within(game, state, budget, turn)


def _solve_within(game: Game, state: State, budget: int, turn: Turn) -> Solution:
    work, values, allowance = _new_work(game, state, budget), dict[int, float](), current()
    try:
        for action in game.legal_actions(state):
            work.states[0], work.counts[DEPTH] = game.after(state, action), UNSEEN
            solved = False
            while not solved:
                if (left := int(work.counts[POSITIONS_LEFT])) <= 0:
                    return Solution(None, budget)
                with turn():
                    allowance.check(needs_gil=False)
                    solved = _solve(game.rules, work, max(0, left - 1 - budget // SLICES))
                game.raise_failure()
            values[action] = int(work.best[0, state[TO_PLAY]])
    except LabError as error:
        if error.code != "out_of_time":
            raise
        return Solution(None, budget - int(work.counts[POSITIONS_LEFT]), was_cut_short=True)
    return Solution(values, budget)


def _new_work(game: Game, state: State, budget: int) -> Work:
    # A position is solved only after it and one of its successors were looked at.
    depth, rows = game.max_moves + 2, budget // 2 + game.max_legal
    slots = 1 << (rows + rows // 4).bit_length()
    claim((depth + rows) * (state.nbytes + 8 * game.players) + 4 * slots)
    return Work(
        states=np.empty((depth, len(state)), np.int64),
        actions=np.empty((depth, game.max_legal), np.int64),
        untried=np.empty(depth, np.int64),
        best=np.empty((depth, game.players), np.int64),
        slots=np.full(slots, UNSEEN, np.int32),
        solved_states=np.empty((rows, len(state)), np.int64),
        solved_returns=np.empty((rows, game.players), np.int64),
        counts=np.array([budget, 0, UNSEEN]),
    )


@long_running
def _solve(rules: Rules, work: Work, pause_at: int) -> bool:
    """Put the returns of `states[0]` in `best[0]`, or pause with so many positions left."""
    depth = work.counts[DEPTH]
    if depth == UNSEEN:
        depth = 0
        enter(rules, work, depth)
    while work.counts[POSITIONS_LEFT] > pause_at:
        if work.untried[depth] > 0:
            work.untried[depth] -= 1
            try_action(rules, work, depth, work.untried[depth])
            depth += 1
            enter(rules, work, depth)
            continue
        remember(work, depth)
        if depth == 0:
            return True
        depth -= 1
        offer(work, depth, work.best[depth + 1])
    work.counts[DEPTH] = depth
    return False


@helper
def enter(rules: Rules, work: Work, depth: int) -> None:
    """Settle a finished or solved position at once, as well as one with a winning move."""
    state, best = work.states[depth], work.best[depth]
    work.untried[depth] = 0
    if state[TO_PLAY] == GAME_OVER:
        copy_words(state[RETURNS : RETURNS + len(best)], best)
        return
    row = work.slots[slot_of(work, state)]
    if row != UNSEEN:
        copy_words(work.solved_returns[row], best)
        return
    best[state[TO_PLAY]] = -2 * UNIT
    work.untried[depth] = call(rules.legal, (state, work.actions[depth]))
    for index in range(work.untried[depth]):
        try_action(rules, work, depth, index)
        if work.states[depth + 1, TO_PLAY] == GAME_OVER:
            offer(work, depth, work.states[depth + 1][RETURNS : RETURNS + len(best)])
            if work.untried[depth] == 0:
                return


@helper
def try_action(rules: Rules, work: Work, depth: int, index: int) -> None:
    work.counts[POSITIONS_LEFT] -= 1
    copy_words(work.states[depth], work.states[depth + 1])
    call(rules.play, (work.states[depth + 1], work.actions[depth, index]))


@helper
def offer(work: Work, depth: int, returns: Ints) -> None:
    player = work.states[depth, TO_PLAY]
    if returns[player] > work.best[depth, player]:
        copy_words(returns, work.best[depth])
    if returns[player] == UNIT:
        work.untried[depth] = 0


@helper
def remember(work: Work, depth: int) -> None:
    state = work.states[depth]
    if state[TO_PLAY] == GAME_OVER:
        return
    slot, row = slot_of(work, state), work.counts[SOLVED]
    if work.slots[slot] == UNSEEN and row < len(work.solved_states):
        work.slots[slot] = row
        work.counts[SOLVED] += 1
        copy_words(state, work.solved_states[row])
        copy_words(work.best[depth], work.solved_returns[row])


@helper
def slot_of(work: Work, state: State) -> int:
    """The slot that holds this state, or the free one where it belongs."""
    slot = 0
    for index in range(len(state)):
        slot = draw(slot, state[index])
    while True:
        slot &= len(work.slots) - 1
        if work.slots[slot] == UNSEEN or same(work.solved_states[work.slots[slot]], state):
            return slot
        slot += 1


@helper
def same(a: State, b: State) -> bool:
    differs = 0
    for index in range(len(a)):
        differs |= a[index] ^ b[index]
    return differs == 0
