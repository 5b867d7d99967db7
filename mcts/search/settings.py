"""The choices that make one kind of search."""

import math
from typing import Any, Literal

from pydantic import Field, ValidationInfo, field_validator, model_validator

from games.protocol import Game, Strict
from mcts.errors import LabError
from mcts.search.expressions import NAMED, read_expression
from mcts.search.refusals import REFUSALS

Formula = Literal["uct", "puct", "formula"]


class Noise(Strict):
    """Dirichlet noise in the root's priors: (1 - epsilon) * prior + epsilon * noise."""

    alpha: float = Field(default=0.3, gt=0, le=1000, description="Small values favour a few moves.")
    epsilon: float = Field(default=0.25, ge=0, le=1, description="The noise's share of each prior.")


class Rave(Strict):
    """Q becomes (1 - beta) * Q + beta * the all-moves-as-first mean; beta = sqrt(k / (3N + k))."""

    k: float = Field(default=1000, gt=0, le=1e9, description="The N at which both weigh the same.")


class Widening(Strict):
    """A node with N visits has at most ceil(k * N^alpha) children, and at least one."""

    k: float = Field(default=1, gt=0, le=1e6, description="The children allowed after one visit.")
    alpha: float = Field(default=0.5, ge=0, le=1, description="How quickly more are allowed.")


def _reads_priors(given: dict[str, Any]) -> bool:
    formula = given.get("formula")
    return given.get("selection") == "puct" or bool(formula and read_expression(formula).uses("P"))


class Settings(Strict):
    """How to search."""

    selection: Formula = "uct"
    formula: str | None = Field(
        default_factory=lambda given: NAMED["uct"] if given.get("selection") == "formula" else None,
        description="For selection formula: a text such as Q + c * sqrt(ln(N) / n).",
    )
    c: float = Field(
        default_factory=lambda given: 1.5 if given.get("selection") == "puct" else math.sqrt(2),
        ge=0,
        le=1e6,
        description="Weight of exploration. Default: √2 (1.5 for puct) times the game's scale.",
    )
    expansion: Literal["one", "all", "all_after_visit"] = Field(
        default_factory=lambda given: "all" if _reads_priors(given) else "one",
        description="Default: all for puct, a formula with P, or first_play; else one.",
    )
    first_play: float | None = Field(
        default=None,
        ge=-1e6,
        le=1e6,
        description="An unvisited child's Q is its parent's, less this times the root of the "
        "visited children's priors.",
    )
    widening: Widening | None = Field(
        default=None, description="Limits a position's moves. Sampled moves always have one."
    )
    outcome_widening: Widening | None = Field(
        default=None, description="Limits a simulator's outcomes, which always have one."
    )
    evaluator: Literal["rollout", "network"] = "rollout"
    rollout_policy: Literal["random", "decisive"] = "random"
    rave: Rave | None = None
    transpositions: bool = Field(default=False, description="Nodes of one position share a mean.")
    graph: bool = Field(default=False, description="One node for each position.")
    backup: Literal["mean", "bellman"] = Field(
        default="mean", description="With bellman, a position is worth as much as its best move."
    )
    rollouts: int = Field(default=1, ge=1, le=1000, description="Rollouts averaged per leaf.")
    value_range: Literal["signed", "unit"] = "signed"
    final_move: Literal["visits", "mean", "sample"] = "visits"
    temperature: float = Field(default=1.0, ge=0, le=1000, description="For final_move sample.")
    noise: Noise | None = None
    batch: int = Field(default=1, ge=1, le=256, description="Leaves evaluated together.")
    virtual_loss: int = Field(default=3, ge=0, le=1000, description="Losses per open descent.")
    reuse: bool = Field(default=True, description="Keep the played move's subtree.")
    solver: bool = Field(default=False, description="Back up proven results.")
    bug: Literal["never_flip"] | None = Field(
        default=None,
        description="A deliberate mistake, for teaching: every node takes the root player's value.",
    )

    @model_validator(mode="before")
    @classmethod
    def _implied(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        implied = {"selection": "formula"} if given.get("formula") is not None else {}
        implied |= {"expansion": "all"} if given.get("first_play") is not None else {}
        return implied | given

    @field_validator("formula")
    @classmethod
    def _reads(cls, text: str | None, info: ValidationInfo) -> str | None:
        if text is None:
            return NAMED["uct"] if info.data.get("selection") == "formula" else None
        try:
            read_expression(text)
        except LabError as error:
            raise ValueError(error.message.removesuffix(".")) from None
        return text

    @field_validator(*{refusal.field for refusal in REFUSALS})
    @classmethod
    def _makes_sense(cls, value: object, info: ValidationInfo) -> object:
        facts = {**info.data, "reads_priors": _reads_priors(info.data)}
        for each in REFUSALS:
            if each.field == info.field_name and value not in each.allowed and each.applies(facts):
                raise ValueError(each.reason)
        return value

    @property
    def formula_text(self) -> str:
        return self.formula or NAMED[self.selection]

    @property
    def reads_priors(self) -> bool:
        """Under expansion one, priors are always uniform."""
        return self.expansion != "one" and _reads_priors(dict(self))

    @property
    def lowest(self) -> int:
        """What a loss is worth; a win is always worth 1."""
        return 0 if self.value_range == "unit" else -1


def value_bounds(settings: Settings, game: Game) -> tuple[float, float]:
    """The lowest and highest value in a search."""
    return (settings.lowest, 1) if game.value_range == (-1, 1) else game.value_range
