"""Step records: what one iteration saw and did, derived from the journal."""

import math
from itertools import pairwise

import numpy as np

from games.compiling.block import Ids, IntRows
from games.protocol import CHANCE, TO_PLAY, State
from mcts.analysis.figures import figures_at
from mcts.analysis.meetings import lines_to
from mcts.analysis.nodes import Move
from mcts.history.recomputing import recomputations
from mcts.history.simulations import simulation
from mcts.history.step_records import (
    Batch,
    Candidate,
    Choice,
    Descent,
    Expansion,
    Explained,
    Limit,
    StepRecord,
    Update,
)
from mcts.search.backups import values_along
from mcts.search.expressions import formula_record
from mcts.search.paths import path_of, position_of
from mcts.search.plan import ONE, viewpoint_of
from mcts.search.scoring import score_table, visits_found
from mcts.search.search import Search
from mcts.search.tree import CHANCE_NODE, ROOT, children_below, is_proven, nodes_by


def step_record(search: Search, iteration: int) -> StepRecord:
    tree = search.tree
    path, first_new = path_of(tree, iteration), nodes_by(tree, iteration - 1)
    states = search.states_along(path)
    crossed = [node for node in path if position_of(tree, node) != node]
    length = max(path.index(node) + 1 for node in path if node < first_new or node in crossed)
    selected, added = path[:length], range(first_new, nodes_by(tree, iteration))
    if crossed:  # what was added on the way there is no part of the expansion
        top = position_of(tree, path[length - 1])
        is_below = tree.nodes["parent"][added.start : added.stop] == top
        added = added[int(is_below.argmax()) if is_below.any() else len(added) :]
    # In this order, the tree moves only forwards.
    choices = _choices(search, iteration, selected, states)
    expansion = _expansion(search, iteration, selected[-1], states[length - 1], added)
    batch = _batch(search, iteration)
    record: StepRecord = {
        "iteration": iteration,
        "selection": {"path": selected, "choices": choices},
        "expansion": expansion,
        "simulation": simulation(search, iteration, path[-1], states[-1]),
        "backpropagation": {"updates": updates(search, iteration, path)},
        "batch": batch,
    }
    if search.recomputes:
        later = figures_at(search, iteration, path), recomputations(search, iteration, path, states)
        for update, after, how in zip(
            record["backpropagation"]["updates"][::-1], *later, strict=True
        ):
            update["after"], update["recomputed"] = after, how
    if tree.is_graph:
        lines = lines_to(search, [position_of(tree, node) for node in crossed], iteration)
        record["selection"]["crossings"] = [
            {"node": node, "other_line": lines[position_of(tree, node)]} for node in crossed
        ]
    return record


def _choices(search: Search, iteration: int, path: list[int], states: IntRows) -> list[Choice]:
    tree, choices = search.tree, list[Choice]()
    count, done = nodes_by(tree, iteration), search.batch_of(iteration)[0] - 1
    if len(path) > 1:
        search.seek_scores(done)
    for state, (node, chosen) in zip(states, pairwise(path), strict=False):
        position = position_of(tree, node)
        children = children_below(tree, position, count)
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
        choice: Choice = {
            "node": node,
            "player": int(tree.nodes[chosen]["player"]),
            "visits": own_visits,
            "chosen": int(tree.nodes[chosen]["action"]),
            "candidates": sorted(candidates, key=lambda candidate: candidate["action"]),
        }
        if search.game.has_chance:
            choice["is_chance"] = bool(state[TO_PLAY] == CHANCE)
        if choice.get("is_chance"):
            chances = search.game.outcomes(state)
            for each in candidates:
                each.update({"prior": chances.get(each["action"]), "explore": None, "score": None})
        elif tree.nodes[chosen]["born"] == iteration and search.plan.expansion == ONE:
            choice["is_untried"] = True
            candidates[-1].update({"explore": None, "score": None})
        if not choice.get("is_chance"):
            _add_figures(search, children, candidates)
            if explained := _explained(search, position, children, chosen, candidates):
                choice["explained"] = explained
        if limit := _limit(search, iteration, position):
            choice["widening"] = limit
        choices.append(choice)
    return choices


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


