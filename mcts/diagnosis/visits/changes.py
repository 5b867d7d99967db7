"""How a program's visit counts change from row to row, under one way of sharing them.

Each count is compared with the one before it, and not with the true total. So rounding does not
pile up, and one mistake is not reported again in every later iteration.
"""

import numpy as np

from games.protocol import Ints
from mcts.diagnosis.path_table import PathTable
from mcts.diagnosis.rounding import DIGITS, ROUNDING
from mcts.diagnosis.sharing import Sharing, repeats
from mcts.search.tree import ROOT
from mcts.traces.workings import Flags, Floats

DOUBLED_SHARE = 0.9  # of some rows, to say that a result is counted several times in them
ENOUGH_LEAVES = 20  # for their gains to be equal by more than chance


class VisitChanges:
    """By row:

    counted     how many visits its slot has gained since that slot's last row
    expected    1, or 0 at a root or a leaf that the program never counts
    is_off      those two differ
    is_first    it is the first row of its slot, so `counted` includes any earlier visits
    is_judged   a sound program cannot be off here

    By node:

    start       its visits before the trace began
    kept        those of them that come from an earlier search. The rest are `fresh`: the count
                that the program gives to every new node
    """

    def __init__(self, table: PathTable, sharing: Sharing) -> None:
        self.table, self.sharing = table, sharing
        first_rows = table.first_rows[sharing.slots]
        self.counted = table.increase(table.own_visits, sharing.slots)
        self.is_first = np.zeros(len(table.nodes), bool)
        self.is_first[first_rows] = True
        self.expected, self.is_judged = np.ones(len(table.nodes)), ~self.is_first
        self._allow_for_figures_on_edges()
        self.is_root_counted = bool(self.expected[0] > 0)
        self.slack = _slack(table)
        self.is_off = np.abs(self.counted - self.expected) > self.slack

        self.start = np.nan_to_num((table.own_visits - self.expected)[first_rows])
        if sharing.is_shared:
            # Programs differ on how often a position counts if one path passes it twice.
            is_repeat = repeats(table, sharing.slots)
            self.is_judged &= ~is_repeat
            self.start[is_repeat[first_rows]] = 0
        self.fresh = self._fresh_count()
        self.kept = np.maximum(self.start - self.fresh, 0)
        self.kept[ROOT] = max(self.start[ROOT], 0)
        self.kept_below_root = float(self.kept[table.parents == ROOT].sum())

    def _allow_for_figures_on_edges(self) -> None:
        """There the root has no count, and a leaf has none until a path goes on from it."""
        table = self.table
        if table.trace.iterations > 1 and _is_uncounted(table.own_visits[table.root_rows]):
            self.expected[table.root_rows] = 0
            self.is_judged[table.root_rows] = False
        if (table.own_visits[table.leaf_rows] == 0).all():
            self.expected[table.leaf_rows] = 0
        # An iteration that only evaluates the root uses no edge, and may or may not count.
        self.is_judged[table.root_rows[table.leaves == ROOT]] = False

    def _fresh_count(self) -> float:
        """The least that any node starts with, unless that is better put down to a kept tree."""
        table = self.table
        if table.count == 1 or not table.has_stats:
            return 0
        least = float(self.start[1:].min())
        is_usual = (self.start[1:] == least).sum() > max(table.count / 3, 4)
        # A new root may have one visit more, from its own expansion.
        is_root_new = self.is_root_counted and least <= 1 and self.start[ROOT] <= least + 1
        return least if is_usual or is_root_new or least < 0 else 0

    @property
    def is_wrong(self) -> Flags:
        """By row."""
        return np.asarray(self.is_off & self.is_judged)

    @property
    def is_reused(self) -> bool:
        """Whether the search goes on from a kept tree. An uncounted root's children show that."""
        if self.kept[ROOT] > self.fresh + 1:
            return True
        return not self.is_root_counted and self.kept_below_root > 0

    def are_sound(self) -> bool:
        """Whether each visit counts once, from starting counts that make sense."""
        if self.is_wrong.any() or self.fresh < 0:
            return False
        has_unexplained_start = not self.is_reused and (self.kept[1:] > ROUNDING).any()
        return not (has_unexplained_start or self.has_stale_root() or self.starts_with_result())

    def has_stale_root(self) -> bool:
        """Whether all is well but that the root began with far fewer visits than its children."""
        if self.is_wrong.any() or not self.is_root_counted or self.sharing.is_shared:
            return False
        return bool(self.kept_below_root > 2 * self.kept[ROOT] + 2)

    def starts_with_result(self) -> bool:
        """Whether a new node's extra visits are just its first result, counted again."""
        if self.fresh <= ROUNDING:
            return False
        table = self.table
        new_nodes = np.flatnonzero(self.kept[1:] == 0) + 1
        # Finished positions in a kept tree would look the same.
        if self.kept[ROOT] > 0 and not table.children[new_nodes].any():
            return False
        rows = table.first_rows[self.sharing.slots[new_nodes]]
        return self.repeats_result(rows, table.own_sums[rows])

    def common_step(self) -> float | None:
        """If every result counts the same number of times at every node, that number.

        A program may count in tens to keep a draw whole, and its means are right all the same.
        """
        rows = np.flatnonzero(self.is_judged)
        steps = self.counted[rows]
        if len(rows) == 0 or np.ptp(steps) != 0 or steps[0] <= 1:
            return None
        gained = self.table.increase(self.table.own_sums, self.sharing.slots)
        return float(steps[0]) if self.repeats_result(rows, gained[rows]) else None

    def overcounts_leaves(self) -> bool:
        """Whether every leaf gains the same number of visits above one, and no other node does.

        Visits by other paths would differ in number, and would reach inner nodes too.
        """
        table = self.table
        leaf_rows = table.leaf_rows[table.leaves != ROOT]
        gains = self.counted[leaf_rows]
        are_alike = len(gains) >= ENOUGH_LEAVES and np.ptp(gains) == 0 and gains[0] > 1
        return bool(are_alike and self.is_wrong.sum() == self.is_wrong[leaf_rows].sum())

    def repeats_result(self, rows: Ints, gained: Floats) -> bool:
        """Whether the sums at these rows `gained` one player's return once for each visit."""
        returns = self.table.returns[self.table.iterations[rows]]
        visits = self.counted[rows, None]
        is_near = np.abs(gained[:, None] - visits * returns) < visits * self.table.mean_slack
        return bool(is_near.any(axis=1).mean() > DOUBLED_SHARE and gained.any())


def _is_uncounted(root_visits: Floats) -> bool:
    """Whether the root's count mostly stands still. Paths that come back to it may still add."""
    mostly_stands = (np.diff(root_visits) == 0).mean() > 0.5
    gains_few = root_visits[-1] - root_visits[0] < len(root_visits) / 2
    return bool(mostly_stands and gains_few)


def _slack(table: PathTable) -> Floats | float:
    """Counts are exact until they outgrow the digits that were printed."""
    is_long = table.own_visits >= 10**DIGITS
    if not is_long.any():
        return ROUNDING
    return ROUNDING + np.where(is_long, table.slack(table.own_visits), 0)
