"""A match's score, with its interval."""

import math
from collections.abc import Sequence
from typing import Any, NotRequired

from typing_extensions import TypedDict

from games.protocol import Game
from mcts.learn.contests import Result
from mcts.learn.differences import Z_95, Means

NO_GAMES = Means()


class Score(TypedDict):
    """Side a's results. `score` counts a draw as half; `low` to `high` is its 95% interval.

    With one player, a game is won by the side with the higher return, and the interval is that of
    `mean_a` less `mean_b`. `deviation` is the standard deviation of the games' differences.
    """

    value: Any  # of the swept setting; a dictionary by setting if several are; None if none is
    games: int
    wins: int
    draws: int
    losses: int
    score: float
    low: float
    high: float
    mean_a: NotRequired[float]
    mean_b: NotRequired[float]
    deviation: NotRequired[float]


def score_after(
    game: Game, results: Sequence[Result], wins: int = 0, draws: int = 0, means: Means = NO_GAMES
) -> Score:
    """The arguments after `results` are those of the match's earlier games."""
    score = score_of(
        means.games + len(results),
        wins + sum(each.a > each.b for each in results),
        draws + sum(each.a == each.b for each in results),
    )
    if game.players == 1:
        for result in results:
            means = means.after(result.a, result.b)
        score["low"], score["high"] = means.interval()
        _, score["mean_a"], score["mean_b"], score["deviation"] = means
    return score


def score_of(count: int, wins: int, draws: int) -> Score:
    """With Wilson's interval, which errs on the wide side when there are draws."""
    share, shrink = (wins + draws / 2) / count, Z_95**2 / count
    centre = (share + shrink / 2) / (1 + shrink)
    reach = math.sqrt(shrink * share * (1 - share) + shrink**2 / 4) / (1 + shrink)
    return {
        "value": None,
        "games": count,
        "wins": wins,
        "draws": draws,
        "losses": count - wins - draws,
        "score": share,
        "low": max(0.0, centre - reach),
        "high": min(1.0, centre + reach),
    }
