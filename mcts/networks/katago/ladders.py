"""Reading out ladders, as KataGo does for its inputs.

The attacker only ever gives atari. The defender extends, or captures a neighbouring chain. It
escapes with three liberties, and also if the attacker leaves a ko.
"""

import numpy as np

from games.compiling.block import Block, IntRows
from games.go import (
    BLACK,
    BORDER,
    COLOUR,
    EMPTY,
    HEAD,
    KO,
    NEXT,
    NO_POINT,
    SIZE,
    STONES,
    WHITE,
    in_atari,
    may_play,
    neighbours,
    place,
)
from games.jit import helper
from games.protocol import Ints, State, copy_words

MOST_POSITIONS = 25_000  # a chain that takes more counts as free
OPEN, CAUGHT, FREE = -1, 1, 0


class LadderSearch(Block):
    """Working space, with a row for each depth. The defender moves at even depths."""

    states: IntRows
    moves: IntRows  # those still to try, of which the last is next
    left: Ints  # how many those are
    liberties: Ints

    def __init__(self, state: State) -> None:
        cells = int(state[SIZE]) ** 2
        depths = 3 * cells // 2 + 2
        super().__init__(
            states=np.empty((depths, len(state)), np.int64),
            moves=np.empty((depths, cells), np.int64),
            left=np.empty(depths, np.int64),
            liberties=np.empty(4, np.int64),
        )


@helper
def add_new(points: Ints, count: int, point: int) -> int:
    """Put a point after the first `count`, unless it is among them, and count them again."""
    for index in range(count):
        if points[index] == point:
            return count
    points[count] = point
    return count + 1


@helper
def list_liberties(state: State, stone: int, out: Ints, count: int, most: int) -> int:
    """Add the liberties of a stone's chain to the `count` points in `out`, until it has `most`."""
    for _ in range(state[state[stone + HEAD] + STONES]):
        for near in neighbours(state, stone):
            if state[near + COLOUR] == EMPTY and count < most:
                count = add_new(out, count, near)
        if count == most:
            break
        stone = state[stone + NEXT]
    return count


@helper
def is_caught_after(search: LadderSearch, state: State, stone: int, atari: int) -> bool:
    """Whether a chain dies in a ladder, once the attacker has played there, if not `NO_POINT`."""
    attacker, first = BLACK + WHITE - state[stone + COLOUR], search.states[0]
    if atari != NO_POINT and not may_play(state, atari, attacker):
        return False
    copy_words(state, first)
    if atari != NO_POINT:
        place(first, atari, attacker)
    first[KO] = NO_POINT  # the defender is taken to win any ko that is open now
    return _read_out(search, stone) == CAUGHT


@helper
def _read_out(search: LadderSearch, stone: int) -> int:
    """Depth first. A side that finds no move that works for it has lost."""
    defender, depth, positions = search.states[0, stone + COLOUR], 0, 0
    verdict = _open(search, stone, depth)
    while positions < MOST_POSITIONS:
        is_defending = depth % 2 == 0
        wanted = FREE if is_defending else CAUGHT
        if verdict == OPEN and search.left[depth] == 0:
            verdict = CAUGHT + FREE - wanted
        if verdict == OPEN:
            search.left[depth] -= 1
            move = search.moves[depth, search.left[depth]]
            colour = defender if is_defending else BLACK + WHITE - defender
            if may_play(search.states[depth], move, colour):
                _try(search, depth, move, colour)
                depth, positions = depth + 1, positions + 1
                verdict = _open(search, stone, depth)
        elif depth == 0:
            return verdict
        else:
            depth -= 1
            if verdict == wanted:  # so the move that led here failed
                verdict = OPEN
    return FREE


@helper
def _try(search: LadderSearch, depth: int, move: int, colour: int) -> None:
    after = search.states[depth + 1]
    copy_words(search.states[depth], after)
    after[KO] = NO_POINT
    place(after, move, colour)


@helper
def _open(search: LadderSearch, stone: int, depth: int) -> int:
    """The verdict on a new position, or `OPEN` with its moves listed."""
    state, moves = search.states[depth], search.moves[depth]
    if depth == len(search.states) - 2:
        return CAUGHT
    if depth % 2 == 0:
        if state[KO] != NO_POINT or not in_atari(state, stone):
            return FREE
        captures = _list_captures(state, stone, moves)
        search.left[depth] = list_liberties(state, stone, moves, captures, captures + 1)
        return OPEN
    count = search.left[depth] = list_liberties(state, stone, moves, 0, 3)
    if count != 2:
        return CAUGHT if count < 2 else FREE
    return CAUGHT if _is_double_ko(search, stone, depth) else OPEN


@helper
def _list_captures(state: State, stone: int, out: Ints) -> int:
    """The moves that capture a chain beside this one."""
    attacker, count = BLACK + WHITE - state[stone + COLOUR], 0
    for _ in range(state[state[stone + HEAD] + STONES]):
        for near in neighbours(state, stone):
            if state[near + COLOUR] == attacker and in_atari(state, near):
                count = list_liberties(state, near, out, count, count + 1)
        stone = state[stone + NEXT]
    return count


@helper
def _is_double_ko(search: LadderSearch, stone: int, depth: int) -> bool:
    """Both liberties are kos, and filling either gains nothing. Ko threats only put that off."""
    state, after = search.states[depth], search.states[depth + 1]
    for index in range(2):
        mouth = search.moves[depth, index]
        if not _is_ko_mouth(state, mouth, state[stone + COLOUR]):
            return False
        _try(search, depth, mouth, state[stone + COLOUR])
        if list_liberties(after, mouth, search.liberties, 0, 3) == 3:
            return False
    return _list_captures(state, stone, search.moves[depth + 1]) == 0


@helper
def _is_ko_mouth(state: State, point: int, colour: int) -> bool:
    """It has that colour all round it, and an enemy stone there would capture exactly one."""
    captured = 0
    for near in neighbours(state, point):
        if not state[near + COLOUR] & (colour | BORDER):
            return False
        if state[near + COLOUR] == colour and in_atari(state, near):
            captured += state[state[near + HEAD] + STONES]
    return captured == 1
