"""The combinations that are refused, because a setting would do nothing or have no meaning."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from games.protocol import Game

# Values by name: of settings, of the game's `traits`, and of `reads_priors`, which says whether the
# selection has a use for priors. In a condition, True stands for any value but null and false.
Facts = Mapping[str, Any]


class Refusal(NamedTuple):
    """While all of `when` holds, `field` takes only the `allowed` values."""

    field: str
    allowed: list[Any]
    when: Facts
    reason: str

    def applies(self, facts: Facts) -> bool:
        return all(name in facts and _holds(facts[name], each) for name, each in self.when.items())


def _holds(fact: Any, wanted: Any) -> bool:
    return (fact is not None and fact is not False) if wanted is True else bool(fact == wanted)


def traits(game: Game) -> dict[str, bool]:
    """What the refusals need to know of a game."""
    is_signed = game.value_range == (-1, 1) and not game.has_rewards
    return {
        "has_chance": game.has_chance,
        "has_two_players": game.players == 2,
        "has_rollouts": game.has_rollouts,
        "has_own_policy": game.has_own_policy,
        "has_heuristic": game.has_heuristic,
        "can_tell_positions": game.can_tell_positions,
        "samples_moves": game.samples_moves,
        "samples_outcomes": game.samples_outcomes,
        "is_costly": game.is_costly,
        "is_plain": game.is_plain,
        "fits_unit_range": is_signed or game.value_range == (0, 1) or not game.has_rollouts,
    }
