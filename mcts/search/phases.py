"""The four phases of one iteration. Every search in MCTS Lab runs these functions.

Nodes hold no position: `select` and `expand` play their moves on a scratch `state`.
"""

import math
from typing import NamedTuple

from games.bits import larger, natural, pick, prefetch
from games.jit import helper
from games.protocol import GAME_OVER, RETURNS, TO_PLAY, UNIT, Ints, Rules, State, call, copy_words
from games.stream import draw, draw_below
from mcts.search.formulas import inverse_root, root_of_log, score_terms
from mcts.search.settings import ALL, ALL_AFTER_VISIT, MOVER, ONE, Plan
from mcts.search.solver import is_proven
from mcts.search.tree import CHANCE_NODE, NO_NODE, ROOT, Tree, add_child, child_at
from mcts.search.variants.scoring import best_by_variant
from mcts.search.variants.variant import Variant

# An iteration's random stream has sub-streams for outcomes and for expansion, then one per rollout.
OUTCOME_STREAM, EXPANSION_STREAM, ROLLOUT_STREAMS = range(-1, 2)


class Scratch(NamedTuple):
    """Working space for a run."""

    start: State  # the root's position
    states: Ints  # one per descent in a batch
    rollout: State
    actions: Ints
    tried: Ints  # [action], all zero between uses


@helper
def select(tree: Tree, rules: Rules, plan: Plan, state: State, node: int, done: int) -> int:
    """Walk down from a node, always to the best-scoring child. `done` iterations are in."""
    while not is_frontier(tree, plan, node, done):
        node = best_child(tree, plan, node, done)
        call(rules.play, (state, tree.nodes[node].action))
    return node


@helper
def expand(
    tree: Tree, rules: Rules, plan: Plan, scratch: Scratch, state: State, node: int, iteration: int
) -> int:
    """Add children to the selected node, and return the leaf to evaluate."""
    if not may_expand(tree, plan, state, node, iteration):
        return node
    moves = call(rules.legal, (state, scratch.actions))
    if moves == 0:  # only from a user's rules that have failed
        return node
    tree.nodes[node].moves = moves
    key = draw(draw(plan.key, iteration), EXPANSION_STREAM)
    if plan.expansion == ONE:
        action = untried_action(tree, scratch, node, key)
        leaf = add_child(tree, node, action, state[TO_PLAY], iteration)
    else:
        add_all_children(tree, scratch, node, state[TO_PLAY], key, iteration)
        if plan.expansion == ALL:
            return node
        leaf = best_child(tree, plan, node, iteration)
    call(rules.play, (state, tree.nodes[leaf].action))
    return leaf


@helper
def simulate(
    rules: Rules, plan: Plan, scratch: Scratch, state: State, iteration: int, returns: Ints
) -> None:
    """Play at random from the leaf to the end, and average each player's returns."""
    for index in range(plan.rollouts):
        add_rollout(rules, plan, scratch, state, iteration, index, returns)
    average(plan, returns)


@helper
def backpropagate(tree: Tree, plan: Plan, leaf: int, returns: Ints, times: int) -> None:
    """Give each node up to the root a visit, and the return of the player who moved into it.

    `times` is 1, or -1 to take the iteration back.
    """
    node = leaf
    while node != NO_NODE:
        row = tree.nodes[natural(node)]
        row.visits += times
        row.value_sum += times * returns[natural(viewpoint_of(tree, plan, natural(node)))]
        node = row.parent


@helper
def is_frontier(tree: Tree, plan: Plan, node: int, done: int) -> bool:
    """Whether selection stops here: a move is untried, or there is nothing to choose yet."""
    row = tree.nodes[node]
    if row.children == 0 or row.children < row.moves or row.kind == CHANCE_NODE:
        return True
    awaits_evaluation = plan.expansion == ALL and tree.nodes[child_at(tree, node, 0)].born > done
    return bool(awaits_evaluation or is_settled(tree, node, done))


@helper
def is_settled(tree: Tree, node: int, now: int) -> bool:
    """A proven node is searched no further, except the root."""
    return node != ROOT and is_proven(tree, node, now)


@helper
def best_child(tree: Tree, plan: Plan, node: int, now: int) -> int:
    """Of equal scores the oldest child wins, and children are created in random order."""
    return best_under(tree, plan, plan.variant, node, now)


