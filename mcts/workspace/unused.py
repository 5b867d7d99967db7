"""What the user has given a search, and its settings make no use of."""

from games.given.game import GivenTree
from mcts.custom.adapter import PythonGame
from mcts.custom.knowledge import unused_methods
from mcts.search.search import Search
from mcts_messages import Message


def unused_in(search: Search) -> list[str]:
    """Warnings about a given tree's priors, and a class's rollout policy and heuristic."""
    game, settings = search.game, search.settings
    if isinstance(game, GivenTree) and "prior" in game.words and not settings.reads_priors:
        return [Message("given.priors_unread")]
    if isinstance(game, PythonGame) and search.is_scored:
        return unused_methods(game.source, game.samples_moves, settings)
    return []
