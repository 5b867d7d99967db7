"""The combinations that are refused, because a setting would do nothing or have no meaning.

The API's errors, the page's form and the table in docs/variants.md all come from this one.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

from games.protocol import Game


class Refusal(NamedTuple):
    """While all of `when` holds, `field` takes only the `allowed` values.

    `when` names the game's `traits`, `reads_priors`, or settings that come before `field`.
    """

    field: str
    allowed: list[Any]
    when: dict[str, Any]
    reason: str

    def applies(self, facts: Mapping[str, Any]) -> bool:
        return all(name in facts and facts[name] == value for name, value in self.when.items())


def traits(game: Game) -> dict[str, bool]:
    """What the refusals need to know of a game."""
    is_signed = game.value_range == (-1, 1) and not game.has_rewards
    return {
        "has_chance": game.has_chance,
        "has_two_players": game.players == 2,
        "has_rollouts": game.has_rollouts,
        "can_tell_positions": game.can_tell_positions,
        "samples_moves": game.samples_moves,
        "samples_outcomes": game.samples_outcomes,
        "is_plain": game.is_plain,
        "fits_unit_range": is_signed or game.value_range == (0, 1) or not game.has_rollouts,
    }


_NOT_READ = "only selection formula reads a formula; use that, or leave the formula out"
_NO_TELLING = "In this game there is no telling whether two nodes have the same position."
_ALL_AT_ONCE = "widening adds moves one at a time, and this expansion adds them all; use one"
_NETWORK = {"evaluator": "network"}
REFUSALS = (
    Refusal("formula", [None], {"selection": "uct"}, _NOT_READ),
    Refusal("formula", [None], {"selection": "puct"}, _NOT_READ),
    Refusal(
        "expansion",
        ["all", "all_after_visit"],
        {"selection": "puct"},
        "puct ranks untried moves by their priors, but expansion one picks them at random; "
        "use all or all_after_visit",
    ),
    Refusal(
        "first_play",
        [None],
        {"selection": "uct"},
        "uct tries every move first, whatever its value; use selection puct or formula",
    ),
    Refusal(
        "first_play",
        [None],
        {"expansion": "one"},
        "under expansion one no unvisited child is ever scored; use all or all_after_visit",
    ),
    Refusal(
        "evaluator",
        ["rollout"],
        {"reads_priors": True, "expansion": "one"},
        "under expansion one the network's priors never reach P; use expansion all",
    ),
    Refusal(
        "evaluator",
        ["rollout"],
        {"reads_priors": True, "expansion": "all_after_visit"},
        "a network gives priors on a leaf's first visit, and all_after_visit has no children to "
        "put them on; use expansion all",
    ),
    Refusal(
        "rollout_policy",
        ["random"],
        _NETWORK,
        "a network plays no rollouts; leave rollout_policy as random or use evaluator rollout",
    ),
    Refusal(
        "rave",
        [None],
        _NETWORK,
        "RAVE learns from the moves of rollouts, and a network plays none; use evaluator rollout",
    ),
    Refusal(
        "graph",
        [False],
        {"transpositions": True},
        "a graph already has one value for each position; switch transpositions off",
    ),
    Refusal(
        "backup",
        ["mean"],
        {"transpositions": True},
        "transpositions share means, which a Bellman backup never reads; use graph in their place",
    ),
    Refusal(
        "rollouts",
        [1],
        _NETWORK,
        "a network plays no rollouts; leave rollouts at 1 or use evaluator rollout",
    ),
    Refusal(
        "noise",
        [None],
        {"selection": "uct"},
        "noise changes priors, which uct never reads; use selection puct or no noise",
    ),
    Refusal(
        "noise",
        [None],
        {"selection": "formula", "reads_priors": False},
        "noise changes priors, and this formula has no P; add one or use no noise",
    ),
    Refusal(
        "bug",
        [None],
        {"solver": True},
        "the solver's proofs have the right viewpoint and would hide the bug; switch one off",
    ),
    Refusal(
        "solver",
        [False],
        {"has_chance": True},
        "The solver proves wins and losses, but with chance a move has only an expected value. "
        "Switch it off; Truth gives those values.",
    ),
    Refusal(
        "solver",
        [False],
        {"is_plain": False},
        "The solver needs a game that ends in a win, a draw or a loss; switch it off.",
    ),
    Refusal(
        "value_range",
        ["signed"],
        {"fits_unit_range": False},
        "This game's values are in its own units, and cannot be brought to 0 to 1. Leave "
        "value_range as it is, and change c instead.",
    ),
    Refusal(
        "rollout_policy",
        ["random"],
        {"has_rollouts": False},
        "A given tree is told its results, and plays no rollouts.",
    ),
    Refusal(
        "rollout_policy",
        ["random"],
        {"samples_moves": True},
        "A decisive rollout tries every move, and this game's moves can only be sampled.",
    ),
    Refusal(
        "rollout_policy",
        ["random"],
        {"has_two_players": False},
        "A decisive move wins or stops the opponent from winning, so it needs two players.",
    ),
    Refusal(
        "rollout_policy",
        ["random"],
        {"has_chance": True},
        "A decisive move wins for certain, and with chance no move does.",
    ),
    Refusal(
        "rave",
        [None],
        {"has_rollouts": False},
        "RAVE learns from the moves of rollouts, and a given tree plays none.",
    ),
    Refusal("widening", [None], {"expansion": "all"}, _ALL_AT_ONCE),
    Refusal("widening", [None], {"expansion": "all_after_visit"}, _ALL_AT_ONCE),
    Refusal(
        "selection",
        ["uct", "formula"],
        {"samples_moves": True},
        "PUCT ranks all moves by their priors, and this game's moves can only be sampled.",
    ),
    Refusal(
        "expansion",
        ["one"],
        {"samples_moves": True},
        "This game's moves can only be sampled, so they cannot all be added.",
    ),
    Refusal(
        "outcome_widening",
        [None],
        {"samples_outcomes": False},
        "Only a simulator's outcomes are widened, and this game samples none.",
    ),
    Refusal("transpositions", [False], {"can_tell_positions": False}, _NO_TELLING),
    Refusal("graph", [False], {"can_tell_positions": False}, _NO_TELLING),
)
