"""Finding a backup rule, and a holder for each node, that explain a trace's value sums.

Any consistent holders are accepted here, even if the header names others. They are a mistake only
if selection does not allow for them, which is checked later.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from mcts.diagnosis.findings import Finding
from mcts.diagnosis.notes import REWARDS, VALUES, Notes
from mcts.diagnosis.path_table import PathTable
from mcts.diagnosis.rounding import ROUNDING
from mcts.diagnosis.values.backup_rules import PLAIN, RESCALED, BackupRule, stated_rules
from mcts.diagnosis.values.faults import Cause, named_fault, sign_fault, unnamed_fault, wrong_gain
from mcts.diagnosis.values.gains import Gains
from mcts.diagnosis.values.inference import inferred_rules
from mcts.diagnosis.viewpoints import possible_holders, stated_holders
from mcts.diagnosis.visits.fitting import Counting
from mcts.traces.workings import Floats, Ids
from mcts_messages import Message


@dataclass
class Backup:
    """How a program keeps its figures.

    counting     how it counts visits
    rule         how it turns returns into gains
    viewpoint    by node: its holder, by the pattern that fits
    holders      the same, but as the gains show it where the pattern has to guess whose turn it is
    sums         by row: the program's value sum
    start        by node: its sum before the trace began
    sign_fault   if the holders are not the header's: what to say should selection go wrong
    """

    counting: Counting
    rule: BackupRule
    viewpoint: Ids
    holders: Ids
    sums: Floats
    start: Floats
    sign_fault: Finding | None


class _Fit(NamedTuple):
    gains: Gains
    rule: BackupRule
    holders: Ids


def fit_values(table: PathTable, counting: Counting, notes: Notes) -> Backup | None:
    """None if the sums are faulty, or follow a rule that the trace does not show."""
    gains, stated = Gains(table, counting), list(stated_rules(table))
    rules = [*stated, PLAIN, *RESCALED]
    if fit := _first_fit(gains, rules):
        return _accepted(fit, stated, notes)
    if table.has_stats and (fit := _first_fit(Gains(table, counting, are_means=True), rules)):
        notes.convention(Message("diagnosis.values.means"))
        return _accepted(fit, stated, notes)
    if _turns_are_irregular(gains):
        notes.unchecked(VALUES, Message("diagnosis.values.irregular_turns"), "movers")
        return None
    # Inferred rewards can explain a steady mistake away, so the known mistakes are tried first.
    if fault := named_fault(gains, rules[0]):
        notes.checked(VALUES, fault)
        return None
    if fit := _inferred_fit(gains, stated):
        return _accepted(fit, stated, notes)
    _note_misfit(gains, stated, notes)
    return None


def _first_fit(gains: Gains, rules: list[BackupRule]) -> _Fit | None:
    for rule in rules:
        for holders in possible_holders(gains.table):
            if gains.fit(rule, holders):
                return _Fit(gains, rule, holders)
    return None


def _inferred_fit(gains: Gains, stated: list[BackupRule]) -> _Fit | None:
    """Where the trace has rewards, only the discount is inferred."""
    table = gains.table
    for holders in possible_holders(table):
        for inferred in inferred_rules(table, gains.known, holders):
            rules = [replace(rule, discount=inferred.discount) for rule in stated]
            if not table.trace.rewards:
                rules.append(inferred)
            for rule in rules:
                if gains.fit(rule, holders):
                    return _Fit(gains, rule, holders)
    return None


def _turns_are_irregular(gains: Gains) -> bool:
    """Whether siblings always gain one player's return, as in a game with extra turns.

    That is possible only where we had to assume that the players alternate.
    """
    table = gains.table
    if table.trace.names_movers or table.replay or table.players == 1:
        return False
    parents = table.parents[table.nodes]
    may_be_to_play = np.ones((table.players, table.count), bool)
    for player in range(table.players):
        is_anothers = gains.is_judged & ~gains.follow(PLAIN, player)
        may_be_to_play[player, parents[is_anothers]] = False
    return bool(may_be_to_play.any(axis=0).all())


def _note_misfit(gains: Gains, stated: list[BackupRule], notes: Notes) -> None:
    if _may_hide_rewards(gains.table):
        notes.unchecked(VALUES, Message("diagnosis.values.hidden_rewards"), "rewards")
        return
    meant = stated_holders(gains.table)
    closest = max(stated, key=lambda rule: gains.follow(rule, meant).sum(), default=PLAIN)
    notes.checked(VALUES, unnamed_fault(gains, closest))


def _may_hide_rewards(table: PathTable) -> bool:
    """Whether the trace may have rewards that cannot be inferred.

    One player's may vary by chance. With several players, inferring needs a constant total.
    """
    if table.trace.rewards:
        return False
    return table.players == 1 or (table.header.value_range == "any" and table.total is None)


def _accepted(fit: _Fit, stated: list[BackupRule], notes: Notes) -> Backup | None:
    """None if the rule fits only because the program leaves out the rewards that it recorded."""
    gains, rule, holders = fit
    if stated and rule.rewards is None:
        if _loses_rewards(gains.table, stated[0]):
            cause = Cause(Message("diagnosis.values.rewards_lost"))
            notes.checked(VALUES, wrong_gain(gains, stated[0], holders, cause))
            return None
        notes.convention(_why_plain_returns(stated[0]))
    notes.checked(VALUES)
    _describe(gains.table, rule, notes)
    return _backup_of(fit)


def _loses_rewards(table: PathTable, stated: BackupRule) -> bool:
    """Whether the returns cannot have the rewards in them.

    Adding just the returns is sound if those span the whole game. But then a finished game whose
    moves paid something would not always return 0.
    """
    assert stated.rewards is not None
    if not stated.rewards.any():
        return False
    was_paid = np.add.reduceat(stated.rewards, table.root_rows).any(axis=1)
    is_paid_end = was_paid & table.is_known_end[table.leaves]
    telling_returns = table.returns[is_paid_end] if is_paid_end.any() else table.returns
    return not telling_returns.any()


def _why_plain_returns(stated: BackupRule) -> str:
    """What to report of a program that adds just the returns, where this rule was expected."""
    if stated.rewards is not None and stated.rewards.any():
        return Message("diagnosis.values.rewards_in_returns")
    return Message("diagnosis.values.undiscounted")


def _describe(table: PathTable, rule: BackupRule, notes: Notes) -> None:
    notes.report["backup"] = str(rule)
    if rule in RESCALED:
        notes.convention(Message("diagnosis.values.rescaled", rule=str(rule)))
    if rule.rewards is None:
        return
    if rule.is_inferred and _changes_returns(table, rule):
        notes.convention(Message("diagnosis.values.inferred"))
        notes.unchecked(REWARDS, Message("diagnosis.values.inferred_unchecked"), "rewards")
    elif rule.discount != (table.header.discount or 1):
        notes.convention(Message("diagnosis.values.discount", discount=f"{rule.discount:g}"))
    if not rule.is_on_edges:
        notes.convention(Message("diagnosis.values.of_position"))


def _changes_returns(table: PathTable, rule: BackupRule) -> bool:
    return bool((np.abs(rule.gains(table, 0) - table.returns_of(0)) > ROUNDING).any())


def _backup_of(fit: _Fit) -> Backup:
    gains, rule, viewpoint = fit
    table, counting = gains.table, gains.counting
    holders = gains.settled(rule, viewpoint)
    sums_before = gains.sums - rule.gains(table, holders)
    first_sums = np.nan_to_num(sums_before[table.first_rows[counting.sharing.slots]])
    start = np.where(counting.start > 0, first_sums, 0)
    is_as_stated = np.array_equal(viewpoint, stated_holders(table))
    fault = None if is_as_stated else sign_fault(gains, rule)
    return Backup(counting, rule, viewpoint, holders, gains.sums, start, fault)
