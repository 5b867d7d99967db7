"""What each visit added to its node, and the ways in which that goes wrong."""

import numpy as np

from mcts.diagnosis.backups import Rule
from mcts.diagnosis.findings import Finding, Kind
from mcts.diagnosis.path_table import ROUNDING, PathTable
from mcts.diagnosis.visits import Counting
from mcts.traces.reading import Flags, Floats, Ids
from mcts.traces.trace_format import RANGES

MEANING = {
    "mover": "the player who moved into it",
    "to_play": "the player to move there",
    "first_player": "the first player",
}
# With rewards, a gain is made of several rounded figures.
REWARD_SLACK = 5


class Gains:
    """By row. `known` is NaN where a visit's own part of the sum cannot be told."""

    def __init__(
        self, table: PathTable, counting: Counting, sums: Floats, times: Floats | float = 1
    ) -> None:
        """`times` is what the recorded figures were multiplied by, to give `sums`."""
        self.table, self.counting, self.sums = table, counting, sums
        is_known = counting.is_regular.copy()
        is_known[table.first_rows[counting.sharing.slots][counting.start != 0]] = False
        self.known = np.where(is_known, table.increase(sums, counting.sharing.slots), np.nan)
        self.slack = times * (table.mean_slack + table.slack(table.own_sums))
        # The root's and outcomes' values steer nothing, and programs differ on whose they are.
        self.judged = is_known & table.below_root & ~table.is_outcome[table.nodes]
        # With extra turns or chance, nobody knows who is to move at a node that shows no move.
        shows_move = np.bincount(table.parents[1:][~table.is_outcome[1:]], minlength=table.count)
        is_irregular = table.trace.names_movers or table.replay is not None
        self._is_anyones = (shows_move == 0) & is_irregular

    def equal(self, values: Floats, slack: float = 1) -> Flags:
        return np.asarray(~(np.abs(self.known - values) > slack * self.slack))

    def are(self, rule: Rule, holders: Ids | int) -> Flags:
        slack = 1 if rule.rewards is None else REWARD_SLACK
        return self.equal(rule.gains(self.table, holders), slack)

    def are_anyones(self, rule: Rule) -> Flags:
        return np.asarray(np.any([self.are(rule, each) for each in range(self.table.players)], 0))

    def wrong(self, rule: Rule, holders: Ids) -> Flags:
        table, wrong = self.table, ~self.are(rule, holders)
        if self._is_anyones.any() and (holders == table.to_play(table.movers)).all():
            wrong &= ~(self._is_anyones[table.nodes] & self.are_anyones(rule))
        return wrong

    def settled(self, rule: Rule, holders: Ids) -> Ids:
        """With the player whose returns it gains at each node where that is not known."""
        table = self.table
        if not (self._is_anyones.any() and (holders == table.to_play(table.movers)).all()):
            return holders
        misses = [
            np.bincount(table.nodes, ~self.are(rule, player), table.count) - (holders == player) / 2
            for player in range(table.players)
        ]
        return np.where(self._is_anyones, np.argmin(misses, axis=0), holders).astype(np.int32)

    def fit(self, rule: Rule, holders: Ids) -> bool:
        return not (self.wrong(rule, holders) & self.judged).any()

    def finding(self, kind: Kind, rule: Rule, holders: Ids, fix: str) -> Finding:
        table = self.table
        row = int((self.wrong(rule, holders) & self.judged).argmax())
        node, whose = table.nodes[row], MEANING[table.header.viewpoint]
        message = (
            f"Expected {table.name(node)} to gain {rule.gains(table, holders)[row] + 0:.4g}, the "
            f"return of {whose} (player {holders[node]}), but it gained {self.known[row] + 0:.4g}. "
            f"{fix}"
        )
        return table.finding(kind, row, message)


