"""The settings that every search has. A rule's own are a subclass, in the rule's file."""

import math
from typing import Annotated, ClassVar, Literal

from pydantic import ConfigDict, Field

from games.protocol import Game, Strict
from mcts.search.declaring import FIRST, LAST, Control, Declaration, Preset, Selection, declared_by
from mcts.search.expressions import Expression, read_expression
from mcts.search.refusals import Facts, Refusal
from mcts_messages import Message

LARGEST_C = 1e6

Expansion = Literal["one", "all", "all_after_visit"]


def _one_child() -> Expansion:
    return "one"


class LoopSettings(Strict):
    model_config = ConfigDict(defer_build=True)  # only the whole of `Settings` is ever validated

    selection: str = "uct"
    # These two have factories so that the API's description gives no single default for them.
    c: Annotated[float, Control("search", LAST)] = Field(
        default_factory=lambda: math.sqrt(2),
        ge=0,
        le=LARGEST_C,
        description="Weight of exploration. Default: √2 (1.5 for puct) times the game's scale.",
    )
    expansion: Annotated[Expansion, Control("expand", FIRST)] = Field(
        default_factory=_one_child,
        description="Default: all for a selection that reads priors, or first_play; else one.",
    )
    evaluator: Annotated[Literal["rollout", "network"], Control("search", LAST)] = "rollout"
    rollouts: Annotated[int, Control("simulate", FIRST)] = Field(
        default=1, ge=1, le=1000, description="Rollouts averaged per leaf."
    )
    value_range: Annotated[Literal["signed", "unit"], Control("backup", LAST)] = "signed"
    final_move: Annotated[Literal["visits", "mean", "sample"], Control("final_move", FIRST)] = (
        "visits"
    )
    temperature: Annotated[float, Control("final_move", shown_when={"final_move": "sample"})] = (
        Field(default=1.0, ge=0, le=1000, description="For final_move sample.")
    )
    batch: Annotated[int, Control("select", LAST)] = Field(
        default=1, ge=1, le=256, description="Leaves evaluated together."
    )
    virtual_loss: Annotated[int, Control("select", LAST, hidden_when={"batch": 1})] = Field(
        default=3, ge=0, le=1000, description="Losses per open descent."
    )
    reuse: Annotated[bool, Control("expand", LAST)] = Field(
        default=True, description="Keep the played move's subtree."
    )
    bug: Annotated[Literal["never_flip"] | None, Control("backup", LAST)] = Field(
        default=None,
        description="A deliberate mistake, for teaching: every node takes the root player's value.",
    )

    declares: ClassVar[Declaration] = Declaration(
        refusals=[
            Refusal(
                "rollouts", [1], {"evaluator": "network"}, Message("settings.rollouts_network")
            ),
            Refusal(
                "value_range", ["signed"], {"fits_unit_range": False}, Message("settings.own_units")
            ),
            Refusal("rollouts", [1], {"is_costly": True}, Message("settings.costly")),
            Refusal("evaluator", ["rollout"], {"is_costly": True}, Message("settings.costly")),
        ],
        presets=[
            Preset("default", "UCT", {}),
            Preset("textbook", "Textbook UCT", {"value_range": "unit"}),
            Preset("expand_all", "Expand all", {"expansion": "all"}),
            Preset("second_visit", "Expand on second visit", {"expansion": "all_after_visit"}),
        ],
    )

    @property
    def chosen_selection(self) -> Selection:
        selections = declared_by(type(self)).selections
        return next(each for each in selections if each.name == self.selection)

    @property
    def scored_by(self) -> Expression:
        formula = self.chosen_selection.formula
        return read_expression(formula) if isinstance(formula, str) else formula

    @property
    def reads_priors(self) -> bool:
        """Under expansion one, priors are always uniform."""
        return self.expansion != "one" and self.chosen_selection.reads_priors

    @property
    def facts(self) -> Facts:
        return {**vars(self), "reads_priors": self.chosen_selection.reads_priors}

    @property
    def lowest(self) -> int:
        """What a loss is worth; a win is always worth 1."""
        return 0 if self.value_range == "unit" else -1

    def needed_for(self, game: Game) -> dict[str, Strict]:
        """The settings that cannot be null in this game, with the game's defaults for them."""
        return {}


def value_bounds(settings: LoopSettings, game: Game) -> tuple[float, float]:
    """The lowest and highest value in a search."""
    return (settings.lowest, 1) if game.value_range == (-1, 1) else game.value_range
