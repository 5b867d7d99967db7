"""Every player's value sum at a node, which itself holds only one player's."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from games.jit import long_running
from games.protocol import Ints
from mcts.rationing.memory import borrowed, claim
from mcts.search.chance import return_into
from mcts.search.reuse import descendants
from mcts.search.search import Search
from mcts.search.settings import MOVER, Plan
from mcts.search.tree import NO_NODE, ROOT, Tree, node_after, nodes_by


def value_sums(searches: Sequence[Search], ids: Ints, at: int) -> Ints | None:
    """[node, player] for nodes of the last of a game's searches, as of `at`."""
    search = searches[-1]
    tree, game = search.tree, search.game
    search.seek(at)
    if tree.nodes["visits"][ROOT] != search.kept_visits + at:
        return None  # a trace's finished tree has no journal to read the others' returns from
    if game.players == 1:
        return tree.nodes["value_sum"][ids, None]
    if search.has_opposite_returns:
        return _by_opposites(search, ids)
    with borrowed():
        return _from_journals(searches, at)[ids]


def _by_opposites(search: Search, ids: Ints) -> Ints:
    """Where two players' returns always add up to a loss plus a win."""
    rows = search.tree.nodes[ids]
    own = rows["value_sum"]
    other = rows["visits"].astype(np.int64) * (search.plan.loss + search.plan.win) - own
    viewpoint = search.plan.viewpoint
    holders = rows["player"] if viewpoint == MOVER else np.full(len(ids), viewpoint)
    return np.where(holders[:, None] == np.arange(2), own[:, None], other[:, None])


def _from_journals(searches: Sequence[Search], at: int) -> Ints:
    """[node, player]. A kept subtree's results are in the journals of the moves before."""
    last = searches[-1]

    def own_sums(search: Search) -> Ints:
        done = at if search is last else search.iterations
        sums = np.zeros((nodes_by(search.tree, done), search.game.players), np.int64)
        _sum_results(search.tree, search.plan, done, sums)
        return sums

    first = max(ply for ply, search in enumerate(searches) if search.kept_visits == 0)
    copies = 1 if searches[first] is last else 3
    claim(copies * 8 * last.game.players * max(each.node_count for each in searches[first:]))
    sums = own_sums(searches[first])
    for before, after in pairwise(searches[first:]):
        played = node_after(before.tree, after.arrival.steps, before.iterations) or ROOT
        kept = sums[descendants(before.tree, played, len(sums))]
        kept[ROOT] = after.as_root(kept[ROOT])
        sums = own_sums(after)
        sums[: len(kept)] += kept
    return sums


@long_running
def _sum_results(tree: Tree, plan: Plan, last: int, sums: Ints) -> None:
    """With rewards, along each path. Without, at the leaves, and then in one sweep upwards."""
    has_rewards = len(tree.rewards) > 0
    for iteration in range(1, last + 1):
        for player in range(sums.shape[1]):
            node, value = tree.leaves[iteration], tree.results[iteration, player]
            while node != NO_NODE:
                value = return_into(tree, plan, node, player, value)
                sums[node, player] += value
                node = tree.nodes[node].parent if has_rewards else NO_NODE
    for node in range(ROOT if has_rewards else len(sums) - 1, ROOT, -1):
        for player in range(sums.shape[1]):
            sums[tree.nodes[node].parent, player] += sums[node, player]
