"""Settings as they suit one game."""

from games.given_tree import GivenTree
from games.protocol import Game
from mcts.errors import LabError
from mcts.search.settings import Settings

LARGEST_C = 1e6


def fitted(settings: Settings, game: Game) -> Settings:
    """With a default c brought to the game's scale. Settings that make no sense are refused."""
    require_fit(settings, game)
    if "c" in settings.model_fields_set:
        return settings
    return settings.model_copy(update={"c": min(settings.c * game.value_scale, LARGEST_C)})


def require_fit(settings: Settings, game: Game) -> None:
    is_given = isinstance(game, GivenTree)
    is_signed = game.value_range == (-1, 1) and not game.has_rewards
    if settings.solver and game.has_chance:
        message = (
            "The solver proves wins and losses, but with chance a move has only an expected "
            "value. Switch it off; Truth gives those values."
        )
        raise LabError("invalid_value", message, "search.solver")
    if settings.solver and not game.is_plain:
        message = "The solver needs a game that ends in a win, a draw or a loss; switch it off."
        raise LabError("invalid_value", message, "search.solver")
    is_unit = is_given or (game.value_range == (0, 1))
    if settings.value_range == "unit" and not (is_signed or is_unit):
        low, high = game.value_range
        message = (
            f"This game's values are in its own units, from {low:g} to {high:g}, and cannot be "
            "brought to 0 to 1. Leave value_range as it is, and change c instead."
        )
        raise LabError("invalid_value", message, "search.value_range")
    _require_variants_fit(settings, game)
    for name, plain in (("evaluator", "rollout"), ("rollouts", 1), ("batch", 1)):
        if is_given and getattr(settings, name) != plain:
            message = f"A given tree takes one result at a time, so {name} must be {plain}."
            raise LabError("invalid_value", message, f"search.{name}")


def _require_variants_fit(settings: Settings, game: Game) -> None:
    is_given = isinstance(game, GivenTree)
    if settings.rollout_policy == "decisive" and not game.decisive_rollout:
        message = "Only tic-tac-toe, Connect Four and Gomoku have decisive rollouts."
        raise LabError("invalid_value", message, "search.rollout_policy")
    if settings.rave and (is_given or game.has_chance or game.has_rewards):
        message = (
            "RAVE takes a move to be worth the same whenever it is played, and needs rollouts. It "
            "does not suit chance, rewards or a given tree."
        )
        raise LabError("invalid_value", message, "search.rave")
    if settings.transpositions and (is_given or not game.can_tell_positions):
        message = "In this game there is no telling whether two nodes have the same position."
        raise LabError("invalid_value", message, "search.transpositions")
    if settings.first_play is not None and game.players > 2:
        message = "A node holds one player's value, so first_play needs one or two players."
        raise LabError("invalid_value", message, "search.first_play")
