"""A position that changes: its `play` makes a move in place."""

from typing import Any

from mcts.custom.kinds.adapter import OPTIONAL, Adapter
from mcts.custom.kinds.copying import copied
from mcts.custom.methods import has_method


class Changing(Adapter):
    """A state is one of the user's objects, which is copied before it is changed."""

    needs = "play", "legal_actions", "to_play", "returns"

    @classmethod
    def around(cls, kind: type) -> type:
        """Its optional methods take the state as their `self`."""
        names = (name for name in OPTIONAL if has_method(kind, name))
        own = {name: staticmethod(getattr(kind, name)) for name in names}
        return type(kind.__name__, (cls,), {"wrapped": kind, **own})

    def start(self) -> Any:
        return self._asked(self.make())

    def legal_actions(self, state: Any) -> Any:
        return state.legal_actions()

    def next_state(self, state: Any, action: Any) -> Any:
        return self._asked(self.own_next_state(copied(state), action))

    def own_copy(self, state: Any) -> Any:
        return copied(state)

    def own_next_state(self, state: Any, action: Any) -> Any:
        state.play(action)
        return state

    def to_play(self, state: Any) -> Any:
        return state.to_play()

    def returns(self, state: Any) -> Any:
        return state.returns()

    def _asked(self, state: Any) -> Any:
        """It may keep its last answers in itself, which later on would look like a change."""
        if self.returns(state) is None:
            self.legal_actions(state)
        return state
