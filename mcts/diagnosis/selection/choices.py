"""A trace's choices among visited children, as flat arrays."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from games.jit import long_running
from games.protocol import Ints
from mcts.diagnosis.path_table import PathTable
from mcts.diagnosis.sharing import Sharing
from mcts.rationing.allowance import current
from mcts.traces.reading import Ids

BEFORE = -1  # in place of a row: the figures from before the trace began
BATCH = 2**16
# In candidates. Formulas are tried on a sample, and the one that fits is then held to the rest.
EARLY_SAMPLE, LATE_SAMPLE, MOST_CHECKED = 6000, 3000, 150_000_000


class Choices(NamedTuple):
    """A choice is a run of candidates from its start, the chosen one first.

    rows      by choice: the chosen node's row
    starts    by choice, and one more for the end
    nodes     by candidate
    latest    by candidate: the row that has its figures at that moment, or `BEFORE`
    """

    rows: Ints
    starts: Ints
    nodes: Ids
    latest: Ints

    @property
    def comparisons(self) -> int:
        return len(self.nodes) - len(self.rows)

    def spread(self, by_choice: np.ndarray) -> np.ndarray:
        return np.repeat(by_choice, np.diff(self.starts))


class _Layout(NamedTuple):
    nodes: Ids  # by row
    parents: Ids
    first_child: Ints  # where its children start in `by_parent`
    by_parent: Ids
    slots: Ids
    shown_from: Ints  # the first row at which it counts as a visited child


class Chooser:
    """Children that were never visited are left out: programs differ on what they score."""

    def __init__(self, table: PathTable, sharing: Sharing, shown_from: Ints) -> None:
        self.table = table
        self._layout = _Layout(
            np.array(table.nodes),
            table.parents,
            np.concatenate([[0], np.cumsum(table.children)]),
            np.argsort(table.parents, kind="stable")[1:].astype(np.int32),
            sharing.slots,
            shown_from,
        )
        may_be_chosen = ~table.is_outcome & (table.children[table.parents] > 1)
        is_shown = np.arange(len(table.nodes)) >= shown_from[table.nodes]
        self.rows = np.flatnonzero(table.below_root & may_be_chosen[table.nodes] & is_shown)

    @cached_property
    def _sizes(self) -> Ints:
        """At most this many candidates are in the choices up to each of `rows`."""
        table = self.table
        return np.cumsum(table.children[table.parents[table.nodes[self.rows]]])

    @cached_property
    def checked_rows(self) -> Ints:
        return self.rows[:: 1 + int(self._sizes[-1:].sum()) // MOST_CHECKED]

    def sample_rows(self) -> Ints:
        early = max(int(np.searchsorted(self._sizes, EARLY_SAMPLE)), 100)
        stride = 1 + min(int(self._sizes[-1:].sum()) // LATE_SAMPLE, len(self.rows) // 100)
        return np.concatenate([self.rows[:early], self.rows[early::stride]])

    def at(self, rows: Ints) -> Choices:
        table = self.table
        room = int(table.children[table.parents[table.nodes[rows]]].sum())
        return next(self.batches(rows, room))

    def batches(self, rows: Ints, room: int = BATCH) -> Iterator[Choices]:
        latest, progress = np.full(self.table.count, BEFORE), np.zeros(2, np.int64)
        while True:
            current().check()
            most = min(room, len(rows))
            by_choice = np.empty(most, np.int64), np.zeros(most + 1, np.int64)
            found = Choices(*by_choice, np.empty(room, np.int32), np.empty(room, np.int64))
            count = _collect(self._layout, rows, latest, progress, found)
            starts, end = found.starts[: count + 1].astype(np.intp, copy=False), found.starts[count]
            yield Choices(found.rows[:count], starts, found.nodes[:end], found.latest[:end])
            if progress[WANTED] == len(rows):
                return


ROW, WANTED = range(2)


@long_running
def _collect(layout: _Layout, wanted: Ints, latest: Ints, progress: Ints, found: Choices) -> int:
    """Go on from `progress` until `found` is full. `latest` has each slot's last row."""
    count = end = 0
    while progress[WANTED] < len(wanted):
        row = progress[ROW]
        chosen = layout.nodes[row]
        if row == wanted[progress[WANTED]]:
            parent = layout.parents[chosen]
            first, last = layout.first_child[parent], layout.first_child[parent + 1]
            if end + last - first > len(found.nodes):
                break
            for place in range(first - 1, last):
                node = chosen if place < first else layout.by_parent[place]
                if layout.shown_from[node] <= row and (place < first or node != chosen):
                    found.nodes[end], found.latest[end] = node, latest[layout.slots[node]]
                    end += 1
            if end - found.starts[count] > 1:
                found.rows[count], found.starts[count + 1] = row, end
                count += 1
            end = found.starts[count]
            progress[WANTED] += 1
        latest[layout.slots[chosen]] = row
        progress[ROW] += 1
    return count
