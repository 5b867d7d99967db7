"""A child's prior, and the Dirichlet noise that AlphaGo Zero mixes into the root's.

Silver et al., "Mastering the game of Go without human knowledge", 2017.
"""

import math
from collections.abc import Callable
from itertools import count
from typing import Annotated

import numpy as np
from pydantic import Field

from games.compiling.block import Floats
from games.jit import helper
from games.protocol import Game, State, Strict
from games.stream import substream, uniform
from mcts.search.declaring import FIRST, Control, Declaration
from mcts.search.loop_settings import LoopSettings
from mcts.search.plan import NOISE_STREAM, Plan, own_stream
from mcts.search.refusals import Refusal
from mcts.search.rules.rule import Rule
from mcts.search.tree import ROOT, Tree
from mcts_messages import Message


class Noise(Strict):
    """Dirichlet noise in the root's priors: (1 - epsilon) * prior + epsilon * noise."""

    alpha: float = Field(default=0.3, gt=0, le=1000, description="Small values favour a few moves.")
    epsilon: float = Field(default=0.25, ge=0, le=1, description="The noise's share of each prior.")


class PriorSettings(LoopSettings):
    noise: Annotated[Noise | None, Control("select", FIRST)] = None

    declares = Declaration(
        refusals=[
            Refusal(
                "evaluator",
                ["rollout"],
                {"reads_priors": True, "expansion": "one"},
                Message("settings.priors_one"),
            ),
            Refusal(
                "evaluator",
                ["rollout"],
                {"reads_priors": True, "expansion": "all_after_visit"},
                Message("settings.priors_late"),
            ),
            Refusal("noise", [None], {"selection": "uct"}, Message("settings.noise_uct")),
            Refusal(
                "noise",
                [None],
                {"selection": "formula", "reads_priors": False},
                Message("settings.noise_no_p"),
            ),
        ]
    )


@helper
def prior_of(tree: Tree, plan: Plan, parent: int, child: int) -> float:
    prior = tree.priors[child] if len(tree.priors) else 1 / tree.nodes[parent].moves
    if parent != ROOT or plan.epsilon == 0:
        return float(prior)
    return float((1 - plan.epsilon) * prior + plan.epsilon * tree.noise[tree.nodes[child].action])


class RootNoise(Rule):
    alpha: float

    @staticmethod
    def applies(settings: PriorSettings, game: Game, plan: Plan) -> bool:
        return settings.noise is not None

    def set_up(self, settings: PriorSettings) -> None:
        assert settings.noise
        self.alpha, self.plan.epsilon = settings.noise.alpha, settings.noise.epsilon

    def begin(self, state: State, reserve: Callable[[int], None]) -> None:
        self.tree.noise = np.zeros(self.game.action_limit)
        if legal := self.game.legal_actions(state):
            key = own_stream(self.plan, NOISE_STREAM)
            self.tree.noise[legal] = dirichlet(self.alpha, len(legal), key)


def dirichlet(alpha: float, size: int, key: int) -> Floats:
    """From the search's own random stream, which NumPy's generators cannot use."""
    logs = np.array([_scaled_log_gamma(alpha, substream(key, index)) for index in range(size)])
    with np.errstate(over="ignore"):
        weights = np.exp((logs - logs.max()) / alpha)
    return np.asarray(weights / weights.sum())


def _scaled_log_gamma(alpha: float, key: int) -> float:
    """alpha * log of a Gamma(alpha) draw, which stays finite however small alpha is.

    Gamma(alpha) is Gamma(alpha + 1) * U^(1 / alpha); the first factor comes from Marsaglia and
    Tsang's rejection method.
    """
    draws = (uniform(key, index) for index in count())
    d = alpha + 2 / 3
    while True:
        normal = math.sqrt(-2 * math.log(next(draws))) * math.cos(math.tau * next(draws))
        v = (1 + normal / math.sqrt(9 * d)) ** 3
        if v > 0 and math.log(next(draws)) < normal**2 / 2 + d - d * v + d * math.log(v):
            return alpha * math.log(d * v) + math.log(next(draws))
