"""Measuring one way to search against another."""

import math
import os
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from functools import cache, lru_cache
from itertools import product
from typing import Any, NamedTuple, NotRequired

from pydantic import Field
from typing_extensions import TypedDict

from games.protocol import Game, Strict
from mcts.custom.adapter import PythonGame
from mcts.custom.loading import load_classes
from mcts.errors import LabError, warn_of
from mcts.learn.contests import Budgeted, Contender, Result, require_contest, scripts_for
from mcts.learn.differences import Z_95, Means
from mcts.learn.executors import executor_for
from mcts.learn.playing import play_together
from mcts.networks.model import Model
from mcts.search.evaluator import Evaluator
from mcts.search.fitting import fitted
from mcts.validation import parse, plain
from mcts.workspace.catalog import Catalog, shipped_file
from mcts.workspace.models import ModelFile
from mcts_messages import Message

PAIRS_PER_JOB = 5
NO_GAMES = Means()


class Side(Budgeted):
    """It may have a model of its own."""

    model: str | None = None


class Terms(Strict):
    games: int = Field(ge=2, le=10**7, multiple_of=2)
    seed: int = Field(ge=0)
    opening: int = Field(ge=0, le=1000)
    workers: int | None = Field(ge=1, le=1024)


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


class Player(NamedTuple):
    side: Side
    model: ModelFile | None


class Job(NamedTuple):
    game: str | type  # as it was given, since a worker must load a user's game itself
    params: dict[str, Any]
    players: tuple[Player, Player]
    seed: int
    opening: int
    pairs: range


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
    A side holds `search` keys, `iterations` per move and perhaps a `model` file. Games come in
    pairs that start from the same `opening` random moves, with the colours swapped. With one
    player, each side plays all `games` from the start, with the same luck.
    `progress` is told each time some games finish, and how many.
    """
    terms = parse(
        Terms, plain({"games": games, "seed": seed, "opening": opening, "workers": workers})
    )
    rules = _rules(game, plain(params))
    require_contest(rules)
    grid = _combinations(sweep)
    opponent = player(rules, b, "b")
    contenders = [player(rules, {**a, **swept}, "a") for swept in grid]
    with executor_for(terms.workers, scheduler) as executor:
        scores = [
            match(executor, rules, (each, opponent), terms, progress, game) for each in contenders
        ]
    for score, swept in zip(scores, grid, strict=True):
        score["value"] = swept if len(swept) > 1 else next(iter(swept.values()), None)
    return scores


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


def _rules(game: str | type, params: Mapping[str, Any] | None) -> Game:
    catalog = _catalog_with(game)
    return catalog.game(catalog.stand_in or "", params)


@cache
def _catalog_with(game: str | type) -> Catalog:
    catalog = Catalog()
    is_file = isinstance(game, str) and game.lower().endswith(".py")
    catalog.stand_in = catalog.include(load_classes(str(game))[0] if is_file else game)
    return catalog


def player(game: Game, given: Mapping[str, Any], name: str) -> Player:
    fields = {
        key: os.fspath(item) if isinstance(item, os.PathLike) else item
        for key, item in given.items()
    }
    implied = {"evaluator": "network"} if fields.get("model") else {}
    side = fitted(parse(Side, plain({**implied, **fields}), within=name), game)
    if side.evaluator == "rollout":
        return Player(side, None)
    if isinstance(game, PythonGame) and not side.model:
        if not hasattr(game.source, "evaluate"):
            message = Message("networks.class_has_none", game=game.name)
            raise LabError("no_network", message, f"{name}.evaluator")
        return Player(side, None)
    file = ModelFile.read(side.model) if side.model else shipped_file(game)
    _loaded(file).require_fit(game)
    warn_of(_loaded(file).doubts(game))
    return Player(side, file)


@lru_cache(maxsize=2)
def _loaded(file: ModelFile) -> Model:
    return file.load()


def match(
    executor: Executor,
    game: Game,
    players: tuple[Player, Player],
    terms: Terms,
    progress: Callable[[int], object] | None = None,
    source: str | type | None = None,
) -> Score:
    pairs = range(terms.games // 2)
    jobs = [
        Job(
            source or game.name,
            game.params.model_dump(),
            players,
            terms.seed,
            terms.opening,
            pairs[start : start + PAIRS_PER_JOB],
        )
        for start in pairs[::PAIRS_PER_JOB]
    ]
    results: list[Result] = []
    for finished in executor.map(play_pairs, jobs):
        results += finished
        if progress:
            progress(len(finished))
    return score_after(game, results)


def score_after(
    game: Game, results: Sequence[Result], wins: int = 0, draws: int = 0, means: Means = NO_GAMES
) -> Score:
    """The arguments after `results` are those of the match's earlier games."""
    score = score_of(
        means.games + len(results),
        wins + sum(a > b for a, b in results),
        draws + sum(a == b for a, b in results),
    )
    if game.players == 1:
        for result in results:
            means = means.after(*result)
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


def play_pairs(job: Job) -> list[Result]:
    game = _rules(job.game, job.params)
    sides: list[Contender] = [
        (side, _loaded(model) if model else _own_evaluator(game, side))
        for side, model in job.players
    ]
    return play_together(scripts_for(game, sides, job.seed, job.opening, job.pairs))


def _own_evaluator(game: Game, side: Side) -> Evaluator | None:
    return game if isinstance(game, PythonGame) and side.evaluator == "network" else None
