"""Settings as they suit one game."""

from typing import TypeVar

from games.protocol import Game
from mcts.errors import LabError
from mcts.search.refusals import REFUSALS, traits
from mcts.search.settings import Settings, Widening

LARGEST_C = 1e6

Some = TypeVar("Some", bound=Settings)


def fitted(settings: Some, game: Game) -> Some:
    """With the game's own defaults for c and widening. Settings that make no sense are refused."""
    changes: dict[str, object] = {
        name: default
        for name, default in needed_widenings(game).items()
        if getattr(settings, name) is None
    }
    if "c" not in settings.model_fields_set:
        changes["c"] = min(settings.c * game.value_scale, LARGEST_C)
    require_fit(settings := settings.model_copy(update=changes), game)
    return settings


def needed_widenings(game: Game) -> dict[str, Widening]:
    needed = {"widening": game.widening} if game.samples_moves else {}
    needed |= {"outcome_widening": game.outcome_widening} if game.samples_outcomes else {}
    return {name: Widening(k=k, alpha=alpha) for name, (k, alpha) in needed.items()}


def require_fit(settings: Settings, game: Game) -> None:
    facts = traits(game)
    for each in REFUSALS:
        if each.applies(facts) and getattr(settings, each.field) not in each.allowed:
            raise LabError("invalid_value", each.reason, f"search.{each.field}")
    for name in needed_widenings(game):
        if getattr(settings, name) is None:
            raise LabError(
                "missing_field", f"A search of {game.name} needs {name}.", f"search.{name}"
            )
