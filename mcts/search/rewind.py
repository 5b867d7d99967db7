"""Moving a tree's figures to another iteration, by adding or taking back journal entries.

Values are integers, so this is exact, and no rollout or evaluation runs again.
"""

from contextlib import suppress

import numpy as np

from games.compiling.block import IntRows, Ints
from games.jit import helper, long_running
from mcts.errors import LabError
from mcts.rationing.memory import borrowed
from mcts.search.paths import count_crossings, first_crossing, last_crossing
from mcts.search.phases import backpropagate
from mcts.search.plan import Plan, viewpoint_of
from mcts.search.tree import ROOT, Tree, nodes_by

# Walking one iteration's path costs about as much as sweeping this many nodes.
NODES_PER_WALK = 8
ALWAYS_WALKED = 256  # iterations, which are over before a sweep has its memory


def seek(tree: Tree, plan: Plan, target: int) -> None:
    """Set every node's visits and value sum to those after iteration `target`."""
    distance = abs(target - tree.now)
    if distance == 0:
        return
    # With rewards, the levels of a path get different values, which no sweep can share.
    if distance > ALWAYS_WALKED and not len(tree.rewards):
        count, columns = nodes_by(tree, max(target, tree.now)), tree.results.shape[1] + 1
        if distance * NODES_PER_WALK > count:
            # Without the memory for a sweep, walking takes longer and gives the same.
            with suppress(LabError), borrowed(8 * count * columns):
                return _sweep(tree, plan, target, np.zeros((count, columns), np.int64))
    _walk(tree, plan, target)


@long_running
def _walk(tree: Tree, plan: Plan, target: int) -> None:
    """Back from the latest, so that a rule finds the tree as that iteration left it."""
    times = 1 if target > tree.now else -1
    for now in range(tree.now, target, times):
        backpropagate(tree, plan, now + (times > 0), times)
    tree.now = target


@long_running
def _sweep(tree: Tree, plan: Plan, target: int, totals: IntRows) -> None:
    """Gather the results at their leaves, and pass them up in one go. Visits come last in a row."""
    players, times = totals.shape[1] - 1, 1 if target > tree.now else -1
    for iteration in range(min(tree.now, target) + 1, max(tree.now, target) + 1):
        _gather(tree, iteration, times, totals[tree.leaves[iteration]])
        # A result that crossed goes on up from the node that crossed, and not from the position's.
        for place in range(first_crossing(tree, iteration), last_crossing(tree, iteration) + 1):
            _gather(tree, iteration, times, totals[tree.crossings[place]])
            _gather(tree, iteration, -times, totals[tree.positions[tree.crossings[place]]])
        count_crossings(tree, iteration, times)
    for node in range(len(totals) - 1, -1, -1):
        row = tree.nodes[node]
        row.visits += totals[node, players]
        row.value_sum += totals[node, viewpoint_of(plan, row.player)]
        for player in range(players if len(tree.sums) else 0):
            tree.sums[node, player] += totals[node, player]
        for column in range(0 if node == ROOT else players + 1):
            totals[row.parent, column] += totals[node, column]
    tree.now = target


@helper
def _gather(tree: Tree, iteration: int, times: int, total: Ints) -> None:
    total[len(total) - 1] += times
    for player in range(len(total) - 1):
        total[player] += times * tree.results[iteration, player]
