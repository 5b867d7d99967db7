"""Views of the tree: which nodes to show, and what to say of each."""

import heapq
import itertools
from collections import Counter
from typing import Any

import numpy as np
from numpy.typing import NDArray
from typing_extensions import TypedDict

from games.protocol import GAME_OVER, TO_PLAY, UNIT
from mcts.errors import LabError
from mcts.search.search import Search
from mcts.search.standings import NOBODY, leader, standings
from mcts.search.tree import ROOT, children_below, path_to
from mcts.workspace.inputs import TreeQuery

OPENED_AT_ONCE = 12
SMALL_TREE = 1000  # up to here, sorting all nodes at once beats sorting family by family


class Node(TypedDict):
    """`value_sum`, `mean` and `proven` are from the viewpoint of `player`, who moved into it.

    `created` is the iteration that added the node, or 0 if it was there from the start.
    """

    id: int
    parent: int | None
    action: int | None
    label: str | None
    player: int
    visits: int
    value_sum: float
    mean: float | None
    prior: float | None
    is_terminal: bool
    to_play: int | None
    hidden_children: int
    hidden_visits: int
    proven: float | None
    proven_at: int | None
    created: int
    board: list[int]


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


class Moment:
    """A search's tree after one iteration. It is valid until the search seeks elsewhere."""

    def __init__(self, search: Search, at: int) -> None:
        self.search, self.at = search, at
        self.count = search.seek(at)
        self._children: dict[int, list[tuple[int, int]]] = {}
        if self.count <= SMALL_TREE:
            self._children = {node: [] for node in range(self.count)}
            self._list_children(np.arange(1, self.count))

    def require(self, node: int, field: str) -> None:
        if node >= self.count:
            message = (
                f"There is no node {node} after iteration {self.at}; "
                f"ids run from 0 to {self.count - 1}."
            )
            raise LabError("not_found", message, field)

    def children(self, node: int) -> list[tuple[int, int]]:
        """(visits, id) of a node's children: most visited first, then best mean, then oldest."""
        if node not in self._children:
            self._children[node] = []
            self._list_children(children_below(self.search.tree, node, self.count))
        return self._children[node]

    def _list_children(self, ids: NDArray[Any]) -> None:
        if len(ids):
            rows = self.search.tree.nodes[ids]
            order = np.lexsort((-rows["value_sum"], -rows["visits"]))
            columns = (column[order].tolist() for column in (rows["parent"], rows["visits"], ids))
            for parent, visits, child in zip(*columns, strict=True):
                self._children[parent].append((visits, child))

    def principal_variation(self, top: int) -> list[int]:
        """The leading move, then always the most visited reply."""
        line = [top]
        if top == ROOT:
            table = standings(self.search, self.at)
            row = leader(self.search, table, self.at)
            if row != NOBODY:
                line.append(int(table[row]["node"]))
        while (children := self.children(line[-1])) and children[0][0]:
            line.append(children[0][1])
        return line

    def describe(self, ids: list[int], with_boards: bool = True) -> list[Node]:
        """Records for a connected set of nodes, the top one first and parents before children."""
        search, tree, game = self.search, self.search.tree, self.search.game
        every = path_to(tree, ids[0])[:-1] + ids
        rows, position = tree.nodes[every], {node: index for index, node in enumerate(every)}
        names = "parent", "action", "player", "visits", "value_sum", "born"
        parents, actions, players, visits, sums, born = (rows[name].tolist() for name in names)
        above = np.array([position[parent] for parent in parents[1:]], np.int64)
        states = game.branch(search.state, above, np.array(actions[1:], np.int64))
        boards = (game.boards(states) if with_boards else states[:, :0]).tolist()
        if game.layout["kind"] == "text":  # without the zeros that made them equally long
            boards = [[letter for letter in board if letter] for board in boards]
        labels = [None, *game.labels(states[above], actions[1:])]
        turns, priors = states[:, TO_PLAY].tolist(), search.priors_of(every)
        parents[0] = actions[0] = priors[0] = None
        records: list[Node] = []
        for index, node in enumerate(ids, len(every) - len(ids)):
            hidden = [seen for seen, child in self.children(node) if child not in position]
            is_proven = search.plan.solver and tree.proven_at[node] <= self.at
            records.append(
                {
                    "id": node,
                    "parent": parents[index],
                    "action": actions[index],
                    "label": labels[index],
                    "player": players[index],
                    "visits": visits[index],
                    "value_sum": sums[index] / search.unit,
                    "mean": sums[index] / (visits[index] * search.unit) if visits[index] else None,
                    "prior": priors[index],
                    "is_terminal": turns[index] == GAME_OVER,
                    "to_play": None if turns[index] == GAME_OVER else turns[index],
                    "hidden_children": len(hidden),
                    "hidden_visits": sum(hidden),
                    "proven": int(tree.proofs[node, players[index]]) / UNIT if is_proven else None,
                    "proven_at": int(tree.proven_at[node]) if is_proven else None,
                    "created": born[index],
                    "board": boards[index],
                }
            )
        return records


def tree_view(search: Search, at: int, query: TreeQuery, max_nodes: int) -> TreeView:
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

    def __init__(self, moment: Moment, query: TreeQuery, max_nodes: int) -> None:
        self.moment, self.query, self.max_nodes = moment, query, max_nodes
        self.depths = {query.node: 0}
        self.per_level = Counter[int]()

    def pick(self, line: list[int]) -> list[int]:
        query, count = self.query, self.moment.count
        if count <= self.max_nodes and (query.node, query.depth, query.width) == (ROOT, None, None):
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