@helper
def best_under(tree: Tree, plan: Plan, variant: Variant | None, node: int, now: int) -> int:
    if variant is not None:
        return best_by_variant(tree, plan, variant, node, now)
    if not (plan.puct or plan.solver):
        return best_by_uct(tree, plan, node)
    best, best_score = NO_NODE, -math.inf
    for index in range(tree.nodes[node].children):
        child = child_at(tree, node, index)
        exploit, explore = score_terms(tree, plan, node, child, now)
        best = int(pick(exploit + explore > best_score, child, best))
        best_score = max(best_score, exploit + explore)
        prefetch(tree.links, tree.nodes[child].links)  # for the next level, whichever child wins
    return natural(best)


@helper
def best_by_uct(tree: Tree, plan: Plan, node: int) -> int:
    """The usual case, with all that is the same for each child taken out of the loop."""
    parent, best, best_score = tree.nodes[node], NO_NODE, -math.inf
    weight = plan.c * root_of_log(plan, parent.visits)
    for link in range(natural(parent.links), natural(parent.links) + parent.children):
        child = natural(tree.links[link])
        row = tree.nodes[child]
        if row.visits == 0:
            return child
        score = row.value_sum / (row.visits * plan.unit) + weight * inverse_root(plan, row.visits)
        best, best_score = int(pick(score > best_score, child, best)), larger(score, best_score)
        prefetch(tree.links, row.links)
    return natural(best)


@helper
def may_expand(tree: Tree, plan: Plan, state: State, node: int, iteration: int) -> bool:
    row = tree.nodes[node]
    if state[TO_PLAY] == GAME_OVER or is_settled(tree, node, iteration):
        return False
    if plan.expansion == ALL_AFTER_VISIT and row.visits == 0:
        return False
    # An outcome that was just drawn, or a given tree's unvisited node, is evaluated itself.
    is_new = row.born == iteration or (row.visits == 0 and row.born == 0 and node != ROOT)
    return bool(not is_new if plan.expansion == ONE else row.children == 0)


@helper
def untried_action(tree: Tree, scratch: Scratch, node: int, key: int) -> int:
    """Draw from the legal actions in `scratch` until one has no child yet."""
    mark_children(tree, scratch, node, 1)
    draws = 0
    while True:
        action = scratch.actions[draw_below(key, draws, tree.nodes[node].moves)]
        if not scratch.tried[action]:
            mark_children(tree, scratch, node, 0)
            return int(action)
        draws += 1


@helper
def mark_children(tree: Tree, scratch: Scratch, node: int, mark: int) -> None:
    for index in range(tree.nodes[node].children):
        scratch.tried[tree.nodes[child_at(tree, node, index)].action] = mark


@helper
def add_all_children(
    tree: Tree, scratch: Scratch, node: int, player: int, key: int, iteration: int
) -> None:
    """Add a child for each legal action in `scratch`, shuffled so that ties favour no move."""
    for left in range(tree.nodes[node].moves, 0, -1):
        drawn = draw_below(key, left, left)
        add_child(tree, node, scratch.actions[drawn], player, iteration)
        scratch.actions[drawn] = scratch.actions[left - 1]


@helper
def add_rollout(
    rules: Rules, plan: Plan, scratch: Scratch, state: State, iteration: int, index: int, sums: Ints
) -> None:
    """Play an iteration's rollout number `index`, and add its returns to those before it."""
    copy_words(state, scratch.rollout)
    call(rules.rollout, (scratch.rollout, rollout_key(plan, iteration, index), scratch.actions))
    for player in range(len(sums)):
        sums[player] = scratch.rollout[RETURNS + player] + (sums[player] if index else 0)


@helper
def average(plan: Plan, sums: Ints) -> None:
    for player in range(len(sums)):
        sums[player] = in_range(plan, divide(sums[player], plan.rollouts))


@helper
def rollout_key(plan: Plan, iteration: int, index: int) -> int:
    return draw(draw(plan.key, iteration), ROLLOUT_STREAMS + index)


@helper
def divide(total: int, count: int) -> int:
    """Round towards zero, so that opposite totals stay opposite."""
    if count == 1:
        return total
    return total // count if total >= 0 else -(-total // count)


@helper
def in_range(plan: Plan, value: int) -> int:
    """A game's return on the search's scale."""
    return (value + UNIT) // 2 if plan.is_halved else value


@helper
def viewpoint_of(tree: Tree, plan: Plan, node: int) -> int:
    """Whose return a node holds: its mover's, unless the deliberate bug is on."""
    return int(tree.nodes[node].player if plan.viewpoint == MOVER else plan.viewpoint)
