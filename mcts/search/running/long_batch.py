"""A batch whose rollouts take too long for one slice, played in parts.

Between the parts it leaves no virtual losses in the tree, so the search can be read meanwhile,
and a later run can take it up. Its results are those of `run_rollouts`.
"""

from games.jit import long_running
from games.protocol import Rules
from mcts.search.loop import add_virtual_losses, back_up, descend, take_known_result
from mcts.search.phases import Scratch, add_rollout, average
from mcts.search.settings import Plan
from mcts.search.tree import COMPUTED, DESCENDED, Tree


@long_running
def begin(tree: Tree, rules: Rules, plan: Plan, scratch: Scratch, size: int) -> None:
    """Find the leaves, whose positions stay in `scratch`."""
    descend(tree, rules, plan, scratch, tree.sizes[COMPUTED] + 1, tree.sizes[COMPUTED] + size)
    add_virtual_losses(tree, plan, -1)


@long_running
def play(tree: Tree, rules: Rules, plan: Plan, scratch: Scratch, done: int, last: int) -> None:
    """Play the batch's rollouts after the first `done`, up to `last`, counted over all leaves."""
    for number in range(done, last):
        row, index = number // plan.rollouts, number % plan.rollouts
        state, iteration = scratch.states[row], tree.sizes[COMPUTED] + 1 + row
        if not take_known_result(tree, plan, state, iteration):
            add_rollout(rules, plan, scratch, state, iteration, index, tree.results[iteration])
            if index == plan.rollouts - 1:
                average(plan, tree.results[iteration])


@long_running
def finish(tree: Tree, plan: Plan) -> None:
    add_virtual_losses(tree, plan, 1)  # for `back_up` to take away
    back_up(tree, plan, tree.sizes[COMPUTED] + 1, tree.sizes[DESCENDED])
