"""Checking a program's own visits and value sums against its paths and returns.

Each figure is compared with the node's previous one, so rounding does not pile up, and one
mistake is not reported again as others.
"""

import numpy as np

from mcts.traces.entries import ROUNDING, Entries, Finding, Flags, Floats

FLOAT32_ERROR = 3e-7
MEANING = {
    "mover": "the player who moved into it",
    "to_play": "the player to move there",
    "first_player": "the first player",
}


def check_backups(entries: Entries) -> list[Finding]:
    counted = entries.increase(entries.own_visits)
    miscounted = np.abs(counted - 1) > ROUNDING
    found = [_miscount(entries, counted, miscounted)] if miscounted.any() else []
    value = _Values(entries, np.abs(counted - 1) <= ROUNDING).finding()
    if value and value["kind"] not in [finding["kind"] for finding in found]:
        found.append(value)
    return found


def check_returns(entries: Entries) -> list[Finding]:
    search = entries.search
    outside = _outside(entries, search.returns).any(axis=1)
    if not outside.any():
        return []
    row = int(outside.argmax())
    message = (
        f"Expected returns from {_range(entries)}, as the header says, but found "
        f"{search.returns[row].tolist()}. Scale the results, or correct value_range; c only "
        "balances exploration against values of the size that it was chosen for."
    )
    return [entries.finding("value_out_of_range", search.ends[row + 1] - 1, message)]


def _miscount(entries: Entries, counted: Floats, wrong: Flags) -> Finding:
    entry = int(wrong.argmax())
    node, found, change = entries.nodes[entry], entries.own_visits[entry], counted[entry]
    gained, expected = entries.increase(entries.own_sums), entries.returns_of(entries.holders)
    doubled = np.abs(np.abs(gained) - counted * np.abs(expected))[wrong] < counted[wrong] * ROUNDING
    if change < 1:
        fix = "Backpropagation skips it: " + (
            "loop while the node is not None, so that the root is counted too."
            if not entries.below_root[entry]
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
        f"Expected {found - change + 1:g} as the visits of {entries.name(node)}, but found "
        f"{found:g}. {fix}"
    )
    return entries.finding("visits_mismatch", entry, message)


class _Values:
    """What each rightly counted visit added to its node, against what it should have."""

    def __init__(self, entries: Entries, usable: Flags) -> None:
        self.entries, self.players = entries, entries.header.players
        self.gained = entries.increase(entries.own_sums)
        self.expected = entries.returns_of(entries.holders)
        self.slack = ROUNDING + FLOAT32_ERROR * np.abs(entries.own_sums)
        others = np.zeros(len(usable), bool)
        for player in range(self.players):
            others |= self._gained(entries.returns_of(player))
        trace = entries.search.trace
        if entries.header.viewpoint == "to_play" and (trace.names_movers and self.players > 1):
            # With extra turns, nobody knows who is to move at a node that never got children.
            usable = usable & ~(others & (np.array(trace.children)[entries.nodes] == 0))
        self.wrong = usable & ~self._gained(self.expected)
        self.flipped = self.wrong & (others if self.players > 1 else self._gained(-self.expected))
        # A root's own value steers nothing, and programs differ on whose it is.
        self.judged = usable & entries.below_root

    def _gained(self, values: Floats) -> Flags:
        return np.asarray(np.abs(self.gained - values) <= self.slack)

    def finding(self) -> Finding | None:
        entries, wrong = self.entries, self.wrong & self.judged
        if not wrong.any():
            return None
        entry = int(wrong.argmax())
        if self.flipped[wrong].all():
            return self._sign(wrong)
        residue = (self.gained - self.expected)[entry]
        if residue < 0 and self._gained(self.expected + residue)[self.judged].all():
            fix = (
                f"Every visit falls short by {-residue:g}: take virtual loss back out of the "
                f"value, not only out of the visits."
            )
            return entries.finding("visits_mismatch", entry, self._facts(entry) + fix)
        with np.errstate(divide="ignore", invalid="ignore"):
            means = entries.own_sums / entries.own_visits
        outside = _outside(entries, means) & self.judged
        if outside.any():
            entry = int(outside.argmax())
            message = (
                f"Expected a mean from {_range(entries)} at {entries.name(entries.nodes[entry])}, "
                f"but found {means[entry]:.4g}. "
                "Back up the returns as they are; from 0 to 1, the opponent's value is 1 - v, not "
                "-v."
            )
            return entries.finding("value_out_of_range", entry, message)
        fix = "Add each return to the value sum as it is, and record that sum, not the mean."
        return entries.finding("value_mismatch", entry, self._facts(entry) + fix)

    def _sign(self, wrong: Flags) -> Finding:
        entries = self.entries
        # Only a return that differs between the players shows whose it was.
        decisive = (np.ptp(entries.search.returns, axis=1) > 2 * ROUNDING)[entries.iterations]
        some_right = (decisive & self.judged & ~self.wrong).any()
        starts = entries.search.ends[:-1]
        spread = np.fmax.reduceat(self.gained, starts) - np.fmin.reduceat(self.gained, starts)
        one_value = (spread[entries.iterations] <= 2 * self.slack)[wrong].mean() > 0.5
        # Once the mistake is certain, a wrong root is early evidence of it too.
        entry = int((self.flipped if self.flipped[~entries.below_root].any() else wrong).argmax())
        same_for_all = entries.header.viewpoint == "first_player" or self.players == 1
        if (one_value and some_right) if same_for_all else (one_value or some_right):
            fix = (
                "One player's value goes to every node of the path. Give each node its own "
                "player's return, or flip the value at each change of player."
            )
            return entries.finding("sign_not_flipped", entry, self._facts(entry) + fix)
        fix = (
            "The values are the other player's. Flip the value once more, or once less, before "
            "the backup starts; or correct viewpoint in the header."
        )
        return entries.finding("sign_inverted", entry, self._facts(entry) + fix)

    def _facts(self, entry: int) -> str:
        entries = self.entries
        whose = MEANING[entries.header.viewpoint]
        if entries.header.viewpoint == "mover" and not entries.below_root[entry]:
            whose = "the player who is not to move"
        return (
            f"Expected {entries.name(entries.nodes[entry])} to gain {self.expected[entry]:.4g}, "
            f"the return of "
            f"{whose} (player {entries.holders[entry]}), but it "
            f"gained {self.gained[entry]:.4g}. "
        )


def _outside(entries: Entries, values: Floats) -> Flags:
    low, high = (-np.inf, np.inf) if entries.header.value_range == "any" else entries.search.bounds
    return np.asarray((values < low - ROUNDING) | (values > high + ROUNDING))


def _range(entries: Entries) -> str:
    return "{:g} to {:g}".format(*entries.search.bounds)
