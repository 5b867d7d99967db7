"""Each rollout has a random stream of its own, so any core can play it, or replay it."""

from games.bits import call
from games.jit import helper
from games.protocol import RETURNS, State, copy_words
from mcts.search.plan import ROLLOUT_STREAMS, Plan, apply, in_range, stream_of
from mcts.search.scratch import LENGTH, OUTCOME, Scratch, state_of
from mcts.search.tree import Tree


@helper
def next_rollout(tree: Tree, plan: Plan, scratch: Scratch, iteration: int, index: int) -> int:
    """The slot that holds rollout `index` of an iteration of the open batch."""
    if len(plan.fetch_rollout):
        return apply(plan.fetch_rollout, (scratch,))
    play_rollout(plan, scratch, state_of(tree, scratch, iteration), iteration, index, 0)
    return 0


@helper
def play_rollout(
    plan: Plan, scratch: Scratch, state: State, iteration: int, index: int, slot: int
) -> None:
    end, outcome = scratch.end, scratch.outcomes[slot]
    copy_words(state, end)
    if len(plan.play_out):
        outcome[LENGTH] = apply(plan.play_out, (scratch, iteration, index, slot))
    else:
        key = stream_of(plan, iteration, ROLLOUT_STREAMS + index)
        # A slot passes from core to core, so the moves go there only if a rule reads them.
        moves = scratch.moves[slot] if len(plan.on_rollout) else scratch.actions
        outcome[LENGTH] = call(plan.rollout, (end, key, moves))
    for player in range(len(outcome) - OUTCOME):
        outcome[OUTCOME + player] = end[RETURNS + player]


@helper
def average(plan: Plan, total: int) -> int:
    """Of a leaf's rollouts, rounded towards zero so that opposite totals stay opposite."""
    if plan.rollouts > 1:
        total = total // plan.rollouts if total >= 0 else -(-total // plan.rollouts)
    return in_range(plan, total)
