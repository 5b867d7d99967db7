"""How each root move's visits and mean went over a search, and when the lead changed."""

from typing import NotRequired

import numpy as np
from typing_extensions import TypedDict

from games.protocol import Ints
from mcts.analysis.nodes import Move, root_move
from mcts.analysis.timeline import lead_changes, timeline
from mcts.search.search import Search

MAX_CHANGES = 500


class Series(Move):
    visits: list[int]
    means: list[float | None]
    values: NotRequired[list[float | None]]


class LeadChange(Move):
    iteration: int


class History(TypedDict):
    """Each series has an entry per sampled iteration. `changes` is thinned to at most 500.

    A series has `values` where they differ from the means: under `graph` or `backup: bellman`.
    """

    iterations: list[int]
    moves: list[Series]
    changes: list[LeadChange]
    change_count: int


def history(search: Search, points: int, spacing: str) -> History:
    last = search.iterations
    samples = _sample_iterations(last, points, spacing)
    course = timeline(search, last, samples)
    changed = 1 + np.flatnonzero(lead_changes(course.leaders))
    listed = changed
    if len(changed) > MAX_CHANGES:
        stretch = changed * MAX_CHANGES // (last + 1)
        listed = changed[np.append(stretch[1:] != stretch[:-1], True)]
    moves: list[Series] = [
        {
            **root_move(search, action),  # type: ignore[typeddict-item]
            "visits": visits,
            "means": [
                total / (n * search.unit) if n else None
                for n, total in zip(visits, sums, strict=True)
            ],
        }
        for action, visits, sums in zip(
            course.actions.tolist(),
            course.visits.T.tolist(),
            course.value_sums.T.tolist(),
            strict=True,
        )
    ]
    for move, values in zip(moves, course.values.T / search.unit, strict=True):
        if search.recomputes:
            move["values"] = [value if value > -np.inf else None for value in values.tolist()]
    return {
        "iterations": samples.tolist(),
        "moves": moves,
        "changes": [
            {**root_move(search, int(course.leaders[iteration])), "iteration": iteration}
            for iteration in listed.tolist()
        ],
        "change_count": len(changed),
    }


def _sample_iterations(last: int, points: int, spacing: str) -> Ints:
    if last < points:
        return np.arange(last + 1)
    spread = np.linspace(0, last, points) if spacing == "linear" else np.geomspace(1, last, points)
    return np.unique(spread.round().astype(np.int64))
