"""A batch's rollouts on several cores.

Each rollout has its own random stream and its own row of the journal, so the tree does not depend
on who plays which. Between batches the helpers spin, since waking one takes longer than a batch.
"""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

from games.bits import load_shared, store_shared, swap_if
from games.jit import helper, long_running
from games.protocol import Game, Ints, Rules
from mcts.search.loop import back_up, descend_once, has_room, take_known_result
from mcts.search.phases import Scratch, simulate
from mcts.search.settings import Plan
from mcts.search.tree import COMPUTED, Tree

# Iterations up to `OFFERED` have leaves, and up to `TAKEN` a thread; `DONE` counts their results.
# Each has a cache line of its own.
OFFERED, TAKEN, DONE, IS_OVER = range(0, 32, 8)
# A batch with fewer moves to play is over before another core has heard of it.
LEAST_MOVES = 2000

helpers = ThreadPoolExecutor(64, "mcts-helper")


def is_worth_sharing(game: Game, plan: Plan, size: int) -> bool:
    return game.is_reentrant and size > 1 and size * plan.rollouts * game.max_moves >= LEAST_MOVES


def run_together(
    tree: Tree, rules: Rules, plan: Plan, scratch: Scratch, goal: int, size: int, cores: int
) -> None:
    """As `run_rollouts`, with so many more cores."""
    board = np.full(IS_OVER + 1, tree.sizes[COMPUTED], np.int64)
    _assist(
        tree, rules, plan, scratch, np.ones_like(board)
    )  # these two compile before anyone waits
    _lead(tree, rules, plan, scratch, board.copy(), 0, size)
    board[IS_OVER] = 0
    own = [
        scratch._replace(rollout=scratch.rollout.copy(), actions=scratch.actions.copy())
        for _ in range(min(cores, size - 1))
    ]
    started = [helpers.submit(_assist, tree, rules, plan, each, board) for each in own]
    try:
        _lead(tree, rules, plan, scratch, board, goal, size)
    finally:
        board[IS_OVER] = 1
        for each in started:  # the tree's arrays may not move while one still reads them
            if not each.cancel():
                each.result()


@long_running
def _lead(
    tree: Tree, rules: Rules, plan: Plan, scratch: Scratch, board: Ints, goal: int, size: int
) -> None:
    while tree.sizes[COMPUTED] < goal and has_room(tree, plan, size):
        first, last = tree.sizes[COMPUTED] + 1, tree.sizes[COMPUTED] + size
        for iteration in range(first, last + 1):
            descend_once(tree, rules, plan, scratch, first, iteration)
            store_shared(board, OFFERED, iteration)
        while load_shared(board, DONE) < last:
            play_next(tree, rules, plan, scratch, board)
        back_up(tree, plan, first, last)
    store_shared(board, IS_OVER, 1)


@long_running
def _assist(tree: Tree, rules: Rules, plan: Plan, scratch: Scratch, board: Ints) -> None:
    while not load_shared(board, IS_OVER):
        play_next(tree, rules, plan, scratch, board)


@helper
def play_next(tree: Tree, rules: Rules, plan: Plan, scratch: Scratch, board: Ints) -> None:
    """Evaluate a leaf that nobody has taken, if there is one."""
    taken = load_shared(board, TAKEN)
    if taken < load_shared(board, OFFERED) and swap_if(board, TAKEN, taken, taken + 1):
        state, iteration = scratch.states[taken - tree.sizes[COMPUTED]], taken + 1
        if not take_known_result(tree, plan, state, iteration):
            simulate(rules, plan, scratch, state, iteration, tree.results[iteration])
        done = load_shared(board, DONE)
        while not swap_if(board, DONE, done, done + 1):
            done = load_shared(board, DONE)
