"""The routes that describe search settings: their defaults, their clashes and named sets."""

from typing import Annotated, Any, cast, get_args

from typing_extensions import TypedDict

from mcts.search.settings import CLASHES, Formula, Noise, Settings
from mcts.validation import described_as
from mcts.web.routing import Routes
from mcts.workspace.summary import SettingsRecord

routes = Routes("settings", "/api/v1")

# As tutorials and papers have them.
PRESETS: dict[str, tuple[str, dict[str, Any]]] = {
    "default": ("UCT", {}),
    "textbook": ("Textbook UCT", {"value_range": "unit"}),
    "expand_all": ("Expand all", {"expansion": "all"}),
    "second_visit": ("Expand on second visit", {"expansion": "all_after_visit"}),
    "alphazero": ("AlphaZero", {"selection": "puct", "c": 5}),
    "katago": ("KataGo-style", {"selection": "puct", "c": 1.5, "batch": 8, "virtual_loss": 3}),
}


class Preset(TypedDict):
    name: str
    title: str
    search: SettingsRecord


class Presets(TypedDict):
    presets: list[Preset]


class ClashEntry(TypedDict):
    """While the setting `when` `equals` this value, `field` takes only the `allowed` ones."""

    when: str
    equals: Any
    field: str
    allowed: list[Any]
    reason: str


class SettingRules(TypedDict):
    """`defaults` has an entry for each `selection`. `noise` is what `"noise": {}` stands for."""

    defaults: list[SettingsRecord]
    noise: Annotated[dict[str, Any], described_as(Noise)]
    clashes: list[ClashEntry]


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
        "clashes": [cast(ClashEntry, clash._asdict()) for clash in CLASHES],
    }
