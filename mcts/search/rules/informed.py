"""Rollouts that use what a game knows: its own choice of moves, and a heuristic that ends them.

Lorentz, "Using evaluation functions in Monte-Carlo Tree Search", 2016, surveys the second.
"""

from typing import Annotated, Literal

from pydantic import Field

from games.bits import call
from games.jit import c_function
from games.protocol import GAME_OVER, TO_PLAY, Game
from games.stream import draw, draw_below
from mcts.search.declaring import Control, Declaration
from mcts.search.loop_settings import LoopSettings
from mcts.search.plan import ROLLOUT_STREAMS, Plan, stream_of
from mcts.search.refusals import Refusal
from mcts.search.rules.rule import Rule
from mcts.search.scratch import Scratch
from mcts_messages import Message

DEEPEST = 10**6


class RolloutSettings(LoopSettings):
    rollout_policy: Annotated[Literal["random", "decisive", "own"], Control("simulate")] = "random"
    rollout_depth: Annotated[int | None, Control("simulate")] = Field(
        default=None,
        ge=0,
        le=DEEPEST,
        description="A rollout stops after so many moves, and the game's heuristic judges it.",
    )

    declares = Declaration(
        refusals=[
            *(
                Refusal(field, [plain], when, reason)
                for field, plain in (("rollout_policy", "random"), ("rollout_depth", None))
                for when, reason in (
                    ({"evaluator": "network"}, Message("settings.policy_network")),
                    ({"has_rollouts": False}, Message("settings.policy_given")),
                    ({"is_costly": True}, Message("settings.costly")),
                )
            ),
            Refusal(
                "rollout_policy",
                ["random"],
                {"samples_moves": True},
                Message("settings.policy_sampled"),
            ),
            Refusal(
                "rollout_policy",
                ["random", "decisive"],
                {"has_own_policy": False},
                Message("settings.no_own_policy"),
            ),
            Refusal(
                "rollout_depth", [None], {"has_heuristic": False}, Message("settings.no_heuristic")
            ),
        ]
    )

    @property
    def is_informed(self) -> bool:
        return self.rollout_policy == "own" or self.rollout_depth is not None


class Limited(Rule):
    """A rule that plays rollouts move by move, and stops them at `rollout_depth`."""

    depth: int
    judge: int  # the address of the game's function

    techniques = ("estimates",)

    def set_up(self, settings: RolloutSettings) -> None:
        self.depth = self.game.max_moves + 1
        if settings.rollout_depth is not None:
            self.depth, self.judge = settings.rollout_depth, self.game.judge_address


class Informed(Limited):
    """For a compiled game. Those that have a policy or a heuristic have no chance or rewards."""

    own_move: int  # the address of the game's function, or 0 for random moves

    @staticmethod
    def applies(settings: RolloutSettings, game: Game, plan: Plan) -> bool:
        return settings.is_informed and game.is_reentrant and settings.rollout_policy != "decisive"

    def set_up(self, settings: RolloutSettings) -> None:
        super().set_up(settings)
        if settings.rollout_policy == "own" and self.game.own_move:
            self.own_move = c_function(*self.game.own_move).address

    def play_out(self, scratch: Scratch, iteration: int, index: int, slot: int) -> int:
        game, state, legal = self.plan.game, scratch.end, scratch.lists[0]
        key, count = stream_of(self.plan, iteration, ROLLOUT_STREAMS + index), 0
        while state[TO_PLAY] != GAME_OVER and count < self.depth:
            if self.own_move:
                action = call(self.own_move, (state, draw(key, count)))
            else:
                action = legal[draw_below(key, count, call(game.legal, (state, legal)))]
            call(game.play, (state, action))
            scratch.moves[slot, count] = action
            count += 1
        if state[TO_PLAY] != GAME_OVER:
            call(self.judge, (state,))
        return count


class InformedInPython(Rule):
    """A user's class plays a whole rollout in one call, which spares a copy of each position."""

    techniques = ("estimates",)

    @staticmethod
    def applies(settings: RolloutSettings, game: Game, plan: Plan) -> bool:
        return settings.is_informed and not game.is_reentrant

    def set_up(self, settings: RolloutSettings) -> None:
        is_own = settings.rollout_policy == "own"
        self.plan.rollout = self.game.informed_rollout(is_own, settings.rollout_depth)
