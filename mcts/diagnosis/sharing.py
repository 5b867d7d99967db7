"""Figures that nodes of one position share."""

import random
from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from mcts.diagnosis.path_table import PathTable
from mcts.traces.reading import Flags, Ids
from mcts.traces.trace_format import UNSAID, padded

SHARED = {
    "positions": "Transpositions share their figures: those are kept by position.",
    "edges": "Transpositions share their figures: those are kept by position and move.",
}


class Sharing(NamedTuple):
    """Nodes with one of the `slots` have the same figures. `positions` is alike for positions."""

    kind: Literal["none", "positions", "edges"]
    slots: Ids
    positions: Ids


def unshared(table: PathTable) -> Sharing:
    own = np.arange(table.count, dtype=np.int32)
    return Sharing("none", own, own)


def sharings(table: PathTable) -> Iterator[Sharing]:
    """Each way in which the program could share figures, by all that is known of its positions."""
    numbers = {label: number for number, label in enumerate(dict.fromkeys(table.trace.labels))}
    labels = np.array([numbers[label] for label in table.trace.labels], np.int64)
    for keys in _keys(table, labels):
        positions = _first_alike(keys)
        if (positions != np.arange(table.count)).any():
            yield Sharing("positions", positions, positions)
            edges = positions[table.parents].astype(np.int64) * table.count + labels
            edges[0] = -1
            yield Sharing("edges", _first_alike(edges), positions)


def _keys(table: PathTable, labels: np.ndarray) -> Iterator[np.ndarray]:
    if table.trace.keys:
        keys = padded(table.trace.keys, table.count)
        yield np.where(keys == UNSAID, -1 - np.arange(table.count), keys)
        return
    if table.replay:
        yield table.replay.keys
    # In many games a position is each player's moves, in any order.
    moves = labels * table.players + table.movers
    marks = np.frombuffer(random.Random(0).randbytes(8 * (int(moves.max()) + 1)), np.uint64)[moves]
    sums = np.cumsum(marks[table.nodes])
    keys = np.zeros(table.count, np.uint64)
    keys[table.nodes] = sums - sums[table.ends[table.iterations]]
    yield keys


def _first_alike(keys: np.ndarray) -> Ids:
    _, firsts, groups = np.unique(keys, return_index=True, return_inverse=True)
    return np.asarray(firsts[groups], np.int32)


def repeats(table: PathTable, slots: Ids) -> Flags:
    """By row: whether its path passes its slot more than once."""
    iterations = table.iterations.astype(np.float64) + 1
    again: Flags = table.increase(iterations, slots) == 0
    if not again.any():
        return again
    places = table.iterations.astype(np.int64) * table.count + slots[table.nodes]
    return np.isin(places, places[again])
