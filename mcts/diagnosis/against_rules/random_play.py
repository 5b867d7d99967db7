"""Our own random rollouts from a trace's nodes."""

import numpy as np

from games.bits import call
from games.jit import long_running
from games.protocol import RETURNS, Ints, Rules, State, copy_words
from games.stream import draw
from mcts.rationing.allowance import current
from mcts.traces.rules import Replay
from mcts.traces.workings import Floats, Ids

# We play two independent sets. One decides how results are scored, and the other what score is to
# be expected. With one set for both, its own luck would count against the program.
SCORING, JUDGING = range(2)
SETS = 2
LOSS, DRAW, WIN = range(3)  # for the first player
# A position that many results start from gets its rollouts once more for each so many of them.
RESULTS_PER_REPEAT = 8


def outcomes_of(leads: np.ndarray) -> np.ndarray:
    """`LOSS`, `DRAW` or `WIN`, for each whole number that the first player leads by."""
    return np.asarray(DRAW + np.sign(leads).astype(int))


def chances_from(replay: Replay, nodes: Ids, count: int, *, is_turned: bool = False) -> Floats:
    """[set, place in `nodes`, outcome]: its share of `count` rollouts or more from that node.

    With `is_turned`, the player who is not to move there moves first.
    """
    distinct, places, occurrences = np.unique(nodes, return_inverse=True, return_counts=True)
    game, actions = replay.game, replay.game.action_buffer()
    chances = np.empty((SETS, len(distinct), 3))
    for index, node in enumerate(distinct.tolist()):
        current().check()
        state = replay.state_of(node)
        start = np.array(game.with_other_to_play(state)) if is_turned else state
        repeats = 1 + occurrences[index] // RESULTS_PER_REPEAT
        leads = np.empty(SETS * count * repeats, np.int64)
        _play(game.rules, start, state.copy(), node, actions, leads)
        game.raise_failure()
        outcomes = outcomes_of(leads).reshape(SETS, -1, 1)
        chances[:, index] = (outcomes == [LOSS, DRAW, WIN]).mean(axis=1)
    return chances[:, places]


@long_running
def _play(rules: Rules, start: State, end: State, seed: int, actions: Ints, leads: Ints) -> None:
    """Fill `leads` with the results of rollouts from `start`. `end` and `actions` are scratch."""
    for index in range(len(leads)):
        copy_words(start, end)
        call(rules.rollout, (end, draw(draw(0, seed), index), actions))
        leads[index] = end[RETURNS] - end[RETURNS + 1]
