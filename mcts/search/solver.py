"""Backing up proven results. A proof is the returns under best play from a node."""

from games.jit import helper
from games.protocol import UNIT, copy_words
from mcts.search.tree import NO_NODE, TERMINAL, Tree, child_at


@helper
def is_proven(tree: Tree, node: int, now: int) -> bool:
    return bool(len(tree.proven_at) > 0 and tree.proven_at[node] <= now)


@helper
def deciding_child(tree: Tree, node: int, now: int) -> int:
    """A proven win for the player to move, or the best child once every move is proven."""
    best, best_value, proven = NO_NODE, -2 * UNIT, 0
    for index in range(tree.nodes[node].children):
        child = child_at(tree, node, index)
        if is_proven(tree, child, now):
            proven += 1
            value = tree.proofs[child, tree.nodes[child].player]
            if value > best_value:
                best, best_value = child, value
    return best if best_value == UNIT or proven == tree.nodes[node].moves else NO_NODE


@helper
def prove(tree: Tree, iteration: int) -> None:
    """Mark an iteration's leaf if it ends the game, then each ancestor that this decides."""
    node, proof = tree.leaves[iteration], tree.results[iteration]
    if tree.nodes[node].kind != TERMINAL:
        return
    while not is_proven(tree, node, iteration):
        tree.proven_at[node] = iteration
        copy_words(proof, tree.proofs[node])
        node = tree.nodes[node].parent
        child = NO_NODE if node == NO_NODE else deciding_child(tree, node, iteration)
        if child == NO_NODE:
            return
        proof = tree.proofs[child]
