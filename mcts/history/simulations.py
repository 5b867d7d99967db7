"""The third phase of a step record. The journal lacks rollouts, so they are played again."""

from collections.abc import Iterator

import numpy as np

from games.compiling.block import IntRows
from games.given.game import GivenTree
from games.jit import compiled
from games.protocol import CHANCE, GAME_OVER, TO_PLAY, State
from mcts.history.step_records import Prior, Simulation
from mcts.rationing.allowance import current
from mcts.rationing.memory import borrowed
from mcts.search.plan import Plan, in_range
from mcts.search.scratch import LENGTH, OUTCOME, Scratch
from mcts.search.search import Search
from mcts.search.sources.estimates import LEAD, OWNERSHIP, Estimates
from mcts.search.sources.rollouts import average, play_rollout
from mcts.search.tree import children_below, is_known, nodes_by


def simulation(search: Search, iteration: int, start: int, state: State) -> Simulation:
    game, tree, plan = search.game, search.tree, search.plan
    leaf = int(tree.leaves[iteration])  # in a graph, it holds the children of `start`'s position
    record: Simulation = {
        "start": start,
        "source": search.settings.evaluator,
        "actions": [],
        "moves": [],
        "outcomes": [],
        "priors": [],
        "returns": (tree.results[iteration] / search.unit).tolist(),
    }
    if state[TO_PLAY] == GAME_OVER:
        record["source"] = "terminal"
    elif tree.has_proofs and is_known(tree, leaf, search.batch_of(iteration)[0] - 1):
        record["source"] = "proof"
    elif game.is_costly:
        search.seek(iteration)
        visits = int(tree.nodes["visits"][leaf])
        record["source"], record["is_end"] = "score", search.has_met_end(leaf, visits, state)
    elif record["source"] == "network":
        record["priors"] = _priors(search, iteration, state)
        if (estimates := search.rule(Estimates)) and (row := estimates.rows[leaf]):
            lead = float(estimates.table[row, LEAD])
            record["score_lead"] = -lead if state[TO_PLAY] else lead
            record["ownership"] = estimates.table[row, OWNERSHIP].tolist()
    else:
        outcomes = list[list[int]]()
        for scratch in rollouts_of(search, iteration, state):
            if not outcomes:
                _add_rollout(record, search, state, scratch)
            outcomes.append(scratch.outcomes[0, OUTCOME:].tolist())
        if isinstance(game, GivenTree):
            _add_given(record, search, game, iteration, state)
            # A result that was chosen by hand took the place of all those listed.
            if len(outcomes) == 1 or not are_journalled(search, iteration, outcomes):
                return record
        record["outcomes"] = [[in_range(plan, x) / search.unit for x in row] for row in outcomes]
    return record


def _priors(search: Search, iteration: int, state: State) -> list[Prior]:
    tree = search.tree
    children = children_below(tree, int(tree.leaves[iteration]), nodes_by(tree, iteration))
    actions = tree.nodes["action"][children].tolist()
    return [
        {"action": action, "label": search.game.label(state, action), "prior": prior}
        for action, prior in sorted(zip(actions, tree.priors[children].tolist(), strict=True))
    ]


def _add_given(
    record: Simulation, search: Search, game: GivenTree, iteration: int, state: State
) -> None:
    record["source"], number = "given", game.typed_node(state)
    if number is not None and "prior" in game.words:
        record["priors"] = _priors(search, iteration, state)
    if number is not None and (value := game.nodes[number].result) is not None:
        typed = in_range(search.plan, round(value * search.unit))
        record["is_typed"] = bool(search.tree.results[iteration, 0] == typed)


def rollouts_of(search: Search, iteration: int, state: State) -> Iterator[Scratch]:
    """Play each rollout that an iteration played from its leaf, into slot 0."""
    scratch = Scratch(search.game, search.plan, state, 0)
    for index in range(search.plan.rollouts):
        current().check()
        _play(search.plan, scratch, iteration, index)
        search.game.raise_failure()
        yield scratch


def are_journalled(search: Search, iteration: int, outcomes: list[list[int]]) -> bool:
    """Whether these rollouts' returns average to the iteration's result."""
    means = [average(search.plan, sum(column)) for column in zip(*outcomes, strict=True)]
    return bool(means == search.tree.results[iteration].tolist())


@compiled
def _play(plan: Plan, scratch: Scratch, iteration: int, index: int) -> None:
    play_rollout(plan, scratch, scratch.start, iteration, index, 0)


def _add_rollout(record: Simulation, search: Search, state: State, scratch: Scratch) -> None:
    """A move takes in the outcomes that follow it."""
    game, steps = search.game, scratch.moves[0, : scratch.outcomes[0, LENGTH]].tolist()
    with borrowed(len(steps) * state.nbytes):
        states = game.states_along(state, steps)
        labels, players = game.labels(states[:-1], steps), states[:, TO_PLAY].tolist()
        settled = states if game.is_plain else states[states[:, TO_PLAY] != CHANCE]
        boards = np.ascontiguousarray(game.boards(settled))
    if players[-1] != GAME_OVER and search.settings.rollout_depth is not None:
        scaled = (in_range(search.plan, round(x * search.unit)) for x in game.judged(states[-1]))
        record["is_cut"], record["estimate"] = True, [each / search.unit for each in scaled]
    moves = record["moves"]
    for step, label, player in zip(steps, labels, players, strict=False):
        if player == CHANCE:
            record.setdefault("drawn", []).append(step)
            moves[-1]["outcome"] = f"{moves[-1].get('outcome', '')} {label}".lstrip()
        else:
            record["actions"].append(step)
            moves.append({"label": label, "player": player, "changes": []})
    if reasons := search.ask(lambda rule: rule.forced_moves(scratch, states, steps)):
        for move, reason in zip(moves, reasons, strict=True):
            if reason:
                move["forced"] = reason
    if game.has_rewards:
        for move, rewards in zip(moves, game.rewards(settled[1:]).tolist(), strict=True):
            move["rewards"] = rewards
    found = np.empty((_list_changes(boards, boards[:0]), 3), np.int64)
    _list_changes(boards, found)
    for turn, cell, content in found.tolist():
        moves[turn]["changes"].append((cell, content))


@compiled
def _list_changes(boards: IntRows, found: IntRows) -> int:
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
