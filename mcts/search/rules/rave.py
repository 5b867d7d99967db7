"""RAVE: a move also counts the rollouts in which its player made it later ("all moves as first").

Gelly and Silver, "Monte-Carlo tree search and rapid action value estimation in computer Go", 2011.
"""

import math
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from games.bits import call
from games.compiling.block import Ids, IntRows
from games.jit import helper, long_running
from games.protocol import TO_PLAY, Game, Ints, State, Strict, copy_words, set_trial
from mcts.search.declaring import Control, Declaration, Preset
from mcts.search.loop_settings import LoopSettings
from mcts.search.paths import entered_by, last_crossing, visits_at
from mcts.search.plan import Plan, Q, batch_start, in_range, viewpoint_of
from mcts.search.refusals import Refusal
from mcts.search.rules.formula import set_mean
from mcts.search.rules.questions import Figure
from mcts.search.rules.replayed import Replayed
from mcts.search.rules.returns import return_into
from mcts.search.scratch import LENGTH, NO_SLOT, OUTCOME, Scratch, state_of, walk_to_leaf
from mcts.search.sources.rollouts import play_rollout
from mcts.search.tree import CHANCE_NODE, NO_NODE, ROOT, child_at, is_known
from mcts_messages import Message

VISITS, VALUE_SUM = range(2)


class RaveBlend(Strict):
    """Q becomes (1 - beta) * Q + beta * the all-moves-as-first mean; beta = sqrt(k / (3N + k))."""

    k: float = Field(default=1000, gt=0, le=1e9, description="The N at which both weigh the same.")


class RaveSettings(LoopSettings):
    rave: Annotated[RaveBlend | None, Control("select")] = None

    declares = Declaration(
        refusals=[
            Refusal("rave", [None], {"evaluator": "network"}, Message("settings.rave_network")),
            Refusal("rave", [None], {"has_rollouts": False}, Message("settings.rave_given")),
            Refusal("rave", [None], {"is_costly": True}, Message("settings.costly")),
        ],
        presets=[Preset("rave", "RAVE", {"selection": "puct", "c": 0.5, "rave": {"k": 20000}})],
    )


class Rave(Replayed):
    k: float
    takes_turns: bool  # so a rollout's movers are known without playing it again
    amaf: IntRows  # [node] `VISITS` and `VALUE_SUM` of the rollouts that count for it
    marks: IntRows  # [player, action] equal to `mark` for the moves of the rollout in hand
    mark: int
    returns: Ints  # [player] that rollout's, from the node in hand on
    beta: float  # at the node that was scored last

    columns = ("amaf",)
    can_take_back = True
    declared_figures = (
        Figure("amaf_mean", "value", "AMAF"),
        Figure("amaf_visits", "count", Message("figures.amaf_visits")),
        Figure("beta", "number", "β"),
    )
    techniques = ("other_values",)

    @staticmethod
    def applies(settings: RaveSettings, game: Game, plan: Plan) -> bool:
        return settings.rave is not None

    def set_up(self, settings: RaveSettings) -> None:
        game, self.k = self.game, settings.rave.k if settings.rave else 0
        self.takes_turns = game.takes_turns and not game.has_chance
        self.amaf, self.returns = np.zeros((1, 2), np.int64), np.zeros(game.players, np.int64)
        self.marks = np.zeros((game.players, game.action_limit), np.int64)

    def replay(self, scratch: Scratch, target: int) -> None:
        _replay(self, scratch, target)

    def figures(self, children: Ids) -> dict[str, list[Any]]:
        rows, unit = self.amaf[children].tolist(), self.game.unit
        return {
            "amaf_visits": [visits for visits, _ in rows],
            "amaf_mean": [total / (visits * unit) if visits else None for visits, total in rows],
            "beta": [self.beta] * len(rows),
        }

    def set_q(self, node: int, count: int) -> None:
        """Q becomes (1 - beta) * Q + beta * the all-moves-as-first mean, where there is one."""
        tree, plan = self.tree, self.plan
        beta = self.beta = math.sqrt(self.k / (3 * visits_at(tree, node) + self.k))
        for index in range(count):
            amaf = self.amaf[child_at(tree, node, index)]
            if amaf[VISITS]:
                mean = amaf[VALUE_SUM] / (amaf[VISITS] * plan.unit)
                set_mean(plan, index, (1 - beta) * plan.sheet[Q, index] + beta * mean)

    def on_rollout(self, scratch: Scratch, iteration: int, slot: int) -> None:
        credit(self, scratch, state_of(self.tree, scratch, iteration), iteration, slot, 1)
        self.done = self.tree.played


