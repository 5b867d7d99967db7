"""Whose values a program's selection may be maximising, rightly or wrongly."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from mcts.diagnosis.numbering import possible_shifts
from mcts.diagnosis.path_table import PathTable
from mcts.diagnosis.selection.figures import Figures
from mcts.diagnosis.sharing import Sharing
from mcts.diagnosis.values.backup_rules import PLAIN, BackupRule, stated_rules
from mcts.diagnosis.values.fitting import Backup
from mcts.search.tree import ROOT
from mcts.traces.workings import Flags, Ids


class Aim(NamedTuple):
    """One guess at what the player who chooses is after.

    figures       the visits and values that selection would then compare
    rule          the backup rule that gives those values
    shift         what is added to the movers' numbers; see `numbering.py`
    fault         `cooperate`: everyone chooses what is best for `player`
                  `worst`: everyone chooses what is worst for themselves
                  `no_rewards`: a move's own reward is left out of its score
    is_paranoid   the other players minimise one player's value, and do not maximise their own
    is_own        the figures are those that the program recorded
    """

    figures: Figures
    rule: BackupRule
    shift: int = 0
    fault: Literal["cooperate", "worst", "no_rewards"] | None = None
    player: int = 0
    is_paranoid: bool = False
    is_own: bool = False


class Aims:
    """Makes the aims that are worth trying. Without a `backup`, the trace has no usable figures."""

    def __init__(self, table: PathTable, sharing: Sharing, backup: Backup | None) -> None:
        self._table, self._sharing, self._backup = table, sharing, backup
        # Then either of the two players' values gives the other's.
        self._is_opposed = table.total is not None
        self.shifts = possible_shifts(table)

    def sound(self) -> list[Aim]:
        """The likeliest comes first, and the program's own figures before any that we add up."""
        aims: list[Aim] = []
        for shift in self.shifts:
            if self._backup:
                aims += self._sound_with_backup(self._backup, shift)
            else:
                aims += self._sound_without_backup(shift)
        return sorted(aims, key=lambda aim: not aim.is_own)

    def _sound_with_backup(self, backup: Backup, shift: int) -> Iterator[Aim]:
        players, movers = self._table.players, self._table.shifted_movers(shift)
        holds_movers_values = bool((backup.holders == movers)[1:].all())
        holds_one_players_values = bool(np.ptp(backup.holders) == 0)
        if players <= 2 or holds_one_players_values or holds_movers_values:
            is_paranoid = players > 1 and holds_one_players_values and not self._is_opposed
            yield self._own_aim(backup, movers)._replace(shift=shift, is_paranoid=is_paranoid)
        if not self._is_opposed and not holds_movers_values:
            # The recorded sums do not give the chooser's, which the program may keep as well.
            rule = replace(backup.rule, is_on_edges=True)
            yield Aim(self._summed(rule, movers), rule, shift)

    def _sound_without_backup(self, shift: int) -> Iterator[Aim]:
        table, movers = self._table, self._table.shifted_movers(shift)
        stated = [rule for rule in stated_rules(table) if rule.is_on_edges]
        for rule in [*stated, PLAIN]:
            yield Aim(self._summed(rule, movers), rule, shift)
            if table.players > 1 and not self._is_opposed:
                searcher = int(movers[1])
                figures = replace(self._summed(rule, searcher), is_flipped=movers != searcher)
                yield Aim(figures, rule, shift, is_paranoid=True)

    def faulty(self, sound: Aim) -> list[Aim]:
        """The mistaken aims that a program could have in place of this sound one."""
        aims = [*self._cooperating(sound.rule), _taking_the_worst(sound)]
        rewards = sound.figures.rewards
        if rewards is not None and rewards.any() and not sound.rule.is_inferred:
            without_rewards = replace(sound.figures, rewards=None)
            aims.append(sound._replace(figures=without_rewards, fault="no_rewards"))
        return aims

    def _cooperating(self, rule: BackupRule) -> Iterator[Aim]:
        table, backup = self._table, self._backup
        if table.players == 1:
            return
        for player in range(table.players):
            if backup and (self._is_opposed or (backup.holders == player).all()):
                aim = self._own_aim(backup, np.full_like(table.movers, player))
            elif backup and backup.counting.is_kept.any():
                continue  # what the kept nodes were worth to that player is not known
            else:
                aim = Aim(self._summed(rule, player), rule)
            yield aim._replace(fault="cooperate", player=player)

    def _own_aim(self, backup: Backup, choosers: Ids) -> Aim:
        """With the recorded figures, if each node is chosen for the good of its `choosers`."""
        table, rule = self._table, backup.rule
        is_flipped: Flags = backup.holders != choosers
        # Nobody chooses the root. It counts as chosen by the player before the first to move.
        is_flipped[ROOT] = backup.holders[ROOT] != (choosers[1] - 1) % table.players
        figures = replace(self._recorded(backup), is_flipped=is_flipped)
        if rule.rewards is not None and not rule.is_on_edges:
            figures.rewards = rule.rewards_by_node(table)[np.arange(table.count), choosers]
            figures.factors = rule.factors()
        return Aim(figures, rule, is_own=True)

    def _recorded(self, backup: Backup) -> Figures:
        """The program's figures, with those that it keeps on edges and did not record filled in."""
        table, counting = self._table, backup.counting
        if counting.omission and not counting.is_leaf_counted:
            return self._summed(backup.rule, backup.holders)
        visits = table.own_visits
        if counting.omission:  # only the root's are missing
            root_visits = table.iterations + 1 + counting.start[ROOT]
            visits = np.where(table.below_root, visits, root_visits)
        return Figures(
            table,
            self._sharing,
            visits,
            backup.sums,
            start_visits=counting.start,
            start_sums=backup.start,
            is_flipped=np.zeros(table.count, bool),
            total=self._total(backup.rule),
        )

    def _summed(self, rule: BackupRule, players: Ids | int) -> Figures:
        """What the paths and returns add up to, for one player or for each node's own."""
        table, slots = self._table, self._sharing.slots
        visits = table.running_sum(np.ones(len(table.nodes)), slots)
        sums = table.running_sum(rule.gains(table, players), slots)
        if self._backup:
            counting = self._backup.counting
            visits += counting.start[table.nodes].clip(0)
            # What a kept node was worth to another player than its holder is not known.
            sums[counting.is_kept[table.nodes]] = np.nan
        unknown = np.full(table.count, np.nan)
        return Figures(
            table,
            self._sharing,
            visits,
            sums,
            start_visits=unknown,
            start_sums=unknown,
            is_flipped=np.zeros(table.count, bool),
            total=self._total(rule),
        )

    def _total(self, rule: BackupRule) -> float:
        """What two opponents' values add up to, on the scale that this rule keeps them in."""
        total = self._table.total
        if total is None:
            total = 1.0 if self._table.header.value_range == "unit" else 0.0
        return rule.scale * total + 2 * rule.offset


def _taking_the_worst(sound: Aim) -> Aim:
    figures = replace(sound.figures, is_flipped=~sound.figures.is_flipped)
    if figures.rewards is not None:
        figures.rewards = -figures.rewards
    return sound._replace(figures=figures, fault="worst")
