"""Findings about value sums: the well-known mistakes, and what to say of any other."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from mcts.diagnosis.findings import Finding, Kind, four_digits
from mcts.diagnosis.results import mean_out_of_range
from mcts.diagnosis.rounding import ROUNDING
from mcts.diagnosis.values.backup_rules import BackupRule
from mcts.diagnosis.values.gains import Gains
from mcts.diagnosis.viewpoints import HOLDER_NAMES, possible_holders, stated_holders
from mcts.traces.workings import Flags, Floats, Ids
from mcts_messages import Message

ANOTHER_HOLDER = Message("diagnosis.values.another_holder")


class Cause(NamedTuple):
    advice: str
    kind: Kind = "value_mismatch"


def wrong_gain(gains: Gains, rule: BackupRule, holders: Ids, cause: Cause) -> Finding:
    """A finding at the first row that does not follow the rule."""
    table = gains.table
    row = int(gains.mistakes(rule, holders).argmax())
    node = table.nodes[row]
    is_as_stated = holders[node] == stated_holders(table)[node]
    message = Message(
        "diagnosis.values.wrong_gain",
        node=table.name(node),
        expected=four_digits(rule.gains(table, holders)[row]),
        holder=HOLDER_NAMES[table.header.viewpoint] if is_as_stated else ANOTHER_HOLDER,
        player=holders[node],
        found=four_digits(gains.known[row]),
        advice=cause.advice,
    )
    return table.finding(cause.kind, row, message)


def named_fault(gains: Gains, rule: BackupRule) -> Finding | None:
    """The finding for a well-known mistake, if one explains every gain."""
    meant = stated_holders(gains.table)
    if cause := _skips_a_player(gains, rule, meant):
        return wrong_gain(gains, rule, meant, cause)
    if _has_wrong_sign(gains, rule, meant)[gains.mistakes(rule, meant)].all():
        return sign_fault(gains, rule)
    for holders in possible_holders(gains.table):
        expected = rule.gains(gains.table, holders)
        row = _clearest_row(expected, gains.mistakes(rule, holders))
        for mistake in MISTAKES:
            if cause := mistake(gains, expected, row):
                return wrong_gain(gains, rule, holders, cause)
    return _negated_unit_values(gains, rule)


def unnamed_fault(gains: Gains, rule: BackupRule) -> Finding:
    if rule.rewards is None:
        advice = Message("diagnosis.values.add_as_it_is")
    else:
        advice = Message("diagnosis.values.add_rewards")
    return wrong_gain(gains, rule, stated_holders(gains.table), Cause(advice))


# Mistakes in how much is added. Each gets the gains that were `expected`, by row, and one wrong
# `row` by which to measure the mistake. It gives its cause if it explains every judged row.


def _clearest_row(expected: Floats, is_wrong: Flags) -> int:
    """The wrong row that should have gained the most, since rounding matters least there."""
    return int(np.where(is_wrong, np.abs(expected), -1).argmax())


def _adds_only_wins(gains: Gains, expected: Floats, row: int) -> Cause | None:
    if not gains.all_equal(np.maximum(expected, 0)):
        return None
    return Cause(Message("diagnosis.values.only_wins"))


def _keeps_virtual_loss(gains: Gains, expected: Floats, row: int) -> Cause | None:
    shortfall = expected[row] - gains.known[row]
    if shortfall > 0 and gains.all_equal(expected - shortfall, slack=2):
        advice = Message("diagnosis.values.virtual_loss", amount=four_digits(shortfall))
        return Cause(advice, "visits_mismatch")
    return None


def _overwrites_sum(gains: Gains, expected: Floats, row: int) -> Cause | None:
    is_last_result = np.abs(gains.sums - expected) <= gains.slack
    if not is_last_result[gains.is_judged].all():
        return None
    return Cause(Message("diagnosis.values.overwritten"))


def _multiplies_returns(gains: Gains, expected: Floats, row: int) -> Cause | None:
    factor = gains.known[row] / (expected[row] or 1)
    if factor >= 0 and gains.all_equal(factor * expected, slack=2):
        return Cause(Message("diagnosis.values.multiplied", factor=four_digits(factor)))
    return None


MISTAKES: tuple[Callable[[Gains, Floats, int], Cause | None], ...] = (
    _adds_only_wins,
    _keeps_virtual_loss,
    _overwrites_sum,
    _multiplies_returns,
)


# Mistakes in whose value is added.


def _skips_a_player(gains: Gains, rule: BackupRule, holders: Ids) -> Cause | None:
    """With returns of 0 and 1, gaining nothing would pass for gaining another player's return."""
    by_row = holders[gains.table.nodes]
    wronged = np.unique(by_row[gains.mistakes(rule, holders)])
    if len(wronged) != 1:
        return None
    is_wronged = by_row == wronged[0]
    gains_something = gains.is_judged & ~gains.equal(np.zeros(len(by_row)))
    if gains_something[is_wronged].any() or not gains_something.any():
        return None
    return Cause(Message("diagnosis.values.player_skipped", player=wronged[0]))


