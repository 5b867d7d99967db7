"""Rollouts that go on after a win, until the board is full, in a game of so many in a row.

Both players may then have a line, and the program names the winner by the order in which it looks.
The game's own rules stop at a win, so the boards are filled here.
"""

import random
from collections.abc import Iterator
from itertools import product

import numpy as np

from games.protocol import TO_PLAY, Game, Ints
from mcts.diagnosis.against_rules.random_play import DRAW, LOSS, SETS, WIN, outcomes_of
from mcts.rationing.allowance import current
from mcts.traces.rules import Replay
from mcts.traces.workings import Floats, Ids

MOST_CELLS = 49  # of a board
MOST_FILLED = 1200  # cells, in each set for each leaf


def chances_on_full_boards(replay: Replay, leaves: Ids, count: int) -> Iterator[Floats]:
    """[set, leaf, outcome], for each order of looking: by the first player's lines first, by the
    second's first, or by anyone's from the top left.
    """
    game = replay.game
    cells = game.layout["rows"] * game.layout["columns"]
    if not game.winning_row or cells > MOST_CELLS:
        return
    lines, chance, count = _lines(game), random.Random(0), min(count, MOST_FILLED // cells)
    # By player first: the number of its first line, or the number of lines if it has none.
    earliest = np.empty((2, SETS, len(leaves), count), int)
    for place, leaf in enumerate(leaves.tolist()):
        current().check()
        state = replay.state_of(leaf)
        boards = _filled(game, game.boards(state[None])[0], state[TO_PLAY], SETS * count, chance)
        for player in (0, 1):
            is_own = (boards == player + 1)[:, lines].all(axis=2)
            found = np.where(is_own.any(axis=1), is_own.argmax(axis=1), len(lines))
            earliest[player, :, place] = found.reshape(SETS, count)
    first, second = (earliest < len(lines)).astype(int)
    for leads in (2 * first - second, first - 2 * second, earliest[1] - earliest[0]):
        yield (outcomes_of(leads)[..., None] == [LOSS, DRAW, WIN]).mean(axis=2)


def _lines(game: Game) -> Ints:
    """[line, place]: its cells."""
    rows, columns, length = game.layout["rows"], game.layout["columns"], game.winning_row or 0
    directions, last = ((0, 1), (1, 0), (1, 1), (1, -1)), length - 1
    return np.array(
        [
            [(row + step * down) * columns + column + step * across for step in range(length)]
            for row, column, (down, across) in product(range(rows), range(columns), directions)
            if row + last * down < rows and 0 <= column + last * across < columns
        ]
    )


def _filled(game: Game, board: Ints, to_play: int, count: int, chance: random.Random) -> Ints:
    """[board, cell]. The players take the empty cells in the order of their random waits."""
    shape = count, game.layout["rows"], game.layout["columns"]
    # The static site leaves NumPy's own generators out of its first download.
    draws = np.frombuffer(chance.randbytes(4 * count * len(board)), np.uint32).reshape(count, -1)
    waits = -np.log((draws + 0.5) / 2**32) * (board == 0)
    if game.layout["kind"] == "drop":  # a cell's wait begins when the one below it is taken
        waits = waits.reshape(shape)[:, ::-1].cumsum(axis=1)[:, ::-1].reshape(count, -1)
    turns = waits.argsort(axis=1).argsort(axis=1) - np.count_nonzero(board)
    return np.asarray(np.where(board == 0, 1 + (to_play + turns) % 2, board), np.int8)
