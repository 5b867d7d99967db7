"""What variants add to a step record."""

import numpy as np
from numpy.typing import NDArray

from games.protocol import GAME_OVER, RETURNS, TO_PLAY, Game, Ints
from mcts.history.step_records import Candidate, RolloutMove
from mcts.search.variants.program import BETA, SHARED_MEAN, SHARED_VISITS, Q
from mcts.search.variants.variant import Variant


def add_variant_figures(
    candidates: list[Candidate], children: NDArray[np.int32], variant: Variant, unit: float
) -> None:
    """Right after these children were scored."""
    rows = variant.registers[: (BETA + 1) * variant.width].reshape(-1, variant.width)
    figures = rows[:, : len(children)].tolist()
    for index, each in enumerate(candidates):
        each["q"] = figures[Q][index]
        if len(variant.shared):
            each["shared_visits"] = int(figures[SHARED_VISITS][index])
            each["shared_mean"] = figures[SHARED_MEAN][index] if each["shared_visits"] else None
        if variant.k:
            visits, total = variant.amaf[children[index]].tolist()
            each["amaf_visits"], each["beta"] = visits, figures[BETA][0]
            each["amaf_mean"] = total / (visits * unit) if visits else None


def mark_forced(moves: list[RolloutMove], game: Game, states: Ints, actions: list[int]) -> None:
    """`states` are those before each move, and the last one."""
    for move, state, after, action in zip(moves, states, states[1:], actions, strict=False):
        player, swapped = move["player"], state.copy()
        swapped[TO_PLAY] = 1 - player
        missed = game.after(swapped, action)
        if after[TO_PLAY] == GAME_OVER and after[RETURNS + player] > 0:
            move["forced"] = "win"
        elif missed[TO_PLAY] == GAME_OVER and missed[RETURNS + player] < 0:
            move["forced"] = "block"
