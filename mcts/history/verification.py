"""Playing stored iterations' rollouts again, to see whether the rules still give their results."""

import time
from collections.abc import Sequence

import numpy as np

from games.protocol import GAME_OVER, RETURNS, TO_PLAY
from mcts.history.steps import rollouts_of
from mcts.search.phases import divide, in_range
from mcts.search.search import Search
from mcts.search.solver import is_proven

PER_SEARCH = 100
MOST_MOVES, MOST_SECONDS = 10_000, 1


def rollouts_agree(searches: Sequence[Search]) -> bool:
    """For a sample of each search's iterations, the latest search first."""
    moves, deadline = 0, time.monotonic() + MOST_SECONDS
    for search in reversed(searches):
        count = min(search.iterations, PER_SEARCH) if search.settings.evaluator == "rollout" else 0
        for iteration in np.linspace(1, search.iterations, count).round().astype(int).tolist():
            leaf = int(search.tree.leaves[iteration])
            state = search.states_to(leaf)[-1]
            # Loading has checked these results already.
            if state[TO_PLAY] == GAME_OVER or is_proven(search.tree, leaf, iteration):
                continue
            played = list(rollouts_of(search, iteration, state))
            totals = np.sum([end[RETURNS : RETURNS + search.game.players] for _, end in played], 0)
            results = [in_range(search.plan, divide(int(total), len(played))) for total in totals]
            if results != search.tree.results[iteration].tolist():
                return False
            moves += sum(len(actions) for actions, _ in played)
            if moves > MOST_MOVES or time.monotonic() > deadline:
                return True
    return True
