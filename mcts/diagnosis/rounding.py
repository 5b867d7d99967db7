"""How far a trace's figures may be from the program's, since they were rounded for printing."""

import numpy as np

from mcts.traces.workings import Floats

# Figures may be rounded to 4 decimals, and a comparison involves up to three of them.
ROUNDING = 1.6e-4
FLOAT32_ERROR = 3e-7  # as a share of the figure
DIGITS = 6  # significant ones, which C, C++ and awk print unless told otherwise
SMALL = 10  # up to this size, six digits are finer than `ROUNDING` allows for anyway
PART = 2**16


def has_few_digits(figures: Floats) -> bool:
    """Whether none has more than `DIGITS` digits. Going by parts stops early if one has."""
    for start in range(0, len(figures), PART):
        part = figures[start : start + PART]
        in_last_digits = part / _last_digit(part)
        if (np.abs(in_last_digits - np.round(in_last_digits)) > 1e-6).any():
            return False
    return True


def printing_error(figures: Floats, are_shortened: bool) -> Floats:
    """How far the difference of each figure and its node's one before may be off.

    `are_shortened` says that they may have been cut to `DIGITS` digits.
    """
    error = FLOAT32_ERROR * np.abs(figures)
    if are_shortened and np.nanmax(np.abs(figures), initial=0) > SMALL:
        # Just below a power of ten, the figure before may have had a coarser last digit.
        error += _last_digit(1.2 * figures) * 1.001
    return error


def _last_digit(figures: Floats) -> Floats:
    """What the last of `DIGITS` digits is worth in each."""
    magnitudes = np.floor(np.log10(np.fmax(np.abs(figures), 1e-9)))
    return np.asarray(10 ** (magnitudes + 1 - DIGITS))
