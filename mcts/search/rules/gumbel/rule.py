"""Gumbel search's choices. A move that has no visits is given a value all the same:

    completed Q  a move's mean, or for an unvisited one a mix of the position's own value and the
                 means of the visited moves, weighted by their priors
    sigma        that Q, rescaled to run from 0 to 1 among the position's moves, times
                 (c_visit + the most visits of a move) * c_scale

At the root a move scores sigma + g + ln(P). Below it, the improved policy is P * exp(sigma), scaled
to add up to 1, and a move scores that less its share of the visits.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from games.compiling.block import FloatRows, Floats, Ids
from games.jit import helper
from games.protocol import Game, Ints, State
from games.stream import uniform
from mcts.search.backups import sum_from
from mcts.search.expressions import NUMBER, Expression
from mcts.search.plan import EXPLOIT, EXPLORE, NOISE_STREAM, Plan, mean_of, own_stream, viewpoint_of
from mcts.search.rewind import seek
from mcts.search.rules.gumbel.halving import Contender, GumbelReport, account, sweeps
from mcts.search.rules.gumbel.settings import NOISE, ROOT_SCORE, SIGMA, GumbelSettings
from mcts.search.rules.priors import prior_of
from mcts.search.rules.questions import Explanation, Figure
from mcts.search.rules.rule import Rule
from mcts.search.scoring import score_table
from mcts.search.tree import ROOT, child_at, children_below
from mcts_messages import Message, joined

LEAST_PRIOR = 1e-38  # stands in for 0, which has no logarithm
LEAST_SPREAD = 1e-8  # values that lie closer together are not stretched any further
PRIORS, COMPLETED_Q, SIGMAS, POLICY = range(4)  # the rows of `Gumbel.worked`
IMPROVED = Expression("π′")


class Gumbel(Rule):
    c_visit: float
    c_scale: float
    noise: Floats  # [action]
    kept: Ids  # [action] the visits that a root move began with, which the halving does not count
    sweep_of: Ids  # [iterations of the budget that are spent] the sweep that comes next
    # These describe the node that was scored last.
    worked: FloatRows  # [figure, child]
    weight: float  # the highest sigma

    declared_figures = (
        Figure("completed_q", "value", "Q"),
        Figure("sigma", "number", SIGMA.op, symbol=SIGMA.op),
        Figure("gumbel_noise", "number", Message("gumbel.noise"), symbol=NOISE.op),
        Figure("improved_share", "share", IMPROVED.op, symbol=IMPROVED.op),
    )
    RootReport = GumbelReport
    techniques = ("other_values",)

    @staticmethod
    def applies(settings: GumbelSettings, game: Game, plan: Plan) -> bool:
        return settings.gumbel is not None

    def set_up(self, settings: GumbelSettings) -> None:
        assert settings.gumbel
        self._settings = settings.gumbel
        self.c_visit, self.c_scale = settings.gumbel.c_visit, settings.gumbel.c_scale
        self.noise = np.zeros(self.game.action_limit)
        self.kept = np.zeros(self.game.action_limit, np.int32)
        self.worked = np.zeros((POLICY + 1, self.plan.sheet.shape[1]))

    def begin(self, state: State, reserve: Callable[[int], None]) -> None:
        settings, legal = self._settings, self.game.legal_actions(state)
        key = own_stream(self.plan, NOISE_STREAM)
        for action in legal if settings.scale else ():
            self.noise[action] = -settings.scale * math.log(-math.log(uniform(key, action)))
        self._sweeps = sweeps(max(1, min(settings.considered, len(legal))), settings.budget)
        numbers = np.arange(len(self._sweeps), dtype=np.int32)
        self.sweep_of = numbers.repeat(np.array(self._sweeps, np.intp))
        self.start_over()

    def start_over(self) -> None:
        """A kept subtree or a given tree may have its root's moves from the start."""
        if self.tree.computed == 0:
            moves = self.tree.nodes[self._root_moves()]
            self.kept[moves["action"]] = moves["visits"]
            self._before_budget = 0 if len(moves) else 1  # the iteration that evaluates the root

    def score(self, node: int, count: int) -> None:
        tree, sheet, worked = self.tree, self.plan.sheet, self.worked
        visits = complete_q(self, node, count)
        improve_policy(self, count)
        for index in range(count):
            row = tree.nodes[child_at(tree, node, index)]
            if node == ROOT:
                sheet[EXPLOIT, index] = worked[SIGMAS, index]
                sheet[EXPLORE, index] = self.noise[row.action] + math.log(worked[PRIORS, index])
            else:
                sheet[EXPLOIT, index] = worked[POLICY, index]
                sheet[EXPLORE, index] = -row.visits / (1 + visits)

    def choose_at_root(self, count: int) -> int:
        """The best of the moves that the sweep in hand has yet to visit."""
        tree, sheet, spent = self.tree, self.plan.sheet, 0
        for index in range(count):
            spent += own_visits(self, child_at(tree, ROOT, index))
        sweep = self.sweep_of[min(spent, len(self.sweep_of) - 1)]
        best, best_score = child_at(tree, ROOT, 0), -math.inf
        for index in range(count):
            child = child_at(tree, ROOT, index)
            score = sheet[EXPLOIT, index] + sheet[EXPLORE, index]
            if own_visits(self, child) == sweep and score > best_score:
                best, best_score = child, score
        return best

    def last_iteration(self) -> int:
        return self._before_budget + self._settings.budget

    def standings(self, children: Ids | Ints) -> Floats:
        """The survivor has the best score of the moves with the most visits."""
        keys = {move["action"]: (move["visits"], move["score"]) for move in self._contenders()}
        places = {key: place for place, key in enumerate(sorted(set(keys.values())))}
        actions = self.tree.nodes["action"][children].tolist()
        return np.array([places[keys[action]] for action in actions], float)

    def standing_reason(self, label: str) -> str:
        visits = [move["visits"] for move in self._contenders()]
        rivals, left = visits.count(max(visits)) - 1, self.last_iteration() - self.tree.now
        if left:
            return Message("gumbel.leads", move=label, left=left)
        if rivals:
            return Message("gumbel.survives", move=label, finalists=rivals + 1)
        return Message("gumbel.survives_alone", move=label)

    def root_report(self, children: Ints) -> GumbelReport:
        now = self.tree.now

        def after(spent: int) -> list[Contender]:
            seek(self.tree, self.plan, self._before_budget + spent)
            return self._contenders()

        halving = account(self._sweeps, now - self._before_budget, after)
        seek(self.tree, self.plan, now)
        scored = self._score_root()
        policy = dict(zip(scored.tolist(), self.worked[POLICY].tolist(), strict=False))
        return {"improved_policy": [policy[each] for each in children.tolist()], "halving": halving}

    def figures(self, children: Ids) -> dict[str, list[Any]]:
        rows, worked = self.tree.nodes[children], self.worked[:, : len(children)]
        figures = {"completed_q": worked[COMPLETED_Q].tolist(), "sigma": worked[SIGMAS].tolist()}
        if rows["parent"][0] == ROOT:
            figures["gumbel_noise"] = self.noise[rows["action"]].tolist()
        else:
            figures["improved_share"] = worked[POLICY].tolist()
        return figures

    def explain_choice(self, node: int, children: Ids, chosen: int) -> Explanation:
        visits = self.tree.nodes["visits"][children]
        note: str = Message(
            "gumbel.sigma",
            weight=f"{self.weight:.4g}",
            c_visit=f"{self.c_visit:g}",
            most=int(visits.max()),
            c_scale=f"{self.c_scale:g}",
        )
        if node != ROOT:
            note = joined("join.sentences", [Message("gumbel.improved_policy"), note])
            formula = _score_below(int(self.tree.nodes[node]["visits"]), int(visits.sum()))
            return Explanation(formula, note, Message("gumbel.lags_most"), [False] * len(children))
        counts = visits - self.kept[self.tree.nodes["action"][children]]
        sweep = int(counts[children == chosen][0])
        waiting = int((counts == sweep).sum())
        key = "gumbel.next_in_turn" if sweep else "gumbel.next_drawn"
        reason = Message(key, waiting=waiting) if waiting > 1 else Message("gumbel.last_in_turn")
        return Explanation(ROOT_SCORE, note, reason, (counts != sweep).tolist())

    def _root_moves(self) -> Ids:
        return children_below(self.tree, ROOT, self.tree.node_count)

    def _score_root(self) -> Ids:
        """Fill the sheet and `worked` as the tree stands, and return the children in that order."""
        children = self._root_moves()
        score_table(self.tree, self.plan, ROOT, len(children), self.tree.now + 1)
        return children

    def _contenders(self) -> list[Contender]:
        rows = self.tree.nodes[self._score_root()]
        scores = self.plan.sheet[EXPLOIT] + self.plan.sheet[EXPLORE]
        moves: list[Contender] = [
            {
                "action": action,
                "visits": visits - int(self.kept[action]),
                "prior": float(self.worked[PRIORS, index]),
                "noise": float(self.noise[action]),
                "completed_q": float(self.worked[COMPLETED_Q, index]),
                "sigma": float(self.worked[SIGMAS, index]),
                "score": float(scores[index]),
                "fate": None,
            }
            for index, (action, visits) in enumerate(rows[["action", "visits"]].tolist())
        ]
        return sorted(moves, key=lambda move: (-move["score"], move["action"]))


