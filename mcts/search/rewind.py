"""Moving a tree's figures to another iteration, by adding or taking back journal entries.

Values are integers, so this is exact, and no rollout or evaluation runs again.
"""

from contextlib import suppress

import numpy as np

from games.jit import long_running
from games.protocol import Ints
from mcts.errors import LabError
from mcts.rationing.memory import borrowed
from mcts.search.chance import back_up_result
from mcts.search.phases import viewpoint_of
from mcts.search.settings import Plan
from mcts.search.tree import NOW, ROOT, Tree, nodes_by

# Walking one iteration's path costs about as much as sweeping this many nodes.
NODES_PER_WALK = 8


def seek(tree: Tree, plan: Plan, target: int) -> None:
    """Set every node's visits and value sum to those after iteration `target`."""
    now = int(tree.sizes[NOW])
    if now == target:
        return
    first, last = min(now, target) + 1, max(now, target)
    times = 1 if target > now else -1
    count = nodes_by(tree, last)
    columns = tree.results.shape[1] + 1
    # With rewards, the levels of a path get different values, which no sweep can share.
    if (last - first) * NODES_PER_WALK > count and not len(tree.rewards):
        # Without the memory for a sweep, walking takes longer and gives the same.
        with suppress(LabError), borrowed(8 * count * columns):
            return _replay(tree, plan, first, last, times, np.zeros((count, columns), np.int64))
    _replay(tree, plan, first, last, times, np.zeros((0, columns), np.int64))


@long_running
def _replay(tree: Tree, plan: Plan, first: int, last: int, times: int, totals: Ints) -> None:
    """With no `totals`, walk each path. Else gather results at the leaves and sweep them up."""
    players = tree.results.shape[1]
    for iteration in range(first, last + 1):
        leaf = tree.leaves[iteration]
        if len(totals) == 0:
            back_up_result(tree, plan, leaf, tree.results[iteration], times)
            continue
        totals[leaf, players] += 1
        for player in range(players):
            totals[leaf, player] += tree.results[iteration, player]
    for node in range(len(totals) - 1, -1, -1):
        tree.nodes[node].visits += times * totals[node, players]
        tree.nodes[node].value_sum += times * totals[node, viewpoint_of(tree, plan, node)]
        if node != ROOT:
            for column in range(players + 1):
                totals[tree.nodes[node].parent, column] += totals[node, column]
    tree.sizes[NOW] = last if times > 0 else first - 1
