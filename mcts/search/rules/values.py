"""Backups that work a position's value out again from its moves, where the textbook adds to a sum.

    Q(s, a) = the mean of r + discount * V(s') over the outcomes seen so far, weighted by w(s')

    backup    V(s)                                                    w(s')
    mean      (its own first result + sum of n * Q) / (1 + sum of n)  the outcome's visits
    bellman   the best tried move's Q; its own result until then      the outcome's probability

`bellman` follows Keller and Helmert, "Trial-Based Heuristic Tree Search for Finite Horizon MDPs",
2013. In a tree `mean` gives the textbook's mean, so only a graph needs this rule for it.
V is stored when a backup passes through s, and Q is worked out whenever it is read.
"""

import math
from collections.abc import Callable
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from games.bits import prefetch
from games.compiling.block import FloatRows, Floats, Ids
from games.jit import compiled, helper, long_running
from games.protocol import Game, Ints, State
from mcts.search.backups import sums_by_player
from mcts.search.declaring import Control, Declaration, Preset
from mcts.search.paths import entered_by, last_crossing, position_of, visits_at
from mcts.search.plan import EXPLOIT, EXPLORE, Plan, Q, viewpoint_of
from mcts.search.rules.formula import Q_FIGURE, set_mean
from mcts.search.rules.graph import GraphSettings
from mcts.search.rules.questions import NodeValues
from mcts.search.rules.rave import RaveSettings
from mcts.search.rules.replayed import Replayed
from mcts.search.rules.rule import Rule
from mcts.search.rules.uct import bonus, weight_at
from mcts.search.scratch import Scratch
from mcts.search.tree import CHANCE_NODE, NO_NODE, ROOT, child_at, is_proven


class BackupSettings(GraphSettings, RaveSettings):
    """Its bases are the other rules' settings that this file reads."""

    backup: Annotated[Literal["mean", "bellman"], Control("backup")] = Field(
        default="mean", description="With bellman, a position is worth as much as its best move."
    )

    declares = Declaration(
        presets=[Preset("graph", "Graph + Bellman", {"graph": True, "backup": "bellman"})]
    )


def is_recomputed(settings: BackupSettings) -> bool:
    return settings.graph or settings.backup == "bellman"


class Values(Replayed):
    """Of two players whose returns are opposite, only the first has a column."""

    is_bellman: bool
    has_chance: bool
    both: float  # what those two players' values add up to
    visits: Ids  # [node] without virtual losses
    values: FloatRows  # [position, player] V
    firsts: FloatRows  # [position, player]
    is_root_evaluated: int

    columns = "visits", "values", "firsts"
    position_columns = "values", "firsts"
    lasting_columns = ("firsts",)
    techniques = ("other_values",)

    @staticmethod
    def applies(settings: BackupSettings, game: Game, plan: Plan) -> bool:
        return is_recomputed(settings) and not UctOfValues.applies(settings, game, plan)

    def set_up(self, settings: BackupSettings) -> None:
        plan, shape = self.plan, (1, self.game.players if len(self.tree.sums) else 1)
        self.is_bellman, self.has_chance = settings.backup == "bellman", self.game.has_chance
        if self.is_bellman and self.has_chance:
            self.tree.add_columns("chances")
        self.both, plan.own_value = (plan.loss + plan.win) / plan.unit, np.zeros(1)
        self.visits, self.values, self.firsts = (
            np.zeros(1, np.int32),
            np.zeros(shape),
            np.zeros(shape),
        )

    def begin(self, state: State, reserve: Callable[[int], None]) -> None:
        """In a given tree, a typed node's mean, without its reward, stands for its own result."""
        tree, count = self.tree, self.tree.node_count
        visits = self.visits[:count] = tree.nodes["visits"][:count]
        if visits.any():
            sums = sums_by_player(tree, self.plan, np.arange(count))[:, : self.values.shape[1]]
            means = sums / visits.clip(1)[:, None]
            if len(tree.rewards):
                paid = np.flatnonzero(tree.nodes["kind"][:count] != CHANCE_NODE)[1:]
                means[paid] -= tree.rewards[paid, : means.shape[1]]
                means[paid] /= self.plan.discount or math.inf
            self.firsts[:count] = means / self.plan.unit
            _recompute_all(self)
            self.start_over()

    def start_over(self) -> None:
        super().start_over()
        if self.tree.computed == 0:
            self.is_root_evaluated = self.visits[ROOT] > 0

    def catch_up(self, start: State, played: int) -> None:
        self.go_to(start, self.tree.now)

    def go_to(self, start: State, iteration: int) -> None:
        """It reads only the journal and the tree's shape, so the tree may stand anywhere."""
        super().catch_up(start, iteration * self.plan.rollouts)

    def replay(self, scratch: Scratch, target: int) -> None:
        _replay(self, target)

    def values_of(self, start: State, nodes: list[int]) -> NodeValues:
        self.go_to(start, self.tree.now)
        count = len(nodes)
        tables = np.full((3, count, self.game.players), np.nan)
        own, weights, best = np.full(count, np.nan), np.zeros(count), np.full(count, NO_NODE)
        found = NodeValues(tables[0], tables[1], tables[2], own, weights, best)
        _read(self, np.asarray(nodes, np.int64), *found)
        return found

    def values_during(self, start: State, nodes: Ints, iterations: range) -> FloatRows:
        self.go_to(start, max(iterations.start - 1, 0))
        values = np.full((len(iterations), len(nodes)), np.nan)
        _replay_noting(self, nodes, iterations.start, values)
        return values

    def set_q(self, node: int, count: int) -> None:
        tree, plan = self.tree, self.plan
        player = chooser_at(self, node)
        plan.own_value[0] = stored(self, node, player) if self.visits[node] else self.both / 2
        for index in range(count):
            child = child_at(tree, node, index)
            set_mean(plan, index, q_with_virtual_loss(self, child, player))

    def on_backup(self, iteration: int) -> None:
        if self.done == (iteration - 1) * self.plan.rollouts:
            back_up(self, iteration)


