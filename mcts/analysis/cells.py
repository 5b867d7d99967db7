"""A grid world's map: the value and the best moves in each cell.

A cell is many positions, which differ in the moves left, and in a tree each of those is many nodes.
The truth is that of the soonest. For the search, the one with the most visits times moves left
stands for the cell. Visits alone would mislead: a graph's walks crowd into the last few moves,
where the horizon cuts values short.
"""

import numpy as np
from typing_extensions import TypedDict

from games.compiling.block import Ids
from games.grid import cell_label
from games.gridworld import CELL, DIRECTIONS, MOVES, GridWorld, play
from games.jit import long_running
from games.protocol import TO_PLAY, Game, Ints, State
from mcts.analysis.nodes import Moment, Move
from mcts.errors import LabError
from mcts.rationing.memory import claim
from mcts.search.paths import position_of, visits_at
from mcts.search.search import Search
from mcts.search.tree import CHANCE_NODE, DECISION, NO_NODE, ROOT, Tree, children_below
from mcts_messages import Message

WORKING_BYTES = 8  # per node
# Dividing by a smaller discount would blow up the rounding in a node's sum.
SMALLEST_DIVISOR = 1e-3


class Cell(TypedDict):
    """`value` is V: the return from this cell on, without the reward of the move into it."""

    cell: int
    label: str
    value: float
    best: list[Move]
    moves_left: int


class SearchedCell(Cell):
    """`node` is the position that stands for the cell. `best` has one move, once any is tried."""

    node: int
    visits: int


class Cells(TypedDict):
    iteration: int
    cells: list[SearchedCell]


def cell_record(game: Game, cell: int, value: float, best: list[int], moves_left: int) -> Cell:
    return {
        "cell": cell,
        "label": cell_label(cell, game.layout["columns"]),
        "value": value,
        "best": [{"action": action, "label": DIRECTIONS[action]} for action in best],
        "moves_left": moves_left,
    }


def searched_cells(search: Search, at: int) -> Cells:
    """Those that the search has reached with a move still to make, in reading order."""
    game, tree = search.game, search.tree
    if not isinstance(game, GridWorld):
        raise LabError("not_found", Message("analysis.no_cells"))
    moment = Moment(search, at)
    claim(WORKING_BYTES * moment.count)
    places, moves_left = np.empty((2, moment.count), np.int32)
    chosen = np.full(game.layout["rows"] * game.layout["columns"], NO_NODE)
    moves_left[ROOT] = game.params.horizon - search.state[MOVES]
    _choose_nodes(tree, search.state.copy(), places, moves_left, chosen)
    nodes = chosen[chosen != NO_NODE].tolist()
    reading, is_bellman = search.recomputed(nodes), search.settings.backup == "bellman"
    cells = list[SearchedCell]()
    for row, node in enumerate(nodes):
        value = float(reading.position_values[row, 0]) if reading else _mean_from(moment, node)
        if value is None:
            continue
        child = reading.best[row] if reading and is_bellman else _most_visited(moment, node)
        best = [] if child == NO_NODE else [int(tree.nodes["action"][child])]
        record = cell_record(game, int(places[node]), value, best, int(moves_left[node]))
        visits = int(tree.nodes["visits"][node] + (tree.through[node] if len(tree.through) else 0))
        cells.append({**record, "node": node, "visits": visits})
    return {"iteration": at, "cells": cells}


def _mean_from(moment: Moment, node: int) -> float | None:
    """A node's mean is r + discount * V. With next to no discount, just its moves can tell V."""
    tree, game = moment.search.tree, moment.search.game
    if node != ROOT and game.discount < SMALLEST_DIVISOR:
        moves = tree.nodes[children_below(tree, node, moment.count)]
        visits = int(moves["visits"].sum())
        return int(moves["value_sum"].sum()) / visits / game.unit if visits else None
    mean = int(tree.nodes["value_sum"][node]) / int(tree.nodes["visits"][node])
    return (
        mean if node == ROOT else (mean - int(tree.rewards[node, 0])) / game.discount
    ) / game.unit


def _most_visited(moment: Moment, node: int) -> int:
    """Of equals, the one with the best value, as in the root's table."""
    search = moment.search
    children = children_below(search.tree, node, moment.count)
    children = children[search.tree.nodes["visits"][children] > 0]
    if not len(children):
        return NO_NODE
    rows, reading = search.tree.nodes[children], search.recomputed(children.tolist())
    values = reading.own if reading else rows["value_sum"] / rows["visits"]
    return int(children[np.lexsort((-values, -rows["visits"]))[0]])


@long_running
def _choose_nodes(tree: Tree, state: State, places: Ids, moves_left: Ids, chosen: Ints) -> None:
    """Work out each node's cell and moves left, and the position that stands for each cell."""
    places[ROOT] = state[CELL]
    for node in range(len(places)):
        row = tree.nodes[node]
        if node != ROOT:
            is_outcome = tree.nodes[row.parent].kind == CHANCE_NODE
            places[node] = row.action if is_outcome else places[row.parent]
            moves_left[node] = moves_left[row.parent] - (not is_outcome)
            if not is_outcome and row.kind != CHANCE_NODE:
                state[CELL], state[TO_PLAY] = places[node], 0
                play(state, row.action)
                places[node] = state[CELL]
        if row.visits and row.kind == DECISION and position_of(tree, node) == node:
            rival, weight = chosen[places[node]], visits_at(tree, node) * moves_left[node]
            if rival == NO_NODE or weight > visits_at(tree, rival) * moves_left[rival]:
                chosen[places[node]] = node
