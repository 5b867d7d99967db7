"""The search loop: the phases, in batches.

A batch selects and expands for iterations `first` to `last`, evaluates their leaves, then backs
them all up. A batch of one is textbook MCTS.
"""

import numpy as np
from numpy.typing import NDArray

from games.jit import compiled, helper, long_running
from games.protocol import CHANCE, GAME_OVER, RETURNS, TO_PLAY, Ints, Rules, State, call, copy_words
from mcts.search.chance import back_up_result, draw_outcomes
from mcts.search.phases import (
    Scratch,
    expand,
    in_range,
    is_settled,
    select,
    simulate,
)
from mcts.search.settings import Plan
from mcts.search.solver import prove
from mcts.search.tree import (
    COMPUTED,
    DECISION,
    DESCENDED,
    LINKS_USED,
    NO_NODE,
    NODE_COUNT,
    NOW,
    ROOT,
    TERMINAL,
    Tree,
    child_at,
)


@long_running
def run_rollouts(
    tree: Tree, rules: Rules, plan: Plan, scratch: Scratch, goal: int, size: int
) -> None:
    """Run batches of `size` until iteration `goal`, or until an array is full."""
    while tree.sizes[COMPUTED] < goal and has_room(tree, plan, size):
        first, last = tree.sizes[COMPUTED] + 1, tree.sizes[COMPUTED] + size
        descend(tree, rules, plan, scratch, first, last)
        for iteration in range(first, last + 1):
            state = scratch.states[iteration - first]
            if not take_known_result(tree, plan, state, iteration):
                simulate(rules, plan, scratch, state, iteration, tree.results[iteration])
        back_up(tree, plan, first, last)


@compiled
def open_batch(
    tree: Tree,
    rules: Rules,
    plan: Plan,
    scratch: Scratch,
    first: int,
    last: int,
    waiting: Ints,
    legal: NDArray[np.bool_],
) -> int:
    """The first half of a batch for an evaluator outside compiled code.

    Counts the leaves that need evaluating, and moves their iterations, states and legal actions
    to the first rows of `waiting`, `scratch.states` and `legal`.
    """
    descend(tree, rules, plan, scratch, first, last)
    count = 0
    for iteration in range(first, last + 1):
        state = scratch.states[iteration - first]
        if not take_known_result(tree, plan, state, iteration):
            waiting[count] = iteration
            for index in range(call(rules.legal, (state, scratch.actions))):
                legal[count, scratch.actions[index]] = True
            copy_words(state, scratch.states[count])
            count += 1
    return count


@compiled
def close_batch(
    tree: Tree,
    plan: Plan,
    first: int,
    last: int,
    waiting: Ints,
    priors: NDArray[np.float64],
    returns: NDArray[np.float64],
) -> None:
    """The second half: take a row of priors and returns for each waiting leaf, and back up."""
    for row in range(len(waiting)):
        iteration = waiting[row]
        for player in range(returns.shape[1]):
            tree.results[iteration, player] = in_range(
                plan, round(returns[row, player] * plan.unit)
            )
        if len(tree.priors):
            set_priors(tree, tree.leaves[iteration], priors[row])
    back_up(tree, plan, first, last)


@compiled
def abandon_batch(tree: Tree, plan: Plan) -> None:
    """Take back the virtual losses of a batch that was opened and will not be closed."""
    add_virtual_losses(tree, plan, -1)
    tree.sizes[DESCENDED] = tree.sizes[COMPUTED]


@helper
def descend(tree: Tree, rules: Rules, plan: Plan, scratch: Scratch, first: int, last: int) -> None:
    for iteration in range(first, last + 1):
        descend_once(tree, rules, plan, scratch, first, iteration)


@helper
def descend_once(
    tree: Tree, rules: Rules, plan: Plan, scratch: Scratch, first: int, iteration: int
) -> None:
    """For an iteration of the batch that begins with `first`."""
    state, node = scratch.states[iteration - first], ROOT
    copy_words(scratch.start, state)
    while True:
        node = select(tree, rules, plan, state, node, first - 1)
        if state[TO_PLAY] != CHANCE:
            break
        node = draw_outcomes(tree, rules, plan, scratch, state, node, iteration)
    leaf = expand(tree, rules, plan, scratch, state, node, iteration)
    leaf = draw_outcomes(tree, rules, plan, scratch, state, leaf, iteration)
    note_leaf(tree, plan, state, leaf, iteration)


@helper
def note_leaf(tree: Tree, plan: Plan, state: State, leaf: int, iteration: int) -> None:
    tree.leaves[iteration] = leaf
    if tree.nodes[leaf].visits == 0:  # failed rules end any game, and must not mark older nodes
        tree.nodes[leaf].kind = TERMINAL if state[TO_PLAY] == GAME_OVER else DECISION
        if len(tree.rewards):
            copy_words(state[len(state) - tree.rewards.shape[1] :], tree.rewards[leaf])
    add_virtual_loss(tree, plan, leaf, 1)
    tree.sizes[DESCENDED] = iteration


@helper
def back_up(tree: Tree, plan: Plan, first: int, last: int) -> None:
    for iteration in range(first, last + 1):
        add_virtual_loss(tree, plan, tree.leaves[iteration], -1)
        back_up_result(tree, plan, tree.leaves[iteration], tree.results[iteration], 1)
        if plan.solver:
            prove(tree, iteration)
    tree.sizes[COMPUTED] = tree.sizes[NOW] = last


@helper
def add_virtual_loss(tree: Tree, plan: Plan, leaf: int, times: int) -> None:
    """Count an open descent as lost visits all along its path; `times` -1 removes them."""
    node = leaf if plan.virtual_loss else NO_NODE
    while node != NO_NODE:
        tree.nodes[node].visits += times * plan.virtual_loss
        tree.nodes[node].value_sum += times * plan.virtual_loss * plan.loss
        node = tree.nodes[node].parent


@helper
def add_virtual_losses(tree: Tree, plan: Plan, times: int) -> None:
    """For every descent that awaits its result."""
    for iteration in range(tree.sizes[COMPUTED] + 1, tree.sizes[DESCENDED] + 1):
        add_virtual_loss(tree, plan, tree.leaves[iteration], times)


@helper
def take_known_result(tree: Tree, plan: Plan, state: State, iteration: int) -> bool:
    """A finished game or a proven leaf gets its true result, never an estimate."""
    leaf, returns = tree.leaves[iteration], tree.results[iteration]
    if state[TO_PLAY] == GAME_OVER:
        for player in range(len(returns)):
            returns[player] = in_range(plan, state[RETURNS + player])
        return True
    if is_settled(tree, leaf, iteration):
        copy_words(tree.proofs[leaf], returns)
        return True
    return False


@helper
def set_priors(tree: Tree, node: int, weights: NDArray[np.float64]) -> None:
    """Scale the legal actions' weights to sum to 1; if all are zero, priors stay uniform."""
    total = 0.0
    for index in range(tree.nodes[node].children):
        total += weights[tree.nodes[child_at(tree, node, index)].action]
    for index in range(tree.nodes[node].children if total > 0 else 0):
        child = child_at(tree, node, index)
        tree.priors[child] = weights[tree.nodes[child].action] / total


@helper
def has_room(tree: Tree, plan: Plan, size: int) -> bool:
    return bool(
        tree.sizes[NODE_COUNT] + size * plan.most_nodes <= len(tree.nodes)
        and tree.sizes[LINKS_USED] + size * plan.most_links <= len(tree.links)
    )
