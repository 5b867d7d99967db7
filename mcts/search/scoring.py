"""Children's scores as selection saw them, from the function that selection itself calls."""

import numpy as np

from games.compiling.block import FloatRows, Floats, Ints
from games.jit import compiled, helper
from mcts.search.loop import add_virtual_loss
from mcts.search.paths import visits_at
from mcts.search.phases import begin_scoring, score_of
from mcts.search.plan import Plan, mean_of
from mcts.search.rules.priors import prior_of
from mcts.search.tree import CHANCE_NODE, ROOT, Tree, child_at


def score_table(
    tree: Tree, plan: Plan, node: int, count: int, iteration: int
) -> tuple[FloatRows, int]:
    """[visits, value sum, prior, exploit, explore] of a node's first children, and its own visits.

    They include the virtual losses of the descents between `tree.now` and `iteration`.
    """
    table = np.zeros((count, 5))
    return table, _score(tree, plan, node, iteration, table)


@compiled
def _score(tree: Tree, plan: Plan, node: int, iteration: int, table: FloatRows) -> int:
    _add_virtual_losses(tree, plan, iteration, 1)
    is_choice, visits = tree.nodes[node].kind != CHANCE_NODE, visits_at(tree, node)
    weight = begin_scoring(tree, plan, node, len(table)) if is_choice else 0.0
    for index in range(len(table)):
        child = child_at(tree, node, index)
        row = tree.nodes[child]
        table[index, 0], table[index, 1] = row.visits, row.value_sum
        table[index, 2] = prior_of(tree, plan, node, child)
        table[index, 3] = mean_of(plan, row.value_sum, row.visits)
        if is_choice:
            table[index, 3], table[index, 4] = score_of(tree, plan, weight, index, child)
    _add_virtual_losses(tree, plan, iteration, -1)
    return int(visits)


@compiled
def visits_found(tree: Tree, plan: Plan, node: int, iteration: int) -> int:
    """With the same virtual losses."""
    _add_virtual_losses(tree, plan, iteration, 1)
    visits = visits_at(tree, node)
    _add_virtual_losses(tree, plan, iteration, -1)
    return visits


@helper
def _add_virtual_losses(tree: Tree, plan: Plan, iteration: int, times: int) -> None:
    for earlier in range(tree.now + 1, iteration):
        add_virtual_loss(tree, plan, earlier, times)


def priors_of(tree: Tree, plan: Plan, nodes: list[int]) -> Floats:
    priors = np.ones(len(nodes))
    _fill_priors(tree, plan, np.array(nodes, np.int64), priors)
    return priors


@compiled
def _fill_priors(tree: Tree, plan: Plan, nodes: Ints, priors: Floats) -> None:
    for index in range(len(nodes)):
        if nodes[index] != ROOT:
            priors[index] = prior_of(tree, plan, tree.nodes[nodes[index]].parent, nodes[index])
