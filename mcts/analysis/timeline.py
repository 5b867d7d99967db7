"""Which root move led, and with what figures, after each iteration of a search."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from games.compiling.block import FloatRows, IntRows
from games.jit import long_running
from games.protocol import Ints
from mcts.analysis.ranking import NOBODY, RootTable, leading_row, outranks, root_table
from mcts.rationing.memory import borrowed, claim
from mcts.search.backups import Course, course_of
from mcts.search.rules.values import Values, back_up, own_value
from mcts.search.search import Search
from mcts.search.tree import NO_NODE, ROOT, Tree

# With what callers make of them.
LEADER_BYTES, SAMPLE_BYTES = 5, 100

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
        if values := search.rule(Values):
            values.go_to(search.state, 0)
            _replay_values(values, table.copy(), by_mean, samples, result.leaders, result.values)
        _replay(tree, course, table, by_mean, samples, result, not values)
    return result


@long_running
def _replay(
    tree: Tree,
    course: Course,
    table: RootTable,
    by_mean: bool,
    samples: Ints,
    result: Timeline,
    is_ranking: bool,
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
        if is_ranking:
            result.leaders[iteration] = NOBODY if best == NOBODY else table[best].action
        if sample < len(samples) and samples[sample] == iteration:
            for index in range(len(table)):
                result.visits[sample, index] = table[index].visits
                result.value_sums[sample, index] = course.value_sums[index]
            sample += 1


@long_running
def _replay_values(
    rule: Values,
    table: RootTable,
    by_mean: bool,
    samples: Ints,
    leaders: NDArray[np.int16],
    values: FloatRows,
) -> None:
    """In a graph an iteration may change any move's value, so all are ranked each time."""
    sample = 0
    for iteration in range(len(leaders)):
        if iteration:
            back_up(rule, iteration)
        for index in range(len(table)):
            row = table[index]
            row.visits = rule.visits[row.node]
            row.value = own_value(rule, row.node) * rule.plan.unit if row.visits else -np.inf
        best = leading_row(table, by_mean, iteration)
        leaders[iteration] = NOBODY if best == NOBODY else table[best].action
        if sample < len(samples) and samples[sample] == iteration:
            for index in range(len(table)):
                values[sample, index] = table[index].value
            sample += 1
