"""From a board to a state, if the rules could have led to such a board."""

from collections.abc import Iterator

import numpy as np

from games.go import Go
from games.othello import Othello
from games.protocol import GAME_OVER, NOBODY, TO_PLAY, Game, Ints, State, finish
from mcts.formats.positions.sides import side_name
from mcts.formats.positions.start import impossible, unreadable
from mcts_messages import Message

Cell = tuple[int, int]
BESIDE = (-1, 0), (0, -1), (0, 1), (1, 0)
DIAGONAL = (-1, -1), (-1, 1), (1, -1), (1, 1)


def side_to_move(game: Game, board: Ints) -> tuple[int, bool]:
    """Whose turn it most likely is, and whether the rules leave any doubt of that."""
    lead = int((board == 1).sum() - (board == 2).sum())
    kind = game.layout["kind"]
    if kind == "discs":
        return int(np.count_nonzero(board)) % 2, True
    if kind == "stones" and lead not in (0, 1):
        message = Message("positions.uneven_counts", counts=_counts(game, board))
        raise unreadable(message, "impossible_position")
    return int(lead == 1 and game.players > 1), kind == "go"


def set_up(game: Game, board: Ints, to_play: int) -> State:
    grid = board.reshape(game.layout["rows"], -1)
    if isinstance(game, Go):
        _require_liberties(game, grid)
        return game.state_with(board, to_play)
    if isinstance(game, Othello):
        _require_one_island(grid)
        return game.state_with(board, to_play)
    if game.players == 1:
        return _queens(game, grid)
    return _rows_game(game, grid, to_play)


def _counts(game: Game, board: Ints) -> str:
    first, second = (
        Message(
            "positions.side_has", side=side_name(game, player), count=(board == player + 1).sum()
        )
        for player in (0, 1)
    )
    return Message("positions.both_counts", first=first, second=second)


def _group(grid: Ints, first: Cell, steps: tuple[Cell, ...]) -> set[Cell]:
    """The cells joined to one through cells of the same content."""
    group, waiting = {first}, [first]
    while waiting:
        for near in _around(grid, waiting.pop(), steps):
            if grid[near] == grid[first] and near not in group:
                group.add(near)
                waiting.append(near)
    return group


def _around(grid: Ints, cell: Cell, steps: tuple[Cell, ...]) -> Iterator[Cell]:
    for down, across in steps:
        if 0 <= cell[0] + down < grid.shape[0] and 0 <= cell[1] + across < grid.shape[1]:
            yield cell[0] + down, cell[1] + across


def _filled(grid: Ints) -> list[Cell]:
    return [(row, column) for row, column in np.argwhere(grid).tolist()]


def _require_liberties(game: Go, grid: Ints) -> None:
    seen = set[Cell]()
    for row, column in _filled(grid):
        if (row, column) not in seen:
            seen |= (chain := _group(grid, (row, column), BESIDE))
            if all(grid[near] for stone in chain for near in _around(grid, stone, BESIDE)):
                point = game.label(game.start(), row * len(grid) + column)
                raise impossible(Message("positions.no_liberty", point=point))


def _require_one_island(grid: Ints) -> None:
    middle = len(grid) // 2
    if not grid[middle - 1 : middle + 1, middle - 1 : middle + 1].all():
        raise impossible(Message("positions.empty_centre"))
    if len(_group(np.sign(grid), (middle, middle), BESIDE + DIAGONAL)) < len(_filled(grid)):
        raise impossible(Message("positions.loose_disc"))


def _queens(game: Game, grid: Ints) -> State:
    state = game.start()
    for number, (row, column) in enumerate(_filled(grid)):
        if row != number:
            raise impossible(Message("positions.queens_by_row"))
        if column not in game.legal_actions(state):
            raise impossible(Message("positions.queen_attacked", square=game.label(state, column)))
        state = game.after(state, column)
    return state


def _winning_rows(grid: Ints, length: int) -> list[set[Cell]]:
    lines = (
        [(row + down * step, column + across * step) for step in range(length)]
        for row, column in _filled(grid)
        for down, across in ((0, 1), (1, 0), (1, 1), (1, -1))
    )
    inside = (
        line for line in lines if line[-1][0] < len(grid) and 0 <= line[-1][1] < grid.shape[1]
    )
    return [set(line) for line in inside if all(grid[cell] == grid[line[0]] for cell in line)]


def _rows_game(game: Game, grid: Ints, to_play: int) -> State:
    """Tic-tac-toe, Connect Four and Gomoku. Only Gomoku's puzzles may have uneven sides."""
    kind = game.layout["kind"]
    lead = (grid == 1).sum() - (grid == 2).sum()
    if kind != "stones" and lead not in (0, 1):
        fault = Message(
            "positions.against_turns", counts=_counts(game, grid), side=side_name(game, 0)
        )
        raise impossible(fault)
    if kind != "stones" and lead != to_play:
        fault = Message(
            "positions.other_to_move", counts=_counts(game, grid), side=side_name(game, 1 - to_play)
        )
        raise impossible(fault)
    if kind == "drop" and (floating := np.argwhere((grid[:-1] > 0) & (grid[1:] == 0))).size:
        raise impossible(Message("positions.floating_disc", column="abcdefg"[floating[0, 1]]))
    rows = _winning_rows(grid, {"marks": 3, "drop": 4}.get(kind) or game.params.connect)
    winners = {int(grid[min(row)]) - 1 for row in rows}
    if len(winners) > 1:
        raise impossible(Message("positions.two_winners"))
    last_moves = set.intersection(*rows) if rows else set()
    if kind == "drop":
        last_moves = {(row, column) for row, column in last_moves if not grid[:row, column].any()}
    if winners and (to_play in winners or not last_moves):
        raise impossible(Message("positions.played_after_win", side=side_name(game, min(winners))))
    state = game.start()
    for row, column in reversed(_filled(grid)):
        state[TO_PLAY] = grid[row, column] - 1
        state = game.after(state, column if kind == "drop" else row * grid.shape[1] + column)
    if winners or state[TO_PLAY] == GAME_OVER:
        finish(state, min(winners, default=NOBODY))
    else:
        state[TO_PLAY] = to_play
    return state
