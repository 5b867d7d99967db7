"""Which root move led, and with what figures, after each iteration of a search."""

from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from games.jit import helper, long_running
from games.protocol import Ints
from mcts.analysis.ranking import NOBODY, leading_row, outranks, root_table
from mcts.rationing.memory import claim
from mcts.search.chance import return_at
from mcts.search.phases import viewpoint_of
from mcts.search.search import Search
from mcts.search.settings import Plan
from mcts.search.tree import ROOT, Tree, nodes_by

# With what callers make of them.
LEADER_BYTES, SAMPLE_BYTES = 5, 100

_leaders = WeakKeyDictionary[Search, NDArray[np.int16]]()


class Timeline(NamedTuple):
    """The root's moves over a search."""

    actions: list[int]
    leaders: NDArray[np.int16]  # [iteration] the leading action, or NOBODY
    visits: Ints  # [sample, move]
    value_sums: Ints  # [sample, move], in the search's `unit`


def leaders_until(search: Search, last: int) -> NDArray[np.int16]:
    """The leading action after each iteration from 0 to `last`.

    Who led never changes once an iteration counts, so that much is replayed only once.
    """
    known = _leaders.get(search)
    if known is None or len(known) <= last:
        known = timeline(search, max(last, search.iterations), np.zeros(0, np.int64)).leaders
        _leaders[search] = known[: search.iterations + 1]
    return known[: last + 1]


def lead_changes(leaders: NDArray[np.int16]) -> NDArray[np.bool_]:
    """For each iteration but the first of `leaders`, whether another move took the lead."""
    return np.asarray((leaders[1:] != leaders[:-1]) & (leaders[:-1] != NOBODY))


def timeline(search: Search, last: int, samples: Ints) -> Timeline:
    """Replay the root's table up to iteration `last`, keeping it at the ascending `samples`."""
    table = root_table(search, last)
    count = nodes_by(search.tree, last)
    claim(2 * count + LEADER_BYTES * last + SAMPLE_BYTES * len(samples) * len(table))
    rows = np.full(count, NOBODY, np.int16)
    rows[table["node"]] = np.arange(len(table))
    result = Timeline(
        table["action"].tolist(),
        np.empty(last + 1, np.int16),
        *np.zeros((2, len(samples), len(table)), np.int64),
    )
    by_mean = search.settings.final_move == "mean"
    _replay(search.tree, search.plan, table, by_mean, rows, samples, *result[1:])
    return result


@helper
def count_result(
    tree: Tree, plan: Plan, table: NDArray[Any], row: int, iteration: int, times: int
) -> None:
    if row != NOBODY:
        table[row].visits += times
        player = viewpoint_of(tree, plan, table[row].node)
        table[row].value_sum += times * return_at(tree, plan, table[row].node, player, iteration)


@long_running
def _replay(
    tree: Tree,
    plan: Plan,
    table: NDArray[Any],
    by_mean: bool,
    rows: NDArray[np.int16],
    samples: Ints,
    leaders: NDArray[np.int16],
    visits: Ints,
    value_sums: Ints,
) -> None:
    """`rows` comes with each root child's row in `table`, and is extended to all below them."""
    for node in range(1, len(rows)):
        rows[node] = max(rows[node], rows[tree.nodes[node].parent])
    for iteration in range(1, len(leaders)):
        count_result(tree, plan, table, rows[tree.leaves[iteration]], iteration, -1)
    best, sample = NOBODY, 0
    for iteration in range(len(leaders)):
        row = rows[tree.leaves[iteration]] if iteration else NOBODY
        count_result(tree, plan, table, row, iteration, 1)
        # Most iterations can only lift the one move that they went through.
        may_sink = row == best and (by_mean or plan.solver)
        root_proved = plan.solver and tree.proven_at[ROOT] == iteration
        if best == NOBODY or may_sink or root_proved:
            best = leading_row(table, by_mean, iteration)
        elif row not in (NOBODY, best) and outranks(table[row], table[best], by_mean, iteration):
            best = row
        leaders[iteration] = NOBODY if best == NOBODY else table[best].action
        if sample < len(samples) and samples[sample] == iteration:
            for index in range(len(table)):
                visits[sample, index] = table[index].visits
                value_sums[sample, index] = table[index].value_sum
            sample += 1
