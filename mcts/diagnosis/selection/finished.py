"""Which children a program may know the result of, and so treat in another way.

A trace seldom says which nodes a solver has proven. So this works out the earliest moment at which
one could have proven each, and comparisons after that moment can be excused.
"""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from games.compiling.block import FloatRows, Ids, Ints
from games.jit import long_running
from mcts.diagnosis.path_table import PathTable
from mcts.search.tree import ROOT
from mcts.traces.trace_format import UNSAID
from mcts.traces.workings import Flags, Floats

NOBODY = -1  # in place of the player who chose a node: chance drew it


class Treatment(IntEnum):
    """How selection may treat a child whose result is known. Each excuses more than the last."""

    LIKE_ANY = 0
    # A child at the end of the game scores its result alone.
    WITHOUT_BONUS = 1
    # A solver has its own rule for finished and proven children, so those are not compared.
    BY_SOLVER = 2
    # The same, for a solver that sees further than the trace shows: any leaf that always got one
    # result may be proven, and any node may have no untried moves.
    LOOKING_AHEAD = 3


class Finished(NamedTuple):
    """What may be known of each node's result.

    is_terminal   by node: whether it may be the end of the game
    proven_from   for the two treatments with a solver, by node: the first iteration at which it
                  may be proven, or infinity
    """

    is_terminal: Flags
    proven_from: dict[Treatment, Floats]


def find_finished(table: PathTable, shifts: list[int]) -> Finished:
    """A node may be proven as soon as it could be under any of the players' numberings."""

    def earliest(is_end: Flags, is_expanded: Flags) -> Floats:
        times = [_proven_from(table, is_end, is_expanded, shift) for shift in shifts]
        return np.asarray(np.min(times, axis=0))

    is_terminal = table.is_steady & ~table.is_known_to_go_on
    repeats_its_result = table.is_steady & (table.evaluations > 1)
    every_node = np.ones(table.count, bool)
    proven_from = {
        Treatment.BY_SOLVER: earliest(is_terminal | repeats_its_result, _seems_expanded(table)),
        Treatment.LOOKING_AHEAD: earliest(table.is_steady, every_node),
    }
    return Finished(is_terminal, proven_from)


def _seems_expanded(table: PathTable) -> Flags:
    """By node: whether all its moves seem to have been tried."""
    # Where the number of legal moves is not known, it is about that of the widest node as deep.
    widest = np.zeros(table.depths.max() + 1, np.int32)
    np.maximum.at(widest, table.depths, table.children)
    legal = np.where(table.legal == UNSAID, widest[table.depths] - 1, table.legal)
    is_expanded: Flags = table.children >= legal
    # Most programs go back to a child only when its parent has no untried move left.
    is_revisited = (table.totals_of_visits > 1) | table.is_kept
    is_expanded[table.parents[1:][is_revisited[1:]]] = True
    return is_expanded


def _proven_from(table: PathTable, is_end: Flags, is_expanded: Flags, shift: int) -> Floats:
    """By node: the first iteration at which the ends seen so far could prove its result."""
    first_seen = np.where(table.is_kept, 0, table.born)
    proven_from = np.where(is_end, first_seen, np.inf)
    is_win = table.first_returns >= table.returns.max() - table.mean_slack
    won_from = np.where(is_win, proven_from[:, None], np.inf)

    # A node that is proven through all its children waits for the last. So it starts at the
    # earliest time, and `_prove` lets each child delay it. With an untried move it waits for ever.
    is_inner = table.children > 0
    proven_from[is_inner] = np.where(is_expanded, -np.inf, np.inf)[is_inner]
    won_from[is_inner] = proven_from[is_inner, None]

    choosers = np.where(table.is_outcome, NOBODY, table.shifted_movers(shift))
    winning_move_from = np.full(table.count, np.inf)
    _prove(table.parents, choosers, won_from, proven_from, winning_move_from)
    return proven_from


@long_running
def _prove(
    parents: Ids,
    choosers: Ints,
    won_from: FloatRows,
    proven_from: Floats,
    winning_move_from: Floats,
) -> None:
    """Pass the times of proofs up the tree. A child has a higher number than its parent.

    `won_from` is [node, player]: when the node is proven to be that player's win. The player who
    chooses needs one winning child for that, and anyone else needs all of them.
    """
    for node in range(len(parents) - 1, ROOT, -1):
        parent = parents[node]
        proven_from[node] = min(proven_from[node], winning_move_from[node])
        proven_from[parent] = max(proven_from[parent], proven_from[node])
        for player in range(won_from.shape[1]):
            if player == choosers[node]:
                winning_move_from[parent] = min(winning_move_from[parent], won_from[node, player])
                won_from[parent, player] = winning_move_from[parent]
            else:
                won_from[parent, player] = max(won_from[parent, player], won_from[node, player])
