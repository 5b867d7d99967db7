"""alpha-zero-general's `Game`."""

import copy
from typing import Any

import numpy as np

from mcts.custom.kinds.adapter import Adapter

DRAW_BELOW = 0.01  # since 0 means that the game goes on, a draw is some small number
MARKS = {0: "", 1: "X", -1: "O"}


class AlphaZeroGeneral(Adapter):
    """A state is the board, and the player to move as 1 or -1.

    As in that library's own search, moves and results are asked of the canonical board, on which
    the player to move is 1.
    """

    needs = "getNextState", "getInitBoard", "getValidMoves", "getGameEnded", "getCanonicalForm"
    players, value_range = 2, (-1, 1)

    def start(self) -> Any:
        return self.own.getInitBoard(), 1

    def legal_actions(self, state: Any) -> Any:
        return np.flatnonzero(self.own.getValidMoves(self._canonical(state), 1)).tolist()

    def next_state(self, state: Any, action: int) -> Any:
        return self.own.getNextState(copy.deepcopy(state[0]), state[1], action)

    def to_play(self, state: Any) -> int:
        return int(state[1] != 1)

    def returns(self, state: Any) -> list[float] | None:
        if not (result := float(self.own.getGameEnded(self._canonical(state), 1))):
            return None
        first = 0 if abs(result) < DRAW_BELOW else result * state[1]
        return [first, -first]

    def picture(self, state: Any) -> Any:
        board = np.asarray(state[0])
        if board.ndim != 2:
            return str(state[0])
        return [[MARKS.get(cell, cell) for cell in row] for row in board.tolist()]

    def _canonical(self, state: Any) -> Any:
        return self.own.getCanonicalForm(copy.deepcopy(state[0]), state[1])
