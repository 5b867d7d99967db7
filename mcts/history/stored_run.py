"""A run of iterations as bytes, and back. docs/reference/storage.md describes the format.

The bytes hold only what is costly or inexact to work out again: the node that each iteration
selected, its result, and a network's priors and estimates. Reading runs the search loop with these
in place of selection and rollouts, and checks that it comes out as stored. In a graph, an iteration
selects once more for each time that it crosses.
"""

import zlib
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from games.compiling.block import ByteRows, Ids, IntRows
from games.jit import compiled, helper
from games.protocol import UNIT, Ints, copy_words
from mcts.errors import LabError
from mcts.rationing.allowance import current
from mcts.search.paths import first_crossing, last_crossing
from mcts.search.phases import is_frontier
from mcts.search.plan import pass_on
from mcts.search.rules.rule import Rule
from mcts.search.scratch import Scratch, play_down, state_of
from mcts.search.search import Search
from mcts.search.sources.estimates import LEAD, OWNERSHIP, Estimates
from mcts.search.tree import CHANCE_NODE, NO_NODE, Tree, nodes_by
from mcts_messages import Message

HALF = UNIT // 2
READ_AT_ONCE = 4096  # iterations


class StoredRun(NamedTuple):
    """Consecutive whole batches of one search."""

    length: int
    nodes: int  # how many they created
    halves: bool  # results are stored as one byte each, in halves
    check: int  # CRC-32 of the created nodes' actions
    estimates: bool  # each iteration's follow the priors
    data: bytes


def write_run(search: Search, done: int, last: int) -> StoredRun:
    """Encode iterations `done` + 1 to `last`."""
    tree = search.tree
    created = slice(nodes_by(tree, done), nodes_by(tree, last))
    selected = np.empty(_selections(tree, done, last), "<i4")
    small = np.empty((last - done, search.game.players), np.int8)
    halves = _pack(tree, done, selected, small)
    parts = [
        selected,
        small if halves else tree.results[done + 1 : last + 1].astype("<i8", copy=False),
    ]
    if _stores_priors(search):
        parts.append(tree.priors[created].astype("<f8", copy=False))
    rule, leaves = search.rule(Estimates), tree.leaves[done + 1 : last + 1]
    estimates = [rule.at(leaves).astype("<f4")] if rule and rule.rows[leaves].any() else []
    data, nodes = b"".join(part.data for part in parts + estimates), created.stop - created.start
    return StoredRun(last - done, nodes, halves, _check(tree, created), bool(estimates), data)


