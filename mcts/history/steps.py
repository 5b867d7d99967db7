"""Step records: what one iteration saw and did, derived from the journal."""

import numpy as np

from games.protocol import CHANCE, TO_PLAY, State
from mcts.analysis.figures import figures_at
from mcts.analysis.meetings import lines_to
from mcts.analysis.nodes import Move
from mcts.history.choices import choices_along, limit_at
from mcts.history.recomputing import recomputations
from mcts.history.simulations import simulation
from mcts.history.step_records import (
    Batch,
    Descent,
    Expansion,
    StepRecord,
    Update,
)
from mcts.search.backups import values_along
from mcts.search.paths import path_of, position_of
from mcts.search.plan import viewpoint_of
from mcts.search.search import Search
from mcts.search.tree import CHANCE_NODE, ROOT, children_below, nodes_by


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
    choices = choices_along(search, iteration, selected, states)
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
    if limit := limit_at(search, iteration, position_of(tree, parent)):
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
