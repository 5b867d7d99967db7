"""What the figures of a finished tree allow to be checked."""

from collections import Counter

import numpy as np

from mcts.diagnosis.findings import RANGE, ROLLOUTS, SELECTION, VALUES, VISITS, Finding, Kind, Notes
from mcts.diagnosis.path_table import ROUNDING
from mcts.search.tree import ROOT
from mcts.traces.labels import node_name
from mcts.traces.reading import Floats
from mcts.traces.trace_format import RANGES, Trace

# A parent shows what it prefers once its favourite has this many visits, and twice another's.
CLEAR_FAVOURITE, ENOUGH_PARENTS = 20, 4


class FinishedTree:
    """By node. `holders` is whose value it has, and `means` are for its mover, if known."""

    def __init__(self, trace: Trace) -> None:
        self.trace, self.header, nodes = trace, trace.header, trace.finished
        self.count, self.parents = len(nodes), np.array(trace.parents)
        self.visits = np.array([node.visits for node in nodes], float)
        self.sums = np.array([node.value_sum for node in nodes])
        self.movers = np.array([node.player for node in nodes])
        self.holders = {
            "mover": self.movers,
            "to_play": (self.movers + 1) % self.header.players,
            "first_player": 0 * self.movers,
        }[self.header.viewpoint]
        self.total = float(self.header.value_range == "unit")
        self.own_means = self.sums / np.maximum(self.visits, 1)
        self.means = np.where(self.holders == self.movers, 1, -1) * self.own_means
        self.means += self.total * (self.holders != self.movers)

    def check(self, notes: Notes) -> None:
        notes.checked(VISITS, self._too_many_visits())
        if self.header.value_range not in RANGES:
            for what in (RANGE, VALUES):
                notes.unchecked(what, "The header allows any value.", "value_range")
        else:
            notes.checked(RANGE, self._out_of_range())
            if notes.findings:
                notes.postponed(VALUES)
            else:
                self._check_sums(notes)
        for what in (SELECTION, ROLLOUTS):
            notes.unchecked(what, "A finished tree does not show its iterations.", "path")

    def _passed_on(self, figures: Floats) -> Floats:
        return np.bincount(self.parents[1:], figures[1:], self.count).astype(np.float64)

    def _too_many_visits(self) -> Finding | None:
        below = self._passed_on(self.visits)
        figures = list(zip(self.visits.tolist(), self.sums.tolist(), strict=True))
        counts = Counter(figures)
        # A node with the same figures as another may share them, as a transposition does.
        is_shared = np.array([counts[each] > 1 for each in figures]) & (self.parents != ROOT)
        wrong = self._passed_on(np.where(is_shared, 0, self.visits)) > self.visits
        wrong[ROOT] &= self.visits[ROOT] > 0  # with figures on edges, the root has none
        node = int(wrong.argmax())
        message = (
            f"The children of {node_name(self.trace, node)} have {below[node]:g} visits, but it "
            f"has only {self.visits[node]:g}. Each visit should count once at every node of its "
            "path."
        )
        return _finding("visits_mismatch", node, message) if wrong.any() else None

    def _out_of_range(self) -> Finding | None:
        low, high = RANGES[self.header.value_range]
        outside = (self.own_means < low - ROUNDING) | (self.own_means > high + ROUNDING)
        node, fix = int(outside.argmax()), "Scale the results, or correct value_range."
        message = (
            f"Expected a mean from {low:g} to {high:g} at {node_name(self.trace, node)}, but found "
            f"{self.own_means[node]:.4g}. {fix}"
        )
        return _finding("value_out_of_range", node, message) if outside.any() else None

    def _impossible(self, holders: np.ndarray) -> np.ndarray:
        """Nodes whose sum is not their children's and a result for each further visit."""
        low, high = RANGES[self.header.value_range]
        rest = self.visits - self._passed_on(self.visits)
        is_opposite = holders != holders[self.parents]
        passed = np.where(is_opposite, self.total * self.visits - self.sums, self.sums)
        own, slack = self.sums - self._passed_on(passed), 1e-3 + 1e-5 * self.visits
        wrong = ((own < low * rest - slack) | (own > high * rest + slack)) & (rest >= 0)
        return np.flatnonzero(wrong[1:]) + 1

    def _check_sums(self, notes: Notes) -> None:
        if self.header.players > 2:
            notes.unchecked(VALUES, "A node has only one of the players' values.", "path")
        elif not len(wrong := self._impossible(self.holders)):
            notes.checked(VALUES)
        elif self.header.players == 2 and not len(self._impossible(0 * self.holders)):
            self._check_one_viewpoint(int(wrong[0]), notes)
        elif self.header.players == 2 and not len(self._impossible(self.movers)):
            notes.checked(VALUES)
            notes.convention("The values change sides at each change of player.")
            self.means = np.full(self.count, np.nan)
        else:
            why = "They do not add up from children to parent, as with rewards or a discount."
            notes.unchecked(VALUES, why, "path")

    def _check_one_viewpoint(self, node: int, notes: Notes) -> None:
        """That is sound if one of the players prefers low values."""
        self.means = np.full(self.count, np.nan)
        children, means = np.flatnonzero(self.visits[1:] > 0) + 1, self.own_means
        order = children[np.lexsort((self.visits[children], self.parents[children]))]
        is_last = np.diff(self.parents[order], append=-1) != 0
        most, least = order[is_last], order[np.roll(is_last, 1)]
        is_clear = self.visits[most] >= np.maximum(CLEAR_FAVOURITE, 2 * self.visits[least])
        is_clear &= np.abs(means[most] - means[least]) > ROUNDING
        movers, are_best = self.movers[most[is_clear]], (means[most] > means[least])[is_clear]
        if len(set(movers.tolist())) == 2 and len(movers) >= ENOUGH_PARENTS and are_best.all():
            message = (
                f"The value sum of {node_name(self.trace, node)} adds up its children's unflipped, "
                "and both players favour high values. Give each node its own player's return, or "
                "flip the value at each change of player."
            )
            notes.checked(VALUES, _finding("sign_not_flipped", node, message))
        else:
            notes.checked(VALUES)
            notes.convention("Every node holds the same player's value.")


def _finding(kind: Kind, node: int, message: str) -> Finding:
    return {"kind": kind, "iteration": 0, "node": node, "message": message}
