"""What can be checked in a trace that has only a finished tree, and no iterations."""

from collections import Counter

import numpy as np

from games.protocol import Ints
from mcts.diagnosis.final_move import FinalFigures
from mcts.diagnosis.findings import Finding, Kind
from mcts.diagnosis.notes import RANGE, ROLLOUTS, SELECTION, VALUES, VISITS, Notes
from mcts.diagnosis.results import ANY_VALUE, is_out_of_range, mean_out_of_range
from mcts.diagnosis.rounding import ROUNDING
from mcts.search.tree import ROOT
from mcts.traces.labels import node_name
from mcts.traces.trace_format import RANGES, Trace
from mcts.traces.workings import Flags, Floats
from mcts_messages import Message

# A parent shows what it prefers once its favourite has this many visits, and twice another's.
CLEAR_FAVOURITE = 20
ENOUGH_PARENTS = 4


class FinishedTree:
    """Arrays are by node. Its `holders` are the players whose values the header says it has."""

    def __init__(self, trace: Trace) -> None:
        self._trace, self._header, nodes = trace, trace.header, trace.finished
        self._count, self._parents = len(nodes), np.array(trace.parents)
        self._visits = np.array([node.visits for node in nodes], float)
        self._sums = np.array([node.value_sum for node in nodes])
        self._means = self._sums / np.maximum(self._visits, 1)
        self._movers = np.array([node.player for node in nodes])
        self._holders = {
            "mover": self._movers,
            "to_play": (self._movers + 1) % self._header.players,
            "first_player": np.zeros_like(self._movers),
        }[self._header.viewpoint]
        # What a value and the opponent's add up to.
        self._total = 1.0 if self._header.value_range == "unit" else 0.0
        self._is_header_contradicted = False

    def check(self, notes: Notes) -> None:
        notes.checked(VISITS, self._too_many_visits())
        if self._header.value_range in RANGES:
            notes.checked(RANGE, self._out_of_range())
            self._check_sums(notes)
        else:
            notes.unchecked(RANGE, ANY_VALUE, "value_range")
            notes.unchecked(VALUES, ANY_VALUE, "value_range")
        for what in (SELECTION, ROLLOUTS):
            notes.unchecked(what, Message("diagnosis.tree.no_iterations"), "path")

    def final_figures(self) -> FinalFigures:
        """After `check`. If the sums are not whose the header says, no mover's mean is known."""
        if self._is_header_contradicted:
            return FinalFigures(self._visits, np.full(self._count, np.nan))
        means = np.where(self._holders == self._movers, self._means, self._total - self._means)
        return FinalFigures(self._visits, means)

    def _over_children(self, figures: Floats) -> Floats:
        """For each node, the sum of its children's figures."""
        return np.bincount(self._parents[1:], figures[1:], self._count).astype(np.float64)

    def _too_many_visits(self) -> Finding | None:
        """The finding for the first node that has fewer visits than its children together."""
        own_visits = np.where(self._may_be_shared(), 0, self._visits)
        is_wrong = self._over_children(own_visits) > self._visits
        is_wrong[ROOT] &= self._visits[ROOT] > 0  # with figures on edges, the root has none
        if not is_wrong.any():
            return None
        node = int(is_wrong.argmax())
        message = Message(
            "diagnosis.tree.too_many_visits",
            node=node_name(self._trace, node),
            children=f"{self._over_children(self._visits)[node]:g}",
            visits=f"{self._visits[node]:g}",
        )
        return _finding("visits_mismatch", node, message)

    def _may_be_shared(self) -> Flags:
        """A node with another's figures may be a transposition, unless it is the root's child."""
        figures = list(zip(self._visits.tolist(), self._sums.tolist(), strict=True))
        nodes_with = Counter(figures)
        has_double = np.array([nodes_with[each] > 1 for each in figures])
        return np.asarray(has_double & (self._parents != ROOT))

    def _out_of_range(self) -> Finding | None:
        is_outside = is_out_of_range(self._means, self._header.value_range)
        if not is_outside.any():
            return None
        node = int(is_outside.argmax())
        name, advice = node_name(self._trace, node), Message("diagnosis.range.scale")
        message = mean_out_of_range(self._header.value_range, name, self._means[node], advice)
        return _finding("value_out_of_range", node, message)

    def _check_sums(self, notes: Notes) -> None:
        if notes.findings:
            notes.postponed(VALUES)
        elif self._header.players > 2:
            notes.unchecked(VALUES, Message("diagnosis.tree.many_players"), "path")
        elif self._add_up(self._holders):
            notes.checked(VALUES)
        else:
            self._try_other_holders(notes)

    def _try_other_holders(self, notes: Notes) -> None:
        has_two_players = self._header.players == 2
        if has_two_players and self._add_up(np.zeros_like(self._holders)):
            self._is_header_contradicted = True
            self._check_one_players_values(notes)
        elif has_two_players and self._add_up(self._movers):
            self._is_header_contradicted = True
            notes.checked(VALUES)
            notes.convention(Message("diagnosis.tree.sides_change"))
        else:
            notes.unchecked(VALUES, Message("diagnosis.tree.do_not_add_up"), "path")

    def _add_up(self, holders: np.ndarray) -> bool:
        return len(self._impossible_sums(holders)) == 0

    def _impossible_sums(self, holders: np.ndarray) -> Ints:
        """The nodes below the root whose sums cannot be these players'.

        A node's sum is what its children passed up, and one result within the header's range for
        each time that it was the leaf itself.
        """
        low, high = RANGES[self._header.value_range]
        is_opponents = holders != holders[self._parents]
        passed_up = np.where(is_opponents, self._total * self._visits - self._sums, self._sums)
        sums_as_leaf = self._sums - self._over_children(passed_up)
        visits_as_leaf = self._visits - self._over_children(self._visits)
        slack = 1e-3 + 1e-5 * self._visits
        is_too_low = sums_as_leaf < low * visits_as_leaf - slack
        is_too_high = sums_as_leaf > high * visits_as_leaf + slack
        # Children with more visits than their parent are shared, and say nothing of its sum.
        is_impossible = (is_too_low | is_too_high) & (visits_as_leaf >= 0)
        is_impossible[ROOT] = False
        return np.flatnonzero(is_impossible)

    def _check_one_players_values(self, notes: Notes) -> None:
        """To keep one player's value in every node is sound if the other prefers low values."""
        if self._both_prefer_high_values():
            node = int(self._impossible_sums(self._holders)[0])
            message = Message("diagnosis.tree.not_flipped", node=node_name(self._trace, node))
            notes.checked(VALUES, _finding("sign_not_flipped", node, message))
        else:
            notes.checked(VALUES)
            notes.convention(Message("diagnosis.tree.one_player"))

    def _both_prefer_high_values(self) -> bool:
        """Whether both players' clear favourites all have higher means than their least tried."""
        most, least = self._most_and_least_visited_children()
        has_clear_lead = self._visits[most] >= np.maximum(CLEAR_FAVOURITE, 2 * self._visits[least])
        gaps = self._means[most] - self._means[least]
        is_clear = has_clear_lead & (np.abs(gaps) > ROUNDING)
        shows_both_players = len(np.unique(self._movers[most[is_clear]])) == 2
        is_enough = shows_both_players and is_clear.sum() >= ENOUGH_PARENTS
        return bool(is_enough and (gaps[is_clear] > 0).all())

    def _most_and_least_visited_children(self) -> tuple[Ints, Ints]:
        """One of each for every node that has visited children."""
        visited = np.flatnonzero(self._visits[1:] > 0) + 1
        by_parent_then_visits = visited[np.lexsort((self._visits[visited], self._parents[visited]))]
        parents = self._parents[by_parent_then_visits]
        is_last_sibling = np.diff(parents, append=-1) != 0
        is_first_sibling = np.diff(parents, prepend=-1) != 0
        return by_parent_then_visits[is_last_sibling], by_parent_then_visits[is_first_sibling]


def _finding(kind: Kind, node: int, message: str) -> Finding:
    return {"kind": kind, "iteration": 0, "node": node, "message": message}
