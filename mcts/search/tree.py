"""The search tree and its journal, as arrays."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from games.bits import natural
from games.jit import compiled, helper, long_running
from games.protocol import Ints

ROOT = 0
NO_NODE = -1
NEVER = 2**31 - 1
NODE_COUNT, LINKS_USED, DESCENDED, COMPUTED, NOW = range(5)
DECISION, TERMINAL, CHANCE_NODE = range(3)
BLOCK_SIZES = 2 | 8 | 32 | 128 | 512 | 2048 | 8192  # of the blocks in `links`, a bit each

NODE = np.dtype(
    [
        ("value_sum", np.int64),
        ("visits", np.int32),
        ("parent", np.int32),
        ("born", np.int32),
        ("links", np.int32),
        ("action", np.int16),
        ("children", np.int16),
        ("moves", np.int16),
        ("player", np.int8),
        ("kind", np.int8),
    ],
    align=True,
)


class Tree(NamedTuple):
    """A node's id is its row. Rows are in order of creation, so parents come before children.

    nodes       [node] one 32-byte record each:
                  value_sum  in the game's `unit`, from the viewpoint of `player`
                  visits     results added so far
                  parent     `NO_NODE` at the root
                  born       the iteration that created it; 0 if kept from the move before
                  links      where its children start in `links`
                  action     the move into it
                  children   how many it has
                  moves      how many legal moves or outcomes it has; 0 until it is expanded
                  player     who moved into it
                  kind       `TERMINAL` or `CHANCE_NODE` once a descent has found it so
    links       each node's child ids, side by side, oldest first
    priors      [node]; no rows under expansion `one`, where priors are uniform
    proven_at   [node] the iteration that proved it, or `NEVER`; no rows without the solver
    proofs      [node, player] the proven returns; no rows without the solver
    rewards     [node, player] what the move into it paid; no rows in a game without rewards
    noise       [action] Dirichlet noise for the root's priors
    leaves      [iteration] the journal: the node evaluated (row 0 is unused) ...
    results     [iteration, player] ... and the returns that were backed up from it
    sizes       `NODE_COUNT` and `LINKS_USED` rows are in use. Iterations have a leaf up to
                `DESCENDED` and a result up to `COMPUTED`; the nodes' figures are those after
                `NOW`. Compiled code keeps these, so Ctrl-C cannot part them from the arrays.
    """

    nodes: NDArray[Any]
    links: NDArray[np.int32]
    priors: NDArray[np.float64]
    proven_at: NDArray[np.int32]
    proofs: Ints
    rewards: Ints
    noise: NDArray[np.float64]
    leaves: NDArray[np.int32]
    results: Ints
    sizes: Ints


def new_tree(
    players: int, noise: NDArray[np.float64], *, priors: bool, solver: bool, rewards: bool = False
) -> Tree:
    """A tree that holds just a root, whose `player` and `action` are for the caller to set."""
    tree = Tree(
        nodes=np.zeros(1, NODE),
        links=np.zeros(0, np.int32),
        priors=np.ones(int(priors)),
        proven_at=np.full(int(solver), NEVER, np.int32),
        proofs=np.zeros((int(solver), players), np.int64),
        rewards=np.zeros((int(rewards), players), np.int64),
        noise=noise,
        leaves=np.zeros(1, np.int32),
        results=np.zeros((1, players), np.int64),
        sizes=np.array([1, 0, 0, 0, 0], np.int64),
    )
    tree.nodes["parent"] = NO_NODE
    return tree


def node_columns(tree: Tree) -> list[NDArray[Any]]:
    """The arrays with a row per node that this tree uses."""
    every = tree.nodes, tree.priors, tree.proven_at, tree.proofs, tree.rewards
    return [column for column in every if len(column)]


def reserve(tree: Tree, *, nodes: int = 0, links: int = 0, iterations: int = 0) -> None:
    """Make room for these totals.

    Arrays grow in place, which lets the allocator remap their pages and not copy them, so small
    steps are cheap. In return, no view of them may outlive a call to this function.
    """
    for array, rows in _too_short(tree, nodes, links, iterations):
        array.resize((rows, *array.shape[1:]), refcheck=False)


def growth(tree: Tree, *, nodes: int = 0, links: int = 0, iterations: int = 0) -> int:
    """The bytes that `reserve` would add."""
    short = _too_short(tree, nodes, links, iterations)
    return sum((rows - len(array)) * _row_bytes(array) for array, rows in short)


def _too_short(
    tree: Tree, nodes: int, links: int, iterations: int
) -> list[tuple[NDArray[Any], int]]:
    wanted = [(column, nodes) for column in node_columns(tree)]
    wanted += [(tree.links, links), (tree.leaves, iterations + 1), (tree.results, iterations + 1)]
    return [(array, rows + rows // 64 + 16) for array, rows in wanted if rows > len(array)]


def _row_bytes(array: NDArray[Any]) -> int:
    return array.itemsize * math.prod(array.shape[1:])


def nodes_by(tree: Tree, iteration: int) -> int:
    """How many nodes exist after an iteration."""
    return _born_by(tree.nodes, tree.sizes, iteration)


@compiled
def _born_by(nodes: NDArray[Any], sizes: Ints, iteration: int) -> int:
    low, high = 0, sizes[NODE_COUNT]
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if nodes[middle].born <= iteration else (low, middle)
    return low


def children_below(tree: Tree, node: int, count: int) -> NDArray[np.int32]:
    """A node's children among the first `count` nodes."""
    start, end = _links_below(tree.nodes, tree.links, node, count)
    return tree.links[start:end].copy()


