"""The games and networks that workspaces can use."""

from typing import Any

from games.protocol import Game
from games.registry import GAMES
from mcts.errors import LabError
from mcts.search.evaluator import Evaluator
from mcts.search.settings import Settings
from mcts.validation import parse, shown


class Catalog:
    def __init__(self, *, evaluator: Evaluator | None = None) -> None:
        self.games = dict(GAMES)
        self._given = evaluator

    def evaluator(
        self, game: Game, settings: Settings, model: str | None = None
    ) -> tuple[Evaluator | None, str | None]:
        """The evaluator that these settings need, and the name of its model."""
        if settings.evaluator == "rollout":
            return None, None
        if self._given is None:
            raise LabError(
                "no_network", f"There is no network for {game.name}.", "search.evaluator"
            )
        return self._given, "custom"

    def game(self, name: str, params: dict[str, Any] | None) -> Game:
        if name not in self.games:
            message = f"There is no game {shown(name)}; the games are {', '.join(self.games)}."
            raise LabError("unknown_game", message, "game")
        kind = self.games[name]
        return kind(parse(kind.Params, params or {}, within="params"))
