"""The routes that describe search settings: their defaults, their refusals and named sets."""

from typing import Annotated, Any, cast, get_args

from typing_extensions import TypedDict

from games.protocol import Strict
from mcts.networks.katago import network as katago
from mcts.search.expressions import (
    NAMED,
    FormulaError,
    FormulaRecord,
    formula_record,
    read_expression,
)
from mcts.search.refusals import REFUSALS
from mcts.search.settings import Formula, Noise, Rave, Settings, Widening
from mcts.validation import described_as
from mcts.web.routing import Routes
from mcts.workspace.summary import SettingsRecord

routes = Routes("settings", "/api/v1")

KATAGO = "katago_network"
# As tutorials and papers have them.
PRESETS: dict[str, tuple[str, dict[str, Any]]] = {
    "default": ("UCT", {}),
    "textbook": ("Textbook UCT", {"value_range": "unit"}),
    "expand_all": ("Expand all", {"expansion": "all"}),
    "second_visit": ("Expand on second visit", {"expansion": "all_after_visit"}),
    "alphazero": ("AlphaZero", {"selection": "puct", "c": 5}),
    KATAGO: ("KataGo", katago.SEARCH),
    # Scripts know it by this name, and use it without a network.
    "katago": ("Batched PUCT", {"selection": "puct", "c": 1.5, "batch": 8, "virtual_loss": 3}),
    "rave": ("RAVE", {"selection": "puct", "c": 0.5, "rave": {"k": 20000}}),
    "graph": ("Graph + Bellman", {"graph": True, "backup": "bellman"}),
}
EXAMPLES: dict[str, dict[str, Any]] = {
    "uct": {"formula": NAMED["uct"], "c": 2**0.5},
    "no_logarithm": {"formula": "Q + c * sqrt(N) / n", "c": 0.2},
    "tuned": {
        "formula": "Q + c * sqrt(ln(N) / n * min(1, 1 - Q^2 + 4 * sqrt(2 * ln(N) / n)))",
        "c": 1,
    },
    "greedy": {"formula": "W / n"},
    "alphazero": {
        "formula": "Q + (c + ln((N + 19653) / 19652)) * P * sqrt(N) / (1 + n)",
        "c": 1.25,
        "expansion": "all",
    },
    "leela": {"formula": NAMED["puct"], "c": 1.1, "expansion": "all", "first_play": 0.2},
}


class Preset(TypedDict):
    name: str
    title: str
    search: SettingsRecord


class Presets(TypedDict):
    presets: list[Preset]


class RefusalEntry(TypedDict):
    """While all of `when` holds, `field` takes only the `allowed` values.

    `when` names settings, a workspace's `traits`, or `reads_priors`: whether the formula has a P.
    """

    field: str
    allowed: list[Any]
    when: dict[str, Any]
    reason: str


class ClashEntry(TypedDict):
    """A refusal that depends on just one other setting: `when` `equals` this value."""

    when: str
    equals: Any
    field: str
    allowed: list[Any]
    reason: str


class Example(TypedDict):
    """A formula, with the settings that go with it."""

    name: str
    search: dict[str, Any]


class FormulaText(Strict):
    formula: str


class FormulaReading(TypedDict):
    """Either the formula, or the mistake with its character, counted from 1."""

    formula: FormulaRecord | None
    mistake: str | None
    character: int | None


class SettingRules(TypedDict):
    """`defaults` has an entry for each `selection`. The next three are what `{}` stands for."""

    defaults: list[SettingsRecord]
    noise: Annotated[dict[str, Any], described_as(Noise)]
    rave: Annotated[dict[str, Any], described_as(Rave)]
    widening: Annotated[dict[str, Any], described_as(Widening)]
    refusals: list[RefusalEntry]
    clashes: list[ClashEntry]
    examples: list[Example]


@routes.operation("GET", "/presets")
def presets() -> Presets:
    """Named search settings, ready to be given as `search`."""
    entries: list[Preset] = [
        {"name": name, "title": title, "search": Settings(**search).model_dump()}
        for name, (title, search) in PRESETS.items()
    ]
    return {"presets": entries}


@routes.operation("GET", "/settings")
def settings() -> SettingRules:
    """The search settings' defaults, and the combinations that are refused."""
    return {
        "defaults": [Settings(selection=each).model_dump() for each in get_args(Formula)],
        "noise": Noise().model_dump(),
        "refusals": [cast(RefusalEntry, each._asdict()) for each in REFUSALS],
        "clashes": [
            {"when": name, "equals": value, "field": field, "allowed": allowed, "reason": reason}
            for field, allowed, when, reason in REFUSALS
            for name, value in when.items()
            if len(when) == 1 and name in Settings.model_fields
        ],
        "rave": Rave().model_dump(),
        "widening": Widening().model_dump(),
        "examples": [{"name": name, "search": search} for name, search in EXAMPLES.items()],
    }


@routes.operation("POST", "/formulas")
def read_formula(body: FormulaText) -> FormulaReading:
    """How a formula would be read. Nothing is created."""
    try:
        formula = formula_record(read_expression(body.formula))
    except FormulaError as error:
        return {"formula": None, "mistake": error.message, "character": error.character}
    return {"formula": formula, "mistake": None, "character": None}
