"""Backing up proven results. A proof is the returns under best play from a node.

Winands, Björnsson and Saito, "Monte-Carlo Tree Search Solver", 2008.
"""

from collections.abc import Callable
from typing import Annotated

import numpy as np
from pydantic import Field

from games.compiling.block import Ids, Ints
from games.jit import compiled, helper
from games.protocol import UNIT, Game, State, copy_words
from mcts.search.declaring import Control, Declaration
from mcts.search.loop_settings import LoopSettings
from mcts.search.paths import entered_by, last_crossing
from mcts.search.plan import EXPLOIT, EXPLORE, Plan
from mcts.search.refusals import Refusal
from mcts.search.rules.rule import Rule
from mcts.search.tree import NO_NODE, TERMINAL, Tree, child_at, is_proven
from mcts_messages import Message


class SolverSettings(LoopSettings):
    solver: Annotated[bool, Control("backup")] = Field(
        default=False, description="Back up proven results."
    )

    declares = Declaration(
        refusals=[
            Refusal("solver", [False], {"has_chance": True}, Message("settings.solver_chance")),
            Refusal("solver", [False], {"is_plain": False}, Message("settings.solver_plain")),
            Refusal("bug", [None], {"solver": True}, Message("settings.bug_hidden")),
        ]
    )


class Solver(Rule):
    has_proofs: Ids  # [node] 0 until a child is proven, which saves looking at each in a tree

    columns = position_columns = ("has_proofs",)
    techniques = ("solver",)

    @staticmethod
    def applies(settings: SolverSettings, game: Game, plan: Plan) -> bool:
        return settings.solver

    def set_up(self, settings: SolverSettings) -> None:
        self.tree.add_columns("proven_at", "proofs")
        self.has_proofs = np.zeros(1, np.int32)

    def begin(self, state: State, reserve: Callable[[int], None]) -> None:
        """A given tree may have ends that are proven from the start."""
        if self.tree.node_count > 1:
            _prove_from_below(self)

    def rescore(self, node: int, count: int) -> None:
        """A proven child scores its true value, and there is nothing to explore."""
        tree, plan = self.tree, self.plan
        for index in range(count if self.has_proofs[node] or len(tree.positions) else 0):
            child = child_at(tree, node, index)
            if is_proven(tree, child, tree.now):
                proof = tree.proofs[child, tree.nodes[child].player]
                plan.sheet[EXPLOIT, index], plan.sheet[EXPLORE, index] = proof / plan.unit, 0

    def on_backup(self, iteration: int) -> None:
        """Mark the leaf if it ends the game, then each ancestor that this decides.

        In a graph the leaf may have been proven by way of another move, which is news to this one.
        """
        tree = self.tree
        position, place = tree.leaves[iteration], last_crossing(tree, iteration)
        is_news = tree.nodes[position].kind == TERMINAL and not is_proven(tree, position, iteration)
        if is_news:
            prove(tree, position, tree.results[iteration], iteration)
        while (is_news or len(tree.positions)) and is_proven(tree, position, iteration):
            node, place = entered_by(tree, position, place)
            prove(tree, node, tree.proofs[position], iteration)
            position = tree.nodes[node].parent
            if position == NO_NODE:
                return
            self.has_proofs[position], child = 1, deciding_child(tree, position, iteration)
            is_news = child != NO_NODE and not is_proven(tree, position, iteration)
            if is_news:
                prove(tree, position, tree.proofs[child], iteration)


@compiled
def _prove_from_below(solver: Solver) -> None:
    tree = solver.tree
    for node in range(tree.node_count - 1, -1, -1):
        child = deciding_child(tree, node, 0)
        solver.has_proofs[node] = 1
        if child != NO_NODE:
            prove(tree, node, tree.proofs[child], 0)


@helper
def prove(tree: Tree, node: int, proof: Ints, iteration: int) -> None:
    if not is_proven(tree, node, iteration):
        tree.proven_at[node] = iteration
        copy_words(proof, tree.proofs[node])


@helper
def deciding_child(tree: Tree, node: int, now: int) -> int:
    """A proven win for the player to move, or the best child once every move is proven."""
    best, best_value, proven = NO_NODE, -2 * UNIT, 0
    for index in range(tree.nodes[node].children):
        child = child_at(tree, node, index)
        if is_proven(tree, child, now):
            proven += 1
            value = tree.proofs[child, tree.nodes[child].player]
            if value > best_value:
                best, best_value = child, value
    return best if best_value == UNIT or proven == tree.nodes[node].moves else NO_NODE
