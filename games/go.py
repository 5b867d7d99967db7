"""Go with area scoring, no suicide and simple ko. It ends after two passes or 2 * size² moves.

The board has a border, and each point has a small record. A chain's head keeps the count, sum
and sum of squares of its pseudo-liberties (one per stone and empty neighbour). They are all the
same point, an atari, exactly when count * squares equals sum², so no check walks a chain.
"""

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from games.jit import compiled, helper
from games.protocol import (
    GAME_OVER,
    OWN,
    TO_PLAY,
    Game,
    Ints,
    State,
    Strict,
    finish_by_lead,
    new_state,
)
from games.stream import draw_below
from mcts_messages import Message

# A point is the offset of its record in the state. DOWN leads to the point below.
SIZE, DOWN, HALF_KOMI, MOVES, PASSES, KO, EMPTY_COUNT, EMPTY_LIST, POINTS = range(OWN, OWN + 9)
COLOUR, CELL, HEAD, NEXT, STONES, LIBERTIES, LIBERTY_SUM, LIBERTY_SQUARES, RIGHT = range(9)
# An empty point is in no chain, so it uses two of these fields for something else.
LIST_INDEX, REACHES = NEXT, STONES
EMPTY, BLACK, WHITE, BORDER = 0, 1, 2, 4
NO_POINT = 0
COLUMN_NAMES = "abcdefghjklmnopqrst"


@helper
def neighbours(state: State, point: int) -> tuple[int, int, int, int]:
    return point - state[DOWN], point - RIGHT, point + RIGHT, point + state[DOWN]


@helper
def point_at(state: State, row: int, column: int) -> int:
    return int(POINTS + (row + 1) * state[DOWN] + (column + 1) * RIGHT)


@helper
def is_stone(state: State, point: int) -> bool:
    return bool(state[point + COLOUR] & (BLACK | WHITE))


@helper
def in_atari(state: State, stone: int) -> bool:
    head = state[stone + HEAD]
    total = state[head + LIBERTY_SUM]
    return bool(state[head + LIBERTIES] * state[head + LIBERTY_SQUARES] == total * total)


@helper
def count_liberty(state: State, stone: int, liberty: int, change: int) -> None:
    head = state[stone + HEAD]
    state[head + LIBERTIES] += change
    state[head + LIBERTY_SUM] += change * liberty
    state[head + LIBERTY_SQUARES] += change * liberty * liberty


@helper
def may_play(state: State, point: int, colour: int) -> bool:
    """Whether a stone on this empty point would have a liberty and not retake a ko."""
    if point == state[KO]:
        return False
    for near in neighbours(state, point):
        if state[near + COLOUR] == EMPTY:
            return True
        # Either a friend with another liberty, or an enemy that this stone captures.
        if is_stone(state, near) and in_atari(state, near) != (state[near + COLOUR] == colour):
            return True
    return False


@helper
def is_eye(state: State, point: int, colour: int) -> bool:
    """Own stones on every side, with at most one enemy diagonal, and none at the edge."""
    for near in neighbours(state, point):
        if not state[near + COLOUR] & (colour | BORDER):
            return False
    enemies = at_edge = 0
    for row in (point - state[DOWN], point + state[DOWN]):
        for corner in (row - RIGHT, row + RIGHT):
            enemies += state[corner + COLOUR] == BLACK + WHITE - colour
            at_edge |= state[corner + COLOUR] == BORDER
    return enemies + at_edge < 2


@helper
def list_empty(state: State, point: int, index: int) -> None:
    state[state[EMPTY_LIST] + index] = point
    state[point + LIST_INDEX] = index


@helper
def join(state: State, head: int, other: int) -> None:
    """Merge two chains, renaming the smaller."""
    if state[head + STONES] < state[other + STONES]:
        head, other = other, head
    for field in (STONES, LIBERTIES, LIBERTY_SUM, LIBERTY_SQUARES):
        state[head + field] += state[other + field]
    stone = other
    while state[stone + HEAD] != head:
        state[stone + HEAD] = head
        stone = state[stone + NEXT]
    state[head + NEXT], state[other + NEXT] = state[other + NEXT], state[head + NEXT]


