"""Graph search: a descent that reaches a known position goes on through it.

So a position has one set of children, however it is reached. `paths.py` says how the tree's table
holds that, and `values.py` how positions get their values. KataGo's docs/GraphSearch.md explains
why visits must stay with the move that was taken.
"""

from typing import Annotated

import numpy as np
from pydantic import Field

from games.compiling.block import Ids
from games.jit import helper, long_running
from games.protocol import GAME_OVER, TO_PLAY, Game, State, copy_words
from games.stream import draw
from mcts.search.declaring import Control, Declaration
from mcts.search.loop_settings import LoopSettings
from mcts.search.paths import count_crossings, first_crossing, position_of
from mcts.search.plan import Plan, batch_size, has_room
from mcts.search.refusals import Refusal
from mcts.search.rules.keyed import NO_TELLING, Keyed, first_with_key, key_of
from mcts.search.scratch import Scratch, state_of
from mcts.search.tree import CHANCE_NODE, ROOT, child_at


class GraphSettings(LoopSettings):
    graph: Annotated[bool, Control("backup")] = Field(
        default=False, description="One node for each position."
    )

    declares = Declaration(
        refusals=[Refusal("graph", [False], {"can_tell_positions": False}, NO_TELLING)]
    )


class Graph(Keyed):
    """Chance nodes are not shared, but their outcomes are."""

    # For looking for circles, in a game that can have them. Both have a row per node.
    queue: Ids
    is_queued: Ids

    columns = position_columns = ("keys",)

    @staticmethod
    def applies(settings: GraphSettings, game: Game, plan: Plan) -> bool:
        return settings.graph

    def set_up(self, settings: GraphSettings) -> None:
        super().set_up(settings)
        tree = self.tree
        tree.add_columns("positions", "through")
        tree.journal.append("last_crossings")
        tree.last_crossings, tree.crossings = np.zeros(1, np.int32), np.zeros(1, np.int32)
        tree.crossings_used, self.plan.margin = 1, 64 + 16 * settings.batch
        if self.game.can_repeat:
            self.columns = "keys", "queue", "is_queued"  # type: ignore[misc, assignment]
            self.queue, self.is_queued = np.zeros(1, np.int32), np.zeros(1, np.int32)

    def position_numbers(self, count: int) -> Ids:
        return self.tree.positions[:count]

    def index(self) -> None:
        _index(self)

    def start_over(self) -> None:
        tree = self.tree
        tree.positions *= tree.nodes["visits"] > 0
        tree.crossings_used = first_crossing(tree, tree.computed + 1)
        super().start_over()

    def follow(self, scratch: Scratch, node: int) -> int:
        tree, plan = self.tree, self.plan
        state = state_of(tree, scratch, tree.descended + 1)
        if tree.nodes[node].kind == CHANCE_NODE:  # only after a user's rules have failed
            return node
        if node != ROOT and tree.positions[node] == 0:
            tree.positions[node] = find_position(self, node, state)
            if len(tree.rewards):
                copy_words(tree.rewards[tree.positions[node]], tree.rewards[node])
        if tree.positions[node] == node:
            return node
        descents = tree.computed + batch_size(plan, tree.computed + 1) - tree.descended
        if not has_room(tree, plan, descents, plan.batch + 1):
            tree.shortfalls += 1
            state[TO_PLAY] = GAME_OVER  # which ends this descent
            return node
        note_crossing(self, node)
        return int(tree.positions[node])

    def on_leaf(self, scratch: Scratch, iteration: int) -> None:
        self.tree.last_crossings[iteration] = self.tree.crossings_used - 1
        note_crossing(self, ROOT)

    def add_result(self, iteration: int, times: int) -> None:
        """`Returns` does the rest."""
        count_crossings(self.tree, iteration, times)


@long_running
def _index(graph: Graph) -> None:
    for node in range(graph.tree.node_count):
        if graph.keys[node] and graph.tree.positions[node] == node:
            first_with_key(graph, node)


@helper
def note_crossing(graph: Graph, node: int) -> None:
    tree = graph.tree
    tree.crossings[tree.crossings_used] = node
    tree.crossings_used += 1


@helper
def find_position(graph: Graph, node: int, state: State) -> int:
    """Where the known position would close a circle, another copy of it serves."""
    graph.keys[node] = key_of(graph, node, state)
    while True:
        position = first_with_key(graph, node)
        if position == node or not (len(graph.queue) and leads_to(graph, position, node)):
            return position
        graph.keys[node] = draw(graph.keys[node], 0) | 1


@helper
def leads_to(graph: Graph, start: int, goal: int) -> bool:
    tree, queue, done, count = graph.tree, graph.queue, 0, 1
    queue[0] = start
    while done < count and not graph.is_queued[goal]:
        for index in range(tree.nodes[queue[done]].children):
            position = position_of(tree, child_at(tree, queue[done], index))
            if not graph.is_queued[position]:
                queue[count], graph.is_queued[position] = position, 1
                count += 1
        done += 1
    is_found = graph.is_queued[goal] == 1
    for index in range(count):
        graph.is_queued[queue[index]] = 0
    return bool(is_found)
