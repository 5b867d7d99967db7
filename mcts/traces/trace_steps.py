"""A trace's step records."""

import math
from itertools import pairwise

import numpy as np

from games.protocol import CHANCE, TO_PLAY, State
from mcts.analysis.nodes import move_in
from mcts.history.step_records import Candidate, Choice, StepRecord
from mcts.history.steps import updates
from mcts.search.tree import ROOT, children_below, nodes_by, path_to
from mcts.traces.trace_search import TraceSearch


def trace_step(search: TraceSearch, iteration: int) -> StepRecord:
    tree, trace = search.tree, search.trace
    path = path_to(tree, tree.leaves[iteration])
    added = range(nodes_by(tree, iteration - 1), nodes_by(tree, iteration))
    selected = [node for node in path if node < added.start]
    search.seek(iteration - 1)
    choices = [
        _choice(search, state, node, chosen, added.start)
        for state, (node, chosen) in zip(
            search.states_along(selected), pairwise(selected), strict=False
        )
    ]
    changes = updates(search, iteration, path)
    stats = trace.stats[2 * trace.ends[iteration - 1] : 2 * trace.ends[iteration]]
    for change, visits, value_sum in zip(changes[::-1], stats[::2], stats[1::2], strict=True):
        if not math.isnan(visits):
            change["reported"] = visits, value_sum
    return {
        "iteration": iteration,
        "selection": {"path": selected, "choices": choices},
        "expansion": {"parent": selected[-1], "added": list(added), "untried": []}
        if added
        else None,
        "simulation": {
            "start": path[-1],
            "source": "trace",
            "actions": [],
            "moves": [],
            "outcomes": [],
            "priors": [],
            "returns": search.returns[iteration - 1].tolist(),
        },
        "backpropagation": {"updates": changes},
        "batch": None,
    }


def _choice(search: TraceSearch, state: State, node: int, chosen: int, count: int) -> Choice:
    """Scored by the formula that was found to fit; where there is none, by the mean alone."""
    tree, children = search.tree, children_below(search.tree, node, count)
    rows, is_chance = tree.nodes[children], bool(state[TO_PLAY] == CHANCE)
    actions, priors = rows["action"].tolist(), search.priors_of(children.tolist())
    visits, sums = rows["visits"].astype(float), rows["value_sum"] / float(search.unit)
    parent_visits, means = int(tree.nodes["visits"][node]), sums / visits
    exploit, explore, is_spared = means, np.zeros(len(rows)), np.zeros(len(rows), bool)
    if (scoring := search.workings.scoring) and not is_chance:
        others = {"children": int(visits.sum()), "root": int(tree.nodes["visits"][ROOT])}
        parent_visits = others.get(scoring.N, parent_visits)
        figures = {"Q": means, "W": sums, "n": visits, "N": parent_visits, "c": scoring.c}
        figures["P"] = search.priors[children]
        terms = (each.evaluate(figures) + explore for each in scoring.formula.terms())
        exploit, explore = (np.where(np.isfinite(each), each, 0) for each in terms)
        if scoring.may_be_finished is not None:
            # A child must be finished if it is a leaf again, or would have won with its bonus.
            scores = exploit + explore
            is_spared = scoring.may_be_finished[children] & (visits > 1)
            own = np.where(is_spared | scoring.may_be_finished[children], means, scores)
            is_spared |= scoring.may_be_finished[children] & (scores >= own[children == chosen])
            exploit, explore = np.where(is_spared, means, exploit), explore * ~is_spared
    if is_chance:
        priors = list(map(search.game.outcomes(state).get, actions))
    candidates: list[Candidate] = [
        {
            **move_in(search.game, state, action),  # type: ignore[typeddict-item]
            "node": int(children[row]),
            "visits": int(visits[row]),
            "virtual_visits": 0,
            "mean": float(means[row]),
            "value": float(means[row]),
            "prior": priors[row],
            "proven": bool(is_spared[row]),
            "exploit": float(exploit[row]),
            "explore": None if is_chance else float(explore[row]),
            "score": None if is_chance else float(exploit[row] + explore[row]),
        }
        for row, action in enumerate(actions)
    ]
    choice: Choice = {
        "node": node,
        "player": int(tree.nodes["player"][chosen]),
        "visits": parent_visits,
        "chosen": int(tree.nodes["action"][chosen]),
        "candidates": sorted(candidates, key=lambda candidate: candidate["action"]),
    }
    if search.game.has_chance:
        choice["is_chance"] = is_chance
    return choice
