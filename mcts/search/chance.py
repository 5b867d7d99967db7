"""What chance and rewards add to the phases.

An action with several outcomes leads to a chance node. Its children are the outcomes drawn so far,
and both take the viewpoint of the player who chose the action. A leaf is never a chance node.

A node's value is the discounted return from the move into it: G = r + discount * G. Each level's
G depends only on the leaf and its result, so an iteration can still be taken back exactly.
"""

from games.bits import pick, prefetch
from games.chance import draw_outcome
from games.jit import helper
from games.protocol import CHANCE, TO_PLAY, Ints, Rules, State, call
from games.stream import draw
from mcts.search.phases import OUTCOME_STREAM, Scratch, backpropagate, viewpoint_of
from mcts.search.settings import Plan
from mcts.search.tree import CHANCE_NODE, NO_NODE, ROOT, Tree, add_child, child_at


@helper
def draw_outcomes(
    tree: Tree, rules: Rules, plan: Plan, scratch: Scratch, state: State, node: int, iteration: int
) -> int:
    """Go on down for as long as chance is to move, adding each outcome that is new."""
    while state[TO_PLAY] == CHANCE:
        count = call(rules.legal, (state, scratch.actions))
        if count == 0:  # only from a user's rules that have failed
            break
        tree.nodes[node].kind, tree.nodes[node].moves = CHANCE_NODE, count
        key = draw(draw(plan.key, iteration), OUTCOME_STREAM)
        outcome = draw_outcome(scratch.actions, 0, count, key, node)
        node = child_for(tree, node, outcome, iteration)
        call(rules.play, (state, outcome))
    return node


@helper
def child_for(tree: Tree, node: int, outcome: int, iteration: int) -> int:
    found = NO_NODE
    for index in range(tree.nodes[node].children):
        child = child_at(tree, node, index)
        found = int(pick(tree.nodes[child].action == outcome, child, found))
        prefetch(tree.links, tree.nodes[child].links)
    if found == NO_NODE:
        return add_child(tree, node, outcome, tree.nodes[node].player, iteration)
    return found


@helper
def back_up_result(tree: Tree, plan: Plan, leaf: int, returns: Ints, times: int) -> None:
    """`backpropagate`, which in a game with rewards adds them up on its way."""
    if len(tree.rewards) == 0:
        backpropagate(tree, plan, leaf, returns, times)
        return
    for player in range(len(returns)):
        node, value = leaf, returns[player]
        while node != NO_NODE:
            value = return_into(tree, plan, node, player, value)
            if viewpoint_of(tree, plan, node) == player:
                tree.nodes[node].visits += times
                tree.nodes[node].value_sum += times * value
            node = tree.nodes[node].parent


@helper
def return_into(tree: Tree, plan: Plan, node: int, player: int, below: int) -> int:
    """G at a node, from the G below it. The root and a chance node have no reward of their own."""
    if len(tree.rewards) == 0 or node == ROOT or tree.nodes[node].kind == CHANCE_NODE:
        return below
    return int(tree.rewards[node, player] + round(plan.discount * below))


@helper
def return_at(tree: Tree, plan: Plan, node: int, player: int, iteration: int) -> int:
    """G at a node on an iteration's path."""
    below, value = tree.leaves[iteration], tree.results[iteration, player]
    while len(tree.rewards) > 0 and below >= node:
        value = return_into(tree, plan, below, player, value)
        below = tree.nodes[below].parent
    return int(value)
