"""Each move's exact value, and since when the search has been right."""

from collections.abc import Callable
from typing import NotRequired
from weakref import WeakKeyDictionary

import numpy as np
from typing_extensions import TypedDict

from games.protocol import Game, State
from mcts.analysis.advice import Gap, gap
from mcts.analysis.cells import Cell, cell_record
from mcts.analysis.expectation import expected_values
from mcts.analysis.minimax import Solution, solve_moves
from mcts.analysis.nodes import Move, root_move
from mcts.analysis.timeline import leaders_until
from mcts.rationing.allowance import Turn
from mcts.rationing.memory import claim
from mcts.search.plan import in_range
from mcts.search.search import Search

TIE = 0.5  # in the game's unit, below which expected values differ only by rounding
WORKING_BYTES = 10  # per iteration

_solved = WeakKeyDictionary[Search, Solution]()


class TrueValue(Move):
    value: float
    optimal: bool


class Truth(TypedDict):
    """Since `right_from`, the leading move has been optimal; null if it is not optimal now.

    With `is_sampled` no value can be exact, since moves or outcomes can only be sampled.
    `cells` comes in a grid world: each at the soonest arrival there, with all its optimal moves.
    `gap` comes where the leading move's value is far from its true one.
    """

    solved: bool
    budget: int
    moves: list[TrueValue]
    right_from: int | None
    is_sampled: NotRequired[bool]
    cells: NotRequired[list[Cell]]
    gap: NotRequired[Gap]


def solution_of(search: Search, position: Callable[[], tuple[Game, State]], turn: Turn) -> Solution:
    """Solved only once, unless the time ran out. It reads nothing of the search's tree."""
    solution = Solution(None, 0) if search.game.is_costly else _solved.get(search)
    if solution is None:
        game, state = position()
        solution = solve_moves(game, state, turn) if game.is_plain else expected_values(game, state)
    if not solution.was_cut_short:
        _solved[search] = solution
    return solution


def truth(search: Search, at: int, solution: Solution) -> Truth:
    values, budget = solution.values, solution.budget
    if solution.is_sampled:
        return {
            "solved": False,
            "is_sampled": True,
            "budget": budget,
            "moves": [],
            "right_from": None,
        }
    if not values:
        return {"solved": values is not None, "budget": budget, "moves": [], "right_from": None}
    optimal = _optimal(values)
    claim(WORKING_BYTES * at)
    wrong = np.flatnonzero(~np.isin(leaders_until(search, at), optimal))
    right_from = int(wrong[-1]) + 1 if len(wrong) else 0
    moves: list[TrueValue] = [
        {
            **root_move(search, action),
            "value": in_range(search.plan, round(value)) / search.unit,
            "optimal": action in optimal,
        }
        for action, value in values.items()
    ]
    reply: Truth = {
        "solved": True,
        "budget": budget,
        "moves": moves,
        "right_from": right_from if right_from <= at else None,
    }
    true_values = {move["action"]: move["value"] for move in moves}
    if found := gap(search, at, true_values, solution.has_odds):
        reply["gap"] = found
    for cell, moves_left, own in solution.cells:
        value, best = max(own) / search.unit, _optimal(dict(enumerate(own)))
        reply.setdefault("cells", []).append(
            cell_record(search.game, cell, value, best, moves_left)
        )
    return reply


def _optimal(values: dict[int, float]) -> list[int]:
    return [action for action, value in values.items() if value >= max(values.values()) - TIE]
