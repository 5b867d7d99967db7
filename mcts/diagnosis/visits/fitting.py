"""Finding a sound way of counting that explains a trace's visits."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mcts.diagnosis.findings import Finding
from mcts.diagnosis.notes import REUSE, VISITS, Notes
from mcts.diagnosis.path_table import PathTable
from mcts.diagnosis.rounding import ROUNDING
from mcts.diagnosis.sharing import SHARED, Sharing, sharings, unshared
from mcts.diagnosis.visits.changes import VisitChanges
from mcts.diagnosis.visits.faults import (
    WELL_VISITED,
    miscount,
    miscount_among,
    root_without_its_children,
    root_without_its_visits,
)
from mcts.search.tree import ROOT
from mcts.traces.workings import Flags, Floats
from mcts_messages import Message


@dataclass
class Counting:
    """A way of counting that explains a trace's visits.

    is_regular   by row: its figures are those of its slot's last row, with just one more visit
    start        by node: its visits before the trace began
    fresh        the visits that a new node starts with

    Two findings are prepared here, and made only if later checks bear them out:

    omission     the root or the leaf goes uncounted. That is sound if the figures are kept on
                 edges, and a mistake if selection reads those counts
    stale_root   the root was kept without its children. Other mistakes can look like that, so it
                 is said only if there is no other finding
    """

    sharing: Sharing
    is_regular: Flags
    start: Floats
    fresh: float
    omission: Finding | None = None
    is_leaf_counted: bool = True
    stale_root: Finding | None = None

    @cached_property
    def is_kept(self) -> Flags:
        """By node: whether it has visits from an earlier search."""
        return self.start > self.fresh + ROUNDING


def fit_visits(table: PathTable, notes: Notes) -> Counting | None:
    """None if the visits are faulty, or were not recorded as they stood after each iteration."""
    if np.isnan(table.own_visits).all():
        notes.unchecked(VISITS, Message("diagnosis.visits.no_stats"), "stats")
        return None
    alone = VisitChanges(table, unshared(table))
    if alone.are_sound():
        return _accepted(alone, notes)
    closest = alone
    for sharing in sharings(table):
        shared = VisitChanges(table, sharing)
        if shared.are_sound():
            return _accepted(shared, notes)
        closest = min(closest, shared, key=lambda changes: changes.is_off.sum())
    _note_misfit(alone, closest, notes)
    return None


def _note_misfit(alone: VisitChanges, closest: VisitChanges, notes: Notes) -> None:
    """`alone` assumes no sharing. `closest` has the way of sharing that explains the most rows."""
    if alone.has_stale_root():
        notes.checked(REUSE, root_without_its_visits(alone))
        notes.checked(VISITS)
    elif _is_batched(alone):
        notes.unchecked(VISITS, Message("diagnosis.visits.batched"))
    elif step := alone.common_step():
        notes.unchecked(VISITS, Message("diagnosis.visits.in_steps", step=f"{step:g}"))
    elif _may_be_shared(alone):
        notes.unchecked(VISITS, Message("diagnosis.visits.as_if_shared"), "keys")
    else:
        notes.checked(VISITS, miscount(closest))


def _is_batched(changes: VisitChanges) -> bool:
    """Whether each path shows its nodes as they stood at the end of its batch.

    Then the root's count repeats within a batch, no count lags behind, and all end up right.
    """
    table = changes.table
    root_visits = table.own_visits[table.root_rows]
    if not table.has_stats or root_visits[0] < 1 or not (np.diff(root_visits) == 0).any():
        return False
    visits_so_far = table.running_sum(np.ones(len(table.nodes)), changes.sharing.slots)
    last_visits = np.zeros(table.count)
    last_visits[table.nodes] = table.own_visits
    never_lags = (table.own_visits >= visits_so_far).all()
    return bool(never_lags and (last_visits == table.totals_of_visits).all())


def _may_be_shared(changes: VisitChanges) -> bool:
    """Whether transpositions that the trace does not show could explain the counts.

    Visits by other paths only ever make a count jump ahead, and they leave some counts alone.
    """
    table, is_wrong = changes.table, changes.is_wrong
    if table.trace.keys and not table.has_twin.any():
        return False
    only_jumps_ahead = changes.fresh >= 0 and (changes.counted > changes.expected)[is_wrong].all()
    some_are_right = (changes.is_judged & table.below_root & ~is_wrong).any()
    if not (only_jumps_ahead and some_are_right):
        return False
    return not (
        _root_jumps_alone(changes) or changes.starts_with_result() or changes.overcounts_leaves()
    )


def _root_jumps_alone(changes: VisitChanges) -> bool:
    """The root's count may jump only if the path comes back to it, and so shows as many again."""
    table = changes.table
    visits_below = np.where(table.below_root, table.own_visits, 0)
    most_below = np.fmax.reduceat(visits_below, table.root_rows)
    is_alone = table.own_visits[table.root_rows] > most_below
    return bool((changes.is_wrong[table.root_rows] & is_alone).any())


def _accepted(changes: VisitChanges, notes: Notes) -> Counting:
    """Note the conventions of counts that are sound."""
    is_omitted = changes.expected == 0
    is_recorded = ~np.isnan(changes.counted)
    is_comparable = changes.is_judged | changes.is_first
    is_regular = is_recorded & is_comparable & ~changes.is_off & ~is_omitted
    counting = Counting(changes.sharing, is_regular, changes.start, changes.fresh)

    notes.checked(VISITS)
    if changes.sharing.is_shared:
        notes.convention(SHARED[changes.sharing.kind])
    if changes.fresh > ROUNDING:
        notes.convention(Message("diagnosis.visits.fresh", visits=f"{changes.fresh:g}"))
    if is_omitted.any():
        counting.omission = miscount_among(changes, is_omitted & (changes.counted < 1))
        counting.is_leaf_counted = not is_omitted[changes.table.below_root].any()
    if counting.is_kept[1:].any() or changes.kept[ROOT] >= WELL_VISITED:
        kept = changes.kept[ROOT] or changes.kept_below_root
        notes.convention(Message("diagnosis.visits.kept_tree", visits=f"{kept:g}"))
        notes.checked(REUSE)
        counting.stale_root = root_without_its_children(changes)
    return counting
