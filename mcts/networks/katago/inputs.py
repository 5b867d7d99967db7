"""What a KataGo network is told of a position, under area scoring, simple ko and no suicide.

The inputs that are not named here describe other rules, and stay 0.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from games.compiling.block import IntRows, SingleRows
from games.go import (
    CELL,
    COLOUR,
    HALF_KOMI,
    HEAD,
    KO,
    NEXT,
    NO_POINT,
    PASSES,
    SIZE,
    STONES,
    is_stone,
)
from games.jit import helper, long_running
from games.protocol import TO_PLAY, State
from mcts.networks.katago.areas import Areas, find_owners
from mcts.networks.katago.ladders import LadderSearch, is_caught_after, list_liberties

PLANES, GLOBAL_INPUTS = 22, 19
PAST_MOVES, PAST_BOARDS = 5, 2
# Planes. The first of a pair is for the player to move, and the first of a row is the latest.
ON_BOARD, STONE_PLANES, LIBERTY_PLANES, KO_PLANE, MOVE_PLANES = 0, 1, 3, 6, 9
LADDER_PLANES, LADDER_MOVES, AREA_PLANES = 14, 17, 18
# Global inputs.
PASS_FLAGS, KOMI, PASS_ENDS_GAME, KOMI_PARITY = 0, 5, 14, 18
KOMI_UNIT = KOMI_MARGIN = 20  # komi is cut off at so many points beyond the board's area


class Encoder:
    """For one board size, and one thread at a time."""

    def __init__(self, state: State, assumes_suicide: bool) -> None:
        self._ladders, self._areas = LadderSearch(state), Areas(state, assumes_suicide)

    def inputs(self, states: IntRows, moves: Sequence[int]) -> dict[str, NDArray[np.float32]]:
        """For the first of `states`. They and the `moves` go back in time from there."""
        size = int(states[0, SIZE])
        planes = np.zeros((PLANES, size * size), np.float32)
        overall = np.zeros(GLOBAL_INPUTS, np.float32)
        _fill_planes(self._ladders, self._areas, states, planes)
        for age, action in enumerate(moves[:PAST_MOVES]):
            if action == size * size:
                overall[PASS_FLAGS + age] = 1
            else:
                planes[MOVE_PLANES + age, action] = 1
        komi = int(states[0, HALF_KOMI]) / (2 if states[0, TO_PLAY] else -2)
        komi = max(-size * size - KOMI_MARGIN, min(komi, size * size + KOMI_MARGIN))
        overall[KOMI], overall[KOMI_PARITY] = komi / KOMI_UNIT, komi_parity(komi, size)
        overall[PASS_ENDS_GAME] = states[0, PASSES]
        return {"planes": planes.reshape(1, PLANES, size, size), "globals": overall[None]}


def komi_parity(komi: float, size: int) -> float:
    """A triangular wave from -0.5 to 0.5, which rises through 0 at each komi that allows a draw."""
    return 0.5 - abs((komi - size + 0.5) % 2 - 1)


@long_running
def _fill_planes(search: LadderSearch, areas: Areas, states: IntRows, planes: SingleRows) -> None:
    state = states[0]
    own = state[TO_PLAY] + 1
    find_owners(areas, state)
    for cell in range(len(areas.points)):
        point = areas.points[cell]
        planes[ON_BOARD, cell], planes[KO_PLANE, cell] = 1, point == state[KO]
        if is_stone(state, point):
            planes[STONE_PLANES + (state[point + COLOUR] != own), cell] = 1
        if areas.owners[cell]:
            planes[AREA_PLANES + (areas.owners[cell] != own), cell] = 1
    for age in range(PAST_BOARDS + 1):  # where the game has no earlier board, the oldest stands in
        board = states[min(age, len(states) - 1)]
        for cell in range(len(areas.points)):
            point = areas.points[cell]
            if is_stone(board, point) and board[point + HEAD] == point:
                _describe_chain(search, board, point, age, planes)


@helper
def _describe_chain(
    search: LadderSearch, state: State, head: int, age: int, planes: SingleRows
) -> None:
    """Its liberties, and whether it is caught in a ladder or can be."""
    liberties = list_liberties(state, head, search.liberties, 0, 4)
    if age == 0 and liberties < 4:
        _mark_chain(state, head, planes, LIBERTY_PLANES + liberties - 1)
    starts = search.liberties[0] if liberties == 2 else NO_POINT, search.liberties[1]
    for index in range(liberties if liberties <= 2 else 0):
        if is_caught_after(search, state, head, starts[index]):
            _mark_chain(state, head, planes, LADDER_PLANES + age)
            if age == 0 and liberties == 2 and state[head + COLOUR] != state[TO_PLAY] + 1:
                planes[LADDER_MOVES, state[starts[index] + CELL]] = 1


@helper
def _mark_chain(state: State, stone: int, planes: SingleRows, plane: int) -> None:
    for _ in range(state[stone + STONES]):
        planes[plane, state[stone + CELL]] = 1
        stone = state[stone + NEXT]
