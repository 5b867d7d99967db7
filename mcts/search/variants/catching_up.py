"""Bringing a variant's figures from one iteration to another, by what the journal says."""

from games.jit import helper, long_running
from games.protocol import GAME_OVER, RETURNS, TO_PLAY, Ints, Rules, State, call, copy_words
from games.stream import draw
from mcts.search.chance import return_into
from mcts.search.phases import Scratch, average, in_range, is_settled, rollout_key, viewpoint_of
from mcts.search.settings import Plan
from mcts.search.tree import COMPUTED, NO_NODE, ROOT, Tree, child_at
from mcts.search.variants.variant import (
    AMAF_NOW,
    AMAF_SUM,
    AMAF_VISITS,
    COUNTED,
    KEY,
    SHARED_NOW,
    SLOT,
    SLOT_SUM,
    SLOT_VISITS,
    Variant,
)

FREE = -1


@long_running
def move_amaf(
    tree: Tree, rules: Rules, plan: Plan, variant: Variant, scratch: Scratch, target: int
) -> None:
    """The journal lacks the rollouts' moves, so they are played again from the random stream."""
    state, now = scratch.states[-1], variant.now[AMAF_NOW]
    for iteration in range(min(now, target) + 1, max(now, target) + 1):
        depth = list_moves(tree, scratch, tree.leaves[iteration])
        copy_words(scratch.start, state)
        for index in range(depth - 1, -1, -1):
            call(rules.play, (state, scratch.actions[index]))
        credit(tree, rules, plan, variant, scratch, state, iteration, 1 if target > now else -1)
    variant.now[AMAF_NOW] = target


@long_running
def move_shared(
    tree: Tree, rules: Rules, plan: Plan, variant: Variant, scratch: Scratch, target: int
) -> None:
    share_until(tree, rules, plan, variant, scratch, target)


@long_running
def sweep_shared(tree: Tree, variant: Variant, count: int) -> None:
    """Make slots for the first `count` nodes, and add up their figures as they stand."""
    shared = variant.shared
    for place in range(len(variant.table)):
        variant.table[place] = FREE
    for node in range(len(shared)):
        for column in (SLOT, COUNTED, SLOT_VISITS, SLOT_SUM):
            shared[node, column] = 0
        shared[node, KEY] *= ROOT < node < count
    for node in range(count):
        if shared[node, KEY]:
            find_slot(variant, node)
            add_to_slot(variant, node, tree.nodes[node].visits, tree.nodes[node].value_sum)


@helper
def last_before_batch(plan: Plan, variant: Variant, iteration: int) -> int:
    return iteration - 1 - max(iteration - 1 - variant.root_alone, 0) % plan.batch


@helper
def list_moves(tree: Tree, scratch: Scratch, node: int) -> int:
    """Write the moves from a node up to the root, and count them."""
    depth = 0
    while node != ROOT:
        scratch.actions[depth] = tree.nodes[node].action
        node, depth = tree.nodes[node].parent, depth + 1
    return depth


@helper
def credit(
    tree: Tree,
    rules: Rules,
    plan: Plan,
    variant: Variant,
    scratch: Scratch,
    state: State,
    iteration: int,
    times: int,
) -> None:
    """Play an iteration's rollouts from its leaf's `state`, and count each for all of its moves.

    A leaf whose result is known counts once, with the moves of its path. Where the iteration has
    no result yet, it gets the rollouts' mean.
    """
    leaf, end, results = tree.leaves[iteration], scratch.rollout, tree.results[iteration]
    has_result = iteration <= tree.sizes[COMPUTED]
    is_known = state[TO_PLAY] == GAME_OVER or is_settled(
        tree, leaf, last_before_batch(plan, variant, iteration)
    )
    for index in range(1 if is_known else plan.rollouts):
        mark = variant.played[0, -1] = variant.played[0, -1] + 1
        if not is_known:
            copy_words(state, end)
            count = call(rules.rollout, (end, rollout_key(plan, iteration, index), scratch.actions))
            for player in range(len(results)):
                variant.returns[player] = in_range(plan, end[RETURNS + player])
                if not has_result:
                    results[player] = end[RETURNS + player] + (results[player] if index else 0)
            mark_rollout(rules, variant, scratch, state, count, mark)
        credit_path(
            tree, plan, variant, iteration, results if is_known else variant.returns, mark, times
        )
    if not (has_result or is_known):
        average(plan, results)


