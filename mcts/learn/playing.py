"""Many games at once on the one search loop, with their leaves batched for the network."""

import random
import time
from collections.abc import Generator, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from games.protocol import CHANCE, TO_PLAY, Game, State
from mcts.search.evaluator import Evaluator, Leaves, checked_evaluation
from mcts.search.moves import Past, settled
from mcts.search.search import Search

Result = TypeVar("Result")


class Request(NamedTuple):
    """Asks for a search to be brought to this many iterations, or as far as `seconds` allow."""

    search: Search
    iterations: int
    evaluator: Evaluator | None
    seconds: float | None = None


Script = Generator[Request, None, Result]


def play_together(scripts: Sequence[Script[Result]]) -> list[Result]:
    """Run each script, a game that yields its searches, to its end."""
    results: dict[int, Result] = {}
    waiting: dict[int, Request] = {}

    def resume(index: int) -> None:
        try:
            while (request := next(scripts[index])).seconds or not request.evaluator:
                _run_alone(request)
            waiting[index] = request
        except StopIteration as end:
            results[index] = end.value

    for index in range(len(scripts)):
        resume(index)
    while waiting:
        for evaluator in dict.fromkeys(request.evaluator for request in waiting.values()):
            if evaluator:
                _one_batch_each(
                    [r.search for r in waiting.values() if r.evaluator is evaluator], evaluator
                )
        for index, (search, iterations, *_) in list(waiting.items()):
            if search.computed >= iterations:
                search.iterations = iterations
                del waiting[index]
                resume(index)
    return [results[index] for index in range(len(scripts))]


def _run_alone(request: Request) -> None:
    search, iterations, evaluator, seconds = request
    if seconds is None:
        return search.run(iterations)
    search.run(1, evaluator)  # outside the time, since the engine may have to compile
    began = time.monotonic()
    while search.iterations < iterations and (spent := time.monotonic() - began) < seconds:
        # At most double it, and aim for half of the time that is left.
        share = min(1, (seconds - spent) / 2 / max(spent, 1e-6))
        more = min(int(search.iterations * share), iterations - search.iterations)
        search.run(max(1, more), evaluator)


def _one_batch_each(searches: list[Search], evaluator: Evaluator) -> None:
    game = searches[0].game
    waiting, states, legal = zip(*(search.open_batch() for search in searches), strict=True)

    def find_pasts() -> list[Past | None]:
        return [past for each in map(Search.pasts_of, searches, waiting) for past in each]

    priors = returns = np.zeros((0, 0))
    if any(len(rows) for rows in waiting):
        leaves = Leaves(game, np.concatenate(states), np.concatenate(legal), 0, find_pasts)
        priors, returns = checked_evaluation(evaluator, leaves, game.players)
    start = 0
    for search, rows in zip(searches, waiting, strict=True):
        end = start + len(rows)
        search.close_batch(rows, priors[start:end], returns[start:end])
        start = end


def random_opening(game: Game, length: int, chance: random.Random) -> tuple[State, Past | None]:
    """The position after up to `length` random moves, short of any that ends the game."""

    def drawn(state: State) -> State:
        is_chance = state[TO_PLAY] == CHANCE
        return settled(game, state, chance.getrandbits(48))[0] if is_chance else state

    state, past = drawn(game.start()), None
    for _ in range(length):
        following = drawn(game.after(state, action := chance.choice(game.legal_actions(state))))
        if game.returns(following) is not None:
            break
        state, past = following, Past(action, state, past)
    return state, past
