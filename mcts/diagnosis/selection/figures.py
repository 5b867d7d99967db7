"""The visits and value sums that a program's selection is taken to read."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from mcts.diagnosis.path_table import PathTable
from mcts.diagnosis.selection.known_terms import Scale
from mcts.diagnosis.sharing import Sharing
from mcts.traces.workings import Flags, Floats


@dataclass(eq=False)
class Figures:
    """They are the program's own, or else what its paths and returns add up to.

    visits, sums              by row: as they stood after the row's iteration
    start_visits, start_sums  by node: as they stood before the trace began; NaN if not known
    is_flipped                by node: it holds the opponent's value, not that of its chooser
    total                     what a value and the opponent's add up to
    rewards, factors          by node, if the sums leave out the move into it: what that move
                              pays the chooser, and the discount on what follows
    """

    table: PathTable
    sharing: Sharing
    visits: Floats
    sums: Floats
    start_visits: Floats
    start_sums: Floats
    is_flipped: Flags
    total: float
    rewards: Floats | None = None
    factors: Floats | None = None
    _spans: dict[Scale, Floats] = field(default_factory=dict, init=False)

    def with_rewards(self, nodes: np.ndarray, values: Floats) -> Floats:
        """What the moves into these nodes are worth, if the nodes themselves are worth `values`."""
        if self.rewards is None or self.factors is None:
            return values
        return np.asarray(self.rewards[nodes] + self.factors[nodes] * values)

    def spans(self, scale: Scale) -> Floats:
        """By iteration: the distance from the least to the greatest value seen before it."""
        if scale not in self._spans:
            least, greatest = self._extremes(scale)
            span_after = np.fmax.accumulate(greatest) - np.fmin.accumulate(least)
            self._spans[scale] = np.roll(span_after, 1)
        return self._spans[scale]

    def _extremes(self, scale: Scale) -> tuple[Floats, Floats]:
        """By iteration: the least and the greatest value that it shows to such a scale."""
        table = self.table
        if scale == "returns":
            return table.returns.min(axis=1), table.returns.max(axis=1)
        held = self.sums / np.maximum(self.visits, 1)
        for_choosers = np.where(self.is_flipped[table.nodes], self.total - held, held)
        means = self.with_rewards(table.nodes, for_choosers)
        if scale != "means_and_root":
            means[table.root_rows] = np.nan
        return np.fmin.reduceat(means, table.root_rows), np.fmax.reduceat(means, table.root_rows)

    @cached_property
    def descents(self) -> Floats:
        """By row: how many paths have gone on from its position, this one included."""
        goes_on = np.ones(len(self.visits))
        goes_on[self.table.leaf_rows] = 0
        return self.table.running_sum(goes_on, self.sharing.positions)
