"""The route that lists the games."""

from typing import Any

from typing_extensions import TypedDict

from mcts.web.routes.settings import KATAGO
from mcts.web.routing import Routes
from mcts.web.services import services

routes = Routes("catalog", "/api/v1")


class GameEntry(TypedDict):
    """`params` is a JSON Schema. `preset` names the one that suits the game's network, if any."""

    name: str
    title: str
    players: int
    params: dict[str, Any]
    has_network: bool
    preset: str | None


class Games(TypedDict):
    games: list[GameEntry]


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
            "preset": KATAGO if catalog.has_katago(name) else None,
        }
        for name, game in catalog.games.items()
    ]
    return {"games": entries}
