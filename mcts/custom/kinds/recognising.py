"""Telling which kind a user's class is, by its methods' names alone."""

from functools import cache

from mcts.custom.kinds.adapter import Adapter, require_no_arguments
from mcts.custom.kinds.alpha_zero_general import AlphaZeroGeneral
from mcts.custom.kinds.changing import Changing
from mcts.custom.kinds.easy_ai import EasyAi
from mcts.custom.kinds.environments.probing import ProbedEnvironment
from mcts.custom.kinds.suggesting import likeness, wrapper_for
from mcts.custom.methods import has_method, needed_arguments
from mcts.errors import LabError

# Of the protocol itself. Any of the names between bars will do.
REQUIRED = (
    "start",
    "legal_actions|sample_action",
    "next_state|outcomes|sample",
    "to_play",
    "returns",
)
ADAPTERS: tuple[type[Adapter], ...] = Changing, AlphaZeroGeneral, EasyAi, ProbedEnvironment
WHOLE = 100


def missing_methods(kind: type) -> list[str]:
    return [names.partition("|")[0] for names in REQUIRED if not has_method(kind, names)]


def nearness(kind: type) -> int:
    """`WHOLE` for a class that can be searched, and else more the more it looks like a game."""
    if not missing_methods(kind) or any(each.fits(kind) for each in ADAPTERS):
        return WHOLE
    return max(len(REQUIRED) - len(missing_methods(kind)), likeness(kind))


@cache
def adapted(kind: type) -> type:
    """A class with the protocol's methods: this one, or an adapter round it."""
    if issubclass(kind, Adapter) or not (missing := missing_methods(kind)):
        return kind
    for adapter in (each for each in ADAPTERS if each.fits(kind)):
        require_no_arguments(kind, adapter.given)
        return adapter.around(kind)
    message = f"The class {kind.__name__} lacks the methods {', '.join(missing)}."
    takes_states = len(missing) < 3 and len(needed_arguments(getattr(kind, "returns", None))) != 1
    if likeness(kind) >= 2 and not takes_states:
        message = (
            f"The methods of {kind.__name__} follow no library that MCTS Lab knows. Add this "
            "wrapper to its file. It was guessed from their names, so read it first, and fill in "
            f"any ...\n\n{wrapper_for(kind)}"
        )
    raise LabError("bad_game", message, "game")
