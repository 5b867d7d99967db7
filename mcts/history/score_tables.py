"""All the figures that it takes to repeat an iteration's selection by hand."""

import math

from typing_extensions import TypedDict

from games.compiling.block import Ids
from games.protocol import CHANCE, GAME_OVER, TO_PLAY, State
from mcts.history.choices import candidates_at, limit_at
from mcts.history.step_records import Candidate, StepRecord
from mcts.search.paths import position_of
from mcts.search.plan import ALL
from mcts.search.search import Search
from mcts.search.tree import children_below, nodes_by

MOST_ROWS = 9
RIVALS_AT_ROOT = 2


class Tried(TypedDict):
    """A node has `tried` of the `possible` children that its rules, or widening, allow."""

    tried: int
    possible: int


class ScoreRow(Candidate, Tried):
    pass


class ScoreTable(Tried):
    """The children of the node that the moves of `route` lead to, the oldest first.

    `player` chooses among them, or is null where chance does. Of many children, only those with
    the highest scores have `rows`.
    """

    route: list[str]
    player: int | None
    visits: int
    rows: list[ScoreRow]


class ScoreTables(TypedDict):
    """One for each node of the path, and for a few others, so as not to give the path away."""

    tables: list[ScoreTable]


def score_tables(search: Search, record: StepRecord) -> ScoreTables:
    iteration, choices = record["iteration"], record["selection"]["choices"]
    search.seek_scores(search.batch_of(iteration)[0] - 1)
    tables, route, state = list[ScoreTable](), list[str](), search.state
    for depth, choice in enumerate(choices):
        taken = next(each for each in choice["candidates"] if each["action"] == choice["chosen"])
        tables.append(
            table := _table(search, iteration, choice["node"], state, route, taken["node"])
        )
        rivals = [row for row in table["rows"] if row["node"] != taken["node"] and row["tried"]]
        for row in sorted(rivals, key=_rank)[: 1 if depth else RIVALS_AT_ROOT]:
            beside = search.game.after(state, row["action"])
            tables.append(_table(search, iteration, row["node"], beside, [*route, row["label"]]))
        route, state = [*route, taken["label"]], search.game.after(state, taken["action"])
    tables.append(_table(search, iteration, record["selection"]["path"][-1], state, route))
    shown = [table for table in tables if table["rows"] or not table["route"]]
    return {"tables": sorted(shown, key=lambda table: (len(table["route"]), table["route"]))}


def _rank(candidate: Candidate) -> float:
    return -math.inf if candidate["score"] is None else -candidate["score"]


def _children(search: Search, iteration: int, position: int) -> Ids:
    """Under expansion `all`, those that this batch has added are not yet there to be chosen."""
    first = search.batch_of(iteration)[0] if search.plan.expansion == ALL else iteration
    return children_below(search.tree, position, nodes_by(search.tree, first - 1))


def _table(
    search: Search, iteration: int, node: int, state: State, route: list[str], taken: int = -1
) -> ScoreTable:
    position = position_of(search.tree, node)
    children = _children(search, iteration, position)
    candidates, visits = (
        candidates_at(search, iteration, position, state, children) if len(children) else ([], 0)
    )
    best = sorted(candidates, key=lambda each: (each["node"] != taken, _rank(each)))[:MOST_ROWS]
    rows: list[ScoreRow] = [
        {
            **each,
            **_tried(search, iteration, each["node"], search.game.after(state, each["action"])),
        }
        for each in candidates
        if each in best
    ]
    player = None if state[TO_PLAY] in (CHANCE, GAME_OVER) else int(state[TO_PLAY])
    own = _tried(search, iteration, node, state)
    return {"route": route, "player": player, "visits": visits, "rows": rows, **own}


def _tried(search: Search, iteration: int, node: int, state: State) -> Tried:
    game, position = search.game, position_of(search.tree, node)
    tried = len(_children(search, iteration, position))
    if state[TO_PLAY] == GAME_OVER:
        return {"tried": 0, "possible": 0}
    limit = limit_at(search, iteration, position)
    is_sampled = game.samples_outcomes if state[TO_PLAY] == CHANCE else game.samples_moves
    listed = math.inf if limit and is_sampled else len(game.legal_actions(state))
    return {"tried": tried, "possible": int(min(listed, limit["allowed"] if limit else listed))}
