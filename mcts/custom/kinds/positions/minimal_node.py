"""The widely copied minimal node, which has children and no moves."""

from collections.abc import Iterator
from typing import Any

from mcts.custom.content import content_of
from mcts.custom.faults import RuleError
from mcts.custom.kinds.positions.base import Named, Positions, Turn
from mcts_messages import Message

NAMED_CHANGES = 2


class MinimalNode(Positions):
    """As in that program's own search, two players take turns, and a node never changes."""

    needs = "find_children", "find_random_child", "is_terminal", "reward"
    value_range = -1, 1
    own_reading = Message("custom.reading_minimal")

    @staticmethod
    def as_action(move: Any) -> Any:
        content = repr(content_of(move))
        return Named(content, content, move)

    def own_copy(self, state: Turn) -> Turn:
        return state

    def moved(self, own: Any, move: Any) -> Any:
        return move

    def is_over(self, own: Any) -> bool:
        return bool(own.is_terminal())

    def results(self, state: Turn) -> list[float]:
        if not 0 <= (reward := state.own.reward()) <= 1:
            raise RuleError("range", Message("custom.bad_node_reward", given=repr(reward)))
        first = (1 - 2 * reward) if state.player else (2 * reward - 1)
        return [first, 0 - first]

    def label(self, state: Turn, action: Named) -> str:
        """The first fields that the move changes, leaving out what every move does."""
        before = set(_fields(state.own))
        changes = [each for each in _fields(action.move) if each not in before]
        siblings = [set(_fields(child)) for child in state.own.find_children()]
        own = [each for each in changes if not all(each in fields for fields in siblings)]
        names = own or changes
        rivals = sum(names[0] in fields for fields in siblings) if names else 0
        return ", ".join(names[: 1 if rivals == 1 else NAMED_CHANGES]) or "pass"


def _fields(value: Any, path: str = "", depth: int = 4) -> Iterator[str]:
    """Such as `left=3` and `cells[4]=True`."""
    named = value._asdict() if hasattr(value, "_asdict") else getattr(value, "__dict__", None)
    value = value.tolist() if hasattr(value, "tolist") else value
    if depth and named:
        for name, part in named.items():
            yield from _fields(part, f"{path}.{name}".lstrip("."), depth - 1)
    elif depth and isinstance(value, list | tuple):
        for place, part in enumerate(value):
            yield from _fields(part, f"{path}[{place}]", depth - 1)
    else:
        yield f"{path}={content_of(value)}"
