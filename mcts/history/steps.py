"""Step records: what one iteration saw and did, derived from the journal.

The scores come from the function that selection itself calls, on the tree as it then stood.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import Literal, NotRequired

import numpy as np
from numpy.typing import NDArray
from typing_extensions import TypedDict

from games.jit import compiled
from games.protocol import GAME_OVER, RETURNS, TO_PLAY, Ints, State
from mcts.analysis.nodes import Move
from mcts.rationing.allowance import current
from mcts.rationing.memory import borrowed
from mcts.search.formulas import prior_of, score_terms
from mcts.search.loop import add_virtual_loss
from mcts.search.phases import in_range, rollout_key
from mcts.search.search import Search
from mcts.search.settings import MOVER, Plan
from mcts.search.tree import Tree, children_below, nodes_by, path_to


class Candidate(Move):
    """A child as selection saw it. `visits` and `mean` include any virtual loss."""

    node: int
    visits: int
    virtual_visits: int
    mean: float | None
    prior: float | None
    proven: bool
    exploit: float
    explore: float | None
    score: float | None


class Choice(TypedDict):
    node: int
    player: int
    visits: int
    chosen: int
    candidates: list[Candidate]


class Selection(TypedDict):
    path: list[int]
    choices: list[Choice]


class Expansion(TypedDict):
    """`untried` lists the parent's legal moves that still have no child."""

    parent: int
    added: list[int]
    untried: list[Move]


class RolloutMove(TypedDict):
    """`changes` holds [cell, new content] for each cell of the board that the move changed."""

    label: str
    player: int
    changes: list[tuple[int, int]]


class Prior(Move):
    prior: float


class Simulation(TypedDict):
    """`actions` and `moves` are the first rollout's; `outcomes` has every rollout's returns.

    `returns` is what was backed up: their mean, in the search's value range. `priors` is a
    network's policy for the leaf.
    """

    start: int
    source: Literal["rollout", "network", "terminal", "proof", "trace"]
    actions: list[int]
    moves: list[RolloutMove]
    outcomes: list[list[float]]
    priors: list[Prior]
    returns: list[float]


class Update(TypedDict):
    """`player` is whose return `value` is. `proven` is set if this update proved the node.

    In a trace, `reported` is the program's own visits and value sum.
    """

    node: int
    player: int
    value: float
    visits: int
    value_sum: float
    proven: float | None
    reported: NotRequired[tuple[float, float]]


class Backpropagation(TypedDict):
    updates: list[Update]


class Descent(TypedDict):
    iteration: int
    path: list[int]
    returns: list[float]


class Batch(TypedDict):
    """Each open descent counts as `virtual_loss` visits worth `loss` along its path."""

    virtual_loss: int
    loss: float
    descents: list[Descent]


class StepRecord(TypedDict):
    iteration: int
    selection: Selection
    expansion: Expansion | None
    simulation: Simulation
    backpropagation: Backpropagation
    batch: Batch | None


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
    search.seek(first - 1)
    table = np.zeros((len(children) + 1, 5))
    _score(search.tree, search.plan, node, children, first, iteration, table)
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
        table[row, 3], table[row, 4] = score_terms(tree, plan, node, child, first - 1)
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
        choices.append(
            {
                "node": node,
                "player": int(state[TO_PLAY]),
                "visits": int(own[0]),
                "chosen": int(tree.nodes[chosen]["action"]),
                "candidates": sorted(candidates, key=lambda candidate: candidate["action"]),
            }
        )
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
                record["actions"], record["moves"] = actions, _moves(search, state, actions)
    return record


def rollouts_of(search: Search, iteration: int, state: State) -> Iterator[tuple[list[int], State]]:
    """The actions and final state of each rollout that an iteration played from its leaf."""
    for index in range(search.plan.rollouts):
        current().check()
        yield search.game.rollout(state, _rollout_key(search.plan, iteration, index))


@compiled
def _rollout_key(plan: Plan, iteration: int, index: int) -> int:
    return rollout_key(plan, iteration, index)


def _moves(search: Search, state: State, actions: list[int]) -> list[RolloutMove]:
    with borrowed(len(actions) * state.nbytes):
        states = search.game.states_along(state, actions)
        boards = np.ascontiguousarray(search.game.boards(states))
        labels, players = search.game.labels(states[:-1], actions), states[:-1, TO_PLAY].tolist()
    found = np.empty((_list_changes(boards, boards[:0]), 3), np.int64)
    _list_changes(boards, found)
    moves: list[RolloutMove] = [
        {"label": label, "player": player, "changes": []}
        for label, player in zip(labels, players, strict=True)
    ]
    for turn, cell, content in found.tolist():
        moves[turn]["changes"].append((cell, content))
    return moves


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
    return records[::-1]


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
    return {
        "virtual_loss": plan.virtual_loss,
        "loss": plan.loss / search.unit,
        "descents": descents,
    }