def _score_below(own: int, of_children: int) -> Expression:
    """A node's visits are one more than its children's, unless a given tree says otherwise."""
    whole = Expression("N") if own == 1 + of_children else Expression(NUMBER, value=1 + of_children)
    return Expression("-", (IMPROVED, Expression("/", (Expression("n"), whole))))


@helper
def own_visits(rule: Gumbel, root_move: int) -> int:
    row = rule.tree.nodes[root_move]
    return int(row.visits - rule.kept[row.action])


@helper
def complete_q(rule: Gumbel, node: int, count: int) -> int:
    """Fill `PRIORS` and `COMPLETED_Q`, set `weight`, and count the children's visits."""
    tree, plan, worked = rule.tree, rule.plan, rule.worked
    visits = most = value_sum = 0
    tried_priors = weighted_means = 0.0
    for index in range(count):
        child = child_at(tree, node, index)
        row, prior = tree.nodes[child], max(prior_of(tree, plan, node, child), LEAST_PRIOR)
        mean = mean_of(plan, row.value_sum, row.visits)
        worked[PRIORS, index], worked[COMPLETED_Q, index] = prior, mean
        if row.visits:
            visits, most = visits + row.visits, max(most, row.visits)
            value_sum += row.value_sum
            tried_priors, weighted_means = tried_priors + prior, weighted_means + prior * mean
    tried_mean = weighted_means / tried_priors if visits else 0.0
    mixed = mixed_value(rule, node, visits, value_sum, tried_mean)
    for index in range(count):
        if tree.nodes[child_at(tree, node, index)].visits == 0:
            worked[COMPLETED_Q, index] = mixed
    rule.weight = (rule.c_visit + most) * rule.c_scale
    return visits


