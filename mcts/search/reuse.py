"""Carrying a played move's subtree into the next search."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from games.jit import long_running
from games.protocol import Ints
from mcts.rationing.memory import borrowed
from mcts.search.tree import NEVER, NO_NODE, ROOT, Tree, node_columns, nodes_by, relink

WORKING_BYTES = 32  # per kept node: its old id, its parent's new one, and spare links


def descendants(tree: Tree, top: int, count: int) -> NDArray[np.bool_]:
    """Which of the first `count` nodes are `top` or lie below it."""
    inside = np.zeros(count, bool)
    _mark(tree, top, inside)
    return inside


def copy_subtree(
    source: Tree, top: int, iteration: int, target: Tree, reserve: Callable[[int], None]
) -> Ints:
    """Fill a new tree with a subtree of one that stands at `iteration`, and list the nodes taken.

    `reserve` makes room in it for so many nodes.
    """
    kept = np.flatnonzero(descendants(source, top, nodes_by(source, iteration)))
    count = len(kept)
    reserve(count)
    with borrowed(count * WORKING_BYTES):
        _copy_rows(source, kept, iteration, target)
    return kept


def _copy_rows(source: Tree, kept: Ints, iteration: int, target: Tree) -> None:
    count = len(kept)
    for new, old in zip(node_columns(target), node_columns(source), strict=True):
        old.take(kept, axis=0, out=new[:count], mode="clip")  # this mode needs no second copy
    target.nodes["parent"][:count] = np.searchsorted(kept, target.nodes["parent"][:count])
    target.nodes["parent"][ROOT] = NO_NODE
    target.nodes["born"] = 0
    target.proven_at[:] = np.where(target.proven_at <= iteration, 0, NEVER)
    relink(target, count)


@long_running
def _mark(tree: Tree, top: int, inside: NDArray[np.bool_]) -> None:
    inside[top] = True
    for node in range(top + 1, len(inside)):
        inside[node] = inside[tree.nodes[node].parent]
