"""The selection formulas. A child's score is `exploit + explore`."""

import math

import numpy as np
from numpy.typing import NDArray

from games.jit import compiled, helper
from games.protocol import Ints
from mcts.search.settings import Plan
from mcts.search.solver import is_proven
from mcts.search.tree import ROOT, Tree

# Most nodes have few visits, and a look-up is quicker than a logarithm or a root.
LISTED = 4096
ROOTS_OF_LOGS = np.array([math.sqrt(math.log(max(n, 1))) for n in range(LISTED)])
INVERSE_ROOTS = np.array([1 / math.sqrt(max(n, 1)) for n in range(LISTED)])


@helper
def uct(c: float, parent_visits: float, visits: float) -> float:
    """c * sqrt(ln N / n): a child that was never visited comes first."""
    big_n, n = max(parent_visits, 0), max(visits, 0)
    above = ROOTS_OF_LOGS[int(big_n)] if big_n < LISTED else math.sqrt(math.log(big_n))
    below = INVERSE_ROOTS[int(n)] if n < LISTED else 1 / math.sqrt(n)
    return float(c * above * below) if n else math.inf


@helper
def puct(c: float, prior: float, parent_visits: float, visits: float) -> float:
    """c * P * sqrt(N) / (1 + n)."""
    return c * prior * math.sqrt(parent_visits) / (1 + visits)


@helper
def prior_of(tree: Tree, plan: Plan, parent: int, child: int) -> float:
    """A child's prior, with the noise mixed in at the root."""
    if len(tree.priors) == 0:
        return float(1 / tree.nodes[parent].moves)
    if parent != ROOT or plan.epsilon == 0:
        return float(tree.priors[child])
    noise = tree.noise[tree.nodes[child].action]
    return float((1 - plan.epsilon) * tree.priors[child] + plan.epsilon * noise)


@compiled
def fill_priors(tree: Tree, plan: Plan, nodes: Ints, priors: NDArray[np.float64]) -> None:
    for index in range(len(nodes)):
        if nodes[index] != ROOT:
            priors[index] = prior_of(tree, plan, tree.nodes[nodes[index]].parent, nodes[index])


@helper
def score_terms(tree: Tree, plan: Plan, parent: int, child: int, now: int) -> tuple[float, float]:
    """`exploit` and `explore` for a child, knowing what was proven by iteration `now`."""
    node, parent_visits = tree.nodes[child], tree.nodes[parent].visits
    if is_proven(tree, child, now):
        return tree.proofs[child, node.player] / plan.unit, 0.0
    draw = (plan.loss + plan.win) / (2 * plan.unit)
    exploit = node.value_sum / (node.visits * plan.unit) if node.visits else draw
    if plan.puct:
        prior = prior_of(tree, plan, parent, child)
        return exploit, puct(plan.c, prior, parent_visits, node.visits)
    return exploit, uct(plan.c, parent_visits, node.visits)
