"""Checking a program's own visits and value sums against its paths and returns.

Each figure is compared with the node's previous one, so rounding does not pile up, and one
mistake is not reported again as others.
"""

import numpy as np

from mcts.traces.findings import Finding
from mcts.traces.path_table import DIGITS, ROUNDING, Flags, Floats, PathTable

FLOAT32_ERROR = 3e-7
MEANING = {
    "mover": "the player who moved into it",
    "to_play": "the player to move there",
    "first_player": "the first player",
}


def check_backups(table: PathTable) -> list[Finding]:
    counted = table.increase(table.own_visits)
    # Counts are exact until they outgrow the digits that were printed.
    slack = ROUNDING + table.slack(table.own_visits) * (table.own_visits >= 10**DIGITS)
    miscounted = np.abs(counted - 1) > slack
    found = [_miscount(table, counted, miscounted)] if miscounted.any() else []
    value = _Values(table, np.abs(counted - 1) <= slack).finding()
    if value and value["kind"] not in [finding["kind"] for finding in found]:
        found.append(value)
    return found


def check_returns(table: PathTable) -> list[Finding]:
    search = table.search
    outside = _outside(table, search.returns).any(axis=1)
    if not outside.any():
        return []
    iteration = int(outside.argmax())
    message = (
        f"Expected returns from {_range(table)}, as the header says, but found "
        f"{search.returns[iteration].tolist()}. Scale the results, or correct value_range; c only "
        "balances exploration against values of the size that it was chosen for."
    )
    return [table.finding("value_out_of_range", search.ends[iteration + 1] - 1, message)]


def _miscount(table: PathTable, counted: Floats, wrong: Flags) -> Finding:
    row = int(wrong.argmax())
    node, found, change = table.nodes[row], table.own_visits[row], counted[row]
    gained, expected = table.increase(table.own_sums), table.returns_of(table.holders)
    doubled = np.abs(np.abs(gained) - counted * np.abs(expected))[wrong] < counted[wrong] * ROUNDING
    if change < 1:
        fix = "Backpropagation skips it: " + (
            "loop while the node is not None, so that the root is counted too."
            if not table.below_root[row]
            else "update every node from the leaf, itself included, up to the root."
        )
    elif doubled.all():
        fix = (
            "It is counted more than once: add visits in one place only, such as the backup and "
            "not also selection or expansion."
        )
    else:
        fix = (
            "It has visits without a result: remove virtual loss in the backup, count a visit in "
            "one place only, and start new nodes at 0."
        )
    message = (
        f"Expected {found - change + 1:g} as the visits of {table.name(node)}, but found "
        f"{found:g}. {fix}"
    )
    return table.finding("visits_mismatch", row, message)


class _Values:
    """What each rightly counted visit added to its node, against what it should have."""

    def __init__(self, table: PathTable, usable: Flags) -> None:
        self.table, self.players = table, table.header.players
        self.gained = table.increase(table.own_sums)
        self.expected = table.returns_of(table.holders)
        self.slack = (
            table.mean_slack + table.slack(table.own_sums) + FLOAT32_ERROR * np.abs(table.own_sums)
        )
        others = np.zeros(len(usable), bool)
        for player in range(self.players):
            others |= self._gained(table.returns_of(player))
        trace = table.search.trace
        if table.header.viewpoint == "to_play" and (trace.names_movers and self.players > 1):
            # With extra turns, nobody knows who is to move at a node that never got children.
            usable = usable & ~(others & (np.array(trace.children)[table.nodes] == 0))
        self.wrong = usable & ~self._gained(self.expected)
        self.flipped = self.wrong & (others if self.players > 1 else self._gained(-self.expected))
        # A root's own value steers nothing, and programs differ on whose it is.
        self.judged = usable & table.below_root

    def _gained(self, values: Floats) -> Flags:
        return np.asarray(np.abs(self.gained - values) <= self.slack)

    def finding(self) -> Finding | None:
        table, wrong = self.table, self.wrong & self.judged
        if not wrong.any():
            return None
        row = int(wrong.argmax())
        if self.flipped[wrong].all():
            return self._sign(wrong)
        residue = (self.gained - self.expected)[row]
        if residue < 0 and self._gained(self.expected + residue)[self.judged].all():
            fix = (
                f"Every visit falls short by {-residue:g}: take virtual loss back out of the "
                f"value, not only out of the visits."
            )
            return table.finding("visits_mismatch", row, self._facts(row) + fix)
        with np.errstate(divide="ignore", invalid="ignore"):
            means = table.own_sums / table.own_visits
        outside = _outside(table, means) & self.judged
        if outside.any():
            row = int(outside.argmax())
            message = (
                f"Expected a mean from {_range(table)} at {table.name(table.nodes[row])}, "
                f"but found {means[row]:.4g}. "
                "Back up the returns as they are; from 0 to 1, the opponent's value is 1 - v, not "
                "-v."
            )
            return table.finding("value_out_of_range", row, message)
        fix = "Add each return to the value sum as it is, and record that sum, not the mean."
        return table.finding("value_mismatch", row, self._facts(row) + fix)

    def _sign(self, wrong: Flags) -> Finding:
        table = self.table
        # Only a return that differs between the players shows whose it was.
        decisive = (np.ptp(table.search.returns, axis=1) > 2 * ROUNDING)[table.iterations]
        some_right = (decisive & self.judged & ~self.wrong).any()
        starts = table.search.ends[:-1]
        spread = np.fmax.reduceat(self.gained, starts) - np.fmin.reduceat(self.gained, starts)
        one_value = (spread[table.iterations] <= 2 * self.slack)[wrong].mean() > 0.5
        # Once the mistake is certain, a wrong root is early evidence of it too.
        row = int((self.flipped if self.flipped[~table.below_root].any() else wrong).argmax())
        same_for_all = table.header.viewpoint == "first_player" or self.players == 1
        if (one_value and some_right) if same_for_all else (one_value or some_right):
            fix = (
                "One player's value goes to every node of the path. Give each node its own "
                "player's return, or flip the value at each change of player."
            )
            return table.finding("sign_not_flipped", row, self._facts(row) + fix)
        fix = (
            "The values are the other player's. Flip the value once more, or once less, before "
            "the backup starts; or correct viewpoint in the header."
        )
        return table.finding("sign_inverted", row, self._facts(row) + fix)

    def _facts(self, row: int) -> str:
        table = self.table
        whose = MEANING[table.header.viewpoint]
        if table.header.viewpoint == "mover" and not table.below_root[row]:
            whose = "the player who is not to move"
        return (
            f"Expected {table.name(table.nodes[row])} to gain {self.expected[row]:.4g}, "
            f"the return of "
            f"{whose} (player {table.holders[row]}), but it "
            f"gained {self.gained[row]:.4g}. "
        )


def _outside(table: PathTable, values: Floats) -> Flags:
    low, high = (-np.inf, np.inf) if table.header.value_range == "any" else table.search.bounds
    return np.asarray((values < low - ROUNDING) | (values > high + ROUNDING))


def _range(table: PathTable) -> str:
    return "{:g} to {:g}".format(*table.search.bounds)