@helper
def mark_rollout(
    rules: Rules, variant: Variant, scratch: Scratch, state: State, count: int, mark: int
) -> None:
    player, last = state[TO_PLAY], len(variant.played) - 1
    if not variant.takes_turns:
        copy_words(state, scratch.rollout)
    for index in range(count):
        variant.played[player, scratch.actions[index]] = mark
        if variant.takes_turns:
            player = last - player
        else:
            call(rules.play, (scratch.rollout, scratch.actions[index]))
            player = max(scratch.rollout[TO_PLAY], 0)


@helper
def credit_path(
    tree: Tree, plan: Plan, variant: Variant, iteration: int, returns: Ints, mark: int, times: int
) -> None:
    """Going up, each child counts the result if its player made its move from there on."""
    node = tree.leaves[iteration]
    while node != NO_NODE:
        for index in range(tree.nodes[node].children):
            child = child_at(tree, node, index)
            row = tree.nodes[child]
            counts = (
                times * (variant.played[row.player, row.action] == mark) * (row.born <= iteration)
            )
            variant.amaf[child, AMAF_VISITS] += counts
            variant.amaf[child, AMAF_SUM] += counts * returns[viewpoint_of(tree, plan, child)]
        if node != ROOT:
            variant.played[tree.nodes[node].player, tree.nodes[node].action] = mark
        node = tree.nodes[node].parent


@helper
def share_until(
    tree: Tree, rules: Rules, plan: Plan, variant: Variant, scratch: Scratch, target: int
) -> None:
    now = variant.now[SHARED_NOW]
    times = 1 if target > now else -1
    for iteration in range(min(now, target) + 1, max(now, target) + 1):
        leaf = tree.leaves[iteration]
        if leaf != ROOT and variant.shared[leaf, KEY] == 0:
            find_keys(tree, rules, variant, scratch, leaf)
        for player in range(tree.results.shape[1]):
            node, value = leaf, tree.results[iteration, player]
            while node != ROOT:
                value = return_into(tree, plan, node, player, value)
                if viewpoint_of(tree, plan, node) == player:
                    add_to_slot(variant, node, times, times * value)
                node = tree.nodes[node].parent
    variant.now[SHARED_NOW] = target


@helper
def add_to_slot(variant: Variant, node: int, visits: int, value_sum: int) -> None:
    variant.shared[node, COUNTED] += visits
    variant.shared[variant.shared[node, SLOT], SLOT_VISITS] += visits
    variant.shared[variant.shared[node, SLOT], SLOT_SUM] += value_sum


@helper
def find_keys(tree: Tree, rules: Rules, variant: Variant, scratch: Scratch, leaf: int) -> None:
    """For the nodes on the way to a leaf that have none yet."""
    state, node, depth = scratch.rollout, leaf, 0
    while node != ROOT:
        scratch.actions[depth] = node
        node, depth = tree.nodes[node].parent, depth + 1
    copy_words(scratch.start, state)
    for index in range(depth - 1, -1, -1):
        node = scratch.actions[index]
        call(rules.play, (state, tree.nodes[node].action))
        if variant.shared[node, KEY] == 0:
            # A node's value is its mover's, so only nodes with one mover can share it.
            key = draw(
                tree.nodes[node].player, call(variant.key_of, (state,)) if variant.key_of else 0
            )
            for word in range(len(variant.key_words)):
                key = draw(key, state[variant.key_words[word]])
            variant.shared[node, KEY] = key | 1
            find_slot(variant, node)


@helper
def find_slot(variant: Variant, node: int) -> None:
    table, key = variant.table, variant.shared[node, KEY]
    place = key >> 1 & (len(table) - 1)
    while table[place] != FREE and variant.shared[table[place], KEY] != key:
        place = (place + 1) & (len(table) - 1)
    if table[place] == FREE:
        table[place] = node
    variant.shared[node, SLOT] = table[place]
