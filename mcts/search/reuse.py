"""Carrying a played move's subtree into the next search."""

import numpy as np
from numpy.typing import NDArray

from games.jit import long_running
from mcts.rationing.memory import borrowed, claim
from mcts.search.paths import positions_now
from mcts.search.room import Room
from mcts.search.subgraph import Subgraph
from mcts.search.tree import NEVER, NO_NODE, ROOT, Tree, nodes_by, relink

WORKING_BYTES = 32  # per kept node: its old id, its parent's new one, and spare links


def descendants(tree: Tree, top: int, count: int) -> NDArray[np.bool_]:
    """Which of the first `count` nodes are `top` or lie below it."""
    inside = np.zeros(count, bool)
    _mark(tree, top, inside)
    return inside


def copy_subtree(source: Room, top: int, target: Room, discount: float) -> None:
    """Fill a new tree with all below a node of another as that stands, and its rules' rows."""
    old, new = source.tree, target.tree
    is_graph, existing = old.is_graph, nodes_by(old, old.now)
    with borrowed(existing * WORKING_BYTES * is_graph):
        subgraph = Subgraph(old, top, existing) if is_graph else None
        kept = subgraph.kept if subgraph else np.flatnonzero(descendants(old, top, existing))
        count, positions = len(kept), positions_now(old, kept)
        target.reserve(count)
        claim(count * WORKING_BYTES)
        for (block, name), own in zip(source.columns, target.columns, strict=True):
            rows = positions if name in block.position_columns else kept
            # This mode needs no second copy.
            getattr(block, name).take(rows, axis=0, out=getattr(*own)[:count], mode="clip")
        if subgraph:
            subgraph.connect(new)
        else:
            new.nodes["parent"][:count] = np.searchsorted(kept, new.nodes["parent"][:count])
        new.nodes["parent"][ROOT], new.nodes["born"] = NO_NODE, 0
        new.proven_at[:] = np.where(new.proven_at <= old.now, 0, NEVER)
        relink(new, count)
    if len(new.rewards):
        _drop_last_move(new, discount)


def _drop_last_move(tree: Tree, discount: float) -> None:
    """A root's value is without the reward and discount of the move into it."""
    root = tree.nodes[ROOT]
    sums = tree.sums[ROOT] if len(tree.sums) else root["value_sum"]
    own = sums - int(root["visits"]) * tree.rewards[ROOT]
    own = own if discount == 1 else (own / discount).round().astype(np.int64)
    root["value_sum"] = own[root["player"]]
    if len(tree.sums):
        tree.sums[ROOT] = own


@long_running
def _mark(tree: Tree, top: int, inside: NDArray[np.bool_]) -> None:
    inside[top] = True
    for node in range(top + 1, len(inside)):
        inside[node] = inside[tree.nodes[node].parent]
