"""A trace laid out for checking: one row per node on each iteration's path."""

from functools import cached_property

import numpy as np

from games.jit import long_running
from games.protocol import GAME_OVER, Ints
from mcts.diagnosis.findings import Finding, Kind
from mcts.search.tree import ROOT
from mcts.traces.labels import NAMED_MOVES, node_name
from mcts.traces.reading import Flags, Floats, Ids
from mcts.traces.rules import UNREACHED, Replay
from mcts.traces.trace_format import UNSAID, Trace, padded

# Figures may be rounded to 4 decimals, and a comparison involves up to three of them.
ROUNDING = 1.6e-4
FLOAT32_ERROR = 3e-7
DIGITS = 6  # what C, C++ and awk print unless told otherwise


class PathTable:
    """By row: `nodes`, `iterations`, `below_root`, and the program's `own_visits` and `own_sums`.

    By iteration: `returns`, `leaves`, and the row at which each one `ends`. The rest is by node.
    """

    def __init__(self, trace: Trace, replay: Replay | None) -> None:
        self.trace, self.replay, self.header = trace, replay, trace.header
        self.players, self.count = trace.header.players, len(trace.labels)
        self.nodes = np.frombuffer(trace.path_nodes, np.int32)
        self.ends = np.frombuffer(trace.ends, np.int64).astype(np.intp, copy=False)
        self.iterations = np.repeat(np.arange(trace.iterations, dtype=np.int32), np.diff(self.ends))
        self.below_root = self.nodes != ROOT
        self.own_visits, self.own_sums = np.frombuffer(trace.stats).reshape(-1, 2).T
        self.returns = np.frombuffer(trace.returns).reshape(-1, self.players)
        self.leaves = self.nodes[self.ends[1:] - 1]
        self.parents, self.born = np.array(trace.parents), np.array(trace.born)
        self.children, self.priors = np.array(trace.children), np.array(trace.priors)
        self.is_outcome = np.array(trace.is_outcome, bool)
        self.movers = replay.movers if replay and not trace.names_movers else np.array(trace.movers)
        self.has_stats = not np.isnan(self.own_visits).any()
        self.has_priors = not np.isnan(self.priors[1:][~self.is_outcome[1:]]).any()

    @cached_property
    def _is_shortened(self) -> bool:
        """Whether no figure of the trace has more than `DIGITS` significant digits."""
        for figures in (self.returns.ravel(), self.own_sums, self.own_visits):
            for start in range(0, len(figures), 2**16):
                part = figures[start : start + 2**16]
                in_digits = part / _last_digit(part)
                if (np.abs(in_digits - np.round(in_digits)) > 1e-6).any():
                    return False
        return True

    def slack(self, figures: Floats) -> Floats:
        """How far the difference of two such figures may be off, from printing alone."""
        error = FLOAT32_ERROR * np.abs(figures)
        if self._is_shortened and np.nanmax(np.abs(figures), initial=0) > 10:
            # Just below a power of ten, the figure before may have had a coarser last digit.
            error += _last_digit(1.2 * figures) * 1.001
        return error

    @cached_property
    def mean_slack(self) -> float:
        """The same for means and returns, rounding to four decimals included."""
        largest = np.abs(self.returns).max(initial=0, keepdims=True)
        return ROUNDING + 3 * float(self.slack(largest).item())

    @cached_property
    def total(self) -> float | None:
        """What two players' returns always add up to, if they do."""
        totals = self.returns.sum(axis=1)
        is_constant = self.players == 2 and np.ptp(totals) <= 2 * self.mean_slack
        return round(float(totals.mean()), 4) + 0.0 if is_constant else None

    @cached_property
    def depths(self) -> Ids:
        depths = np.zeros(self.count, np.int32)
        depths[self.leaves] = np.diff(self.ends) - 1
        if len(inner := np.flatnonzero(depths == 0)) > 1:
            depths[inner] = self.first_rows[inner] - self.ends[np.maximum(self.born[inner] - 1, 0)]
        return depths

    @cached_property
    def first_rows(self) -> Ints:
        """Nodes are numbered as they first appear."""
        newest = np.maximum.accumulate(self.nodes)
        return np.searchsorted(newest, np.arange(self.count, dtype=np.int32))

    @cached_property
    def totals_of_visits(self) -> Ints:
        return np.bincount(self.nodes, minlength=self.count)

    @cached_property
    def is_kept(self) -> Flags:
        """Whether it had visits before the trace began. A program may start its nodes at 1."""
        first = np.nan_to_num(self.own_visits[self.first_rows])
        return np.asarray(first > max(first[1:].min(initial=2), 1))

    @cached_property
    def has_twin(self) -> Flags:
        """Whether the trace's keys say that another node has the same position."""
        keys = padded(self.trace.keys, self.count)
        return np.asarray((keys != UNSAID) & (np.bincount(keys + 1)[keys + 1] > 1))

    @cached_property
    def evaluations(self) -> Ints:
        """How often each node was the leaf."""
        return np.bincount(self.leaves, minlength=self.count)

    @cached_property
    def first_returns(self) -> Floats:
        """[node, player] of its first evaluation."""
        returns = np.zeros((self.count, self.players))
        returns[self.leaves[::-1]] = self.returns[::-1]
        return returns

    @cached_property
    def differs_from_first(self) -> Flags:
        """By iteration: whether its leaf had other returns before."""
        gaps = np.abs(self.returns - self.first_returns[self.leaves])
        return np.asarray((gaps > 2 * self.mean_slack).any(axis=1))

    @cached_property
    def is_steady(self) -> Flags:
        """It has no children, and always the same returns: as far as that shows, it is finished."""
        is_steady: Flags = self.children == 0
        is_steady[self.leaves[self.differs_from_first]] = False
        return is_steady

    @cached_property
    def ended(self) -> Ids:
        """1 if the rules or the trace say that it is finished, 0 if they deny it, or `UNSAID`."""
        ended = np.full(self.count, UNSAID, np.int32)
        said = padded(self.trace.terminal, self.trace.iterations)
        for word in (1, 0):
            ended[self.leaves[said == word]] = word
        ended[self.children > 0] = 0
        if self.replay:
            is_reached = (self.replay.turns != UNREACHED) & (ended == UNSAID)
            ended[is_reached] = self.replay.turns[is_reached] == GAME_OVER
        return ended

    def to_play(self, movers: Ids) -> Ids:
        """Who is to move at each node; where no child shows it, the next player."""
        to_play = (movers + 1) % self.players
        is_move = ~self.is_outcome[1:]
        to_play[self.parents[1:][is_move]] = movers[1:][is_move]
        return to_play

    def returns_of(self, players: Ids | int) -> Floats:
        """By row."""
        return np.asarray(self.returns[self.iterations, players])

    def running_sum(self, values: Floats, slots: Ids) -> Floats:
        """For each row, the total of the values so far in its node's slot."""
        totals = np.empty(len(values))
        _accumulate(slots[self.nodes], values, np.zeros(self.count), totals)
        return totals

    def increase(self, figures: Floats, slots: Ids) -> Floats:
        """How much each row's figure is above the last in its slot; NaN if either is unknown."""
        changes, figures = np.empty(len(figures)), np.ascontiguousarray(figures)
        _differences(slots[self.nodes], figures, np.zeros(self.count), changes)
        return changes

    def name(self, node: int) -> str:
        """By the trace's labels, and by the game's too if they differ, as the page shows those."""
        name, replay = node_name(self.trace, node), self.replay
        if not replay or node == ROOT or replay.turns[node] == UNREACHED:
            return name
        labels = replay.labels_to(node)[-NAMED_MOVES:]
        return name if labels[-1] == self.trace.labels[node] else f"{name} = {' '.join(labels)}"

    def finding(self, kind: Kind, row: int, message: str) -> Finding:
        iteration, node = int(self.iterations[row]) + 1, int(self.nodes[row])
        return {"kind": kind, "iteration": iteration, "node": node, "message": message}

    def finding_at_leaf(self, kind: Kind, index: int, message: str) -> Finding:
        """`index` is an iteration's, from 0."""
        return self.finding(kind, self.ends[index + 1] - 1, message)


def _last_digit(figures: Floats) -> Floats:
    return np.asarray(10 ** (np.floor(np.log10(np.fmax(np.abs(figures), 1e-9))) + 1 - DIGITS))


@long_running
def _accumulate(slots: Ids, values: Floats, sums: Floats, totals: Floats) -> None:
    for row in range(len(slots)):
        sums[slots[row]] += values[row]
        totals[row] = sums[slots[row]]


@long_running
def _differences(slots: Ids, figures: Floats, last: Floats, changes: Floats) -> None:
    for row in range(len(slots)):
        changes[row] = figures[row] - last[slots[row]]
        last[slots[row]] = figures[row]
