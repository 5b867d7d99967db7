"""A side's strength, as the iterations of the plain UCT that it plays level with.

Its expected score is taken to fall along a logistic curve as the opponent's iterations double. Both
the curve's middle and its steepness are unknown, so each pair of them on a grid is weighed by the
games so far. Each round is played near the likeliest middle, where a game says the most.
"""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from mcts.errors import LabError
from mcts.learn.arena import Played, Progress, Terms, match
from mcts.learn.contests import require_contest
from mcts.learn.executors import executor_for
from mcts.learn.scores import Score, score_of
from mcts.learn.sides import player
from mcts.learn.sources import Source

GAMES_PER_ROUND = 8
FIRST_RUNG, TOP_RUNG, LONGEST_CLIMB = 7, 18, 2  # in doublings of the iterations
ASIDE = 1.5  # doublings between the likeliest middle and a round's opponent
MIDDLES = np.arange(-1, TOP_RUNG + 2, 0.05)
STEEPNESSES = np.geomspace(0.2, 2, 25)  # in log odds for each doubling
CLEAR = 1.64  # standard deviations between wins and losses


class Strength(NamedTuple):
    """In iterations, with a 95% interval. An end is None if no opponent beyond it differed clearly.

    That is so for a perfect player of tic-tac-toe, which draws with every strong opponent.
    """

    about: float
    low: float | None
    high: float | None


def climb(
    source: Source,
    a: Mapping[str, Any],
    terms: Terms,
    scheduler: str | None,
    progress: Progress | None,
) -> list[Played]:
    """Each round's score has its opponent's iterations as its `value`."""
    game = source.rules()
    require_contest(game)
    if game.players != 2:
        raise LabError("invalid_value", "A ladder needs a game for two.", "game")
    contender, rounds = player(game, a, "a"), list[Played]()
    with executor_for(terms.workers, scheduler) as executor:
        for number, done in enumerate(range(0, terms.games, GAMES_PER_ROUND)):
            iterations = 2 ** _next_rung([each.score for each in rounds])
            opponent = player(game, {"iterations": iterations, "reuse": False}, "b")
            games, seed = min(GAMES_PER_ROUND, terms.games - done), terms.seed * 10**7 + number
            own = terms.model_copy(update={"games": games, "seed": seed})
            rounds.append(match(executor, source, (contender, opponent), own, progress))
            rounds[-1].score["value"] = iterations
    return rounds


def _next_rung(scores: Sequence[Score]) -> int:
    """Above and below the middle in turn, which shows the steepness too."""
    if not scores:
        return FIRST_RUNG
    highest = max(math.log2(each["value"]) for each in scores)
    wanted = _middle_at(scores, 0.5) + (ASIDE if len(scores) % 2 else -ASIDE)
    return round(max(0, min(wanted, highest + LONGEST_CLIMB, TOP_RUNG)))


def _middle_at(scores: Sequence[Score], quantile: float) -> float:
    fits = np.zeros((len(STEEPNESSES), len(MIDDLES)))
    for each in scores:
        odds = STEEPNESSES[:, None] * (MIDDLES - math.log2(each["value"]))
        share = each["score"]
        fits -= each["games"] * (
            share * np.logaddexp(0, -odds) + (1 - share) * np.logaddexp(0, odds)
        )
    weights = np.exp(fits - fits.max()).sum(axis=0).cumsum()
    return float(MIDDLES[np.searchsorted(weights, quantile * weights[-1])])


def strength_from(scores: Sequence[Score]) -> Strength:
    low, about, high = (2 ** _middle_at(scores, each) for each in (0.025, 0.5, 0.975))
    weaker = [each for each in scores if each["value"] <= about]
    stronger = [each for each in scores if each["value"] >= about]
    return Strength(
        about, low if _lead(weaker) > CLEAR else None, high if _lead(stronger) < -CLEAR else None
    )


def _lead(scores: Sequence[Score]) -> float:
    wins, losses = sum(each["wins"] for each in scores), sum(each["losses"] for each in scores)
    return (wins - losses) / math.sqrt(max(1, wins + losses))


def by_opponent(rounds: list[Score]) -> list[Score]:
    """The rounds against each opponent added up, the weakest first."""
    scores = list[Score]()
    for iterations in sorted({each["value"] for each in rounds}):
        own = [each for each in rounds if each["value"] == iterations]
        counts = ((each["games"], each["wins"], each["draws"]) for each in own)
        scores.append(score_of(*map(sum, zip(*counts, strict=True))))
        scores[-1]["value"] = iterations
    return scores
