"""Which nodes of a tree to show."""

import heapq
import itertools
from collections import Counter

from pydantic import Field
from typing_extensions import TypedDict

from games.protocol import Strict
from mcts.analysis.nodes import Moment, Node
from mcts.search.search import Search
from mcts.search.tree import ROOT, path_to
from mcts.validation import Count, Positive

OPENED_AT_ONCE = 12


class NodeQuery(Strict):
    node: Count = Field(0, description="The top node.")
    depth: Count | None = Field(None, description="Levels below the top node.")
    max_nodes: Positive | None = Field(None, description="The most visited first. Default: 400.")
    width: Positive | None = Field(None, description="Nodes per level.")
    include: list[Count] = Field([], description="Nodes to show with their ancestors.")
    open: list[Count] = Field([], description="Show 12 more of a node's children; may repeat.")
    siblings: bool = Field(False, description="Past depth, show included nodes' siblings too.")
    principal: bool = Field(False, description="Include the whole principal variation.")
    boards: bool = Field(True, description="False leaves each node's board empty.")
    whole_up_to: Count = Field(0, description="Show a tree of at most this many nodes whole.")
    every_player: bool = Field(False, description="Give each player's value sum at each node.")


class Crumb(TypedDict):
    id: int
    label: str | None


class TreeView(TypedDict):
    """`trail` leads from the root to the top node, and `principal_variation` on from there."""

    iteration: int
    total_nodes: int
    nodes: list[Node]
    trail: list[Crumb]
    principal_variation: list[int]


def tree_view(search: Search, at: int, query: NodeQuery, max_nodes: int) -> TreeView:
    moment = Moment(search, at)
    moment.require(query.node, "node")
    line = moment.principal_variation(query.node)
    trail = moment.describe(path_to(search.tree, query.node)) if query.node != ROOT else []
    crumbs: list[Crumb] = [{"id": node["id"], "label": node["label"]} for node in trail]
    return {
        "iteration": at,
        "total_nodes": moment.count,
        "nodes": moment.describe(_Picker(moment, query, max_nodes).pick(line), query.boards),
        "trail": crumbs or [{"id": ROOT, "label": None}],
        "principal_variation": line,
    }


class _Picker:
    """Chooses the nodes of a tree reply: those asked for by id, then the most visited."""

    def __init__(self, moment: Moment, query: NodeQuery, max_nodes: int) -> None:
        self.moment, self.query, self.max_nodes = moment, query, max_nodes
        self.depths = {query.node: 0}
        self.per_level = Counter[int]()

    def pick(self, line: list[int]) -> list[int]:
        query, count = self.query, self.moment.count
        is_uncut = count <= query.whole_up_to or (query.depth, query.width) == (None, None)
        if is_uncut and count <= self.max_nodes and query.node == ROOT:
            return list(range(count))
        for node in [*self.query.include, *(line[-1:] if self.query.principal else [])]:
            self._add_path(node)
        self._add_most_visited()
        for node in self.query.open:
            self._add_path(node)
            if node in self.depths:
                folded = [
                    child for _, child in self.moment.children(node) if child not in self.depths
                ]
                for child in folded[:OPENED_AT_ONCE]:
                    self._add(child, node)
        return list(self.depths)

    def _add(self, node: int, parent: int) -> None:
        if node not in self.depths and len(self.depths) < self.max_nodes:
            self.depths[node] = self.depths[parent] + 1
            self.per_level[self.depths[node]] += 1

    def _add_path(self, node: int) -> None:
        """Nodes that do not exist yet, or lie outside the top node's subtree, are passed over."""
        if node < self.moment.count and node not in self.depths:
            path = path_to(self.moment.search.tree, node)
            for parent, child in itertools.pairwise(path):
                if parent in self.depths:
                    self._add(child, parent)

    def _add_most_visited(self) -> None:
        query = self.query
        # Each entry is a shown node's next child. Of equal ones, a busier parent's goes first.
        queue: list[tuple[int, int, int, int]] = []
        visits = self.moment.search.tree.nodes["visits"]

        parents = self.moment.search.tree.nodes["parent"]
        forks = set(parents[list(self.depths)].tolist()) if query.siblings else set()

        def offer(parent: int, rank: int) -> None:
            level = self.depths[parent] + 1
            if query.depth is None or level <= query.depth or parent in forks:
                children = self.moment.children(parent)
                if rank < len(children):
                    heapq.heappush(queue, (-children[rank][0], -int(visits[parent]), parent, rank))

        for node in self.depths:
            offer(node, 0)
        while queue and len(self.depths) < self.max_nodes:
            _, _, parent, rank = heapq.heappop(queue)
            level = self.depths[parent] + 1
            if query.width is not None and self.per_level[level] >= query.width:
                continue
            child = self.moment.children(parent)[rank][1]
            if child not in self.depths:
                self._add(child, parent)
                offer(child, 0)
            offer(parent, rank + 1)
