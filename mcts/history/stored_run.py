"""A run of iterations as bytes, and back. docs/storage.md describes the format.

The bytes hold only what is costly or inexact to work out again: the node that each iteration
selected, its result and a network's priors. Reading checks each of these against the tree so
far, and lets the engine's own `expand` create the nodes.
"""

import zlib
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from games.jit import compiled, helper, long_running
from games.protocol import UNIT, Ints, Rules, State, call, copy_words
from mcts.errors import LabError
from mcts.rationing.allowance import current
from mcts.search.chance import draw_outcomes
from mcts.search.loop import back_up, has_room, note_leaf, take_known_result
from mcts.search.phases import Scratch, expand, is_frontier
from mcts.search.search import Search
from mcts.search.settings import Plan
from mcts.search.tree import CHANCE_NODE, COMPUTED, NODE_COUNT, ROOT, Tree, nodes_by

HALF = UNIT // 2
READ_AT_ONCE = 4096  # iterations
SOUND, BAD_NODE, BAD_RESULT = range(3)


class StoredRun(NamedTuple):
    """Consecutive whole batches of one search."""

    length: int
    nodes: int  # how many they created
    halves: bool  # results are stored as one byte each, in halves
    check: int  # CRC-32 of the created nodes' actions
    data: bytes


def write_run(search: Search, done: int, last: int) -> StoredRun:
    """Encode iterations `done` + 1 to `last`."""
    tree = search.tree
    created = slice(nodes_by(tree, done), nodes_by(tree, last))
    selected = np.empty(last - done, "<i4")
    small = np.empty((last - done, search.game.players), np.int8)
    halves = _pack(tree, done, selected, small)
    parts = [
        selected,
        small if halves else tree.results[done + 1 : last + 1].astype("<i8", copy=False),
    ]
    if _stores_priors(search):
        parts.append(tree.priors[created].astype("<f8", copy=False))
    data = b"".join(part.data for part in parts)
    return StoredRun(last - done, created.stop - created.start, halves, _check(tree, created), data)


def stored_bytes(search: Search, iterations: int, nodes: int) -> int:
    """About how long the data of such a run is."""
    settings, game = search.settings, search.game
    in_halves = game.is_zero_sum and game.players == 2 and settings.rollouts == 1
    each = 1 if in_halves and settings.evaluator == "rollout" else 8
    return iterations * (4 + each * game.players) + 8 * nodes * _stores_priors(search)


def read_run(search: Search, run: StoredRun, max_nodes: int) -> None:
    """Append a run to the journal. After a `LabError` the search is of no further use."""
    tree, done, before = search.tree, search.computed, search.node_count
    last = done + run.length
    if before + run.nodes > max_nodes:
        raise LabError("too_large", "The stored search has more nodes than a workspace may hold.")
    if run.length and search.batch_of(last)[1] != last:
        raise damaged(f"iteration {last} does not end a batch")
    selected, results, priors = _unpack(search, run)
    # A run that has no room is refused before any work, and before it has crowded others out.
    with search.expecting(before + min(run.nodes, run.length * search.plan.most_nodes), last):
        _replay(search, run, selected, results)
    created = slice(before, search.node_count)
    if search.node_count != before + run.nodes or _check(tree, created) != run.check:
        raise damaged(f"the game's rules do not give the nodes of iterations {done + 1} to {last}")
    if len(priors):
        tree.priors[created] = priors


def _replay(search: Search, run: StoredRun, selected: NDArray[Any], results: NDArray[Any]) -> None:
    tree, done, most_nodes = search.tree, search.computed, search.node_count + run.nodes
    last = done + run.length
    while search.computed < last and search.node_count <= most_nodes:
        current().check(needs_gil=False)
        first, end = search.batch_of(search.computed + 1)
        size = end - first + 1
        length = min(last - first + 1, READ_AT_ONCE if size == search.plan.batch else 1)
        search.prepare(length, size)
        rows = slice(first - 1 - done, first - 1 - done + length)
        nodes, values = selected[rows].astype(np.int64), _values(search, run, results[rows])
        fault = _restore(
            tree, search.rules, search.scoring_plan, search.scratch, nodes, values, size
        )
        search.game.raise_failure()
        if fault:
            what = "selects a node" if fault == BAD_NODE else "has a result"
            raise damaged(f"an iteration after {search.computed} {what} that it cannot have")


