"""A search of a given tree: where it starts, and where its results come from."""

from collections.abc import Callable

from games.given_tree import GivenTree
from games.protocol import TO_PLAY, State
from mcts.search.tree import ROOT, Tree, relink


def plant(game: GivenTree, state: State, tree: Tree, reserve: Callable[[int], None]) -> None:
    """Fill a new tree with the typed nodes from this position down."""
    top = game.typed_node(state)
    if top is None:
        return
    end = top + 1  # a node's descendants follow it
    while end < len(game.nodes) and (game.nodes[end].parent or ROOT) >= top:
        end += 1
    reserve(end - top)
    for row, given in enumerate(game.nodes[top:end]):
        node = tree.nodes[row]
        node["visits"], node["value_sum"] = given.visits, round(given.value_sum * game.unit)
        node["moves"] = len(given.children)
        mover = (node["player"] + 1) % game.players if row else state[TO_PLAY]
        for action, child in enumerate(given.children):
            below = tree.nodes[child - top]
            below["parent"], below["action"], below["player"] = row, action, mover
            tree.priors[child - top : child - top + 1] = 1 / len(given.children)
    relink(tree, end - top)
