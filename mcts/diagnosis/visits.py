"""How a program counts visits.

Each figure is compared with the one before it, so rounding does not pile up, and one mistake is
not reported again as others.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mcts.diagnosis.findings import REUSE, VISITS, Finding, Notes
from mcts.diagnosis.path_table import DIGITS, ROUNDING, PathTable
from mcts.diagnosis.sharing import SHARED, Sharing, repeats, sharings, unshared
from mcts.search.tree import ROOT
from mcts.traces.reading import Flags, Floats

# A root with this many kept visits must have passed some of them on to its children.
WELL_VISITED = 50


@dataclass
class Counting:
    """A way of counting that explains a trace's visits.

    is_regular  by row: its figures are those of its slot's last row, and one more visit
    start       by node: its visits before the trace began
    fresh       the visits that a new node starts with
    omission    what to say if the root or the leaf goes uncounted, and selection suffers
    stale_root  what to say of a kept root, if nothing else is wrong with the figures
    """

    sharing: Sharing
    is_regular: Flags
    start: Floats
    fresh: float = 0
    omission: Finding | None = None
    is_leaf_counted: bool = True
    stale_root: Finding | None = None

    @cached_property
    def is_kept(self) -> Flags:
        return self.start > self.fresh + ROUNDING


def fit_visits(table: PathTable, notes: Notes) -> Counting | None:
    """None if the visits are faulty, or were not recorded as they stood after each iteration."""
    if np.isnan(table.own_visits).all():
        notes.unchecked(VISITS, "The trace has no figures of the program's own.", "stats")
        return None
    alone = closest = _Counts(table, unshared(table))
    if alone.fits():
        return alone.described(notes)
    for sharing in sharings(table):
        if (shared := _Counts(table, sharing)).fits():
            return shared.described(notes)
        closest = min(closest, shared, key=lambda each: each.is_off.sum())
    if alone.has_stale_root():
        notes.checked(REUSE, alone.stale_root())
        notes.checked(VISITS)
    elif alone.is_batched():
        notes.unchecked(VISITS, "The figures were read after whole batches of iterations.")
    elif alone.may_be_shared():
        notes.unchecked(VISITS, "Some nodes gain visits from elsewhere, as if shared.", "keys")
    else:
        notes.checked(VISITS, closest.miscount())
    return None


def _is_uncounted(visits: Floats) -> bool:
    """A root that paths come back to gains some visits that way."""
    return bool((np.diff(visits) == 0).mean() > 0.5 and visits[-1] - visits[0] < len(visits) / 2)


class _Counts:
    def __init__(self, table: PathTable, sharing: Sharing) -> None:
        self.table, self.sharing, slots = table, sharing, sharing.slots
        visits, root = table.own_visits, ~table.below_root
        self.counted = table.increase(visits, slots)
        self.is_first = np.zeros(len(visits), bool)
        self.is_first[table.first_rows[slots]] = True
        # With figures on edges the root has none, and a leaf none until a path goes on from it.
        self.expected, leaves = np.ones(len(visits)), table.ends[1:] - 1
        self.is_judged = ~self.is_first
        if len(leaves) > 1 and _is_uncounted(visits[root]):
            self.expected[root] = self.is_judged[root] = 0
        if (visits[leaves] == 0).all():
            self.expected[leaves] = 0
        # Counts are exact until they outgrow the digits that were printed.
        self.slack: Floats | float = ROUNDING
        if np.nanmax(visits) >= 10**DIGITS:
            self.slack = ROUNDING + table.slack(visits) * (visits >= 10**DIGITS)
        self.is_off = np.abs(self.counted - self.expected) > self.slack
        self.is_judged[table.ends[:-1][table.leaves == ROOT]] = False
        self.start = np.nan_to_num((visits - self.expected)[table.first_rows[slots]])
        if sharing.kind != "none":
            is_repeat = repeats(table, slots)
            self.is_judged &= ~is_repeat
            self.start[is_repeat[table.first_rows[slots]]] = 0
        least = float(self.start[1:].min()) if table.count > 1 and table.has_stats else 0.0
        is_usual = (self.start[1:] == least).sum() > max(table.count / 3, 4)
        is_new_root = self.expected[ROOT] > 0 and self.start[ROOT] <= least + 1 <= 2
        self.fresh = least if is_usual or is_new_root or least < 0 else 0
        self.kept = np.maximum(self.start - self.fresh, 0)
        self.kept[ROOT] = max(self.start[ROOT], 0)
        self.kept_below = self.kept[table.parents == ROOT].sum()
        is_root_kept = self.kept[ROOT] > self.fresh + 1
        self.is_reused = is_root_kept or (self.expected[ROOT] == 0 and self.kept_below > 0)

    def fits(self) -> bool:
        is_steady = not (self.is_off & self.is_judged).any() and self.fresh >= 0
        has_start = self.is_reused or not (self.kept[1:] > ROUNDING).any()
        return is_steady and has_start and not (self.has_stale_root() or self._starts_with_result())

    def _starts_with_result(self) -> bool:
        """Whether a new node's extra visits are just its first result, counted again."""
        table, nodes = self.table, np.flatnonzero(self.kept[1:] == 0) + 1
        rows = table.first_rows[self.sharing.slots[nodes]]
        may_be_kept_ends = self.kept[ROOT] > 0 and not table.children[nodes].any()
        is_doubled = self.fresh > ROUNDING and self._is_doubled(rows, table.own_sums[rows])
        return is_doubled and not may_be_kept_ends

    def _is_doubled(self, rows: np.ndarray, gained: Floats) -> bool:
        returns, times = self.table.returns[self.table.iterations[rows]], self.counted[rows, None]
        is_near = np.abs(gained[:, None] - times * returns) < times * self.table.mean_slack
        return bool(is_near.any(axis=1).mean() > 0.9 and gained.any())

    def has_stale_root(self) -> bool:
        """Whether its children began with far more visits, and the root counts its own."""
        is_steady = not (self.is_off & self.is_judged).any() and self.expected[ROOT] > 0
        is_steady &= self.sharing.kind == "none"
        return bool(is_steady and self.kept_below > 2 * self.kept[ROOT] + 2)

    def stale_root(self) -> Finding:
        kept = self.kept_below
        message = (
            f"The root starts with {self.kept[ROOT]:g} visits, but its children with {kept:g}. "
            "A reused subtree needs its own root: make the played move's node the root, with its "
            "figures."
        )
        return self.table.finding("stale_root", 0, message)

    def may_be_shared(self) -> bool:
        """Whether figures only ever jump ahead, and only some, as other paths would make them."""
        table, is_off, visits = self.table, self.is_off & self.is_judged, self.table.own_visits
        is_ruled_out = table.trace.keys and not table.has_twin.any()
        is_partial = (self.is_judged & table.below_root & ~is_off).any()
        # The root's can jump only if the path comes back to its position.
        returned = np.fmax.reduceat(visits * table.below_root, table.ends[:-1])
        is_root_off = (is_off & (visits > returned[table.iterations]))[~table.below_root].any()
        is_ahead = (self.counted > self.expected)[is_off].all() and self.fresh >= 0
        is_miscounted = is_ruled_out or is_root_off or self._starts_with_result()
        return bool(is_partial and is_ahead and not is_miscounted)

    def is_batched(self) -> bool:
        """Whether each path shows its nodes as they stood at the end of its batch."""
        table = self.table
        batch_ends = table.own_visits[table.ends[:-1]]
        if not table.has_stats or (np.diff(batch_ends) != 0).all() or batch_ends[0] < 1:
            return False
        true = table.running_sum(np.ones(len(table.nodes)), self.sharing.slots)
        last = np.zeros(table.count)
        last[table.nodes] = table.own_visits
        return bool((table.own_visits >= true).all() and (last == table.totals_of_visits).all())

    def miscount(self) -> Finding:
        wrong = np.abs(self.counted - 1) > self.slack
        if self.expected[ROOT] == 0:
            wrong &= self.table.below_root
        is_root_off = self.is_off[self.is_judged & ~self.table.below_root].all()
        # Then first figures are the kept tree's.
        if self.is_reused and not (is_root_off and self.expected[ROOT]):
            is_new = (self.kept == 0)[self.table.nodes]
            wrong = later if (later := wrong & (is_new | ~self.is_first)).any() else wrong
        return self._miscount(wrong)

    def _miscount(self, wrong: Flags) -> Finding:
        table, row = self.table, int(wrong.argmax())
        if table.nodes[row] == ROOT and (wrong & table.below_root)[row + 1 : row + 2].any():
            row += 1  # the root's child says more
        found, change = table.own_visits[row], self.counted[row]
        gained = table.increase(table.own_sums, self.sharing.slots)
        if change < 1 and not table.below_root[row]:
            fix = (
                "Backpropagation skips it: loop while the node is not None, so that the root is "
                "counted too."
            )
        elif change < 1:
            fix = (
                "Backpropagation skips it: update every node from the leaf, itself included, up "
                "to the root."
            )
        elif self._is_doubled(np.flatnonzero(wrong), gained[wrong]):
            fix = (
                "It is counted more than once: add visits in one place only, such as the backup "
                "and not also selection or expansion."
            )
        else:
            fix = (
                "It has visits without a result: remove virtual loss in the backup, and count a "
                "visit in one place only."
            )
        message = (
            f"Expected {found - change + 1:g} as the visits of {table.name(table.nodes[row])}, "
            f"but found {found:g}. {fix}"
        )
        return table.finding("visits_mismatch", row, message)

    def described(self, notes: Notes) -> Counting:
        table, is_omitted = self.table, self.expected == 0
        is_regular = ~self.is_off & ~is_omitted & (self.is_judged | self.is_first)
        counting = Counting(self.sharing, is_regular & ~np.isnan(self.counted), self.start)
        counting.fresh = self.fresh
        notes.checked(VISITS)
        if self.sharing.kind != "none":
            notes.convention(SHARED[self.sharing.kind])
        if self.fresh > ROUNDING:
            notes.convention(f"A new node starts with n = {self.fresh:g}.")
        if is_omitted.any():
            counting.omission = self._miscount(is_omitted & (self.counted < 1))
            counting.is_leaf_counted = not is_omitted[table.below_root].any()
        if counting.is_kept[1:].any() or self.kept[ROOT] >= WELL_VISITED:
            kept = self.kept[ROOT] or self.kept_below
            notes.convention(f"The search goes on from a kept tree of {kept:g} visits.")
            counting.stale_root = self._leftover_root() if table.has_stats else None
            notes.checked(REUSE)
        return counting

    def _leftover_root(self) -> Finding | None:
        table, kept = self.table, self.kept[ROOT]
        if kept < WELL_VISITED or table.trace.iterations < max(kept / 2, WELL_VISITED):
            return None
        message = (
            f"The root starts with {kept:g} visits, but none of its children has any. Its "
            "figures are left from an earlier search: keep the subtree too, or start afresh."
        )
        is_stale = table.children[ROOT] > 1 and not self.kept_below
        return table.finding("stale_root", 0, message) if is_stale else None