@helper
def capture(state: State, head: int, capturer: int) -> int:
    count, stone = state[head + STONES], head
    for _ in range(count):
        following = state[stone + NEXT]
        state[stone + COLOUR] = EMPTY
        list_empty(state, stone, state[EMPTY_COUNT])
        state[EMPTY_COUNT] += 1
        for near in neighbours(state, stone):
            if state[near + COLOUR] == capturer:
                count_liberty(state, near, stone, 1)
        stone = following
    return int(count)


@helper
def place(state: State, point: int, colour: int) -> None:
    state[EMPTY_COUNT] -= 1
    list_empty(state, state[state[EMPTY_LIST] + state[EMPTY_COUNT]], state[point + LIST_INDEX])
    state[point + COLOUR], state[point + STONES] = colour, 1
    state[point + HEAD] = state[point + NEXT] = point
    state[point + LIBERTIES] = state[point + LIBERTY_SUM] = state[point + LIBERTY_SQUARES] = 0
    for near in neighbours(state, point):
        if state[near + COLOUR] == EMPTY:
            count_liberty(state, point, near, 1)
        elif is_stone(state, near):
            count_liberty(state, near, point, -1)
    captured = taken = 0
    for near in neighbours(state, point):
        head = state[near + HEAD]
        if state[near + COLOUR] == colour:
            if head != state[point + HEAD]:
                join(state, head, state[point + HEAD])
        elif is_stone(state, near) and state[head + LIBERTIES] == 0:
            captured += capture(state, head, colour)
            taken = near
    if captured == 1 and state[state[point + HEAD] + STONES] == 1 and in_atari(state, point):
        state[KO] = taken


@helper
def black_area_lead(state: State) -> int:
    """Stones, plus the empty points that reach one colour only."""
    for index in range(state[EMPTY_COUNT]):
        state[state[state[EMPTY_LIST] + index] + REACHES] = 0
    spreading = True
    while spreading:
        spreading = False
        for index in range(state[EMPTY_COUNT]):
            point = state[state[EMPTY_LIST] + index]
            reaches = state[point + REACHES]
            for near in neighbours(state, point):
                reaches |= owners(state, near)
            spreading |= reaches != state[point + REACHES]
            state[point + REACHES] = reaches
    lead = 0
    for point in range(POINTS, state[EMPTY_LIST], RIGHT):
        lead += (owners(state, point) == BLACK) - (owners(state, point) == WHITE)
    return lead


@helper
def owners(state: State, point: int) -> int:
    colour = state[point + COLOUR]
    return int(state[point + REACHES] if colour == EMPTY else colour & (BLACK | WHITE))


@helper
def take_turn(state: State, point: int) -> None:
    """Play on a point, or pass with `NO_POINT`."""
    state[KO] = NO_POINT
    state[PASSES] = state[PASSES] + 1 if point == NO_POINT else 0
    if point != NO_POINT:
        place(state, point, state[TO_PLAY] + 1)
    state[MOVES] += 1
    state[TO_PLAY] ^= 1
    if state[PASSES] == 2 or state[MOVES] == 2 * state[SIZE] * state[SIZE]:
        finish_by_lead(state, 2 * black_area_lead(state) - state[HALF_KOMI])


def legal(state: State, out: Ints) -> int:
    size, count = state[SIZE], 0
    for row in range(size):
        for column in range(size):
            point = point_at(state, row, column)
            if state[point + COLOUR] == EMPTY and may_play(state, point, state[TO_PLAY] + 1):
                out[count] = row * size + column
                count += 1
    out[count] = size * size
    return count + 1


def play(state: State, action: int) -> None:
    row, column = divmod(action, state[SIZE])
    take_turn(state, NO_POINT if row == state[SIZE] else point_at(state, row, column))


@helper
def random_point(state: State, key: int, first_draw: int) -> int:
    """A legal point that is not an own eye, each as likely; `NO_POINT` if there is none."""
    colour = state[TO_PLAY] + 1
    for left in range(state[EMPTY_COUNT], 0, -1):
        index = draw_below(key, first_draw + left, left)
        point = int(state[state[EMPTY_LIST] + index])
        if may_play(state, point, colour) and not is_eye(state, point, colour):
            return point
        list_empty(state, state[state[EMPTY_LIST] + left - 1], index)
        list_empty(state, point, left - 1)
    return NO_POINT


