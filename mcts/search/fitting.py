"""Settings as they suit one game."""

from typing import TypeVar

from games.protocol import Game
from mcts.errors import LabError
from mcts.search.loop_settings import LARGEST_C
from mcts.search.refusals import traits
from mcts.search.settings import REFUSALS, Settings
from mcts_messages import Message

Some = TypeVar("Some", bound=Settings)


def fitted(settings: Some, game: Game) -> Some:
    """With the game's own defaults. Settings that make no sense in it are refused."""
    changes: dict[str, object] = {
        name: default
        for name, default in settings.needed_for(game).items()
        if getattr(settings, name) is None
    }
    if "c" not in settings.model_fields_set:
        changes["c"] = min(settings.c * game.value_scale, LARGEST_C)
    require_fit(settings := settings.model_copy(update=changes), game)
    return settings


def require_fit(settings: Settings, game: Game) -> None:
    facts = {**settings.facts, **traits(game)}
    for each in REFUSALS:
        if each.applies(facts) and getattr(settings, each.field) not in each.allowed:
            raise LabError("invalid_value", each.reason, f"search.{each.field}")
    for name in settings.needed_for(game):
        if getattr(settings, name) is None:
            message = Message("settings.needed", game=game.name, name=name)
            raise LabError("missing_field", message, f"search.{name}")
