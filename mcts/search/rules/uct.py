"""UCT: Q + c * sqrt(ln N / n). Kocsis and Szepesvári, "Bandit based Monte-Carlo Planning", 2006.

It is what the loop does when no rule scores, so it is compiled into the loop.
"""

import math

from games.bits import prefetch
from games.jit import helper
from games.protocol import Game
from mcts.search.declaring import Declaration, Selection
from mcts.search.expressions import NAMED
from mcts.search.loop_settings import LoopSettings
from mcts.search.plan import EXPLOIT, EXPLORE, Plan, mean_of
from mcts.search.rules.rule import Rule
from mcts.search.tables import LISTED
from mcts.search.tree import Tree, child_at


class UctSettings(LoopSettings):
    declares = Declaration(
        selections=[
            Selection(
                "uct",
                description="Mean plus a bonus that shrinks with visits.",
                formula=NAMED["uct"],
            )
        ]
    )


class Uct(Rule):
    """The same through the sheet, for the rules that change its scores or choose by them."""

    @staticmethod
    def applies(settings: UctSettings, game: Game, plan: Plan) -> bool:
        needs_sheet = len(plan.rescore) or len(plan.choose_at_root)
        return bool(needs_sheet) and not len(plan.score)

    def score(self, node: int, count: int) -> None:
        tree, plan = self.tree, self.plan
        weight = weight_at(plan, tree.nodes[node].visits)
        for index in range(count):
            terms = uct_terms(tree, plan, weight, child_at(tree, node, index))
            plan.sheet[EXPLOIT, index], plan.sheet[EXPLORE, index] = terms


@helper
def uct_terms(tree: Tree, plan: Plan, weight: float, child: int) -> tuple[float, float]:
    row = tree.nodes[child]
    prefetch(tree.links, row.links)  # for the next level, whichever child wins
    return mean_of(plan, row.value_sum, row.visits), bonus(plan, weight, row.visits)


@helper
def weight_at(plan: Plan, visits: int) -> float:
    """c * sqrt(ln N), which is the same for all of a node's children."""
    root = plan.roots_of_logs[visits] if visits < LISTED else math.sqrt(math.log(visits))
    return float(plan.c * root)


@helper
def bonus(plan: Plan, weight: float, visits: int) -> float:
    """A child that was never visited comes first."""
    if visits == 0:
        return math.inf
    inverse = plan.inverse_roots[visits] if visits < LISTED else 1 / math.sqrt(visits)
    return float(weight * inverse)