def rollout(state: State, key: int, out: Ints) -> int:
    cells, count = state[SIZE] * state[SIZE], 0
    while state[TO_PLAY] != GAME_OVER:
        point = random_point(state, key, count * cells)
        out[count] = cells if point == NO_POINT else state[point + CELL]
        take_turn(state, point)
        count += 1
    return count


@compiled
def _place_stones(state: State, points: Ints, board: Ints) -> None:
    for cell in range(len(board)):
        if board[cell]:
            place(state, points[cell], board[cell])


class GoParams(Strict):
    size: int = Field(9, ge=5, le=19, description="Points along one side.")
    komi: float = Field(
        7.5, ge=-361, le=361, multiple_of=0.5, description="Points added to White's area."
    )


class Go(Game):
    name = "go"
    title = "Go"
    Params = GoParams
    functions = legal, play, rollout
    planes_meaning = Message("games.go_planes", usual=Game.planes_meaning)

    def __init__(self, params: GoParams) -> None:
        super().__init__(params)
        size = params.size
        self.layout = {"kind": "go", "rows": size, "columns": size}
        self.action_limit = self.max_legal = size * size + 1
        self.max_moves = 2 * size * size
        # One border column serves both sides.
        rows, columns = np.divmod(np.arange(size * size), size)
        self._points = POINTS + ((rows + 1) * (size + 1) + columns + 1) * RIGHT

    def start(self) -> State:
        size, points = self.params.size, self._points
        empty_list = POINTS + ((size + 2) * (size + 1) + 1) * RIGHT
        state = new_state(
            size, (size + 1) * RIGHT, round(2 * self.params.komi), length=empty_list + len(points)
        )
        state[EMPTY_COUNT], state[EMPTY_LIST] = len(points), empty_list
        state[POINTS + COLOUR : empty_list : RIGHT] = BORDER
        state[points + COLOUR] = EMPTY
        state[points + CELL] = state[points + LIST_INDEX] = np.arange(len(points))
        state[empty_list:] = points
        return state

    def state_with(self, board: Ints, to_play: int) -> State:
        """Every chain on the board must have a liberty; then no stone captures as it is placed."""
        state = self.start()
        _place_stones(state, self._points, board)
        state[TO_PLAY] = to_play
        return state

    def label(self, state: State, action: int) -> str:
        """Go's own notation: a1 is the bottom left, and no column is called i."""
        row, column = divmod(action, self.params.size)
        if row == self.params.size:
            return "pass"
        return f"{COLUMN_NAMES[column]}{self.params.size - row}"

    def captures(self, first: State, moves: list[int], last: State) -> list[int]:
        """The stones that each player took, while these moves led from one state to the other."""
        before, after = self.boards(np.stack([first, last]))
        placed = [0, 0]
        for turn, action in enumerate(moves, first[TO_PLAY]):
            placed[turn % 2] += action < len(before)
        lost = [(before == colour).sum() - (after == colour).sum() for colour in (BLACK, WHITE)]
        return [int(lost[1] + placed[1]), int(lost[0] + placed[0])]

    def count(self, state: State) -> tuple[float, int]:
        """Black's lead after komi, and how many empty points reach both colours."""
        counted = state.copy()
        lead = int(black_area_lead(counted)) - self.params.komi
        return lead, sum(owners(counted, point) == BLACK | WHITE for point in self._points)

    @property
    def key_words(self) -> list[int]:
        """The chains' records depend on the order of the moves."""
        return [TO_PLAY, MOVES, PASSES, KO, *(self._points + COLOUR).tolist()]

    def boards(self, states: Ints) -> Ints:
        return states[:, self._points + COLOUR]

    def planes(self, states: Ints, legal: NDArray[np.bool_]) -> NDArray[np.float32]:
        """With a fifth plane that says whether a pass now would end the game."""
        planes = super().planes(states, legal)
        passed = np.broadcast_to(states[:, PASSES, None, None, None], planes[:, :1].shape)
        return np.concatenate([planes, passed], axis=1, dtype=np.float32, casting="unsafe")
