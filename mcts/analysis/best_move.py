"""The move that a search would play, beside the root's other moves."""

from typing import cast

import numpy as np

from mcts.analysis.node_records import Node
from mcts.analysis.nodes import Moment
from mcts.analysis.ownership import score_leads
from mcts.analysis.ranking import NOBODY, chosen_row, leader, move_probabilities, root_table
from mcts.search.rules.records import RootReports
from mcts.search.search import Search
from mcts.search.tree import ROOT


class BestMove(RootReports):
    """`leader` is `action` unless the move is sampled. The last two lists match `children`."""

    action: int | None
    leader: int | None
    children: list[Node]
    probabilities: list[float]
    priors_before_noise: list[float | None]


def best_move(search: Search, at: int, temperature: float | None = None) -> BestMove:
    table = root_table(search, at)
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
    order = np.lexsort((-table["prior"], -table["value"], -table["visits"], -table["standing"]))
    ids = table["node"][order]
    reply["action"], reply["leader"] = int(table[chosen]["action"]), int(table[top]["action"])
    reply["children"] = Moment(search, at).describe([ROOT, *ids.tolist()])[1:]
    for child, lead in zip(reply["children"], score_leads(search, ids.tolist()), strict=True):
        if lead is not None:
            child["score_lead"] = lead
    reply["probabilities"] = [probabilities[row] for row in order]
    priors = [child["prior"] for child in reply["children"]]
    if search.plan.epsilon:
        own = search.tree.priors
        priors = own[ids].tolist() if len(own) else [1 / len(search.legal)] * len(ids)
    reply["priors_before_noise"] = priors
    reports = {name: each for rule in search.rules for name, each in rule.root_report(ids).items()}
    return cast(BestMove, {**reply, **reports})