@compiled
def _links_below(
    nodes: NDArray[Any], links: NDArray[np.int32], node: int, count: int
) -> tuple[int, int]:
    start, end = nodes[node].links, nodes[node].links + nodes[node].children
    while end > start and links[end - 1] >= count:
        end -= 1
    return start, end


def node_after(tree: Tree, steps: list[int], at: int) -> int | None:
    """Where actions and outcomes lead from the root after iteration `at`, if that is a node."""
    node, count = ROOT, nodes_by(tree, at)
    for step in steps:
        children = children_below(tree, node, count)
        found = children[tree.nodes["action"][children] == step]
        if not len(found):
            return None
        node = int(found[0])
    return node


def path_to(tree: Tree, node: int) -> list[int]:
    """Node ids from the root down to a node."""
    parent_of, path, node = tree.nodes["parent"].item, [], int(node)
    while node != NO_NODE:
        path.append(node)
        node = parent_of(node)
    return path[::-1]


@helper
def child_at(tree: Tree, node: int, index: int) -> int:
    return natural(tree.links[natural(tree.nodes[node].links + index)])


@helper
def link(tree: Tree, child: int) -> None:
    """Add a node to its parent's children, moving them to a larger block when theirs is full.

    Children that come one at a time get blocks of 2, 8, 32, ... so a wide board costs nothing
    for its untried moves.
    """
    parent = tree.nodes[tree.nodes[child].parent]
    count = parent.children
    all_at_once = len(tree.priors) > 0
    is_full = count & (count - 1) == 0 and count & BLOCK_SIZES != 0
    if count == 0 or (is_full and not all_at_once):
        block = tree.sizes[LINKS_USED]
        room = parent.moves if all_at_once else min(parent.moves, max(2, 4 * count))
        tree.sizes[LINKS_USED] += room
        for index in range(count):
            tree.links[block + index] = tree.links[parent.links + index]
        parent.links = block
    tree.links[parent.links + count] = child
    parent.children = count + 1


@helper
def add_child(tree: Tree, parent: int, action: int, player: int, iteration: int) -> int:
    child = int(tree.sizes[NODE_COUNT])
    tree.sizes[NODE_COUNT] += 1
    node = tree.nodes[child]
    node.parent, node.action, node.player, node.born = parent, action, player, iteration
    node.value_sum = node.visits = node.children = node.moves = node.kind = 0
    if len(tree.priors):
        tree.priors[child] = 1 / tree.nodes[parent].moves
    if len(tree.proven_at):
        tree.proven_at[child] = NEVER
    link(tree, child)
    return child


def relink(tree: Tree, count: int) -> None:
    """Make the first `count` rows the whole tree, building `links` from their parents."""
    tree.nodes["children"] = 0
    tree.sizes[NODE_COUNT], tree.sizes[LINKS_USED] = count, 0
    # A node's outgrown blocks add up to less than its last one, twice over.
    most = int(tree.nodes["moves"][:count].sum(dtype=np.int64))
    reserve(tree, links=most if len(tree.priors) else min(3 * most, 6 * count))
    _link_all(tree)
    tree.links.resize(tree.sizes[LINKS_USED], refcheck=False)


@long_running
def _link_all(tree: Tree) -> None:
    for child in range(1, tree.sizes[NODE_COUNT]):
        link(tree, child)
