"""PUCT: Q + c * P * sqrt(N) / (1 + n). Silver et al., "Mastering the game of Go without human
knowledge", 2017.
"""

import math

from games.bits import prefetch
from games.protocol import Game
from mcts.search.declaring import Declaration, Preset, Selection
from mcts.search.expressions import NAMED
from mcts.search.loop_settings import LoopSettings
from mcts.search.plan import EXPLOIT, EXPLORE, Plan, mean_of
from mcts.search.refusals import Refusal
from mcts.search.rules.priors import prior_of
from mcts.search.rules.rule import Rule
from mcts_messages import Message

PUCT = Selection(
    "puct",
    description="The bonus is also scaled by each move's prior, as in AlphaZero.",
    formula=NAMED["puct"],
    reads_priors=True,
    defaults={"c": 1.5, "expansion": "all"},
    refused=[({"samples_moves": True}, Message("settings.puct_sampled"))],
)


class PuctSettings(LoopSettings):
    declares = Declaration(
        selections=[PUCT],
        refusals=[
            Refusal(
                "expansion",
                ["all", "all_after_visit"],
                {"selection": "puct"},
                Message("settings.puct_needs_all"),
            )
        ],
        presets=[
            Preset("alphazero", "AlphaZero", {"selection": "puct", "c": 5}),
            # Scripts know it by this name, and use it without a network.
            Preset(
                "katago",
                "Batched PUCT",
                {"selection": "puct", "c": 1.5, "batch": 8, "virtual_loss": 3},
            ),
        ],
    )


class Puct(Rule):
    @staticmethod
    def applies(settings: PuctSettings, game: Game, plan: Plan) -> bool:
        return settings.selection == "puct" and not len(plan.score)

    def score(self, node: int, count: int) -> None:
        tree, plan = self.tree, self.plan
        first, root = tree.nodes[node].links, math.sqrt(tree.nodes[node].visits)
        for index in range(count):
            child = tree.links[first + index]
            row = tree.nodes[child]
            exploit = mean_of(plan, row.value_sum, row.visits)
            explore = plan.c * prior_of(tree, plan, node, child) * root / (1 + row.visits)
            prefetch(tree.links, row.links)
            plan.sheet[EXPLOIT, index], plan.sheet[EXPLORE, index] = exploit, explore
