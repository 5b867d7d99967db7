"""A node's children as one iteration's selection saw them."""

import math
from itertools import pairwise

import numpy as np

from games.compiling.block import Ids, IntRows
from games.protocol import CHANCE, TO_PLAY, State
from mcts.history.step_records import Candidate, Choice, Explained, Limit
from mcts.search.expressions import formula_record
from mcts.search.paths import position_of
from mcts.search.plan import ONE
from mcts.search.scoring import score_table, visits_found
from mcts.search.search import Search
from mcts.search.tree import children_below, is_proven, nodes_by


def choices_along(search: Search, iteration: int, path: list[int], states: IntRows) -> list[Choice]:
    tree, choices = search.tree, list[Choice]()
    if len(path) > 1:
        search.seek_scores(search.batch_of(iteration)[0] - 1)
    for state, (node, chosen) in zip(states, pairwise(path), strict=False):
        position = position_of(tree, node)
        children = children_below(tree, position, nodes_by(tree, iteration))
        candidates, own_visits = candidates_at(search, iteration, position, state, children)
        choice: Choice = {
            "node": node,
            "player": int(tree.nodes[chosen]["player"]),
            "visits": own_visits,
            "chosen": int(tree.nodes[chosen]["action"]),
            "candidates": sorted(candidates, key=lambda candidate: candidate["action"]),
        }
        if search.game.has_chance:
            choice["is_chance"] = bool(state[TO_PLAY] == CHANCE)
        if not choice.get("is_chance"):
            if tree.nodes[chosen]["born"] == iteration and search.plan.expansion == ONE:
                choice["is_untried"] = True
                candidates[-1].update({"explore": None, "score": None})
            if explained := _explained(search, position, children, chosen, candidates):
                choice["explained"] = explained
        if limit := limit_at(search, iteration, position):
            choice["widening"] = limit
        choices.append(choice)
    return choices


def candidates_at(
    search: Search, iteration: int, position: int, state: State, children: Ids
) -> tuple[list[Candidate], int]:
    """The oldest first, and the position's own visits. Call `Search.seek_scores` before this."""
    tree, done = search.tree, search.batch_of(iteration)[0] - 1
    table, own_visits = score_table(tree, search.plan, position, len(children), iteration)
    rows = tree.nodes.take(children)
    actions = rows["action"].tolist()
    labels = dict(zip(actions, search.game.names(state, actions), strict=True))
    candidates: list[Candidate] = [
        {
            "action": action,
            "label": labels[action],
            "node": child,
            "visits": int(visits),
            "virtual_visits": int(visits) - real_visits,
            "mean": (mean := value_sum / (visits * search.unit) if visits else None),
            "value": mean,
            "prior": prior,
            "proven": is_proven(tree, child, done),
            "exploit": exploit,
            "explore": explore if explore < np.inf else None,
            "score": exploit + explore if explore < np.inf else None,
        }
        for child, action, real_visits, (visits, value_sum, prior, exploit, explore) in zip(
            children.tolist(),
            actions,
            rows["visits"].tolist(),
            table.tolist(),
            strict=True,
        )
    ]
    if reading := search.recomputed(children.tolist()):
        for candidate, value in zip(candidates, reading.own.tolist(), strict=True):
            candidate["value"] = None if math.isnan(value) else value
    if state[TO_PLAY] == CHANCE:
        chances = search.game.outcomes(state)
        for each in candidates:
            each.update({"prior": chances.get(each["action"]), "explore": None, "score": None})
    else:
        _add_figures(search, children, candidates)
    return candidates, own_visits


def _add_figures(search: Search, children: Ids, candidates: list[Candidate]) -> None:
    for rule in search.rules:
        for name, column in rule.figures(children).items():
            for candidate, figure in zip(candidates, column, strict=True):
                candidate[name] = figure  # type: ignore[literal-required]


def _explained(
    search: Search, node: int, children: Ids, chosen: int, candidates: list[Candidate]
) -> Explained | None:
    """It also marks the candidates that were passed over."""
    found = search.ask(lambda rule: rule.explain_choice(node, children, chosen))
    if found is None:
        return None
    for candidate, is_passed_over in zip(candidates, found.passed_over, strict=True):
        if is_passed_over:
            candidate["is_passed_over"] = True
    return {"formula": formula_record(found.formula), "note": found.note, "reason": found.reason}


def limit_at(search: Search, iteration: int, node: int) -> Limit | None:
    """As the descent found it, where a rule limits the node's children."""
    tree, plan = search.tree, search.plan
    if not (len(plan.holds_back) or len(plan.sample)):
        return None
    children = len(children_below(tree, node, nodes_by(tree, iteration - 1)))
    search.seek(search.batch_of(iteration)[0] - 1)
    visits = visits_found(tree, plan, node, iteration)
    allowed = search.ask(lambda rule: rule.allowed_children(node, children, visits))
    return None if allowed is None else {"visits": visits, "children": children, "allowed": allowed}
