"""Telling which kind a user's class is, by its methods' names alone."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

from mcts.custom.kinds.adapter import Adapter, require_no_arguments
from mcts.custom.kinds.alpha_zero_general import AlphaZeroGeneral
from mcts.custom.kinds.changing import Changing
from mcts.custom.kinds.copying import copied
from mcts.custom.kinds.easy_ai import EasyAi
from mcts.custom.kinds.environments.probing import ProbedEnvironment
from mcts.custom.kinds.petting_zoo import PettingZoo
from mcts.custom.kinds.positions.mcts_ai import MctsAi
from mcts.custom.kinds.positions.minimal_node import MinimalNode
from mcts.custom.kinds.positions.one_result import PypiMcts, Tutorial
from mcts.custom.kinds.starts import START, maker_of
from mcts.custom.methods import has_method, needed_arguments
from mcts.errors import LabError
from mcts_messages import Message

# Of the protocol itself. Any of the names between bars will do.
REQUIRED = (
    "start",
    "legal_actions|sample_action",
    "next_state|outcomes|sample",
    "to_play",
    "returns",
)
COSTLY = "start", "propose", "score"
ADAPTERS: tuple[type[Adapter], ...] = (
    *(Changing, AlphaZeroGeneral, EasyAi, PettingZoo, ProbedEnvironment),
    *(MinimalNode, MctsAi, Tutorial, PypiMcts),
)
# A file may hold another program's class together with a wrapper for it, which is then the game.
WHOLE, WRAPPABLE = 100, 99
TEMPLATE = """class ForLab:
    def __init__(self):
        self.game = ...  # your class, at the start of a game

    def legal_actions(self):
        return ...  # a list of the moves

    def play(self, action):
        ...  # make the move; if that gives a new position, put it in self.game

    def to_play(self):
        return ...  # 0 or 1

    def returns(self):
        return ...  # None until the end; then [1, -1] if player 0 has won, [-1, 1] or [0, 0]"""


def missing_methods(kind: type) -> list[str]:
    return [names.partition("|")[0] for names in REQUIRED if not has_method(kind, names)]


def is_costly(kind: type) -> bool:
    return all(has_method(kind, name) for name in COSTLY) and bool(missing_methods(kind))


def adapter_for(kind: type) -> type[Adapter] | None:
    return next((each for each in ADAPTERS if each.fits(kind)), None)


def nearness(kind: type) -> int:
    """`WRAPPABLE` or more for a class that can be searched, and else its number of our methods."""
    missing, adapter = missing_methods(kind), adapter_for(kind)
    if not missing or (adapter and not adapter.takes_start):
        return WHOLE
    return WRAPPABLE if adapter or is_costly(kind) else len(REQUIRED) - len(missing)


def lacks_start(kind: type) -> bool:
    adapter = adapter_for(kind) if missing_methods(kind) else None
    return bool(adapter and adapter.takes_start and not maker_of(kind))


@cache
def adapted(kind: type) -> type:
    """A class with the protocol's methods: this one, or an adapter round it."""
    if issubclass(kind, Adapter) or not (missing := missing_methods(kind)):
        return kind
    if not (adapter := adapter_for(kind)):
        message = Message("custom.lacks_methods", name=kind.__name__, methods=missing)
        if len(missing) > 2 and not has_method(kind, "start"):
            message = with_template(message)
        raise LabError("bad_game", message, "game")
    if not adapter.takes_start:
        require_no_arguments(kind, adapter.given)
        return adapter.around(kind)
    if not (maker := maker_of(kind)):
        raise LabError("bad_game", no_start(kind), "game")
    return _starting_with(adapter, kind, maker)


def adapted_position(first: Any) -> type:
    """An adapter whose games begin with a copy of this object."""
    if not ((adapter := adapter_for(type(first))) and adapter.takes_start):
        message = Message("custom.no_position", name=type(first).__name__)
        raise LabError("invalid_value", message, "game")
    return _starting_with(adapter, type(first), partial(copied, copied(first)))


def no_start(kind: type) -> str:
    given = ", ".join(f"{each}=..." for each in needed_arguments(kind))
    code = f"{START} = {kind.__name__}({given})"
    return Message("custom.needs_start", name=kind.__name__, code=code)


def with_template(message: str) -> Message:
    return Message("custom.with_template", fault=message, code=TEMPLATE)


def _starting_with(adapter: type[Adapter], kind: type, maker: Callable[[], Any]) -> type:
    around = adapter.around(kind)
    setattr(around, "first", staticmethod(maker))  # noqa: B010
    return around
