"""A trace laid out for checking: one row per node on each iteration's path."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from games.jit import long_running
from mcts.search.tree import ROOT, path_to
from mcts.traces.findings import Finding, Kind
from mcts.traces.replay import TraceSearch
from mcts.validation import shown

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
# Figures may be rounded to 4 decimals, and a comparison involves up to three of them.
ROUNDING = 1.6e-4
NAMED_MOVES = 6
DIGITS = 6  # what C, C++ and awk print unless told otherwise


class PathTable:
    def __init__(self, search: TraceSearch) -> None:
        self.search, self.header, self.nodes = search, search.trace.header, search.path_nodes
        self.iterations = np.repeat(
            np.arange(search.iterations, dtype=np.int32), np.diff(search.ends)
        )
        self.own_visits, self.own_sums = search.stats.T
        self.has_stats = ~np.isnan(self.own_visits)
        self.below_root = self.nodes != ROOT

    @cached_property
    def _is_shortened(self) -> bool:
        """Whether no figure of the trace has more than `DIGITS` significant digits."""
        for figures in (self.search.returns.ravel(), self.own_sums, self.own_visits):
            for start in range(0, len(figures), 2**16):
                part = figures[start : start + 2**16]
                in_digits = part / _last_digit(part)
                if (np.abs(in_digits - np.round(in_digits)) > 1e-6).any():
                    return False
        return True

    def slack(self, figures: Floats) -> Floats:
        """How far the difference of two such figures may be off, from printing alone."""
        # Just below a power of ten, the figure before may have had a coarser last digit.
        return np.asarray(_last_digit(1.2 * figures) * 1.001 * self._is_shortened)

    @cached_property
    def mean_slack(self) -> float:
        """The same for means and returns, rounding to four decimals included."""
        largest = float(np.abs(self.search.returns).max(initial=0))
        return ROUNDING + 3 * float(self.slack(np.array([largest]))[0]) * (largest > 1)

    @cached_property
    def holders(self) -> NDArray[np.int32]:
        """Whose return each row's node is meant to hold."""
        search = self.search
        by_node = {
            "mover": search.movers,
            "to_play": search.to_play,
            "first_player": search.movers * 0,
        }
        return np.asarray(by_node[self.header.viewpoint][self.nodes])

    @cached_property
    def visits(self) -> Floats:
        return self.running_sum(np.ones(len(self.nodes)))

    def returns_of(self, players: NDArray[np.int32] | int) -> Floats:
        return np.asarray(self.search.returns[self.iterations, players])

    def running_sum(self, values: Floats) -> Floats:
        """For each row, the total of its node's values so far."""
        totals = np.empty(len(values))
        _accumulate(self.nodes, values, np.zeros(self.search.node_count), totals)
        return totals

    def increase(self, figures: Floats) -> Floats:
        """How much each row's figure is above its node's last one; NaN if either is unknown."""
        changes = np.empty(len(figures))
        _differences(
            self.nodes, np.ascontiguousarray(figures), np.zeros(self.search.node_count), changes
        )
        return changes

    def name(self, node: int) -> str:
        labels = [
            shown(self.search.trace.labels[each])
            for each in path_to(self.search.tree, node)[1:][-NAMED_MOVES - 1 :]
        ]
        if len(labels) > NAMED_MOVES:
            labels[0] = "..."
        return f"node {' > '.join(labels)}" if labels else "the root"

    def finding(self, kind: Kind, row: int, message: str) -> Finding:
        iteration = int(self.iterations[row]) + 1
        return {
            "kind": kind,
            "iteration": iteration,
            "node": int(self.nodes[row]),
            "message": message,
        }


def _last_digit(figures: Floats) -> Floats:
    return np.asarray(10 ** (np.floor(np.log10(np.fmax(np.abs(figures), 1e-9))) + 1 - DIGITS))


@long_running
def _accumulate(nodes: NDArray[np.int32], values: Floats, sums: Floats, totals: Floats) -> None:
    for row in range(len(nodes)):
        sums[nodes[row]] += values[row]
        totals[row] = sums[nodes[row]]


@long_running
def _differences(nodes: NDArray[np.int32], figures: Floats, last: Floats, changes: Floats) -> None:
    for row in range(len(nodes)):
        changes[row] = figures[row] - last[nodes[row]]
        last[nodes[row]] = figures[row]
