"""Sequential halving: who is visited when, and an account of it afterwards.

The budget is spent in sweeps. In sweep k, counted from 0, each descent takes the best-scoring root
move of those that have had exactly k visits. A sweep with fewer places than the one before it so
leaves the worst moves behind for good. Consecutive sweeps with equally many places are a round.
"""

import math
from collections.abc import Callable
from itertools import groupby
from typing import Literal, NotRequired

from typing_extensions import TypedDict


class Contender(TypedDict):
    """A root move at the end of a round, or by now in a round that is still going on.

    `visits` counts this search's alone. `score` is `sigma` + `noise` + ln(`prior`), and `sigma`
    comes from `completed_q`. `fate` is null until the next round's places have been given.
    """

    action: int
    visits: int
    prior: float
    noise: float
    completed_q: float
    sigma: float
    score: float
    fate: Literal["goes_on", "drops_out"] | None


class Cut(TypedDict):
    """The move that took the last place after a round, and the best one that was left out.

    Places are given one iteration at a time, so these are their scores at that moment.
    """

    last_in: int
    last_in_score: float
    first_out: int
    first_out_score: float


class Round(TypedDict):
    """So many `places`, each with `visits_each` iterations. `moves` has those taken so far.

    If not all moves are considered, a first round with no visits lists them all, for the draw.
    """

    places: int
    visits_each: int
    moves: list[Contender]
    cut: Cut | None


class Halving(TypedDict):
    """`used` iterations of the `budget` have been spent."""

    budget: int
    used: int
    rounds: list[Round]


class GumbelReport(TypedDict):
    """Under selection gumbel. `improved_policy` matches `children`."""

    improved_policy: NotRequired[list[float]]
    halving: NotRequired[Halving]


# The root's moves once so many iterations of the budget are spent, the best score first.
ContendersAfter = Callable[[int], list[Contender]]


def sweeps(considered: int, budget: int) -> list[int]:
    """The places in each sweep. Each round gets an equal share of the budget, as far as it can."""
    rounds, places = max(1, math.ceil(math.log2(considered))), considered
    planned, left = list[int](), budget
    while left:
        for _ in range(max(1, budget // (rounds * places))):
            if left:
                planned.append(min(places, left))
                left -= planned[-1]
        places = max(min(2, considered), places // 2)
    return planned


def account(planned: list[int], used: int, after: ContendersAfter) -> Halving:
    """The rounds of the `planned` sweeps, once `used` iterations of them are spent."""
    now = after(used)
    visits_now = {move["action"]: move["visits"] for move in now}
    rounds: list[Round] = [
        {"places": places, "visits_each": len(list(alike)), "moves": [], "cut": None}
        for places, alike in groupby(planned)
    ]
    if planned[0] < len(now):
        rounds.insert(0, {"places": len(now), "visits_each": 0, "moves": [], "cut": None})
    spent = visits = 0  # by the end of the round in hand: in all, and by each of its moves
    for this, following in zip(rounds, [*rounds[1:], None], strict=True):
        if this["visits_each"] and spent >= used:
            break
        least = visits + 1 if this["visits_each"] else 0
        spent += this["places"] * this["visits_each"]
        visits += this["visits_each"]
        this["moves"] = [move for move in after(min(spent, used)) if move["visits"] >= least]
        if following and used >= spent + following["places"]:
            going_on = {action for action, count in visits_now.items() if count > visits}
            last_chance = after(spent + following["places"] - 1)
            _settle(this, going_on, [move for move in last_chance if move["visits"] == visits])
        elif not following and used >= spent:
            _settle(this, {this["moves"][0]["action"]}, this["moves"])
    return {"budget": sum(planned), "used": used, "rounds": rounds}


def _settle(finished: Round, going_on: set[int], waiting: list[Contender]) -> None:
    """`waiting` are the moves that had no place yet when the last one was given."""
    for move in finished["moves"]:
        move["fate"] = "goes_on" if move["action"] in going_on else "drops_out"
    (last_in,) = (move for move in waiting if move["action"] in going_on)
    if first_out := next((move for move in waiting if move is not last_in), None):
        finished["cut"] = {
            "last_in": last_in["action"],
            "last_in_score": last_in["score"],
            "first_out": first_out["action"],
            "first_out_score": first_out["score"],
        }
