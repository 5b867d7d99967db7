"""What games on a grid of cells share."""

from string import ascii_lowercase

import numpy as np
from numpy.typing import NDArray

from games.bits import lowest_bit, without_lowest_bit
from games.compiling.block import IntRows
from games.jit import compiled, helper
from games.protocol import Ints


def cell_label(cell: int, size: int) -> str:
    """Column letter and row number, with a1 at the top left. After z comes aa."""
    row, column = divmod(cell, size)
    rounds, letter = divmod(column, len(ascii_lowercase))
    return f"{ascii_lowercase[rounds - 1] if rounds else ''}{ascii_lowercase[letter]}{row + 1}"


def cells_from_bits(states: Ints, word: int, places: Ints) -> Ints:
    """Boards from two players' bitboards, from `word` on; `places` holds each cell's bit."""
    cells = np.empty((len(states), len(places)), np.int64)
    _fill_cells(np.ascontiguousarray(states), word, places, cells)
    return cells


@compiled
def _fill_cells(states: IntRows, word: int, places: Ints, cells: IntRows) -> None:
    for row in range(len(states)):
        first, second = states[row, word], states[row, word + 1]
        for cell in range(len(places)):
            cells[row, cell] = (first >> places[cell] & 1) + 2 * (second >> places[cell] & 1)


def one_hot(boards: Ints, width: int) -> NDArray[np.float32]:
    """Planes for a game that has counts and no grid: one row each, with a 1 at the count."""
    return np.asarray(boards[:, :, None, None] == np.arange(width), np.float32)


@helper
def list_bits(word: int, out: Ints) -> int:
    """Write the indices of the set bits, ascending, and count them."""
    count = 0
    while word:
        out[count] = lowest_bit(word)
        word = without_lowest_bit(word)
        count += 1
    return count
