"""The selection formulas. A child's score is `exploit + explore`."""

import math

import numpy as np
from numpy.typing import NDArray

from games.bits import natural
from games.jit import compiled, helper
from games.protocol import Ints
from mcts.search.roots import INVERSE_ROOT, LISTED, ROOT_OF_LOG
from mcts.search.settings import Plan
from mcts.search.solver import is_proven
from mcts.search.tree import ROOT, Tree


@helper
def root_of_log(plan: Plan, visits: int) -> float:
    if visits < LISTED:
        return float(plan.roots[ROOT_OF_LOG * LISTED + natural(visits)])
    return math.sqrt(math.log(visits))


@helper
def inverse_root(plan: Plan, visits: int) -> float:
    if visits < LISTED:
        return float(plan.roots[INVERSE_ROOT * LISTED + natural(visits)])
    return 1 / math.sqrt(visits)


@helper
def uct(plan: Plan, parent_visits: int, visits: int) -> float:
    """c * sqrt(ln N / n): a child that was never visited comes first."""
    if visits == 0:
        return math.inf
    return plan.c * root_of_log(plan, parent_visits) * inverse_root(plan, visits)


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
    return exploit, uct(plan, parent_visits, node.visits)
