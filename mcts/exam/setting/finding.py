"""Finding positions in which many moves can be proven wrong, along random games."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from games.protocol import TO_PLAY, Game, State
from mcts.analysis.short_proofs import OutOfBudget, Prover, exact_results
from mcts.exam.paper import Kind

LAST_PLIES = 16  # of a game are looked at
# The positions that one exact solution may look at, and those of one position's short proofs.
COMPILED_BUDGETS, PYTHON_BUDGETS = (300_000, 100_000), (1500, 4000)
LONGEST_WIN, LONGEST_LOSS = 3, 3  # in moves of either side, the second after the wrong move


class Found(NamedTuple):
    """Unless it `is_solved`, the `right` moves are just those that were not proven to lose."""

    kind: Kind
    moves: list[int]
    side: int
    legal: list[int]
    right: list[int]
    is_solved: bool


def along_a_game(game: Game, key: int) -> Iterator[Found]:
    """From its end backwards. Once a position is too hard to solve, no earlier one is tried."""
    moves = game.rollout(game.start(), key)[0]
    states, may_solve = game.states_along(game.start(), moves), True
    to_solve, to_prove = COMPILED_BUDGETS if game.is_reentrant else PYTHON_BUDGETS
    for ply in reversed(range(len(moves))[-LAST_PLIES:]):
        results = exact_results(game, states[ply], to_solve) if may_solve else None
        may_solve = results is not None
        with suppress(OutOfBudget):
            if found := _judged(Prover(game, to_prove), moves[:ply], states[ply], results):
                yield found


def _judged(
    prover: Prover, moves: list[int], state: State, results: dict[int, int] | None
) -> Found | None:
    """None unless about half of the moves are wrong, or more."""
    side, (legal, children) = int(state[TO_PLAY]), prover.children(state)
    after = dict(zip(legal, children, strict=True))
    safe = [action for action in legal if not prover.wins(after[action], 1 - side, 1)]
    right = safe
    if results:
        right = [action for action in legal if results[action] == max(results.values())]
    elif len(safe) == len(legal):
        right = [x for x in legal if not prover.wins(after[x], 1 - side, LONGEST_LOSS)]
    if not 0 < len(right) < len(legal) or 2 * len(right) > len(legal) + 1:
        return None

    kind: Kind = "deep"
    if prover.wins(state, side, 1):
        kind = "win"
    elif right == safe:
        kind = "block"
    elif any(prover.wins(after[action], side, LONGEST_WIN - 1) for action in right):
        kind = "fork"
    return Found(kind, moves, side, legal, right, is_solved=results is not None)
