"""Finding the next iteration at which something happens."""

from typing import Literal

import numpy as np

from mcts.analysis.timeline import lead_changes, leaders_until
from mcts.search.paths import sum_over_crossings
from mcts.search.reuse import descendants
from mcts.search.search import Search
from mcts.search.tree import TERMINAL, nodes_by

Event = Literal["best_move_changes", "node_visited", "terminal_reached"]


def find_event(search: Search, event: Event, node: int, after: int, last: int) -> int | None:
    """The first iteration past `after`, up to `last`, that shows the event."""
    tree = search.tree
    if event == "best_move_changes":
        hits = lead_changes(leaders_until(search, last)[after:])
    elif event == "node_visited":
        inside = descendants(tree, node, nodes_by(tree, last))
        hits = inside[tree.leaves[after + 1 : last + 1]]
        if tree.is_graph:  # a crossing may lead out of the node's subtree, or into it
            leaving = inside.astype(np.int8) - inside[tree.positions[: len(inside)]]
            hits = hits + sum_over_crossings(tree, leaving, last)[after:] > 0
    else:
        hits = tree.nodes["kind"][tree.leaves[after + 1 : last + 1]] == TERMINAL
    return after + 1 + int(hits.argmax()) if hits.any() else None
