"""The tree after one iteration, and what to say of each of its nodes."""

from typing import Any, NotRequired

import numpy as np
from numpy.typing import NDArray
from typing_extensions import TypedDict

from games.protocol import GAME_OVER, TO_PLAY
from mcts.analysis.ranking import NOBODY, leader, root_table
from mcts.errors import LabError
from mcts.search.search import Search
from mcts.search.solver import is_proven
from mcts.search.tree import ROOT, children_below, path_to

SMALL_TREE = 1000  # up to here, sorting all nodes at once beats sorting family by family


class Move(TypedDict):
    action: int
    label: str


class Node(TypedDict):
    """`value_sum`, `mean` and `proven` are from the viewpoint of `player`, who moved into it.

    `created` is the iteration that added the node, or 0 if it was there from the start.
    `value_sums` and `proofs` have an entry per player, and come with the query `every_player`.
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
    value_sums: NotRequired[list[float]]
    proofs: NotRequired[list[float]]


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
        """The leading move, then always the strongest reply."""
        line = [top]
        if top == ROOT:
            table = root_table(self.search, self.at)
            row = leader(self.search, table, self.at)
            if row != NOBODY:
                line.append(int(table[row]["node"]))
        while replies := self._best_replies(line[-1]):
            line.append(replies[0])
        return line

    def _best_replies(self, node: int) -> list[int]:
        """A node's visited children, most visited first, less those that proofs rule out."""
        tree, plan = self.search.tree, self.search.plan
        visited = [child for visits, child in self.children(node) if visits]
        if not plan.solver or not visited:
            return visited
        mover = tree.nodes["player"][visited[0]]
        proven = {
            child: tree.proofs[child, mover] for child in visited if is_proven(tree, child, self.at)
        }
        if is_proven(tree, node, self.at):
            return [child for child, value in proven.items() if value == tree.proofs[node, mover]]
        return [child for child in visited if proven.get(child) != plan.loss]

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
            proven = is_proven(tree, node, self.at)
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
                    "proven": int(tree.proofs[node, players[index]]) / search.unit
                    if proven
                    else None,
                    "proven_at": int(tree.proven_at[node]) if proven else None,
                    "created": born[index],
                    "board": boards[index],
                }
            )
        return records


def root_move(search: Search, action: int) -> Move:
    return {"action": action, "label": search.game.label(search.state, action)}
