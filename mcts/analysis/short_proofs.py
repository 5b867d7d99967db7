"""What can be proven of a position's moves, in a game for two without chance.

A result is 1, 0 or -1: the player wins, draws or loses, whatever the size of the returns.
"""

from contextlib import nullcontext
from copy import copy

import numpy as np
from numpy.typing import NDArray

from games.protocol import GAME_OVER, RETURNS, TO_PLAY, Game, Ints, State
from mcts.analysis.minimax import solve_moves


class OutOfBudget(Exception):  # noqa: N818
    pass


class Prover:
    """It raises `OutOfBudget` once it has looked at `budget` positions."""

    def __init__(self, game: Game, budget: int) -> None:
        self.game, self._left = game, budget

    def children(self, state: State) -> tuple[list[int], Ints]:
        legal = self.game.legal_actions(state)
        self._left -= len(legal)
        if self._left < 0:
            raise OutOfBudget
        return legal, self.game.branch(state, np.zeros(len(legal), np.int64), np.array(legal))[1:]

    def wins(self, state: State, player: int, moves: int) -> bool:
        """Whether that player has won, or can force a win within so many moves of either side."""
        if state[TO_PLAY] == GAME_OVER or moves == 0:
            return bool(_has_won(state[None], player)[0])
        _, children = self.children(state)
        has_won = _has_won(children, player)
        needed = any if state[TO_PLAY] == player else all
        if needed(has_won) or moves == 1:
            return needed(has_won)
        return needed(self.wins(child, player, moves - 1) for child in children)


def _has_won(states: Ints, player: int) -> NDArray[np.bool_]:
    is_ahead = states[:, RETURNS + player] > states[:, RETURNS + 1 - player]
    return np.asarray((states[:, TO_PLAY] == GAME_OVER) & is_ahead)


def exact_results(game: Game, state: State, budget: int) -> dict[int, int] | None:
    """Each move's result under perfect play, if so many positions are enough to find them."""
    if not game.is_plain:
        return None
    limited = copy(game)
    limited.solve_budget = min(budget, game.solve_budget)
    values = solve_moves(limited, state, nullcontext).values
    if values is None:
        return None
    # A class may give 1, 0.5 and 0, so a draw is half of what the two returns add up to.
    draw = game.rollout(state, 0)[1][RETURNS : RETURNS + 2].mean()
    return {action: int(np.sign(value - draw)) for action, value in values.items()}