def named_fault(gains: Gains, rule: Rule, viewpoints: list[Ids]) -> Finding | None:
    """A well-known mistake that explains every gain. The header's viewpoint comes first."""
    table, judged, meant = gains.table, gains.judged, viewpoints[0]
    if _flipped(gains, rule, meant)[gains.wrong(rule, meant) & judged].all():
        return sign_fault(gains, rule, meant)
    for holders in viewpoints:
        expected, wrong = rule.gains(table, holders), gains.wrong(rule, holders) & judged
        row = int(np.argmax(np.abs(expected) * wrong)) if expected[wrong].any() else wrong.argmax()
        residue, ratio = gains.known[row] - expected[row], gains.known[row] / (expected[row] or 1)
        kind: Kind = "value_mismatch"
        if gains.equal(np.maximum(expected, 0))[judged].all():
            fix = (
                "Only wins are added, so a draw counts as a loss. Add each return as it is, or "
                "count a draw as half a win."
            )
        elif residue < 0 and gains.equal(expected + residue, 2)[judged].all():
            kind = "visits_mismatch"
            fix = (
                f"Every visit falls short by {-residue:.4g}: take virtual loss back out of the "
                "value, not only out of the visits."
            )
        elif (np.abs(gains.sums - expected) <= gains.slack)[judged].all():
            fix = "Each result replaces the value sum: add it with +=."
        elif ratio >= 0 and gains.equal(ratio * expected, 2)[judged].all():
            fix = f"Every return is multiplied by {ratio + 0:.4g}: add it as it is."
        else:
            continue
        return gains.finding(kind, rule, holders, fix)
    return _negated(gains, rule, meant)


def plain_fault(gains: Gains, rule: Rule, holders: Ids) -> Finding:
    fix = (
        "Add each return to the value sum as it is. If moves pay rewards, record those too."
        if rule.rewards is None
        else "Going up, each move adds its own reward and discounts the rest: G = r + discount * G."
    )
    return gains.finding("value_mismatch", rule, holders, fix)


def _flipped(gains: Gains, rule: Rule, holders: Ids) -> Flags:
    if gains.table.players > 1:
        return gains.are_anyones(rule)
    return gains.equal(-rule.gains(gains.table, holders))


def sign_fault(gains: Gains, rule: Rule, meant: Ids) -> Finding:
    table, off = gains.table, gains.wrong(rule, meant)
    wrong = off & gains.judged
    # Only a return that differs between the players shows whose it was.
    is_decisive = ~gains.are(rule, (meant + 1) % table.players) | (table.players == 1)
    some_right = (gains.judged & ~off & is_decisive & (gains.known != 0)).any()
    starts, known = table.ends[:-1], np.where(gains.judged, gains.known, np.nan)
    spread = np.fmax.reduceat(known, starts) - np.fmin.reduceat(known, starts)
    is_long = (np.add.reduceat(gains.judged.astype(int), starts) > 1)[table.iterations] & wrong
    is_level = (spread[table.iterations] <= 2 * gains.slack)[is_long]
    one_value = is_level.sum() > len(is_level) / 2
    same_for_all = table.header.viewpoint == "first_player" or table.players == 1
    if (one_value and some_right) if same_for_all else (one_value or some_right):
        fix = (
            "One player's value goes to every node of the path. Give each node its own player's "
            "return, or flip the value at each change of player."
        )
        return gains.finding("sign_not_flipped", rule, meant, fix)
    fix = (
        "The values are the other player's. Flip the value once more, or once less, before the "
        "backup starts."
    )
    if table.players == 1:
        fix = "With one player, no value changes its sign on the way up."
    return gains.finding("sign_inverted", rule, meant, fix)


def _negated(gains: Gains, rule: Rule, holders: Ids) -> Finding | None:
    """Values from 0 to 1 that change their sign on the way up."""
    table = gains.table
    is_negated = np.any([gains.equal(-rule.gains(table, each)) for each in range(table.players)], 0)
    is_unit = table.players == 2 and table.returns.min() >= 0
    if not (is_unit and (is_negated | gains.are_anyones(rule))[gains.judged].all()):
        return None
    fix = "From 0 to 1, the opponent's value is 1 - v, not -v."
    means = gains.sums / np.maximum(table.own_visits, 1)
    outside = gains.judged & (means < -ROUNDING)
    if table.header.value_range != "unit" or not outside.any():
        return gains.finding("value_mismatch", rule, holders, fix)
    row, (low, high) = int(outside.argmax()), RANGES["unit"]
    message = (
        f"Expected a mean from {low:g} to {high:g} at {table.name(table.nodes[row])}, but found "
        f"{means[row]:.4g}. {fix}"
    )
    return table.finding("value_out_of_range", row, message)