@long_running
def _replay(rave: Rave, scratch: Scratch, target: int) -> None:
    """The journal lacks the rollouts' moves, so they are played again from the random stream."""
    tree, plan, state = rave.tree, rave.plan, scratch.states[0]
    first = min(rave.done, target)
    for done in range(first, max(rave.done, target)):
        iteration, index = done // plan.rollouts + 1, done % plan.rollouts
        leaf, slot = tree.leaves[iteration], NO_SLOT
        if not is_known(tree, leaf, batch_start(plan, iteration) - 1):
            if index == 0 or done == first:
                walk_to_leaf(tree, plan, scratch, iteration, state)
            slot = 0
            play_rollout(plan, scratch, state, iteration, index, slot)
        if slot != NO_SLOT or index == 0:
            credit(rave, scratch, state, iteration, slot, 1 if target > rave.done else -1)
    rave.done = target


@helper
def credit(
    rave: Rave, scratch: Scratch, state: State, iteration: int, slot: int, times: int
) -> None:
    """Going up, each child counts the rollout if its player made its move from there on.

    A leaf whose result is known counts once, with the moves of its path.
    """
    tree, plan, returns, node = rave.tree, rave.plan, rave.returns, rave.tree.leaves[iteration]
    mark = rave.mark = rave.mark + 1
    place = last_crossing(tree, iteration)
    if slot == NO_SLOT:
        copy_words(tree.results[iteration], returns)
    else:
        for player in range(len(returns)):
            returns[player] = in_range(plan, scratch.outcomes[slot, OUTCOME + player])
        mark_rollout(rave, scratch, state, slot)
    while node != NO_NODE:
        here = tree.nodes[node]
        for index in range(0 if here.kind == CHANCE_NODE else here.children):
            child = child_at(tree, node, index)
            row = tree.nodes[child]
            counts = times * (rave.marks[row.player, row.action] == mark) * (row.born <= iteration)
            rave.amaf[child, VISITS] += counts
            rave.amaf[child, VALUE_SUM] += counts * returns[viewpoint_of(plan, row.player)]
        node, place = entered_by(tree, node, place)
        here = tree.nodes[node]
        if node != ROOT and tree.nodes[here.parent].kind != CHANCE_NODE:
            rave.marks[here.player, here.action] = mark
        for player in range(len(returns) if len(tree.rewards) else 0):
            returns[player] = return_into(tree, plan, node, player, returns[player])
        node = here.parent


@helper
def mark_rollout(rave: Rave, scratch: Scratch, state: State, slot: int) -> None:
    game, moves, mark, player = rave.plan.game, scratch.moves[slot], rave.mark, state[TO_PLAY]
    if rave.takes_turns:
        for index in range(scratch.outcomes[slot, LENGTH]):
            rave.marks[player, moves[index]] = mark
            player = len(rave.marks) - 1 - player
        return
    copy_words(state, scratch.end)
    set_trial(game, 1)
    for index in range(scratch.outcomes[slot, LENGTH]):
        if scratch.end[TO_PLAY] >= 0:
            rave.marks[scratch.end[TO_PLAY], moves[index]] = mark
        call(game.play, (scratch.end, moves[index]))
    set_trial(game, 0)
