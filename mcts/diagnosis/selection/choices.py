"""A trace's choices among visited children, as flat arrays.

A choice is one step down a path. Its candidates are the child that was chosen and its rivals:
the siblings that had been visited by then. Children that were never visited are left out,
because programs differ on what those score.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from games.jit import helper, long_running
from games.protocol import Ints
from mcts.diagnosis.path_table import PathTable
from mcts.diagnosis.sharing import Sharing
from mcts.rationing.allowance import current
from mcts.traces.workings import Ids

BEFORE = -1  # in place of a row: the figures from before the trace began

# These four count candidates.
BATCH = 2**16
EARLY_SAMPLE, LATE_SAMPLE = 6000, 3000
MOST_CHECKED = 150_000_000
# However many candidates each has, both parts of the sample have about this many choices or more.
LEAST_SAMPLED_CHOICES = 100

# How far `_collect` has come: the next row of the table, and the next place among the wanted rows.
NEXT_ROW, NEXT_WANTED = range(2)


class Choices(NamedTuple):
    """The candidates of all choices stand in one list. Each choice's begin with the chosen one.

    rows      by choice: the chosen node's row in the path table
    starts    by choice: where its candidates begin. One more entry ends the last choice
    nodes     by candidate: its node
    latest    by candidate: the row that has its figures at the time of the choice, or `BEFORE`
    """

    rows: Ints
    starts: Ints
    nodes: Ids
    latest: Ints

    @property
    def comparisons(self) -> int:
        """How many pairs of a chosen child and a rival there are."""
        return len(self.nodes) - len(self.rows)

    @property
    def chosen(self) -> Ints:
        """By choice: the candidate that was chosen."""
        return self.starts[:-1]

    def spread(self, by_choice: np.ndarray) -> np.ndarray:
        """Give each candidate the entry of its choice."""
        return np.repeat(by_choice, np.diff(self.starts))

    def choices_of(self, candidates: Ints | int) -> Ints:
        """The choice that each of these candidates belongs to."""
        return np.asarray(np.searchsorted(self.starts, candidates, "right") - 1)


class _Layout(NamedTuple):
    """What compiled code needs to know of the tree."""

    nodes: Ids  # by row
    parents: Ids  # by node
    first_child: Ints  # by node: where its children start in `by_parent`
    by_parent: Ids  # every node but the root, with siblings next to each other
    slots: Ids  # by node: where its figures are kept
    shown_from: Ints  # by node: the first row at which it is a candidate


class ChoiceFinder:
    """Lists choices on demand, since those of a long trace would not all fit in memory.

    A choice is named by the row of its chosen node, and `rows` has all that may be choices.
    """

    def __init__(self, table: PathTable, sharing: Sharing, shown_from: Ints) -> None:
        self.table = table
        self._layout = _Layout(
            nodes=np.array(table.nodes),
            parents=table.parents,
            first_child=np.concatenate([[0], np.cumsum(table.children)]),
            by_parent=np.argsort(table.parents, kind="stable")[1:].astype(np.int32),
            slots=sharing.slots,
            shown_from=shown_from,
        )
        has_siblings = table.children[table.parents] > 1
        may_be_chosen = has_siblings & ~table.is_outcome
        is_shown = np.arange(len(table.nodes)) >= shown_from[table.nodes]
        self.rows = np.flatnonzero(table.below_root & may_be_chosen[table.nodes] & is_shown)

    def _most_candidates(self, rows: Ints) -> Ids:
        """For each of these choices, how many children its parent had in the end."""
        table = self.table
        return np.asarray(table.children[table.parents[table.nodes[rows]]])

    @cached_property
    def _total_candidates(self) -> int:
        return int(self._most_candidates(self.rows).sum())

    @cached_property
    def checked_rows(self) -> Ints:
        """The choices that a formula must explain: all, or an even share of a huge trace's."""
        stride = 1 + self._total_candidates // MOST_CHECKED
        return self.rows[::stride]

    def sample_rows(self) -> Ints:
        """Few enough choices to try many formulas on: all early ones, and some of the rest."""
        candidates_so_far = np.cumsum(self._most_candidates(self.rows))
        early = max(int(np.searchsorted(candidates_so_far, EARLY_SAMPLE)), LEAST_SAMPLED_CHOICES)
        widest_stride = len(self.rows) // LEAST_SAMPLED_CHOICES
        stride = 1 + min(self._total_candidates // LATE_SAMPLE, widest_stride)
        return np.concatenate([self.rows[:early], self.rows[early::stride]])

    def count_comparisons(self) -> int:
        return sum(batch.comparisons for batch in self.batches(self.checked_rows))

    def at(self, rows: Ints) -> Choices:
        """The choices at these rows, in one piece. The rows must be in order."""
        room = int(self._most_candidates(rows).sum())
        return next(self.batches(rows, room))

    def batches(self, rows: Ints, room: int = BATCH) -> Iterator[Choices]:
        """The same in pieces, each of at most `room` candidates."""
        latest = np.full(self.table.count, BEFORE)
        progress = np.zeros(2, np.int64)
        while True:
            current().check()
            found = _empty_choices(min(room, len(rows)), room)
            count = _collect(self._layout, rows, latest, progress, found)
            choices = _first_choices(found, count)
            yield _available(choices, self.table) if self.table.has_availability else choices
            if progress[NEXT_WANTED] == len(rows):
                return


def _empty_choices(choices: int, candidates: int) -> Choices:
    return Choices(
        rows=np.empty(choices, np.int64),
        starts=np.zeros(choices + 1, np.int64),
        nodes=np.empty(candidates, np.int32),
        latest=np.empty(candidates, np.int64),
    )


def _first_choices(choices: Choices, count: int) -> Choices:
    end = choices.starts[count]
    starts = choices.starts[: count + 1].astype(np.intp, copy=False)
    return Choices(choices.rows[:count], starts, choices.nodes[:end], choices.latest[:end])


def _available(choices: Choices, table: PathTable) -> Choices:
    """Without the children that could not be taken, or a choice that is then left with no rival."""
    is_kept = ~np.isnan(table.availability(choices.spread(choices.rows), choices.nodes))
    owners = choices.spread(np.arange(len(choices.rows)))
    sizes = np.bincount(owners[is_kept], minlength=len(choices.rows))
    is_kept &= choices.spread(sizes > 1)
    starts = np.concatenate([[0], np.cumsum(sizes[sizes > 1])]).astype(np.intp)
    return Choices(choices.rows[sizes > 1], starts, choices.nodes[is_kept], choices.latest[is_kept])


@long_running
def _collect(layout: _Layout, wanted: Ints, latest: Ints, progress: Ints, found: Choices) -> int:
    """Fill `found` with the choices at the `wanted` rows, and return how many it got.

    It goes on from `progress`, and stops when `found` is full. It walks over the other rows too,
    to keep in `latest` the last row that has each slot's figures.
    """
    count = 0
    while progress[NEXT_WANTED] < len(wanted):
        row = progress[NEXT_ROW]
        chosen = layout.nodes[row]
        if row == wanted[progress[NEXT_WANTED]]:
            start, parent = found.starts[count], layout.parents[chosen]
            children = layout.first_child[parent + 1] - layout.first_child[parent]
            if start + children > len(found.nodes):
                break
            end = _list_candidates(layout, row, latest, found, start)
            if end - start > 1:  # without a rival there was nothing to choose
                found.rows[count] = row
                count += 1
                found.starts[count] = end
            progress[NEXT_WANTED] += 1
        latest[layout.slots[chosen]] = row
        progress[NEXT_ROW] += 1
    return count


@helper
def _list_candidates(layout: _Layout, row: int, latest: Ints, found: Choices, start: int) -> int:
    """Write the row's node and then its rivals into `found` from `start`. Return where they end."""
    chosen = layout.nodes[row]
    found.nodes[start] = chosen
    found.latest[start] = latest[layout.slots[chosen]]
    end, parent = start + 1, layout.parents[chosen]
    for place in range(layout.first_child[parent], layout.first_child[parent + 1]):
        sibling = layout.by_parent[place]
        if sibling != chosen and layout.shown_from[sibling] <= row:
            found.nodes[end] = sibling
            found.latest[end] = latest[layout.slots[sibling]]
            end += 1
    return end
