"""The search loop: descend, fill in results, back up.

A batch makes several descents before any of their leaves has a result. A batch of one is textbook
MCTS. The loop may stop while a batch is open, to let a network fill in the results or because a
slice is over. The tree then holds no virtual losses and can be read, and the next call goes on.
"""

from games.jit import helper, long_running
from games.protocol import GAME_OVER, RETURNS, TO_PLAY, State, copy_words
from mcts.search.paths import count_crossings, entered_by, last_crossing
from mcts.search.phases import backpropagate, expand, select, simulate
from mcts.search.plan import Plan, apply, batch_size, has_room, in_range, pass_on
from mcts.search.scratch import NO_SLOT, Scratch, state_of
from mcts.search.tree import DECISION, NO_NODE, ROOT, TERMINAL, Tree, is_known


@long_running
def run(tree: Tree, plan: Plan, scratch: Scratch, goal: int) -> None:
    """Until iteration `goal`, until an array is full, or until no more rollouts are allowed."""
    while tree.computed < goal:
        is_open = tree.descended > tree.computed or descend(tree, plan, scratch)
        if not (is_open and fill_in_results(tree, plan, scratch)):
            return
        back_up(tree, plan)


@helper
def descend(tree: Tree, plan: Plan, scratch: Scratch) -> bool:
    """Find the next batch's leaves; False if there is no room for all that it adds."""
    first = tree.computed + 1
    size = batch_size(plan, first)
    if not has_room(tree, plan, size, plan.margin):
        return False
    for iteration in range(first, first + size):
        if iteration > first:
            add_virtual_loss(tree, plan, iteration - 1, 1)
        state = state_of(tree, scratch, iteration)
        copy_words(scratch.start, state)
        note_leaf(tree, plan, state, find_leaf(tree, plan, scratch, state), iteration)
        apply(plan.on_leaf, (scratch, iteration))
    for iteration in range(first, tree.descended):
        add_virtual_loss(tree, plan, iteration, -1)
    return tree.shortfalls == 0


@helper
def find_leaf(tree: Tree, plan: Plan, scratch: Scratch, state: State) -> int:
    """In a graph a new move may lead to a known position, and then selection goes on from there."""
    node = ROOT
    while True:
        node = select(tree, plan, scratch, state, pass_on(plan.start, scratch, node))
        crossed = tree.crossings_used
        node = expand(tree, plan, scratch, state, node)
        if tree.crossings_used == crossed:
            return node


@helper
def fill_in_results(tree: Tree, plan: Plan, scratch: Scratch) -> bool:
    for iteration in range(tree.computed + 1, tree.descended + 1):
        if tree.played >= iteration * plan.rollouts:
            continue
        if is_known(tree, tree.leaves[iteration], tree.now):
            tree.played = iteration * plan.rollouts
            apply(plan.on_rollout, (scratch, iteration, NO_SLOT))
        elif not simulate(tree, plan, scratch, iteration):
            return False
    return True


@helper
def back_up(tree: Tree, plan: Plan) -> None:
    for iteration in range(tree.computed + 1, tree.descended + 1):
        backpropagate(tree, plan, iteration, 1)
        tree.now = iteration
        apply(plan.on_backup, (iteration,))
    tree.computed = tree.descended


@helper
def note_leaf(tree: Tree, plan: Plan, state: State, leaf: int, iteration: int) -> None:
    """A finished game or a proven leaf gets its true result here, and never an estimate."""
    tree.leaves[iteration], tree.descended = leaf, iteration
    returns, is_over = tree.results[iteration], state[TO_PLAY] == GAME_OVER
    if tree.nodes[leaf].visits == 0:  # failed rules end any game, and must not mark older nodes
        tree.nodes[leaf].kind = TERMINAL if is_over else DECISION
    if is_over:
        for player in range(len(returns)):
            returns[player] = in_range(plan, state[RETURNS + player])
    elif is_known(tree, leaf, tree.now):
        copy_words(tree.proofs[leaf], returns)


@helper
def add_virtual_loss(tree: Tree, plan: Plan, iteration: int, times: int) -> None:
    """Count an open descent as lost visits all along its path; `times` -1 removes them."""
    visits, place = times * plan.virtual_loss, last_crossing(tree, iteration)
    position = tree.leaves[iteration] if visits else NO_NODE
    count_crossings(tree, iteration, visits)
    while position != NO_NODE:
        node, place = entered_by(tree, position, place)
        row = tree.nodes[node]
        row.visits += visits
        row.value_sum += visits * plan.loss
        position = row.parent