def damaged(cause: str) -> LabError:
    return LabError("damaged", f"The stored search is damaged: {cause}.")


def _stores_priors(search: Search) -> bool:
    return search.settings.evaluator == "network" and len(search.tree.priors) > 0


def _check(tree: Tree, created: slice) -> int:
    return zlib.crc32(tree.nodes["action"][created].astype("<i2").data)


def _unpack(search: Search, run: StoredRun) -> tuple[NDArray[Any], ...]:
    """The selected nodes, the results and the priors, as views of the data."""
    players = search.game.players
    results_at = 4 * run.length
    priors_at = results_at + run.length * players * (1 if run.halves else 8)
    expected = priors_at + (8 * run.nodes if _stores_priors(search) else 0)
    if len(run.data) != expected:
        raise damaged(f"{run.length} iterations take {expected} bytes, not {len(run.data)}")
    data = memoryview(run.data)
    results = np.frombuffer(data[results_at:priors_at], "i1" if run.halves else "<i8")
    priors = np.frombuffer(data[priors_at:], "<f8")
    # Written so that a NaN fails the comparison too.
    if not (priors.min(initial=0) >= 0 and priors.max(initial=0) <= 1):
        raise damaged("a prior lies outside 0 to 1")
    return np.frombuffer(data[:results_at], "<i4"), results.reshape(run.length, players), priors


def _values(search: Search, run: StoredRun, stored: NDArray[Any]) -> Ints:
    values = stored.astype(np.int64) * (HALF if run.halves else 1)
    # Whatever a game's range, its unit keeps values within UNIT.
    if values.min() < (search.plan.loss if search.game.is_plain else -UNIT) or values.max() > UNIT:
        raise damaged("a result lies outside the value range")
    return values


@compiled
def _pack(tree: Tree, done: int, selected: NDArray[np.int32], small: NDArray[np.int8]) -> bool:
    exact = True
    for row in range(len(selected)):
        iteration = done + 1 + row
        selected[row] = tree.leaves[iteration]
        while tree.nodes[selected[row]].born == iteration:
            selected[row] = tree.nodes[selected[row]].parent
        for player in range(small.shape[1]):
            small[row, player] = tree.results[iteration, player] // HALF
            exact &= small[row, player] * HALF == tree.results[iteration, player]
    return exact


@long_running
def _restore(
    tree: Tree, rules: Rules, plan: Plan, scratch: Scratch, selected: Ints, results: Ints, size: int
) -> int:
    """The search loop, with selection and evaluation read from the two arrays."""
    before, state = tree.sizes[COMPUTED], scratch.rollout
    while tree.sizes[COMPUTED] + size <= before + len(selected) and has_room(tree, plan, size):
        done = tree.sizes[COMPUTED]
        for iteration in range(done + 1, done + size + 1):
            node, result = selected[iteration - before - 1], results[iteration - before - 1]
            if not walk_to(tree, rules, plan, scratch, state, node, done):
                return BAD_NODE
            node = draw_outcomes(tree, rules, plan, scratch, state, node, iteration)
            if not is_frontier(tree, plan, node, done):
                return BAD_NODE
            leaf = expand(tree, rules, plan, scratch, state, node, iteration)
            leaf = draw_outcomes(tree, rules, plan, scratch, state, leaf, iteration)
            note_leaf(tree, plan, state, leaf, iteration)
            if not take_known_result(tree, plan, state, iteration):
                copy_words(result, tree.results[iteration])
            for player in range(len(result)):
                if result[player] != tree.results[iteration, player]:
                    return BAD_RESULT
        back_up(tree, plan, done + 1, done + size)
    return SOUND


@helper
def walk_to(
    tree: Tree, rules: Rules, plan: Plan, scratch: Scratch, state: State, node: int, done: int
) -> bool:
    """Set `state` to a node's position, if selection could stop there and nowhere above it."""
    if not 0 <= node < tree.sizes[NODE_COUNT] or not is_frontier(tree, plan, node, done):
        return False
    depth = 0
    while node != ROOT:
        scratch.actions[depth] = tree.nodes[node].action
        node = tree.nodes[node].parent
        depth += 1
        if tree.nodes[node].kind != CHANCE_NODE and is_frontier(tree, plan, node, done):
            return False
    copy_words(scratch.start, state)
    for index in range(depth - 1, -1, -1):
        call(rules.play, (state, scratch.actions[index]))
    return True
