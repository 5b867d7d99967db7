"""Working space for descents and rollouts. Nodes hold no position, so their moves are replayed."""

import math

import numpy as np

from games.bits import call
from games.compiling.block import Block, IntRows
from games.jit import helper
from games.protocol import Game, Ints, State, copy_words
from mcts.search.paths import first_crossing, last_crossing
from mcts.search.plan import Plan
from mcts.search.tree import ROOT, Tree, child_at

NUMBER, LENGTH, OUTCOME = range(3)  # a rollout's number from 1, its moves' count, and its returns
NO_SLOT = -1
# A cache line that two cores write goes back and forth between them. So what one core writes often
# is kept this many words from anything else: two lines, since a processor may fetch them in pairs.
APART = 16


class Scratch(Block):
    """For one thread."""

    start: State  # the root's position
    states: IntRows  # the leaves' positions, one for each descent of a batch
    end: State  # where a rollout is played
    actions: Ints
    tried: Ints  # [action] equal to `mark` for the moves that the node in hand has tried
    mark: int
    # Rollouts that have been played. One core needs only one slot.
    outcomes: IntRows  # [slot] `NUMBER`, `LENGTH`, and a return for each player from `OUTCOME` on
    moves: IntRows  # [slot]
    until: int  # the loop stops when the tree has had this many rollouts
    # For a rollout policy that tries moves.
    trials: IntRows  # two states
    lists: IntRows  # four rows like `actions`

    def __init__(self, game: Game, plan: Plan, start: State, batch: int = 1) -> None:
        actions, tries = game.action_buffer(), len(plan.play_out)
        super().__init__(
            start=start,
            states=np.empty((batch, len(start)), np.int64),
            end=_apart(len(start)),
            actions=actions,
            tried=np.zeros(1 << (game.action_limit - 1).bit_length(), np.int64),
            outcomes=np.zeros((1, OUTCOME + game.players), np.int64),
            moves=actions[None],
            trials=_apart(2 * tries, len(start)),
            lists=_apart(4 * tries, len(actions)),
        )


def _apart(*shape: int) -> Ints:
    """An array that shares no cache line with another, wherever the allocator puts it."""
    words = math.prod(shape)
    margin = APART if words else 0
    return np.empty(words + 2 * margin, np.int64)[margin : margin + words].reshape(shape)


@helper
def state_of(tree: Tree, scratch: Scratch, iteration: int) -> State:
    """Where a descent of the open batch stands."""
    return scratch.states[iteration - tree.computed - 1]  # type: ignore[no-any-return]


@helper
def mark_tried(tree: Tree, scratch: Scratch, node: int) -> None:
    """Note the actions of a node's children for `was_tried`."""
    mark = scratch.mark = scratch.mark + 1
    mask = len(scratch.tried) - 1  # the classic routes' actions may be negative
    for index in range(tree.nodes[node].children):
        scratch.tried[tree.nodes[child_at(tree, node, index)].action & mask] = mark


@helper
def was_tried(scratch: Scratch, action: int) -> bool:
    return bool(scratch.tried[action & (len(scratch.tried) - 1)] == scratch.mark)


@helper
def play_down(tree: Tree, plan: Plan, scratch: Scratch, top: int, node: int, state: State) -> None:
    """Take `state` from the position of `top` to that of a node below it."""
    depth = 0
    while node != top:
        scratch.actions[depth] = tree.nodes[node].action
        node, depth = tree.nodes[node].parent, depth + 1
    while depth:
        depth -= 1
        call(plan.game.play, (state, scratch.actions[depth]))


@helper
def walk_to_leaf(tree: Tree, plan: Plan, scratch: Scratch, iteration: int, state: State) -> None:
    """By the iteration's own path: in Go, the order of the moves changes a position's rollouts."""
    top = ROOT
    copy_words(scratch.start, state)
    for place in range(first_crossing(tree, iteration), last_crossing(tree, iteration) + 1):
        play_down(tree, plan, scratch, top, tree.crossings[place], state)
        top = tree.positions[tree.crossings[place]]
    play_down(tree, plan, scratch, top, tree.leaves[iteration], state)
