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