@helper
def mixed_value(rule: Gumbel, node: int, visits: int, value_sum: int, tried_mean: float) -> float:
    """The position's own value, with `tried_mean` counted once for each of its children's `visits`.

    That own value is what its sum holds beyond their `value_sum`, so it rewinds with the tree.
    """
    tree, plan = rule.tree, rule.plan
    own_visits = tree.nodes[node].visits - visits
    is_forgotten = node != ROOT and plan.discount == 0
    if own_visits <= 0 or is_forgotten:
        return tried_mean if visits else mean_of(plan, 0, 0)
    chooser = viewpoint_of(plan, tree.nodes[child_at(tree, node, 0)].player)
    own_sum = (sum_from(tree, plan, node, chooser) - value_sum) / plan.unit
    return float((own_sum + visits * tried_mean) / (own_visits + visits))


@helper
def improve_policy(rule: Gumbel, count: int) -> None:
    """Fill `SIGMAS` and `POLICY`."""
    worked, lowest, highest = rule.worked, math.inf, -math.inf
    for index in range(count):
        lowest = min(lowest, worked[COMPLETED_Q, index])
        highest = max(highest, worked[COMPLETED_Q, index])
    spread, top_logit, total = max(highest - lowest, LEAST_SPREAD), -math.inf, 0.0
    for index in range(count):
        worked[SIGMAS, index] = rule.weight * (worked[COMPLETED_Q, index] - lowest) / spread
        worked[POLICY, index] = math.log(worked[PRIORS, index]) + worked[SIGMAS, index]
        top_logit = max(top_logit, worked[POLICY, index])
    for index in range(count):
        worked[POLICY, index] = math.exp(worked[POLICY, index] - top_logit)
        total += worked[POLICY, index]
    for index in range(count):
        worked[POLICY, index] /= total
