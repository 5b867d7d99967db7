"""Dots and Boxes on two by two boxes. Closing a box earns another turn.

mcts-lab check examples/dots_and_boxes.py
mcts-lab serve --game examples/dots_and_boxes.py
"""

# On a 5 by 5 grid, dots lie at even rows and columns, boxes at odd ones, and lines in between.
Cell = tuple[int, int]
State = tuple[frozenset[Cell], frozenset[tuple[Cell, int]], int]  # lines, boxes won, who moves

LINES = {(row, column) for row in range(5) for column in range(5) if (row + column) % 2}
SIDES = {(r, c): {(r - 1, c), (r + 1, c), (r, c - 1), (r, c + 1)} for r in (1, 3) for c in (1, 3)}


class DotsAndBoxes:
    title = "Dots and Boxes"
    players = 2

    def start(self) -> State:
        return frozenset(), frozenset(), 0

    def legal_actions(self, state: State) -> set[Cell]:
        return LINES - state[0]

    def next_state(self, state: State, line: Cell) -> State:
        lines, boxes, player = state[0] | {line}, state[1], state[2]
        won = {(box, player) for box, sides in SIDES.items() if line in sides and sides <= lines}
        return lines, boxes | won, player if won else 1 - player

    def to_play(self, state: State) -> int:
        return state[2]

    def returns(self, state: State) -> list[int] | None:
        if len(state[1]) < len(SIDES):
            return None
        lead = sum(1 - 2 * owner for _, owner in state[1])
        return [(lead > 0) - (lead < 0), (lead < 0) - (lead > 0)]

    def label(self, state: State, line: Cell) -> str:
        return f"{'abcde'[line[1]]}{line[0] + 1}"

    def picture(self, state: State) -> str:
        marks = {(row, column): "+" for row in (0, 2, 4) for column in (0, 2, 4)}
        marks |= {line: "|" if line[0] % 2 else "-" for line in state[0]}
        marks |= {box: str(owner + 1) for box, owner in state[1]}
        return "\n".join(" ".join(marks.get((r, c), " ") for c in range(5)) for r in range(5))
