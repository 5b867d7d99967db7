"""The search loop under a variant, which keeps its figures up with the tree's."""

from games.jit import long_running
from games.protocol import Rules
from mcts.search.loop import back_up, descend, has_room, take_known_result
from mcts.search.phases import Scratch, simulate
from mcts.search.settings import Plan
from mcts.search.tree import COMPUTED, Tree
from mcts.search.variants.catching_up import credit, share_until
from mcts.search.variants.variant import AMAF_NOW, Variant


@long_running
def run_variant(
    tree: Tree, rules: Rules, plan: Plan, variant: Variant, scratch: Scratch, goal: int, size: int
) -> None:
    while tree.sizes[COMPUTED] < goal and has_room(tree, plan, size):
        first, last = tree.sizes[COMPUTED] + 1, tree.sizes[COMPUTED] + size
        descend(tree, rules, plan, scratch, first, last)
        for iteration in range(first, last + 1):
            state = scratch.states[iteration - first]
            is_known = take_known_result(tree, plan, state, iteration)
            if variant.k:
                credit(tree, rules, plan, variant, scratch, state, iteration, 1)
                variant.now[AMAF_NOW] = iteration
            elif not is_known:
                simulate(rules, plan, scratch, state, iteration, tree.results[iteration])
        back_up(tree, plan, first, last)
        if len(variant.shared):
            share_until(tree, rules, plan, variant, scratch, last)
