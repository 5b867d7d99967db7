"""What a Go network says of a leaf besides its value: the lead in points, and who owns each point.

They take no part in the search. A node's are the mean over all the positions that have been
evaluated at or below it.
"""

from typing import Self

import numpy as np
from numpy.typing import NDArray

from games.compiling.block import Ids, SingleRows
from games.go import Go
from games.jit import compiled
from games.protocol import Game, Ints
from mcts.search.loop_settings import LoopSettings
from mcts.search.paths import position_of
from mcts.search.plan import Plan
from mcts.search.rules.rule import Rule
from mcts.search.tree import Tree, child_at

LEAD, OWNERSHIP = 0, slice(1, None)  # a row's columns, which are for Black
NO_ROW = 0


class Estimates(Rule):
    rows: Ids  # each node's in the table
    table: SingleRows  # `NO_ROW` is all NaN
    used: int  # rows, counting that one

    columns = position_columns = ("rows",)

    @staticmethod
    def applies(settings: LoopSettings, game: Game, plan: Plan) -> bool:
        return settings.evaluator == "network" and isinstance(game, Go)

    def set_up(self, settings: LoopSettings) -> None:
        cells = self.game.layout["rows"] * self.game.layout["columns"]
        self.rows, self.used = np.zeros(1, np.int32), 1
        self.table = self._source = np.full((1, 1 + cells), np.nan, np.float32)

    def take_over(self, old: Self, iterations: int | None) -> None:
        self._source = old.table  # which a kept subtree's `rows` will mean

    def start_over(self) -> None:
        kept = np.flatnonzero(self.rows)
        self.table = self._source = self._source[[NO_ROW, *self.rows[kept]]]
        self.rows[kept], self.used = np.arange(1, len(self.table)), len(self.table)

    def note(self, nodes: Ids, estimates: SingleRows) -> None:
        first, self.used = self.used, self.used + len(nodes)
        if self.used > len(self.table):
            self.resize("table", self.used + self.used // 64)
        self.table[first : self.used], self.rows[nodes] = estimates, np.arange(first, self.used)
        self._source = self.table

    def at(self, nodes: Ids) -> SingleRows:
        """What the network said of these positions themselves."""
        return self.table[self.rows[nodes]]

    def means(self, nodes: list[int], columns: int | slice) -> list[NDArray[np.float64] | None]:
        """As the tree stands. None where no position has been evaluated."""
        queue, marks = np.zeros((2, self.used), np.int64)
        counts = (_list_below(self.tree, self.rows, node, queue, marks) for node in nodes)
        found = (self.rows[queue[:count]] for count in counts)
        return [
            self.table[rows, columns].mean(axis=0, dtype=np.float64) if len(rows) else None
            for rows in found
        ]


@compiled
def _list_below(tree: Tree, rows: Ids, top: int, queue: Ints, marks: Ints) -> int:
    """Put the evaluated positions from `top` down into the queue, each once, and count them."""
    count, done, position = 0, 0, position_of(tree, top)
    if tree.nodes[top].visits and rows[position] != NO_ROW:
        queue[0], count, done = position, 1, 1
    while tree.nodes[top].visits:
        for index in range(tree.nodes[position].children):
            child = child_at(tree, position, index)
            row = rows[position_of(tree, child)] if tree.nodes[child].visits else NO_ROW
            if row != NO_ROW and marks[row] != top + 1:
                queue[count], marks[row], count = position_of(tree, child), top + 1, count + 1
        if done == count:
            break
        position, done = queue[done], done + 1
    return count