def _limit(search: Search, iteration: int, node: int) -> Limit | None:
    """As the descent found it, where a rule limits the node's children."""
    tree, plan = search.tree, search.plan
    if not (len(plan.holds_back) or len(plan.sample)):
        return None
    children = len(children_below(tree, node, nodes_by(tree, iteration - 1)))
    search.seek(search.batch_of(iteration)[0] - 1)
    visits = visits_found(tree, plan, node, iteration)
    allowed = search.ask(lambda rule: rule.allowed_children(node, children, visits))
    return None if allowed is None else {"visits": visits, "children": children, "allowed": allowed}


def _expansion(
    search: Search, iteration: int, parent: int, state: State, added: range
) -> Expansion | None:
    if not added:
        return None
    game, tree = search.game, search.tree
    children = children_below(tree, position_of(tree, parent), added.stop)
    tried = set(tree.nodes["action"][children].tolist())
    is_listed = state[TO_PLAY] == CHANCE or not game.samples_moves
    listed = game.legal_actions(state) if is_listed else []
    actions = [action for action in listed if action not in tried]
    untried: list[Move] = [
        {"action": action, "label": label}
        for action, label in zip(actions, game.names(state, actions), strict=True)
    ]
    record: Expansion = {"parent": parent, "added": list(added), "untried": untried}
    if limit := _limit(search, iteration, position_of(tree, parent)):
        record["widening"] = limit
    return record


def updates(search: Search, iteration: int, path: list[int]) -> list[Update]:
    tree, plan, unit = search.tree, search.plan, search.unit
    positions = np.array(_positions(search, path)) if tree.is_graph else None
    before, records = figures_at(search, iteration - 1, path, positions), list[Update]()
    search.seek(iteration)
    rows, values = tree.nodes.take(path), _values(search, iteration, path)
    columns = (rows[name].tolist() for name in ("player", "visits", "value_sum"))
    for node, old, gains, mover, visits, total in zip(path, before, values, *columns, strict=True):
        player = viewpoint_of(plan, mover)
        proved = tree.has_proofs and tree.proven_at[node] == iteration
        record: Update = {
            "node": node,
            "player": player,
            "value": gains[player],
            "visits": visits,
            "value_sum": total / unit,
            "proven": int(tree.proofs[node, player]) / unit if proved else None,
            "before": old,
        }
        if len(tree.rewards):
            is_paid = node != ROOT and tree.nodes[node]["kind"] != CHANCE_NODE
            record["rewards"] = (tree.rewards[node] * is_paid / unit).tolist()
            record["reward"] = record["rewards"][player]
            record["values"] = gains
        records.append(record)
    return records[::-1]


def _positions(search: Search, path: list[int]) -> list[int]:
    return [position_of(search.tree, node) for node in path]


def _values(search: Search, iteration: int, path: list[int]) -> list[list[float]]:
    values = values_along(search.tree, search.plan, iteration, len(path))
    return list((values / search.unit).tolist())


def _batch(search: Search, iteration: int) -> Batch | None:
    tree, plan = search.tree, search.plan
    if plan.batch == 1:
        return None
    first, last = search.batch_of(iteration)
    descents: list[Descent] = [
        {
            "iteration": other,
            "path": path_of(tree, other),
            "returns": (tree.results[other] / search.unit).tolist(),
        }
        for other in range(first, last + 1)
    ]
    for descent in descents if len(tree.rewards) else ():
        descent["values"] = _values(search, descent["iteration"], descent["path"])
    for descent in descents if tree.is_graph else ():
        descent["positions"] = _positions(search, descent["path"])
    reached = {node for descent in descents[: iteration - first + 1] for node in descent["path"]}
    return {
        "virtual_loss": plan.virtual_loss,
        "loss": plan.loss / search.unit,
        "descents": descents,
        "before": figures_at(search, first - 1, sorted(reached)),
    }
