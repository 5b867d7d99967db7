"""Every player's value sum at a node, which itself holds only one player's."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from games.jit import long_running
from games.protocol import Ints
from mcts.analysis.nodes import Node
from mcts.search.reuse import descendants
from mcts.search.search import Search
from mcts.search.settings import MOVER
from mcts.search.tree import ROOT, Tree, nodes_by


def add_viewpoints(nodes: list[Node], searches: Sequence[Search], at: int) -> None:
    """Give `value_sums` and `proofs` to nodes of the last of a game's searches, as of `at`."""
    search, ids = searches[-1], [node["id"] for node in nodes]
    tree, game = search.tree, search.game
    search.seek(at)
    if tree.nodes["visits"][ROOT] != search.kept_visits + at:
        return  # a trace's finished tree has no journal to read the other players' returns from
    if game.players == 1:
        sums = tree.nodes["value_sum"][ids, None]
    elif game.is_zero_sum and search.settings.evaluator == "rollout":
        sums = _by_opposites(search, ids)
    else:
        sums = _from_journals(searches, at)[ids]
    for node, row in zip(nodes, sums.tolist(), strict=True):
        node["value_sums"] = [total / search.unit for total in row]
        if node["proven"] is not None:
            node["proofs"] = (tree.proofs[node["id"]] / search.unit).tolist()


def _by_opposites(search: Search, ids: list[int]) -> Ints:
    """Where two players' returns always add up to a loss plus a win."""
    rows = search.tree.nodes[ids]
    own = rows["value_sum"]
    other = rows["visits"].astype(np.int64) * (search.plan.loss + int(search.unit)) - own
    viewpoint = search.plan.viewpoint
    holders = rows["player"] if viewpoint == MOVER else np.full(len(ids), viewpoint)
    return np.where(holders[:, None] == np.arange(2), own[:, None], other[:, None])


def _from_journals(searches: Sequence[Search], at: int) -> Ints:
    """[node, player]. A kept subtree's results are in the journals of the moves before."""
    last = searches[-1]

    def own_sums(search: Search) -> Ints:
        done = at if search is last else search.iterations
        sums = np.zeros((nodes_by(search.tree, done), search.game.players), np.int64)
        _sum_results(search.tree, done, sums)
        return sums

    first = max(ply for ply, search in enumerate(searches) if search.kept_visits == 0)
    sums = own_sums(searches[first])
    for before, after in pairwise(searches[first:]):
        played = before.child(after.arrival.action, before.iterations) or ROOT
        kept = sums[descendants(before.tree, played, len(sums))]
        sums = own_sums(after)
        sums[: len(kept)] += kept
    return sums


@long_running
def _sum_results(tree: Tree, last: int, sums: Ints) -> None:
    for iteration in range(1, last + 1):
        for player in range(sums.shape[1]):
            sums[tree.leaves[iteration], player] += tree.results[iteration, player]
    for node in range(len(sums) - 1, ROOT, -1):
        for player in range(sums.shape[1]):
            sums[tree.nodes[node].parent, player] += sums[node, player]