class UctOfValues(Values):
    """Plain UCT over the values in one pass, which is far quicker than by way of a `Formula`."""

    set_q = Rule.set_q  # that is, none
    declared_figures = (Q_FIGURE,)

    @staticmethod
    def applies(settings: BackupSettings, game: Game, plan: Plan) -> bool:
        return is_recomputed(settings) and settings.selection == "uct" and not settings.rave

    def figures(self, children: Ids) -> dict[str, list[Any]]:
        return {"q": self.plan.sheet[Q, : len(children)].tolist()}

    def score(self, node: int, count: int) -> None:
        tree, plan, sheet, player = self.tree, self.plan, self.plan.sheet, chooser_at(self, node)
        weight, first = weight_at(plan, visits_at(tree, node)), tree.nodes[node].links
        for index in range(count):
            child = tree.links[first + index]
            prefetch(tree.links, tree.nodes[position_of(tree, child)].links)
            sheet[Q, index] = sheet[EXPLOIT, index] = q_with_virtual_loss(self, child, player)
            sheet[EXPLORE, index] = bonus(plan, weight, tree.nodes[child].visits)


@helper
def q_with_virtual_loss(rule: Values, node: int, player: int) -> float:
    """Without any visits, a draw's value."""
    visits, total = rule.visits[node], rule.tree.nodes[node].visits
    value = q_of(rule, node, player) if visits else rule.both / 2
    if total == visits:
        return value
    return float((visits * value + (total - visits) * rule.plan.loss / rule.plan.unit) / total)


@helper
def back_up(rule: Values, iteration: int) -> None:
    """Recompute each position of the iteration's path, from its leaf up."""
    tree = rule.tree
    position, place = tree.leaves[iteration], last_crossing(tree, iteration)
    if rule.visits[position] == 0:
        rule.is_root_evaluated |= position == ROOT
        for player in range(len(rule.firsts[position])):
            rule.firsts[position, player] = tree.results[iteration, player] / rule.plan.unit
    while position != NO_NODE:
        recompute(rule, position, iteration)
        node, place = entered_by(tree, position, place)
        rule.visits[node] += 1
        position = tree.nodes[node].parent
    rule.done = iteration * rule.plan.rollouts


@helper
def recompute(rule: Values, position: int, now: int) -> None:
    tree, values = rule.tree, rule.values[position]
    is_chance = tree.nodes[position].kind == CHANCE_NODE
    best = best_move(rule, position) if rule.is_bellman and not is_chance else NO_NODE
    for player in range(len(values)):
        if is_proven(tree, position, now):
            values[player] = tree.proofs[position, player] / rule.plan.unit
        elif is_chance:
            values[player] = mean_of_outcomes(rule, position, player)
        elif best != NO_NODE:
            values[player] = q_of(rule, best, player)
        else:
            values[player] = mean_of_moves(rule, position, player)


@helper
def best_move(rule: Values, position: int) -> int:
    """Among the tried ones, for the player who chooses. Of equals, the oldest."""
    tree, best, best_value = rule.tree, NO_NODE, -math.inf
    player = chooser_at(rule, position) if tree.nodes[position].children else 0
    for index in range(tree.nodes[position].children):
        child = child_at(tree, position, index)
        value = q_of(rule, child, player) if rule.visits[child] else -math.inf
        if value > best_value:
            best, best_value = child, value
    return best


