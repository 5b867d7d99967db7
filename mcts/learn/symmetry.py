"""Turning and mirroring examples, which leaves a board game the same."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from games.protocol import Game
from mcts.learn.selfplay import Examples


def symmetry_count(game: Game) -> int:
    """All eight where actions are cells, the mirror where they are columns."""
    rows, columns = game.layout["rows"], game.layout["columns"]
    if rows == 1:
        return 1
    return 2 if game.action_limit == columns else 8


def transformed(game: Game, examples: Examples, symmetry: int) -> Examples:
    if symmetry == 0:
        return examples
    rows, columns = game.layout["rows"], game.layout["columns"]

    def move(grid: NDArray[Any]) -> NDArray[Any]:
        return np.rot90(grid[..., ::-1] if symmetry % 2 else grid, symmetry // 2, axes=(-2, -1))

    order = np.arange(game.action_limit)
    if game.action_limit == columns:
        order = order[::-1]
    else:  # a pass stays where it is
        order[: rows * columns] = move(order[: rows * columns].reshape(rows, columns)).ravel()
    planes = np.ascontiguousarray(move(examples.planes))
    return Examples(planes, examples.legal[:, order], examples.policy[:, order], examples.value)
