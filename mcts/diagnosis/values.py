"""Whose value a program's nodes hold, and by which rule it reaches them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from mcts.diagnosis.backups import PLAIN, RESCALED, Rule, inferred_rules, stated_rules
from mcts.diagnosis.findings import VALUES, Finding, Notes
from mcts.diagnosis.path_table import ROUNDING, PathTable
from mcts.diagnosis.value_faults import Gains, named_fault, plain_fault, sign_fault
from mcts.diagnosis.visits import Counting
from mcts.traces.reading import Floats, Ids


@dataclass
class Backup:
    """A rule and a viewpoint that explain a trace's value sums.

    viewpoint   by node: whose value it holds, by the pattern that fits
    holders     the same, with what the gains show where the pattern leaves that open
    sums        by row: the program's value sum
    start       by node: its sum before the trace began
    doubt       what to say if selection takes these for the values that the header names
    """

    rule: Rule
    viewpoint: Ids
    holders: Ids
    sums: Floats
    start: Floats
    doubt: Finding | None


def holders_by(viewpoint: str, table: PathTable, movers: Ids) -> Ids:
    if viewpoint == "to_play":
        return table.to_play(movers)
    return movers if viewpoint == "mover" else np.zeros_like(movers)


def fit_values(table: PathTable, counting: Counting, notes: Notes) -> Backup | None:
    """None if the sums are faulty, or follow a rule that the trace does not show."""
    gains, stated = Gains(table, counting, table.own_sums), list(stated_rules(table))
    meant = holders_by(table.header.viewpoint, table, table.movers)
    rules = [*stated, PLAIN, *RESCALED]
    found = _first_fit(gains, rules, meant)
    if not found and table.has_stats:
        means = Gains(table, counting, table.own_sums * table.own_visits, table.own_visits)
        if found := _first_fit(means, rules, meant):
            gains = means
            notes.convention("The second figure in stats is the mean, not the sum.")
    fault = None
    if not found and not _turns_are_irregular(gains):
        fault = named_fault(gains, rules[0], list(_viewpoints(table, meant)))
        found = None if fault else _inferred_fit(gains, stated, meant)
    if found and stated and found[0].rewards is None:
        fault = _rewards_left_out(gains, stated[0], found[1], notes)
    if found and not fault:
        return _described(gains, *found, meant, notes)
    if not fault and _turns_are_irregular(gains):
        notes.unchecked(VALUES, "The players do not seem to take turns.", "movers")
    elif not fault and _may_have_rewards(table):
        notes.unchecked(VALUES, "The moves seem to pay rewards that vary.", "rewards")
    else:
        closest = max(stated or [PLAIN], key=lambda rule: gains.are(rule, meant).sum())
        notes.checked(VALUES, fault or plain_fault(gains, closest, meant))
    return None


def _viewpoints(table: PathTable, meant: Ids) -> Iterator[Ids]:
    """The header's first. Without movers, the next player's may also be a later start's mover."""
    yield meant
    if table.players > 1:
        yield from ((table.movers + shift) % table.players for shift in range(table.players))
        yield table.to_play(table.movers)
        yield from (np.full_like(meant, player) for player in range(table.players))


def _first_fit(gains: Gains, rules: list[Rule], meant: Ids) -> tuple[Rule, Ids] | None:
    for rule in rules:
        for holders in _viewpoints(gains.table, meant):
            if gains.fit(rule, holders):
                return rule, holders
    return None


def _inferred_fit(gains: Gains, stated: list[Rule], meant: Ids) -> tuple[Rule, Ids] | None:
    """Where the trace has rewards, only the discount is inferred."""
    table = gains.table
    for holders in _viewpoints(table, meant):
        for rule in inferred_rules(table, gains.known, holders):
            told = [replace(each, discount=rule.discount) for each in stated]
            for each in told if table.trace.rewards else [*told, rule]:
                if gains.fit(each, holders):
                    return each, holders
    return None


def _turns_are_irregular(gains: Gains) -> bool:
    """Whether siblings always hold one player's return, though not in turn."""
    table = gains.table
    if table.trace.names_movers or table.replay or table.players == 1:
        return False
    parents = table.parents[table.nodes]
    strays = [gains.judged & ~gains.are(PLAIN, player) for player in range(table.players)]
    counts = [np.bincount(parents[rows], minlength=table.count) for rows in strays]
    return not np.min(counts, axis=0).any()


def _may_have_rewards(table: PathTable) -> bool:
    """Two players' rewards can be inferred; one player's may vary, and more players' are hidden."""
    is_open = table.players == 1 or (table.header.value_range == "any" and table.total is None)
    return is_open and not table.trace.rewards


def _rewards_left_out(gains: Gains, stated: Rule, holders: Ids, notes: Notes) -> Finding | None:
    """Returns that span the whole game have the rewards in them. At its end they are just those."""
    table, rewards = gains.table, stated.rewards
    if rewards is None or not rewards.any():
        notes.convention("Nothing is discounted, though the header has a discount.")
        return None
    paid = np.add.reduceat(rewards, table.ends[:-1]).any(axis=1)
    ends = (table.ended[table.leaves] == 1) & paid
    if (ends.any() and not table.returns[ends].any()) or not table.returns.any():
        fix = "The moves' rewards are left out: going up, add each one to the return."
        return gains.finding("value_mismatch", stated, holders, fix)
    notes.convention("Nodes gain just the returns, so these are taken to include the rewards.")
    return None


def _described(gains: Gains, rule: Rule, holders: Ids, meant: Ids, notes: Notes) -> Backup:
    table, counting = gains.table, gains.counting
    notes.checked(VALUES)
    notes.report["backup"] = str(rule)
    if rule.is_inferred and (np.abs(rule.gains(table, 0) - table.returns_of(0)) > ROUNDING).any():
        notes.convention("Moves pay rewards or are discounted, as inferred from the value sums.")
        notes.unchecked("Rewards", "They were inferred, so any steady error is in them.", "rewards")
    elif rule.rewards is not None and rule.discount != (table.header.discount or 1):
        notes.convention(f"The discount is {rule.discount:g}.")
    if rule.rewards is not None and not rule.is_on_edges:
        notes.convention("A node holds the value of its position, without the move into it.")
    if rule in RESCALED:
        notes.convention(f"Returns are brought to another scale: {rule}.")
    firsts, settled = table.first_rows[counting.sharing.slots], gains.settled(rule, holders)
    start = np.nan_to_num((gains.sums - rule.gains(table, settled))[firsts]) * (counting.start > 0)
    doubt = None if holders is meant else sign_fault(gains, rule, meant)
    return Backup(rule, holders, settled, gains.sums, start, doubt)
