"""The game states of mcts.ai's UCT, by Cowling, Powley and Whitehouse."""

from typing import Any

from mcts.custom.faults import RuleError
from mcts.custom.kinds.positions.base import Positions, Turn
from mcts.custom.patience import Clock
from mcts_messages import Message

FIRST_MOVES = 10


class MctsAi(Positions):
    """`GetResult` is asked for each player. They are known by the values of `playerJustMoved`."""

    needs = "GetMoves", "DoMove", "GetResult", "Clone"
    mover_names, value_range = "DoMove", None  # random play finds the range
    own_reading = Message("custom.reading_mcts_ai")

    def __init__(self) -> None:
        super().__init__()
        if not hasattr(self.own, "playerJustMoved"):
            raise RuleError("attribute", Message("custom.no_player_just_moved"))
        self._names = self._movers_names()
        self.players = 1 if self.is_puzzle else len(self._names)

    def _movers_names(self) -> list[Any]:
        """In the order of their first moves. Before any move, the name may be a placeholder."""
        state, names = self.own.Clone(), dict[Any, None]()
        for _ in range(FIRST_MOVES):
            if len(names) == 2 or self.is_over(state):
                break
            state.DoMove(min(state.GetMoves(), key=lambda move: str(self.as_action(move))))
            names[state.playerJustMoved] = None
        before = self.own.playerJustMoved
        return list(names | ({} if before is None else {before: None}))[:2]

    def own_copy(self, state: Turn) -> Turn:
        return state._replace(own=state.own.Clone())

    def next_player(self, own: Any, mover: int) -> int:
        if own.playerJustMoved not in self._names:
            raise RuleError("to_play", Message("custom.third_player", name="playerJustMoved"))
        return self._names.index(own.playerJustMoved) + 1

    def is_over(self, own: Any) -> bool:
        return not len(own.GetMoves())

    def results(self, state: Turn) -> list[float]:
        """From 0 to 1 as in the original, or already opposite."""
        if self.players == 1:
            return [state.own.GetResult(self._names[0])]
        first, second = map(state.own.GetResult, self._names)
        return [first, second] if first == -second else [first - second, second - first]

    def own_doubts(self, clock: Clock) -> list[str]:
        if self.players == 1:
            doubt = Message("custom.read_as_puzzle", name="playerJustMoved")
            return [] if self.is_puzzle else [doubt]
        repeats = any(state.player == state.mover for state in self.trial_moves())
        return [Message("custom.just_moved_twice")] if repeats else []
