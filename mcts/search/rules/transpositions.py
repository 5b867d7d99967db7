"""Nodes of one position share their mean, and each keeps its own visits and children.

This is UCT2 of Childs, Brodeur and Kocsis, "Transpositions and Move Groups in Monte Carlo Tree
Search", 2008. A position's figures are the sums of its nodes', so they just follow the tree's.
"""

from typing import Annotated, Any

import numpy as np
from pydantic import Field

from games.compiling.block import FloatRows, Ids, IntRows
from games.jit import helper, long_running
from games.protocol import Game, Ints, State, copy_words
from mcts.search.declaring import Control, Declaration
from mcts.search.loop_settings import LoopSettings
from mcts.search.plan import Plan
from mcts.search.refusals import Refusal
from mcts.search.rewind import NODES_PER_WALK
from mcts.search.rules.formula import set_mean
from mcts.search.rules.keyed import NO_TELLING, Keyed, first_with_key, key_of
from mcts.search.rules.questions import Figure
from mcts.search.scratch import Scratch, play_down, state_of
from mcts.search.tree import ROOT, child_at
from mcts_messages import Message

# A node's `SLOT` is the row that has its position's figures, and the `OWN` ones are its share.
SLOT, OWN_VISITS, OWN_SUM, SLOT_VISITS, SLOT_SUM = range(5)


class TranspositionSettings(LoopSettings):
    transpositions: Annotated[bool, Control("backup", is_offered=False)] = Field(
        default=False, description="Nodes of one position share a mean."
    )

    declares = Declaration(
        refusals=[
            Refusal("graph", [False], {"transpositions": True}, Message("settings.graph_shared")),
            Refusal(
                "backup", ["mean"], {"transpositions": True}, Message("settings.bellman_shared")
            ),
            Refusal("transpositions", [False], {"can_tell_positions": False}, NO_TELLING),
        ]
    )


class Transpositions(Keyed):
    shared: IntRows
    now: int  # the iteration after which the figures stand
    shown: FloatRows  # [child] the position's visits and mean, for the node that was scored last

    columns = "shared", "keys"
    declared_figures = (
        Figure("shared_mean", "value", Message("figures.shared_mean"), replaces="value"),
        Figure("shared_visits", "count", Message("figures.shared_visits"), replaces="visits"),
    )
    techniques = ("other_values",)

    @staticmethod
    def applies(settings: TranspositionSettings, game: Game, plan: Plan) -> bool:
        return settings.transpositions

    def set_up(self, settings: TranspositionSettings) -> None:
        super().set_up(settings)
        self.shared = np.zeros((1, SLOT_SUM + 1), np.int64)
        self.shown = np.zeros((self.plan.sheet.shape[1], 2))

    def index(self) -> None:
        self.shared[:] = 0
        _follow_tree(self, True)

    def catch_up(self, start: State, played: int) -> None:
        if self.now != self.tree.now:
            _follow_tree(self, False)

    def figures(self, children: Ids) -> dict[str, list[Any]]:
        shown = self.shown[: len(children)].tolist()
        return {
            "shared_visits": [int(visits) for visits, _ in shown],
            "shared_mean": [mean if visits else None for visits, mean in shown],
        }

    def position_numbers(self, count: int) -> Ints:
        return self.shared[:count, SLOT]

    def set_q(self, node: int, count: int) -> None:
        """Virtual loss is the node's own, and is not shared."""
        tree, plan, shared = self.tree, self.plan, self.shared
        for index in range(count):
            child, visits = child_at(tree, node, index), 0
            if shared[child, OWN_VISITS]:
                slot = shared[shared[child, SLOT]]
                visits = slot[SLOT_VISITS]
                virtual = tree.nodes[child].visits - shared[child, OWN_VISITS]
                mean = (slot[SLOT_SUM] + virtual * plan.loss) / ((visits + virtual) * plan.unit)
                self.shown[index, 1] = mean
                set_mean(plan, index, mean)
            self.shown[index, 0] = visits

    def on_leaf(self, scratch: Scratch, iteration: int) -> None:
        tree, plan, node = self.tree, self.plan, self.tree.leaves[iteration]
        state = state_of(tree, scratch, iteration)
        while node != ROOT and self.keys[node] == 0:
            if node != tree.leaves[iteration]:  # a new chance node above it
                state = scratch.end
                copy_words(scratch.start, state)
                play_down(tree, plan, scratch, ROOT, node, state)
            self.keys[node] = key_of(self, node, state)
            self.shared[node, SLOT] = first_with_key(self, node)
            node = tree.nodes[node].parent

    def on_backup(self, iteration: int) -> None:
        if self.now == iteration - 1:
            count_path(self, iteration)
            self.now = iteration


@long_running
def _follow_tree(rule: Transpositions, is_new: bool) -> None:
    tree = rule.tree
    first, last = min(rule.now, tree.now) + 1, max(rule.now, tree.now)
    if is_new or (last - first) * NODES_PER_WALK > tree.node_count:
        for node in range(tree.node_count):
            if rule.keys[node]:
                if is_new:
                    rule.shared[node, SLOT] = first_with_key(rule, node)
                count_node(rule, node)
    else:
        for iteration in range(first, last + 1):
            count_path(rule, iteration)
    rule.now = tree.now


@helper
def count_path(rule: Transpositions, iteration: int) -> None:
    node = rule.tree.leaves[iteration]
    while node != ROOT:
        count_node(rule, node)
        node = rule.tree.nodes[node].parent


@helper
def count_node(rule: Transpositions, node: int) -> None:
    row, own = rule.tree.nodes[node], rule.shared[node]
    slot = rule.shared[own[SLOT]]
    slot[SLOT_VISITS] += row.visits - own[OWN_VISITS]
    slot[SLOT_SUM] += row.value_sum - own[OWN_SUM]
    own[OWN_VISITS], own[OWN_SUM] = row.visits, row.value_sum
