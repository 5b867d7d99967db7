"""Weighing rollout results: do they come from sound rollouts, or from a mistake?

Each result is scored by the logarithm of how much likelier the mistake makes it than sound
rollouts do. The total is then set against the totals that each of the two would give by chance.
"""

from typing import NamedTuple

import numpy as np

from mcts.diagnosis.against_rules.random_play import JUDGING, SCORING
from mcts.diagnosis.against_rules.rollout_mistakes import Mistake, Prediction
from mcts.traces.workings import Floats

# In standard deviations. Cleverer rollouts also stray from ours, but they do not come this near
# to a mistake's prediction.
MATCH = 3
SMOOTHING = 0.03  # added to each chance, so that no single result weighs much
TILTS = np.geomspace(0.01, 10, 120)


class Alarm(NamedTuple):
    """A mistake that the results show. `example` is the result that speaks most for it."""

    score: float
    mistake: Mistake
    example: int


class Evidence(NamedTuple):
    """`possible` has the mistakes that the results do not rule out.

    If they do rule out sound rollouts, `alarm` is for the likeliest of those.
    """

    alarm: Alarm | None
    possible: set[Mistake]


def weigh(
    outcomes: np.ndarray, sound: Floats, predictions: list[Prediction], count: int
) -> Evidence:
    """`outcomes` has the program's result at each leaf, and `sound` our `count` rollouts' odds."""
    alarms, possible = [], set()
    for mistake, chances in predictions:
        scores = np.log((chances[SCORING] + SMOOTHING) / (sound[SCORING] + SMOOTHING))
        earned = scores[np.arange(len(outcomes)), outcomes]
        total = float(earned.sum())
        short_of_mistake = _deviation(-scores, chances[JUDGING], -total)
        if short_of_mistake >= MATCH:
            continue
        possible.add(mistake)
        # Our own chances are estimates too, which widens the spread a little.
        above_sound = _deviation(scores, sound[JUDGING], total) / np.sqrt(1 + 1 / count)
        if above_sound > mistake.alarm:
            alarms.append(Alarm(total, mistake, int(earned.argmax())))
    return Evidence(max(alarms, default=None), possible)


def _deviation(scores: Floats, chances: Floats, total: float) -> float:
    """How far above its mean a total of scores is, as a normal one's standard deviations would be.

    `scores` and `chances` are [leaf, outcome]. The total is far from normal in its tail, so this
    is the saddlepoint approximation: with K the total's cumulant generating function, the root of
    twice the greatest t * total - K(t). That is looked for among `TILTS`.
    """
    moments = (chances * np.exp(TILTS[:, None, None] * scores)).sum(axis=2)
    cumulants = np.log(moments).sum(axis=1)
    rate = max((TILTS * total - cumulants).max(), 0)
    return float(np.sqrt(2 * rate))
