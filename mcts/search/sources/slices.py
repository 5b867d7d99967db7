"""Compiled code cannot be interrupted, so it runs in slices, whose size follows their speed."""

from games.protocol import Game

SLICE_SECONDS = 0.01
LARGEST_SLICE = 32_768  # rollouts
FIRST_SLICE_MOVES = 20_000


def first_slice(game: Game) -> int:
    return min(max(4, FIRST_SLICE_MOVES // (game.max_moves + 1)), LARGEST_SLICE)


def next_slice(rollouts: int, seconds: float, was_used_up: bool) -> int:
    """After a slice that was allowed so many rollouts, and took so long."""
    if seconds > 2 * SLICE_SECONDS:
        return max(1, int(rollouts * SLICE_SECONDS / seconds))
    if seconds < SLICE_SECONDS and was_used_up:
        growth = 4 if seconds < SLICE_SECONDS / 4 else 2
        return min(growth * rollouts, LARGEST_SLICE)
    return rollouts
