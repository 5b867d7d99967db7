"""An evaluator for a Gomoku network that another program trained, with planes of its own.

    GOMOKU_MODEL=best_policy.onnx mcts-lab serve --model gomoku=examples/own_planes.py

This network takes the mover's stones, the opponent's, the last move and the colour, with the bottom
row first. Its outputs are the moves' logits and the value. Change `planes` to suit yours.
"""

import math
import os

import numpy as np
import onnxruntime
from numpy.typing import NDArray

from mcts import Leaves


def planes(leaves: Leaves) -> NDArray[np.float32]:
    count, cells = leaves.boards.shape
    mover = leaves.to_play[:, None] + 1  # a cell holds 0, or its player's number plus 1
    flat = np.zeros((count, 4, cells), np.float32)
    flat[:, 0] = leaves.boards == mover
    flat[:, 1] = leaves.boards == 3 - mover
    for leaf, moves in enumerate(leaves.moves):
        flat[leaf, 2, moves[-1:]] = 1
    flat[:, 3] = mover == 1
    side = math.isqrt(cells)
    return flat.reshape(count, 4, side, side)[:, :, ::-1].copy()


class OwnPlanes:
    def __init__(self) -> None:
        self.session = onnxruntime.InferenceSession(os.environ["GOMOKU_MODEL"])

    def evaluate(self, leaves: Leaves) -> tuple[NDArray[np.float32], NDArray[np.float32]]:
        name = self.session.get_inputs()[0].name
        logits, values = self.session.run(None, {name: planes(leaves)})
        return np.exp(logits - logits.max(axis=1, keepdims=True)), values.ravel()
