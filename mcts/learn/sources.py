"""A game as a command names it, in a form that a worker's process can load again."""

import json
import shlex
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from games.protocol import Game
from mcts.custom.loading import load_classes
from mcts.errors import LabError
from mcts.workspace.catalog import Catalog


class Source(NamedTuple):
    """`game` is a built-in game's name, a library's, a class, or the path of a .py file."""

    game: str | type
    params: Mapping[str, Any] | None = None

    def rules(self) -> Game:
        catalog = catalog_with(self.game)
        return catalog.game(catalog.stand_in or "", self.params)

    def command(self, moves: Sequence[int], at: int | None = None) -> str:
        """Opens the page after these moves, or after the first `at` of them."""
        words = ["mcts-lab", "open", str(self.game), f"--moves={','.join(map(str, moves))}"]
        params = (self.params or {}).items()
        words += [f"--params={name}={json.dumps(value)}" for name, value in params]
        return shlex.join(words if at is None else [*words, f"--at={at}"])


@cache
def catalog_with(game: str | type) -> Catalog:
    """Its `stand_in` is that game's name."""
    catalog = Catalog()
    is_file = isinstance(game, str) and game.lower().endswith(".py")
    catalog.stand_in = catalog.include(load_classes(str(game))[0] if is_file else game)
    return catalog


def require_open_duel(game: Game) -> None:
    """Another program is told only the moves, and is judged by who wins."""
    objections = {
        f"its number of players is {game.players}": game.players != 2,
        "it has chance": game.has_chance,
        "its moves can only be sampled": game.samples_moves,
        "its moves pay rewards": game.has_rewards,
        "it has no rules": not game.has_rollouts,
    }
    if reason := next(filter(objections.get, objections), None):
        message = f"Another program needs a game for two without chance, not {game.name}: {reason}."
        raise LabError("invalid_value", message, "game")
