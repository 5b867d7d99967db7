"""Finding the values of c for which every chosen child scores at least as much as its rivals.

A score is linear in c. So each comparison of the chosen child with a rival bounds c from one side:
preferring the less visited child needs a c above some value, and the reverse a c below one. A
formula fits if some c is within all the bounds.

The trace's figures are rounded, so each term comes as a greatest and a least possible value. The
chosen child gets the benefit of the doubt: its greatest score is set against the rival's least.
"""

import math
from typing import NamedTuple

import numpy as np

from games.compiling.block import FloatRows
from games.jit import helper, long_running
from games.protocol import Ints
from mcts.traces.workings import Flags, Floats

Range = tuple[float, float]

# The rows of an array of values, which has a column for each candidate.
GREATEST, LEAST = range(2)
# The rows of an array of bonuses. A bonus is its base plus c times its slope.
GREATEST_BASE, GREATEST_SLOPE, LEAST_BASE, LEAST_SLOPE = range(4)

# Where compiled code keeps the fields of `Narrowed`.
_LOW, _HIGH, _LOW_AT, _HIGH_AT, _COMPARED, _MISFITS = range(6)
_NO_RIVAL = -1
_NO_MARKS = np.zeros(0, bool)


class Narrowed(NamedTuple):
    """What some choices say of a formula.

    c                 the range of c that is left
    low_at, high_at   the choices that set its two ends, if any did
    compared          how many comparisons with a rival were made
    fits              False if it came to a choice that no c in that range explains
    """

    c: Range
    low_at: int
    high_at: int
    compared: int
    fits: bool


class Comparisons(NamedTuple):
    """Some choices, scored by one formula. `starts` is that of `Choices`.

    Candidates that are `is_exempt` are compared with none. With `c_varies`, each choice may have
    a c of its own.
    """

    starts: Ints
    values: FloatRows
    bonuses: FloatRows
    is_exempt: Flags
    c_varies: bool


def narrow(comparisons: Comparisons, c: Range) -> Narrowed:
    """Narrow the range of c choice by choice, up to the first choice that does not fit."""
    low, high, low_at, high_at, compared, misfits = _run(comparisons, c, _NO_MARKS).tolist()
    return Narrowed((low, high), int(low_at), int(high_at), int(compared), fits=misfits == 0)


def wronged_rivals(comparisons: Comparisons, c: Range) -> Ints:
    """For each choice that does not fit, a candidate that should have been preferred."""
    is_wronged = np.zeros(len(comparisons.is_exempt), bool)
    _run(comparisons, c, is_wronged)
    return np.flatnonzero(is_wronged)


def _run(comparisons: Comparisons, c: Range, is_wronged: Flags) -> Floats:
    result = np.zeros(_MISFITS + 1)
    result[_LOW], result[_HIGH] = c
    _narrow(*comparisons, result, is_wronged)
    return result


@long_running
def _narrow(
    starts: Ints,
    values: FloatRows,
    bonuses: FloatRows,
    is_exempt: Flags,
    c_varies: bool,
    result: Floats,
    is_wronged: Flags,
) -> None:
    """If `is_wronged` is empty, stop at the first misfit. Otherwise mark each there, and go on."""
    for choice in range(len(starts) - 1):
        chosen, end = starts[choice], starts[choice + 1]
        if is_exempt[chosen]:
            continue
        low, high, rival = _range_for_choice(chosen, end, values, bonuses, is_exempt, result)
        if rival != _NO_RIVAL:
            result[_MISFITS] += 1
            if len(is_wronged) == 0:
                return
            is_wronged[rival] = True
        elif not c_varies:
            if low > result[_LOW]:
                result[_LOW], result[_LOW_AT] = low, choice
            if high < result[_HIGH]:
                result[_HIGH], result[_HIGH_AT] = high, choice


@helper
def _range_for_choice(
    chosen: int, end: int, values: FloatRows, bonuses: FloatRows, is_exempt: Flags, result: Floats
) -> tuple[float, float, int]:
    """The part of the range of c that one choice allows, and the rival that leaves none, if any.

    The chosen child is ahead of a rival by `lead + c * slope`, which must not be negative. A
    figure that is not known makes that NaN, which bounds nothing.
    """
    low, high = result[_LOW], result[_HIGH]
    own = values[GREATEST, chosen] + bonuses[GREATEST_BASE, chosen]
    for rival in range(chosen + 1, end):
        if is_exempt[rival]:
            continue
        lead = own - values[LEAST, rival] - bonuses[LEAST_BASE, rival]
        slope = bonuses[GREATEST_SLOPE, chosen] - bonuses[LEAST_SLOPE, rival]
        if not math.isnan(lead):
            result[_COMPARED] += 1
        if slope > 0 and lead < -low * slope:
            low = -lead / slope
        elif slope < 0 and lead < -high * slope:
            high = -lead / slope
        is_behind_for_any_c = slope == 0 and lead < 0
        if low > high or is_behind_for_any_c:
            return low, high, rival
    return low, high, _NO_RIVAL
