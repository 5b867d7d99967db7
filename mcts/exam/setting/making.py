"""Choosing a paper's questions, and keeping it for the next candidate."""

import hashlib
import random
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from contextlib import suppress
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

import platformdirs
from pydantic import ValidationError

from games.protocol import Game
from mcts.custom.adapter import PythonGame
from mcts.custom.fingerprints import fingerprint_of
from mcts.errors import LabError, warn_of
from mcts.exam.paper import GAMES, LEVELS, Kind, Paper, Question, shipped_paper
from mcts.exam.setting.finding import Found, along_a_game
from mcts.exam.setting.measuring import measured
from mcts.exam.sitting import OPENING
from mcts.files import write_whole
from mcts.learn.arena import Terms, match
from mcts.learn.executors import executor_for
from mcts.learn.sides import player
from mcts.learn.sources import Source, require_open_duel

EDITION = 1  # of the way in which papers are made; kept ones of another are made again
WANTED: dict[Kind, int] = {"win": 4, "block": 5, "fork": 3, "deep": 5}  # for each side
# For each side, beside its wins in one, which even a search with a wrong sign may find.
LEAST_POSITIONS = 4
TIMES = 3  # that each position is asked
SCALES = 1, 5, 25
MOST_ITERATIONS_IN_PYTHON = 1000
RANDOM_GAMES, GAMES_AT_ONCE, MOST_TRIED = 600, 8, 100  # the last of each kind and side
FINDING_SECONDS, MEASURING_SECONDS = 60, 90  # the second for each scale
CONTROL_GAMES = 60
NEVER_FLIPS: Mapping[str, Any] = {"bug": "never_flip"}
AT_RANDOM: Mapping[str, Any] = {"iterations": 1}
# A match's games, by the share of them that a faulty search wins. It then fails nearly always.
MATCH_GAMES = {0.05: 30, 0.15: 80, 0.3: 240}

Part = tuple[Kind, int]
Told = Callable[[str], object]


def paper_for(source: Source, workers: int | None, tell: Told) -> Paper:
    """`tell` hears what is being done, if the paper has to be made."""
    game = source.rules()
    require_open_duel(game)
    if source.game in GAMES and game.params == game.Params():
        return shipped_paper(game.name)
    path = _kept_at(game)
    with suppress(OSError, ValidationError):
        return Paper.model_validate_json(path.read_bytes())
    with executor_for(workers, None) as executor:
        paper = _made(executor, source, tell)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_whole(path, paper.model_dump_json().encode())
    except (OSError, LabError):
        warn_of([f"The paper cannot be kept in {path.parent}, and will be made again next time."])
    return paper


def _kept_at(game: Game) -> Path:
    """A class that has been edited gets a new paper."""
    rules = fingerprint_of(game.source)[:2] if isinstance(game, PythonGame) else None
    name = repr((EDITION, game.name, game.params.model_dump_json(), rules))
    digest = hashlib.sha256(name.encode(errors="replace")).hexdigest()[:24]
    return platformdirs.user_cache_path("mcts-lab") / "papers" / f"{digest}.json"


def _made(executor: Executor, source: Source, tell: Told) -> Paper:
    """With the fewest iterations at which sound searches are sure of enough positions."""
    most = SCALES[-1] * LEVELS[-1] if source.rules().is_reentrant else MOST_ITERATIONS_IN_PYTHON
    found, tried = _candidates(executor, source, tell), list[Paper]()
    for scale in (each for each in SCALES if each * LEVELS[-1] <= most):
        tried.append(Paper(questions=_chosen(executor, source, found, scale, tell), scale=scale))
        if _is_enough(tried[-1].questions):
            return tried[-1]
    # A match should fail a search with a wrong sign, and must fail random play. Games in Python
    # are too slow to look for the former beyond the first scale.
    affordable = tried if source.rules().is_reentrant else tried[:1]
    trials = [(each, NEVER_FLIPS) for each in affordable] + [(each, AT_RANDOM) for each in tried]
    for paper, fault in trials:
        tell(f"trying a match at {paper.iterations} iterations")
        if games := _games_needed(executor, source, paper.iterations, fault):
            return paper.model_copy(update={"match_games": games})
    message = (
        f"No exam can be set in {source.rules().name}: it gives too few known answers, and a "
        f"search of {most} iterations does not clearly beat random play."
    )
    raise LabError("no_paper", message, "game")


def _found_in(source: Source, key: int) -> list[Found]:
    """In random order, so that a paper has positions near the end and further from it."""
    found = list(along_a_game(source.rules(), key))
    return random.Random(key).sample(found, len(found))


def _candidates(executor: Executor, source: Source, tell: Told) -> dict[Part, list[Found]]:
    """Different positions. Of each game, a part takes only one, since its last ones are alike."""
    game, found, seen = source.rules(), defaultdict[Part, list[Found]](list), set[str]()
    deadline = time.monotonic() + FINDING_SECONDS
    for first in range(0, RANDOM_GAMES, GAMES_AT_ONCE):
        for own in executor.map(partial(_found_in, source), range(first, first + GAMES_AT_ONCE)):
            for part, each in {(each.kind, each.side): each for each in own}.items():
                name = repr(game.identity(game.states_along(game.start(), each.moves)[-1]))
                if name not in seen:
                    seen.add(name)
                    found[part].append(each)
        tell(f"{len(seen)} positions found")
        are_full = (len(found[part]) >= MOST_TRIED for part in product(WANTED, (0, 1)))
        if all(are_full) or time.monotonic() > deadline:
            break
    return found


def _measured_in(source: Source, scale: int, found: Found) -> Question | None:
    return measured(source.rules(), found, scale)


def _chosen(
    executor: Executor, source: Source, found: dict[Part, list[Found]], scale: int, tell: Told
) -> list[Question]:
    """Each round tries one more position of every part that is still short of them."""
    chosen, deadline = list[Question](), time.monotonic() + MEASURING_SECONDS
    for place in range(MOST_TRIED):
        counts = Counter((each.kind, each.side) for each in chosen)
        short = (part for part in found if counts[part] < WANTED[part[0]])
        trying = [each for part in short for each in found[part][place : place + 1]]
        chosen += filter(None, executor.map(partial(_measured_in, source, scale), trying))
        tell(f"{len(chosen)} positions are sure at {scale * LEVELS[-1]} iterations")
        if time.monotonic() > deadline:
            break
    return [each.model_copy(update={"times": TIMES}) for each in chosen]


def _is_enough(questions: list[Question]) -> bool:
    counts = Counter(each.side for each in questions if each.kind != "win")
    return min(counts[0], counts[1]) >= LEAST_POSITIONS


def _games_needed(
    executor: Executor, source: Source, iterations: int, fault: Mapping[str, Any]
) -> int:
    """To fail a search with this fault, in a match against a sound one. 0 if no match would."""
    game, terms = source.rules(), Terms(games=CONTROL_GAMES, seed=0, opening=OPENING, workers=None)
    sound = {"iterations": iterations, "reuse": False}
    a, b = player(game, {**sound, **fault}, "a"), player(game, sound, "b")
    share = match(executor, source, (a, b), terms).score["score"]
    return next((games for most, games in MATCH_GAMES.items() if share <= most), 0)
