"""How well plain UCT plays: against minimax, and against OpenSpiel's search."""

from typing import Any

import pyspiel

from benchmarks.common import C, reference_bot
from mcts import Workspace
from mcts.learn.scores import score_of
from tests.support import live_positions, make_game, move_values

TIC_TAC_TOE = make_game("tic_tac_toe")

SEEDS = 10


def choice(game: str, iterations: int, seed: int, **start: Any) -> int | None:
    workspace = Workspace(game, seed=seed, **start)
    workspace.iterate(iterations)
    return workspace.best_move()["action"]


def against_reference(number: int, iterations: int) -> float:
    """Our return in one game of Connect Four. Neither side reuses its tree."""
    state, side = pyspiel.load_game("connect_four").new_initial_state(), number % 2
    bot = reference_bot("connect_four", iterations, number)
    while not state.is_terminal():
        ours = state.current_player() == side
        state.apply_action(
            choice("connect_four", iterations, number, moves=state.history(), search={"c": C})
            if ours
            else bot.step(state)
        )
    return float(state.returns()[side])


def main() -> None:
    values = {moves: move_values(TIC_TAC_TOE, moves) for moves in live_positions(TIC_TAC_TOE)}
    missed = sum(
        each[choice("tic_tac_toe", 5000, seed, moves=moves)] != max(each.values())
        for moves, each in values.items()
        for seed in range(SEEDS)
    )
    print(f"tic-tac-toe at 5,000: {missed} misses in {len(values):,} positions x {SEEDS} seeds")
    heaps = [chips for chips in range(1, 16) if chips % 4]
    missed = sum(
        choice("nim", 50_000, seed, params={"chips": chips}) != chips % 4
        for chips in heaps
        for seed in range(SEEDS)
    )
    print(f"Nim at 50,000: {missed} misses in {len(heaps)} heaps x {SEEDS} seeds")
    leads = [against_reference(number, 1000) for number in range(200)]
    result = score_of(len(leads), sum(each > 0 for each in leads), leads.count(0))
    print(
        "Connect Four against OpenSpiel, 1,000 iterations each: {score:.1%} ({low:.1%} to "
        "{high:.1%}) in {games} games".format(**result)
    )


if __name__ == "__main__":
    main()
