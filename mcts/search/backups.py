"""What the backups did, for those who show a search. Nobody else needs to know how one works."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from games.compiling.block import Ids, IntRows
from games.jit import compiled, helper, long_running
from games.protocol import Ints
from mcts.rationing.memory import claim
from mcts.search.paths import entered_by, first_crossing, last_crossing
from mcts.search.plan import MOVER, Plan, viewpoint_of
from mcts.search.rules.returns import return_into
from mcts.search.tree import CHANCE_NODE, NO_NODE, ROOT, Tree, nodes_by


def sums_by_player(tree: Tree, plan: Plan, nodes: Ints | list[int]) -> IntRows:
    """[node, player] value sums, as the tree stands."""
    if len(tree.sums):
        return tree.sums.take(nodes, axis=0)
    rows = tree.nodes.take(nodes)
    own = rows["value_sum"][:, None]
    if tree.results.shape[1] == 1:
        return own
    other = rows["visits"][:, None] * np.int64(plan.loss + plan.win) - own
    holders = rows["player"][:, None] if plan.viewpoint == MOVER else plan.viewpoint
    return np.where(holders == np.arange(2), own, other)


@helper
def sum_from(tree: Tree, plan: Plan, node: int, player: int) -> float:
    """A player's value sum from the node's position on, without the move that led there.

    That move's reward and discount are taken out, so the discount must not be 0.
    """
    row = tree.nodes[node]
    if len(tree.sums):
        total = tree.sums[node, player]
    elif viewpoint_of(plan, row.player) == player:
        total = row.value_sum
    else:
        total = row.visits * (plan.loss + plan.win) - row.value_sum
    if len(tree.rewards) == 0 or node == ROOT or row.kind == CHANCE_NODE:
        return float(total)
    return float((total - row.visits * tree.rewards[node, player]) / plan.discount)


def values_along(tree: Tree, plan: Plan, iteration: int, length: int) -> IntRows:
    """[node of its path, player] the return that an iteration brought to each."""
    values = np.empty((length, tree.results.shape[1]), np.int64)
    _fill_values(tree, plan, iteration, values)
    return values


@compiled
def _fill_values(tree: Tree, plan: Plan, iteration: int, values: IntRows) -> None:
    for player in range(values.shape[1]):
        node, value = tree.leaves[iteration], tree.results[iteration, player]
        place = last_crossing(tree, iteration)
        for level in range(len(values) - 1, -1, -1):
            node, place = entered_by(tree, node, place)
            value = values[level, player] = return_into(tree, plan, node, player, value)
            node = tree.nodes[node].parent


class Course(NamedTuple):
    """How the root's children got their figures. A move is a child's place in the list given."""

    visits: Ints  # [move] before the first iteration
    value_sums: Ints
    moves: NDArray[np.int16]  # [iteration] the one that it went through, or `NO_NODE`
    sums_after: Ints  # [iteration] that move's value sum afterwards


def course_of(tree: Tree, plan: Plan, children: Ids | Ints) -> Course:
    """Up to the iteration at which the tree stands."""
    count, length, rows = nodes_by(tree, tree.now), tree.now + 1, tree.nodes[children]
    claim(2 * count + 10 * length)
    above = np.full(count, NO_NODE, np.int16)
    above[children] = np.arange(len(children))
    visits, sums = (rows[name].astype(np.int64) for name in ("visits", "value_sum"))
    course = Course(visits, sums, np.full(length, NO_NODE, np.int16), np.empty(length, np.int64))
    _unwind(tree, plan, above, rows["player"].copy(), *course)
    return course


@long_running
def _unwind(
    tree: Tree,
    plan: Plan,
    above: NDArray[np.int16],
    movers: NDArray[np.int8],
    visits: Ints,
    value_sums: Ints,
    moves: NDArray[np.int16],
    sums_after: Ints,
) -> None:
    """`above` comes with each root child's move, and is extended to all the nodes below it."""
    for node in range(1, len(above)):
        above[node] = max(above[node], above[tree.nodes[node].parent])
    for iteration in range(tree.now, 0, -1):
        node, first = tree.leaves[iteration], first_crossing(tree, iteration)
        has_crossed = first <= last_crossing(tree, iteration)
        move = moves[iteration] = above[tree.crossings[first] if has_crossed else node]
        if move != NO_NODE:
            player = viewpoint_of(plan, movers[move])
            value = tree.results[iteration, player]
            place = last_crossing(tree, iteration)
            while len(tree.rewards) and node != ROOT:
                node, place = entered_by(tree, node, place)
                value = return_into(tree, plan, node, player, value)
                node = tree.nodes[node].parent
            sums_after[iteration] = value_sums[move]
            visits[move] -= 1
            value_sums[move] -= value
