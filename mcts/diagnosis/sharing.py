"""Figures that nodes of one position share."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from mcts.diagnosis.path_table import ROUNDING, PathTable
from mcts.traces.reading import Flags, Floats, Ids
from mcts.traces.trace_format import UNSAID, padded

WITNESSES = 200
SHARED = {
    "positions": "Transpositions share their figures: those are kept by position.",
    "edges": "Transpositions share their figures: those are kept by position and move.",
    "unknown": "Transpositions share their figures, in a way that the labels do not show.",
}


class Sharing(NamedTuple):
    """Nodes with one of the `slots` have the same figures. `positions` is alike for positions."""

    kind: Literal["none", "positions", "edges", "unknown"]
    slots: Ids
    positions: Ids


def unshared(table: PathTable) -> Sharing:
    own = np.arange(table.count, dtype=np.int32)
    return Sharing("none", own, own)


def sharings(table: PathTable) -> Iterator[Sharing]:
    """Each way in which the program could share figures, by all that is known of its positions."""
    labels = np.unique(np.array(list(map(hash, table.trace.labels))), return_inverse=True)[1]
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
    marks = np.random.default_rng(0).integers(2**63, size=moves.max() + 1, dtype=np.uint64)[moves]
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


def have_witnesses(table: PathTable, jumps: Flags, gains: Floats, is_regular: Flags) -> bool:
    """Whether, before a node's figures jump, some other node had the figures that they go on from.

    That tells sharing from miscounting where the positions are not known.
    """
    visits, sums, slack = table.own_visits, table.own_sums, 2 * table.mean_slack
    off = np.abs(gains[:, None] - table.returns[table.iterations]).min(axis=1)[is_regular]
    gains_a_return = (off <= slack + table.slack(sums[is_regular])).all()
    order = np.argsort(visits, kind="stable")
    ordered, rows = visits[order], np.flatnonzero(jumps)

    def rows_with(count: float) -> np.ndarray:
        return order[slice(*np.searchsorted(ordered, [count - ROUNDING, count + ROUNDING]))]

    for row in rows[:: 1 + len(rows) // WITNESSES].tolist():
        iteration, node = table.iterations[row], table.nodes[row]
        path = slice(*table.ends[iteration : iteration + 2])
        if ((visits[path] == visits[row]) & (sums[path] == sums[row])).sum() > 1:
            continue  # the path came back to a position
        earlier = rows_with(visits[row] - 1)
        earlier = earlier[(earlier < row) & (table.nodes[earlier] != node)]
        if gains_a_return:
            off = np.abs(sums[row] - sums[earlier, None] - table.returns[iteration]).min(axis=1)
            earlier = earlier[off <= slack + table.slack(sums[row : row + 1])]
        if not len(earlier):
            return False
    return True
