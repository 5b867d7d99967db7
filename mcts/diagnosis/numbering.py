"""Which of a trace's players moves first.

Unless a trace gives `movers`, its moves are put down to players 0, 1, 0 and so on. But the program
may be searching for player 1, and such a search looks just like one for player 0 with all values
inverted. So each *shift* is tried: a number to add to every mover, modulo the number of players.
"""

import math
import re

import numpy as np

from mcts.diagnosis.path_table import PathTable
from mcts.search.tree import ROOT
from mcts.traces.rules import Replay

SMALLEST_BOARD = 9  # cells
LONGEST_CELL_NUMBER = 5  # digits
NODES_TO_INSPECT = 1000
ENOUGH_ENDINGS = 3


def possible_shifts(table: PathTable) -> list[int]:
    """Only 0 if the trace shows who moves first, and otherwise all."""
    return [0] if _shows_first_player(table) else list(range(table.players))


def renumbering(table: PathTable, replay: Replay, shift: int = 0) -> int:
    """What to add to the game's number for a player, to get the trace's."""
    first_move = 1 if table.count > 1 else ROOT
    return int(table.movers[first_move] + shift - replay.movers[first_move]) % table.players


def _shows_first_player(table: PathTable) -> bool:
    if table.players == 1 or table.trace.names_movers:
        return True
    if table.replay:
        # If the game has another player to move at the root, the trace may still call that one 0.
        return int(table.replay.turns[ROOT]) == 0
    return _is_empty_board(table) or _last_movers_win(table)


def _is_empty_board(table: PathTable) -> bool:
    """Whether the root's moves are all the cells of a square, each of which is played once."""
    labels = table.trace.labels
    cells = [labels[node] for node in np.flatnonzero(table.parents == ROOT).tolist()]
    side = math.isqrt(len(cells))
    is_square = len(cells) >= SMALLEST_BOARD and side * side == len(cells)
    if not is_square or set(labels[1:]) != set(cells) or _repeats_a_move(table):
        return False
    if all(map(_is_cell_number, cells)):
        numbers = sorted(map(int, cells))
        return numbers[0] <= 1 and numbers[-1] - numbers[0] == len(cells) - 1
    return _are_rows_and_columns(cells, side)


def _repeats_a_move(table: PathTable) -> bool:
    """Whether some move follows itself, as a column does in Connect Four."""
    labels = table.trace.labels
    deeper = np.flatnonzero(table.parents > ROOT)[:NODES_TO_INSPECT].tolist()
    return any(labels[node] == labels[table.parents[node]] for node in deeper)


def _is_cell_number(label: str) -> bool:
    return label.isdecimal() and len(label) <= LONGEST_CELL_NUMBER


def _are_rows_and_columns(cells: list[str], side: int) -> bool:
    """Whether labels such as "b2" or "(1, 1)" differ in two parts, each with `side` values."""
    numbers_and_words = [re.findall(r"\d+|[^\W\d]+", cell) for cell in cells]
    values_by_part = [len(set(part)) for part in zip(*numbers_and_words, strict=False)]
    return [count for count in values_by_part if count > 1] == [side, side]


def _last_movers_win(table: PathTable) -> bool:
    """Whether every won position was won by the player who moved into it, as in most games."""
    seems_over = table.is_known_end | (table.is_end_unknown & (table.evaluations > 2))
    is_end = table.is_steady & seems_over
    returns = table.first_returns[is_end]
    movers_returns = returns[np.arange(len(returns)), table.movers[is_end]]
    is_won_by_mover = movers_returns == returns.max(axis=1)
    is_decisive = np.ptp(returns, axis=1) > 0
    return bool(is_decisive.sum() >= ENOUGH_ENDINGS and is_won_by_mover[is_decisive].all())
