"""Step records: what one iteration saw and did, derived from the journal.

The scores come from the function that selection itself calls, on the tree as it then stood.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from games.given_tree import GivenTree
from games.jit import compiled
from games.protocol import CHANCE, GAME_OVER, RETURNS, TO_PLAY, Ints, State
from mcts.analysis.nodes import Move
from mcts.history.step_records import (
    Batch,
    Candidate,
    Choice,
    Descent,
    Expansion,
    Simulation,
    StepRecord,
    Update,
)
from mcts.history.variant_records import add_variant_figures, mark_forced
from mcts.rationing.allowance import current
from mcts.rationing.memory import borrowed
from mcts.search.chance import return_into
from mcts.search.formulas import prior_of
from mcts.search.loop import add_virtual_loss
from mcts.search.phases import in_range, rollout_key
from mcts.search.search import Search
from mcts.search.settings import MOVER, Plan
from mcts.search.tree import CHANCE_NODE, ROOT, Tree, children_below, nodes_by, path_to
from mcts.search.variants.scoring import fill_terms


def step_record(search: Search, iteration: int) -> StepRecord:
    tree = search.tree
    path = path_to(tree, tree.leaves[iteration])
    states = search.states_to(path[-1])
    added = range(nodes_by(tree, iteration - 1), nodes_by(tree, iteration))
    selected = [node for node in path if node < added.start]
    return {
        "iteration": iteration,
        "selection": {"path": selected, "choices": _choices(search, iteration, selected, states)},
        "expansion": _expansion(search, selected[-1], states[len(selected) - 1], added),
        "simulation": _simulation(search, iteration, path[-1], states[-1]),
        "backpropagation": {"updates": updates(search, iteration, path)},
        "batch": _batch(search, iteration),
    }


def scores(
    search: Search, node: int, children: NDArray[np.int32], iteration: int
) -> list[list[float]]:
    """[visits, value sum, prior, exploit, explore] of each child, as an iteration finds them.

    A last row holds the visits of the node itself.
    """
    first, _ = search.batch_of(iteration)
    plan = search.seek_scores(first - 1)
    table = np.zeros((len(children) + 1, 5))
    _score(search.tree, plan, node, children, first, iteration, table)
    return list(table.tolist())


@compiled
def _score(
    tree: Tree,
    plan: Plan,
    node: int,
    children: NDArray[np.int32],
    first: int,
    iteration: int,
    table: NDArray[np.float64],
) -> None:
    for earlier in range(first, iteration):
        add_virtual_loss(tree, plan, tree.leaves[earlier], 1)
    for row in range(len(children)):
        child = children[row]
        table[row, 0], table[row, 1] = tree.nodes[child].visits, tree.nodes[child].value_sum
        table[row, 2] = prior_of(tree, plan, node, child)
    fill_terms(tree, plan, plan.variant, node, first - 1, table[:-1, 3:])
    table[len(children), 0] = tree.nodes[node].visits
    for earlier in range(first, iteration):
        add_virtual_loss(tree, plan, tree.leaves[earlier], -1)


def _choices(search: Search, iteration: int, path: list[int], states: Ints) -> list[Choice]:
    tree, choices = search.tree, list[Choice]()
    count, done = nodes_by(tree, iteration - 1), search.batch_of(iteration)[0] - 1
    for state, (node, chosen) in zip(states, pairwise(path), strict=False):
        children = children_below(tree, node, count)
        *table, own = scores(search, node, children, iteration)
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
                "mean": value_sum / (visits * search.unit) if visits else None,
                "prior": prior,
                "proven": search.plan.solver and bool(tree.proven_at[child] <= done),
                "exploit": exploit,
                "explore": explore if explore < np.inf else None,
                "score": exploit + explore if explore < np.inf else None,
            }
            for child, action, real_visits, (visits, value_sum, prior, exploit, explore) in zip(
                children.tolist(),
                actions,
                rows["visits"].tolist(),
                table,
                strict=True,
            )
        ]
        if search.variant and state[TO_PLAY] != CHANCE:
            add_variant_figures(candidates, children, search.variant.variant, search.unit)
        choice: Choice = {
            "node": node,
            "player": int(tree.nodes[chosen]["player"]),
            "visits": int(own[0]),
            "chosen": int(tree.nodes[chosen]["action"]),
            "candidates": sorted(candidates, key=lambda candidate: candidate["action"]),
        }
        if search.game.has_chance:
            choice["is_chance"] = bool(state[TO_PLAY] == CHANCE)
        if choice.get("is_chance"):
            chances = search.game.outcomes(state)
            for each in candidates:
                each.update({"prior": chances[each["action"]], "explore": None, "score": None})
        choices.append(choice)
    return choices


def _expansion(search: Search, parent: int, state: State, added: range) -> Expansion | None:
    if not added:
        return None
    game, tree = search.game, search.tree
    tried = set(tree.nodes["action"][children_below(tree, parent, added.stop)].tolist())
    actions = [action for action in game.legal_actions(state) if action not in tried]
    untried: list[Move] = [
        {"action": action, "label": label}
        for action, label in zip(actions, game.names(state, actions), strict=True)
    ]
    return {"parent": parent, "added": list(added), "untried": untried}


def _simulation(search: Search, iteration: int, leaf: int, state: State) -> Simulation:
    game, tree, plan = search.game, search.tree, search.plan
    record: Simulation = {
        "start": leaf,
        "source": search.settings.evaluator,
        "actions": [],
        "moves": [],
        "outcomes": [],
        "priors": [],
        "returns": (tree.results[iteration] / search.unit).tolist(),
    }
    if state[TO_PLAY] == GAME_OVER:
        record["source"] = "terminal"
    elif plan.solver and tree.proven_at[leaf] < search.batch_of(iteration)[0] and leaf:
        record["source"] = "proof"
    elif isinstance(game, GivenTree):
        record["source"] = "given"
    elif record["source"] == "network":
        children = children_below(tree, leaf, nodes_by(tree, iteration))
        actions = tree.nodes["action"][children].tolist()
        record["priors"] = [
            {
                "action": action,
                "label": game.label(state, action),
                "prior": float(tree.priors[child]),
            }
            for action, child in sorted(zip(actions, children, strict=True))
        ]
    else:
        for index, (actions, end) in enumerate(rollouts_of(search, iteration, state)):
            returns = end[RETURNS : RETURNS + game.players].tolist()
            record["outcomes"].append([in_range(plan, value) / search.unit for value in returns])
            if index == 0:
                _add_rollout(record, search, state, actions)
    return record


def rollouts_of(search: Search, iteration: int, state: State) -> Iterator[tuple[list[int], State]]:
    """The actions and final state of each rollout that an iteration played from its leaf."""
    for index in range(search.plan.rollouts):
        current().check()
        yield search.game.rollout(state, _rollout_key(search.plan, iteration, index), search.rules)


@compiled
def _rollout_key(plan: Plan, iteration: int, index: int) -> int:
    return rollout_key(plan, iteration, index)


def _add_rollout(record: Simulation, search: Search, state: State, steps: list[int]) -> None:
    """A move takes in the outcomes that follow it."""
    game = search.game
    with borrowed(len(steps) * state.nbytes):
        states = game.states_along(state, steps)
        labels, players = game.labels(states[:-1], steps), states[:, TO_PLAY].tolist()
        settled = states if game.is_plain else states[states[:, TO_PLAY] != CHANCE]
        boards = np.ascontiguousarray(game.boards(settled))
    moves = record["moves"]
    for step, label, player in zip(steps, labels, players, strict=False):
        if player == CHANCE:
            record.setdefault("drawn", []).append(step)
            moves[-1]["outcome"] = f"{moves[-1].get('outcome', '')} {label}".lstrip()
        else:
            record["actions"].append(step)
            moves.append({"label": label, "player": player, "changes": []})
    if search.settings.rollout_policy == "decisive":
        mark_forced(moves, game, states, steps)
    if game.has_rewards:
        for move, rewards in zip(moves, game.rewards(settled[1:]).tolist(), strict=True):
            move["rewards"] = rewards
    found = np.empty((_list_changes(boards, boards[:0]), 3), np.int64)
    _list_changes(boards, found)
    for turn, cell, content in found.tolist():
        moves[turn]["changes"].append((cell, content))


@compiled
def _list_changes(boards: Ints, found: Ints) -> int:
    """Count the cells that differ from the board before, and note as many as `found` holds."""
    count = 0
    for turn in range(len(boards) - 1):
        for cell in range(boards.shape[1]):
            if boards[turn + 1, cell] != boards[turn, cell]:
                if count < len(found):
                    found[count, 0], found[count, 1] = turn, cell
                    found[count, 2] = boards[turn + 1, cell]
                count += 1
    return count


def updates(search: Search, iteration: int, path: list[int]) -> list[Update]:
    tree, plan = search.tree, search.plan
    search.seek(iteration)
    returns, records = tree.results[iteration].tolist(), list[Update]()
    rows = tree.nodes.take(path)
    columns = (rows[name].tolist() for name in ("player", "visits", "value_sum"))
    for node, mover, visits, value_sum in zip(path, *columns, strict=True):
        player = mover if plan.viewpoint == MOVER else plan.viewpoint
        proved = plan.solver and tree.proven_at[node] == iteration
        records.append(
            {
                "node": node,
                "player": player,
                "value": returns[player] / search.unit,
                "visits": visits,
                "value_sum": value_sum / search.unit,
                "proven": int(tree.proofs[node, player]) / search.unit if proved else None,
            }
        )
    if len(tree.rewards):
        for record, values in zip(records, _values(search, iteration, path), strict=True):
            node, player = record["node"], record["player"]
            is_paid = node != ROOT and tree.nodes[node]["kind"] != CHANCE_NODE
            reward = int(tree.rewards[node, player]) / search.unit if is_paid else 0.0
            record.update({"value": values[player], "reward": reward, "values": values})
    return records[::-1]


def _values(search: Search, iteration: int, path: list[int]) -> list[list[float]]:
    """[node of the path, player] the discounted return that each got."""
    values = np.empty((len(path), search.game.players), np.int64)
    _fill_values(search.tree, search.plan, iteration, values)
    return list((values / search.unit).tolist())


@compiled
def _fill_values(tree: Tree, plan: Plan, iteration: int, values: Ints) -> None:
    for player in range(values.shape[1]):
        node, value = tree.leaves[iteration], tree.results[iteration, player]
        for level in range(len(values) - 1, -1, -1):
            value = values[level, player] = return_into(tree, plan, node, player, value)
            node = tree.nodes[node].parent


def _batch(search: Search, iteration: int) -> Batch | None:
    tree, plan = search.tree, search.plan
    if plan.batch == 1:
        return None
    first, last = search.batch_of(iteration)
    descents: list[Descent] = [
        {
            "iteration": other,
            "path": path_to(tree, tree.leaves[other]),
            "returns": (tree.results[other] / search.unit).tolist(),
        }
        for other in range(first, last + 1)
    ]
    for descent in descents if len(tree.rewards) else ():
        descent["values"] = _values(search, descent["iteration"], descent["path"])
    return {
        "virtual_loss": plan.virtual_loss,
        "loss": plan.loss / search.unit,
        "descents": descents,
    }
