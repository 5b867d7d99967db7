"""Nodes that lead to the same position, under a rule that notices that."""

from typing import NamedTuple

import numpy as np

from mcts.analysis.node_records import Crumb, NodeTable, crumb_of
from mcts.rationing.memory import claim
from mcts.search.search import Search
from mcts.search.tree import ROOT, path_to

WORKING_BYTES, CRUMB_BYTES = 8, 100  # for each node of the tree; of a line


class Meeting(NamedTuple):
    first: int  # of the position's visited nodes
    other: int  # the first of them that is not the node in question


def meetings_of(search: Search, ids: list[int], at: int) -> dict[int, Meeting]:
    """For each of these nodes whose position other visited nodes have too."""
    tree, count = search.tree, search.seek(at)
    slots = search.ask(lambda rule: rule.position_numbers(count))
    if slots is None:
        return {}
    claim(WORKING_BYTES * count)
    is_visited = (tree.nodes["visits"][:count] > 0) & (slots != 0)
    own = np.array(ids, np.int64)[is_visited[ids]]
    is_wanted = np.zeros(len(tree.nodes), bool)
    is_wanted[slots[own]] = True
    alike = np.flatnonzero(is_wanted[slots] & is_visited)
    alike = alike[np.argsort(slots[alike], kind="stable")]
    starts, ends = (np.searchsorted(slots[alike], slots[own], side) for side in ("left", "right"))
    own, starts = own[ends - starts > 1], starts[ends - starts > 1]
    others = alike[starts + (alike[starts] == own)]
    return dict(
        zip(own.tolist(), map(Meeting, alike[starts].tolist(), others.tolist()), strict=True)
    )


def lines_to(search: Search, nodes: list[int], at: int) -> dict[int, list[Crumb]]:
    """The moves from the root to each node, by the positions' first nodes."""
    paths = {node: path_to(search.tree, node)[1:] for node in nodes}
    claim(CRUMB_BYTES * sum(map(len, paths.values())))
    inner = {node for path in paths.values() for node in path[:-1]}
    ids = [ROOT, *sorted(inner), *(paths.keys() - inner)]
    records = NodeTable(search, [], ids, at).records(with_boards=False) if nodes else []
    by_id = {record["id"]: record for record in records}
    return {end: [crumb_of(by_id[id]) for id in path] for end, path in paths.items()}
