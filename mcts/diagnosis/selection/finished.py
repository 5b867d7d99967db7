"""Which children a program may know the result of, and so treat in another way."""

from typing import NamedTuple

import numpy as np

from games.compiling.block import FloatRows, Ids, Ints
from games.jit import long_running
from mcts.diagnosis.path_table import PathTable
from mcts.search.tree import ROOT
from mcts.traces.reading import Flags, Floats
from mcts.traces.trace_format import UNSAID, padded

# How it may treat them. The last way takes any leaf for an end, and any node for fully expanded.
LIKE_ANY, WITHOUT_BONUS, IN_ITS_OWN_WAY, LOOKING_AHEAD = range(4)


class Finished(NamedTuple):
    """By node: whether it may be the game's end, and from which iteration it may be proven."""

    is_terminal: Flags
    proven_from: dict[int, Floats]  # for the last two ways


def find_finished(table: PathTable, shifts: list[int]) -> Finished:
    def earliest(is_end: Flags, is_whole: Flags) -> Floats:
        times = [_proven_from(table, is_end, is_whole, shift) for shift in shifts]
        return np.asarray(np.min(times, axis=0))

    is_terminal = table.is_steady & (table.ended != 0)
    is_settled = is_terminal | (table.is_steady & (table.evaluations > 1))
    proven_from = {
        IN_ITS_OWN_WAY: earliest(is_settled, _seems_whole(table)),
        LOOKING_AHEAD: earliest(table.is_steady, np.ones(table.count, bool)),
    }
    return Finished(is_terminal, proven_from)


def _seems_whole(table: PathTable) -> Flags:
    """Whether all its moves were tried: one was tried again, or no node as deep has many more."""
    legal = table.replay.legal if table.replay else padded(table.trace.legal, table.count)
    widest = np.zeros(table.depths.max() + 1, np.int32)
    np.maximum.at(widest, table.depths, table.children)
    is_whole: Flags = table.children >= np.where(legal == UNSAID, widest[table.depths] - 1, legal)
    is_whole[table.parents[1:][((table.totals_of_visits > 1) | table.is_kept)[1:]]] = True
    return is_whole


def _proven_from(table: PathTable, is_end: Flags, is_whole: Flags, shift: int) -> Floats:
    """A solver can have proven a node only once it has seen enough leaves that may be ends."""
    is_inner = table.children > 0
    seen = np.where(is_end, np.where(table.is_kept, 0, table.born), np.inf)
    best = table.returns.max() - table.mean_slack
    won_from = np.where(table.first_returns >= best, seen[:, None], np.inf)
    # What a node has from all its children starts at the earliest time; each child can delay it.
    seen[is_inner] = np.where(is_whole, -np.inf, np.inf)[is_inner]
    won_from[is_inner] = seen[is_inner, None]
    choosers = np.where(table.is_outcome, -1, (table.movers + shift) % table.players)
    _prove(table.parents, choosers, won_from, seen, np.full(table.count, np.inf))
    return seen


@long_running
def _prove(
    parents: Ids, choosers: Ints, won_from: FloatRows, proven_from: Floats, win: Floats
) -> None:
    """A chooser wins with any one child, and everyone else only with all."""
    for node in range(len(parents) - 1, ROOT, -1):
        parent, chooser = parents[node], choosers[node]
        proven_from[node] = min(proven_from[node], win[node])
        proven_from[parent] = max(proven_from[parent], proven_from[node])
        for player in range(won_from.shape[1]):
            if player == chooser:
                win[parent] = won_from[parent, player] = min(win[parent], won_from[node, player])
            else:
                won_from[parent, player] = max(won_from[parent, player], won_from[node, player])
