"""Carrying a played move's subtree into the next search."""

import numpy as np
from numpy.typing import NDArray

from games.jit import long_running
from mcts.search.tree import NEVER, NO_NODE, ROOT, Tree, node_columns, nodes_by, relink, reserve


def descendants(tree: Tree, top: int, count: int) -> NDArray[np.bool_]:
    """Which of the first `count` nodes are `top` or lie below it."""
    inside = np.zeros(count, bool)
    _mark(tree, top, inside)
    return inside


def copy_subtree(source: Tree, top: int, iteration: int, target: Tree) -> None:
    """Fill a new tree with a subtree of one that stands at `iteration`."""
    inside = descendants(source, top, nodes_by(source, iteration))
    kept, new_ids = np.flatnonzero(inside), np.cumsum(inside, dtype=np.int32) - 1
    count = len(kept)
    reserve(target, nodes=count)
    for new, old in zip(node_columns(target), node_columns(source), strict=True):
        new[:count] = old[kept]
    target.nodes["parent"][:count] = new_ids[target.nodes["parent"][:count]]
    target.nodes["parent"][ROOT] = NO_NODE
    target.nodes["born"] = 0
    target.proven_at[:] = np.where(target.proven_at <= iteration, 0, NEVER)
    relink(target, count)


@long_running
def _mark(tree: Tree, top: int, inside: NDArray[np.bool_]) -> None:
    inside[top] = True
    for node in range(top + 1, len(inside)):
        inside[node] = inside[tree.nodes[node].parent]
