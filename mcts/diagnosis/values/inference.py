"""Inferring rewards and a discount from the value sums, for a trace that does not give them.

Across each move, the G before it is r + discount * the G after it. A move is assumed to pay the
same r each time. So, among the iterations that take one move, the G before varies just with the
G after, and the slope of that line is the discount. What is left over is r.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from mcts.diagnosis.path_table import PathTable
from mcts.diagnosis.values.backup_rules import BackupRule, discountings
from mcts.diagnosis.values.gains import REWARD_SLACK
from mcts.search.tree import ROOT
from mcts.traces.workings import Flags, Floats, Ids

LEAST_DISCOUNT = 0.3
NEARLY_ONE = 3e-4  # a slope so near to 1 is no discount, but rounding
# Rewards that are only inferred explain almost anything, until moves are seen again.
ENOUGH_REPEATS = 10


def inferred_rules(table: PathTable, gained: Floats, holders: Ids) -> Iterator[BackupRule]:
    """Those that best explain what each row `gained` for its holder, which is NaN if not known.

    It takes one player, or two whose returns add up to a constant.
    """
    total = 0.0 if table.players == 1 else table.total
    if total is None:
        return
    for_first_player = np.where(holders[table.nodes] == 0, gained, total - gained)
    for discounted in discountings(table):
        for is_on_edges in (False, True):
            moves = _Moves(table, for_first_player, total, is_on_edges)
            discount = moves.discount(discounted)
            if discount is not None:
                rule = BackupRule(
                    discount=discount,
                    discounted=discounted,
                    is_on_edges=is_on_edges,
                    is_inferred=True,
                )
                yield replace(rule, rewards=moves.rewards(rule.factors()[table.nodes]))


class _Moves:
    """By row: player 0's G before and after the move into the row's node."""

    def __init__(self, table: PathTable, gains: Floats, total: float, is_on_edges: bool) -> None:
        self._table, self._total = table, total
        if is_on_edges:
            self._before, self._after = gains, np.roll(gains, -1)
            self._after[table.leaf_rows] = table.returns[:, 0]
            reads_root = np.zeros(len(gains), bool)
        else:
            self._before, self._after = np.roll(gains, 1), gains
            reads_root = table.parents[table.nodes] == ROOT
        is_known = table.below_root & ~np.isnan(self._before + self._after)
        # The root's own value may be either player's, or nobody's, so it is not relied on.
        self._is_reliable, self._reads_root = is_known & ~reads_root, is_known & reads_root

    def discount(self, discounted: Flags) -> float | None:
        """By least squares, over the moves that discount. None if it is not to be believed."""
        table = self._table
        rows = self._is_reliable & discounted[table.nodes]
        repeats = rows.sum() - len(np.unique(table.nodes[rows]))
        rewards_are_unlikely = table.players > 1 and table.header.value_range != "any"
        if rewards_are_unlikely and repeats < ENOUGH_REPEATS:
            return None
        before = (self._before - self._node_means(self._before, rows))[rows]
        after = (self._after - self._node_means(self._after, rows))[rows]
        spread = after @ after
        slope = round(float(before @ after / spread), 4) if spread > 1e-6 else 1.0
        if abs(slope - 1) < NEARLY_ONE:
            return 1.0
        return slope if LEAST_DISCOUNT <= slope <= 1 else None

    def rewards(self, factors: Floats) -> Floats:
        """[row, player], given each row's discount factor."""
        table, later = self._table, factors * self._after
        rewards = self._node_means(self._before - later, self._is_reliable)
        for root_gains in self._possible_root_gains():
            paid = root_gains - later
            means = self._node_means(paid, self._reads_root)
            is_steady = np.abs(paid - means) <= REWARD_SLACK * table.mean_slack
            if is_steady[self._reads_root].all():
                rewards = np.where(np.isnan(rewards), means, rewards)
        rewards = np.where(table.below_root, rewards, 0).round(7)
        # The second player gets what keeps the two players' G adding up to the total.
        for_both = np.column_stack([rewards, self._total * (1 - factors) - rewards])
        return for_both[:, : table.players]

    def _possible_root_gains(self) -> list[Floats]:
        """The root may hold the opposite of what the pattern of the other nodes suggests."""
        if self._table.players == 1:
            return [self._before]
        return [self._total - self._before, self._before]

    def _node_means(self, values: Floats, rows: Flags) -> Floats:
        """By row: the mean of its node's values among `rows`, or NaN if it has none there."""
        table = self._table
        sums = np.bincount(table.nodes[rows], values[rows], table.count)
        counts = np.bincount(table.nodes[rows], minlength=table.count)
        means = np.where(counts > 0, sums / np.maximum(counts, 1), np.nan)
        return means[table.nodes]
