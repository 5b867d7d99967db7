"""Figures that the nodes of one position share.

A trace's nodes are its distinct paths. A program with a transposition table keeps one set of
figures for several of them. Each node is therefore given a *slot*: the first node that has the
same figures. Without sharing, each node is its own slot.
"""

import random
from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from mcts.diagnosis.path_table import PathTable
from mcts.search.tree import ROOT
from mcts.traces.trace_format import UNSAID, padded
from mcts.traces.workings import Flags, Ids
from mcts_messages import Message

SHARED = {
    "positions": Message("diagnosis.shared.positions"),
    "edges": Message("diagnosis.shared.edges"),
}


class Sharing(NamedTuple):
    """One way in which a program may keep its figures.

    kind        by node, by position, or by edge: a position together with a move from it
    slots       by node: the first node with the same figures
    positions   by node: the first node with the same position
    """

    kind: Literal["none", "positions", "edges"]
    slots: Ids
    positions: Ids

    @property
    def is_shared(self) -> bool:
        return self.kind != "none"


def unshared(table: PathTable) -> Sharing:
    own = np.arange(table.count, dtype=np.int32)
    return Sharing("none", own, own)


def sharings(table: PathTable) -> Iterator[Sharing]:
    """Each way in which the program could share figures, by all that is known of its positions."""
    labels = _numbered_labels(table)
    for keys in _position_keys(table, labels):
        positions = _first_alike(keys)
        has_transpositions = (positions != np.arange(table.count)).any()
        if has_transpositions:
            yield Sharing("positions", positions, positions)
            edges = positions[table.parents].astype(np.int64) * table.count + labels
            edges[ROOT] = -1  # no edge leads to it
            yield Sharing("edges", _first_alike(edges), positions)


def repeats(table: PathTable, slots: Ids) -> Flags:
    """By row: whether its path passes its slot more than once, as it does in a cycle."""
    iterations = table.iterations.astype(np.float64) + 1
    is_return: Flags = table.increase(iterations, slots) == 0
    if not is_return.any():
        return is_return
    iteration_and_slot = table.iterations.astype(np.int64) * table.count + slots[table.nodes]
    return np.isin(iteration_and_slot, iteration_and_slot[is_return])


def _numbered_labels(table: PathTable) -> np.ndarray:
    """By node: a number that is the same for equal labels."""
    numbers = {label: number for number, label in enumerate(dict.fromkeys(table.trace.labels))}
    return np.array([numbers[label] for label in table.trace.labels], np.int64)


def _position_keys(table: PathTable, labels: np.ndarray) -> Iterator[np.ndarray]:
    """Each way to tell positions apart, as a number by node. The trace's own keys settle it."""
    if table.trace.keys:
        keys = padded(table.trace.keys, table.count)
        unlike_any_other = -1 - np.arange(table.count)
        yield np.where(keys == UNSAID, unlike_any_other, keys)
        return
    if table.replay:
        yield table.replay.keys
    yield _keys_from_moves(table, labels)


def _keys_from_moves(table: PathTable, labels: np.ndarray) -> np.ndarray:
    """In many games a position is each player's moves, in any order.

    As in Zobrist hashing, each player's move gets a random number, and a node's key is the sum of
    those on its path. The sums may wrap around.
    """
    moves = labels * table.players + table.movers
    random_bytes = random.Random(0).randbytes(8 * (int(moves.max()) + 1))
    marks = np.frombuffer(random_bytes, np.uint64)[moves]
    sums = np.cumsum(marks[table.nodes])
    keys = np.zeros(table.count, np.uint64)
    keys[table.nodes] = sums - sums[table.root_rows[table.iterations]]
    return keys


def _first_alike(keys: np.ndarray) -> Ids:
    """By node: the first node with the same key."""
    _, firsts, groups = np.unique(keys, return_index=True, return_inverse=True)
    return np.asarray(firsts[groups], np.int32)