@helper
def mean_of_moves(rule: Values, position: int, player: int) -> float:
    """With no move tried, this is the position's own result."""
    tree, count = rule.tree, int(position != ROOT or rule.is_root_evaluated == 1)
    total = count * rule.firsts[position, player]
    for index in range(tree.nodes[position].children):
        child = child_at(tree, position, index)
        visits = rule.visits[child]
        if visits:
            total, count = total + visits * q_of(rule, child, player), count + visits
    return float(total / count)


@helper
def mean_of_outcomes(rule: Values, node: int, player: int) -> float:
    """A given tree's chance node may have a mean, and no outcome yet."""
    tree, total, weights = rule.tree, 0.0, 0.0
    for index in range(tree.nodes[node].children):
        child = child_at(tree, node, index)
        weight = weight_of(rule, child)
        total, weights = total + weight * with_reward(rule, child, player), weights + weight
    return total / weights if weights else seen_by(rule, rule.firsts[node], player)


@helper
def weight_of(rule: Values, node: int) -> float:
    chance = rule.tree.chances[node] if len(rule.tree.chances) and rule.visits[node] else 0.0
    return float(chance if chance else rule.visits[node])


@helper
def q_of(rule: Values, node: int, player: int) -> float:
    if rule.has_chance and rule.tree.nodes[node].kind == CHANCE_NODE:
        return mean_of_outcomes(rule, node, player)
    return with_reward(rule, node, player)


@helper
def own_value(rule: Values, node: int) -> float:
    """Of a visited node, from the viewpoint that its sum has."""
    return q_of(rule, node, viewpoint_of(rule.plan, rule.tree.nodes[node].player))


@helper
def with_reward(rule: Values, node: int, player: int) -> float:
    """r + discount * V. The root and a chance node have no reward of their own."""
    tree, plan = rule.tree, rule.plan
    value = stored(rule, position_of(tree, node), player)
    if len(tree.rewards) == 0 or node == ROOT or tree.nodes[node].kind == CHANCE_NODE:
        return value
    return float(tree.rewards[node, player] / plan.unit + plan.discount * value)


@helper
def stored(rule: Values, position: int, player: int) -> float:
    return seen_by(rule, rule.values[position], player)


@helper
def seen_by(rule: Values, row: Floats, player: int) -> float:
    return float(row[player] if player < len(row) else rule.both - row[0])


@helper
def chooser_at(rule: Values, position: int) -> int:
    return viewpoint_of(rule.plan, rule.tree.nodes[child_at(rule.tree, position, 0)].player)


@long_running
def _replay(rule: Values, target: int) -> None:
    for iteration in range(rule.done // rule.plan.rollouts + 1, target // rule.plan.rollouts + 1):
        back_up(rule, iteration)
    rule.done = target


@long_running
def _replay_noting(rule: Values, nodes: Ints, first: int, values: FloatRows) -> None:
    """`values` has a row for each iteration from `first`, and a column for each of the nodes."""
    for iteration in range(first, first + len(values)):
        if iteration:
            back_up(rule, iteration)
        for index in range(len(nodes)):
            if rule.visits[nodes[index]]:
                values[iteration - first, index] = own_value(rule, nodes[index])


@long_running
def _recompute_all(rule: Values) -> None:
    rule.is_root_evaluated = 1
    for node in range(rule.tree.node_count - 1, -1, -1):
        recompute(rule, node, 0)


@compiled
def _read(
    rule: Values,
    nodes: Ints,
    values: FloatRows,
    position_values: FloatRows,
    firsts: FloatRows,
    own: Floats,
    weights: Floats,
    best: Ints,
) -> None:
    for row in range(len(nodes)):
        node, position = nodes[row], position_of(rule.tree, nodes[row])
        is_choice = rule.tree.nodes[position].kind != CHANCE_NODE
        if rule.visits[node] == 0:
            continue
        own[row], weights[row] = own_value(rule, node), weight_of(rule, node)
        if rule.is_bellman and is_choice:
            best[row] = best_move(rule, position)
        for player in range(values.shape[1]):
            values[row, player] = q_of(rule, node, player)
            value = stored(rule, position, player)
            position_values[row, player] = value if is_choice else values[row, player]
            if is_choice and (position != ROOT or rule.is_root_evaluated):
                firsts[row, player] = seen_by(rule, rule.firsts[position], player)
