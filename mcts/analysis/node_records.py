"""What a reply says of each node."""

from collections.abc import Iterator
from typing import Any, NotRequired

import numpy as np
from typing_extensions import TypedDict

from games.compiling.block import IntRows
from games.jit import compiled
from games.protocol import CHANCE, GAME_OVER, TO_PLAY, Game, Ints
from mcts.analysis.figures import Figures, position_visits
from mcts.rationing.allowance import current
from mcts.rationing.memory import borrowed, claim
from mcts.search.paths import position_now, positions_now
from mcts.search.scoring import score_table
from mcts.search.search import Search
from mcts.search.tree import NO_NODE, ROOT, Tree, child_at, children_below, is_proven

# A Go position takes 23 kB, so positions are made a part at a time, and only boards are kept.
PART_BYTES, PART_NODES = 900_000, 1000
# A record, and each number of its board, with their JSON.
RECORD_BYTES, CELL_BYTES = 1500, 13
TEXT_COPIES = 8  # a letter may take several bytes of JSON
UNPROVEN = -1
COLUMNS = 10
PARENT, ACTION, PLAYER, VISITS, VALUE_SUM, BORN = range(6)
HIDDEN, HIDDEN_VISITS, PROVEN_AT, PROOF = range(6, COLUMNS)


class Crumb(TypedDict):
    id: int
    label: str | None
    short_label: NotRequired[str]


class Node(TypedDict):
    """`value_sum`, `mean` and `proven` are from the viewpoint of `player`, who moved into it.

    `value` is what the search believes the node is worth to `player`. It is the `mean`, unless
    `graph` or `backup: bellman` works it out from the node's children.
    A chance node's children are outcomes, with a `probability`. `reward` is what the move into a
    node paid to `player`; it is a part of the node's value.
    `created` is the iteration that added the node, or 0 if it was there from the start.
    `value_sums`, `values` and `proofs` are by player, and come with the query `every_player`.
    `score`, null for infinity, comes with the query `scores` where a player chooses the node.
    `text` is what a trace says of it, and `short_label` the part of a trace's long label that
    tells it from its siblings'.
    Where a rule notices them, as `graph` does, visited nodes of one position have the first one's
    id as their `position`, and with the query `lines` an `other_line` that leads there. In a graph
    `visits` counts the move, and `position_visits` all moves to its position, whose children a
    reply lists under just one of them.
    `before` and `before_batch` come with the query `before`, and `amaf_mean` with `amaf`.
    With a KataGo network, best-move's children have a `score_lead` in points for the mover.
    """

    id: int
    parent: int | None
    action: int | None
    label: str | None
    player: int
    visits: int
    value_sum: float
    mean: float | None
    value: float | None
    prior: float | None
    is_terminal: bool
    is_chance: bool
    probability: float | None
    reward: float | None
    to_play: int | None
    hidden_children: int
    hidden_visits: int
    proven: float | None
    proven_at: int | None
    created: int
    board: list[int]
    text: NotRequired[str]
    short_label: NotRequired[str]
    score_lead: NotRequired[float]
    position: NotRequired[int]
    position_visits: NotRequired[int]
    other_line: NotRequired[list[Crumb]]
    before: NotRequired[Figures]
    before_batch: NotRequired[Figures]
    amaf_mean: NotRequired[float | None]
    values: NotRequired[list[float] | None]
    score: NotRequired[float | None]
    value_sums: NotRequired[list[float]]
    proofs: NotRequired[list[float]]