def _has_wrong_sign(gains: Gains, rule: BackupRule, holders: Ids) -> Flags:
    """By row: whether a wrong gain would be right for another player, or negated if alone."""
    if gains.table.players > 1:
        return gains.follow_for_anyone(rule)
    return gains.equal(-rule.gains(gains.table, holders))


def sign_fault(gains: Gains, rule: BackupRule) -> Finding:
    """For gains that are another player's than the header says, at some nodes or at all."""
    meant = stated_holders(gains.table)
    if _is_never_flipped(gains, rule, meant):
        cause = Cause(Message("diagnosis.values.not_flipped"), "sign_not_flipped")
    elif gains.table.players == 1:
        cause = Cause(Message("diagnosis.values.flipped_alone"), "sign_inverted")
    else:
        cause = Cause(Message("diagnosis.values.inverted"), "sign_inverted")
    return wrong_gain(gains, rule, meant, cause)


def _is_never_flipped(gains: Gains, rule: BackupRule, meant: Ids) -> bool:
    """Whether a flip is missing. The other possibility is that every value is inverted."""
    table, is_wrong = gains.table, gains.mistakes(rule, meant)
    # Only a return that differs between the players shows whose it was.
    is_telling = gains.is_judged & (gains.known != 0)
    if table.players > 1:
        is_telling &= ~gains.follow(rule, (meant + 1) % table.players)
    some_are_right = bool((is_telling & ~is_wrong).any())
    paths_gain_alike = _paths_gain_alike(gains, is_wrong)
    if table.header.viewpoint == "first_player" or table.players == 1:
        return paths_gain_alike and some_are_right  # here a path's nodes should gain alike
    return paths_gain_alike or some_are_right


def _paths_gain_alike(gains: Gains, is_wrong: Flags) -> bool:
    """Whether most wrong rows are on a path whose nodes all gain the same.

    A path with only one judged node says nothing of that, and is left out.
    """
    table, starts = gains.table, gains.table.root_rows
    judged_gains = np.where(gains.is_judged, gains.known, np.nan)
    spreads = np.fmax.reduceat(judged_gains, starts) - np.fmin.reduceat(judged_gains, starts)
    is_alike = spreads[table.iterations] <= 2 * gains.slack
    judged_nodes = np.bincount(table.iterations[gains.is_judged], minlength=len(starts))
    is_counted = is_wrong & (judged_nodes > 1)[table.iterations]
    return bool(is_alike[is_counted].sum() > is_counted.sum() / 2)


def _negated_unit_values(gains: Gains, rule: BackupRule) -> Finding | None:
    """For returns from 0 to 1 that are negated on the way up, as if they ran from -1 to 1."""
    table = gains.table
    if table.players != 2 or table.returns.min() < 0:
        return None
    is_negated = gains.equal(-rule.gains(table, 0)) | gains.equal(-rule.gains(table, 1))
    if not (is_negated | gains.follow_for_anyone(rule))[gains.is_judged].all():
        return None
    advice = Message("diagnosis.values.negated_unit")
    means = gains.sums / np.maximum(table.own_visits, 1)
    is_negative = gains.is_judged & (means < -ROUNDING)
    if table.header.value_range != "unit" or not is_negative.any():
        return wrong_gain(gains, rule, stated_holders(table), Cause(advice))
    row = int(is_negative.argmax())
    message = mean_out_of_range("unit", table.name(table.nodes[row]), means[row], advice)
    return table.finding("value_out_of_range", row, message)
