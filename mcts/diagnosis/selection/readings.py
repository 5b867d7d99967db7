"""Whose values a program may be maximising, rightly or wrongly."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from mcts.diagnosis.backups import PLAIN, Rule, stated_rules
from mcts.diagnosis.path_table import PathTable
from mcts.diagnosis.selection.scores import Figures
from mcts.diagnosis.sharing import Sharing
from mcts.diagnosis.values import Backup
from mcts.diagnosis.visits import Counting
from mcts.search.tree import ROOT
from mcts.traces.reading import Flags, Ids

SMALLEST_BOARD, ENOUGH_ENDINGS = 9, 3


class Aim(NamedTuple):
    """`shift` is added to the movers' numbers. Under `cooperate`, all choose for `player`."""

    figures: Figures
    rule: Rule
    shift: int = 0
    fault: Literal["", "cooperate", "worst", "no_rewards"] = ""
    player: int = 0
    is_paranoid: bool = False
    is_own: bool = False  # the figures are the program's


class Aims:
    """From the program's own figures if there is a `backup`, else from its paths and returns."""

    def __init__(
        self, table: PathTable, sharing: Sharing, counting: Counting | None, backup: Backup | None
    ) -> None:
        self.table, self._sharing, self._counting, self._backup = table, sharing, counting, backup
        self._is_opposed = table.total is not None
        self.shifts = possible_shifts(table)

    def sound(self) -> Iterator[Aim]:
        table, backup = self.table, self._backup
        for shift in self.shifts:
            movers = (table.movers + shift) % table.players
            is_fixed = backup is not None and np.ptp(backup.holders) == 0
            if backup and (table.players <= 2 or is_fixed or (backup.holders == movers)[1:].all()):
                is_paranoid = table.players > 1 and is_fixed and not self._is_opposed
                yield self._own(backup, movers)._replace(shift=shift, is_paranoid=is_paranoid)
            if backup and (self._is_opposed or (backup.holders == movers)[1:].all()):
                continue
            for rule in self._rules():
                yield Aim(self._summed(rule, movers), rule, shift)
                if table.players > 1 and not self._is_opposed and not backup:
                    first = int(movers[1])
                    figures = replace(self._summed(rule, first), is_flipped=movers != first)
                    yield Aim(figures, rule, shift, is_paranoid=True)

    def faulty(self, first: Aim) -> Iterator[Aim]:
        table, backup = self.table, self._backup
        for player in range(table.players if table.players > 1 else 0):
            if backup and (self._is_opposed or (backup.holders == player).all()):
                aim = self._own(backup, np.full_like(table.movers, player))
            elif self._counting and self._counting.is_kept.any():
                continue  # what the kept nodes were worth to that player is not known
            else:
                aim = Aim(self._summed(first.rule, player), first.rule)
            yield aim._replace(fault="cooperate", player=player)
        figures, rewards = first.figures, first.figures.rewards
        worst = replace(figures, is_flipped=~figures.is_flipped)
        worst.rewards = None if rewards is None else -rewards
        yield first._replace(figures=worst, fault="worst")
        if rewards is not None and rewards.any() and not first.rule.is_inferred:
            yield first._replace(figures=replace(figures, rewards=None), fault="no_rewards")

    def _rules(self) -> list[Rule]:
        if self._backup:
            return [replace(self._backup.rule, is_on_edges=True)]
        return [*(rule for rule in stated_rules(self.table) if rule.is_on_edges), PLAIN]

    def _own(self, backup: Backup, choosers: Ids) -> Aim:
        table, rule, counting = self.table, backup.rule, self._counting
        assert counting is not None
        starts = np.stack([counting.start, backup.start])
        visits, sums = table.own_visits, backup.sums
        if counting.omission and counting.is_leaf_counted:
            visits = np.where(table.below_root, visits, table.iterations + 1 + starts[0, ROOT])
        elif counting.omission:  # the edges' own figures were not recorded
            summed = self._summed(rule, backup.holders)
            visits, sums, starts = summed.visits, summed.sums, summed.starts
        is_flipped: Flags = backup.holders != choosers
        is_flipped[ROOT] = backup.holders[ROOT] != (choosers[1] - 1) % table.players
        figures = Figures(table, self._sharing, visits, sums, starts, is_flipped, self._total(rule))
        if rule.rewards is not None and not rule.is_on_edges:
            figures.rewards = rule.rewards_by_node(table)[np.arange(table.count), choosers]
            figures.factors = rule.factors()
        return Aim(figures, rule, is_own=True)

    def _summed(self, rule: Rule, players: Ids | int) -> Figures:
        table, slots = self.table, self._sharing.slots
        visits = table.running_sum(np.ones(len(table.nodes)), slots)
        sums = table.running_sum(rule.gains(table, players), slots)
        starts, is_flipped = np.full((2, table.count), np.nan), np.zeros(table.count, bool)
        if self._counting:  # what a kept node was worth to another player is not known
            sums[self._counting.is_kept[table.nodes]] = np.nan
            visits += self._counting.start[table.nodes].clip(0)
        return Figures(table, self._sharing, visits, sums, starts, is_flipped, self._total(rule))

    def _total(self, rule: Rule) -> float:
        total = self.table.total
        total = float(self.table.header.value_range == "unit") if total is None else total
        return rule.scale * total + 2 * rule.shift


def possible_shifts(table: PathTable) -> list[int]:
    """Without movers, a search for the second player looks just like one with inverted values."""
    if table.players == 1 or table.trace.names_movers:
        return [0]
    if table.replay:  # from a later position, the trace may call the player to move 0
        is_known = int(table.replay.turns[ROOT]) == 0
    else:
        is_known = _is_empty_board(table) or _last_movers_win(table)
    return [0] if is_known else list(range(table.players))


def _is_empty_board(table: PathTable) -> bool:
    """Whether the root's moves are all the cells of a square, each of which is played once."""
    labels = table.trace.labels
    cells = [labels[node] for node in np.flatnonzero(table.parents == ROOT).tolist()]
    side = math.isqrt(len(cells))
    if len(cells) < SMALLEST_BOARD or side * side != len(cells) or set(labels[1:]) != set(cells):
        return False
    inner = np.flatnonzero(table.parents > ROOT)[:1000].tolist()
    if any(labels[node] == labels[table.parents[node]] for node in inner):
        return False
    if all(cell.isdecimal() and len(cell) < 6 for cell in cells):
        numbers = sorted(map(int, cells))
        return numbers[0] <= 1 and numbers[-1] - numbers[0] == len(cells) - 1
    parts = [re.findall(r"\d+|[^\W\d]+", cell) for cell in cells]
    counts = [len(set(each)) for each in zip(*parts, strict=False)]
    return [count for count in counts if count > 1] == [side, side]


def _last_movers_win(table: PathTable) -> bool:
    """Whether every finished position was won by its mover, as it is in most games."""
    is_end = table.is_steady & ((table.ended == 1) | (table.evaluations > 2)) & (table.ended != 0)
    returns = table.first_returns[is_end]
    own = returns[np.arange(len(returns)), table.movers[is_end]]
    is_decisive = np.ptp(returns, 1) > 0
    return bool(is_decisive.sum() >= ENOUGH_ENDINGS and (own == returns.max(1))[is_decisive].all())
