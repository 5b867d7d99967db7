"""Going through a tree's nodes from the most visited down."""

from games.compiling.block import Block
from games.jit import compiled, helper, long_running
from games.protocol import Ints
from mcts.search.paths import position_now
from mcts.search.plan import Plan
from mcts.search.tree import NO_NODE, Tree, child_at, is_proven


class Picked(Block):
    """The nodes of a reply, a row each, and the queue of those that have a child to offer."""

    nodes: Ints
    levels: Ints  # below the top node
    offers: Ints  # each row's next child
    heap: Ints  # of rows, the best offer first
    per_level: Ints  # [level] how many nodes it has
    by_prior: bool  # as in `comes_before`
    given: Ints  # the nodes that were there to begin with, ascending
    is_hosted: Ints  # [position] in a graph, whether a row already has its children


@compiled
def next_child(tree: Tree, node: int, previous: int, count: int, by_prior: bool) -> int:
    """The best child after `previous`, or the best of all after `NO_NODE`."""
    return child_after(tree, node, previous, count, by_prior)


@compiled
def best_replies(tree: Tree, plan: Plan, node: int, at: int, count: int, line: Ints) -> int:
    """Fill `line` with the most visited replies that no proof rules out, and count them."""
    length, child = 0, NO_NODE
    while length < len(line):
        child = child_after(tree, node, child, count, False)
        if child == NO_NODE or tree.nodes[child].visits == 0:
            break
        if not is_ruled_out(tree, plan, node, child, at):
            line[length], node, child = child, child, NO_NODE
            length += 1
    return length


@long_running
def add_most_visited(
    tree: Tree, count: int, picked: Picked, is_fork: Ints, depth: int, width: int
) -> int:
    """Fill the rows after the given ones, and count all rows. A fork's children ignore `depth`."""
    rows, queued = len(picked.given), 0
    for row in range(rows):
        picked.per_level[picked.levels[row]] += 1
        if hosts(tree, picked, row) and (picked.levels[row] < depth or is_fork[row]):
            queued = offer(tree, count, picked, queued, row, NO_NODE)
    while queued and rows < len(picked.nodes):
        row, queued = take_best(tree, picked, queued), queued - 1
        child, level = picked.offers[row], picked.levels[row] + 1
        if picked.per_level[level] >= width:
            continue
        if not contains(picked.given, child):
            picked.nodes[rows], picked.levels[rows] = child, level
            picked.per_level[level] += 1
            if hosts(tree, picked, rows) and level < depth:
                queued = offer(tree, count, picked, queued, rows, NO_NODE)
            rows += 1
        queued = offer(tree, count, picked, queued, row, child)
    return rows


@helper
def hosts(tree: Tree, picked: Picked, row: int) -> bool:
    """Whether a new row is the first that leads to its position."""
    if not len(picked.is_hosted):
        return True
    position = position_now(tree, picked.nodes[row])
    picked.is_hosted[position] += 1
    return bool(picked.is_hosted[position] == 1)


@helper
def child_after(tree: Tree, node: int, previous: int, count: int, by_prior: bool) -> int:
    best, node = NO_NODE, position_now(tree, node)
    for index in range(tree.nodes[node].children):
        child = child_at(tree, node, index)
        is_left = child < count and (
            previous == NO_NODE or comes_before(tree, previous, child, by_prior)
        )
        if is_left and (best == NO_NODE or comes_before(tree, child, best, by_prior)):
            best = child
    return best


@helper
def is_ruled_out(tree: Tree, plan: Plan, node: int, child: int, at: int) -> bool:
    """Below a proven node, by not being its proof; below any other, by a proven loss."""
    if not is_proven(tree, child, at):
        return is_proven(tree, node, at)
    mover = tree.nodes[child].player
    if is_proven(tree, node, at):
        return bool(tree.proofs[child, mover] != tree.proofs[node, mover])
    return bool(tree.proofs[child, mover] == plan.loss)


@helper
def comes_before(tree: Tree, a: int, b: int, by_prior: bool) -> bool:
    """Of two siblings: more visits, the better mean, the higher prior if asked, then the older."""
    first, second = tree.nodes[a], tree.nodes[b]
    if first.visits != second.visits:
        return bool(first.visits > second.visits)
    if first.value_sum != second.value_sum:
        return bool(first.value_sum > second.value_sum)
    if by_prior and len(tree.priors) and tree.priors[a] != tree.priors[b]:
        return bool(tree.priors[a] > tree.priors[b])
    return a < b


@helper
def offers_more(tree: Tree, picked: Picked, a: int, b: int) -> bool:
    """Of two rows: the more visited child, then the busier parent, then the older one."""
    first, second = tree.nodes[picked.offers[a]], tree.nodes[picked.offers[b]]
    if first.visits != second.visits:
        return bool(first.visits > second.visits)
    above_a, above_b = tree.nodes[first.parent].visits, tree.nodes[second.parent].visits
    return bool(above_a > above_b if above_a != above_b else first.parent < second.parent)


@helper
def offer(tree: Tree, count: int, picked: Picked, queued: int, row: int, previous: int) -> int:
    """Queue a row with its next child, if it has one, and return the queue's length."""
    picked.offers[row] = child_after(tree, picked.nodes[row], previous, count, picked.by_prior)
    if picked.offers[row] == NO_NODE:
        return queued
    place = queued
    while place and offers_more(tree, picked, row, picked.heap[(place - 1) // 2]):
        picked.heap[place] = picked.heap[(place - 1) // 2]
        place = (place - 1) // 2
    picked.heap[place] = row
    return queued + 1


@helper
def take_best(tree: Tree, picked: Picked, queued: int) -> int:
    heap, last = picked.heap, queued - 1
    best, place = heap[0], 0
    while 2 * place + 1 < last:
        below = 2 * place + 1
        if below + 1 < last and offers_more(tree, picked, heap[below + 1], heap[below]):
            below += 1
        if not offers_more(tree, picked, heap[below], heap[last]):
            break
        heap[place], place = heap[below], below
    heap[place] = heap[last]
    return int(best)


@helper
def contains(ascending: Ints, value: int) -> bool:
    low, high = 0, len(ascending)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if ascending[middle] < value else (low, middle)
    return bool(low < len(ascending) and ascending[low] == value)
