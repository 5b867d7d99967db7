"""A batch's rollouts on several cores.

Helpers only play rollouts, into a ring of slots. The loop takes them from there in order, so the
tree does not depend on who played which, and rules need know nothing of threads. Between batches
the helpers spin, since waking one takes longer than a batch. But one that finds no work for long
sleeps, or it would keep a core from the threads that have some.
"""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from threading import Event

import numpy as np

from games.bits import load_shared, store_shared, swap_if
from games.jit import USES_CORES, helper, long_running
from games.protocol import Game, Ints
from mcts.rationing.memory import borrowed
from mcts.search.plan import Plan
from mcts.search.rules.rule import Rule
from mcts.search.scratch import APART, NUMBER, Scratch, state_of
from mcts.search.sources.rollouts import play_rollout
from mcts.search.tree import is_known

# Counts of rollouts: those up to `OFFERED` have a leaf, up to `TAKEN` a thread, and up to `FREED`
# need their slot no more.
OFFERED, TAKEN, FREED, IS_OVER, BOARD_WORDS = range(APART, 6 * APART, APART)
# A batch with fewer moves to play is over before another core has heard of it.
LEAST_MOVES = 2000
SLOTS_PER_CORE, LONGEST_STRIDE = 64, 16
# The looks take about half a millisecond, which is longer than the wait between two batches.
MOST_LOOKS, FIRST_NAP_SECONDS = 200_000, 0.0005

helpers = ThreadPoolExecutor(64, "mcts-helper")


def is_worth_sharing(game: Game, plan: Plan) -> bool:
    rollouts = plan.batch * plan.rollouts
    can_share = USES_CORES and game.is_reentrant and game.has_rollouts and rollouts > 1
    return can_share and rollouts * game.max_moves >= LEAST_MOVES


class Crew(Rule):
    board: Ints
    shares: int  # a thread takes one of so many equal shares of the rollouts that are waiting
    until: int

    helped = 0  # rollouts that the other cores played

    @contextmanager
    def working(self, scratch: Scratch, cores: int) -> Iterator[None]:
        """Around one call of the loop, with so many more cores."""
        tree, plan, usual = self.tree, self.plan, (scratch.outcomes, scratch.moves)
        cores = min(cores, plan.batch * plan.rollouts - 1)
        slots = SLOTS_PER_CORE << cores.bit_length()
        self.shares, self.until = 2 * (cores + 1), scratch.until
        self.board = np.full(BOARD_WORDS, tree.played)
        self.board[OFFERED], self.board[IS_OVER] = tree.descended * plan.rollouts, 1
        _assist(self, scratch)  # compiles it before anyone waits
        self.board[IS_OVER] = 0
        with self.attached(), borrowed(slots * scratch.moves.nbytes + cores * scratch.nbytes):
            scratch.outcomes, scratch.moves = (
                np.zeros((slots, each.shape[1]), np.int64) for each in usual
            )
            is_over = Event()
            started = [helpers.submit(_help, self, scratch, is_over) for _ in range(cores)]
            try:
                yield
            finally:
                self.board[IS_OVER] = 1
                is_over.set()
                # The tree's arrays may not move while a helper still reads them.
                self.helped += sum(each.result() for each in started if not each.cancel())
                scratch.outcomes, scratch.moves = usual

    def on_leaf(self, scratch: Scratch, iteration: int) -> None:
        store_shared(self.board, OFFERED, iteration * self.plan.rollouts)

    def fetch_rollout(self, scratch: Scratch) -> int:
        done = self.tree.played
        slot = done & len(scratch.outcomes) - 1
        if done >= self.board[FREED] + SLOTS_PER_CORE // 2:
            store_shared(self.board, FREED, done)
        while load_shared(scratch.outcomes[slot], NUMBER) != done + 1:
            play_some(self, scratch)
        return slot


def _help(crew: Crew, loops: Scratch, is_over: Event) -> int:
    """On a helper's thread, which shares only the leaves and the ring with the loop's scratch.

    Each nap after which there is still no work is twice as long.
    """
    scratch = Scratch(crew.game, crew.plan, loops.start, 0)
    scratch.states, scratch.outcomes, scratch.moves = loops.states, loops.outcomes, loops.moves
    played, nap = _assist(crew, scratch), FIRST_NAP_SECONDS
    while not is_over.wait(nap):
        more = _assist(crew, scratch)
        played, nap = played + more, FIRST_NAP_SECONDS if more else 2 * nap
    return played


@long_running
def _assist(crew: Crew, scratch: Scratch) -> int:
    """Until the work is over, or has kept it waiting."""
    played = looks = 0
    while looks < MOST_LOOKS and not load_shared(crew.board, IS_OVER):
        more = play_some(crew, scratch)
        played, looks = played + more, 0 if more else looks + 1
    return played


@helper
def play_some(crew: Crew, scratch: Scratch) -> int:
    """Play rollouts that nobody has taken, if there are any, and count them.

    A thread takes several at once, but ever fewer, so that all finish a batch at the same time.
    """
    tree, plan, board, slots = crew.tree, crew.plan, crew.board, len(scratch.outcomes)
    first, played = load_shared(board, TAKEN), 0
    end = min(crew.until, load_shared(board, OFFERED), load_shared(board, FREED) + slots)
    last = min(end, first + 1 + min((end - first) // crew.shares, LONGEST_STRIDE))
    if first < last and swap_if(board, TAKEN, first, last):
        for done in range(first, last):
            iteration, slot = done // plan.rollouts + 1, done & slots - 1
            if not is_known(tree, tree.leaves[iteration], tree.now):
                state = state_of(tree, scratch, iteration)
                play_rollout(plan, scratch, state, iteration, done % plan.rollouts, slot)
                store_shared(scratch.outcomes[slot], NUMBER, done + 1)
                played += 1
    return played
