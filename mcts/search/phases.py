"""The four phases of one iteration. Every search in MCTS Lab runs these functions.

Where a search has a rule for a step, `apply` calls it in place of the textbook's way or after it.
"""

import math

from games.bits import call, larger, pick
from games.jit import helper
from games.protocol import GAME_OVER, TO_PLAY, State
from games.stream import draw_below
from mcts.search.plan import (
    ALL,
    ALL_AFTER_VISIT,
    EXPANSION_STREAM,
    EXPLOIT,
    EXPLORE,
    ONE,
    Plan,
    apply,
    pass_on,
    stream_of,
    viewpoint_of,
)
from mcts.search.rules.uct import uct_terms, weight_at
from mcts.search.scratch import OUTCOME, Scratch, mark_tried, was_tried
from mcts.search.sources.rollouts import average, next_rollout
from mcts.search.tree import NO_NODE, ROOT, Tree, add_child, child_at, is_known


@helper
def select(tree: Tree, plan: Plan, scratch: Scratch, state: State, node: int) -> int:
    """Walk down from a node, always to the best-scoring child."""
    while not is_frontier(tree, plan, node):
        node = follow(tree, plan, scratch, state, best_child(tree, plan, node))
    return node


@helper
def expand(tree: Tree, plan: Plan, scratch: Scratch, state: State, node: int) -> int:
    """Add children to the selected node, and return the leaf to evaluate."""
    if state[TO_PLAY] == GAME_OVER or not may_expand(tree, plan, node):
        return node
    moves = call(plan.game.legal, (state, scratch.actions))
    if moves == 0:  # only from a user's rules that have failed
        return node
    tree.nodes[node].moves = moves
    child = apply(plan.add_children, (scratch, node))
    if not child:
        child = add_children(tree, plan, scratch, node, state[TO_PLAY])
    if plan.expansion == ALL:
        return node
    if plan.expansion == ALL_AFTER_VISIT:
        child = best_child(tree, plan, node)
    return follow(tree, plan, scratch, state, child)


@helper
def simulate(tree: Tree, plan: Plan, scratch: Scratch, iteration: int) -> bool:
    """Play at random from the leaf to the end, and average each player's returns.

    False if `scratch.until` stops it first; another call goes on from there.
    """
    returns = tree.results[iteration]
    for index in range(tree.played - (iteration - 1) * plan.rollouts, plan.rollouts):
        if tree.played >= scratch.until:
            return False
        slot = next_rollout(tree, plan, scratch, iteration, index)
        for player in range(len(returns)):
            earlier = returns[player] if index else 0
            returns[player] = earlier + scratch.outcomes[slot, OUTCOME + player]
        tree.played += 1
        apply(plan.on_rollout, (scratch, iteration, slot))
    for player in range(len(returns)):
        returns[player] = average(plan, returns[player])
    return True


@helper
def backpropagate(tree: Tree, plan: Plan, iteration: int, times: int) -> None:
    """Give each node up to the root a visit, and the return of the player who moved into it.

    `times` is 1, or -1 to take the iteration back.
    """
    if len(plan.add_result):
        apply(plan.add_result, (iteration, times))
        return
    node, returns = tree.leaves[iteration], tree.results[iteration]
    while node != NO_NODE:
        row = tree.nodes[node]
        row.visits += times
        row.value_sum += times * returns[viewpoint_of(plan, row.player)]
        node = row.parent


@helper
def is_frontier(tree: Tree, plan: Plan, node: int) -> bool:
    """Whether selection stops here: a move may be added, or there is nothing to choose yet."""
    row = tree.nodes[node]
    if row.children == 0 or is_known(tree, node, tree.now):
        return True
    if row.children < row.moves:
        return not apply(plan.holds_back, (node,))
    # Children that were added during this batch are still waiting for their priors.
    return bool(plan.expansion == ALL and tree.nodes[child_at(tree, node, 0)].born > tree.now)


@helper
def best_child(tree: Tree, plan: Plan, node: int) -> int:
    """Of equal scores the oldest child wins, and children are created in random order."""
    count, best, best_score = tree.nodes[node].children, NO_NODE, -math.inf
    if count == 1:
        return child_at(tree, node, 0)
    weight = begin_scoring(tree, plan, node, count)
    if len(plan.choose_at_root) and node == ROOT:
        return apply(plan.choose_at_root, (count,))
    for index in range(count):
        child = child_at(tree, node, index)
        if not len(plan.score) and tree.nodes[child].visits == 0:
            return child  # UCT scores it infinite
        exploit, explore = score_of(tree, plan, weight, index, child)
        score = exploit + explore
        best, best_score = int(pick(score > best_score, child, best)), larger(score, best_score)
    return best


@helper
def begin_scoring(tree: Tree, plan: Plan, node: int, count: int) -> float:
    """Let the rules fill the sheet for a node's first children, and return what UCT needs."""
    if len(plan.score):
        apply(plan.score, (node, count))
        apply(plan.rescore, (node, count))
        return 0.0
    return weight_at(plan, tree.nodes[node].visits)


@helper
def score_of(tree: Tree, plan: Plan, weight: float, index: int, child: int) -> tuple[float, float]:
    """A child's two terms, `exploit` and `explore`."""
    if len(plan.score):
        return plan.sheet[EXPLOIT, index], plan.sheet[EXPLORE, index]
    return uct_terms(tree, plan, weight, child)


@helper
def follow(tree: Tree, plan: Plan, scratch: Scratch, state: State, child: int) -> int:
    """Play the move into a child, and return the node from which the descent goes on."""
    call(plan.game.play, (state, tree.nodes[child].action))
    return pass_on(plan.follow, scratch, child)


@helper
def may_expand(tree: Tree, plan: Plan, node: int) -> bool:
    row = tree.nodes[node]
    if is_known(tree, node, tree.now) or (plan.expansion == ALL_AFTER_VISIT and row.visits == 0):
        return False
    if plan.expansion != ONE:
        return bool(row.children == 0)
    # The first descent to reach a node evaluates that node, and not a child of it.
    return bool(node == ROOT or row.visits > 0 or 0 < row.born <= tree.descended)


@helper
def add_children(tree: Tree, plan: Plan, scratch: Scratch, node: int, player: int) -> int:
    """For one or all of the legal actions in `scratch`, at random so that ties favour no move."""
    key, child = stream_of(plan, tree.descended + 1, EXPANSION_STREAM), NO_NODE
    if plan.expansion == ONE:
        return add_child(tree, node, untried_action(tree, scratch, node, key), player)
    for left in range(tree.nodes[node].moves, 0, -1):
        drawn = draw_below(key, left, left)
        child = add_child(tree, node, scratch.actions[drawn], player)
        scratch.actions[drawn] = scratch.actions[left - 1]
    return child


@helper
def untried_action(tree: Tree, scratch: Scratch, node: int, key: int) -> int:
    """Draw from the legal actions in `scratch` until one has no child yet."""
    mark_tried(tree, scratch, node)
    draws = 0
    while True:
        action = scratch.actions[draw_below(key, draws, tree.nodes[node].moves)]
        if not was_tried(scratch, action):
            return int(action)
        draws += 1
