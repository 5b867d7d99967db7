"""The games and networks that workspaces can use."""

import threading
from collections.abc import Mapping
from typing import Any, cast

from games.given.game import GivenTree
from games.go import Go
from games.protocol import Game, Strict
from games.registry import GAMES
from mcts.custom.adapter import PythonGame
from mcts.custom.checking import require_sound
from mcts.custom.costly.game import CostlyGame
from mcts.custom.fingerprints import fingerprint_of
from mcts.custom.kinds import openspiel
from mcts.custom.kinds.recognising import adapted_position
from mcts.custom.knowledge import require_usable
from mcts.custom.loading import LIBRARY_PREFIXES, game_from_class, game_kind, load_classes
from mcts.custom.readings import reading_for
from mcts.errors import LabError
from mcts.files import File
from mcts.formats.changes import Begin
from mcts.networks.katago.network import KataGo
from mcts.networks.model import Model, can_run_models
from mcts.networks.network import shipped_model
from mcts.search.evaluator import Evaluator
from mcts.search.settings import Settings
from mcts.validation import parse, shown
from mcts.workspace.models import ModelFile
from mcts_messages import Message

OWN_EVALUATOR = "custom"
CHESS = f"{openspiel.PREFIX}chess"

_adding = threading.Lock()


class Catalog:
    """`evaluator`, if given, serves every game."""

    def __init__(self, *, evaluator: Evaluator | None = None) -> None:
        self.games = dict(GAMES)
        self.stand_in: str | None = None  # serves stored work whose game has no name known here
        self._doubts: dict[str, list[str]] = {}  # about users' games, by name
        self._given, self._models = evaluator, dict[str, Model]()

    @property
    def additions(self) -> tuple[object, ...]:
        """What it offers beyond the built-in games: users' classes, and an evaluator."""
        own = (
            getattr(kind, "source", kind) for name, kind in self.games.items() if name not in GAMES
        )
        return (*own, self.stand_in, id(self._given))

    def add(self, source: type, name: str | None = None) -> str:
        """Offer a Python class as a game, and return its name: its own, unless one is given."""
        kind = game_kind(source)
        kind.name = name or kind.name
        if kind.name in self.games:
            message = f"There is already a game called {kind.name}; give the class another name."
            raise LabError("bad_game", message, "game")
        if issubclass(kind, PythonGame):
            self._doubts[kind.name] = require_sound(kind.source)
            if not hasattr(kind.source, "library"):
                fingerprint_of(kind.source)  # now, while its file is what was loaded
        self.games = self.games | {kind.name: kind}  # other threads may be listing them
        return kind.name

    def add_model(self, name: str, path: File) -> list[str]:
        """Use a model's file for a game, and return the warnings about it."""
        game = self.game(name, {})
        model = self._models[name] = ModelFile.read(path).load()
        if isinstance(model, KataGo):  # whether another kind fits depends on the parameters
            model.require_fit(game)
        return model.doubts(game)

    def include(self, game: object) -> str:
        """The name for what a library caller gave as a game."""
        if isinstance(game, str) and game.startswith(LIBRARY_PREFIXES):
            game = load_classes(game)[0]
        if isinstance(game, str):
            return game
        return self.add(game if isinstance(game, type) else adapted_position(game))

    def chess(self) -> PythonGame:
        """For a PGN. It is offered from then on, as if `--game` had named it."""
        with _adding:
            if CHESS not in self.games:
                self.include(CHESS)
        return cast(PythonGame, self.game(CHESS, {}))

    def kind(self, name: str) -> type[Game]:
        if name not in self.games:
            key = "games.not_offered" if name.startswith(LIBRARY_PREFIXES) else "games.unknown"
            message = Message(key, name=shown(name), games=list(self.games))
            raise LabError("unknown_game", message, "game")
        return self.games[name]

    def game(self, name: str, params: Mapping[str, Any] | None) -> Game:
        kind = self.kind(name)
        return kind(parse(kind.Params, params or {}, within="params"))

    def named_game(self, name: str, params: Mapping[str, Any] | None) -> Game:
        """The game that a trace names, which may be the name of a class."""
        alike = (each for each, kind in self.games.items() if kind.__name__ == name)
        name = name if name in self.games else next(alike, self.stand_in or name)
        return self.game(name, _as_written(name, params or {}))

    def stored_game(self, begin: Begin) -> Game:
        """The library names a game after its class, and a server after its file."""
        if begin.costly:
            return self._costly_kind(begin.game)(Strict(), begin.costly)
        sources = {
            name: kind.source for name, kind in self.games.items() if issubclass(kind, PythonGame)
        }
        name = begin.game
        if name == CHESS and not self.stand_in:
            self.chess()
        if name not in self.games:
            alike = [each for each, source in sources.items() if _is_alike(source, begin)]
            alike.sort(key=lambda each: not reading_for(sources[each], begin.rules))
            name = next(iter(alike), self.stand_in or name)
        reading = reading_for(sources[name], begin.rules) if name in sources else None
        if reading and reading is not sources[name]:
            return game_from_class(reading)(Strict())
        return self.game(name, _as_written(name, begin.params))

    def _costly_kind(self, name: str) -> type[CostlyGame]:
        """Stored answers can be looked at without their class."""
        kinds = {key: each for key, each in self.games.items() if issubclass(each, CostlyGame)}
        alike = (each for each in kinds.values() if each.__name__ == name)
        found = kinds.get(name) or next(alike, None) or kinds.get(self.stand_in or "")
        return found or CostlyGame.named(name, None)

    def has_network(self, name: str) -> bool:
        if name in self._models:
            return True
        if name not in GAMES:
            return hasattr(getattr(self.games[name], "source", None), "evaluate")
        return can_run_models() and shipped_model(name).exists()

    def has_katago(self, name: str) -> bool:
        return name == Go.name and isinstance(self._given or self._models.get(name), KataGo)

    def doubts(self, game: Game, settings: Settings) -> list[str]:
        """Warnings about a game, and about the evaluator that these settings need."""
        model, _ = self.evaluator(game, settings)
        return [
            *self._doubts.get(game.name, []),
            *(require_usable(game.source, settings) if isinstance(game, PythonGame) else []),
            *(model.doubts(game) if isinstance(model, Model) else []),
        ]

    def evaluator(
        self, game: Game, settings: Settings, model: str | None = None
    ) -> tuple[Evaluator | None, str | None]:
        """The evaluator that these settings need and its model's name.

        `model` names the one that a search has used so far, which it must stay with.
        """
        if settings.evaluator == "rollout":
            return None, None
        if isinstance(game, PythonGame) and not (self._given or game.name in self._models):
            if not self.has_network(game.name):
                message = Message("networks.class_has_none", game=game.name)
                raise LabError("no_network", message, "search.evaluator")
            return game, OWN_EVALUATOR
        evaluator, name = self._given, OWN_EVALUATOR if self._given else None
        if evaluator is None and (self.has_network(game.name) or not model):
            if game.name not in self._models:
                self._models[game.name] = shipped_file(game).load()
            evaluator = self._models[game.name]
        if isinstance(evaluator, Model):
            name = evaluator.name
        if model and name != model:
            message = Message("networks.model_not_loaded", model=model)
            raise LabError("model_changed", message)
        if isinstance(evaluator, Model):
            evaluator.require_fit(game)
        return evaluator, name


def _as_written(name: str, params: Mapping[str, Any]) -> Mapping[str, Any]:
    """A stored outline that names no syntax was read as typed, and its search depends on that."""
    return {"syntax": "typed", **params} if name == GivenTree.name else params


def _is_alike(source: type, begin: Begin) -> bool:
    if issubclass(source, openspiel.OpenSpielGame):
        return False
    return source.__name__ == begin.game or reading_for(source, begin.rules) is not None


def shipped_file(game: Game) -> ModelFile:
    name = game.name
    if name in GAMES and shipped_model(name).exists():
        return ModelFile.read(shipped_model(name))
    if name == Go.name:
        message = Message("networks.none_for_go")
    elif game.is_plain:
        message = Message("networks.none_trained", game=name)
    else:
        message = Message("networks.none", game=name)
    raise LabError("no_network", message, "search.evaluator")
