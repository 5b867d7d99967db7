"""One move's case against the best."""

import numpy as np

from mcts.analysis.best_move import best_move
from mcts.analysis.node_records import Node
from mcts.analysis.nodes import Moment, Move, root_move
from mcts.analysis.timeline import leaders_until
from mcts.search.search import Search


class MoveReport(Move):
    """`rank` counts from 1 by visits. `line` starts with the move's strongest reply."""

    node: Node | None
    best: Node | None
    rank: int | None
    line: list[Node]
    iterations_in_lead: int
    last_in_lead: int | None


def move_report(search: Search, at: int, action: int) -> MoveReport:
    ranked = best_move(search, at)
    by_action = {child["action"]: child for child in ranked["children"]}
    node, line = by_action.get(action), list[Node]()
    if node:
        moment = Moment(search, at)
        line = moment.describe(moment.principal_variation(node["id"]))[1:]
    led = 1 + np.flatnonzero(leaders_until(search, at)[1:] == action)
    return {
        **root_move(search, action),
        "node": node,
        "best": by_action.get(ranked["leader"]),
        "rank": list(by_action).index(action) + 1 if node else None,
        "line": line,
        "iterations_in_lead": len(led),
        "last_in_lead": int(led[-1]) if len(led) else None,
    }
