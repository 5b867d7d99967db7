"""Ultimate tic-tac-toe: nine small boards, of which three in a row win.

Where you play within a small board sends your opponent to the board in that place. If that one is
won or full, they may play in any open board. An action is 9 * board + cell, both counted from 0,
row by row from the top left.

mcts-lab serve --game examples/ultimate_tic_tac_toe.py
mcts-lab exam mine.py --game examples/ultimate_tic_tac_toe.py
"""

from typing import NamedTuple

LINES = 0o007, 0o070, 0o700, 0o111, 0o222, 0o444, 0o421, 0o124  # a bit for each cell
FULL = 0o777
HAS_LINE = [any(marks & line == line for line in LINES) for marks in range(FULL + 1)]
UNSET = [[place for place in range(9) if not marks >> place & 1] for marks in range(FULL + 1)]


class State(NamedTuple):
    """`marks` has a bit for each action, and `won` and `closed` one for each small board."""

    marks: tuple[int, int]
    won: tuple[int, int]
    closed: int
    sent_to: int | None
    player: int


def with_bit(pair: tuple[int, int], player: int, bit: int) -> tuple[int, int]:
    return (pair[0], pair[1] | 1 << bit) if player else (pair[0] | 1 << bit, pair[1])


class UltimateTicTacToe:
    title = "Ultimate tic-tac-toe"
    players = 2
    max_moves = 81

    def start(self) -> State:
        return State((0, 0), (0, 0), 0, None, 0)

    def legal_actions(self, state: State) -> list[int]:
        boards = UNSET[state.closed] if state.sent_to is None else [state.sent_to]
        taken = state.marks[0] | state.marks[1]
        return [9 * board + cell for board in boards for cell in UNSET[taken >> 9 * board & FULL]]

    def next_state(self, state: State, action: int) -> State:
        (board, cell), player = divmod(action, 9), state.player
        marks, won, closed = with_bit(state.marks, player, action), state.won, state.closed
        if HAS_LINE[marks[player] >> 9 * board & FULL]:
            won, closed = with_bit(won, player, board), closed | 1 << board
        elif (marks[0] | marks[1]) >> 9 * board & FULL == FULL:
            closed |= 1 << board
        return State(marks, won, closed, None if closed >> cell & 1 else cell, 1 - player)

    def to_play(self, state: State) -> int:
        return state.player

    def returns(self, state: State) -> list[int] | None:
        lead = HAS_LINE[state.won[0]] - HAS_LINE[state.won[1]]
        return [lead, -lead] if lead or state.closed == FULL else None

    def label(self, state: State, action: int) -> str:
        """a1 is the top left of all 81 cells."""
        board, cell = divmod(action, 9)
        return f"{'abcdefghi'[board % 3 * 3 + cell % 3]}{board // 3 * 3 + cell // 3 + 1}"

    def picture(self, state: State) -> str:
        """A dot is an empty cell, and a star one that may be played now."""
        legal = self.legal_actions(state) if self.returns(state) is None else []

        def mark(action: int) -> str:
            owners = [
                name for name, own in zip("XO", state.marks, strict=True) if own >> action & 1
            ]
            return owners[0] if owners else "*" if action in legal else "."

        def row(number: int) -> str:
            starts = (27 * (number // 3) + 3 * (number % 3) + 9 * board for board in range(3))
            return "|".join("".join(map(mark, range(start, start + 3))) for start in starts)

        bands = ("\n".join(map(row, range(top, top + 3))) for top in (0, 3, 6))
        return "\n---+---+---\n".join(bands)
