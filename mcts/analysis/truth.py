"""Each move's exact value, and since when the search has been right."""

from weakref import WeakKeyDictionary

import numpy as np
from typing_extensions import TypedDict

from mcts.analysis import minimax
from mcts.analysis.nodes import Move, root_move
from mcts.analysis.timeline import leaders_until
from mcts.search.phases import in_range
from mcts.search.search import Search

_solved = WeakKeyDictionary[Search, dict[int, int] | None]()


class TrueValue(Move):
    value: float
    optimal: bool


class Truth(TypedDict):
    """Since `right_from`, the leading move has been optimal; null if it is not optimal now."""

    solved: bool
    budget: int
    moves: list[TrueValue]
    right_from: int | None


def truth(search: Search, at: int) -> Truth:
    if search not in _solved:
        _solved[search] = minimax.solve_moves(search.game, search.state)
    values, budget = _solved[search], minimax.budget(search.game, search.state)
    if not values:
        return {"solved": values is not None, "budget": budget, "moves": [], "right_from": None}
    optimal = [action for action, value in values.items() if value == max(values.values())]
    wrong = np.flatnonzero(~np.isin(leaders_until(search, at), optimal))
    right_from = int(wrong[-1]) + 1 if len(wrong) else 0
    moves: list[TrueValue] = [
        {
            **root_move(search, action),
            "value": in_range(search.plan, value) / search.unit,
            "optimal": action in optimal,
        }
        for action, value in values.items()
    ]
    return {
        "solved": True,
        "budget": budget,
        "moves": moves,
        "right_from": right_from if right_from <= at else None,
    }