def stored_bytes(search: Search, iterations: int, nodes: int) -> int:
    """About how long the data of such a run is."""
    settings, game = search.settings, search.game
    is_one_result = settings.rollouts == 1 and settings.rollout_depth is None
    in_halves = game.is_zero_sum and game.players == 2 and is_one_result
    each = 1 if in_halves and settings.evaluator == "rollout" else 8
    selections = max(1, search.tree.crossings_used // max(1, search.computed))
    estimates = rule.table[0].nbytes if (rule := search.rule(Estimates)) else 0
    per_iteration = 4 * selections + each * game.players + estimates
    return iterations * per_iteration + 8 * nodes * _stores_priors(search)


def read_run(search: Search, run: StoredRun, max_nodes: int, *, selects: bool = False) -> None:
    """Append a run to the journal. After a `LabError` the search must be truncated or dropped.

    With `selects`, each descent chooses its way from the root as it did when the run was made, and
    must arrive where the data says. That needs `can_select_again`.
    """
    tree, done, before = search.tree, search.computed, search.node_count
    last = done + run.length
    if before + run.nodes > max_nodes:
        raise LabError("too_large", Message("files.too_many_nodes"))
    if run.length and search.batch_of(last)[1] != last:
        raise damaged(Message("files.not_end_of_batch", iteration=last))
    run, estimates = _without_estimates(search, run)
    selected, results, priors = _unpack(search, run)
    # A run that has no room is refused before any work, and before it has crowded others out.
    with search.room.expecting(before + min(run.nodes, run.length * search.plan.most_nodes), last):
        _replay(search, run, selected, results, selects)
    created = slice(before, search.node_count)
    if search.node_count != before + run.nodes or _check(tree, created) != run.check:
        raise damaged(Message("files.nodes_differ", first=done + 1, last=last))
    if len(priors):
        tree.priors[created] = priors
    if len(estimates) and (rule := search.rule(Estimates)):
        given = ~np.isnan(estimates[:, LEAD])
        search.room.weigh(estimates.nbytes)
        rule.note(tree.leaves[done + 1 : last + 1][given], estimates[given])


def can_select_again(search: Search) -> bool:
    """Not if scores need the rollouts' moves, or priors, which are filled in after a whole run."""
    return not (len(search.plan.on_rollout) or _stores_priors(search))


def _replay(
    search: Search, run: StoredRun, selected: NDArray[Any], results: NDArray[Any], selects: bool
) -> None:
    tree, done, most_nodes = search.tree, search.computed, search.node_count + run.nodes
    stored = Stored(search.settings, search.game, tree, search.plan)
    stored.selects = selects
    while search.computed < done + run.length and search.node_count <= most_nodes:
        current().check(needs_gil=False)
        before = stored.before = search.computed
        last = search.batch_of(min(before + READ_AT_ONCE, done + run.length))[1]
        stored.selected, stored.faults = selected[_selections(tree, done, before) :], 0
        stored.results = _values(search, run, results[before - done : last - done])
        stored.used = 0
        search.scratch.until = 0
        if selects:
            search.seek_scores(before)
        search.extend(last - before, stored.attached())
        count = search.computed - before
        found = np.empty(_selections(tree, before, search.computed), "<i4")
        _pack(tree, before, found, np.empty((count, 0), np.int8))
        if (count and stored.faults) or not np.array_equal(found, stored.selected[: len(found)]):
            raise damaged(Message("files.impossible_node", iteration=before))
        if (tree.results[before + 1 :][:count] != stored.results[:count]).any():
            raise damaged(Message("files.impossible_result", iteration=before))
    if search.node_count <= most_nodes and _selections(tree, done, search.computed) < len(selected):
        raise damaged(Message("files.spare_nodes"))


class Stored(Rule):
    """Begins each descent at the node that it selected, and gives it the result that it had."""

    before: int  # the iteration before the arrays' first row
    selected: Ids
    used: int  # of those
    results: IntRows
    faults: int
    selects: bool  # the descent begins at the root after all

    def start(self, scratch: Scratch, top: int) -> int:
        tree, plan, iteration = self.tree, self.plan, self.tree.descended + 1
        copy_words(self.results[iteration - self.before - 1], tree.results[iteration])
        tree.played = iteration * plan.rollouts
        if self.selects:
            return top
        while True:
            node = self.selected[self.used] if self.used < len(self.selected) else NO_NODE
            self.used += 1
            if not _can_be_selected(self, top, node):
                self.faults += 1
                return top
            play_down(tree, plan, scratch, top, node, state_of(tree, scratch, iteration))
            crossed = tree.crossings_used
            top = pass_on(plan.follow, scratch, node)
            if tree.crossings_used == crossed:
                return top


@helper
def _can_be_selected(stored: Stored, top: int, node: int) -> bool:
    tree = stored.tree
    is_sound = 0 <= node < tree.node_count
    while is_sound and node != top:
        node = tree.nodes[node].parent
        is_sound = node != NO_NODE and (
            tree.nodes[node].kind == CHANCE_NODE or not is_frontier(tree, stored.plan, node)
        )
    return is_sound


def damaged(cause: str) -> LabError:
    return LabError("damaged", Message("files.damaged_search", cause=cause))


def _selections(tree: Tree, done: int, last: int) -> int:
    """How many nodes the iterations past `done` selected, up to `last`."""
    if not len(tree.crossings):
        return last - done
    return first_crossing(tree, last + 1) - first_crossing(tree, done + 1)


def _stores_priors(search: Search) -> bool:
    return search.settings.evaluator == "network" and len(search.tree.priors) > 0


def _check(tree: Tree, created: slice) -> int:
    return zlib.crc32(tree.nodes["action"][created].astype("<i2").data)


def _without_estimates(search: Search, run: StoredRun) -> tuple[StoredRun, NDArray[np.float32]]:
    """The run without the end of its data, and that end. A finished game's row is all NaN."""
    if not run.estimates:
        return run, np.zeros((0, 0), np.float32)
    rule = search.rule(Estimates)
    start = len(run.data) - run.length * rule.table[0].nbytes if rule else -1
    if start < 0 or not run.length:
        raise damaged(Message("files.spare_estimates"))
    estimates = np.frombuffer(run.data, "<f4", offset=start).reshape(run.length, -1)
    given = estimates[~np.isnan(estimates[:, LEAD])]
    if not (np.isfinite(given).all() and (abs(given[:, OWNERSHIP]) <= 1).all()):
        raise damaged(Message("files.estimate_out_of_range"))
    return run._replace(data=run.data[:start]), estimates


def _unpack(search: Search, run: StoredRun) -> tuple[NDArray[Any], ...]:
    """The selected nodes, the results and the priors, as views of the data."""
    players = search.game.players
    result_bytes = run.length * players * (1 if run.halves else 8)
    rest = result_bytes + (8 * run.nodes if _stores_priors(search) else 0)
    results_at = 4 * max(run.length, (len(run.data) - rest) // 4 * search.tree.is_graph)
    priors_at, expected = results_at + result_bytes, results_at + rest
    if len(run.data) != expected:
        fault = Message(
            "files.wrong_size", iterations=run.length, expected=expected, found=len(run.data)
        )
        raise damaged(fault)
    data = memoryview(run.data)
    results = np.frombuffer(data[results_at:priors_at], "i1" if run.halves else "<i8")
    priors = np.frombuffer(data[priors_at:], "<f8")
    # Written so that a NaN fails the comparison too.
    if not (priors.min(initial=0) >= 0 and priors.max(initial=0) <= 1):
        raise damaged(Message("files.prior_out_of_range"))
    return np.frombuffer(data[:results_at], "<i4"), results.reshape(run.length, players), priors


def _values(search: Search, run: StoredRun, stored: NDArray[Any]) -> Ints:
    values = stored.astype(np.int64) * (HALF if run.halves else 1)
    # Whatever a game's range, its unit keeps values within UNIT.
    if values.min() < (search.plan.loss if search.game.is_plain else -UNIT) or values.max() > UNIT:
        raise damaged(Message("files.result_out_of_range"))
    return values


@compiled
def _pack(tree: Tree, done: int, selected: NDArray[np.int32], small: ByteRows) -> bool:
    exact, count = True, 0
    for row in range(len(small)):
        iteration = done + 1 + row
        last = last_crossing(tree, iteration)
        for place in range(min(first_crossing(tree, iteration), last + 1), last + 2):
            node = tree.crossings[place] if place <= last else tree.leaves[iteration]
            while tree.nodes[node].born == iteration:
                node = tree.nodes[node].parent
            selected[count] = node
            count += 1
        for player in range(small.shape[1]):
            small[row, player] = tree.results[iteration, player] // HALF
            exact &= small[row, player] * HALF == tree.results[iteration, player]
    return exact