class NodeTable:
    """The figures of a connected set of nodes, the top one first and parents before children.

    `trail` leads from the root to the top one's parent. In a graph, a position's children hang
    from the first node that leads there. The figures are copied from the tree as it is after
    iteration `at`, so `records` may be called when the search has moved on.
    """

    def __init__(self, search: Search, trail: list[int], ids: list[int], at: int) -> None:
        claim(RECORD_BYTES * len(ids))
        tree, count, self._search = search.tree, search.seek(at), search
        self._ids, self._first = trail + ids, len(trail)
        every = np.array(self._ids)
        positions = positions_now(tree, every).tolist()
        row_of = dict(zip(positions[::-1], range(len(every) - 1, -1, -1), strict=True))
        hosts, row_of[NO_NODE] = np.array([row_of[each] for each in positions]), NO_NODE
        self._above = np.array([row_of[node] for node in tree.nodes["parent"][every].tolist()])
        self._figures = np.zeros((len(every), COLUMNS), np.int64)
        _fill(tree, every, self._above, hosts, at, count, self._figures)
        self._priors = search.priors_of(self._ids)
        self._reading = search.recomputed(self._ids)
        self._position_visits = position_visits(search, self._ids)

    def records(self, with_boards: bool = True) -> list[Node]:
        records: list[Any] = [None] * len(self._ids)
        for rows, above in self._parts():
            current().check()
            for row, record in zip(rows, self._part(rows, above, with_boards), strict=True):
                records[row] = record
        for record, value in zip(
            records, self._reading.own.tolist() if self._reading else (), strict=False
        ):
            record["value"] = value if record["visits"] else None
        for record, visits in zip(records, self._position_visits, strict=False):
            record["position_visits"] = visits
        records[0].update(parent=None, action=None, prior=None, reward=None)
        return records[self._first :]

    def _parts(self) -> Iterator[tuple[list[int], Ints]]:
        """Connected sets of rows from the root down, and the place of each later row's parent."""
        size = max(1, min(PART_NODES, PART_BYTES // self._search.state.nbytes))
        if len(self._ids) <= size:
            yield list(range(len(self._ids))), self._above[1:]
            return
        above = self._above.tolist()
        order = _depth_first(above)
        for start in range(0, len(order), size):
            # In this order, a parent that is not in the part is an ancestor of its first row.
            rows = order[start : start + size]
            while rows[0]:
                rows.insert(0, above[rows[0]])
            place = {row: index for index, row in enumerate(rows)}
            yield rows, np.array([place[above[row]] for row in rows[1:]], np.int64)

    def _part(self, rows: list[int], above: Ints, with_boards: bool) -> list[Node]:
        search, game, unit = self._search, self._search.game, self._search.unit
        figures = self._figures[rows] if len(rows) < len(self._ids) else self._figures
        actions = figures[1:, ACTION].copy()
        with borrowed(2 * len(rows) * search.state.nbytes):
            states = game.branch(search.state, above, actions)
            labels = [None, *game.labels(states[above], actions.tolist())]
            cells = game.boards(states) if with_boards else states[:, :0]
        claim(CELL_BYTES * cells.size)
        if game.is_costly:
            claim(TEXT_COPIES * sum(len(label or "") for label in labels))
        boards, turns = cells.tolist(), states[:, TO_PLAY].tolist()
        if game.layout["kind"] == "text":  # without the zeros that made them equally long
            boards = [[letter for letter in board if letter] for board in boards]
        ids, priors = self._ids, self._priors
        records: list[Node] = [
            {
                "id": ids[row],
                "parent": own[PARENT],
                "action": own[ACTION],
                "label": label,
                "player": own[PLAYER],
                "visits": own[VISITS],
                "value_sum": own[VALUE_SUM] / unit,
                "mean": (mean := own[VALUE_SUM] / (own[VISITS] * unit) if own[VISITS] else None),
                "value": mean,
                "prior": priors[row],
                "is_terminal": turn == GAME_OVER,
                "is_chance": turn == CHANCE,
                "probability": None,
                "reward": 0.0,
                "to_play": None if turn < 0 else turn,
                "hidden_children": own[HIDDEN],
                "hidden_visits": own[HIDDEN_VISITS],
                "proven": None if own[PROVEN_AT] == UNPROVEN else own[PROOF] / unit,
                "proven_at": None if own[PROVEN_AT] == UNPROVEN else own[PROVEN_AT],
                "created": own[BORN],
                "board": board,
            }
            for row, own, label, turn, board in zip(
                rows, figures.tolist(), labels, turns, boards, strict=True
            )
        ]
        for record in records if search.texts else ():
            if text := search.texts.get(record["id"]):
                claim(TEXT_COPIES * len(text))
                record["text"] = text
        for row, parent in enumerate(above, 1) if game.has_short_labels else ():
            if short := game.short_label(states[parent], int(actions[row - 1])):
                records[row]["short_label"] = short
        for record, state in zip(records, states, strict=True) if game.is_costly else ():
            record["is_terminal"] = search.has_met_end(record["id"], record["visits"], state)
        if not game.is_plain:
            _add_chance(game, records, states, above.tolist())
        return records


def crumb_of(node: Node) -> Crumb:
    crumb: Crumb = {"id": node["id"], "label": node["label"]}
    if "short_label" in node:
        crumb["short_label"] = node["short_label"]
    return crumb


def _add_chance(game: Game, records: list[Node], states: Ints, above: list[int]) -> None:
    rewards = game.rewards(states).tolist()
    chances = {row: game.outcomes(states[row]) for row in set(above) if records[row]["is_chance"]}
    for record, parent, paid in zip(records[1:], above, rewards[1:], strict=True):
        record["reward"] = paid[record["player"]]
        if parent in chances:
            record["probability"], record["prior"] = (
                chances[parent].get(record["action"] or 0),
                None,
            )


def next_scores(search: Search, ids: list[int], at: int) -> list[float]:
    """As the iteration after `at` finds them, but for virtual loss. A trace has none."""
    if not search.is_scored:
        return []
    tree, count, scores = search.tree, search.seek(at), {ROOT: 0.0}
    search.seek_scores(at)
    for parent in set(tree.nodes["parent"][ids].tolist()) - {NO_NODE}:
        children = children_below(tree, parent, count)
        table, _ = score_table(tree, search.plan, parent, len(children), at + 1)
        scores.update(zip(children.tolist(), table[:, -2:].sum(axis=1).tolist(), strict=True))
    return [scores[node] for node in ids]


def _depth_first(above: list[int]) -> list[int]:
    below: dict[int, list[int]] = {}
    for row, parent in enumerate(above):
        below.setdefault(parent, []).append(row)
    order, waiting = [], [0]
    while waiting:
        order.append(row := waiting.pop())
        waiting += below.get(row, ())
    return order


@compiled
def _fill(
    tree: Tree, ids: Ints, above: Ints, hosts: Ints, at: int, count: int, figures: IntRows
) -> None:
    for row in range(len(ids)):
        node, own = tree.nodes[ids[row]], figures[row]
        own[PARENT], own[ACTION], own[PLAYER] = ids[above[row]], node.action, node.player
        own[VISITS], own[VALUE_SUM], own[BORN] = node.visits, node.value_sum, node.born
        own[PROVEN_AT] = UNPROVEN
        if is_proven(tree, ids[row], at):
            own[PROVEN_AT] = tree.proven_at[ids[row]]
            own[PROOF] = tree.proofs[ids[row], node.player]
        position = position_now(tree, ids[row])
        for index in range(tree.nodes[position].children if hosts[row] == row else 0):
            child = child_at(tree, position, index)
            if child < count:
                own[HIDDEN] += 1
                own[HIDDEN_VISITS] += tree.nodes[child].visits
        if row:
            figures[above[row], HIDDEN] -= 1
            figures[above[row], HIDDEN_VISITS] -= node.visits
