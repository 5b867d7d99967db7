"""Which nodes of a tree to show."""

from itertools import islice
from typing import NotRequired

import numpy as np
from pydantic import Field
from typing_extensions import TypedDict

from games.protocol import Strict
from mcts.analysis.best_move import BestMove, best_move
from mcts.analysis.decision import Decision, decision
from mcts.analysis.figures import Figures, figures_at
from mcts.analysis.meetings import lines_to, meetings_of
from mcts.analysis.node_records import Crumb, Node, crumb_of, next_scores
from mcts.analysis.nodes import Moment
from mcts.analysis.picking import Picked, add_most_visited
from mcts.rationing.memory import claim
from mcts.search.backups import sums_by_player
from mcts.search.paths import position_now, positions_now
from mcts.search.search import Search
from mcts.search.tree import NEVER, ROOT
from mcts.validation import Count, Positive

PICKING_BYTES, PLAYER_BYTES, FIGURES_BYTES = 150, 100, 700  # per node
OPENED_AT_ONCE = 12


class NodeQuery(Strict):
    node: Count = Field(0, description="The top node.")
    depth: Count | None = Field(None, description="Levels below the top node.")
    max_nodes: Positive | None = Field(None, description="The most visited first. Default: 400.")
    width: Positive | None = Field(None, description="Nodes per level.")
    include: list[Count] = Field(
        default_factory=list, description="Nodes to show with their ancestors."
    )
    open: list[Count] = Field(
        default_factory=list, description="Show 12 more of a node's children; may repeat."
    )
    siblings: bool = Field(False, description="Past depth, show included nodes' siblings too.")
    by_prior: bool = Field(
        False, description="Of equal siblings, take the likeliest, not the oldest."
    )
    principal: bool = Field(False, description="Include the whole principal variation.")
    boards: bool = Field(True, description="False leaves each node's board empty.")
    whole_up_to: Count = Field(0, description="Show a tree of at most this many nodes whole.")
    every_player: bool = Field(False, description="Give each player's value sum at each node.")
    scores: bool = Field(False, description="Give each node's score for the next selection.")
    best_move: bool = Field(False, description="Add the reply of /best-move for that moment.")
    decision: bool = Field(False, description="Add the reply of /decision, and its line's nodes.")
    lines: bool = Field(False, description="Name another line to each position that has several.")
    before: bool = Field(
        False,
        description="Under graph or bellman, give each node's figures before that iteration, "
        "and before its batch.",
    )
    amaf: bool = Field(
        False, description="Under RAVE, give the AMAF means that that iteration's selection read."
    )


class TreeView(TypedDict):
    """`trail` leads from the root to the top node, and `principal_variation` on from there."""

    iteration: int
    total_nodes: int
    nodes: list[Node]
    trail: list[Crumb]
    principal_variation: list[int]
    best_move: NotRequired[BestMove]
    decision: NotRequired[Decision]
    root_name: NotRequired[str]


class TreeDraft:
    """All that a tree reply needs of a search. `finish` reads it no more."""

    def __init__(self, search: Search, at: int, query: NodeQuery, most: int) -> None:
        moment = Moment(search, at)
        moment.require(query.node, "node")
        line = moment.principal_variation(query.node)
        trail = moment.describe(moment.line_to(query.node), False) if query.node else []
        self._view: TreeView = {
            "iteration": at,
            "total_nodes": moment.count,
            "nodes": [],
            "trail": list(map(crumb_of, trail)) or [{"id": ROOT, "label": None}],
            "principal_variation": line,
        }
        if name := search.game.name_of(search.state):
            self._view["root_name"] = name
        if query.best_move:
            self._view["best_move"] = best_move(search, at)
        if query.decision:
            ranking = self._view.get("best_move") or best_move(search, at)
            best = self._view.setdefault("decision", decision(moment, ranking))["best"]
            if best and not query.principal:
                line = [ROOT, *(node["id"] for node in best["line"])]
                query = query.model_copy(update={"principal": True})
        ids = _Picker(moment, query, min(most, moment.count)).pick(line)
        self._table, self._with_boards, self._unit = moment.table(ids), query.boards, search.unit
        self._sums, self._scores = None, next_scores(search, ids, at) if query.scores else []
        self._meetings = meetings_of(search, ids, at)
        others = [each.other for each in self._meetings.values()]
        self._lines = lines_to(search, others, at) if query.lines else {}
        self._values = search.recomputed(ids) if query.every_player else None
        if query.every_player:
            claim(PLAYER_BYTES * search.game.players * len(ids))
            if search.knows_every_player:
                self._sums = sums_by_player(search.tree, search.plan, ids)
            self._proofs = search.tree.proofs[ids if search.tree.has_proofs else []]
        self._before, self._before_batch = list[Figures](), list[Figures]()
        if query.before and at and search.recomputes:
            claim(2 * FIGURES_BYTES * len(ids))
            positions = positions_now(search.tree, ids)
            if search.plan.batch > 1:
                self._before_batch = figures_at(search, search.batch_of(at)[0] - 1, ids, positions)
            self._before = figures_at(search, at - 1, ids, positions)
        self._amaf_means = list[float | None]()
        if query.amaf and at:
            self._amaf_means = search.figure("amaf_mean", ids, search.batch_of(at)[0] - 1)

    def finish(self) -> TreeView:
        nodes = self._view["nodes"] = self._table.records(self._with_boards)
        for node in nodes if self._meetings else ():
            if meeting := self._meetings.get(node["id"]):
                node["position"] = meeting.first
                if self._lines:
                    node["other_line"] = self._lines[meeting.other]
        for node, figures in zip(nodes, self._before, strict=False):
            node["before"] = figures
        for node, figures in zip(nodes, self._before_batch, strict=False):
            node["before_batch"] = figures
        for node, mean in zip(nodes, self._amaf_means, strict=False):
            node["amaf_mean"] = mean
        for row, values in enumerate(self._values.values.tolist() if self._values else []):
            nodes[row]["values"] = values if nodes[row]["visits"] else None
        for node, score in zip(nodes, self._scores, strict=False):
            if node["prior"] is not None:
                node["score"] = score if score < np.inf else None
        for row, sums in enumerate([] if self._sums is None else self._sums.tolist()):
            nodes[row]["value_sums"] = [total / self._unit for total in sums]
            if nodes[row]["proven"] is not None:
                nodes[row]["proofs"] = (self._proofs[row] / self._unit).tolist()
        return self._view


