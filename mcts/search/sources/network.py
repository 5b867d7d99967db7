"""Taking an open batch's leaves out of compiled code, and an evaluator's answers back in."""

from games.bits import call
from games.compiling.block import FlagRows, FloatRows, Floats, IntRows
from games.jit import compiled, helper
from games.protocol import Ints, copy_words
from mcts.search.plan import Plan, in_range
from mcts.search.scratch import Scratch, state_of
from mcts.search.tree import Tree, child_at, is_known


@compiled
def list_waiting(
    tree: Tree,
    plan: Plan,
    scratch: Scratch,
    waiting: Ints,
    states: IntRows,
    legal: FlagRows,
) -> int:
    """Count the leaves that need evaluating, and write their iterations, states and moves."""
    count = 0
    for iteration in range(tree.computed + 1, tree.descended + 1):
        if not is_known(tree, tree.leaves[iteration], tree.now):
            state, waiting[count] = state_of(tree, scratch, iteration), iteration
            for index in range(call(plan.game.legal, (state, scratch.actions))):
                legal[count, scratch.actions[index]] = True
            copy_words(state, states[count])
            count += 1
    return count


@compiled
def take_answers(
    tree: Tree, plan: Plan, waiting: Ints, priors: FloatRows, returns: FloatRows
) -> None:
    """A row of priors and of returns for each waiting leaf."""
    for row in range(len(waiting)):
        results = tree.results[waiting[row]]
        for player in range(len(results)):
            results[player] = in_range(plan, round(returns[row, player] * plan.unit))
        if len(tree.priors):
            set_priors(tree, tree.leaves[waiting[row]], priors[row])
    tree.played = tree.descended * plan.rollouts


@helper
def set_priors(tree: Tree, node: int, weights: Floats) -> None:
    """Scale the legal actions' weights to sum to 1; if all are zero, priors stay uniform."""
    total = 0.0
    for index in range(tree.nodes[node].children):
        total += weights[tree.nodes[child_at(tree, node, index)].action]
    for index in range(tree.nodes[node].children if total > 0 else 0):
        child = child_at(tree, node, index)
        tree.priors[child] = weights[tree.nodes[child].action] / total
