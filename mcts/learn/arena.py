"""Measuring one way to search against another."""

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from itertools import product
from typing import Any, NamedTuple

from pydantic import Field

from games.protocol import Strict
from mcts.errors import LabError
from mcts.learn.contests import Result, require_contest, scripts_for
from mcts.learn.executors import executor_for
from mcts.learn.playing import play_together
from mcts.learn.scores import Score, score_after
from mcts.learn.sides import Player, player, seated
from mcts.learn.sources import Source
from mcts.programs.speaking import Program
from mcts.validation import parse, plain

PAIRS_PER_JOB = 5


Pair = tuple[Player | Program, Player | Program]
Progress = Callable[[int], object]


class Terms(Strict):
    games: int = Field(ge=2, le=10**7, multiple_of=2)
    seed: int = Field(ge=0)
    opening: int = Field(ge=0, le=1000)
    workers: int | None = Field(ge=1, le=1024)


class Job(NamedTuple):
    source: Source
    players: Pair
    seed: int
    opening: int
    pairs: range


class Played(NamedTuple):
    """A match's score, and its games."""

    score: Score
    results: list[Result]


def arena(
    game: str | type,
    a: Mapping[str, Any],
    b: Mapping[str, Any],
    *,
    params: Mapping[str, Any] | None = None,
    games: int = 100,
    seed: int = 0,
    opening: int = 2,
    sweep: Mapping[str, Sequence[Any]] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int], object] | None = None,
) -> list[Score]:
    """Play side `a` against side `b`: one score, or one for each value of a `sweep` over `a`.

    A `sweep` of several settings plays every combination of their values.
    `game` may also be a class of your own, its .py file, or "openspiel:NAME".
    A side holds `search` keys, `iterations` or `seconds` per move and perhaps a `model` file; or
    the `command` that starts another program, and its `protocol`. Games come in
    pairs that start from the same `opening` random moves, with the colours swapped. With one
    player, each side plays all `games` from the start, with the same luck.
    `progress` is told each time some games finish, and how many.
    """
    terms = parse(
        Terms, plain({"games": games, "seed": seed, "opening": opening, "workers": workers})
    )
    played = matches(Source(game, plain(params)), a, b, terms, sweep, scheduler, progress)
    return [each.score for each in played]


def matches(
    source: Source,
    a: Mapping[str, Any],
    b: Mapping[str, Any],
    terms: Terms,
    sweep: Mapping[str, Sequence[Any]] | None,
    scheduler: str | None,
    progress: Progress | None,
) -> list[Played]:
    rules = source.rules()
    require_contest(rules)
    grid = _combinations(sweep)
    opponent = player(rules, b, "b")
    contenders = [player(rules, {**a, **swept}, "a") for swept in grid]
    with executor_for(terms.workers, scheduler) as executor:
        played = [match(executor, source, (each, opponent), terms, progress) for each in contenders]
    for (score, _), swept in zip(played, grid, strict=True):
        score["value"] = swept if len(swept) > 1 else next(iter(swept.values()), None)
    return played


def swept_in(score: Score, names: Sequence[str]) -> dict[str, Any]:
    """The value that each of the swept settings had in one match."""
    return dict(score["value"]) if len(names) > 1 else dict.fromkeys(names, score["value"])


def _combinations(sweep: Mapping[str, Sequence[Any]] | None) -> list[dict[str, Any]]:
    """The last setting varies fastest."""
    if sweep is None:
        return [{}]
    lists = plain(sweep)
    if not (lists and all(isinstance(each, list) and each for each in lists.values())):
        message = "sweep takes settings, each with a list of its values, such as c: [1, 2]."
        raise LabError("invalid_value", message, "sweep")
    return [dict(zip(lists, values, strict=True)) for values in product(*lists.values())]


def match(
    executor: Executor,
    source: Source,
    players: Pair,
    terms: Terms,
    progress: Progress | None = None,
) -> Played:
    # Another program may be slow, and small jobs keep all cores busy to the end.
    size = 1 if any(isinstance(each, Program) for each in players) else PAIRS_PER_JOB
    pairs = range(terms.games // 2)
    jobs = [
        Job(source, players, terms.seed, terms.opening, pairs[start : start + size])
        for start in pairs[::size]
    ]
    results: list[Result] = []
    for finished in executor.map(play_pairs, jobs):
        results += finished
        if progress:
            progress(len(finished))
    return Played(score_after(source.rules(), results), results)


def play_pairs(job: Job) -> list[Result]:
    game, (first, second) = job.source.rules(), job.players
    with seated(game, first, "a") as a, seated(game, second, "b") as b:
        return play_together(scripts_for(game, [a, b], job.seed, job.opening, job.pairs))