class _Picker:
    """Chooses the nodes of a tree reply: those asked for by id, then the most visited."""

    def __init__(self, moment: Moment, query: NodeQuery, max_nodes: int) -> None:
        self.moment, self.query, self.max_nodes = moment, query, max_nodes
        self.tree, self.is_graph = moment.search.tree, moment.search.tree.is_graph
        claim(PICKING_BYTES * max_nodes + 8 * moment.count * self.is_graph)
        self.depths = {query.node: 0}
        self._note_hosts()

    def pick(self, line: list[int]) -> list[int]:
        query, count = self.query, self.moment.count
        is_uncut = count <= query.whole_up_to or (query.depth, query.width) == (None, None)
        is_whole = is_uncut and count <= self.max_nodes and query.node == ROOT
        if is_whole and not self.is_graph:
            return list(range(count))
        if is_whole:
            self.query = query.model_copy(update={"depth": None, "width": None})
        for node in query.include:
            self._add_path(node)
        for node in line if query.principal else ():
            self._add(node)
        self._add_most_visited()
        for node in query.open:
            self._add_path(node)
            if node in self.depths:
                children = self.moment.children(node, query.by_prior)
                folded = (each for each in children if each not in self.depths)
                for child in islice(folded, OPENED_AT_ONCE):
                    self._add(child)
        return list(self.depths)

    def _note_hosts(self) -> None:
        """A position's children go under the first node that leads there."""
        positions = positions_now(self.tree, list(self.depths)).tolist()
        self._host_depths = dict(zip(positions[::-1], reversed(self.depths.values()), strict=True))

    def _add(self, node: int) -> None:
        """A node that does not lie below the top node is passed over."""
        above = self._host_depths.get(int(self.tree.nodes["parent"][node]))
        if above is not None and node not in self.depths and len(self.depths) < self.max_nodes:
            self.depths[node] = above + 1
            self._host_depths.setdefault(position_now(self.tree, node), above + 1)

    def _add_path(self, node: int) -> None:
        if node < self.moment.count and node not in self.depths:
            for each in self.moment.line_to(node):
                self._add(each)

    def _add_most_visited(self) -> None:
        query, tree, given = self.query, self.moment.search.tree, list(self.depths)
        nodes, levels, offers, heap = np.empty((4, self.max_nodes), np.int64)
        nodes[: len(given)], levels[: len(given)] = given, list(self.depths.values())
        per_level = np.zeros(self.max_nodes + 1, np.int64)
        picked = Picked(nodes=nodes, levels=levels, offers=offers, heap=heap, per_level=per_level)
        picked.given, picked.by_prior = np.array(sorted(given), np.int64), query.by_prior
        picked.is_hosted = np.zeros(self.moment.count * self.is_graph, np.int64)
        forks = set(tree.nodes["parent"][given].tolist()) if query.siblings else set()
        is_fork = np.array(
            [node in forks for node in positions_now(tree, given).tolist()], np.int64
        )
        depth, width = NEVER if query.depth is None else query.depth, query.width or NEVER
        rows = add_most_visited(tree, self.moment.count, picked, is_fork, depth, width)
        self.depths = dict(zip(nodes[:rows].tolist(), levels[:rows].tolist(), strict=True))
        if query.open:
            self._note_hosts()
