"""The choices that make one MCTS variant, and the form in which compiled code reads them."""

import math
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, ValidationInfo, field_validator, model_validator

from games.protocol import UNIT, Game, Strict
from mcts.errors import LabError
from mcts.search.expressions import NAMED, read_expression
from mcts.search.roots import listed_roots
from mcts.search.variants.variant import Variant

EXPANSIONS = "one", "all", "all_after_visit"
ONE, ALL, ALL_AFTER_VISIT = range(3)
MOVER = -1

Formula = Literal["uct", "puct", "formula"]


class Clash(NamedTuple):
    """While the setting `when` `equals` this value, `field` takes only the `allowed` ones.

    `when` must come before `field` in `Settings`, which are checked in order.
    """

    when: str
    equals: object
    field: str
    allowed: list[object]
    reason: str


_NOT_READ = "only selection formula reads a formula; use that, or leave the formula out"
CLASHES = (
    Clash("selection", "uct", "formula", [None], _NOT_READ),
    Clash("selection", "puct", "formula", [None], _NOT_READ),
    Clash(
        "selection",
        "uct",
        "first_play",
        [None],
        "uct tries every move first, whatever its value; use selection puct or formula",
    ),
    Clash(
        "expansion",
        "one",
        "first_play",
        [None],
        "under expansion one no unvisited child is ever scored; use all or all_after_visit",
    ),
    Clash(
        "evaluator",
        "network",
        "rave",
        [None],
        "RAVE learns from the moves of rollouts, and a network plays none; use evaluator rollout",
    ),
    Clash(
        "evaluator",
        "network",
        "rollout_policy",
        ["random"],
        "a network plays no rollouts; leave rollout_policy as random or use evaluator rollout",
    ),
    Clash(
        "selection",
        "puct",
        "expansion",
        ["all", "all_after_visit"],
        "puct ranks untried moves by their priors, but expansion one picks them at random; "
        "use all or all_after_visit",
    ),
    Clash(
        "expansion",
        "all_after_visit",
        "evaluator",
        ["rollout"],
        "a network gives priors on a leaf's first visit, and all_after_visit has no children to "
        "put them on; use expansion all",
    ),
    Clash(
        "evaluator",
        "network",
        "rollouts",
        [1],
        "a network plays no rollouts; leave rollouts at 1 or use evaluator rollout",
    ),
    Clash(
        "selection",
        "uct",
        "noise",
        [None],
        "noise changes priors, which uct never reads; use selection puct or no noise",
    ),
    Clash(
        "expansion",
        "one",
        "noise",
        [None],
        "noise changes priors, and under expansion one there are none; use all or all_after_visit",
    ),
    Clash(
        "solver",
        True,
        "bug",
        [None],
        "the solver's proofs have the right viewpoint and would hide the bug; switch one off",
    ),
)


class Noise(Strict):
    """Dirichlet noise in the root's priors: (1 - epsilon) * prior + epsilon * noise."""

    alpha: float = Field(default=0.3, gt=0, le=1000, description="Small values favour a few moves.")
    epsilon: float = Field(default=0.25, ge=0, le=1, description="The noise's share of each prior.")


class Rave(Strict):
    """Q becomes (1 - beta) * Q + beta * the all-moves-as-first mean; beta = sqrt(k / (3N + k))."""

    k: float = Field(default=1000, gt=0, le=1e9, description="The N at which both weigh the same.")


def _needs_all_children(given: dict[str, Any]) -> bool:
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
        default_factory=lambda given: "all" if _needs_all_children(given) else "one",
        description="Default: all for puct, a formula with P, or first_play; else one.",
    )
    first_play: float | None = Field(
        default=None,
        ge=-1e6,
        le=1e6,
        description="An unvisited child's Q is its parent's, less this times the root of the "
        "visited children's priors.",
    )
    evaluator: Literal["rollout", "network"] = "rollout"
    rollout_policy: Literal["random", "decisive"] = "random"
    rave: Rave | None = None
    transpositions: bool = Field(default=False, description="Nodes of one position share a mean.")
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

    @field_validator(*{clash.field for clash in CLASHES})
    @classmethod
    def _makes_sense(cls, value: object, info: ValidationInfo) -> object:
        for clash in CLASHES:
            applies = clash.field == info.field_name and info.data.get(clash.when) == clash.equals
            if applies and value not in clash.allowed:
                raise ValueError(clash.reason)
        return value

    @field_validator("evaluator", "noise")
    @classmethod
    def _reaches_the_formula(cls, value: object, info: ValidationInfo) -> object:
        if not (text := info.data.get("formula")):
            return value
        has_prior = read_expression(text).uses("P")
        if isinstance(value, Noise) and not has_prior:
            raise ValueError(
                "noise changes priors, and this formula has no P; add one or use no noise"
            )
        if value == "network" and has_prior and info.data.get("expansion") == "one":
            raise ValueError(
                "under expansion one the network's priors never reach P; use expansion all"
            )
        return value

    @property
    def formula_text(self) -> str:
        return self.formula or NAMED[self.selection]

    @property
    def has_variant(self) -> bool:
        """Whether children are scored by `variants/`, in place of the two built-in formulas."""
        return bool(self.formula or self.first_play is not None or self.rave or self.transpositions)

    @property
    def lowest(self) -> int:
        """What a loss is worth; a win is always worth 1."""
        return 0 if self.value_range == "unit" else -1


def value_bounds(settings: Settings, game: Game) -> tuple[float, float]:
    """The lowest and highest value in a search."""
    return (settings.lowest, 1) if game.value_range == (-1, 1) else game.value_range


class Plan(NamedTuple):
    """`Settings` for one move's search, as plain numbers. Values are in `unit`s."""

    puct: bool
    c: float
    expansion: int
    rollouts: int
    unit: float
    loss: int  # the lowest value
    win: int  # the highest
    is_halved: bool  # returns from -1 to 1 are brought to 0 to 1
    discount: float
    most_nodes: int  # that one iteration adds
    most_links: int
    epsilon: float
    batch: int
    virtual_loss: int
    solver: bool
    viewpoint: int  # MOVER, or the one player whose value every node takes
    key: int  # of this move's random stream
    roots: NDArray[np.float64]
    # Numba compiles apart for None, so a search without a variant pays nothing for them.
    variant: Variant | None = None


def make_plan(settings: Settings, game: Game, to_play: int, key: int) -> Plan:
    unit, (low, high) = UNIT if game.is_plain else game.unit, value_bounds(settings, game)
    children = 1 if settings.expansion == "one" else game.max_legal
    return Plan(
        puct=settings.selection == "puct",
        c=float(settings.c),
        expansion=EXPANSIONS.index(settings.expansion),
        rollouts=settings.rollouts,
        unit=float(unit),
        loss=round(low * unit),
        win=round(high * unit),
        is_halved=low != game.value_range[0],
        discount=float(game.discount),
        most_nodes=children + game.max_draws,
        most_links=game.action_limit + game.max_draws * game.max_outcomes,
        epsilon=float(settings.noise.epsilon if settings.noise else 0),
        batch=settings.batch,
        virtual_loss=settings.virtual_loss if settings.batch > 1 else 0,
        solver=settings.solver,
        viewpoint=max(to_play, 0) if settings.bug else MOVER,
        key=key,
        roots=listed_roots(),
    )
