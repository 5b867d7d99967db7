"""How often our own sound searches answer a position rightly."""

import numpy as np

from games.compiling.block import Floats
from games.protocol import Game, State
from mcts.analysis.ranking import final_action, root_table
from mcts.exam.paper import LEVELS, Question
from mcts.exam.setting.finding import Found
from mcts.search.fitting import fitted
from mcts.search.search import Search
from mcts.search.settings import Settings

USUAL_C = 2**0.5
CS = 0.7, USUAL_C, 4  # for values from -1 to 1
# Runs of each c, in a compiled game and in a user's class.
COMPILED_RUNS, PYTHON_RUNS = 30, 6
FIRST_RUNS = 2
LONGER = 4  # times the last level, for a search that must still be right
LEAST_RATE = 0.85
HOPELESS = 0.3  # of the way from the least value to the greatest


def measured(game: Game, found: Found, scale: int) -> Question | None:
    """None unless all sound searches nearly always get it right.

    It is measured with other seeds than those by which it was let in.
    """
    state, levels = game.states_along(game.start(), found.moves)[-1], [scale * x for x in LEVELS]
    if found.kind != "win" and not _needs_an_opponent(game, state, found, levels[-1]):
        return None
    for seed in range(FIRST_RUNS):
        for c in reversed(CS):
            if not _answers(game, state, found, c, seed, levels[-1:]).all():
                return None
    if not _holds_up(game, state, found, LONGER * levels[-1]):
        return None

    runs = COMPILED_RUNS if game.is_reentrant else PYTHON_RUNS
    seeds = range(FIRST_RUNS, FIRST_RUNS + runs)
    answers = [[_answers(game, state, found, c, seed, levels) for seed in seeds] for c in CS]
    rates = np.mean(answers, axis=1)  # [c, way of choosing, level]
    if rates[..., -1].min() < LEAST_RATE - 1 / runs:
        return None
    # So few runs cannot show that a search is always right, or always wrong.
    low, high = rates.min(axis=(0, 1)), rates.max(axis=(0, 1))
    return Question(
        kind=found.kind,
        moves=found.moves,
        legal=found.legal,
        right=found.right,
        times=1,
        shows=None,
        usual=round(float(rates[CS.index(USUAL_C), 0, -1]), 2),
        low=(low * runs / (runs + 1)).round(2).tolist(),
        high=((high * runs + 1) / (runs + 1)).round(2).tolist(),
        to_play=found.side,
    )


def _search(game: Game, state: State, c: float, seed: int, iterations: int) -> Search:
    low, high = game.value_range
    search = Search(game, state, Settings(c=c * (high - low) / 2), seed)
    search.run(iterations)
    return search


def _answers(
    game: Game, state: State, found: Found, c: float, seed: int, levels: list[int]
) -> Floats:
    """[by visits or by mean, level]: the share of the moves tied for the lead that are right."""
    search, shares = _search(game, state, c, seed, levels[-1]), np.empty((2, len(levels)))
    for place, level in reversed(list(enumerate(levels))):
        table = root_table(search, level)
        is_right = np.isin(table["action"], found.right)
        for way, figures in enumerate((table["visits"], table["value"])):
            shares[way, place] = is_right[figures == figures.max()].mean()
    return shares


def _needs_an_opponent(game: Game, state: State, found: Found, iterations: int) -> bool:
    """Whether a search that expects its opponent to help goes wrong. A block may attack too."""
    for seed in range(FIRST_RUNS):
        search = Search(game, state, fitted(Settings(bug="never_flip"), game), seed)
        search.run(iterations)
        if final_action(search) in found.right:
            return False
    return True


def _holds_up(game: Game, state: State, found: Found, iterations: int) -> bool:
    """A longer search must agree. A position that looks lost anyway has no move to insist on."""
    search = _search(game, state, USUAL_C, 0, iterations)
    table = root_table(search, iterations)
    best = table[table["visits"].argmax()]
    low, high = game.value_range
    has_hope = found.is_solved or best["value"] / search.unit > low + HOPELESS * (high - low)
    return bool(best["action"] in found.right and has_hope)
