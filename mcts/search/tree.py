"""The search tree and its journal, as arrays."""

from typing import Annotated, Any, ClassVar, TypeAlias

import numpy as np
from numpy.typing import NDArray

from games.compiling.block import Block, Floats, Ids, IntRows
from games.compiling.kinds import Span
from games.jit import compiled, helper, long_running

ROOT = 0
NO_NODE = -1
NEVER = 2**31 - 1
DECISION, TERMINAL, CHANCE_NODE = range(3)
BLOCK_SIZES = 2 | 8 | 32 | 128 | 512 | 2048 | 8192  # of the blocks in `links`, a bit each

NODE = np.dtype(
    [
        ("value_sum", np.int64),  # in the game's `unit`, from the viewpoint of `player`
        ("visits", np.int32),  # results added so far
        ("parent", np.int32),  # `NO_NODE` at the root
        ("born", np.int32),  # the iteration that created it; 0 if it was there from the start
        ("links", np.int32),  # where its children start in `Tree.links`
        ("action", np.int16),  # the move into it
        ("children", np.int16),  # how many it has
        ("moves", np.int16),  # how many legal moves or outcomes it has; 0 until it is expanded
        ("player", np.int8),  # who moved into it
        ("kind", np.int8),  # `TERMINAL` or `CHANCE_NODE` once a descent has found it so
    ],
    align=True,
)
Nodes: TypeAlias = Annotated[NDArray[Any], Span(NODE)]


class Tree(Block):
    """A node's id is its row. Rows are in order of creation, so parents come before children.

    `paths.py` says how the same table holds a graph.
    """

    nodes: Nodes
    links: Ids  # each node's child ids, side by side, oldest first
    # These have a row per node, or no rows where the search does without them.
    priors: Floats  # not under expansion `one`, where priors are uniform
    proven_at: Ids  # the iteration that proved it, or `NEVER`
    proofs: IntRows  # [node, player] the proven returns
    rewards: IntRows  # [node, player] what the move into it paid
    sums: IntRows  # [node, player] all value sums, where one does not follow from the other
    chances: Floats  # an outcome's probability
    positions: Ids  # in a graph, the node that has its position's children; 0 until it is reached
    through: Ids  # in a graph, the visits that its position has had by way of other nodes
    noise: Floats  # [action] Dirichlet noise for the root's priors
    # The journal, with a row per iteration from 1.
    leaves: Ids  # the node evaluated
    results: IntRows  # [iteration, player] the returns that were backed up from it
    last_crossings: Ids  # in a graph, the iteration's last place in `crossings`
    crossings: Ids  # for each iteration `ROOT`, and then the nodes at which it crossed
    # Compiled code keeps the counts, so Ctrl+C cannot part them from the arrays.
    node_count: int
    links_used: int
    crossings_used: int
    shortfalls: int  # descents that were broken off, having crossed more often than there was room
    descended: int  # iterations that have a leaf
    played: int  # rollouts so far; a result from elsewhere counts as a leaf's worth of them
    computed: int  # iterations that have been backed up, which are whole batches
    now: int  # the nodes' figures are those after this iteration

    position_columns: ClassVar = "proven_at", "proofs"  # as in a `Rule`

    def __init__(self, players: int, nodes: int = 1, iterations: int = 0, **used: bool) -> None:
        """Just a root, whose `player` and `action` are for the caller to set.

        It has room for so many `nodes` and `iterations`, and the optional columns in `used`.
        """
        super().__init__(
            nodes=np.zeros(nodes, NODE),
            leaves=np.zeros(iterations + 1, np.int32),
            results=np.zeros((iterations + 1, players), np.int64),
            node_count=1,
        )
        self.nodes["parent"] = NO_NODE
        self.columns, self.journal = ["nodes"], ["leaves", "results"]
        self.add_columns(*(name for name, is_used in used.items() if is_used))

    def add_columns(self, *names: str) -> None:
        """Give these optional arrays a row per node. Only a new tree can take them."""
        for name in names:
            empty = getattr(self, name)
            shape = len(self.nodes), self.results.shape[1]
            setattr(self, name, np.zeros(shape[: empty.ndim], empty.dtype))
            self.columns.append(name)
        self.priors[:], self.proven_at[:] = 1, NEVER

    @property
    def is_graph(self) -> bool:
        return len(self.positions) > 0

    @property
    def has_proofs(self) -> bool:
        return len(self.proofs) > 0


@compiled
def nodes_by(tree: Tree, iteration: int) -> int:
    """How many nodes exist after an iteration."""
    low, high = 0, tree.node_count
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if tree.nodes[middle].born <= iteration else (low, middle)
    return low


def children_below(tree: Tree, node: int, count: int) -> Ids:
    """A node's children among the first `count` nodes."""
    row = tree.nodes[node]
    start = row["links"]
    children = tree.links[start : start + row["children"]]
    return children[children < count]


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
    return int(tree.links[tree.nodes[node].links + index])


@helper
def is_proven(tree: Tree, node: int, now: int) -> bool:
    return bool(len(tree.proven_at) > 0 and tree.proven_at[node] <= now)


@helper
def is_known(tree: Tree, node: int, now: int) -> bool:
    """A node whose true result is known is searched no further. A proven root still is."""
    is_over = tree.nodes[node]["kind"] == TERMINAL
    return bool(is_over or (node != ROOT and is_proven(tree, node, now)))


@helper
def link(tree: Tree, child: int) -> None:
    """Add a node to its parent's children, moving them to a larger block when theirs is full.

    Children that come one at a time get blocks of 2, 8, 32, ... so a wide board costs nothing
    for its untried moves.
    """
    parent = tree.nodes[tree.nodes[child].parent]
    count = parent.children
    all_at_once = len(tree.priors) > 0 and parent.kind != CHANCE_NODE
    is_full = count & (count - 1) == 0 and count & BLOCK_SIZES != 0
    if count == 0 or (is_full and not all_at_once):
        block = tree.links_used
        tree.links_used += parent.moves if all_at_once else min(parent.moves, max(2, 4 * count))
        for index in range(count):
            tree.links[block + index] = tree.links[parent.links + index]
        parent.links = block
    tree.links[parent.links + count] = child
    parent.children = count + 1


@helper
def add_child(tree: Tree, parent: int, action: int, player: int) -> int:
    """During a descent."""
    child = tree.node_count
    tree.node_count += 1
    node = tree.nodes[child]
    node.parent, node.action, node.player, node.born = parent, action, player, tree.descended + 1
    node.value_sum = node.visits = node.children = node.moves = node.kind = 0
    if len(tree.priors):
        tree.priors[child] = 1 / tree.nodes[parent].moves
    if len(tree.proven_at):
        tree.proven_at[child] = NEVER
    link(tree, child)
    return child


def relink(tree: Tree, count: int) -> None:
    """Make the first `count` rows the whole tree, building `links` from their parents."""
    # A node's outgrown blocks add up to less than its last one, twice over.
    rows = tree.nodes[:count]
    room = min(3 * int(rows["moves"].sum(dtype=np.int64)), 6 * count)
    if len(tree.priors):
        is_drawn = rows["kind"] == CHANCE_NODE
        room = int(rows["moves"][~is_drawn].sum(dtype=np.int64)) + room * is_drawn.any()
    tree.resize("links", max(room, len(tree.links)))
    _link_all(tree, count)
    tree.resize("links", tree.links_used)


@long_running
def _link_all(tree: Tree, count: int) -> None:
    tree.node_count, tree.links_used = count, 0
    for node in range(count):
        tree.nodes[node].children = 0
        if node != ROOT:
            link(tree, node)
