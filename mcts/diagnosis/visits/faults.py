"""Findings about visit counts."""

import numpy as np

from mcts.diagnosis.findings import Finding
from mcts.diagnosis.visits.changes import VisitChanges
from mcts.search.tree import ROOT
from mcts.traces.workings import Flags
from mcts_messages import Message

# A root with this many kept visits must have passed some of them on to its children.
WELL_VISITED = 50


def miscount(changes: VisitChanges) -> Finding:
    """For counts that no convention explains: at the first that did not grow by one."""
    table = changes.table
    is_wrong = np.abs(changes.counted - 1) > changes.slack
    if not changes.is_root_counted:
        is_wrong &= table.below_root
    if _has_kept_tree(changes):
        # A kept node's first count is rightly above one, so any other row is a better example.
        is_kept_start = changes.is_first & (changes.kept > 0)[table.nodes]
        if (is_wrong & ~is_kept_start).any():
            is_wrong &= ~is_kept_start
    return miscount_among(changes, is_wrong)


def _has_kept_tree(changes: VisitChanges) -> bool:
    """A root that is miscounted in every iteration only seems to start with kept visits."""
    judged_root_rows = changes.is_judged & ~changes.table.below_root
    is_root_always_off = changes.is_root_counted and changes.is_off[judged_root_rows].all()
    return changes.is_reused and not is_root_always_off


def miscount_among(changes: VisitChanges, is_wrong: Flags) -> Finding:
    """At the first of these rows. If that is the root's, and its child is wrong too, the child."""
    table, row = changes.table, int(is_wrong.argmax())
    if not table.below_root[row] and row + 1 in np.flatnonzero(is_wrong & table.below_root):
        row += 1
    found = table.own_visits[row]
    expected = found - changes.counted[row] + 1
    message = Message(
        "diagnosis.visits.miscount",
        expected=f"{expected:g}",
        node=table.name(table.nodes[row]),
        found=f"{found:g}",
        advice=_advice(changes, is_wrong, row),
    )
    return table.finding("visits_mismatch", row, message)


def _advice(changes: VisitChanges, is_wrong: Flags, row: int) -> str:
    table = changes.table
    if changes.counted[row] < 1:
        if table.below_root[row]:
            return Message("diagnosis.visits.node_skipped")
        return Message("diagnosis.visits.root_skipped")
    gained = table.increase(table.own_sums, changes.sharing.slots)
    if changes.repeats_result(np.flatnonzero(is_wrong), gained[is_wrong]):
        return Message("diagnosis.visits.counted_twice")
    if changes.overcounts_leaves():
        return Message("diagnosis.visits.leaf_overcounted", count=f"{changes.counted[row]:g}")
    return Message("diagnosis.visits.without_result")


def root_without_its_visits(changes: VisitChanges) -> Finding:
    """For a new root over kept children."""
    message = Message(
        "diagnosis.visits.root_reset",
        root=f"{changes.kept[ROOT]:g}",
        children=f"{changes.kept_below_root:g}",
    )
    return changes.table.finding("stale_root", 0, message)


def root_without_its_children(changes: VisitChanges) -> Finding | None:
    """For a kept root over new children, if the search is long enough to have met a kept one."""
    table, kept = changes.table, changes.kept[ROOT]
    if not table.has_stats or changes.kept_below_root > 0 or table.children[ROOT] < 2:
        return None
    if kept < WELL_VISITED or table.trace.iterations < max(kept / 2, WELL_VISITED):
        return None
    message = Message("diagnosis.visits.children_dropped", root=f"{kept:g}")
    return table.finding("stale_root", 0, message)
