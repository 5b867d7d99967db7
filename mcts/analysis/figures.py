"""Nodes' figures at one moment, for whoever shows how an iteration changed them."""

import math
from typing import NotRequired

from typing_extensions import TypedDict

from games.protocol import Ints
from mcts.search.backups import sums_by_player
from mcts.search.paths import positions_now
from mcts.search.search import Search


class Figures(TypedDict):
    """A node's at some moment. `value_sums` has each player's, unless a trace does not say.

    Under `graph` or `backup: bellman`, `values` has each player's `value`, or is null before the
    node's first visit. `position_visits` comes under `graph`, and counts the position's earlier
    visits even if this move is only about to be taken for the first time.
    """

    node: int
    visits: int
    value_sum: float
    value_sums: NotRequired[list[float]]
    values: NotRequired[list[float] | None]
    position_visits: NotRequired[int]


def figures_at(
    search: Search, at: int, nodes: list[int], positions: Ints | None = None
) -> list[Figures]:
    """A node younger than `at` has no visits. `positions` says where each move will lead."""
    search.seek(at)
    rows, unit = search.tree.nodes.take(nodes), search.unit
    listed = zip(nodes, rows["visits"].tolist(), rows["value_sum"].tolist(), strict=True)
    figures: list[Figures] = [
        {"node": node, "visits": visits, "value_sum": total / unit}
        for node, visits, total in listed
    ]
    if search.knows_every_player:
        sums = sums_by_player(search.tree, search.plan, nodes) / unit
        for each, own in zip(figures, sums.tolist(), strict=True):
            each["value_sums"] = own
    if reading := search.recomputed(nodes):
        for each, own in zip(figures, reading.values.tolist(), strict=True):
            each["values"] = None if math.isnan(own[0]) else own
    for each, visits in zip(figures, position_visits(search, nodes, positions), strict=False):
        each["position_visits"] = visits
    return figures


def position_visits(search: Search, nodes: list[int], positions: Ints | None = None) -> list[int]:
    """As the tree stands. Empty unless it is a graph."""
    if not search.tree.is_graph:
        return []
    tree = search.tree
    if positions is None:
        positions = positions_now(tree, nodes)
    return list((tree.nodes["visits"][positions] + tree.through[positions]).tolist())
