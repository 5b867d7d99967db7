"""Finding the nodes of one position, by a 63-bit hash of it."""

from typing import Any

import numpy as np

from games.bits import call
from games.compiling.block import Ids
from games.jit import helper
from games.protocol import Ints, State
from games.stream import draw
from mcts.rationing.memory import Holding
from mcts.search.rules.rule import Rule
from mcts.search.tree import NO_NODE, ROOT
from mcts_messages import Message

NO_TELLING = Message("settings.no_telling")


class Keyed(Rule):
    """Its `columns` must include `keys`."""

    keys: Ints  # [node] 0 until a descent reaches it
    table: Ids  # a hash table of each key's first node, with `NO_NODE` where it is free
    key_words: Ints

    def set_up(self, settings: Any) -> None:
        self.keys, self.key_words = np.zeros(1, np.int64), np.array(self.game.key_words, np.int64)
        self._growing = Holding(self.game)

    def index(self) -> None:
        """Enter the nodes that have a key into the empty table."""
        raise NotImplementedError

    def make_room(self) -> None:
        if len(self.table) < 1.5 * len(self.keys):
            slots = 1 << (2 * len(self.keys)).bit_length()
            self._growing.resize(self.table.itemsize * slots)
            self.resize("table", slots)
            self._growing.resize(0)
            self.table[:] = NO_NODE
            self.index()

    def start_over(self) -> None:
        self.keys *= self.tree.nodes["visits"] > 0  # failed rules give wrong keys
        self.keys[ROOT], self.table[:] = 0, NO_NODE
        self.index()


@helper
def key_of(rule: Keyed, node: int, state: State) -> int:
    """A node's sums are its mover's, so only nodes with one mover count as the same."""
    game = rule.plan.game
    key = draw(rule.tree.nodes[node].player, call(game.key, (state,)) if game.key else 0)
    for word in range(len(rule.key_words)):
        key = draw(key, state[rule.key_words[word]])
    return key | 1


@helper
def first_with_key(rule: Keyed, node: int) -> int:
    """The node itself, if its key is new."""
    table, key = rule.table, rule.keys[node]
    place = key >> 1 & (len(table) - 1)
    while table[place] != NO_NODE and rule.keys[table[place]] != key:
        place = (place + 1) & (len(table) - 1)
    if table[place] == NO_NODE:
        table[place] = node
    return int(table[place])
