"""One search's settings and rules, in the form in which compiled code reads them."""

from typing import Any, TypeAlias

import numpy as np

from games.bits import call
from games.compiling.block import Block, FloatRows, Floats, IntRows
from games.jit import helper
from games.protocol import UNIT, Game, Rules
from games.stream import draw, substream
from mcts.search.loop_settings import LoopSettings, value_bounds
from mcts.search.tables import listed_functions
from mcts.search.tree import Tree

ONE, ALL, ALL_AFTER_VISIT = range(3)
MOVER = -1
# An iteration's random stream has sub-streams for outcomes and for expansion, then one per rollout.
OUTCOME_STREAM, EXPANSION_STREAM, ROLLOUT_STREAMS = range(-1, 2)
# Iterations count from 1, which leaves stream 0 for what a search draws only once.
NOISE_STREAM, FINAL_MOVE_STREAM, MOVE_STREAM = range(3)
# The rows of `Plan.sheet`. A score is `EXPLOIT` plus `EXPLORE`. Only a formula has rows past `Q`.
EXPLOIT, EXPLORE, Q, W, VISITS, PRIOR = range(6)

Hooks: TypeAlias = IntRows  # a row for each rule that has the method: its address, and the rule's


class Plan(Block, is_constant=True):
    """Values are in `unit`s. `rules/hooks.py` explains the hooks."""

    game: Rules
    rollout: int  # the address of a function like `Rules.rollout`
    key: int  # of this move's random stream
    c: float
    expansion: int
    rollouts: int
    unit: float
    loss: int  # the lowest value
    win: int  # the highest
    is_halved: bool  # returns from -1 to 1 are brought to 0 to 1
    discount: float
    most_nodes: int  # that one iteration adds, unless it crosses
    most_links: int
    margin: int  # more room than that, for a graph's descents to go on after they have crossed
    epsilon: float  # the noise's share of the root's priors
    batch: int
    root_alone: bool  # the first iteration is a batch by itself
    virtual_loss: int
    viewpoint: int  # MOVER, or the one player whose value every node takes
    logs: Floats  # [visits] below `tables.LISTED`, as are the next two
    roots_of_logs: Floats
    inverse_roots: Floats
    sheet: FloatRows  # [figure, child] of the node that was scored last
    own_value: Floats  # that node's for the player who chooses, if a rule works it out

    start: Hooks
    follow: Hooks
    redraw: Hooks
    sample: Hooks
    holds_back: Hooks
    add_children: Hooks
    set_q: Hooks
    score: Hooks
    rescore: Hooks
    choose_at_root: Hooks
    on_leaf: Hooks
    play_out: Hooks
    fetch_rollout: Hooks
    on_rollout: Hooks
    add_result: Hooks
    on_backup: Hooks

    def __init__(self, settings: LoopSettings, game: Game, to_play: int, key: int) -> None:
        unit, (low, high) = UNIT if game.is_plain else game.unit, value_bounds(settings, game)
        expansion = ("one", "all", "all_after_visit").index(settings.expansion)
        super().__init__(
            game=game.rules,
            rollout=game.rules.rollout,
            key=key,
            c=settings.c,
            expansion=expansion,
            rollouts=settings.rollouts,
            unit=unit,
            loss=round(low * unit),
            win=round(high * unit),
            is_halved=low != game.value_range[0],
            discount=game.discount,
            most_nodes=(1 if expansion == ONE else game.max_legal) + game.max_draws,
            most_links=game.action_limit + game.max_draws * game.max_outcomes,
            batch=settings.batch,
            virtual_loss=settings.virtual_loss if settings.batch > 1 else 0,
            viewpoint=max(to_play, 0) if settings.bug else MOVER,
            sheet=np.zeros((Q + 1, max(game.max_legal, game.max_outcomes, 1))),
            **listed_functions(),
        )


@helper
def apply(hooks: Hooks, arguments: tuple[Any, ...]) -> int:
    """Call each rule's method in turn, and return what the last one gave."""
    result = 0
    for row in range(len(hooks)):
        result = call(hooks[row, 0], (hooks[row, 1],) + arguments)  # noqa: RUF005
    return result


@helper
def pass_on(hooks: Hooks, scratch: Any, node: int) -> int:
    """Give a node to each rule's method in turn, which may put another in its place."""
    for row in range(len(hooks)):
        node = call(hooks[row, 0], (hooks[row, 1], scratch, node))
    return node


@helper
def has_room(tree: Tree, plan: Plan, descents: int, margin: int) -> bool:
    return bool(
        tree.node_count + descents * plan.most_nodes + margin <= len(tree.nodes)
        and tree.links_used + descents * plan.most_links + margin <= len(tree.links)
        and tree.crossings_used + margin <= len(tree.crossings)
    )


@helper
def stream_of(plan: Plan, iteration: int, purpose: int) -> int:
    return draw(draw(plan.key, iteration), purpose)


def own_stream(plan: Plan, purpose: int) -> int:
    return substream(substream(plan.key, 0), purpose)


@helper
def batch_start(plan: Plan, iteration: int) -> int:
    """The first iteration that is evaluated together with this one."""
    return iteration - max(iteration - 1 - plan.root_alone, 0) % plan.batch


@helper
def batch_size(plan: Plan, first: int) -> int:
    return 1 if first == 1 and plan.root_alone else plan.batch


@helper
def in_range(plan: Plan, value: int) -> int:
    """A game's return on the search's scale."""
    return (value + plan.win) // 2 if plan.is_halved else value


@helper
def mean_of(plan: Plan, value_sum: int, visits: int) -> float:
    """Without visits, a draw's value."""
    return value_sum / (visits * plan.unit) if visits else (plan.loss + plan.win) / (2 * plan.unit)


@helper
def viewpoint_of(plan: Plan, mover: int) -> int:
    """Whose return a node holds: its mover's, unless the deliberate bug is on."""
    return mover if plan.viewpoint == MOVER else plan.viewpoint
