"""The routes that describe search settings: their defaults, their refusals and named sets."""

from typing import Annotated, Any, cast

from typing_extensions import TypedDict

from games.protocol import Strict
from mcts.networks.katago import network as katago
from mcts.search.controls import ControlRecord, controls
from mcts.search.declaring import Selection
from mcts.search.expressions import (
    FormulaError,
    FormulaRecord,
    formula_record,
    read_expression,
)
from mcts.search.rules.formula import EXAMPLES
from mcts.search.rules.priors import Noise
from mcts.search.rules.rave import RaveBlend
from mcts.search.rules.widening import WideningLimit
from mcts.search.settings import DECLARED, REFUSALS, Settings
from mcts.validation import described_as
from mcts.web.routing import Routes
from mcts.workspace.summary import SettingsRecord

routes = Routes("settings", "/api/v1")

KATAGO = "katago_network"


def _named_settings() -> dict[str, tuple[str, dict[str, Any]]]:
    """Titles and settings. KataGo's belong to its network, and are listed after AlphaZero's."""
    named = {}
    for name, title, search in DECLARED.presets:
        named[name] = title, search
        if name == "alphazero":
            named[KATAGO] = "KataGo", katago.SEARCH
    return named


PRESETS = _named_settings()


class Preset(TypedDict):
    name: str
    title: str
    search: SettingsRecord


class Presets(TypedDict):
    presets: list[Preset]


class RefusalEntry(TypedDict):
    """While all of `when` holds, `field` takes only the `allowed` values.

    `when` names settings, a workspace's `traits`, or `reads_priors`: whether the formula has a P.
    There, true stands for any value but null and false.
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


class SelectionEntry(TypedDict):
    """A value of `selection`. It never reads the settings that it `ignores`.

    Its `own_setting` is null under every other selection, and never under this one.
    """

    name: str
    description: str
    reads_priors: bool
    ignores: list[str]
    own_setting: str | None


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
    """`defaults` has an entry for each `selection`. The next three are what `{}` stands for.

    `implies` has, by a setting's name, the defaults of others once that one is not null.
    """

    defaults: list[SettingsRecord]
    noise: Annotated[dict[str, Any], described_as(Noise)]
    rave: Annotated[dict[str, Any], described_as(RaveBlend)]
    widening: Annotated[dict[str, Any], described_as(WideningLimit)]
    refusals: list[RefusalEntry]
    clashes: list[ClashEntry]
    examples: list[Example]
    controls: list[ControlRecord]
    selections: list[SelectionEntry]
    implies: dict[str, dict[str, Any]]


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
    """The search settings' defaults and controls, and the combinations that are refused."""
    return {
        "defaults": [Settings(selection=each.name).model_dump() for each in DECLARED.selections],
        "noise": Noise().model_dump(),
        "refusals": [cast(RefusalEntry, each._asdict()) for each in REFUSALS],
        "clashes": [
            {"when": name, "equals": value, "field": field, "allowed": allowed, "reason": reason}
            for field, allowed, when, reason in REFUSALS
            for name, value in when.items()
            if len(when) == 1 and name in Settings.model_fields
        ],
        "rave": RaveBlend().model_dump(),
        "widening": WideningLimit().model_dump(),
        "examples": [{"name": name, "search": search} for name, search in EXAMPLES.items()],
        "controls": controls(),
        "selections": [_entry(each) for each in DECLARED.selections],
        "implies": {name: dict(others) for name, others in DECLARED.implies.items()},
    }


def _entry(selection: Selection) -> SelectionEntry:
    return {
        "name": selection.name,
        "description": selection.description,
        "reads_priors": selection.reads_priors,
        "ignores": list(selection.ignores),
        "own_setting": selection.own_setting.name if selection.own_setting else None,
    }


@routes.operation("POST", "/formulas")
def read_formula(body: FormulaText) -> FormulaReading:
    """How a formula would be read. Nothing is created."""
    try:
        formula = formula_record(read_expression(body.formula))
    except FormulaError as error:
        return {"formula": None, "mistake": error.message, "character": error.character}
    return {"formula": formula, "mistake": None, "character": None}
