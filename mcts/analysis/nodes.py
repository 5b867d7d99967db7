"""The tree after one iteration."""

from collections.abc import Iterator
from typing import NotRequired

import numpy as np
from typing_extensions import TypedDict

from games.protocol import Game, State
from mcts.analysis.node_records import Node, NodeTable
from mcts.analysis.picking import best_replies, next_child
from mcts.analysis.ranking import NOBODY, leader, root_table
from mcts.errors import LabError
from mcts.search.paths import line_to
from mcts.search.search import Search
from mcts.search.tree import NO_NODE, ROOT
from mcts_messages import Message

REPLIES_AT_ONCE = 64


class Move(TypedDict):
    """A trace's long label has a `short_label` if its start does not tell it from its siblings'."""

    action: int
    label: str
    short_label: NotRequired[str]


class Moment:
    """A search's tree after one iteration. It is valid until the search seeks elsewhere."""

    def __init__(self, search: Search, at: int) -> None:
        self.search, self.at = search, at
        self.count = search.seek(at)

    def require(self, node: int, field: str) -> None:
        if node >= self.count:
            message = Message("analysis.no_node", node=node, iteration=self.at, last=self.count - 1)
            raise LabError("not_found", message, field)

    def children(self, node: int, by_prior: bool) -> Iterator[int]:
        """The most visited first."""
        tree, child = self.search.tree, NO_NODE
        while (child := next_child(tree, node, child, self.count, by_prior)) != NO_NODE:
            yield child

    def principal_variation(self, top: int) -> list[int]:
        """The leading move, then always the strongest reply."""
        line, search = [top], self.search
        if top == ROOT:
            table = root_table(search, self.at)
            row = leader(search, table, self.at)
            if row != NOBODY:
                line.append(int(table[row]["node"]))
        replies = np.empty(min(self.count, REPLIES_AT_ONCE), np.int64)
        while True:
            found = best_replies(search.tree, search.plan, line[-1], self.at, self.count, replies)
            line += replies[:found].tolist()
            if found < len(replies):
                return line

    def line_to(self, node: int) -> list[int]:
        """From the root. Of a graph's several lines, the one that this moment's iteration took."""
        return line_to(self.search.tree, node, self.at)

    def table(self, ids: list[int]) -> NodeTable:
        return NodeTable(self.search, self.line_to(ids[0])[:-1], ids, self.at)

    def describe(self, ids: list[int], with_boards: bool = True) -> list[Node]:
        """Records for a connected set of nodes, the top one first and parents before children."""
        return self.table(ids).records(with_boards)


def move_in(game: Game, state: State, action: int) -> Move:
    move: Move = {"action": action, "label": game.label(state, action)}
    if short := game.short_label(state, action):
        move["short_label"] = short
    return move


def root_move(search: Search, action: int) -> Move:
    return move_in(search.game, search.state, action)
