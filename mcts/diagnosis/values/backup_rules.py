"""Sound ways to turn an iteration's returns into G, the amount that a node of its path gains."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from games.jit import long_running
from games.protocol import Ints
from mcts.diagnosis.path_table import PathTable
from mcts.traces.trace_format import padded
from mcts.traces.workings import Flags, Floats, Ids


@dataclass(frozen=True, eq=False)
class BackupRule:
    """Without `rewards`, every node gains `scale` * return + `offset`.

    With them, G is the return at the leaf, and each move on the way up makes it r + discount * G.

    rewards       [row, player]: what the move into the row's node paid; NaN if not known
    discounted    by node: whether the move into it discounts what follows
    is_on_edges   a node's own G has the reward of the move into it; else only its parent's does
    is_inferred   the rewards and the discount come from the value sums, not from the trace's fields
    """

    scale: float = 1
    offset: float = 0
    rewards: Floats | None = None
    discount: float = 1
    discounted: Flags | None = None
    is_on_edges: bool = True
    is_inferred: bool = False

    def gains(self, table: PathTable, players: Ids | int) -> Floats:
        """By row: G for one player, or for the player that `players` gives each node."""
        by_row = players if isinstance(players, int) else players[table.nodes]
        if self.rewards is None:
            return self._rescaled(table.returns_of(by_row))
        gains, for_one_player = np.empty((2, len(table.nodes)))
        factors = self.factors()[table.nodes]
        for player in np.unique(players).tolist():
            # Compiled code needs arrays without gaps, which a column is not.
            returns, rewards = table.returns[:, player].copy(), self.rewards[:, player].copy()
            _back_up(table.bounds, returns, rewards, factors, self.is_on_edges, for_one_player)
            np.copyto(gains, for_one_player, where=np.equal(by_row, player))
        return gains

    def _rescaled(self, returns: Floats) -> Floats:
        if (self.scale, self.offset) == (1, 0):
            return returns
        return self.scale * returns + self.offset

    def factors(self) -> Floats:
        """By node: what the move into it multiplies later rewards by. For a rule with rewards."""
        assert self.discounted is not None
        return np.where(self.discounted, self.discount, 1.0)

    def rewards_by_node(self, table: PathTable) -> Floats:
        """[node, player]: the mean of what the move into it paid. For a rule with rewards."""
        assert self.rewards is not None
        sums = [np.bincount(table.nodes, column, table.count) for column in self.rewards.T]
        return np.asarray(np.transpose(sums) / table.totals_of_visits[:, None])

    def __str__(self) -> str:
        if self.rewards is None:
            return _BY_SCALE[self.scale]
        return "G = r + G" if self.discount == 1 else f"G = r + {self.discount:g} * G"


PLAIN = BackupRule()
# From the range of -1 to 1 into that of 0 to 1, and back.
RESCALED = BackupRule(scale=0.5, offset=0.5), BackupRule(scale=2, offset=-1)
_BY_SCALE = {1: "G = return", 0.5: "G = (return + 1) / 2", 2: "G = 2 * return - 1"}


def stated_rules(table: PathTable) -> Iterator[BackupRule]:
    """The rules that use the trace's own rewards and discount, if it has either."""
    rewards = padded(table.trace.rewards, len(table.nodes) * table.players, 0)
    discount = 1 if table.header.discount is None else table.header.discount
    if not rewards.any() and discount == 1:
        return
    payments = _payments(table, rewards.reshape(-1, table.players))
    for paid, discounted, is_on_edges in product(payments, discountings(table), (True, False)):
        yield BackupRule(
            rewards=paid, discount=discount, discounted=discounted, is_on_edges=is_on_edges
        )


def _payments(table: PathTable, rewards: Floats) -> list[Floats]:
    """What the recorded rewards may mean for both players, if only the mover's was recorded."""
    if not table.trace.has_one_reward or table.players != 2:
        return [rewards]
    at_opponents_cost = rewards - rewards[:, ::-1]
    payments = [at_opponents_cost, rewards]
    if not table.trace.names_movers:  # then the second player may be the one who moves first
        payments += [paid[:, ::-1] for paid in payments]
    return payments


def discountings(table: PathTable) -> Iterator[Flags]:
    """Which nodes' moves discount. A move and its outcome may count as two steps or as one."""
    yield np.ones(table.count, bool)
    if table.is_outcome.any():
        yield ~table.is_chance  # the outcome discounts for both
        yield ~table.is_outcome  # the move does


@long_running
def _back_up(
    bounds: Ints,
    returns: Floats,
    rewards: Floats,
    factors: Floats,
    is_on_edges: bool,
    gains: Floats,
) -> None:
    """Fill `gains` by row, going up each path from its leaf."""
    for iteration in range(len(returns)):
        root_row, leaf_row = bounds[iteration], bounds[iteration + 1] - 1
        after_move = returns[iteration]
        for row in range(leaf_row, root_row, -1):
            before_move = rewards[row] + factors[row] * after_move
            gains[row] = before_move if is_on_edges else after_move
            after_move = before_move
        gains[root_row] = after_move
