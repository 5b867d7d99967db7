"""The widely copied minimal node, which has children and no moves."""

from collections.abc import Iterator
from typing import Any

from mcts.custom.content import content_of
from mcts.custom.faults import RuleError
from mcts.custom.kinds.positions.base import WINNER, Named, Positions, Turn, holder_of, whose
from mcts.custom.patience import Clock
from mcts_messages import Message

NAMED_CHANGES = 2


class MinimalNode(Positions):
    """As in that program's own search, two players take turns, and a node never changes."""

    needs = "find_children", "find_random_child", "is_terminal", "reward"
    value_range = None  # which random play then finds

    def __init__(self) -> None:
        super().__init__()
        if self.viewpoint == WINNER:
            raise RuleError("attribute", Message("custom.no_marks"))
        self.players, self._viewpoint = 1 if self.is_puzzle else 2, self.viewpoint or "to_play"
        self.own_reading = (
            Message("custom.reading_alone", result="reward")
            if self.is_puzzle
            else Message("custom.reading_minimal", whose=whose(self._viewpoint))
        )

    def own_doubts(self, clock: Clock) -> list[str]:
        """A puzzle's node has no turn. A reward for the wrong player makes the last move lose."""
        if self.is_puzzle or self.viewpoint:
            return []
        is_sure = self._tells_the_turn() and self.last_movers_fates() != {False}
        return [] if is_sure else [Message("custom.viewpoint_assumed", reading=self.own_reading)]

    def _tells_the_turn(self) -> bool:
        """Whether some field has one value in all the second player's turns, and no others."""
        seen: list[list[set[str]]] = [[set(_fields(self.own))], []]
        for state in self.trial_moves():
            if not self.is_over(state.own):
                seen[state.player].append(set(_fields(state.own)))
        first, second = seen
        return not second or bool(set.intersection(*second).difference(*first))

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
        reward = state.own.reward()
        if self.is_puzzle:
            return [reward]
        if not 0 <= reward <= 1:
            raise RuleError("range", Message("custom.bad_node_reward", given=repr(reward)))
        first = (1 - 2 * reward) if holder_of(self._viewpoint, state) else (2 * reward - 1)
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
