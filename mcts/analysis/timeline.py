"""Which root move led, and with what figures, after each iteration of a search."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from games.compiling.block import FloatRows, IntRows
from games.jit import compiled, long_running
from games.protocol import Ints
from mcts.analysis.ranking import (
    NOBODY,
    RootTable,
    leader,
    leading_row,
    outranks,
    root_table,
    standings_of,
)
from mcts.rationing.allowance import current
from mcts.rationing.memory import borrowed, claim
from mcts.search.backups import Course, course_of
from mcts.search.search import Search
from mcts.search.tree import NO_NODE, ROOT, Tree

# With what callers make of them.
LEADER_BYTES, SAMPLE_BYTES = 5, 100
RANKED_AT_ONCE = 1024  # iterations

_leaders = WeakKeyDictionary[Search, NDArray[np.int16]]()


class Timeline(NamedTuple):
    """The root's moves over a search."""

    actions: Ints
    leaders: NDArray[np.int16]  # [iteration] the leading action, or NOBODY
    visits: IntRows  # [sample, move]
    value_sums: IntRows  # [sample, move], in the search's `unit`
    values: FloatRows  # the same, where they are not the means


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
    claim(LEADER_BYTES * last + SAMPLE_BYTES * len(samples) * len(table))
    shape = len(samples), len(table)
    result = Timeline(
        table["action"].copy(),
        np.empty(last + 1, np.int16),
        np.zeros(shape, np.int64),
        np.zeros(shape, np.int64),
        np.zeros(shape),
    )
    tree, by_mean = search.tree, search.settings.final_move == "mean"
    with borrowed():
        course = course_of(tree, search.plan, table["node"])
        table["visits"], table["value"] = course.visits, -np.inf
        np.divide(course.value_sums, course.visits, table["value"], where=course.visits > 0)
        at_first = table.copy()
        _replay(tree, course, table, by_mean, samples, result)
        if search.recomputes:
            _rank_by_values(search, course, at_first, by_mean, samples, result)
        elif standings_of(search, table) is not None:
            _rank_by_standings(search, result.leaders)
    return result


def _rank_by_values(
    search: Search, course: Course, table: RootTable, by_mean: bool, samples: Ints, result: Timeline
) -> None:
    """In a graph an iteration may change any move's value, so all are ranked each time."""
    claim(8 * RANKED_AT_ONCE * len(table))
    for first in range(0, len(result.leaders), RANKED_AT_ONCE):
        iterations = range(first, min(first + RANKED_AT_ONCE, len(result.leaders)))
        values = _values_during(search, table["node"].copy(), iterations)
        _rank(table, course.moves, values, by_mean, first, result.leaders)
        is_here = (samples >= first) & (samples < iterations.stop)
        result.values[is_here] = values[samples[is_here] - first]


def _values_during(search: Search, nodes: Ints, iterations: range) -> FloatRows:
    values = search.ask(lambda rule: rule.values_during(search.state, nodes, iterations))
    assert values is not None
    return np.where(np.isnan(values), -np.inf, values * search.unit)


def _rank_by_standings(search: Search, leaders: NDArray[np.int16]) -> None:
    for iteration in range(len(leaders)):
        current().check()
        table = root_table(search, iteration)
        best = leader(search, table, iteration)
        leaders[iteration] = NOBODY if best == NOBODY else table[best]["action"]


@long_running
def _replay(
    tree: Tree,
    course: Course,
    table: RootTable,
    by_mean: bool,
    samples: Ints,
    result: Timeline,
) -> None:
    """`course.value_sums` follows the iterations."""
    best, sample, has_proofs = NOBODY, 0, len(tree.proofs) > 0
    for iteration in range(len(result.leaders)):
        row = course.moves[iteration]
        if row != NO_NODE:
            table[row].visits += 1
            course.value_sums[row] = course.sums_after[iteration]
            table[row].value = course.value_sums[row] / table[row].visits
        # Most iterations can only lift the one move that they went through.
        may_sink = row == best and (by_mean or has_proofs)
        root_proved = has_proofs and tree.proven_at[ROOT] == iteration
        if best == NOBODY or may_sink or root_proved:
            best = leading_row(table, by_mean, iteration)
        elif row not in (NO_NODE, best) and outranks(table[row], table[best], by_mean, iteration):
            best = row
        result.leaders[iteration] = NOBODY if best == NOBODY else table[best].action
        if sample < len(samples) and samples[sample] == iteration:
            for index in range(len(table)):
                result.visits[sample, index] = table[index].visits
                result.value_sums[sample, index] = course.value_sums[index]
            sample += 1


@compiled
def _rank(
    table: RootTable,
    moves: NDArray[np.int16],
    values: FloatRows,
    by_mean: bool,
    first: int,
    leaders: NDArray[np.int16],
) -> None:
    """`values` has a row for each iteration from `first`, and the table follows them."""
    for iteration in range(first, first + len(values)):
        if moves[iteration] != NO_NODE:
            table[moves[iteration]].visits += 1
        for index in range(len(table)):
            table[index].value = values[iteration - first, index]
        best = leading_row(table, by_mean, iteration)
        leaders[iteration] = NOBODY if best == NOBODY else table[best].action
