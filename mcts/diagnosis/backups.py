"""Sound ways to turn an iteration's returns into what each node of its path gains."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from games.jit import long_running
from games.protocol import Ints
from mcts.diagnosis.path_table import PathTable
from mcts.search.tree import ROOT
from mcts.traces.reading import Flags, Floats, Ids
from mcts.traces.trace_format import padded

LEAST_DISCOUNT = 0.3
# Rewards that are only inferred explain almost anything, until moves are seen again.
ENOUGH_REPEATS = 10


@dataclass(frozen=True, eq=False)
class Rule:
    """G is `scale` * return + `shift` at the leaf. With `rewards`, G = r + discount * G above.

    rewards       [row, player] what the move into the row's node paid; NaN if unknown
    discounted    by node: whether the move into it discounts what follows
    is_on_edges   a node's own G has the reward of the move into it; else only its parent's does
    """

    scale: float = 1
    shift: float = 0
    rewards: Floats | None = None
    discount: float = 1
    discounted: Flags | None = None
    is_on_edges: bool = True
    is_inferred: bool = False

    def gains(self, table: PathTable, players: Ids | int) -> Floats:
        """By row, for one player or for each node's own."""
        by_row = players if isinstance(players, int) else players[table.nodes]
        if self.rewards is None:
            gains = table.returns_of(by_row)
            return gains if (self.scale, self.shift) == (1, 0) else self.scale * gains + self.shift
        gains, own = np.empty((2, len(table.nodes)))
        factors = self.factors()[table.nodes]
        for player in np.unique(players).tolist():
            returns, rewards = table.returns[:, player].copy(), self.rewards[:, player].copy()
            _add_up(table.ends, returns, rewards, factors, self.is_on_edges, own)
            np.copyto(gains, own, where=np.equal(by_row, player))
        return gains

    def factors(self) -> Floats:
        return np.where(True if self.discounted is None else self.discounted, self.discount, 1.0)

    def rewards_by_node(self, table: PathTable) -> Floats:
        """[node, player] the mean of each move's rewards."""
        assert self.rewards is not None
        sums = [np.bincount(table.nodes, column, table.count) for column in self.rewards.T]
        return np.asarray(np.transpose(sums) / table.totals_of_visits[:, None])

    def __str__(self) -> str:
        if self.rewards is not None:
            return "G = r + G" if self.discount == 1 else f"G = r + {self.discount:g} * G"
        return {0.5: "G = (return + 1) / 2", 2: "G = 2 * return - 1"}.get(self.scale, "G = return")


PLAIN = Rule()
RESCALED = Rule(0.5, 0.5), Rule(2, -1)


def stated_rules(table: PathTable) -> Iterator[Rule]:
    """With the trace's own rewards and discount, if it has either."""
    trace, discount = table.trace, table.header.discount
    rewards = padded(trace.rewards, len(table.nodes) * table.players, 0).reshape(-1, table.players)
    if not rewards.any() and discount in (None, 1):
        return
    shares = [rewards]
    if trace.has_one_reward and table.players == 2:  # the other player may lose it or not
        shares.insert(0, rewards - rewards[:, ::-1])
        if not trace.names_movers:  # and the second player may move first
            shares += [each[:, ::-1] for each in shares]
    for each in shares:
        for discounted in _discountings(table):
            for is_on_edges in (True, False):
                yield Rule(1, 0, each, 1 if discount is None else discount, discounted, is_on_edges)


def inferred_rules(table: PathTable, gained: Floats, holders: Ids) -> Iterator[Rule]:
    """With the rewards and discount that best explain `gained`, which is NaN where not known."""
    total = 0.0 if table.players == 1 else table.total
    if total is None:
        return
    values = np.where(holders[table.nodes] == 0, gained, total - gained)
    for discounted in _discountings(table):
        for is_on_edges in (False, True):
            rule = Rule(discounted=discounted, is_on_edges=is_on_edges, is_inferred=True)
            if inferred := _infer(table, rule, values, total):
                yield inferred


def _discountings(table: PathTable) -> Iterator[Flags]:
    """A move and its outcome may count as two steps or as one."""
    yield np.ones(table.count, bool)
    if table.is_outcome.any():
        yield np.bincount(table.parents[table.is_outcome], minlength=table.count) == 0
        yield ~table.is_outcome


def _infer(table: PathTable, rule: Rule, values: Floats, total: float) -> Rule | None:
    """`values` are player 0's. Across a move, the upper is r + discount * the lower."""
    assert rule.discounted is not None
    upper, lower = np.roll(values, 1), values
    if rule.is_on_edges:
        upper, lower = values, np.roll(values, -1)
        lower[table.ends[1:] - 1] = table.returns[:, 0]
    is_known = table.below_root & ~np.isnan(upper + lower)
    # A root's own value may be either player's, or nobody's.
    at_root = is_known & (table.parents[table.nodes] == ROOT) & (not rule.is_on_edges)
    rows = is_known & ~at_root & rule.discounted[table.nodes]
    repeats = rows.sum() - len(np.unique(table.nodes[rows]))
    above, below = (each[rows] - _means(table, each, rows)[rows] for each in (upper, lower))
    spread = below @ below
    discount = round(float(above @ below / spread), 4) if spread > 1e-6 else 1.0
    discount = 1.0 if abs(discount - 1) < 3e-4 else discount
    is_bounded = table.players > 1 and table.header.value_range != "any"
    if not LEAST_DISCOUNT <= discount <= 1 or (is_bounded and repeats < ENOUGH_REPEATS):
        return None
    rule = replace(rule, discount=discount)
    factors = rule.factors()[table.nodes]
    rewards = _means(table, upper - factors * lower, is_known & ~at_root)
    for root_values in (total - upper, upper)[table.players == 1 :]:
        paid = root_values - factors * lower
        means = _means(table, paid, at_root)
        if (np.abs(paid - means) <= 5 * table.mean_slack)[at_root].all():
            rewards = np.where(np.isnan(rewards), means, rewards)
    rewards = np.where(table.below_root, rewards, 0).round(7)
    both = np.column_stack([rewards, total * (1 - factors) - rewards])
    return replace(rule, rewards=both[:, : table.players])


def _means(table: PathTable, values: Floats, rows: Flags) -> Floats:
    """By row: the mean of its node's values among `rows`, or NaN."""
    sums, counts = (
        np.bincount(table.nodes[rows], each, table.count) for each in (values[rows], None)
    )
    return np.asarray(np.where(counts, sums, np.nan) / np.maximum(counts, 1))[table.nodes]


@long_running
def _add_up(
    ends: Ints, returns: Floats, rewards: Floats, factors: Floats, is_on_edges: bool, gains: Floats
) -> None:
    for iteration in range(len(returns)):
        value = returns[iteration]
        for row in range(ends[iteration + 1] - 1, ends[iteration], -1):
            above = rewards[row] + factors[row] * value
            gains[row], value = above if is_on_edges else value, above
        gains[ends[iteration]] = value
