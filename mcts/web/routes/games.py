"""The routes that list what a workspace can be made from."""

from typing import Any

from typing_extensions import TypedDict

from mcts.search.settings import Settings
from mcts.web.presets import PRESETS
from mcts.web.routing import Routes
from mcts.web.services import services
from mcts.workspace.summary import SettingsRecord

routes = Routes("catalog", "/api/v1")


class GameEntry(TypedDict):
    """`params` is a JSON Schema."""

    name: str
    title: str
    players: int
    params: dict[str, Any]
    has_network: bool


class Games(TypedDict):
    games: list[GameEntry]


class Preset(TypedDict):
    name: str
    title: str
    search: SettingsRecord


class Presets(TypedDict):
    presets: list[Preset]


@routes.operation("GET", "/games")
def games() -> Games:
    """The games, each with a JSON Schema of its parameters."""
    catalog = services().workspaces.resources.catalog
    entries: list[GameEntry] = [
        {
            "name": name,
            "title": game.title,
            "players": game.players,
            "params": game.Params.model_json_schema(),
            "has_network": catalog.has_network(name),
        }
        for name, game in catalog.games.items()
    ]
    return {"games": entries}


@routes.operation("GET", "/presets")
def presets() -> Presets:
    """Named search settings, ready to be given as `search`."""
    entries: list[Preset] = [
        {"name": name, "title": title, "search": Settings(**search).model_dump()}
        for name, (title, search) in PRESETS.items()
    ]
    return {"presets": entries}
