"""Finding the move that lost a game."""

from typing import NamedTuple

from games.protocol import TO_PLAY, Game, State
from mcts.analysis.ranking import root_table
from mcts.analysis.short_proofs import exact_results
from mcts.learn.contests import Result
from mcts.search.fitting import fitted
from mcts.search.search import Search
from mcts.search.settings import Settings

SOLVED_POSITIONS = 3_000_000
# For a whole game's estimates, in a compiled game and in a user's class.
COMPILED_ITERATIONS, PYTHON_ITERATIONS = 600_000, 30_000


class Turning(NamedTuple):
    """The move after `ply` others. Unless it `is_proven` to lose, it lost the most value."""

    ply: int
    is_proven: bool


def losing_move(game: Game, result: Result, opening: int = 0) -> Turning | None:
    """Of side a's, after the `opening` random moves. None if it was lost before its first.

    The game is solved backwards from its end, for as long as that is quick.
    """
    states = game.states_along(game.start(), list(result.moves))
    own = [
        ply for ply in range(opening, len(result.moves)) if states[ply][TO_PLAY] == result.colour
    ]
    while own and (results := exact_results(game, states[own[-1]], SOLVED_POSITIONS)):
        if results[result.moves[own[-1]]] < 0 <= max(results.values()):
            return Turning(own[-1], is_proven=True)
        own.pop()
    if not own:
        return None
    iterations = (COMPILED_ITERATIONS if game.is_reentrant else PYTHON_ITERATIONS) // len(own) // 2

    def drop(ply: int) -> float:
        before, after = (
            _value(game, each, result.colour, iterations) for each in states[ply : ply + 2]
        )
        return before - after

    return Turning(max(own, key=drop), is_proven=False)


def _value(game: Game, state: State, player: int, iterations: int) -> float:
    """For that player, by the most visited move of a plain search."""
    if returns := game.returns(state):
        return returns[player]
    search = Search(game, state, fitted(Settings(), game))
    search.run(iterations)
    table = root_table(search, search.iterations)
    value = float(table["value"][table["visits"].argmax()] / search.unit)
    total = sum(game.returns(game.rollout(state, 0)[1]) or ())
    return value if state[TO_PLAY] == player else total - value
