"""Gumbel search's settings, and those of other rules that it refuses."""

from typing import Annotated

from pydantic import Field

from games.protocol import Strict
from mcts.search.declaring import Control, Declaration, OwnSetting, Preset, Selection
from mcts.search.expressions import Expression
from mcts.search.loop_settings import LoopSettings
from mcts.search.refusals import Refusal
from mcts_messages import Message

# sigma + g + ln(P)
SIGMA, NOISE = Expression("\N{GREEK SMALL LETTER SIGMA}"), Expression("g")
ROOT_SCORE = Expression(
    "+", (Expression("+", (SIGMA, NOISE)), Expression("ln", (Expression("P"),)))
)


class GumbelSearch(Strict):
    """A move's value counts as sigma = (c_visit + the most visits of a move) * c_scale * Q."""

    budget: int = Field(
        default=32,
        ge=1,
        le=10_000,
        description="Iterations after the one that evaluates the root. The search ends there.",
    )
    considered: int = Field(
        default=16, ge=1, le=1000, description="The most root moves that enter the halving."
    )
    scale: float = Field(default=1, ge=0, le=1000, description="Of the noise; 0 turns it off.")
    c_visit: float = Field(
        default=50, ge=0, le=1e6, description="Values count from the start as after so many visits."
    )
    c_scale: float = Field(
        default=0.1, ge=0, le=1e6, description="How much values count beside priors."
    )


GUMBEL = Selection(
    "gumbel",
    description="A few moves play a knockout for a fixed budget of iterations.",
    formula=ROOT_SCORE,
    reads_priors=True,
    defaults={"expansion": "all"},
    ignores=["c"],
    own_setting=OwnSetting("gumbel", GumbelSearch(), Message("gumbel.not_read")),
    refused=[({"samples_moves": True}, Message("settings.puct_sampled"))],
)
_CHOSEN, _READS_MEANS = {"selection": "gumbel"}, Message("gumbel.reads_means")


class GumbelSettings(LoopSettings):
    gumbel: Annotated[GumbelSearch | None, Control("search", shown_when=_CHOSEN)] = None

    declares = Declaration(
        selections=[GUMBEL],
        refusals=[
            Refusal("expansion", ["all"], _CHOSEN, Message("gumbel.expands_all")),
            Refusal("batch", [1], _CHOSEN, Message("gumbel.no_batch")),
            Refusal("final_move", ["visits"], _CHOSEN, Message("gumbel.plays_survivor")),
            Refusal("noise", [None], _CHOSEN, Message("gumbel.own_noise")),
            Refusal("first_play", [None], _CHOSEN, Message("gumbel.completes_q")),
            Refusal("solver", [False], _CHOSEN, Message("gumbel.no_solver")),
            Refusal("rave", [None], _CHOSEN, _READS_MEANS),
            Refusal("transpositions", [False], _CHOSEN, _READS_MEANS),
            Refusal("graph", [False], _CHOSEN, _READS_MEANS),
            Refusal("backup", ["mean"], _CHOSEN, _READS_MEANS),
        ],
        presets=[Preset("gumbel", "Gumbel", _CHOSEN)],
    )
