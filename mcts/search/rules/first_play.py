"""First-play urgency: an unvisited child's Q is its parent's, less for the prior already tried.

Wu, "Accelerating Self-Play Learning in Go", 2019.
"""

import math
from typing import Annotated, Any

from pydantic import Field

from games.compiling.block import Ids
from games.jit import helper
from games.protocol import Game
from mcts.search.declaring import Control, Declaration
from mcts.search.loop_settings import LoopSettings
from mcts.search.plan import MOVER, VISITS, Plan
from mcts.search.refusals import Refusal
from mcts.search.rules.formula import set_mean
from mcts.search.rules.priors import prior_of
from mcts.search.rules.questions import Figure
from mcts.search.rules.rule import Rule
from mcts.search.tree import ROOT, Tree, child_at
from mcts_messages import Message


class FirstPlaySettings(LoopSettings):
    first_play: Annotated[float | None, Control("select")] = Field(
        default=None,
        ge=-1e6,
        le=1e6,
        description="An unvisited child's Q is its parent's, less this times the root of the "
        "visited children's priors.",
    )

    declares = Declaration(
        implies={"first_play": {"expansion": "all"}},
        refusals=[
            Refusal("first_play", [None], {"selection": "uct"}, Message("settings.first_play_uct")),
            Refusal("first_play", [None], {"expansion": "one"}, Message("settings.first_play_one")),
        ],
    )


class FirstPlay(Rule):
    reduction: float
    given_q: float  # to the unvisited children of the node that was scored last

    declared_figures = (Figure("first_play_q", "value", Message("figures.first_play_q")),)
    techniques = ("untried_moves",)

    @staticmethod
    def applies(settings: FirstPlaySettings, game: Game, plan: Plan) -> bool:
        return settings.first_play is not None

    def set_up(self, settings: FirstPlaySettings) -> None:
        self.reduction = settings.first_play or 0

    def figures(self, children: Ids) -> dict[str, list[Any]]:
        visits = self.plan.sheet[VISITS, : len(children)].tolist()
        return {"first_play_q": [None if count else self.given_q for count in visits]}

    def set_q(self, node: int, count: int) -> None:
        tree, plan, tried, unvisited = self.tree, self.plan, 0.0, 0
        for index in range(count):
            unvisited += plan.sheet[VISITS, index] == 0
        if not unvisited:
            return
        for index in range(count):
            prior = prior_of(tree, plan, node, child_at(tree, node, index))
            tried += prior * (plan.sheet[VISITS, index] > 0)
        mean = value_of(tree, plan, node, count) / plan.unit - self.reduction * math.sqrt(tried)
        self.given_q = mean
        for index in range(count):
            if plan.sheet[VISITS, index] == 0:
                set_mean(plan, index, mean)


@helper
def value_of(tree: Tree, plan: Plan, node: int, count: int) -> float:
    """A node's value for the player who chooses there, without the move that led to it."""
    if len(plan.own_value):
        return float(plan.own_value[0] * plan.unit)
    row, draw = tree.nodes[node], (plan.loss + plan.win) / 2
    if len(tree.results[0]) > 2:  # its own figures say nothing of the chooser, but its moves' do
        visits = total = 0
        for index in range(count):
            child = tree.nodes[child_at(tree, node, index)]
            visits, total = visits + child.visits, total + child.value_sum
        return total / visits if visits else draw
    value = row.value_sum / row.visits if row.visits else draw
    if len(tree.rewards) and node != ROOT and row.visits:
        value = (value - tree.rewards[node, row.player]) / plan.discount if plan.discount else 0.0
    is_opponent = row.player != tree.nodes[child_at(tree, node, 0)].player
    return float(2 * draw - value if is_opponent and plan.viewpoint == MOVER else value)
