"""The choices that make one MCTS variant, and the form in which compiled code reads them."""

import math
from typing import Literal, NamedTuple

from pydantic import Field, ValidationInfo, field_validator

from games.protocol import UNIT, Game, Strict

EXPANSIONS = "one", "all", "all_after_visit"
ONE, ALL, ALL_AFTER_VISIT = range(3)
MOVER = -1

Formula = Literal["uct", "puct"]


class Clash(NamedTuple):
    """While the setting `when` `equals` this value, `field` takes only the `allowed` ones.

    `when` must come before `field` in `Settings`, which are checked in order.
    """

    when: str
    equals: object
    field: str
    allowed: list[object]
    reason: str


CLASHES = (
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


class Settings(Strict):
    """How to search."""

    selection: Formula = "uct"
    c: float = Field(
        default_factory=lambda given: 1.5 if given.get("selection") == "puct" else math.sqrt(2),
        ge=0,
        le=1e6,
        description="Weight of exploration. Default: √2 (1.5 for puct) times the game's scale.",
    )
    expansion: Literal["one", "all", "all_after_visit"] = Field(
        default_factory=lambda given: "all" if given.get("selection") == "puct" else "one",
        description="Default: one for uct, all for puct.",
    )
    evaluator: Literal["rollout", "network"] = "rollout"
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

    @field_validator(*{clash.field for clash in CLASHES})
    @classmethod
    def _makes_sense(cls, value: object, info: ValidationInfo) -> object:
        for clash in CLASHES:
            applies = clash.field == info.field_name and info.data.get(clash.when) == clash.equals
            if applies and value not in clash.allowed:
                raise ValueError(clash.reason)
        return value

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
    )
