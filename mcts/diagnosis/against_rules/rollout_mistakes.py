"""The known mistakes in rollouts, and the chances of each outcome that they predict."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mcts.diagnosis.against_rules.full_boards import chances_on_full_boards
from mcts.diagnosis.against_rules.random_play import DRAW, JUDGING, chances_from
from mcts.diagnosis.path_table import PathTable
from mcts.search.tree import ROOT
from mcts.traces.rules import Replay
from mcts.traces.workings import Floats, Ids
from mcts_messages import Message

# In standard deviations. By chance, sound rollouts pass these with probabilities of 0.000072,
# 0.0000054 and 0.0000003. One prediction has the first, five the second and three the third, so
# a false alarm has less than 1 chance in 10,000. Another prediction needs a share of that too.
LOW_ALARM, ALARM, HIGH_ALARM = 3.8, 4.4, 5.0
MORE_DRAWS = 0.08  # so much more of a share than ours shows that rollouts are not plainly random


class Mistake(NamedTuple):
    """It is reported if the results are more than `alarm` away from those of sound rollouts."""

    advice: str
    alarm: float = ALARM


FLIPPED = Mistake(Message("diagnosis.rollouts.flipped"))
HALF_FLIPPED = Mistake(Message("diagnosis.rollouts.half_flipped"))
WRONG_PLAYER = Mistake(Message("diagnosis.rollouts.wrong_player"))
FROM_PARENT = Mistake(Message("diagnosis.rollouts.from_parent"))
PAST_WIN = Mistake(Message("diagnosis.rollouts.past_win"), HIGH_ALARM)
# This is the hardest to tell from sound rollouts.
FROM_ROOT = Mistake(Message("diagnosis.rollouts.from_root"), LOW_ALARM)
WRONG_STARTS = {WRONG_PLAYER, FROM_PARENT, FROM_ROOT}


class Prediction(NamedTuple):
    """`chances` is [set, leaf, outcome], as `chances_from` gives it."""

    mistake: Mistake
    chances: Floats


def predictions(
    table: PathTable, replay: Replay, leaves: Ids, sound: Floats, count: int, draws: float
) -> Iterator[Prediction]:
    """For each mistake that can be tried here.

    `sound` has the chances of `count` rollouts from each of the leaves, and `draws` is the share
    of draws among the program's results.
    """
    flipped = sound[..., ::-1]
    yield Prediction(FLIPPED, flipped)
    for player in (0, 1):
        is_flipped = replay.movers[leaves] == player
        yield Prediction(HALF_FLIPPED, np.where(is_flipped[:, None], flipped, sound))
    for chances in chances_on_full_boards(replay, leaves, count):
        yield Prediction(PAST_WIN, chances)
    if replay.game.with_other_to_play(replay.state) is not None:
        yield Prediction(WRONG_PLAYER, chances_from(replay, leaves, count, is_turned=True))

    from_root = chances_from(replay, np.full_like(leaves, ROOT), count)
    our_draws = max(from_root[JUDGING, 0, DRAW], sound[JUDGING, :, DRAW].mean())
    # Rollouts that are cut short or play well have more draws, and so depend less on the leaf.
    # They would look as if they started somewhere else.
    if draws < our_draws + MORE_DRAWS:
        yield Prediction(FROM_ROOT, from_root)
        parents = table.parents[leaves].clip(ROOT)
        yield Prediction(FROM_PARENT, chances_from(replay, parents, count))
