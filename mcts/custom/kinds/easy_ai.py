"""easyAI's `TwoPlayerGame`."""

import inspect
from typing import Any

from mcts.custom.kinds.changing import Changing
from mcts.custom.methods import has_method


class EasyAi(Changing):
    """It judges a finished game for the player who would move next."""

    needs = "make_move", "possible_moves", "is_over", "scoring|win|lose"
    players, value_range = 2, (-1, 1)
    given = ("players",)

    def make(self) -> Any:
        """A search has no use for its players, but the game may keep their pieces on them."""
        wanted = "players" in inspect.signature(self.wrapped).parameters
        return self.wrapped(players=[Agent(), Agent()]) if wanted else self.wrapped()

    def legal_actions(self, state: Any) -> list[Any]:
        return [_hashable(move) for move in state.possible_moves()]

    def own_next_state(self, state: Any, action: Any) -> Any:
        moves = state.possible_moves() if isinstance(action, tuple) else [action]
        state.make_move(next(move for move in moves if _hashable(move) == action))
        if has_method(self.wrapped, "switch_player"):
            state.switch_player()
        else:
            setattr(state, _turn_of(state), 2 - self.to_play(state))
        return state

    def to_play(self, state: Any) -> Any:
        return getattr(state, _turn_of(state)) - 1

    def returns(self, state: Any) -> list[int] | None:
        if not state.is_over():
            return None
        if has_method(self.wrapped, "scoring"):
            score = state.scoring()
        else:
            score = sum(
                sign for name, sign in (("win", 1), ("lose", -1)) if getattr(state, name, bool)()
            )
        own = int(score > 0) - int(score < 0)
        return [-own, own] if self.to_play(state) else [own, -own]


class Agent:
    name = "MCTS Lab"


def _turn_of(state: Any) -> str:
    """Before version 2, easyAI called it `nplayer`."""
    return "current_player" if hasattr(state, "current_player") else "nplayer"


def _hashable(move: Any) -> Any:
    return tuple(map(_hashable, move)) if isinstance(move, list | tuple) else move
