"""Views of the root's moves: the best one, their history, one move's case and the truth."""

from weakref import WeakKeyDictionary

import numpy as np
from typing_extensions import TypedDict

from games.protocol import UNIT, Ints
from mcts.search import minimax
from mcts.search.search import Search
from mcts.search.standings import (
    NOBODY,
    chosen_row,
    leader,
    move_probabilities,
    standings,
    timeline,
)
from mcts.search.steps import Move
from mcts.search.tree import ROOT
from mcts.workspace.nodes import Moment, Node

MAX_CHANGES = 500
NO_SAMPLES = np.zeros(0, np.int64)

_solved = WeakKeyDictionary[Search, dict[int, int] | None]()


class BestMove(TypedDict):
    """`leader` is `action` unless the move is sampled. The last two lists match `children`."""

    action: int | None
    leader: int | None
    children: list[Node]
    probabilities: list[float]
    priors_before_noise: list[float | None]


class Series(Move):
    visits: list[int]
    means: list[float | None]


class Change(Move):
    iteration: int


class History(TypedDict):
    """Each series has an entry per sampled iteration. `changes` is thinned to at most 500."""

    iterations: list[int]
    moves: list[Series]
    changes: list[Change]
    change_count: int


class MoveReport(Move):
    """`rank` counts from 1 by visits. `line` starts with the move's most visited reply."""

    node: Node | None
    best: Node | None
    rank: int | None
    line: list[Node]
    iterations_in_lead: int
    last_in_lead: int | None


class TrueValue(Move):
    value: float
    optimal: bool


class Truth(TypedDict):
    """Since `right_from`, the leading move has been optimal; null if it is not optimal now."""

    solved: bool
    budget: int
    moves: list[TrueValue]
    right_from: int | None


def best_move(search: Search, at: int, temperature: float | None = None) -> BestMove:
    table = standings(search, at)
    top = leader(search, table, at)
    reply: BestMove = {
        "action": None,
        "leader": None,
        "children": [],
        "probabilities": [],
        "priors_before_noise": [],
    }
    if top == NOBODY:
        return reply
    if temperature is None:
        temperature = search.settings.temperature
    probabilities = move_probabilities(table, top, at, temperature)
    chosen = chosen_row(search, probabilities, top, at)
    order = np.lexsort((-table["prior"], -table["value_sum"], -table["visits"]))
    ids = table["node"][order]
    reply["action"], reply["leader"] = int(table[chosen]["action"]), int(table[top]["action"])
    reply["children"] = Moment(search, at).describe([ROOT, *ids.tolist()])[1:]
    reply["probabilities"] = [probabilities[row] for row in order]
    priors = [child["prior"] for child in reply["children"]]
    reply["priors_before_noise"] = (
        search.tree.priors[ids].tolist() if search.settings.noise else priors
    )
    return reply


def history(search: Search, points: int, spacing: str) -> History:
    last = search.iterations
    samples = _sample_iterations(last, points, spacing)
    line = timeline(search, last, samples)
    changed = 1 + np.flatnonzero(
        (line.leaders[1:] != line.leaders[:-1]) & (line.leaders[:-1] != NOBODY)
    )
    listed = changed
    if len(changed) > MAX_CHANGES:
        stretch = changed * MAX_CHANGES // (last + 1)
        listed = changed[np.append(stretch[1:] != stretch[:-1], True)]
    moves: list[Series] = [
        {
            **_move(search, action),
            "visits": visits,
            "means": [
                total / (n * search.unit) if n else None
                for n, total in zip(visits, sums, strict=True)
            ],
        }
        for action, visits, sums in zip(
            line.actions, line.visits.T.tolist(), line.value_sums.T.tolist(), strict=True
        )
    ]
    return {
        "iterations": samples.tolist(),
        "moves": moves,
        "changes": [
            {**_move(search, int(line.leaders[iteration])), "iteration": iteration}
            for iteration in listed.tolist()
        ],
        "change_count": len(changed),
    }


def move_report(search: Search, at: int, action: int) -> MoveReport:
    standing = best_move(search, at)
    by_action = {child["action"]: child for child in standing["children"]}
    node, line = by_action.get(action), list[Node]()
    if node:
        moment = Moment(search, at)
        line = moment.describe(moment.principal_variation(node["id"]))[1:]
    led = 1 + np.flatnonzero(timeline(search, at, NO_SAMPLES).leaders[1:] == action)
    return {
        **_move(search, action),
        "node": node,
        "best": by_action.get(standing["leader"]),
        "rank": list(by_action).index(action) + 1 if node else None,
        "line": line,
        "iterations_in_lead": len(led),
        "last_in_lead": int(led[-1]) if len(led) else None,
    }


def truth(search: Search, at: int) -> Truth:
    if search not in _solved:
        _solved[search] = minimax.solve_moves(search.game, search.state)
    values, budget = _solved[search], minimax.budget(search.game, search.state)
    if not values:
        return {"solved": values is not None, "budget": budget, "moves": [], "right_from": None}
    optimal = [action for action, value in values.items() if value == max(values.values())]
    wrong = np.flatnonzero(~np.isin(timeline(search, at, NO_SAMPLES).leaders, optimal))
    right_from = int(wrong[-1]) + 1 if len(wrong) else 0
    moves: list[TrueValue] = [
        {
            **_move(search, action),
            "value": search.settings.scale(value) / UNIT,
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


def _move(search: Search, action: int) -> Move:
    return {"action": action, "label": search.game.label(search.state, action)}


def _sample_iterations(last: int, points: int, spacing: str) -> Ints:
    if last < points:
        return np.arange(last + 1)
    spread = np.linspace(0, last, points) if spacing == "linear" else np.geomspace(1, last, points)
    return np.unique(spread.round().astype(np.int64))
