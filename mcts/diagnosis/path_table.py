"""A trace laid out for checking: one row per node on each iteration's path.

The paths "a" and "a b" give five rows: root, a, root, a, b. A check is then a few operations on
whole arrays, each of which has an entry by row, by iteration or by node.
"""

from functools import cached_property

import numpy as np

from games.jit import long_running
from games.protocol import GAME_OVER, Ints
from mcts.diagnosis.findings import Finding, Kind
from mcts.diagnosis.rounding import ROUNDING, has_few_digits, printing_error
from mcts.search.tree import ROOT
from mcts.traces.labels import NAMED_MOVES, node_name
from mcts.traces.rules import UNREACHED, Replay
from mcts.traces.trace_format import UNSAID, Trace, padded
from mcts.traces.workings import Flags, Floats, Ids
from mcts_messages import Message

GOES_ON, IS_OVER = 0, 1  # as a trace's `terminal` has them


class PathTable:
    """`replay` is the trace played on its game's rules, if it names a game. `count` is of nodes.

    Nodes are numbered as they first appear, so the root is 0, and `[1:]` leaves it out.
    """

    def __init__(self, trace: Trace, replay: Replay | None) -> None:
        self.trace, self.replay, self.header = trace, replay, trace.header
        self.players, self.count = trace.header.players, len(trace.labels)

        # By iteration, counted from 0. Its rows run from its own entry in `bounds` to the next.
        self.bounds = np.frombuffer(trace.ends, np.int64).astype(np.intp, copy=False)
        self.root_rows, self.leaf_rows = self.bounds[:-1], self.bounds[1:] - 1
        self.returns = np.frombuffer(trace.returns).reshape(-1, self.players)

        # By row. The program's own figures are those after the backup, or NaN if not recorded.
        self.nodes = np.frombuffer(trace.path_nodes, np.int32)
        numbers = np.arange(trace.iterations, dtype=np.int32)
        self.iterations = np.repeat(numbers, np.diff(self.bounds))
        self.below_root = self.nodes != ROOT
        self.own_visits, self.own_sums = np.frombuffer(trace.stats).reshape(-1, 2).T

        # By node.
        self.parents = np.array(trace.parents)
        self.born = np.array(trace.born)  # the iteration that first reached it, counted from 1
        self.children = np.array(trace.children)  # how many it has in the end
        self.priors = np.array(trace.priors)
        self.is_outcome = np.array(trace.is_outcome, bool)  # chance drew it
        self.is_move = ~self.is_outcome & (self.parents >= ROOT)  # a player chose it
        self.movers = replay.movers if replay and not trace.names_movers else np.array(trace.movers)

        self.leaves = self.nodes[self.leaf_rows]  # by iteration
        self.has_stats = not np.isnan(self.own_visits).any()  # in every row
        self.has_priors = not np.isnan(self.priors[self.is_move]).any()  # for every move

    # How exact the figures are

    @cached_property
    def _is_shortened(self) -> bool:
        return all(map(has_few_digits, (self.returns.ravel(), self.own_sums, self.own_visits)))

    def slack(self, figures: Floats) -> Floats:
        """How far the difference of two such figures may be off, from printing alone."""
        return printing_error(figures, self._is_shortened)

    @cached_property
    def mean_slack(self) -> float:
        """The same for means and returns, rounding to four decimals included."""
        largest = np.abs(self.returns).max(initial=0, keepdims=True)
        return ROUNDING + 3 * float(self.slack(largest).item())

    # The shape of the tree

    @cached_property
    def first_rows(self) -> Ints:
        """By node: the row at which it first appears."""
        newest = np.maximum.accumulate(self.nodes)
        return np.searchsorted(newest, np.arange(self.count, dtype=np.int32))

    @cached_property
    def depths(self) -> Ids:
        """By node: how many moves it is below the root."""
        first_iterations = np.maximum(self.born - 1, 0)
        return np.asarray(self.first_rows - self.root_rows[first_iterations], np.int32)

    @cached_property
    def totals_of_visits(self) -> Ints:
        """By node: how many of the trace's paths pass through it."""
        return np.bincount(self.nodes, minlength=self.count)

    @cached_property
    def evaluations(self) -> Ints:
        """By node: how often it was the leaf."""
        return np.bincount(self.leaves, minlength=self.count)

    @cached_property
    def legal(self) -> Ids:
        """By node: how many moves it has by the rules, or else by the trace, or `UNSAID`."""
        return self.replay.legal if self.replay else padded(self.trace.legal, self.count)

    @cached_property
    def is_chance(self) -> Flags:
        """By node: whether its children are outcomes of chance."""
        return np.bincount(self.parents[self.is_outcome], minlength=self.count) > 0

    @cached_property
    def has_twin(self) -> Flags:
        """By node: whether the trace's keys say that another node has the same position."""
        keys = padded(self.trace.keys, self.count)
        bins = keys - UNSAID  # none may be negative
        return np.asarray((keys != UNSAID) & (np.bincount(bins)[bins] > 1))

    @cached_property
    def is_kept(self) -> Flags:
        """By node: whether it seems to have had visits before the trace began.

        A program may start its nodes at 1. So a new node is taken to show as many visits at first
        as the node that shows the fewest, but 1 or 2.
        """
        first_visits = np.nan_to_num(self.own_visits[self.first_rows])
        when_new = max(first_visits[1:].min(initial=2), 1)
        return np.asarray(first_visits > when_new)

    @cached_property
    def starts_deep(self) -> bool:
        """Whether the paths alone suggest a kept tree, by reaching several new nodes at once.

        That counts in the first iteration, and in later ones if it is not the program's habit.
        """
        new_nodes = np.bincount(self.born[self.is_move], minlength=2)  # by iteration, from 1
        with_several, with_one = (new_nodes > 1).sum(), (new_nodes == 1).sum()
        return bool(new_nodes[:2].sum() > 1 or 0 < with_several < with_one)

    # Results, and where the game ends

    @cached_property
    def total(self) -> float | None:
        """What two players' returns always add up to, if they do."""
        totals = self.returns.sum(axis=1)
        if self.players != 2 or np.ptp(totals) > 2 * self.mean_slack:
            return None
        return round(float(totals.mean()), 4) + 0.0  # adding 0 turns -0 into 0

    @cached_property
    def first_returns(self) -> Floats:
        """[node, player]: the returns that it got when it was first the leaf."""
        returns = np.zeros((self.count, self.players))
        returns[self.leaves[::-1]] = self.returns[::-1]  # backwards, so that the first one stays
        return returns

    @cached_property
    def differs_from_first(self) -> Flags:
        """By iteration: whether its leaf got other returns the first time."""
        gaps = np.abs(self.returns - self.first_returns[self.leaves])
        return np.asarray((gaps > 2 * self.mean_slack).any(axis=1))

    @cached_property
    def is_steady(self) -> Flags:
        """By node: whether it behaves like a finished game, with no children and one result."""
        is_steady: Flags = self.children == 0
        is_steady[self.leaves[self.differs_from_first]] = False
        return is_steady

    @cached_property
    def _ended(self) -> Ids:
        """By node: `IS_OVER`, `GOES_ON` or `UNSAID`. The trace's word counts before the rules'."""
        ended = np.full(self.count, UNSAID, np.int32)
        said = padded(self.trace.terminal, self.trace.iterations)
        ended[self.leaves[said == IS_OVER]] = IS_OVER
        ended[self.leaves[said == GOES_ON]] = GOES_ON
        ended[self.children > 0] = GOES_ON
        if self.replay:
            by_rules = np.where(self.replay.turns == GAME_OVER, IS_OVER, GOES_ON)
            is_left_to_rules = (ended == UNSAID) & (self.replay.turns != UNREACHED)
            ended[is_left_to_rules] = by_rules[is_left_to_rules]
        return ended

    @property
    def is_known_end(self) -> Flags:
        """By node: whether the trace or the rules say that the game is over there."""
        return np.asarray(self._ended == IS_OVER)

    @property
    def is_known_to_go_on(self) -> Flags:
        """By node: whether they say that it is not, or the node has children."""
        return np.asarray(self._ended == GOES_ON)

    @property
    def is_end_unknown(self) -> Flags:
        """By node: whether it is neither of those."""
        return np.asarray(self._ended == UNSAID)

    @property
    def are_ends_known(self) -> bool:
        return not self.is_end_unknown.any()

    # Hidden information

    @property
    def has_availability(self) -> bool:
        """Whether the trace says which children could be taken, as in information-set MCTS."""
        return len(self.trace.available) > 0

    @cached_property
    def _availability(self) -> tuple[Ints, Floats]:
        """Sorted keys, each for a row and a node, and their counts."""
        rows, nodes, counts = np.frombuffer(self.trace.available).reshape(-1, 3).T
        keys = rows.astype(np.int64) * self.count + nodes.astype(np.int64)
        order = np.argsort(keys)
        return keys[order], counts[order]

    def availability(self, rows: Ints, nodes: Ids) -> Floats:
        """Each node's count after the row's iteration, or NaN if it could not be taken there."""
        keys, counts = self._availability
        wanted = rows.astype(np.int64) * self.count + nodes
        places = np.searchsorted(keys, wanted).clip(max=len(keys) - 1)
        return np.where(keys[places] == wanted, counts[places], np.nan)

    # Players

    def shifted_movers(self, shift: int) -> Ids:
        """By node: who moved into it, under another numbering of the players."""
        return (self.movers + shift) % self.players

    def to_play(self, movers: Ids) -> Ids:
        """By node: who is to move there. Where no child shows it, the next player."""
        to_play = (movers + 1) % self.players
        to_play[self.parents[self.is_move]] = movers[self.is_move]
        return to_play

    # Figures by row. `slots` says by node where its figures are kept; see `sharing.py`.

    def returns_of(self, players: Ids | int) -> Floats:
        """By row: its iteration's return for one player, or for each row's own."""
        return np.asarray(self.returns[self.iterations, players])

    def running_sum(self, values: Floats, slots: Ids) -> Floats:
        """By row: the total of the values so far in its node's slot."""
        totals = np.empty(len(values))
        _accumulate(slots[self.nodes], values, np.zeros(self.count), totals)
        return totals

    def increase(self, figures: Floats, slots: Ids) -> Floats:
        """By row: how far its figure is above the last in its slot, or above 0 if it is the first.

        That is NaN if either figure is.
        """
        changes, figures = np.empty(len(figures)), np.ascontiguousarray(figures)
        _differences(slots[self.nodes], figures, np.zeros(self.count), changes)
        return changes

    # For messages

    def name(self, node: int) -> str:
        """By the trace's labels, and by the game's too if they differ, as the page shows those."""
        name, replay = node_name(self.trace, node), self.replay
        if not replay or node == ROOT or replay.turns[node] == UNREACHED:
            return name
        labels = replay.labels_to(node)[-NAMED_MOVES:]
        if labels[-1] == self.trace.labels[node]:
            return name
        return Message("diagnosis.node_with_moves", name=name, moves=" ".join(labels))

    def written_returns(self, iteration: int) -> str:
        """The iteration counts from 0."""
        return str(self.returns[iteration].tolist())

    def finding(self, kind: Kind, row: int, message: str) -> Finding:
        iteration, node = int(self.iterations[row]) + 1, int(self.nodes[row])
        return {"kind": kind, "iteration": iteration, "node": node, "message": message}

    def finding_at_leaf(self, kind: Kind, iteration: int, message: str) -> Finding:
        """The iteration counts from 0."""
        return self.finding(kind, self.leaf_rows[iteration], message)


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
