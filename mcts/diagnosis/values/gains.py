"""What each visit added to its node's value sum, and whether a backup rule would add the same."""

import numpy as np

from mcts.diagnosis.path_table import PathTable
from mcts.diagnosis.values.backup_rules import BackupRule
from mcts.diagnosis.visits.fitting import Counting
from mcts.traces.workings import Flags, Floats, Ids

# With rewards, a gain is made of several rounded figures.
REWARD_SLACK = 5


class Gains:
    """With `are_means`, the trace's second figure is taken for a mean. Arrays are by row:

    sums        the program's value sum
    known       what the row's visit added to it, or NaN if that cannot be told
    slack       how far that may be off from rounding
    is_judged   a wrong gain here would be a mistake
    """

    def __init__(self, table: PathTable, counting: Counting, are_means: bool = False) -> None:
        self.table, self.counting = table, counting
        self.sums = table.own_sums
        self.slack = table.mean_slack + table.slack(table.own_sums)
        if are_means:
            self.sums, self.slack = self.sums * table.own_visits, self.slack * table.own_visits

        slots, is_known = counting.sharing.slots, counting.is_regular.copy()
        # A node that starts with visits may start with any sum.
        is_known[table.first_rows[slots][counting.start != 0]] = False
        self.known = np.where(is_known, table.increase(self.sums, slots), np.nan)
        # The root's and outcomes' values steer nothing, and programs differ on whose they are.
        self.is_judged = is_known & table.is_move[table.nodes]
        self._is_turn_unknown = _is_turn_unknown(table)

    def equal(self, values: Floats, slack: float = 1) -> Flags:
        """Whether each gain may be that value. One that is not known may be anything."""
        differs = np.abs(self.known - values) > slack * self.slack
        return np.asarray(~differs)

    def all_equal(self, values: Floats, slack: float = 1) -> bool:
        return bool(self.equal(values, slack)[self.is_judged].all())

    def follow(self, rule: BackupRule, holders: Ids | int) -> Flags:
        """Whether each gain is what the rule gives to one player, or to the node's holder."""
        slack = 1 if rule.rewards is None else REWARD_SLACK
        return self.equal(rule.gains(self.table, holders), slack)

    def follow_for_anyone(self, rule: BackupRule) -> Flags:
        by_player = [self.follow(rule, player) for player in range(self.table.players)]
        return np.asarray(np.any(by_player, axis=0))

    def mistakes(self, rule: BackupRule, holders: Ids) -> Flags:
        """The judged rows that do not follow the rule."""
        is_right = self.follow(rule, holders)
        if self._leaves_holders_open(holders):
            is_right |= self._is_turn_unknown[self.table.nodes] & self.follow_for_anyone(rule)
        return np.asarray(self.is_judged & ~is_right)

    def fit(self, rule: BackupRule, holders: Ids) -> bool:
        return not self.mistakes(rule, holders).any()

    def settled(self, rule: BackupRule, holders: Ids) -> Ids:
        """The holders, with each that was only a guess replaced by the one that its gains show."""
        if not self._leaves_holders_open(holders):
            return holders
        table = self.table
        misses_by_player = []
        for player in range(table.players):
            misses = np.bincount(table.nodes[~self.follow(rule, player)], minlength=table.count)
            # Half a miss less lets the guess win a tie.
            misses_by_player.append(np.where(holders == player, misses - 0.5, misses))
        shown = np.argmin(misses_by_player, axis=0)
        return np.where(self._is_turn_unknown, shown, holders).astype(np.int32)

    def _leaves_holders_open(self, holders: Ids) -> bool:
        """Whether they are the players to move, of whom some had to be guessed."""
        table = self.table
        return bool(self._is_turn_unknown.any() and (holders == table.to_play(table.movers)).all())


def _is_turn_unknown(table: PathTable) -> Flags:
    """By node. If players need not alternate, only a move from a node shows whose turn it was."""
    if not table.trace.names_movers and table.replay is None:
        return np.zeros(table.count, bool)
    return np.asarray(np.bincount(table.parents[table.is_move], minlength=table.count) == 0)
